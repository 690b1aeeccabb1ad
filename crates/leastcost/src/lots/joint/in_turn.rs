//! A plan and a bound with one item in memory at a time, where the search would take more than there is.
//!
//! The bound is the Lagrangian one at the first shares of the fee. The plan keeps to the deliveries that the spans favour.

use super::item::{Failure, Item, Solution};
use super::spans::Spans;
use super::supplier::weights;
use super::{Plan, Problem, Reason};
use crate::limits::Budget;
use crate::lots::scales::Scales;
use crate::number::Int;
use crate::{Number, Outcome, lots};

pub(super) fn solve<T: Int>(problem: &Problem, scales: &Scales, budget: &Budget<'_>) -> Outcome<Plan, Reason> {
    let items = || problem.items().iter().map(|item| Item::<T>::new(item, scales.clone()));
    let (periods, fee) = (problem.period_count(), scales.cost.to_int::<T>(problem.delivery_fee()));
    let mut spans = Spans::new(periods);
    let weights = weights(items().inspect(|item| spans.add(item)).map(|item| item.urgency()).collect());
    let favoured = spans.best(|_| fee.to_f64());

    let (mut plans, mut reasons, mut bounds) = (Vec::new(), Vec::new(), Vec::<Number>::new());
    let (mut solution, mut unshared) = (Solution::default(), fee.clone());
    for (index, (item, weight)) in items().zip(weights).enumerate() {
        let share = T::from_f64((fee.to_f64().min(1e300) * weight).floor()).min(unshared.clone());
        unshared -= &share;
        let (levels, bound) = match item.solve(&vec![Some(share); periods], &mut solution, budget) {
            Ok(cost) => (Some(solution.levels()), scales.cost.to_number(&cost)),
            Err(Failure::Stopped(levels, bound)) => (levels, bound),
            Err(Failure::Infeasible(reason)) => {
                reasons.push((index, reason));
                continue;
            }
        };
        bounds.push(bound);
        let within = favoured.as_ref().and_then(|open| {
            let surcharges = Vec::from_iter(open.iter().map(|is_open| is_open.then_some(T::ZERO)));
            item.solve(&surcharges, &mut solution, budget).ok().map(|_| solution.levels())
        });
        plans.extend(within.or(levels).map(|levels| lots::Plan::new(item.problem, &item.horizon, &levels)));
    }
    if !reasons.is_empty() {
        return Outcome::Infeasible(Reason { items: reasons });
    }
    let lower_bound: Number = bounds.into_iter().sum();
    match (plans.len() == problem.items().len()).then(|| Plan::new(problem, plans)) {
        Some(plan) if *plan.total_cost() <= lower_bound => plan.proven(),
        plan => Outcome::Stopped { plan, lower_bound },
    }
}
