//! Long JSON Lines as a program writes them: each line is the first one with other values.
//!
//! Such a file has its header in its first line, so its parts are read side by side and no cell is held. [`json`]
//! reads any other file, and words every fault.

use std::collections::BTreeSet;

use serde_json::value::RawValue;

use super::grid::{Broken, Grid, Habits, Visitor};
use super::{json, json_values, limits};
use crate::cell::Cell;
use crate::work::Threads;

/// A part is about this long, and a shorter file is not read here.
const PART_BYTES: usize = 1 << 20;

pub(crate) struct JsonLines<'a> {
    header: Vec<Cell<'a>>,
    /// The text before each value, and after the last.
    leads: Vec<&'a [u8]>,
    close: &'a [u8],
    parts: Vec<&'a str>,
}

impl<'a> JsonLines<'a> {
    pub(crate) fn open(text: &'a str, threads: Threads) -> Option<Self> {
        let lines = Self::in_parts(text, PART_BYTES).filter(|lines| lines.parts.len() > 1)?;
        let counts = threads.map(lines.parts.len(), |part| lines.scan(part, &mut |_, _| true).ok());
        let records = counts.into_iter().sum::<Option<usize>>()?;
        (records <= limits::ROWS && records.checked_mul(lines.leads.len())? <= limits::CELLS).then_some(lines)
    }

    /// Only the first line is looked at.
    fn in_parts(mut text: &'a str, part_bytes: usize) -> Option<Self> {
        let line_end = |text: &str, from: usize| Some(from + memchr::memchr(b'\n', text.as_bytes().get(from..)?)? + 1);
        let first = text[..line_end(text, 0).filter(|&end| end < PART_BYTES)?].trim_ascii_end();
        let json_values::Object(members) = serde_json::from_str(first).ok()?;
        let keys = BTreeSet::from_iter(members.iter().map(|(key, _)| &key.0)).len();
        if keys < members.len() || !(1..=limits::JSON_KEYS).contains(&keys) {
            return None;
        }
        let (mut header, mut leads, mut end) = (Vec::new(), Vec::new(), 0);
        for (key, value) in members {
            let start = value.get().as_ptr().addr() - first.as_ptr().addr();
            header.push(Some(Cell::owned_text(&key.0)).filter(|title| !title.is_empty())?);
            leads.push(&first.as_bytes()[end..start]);
            end = start + value.get().len();
        }
        let mut parts = Vec::new();
        while !text.is_empty() {
            let part;
            (part, text) = text.split_at(line_end(text, part_bytes).unwrap_or(text.len()));
            parts.push(part);
        }
        Some(Self { header, leads, close: &first.as_bytes()[end..], parts })
    }

    /// Appends the cells of the line that `text` starts with, and returns the text after it.
    #[inline]
    fn push_line(&self, text: &'a str, cells: &mut Vec<Cell<'a>>) -> Option<&'a str> {
        let after = |at: usize, piece: &[u8]| text.as_bytes()[at..].starts_with(piece).then(|| at + piece.len());
        let mut at = 0;
        for lead in &self.leads {
            at = after(at, lead)?;
            at += push_value(&text[at..], cells).filter(|&length| length <= limits::CELL_BYTES)?;
        }
        Some(&text[after(at, self.close)?..])
    }
}

impl Grid for JsonLines<'_> {
    fn habits(&self) -> Habits {
        json::HABITS
    }

    fn part_count(&self) -> usize {
        self.parts.len()
    }

    fn scan(&self, part: usize, visit: &mut Visitor<'_>) -> Result<usize, Broken> {
        let (mut text, mut cells, mut record) = (self.parts[part], Vec::new(), usize::from(part == 0));
        let mut goes_on = part > 0 || visit(0, &self.header);
        loop {
            text = text.trim_start_matches(['\n', '\r']);
            if text.is_empty() || !goes_on {
                return Ok(record);
            }
            cells.clear();
            text = self.push_line(text, &mut cells).ok_or_else(|| (record, "the line is unlike the first".into()))?;
            while cells.len() > 1 && cells.pop_if(|last| last.is_empty()).is_some() {}
            (goes_on, record) = (visit(record, &cells), record + 1);
        }
    }
}

/// Appends the value that `text` starts with, and returns its length. Numbers and text without escapes need no parser.
#[inline(always)]
fn push_value<'a>(text: &'a str, cells: &mut Vec<Cell<'a>>) -> Option<usize> {
    let bytes = text.as_bytes();
    if let Some(length) = number_length(bytes) {
        cells.extend(std::iter::once(&text[..length]).map(|digits| Cell::Literal(digits.into())));
        return Some(length);
    }
    if let [b'"', inside @ ..] = bytes
        && let Some(length) = inside.iter().position(|&byte| matches!(byte, b'"' | b'\\' | ..b' '))
        && inside[length] == b'"'
    {
        cells.extend(std::iter::once(&text[1..=length]).map(Cell::text));
        return Some(length + 2);
    }
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    cells.push(json_values::cell(values.next()?.ok()?.get()).ok()?);
    Some(values.byte_offset())
}

/// By the grammar of RFC 8259.
#[inline(always)]
fn number_length(bytes: &[u8]) -> Option<usize> {
    let digits_from = |start: usize| {
        Some(start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count()).filter(|&end| end > start)
    };
    let start = usize::from(*bytes.first()? == b'-');
    let mut end = digits_from(start).filter(|&end| bytes[start] != b'0' || end == start + 1)?;
    if bytes.get(end) == Some(&b'.') {
        end = digits_from(end + 1)?;
    }
    if let Some(b'e' | b'E') = bytes.get(end) {
        end = digits_from(end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-'))))?;
    }
    Some(end)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn records(grid: &dyn Grid) -> Option<Vec<String>> {
        let (mut all, mut before) = (Vec::new(), 0);
        for part in 0..grid.part_count() {
            let mut note = |record, cells: &[Cell<'_>]| {
                all.push(format!("{} {cells:?}", before + record));
                true
            };
            before += grid.scan(part, &mut note).ok()?;
        }
        Some(all)
    }

    fn lines(values: &[[String; 2]]) -> String {
        values.iter().map(|[b, a]| format!("{{\"b\": {b}, \"a\":{a}}}\r\n")).collect()
    }

    const VALID: &str = r#"null|\[1, "x"\]|true|false|-?(0|[1-9][0-9]{0,3})(\.[0-9]{1,2})?([eE][+-]?[0-9])?|"([ aé]|\\[n"\\]|\\u00e9){0,4}""#;

    proptest! {
        #[test]
        fn lines_alike_give_the_cells_that_any_json_does(values in prop::collection::vec([VALID, VALID], 2..9)) {
            let text = lines(&values);
            let expected = records(&json::read(&text, false, &|_| true).unwrap());
            prop_assert_eq!(records(&JsonLines::in_parts(&text, 30).unwrap()), expected);
        }

        #[test]
        fn nothing_else_is_taken(odd in r#"[-+.eE01]{1,4}|"[a\\"\tu]{0,3}"|nul|NaN|1, "a": 2|\[1\]"#, place in 0..3usize) {
            let mut values = vec![["1".to_owned(), "2".to_owned()]; 3];
            values[place][0] = odd;
            let text = lines(&values);
            if let Some(taken) = JsonLines::in_parts(&text, 30).and_then(|lines| records(&lines)) {
                prop_assert_eq!(Some(taken), json::read(&text, false, &|_| true).ok().and_then(|grid| records(&grid)));
            }
        }
    }
}
