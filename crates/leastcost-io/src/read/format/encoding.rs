//! From the bytes of a text file to its text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::legacy::guess;
use crate::Error;
use crate::read::Reader;
use crate::words::quoted;

pub(super) fn decode<'a>(bytes: &'a [u8], reader: &mut Reader<'_>) -> Result<Cow<'a, str>, Error> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(reader.fault("the file is in UTF-32; save it as UTF-8"));
    }
    let named = reader.request.reading.encoding.as_deref().map(named).transpose()?;
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    // A plan that leastcost wrote is in UTF-8, whatever the input is in.
    let named = named.filter(|_| !reader.schema.is_plan() || str::from_utf8(bytes).is_err());
    let known = marked.or(named).or_else(|| utf_16(bytes));
    if let Some(text) = known.unwrap_or(UTF_8).decode_without_bom_handling_and_without_replacement(bytes) {
        return Ok(text);
    }
    let encoding = known.unwrap_or_else(|| guess(bytes));
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    if is_damaged {
        let line = text.split('\u{fffd}').next().unwrap_or_default().matches('\n').count();
        let message = format!("this line is not valid {}; save the file as UTF-8, or give --encoding", encoding.name());
        return Err(reader.origin.fault(Some(line), None, message).into());
    }
    reader.warn(format!(
        "the file is not UTF-8, and was read as {}; if names look wrong, give --encoding",
        encoding.name()
    ));
    Ok(text)
}

fn named(label: &str) -> Result<&'static Encoding, crate::Fault> {
    let usual = label.to_lowercase().replace('_', "-").replace("latin-", "latin").replace("-sig", "");
    let usual = match usual.as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        other => other,
    };
    let unknown = || format!("--encoding: {} is not known; give one like utf-8, windows-1252 or gbk", quoted(label));
    [label, usual]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .ok_or_else(|| crate::Fault::new(unknown()))
}

/// Without a byte-order mark, UTF-16 shows by the zero byte that every digit and separator has on one side.
fn utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = bytes[..bytes.len().min(2048)].as_chunks::<2>();
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    [(UTF_16BE, 0), (UTF_16LE, 1)]
        .into_iter()
        .find(|&(_, side)| 3 * zeros(side) > pairs.len() && zeros(side) > 8 * zeros(1 - side))
        .map(|(encoding, _)| encoding)
}
