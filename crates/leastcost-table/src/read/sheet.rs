//! Chooses the sheet of a workbook, and accounts for the others.

use super::Reader;
use super::head::Head;
use super::schema::Schema;
use crate::cell::is_dated;
use crate::diagnostics::words::{agree, count, list, nearest, quoted};
use crate::diagnostics::{Answer, Error, PLAN, Setting};
use crate::format::grid::{Dialect, Grid};
use crate::format::sparse::Sparse;
use crate::format::workbook::{Sheet, Workbook, damaged};
use crate::format::{pivot, without_panic};
use crate::schema::{Column, Role};
use crate::store::OtherSheet;

/// The rows of each sheet that are read to choose among them.
const SAMPLE_ROWS: usize = 100;

pub(super) fn read(bytes: &[u8], reader: &mut Reader<'_>) -> Result<Sparse<'static>, Error> {
    let read = without_panic(|| {
        let mut workbook = crate::format::workbook::open(bytes)?;
        let mut sheets = workbook.sheets();
        let index = match &reader.schema.sheet {
            Some(wanted) => named(wanted, &sheets)?,
            None => best(&mut *workbook, &sheets, reader)?,
        };
        reader.origin.sheet = Some(sheets.swap_remove(index).name);
        reader.preview(|preview| preview.sheet.clone_from(&reader.origin.sheet));
        let mut sheet = workbook.cells(index, usize::MAX)?.into_grid(Dialect::default());
        pivot::lift_index_names(&mut sheet, &|title| reader.schema.column_for(title).is_some())?;
        Ok(sheet)
    });
    let sheet =
        read.unwrap_or_else(|| Err(damaged("its content makes no sense"))).map_err(|message| reader.fault(message))?;
    settle_hidden_rows(sheet, reader)
}

fn settle_hidden_rows(sheet: Sparse<'static>, reader: &mut Reader<'_>) -> Result<Sparse<'static>, Error> {
    let hidden = sheet.filtered();
    let rows = count(hidden.len(), "row");
    match reader.options.hints.keeps_hidden_rows()? {
        _ if hidden.is_empty() => {}
        Some(true) => {}
        Some(false) => {
            reader.remarks.assume(format!("Left out {rows} that a filter hides."));
            return Ok(sheet.without_filtered());
        }
        None => {
            let numbers = list(hidden.iter().map(|&record| reader.origin.number_of(record)));
            let message = format!("a filter hides {} {numbers}", agree(hidden.len(), "row", "rows"));
            let answers = [("plan with the rows that are shown", "skip"), ("plan with all rows", "keep")];
            reader.ask(
                reader
                    .origin
                    .fault(None, None, message)
                    .asking(answers.map(|(meaning, word)| Answer::word(meaning, "hidden_rows", word))),
            );
        }
    }
    Ok(sheet)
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

/// How well a sheet suits a table, the weightiest first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// Whether it has rows, the columns that are required, and more than names.
    is_complete: bool,
    /// Whether it has what no flag or other table would give, as demand.
    has_subject: bool,
    has_rows: bool,
    is_visible: bool,
    known: usize,
}

impl Fit {
    fn of(head: &Head, sheet: &Sheet, schema: &Schema) -> Self {
        let Some(header) = head.header(schema) else { return Self::default() };
        let columns: Vec<_> = header.titles.iter().filter_map(|title| schema.column_for(title)).collect();
        let first = head.rows.get(header.rows.end).and_then(|(_, cells)| cells.iter().find(|cell| !cell.is_empty()));
        let is_spread = schema.spread().is_some() && (header.has_series || first.is_some_and(|first| is_dated(first)));
        let is_wide =
            is_spread || schema.layout.is_some_and(|layout| layout != crate::store::Layout::Long) && header.known > 0;
        let has = |column: &Column| {
            columns.contains(&column) || is_wide && (Some(column) == schema.wide || column == schema.group)
        };
        let has_values = is_wide || columns.iter().any(|column| column.is_flag());
        // Beside further tables, the main one may leave to them all but what it is about.
        let needed =
            schema.required.iter().filter(|column| !schema.elsewhere.contains(column) || column.across.is_some());
        let is_complete = first.is_some()
            && has_values
            && needed.into_iter().all(|column| has(column) || column.stand_in.is_some_and(has));
        Self {
            is_complete,
            has_subject: first.is_some() && schema.required.iter().all(|column| column.across.is_none() || has(column)),
            has_rows: first.is_some(),
            is_visible: !sheet.is_hidden,
            known: header.known + 2 * usize::from(is_spread),
        }
    }

    fn rivals(self, best: Self) -> bool {
        self.has_rows
            && self.is_visible == best.is_visible
            && (self.is_complete, self.has_subject) == (best.is_complete, best.has_subject)
            && (2 * self.known > best.known && self.is_complete || self.known == best.known)
    }
}

/// The sheet that fits best. Those that fit alike are asked about, and those that fit a further table are noted.
fn best(workbook: &mut dyn Workbook, sheets: &[Sheet], reader: &mut Reader<'_>) -> Result<usize, String> {
    let schema = reader.schema;
    let is_taken = |sheet: &Sheet| {
        schema.taken_sheets.iter().any(|(file, name)| *file == reader.origin.file && *name == sheet.name)
    };
    let free: Vec<_> = (0..sheets.len()).filter(|&index| !is_taken(&sheets[index])).collect();
    if let [only] = free[..] {
        return Ok(only);
    }
    let mut fits = Vec::new();
    for index in free {
        let head = Head::of(&workbook.cells(index, SAMPLE_ROWS)?.into_grid(Dialect::default()));
        fits.push((Fit::of(&head, &sheets[index], schema), index, head));
    }
    let &(best, index, _) =
        fits.iter().rev().max_by_key(|(fit, ..)| *fit).ok_or("the workbook has no sheet left to read; add one")?;
    let mut alike = vec![&sheets[index].name];
    for (fit, other, head) in fits.iter().filter(|(_, other, _)| *other != index) {
        let sheet = &sheets[*other];
        let further = further_table(head, sheet, schema);
        let is_further = further.is_some_and(|(known, table)| {
            let is_called = |word: &str| sheet.name.to_lowercase().split([' ', '_', '-']).any(|own| own == word);
            !fit.is_complete || known > fit.known || table.split('_').next().is_some_and(is_called)
        });
        if schema.is_plan() {
            reader.other_sheets.extend(fit.is_complete.then(|| OtherSheet { name: sheet.name.clone(), table: PLAN }));
        } else if fit.rivals(best) && !is_further {
            alike.push(&sheet.name);
        } else {
            reader.other_sheets.extend(further.map(|(_, table)| OtherSheet { name: sheet.name.clone(), table }));
        }
    }
    if alike.len() > 1 {
        let message = format!("the sheets {} fit alike", list(alike.iter().map(|name| quoted(name))));
        let answer = |name: &&String| {
            let sheet =
                Setting::Sheet { table: schema.table, file: reader.origin.file.clone(), sheet: (*name).clone() };
            Answer::new(format!("read {}", quoted(name)), sheet)
        };
        reader.ask(reader.origin.fault(None, None, message).asking(alike.iter().map(answer)));
    }
    reader.remarks.note(format!("Read the sheet {}.", quoted(&sheets[index].name)));
    Ok(index)
}

/// The further table that a sheet fits best, of those that were not given: how many headers it knows, and its name.
fn further_table(head: &Head, sheet: &Sheet, schema: &Schema) -> Option<(usize, &'static str)> {
    let fit = |spec: &&'static crate::schema::TableSpec| {
        let own = schema.of_further(spec);
        let fit = Fit::of(head, sheet, &own);
        let titles = head.header(&own)?.titles;
        let is_keyed = match spec.role {
            Role::Dates(_) => {
                crate::words::understand(&sheet.name).iter().any(|word| word.senses.has(crate::words::Sense::Holiday))
            }
            _ => titles.iter().any(|title| own.column_for(title) == Some(own.first)),
        };
        (fit.is_complete && fit.is_visible && is_keyed).then_some((fit.known, spec.name))
    };
    schema.absent.iter().rev().filter_map(fit).max_by_key(|&(known, _)| known)
}
