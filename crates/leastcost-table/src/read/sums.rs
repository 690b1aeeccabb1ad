//! The one detector of totals. Its *lines* are rows or columns, and each has a number at some *positions*.
//!
//! A line is a total if its numbers sum up others, and its label sets it apart. With one and not the other it is in doubt.

use super::label::Label;
use super::sample::FLOAT_ERROR;
use crate::cell::Slot;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Data,
    Doubtful,
    Total,
}

/// A number, roughly, and by how much its last digit may have been rounded.
#[derive(Clone, Copy)]
pub(super) struct Figure {
    pub(super) value: f64,
    pub(super) rounding: f64,
}

impl Figure {
    pub(super) fn of(slot: Slot) -> Option<Self> {
        Some(Self { value: slot.number()?.to_f64(), rounding: 0.5 * 10f64.powi(slot.tag.min(0).into()) })
    }
}

/// Rounding explains no more than this share of a sum, or small whole numbers would fit by chance.
const MOST_ROUNDED: f64 = 0.02;
/// A line that is called a total and comes this close to the sum may be one that was not worked out again.
const STALE: f64 = 0.2;

pub(super) struct Lines<F> {
    pub(super) len: usize,
    pub(super) positions: usize,
    /// That of a line at a position.
    pub(super) figure: F,
}

impl<F: Fn(usize, usize) -> Option<Figure>> Lines<F> {
    /// The verdict on each of some lines, which are in order.
    pub(super) fn judge(&self, labelled: &[(usize, Label)]) -> Vec<Verdict> {
        let is_trailing = |at: usize| self.len - labelled[at].0 == labelled.len() - at;
        // A doubtful label is as a rule just a name, so its line counts toward the others' totals.
        let is_data = |line: &usize| {
            let at = labelled.binary_search_by_key(line, |&(line, _)| line);
            at.ok().is_none_or(|at| !matches!(labelled[at].1, Label::Sum | Label::Apart) && !is_trailing(at))
        };
        let overall = self.tallies(&self.empty(), (0..self.len).filter(is_data));
        let (mut recent, mut so_far, mut next) = (self.empty(), self.empty(), 0);
        let mut verdicts = Vec::new();
        for (at, &(line, label)) in labelled.iter().enumerate() {
            let before = self.tallies(&self.empty(), next..line);
            recent.iter_mut().chain(&mut so_far).zip(before.iter().cycle()).for_each(|(tally, more)| tally.add(more));
            let end = labelled.get(at + 1).map_or(self.len, |&(line, _)| line);
            let following = self.tallies(&self.empty(), (line + 1..end).filter(|_| label != Label::Plain));
            let mut spans = vec![&recent, &so_far, &following];
            spans.extend((!is_data(&line)).then_some(&overall));
            let verdict = spans.into_iter().map(|span| self.verdict(line, label, span, is_trailing(at))).max();
            next = line + usize::from(verdict > Some(Verdict::Data));
            if next > line {
                recent = self.empty();
            }
            verdicts.extend(verdict);
        }
        verdicts
    }

    /// Whether the last line is large enough to be the sum of the others. It rules out most at a glance.
    pub(super) fn may_end_in_sum(&self) -> bool {
        let value = |line: usize, position| (self.figure)(line, position).map_or(0.0, |figure| figure.value);
        self.len > 2
            && (0..self.positions).all(|position| {
                let own = value(self.len - 1, position);
                let before: f64 = (0..self.len - 1).rev().take(64).map(|line| value(line, position)).sum();
                own == 0.0 || before <= own.abs() * (1.0 + MOST_ROUNDED)
            })
    }

    fn empty(&self) -> Vec<Tally> {
        vec![Tally::default(); self.positions]
    }

    fn tallies(&self, start: &[Tally], lines: impl Iterator<Item = usize> + Clone) -> Vec<Tally> {
        let tally = |(position, &start): (usize, &Tally)| {
            lines.clone().filter_map(|line| (self.figure)(line, position)).fold(start, Tally::with)
        };
        start.iter().enumerate().map(tally).collect()
    }

    /// The verdict on a line as the total of one span of others.
    fn verdict(&self, line: usize, label: Label, span: &[Tally], is_trailing: bool) -> Verdict {
        let figures =
            (0..self.positions).filter_map(|position| Some(((self.figure)(line, position)?, &span[position])));
        let own: Vec<_> =
            figures.filter(|(figure, tally)| figure.value != 0.0 || tally.sum != 0.0 && label == Label::Sum).collect();
        let is_called = matches!(label, Label::Sum | Label::MaybeSum);
        let count = own.iter().map(|(_, tally)| tally.count).max().unwrap_or(0);
        // A mean may count empty cells as 0.
        let fits = |&&(figure, tally): &&(Figure, &Tally)| {
            tally.gives(label, figure) || label == Label::Mean && Tally { count, ..*tally }.gives(label, figure)
        };
        let fitting = own.iter().filter(fits).count();
        // A row of totals may have the mean of a price, or the last of some positions.
        let is_statistic = |&&(figure, tally): &&(Figure, &Tally)| {
            is_called && [Label::Mean, Label::Max].iter().any(|&label| tally.gives(label, figure))
        };
        let is_explained = fitting > 0 && own.iter().all(|each| fits(&each) || is_statistic(&each));
        let is_stale = |(figure, tally): &(Figure, &Tally)| {
            figure.value > tally.max && (figure.value - tally.sum).abs() <= STALE * tally.sum
        };
        match label {
            Label::Sum if own.is_empty() => Verdict::Total,
            _ if is_explained && label == Label::Plain => {
                let varies =
                    own.iter().any(|(figure, tally)| figure.value * own[0].1.max != own[0].0.value * tally.max);
                if count > 1 && own.len() > 1 && (varies || count > 2) { Verdict::Doubtful } else { Verdict::Data }
            }
            Label::Mean | Label::Min | Label::Max if !is_trailing || count < 2 => Verdict::Data,
            Label::Mean | Label::Min | Label::Max if is_explained && own.len() == 1 => Verdict::Doubtful,
            Label::Mean if !is_explained && fitting > 0 => Verdict::Doubtful,
            _ if is_explained && (count > 1 || is_called && (own.len() > 1 || label == Label::Sum)) => Verdict::Total,
            Label::MaybeSum if is_explained || fitting > 1 && 2 * fitting >= own.len() => Verdict::Doubtful,
            Label::Sum if count > 1 && (fitting > 0 || is_trailing && own.iter().all(is_stale)) => Verdict::Doubtful,
            _ => Verdict::Data,
        }
    }
}

/// Some numbers at one position.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: usize,
    sum: f64,
    min: f64,
    max: f64,
    rounding: f64,
}

impl Tally {
    fn with(mut self, Figure { value, rounding }: Figure) -> Self {
        self.add(&Self { count: 1, sum: value, min: value, max: value, rounding });
        self
    }

    fn add(&mut self, more: &Self) {
        if self.count == 0 {
            *self = *more;
        } else if more.count > 0 {
            self.count += more.count;
            self.sum += more.sum;
            self.min = self.min.min(more.min);
            self.max = self.max.max(more.max);
            self.rounding += more.rounding;
        }
    }

    /// Whether a figure is what the label promises, to the rounding of both.
    fn gives(&self, label: Label, figure: Figure) -> bool {
        let (expected, rounding) = match label {
            Label::Sum | Label::MaybeSum | Label::Apart => (self.sum, self.rounding + figure.rounding),
            Label::Plain => (self.sum, 0.0),
            Label::Mean => (self.sum / self.count as f64, figure.rounding),
            Label::Min => (self.min, 0.0),
            Label::Max => (self.max, 0.0),
        };
        let most = rounding.min(MOST_ROUNDED * expected.abs()) + FLOAT_ERROR * expected.abs();
        self.count > 0 && (figure.value - expected).abs() <= most
    }
}
