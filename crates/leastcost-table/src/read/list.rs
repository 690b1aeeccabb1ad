//! A list of dates that has no header, or none that is known, as a table with one.

use super::Reader;
use super::head::Head;
use crate::cell::{Cell, is_like_date};
use crate::diagnostics::Error;
use crate::diagnostics::words::quoted;
use crate::format::grid::{Broken, Dialect, Grid, Visitor};

pub(super) struct BareList<'a> {
    grid: &'a dyn Grid,
    title: &'static str,
    /// The record of the first date.
    first: usize,
    /// Where the dates stand; `None` if each is a whole row that its own commas have split.
    place: Option<usize>,
}

impl<'a> BareList<'a> {
    /// `None` if the grid has the header that is looked for.
    pub(super) fn of(grid: &'a dyn Grid, reader: &mut Reader<'_>) -> Result<Option<Self>, Error> {
        let (head, title) = (Head::of(grid), reader.schema.first.name);
        if head.header(reader.schema).is_some_and(|header| header.known > 0) {
            return Ok(None);
        }
        for (row, (first, cells)) in head.rows.iter().enumerate() {
            let place = cells.iter().position(|cell| is_like_date(cell));
            if place.is_some() || is_like_date(&cells.join(", ")) {
                // One row above the dates is their heading, unless it may be a date that is misspelt.
                for (_, cells) in &head.rows[..row] {
                    let text = cells.join(" ");
                    if row > 1 || text.contains(|c: char| c.is_ascii_digit()) {
                        reader.warn(format!("{} is not a date, and is passed over", quoted(text.trim())));
                    }
                }
                return Ok(Some(Self { grid, title, first: *first, place }));
            }
        }
        Err(reader.fault("no date was found; list one on each row, like 2027-12-25"))
    }

    fn date<'c>(&self, cells: &[Cell<'c>]) -> Cell<'c> {
        let Some(place) = self.place else {
            return Cell::owned_text(&cells.iter().map(Cell::shown).collect::<Vec<_>>().join(", "));
        };
        match cells.get(place).filter(|cell| !cell.is_empty()) {
            _ if cells.iter().filter(|cell| is_like_date(&cell.shown())).count() > 1 => {
                Cell::Unusable("this row has several dates; give each day a row of its own".into())
            }
            Some(cell) => cell.clone(),
            None => Cell::Unusable("this row has no date where the others do; give it one, or remove it".into()),
        }
    }
}

impl Grid for BareList<'_> {
    fn dialect(&self) -> Dialect {
        Dialect { is_keyed: true, ..self.grid.dialect() }
    }

    fn part_count(&self) -> usize {
        self.grid.part_count()
    }

    fn scan(&self, part: usize, visit: &mut Visitor<'_>) -> Result<usize, Broken> {
        // Keyed records have a header at 0 already. Others move down to make room for it.
        let shift = usize::from(part == 0 && !self.grid.dialect().is_keyed);
        if part == 0 && !visit(0, &[Cell::text(self.title)]) {
            return Ok(1);
        }
        let scanned = self.grid.scan(part, &mut |record, cells| {
            let is_passed_over = (part == 0 && record < self.first) || cells.iter().all(Cell::is_empty);
            is_passed_over || visit(record + shift, &[self.date(cells)])
        });
        scanned.map(|span| span + shift).map_err(|(record, message)| (record + shift, message))
    }
}
