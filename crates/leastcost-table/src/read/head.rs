//! The first rows of a grid, and which of them are its header.
//!
//! Each row, and each pair of rows, is tried as the header. It scores for every column that it names, and again if the
//! cells below fit that column. Periods side by side over numbers score as two columns, so the layout counts too.

use std::cmp::Reverse;

use super::label::{is_decoration, is_series};
use super::schema::Schema;
use crate::cell;
use crate::cell::{Cell, Style, Unit, is_dated};
use crate::format::grid::{Broken, Grid};
use crate::schema::{Column, Kind};

/// The header is looked for among this many rows that are not blank.
const HEAD_ROWS: usize = 100;
/// A header is judged by this many rows below it.
const JUDGED_ROWS: usize = 12;

pub(super) type Row = (usize, Vec<String>);

/// The first rows that are not blank, as text.
pub(super) struct Head {
    /// Each with the index of its record.
    pub(super) rows: Vec<Row>,
    /// Whether they are all that the grid has.
    pub(super) is_whole: bool,
    pub(super) broken: Option<Broken>,
    /// The record, place and fault of each cell that cannot be read.
    pub(super) unusable: Vec<(usize, usize, String)>,
}

/// One or two rows as the header.
pub(super) struct Choice {
    pub(super) rows: std::ops::Range<usize>,
    pub(super) titles: Vec<String>,
    /// How many of the planner's columns it names.
    pub(super) known: usize,
    /// Whether periods run along it.
    pub(super) has_series: bool,
    score: usize,
}

impl Head {
    pub(super) fn of(grid: &dyn Grid) -> Self {
        let (mut rows, mut unusable, mut cell_count) = (Vec::new(), Vec::new(), 0);
        let mut goes_on = true;
        let scanned = grid.scan(0, &mut |record, cells| {
            if cells.iter().any(|cell| !cell.is_empty()) && !is_decoration(cells) {
                rows.push((record, cells.iter().map(shown).collect()));
                cell_count += cells.iter().filter(|cell| !cell.is_empty()).count();
                unusable.extend(cells.iter().enumerate().filter_map(|(place, cell)| match cell {
                    Cell::Unusable(why) => Some((record, place, why.to_string())),
                    _ => None,
                }));
            }
            // Titles are narrow, so a few wide rows are enough.
            goes_on = rows.len() < HEAD_ROWS && (cell_count < 1000 || rows.len() < HEAD_ROWS / 8);
            goes_on
        });
        Self { rows, is_whole: goes_on && grid.part_count() == 1, broken: scanned.err(), unusable }
    }

    /// The first row, as in a format whose keys are the header.
    pub(super) fn keys(&self) -> Option<Choice> {
        Some(Choice { rows: 0..1, titles: self.rows.first()?.1.clone(), known: 0, has_series: false, score: 0 })
    }

    /// The header that scores most. Of equals, it is one row, a wide one, and the first.
    pub(super) fn header(&self, schema: &Schema) -> Option<Choice> {
        let widest = self.rows.iter().map(|(_, cells)| filled(cells)).max()?;
        let singles =
            self.rows.iter().enumerate().map(|(row, (_, cells))| self.judge(row..row + 1, cells.clone(), schema));
        let pairs = self.rows.array_windows().enumerate().filter(|(_, [upper, lower])| upper.0 + 1 == lower.0);
        let pairs = pairs.filter_map(|(row, [upper, lower])| {
            Some(self.judge(row..row + 2, joined(&upper.1, &lower.1, schema)?, schema))
        });
        singles.chain(pairs).max_by_key(|choice| {
            (choice.score, choice.rows.len() == 1, 2 * filled(&choice.titles) > widest, Reverse(choice.rows.start))
        })
    }

    fn judge(&self, rows: std::ops::Range<usize>, titles: Vec<String>, schema: &Schema) -> Choice {
        let below = &self.rows[rows.end..self.rows.len().min(rows.end + JUDGED_ROWS)];
        let mut named: Vec<(&Column, usize)> = Vec::new();
        for (place, column) in
            titles.iter().enumerate().filter_map(|(place, title)| Some((place, schema.column_for(title)?)))
        {
            if named.iter().all(|&(known, _)| known != column) {
                named.push((column, place));
            }
        }
        let fitting: Vec<_> = named.iter().filter(|&&(column, place)| mostly_fit(column, below, place)).collect();
        let has_series = schema
            .wide
            .filter(|values| values.across.is_some_and(Column::is_period))
            .is_some_and(|spread| is_series(&titles, |place| mostly_fit(spread, below, place)));
        let in_series = |column: &Column| has_series && (column.may_spread || column == schema.first);
        let points = named.iter().chain(fitting.iter().copied()).filter(|(column, _)| !in_series(column)).count()
            + 4 * usize::from(has_series);

        // A row with numbers, under one as wide, is data: whatever words it holds if that one has no numbers.
        let is_wordy = |(_, cells): &Row| {
            let has_corner = cells.first().is_some_and(String::is_empty);
            filled(cells) + usize::from(has_corner) >= filled(&titles)
                && (named.is_empty() || !cells.iter().any(|cell| is_number(cell)))
        };
        let is_backed =
            fitting.iter().any(|(column, place)| !column.holds_text() && cells_at(below, *place).next().is_some())
                || has_series && !named.is_empty();
        let is_data = points > 0
            && !is_backed
            && titles.iter().any(|title| is_number(title))
            && self.rows[..rows.start].iter().any(is_wordy);
        // So is no header whole if the next row goes on with it.
        let goes_on = |(_, cells): &Row| {
            let misfits =
                named.iter().any(|&(column, place)| cells.get(place).is_some_and(|cell| !cell::fits(column, cell)));
            !cells.iter().any(|cell| is_number(cell))
                && (misfits || cells.iter().any(|cell| schema.column_for(cell).is_some()))
        };
        let score =
            if is_data || points == 0 { 0 } else { 2 * points - usize::from(below.first().is_some_and(goes_on)) };
        Choice { known: if is_data { 0 } else { named.len() }, rows, titles, has_series, score }
    }
}

/// With the currency that its format shows.
fn shown(cell: &Cell<'_>) -> String {
    match cell {
        Cell::Styled(_, Style::Money(currency)) => currency.label(&cell.shown()),
        _ => cell.shown().into_owned(),
    }
}

fn filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !cell.is_empty()).count()
}

fn is_number(cell: &str) -> bool {
    static ANY_NUMBER: Column = Column::new("number", Kind::Signed, "");
    cell.contains(|c: char| c.is_ascii_digit()) && cell::fits(&ANY_NUMBER, cell)
}

/// The filled cells at a place in some rows.
pub(super) fn cells_at(rows: &[Row], place: usize) -> impl Iterator<Item = &str> {
    rows.iter().filter_map(move |(_, cells)| cells.get(place)).map(String::as_str).filter(|cell| !cell.is_empty())
}

/// Whether at least half of them suit the column.
fn mostly_fit(column: &Column, rows: &[Row], place: usize) -> bool {
    cells_at(rows, place).map(|cell| if cell::fits(column, cell) { 1 } else { -1 }).sum::<i64>() >= 0
}

/// Two rows as one header, if they make sense together. A title in the upper also stands over the gaps after it.
fn joined(upper: &[String], lower: &[String], schema: &Schema) -> Option<Vec<String>> {
    if lower.iter().any(|cell| is_number(cell)) {
        return None;
    }
    let means = |title: &str| schema.column_for(title).is_some() || schema.spread().is_some() && is_dated(title);
    let (mut titles, mut above, mut gains) = (Vec::new(), "", 0);
    for place in 0..upper.len().max(lower.len()) {
        let [own, under] = [upper, lower].map(|cells| cells.get(place).map_or("", String::as_str));
        above = if own.is_empty() && !under.is_empty() { above } else { own };
        let both = format!("{above} {under}");
        let (title, gain) = match () {
            _ if under.is_empty() => (own, usize::from(means(own))),
            _ if !own.is_empty() && under.starts_with(['(', '[']) && Unit::exactly(under).is_some() => (&*both, 2),
            _ if !above.is_empty() && above != under && means(&both) => (&*both, 2),
            _ if schema.spread().is_some() && is_dated(own) => (own, 1),
            _ => (under, 0),
        };
        titles.push(title.to_owned());
        gains += gain;
    }
    (gains >= 2).then_some(titles)
}
