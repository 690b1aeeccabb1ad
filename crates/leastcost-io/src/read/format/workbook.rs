//! What all workbooks share: the limit on unpacking, and the choice of a sheet.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::sparse::{Cells, Sparse};
use super::{excel, ods, without_panic};
use crate::Error;
use crate::read::grid::Habits;
use crate::read::head::Head;
use crate::read::{Reader, limits};
use crate::words::{list, nearest, quoted};

/// The rows of each sheet that are read to choose among them.
const SAMPLE_ROWS: usize = 100;

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) struct Sheet {
    pub(super) name: String,
    pub(super) is_hidden: bool,
}

pub(super) trait Workbook {
    fn sheets(&self) -> Vec<Sheet>;

    /// The cells of the sheet at `index`. It may stop once it has more than `most_rows` rows.
    fn cells(&mut self, index: usize, most_rows: usize) -> Result<Cells<'static>, String>;
}

pub(super) fn read(bytes: &[u8], reader: &mut Reader<'_>) -> Result<Sparse<'static>, Error> {
    let read = without_panic(|| {
        let mut workbook = open(bytes)?;
        let mut sheets = workbook.sheets();
        let index = match &reader.schema.sheet {
            Some(wanted) => named(wanted, &sheets)?,
            None => best(&mut *workbook, &sheets, reader)?,
        };
        reader.origin.sheet = Some(sheets.swap_remove(index).name);
        Ok(workbook.cells(index, usize::MAX)?.into_grid(Habits::default()))
    });
    read.unwrap_or_else(|| Err(damaged("its content makes no sense"))).map_err(|message| reader.fault(message))
}

pub(super) fn damaged(cause: impl std::fmt::Display) -> String {
    format!("the workbook cannot be read ({cause}); save it again as xlsx or CSV, without a password")
}

fn open(bytes: &[u8]) -> Result<Box<dyn Workbook + '_>, String> {
    if !bytes.starts_with(b"PK") {
        return excel::open_xls(bytes);
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    check_unpacked_size(&mut archive, bytes.len())?;
    let has = |name: &str| archive.index_for_name(name).is_some();
    match (has("content.xml"), has("xl/workbook.bin"), has("[Content_Types].xml")) {
        (true, ..) => ods::open(archive),
        (_, true, _) => Err("this is a binary workbook (xlsb); save it as xlsx".into()),
        (.., true) => excel::open_xlsx(bytes, &mut archive),
        _ => Err("this is a zip archive, not a workbook; unpack it, and name the table in it".into()),
    }
}

/// The sizes that the archive states are checked first, and then that they are true.
fn check_unpacked_size(archive: &mut Archive<'_>, packed: usize) -> Result<(), String> {
    let sizes = (0..archive.len()).map(|index| archive.by_index_raw(index).map(|part| part.size()));
    let sizes = sizes.collect::<Result<Vec<_>, _>>().map_err(damaged)?;
    if limits::unpacks_too_far(packed as u64, sizes.iter().fold(0, |total, &size| total.saturating_add(size))) {
        return Err(limits::workbook_too_large());
    }
    for (index, size) in sizes.into_iter().enumerate() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(size + 1);
        if io::copy(&mut part, &mut io::sink()).map_err(damaged)? > size {
            return Err(damaged("a part unpacks to more than it states"));
        }
    }
    Ok(())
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
        let (row, known) = head.best_row(schema).unwrap_or_default();
        let has = |column| {
            head.rows[row].1.iter().any(|title| schema.meaning(title).is_some_and(|(meant, _)| meant == column))
        };
        let is_given = |column| has(column) || schema.mapped.iter().any(|(mapped, _)| *mapped == column);
        let is_spread = schema.spread.is_some() && head.looks_spread(row);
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
        reader.remarks.notes.push(format!("Read the sheet {name}."));
    } else {
        reader.warn(format!("read the sheet {name}, but {} would fit too; choose with --sheet", list(rivals)));
    }
    Ok(index)
}
