//! The problem in integers, on one scale for all items.

use dashu_int::IBig;

use super::item::Item;
use super::spans::Spans;
use super::{Plan, Problem};
use crate::lots::scales::Scales;
use crate::number::Int;
use crate::{Number, lots};

pub(super) struct Supplier<'a, T> {
    pub(super) problem: &'a Problem,
    pub(super) items: Vec<Item<'a, T>>,
    pub(super) periods: usize,
    pub(super) fee: T,
    /// The costs of two plans differ by a multiple of this. Shares of the fee are finer.
    pub(super) grain: T,
    scales: Scales,
    /// Each item's first share of a fee. They sum to 1.
    pub(super) weights: Vec<f64>,
    pub(super) spans: Spans,
}

/// Each item's levels.
pub(super) type Levels<T> = Vec<Vec<T>>;

impl<'a, T: Int> Supplier<'a, T> {
    pub(super) fn new(problem: &'a Problem, scales: Scales, grain: T) -> Self {
        let items: Vec<Item<T>> = problem.items().iter().map(|item| Item::new(item, scales.clone())).collect();
        let weights = weights(items.iter().map(Item::urgency).collect());
        let (periods, fee) = (problem.period_count(), scales.cost.to_int(problem.delivery_fee()));
        let mut spans = Spans::new(periods);
        items.iter().for_each(|item| spans.add(item));
        Self { spans, problem, items, periods, fee, grain, scales, weights }
    }

    /// The least number of grains that is at least `cost`.
    pub(super) fn grains(&self, cost: &T) -> IBig {
        (-(-cost.clone()).div_floor(&self.grain)).to_big()
    }

    pub(super) fn money(&self, grains: &IBig) -> Number {
        self.scales.cost.to_number(&(grains * self.grain.to_big()))
    }

    pub(super) fn fees(&self, deliveries: usize) -> T {
        T::from(deliveries as i64) * &self.fee
    }

    /// Roughly the nanoseconds that solving each item once takes.
    pub(super) fn work(&self) -> usize {
        32 * self.periods * self.items.len()
    }

    pub(super) fn plan(&self, levels: &[Vec<T>]) -> Plan {
        let plan = |(item, levels): (&Item<T>, &Vec<T>)| lots::Plan::new(item.problem, &item.horizon, levels);
        Plan::new(self.problem, self.items.iter().zip(levels).map(plan).collect())
    }
}

/// Each item's share of a fee, by its urgency. They sum to 1.
pub(super) fn weights(mut urgencies: Vec<f64>) -> Vec<f64> {
    urgencies.iter_mut().for_each(|urgency| *urgency = urgency.clamp(1e-100, 1e100));
    let least = 0.01 * urgencies.iter().sum::<f64>() / urgencies.len() as f64;
    let total: f64 = urgencies.iter().map(|urgency| urgency + least).sum();
    urgencies.iter().map(|urgency| (urgency + least) / total).collect()
}

/// About what a search takes: the items, their multipliers and plans.
pub(super) fn bytes<T>(problem: &Problem) -> usize {
    (128 + 20 * size_of::<T>()).saturating_mul(problem.period_count()).saturating_mul(problem.items().len())
}
