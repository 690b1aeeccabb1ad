//! The whole result as JSON, with a line for each group and each row of the plan.

use std::io;

use super::Out;
use crate::results::{Listing, Results};
use crate::value::{Heading, Value, append_each, append_json, append_json_text, append_object};

pub(super) fn write(results: &Results, out: &mut Out<'_>) -> io::Result<()> {
    let mut head = Vec::new();
    append_object(&results.overview(), &mut head);
    head.pop();
    if let Some(settings) = results.settings_json() {
        head.extend(b",\n \"settings\": ".iter().chain(settings.as_bytes()));
    }
    out.write_all(&head)?;

    for (key, lines) in [
        ("assumptions", results.assumed().chain(results.notes()).collect()),
        ("warnings", Vec::from_iter(results.warnings())),
    ] {
        write_array(results, key, lines.len(), out, |line| lines[line].as_str().into())?;
    }
    write_array(results, "groups", results.answers.len(), out, |group| Value::Object(results.facts(group)))?;
    if let Some(check) = &results.check {
        write_array(results, "violations", check.broken.len(), out, |index| {
            results.broken_facts(&check.broken[index])
        })?;
    }
    results.listings().try_for_each(|listing| write_listing(listing, out))?;
    out.write_all(b"}\n")
}

impl Results {
    /// The settings of the run as one object, with the keys and values of a study.
    pub fn settings_json(&self) -> Option<String> {
        let mut bytes = Vec::new();
        append_setting(&self.study()?.tree().into(), &mut bytes);
        String::from_utf8(bytes).ok()
    }
}

fn append_setting(value: &toml::Value, bytes: &mut Vec<u8>) {
    match value {
        toml::Value::String(text) => append_json_text(text, bytes),
        toml::Value::Array(items) => append_each(*b"[]", items, bytes, append_setting),
        toml::Value::Table(members) => append_each(*b"{}", members, bytes, |(key, value), bytes| {
            append_json_text(key, bytes);
            bytes.extend_from_slice(b": ");
            append_setting(value, bytes);
        }),
        plain => bytes.extend(plain.to_string().bytes()),
    }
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
            append_json(&item(index), bytes);
        }
    })?;
    out.write_all(b"]")
}

fn write_listing(listing: Listing<'_>, out: &mut Out<'_>) -> io::Result<()> {
    write!(out, ",\n \"{}\": [", listing.name())?;
    // A kept header is the user's text, and may need escapes.
    let lead = |(column, heading): (usize, Heading)| {
        let mut lead = Vec::from(if column == 0 { "{" } else { ", " });
        append_json_text(&heading.name, &mut lead);
        [&lead[..], b": "].concat()
    };
    let leads: Vec<_> = listing.headings().into_iter().enumerate().map(lead).collect();
    listing.results.write_batches(listing.row_count(), out, |rows, bytes| {
        let mut row = rows.start;
        listing.for_each_row(rows, |values| {
            start_line(row, bytes);
            for (lead, value) in leads.iter().zip(values) {
                bytes.extend_from_slice(lead);
                append_json(value, bytes);
            }
            bytes.push(b'}');
            row += 1;
        });
    })?;
    out.write_all(b"]")
}

fn start_line(index: usize, bytes: &mut Vec<u8>) {
    bytes.extend_from_slice(&b",\n  "[usize::from(index == 0)..]);
}
