//! A grid that holds only its filled cells, so that a stray one in a sheet's far corner costs nothing.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::cell::Cell;
use crate::format::grid::{Broken, Dialect, Grid, Visitor};
use crate::format::limits;

/// A part has about this many cells.
const PART_CELLS: usize = 1 << 16;

pub(super) struct Placed<'a> {
    pub(super) record: u32,
    pub(super) column: u32,
    pub(super) cell: Cell<'a>,
}

/// Merged cells: their first and last record, and their first column.
#[derive(Clone, Copy)]
pub(super) struct Merge {
    pub(super) first: usize,
    pub(super) last: usize,
    pub(super) column: usize,
}

/// Cells that are being gathered, in any order. Of two in one place, the later counts.
#[derive(Default)]
pub(crate) struct Cells<'a> {
    all: Vec<Placed<'a>>,
    /// Of text that is copied, and so may be many times the size of the file.
    copied_bytes: u64,
    /// How many times the record has changed.
    row_count: usize,
    /// The records that a filter hides, in any order, with cells or without.
    pub(super) filtered: Vec<usize>,
}

impl<'a> Cells<'a> {
    pub(crate) fn push(&mut self, record: usize, column: usize, cell: Cell<'a>) -> Result<(), String> {
        if matches!(cell, Cell::Empty) { Ok(()) } else { self.place(record, column, cell) }
    }

    /// Adds a cell even if it is empty, so that its record is visited.
    pub(crate) fn place(&mut self, record: usize, column: usize, cell: Cell<'a>) -> Result<(), String> {
        let length = match &cell {
            Cell::Text(text) | Cell::Literal(text) => text.len(),
            _ => 0,
        };
        self.copied_bytes += if matches!(cell, Cell::Text(std::borrow::Cow::Owned(_))) { length as u64 } else { 0 };
        match () {
            _ if length > limits::CELL_BYTES => return Err(limits::cell_too_long()),
            _ if self.copied_bytes > limits::UNPACKED_BYTES => return Err(limits::workbook_too_large()),
            _ if record > limits::ROWS => return Err(limits::too_many(limits::ROWS, "rows")),
            _ if column >= limits::COLUMNS => return Err(limits::too_many(limits::COLUMNS, "columns")),
            _ if self.all.len() >= limits::CELLS => return Err(limits::too_many(limits::CELLS, "cells")),
            _ => {}
        }
        self.row_count += usize::from(self.all.last().is_none_or(|last| last.record as usize != record));
        self.all.push(Placed { record: record as u32, column: column as u32, cell });
        Ok(())
    }

    pub(crate) fn row_count(&self) -> usize {
        self.row_count
    }

    /// Gives a merged cell's value to its other rows. One that has no cell of its own only makes the row above taller.
    pub(super) fn fill_down(&mut self, merges: impl Iterator<Item = Merge>) -> Result<(), String> {
        let tall = merges.filter(|merge| merge.last > merge.first);
        let lasts: HashMap<_, _> = tall.map(|merge| ((merge.first, merge.column), merge.last)).collect();
        if lasts.is_empty() {
            return Ok(());
        }
        let (mut records, mut tops) = (Vec::new(), BTreeMap::new());
        for Placed { record, column, cell } in &self.all {
            let place = (*record as usize, *column as usize);
            records.extend((records.last() != Some(&place.0)).then_some(place.0));
            tops.extend(lasts.get(&place).map(|&last| (place, (last, cell.clone()))));
        }
        records.sort_unstable();
        records.dedup();
        let up_to = |last: usize| records.partition_point(|&record| record <= last);
        let counts = tops.iter().map(|(&(first, _), &(last, _))| up_to(last) - up_to(first));
        if counts.fold(0, usize::saturating_add) > limits::COPIES {
            return Err(limits::too_many(limits::COPIES, "merged cells"));
        }
        tops.into_iter().try_for_each(|((first, column), (last, cell))| {
            records[up_to(first)..up_to(last)].iter().try_for_each(|&record| self.push(record, column, cell.clone()))
        })
    }

    pub(crate) fn into_grid(self, dialect: Dialect) -> Sparse<'a> {
        let mut cells = self.all;
        // A header made from keys is known only at the end.
        let late_header = cells.iter().rev().take_while(|placed| dialect.is_keyed && placed.record == 0).count();
        cells.rotate_right(late_header);
        if !cells.is_sorted_by_key(|placed| placed.record) {
            cells.sort_by_key(|placed| placed.record);
        }
        let mut is_used = vec![false; cells.iter().map(|placed| placed.column as usize + 1).max().unwrap_or(0)];
        cells.iter().for_each(|placed| is_used[placed.column as usize] = true);
        let columns: Vec<_> = (0..is_used.len() as u32).filter(|&column| is_used[column as usize]).collect();
        if columns.len() < is_used.len() {
            cells
                .iter_mut()
                .for_each(|placed| placed.column = columns.partition_point(|&used| used < placed.column) as u32);
        }
        let mut filtered = self.filtered;
        filtered.sort_unstable();
        filtered.dedup();
        filtered.retain(|record| cells.binary_search_by_key(record, |placed| placed.record as usize).is_ok());
        Sparse { starts: part_starts(&cells), cells, columns, filtered, dialect }
    }
}

fn part_starts(cells: &[Placed<'_>]) -> Vec<usize> {
    let mut starts = vec![0];
    while let Some(last) = cells.get(starts[starts.len() - 1] + PART_CELLS) {
        starts.push(cells.partition_point(|placed| placed.record <= last.record));
    }
    if starts.len() == 1 || starts.last() != Some(&cells.len()) {
        starts.push(cells.len());
    }
    starts
}

pub(crate) struct Sparse<'a> {
    /// By record. Their columns count only those in use.
    cells: Vec<Placed<'a>>,
    /// The place in the file of each column in use.
    columns: Vec<u32>,
    /// The index of each part's first cell, and then the number of cells.
    starts: Vec<usize>,
    filtered: Vec<usize>,
    dialect: Dialect,
}

impl<'a> Sparse<'a> {
    /// Without the cells of the records that a filter hides. The others keep their numbers.
    pub(crate) fn without_filtered(mut self) -> Self {
        self.cells.retain(|placed| self.filtered.binary_search(&(placed.record as usize)).is_err());
        Self { starts: part_starts(&self.cells), filtered: Vec::new(), ..self }
    }

    /// The cells of so many records, from the first that has any, as far as they are in the first part.
    pub(super) fn first_records(&mut self, count: u32) -> &mut [Placed<'a>] {
        let cells = &mut self.cells[..self.starts[1]];
        let end = cells.partition_point(|placed| placed.record - cells[0].record < count);
        &mut cells[..end]
    }
}

impl Grid for Sparse<'_> {
    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn part_count(&self) -> usize {
        self.starts.len() - 1
    }

    fn scan(&self, part: usize, visit: &mut Visitor<'_>) -> Result<usize, Broken> {
        let after = |index: usize| index.checked_sub(1).map_or(0, |last| self.cells[last].record as usize + 1);
        let (start, end, mut dense) = (self.starts[part], self.starts[part + 1], Vec::new());
        for row in self.cells[start..end].chunk_by(|left, right| left.record == right.record) {
            dense.clear();
            for Placed { column, cell, .. } in row {
                dense.resize(dense.len().max(*column as usize + 1), Cell::Empty);
                dense[*column as usize] = cell.borrowed();
            }
            if !visit(row[0].record as usize - after(start), &dense) {
                break;
            }
        }
        Ok(after(end) - after(start))
    }

    fn column_in_file(&self, index: usize) -> usize {
        self.columns[index] as usize
    }

    fn filtered(&self) -> &[usize] {
        &self.filtered
    }
}
