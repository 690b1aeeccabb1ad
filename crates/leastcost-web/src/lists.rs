//! Sorts and searches the lists of the results, which stay in the engine since they may have millions of rows.

use leastcost::Number;
use leastcost_engine::planner::Planner;
use leastcost_engine::results::{Listing, Results};
use leastcost_engine::value::{Shape, Value};
use leastcost_engine::write::shown;
use leastcost_table::diagnostics::words::{label, printable};
use serde::Deserialize;
use serde_json::json;

use crate::wording;

/// The lists that have rows, those to act on first, and of those the most detailed.
pub(crate) fn all(results: &Results) -> impl Iterator<Item = Listing<'_>> {
    let (leading, others): (Vec<_>, Vec<_>) = results.lists().partition(|list| list.leads());
    let all = results
        .curve()
        .into_iter()
        .chain(leading.into_iter().rev())
        .chain([results.plan()])
        .chain(others)
        .chain(results.groups())
        .chain(results.changes())
        .chain(results.scenarios());
    all.filter(|list| list.row_count() > 0)
}

pub(crate) fn outline(list: Listing<'_>, planner: &Planner) -> serde_json::Value {
    let title = if list.name() == "groups" { wording::groups(planner) } else { label(list.name()) };
    let headings = list.headings();
    let named = |name: &str| match (list.name(), name) {
        ("changes", "group") => label(planner.group.name),
        ("changes", "name") => label(planner.row_name.name),
        _ => label(name),
    };
    let columns =
        headings.iter().map(|each| json!({ "label": named(&each.name), "isNumber": each.shape.is_numeric() }));
    json!({ "name": list.name(), "label": title, "rowCount": list.row_count(), "columns": Vec::from_iter(columns) })
}

#[derive(Deserialize)]
pub(crate) struct Query {
    selection: Selection,
    start: usize,
    count: usize,
}

/// Which rows, in which order.
#[derive(Clone, Default, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
struct Selection {
    list: String,
    /// Words that must each be in some cell.
    search: String,
    sort_by: Option<usize>,
    is_descending: bool,
}

/// The last selection with its rows, so that turning a page does not sort again.
#[derive(Default)]
pub(crate) struct View {
    selection: Selection,
    rows: Vec<u32>,
}

impl View {
    pub(crate) fn rows(&mut self, results: &Results, query: Query) -> Result<serde_json::Value, &'static str> {
        let Query { selection, start, count } = query;
        let list = all(results).find(|list| list.name() == selection.list).ok_or("there is no such list")?;
        let shapes: Vec<_> = list.headings().iter().map(|heading| heading.shape).collect();
        if selection != self.selection {
            *self = Self { rows: selection.apply(list, &shapes), selection };
        }
        let mut rows = Vec::new();
        for row in self.rows.iter().skip(start).take(count).map(|&row| row as usize) {
            list.for_each_row(row..row + 1, |values| {
                let cells =
                    values.iter().zip(&shapes).map(|(value, &shape)| printable(&shown(value, shape)).into_owned());
                rows.push(Vec::from_iter(cells));
            });
        }
        Ok(json!({ "total": self.rows.len(), "rows": rows }))
    }
}

impl Selection {
    fn apply(&self, list: Listing<'_>, shapes: &[Shape]) -> Vec<u32> {
        let search = self.search.to_lowercase();
        let words: Vec<_> = search.split_whitespace().collect();
        if words.is_empty() && self.sort_by.is_none() {
            return (0..list.row_count() as u32).collect();
        }
        let (mut keyed, mut row) = (Vec::new(), 0);
        list.for_each_row(0..list.row_count(), |values| {
            if words.is_empty() || has_all(&words, values, shapes) {
                keyed.push((self.sort_by.and_then(|column| Key::of(values.get(column)?, shapes[column])), row));
            }
            row += 1;
        });
        // Empty cells come last either way, and ties keep the list's own order.
        keyed.sort_by(|(one, _), (other, _)| match (one, other) {
            (Some(one), Some(other)) if self.is_descending => other.cmp(one),
            (Some(one), Some(other)) => one.cmp(other),
            _ => one.is_none().cmp(&other.is_none()),
        });
        keyed.into_iter().map(|(_, row)| row).collect()
    }
}

/// A number is found with its thousands marks or without.
fn has_all(words: &[&str], values: &[Value<'_>], shapes: &[Shape]) -> bool {
    let mut text = String::new();
    for (value, &shape) in values.iter().zip(shapes) {
        let cell = shown(value, shape);
        text.extend([&cell, " "]);
        if shape.is_numeric() && cell.contains(',') {
            text.extend(cell.split(',').chain([" "]));
        }
    }
    let text = text.to_lowercase();
    words.iter().all(|word| text.contains(word))
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Number(Number),
    Text(String),
}

impl Key {
    fn of(value: &Value<'_>, shape: Shape) -> Option<Self> {
        match value {
            Value::Null => None,
            Value::Number(number) => Some(Self::Number(number.clone())),
            other => Some(Self::Text(in_natural_order(&shown(other, shape)))),
        }
    }
}

/// Text that sorts whatever the case, with "Week 9" before "Week 10": each run of digits is led by its length.
fn in_natural_order(text: &str) -> String {
    let chars: Vec<_> = text.to_lowercase().chars().collect();
    let mut key = String::new();
    for run in chars.chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            key.extend(['0', char::from(run.len().min(127) as u8)]);
        }
        key.extend(run);
    }
    key
}
