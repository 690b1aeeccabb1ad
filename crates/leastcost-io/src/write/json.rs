//! The whole result as JSON, with a line for each group and each row of the plan.
//!
//! Numbers are written digit for digit, which a serializer that goes through floats would not do.

use std::io;

use super::{Listing, Out, append_plain};
use crate::Results;
use crate::value::Value;

pub(super) fn write(results: &Results, out: &mut Out<'_>) -> io::Result<()> {
    let mut head = Vec::new();
    append_object(results.overview().iter().map(|(key, value)| (*key, value)), &mut head);
    head.pop();
    out.write_all(&head)?;

    write_array(results, "groups", results.answers.len(), out, |group| Value::Object(results.facts(group)))?;
    if let Some(check) = &results.check {
        write_array(results, "violations", check.broken.len(), out, |index| {
            results.broken_facts(&check.broken[index])
        })?;
    }
    results.curve().into_iter().chain([results.plan()]).try_for_each(|listing| write_listing(listing, out))?;
    out.write_all(b"}\n")
}

fn write_array<'a>(
    results: &Results,
    key: &str,
    count: usize,
    out: &mut Out<'_>,
    item: impl Fn(usize) -> Value<'a> + Sync,
) -> io::Result<()> {
    write!(out, ",\n \"{key}\": [")?;
    results.write_batches(count, out, |indices, bytes| {
        for index in indices {
            start_line(index, bytes);
            append(&item(index), bytes);
        }
    })?;
    out.write_all(b"]")
}

fn write_listing(listing: Listing<'_>, out: &mut Out<'_>) -> io::Result<()> {
    write!(out, ",\n \"{}\": [", listing.name())?;
    let headings = listing.headings();
    listing.results.write_batches(listing.row_count(), out, |rows, bytes| {
        let mut row = rows.start;
        listing.for_each_row(rows, |values| {
            start_line(row, bytes);
            append_object(headings.iter().map(|heading| heading.name).zip(values), bytes);
            row += 1;
        });
    })?;
    out.write_all(b"]")
}

fn start_line(index: usize, bytes: &mut Vec<u8>) {
    bytes.extend_from_slice(&b",\n  "[usize::from(index == 0)..]);
}

#[inline]
pub(super) fn append(value: &Value<'_>, bytes: &mut Vec<u8>) {
    match value {
        Value::Null => bytes.extend_from_slice(b"null"),
        Value::Text(text) => append_text(text, bytes),
        Value::Ordinal(_) | Value::Date(_) => {
            bytes.push(b'"');
            append_plain(value, bytes);
            bytes.push(b'"');
        }
        Value::List(items) => append_each(*b"[]", items, bytes, append),
        Value::Object(members) => append_object(members.iter().map(|(key, value)| (*key, value)), bytes),
        plain => append_plain(plain, bytes),
    }
}

/// Keys are the program's own, and need no escapes.
fn append_object<'a>(members: impl Iterator<Item = (&'a str, &'a Value<'a>)>, bytes: &mut Vec<u8>) {
    append_each(*b"{}", members, bytes, |(key, value), bytes| {
        bytes.push(b'"');
        bytes.extend_from_slice(key.as_bytes());
        bytes.extend_from_slice(b"\": ");
        append(value, bytes);
    });
}

fn append_each<T>(
    [open, close]: [u8; 2],
    items: impl IntoIterator<Item = T>,
    bytes: &mut Vec<u8>,
    append: impl Fn(T, &mut Vec<u8>),
) {
    bytes.push(open);
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            bytes.extend_from_slice(b", ");
        }
        append(item, bytes);
    }
    bytes.push(close);
}

/// Escapes more than JSON asks for: whatever a terminal would act on.
fn append_text(text: &str, bytes: &mut Vec<u8>) {
    bytes.push(b'"');
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\') {
        bytes.extend_from_slice(text.as_bytes());
    } else {
        for c in text.chars() {
            match c {
                '"' | '\\' => bytes.extend([b'\\', c as u8]),
                _ if crate::words::acts_on_terminal(c) => bytes.extend(format!("\\u{:04x}", u32::from(c)).bytes()),
                _ => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            }
        }
    }
    bytes.push(b'"');
}
