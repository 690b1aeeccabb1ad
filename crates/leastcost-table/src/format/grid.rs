//! What every format is turned into: rows of loose cells, in parts that can be read side by side.

use crate::cell::Cell;

pub(crate) const TEXT: &str = "Utf8";

/// What differs between formats.
#[derive(Clone, Copy, Default)]
pub(crate) struct Dialect {
    /// Record 0 is the header, made from keys or field names, and users count rows from the next.
    pub(crate) is_keyed: bool,
    /// Cells are told apart by this, so a row that is longer than the header has been split wrongly.
    pub(crate) separator: Option<char>,
    /// Without evidence to the contrary, `1.234` has a decimal point.
    pub(crate) leans_to_point: bool,
}

/// Takes a record's index within its part and its cells, and tells whether to go on.
pub(crate) type Visitor<'v> = dyn FnMut(usize, &[Cell<'_>]) -> bool + 'v;

/// The index within its part of a record that cannot be read, and why.
pub(crate) type Broken = (usize, String);

pub(crate) trait Grid: Sync {
    fn dialect(&self) -> Dialect;

    /// At least 1. The header is in the first.
    fn part_count(&self) -> usize;

    /// Visits the records of a part, and returns how many it spans. Blank ones may be passed over.
    fn scan(&self, part: usize, visit: &mut Visitor<'_>) -> Result<usize, Broken>;

    /// Where the cells at this index stand in the file, from 0.
    fn column_in_file(&self, index: usize) -> usize {
        index
    }

    /// Arrow's name for the type of the cells at this index, if the format declares one.
    fn declared_type(&self, _index: usize) -> Option<String> {
        None
    }

    /// The records that have cells and that a sheet's filter hides, in order, counted over all parts.
    fn filtered(&self) -> &[usize] {
        &[]
    }

    /// The same records, where leaving the cells that are not used empty saves unpacking them.
    fn narrowed(&self, _is_used: &[bool]) -> Result<Option<Box<dyn Grid>>, String> {
        Ok(None)
    }
}

/// Arrow's name for the type of a column under the header, by its first cell unless one is declared. Text that a
/// separator parts has no type, and neither have numbers, which may be whole or not.
pub(crate) fn type_at(grid: &dyn Grid, header: usize, index: usize) -> Option<String> {
    let mut found = grid.declared_type(index);
    if found.is_none() && grid.dialect().separator.is_none() {
        let _ = grid.scan(0, &mut |record, cells| {
            match cells.get(index).filter(|_| record > header) {
                None | Some(Cell::Empty) => return true,
                Some(Cell::Text(_)) => found = Some(TEXT.into()),
                Some(Cell::Date(..)) => found = Some("Date32".into()),
                Some(_) => {}
            }
            false
        });
    }
    found
}

/// A column's letters in a spreadsheet.
pub(crate) fn letters(column: usize) -> String {
    let before = (column / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}
