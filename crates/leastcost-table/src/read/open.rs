//! Tells a file's format from its content, and reads it.

use std::io;

use super::{Reader, schedule, separator, sheet};
use crate::diagnostics::{Error, Term};
use crate::format::{Content, Input, encoding, json, limits};
use crate::says;
use crate::store::Table;

/// How files that hold no table start, and what to do about them.
const OTHER_FILES: [(&[u8], &str); 8] = [
    (b"%PDF-", "this is a PDF; export the table as CSV or xlsx"),
    (b"\x1f\x8b", "the file is compressed with gzip; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "the file is compressed with zstd; unpack it first"),
    (b"\x89PNG", "this is a picture; export the table as CSV or xlsx"),
    (b"\xff\xd8\xff", "this is a picture; export the table as CSV or xlsx"),
    (b"ARROW1", "this is an Arrow (Feather) file; save the table as Parquet"),
    (b"SQLite format", "this is a database; export the table as CSV"),
    (b"\x7fELF", "this is a program; name a table"),
];

pub(super) fn read(input: &Input, reader: &mut Reader<'_>) -> Result<Table, Error> {
    let content = match &input.content {
        #[cfg(feature = "frames")]
        Content::Frame(schema, batches) => {
            let frame = crate::format::columnar::arrow::read(schema, batches);
            return reader.table(&frame.map_err(|message| reader.fault(message))?);
        }
        Content::File(read) => read().map_err(|error| reader.fault(unreadable(&error)))?,
    };
    let bytes = &content[..];
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        let sheet = sheet::read(bytes, reader)?;
        return reader.table(&sheet);
    }
    if reader.schema.sheet.is_some() {
        return Err(reader.fault(says![
            "this is not a workbook, so it has no sheets; drop ",
            if input.sheet.is_some() { "the # and what follows".into() } else { says![Term::Setting("sheet")] }
        ]));
    }
    if let Some((_, message)) = OTHER_FILES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(reader.fault(*message));
    }
    if bytes.starts_with(b"PAR1") && bytes.get(4).is_none_or(|&byte| byte < b' ') {
        #[cfg(feature = "parquet")]
        return match crate::format::columnar::parquet::read(content, reader.options.threads) {
            Ok(file) => reader.table(&file),
            Err(message) => Err(reader.fault(message)),
        };
        #[cfg(not(feature = "parquet"))]
        return Err(reader.fault("Parquet is left out of this edition of leastcost; save the table as CSV or xlsx"));
    }
    // A plan that leastcost wrote is in UTF-8, whatever the input is in.
    let label = reader.options.hints.encoding.as_deref();
    let label = label.filter(|_| !reader.schema.is_plan() || str::from_utf8(bytes).is_err());
    let (text, guess) = encoding::decode(bytes, label, &reader.origin)?;
    reader.remarks.notes.extend(guess);
    if let Some(format) = leastcost_schedule::Format::of(&text) {
        return schedule::table(format, &text, content.clone(), reader);
    }
    read_text(&text, reader)
}

fn read_text(text: &str, reader: &mut Reader<'_>) -> Result<Table, Error> {
    let (name, start) = (reader.origin.file.to_lowercase(), text.trim_start());
    let is_named_json = [".json", ".jsonl", ".ndjson"].iter().any(|ending| name.ends_with(ending));
    if json::starts_like(text) || (is_named_json && start.starts_with(['[', '{', '/'])) {
        let is_header = |key: &str| reader.schema.column_for(key).is_some();
        let rows = json::read(text, reader.schema.is_plan(), &is_header, reader.options.threads);
        return reader.table(&*rows.map_err(|message| reader.fault(message))?);
    }
    let opens = |tag: &&str| start.get(..tag.len()).is_some_and(|first| first.eq_ignore_ascii_case(tag));
    let is_tagged = start.starts_with('<') && text.trim_end().ends_with('>') && text.contains("</");
    if is_tagged || ["<!doctype", "<html", "<table", "<?xml"].iter().any(opens) {
        return Err(
            reader.fault("this is a web page or XML; open it in a spreadsheet program, and save it as xlsx or CSV")
        );
    }
    reader.table(&separator::open(text, reader.schema))
}

fn unreadable(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file; check the name and the folder".into(),
        io::ErrorKind::IsADirectory => "this is a folder; name a file in it".into(),
        io::ErrorKind::FileTooLarge => limits::file_too_large(),
        io::ErrorKind::OutOfMemory => "the file does not fit in memory; split it by group".into(),
        _ => format!("it cannot be read: {error}"),
    }
}
