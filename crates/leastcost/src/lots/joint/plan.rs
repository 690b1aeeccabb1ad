//! The orders of a supplier's items, or the reason that there is no plan.

use std::fmt;

use super::Problem;
use crate::{Number, Outcome, Priced, lots};

/// A plan for each item, and the deliveries that they come in.
#[derive(Clone, Debug)]
pub struct Plan {
    items: Vec<lots::Plan>,
    delivery_periods: Vec<usize>,
    delivery_cost: Number,
    total_cost: Number,
}

#[cfg(feature = "serde")]
impl crate::storing::Storable for Plan {
    type Problem = Problem;

    fn store(&self, to: &mut impl crate::storing::Writer) {
        self.items.iter().for_each(|item| item.store(to));
    }

    fn load(problem: &Problem, from: &mut impl crate::storing::Reader) -> Option<Self> {
        let items = problem.items().iter().map(|item| lots::Plan::load(item, from));
        Some(Self::new(problem, items.collect::<Option<_>>()?))
    }
}

impl Plan {
    pub(super) fn new(problem: &Problem, items: Vec<lots::Plan>) -> Self {
        let mut is_used = vec![false; problem.period_count()];
        items.iter().flat_map(lots::Plan::arrival_periods).for_each(|&period| is_used[period] = true);
        let delivery_periods: Vec<_> = (0..is_used.len()).filter(|&period| is_used[period]).collect();
        let delivery_cost = problem.delivery_fee() * Number::from(delivery_periods.len());
        let total_cost = items.iter().map(lots::Plan::total_cost).chain([&delivery_cost]).sum();
        Self { items, delivery_periods, delivery_cost, total_cost }
    }

    /// The outcome if no plan is cheaper.
    pub(super) fn proven(self) -> Outcome<Self, Reason> {
        let is_short = self.items().iter().any(|item| !item.total_shortage().is_zero());
        if is_short { Outcome::Short(self) } else { Outcome::Optimal(self) }
    }

    /// The items' own costs, and the fees.
    pub fn total_cost(&self) -> &Number {
        &self.total_cost
    }

    /// All fees.
    pub fn delivery_cost(&self) -> &Number {
        &self.delivery_cost
    }

    /// The periods in which anything arrives, in order.
    pub fn delivery_periods(&self) -> &[usize] {
        &self.delivery_periods
    }

    /// Each item's plan. Its costs leave the fees out.
    pub fn items(&self) -> &[lots::Plan] {
        &self.items
    }

    /// The same, owned.
    pub fn into_items(self) -> Vec<lots::Plan> {
        self.items
    }

    /// What arrives of each item in each period, as [`Problem::cost_of`] takes it.
    pub fn decisions(&self) -> Vec<Vec<Number>> {
        self.items.iter().map(lots::Plan::decisions).collect()
    }
}

impl Priced for Plan {
    fn total_cost(&self) -> &Number {
        &self.total_cost
    }
}

/// Why no plan exists. The other items have one without these.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Reason {
    /// Each item that has no plan by itself, counted from 0, and why.
    pub items: Vec<(usize, lots::Reason)>,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.items.iter().enumerate().try_for_each(|(count, (item, reason))| {
            write!(f, "{}for the item at index {item}, {reason}", if count == 0 { "" } else { "; " })
        })
    }
}
