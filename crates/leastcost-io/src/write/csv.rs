//! The plan as CSV: UTF-8, commas, decimal points and LF.

use std::io;

use super::{Out, append_plain, json};
use crate::Results;
use crate::value::Value;

pub(super) fn write(results: &Results, out: &mut Out<'_>) -> io::Result<()> {
    let listing = results.main_listing();
    let names: Vec<_> = listing.headings().iter().map(|heading| heading.name).collect();
    writeln!(out, "{}", names.join(","))?;
    results.write_batches(listing.row_count(), out, |rows, bytes| {
        listing.for_each_row(rows, |values| {
            for value in values {
                append(value, bytes);
                bytes.push(b',');
            }
            bytes.pop();
            bytes.push(b'\n');
        });
    })
}

#[inline(always)]
fn append(value: &Value<'_>, bytes: &mut Vec<u8>) {
    match value {
        Value::Text(text) => append_text(text, bytes),
        Value::List(_) | Value::Object(_) => {
            bytes.push(b'"');
            json::append(value, bytes);
            bytes.push(b'"');
        }
        plain => append_plain(plain, bytes),
    }
}

#[inline]
fn append_text(text: &str, bytes: &mut Vec<u8>) {
    // Most names are letters, digits and spaces, which need no care.
    if text.bytes().fold(true, |is_plain, byte| is_plain & (byte.is_ascii_digit() | matches!(byte, b'A'..=b'z' | b' ')))
    {
        return bytes.extend_from_slice(text.as_bytes());
    }
    // Semicolons and tabs are quoted too: a spreadsheet that splits on them would find a new cell, and maybe a formula.
    let needs_quotes = text.bytes().any(|byte| matches!(byte, b',' | b'"' | b';' | ..b' '));
    bytes.extend(needs_quotes.then_some(b'"'));
    bytes.extend(looks_like_formula(text).then_some(b'\''));
    if needs_quotes {
        bytes.extend_from_slice(text.replace('"', "\"\"").as_bytes());
        bytes.push(b'"');
    } else {
        bytes.extend_from_slice(text.as_bytes());
    }
}

/// Whether the text gets an apostrophe in front, which keeps a spreadsheet from running it. Text that has apostrophes
/// there already gets one more, so that taking one off always gives the original.
#[inline]
fn looks_like_formula(text: &str) -> bool {
    let is_negative_number =
        || text.len() > 1 && text.strip_prefix('-').is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()));
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) && !is_negative_number()
}

/// The text without that apostrophe, or without the `="007"` that other programs use to the same end.
#[inline]
pub(crate) fn unguarded(text: &str) -> &str {
    match text.as_bytes() {
        [b'\'', ..] if looks_like_formula(&text[1..]) => &text[1..],
        [b'=', b'"', inner @ .., b'"'] if !inner.contains(&b'"') => &text[2..text.len() - 1],
        _ => text,
    }
}
