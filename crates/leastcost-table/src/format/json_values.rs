//! The pieces of JSON that every shape of table is made of: an object's members, and a value as a cell.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::grid::Dialect;
use super::limits;
use crate::cell::Cell;

pub(super) const DIALECT: Dialect = Dialect { is_keyed: true, separator: None, leans_to_point: true };

pub(super) const AN_OBJECT: &str = "an object for each row, such as {\"name\": \"a\", \"quantity\": 5},";

#[inline]
pub(super) fn cell(raw: &str) -> Result<Cell<'_>, String> {
    let nested = "this is not a single value; give an array of flat objects, as pandas does with orient=\"records\"";
    Ok(match raw.as_bytes()[0] {
        b'n' => Cell::Empty,
        b't' | b'f' => Cell::Bool(raw == "true"),
        b'"' if !raw.contains('\\') => Cell::text(&raw[1..raw.len() - 1]),
        b'"' => Cell::owned_text(
            &serde_json::from_str::<String>(raw).map_err(|_| format!("{raw:.60} has a broken escape; correct it"))?,
        ),
        b'[' | b'{' => match depth(raw) {
            depth if depth > limits::JSON_DEPTH => {
                return Err(format!(
                    "a value is nested more than {} deep, the most that is read; flatten it",
                    limits::JSON_DEPTH
                ));
            }
            1 if let Ok(items) = serde_json::from_str::<Vec<&RawValue>>(raw) => {
                Cell::list(items.into_iter().map(|item| cell(item.get())).collect::<Result<Vec<_>, _>>()?)
            }
            _ => Cell::Unusable(nested.into()),
        },
        _ => Cell::Literal(raw.into()),
    })
}

/// How deep the brackets of valid JSON go.
fn depth(raw: &str) -> usize {
    let (mut depth, mut deepest, mut in_text, mut bytes) = (0, 0, false, raw.bytes());
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => in_text = !in_text,
            b'[' | b'{' if !in_text => (depth, deepest) = (depth + 1, deepest.max(depth + 1)),
            b']' | b'}' if !in_text => depth -= 1,
            _ => {}
        }
    }
    deepest
}

/// An object's members in order, with any repeated key.
pub(super) struct Object<'a>(pub(super) Vec<(Key<'a>, &'a RawValue)>);

/// A key, borrowed unless it has escapes.
#[derive(serde::Deserialize)]
pub(super) struct Key<'a>(#[serde(borrow)] pub(super) Cow<'a, str>);

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(parser: D) -> Result<Self, D::Error> {
        parser.deserialize_map(Self(Vec::with_capacity(8)))
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(AN_OBJECT)
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some(member) = members.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
