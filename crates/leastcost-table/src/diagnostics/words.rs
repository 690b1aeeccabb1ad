//! Pieces of sentences for people: counts, lists, money, and users' text made safe to show.

use std::borrow::Cow;
use std::fmt::Display;

use leastcost::Number;
use leastcost::internal::NumberExt;

/// The most items that a list names.
const MOST_LISTED: usize = 8;
/// The most characters of a user's text that a message repeats.
const MOST_QUOTED: usize = 60;

/// Control characters, and the marks that break or reverse a line.
pub fn acts_on_terminal(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with escapes in place of the characters that a terminal would act on.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(acts_on_terminal) {
        return text.into();
    }
    text.chars().map(|c| if acts_on_terminal(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// At most `most` characters, the last of them an ellipsis if the text is longer.
pub fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most - 1) {
        Some((end, _)) if text[end..].chars().nth(1).is_some() => format!("{}…", &text[..end]).into(),
        _ => text.into(),
    }
}

pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text, MOST_QUOTED))
}

/// "1 job" or "1,200 jobs".
pub fn count(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", amount(&count.into()), if count == 1 { "" } else { "s" })
}

/// The text with a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

/// A column's or a setting's name as a heading: "Order cost".
pub fn label(name: &str) -> String {
    capitalised(&name.replace('_', " "))
}

/// The word that agrees with a count.
pub fn agree<'a>(count: usize, one: &'a str, many: &'a str) -> &'a str {
    if count == 1 { one } else { many }
}

/// "a, b and c", or the first few and how many more there are.
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    joined(items, "and")
}

/// "a, b or c".
pub fn either(items: impl IntoIterator<Item = impl Display>) -> String {
    joined(items, "or")
}

fn joined(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut items = items.into_iter();
    let mut named: Vec<_> = items.by_ref().take(MOST_LISTED).map(|item| item.to_string()).collect();
    let more = items.size_hint().1.filter(|&most| most == items.size_hint().0).unwrap_or_else(|| items.count());
    let last = if more > 0 { Some(format!("{} more", amount(&more.into()))) } else { named.pop() };
    match last {
        Some(last) if !named.is_empty() => format!("{} {conjunction} {last}", named.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// The least and the most decimals shown of money, of money per unit, and of any other number.
pub const MONEY: [u32; 2] = [2, 2];
pub const PRICE: [u32; 2] = [2, 6];
pub const AMOUNT: [u32; 2] = [0, 9];

pub fn money(value: &Number) -> String {
    number(value, MONEY)
}

/// How much less than `usual` a cost is, as in "6.50 (10.4%)", or "nothing".
pub fn saved(usual: &Number, cost: &Number, money: impl Fn(&Number) -> String) -> String {
    let saving = usual - cost;
    let percent = (&saving * Number::from(100)).checked_div(usual).filter(|_| saving > Number::ZERO);
    percent.map_or("nothing".into(), |percent| format!("{} ({percent:.1}%)", money(&saving)))
}

pub fn price(value: &Number) -> String {
    number(value, PRICE)
}

pub fn amount(value: &Number) -> String {
    number(value, AMOUNT)
}

pub fn number(value: &Number, decimals: [u32; 2]) -> String {
    let mut digits = Vec::new();
    append_number(value, decimals, &mut digits);
    String::from_utf8(digits).expect("digits are ASCII")
}

/// Appends the bare digits. A number that would be rounded to 0 gets the decimals that it needs for two of its own.
#[inline(always)]
pub fn append_digits(value: &Number, [least, most]: [u32; 2], out: &mut Vec<u8>) {
    let before = out.len();
    value.write(least, most, out);
    if out[before] == b'0' && !value.is_zero() && out[before..].iter().all(|byte| matches!(byte, b'0' | b'.')) {
        out.truncate(before);
        let zeros = (-value.to_f64().abs().log10()).clamp(0.0, 400.0) as u32;
        value.write(least, zeros + 2, out);
    }
}

/// Appends the number with thousands marks.
#[inline]
pub fn append_number(value: &Number, [least, most]: [u32; 2], out: &mut Vec<u8>) {
    let before = out.len();
    append_digits(value, [least, most], out);
    let start = before + usize::from(out[before] == b'-');
    let mut end = start + out[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    while end > start + 3 {
        end -= 3;
        out.insert(end, b',');
    }
}

/// The candidate that `text` looks like a misspelling of.
pub fn nearest<'a, T>(text: &str, candidates: impl IntoIterator<Item = (&'a str, T)>) -> Option<T> {
    let text = text.to_lowercase();
    let allowed = (text.chars().count() / 4).min(3);
    let close = candidates.into_iter().filter(|(spelling, _)| spelling.len().abs_diff(text.len()) <= 4 * allowed);
    let scored = close.map(|(spelling, meant)| (strsim::osa_distance(&text, &spelling.to_lowercase()), meant));
    scored.filter(|(distance, _)| *distance <= allowed).min_by_key(|(distance, _)| *distance).map(|(_, meant)| meant)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_name_the_first_few() {
        assert_eq!([list(0..0), list(0..1), list(0..3)], ["", "0", "0, 1 and 2"]);
        assert_eq!(list((0..4000).filter(|n| n % 2 == 0)), "0, 2, 4, 6, 8, 10, 12, 14 and 1,992 more");
    }

    #[test]
    fn money_has_thousands_marks() {
        let shown = ["-123456.785", "999.995", "12"].map(|text| money(&text.parse().unwrap()));
        assert_eq!(shown, ["-123,456.79", "1,000.00", "12.00"]);
    }

    #[test]
    fn control_characters_are_spelt_out() {
        assert_eq!(printable("a\u{1b}[2J\n\u{9b}é\u{202e}"), r"a\u{1b}[2J\n\u{9b}é\u{202e}");
    }
}
