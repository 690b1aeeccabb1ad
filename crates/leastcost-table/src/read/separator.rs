//! Works out which separator a text file has.

use super::head::{Choice, Head};
use crate::format::delimited::Delimited;
use crate::read::Schema;

/// In the order that ties are broken. A comma comes last, since numbers and names have them too.
const SEPARATORS: [u8; 4] = *b"\t;|,";

/// The bytes in which a separator must show, and that the header must end within.
const SAMPLE: usize = 1 << 18;

pub(super) fn open<'a>(text: &'a str, schema: &Schema) -> Delimited<'a> {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE)];
    let seen: Vec<_> =
        SEPARATORS.into_iter().filter(|&separator| memchr::memchr(separator, sample).is_some()).collect();
    let fit = |&separator: &u8| (Fit::of(text, separator, schema), separator);
    let best = || seen.iter().rev().map(fit).max_by_key(|&(fit, _)| fit).filter(|(fit, _)| fit.is_split);
    match declared(text).or_else(|| best().map(|(_, separator)| separator)) {
        Some(separator) => Delimited::in_parts(text, separator, SAMPLE, separator == b','),
        // With a single column, a comma is part of the number.
        None => Delimited::in_parts(text, b'\t', SAMPLE, true),
    }
}

/// The separator that a first line like `sep=;` names.
fn declared(text: &str) -> Option<u8> {
    let line = text.split(['\r', '\n']).next()?.trim_matches('"');
    let rest = line.get(4..).filter(|_| line[..4].eq_ignore_ascii_case("sep="))?;
    let first = if rest == "\\t" { b'\t' } else { *rest.as_bytes().first()? };
    (first == b'\t' || (first.is_ascii_punctuation() && first != b'"')).then_some(first)
}

/// How well a separator explains the first rows.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    known_headers: usize,
    /// Whether the header has more than one cell.
    is_split: bool,
    /// How many rows are as wide as the header, in percent.
    evenness: usize,
}

impl Fit {
    fn of(text: &str, separator: u8, schema: &Schema) -> Self {
        let head = Head::of(&Delimited::whole(text, separator));
        let Some(Choice { rows, known: known_headers, .. }) = head.header(schema) else { return Self::default() };
        let header = rows.end - 1;
        let (rows, width) = (&head.rows[header..], head.rows[header].1.len());
        let evenness = 100 * rows.iter().filter(|(_, cells)| cells.len() == width).count() / rows.len();
        Self { known_headers, is_split: width > 1, evenness }
    }
}
