//! What the plan rests on: where each value came from, and how the input was understood.

use askama::Template;
use leastcost_table::diagnostics::words::{amount, count, list, shortened};
use leastcost_table::diagnostics::{Remarks, Term};
use leastcost_table::schema::{Column, Kind};
use leastcost_table::store::Table;

use crate::results::Results;
use crate::study::without_folder;

/// The most warnings shown, and the most characters of a warning or a note.
const MOST_WARNINGS: usize = 50;
const LONGEST: usize = 1000;

#[derive(Template)]
#[template(path = "assumptions.html")]
pub(super) struct Assumptions {
    notes: Vec<String>,
    warnings: Vec<String>,
    given: Vec<Given>,
    defaults: Vec<&'static Column>,
}

/// A column that has values, or a further table.
struct Given {
    name: &'static str,
    values: String,
    help: &'static str,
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
                given.push(Given { name: column.name, values: values.join(", or else "), help: column.help });
            } else if !column.default.is_empty() {
                defaults.push(column);
            }
        }
        given.extend(results.planner.tables.iter().filter_map(|spec| {
            let table = results.inputs.further(spec)?;
            Some(Given { name: spec.name, values: format!("as in {}", file_name(table)), help: spec.help })
        }));
        let wording = |term: &Term| for_sending(results, term);
        let brief = |text: String| shortened(&text, LONGEST).into_owned();
        let Remarks { notes, warnings, .. } = &results.remarks;
        let read = format!("Read {} from {}.", count(main.len, "row"), file_name(main));
        let settings = results.study().into_iter().flat_map(|study| {
            let sentence = |(name, settings)| match study.scenarios.is_empty() {
                true => format!("Settings: {}.", study.in_words(settings)),
                false => format!("Settings of {}: {}.", shortened(name, 60), study.in_words(settings)),
            };
            study.all().filter(|(_, settings)| !settings.0.is_empty()).map(sentence)
        });
        Self {
            notes: [read]
                .into_iter()
                .chain(settings)
                .chain(notes.iter().map(|note| brief(note.worded(wording))))
                .collect(),
            warnings: warnings.iter().take(MOST_WARNINGS).map(|warning| brief(warning.worded(wording))).collect(),
            given,
            defaults,
        }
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

/// The report is for sending on, so it names the tables without their folders.
pub(super) fn for_sending(results: &Results, term: &Term) -> String {
    match term {
        Term::File(path) => without_folder(path).into(),
        other => (results.wording)(other),
    }
}

pub(super) fn file_name(table: &Table) -> String {
    without_folder(&table.origin.file).into()
}
