//! The sources and the quantity wanted, checked once.

use std::sync::Arc;

use super::goal::Goal;
use super::scaling::Scaling;
use super::source::{Pricing, Source};
use crate::number::Scale;
use crate::{Error, Number};

/// Sources, and the quantity wanted from them. Sources are known by their index in the order given, and the methods
/// panic on any other.
///
/// A source without a `multiple` moves in steps of 1, or of the finest non-zero decimal place in the quantity and
/// in all capacities, minimums and breaks.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(super) sources: Arc<Vec<Source>>,
    pub(super) quantity: Number,
    pub(super) goal: Goal,
    pub(super) usual_multiple: Number,
    pub(super) scaling: Arc<Scaling>,
}

/// A [`Problem`] that is not yet checked.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    sources: Vec<Source>,
    quantity: Number,
    at_least: bool,
}

impl Builder {
    /// If true, the amounts may sum to more than the quantity.
    pub fn at_least(self, at_least: bool) -> Self {
        Self { at_least, ..self }
    }

    /// Refuses negative amounts, two prices at one break, and costs that could fall without end.
    pub fn build(self) -> Result<Problem, Error> {
        Error::unless_negative(None, "quantity", &self.quantity)?;
        let mut finest = Scale::of([]);
        finest.include_trimmed(&self.quantity);
        for (row, source) in self.sources.iter().enumerate() {
            source.validate(row)?;
            if self.at_least && source.is_bottomless() {
                let message = "the cost falls without end as the amount grows; give the source a capacity";
                return Err(Error::at(Some(row), "capacity", message));
            }
            source.for_each_limit(|limit| finest.include_trimmed(limit));
        }
        let goal = if self.at_least { Goal::AtLeast } else { Goal::Exactly };
        let problem = Problem::new(self.sources.into(), self.quantity, goal, finest.to_number(&1i64));
        if !problem.scaling.suits_floats() {
            return Err(Error::new("the numbers have too many digits between them; round them to 18 or fewer"));
        }
        Ok(problem)
    }
}

impl Problem {
    /// Starts a problem in which the amounts must sum to exactly `quantity`.
    pub fn builder(sources: Vec<Source>, quantity: impl Into<Number>) -> Builder {
        Builder { sources, quantity: quantity.into(), at_least: false }
    }

    /// How many sources there are.
    #[inline]
    pub fn source_count(&self) -> usize {
        self.sources.len()
    }

    /// The quantity wanted.
    #[inline]
    pub fn quantity(&self) -> &Number {
        &self.quantity
    }

    /// Whether the amounts may sum to more than the quantity.
    #[inline]
    pub fn at_least(&self) -> bool {
        self.goal == Goal::AtLeast
    }

    /// What an amount from the source costs, apart from its fixed cost.
    #[inline]
    pub fn pricing(&self, source: usize) -> &Pricing {
        &self.sources[source].pricing
    }

    /// Paid once if the source is used.
    #[inline]
    pub fn fixed_cost(&self, source: usize) -> &Number {
        &self.sources[source].fixed_cost
    }

    /// The source's amount is at most this.
    #[inline]
    pub fn capacity(&self, source: usize) -> Option<&Number> {
        self.sources[source].capacity.as_ref()
    }

    /// The source's amount is 0, or at least this and its lowest price break.
    #[inline]
    pub fn minimum(&self, source: usize) -> &Number {
        &self.sources[source].minimum
    }

    /// The source's amount is a multiple of this: its own, or else the default.
    #[inline]
    pub fn multiple(&self, source: usize) -> &Number {
        self.step_of(&self.sources[source])
    }

    /// Whether the source's amount is at least its minimum, and its fixed cost is paid even at 0.
    #[inline]
    pub fn must_run(&self, source: usize) -> bool {
        self.sources[source].must_run
    }

    pub(super) fn new(sources: Arc<Vec<Source>>, quantity: Number, goal: Goal, usual_multiple: Number) -> Self {
        let scaling = Arc::new(Scaling::of(&sources, &quantity, goal, &usual_multiple));
        Self { sources, quantity, goal, usual_multiple, scaling }
    }

    /// The largest amount that a source allows: 0 if its limits clash, and `None` if it has no capacity.
    #[inline]
    pub(super) fn most(&self, source: usize) -> Option<Number> {
        let source = &self.sources[source];
        let most = round_down(source.capacity.as_ref()?, self.step_of(source));
        Some(if most < *source.threshold() { Number::ZERO } else { most })
    }

    pub(super) fn step_of<'a>(&'a self, source: &'a Source) -> &'a Number {
        source.multiple.as_ref().unwrap_or(&self.usual_multiple)
    }

    pub(super) fn total_cost(&self, amounts: &[Number]) -> Number {
        self.sources.iter().zip(amounts).map(|(source, amount)| source.cost_at(amount)).sum()
    }

    /// The sources that must run, but allow no amount.
    pub(super) fn stuck_sources(&self) -> Vec<usize> {
        let is_stuck = |&row: &usize| {
            let source = &self.sources[row];
            source.must_run && self.most(row).is_some_and(|most| most < *source.threshold())
        };
        (0..self.sources.len()).filter(is_stuck).collect()
    }

    /// The most of each source, if together that is less than the quantity.
    pub(super) fn amounts_if_short(&self) -> Option<Vec<Number>> {
        let (rows, mut total) = (0..self.sources.len(), Number::ZERO);
        for row in rows.clone() {
            total += &self.most(row)?;
            if total >= self.quantity {
                return None;
            }
        }
        (total < self.quantity).then(|| rows.filter_map(|row| self.most(row)).collect())
    }

    /// The same amounts allowed, all at one price.
    pub(super) fn with_one_price(&self, goal: Goal, unit_cost: &Number) -> Self {
        let repriced = |source: &Source| Source {
            pricing: Pricing::Quadratic { unit_cost: unit_cost.clone(), quadratic_cost: Number::ZERO },
            fixed_cost: Number::ZERO,
            minimum: source.threshold().clone(),
            ..source.clone()
        };
        let sources = Arc::new(self.sources.iter().map(repriced).collect());
        Self::new(sources, self.quantity.clone(), goal, self.usual_multiple.clone())
    }
}

#[inline]
fn round_down(amount: &Number, multiple: &Number) -> Number {
    match (amount.to_i64(), multiple.to_i64()) {
        (Some(_), Some(1)) => amount.clone(),
        _ => amount.checked_div(multiple).expect("a multiple is above 0").floor() * multiple,
    }
}
