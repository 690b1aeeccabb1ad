//! Tables whose periods have no names, so that leaving out a row would move every later period.
//!
//! Each record of a frame or of JSON is a period. In a sheet or a text file, so is each row with anything in it, up to
//! the last with a value in use. An empty row there may be a period or just a space, so the user is asked.

use super::Reader;
use super::collect::Found;
use super::header::Header;
use crate::diagnostics::Answer;
use crate::format::grid::Grid;
use crate::store::{Layout, Table};

/// Drops the notes below the last period, and asks about empty rows above it.
pub(super) fn finish(table: &mut Table, grid: &dyn Grid, header: &Header, found: &mut Found, reader: &mut Reader<'_>) {
    if !header.counts_rows(reader.schema) || grid.dialect().is_keyed {
        return;
    }
    let has_value = |&row: &usize| table.columns.iter().any(|stored| stored.data.is_filled(row));
    let len = (0..table.len).rfind(has_value).map_or(0, |last| last + 1);
    if len < table.len {
        table.select(&Vec::from_iter(0..len as u32));
        found.suspects.retain(|each| each.row < len);
    }
    let periods = found.suspects.last().filter(|each| each.row + 1 == len).map_or(len, |total| total.row);
    let values = table.columns.iter().find(|stored| stored.column.may_spread && header.layout == Layout::Long);
    let gap = table.origin.records.first_gap(header.start, periods);
    if let Some((record, values)) = gap.zip(values.filter(|stored| !stored.is_mapped)) {
        let message = "the row is empty, and rows count as periods; enter 0 if it is one";
        let answer = Answer::taking("no empty row is a period", values.column.name, &values.header);
        reader.ask(table.origin.fault(Some(record), None, message).asking([answer]));
    }
}
