//! Batches of typed columns as a grid.

use arrow_schema::DataType;

use super::cells::Cells;
use super::pandas::{self, Column, Values};
use crate::cell::Cell;
use crate::format::grid::{Broken, Dialect, Grid, TEXT, Visitor};
use crate::format::limits;

/// The most rows in a batch.
pub(super) const PART_ROWS: usize = 1 << 14;

/// Some rows, by column.
pub(super) trait Batch: Sync {
    fn row_count(&self) -> usize;

    /// Those of the field at this place in the schema.
    fn cells(&self, place: usize) -> Cells<'_>;
}

pub(super) struct Batches<B> {
    columns: Vec<Column>,
    /// Each with the number of rows before it. Part 0 is the names and the first of these.
    parts: Vec<(usize, B)>,
}

impl<B: Batch> Batches<B> {
    pub(super) fn new(columns: Vec<Column>, batches: Vec<B>) -> Self {
        let (mut parts, mut before) = (Vec::new(), 0);
        for batch in batches {
            let row_count = batch.row_count();
            parts.push((before, batch));
            before += row_count;
        }
        Self { columns, parts }
    }
}

fn cells_of<'a>(values: &Values, before: usize, batch: &'a dyn Batch) -> Option<Cells<'a>> {
    match *values {
        Values::Stored(place, ref field) => {
            let cells = batch.cells(place);
            let Some(frequency) = pandas::frequency(field) else { return Some(cells) };
            Some(Box::new(move |row| match cells(row) {
                Cell::Whole(ordinal) => pandas::period(&frequency, ordinal),
                other => other,
            }))
        }
        Values::Range { start, step } => {
            Some(Box::new(move |row| Cell::Whole(start.wrapping_add(step.wrapping_mul((before + row) as i64)))))
        }
        Values::Unread => None,
    }
}

impl<B: Batch> Grid for Batches<B> {
    fn dialect(&self) -> Dialect {
        Dialect { is_keyed: true, separator: None, leans_to_point: true }
    }

    fn part_count(&self) -> usize {
        self.parts.len().max(1)
    }

    fn declared_type(&self, index: usize) -> Option<String> {
        match &self.columns.get(index)?.values {
            Values::Stored(_, field) if pandas::frequency(field).is_some() => Some(TEXT.into()),
            Values::Stored(_, field) => match field.data_type() {
                DataType::Union(..) => None,
                DataType::Dictionary(_, kind) => Some(kind.to_string()),
                kind => Some(kind.to_string()),
            },
            Values::Range { .. } | Values::Unread => None,
        }
    }

    fn scan(&self, part: usize, visit: &mut Visitor<'_>) -> Result<usize, Broken> {
        let (first, mut cells): (_, Vec<_>) =
            (usize::from(part == 0), self.columns.iter().map(|column| Cell::text(&column.title)).collect());
        let goes_on = part > 0 || visit(0, &cells);
        let Some((before, batch)) = self.parts.get(part).filter(|_| goes_on) else { return Ok(first) };
        let read = |(at, column): (usize, &Column)| Some((at, cells_of(&column.values, *before, batch)?));
        let columns: Vec<_> = self.columns.iter().enumerate().filter_map(read).collect();
        cells.fill(Cell::Empty);
        for row in 0..batch.row_count() {
            for (at, column) in &columns {
                cells[*at] = column(row);
                if matches!(&cells[*at], Cell::Text(text) if text.len() > limits::CELL_BYTES) {
                    return Err((first + row, limits::cell_too_long()));
                }
            }
            if !visit(first + row, &cells) {
                break;
            }
        }
        Ok(first + batch.row_count())
    }
}
