//! JSON: an array of objects, an object that holds one, or an object on each line. Numbers keep their own digits.

use serde_json::value::RawValue;

use super::grid::Grid;
use super::json_rows::Rows;
use super::json_shapes;
use super::json_values::{DIALECT, Key, Object};
use crate::cell::Cell;
use crate::work::Threads;

/// Whether text starts like JSON, and not like a title in brackets.
pub(crate) fn starts_like(text: &str) -> bool {
    let mut marks = unfenced(text).chars().filter(|c| !c.is_whitespace());
    matches!([marks.next(), marks.next()], [Some('['), Some('{' | '[' | ']')] | [Some('{'), Some('"' | '}')])
}

/// Without the code fence that comes along from a chat or a README.
fn unfenced(text: &str) -> &str {
    let inner = text.trim().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    inner.map_or(text, |inner| inner.trim_start_matches(char::is_alphabetic))
}

/// A table that `may_be_empty` gets a header even if it has no row to take keys from.
pub(crate) fn read<'a>(
    text: &'a str,
    may_be_empty: bool,
    is_header: &dyn Fn(&str) -> bool,
    threads: Threads,
) -> Result<Box<dyn Grid + 'a>, String> {
    let text = unfenced(text);
    let members = serde_json::from_str(text).map_or(Vec::new(), |Object(members)| members);
    if let Some(cells) = json_shapes::read(&members, is_header) {
        return Ok(Box::new(cells?.into_grid(DIALECT)));
    }
    let parsed = array_in(text, &members).map_or_else(|| Rows::of_sequence(text, threads), Rows::of_array);
    let mut rows = parsed.map_err(|error| match error.classify() {
        serde_json::error::Category::Data => error.to_string(),
        _ => {
            format!("this is not valid JSON: {error}; correct it there (JSON has no NaN, comments or trailing commas)")
        }
    })?;
    if rows.is_empty() && may_be_empty {
        rows.header.push(Cell::text("name"));
    }
    Ok(Box::new(rows))
}

/// The array of rows: the whole text, or a member of its only object. That is `plan` if there are several.
fn array_in<'a>(text: &'a str, members: &[(Key<'a>, &'a RawValue)]) -> Option<&'a str> {
    if text.trim_start().starts_with('[') {
        return Some(text);
    }
    let holds_objects =
        |value: &RawValue| value.get().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'));
    let mut arrays = members.iter().filter(|(_, value)| holds_objects(value));
    let only = arrays.next().filter(|_| arrays.next().is_none());
    members
        .iter()
        .find(|(key, value)| key.0 == "plan" && value.get().starts_with('['))
        .or(only)
        .map(|(_, value)| value.get())
}
