//! Which column a header means: the one whose signature fits its parts, and whose kind fits its cells.

use leastcost::internal::SharedSort;

use super::parts::{MEASURES, Parts};
use crate::cell;
use crate::diagnostics::words::nearest;
use crate::schema::title::{key, split_unit};
use crate::schema::{Column, Dimension, Kind};
use crate::words::Sense::*;
use crate::words::Senses;

/// How a header came to mean a column, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Match {
    Mapped,
    /// It is the column's own name.
    Name,
    /// By the phrase at this index of the signature.
    Phrase(usize, Naming),
    Fallback(usize, Naming),
    /// By its cells or its place alone.
    Cells,
}

/// How a header names a thing. Of two headers for one thing, the earlier is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Naming {
    Bare,
    ByCode,
    ByName,
    ByDescription,
}

impl Parts {
    pub(super) fn naming(&self) -> Naming {
        let namings = [(Description, Naming::ByDescription), (Name, Naming::ByName), (Code, Naming::ByCode)];
        namings.into_iter().find(|&(sense, _)| self.has(sense)).map_or(Naming::Bare, |(_, naming)| naming)
    }

    /// With what its cells show: money, or percentages.
    pub(super) fn over(mut self, cells: &[&str]) -> Self {
        let figures = || cells.iter().take(FEW_CELLS).filter_map(|cell| cell::figure(cell));
        if figures().any(|figure| figure.is_money) {
            self = self.in_money();
        }
        if figures().next().is_some() && figures().all(|figure| figure.is_percent) {
            self.senses.add(Share);
        }
        self
    }

    /// Whether it measures what the column cannot, as money does where goods are due.
    pub(super) fn contradicts(&self, column: &Column) -> bool {
        let measured = Senses::of(&[Money, Share, Other]).without(allowed(column));
        self.senses.meets(measured) && column.holds_numbers()
    }

    /// Whether it is a time or a distance, and the column is none.
    pub(super) fn measures_else(&self, column: &Column) -> bool {
        self.senses.without(allowed(column)).has_any(&[Time, Distance]) && column.holds_numbers()
    }

    /// The best phrase that it has all of, and that leaves nothing unexplained, with its length.
    fn phrase(&self, column: &Column, senses: Senses) -> Option<(Match, usize)> {
        let allowed = allowed(column);
        let fits =
            |phrase: &&[_]| Senses::of(phrase).is_within(senses) && senses.is_within(allowed | Senses::of(phrase));
        let (phrases, fallbacks) = (column.signature.phrases, column.signature.fallbacks);
        let own = phrases.iter().position(fits).map(|at| (Match::Phrase(at, self.naming()), phrases[at].len()));
        own.or_else(|| Some((Match::Fallback(fallbacks.iter().position(fits)?, self.naming()), 0)))
    }

    fn fit(&self, column: &Column) -> Option<(Match, usize)> {
        let mut letter = self.letter;
        letter.replace(GoodsUnit, if self.has(Money) { PerUnit } else { Goods });
        if self.unknown > 0 || self.is_numbered && !column.is_list || !letter.is_within(allowed(column)) {
            return None;
        }
        self.phrase(column, self.senses | self.remarks)
    }

    /// How likely it is that this means a column which it does not fit, from 0.
    pub(super) fn nearness(&self, column: &Column) -> usize {
        let senses = self.senses | self.remarks;
        let phrases = || column.signature.phrases.iter().map(|phrase| Senses::of(phrase));
        let is_off = senses.without(allowed(column)).meets(MEASURES);
        match () {
            _ if self.contradicts(column) => 0,
            _ if self.phrase(column, senses).is_some() => NEAREST,
            _ if phrases().any(|phrase| phrase.is_within(senses)) => {
                if is_off {
                    2
                } else {
                    3
                }
            }
            _ if column.is_limit && self.is_understood() && senses.is_within(column.signature.about) => 3,
            _ if phrases().any(|phrase| phrase.without(MEASURES | Senses::of(&[Cost])).meets(senses)) => 2,
            _ => usize::from(senses.without(senses.without(MEASURES)).meets(allowed(column))),
        }
    }
}

/// Whether a header says that it is a code, such as "ID" or "Task no".
pub fn is_identifier(header: &str) -> bool {
    Parts::of(header).naming() == Naming::ByCode
}

/// That of a header which only its unknown words keep from a column.
pub(super) const NEAREST: usize = 4;
/// The cells that show what a column measures.
const FEW_CELLS: usize = 20;

/// What a header may say beside its phrase: whatever follows from the column's kind and measure, and what it is about.
fn allowed(column: &Column) -> Senses {
    let of: &[_] = match column.measure.of {
        _ if column.holds_text() => &[Name, Code, Description, PerUnit],
        Some(Dimension::Money) if column.signature.is_bound() => &[Money],
        Some(Dimension::Money) => &[Money, Cost, Fee],
        Some(Dimension::Goods) => &[Goods, Size, Unit, Packs, Period, PerTime],
        Some(Dimension::Time) => &[Time, Period],
        Some(Dimension::Length) => &[Distance],
        Some(Dimension::Share) => &[Share, Rate],
        None => &[Goods],
    };
    let per = column.measure.per.iter().map(|dimension| match dimension {
        Dimension::Goods => Senses::of(&[PerUnit, PerPack]),
        Dimension::Time => Senses::of(&[PerTime]),
        Dimension::Length => Senses::of(&[PerDistance]),
        Dimension::Money | Dimension::Share => Senses::NONE,
    });
    let mut allowed = per.fold(Senses::of(of) | column.signature.about, |all, more| all | more);
    if column.kind == Kind::Moment {
        allowed.add(Date);
    }
    if column.takes_percent {
        allowed.add(Share);
    }
    allowed
}

/// Whether at least half of some cells suit a column.
pub(super) fn mostly_fit(column: &Column, cells: &[&str]) -> bool {
    2 * cells.iter().filter(|cell| cell::fits(column, cell)).count() >= cells.len()
}

/// The columns that a table may have, each with the key of its name.
#[derive(Clone)]
pub(super) struct Matcher(Vec<(&'static Column, String)>);

impl Matcher {
    pub(super) fn of(columns: &[&'static Column]) -> Self {
        Self(columns.iter().map(|&column| (column, key(column.name))).collect())
    }

    /// The column with this very name.
    pub(super) fn named(&self, name: &str) -> Option<&'static Column> {
        let name = key(name);
        self.0.iter().find(|(_, own)| *own == name).map(|&(column, _)| column)
    }

    /// The column that a header means over these filled cells, if there is exactly one.
    pub(super) fn meaning(&self, header: &str, cells: &[&str]) -> Option<(&'static Column, Match)> {
        if !header.contains(|c: char| c.is_alphabetic() || c == '#') {
            return None;
        }
        let (name, unit) = split_unit(header);
        let own = self.named(&name);
        let is_plain = |cell: &&str| cell.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        // Most headers are a column's own name, and need no vocabulary.
        if let Some(column) = own.filter(|_| unit.is_empty() && name.is_ascii() && !name.contains(['%', '$']))
            && (column.holds_text() || column.holds_numbers() && cells.iter().take(FEW_CELLS).all(is_plain))
        {
            return Some((column, Match::Name));
        }
        let bare = Parts::of(header);
        let parts = bare.over(cells);
        let is_usable = |column: &&Column| {
            let is_money_for_goods = parts.has(Money) && column.measure.of == Some(Dimension::Goods);
            !(is_money_for_goods || bare.has(Share) && bare.contradicts(column))
        };
        let own = own.filter(is_usable);
        let by_name = own.filter(|column| mostly_fit(column, cells)).map(|column| (column, Match::Name));
        let without_remarks = || self.by_parts(&Parts { remarks: Senses::NONE, ..parts }, cells);
        let by_parts = self
            .by_parts(&parts, cells)
            .filter(|_| by_name.is_none_or(|(own, _)| !parts.remarks.is_empty() && own.holds_numbers()));
        // A column that is needed, or whose cells are meant as numbers, shows its faults best in those.
        let has_digits = || cells.iter().all(|cell| cell.contains(|c: char| c.is_ascii_digit()));
        let despite_cells = || {
            own.filter(|column| column.required || column.holds_numbers() && has_digits())
                .map(|column| (column, Match::Name))
        };
        by_parts.or(by_name).or_else(without_remarks).or_else(despite_cells)
    }

    fn by_parts(&self, parts: &Parts, cells: &[&str]) -> Option<(&'static Column, Match)> {
        let fitting = self.0.iter().filter_map(|&(column, _)| Some((column, parts.fit(column)?)));
        let mut fitting: Vec<_> = fitting.filter(|(column, _)| mostly_fit(column, cells)).collect();
        fitting.order_by_key(|&(_, (_, length))| length);
        let (column, (how, length)) = fitting.pop()?;
        // Of columns that only fall back on a header, the first has it.
        match fitting.iter().find(|(_, (_, other))| *other == length) {
            None => Some((column, how)),
            Some(&(first, (how, 0))) => Some((first, how)),
            Some(_) => None,
        }
    }

    /// The column whose name, or a usual header of which, this looks like a misspelling of.
    pub(super) fn misspelt(&self, header: &str) -> Option<&'static Column> {
        let spellings = |&(column, _): &(&'static Column, _)| {
            [&column.name].into_iter().chain(column.examples).map(move |spelling| (key(spelling), column))
        };
        let all: Vec<_> = self.0.iter().flat_map(spellings).collect();
        nearest(&key(&split_unit(header).0), all.iter().map(|(spelling, column)| (&**spelling, *column)))
    }
}
