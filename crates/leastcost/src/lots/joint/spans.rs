//! An estimate of what the items cost between two deliveries, under which the best deliveries are a shortest path.
//!
//! It is right for an item that comes with every delivery. One that comes with every `m`th is taken to have `m` such
//! spans in a row.

use super::item::Item;
use crate::number::Int;

/// The most periods in a span.
const LONGEST: usize = 40;
/// A longer horizon gets no estimate, which would take more memory than its items.
const MOST_PERIODS: usize = 1 << 15;

pub(super) struct Spans {
    /// By first period, and then by length less 1.
    costs: Vec<[f64; LONGEST]>,
    /// The last period in which the first delivery can come.
    first: Option<usize>,
}

impl Spans {
    pub(super) fn new(periods: usize) -> Self {
        Self { costs: vec![[0.0; LONGEST]; if periods <= MOST_PERIODS { periods } else { 0 }], first: None }
    }

    pub(super) fn add<T: Int>(&mut self, item: &Item<'_, T>) {
        let (pack, least) = (item.horizon.pack.to_f64(), item.horizon.least.to_f64());
        let stages = item.horizon.stages.iter().take(self.costs.len());
        let stages: Vec<_> =
            stages.map(|stage| [&stage.covered, &stage.holding_cost, &stage.order_cost].map(T::to_f64)).collect();
        for (start, costs) in self.costs.iter_mut().enumerate().take(stages.len()) {
            let first = start.checked_sub(1).map_or(0.0, |before| stages[before][0]);
            let (order_cost, mut level, mut rate, mut held) = (stages[start][2], first, 0.0, 0.0);
            for (cost, &[covered, holding, _]) in costs.iter_mut().zip(&stages[start..]) {
                held += (covered - level) * rate;
                (level, rate) = (covered, rate + holding * pack);
                if level > first {
                    let per_span = (0.5 * (level - first) * rate).max(1e-9);
                    let spans = (order_cost / per_span).sqrt().round().max(least / (level - first)).max(1.0);
                    *cost += held + order_cost / spans + (spans - 1.0) * per_span;
                }
            }
        }
        self.first = self.first.into_iter().chain(item.first_order.map(|[_, last]| last)).min();
    }

    /// The deliveries that seem best at these fees, if there is an estimate.
    pub(super) fn best(&self, fee: impl Fn(usize) -> f64) -> Option<Vec<bool>> {
        let periods = Some(self.costs.len()).filter(|&periods| periods > 0)?;
        // From each period with a delivery: the cost to the end, and the next delivery.
        let mut to_go = vec![(0.0, periods); periods + 1];
        for start in (0..periods).rev() {
            let ways =
                self.costs[start].iter().zip(start + 1..=periods).map(|(cost, next)| (cost + to_go[next].0, next));
            let (cost, next) = ways.min_by(|one, other| one.0.total_cmp(&other.0)).expect("a span has a period");
            to_go[start] = (cost + fee(start), next);
        }
        let (mut open, mut period) = (vec![false; periods], self.first.unwrap_or(0));
        while period < periods {
            (open[period], period) = (true, to_go[period].1);
        }
        Some(open)
    }
}
