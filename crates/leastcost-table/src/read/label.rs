//! What the label of a row or a column says of it: that it sums up others, or which kind of period it is.

use std::sync::LazyLock;

use crate::cell::days::WEEKDAYS;
use crate::cell::{Cell, figure, is_dated, month_named};
use crate::words::{Sense, Senses, plain_letters, senses_of, spellings, understand};

/// What may stand around a label.
const ORNAMENTS: [char; 4] = [':', '*', '.', ' '];
const STATISTICS: [(&str, Label); 4] =
    [("min", Label::Min), ("minimum", Label::Min), ("max", Label::Max), ("maximum", Label::Max)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Label {
    /// Such as "Total" or "Grand total".
    Sum,
    /// Such as "North total" or "All".
    MaybeSum,
    Mean,
    Min,
    Max,
    /// It is not of the others' kind, as "FY27" is among months, or it is missing.
    Apart,
    /// Like any other, so that only its place suggests a total.
    Plain,
}

/// For each hash of two first letters, a bit for each length that the word of a label may have. It spares most names a
/// look-up.
static SHAPES: LazyLock<[u32; 1024]> = LazyLock::new(|| {
    let mut shapes = [0; 1024];
    for word in spellings(&[Sense::Total, Sense::All, Sense::Mean]).chain(STATISTICS.map(|(word, _)| word)) {
        for spelling in [word, &plain_letters(word)] {
            let (start, length) = shape(spelling.as_bytes());
            shapes[start] |= length;
        }
    }
    shapes
});

#[inline(always)]
fn shape(word: &[u8]) -> (usize, u32) {
    let start = match word {
        [one, two, ..] if one.is_ascii() && two.is_ascii() => usize::from(one & 31) << 5 | usize::from(two & 31),
        _ => 0,
    };
    (start, 1 << word.len().min(31))
}

#[inline(always)]
fn may_be_label(word: &[u8]) -> bool {
    let (start, length) = shape(word);
    SHAPES[start] & length != 0
}

fn senses(word: &str) -> Senses {
    if may_be_label(word.as_bytes()) { senses_of(word) } else { Senses::NONE }
}

impl Label {
    #[inline(always)]
    pub(super) fn of(cell: &Cell<'_>) -> Option<Self> {
        let Cell::Text(text) = cell else { return None };
        let bytes = Some(text.as_bytes()).filter(|bytes| (3..=80).contains(&bytes.len()))?;
        let (first, last, is_gap) = (bytes[0], bytes[bytes.len() - 1], |byte: &u8| matches!(byte, b' ' | b'-'));
        // Most names start and end with a word, which then shows at a glance that they are no labels.
        if first.is_ascii_alphanumeric() && last.is_ascii_alphanumeric() {
            let starts_so = || may_be_label(bytes.split(is_gap).next().unwrap_or(bytes));
            let ends_so = || !last.is_ascii_digit() && may_be_label(bytes.rsplit(is_gap).next().unwrap_or(bytes));
            (starts_so() || ends_so()).then_some(())?;
        }
        Self::of_text(text)
    }

    pub(super) fn of_text(text: &str) -> Option<Self> {
        let text = text.trim_matches(ORNAMENTS);
        let Some((first, rest)) = text.split_once([' ', '-']) else {
            let known = [(Sense::Total, Self::Sum), (Sense::All, Self::MaybeSum), (Sense::Mean, Self::Mean)];
            let senses = senses(text);
            let statistic = || STATISTICS.iter().find(|(word, _)| word.eq_ignore_ascii_case(text)).map(|known| known.1);
            return known.iter().find(|(sense, _)| senses.has(*sense)).map(|known| known.1).or_else(statistic);
        };
        let last = rest.rsplit([' ', '-']).next().unwrap_or(rest);
        let [starts, ends] = [first, last].map(|word| senses(word).has(Sense::Total));
        if !starts && !ends {
            return None;
        }
        let other = if ends { first } else { last };
        let says_nothing = ["sub", "sous"].contains(&&*other.to_lowercase())
            || senses_of(other).has_any(&[Sense::Filler, Sense::Total]);
        Some(if last == rest && says_nothing && other.len() > 2 { Self::Sum } else { Self::MaybeSum })
    }
}

/// Whether a name could be that of a row of totals.
pub fn is_total(name: &str) -> bool {
    Label::of_text(name).is_some()
}

/// Whether it is one such as "Grand total", and not such as "North total".
pub fn is_plain_total(name: &str) -> bool {
    Label::of_text(name) == Some(Label::Sum)
}

/// What the labels of one series of periods have in common.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum PeriodKind {
    Date,
    Month,
    Weekday,
    /// What stands around their numbers, such as "w" or nothing.
    Numbered(String),
}

impl PeriodKind {
    pub(super) fn of(label: &str) -> Option<Self> {
        let is_weekday =
            || label.len() >= 3 && WEEKDAYS.iter().any(|day| day.to_lowercase().starts_with(&label.to_lowercase()));
        let is_dated = || label.parse::<f64>().is_err() && is_dated(label);
        match () {
            _ if label.contains(|c: char| c.is_ascii_digit()) && is_dated() => Some(Self::Date),
            _ if label.split([' ', '_', '.', '-']).any(|word| month_named(word).is_some()) => Some(Self::Month),
            _ if label.contains(|c: char| c.is_ascii_digit()) => {
                Some(Self::Numbered(label.to_lowercase().replace(|c: char| !c.is_alphabetic(), "")))
            }
            _ => is_weekday().then_some(Self::Weekday),
        }
    }
}

/// What a header calls its periods.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Span {
    Year,
    Quarter,
    Month,
    Week,
}

impl Span {
    pub(super) fn of(header: &str) -> Option<Self> {
        understand(header).iter().find_map(|word| match &*word.text {
            "year" | "yr" => Some(Self::Year),
            "quarter" | "qtr" => Some(Self::Quarter),
            "month" | "mth" => Some(Self::Month),
            "week" | "wk" | "cw" => Some(Self::Week),
            _ => None,
        })
    }

    /// What tells its number from a month's, after a year.
    pub(super) fn letter(self) -> &'static str {
        match self {
            Self::Quarter => "Q",
            Self::Week => "W",
            Self::Year | Self::Month => "",
        }
    }
}

/// Whether a row is a code fence or a ruled line, as come along from a chat or a database's console.
#[cold]
pub(super) fn is_decoration(cells: &[Cell<'_>]) -> bool {
    let is_rule = |text: &str| text.len() >= 3 && text.chars().all(|c| matches!(c, '-' | ':' | '=' | '+'));
    cells.iter().find(|cell| !cell.is_empty()).is_some_and(|first| first.shown().starts_with("```"))
        || cells.iter().all(|cell| cell.is_empty() || is_rule(&cell.shown()))
}

/// Whether periods run along a row: dates, months or numbers that count up. `has_numbers` tells of the cells below a
/// place.
pub(super) fn is_series(titles: &[String], has_numbers: impl Fn(usize) -> bool) -> bool {
    let number = |title: &str| title.trim_start_matches(|c: char| !c.is_ascii_digit()).parse::<u64>().ok();
    let follows = |one: &str, next: &str| {
        number(one).zip(number(next)).is_some_and(|(one, next)| next.checked_sub(one) == Some(1))
            && PeriodKind::of(one) == PeriodKind::of(next)
    };
    let is_named = |title: &String| {
        figure(title).is_none() && matches!(PeriodKind::of(title), Some(PeriodKind::Date | PeriodKind::Month))
    };
    let counts_up = titles.array_windows().position(|[one, two, three]| follows(one, two) && follows(two, three));
    let dated = titles.array_windows().position(|[one, next]| one != next && is_named(one) && is_named(next));
    dated.or(counts_up).is_some_and(|first| has_numbers(first) && has_numbers(first + 1))
}
