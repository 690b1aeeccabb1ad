//! Chooses the sheet of a workbook.

use super::Reader;
use super::head::Head;
use crate::cell::is_dated;
use crate::diagnostics::words::{list, nearest, quoted};
use crate::diagnostics::{Error, Term};
use crate::format::grid::Habits;
use crate::format::sparse::Sparse;
use crate::format::workbook::{Sheet, Workbook, damaged};
use crate::format::{pivot, without_panic};
use crate::says;

/// The rows of each sheet that are read to choose among them.
const SAMPLE_ROWS: usize = 100;

pub(super) fn read(bytes: &[u8], reader: &mut Reader<'_>) -> Result<Sparse<'static>, Error> {
    let read = without_panic(|| {
        let mut workbook = crate::format::workbook::open(bytes)?;
        let mut sheets = workbook.sheets();
        reader.preview(|preview| preview.sheets = sheets.iter().map(|sheet| sheet.name.clone()).collect());
        let index = match &reader.schema.sheet {
            Some(wanted) => named(wanted, &sheets)?,
            None => best(&mut *workbook, &sheets, reader)?,
        };
        reader.origin.sheet = Some(sheets.swap_remove(index).name);
        reader.preview(|preview| preview.sheet.clone_from(&reader.origin.sheet));
        let mut sheet = workbook.cells(index, usize::MAX)?.into_grid(Habits::default());
        pivot::lift_index_names(&mut sheet, &|title| reader.schema.column_for(title).is_some())?;
        Ok(sheet)
    });
    read.unwrap_or_else(|| Err(damaged("its content makes no sense"))).map_err(|message| reader.fault(message))
}

fn named(wanted: &str, sheets: &[Sheet]) -> Result<usize, String> {
    let names = || sheets.iter().map(|sheet| sheet.name.as_str());
    let loosely = || names().position(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
    let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < sheets.len());
    names().position(|name| name == wanted).or_else(loosely).or_else(by_number).ok_or_else(|| {
        let fix = nearest(wanted, names().zip(names())).map(|meant| format!("did you mean {}?", quoted(meant)));
        let all = || format!("choose from {}", list(names().map(quoted)));
        format!("there is no sheet {}; {}", quoted(wanted), fix.unwrap_or_else(all))
    })
}

/// The sheet that fits best: it has the columns required and rows below them, is visible, and has most known headers.
fn best(workbook: &mut dyn Workbook, sheets: &[Sheet], reader: &mut Reader<'_>) -> Result<usize, String> {
    let schema = reader.schema;
    let is_taken = |sheet: &Sheet| {
        schema.taken_sheet.as_ref().is_some_and(|(file, name)| *file == reader.origin.file && *name == sheet.name)
    };
    let free: Vec<_> = (0..sheets.len()).filter(|&index| !is_taken(&sheets[index])).collect();
    if let [only] = free[..] {
        return Ok(only);
    }
    let mut fits = Vec::new();
    for index in free {
        let head = Head::of(&workbook.cells(index, SAMPLE_ROWS)?.into_grid(Habits::default()));
        let (row, known, titles, has_series) = head
            .header(schema)
            .map(|header| (header.rows.end - 1, header.known, header.titles, header.has_series))
            .unwrap_or_default();
        let has = |column| titles.iter().any(|title| schema.meaning(title).is_some_and(|(meant, _)| meant == column));
        let first = head.rows.get(row + 1).and_then(|(_, cells)| cells.iter().find(|cell| !cell.is_empty()));
        let is_given = |column| has(column) || schema.mapped.iter().any(|(mapped, _)| *mapped == column);
        let is_spread = schema.spread.is_some() && (has_series || first.is_some_and(|first| is_dated(first)));
        let mut needed = schema.required.iter().copied().chain(schema.spread);
        let is_complete = (known > 0 || is_spread)
            && needed.all(|column| is_spread && (column.may_spread || column == schema.group) || is_given(column));
        fits.push(((is_complete, head.rows.len() > row + 1, !sheets[index].is_hidden, known), index));
    }
    let &(best, index) =
        fits.iter().rev().max_by_key(|(fit, _)| fit).ok_or("the workbook has no sheet left to read; add one")?;
    let rivals: Vec<_> = fits
        .iter()
        .filter(|&&(fit, other)| fit.0 && fit.1 && fit.2 == best.2 && other != index && !schema.is_partial())
        .map(|&(_, other)| quoted(&sheets[other].name))
        .collect();
    let name = quoted(&sheets[index].name);
    if rivals.is_empty() {
        reader.remarks.note(format!("Read the sheet {name}."));
    } else {
        reader.warn(says![
            "read the sheet {name}, but ",
            list(rivals),
            " would fit too; choose with ",
            Term::Setting("sheet")
        ]);
    }
    Ok(index)
}
