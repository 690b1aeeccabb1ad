//! The Lagrangian relaxation of "an item arrives only with a delivery".
//!
//! Each free period's fee is shared among the items, and an item pays its share with each order. However it is shared,
//! the items' least costs sum to a lower bound. The multipliers give the shares in proportion, so that these always sum
//! to the fee, and the bound is worked out from them in integers.

use std::cell::Cell;

use super::item::{Failure, Solution};
use super::supplier::Supplier;
use crate::limits::Budget;
use crate::number::Int;
use crate::search::Dual;

/// The multipliers are item by item, with one for each period, and count in grains.
pub(super) struct Lagrangian<'a, T> {
    supplier: &'a Supplier<'a, T>,
    /// Whether each period has a delivery, where that is decided.
    fixed: &'a [Option<bool>],
    budget: &'a Budget<'a>,
    /// Set once an item has no plan, or a limit has ended its search.
    failure: &'a Cell<Option<Halt>>,
    /// The highest bound so far.
    pub(super) bound: T,
    /// The cheapest plan that the items' own plans have made, and its deliveries.
    pub(super) cheapest: Option<(T, Vec<bool>)>,
    /// Since it was last taken.
    pub(super) work: usize,
    solution: Solution<T>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    Infeasible,
    Stopped,
}

impl<'a, T: Int> Lagrangian<'a, T> {
    pub(super) fn new(
        supplier: &'a Supplier<'a, T>,
        fixed: &'a [Option<bool>],
        budget: &'a Budget<'a>,
        failure: &'a Cell<Option<Halt>>,
    ) -> Self {
        Self {
            supplier,
            fixed,
            budget,
            failure,
            bound: T::ZERO,
            cheapest: None,
            work: 0,
            solution: Solution::default(),
        }
    }

    fn in_grains(&self, cost: &T) -> f64 {
        (cost.to_f64() / self.supplier.grain.to_f64()).min(1e100)
    }

    fn is_free(&self, index: usize) -> bool {
        let item = index / self.supplier.periods;
        let period = index % self.supplier.periods;
        self.fixed[period].is_none() && self.supplier.items[item].can_arrive(period)
    }
}

impl<T: Int> Dual for Lagrangian<'_, T> {
    fn range(&self, index: usize) -> [f64; 2] {
        [0.0, if self.is_free(index) { 1e100 } else { 0.0 }]
    }

    fn weight(&self, index: usize) -> f64 {
        self.supplier.weights[index / self.supplier.periods]
    }

    fn evaluate(&mut self, multipliers: &[f64], subgradient: &mut [f64], shares: &mut [f64]) -> f64 {
        let Supplier { items, periods, fee, .. } = self.supplier;
        let rows = || multipliers.chunks(*periods);
        let whole = fee.to_f64().min(1e300);
        let mut sums = vec![0.0; *periods];
        rows().for_each(|row| sums.iter_mut().zip(row).for_each(|(sum, own)| *sum += own));
        let parts: Vec<_> = sums.iter().map(|&sum| if sum > 1e-200 { 1.0 / sum } else { 0.0 }).collect();

        // Rounding the running sums makes the shares add up to the fee.
        let mut running = vec![0.0; *periods];
        let mut given = vec![T::ZERO; *periods];
        let mut surcharges: Vec<_> =
            self.fixed.iter().map(|&fixed| (fixed != Some(false)).then_some(T::ZERO)).collect();
        let mut total = T::ZERO;
        let mut paid = T::ZERO;
        let mut is_used = vec![false; *periods];
        self.work += self.supplier.work();
        subgradient.fill(0.0);
        shares.fill(0.0);
        for ((item, row), ordered) in items.iter().zip(rows()).zip(subgradient.chunks_mut(*periods)) {
            for period in (0..*periods).filter(|&period| self.fixed[period].is_none()) {
                running[period] += row[period];
                let so_far = T::from_f64(running[period] * parts[period] * whole + 0.5).min(fee.clone());
                surcharges[period] = Some(so_far.minus(&given[period]));
                given[period] = so_far;
            }
            match item.solve(&surcharges, &mut self.solution, self.budget) {
                Ok(cost) => total += &cost,
                Err(failure) => {
                    let is_infeasible = matches!(failure, Failure::Infeasible(_));
                    self.failure.set(Some(if is_infeasible { Halt::Infeasible } else { Halt::Stopped }));
                    return f64::INFINITY;
                }
            }
            self.solution.for_each_order(|period| {
                (ordered[period], is_used[period]) = (1.0, true);
                shares[period] += row[period] * parts[period];
                paid += surcharges[period].as_ref().expect("an order comes in an open period");
            });
        }
        for row in subgradient.chunks_mut(*periods) {
            row.iter_mut().zip(&*shares).for_each(|(ordered, share)| *ordered -= share);
        }

        let cost = total.minus(&paid) + self.supplier.fees(is_used.iter().filter(|&&is_used| is_used).count());
        if self.cheapest.as_ref().is_none_or(|(known, _)| cost < *known) {
            self.cheapest = Some((cost, is_used));
        }
        let bound = total + self.supplier.fees(self.fixed.iter().filter(|&&fixed| fixed == Some(true)).count());
        self.bound = self.bound.clone().max(bound.clone());
        self.in_grains(&bound)
    }
}
