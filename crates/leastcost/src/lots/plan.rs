//! The orders and the stock that they leave, or the reason that there is no plan.

use std::fmt;

use super::horizon::Horizon;
use super::problem::Problem;
use crate::number::Int;
use crate::{Number, Outcome, Priced};

/// What arrives in each period. Its methods panic on an index that is not a period's.
#[derive(Clone, Debug)]
pub struct Plan {
    problem: Problem,
    stock: Vec<Number>,
    /// For the first periods; later ones have none.
    shortages: Vec<Number>,
    arrival_periods: Vec<usize>,
    /// One for each of those.
    arrivals: Vec<Number>,
    /// For each 64 periods: the first order that arrives in them, and a bit for each period in which one does.
    arrival_index: Vec<(usize, u64)>,
    /// Ordering, purchase, holding and backlog.
    costs: [Number; 4],
    total_cost: Number,
    lot_for_lot_cost: Option<Number>,
}

#[cfg(feature = "serde")]
crate::storing::storable!(
    problem; stock, shortages, arrival_periods, arrivals, arrival_index, costs, total_cost, lot_for_lot_cost
);

impl Plan {
    /// `levels` has the packs that have arrived up to each period.
    pub(super) fn new<T: Int>(problem: &Problem, horizon: &Horizon<T>, levels: &[T]) -> Self {
        let scales = &horizon.scales;
        let stock = horizon.stages.iter().zip(levels).map(|(stage, level)| level.times(&horizon.pack) - &stage.need);
        // Orders come at no regular pace, so a branch on them would be guessed wrongly.
        let (mut arrival_periods, mut orders, mut before) = (vec![0; levels.len()], 0, &T::ZERO);
        for (period, level) in levels.iter().enumerate() {
            arrival_periods[orders] = period;
            orders += usize::from(level > std::mem::replace(&mut before, level));
        }
        let arrival_periods = arrival_periods[..orders].to_vec();
        let mut arrival_index = vec![(0, 0); levels.len().div_ceil(64)];
        for (order, period) in arrival_periods.iter().enumerate().rev() {
            let (first, bits) = &mut arrival_index[period / 64];
            (*first, *bits) = (order, *bits | 1 << (period % 64));
        }
        let mut before = &T::ZERO;
        let arrival =
            |&period: &usize| levels[period].minus(std::mem::replace(&mut before, &levels[period])) * &horizon.pack;
        let arrivals = arrival_periods.iter().map(arrival).map(|units| scales.quantity.to_number(&units)).collect();
        let costs = horizon.costs(levels);
        Self {
            problem: problem.clone(),
            stock: stock.map(|stock| scales.quantity.to_number(&stock)).collect(),
            shortages: horizon.shortages.iter().map(|shortage| scales.quantity.to_number(shortage)).collect(),
            arrival_periods,
            arrivals,
            arrival_index,
            total_cost: scales.cost.to_number(&costs.iter().fold(T::ZERO, |total, cost| total + cost)),
            costs: costs.map(|cost| scales.cost.to_number(&cost)),
            lot_for_lot_cost: horizon.lot_for_lot().map(|levels| scales.cost.to_number(&horizon.cost(&levels))),
        }
    }

    /// The outcome if no plan is cheaper.
    pub(super) fn proven(self) -> Outcome<Self, Reason> {
        if self.shortages.is_empty() { Outcome::Optimal(self) } else { Outcome::Short(self) }
    }

    /// Ordering, purchase, holding and backlog together.
    pub fn total_cost(&self) -> &Number {
        &self.total_cost
    }

    /// What the orders cost whatever their size.
    pub fn ordering_cost(&self) -> &Number {
        &self.costs[0]
    }

    /// What the units that arrive cost.
    pub fn purchase_cost(&self) -> &Number {
        &self.costs[1]
    }

    /// What the stock on hand costs.
    pub fn holding_cost(&self) -> &Number {
        &self.costs[2]
    }

    /// What the demand owed costs.
    pub fn backlog_cost(&self) -> &Number {
        &self.costs[3]
    }

    /// What it would cost to order each period's need, rounded up to the minimum order and the multiple; `None` if
    /// that breaks a limit.
    pub fn lot_for_lot_cost(&self) -> Option<&Number> {
        self.lot_for_lot_cost.as_ref()
    }

    /// What arrives in each period, as [`Problem::cost_of`] takes it.
    pub fn decisions(&self) -> Vec<Number> {
        (0..self.stock.len()).map(|period| self.arrival(period)).collect()
    }

    /// The periods in which an order arrives, in order. Each is placed one lead time earlier.
    pub fn arrival_periods(&self) -> &[usize] {
        &self.arrival_periods
    }

    /// What is ordered in a period, to arrive one lead time later.
    #[inline]
    pub fn order(&self, period: usize) -> Number {
        let lead_time = self.problem.lead_time();
        if lead_time < self.stock[period..].len() { self.arrival(period + lead_time) } else { Number::ZERO }
    }

    /// What arrives at the start of a period, apart from receipts.
    #[inline]
    pub fn arrival(&self, period: usize) -> Number {
        assert!(period < self.stock.len(), "there is no period {period}");
        let ((first, bits), bit) = (self.arrival_index[period / 64], 1 << (period % 64));
        if bits & bit == 0 {
            Number::ZERO
        } else {
            self.arrivals[first + (bits & (bit - 1)).count_ones() as usize].clone()
        }
    }

    /// The stock at the end of a period. It is negative while demand is owed.
    #[inline]
    pub fn stock(&self, period: usize) -> Number {
        self.stock[period].clone()
    }

    /// The demand of a period inside the lead time that must be expedited.
    #[inline]
    pub fn shortage(&self, period: usize) -> Number {
        assert!(period < self.stock.len(), "there is no period {period}");
        self.shortages.get(period).cloned().unwrap_or_default()
    }

    /// All that must be expedited.
    pub fn total_shortage(&self) -> Number {
        self.shortages.iter().sum()
    }

    /// What a period costs: its arrival, and its stock or the demand owed.
    pub fn cost(&self, period: usize) -> Number {
        let (terms, arrival, stock) = (&self.problem.0, self.arrival(period), &self.stock[period]);
        let carried = match stock.is_negative() {
            true => terms.backlog_cost.or_zero(period) * -stock,
            false => terms.holding_cost.or_zero(period) * stock,
        };
        if arrival.is_zero() {
            return carried;
        }
        carried + terms.order_cost.or_zero(period) + self.value(period)
    }

    /// What the units that arrive in a period cost.
    pub fn value(&self, period: usize) -> Number {
        let (terms, arrival) = (&self.problem.0, self.arrival(period));
        match &terms.breaks {
            Some(breaks) => breaks.value(&arrival),
            None => terms.unit_cost.or_zero(period) * arrival,
        }
    }
}

impl Priced for Plan {
    fn total_cost(&self) -> &Number {
        &self.total_cost
    }
}

/// Why no plan exists. Each names the first period that no plan gets through.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Reason {
    /// The demand and the least stock up to a period cannot be supplied within the limits.
    #[non_exhaustive]
    Unmet {
        /// The period, counted from 0.
        period: usize,
        /// The least that is missing at its end.
        missing: Number,
    },
    /// The stock at the end of a period is above `max_stock`, even if nothing arrives in it.
    #[non_exhaustive]
    Overfull {
        /// The period, counted from 0.
        period: usize,
        /// The least by which the stock is too large.
        excess: Number,
    },
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unmet { period, missing } => write!(f, "the period at index {period} is at least {missing} short"),
            Self::Overfull { period, excess } => {
                write!(f, "the period at index {period} ends at least {excess} above its largest stock")
            }
        }
    }
}
