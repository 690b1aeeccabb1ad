//! JSON: an array of objects, an object that holds one, or an object on each line. Numbers keep their own digits.

use std::borrow::Cow;
use std::fmt;

use foldhash::HashMap;
use serde::de::{self, Deserializer, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::json_values::{Key, Object, cell};
use super::sparse::{Cells, Sparse};
use crate::cell::Cell;
use crate::diagnostics::words::quoted;
use crate::format::grid::Habits;
use crate::format::{json_shapes, limits};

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

pub(super) const HABITS: Habits = Habits { is_keyed: true, separator: None, leans_to_point: true };

/// A table that `may_be_empty` gets a header even if it has no row to take keys from.
pub(crate) fn read<'a>(
    text: &'a str,
    may_be_empty: bool,
    is_header: &dyn Fn(&str) -> bool,
) -> Result<Sparse<'a>, String> {
    let (text, mut rows) = (unfenced(text), Rows::default());
    let members = serde_json::from_str(text).map_or(Vec::new(), |Object(members)| members);
    if let Some(cells) = json_shapes::read(&members, is_header) {
        return Ok(cells?.into_grid(HABITS));
    }
    let parsed = match array_in(text, &members) {
        Some(array) => {
            let mut parser = serde_json::Deserializer::from_str(array);
            parser.deserialize_seq(&mut rows).and_then(|()| parser.end())
        }
        None => serde_json::Deserializer::from_str(text)
            .into_iter()
            .try_for_each(|row| rows.add(row?).map_err(de::Error::custom)),
    };
    parsed.map_err(|error| match error.classify() {
        serde_json::error::Category::Data => error.to_string(),
        _ => {
            format!("this is not valid JSON: {error}; correct it there (JSON has no NaN, comments or trailing commas)")
        }
    })?;
    if rows.count == 0 && may_be_empty {
        rows.keys.insert("name".into(), 0);
    }
    for (key, column) in rows.keys {
        rows.cells.push(0, column, Cell::owned_text(&key))?;
    }
    Ok(rows.cells.into_grid(HABITS))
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

#[derive(Default)]
struct Rows<'a> {
    cells: Cells<'a>,
    keys: HashMap<Cow<'a, str>, usize>,
    /// For each key, the last record that had it.
    seen: Vec<usize>,
    count: usize,
}

impl<'a> Rows<'a> {
    fn add(&mut self, Object(members): Object<'a>) -> Result<(), String> {
        self.count += 1;
        let before = self.cells.len();
        for (Key(key), value) in members {
            let column = *self.keys.entry(key.clone()).or_insert(self.seen.len());
            if column >= limits::JSON_KEYS {
                return Err(limits::too_many(limits::JSON_KEYS, "different keys"));
            }
            self.seen.resize(self.keys.len(), 0);
            if std::mem::replace(&mut self.seen[column], self.count) == self.count {
                return Err(format!("row {} has the key {} twice; keep one", self.count, quoted(&key)));
            }
            self.cells.push(self.count, column, cell(value.get())?)?;
        }
        if self.cells.len() == before { self.cells.place(self.count, 0, Cell::Empty) } else { Ok(()) }
    }
}

impl<'a> Visitor<'a> for &mut Rows<'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array of objects")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut rows: A) -> Result<(), A::Error> {
        while let Some(row) = rows.next_element()? {
            self.add(row).map_err(de::Error::custom)?;
        }
        Ok(())
    }
}
