//! Items of one supplier, which share a fee for each period in which any of them arrives.
//!
//! ```text
//! minimise  Σ the cost of each item  +  delivery_fee · (periods with an arrival)
//! ```
//!
//! This is joint replenishment with dynamic demand, which is NP-hard. It is solved by branch and bound over the periods,
//! with a Lagrangian bound that shares each period's fee among the items. Where that is slow, a decision diagram gives a
//! stronger one.
//!
//! ```
//! use leastcost::lots::{Problem, joint};
//! use leastcost::{Limits, Number};
//!
//! let tea = Problem::builder([10, 12, 8, 9], 0, 1).build()?;
//! let coffee = Problem::builder([0, 20, 25, 5], 5, 1).multiple(10).build()?;
//! let outcome = joint::solve(&joint::Problem::new(vec![tea, coffee], 60)?, &Limits::default());
//! let plan = outcome.plan().unwrap();
//!
//! assert_eq!((plan.total_cost(), plan.delivery_periods()), (&Number::from(176), &[0, 2][..]));
//! # Ok::<(), leastcost::Error>(())
//! ```

pub(crate) mod audit;
mod branch_and_bound;
mod diagram;
mod formulation;
mod heuristic;
mod in_turn;
mod item;
mod lagrangian;
mod plan;
mod problem;
mod spans;
mod supplier;

pub use plan::{Plan, Reason};
pub use problem::Problem;

use super::scales::Scales;
use crate::number::{Scale, Width, with_width};
use crate::{Limits, Number, Outcome};
use supplier::Supplier;

/// A fee is counted finely enough to give each item this many parts of it.
const PARTS_PER_ITEM: f64 = 1e4;

/// The cheapest orders of all items. The outcome is [`Short`](Outcome::Short) if any item's is.
pub fn solve(problem: &Problem, limits: &Limits) -> Outcome<Plan, Reason> {
    let (items, fee) = (problem.items(), problem.delivery_fee());
    let Scales { quantity, rate, cost } = Scales::shared(items, fee);
    let parts = PARTS_PER_ITEM * items.len() as f64 / (fee.to_f64() * cost.to_f64()).max(1.0);
    let finer = Scale::of([&Number::scientific(1, -(parts.log10().ceil().clamp(0.0, 12.0) as i32))]);
    let scales = Scales { quantity, rate: rate.times(&finer), cost: cost.times(&finer) };
    // A period that is closed costs an item at most all its other costs and all fees.
    let periods = problem.period_count() as f64 + 1.0;
    let fees = 4.0 * periods * fee.to_f64() * scales.cost.to_f64();
    let values = || items.iter().map(|item| scales.largest_value(item));
    let largest = values().sum::<f64>() + periods * (values().fold(0.0, f64::max) + fees);
    let budget = limits.start();
    let outcome = with_width!(Width::holding(largest), T => match budget.has_memory(supplier::bytes::<T>(problem)) {
        true => branch_and_bound::solve(&Supplier::<T>::new(problem, scales, finer.to_int(&1.into())), &budget),
        false => in_turn::solve::<T>(problem, &scales, &budget),
    });
    outcome.audited(|plan| problem.audit(plan))
}
