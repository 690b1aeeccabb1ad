//! Reads a list such as `Dig SS+2, 7FF-1 wk` against the names of some rows.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::ops::Range;

use foldhash::HashMap;
use leastcost::Number;
use leastcost::deadlines::Event;
use leastcost_table::cell::{Family, Unit, UnitName};
use leastcost_table::read::is_identifier;
use leastcost_table::store::schedule::LINK_TYPES;
use leastcost_table::store::{Table, Unread};

use super::columns::{AFTER, BEFORE, JOB};
use crate::inputs::{Inputs, folded};

const SEPARATORS: [char; 2] = [',', ';'];
const SIGNS: [char; 4] = ['+', '-', '−', '–'];
/// What tables have for a job that comes after no other, unless a job has that name.
const NO_JOBS: [&str; 17] = [
    "none", "nil", "null", "na", "n/a", "nan", "keine", "aucun", "aucune", "ninguno", "ninguna", "nenhuma", "0", "-1",
    "start", "inicio", "début",
];

/// One item of a list.
#[derive(Clone)]
pub(super) struct Entry<'t> {
    pub(super) text: &'t str,
    pub(super) row: usize,
    /// Whether it gave the row's number, and not its name.
    pub(super) is_numbered: bool,
    pub(super) events: [Event; 2],
    pub(super) lag: Option<(Number, LagUnit)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LagUnit {
    Plain,
    Percent,
    Worked(UnitName),
    Elapsed(UnitName),
}

/// The names of some rows of a table, which it counts from the first.
pub(super) struct Names<'a> {
    table: &'a Table,
    range: Range<usize>,
    rows: HashMap<Cow<'a, str>, usize>,
    /// The same by their folded names, once one is not found as it stands.
    folded: OnceCell<HashMap<String, usize>>,
    /// The numbers of parts into which separators cut the names.
    part_counts: BTreeSet<usize>,
    /// Whether a number can only be a row's.
    takes_numbers: bool,
}

impl<'a> Names<'a> {
    pub(super) fn new(table: &'a Table, range: Range<usize>) -> Self {
        let names = table.texts(&JOB);
        let typed = |row: usize| names.map(|names| names.get(row)).filter(|name| !name.is_empty());
        let name = |row: usize| typed(row).map_or_else(|| table.origin.ordinal(row).to_string().into(), Cow::from);
        let rows: HashMap<_, _> = range.clone().map(name).zip(0..).collect();
        let mut part_counts = BTreeSet::from([1]);
        part_counts.extend(rows.keys().map(|name| name.split(SEPARATORS).count()).filter(|&parts| parts > 1));
        let numbers_otherwise = |unused: &Unread| {
            let differs = |(cell, ordinal): (&String, usize)| cell.parse().is_ok_and(|number: usize| number != ordinal);
            is_identifier(&unused.header) && unused.sample.iter().zip(1..).any(differs)
        };
        let takes_numbers = range.clone().filter_map(typed).all(|name| name.parse::<usize>().is_err())
            && !table.unread.iter().any(numbers_otherwise);
        Self { table, range, rows, folded: OnceCell::new(), part_counts, takes_numbers }
    }

    /// How many different names there are.
    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    /// Each name with its row, in order.
    pub(super) fn all(&self) -> Vec<(usize, &str)> {
        let mut names: Vec<_> = self.rows.iter().map(|(name, &row)| (row, &**name)).collect();
        names.sort_unstable();
        names
    }

    /// The items of a list, or the first part of it that is none.
    pub(super) fn entries<'t>(&self, text: &'t str) -> Result<Vec<Entry<'t>>, &'t str> {
        if self.part_counts.len() > 1 {
            return self.among_long_names(text);
        }
        let mut entries = Vec::new();
        for part in text.split(SEPARATORS).map(str::trim) {
            match self.entry(part) {
                Some(entry) => entries.extend(entry),
                None => entries.extend(self.run_together(part).ok_or(part)?),
            }
        }
        Ok(entries)
    }

    /// Several names with only spaces between them, or with nothing if all are single letters.
    fn run_together<'t>(&self, text: &'t str) -> Option<Vec<Entry<'t>>> {
        let is_letter = |name: &Cow<'_, str>| name.len() == 1 && name.starts_with(char::is_alphabetic);
        let parts: Vec<_> = if self.rows.keys().all(is_letter) {
            text.matches(char::is_alphanumeric).collect()
        } else {
            text.split([' ', '&', '|', '\n']).filter(|part| !part.is_empty()).collect()
        };
        let is_plain = |part: &&str| self.rows.contains_key(*part) && !text.contains(SIGNS);
        parts.iter().all(is_plain).then(|| parts.iter().filter_map(|part| self.entry(part).flatten()).collect())
    }

    /// The row whose name differs from this one only in case or spacing. With digits, that could be another name.
    fn respelt(&self, name: &str) -> Option<usize> {
        let all = || self.all().into_iter().map(|(row, name)| (folded(name), row)).collect();
        let name = Some(name).filter(|name| name.contains(char::is_alphabetic) && !name.contains(char::is_numeric))?;
        self.folded.get_or_init(all).get(&folded(name)).copied()
    }

    /// The item, or no item for what stands for none; `None` if it is unknown. A whole name wins over a type or lag.
    fn entry<'t>(&self, text: &'t str) -> Option<Option<Entry<'t>>> {
        let named = |name: &str, events, lag| {
            let row = self.rows.get(name).copied().or_else(|| self.respelt(name));
            Some(Entry { text, row: row.or_else(|| self.numbered(name))?, is_numbered: row.is_none(), events, lag })
        };
        let typed = |head: &str, lag| {
            let (name, letters) = head.split_at_checked(head.len().checked_sub(2)?)?;
            named(name.trim_end(), LINK_TYPES.iter().find(|(own, _)| own.eq_ignore_ascii_case(letters))?.1, lag)
        };
        let lagged = || {
            let (at, sign) = text.rmatch_indices(SIGNS).next()?;
            let (head, (size, unit)) = (text[..at].trim_end(), lag(text[at + sign.len()..].trim_start())?);
            // 1-3 may as well mean the jobs from 1 to 3.
            let is_clear = sign == "+" || unit != LagUnit::Plain;
            let lag = Some((if sign == "+" { size } else { -size }, unit));
            named(head, LINK_TYPES[0].1, lag.clone()).filter(|_| is_clear).or_else(|| typed(head, lag))
        };
        let is_blank = || {
            !text.contains(char::is_alphanumeric) && !text.contains('?')
                || NO_JOBS.iter().any(|word| word.eq_ignore_ascii_case(text))
        };
        let entry = named(text, LINK_TYPES[0].1, None).or_else(|| typed(text, None)).or_else(lagged);
        entry.map(Some).or_else(|| is_blank().then_some(None))
    }

    fn numbered(&self, text: &str) -> Option<usize> {
        let number: usize = text.parse().ok().filter(|_| self.takes_numbers && !text.starts_with('+'))?;
        let Range { mut start, mut end } = self.range;
        while start < end {
            let middle = start.midpoint(end);
            match self.table.origin.ordinal(middle).cmp(&number) {
                std::cmp::Ordering::Equal => return Some(middle - self.range.start),
                std::cmp::Ordering::Less => start = middle + 1,
                std::cmp::Ordering::Greater => end = middle,
            }
        }
        None
    }

    /// Where names have separators in them. Of the ways to read the list, that with longer names first wins.
    fn among_long_names<'t>(&self, text: &'t str) -> Result<Vec<Entry<'t>>, &'t str> {
        let cuts = text.match_indices(SEPARATORS).map(|(at, _)| at + 1);
        let starts: Vec<_> = [0].into_iter().chain(cuts).chain([text.len() + 1]).collect();
        let (count, name) = (starts.len() - 1, |from: usize, to: usize| text[starts[from]..starts[to] - 1].trim());
        let names_from = |from: usize| {
            let ends = self.part_counts.range(..=count - from).rev().map(move |parts| from + parts);
            ends.filter_map(move |to| Some((self.entry(name(from, to))?, to)))
        };
        // For each part, the name that starts there and the part after it, if the rest can then be read too.
        let mut ways = vec![None; count];
        for from in (0..count).rev() {
            ways[from] = names_from(from).find(|&(_, to)| to == count || ways[to].is_some());
        }
        let (mut entries, mut from) = (Vec::new(), 0);
        while from < count {
            let (entry, to) = ways[from].take().or_else(|| names_from(from).next()).ok_or(name(from, from + 1))?;
            entries.extend(entry);
            from = to;
        }
        Ok(entries)
    }
}

/// Whether the jobs list their links.
pub(super) fn has_lists(inputs: &Inputs) -> bool {
    inputs.has(&AFTER) || inputs.has(&BEFORE)
}

pub(super) fn has_elapsed_lag(list: &str) -> bool {
    let mut lags = list.split(SEPARATORS).filter_map(|entry| lag(entry.rsplit_once(SIGNS)?.1.trim()));
    lags.any(|(_, unit)| matches!(unit, LagUnit::Elapsed(_)))
}

/// A lag without its sign, such as `2`, `1.5 wks`, `50%` or `3 edays`.
fn lag(text: &str) -> Option<(Number, LagUnit)> {
    let (digits, words) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let of_time = |words: &str| {
        let unit = Unit::exactly(words)?;
        unit.of.filter(|&name| name.family() == Family::Time && unit == name.into())
    };
    let unit = match words.trim() {
        "" => LagUnit::Plain,
        "%" => LagUnit::Percent,
        words => match of_time(words) {
            Some(UnitName::CALENDAR_DAY) => LagUnit::Elapsed(UnitName::DAY),
            Some(name) => LagUnit::Worked(name),
            None => LagUnit::Elapsed(of_time(words.strip_prefix('e')?)?),
        },
    };
    Some((digits.parse().ok()?, unit))
}
