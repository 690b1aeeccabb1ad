//! Values as programs read them. Numbers are written digit for digit, which a serializer of floats would not do.

use std::borrow::Cow;

use leastcost_table::diagnostics::words;
use leastcost_table::diagnostics::words::append_digits;

use crate::value::Value;

/// Numbers are written with at most this many decimals.
const DECIMALS: u32 = 9;

impl Value<'_> {
    /// As it is written in CSV, without quotes.
    pub fn text(&self) -> Cow<'_, str> {
        let mut bytes = Vec::new();
        match self {
            Value::Text(text) => return Cow::Borrowed(text),
            Value::List(_) | Value::Object(_) => append_json(self, &mut bytes),
            plain => append_plain(plain, &mut bytes),
        }
        String::from_utf8_lossy(&bytes).into_owned().into()
    }
}

/// The float nearest to a number as it is written in CSV.
pub(crate) fn as_float(number: &leastcost::Number) -> f64 {
    let mut digits = Vec::new();
    number.to_i64().map(|whole| whole as f64).unwrap_or_else(|| {
        append_digits(number, [0, DECIMALS], &mut digits);
        String::from_utf8_lossy(&digits).parse().expect("these are the digits of a number")
    })
}

/// Appends what CSV and JSON spell alike: the digits of numbers, names and dates, and true and false.
#[inline(always)]
pub(crate) fn append_plain(value: &Value<'_>, bytes: &mut Vec<u8>) {
    match value {
        Value::Number(number) => append_digits(number, [0, DECIMALS], bytes),
        Value::Ordinal(number) => append_digits(&(*number as i64).into(), [0, 0], bytes),
        Value::Bool(true) => bytes.extend_from_slice(b"true"),
        Value::Bool(false) => bytes.extend_from_slice(b"false"),
        Value::Date(date) => bytes.extend_from_slice(date.to_string().as_bytes()),
        Value::Null | Value::Text(_) | Value::List(_) | Value::Object(_) => {}
    }
}

#[inline(always)]
pub(crate) fn append_json(value: &Value<'_>, bytes: &mut Vec<u8>) {
    match value {
        Value::Null => bytes.extend_from_slice(b"null"),
        Value::Text(text) => append_text(text, bytes),
        Value::Ordinal(_) | Value::Date(_) => {
            bytes.push(b'"');
            append_plain(value, bytes);
            bytes.push(b'"');
        }
        Value::List(items) => append_list(items, bytes),
        Value::Object(members) => append_object(members, bytes),
        plain => append_plain(plain, bytes),
    }
}

#[inline(never)]
fn append_list(items: &[Value<'_>], bytes: &mut Vec<u8>) {
    append_each(*b"[]", items, bytes, append_json);
}

/// Keys must need no escapes.
#[inline(never)]
pub(crate) fn append_object(members: &[(&str, Value<'_>)], bytes: &mut Vec<u8>) {
    append_each(*b"{}", members, bytes, |(key, value), bytes| {
        bytes.push(b'"');
        bytes.extend_from_slice(key.as_bytes());
        bytes.extend_from_slice(b"\": ");
        append_json(value, bytes);
    });
}

pub(crate) fn append_each<T>(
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
pub(crate) fn append_text(text: &str, bytes: &mut Vec<u8>) {
    bytes.push(b'"');
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\') {
        bytes.extend_from_slice(text.as_bytes());
    } else {
        for c in text.chars() {
            match c {
                '"' | '\\' => bytes.extend([b'\\', c as u8]),
                _ if words::acts_on_terminal(c) => bytes.extend(format!("\\u{:04x}", u32::from(c)).bytes()),
                _ => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            }
        }
    }
    bytes.push(b'"');
}
