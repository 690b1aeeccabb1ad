//! Plans from sets of delivery periods: those that an estimate favours, and then those that the relaxation comes close to.

use std::collections::BTreeSet;

use super::item::{Failure, Solution};
use super::lagrangian::Halt;
use super::supplier::{Levels, Supplier};
use crate::limits::Budget;
use crate::number::Int;
use crate::search::Search;

/// A period is changed only if its share is this far from the plan's choice.
const DOUBT: f64 = 0.15;

pub(super) struct Heuristic<'a, T> {
    supplier: &'a Supplier<'a, T>,
    budget: &'a Budget<'a>,
    tried: BTreeSet<Vec<bool>>,
    /// With its deliveries.
    cheapest: Option<(T, Vec<bool>)>,
    solution: Solution<T>,
}

impl<'a, T: Int> Heuristic<'a, T> {
    pub(super) fn new(supplier: &'a Supplier<'a, T>, budget: &'a Budget<'a>) -> Self {
        Self { supplier, budget, tried: BTreeSet::new(), cheapest: None, solution: Solution::default() }
    }

    /// Offers the cheapest plan within these periods.
    pub(super) fn offer(&mut self, open: &[bool], search: &mut Search<'_, Levels<T>>) -> Result<(), Halt> {
        let surcharges: Vec<_> = open.iter().map(|is_open| is_open.then_some(T::ZERO)).collect();
        let (mut cost, mut is_used, mut levels) = (T::ZERO, vec![false; open.len()], Vec::new());
        search.spend(self.supplier.work());
        for item in &self.supplier.items {
            cost += &item.solve(&surcharges, &mut self.solution, self.budget).map_err(|failure| match failure {
                Failure::Infeasible(_) => Halt::Infeasible,
                Failure::Stopped(..) => Halt::Stopped,
            })?;
            self.solution.for_each_order(|period| is_used[period] = true);
            levels.push(self.solution.levels());
        }
        cost += &self.supplier.fees(is_used.iter().filter(|&&is_used| is_used).count());
        search.offer(self.supplier.grains(&cost), levels);
        if self.cheapest.as_ref().is_none_or(|(known, _)| cost < *known) {
            self.cheapest = Some((cost, is_used));
        }
        Ok(())
    }

    /// The same, once each item has a period for its first order, unless these periods were tried before.
    pub(super) fn attempt(&mut self, mut open: Vec<bool>, search: &mut Search<'_, Levels<T>>) {
        for [first, last] in self.supplier.items.iter().filter_map(|item| item.first_order) {
            open[last] |= !open[first..last].contains(&true);
        }
        if search.may_go_on() && self.tried.insert(open.clone()) {
            _ = self.offer(&open, search);
        }
    }

    /// The deliveries that seem best at the fee, and at a somewhat lower and higher one.
    pub(super) fn estimate(&mut self, search: &mut Search<'_, Levels<T>>) {
        for factor in [1.0, 0.85, 1.2] {
            let best = self.supplier.spans.best(|_| factor * self.supplier.fee.to_f64());
            best.into_iter().for_each(|open| self.attempt(open, search));
        }
    }

    /// Opens the periods whose shares are above a half, and those that seem best if a high share lowers the fee.
    pub(super) fn round(&mut self, shares: &[f64], search: &mut Search<'_, Levels<T>>) {
        let Supplier { spans, fee, .. } = self.supplier;
        self.attempt(shares.iter().map(|&share| share > 0.5).collect(), search);
        for pull in [0.1, 0.5] {
            let best = spans.best(|period| fee.to_f64() * (1.0 + pull * (0.5 - shares[period])));
            best.into_iter().for_each(|open| self.attempt(open, search));
        }
    }

    /// Local search from the cheapest plan met here. It adds, drops or moves a delivery, unless the shares speak
    /// clearly against that.
    pub(super) fn improve(&mut self, shares: &[f64], search: &mut Search<'_, Levels<T>>) {
        let mut before = None;
        while let Some((cost, _)) = self.cheapest.as_ref().filter(|(cost, _)| before.as_ref() != Some(cost)) {
            before = Some(cost.clone());
            for period in 0..shares.len() {
                for changed in [period..period + 1, period..period + 2] {
                    let Some((_, open)) = self.cheapest.as_ref().filter(|_| changed.end <= shares.len()) else {
                        continue;
                    };
                    let is_doubtful = |period: usize| (shares[period] - f64::from(open[period])).abs() > DOUBT;
                    if changed.clone().all(is_doubtful) && (changed.len() == 1 || open[period] != open[period + 1]) {
                        if !search.may_go_on() {
                            return;
                        }
                        let mut open = open.clone();
                        open[changed].iter_mut().for_each(|is_open| *is_open ^= true);
                        self.attempt(open, search);
                    }
                }
            }
        }
    }
}
