//! What the code of a number format says about a cell's number (ECMA-376, part 1, 18.8.30 and 18.8.31).

use crate::cell::{Cell, Currency, Style};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Format {
    Styled(Style),
    /// The percent sign is just text after the number, so 20 is 20%.
    Hundredths,
}

impl Format {
    pub(super) fn of(code: &str) -> Option<Self> {
        if code.len() > 1 && code.bytes().all(|byte| byte == b'0') {
            return Some(Self::Styled(Style::Padded(code.len().try_into().ok()?)));
        }
        let (mut rest, mut text) = (code.chars(), String::new());
        // The first section is for positive numbers.
        while let Some(c) = rest.next().filter(|&c| c != ';') {
            match c {
                '%' => return Some(Self::Styled(Style::Percent)),
                '"' => text.extend(rest.by_ref().take_while(|&c| c != '"')),
                '\\' => text.extend(rest.next()),
                // Room as wide as the next character, or a filling of it.
                '_' | '*' => _ = rest.next(),
                // A colour, a condition, or a sign and its locale, as in [$€-407].
                '[' => {
                    let within: String = rest.by_ref().take_while(|&c| c != ']').collect();
                    text.extend(within.strip_prefix('$').and_then(|sign| sign.split('-').next()));
                }
                '0' | '#' | '?' | '.' | ',' => text.push(' '),
                _ => text.push(c),
            }
        }
        if text.trim() == "%" {
            return Some(Self::Hundredths);
        }
        currency_in(&text).map(|currency| Self::Styled(Style::Money(currency)))
    }

    pub(super) fn cell(self, value: f64) -> Cell<'static> {
        match self {
            Self::Styled(Style::Padded(_)) if value < 0.0 || value.fract() != 0.0 => Cell::Float(value),
            Self::Styled(style) => Cell::Styled(value, style),
            Self::Hundredths => Cell::Styled(value / 100.0, Style::Percent),
        }
    }
}

/// The currency in what stands around a number.
pub(super) fn currency_in(text: &str) -> Option<Currency> {
    let words = text.split(|c: char| c.is_whitespace() || c.is_ascii_digit() || "-+(),./".contains(c));
    words.filter(|word| !word.is_empty()).find_map(Currency::named)
}
