//! Splits CSV and its kin into cells.
//!
//! A quote opens a cell only at its start, after any spaces; elsewhere it is text, as in `5" pipe`. Any line end ends
//! a record.
//!
//! With csv-core in its place, the benchmark of a million rows takes 12% to 15% longer.

use std::ops::Range;

use crate::cell::Cell;
use crate::cell::digits::ONES;
use crate::format::grid::{Broken, Dialect, Grid, Visitor};
use crate::format::limits;

/// A part is about this long, so that its columns stay in the cache.
const PART_BYTES: usize = 1 << 18;

pub(crate) struct Delimited<'a> {
    text: &'a str,
    separator: u8,
    parts: Vec<Range<usize>>,
    leans_to_point: bool,
}

impl<'a> Delimited<'a> {
    /// As one part, which is enough to look at the first rows.
    pub(crate) fn whole(text: &'a str, separator: u8) -> Self {
        Self { text, separator, parts: std::iter::once(0..text.len()).collect(), leans_to_point: false }
    }

    /// In parts, of which the first reaches `head` at least.
    pub(crate) fn in_parts(text: &'a str, separator: u8, head: usize, leans_to_point: bool) -> Self {
        let (mut parts, mut start) = (Vec::new(), 0);
        while start < text.len() || parts.is_empty() {
            let end = record_end(text.as_bytes(), separator, start, head.max(start + PART_BYTES));
            parts.push(start..end);
            start = end;
        }
        Self { text, separator, parts, leans_to_point }
    }

    /// Appends the cell that starts at `start`, and returns the index of the byte that ends it.
    #[inline(always)]
    fn push_cell(&self, text: &'a str, start: usize, cells: &mut Vec<Cell<'a>>) -> Result<usize, String> {
        let bytes = text.as_bytes();
        let mut end = cell_end(bytes, start, self.separator);
        // Built in place, the usual cell is never copied, which would stall the processor.
        if matches!(&bytes[start..end], [b'#'..=b'~'] | [b'#'..=b'~', .., b'!'..=b'~']) {
            cells.extend(std::iter::once(&text[start..end]).map(|text| Cell::Text(text.into())));
        } else if let Some(open) = opening_quote(bytes, start) {
            let cell;
            (cell, end) = self.quoted(text, open)?;
            cells.push(cell);
        } else {
            cells.push(Cell::text(&text[start..end]));
        }
        if end - start > limits::CELL_BYTES { Err(limits::cell_too_long()) } else { Ok(end) }
    }

    fn quoted(&self, text: &'a str, open: usize) -> Result<(Cell<'a>, usize), String> {
        let unclosed = || "a quote opens here and is not closed; close it, or remove it".to_owned();
        let close = closing_quote(text.as_bytes(), open).ok_or_else(unclosed)?;
        let (inner, end) = (&text[open + 1..close], cell_end(text.as_bytes(), close + 1, self.separator));
        let cell = match (Cell::text(&text[close + 1..end]).is_empty(), inner.contains('"')) {
            (true, false) => Cell::text(inner),
            (true, true) => Cell::owned_text(&inner.replace("\"\"", "\"")),
            // What seemed to close it opens another cell.
            (false, _) if inner.contains(['\n', '\r', char::from(self.separator)]) => return Err(unclosed()),
            (false, _) => Cell::text(&text[open..end]),
        };
        Ok((cell, end))
    }
}

impl Grid for Delimited<'_> {
    fn dialect(&self) -> Dialect {
        Dialect { is_keyed: false, separator: Some(self.separator.into()), leans_to_point: self.leans_to_point }
    }

    fn part_count(&self) -> usize {
        self.parts.len()
    }

    fn scan(&self, part: usize, visit: &mut Visitor<'_>) -> Result<usize, Broken> {
        let text = &self.text[self.parts[part].clone()];
        let (bytes, mut cells, mut at, mut record) = (text.as_bytes(), Vec::new(), 0, 0);
        while at < bytes.len() {
            cells.clear();
            loop {
                let end = self.push_cell(text, at, &mut cells).map_err(|message| (record, message))?;
                if bytes.get(end) != Some(&self.separator) {
                    at = after_line_end(bytes, end);
                    break;
                }
                if cells.len() >= limits::COLUMNS {
                    return Err((record, limits::too_many(limits::COLUMNS, "columns")));
                }
                at = end + 1;
            }
            record += 1;
            if !visit(record - 1, &cells) {
                break;
            }
        }
        Ok(record)
    }
}

/// The first separator or line end from `at` on, looked for eight bytes at a time.
#[inline(always)]
fn cell_end(bytes: &[u8], mut at: usize, separator: u8) -> usize {
    let ends = |byte: u8| byte == separator || byte == b'\n' || byte == b'\r';
    // Subtracting borrows from the bytes that are too small. A borrow can only mark a byte above a rightly marked one.
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word & (ONES << 7);
    while let Some(word) = bytes[at..].first_chunk().map(|chunk| u64::from_le_bytes(*chunk)) {
        let marks = below(word ^ (ONES * u64::from(separator)), 1) | below(word, b'\r' + 1);
        at += marks.trailing_zeros() as usize / 8;
        if marks != 0 {
            if ends(bytes[at]) {
                return at;
            }
            at += 1;
        }
    }
    at + bytes[at..].iter().take_while(|&&byte| !ends(byte)).count()
}

#[inline]
fn after_line_end(bytes: &[u8], end: usize) -> usize {
    bytes.len().min(end + 1 + usize::from(bytes[end..].starts_with(b"\r\n")))
}

fn opening_quote(bytes: &[u8], start: usize) -> Option<usize> {
    let first = start + bytes[start..].iter().take_while(|&&byte| byte == b' ').count();
    (bytes.get(first) == Some(&b'"')).then_some(first)
}

fn closing_quote(bytes: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 1;
    loop {
        at += memchr::memchr(b'"', &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// The end of the first record that reaches `least`, given that one starts at `at`.
fn record_end(bytes: &[u8], separator: u8, mut at: usize, least: usize) -> usize {
    let mut end = 0;
    loop {
        if end <= at.max(least) {
            let from = at.max(least).min(bytes.len());
            end = memchr::memchr2(b'\n', b'\r', &bytes[from..]).map_or(bytes.len(), |offset| from + offset);
        }
        let Some(quote) = memchr::memchr(b'"', &bytes[at..end]).map(|offset| at + offset) else {
            return after_line_end(bytes, end);
        };
        let before = bytes[..quote].iter().rfind(|&&byte| byte != b' ');
        let opens = before.is_none_or(|&byte| byte == separator || byte == b'\n' || byte == b'\r');
        at = if opens { closing_quote(bytes, quote).map_or(bytes.len(), |close| close + 1) } else { quote + 1 };
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn records(text: &str, separator: u8) -> Result<Vec<Vec<String>>, Broken> {
        let mut all = Vec::new();
        Delimited::whole(text, separator).scan(0, &mut |_, cells| {
            all.push(cells.iter().map(|cell| cell.shown().into_owned()).collect());
            true
        })?;
        Ok(all)
    }

    #[test]
    fn quotes_count_only_at_the_start_of_a_cell() {
        let expected = [vec!["5\" pipe", "a;\n\"b\"", "\"Big\" Jo"], vec![""], vec!["x", ""]];
        assert_eq!(records("5\" pipe; \"a;\n\"\"b\"\"\" ;\"Big\" Jo\r\n\rx;", b';').unwrap(), expected);
        assert_eq!(records("a\n\"b,1\n\"c\",2\n", b',').unwrap_err().0, 1);
    }

    proptest! {
        #[test]
        fn parts_end_where_records_do(text in "[a\t ,,\"\n\ré]{0,40}", least in 0..40usize) {
            let (head, tail) = text.split_at(record_end(text.as_bytes(), b',', 0, least));
            if let Ok(whole) = records(&text, b',') {
                prop_assert_eq!([records(head, b',').unwrap(), records(tail, b',').unwrap()].concat(), whole);
            }
        }
    }
}
