//! Numbers, names and lists as sentences show them.

const MOST_QUOTED: usize = 60;
const MOST_LISTED: usize = 8;

pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(MOST_QUOTED) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// "1,200".
pub(crate) fn amount(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", amount(number / 1000), number % 1000),
    }
}

/// "a, b and c", with only the first few of many.
pub(crate) fn list(mut items: Vec<String>) -> String {
    if items.len() > MOST_LISTED {
        let more = items.drain(MOST_LISTED..).len();
        items.push(format!("{} more", amount(more)));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
