//! Numbers as people and programs write them.

use std::borrow::Cow;

use leastcost::internal::Digits;

use super::digits::few_digits;
use super::{Clue, Currency};
use crate::cell::Slot;

/// Below this, a number has no more digits than are kept.
const KEPT_WHOLE: u64 = 10u64.pow(15);

/// The usual case, and the quick one: an optional minus, then up to 19 digits with at most one point between them.
#[inline]
pub(super) fn plain(text: &str) -> Option<(Slot, Option<Clue>)> {
    let (is_negative, bytes) = match text.as_bytes() {
        [b'-', rest @ ..] => (true, rest),
        all => (false, all),
    };
    if !(1..=19).contains(&bytes.len()) {
        return None;
    }
    // Of a number with many decimals, the last eight are converted at once.
    let (head, tail) = bytes.split_last_chunk::<8>().and_then(|(head, tail)| Some((head, few_digits(tail)?))).unzip();
    let (mut digits, mut point) = (0u64, None);
    for (at, &byte) in head.unwrap_or(bytes).iter().enumerate() {
        match byte.wrapping_sub(b'0') {
            digit @ 0..=9 => digits = digits * 10 + u64::from(digit),
            _ if byte == b'.' && point.is_none() && at > 0 && at + 1 < bytes.len() => point = Some(at),
            _ => return None,
        }
    }
    let digits = tail.map_or(digits, |tail| digits * 100_000_000 + tail);
    let decimals = point.map_or(0, |point| bytes.len() - 1 - point);
    let (slot, clue) = match point {
        Some(1..=3) if decimals == 3 && bytes[0] != b'0' => {
            (Slot::decimal_or_thousands(digits as i64, false), Some(Clue::PointOrThousands))
        }
        _ => (kept(digits, -(decimals as i32))?, point.map(|_| Clue::Point)),
    };
    Some((slot.negated_if(is_negative), clue))
}

/// What is kept of `digits × 10^exponent`, where the exponent is from -18 to 0.
#[inline]
fn kept(digits: u64, exponent: i32) -> Option<Slot> {
    if digits < KEPT_WHOLE {
        return Some(Slot::decimal(digits as i64, exponent as i16));
    }
    Digits::of(digits, exponent).finish().map(|(mantissa, exponent)| Slot::decimal(mantissa, exponent))
}

#[inline]
pub(crate) fn whole(value: i64) -> Option<Slot> {
    Some(kept(value.unsigned_abs(), 0)?.negated_if(value < 0))
}

/// A number in JSON's notation.
pub(super) fn literal(text: &str) -> Option<Slot> {
    let slot = plain(text).map(|(slot, _)| slot).or_else(|| formatted(text).ok().map(|read| read.slot))?;
    Some(slot.with_decimal_mark(false))
}

/// The decimal that the float prints as.
#[inline]
pub(crate) fn float(value: f64) -> Option<Slot> {
    // No two decimals of 15 digits share a float, so one that converts back to the value is the one that it prints as.
    let mut power = 1.0;
    for decimals in 0..10 {
        let digits = (value.abs() * power + 0.5) as u64;
        if digits < KEPT_WHOLE && digits as f64 / power == value.abs() {
            return Some(Slot::decimal(digits as i64, -decimals).negated_if(value < 0.0));
        }
        power *= 10.0;
    }
    literal(zmij::Buffer::new().format(value))
}

pub(super) struct ReadNumber {
    pub(super) slot: Slot,
    pub(super) clue: Option<Clue>,
    pub(super) currency: Option<Currency>,
}

/// An amount as spreadsheets export it, in one pass: up to 15 digits, maybe in threes and with decimals, and maybe a
/// currency on one side. Where this gives anything, it is what [`formatted`] gives.
pub(super) fn exported(text: &str) -> Option<ReadNumber> {
    let bytes = text.as_bytes();
    let (start, end) = (bytes.iter().position(u8::is_ascii_digit)?, bytes.iter().rposition(u8::is_ascii_digit)? + 1);
    let currency = match (&text[..start], &text[end..]) {
        ("", "") => None,
        (sign, "") | ("", sign) if !sign.contains(['.', ',']) => {
            Some(Currency::named(sign.trim_matches([' ', '\u{a0}']))?)
        }
        _ => return None,
    };
    // `run` counts the digits since the last mark.
    let (mut digits, mut run, mut marks, mut is_grouped) = (0u64, 0, [None; 2], bytes[start] != b'0');
    for &byte in &bytes[start..end] {
        match (byte, marks) {
            (b'0'..=b'9', _) if digits < KEPT_WHOLE / 10 && run < 18 => {
                (digits, run) = (digits * 10 + u64::from(byte - b'0'), run + 1);
            }
            (b'.' | b',', [None, _]) => (is_grouped, marks[0], run) = (is_grouped && run <= 3, Some(byte), 0),
            (b'.' | b',', [first, last]) if is_grouped && run == 3 && last.is_none_or(|last| Some(last) == first) => {
                (marks[1], run) = (Some(byte), 0);
            }
            _ => return None,
        }
    }
    let decimal = |is_comma, decimals: i16| {
        (Slot::decimal(digits as i64, -decimals), Some(if is_comma { Clue::Comma } else { Clue::Point }))
    };
    let (slot, clue) = match marks {
        [None, _] => (Slot::decimal(digits as i64, 0), None),
        [Some(only), None] if is_grouped && run == 3 => {
            let clue = if only == b',' { Clue::CommaOrThousands } else { Clue::PointOrThousands };
            (Slot::decimal_or_thousands(digits as i64, only == b','), Some(clue))
        }
        [Some(first), Some(last)] if first == last => (run == 3).then(|| decimal(last != b',', 0))?,
        [Some(first), last] => decimal(last.unwrap_or(first) == b',', run),
    };
    Some(ReadNumber { slot, clue, currency })
}

/// Why a text is not a number.
#[derive(Debug, PartialEq)]
pub(super) enum Flaw {
    NoDigits,
    /// Something else stands before or after the digits.
    Beside(String),
    Malformed,
    TooLarge,
}

/// Any notation: thousands marks, a decimal comma, an exponent, a currency, and a minus as a sign or as brackets.
pub(super) fn formatted(text: &str) -> Result<ReadNumber, Flaw> {
    let needs_change = !text.is_ascii() && text.contains(|c| plainer(c) != c);
    let text: Cow<'_, str> = if needs_change { text.chars().map(plainer).collect() } else { text.into() };
    let is_digit = |c: char| c.is_ascii_digit();
    let (Some(first), Some(last)) = (text.find(is_digit), text.rfind(is_digit)) else { return dash(&text) };
    let starts_at_mark =
        text[..first].strip_suffix(['.', ',']).is_some_and(|before| !before.ends_with(char::is_alphabetic));
    let (before, body, after) = (
        &text[..first - usize::from(starts_at_mark)],
        &text[first - usize::from(starts_at_mark)..=last],
        &text[last + 1..],
    );
    // 5. and 5,- are both whole.
    let after = [",--", ",-", ".--", ".-", "."].iter().find_map(|end| after.strip_prefix(end)).unwrap_or(after);
    let (slot, clue) = digits(body)?;
    let (is_negative, currency) = affixes(before, after)?;
    Ok(ReadNumber { slot: slot.negated_if(is_negative), clue, currency })
}

/// The ASCII character that a typographic or full-width one stands for.
fn plainer(c: char) -> char {
    match c {
        '−' | '–' | '—' | '‐' => '-',
        '’' | 'ʼ' => '\'',
        '￥' => '¥',
        '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

fn dash(text: &str) -> Result<ReadNumber, Flaw> {
    let (before, after) = text.split_once('-').ok_or(Flaw::NoDigits)?;
    match affixes(before, after.trim_start_matches('-')) {
        Ok((false, currency)) => Ok(ReadNumber { slot: Slot::decimal(0, 0), clue: Some(Clue::Dash), currency }),
        _ => Err(Flaw::NoDigits),
    }
}

/// Whether the number is negative, and its currency.
fn affixes(before: &str, after: &str) -> Result<(bool, Option<Currency>), Flaw> {
    let count = |text: &str, mark: char| text.bytes().filter(|&byte| char::from(byte) == mark).count();
    let brackets = [count(before, '('), count(after, ')'), count(before, ')') + count(after, '(')];
    let minuses = count(before, '-') + count(after, '-') + brackets[0];
    if !matches!(brackets, [0, 0, 0] | [1, 1, 0]) || minuses + count(before, '+') > 1 || after.contains('+') {
        return Err(Flaw::Malformed);
    }
    let currency = |side: &str| match side.trim_matches(['(', ')', '-', '+', ' ']) {
        "" => Ok(None),
        word => Currency::named(word).map(Some).ok_or_else(|| Flaw::Beside(word.to_owned())),
    };
    Ok((minuses == 1, Currency::common(currency(before)?, currency(after)?).map_err(|_| Flaw::Malformed)?))
}

/// The part from the first digit to the last, under each decimal mark.
fn digits(body: &str) -> Result<(Slot, Option<Clue>), Flaw> {
    let (mantissa, exponent) = match body.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, Some(exponent.parse::<i32>().map_err(|_| Flaw::Malformed)?)),
        None => (body, None),
    };
    let under = |mark: u8, thousands: u8| {
        let at = mantissa.bytes().position(|byte| byte == mark);
        let (whole, fraction) = at.map_or((mantissa, ""), |at| (&mantissa[..at], &mantissa[at + 1..]));
        let is_grouped =
            || exponent.is_none() && [thousands, b' ', b'\''].iter().any(|&between| is_grouped(whole, between));
        (all_digits(fraction) && (all_digits(whole) || is_grouped())).then(|| {
            let mut digits = Digits::default();
            whole.bytes().filter(u8::is_ascii_digit).for_each(|byte| digits.push(byte - b'0', false));
            fraction.bytes().for_each(|byte| digits.push(byte - b'0', true));
            digits.shift(exponent.unwrap_or(0));
            digits.finish().ok_or(Flaw::TooLarge)
        })
    };
    let slot = |(mantissa, exponent)| Slot::decimal(mantissa, exponent);
    Ok(match (under(b'.', b',').transpose()?, under(b',', b'.').transpose()?) {
        (Some(point), Some(comma)) if point == comma => (slot(point), None),
        (Some((digits, _)), Some(_)) if mantissa.contains(',') => {
            (Slot::decimal_or_thousands(digits, true), Some(Clue::CommaOrThousands))
        }
        (Some((digits, _)), Some(_)) => (Slot::decimal_or_thousands(digits, false), Some(Clue::PointOrThousands)),
        (Some(point), None) => (slot(point), Some(Clue::Point)),
        (None, Some(comma)) => (slot(comma), Some(Clue::Comma)),
        (None, None) => return Err(Flaw::Malformed),
    })
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the digits come in threes, or as in India in twos before the last three.
fn is_grouped(whole: &str, between: u8) -> bool {
    let in_groups_of = |size: usize| {
        let is_mark = |from_end: usize| from_end >= 3 && (from_end - 3).is_multiple_of(size + 1);
        let mut bytes = whole.bytes().rev().enumerate();
        bytes.all(|(from_end, byte)| if is_mark(from_end) { byte == between } else { byte.is_ascii_digit() })
    };
    whole.len() > 4 && matches!(whole.as_bytes()[0], b'1'..=b'9') && (in_groups_of(3) || in_groups_of(2))
}

#[cfg(test)]
mod tests {
    use leastcost::Number;
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn notations_give_their_value_and_clue() {
        use Clue::*;
        for (text, value, clue) in [
            ("1,234.50", "1234.5", Some(Point)),
            ("1.234,5 €", "1234.5", Some(Comma)),
            ("1\u{202f}234,567", "1234.567", Some(Comma)),
            ("CHF 1’234.50", "1234.5", Some(Point)),
            ("12,34,567", "1234567", Some(Point)),
            ("1.234.567", "1234567", Some(Comma)),
            ("0,125", "0.125", Some(Comma)),
            ("1234,567", "1234.567", Some(Comma)),
            ("1,234", "1234", Some(CommaOrThousands)),
            ("1 000", "1000", None),
            ("($1,200.00)", "-1200", Some(Point)),
            ("$ (5)", "-5", None),
            ("−5", "-5", None),
            ("5-", "-5", None),
            ("5,- €", "5", None),
            ("Rs.50", "50", None),
            (".5", "0.5", Some(Point)),
            ("1,5E+03", "1500", Some(Comma)),
            ("1.234e3", "1234", Some(Point)),
            ("１２", "12", None),
            ("$ -", "0", Some(Dash)),
            ("—", "0", Some(Dash)),
        ] {
            let read = formatted(text).unwrap_or_else(|flaw| panic!("{text}: {flaw:?}"));
            assert_eq!((read.slot.with_decimal_mark(false).number(), read.clue), (value.parse().ok(), clue), "{text}");
        }
    }

    #[test]
    fn near_misses_are_refused() {
        for text in [
            "1O0", "1,23,4", "12 34", "1.2.3", "5%", "(5", "--5", "(-5)", "5+", "10³", "½", "1e999", "5 k", "$5€",
            "3-4", "NaN",
        ] {
            assert!(formatted(text).is_err(), "{text}");
        }
    }

    proptest! {
        #[test]
        fn the_quick_path_agrees_with_the_full_one(text in "-?[0-9]{1,12}(\\.[0-9]{1,9})?") {
            let full = formatted(&text).unwrap();
            prop_assert_eq!(full.slot.with_decimal_mark(false).number(), text.parse().ok());
            prop_assert!(plain(&text).is_none_or(|quick| quick == (full.slot, full.clue)));
        }

        #[test]
        fn exported_amounts_read_as_in_any_notation(
            texts in prop::collection::vec("(\\$|€ |Rs\\.?|-|)[0-9]{1,4}([.,][0-9]{3}){0,4}([.,]{1,2}[0-9]{0,4})?( €|\u{a0}kr|EUR|,-|||)", 50)
        ) {
            let parts = |read: ReadNumber| (read.slot.mantissa, read.slot.tag, read.clue, read.currency);
            prop_assert!(exported("1.234,00 €").and(exported("$1,234,567")).is_some());
            for (text, quick) in texts.iter().filter_map(|text| Some((text, exported(text)?))) {
                prop_assert_eq!(Some(parts(quick)), formatted(text).ok().map(parts), "{}", text);
            }
        }

        #[test]
        fn floats_are_what_they_print_as(value in prop_oneof![any::<f64>(), (any::<i32>(), 0..12).prop_map(|(digits, decimals)| f64::from(digits) / 10f64.powi(decimals))]) {
            prop_assert_eq!(float(value).and_then(Slot::number), Number::try_from(value).ok());
        }
    }
}
