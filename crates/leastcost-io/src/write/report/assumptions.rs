//! What the plan rests on: where each value came from, and how the input was understood.

use std::path::Path;

use crate::table::Table;
use crate::words::{amount, count, list, shortened};
use crate::{Column, Kind, Results};

/// The most warnings shown, and the most characters of a warning or a note.
const MOST_WARNINGS: usize = 50;
const LONGEST: usize = 1000;

pub(super) struct Assumptions {
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
    /// Each column that has values, and what they are.
    pub(super) given: Vec<(&'static Column, String)>,
    pub(super) defaults: Vec<&'static Column>,
}

impl Assumptions {
    pub(super) fn of(results: &Results) -> Self {
        let (main, master) = (results.inputs.table(), results.inputs.table_of_groups());
        let (mut given, mut defaults) = (Vec::new(), Vec::new());
        for &column in results.planner.columns.iter().filter(|column| column.is_flag()) {
            let spread = (column.may_spread && !main.spread.is_empty())
                .then(|| format!("as in {}", count(main.spread.len(), "column")));
            let cells = [main].into_iter().chain(master).filter_map(|table| describe(table, column));
            let flag = results.inputs.setting_text(column).map(|text| shortened(text, LONGEST).into_owned());
            let values: Vec<_> = spread.into_iter().chain(cells).chain(flag).collect();
            if !values.is_empty() {
                given.push((column, values.join(", or else ")));
            } else if !column.default.is_empty() {
                defaults.push(column);
            }
        }
        // The report is for sending on, so it names the tables without their folders.
        let plain = |text: &String| {
            let tables = [main].into_iter().chain(master);
            let text = tables.fold(text.clone(), |text, table| text.replace(&table.origin.file, &file_name(table)));
            shortened(&text, LONGEST).into_owned()
        };
        let read = format!("Read {} from {}.", count(main.len, "row"), file_name(main));
        let notes = [read].into_iter().chain(results.notes.iter().map(plain)).collect();
        Self { notes, warnings: results.warnings.iter().take(MOST_WARNINGS).map(plain).collect(), given, defaults }
    }
}

/// The values that a table has in a column: its choices, or the range of its numbers or dates.
fn describe(table: &Table, column: &Column) -> Option<String> {
    let (stored, file) = (table.stored(column)?, file_name(table));
    let cells = || stored.data.slots().into_iter().flat_map(|slots| (0..table.len).map(|row| slots.get(row)));
    let choices = |names: Vec<&str>| {
        let in_use = (0..names.len()).filter(|&choice| cells().any(|cell| cell.choice() == Some(choice)));
        list(in_use.map(|choice| names[choice]))
    };
    let values = match column.kind {
        Kind::Choice(spellings) => choices(spellings.iter().map(|spellings| spellings[0]).collect()),
        Kind::YesNo => choices(vec!["no", "yes"]),
        _ => {
            let numbers = range(cells().filter_map(|cell| cell.number()), amount);
            list(numbers.into_iter().chain(range(cells().filter_map(|cell| cell.date()), |date| date.to_string())))
        }
    };
    Some(if values.is_empty() { format!("as in {file}") } else { values })
}

fn range<T: Ord + Clone>(mut values: impl Iterator<Item = T>, show: impl Fn(&T) -> String) -> Option<String> {
    let first = values.next()?;
    let (least, most) =
        values.fold((first.clone(), first), |(least, most), value| (least.min(value.clone()), most.max(value)));
    Some(if least == most { show(&least) } else { format!("{} to {}", show(&least), show(&most)) })
}

/// Without its folder.
pub(super) fn file_name(table: &Table) -> String {
    let path = &table.origin.file;
    Path::new(path).file_name().map_or(path.into(), |name| name.to_string_lossy().into_owned())
}
