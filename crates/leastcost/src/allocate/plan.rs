//! The amounts chosen, or the reason that there is no plan.

use std::fmt;

use super::problem::Problem;
use crate::{Number, Priced};

/// An amount from each source. Its methods panic on an index that is not a source's.
#[derive(Clone, Debug)]
pub struct Plan {
    problem: Problem,
    pub(super) amounts: Vec<Number>,
    total_cost: Number,
    supplied: Number,
    shortage: Number,
    marginal_cost: Option<Number>,
}

#[cfg(feature = "serde")]
crate::storing::storable!(problem; amounts, total_cost, supplied, shortage, marginal_cost);

impl Plan {
    pub(super) fn new(problem: &Problem, amounts: Vec<Number>, total_cost: Number, marginal: Option<Number>) -> Self {
        let supplied: Number = amounts.iter().sum();
        let shortage = (&problem.quantity - &supplied).max(Number::ZERO);
        Self { problem: problem.clone(), amounts, total_cost, supplied, shortage, marginal_cost: marginal }
    }

    pub(super) fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The cost of all the amounts.
    pub fn total_cost(&self) -> &Number {
        &self.total_cost
    }

    /// The part of the total that is fixed costs.
    pub fn fixed_cost(&self) -> Number {
        let sources = self.problem.sources.iter().zip(&self.amounts);
        sources.filter(|(source, amount)| source.must_run || !amount.is_zero()).map(|(used, _)| &used.fixed_cost).sum()
    }

    /// The sum of the amounts.
    pub fn supplied(&self) -> &Number {
        &self.supplied
    }

    /// How far the sum is below the quantity; 0 unless the outcome is `Short`.
    pub fn shortage(&self) -> &Number {
        &self.shortage
    }

    /// The price per unit at which the relaxed problem balances: the λ of economic dispatch.
    ///
    /// Relaxed, each cost becomes its convex envelope over the amounts that a plan could use. Where a range of prices
    /// balances, this is the price of the last unit supplied. It is `None` if the plan is short or no amount can vary.
    pub fn marginal_cost(&self) -> Option<&Number> {
        self.marginal_cost.as_ref()
    }

    /// The amount from each source, as [`Problem::cost_of`] takes it.
    pub fn decisions(&self) -> Vec<Number> {
        self.amounts.clone()
    }

    /// The amount taken from the source.
    pub fn amount(&self, source: usize) -> Number {
        self.amounts[source].clone()
    }

    /// What that amount costs, with the source's fixed cost.
    pub fn cost(&self, source: usize) -> Number {
        self.problem.sources[source].cost_at(&self.amounts[source])
    }
}

impl Priced for Plan {
    fn total_cost(&self) -> &Number {
        &self.total_cost
    }
}

/// Why no amounts sum to the quantity.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Reason {
    /// Some sources must run, but have no multiple between their minimum and their capacity.
    #[non_exhaustive]
    CannotRun {
        /// All such sources.
        sources: Vec<usize>,
    },
    /// The sources can give enough, but their minimums and multiples leave no way to give exactly the quantity.
    #[non_exhaustive]
    NoMix {
        /// The quantity wanted.
        quantity: Number,
        /// The nearest total below it; `None` if the sources that must run give more than the quantity.
        below: Option<Number>,
        /// The nearest total above it.
        above: Option<Number>,
        /// False if a limit ended the search for these two. They can then be met, but nearer ones may exist.
        proven: bool,
    },
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CannotRun { sources } => write!(f, "sources {sources:?} must run, but their limits allow no amount"),
            Self::NoMix { quantity, below, above, proven } => {
                write!(f, "no mix sums to {quantity}")?;
                let found = if *proven { "" } else { " found" };
                match (below, above) {
                    (Some(below), Some(above)) => write!(f, "; the nearest totals{found} are {below} and {above}"),
                    (Some(only), None) | (None, Some(only)) => write!(f, "; the nearest total{found} is {only}"),
                    (None, None) => Ok(()),
                }
            }
        }
    }
}
