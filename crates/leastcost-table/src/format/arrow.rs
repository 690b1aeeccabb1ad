//! Arrow's record batches as a grid: a Parquet file, or a data frame from Python.

use arrow_array::RecordBatch;
use arrow_schema::{DataType, Schema};

use super::arrow_cells::{Cells, column};
use super::pandas::{self, Column, Values};
use crate::cell::Cell;
use crate::format::grid::{Broken, Dialect, Grid, TEXT, Visitor};
use crate::format::limits;

pub(crate) const PART_ROWS: usize = 1 << 14;

pub(crate) struct Batches {
    columns: Vec<Column>,
    /// Each with the number of rows before it. Part 0 is the names and the first of these.
    parts: Vec<(usize, RecordBatch)>,
}

impl Batches {
    pub(crate) fn new(schema: &Schema, batches: &[RecordBatch]) -> Result<Self, String> {
        Ok(Self::of(pandas::columns(schema, batches.iter().map(RecordBatch::num_rows).sum())?, batches))
    }

    pub(super) fn of(columns: Vec<Column>, batches: &[RecordBatch]) -> Self {
        let (mut parts, mut before) = (Vec::new(), 0);
        for batch in batches {
            for start in (0..batch.num_rows()).step_by(PART_ROWS) {
                parts.push((before + start, batch.slice(start, PART_ROWS.min(batch.num_rows() - start))));
            }
            before += batch.num_rows();
        }
        Self { columns, parts }
    }
}

fn cells_of<'a>(values: &Values, before: usize, batch: &'a RecordBatch) -> Option<Cells<'a>> {
    match *values {
        Values::Stored(place, ref field) => Some(column(batch.column(place), field)),
        Values::Range { start, step } => {
            Some(Box::new(move |row| Cell::Whole(start.wrapping_add(step.wrapping_mul((before + row) as i64)))))
        }
        Values::Unread => None,
    }
}

impl Grid for Batches {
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
        for row in 0..batch.num_rows() {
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
        Ok(first + batch.num_rows())
    }
}
