//! When to order, and how much.
//!
//! An order arrives at the start of a period, and demand leaves during it. With `stock[t]` counted at the end of
//! period `t`, and below 0 while demand is owed, the task is to choose each `arrival[t]` so as to
//!
//! ```text
//! minimise  Σ order_cost[t] if arrival[t] > 0  +  unit_cost[t] · arrival[t]
//!             +  holding_cost[t] · max(stock[t], 0)  +  backlog_cost[t] · max(−stock[t], 0)
//!
//! where     stock[t] = stock[t − 1] + receipts[t] + arrival[t] − demand[t].
//! ```
//!
//! This is dynamic lot sizing, the model of Wagner and Whitin. Without limits, `T` periods take O(T) time, or
//! O(T log T) if unit costs vary. With a capacity, a largest stock, a minimum order or a multiple it is NP-hard, and
//! is solved by an exact search whose time does not depend on the unit of measure.
//!
//! Price breaks may take the place of the unit cost, and [`joint`] plans items that share a delivery fee.
//!
//! Without those, among plans of equal cost, the one that buys least in all is chosen. Among those, it is the one with the largest
//! arrival in the last period, then in the one before, and so on: orders come as late as they can.
//!
//! ```
//! use leastcost::lots::{self, PerPeriod, Problem};
//! use leastcost::{Limits, Number};
//!
//! let problem = Problem::builder([20, 50, 10, 50], 100, 1).capacity(PerPeriod::each([60, 90, 90, 90])).build()?;
//! let outcome = lots::solve(&problem, &Limits::default());
//! let plan = outcome.plan().unwrap();
//!
//! assert_eq!(plan.total_cost(), &Number::from(310));
//! assert_eq!([0, 1, 2, 3].map(|period| plan.arrival(period)), [20, 60, 0, 50].map(Number::from));
//! # Ok::<(), leastcost::Error>(())
//! ```

mod audit;
mod breaks;
mod capacitated;
mod formulation;
mod horizon;
pub mod joint;
mod labelling;
mod per_period;
mod plan;
mod problem;
mod scales;
mod terms;
mod tiers;
mod uncapacitated;

pub use per_period::PerPeriod;
pub use plan::{Plan, Reason};
pub use problem::{Builder, Problem};

use crate::number::{Int, Width, with_width};
use crate::{Limits, Outcome};
use horizon::Horizon;
use labelling::{Labelling, Labels};
use scales::Scales;

/// The cheapest orders. The outcome is [`Short`](Outcome::Short) if demand inside the lead time must be expedited.
pub fn solve(problem: &Problem, limits: &Limits) -> Outcome<Plan, Reason> {
    let scales = Scales::of(problem);
    let width = Width::holding(scales.largest_value(problem));
    let outcome = with_width!(width, T => cheapest(problem, &Horizon::<T>::new(problem, scales), limits));
    outcome.audited(|plan| problem.cost_of_each(|period| plan.arrival(period)))
}

/// The plan without an upper limit comes first, since it often keeps the limits. If not, its cost is a lower bound.
fn cheapest<T: Int>(problem: &Problem, horizon: &Horizon<T>, limits: &Limits) -> Outcome<Plan, Reason> {
    let by_labels = || {
        let (mut labels, order_costs) = (Labels::default(), Vec::from_iter(horizon.order_costs()));
        let cost = Labelling::of(horizon)?.solve(&order_costs, &mut labels)?;
        Some((cost, labels.levels(order_costs.len())))
    };
    let relaxed = match horizon.tiers() {
        None => uncapacitated::solve(horizon).map(|levels| (None, levels)),
        Some(_) => by_labels().map(|(cost, levels)| (Some(cost), levels)),
    };
    let bound = match relaxed {
        Some((_, levels)) if horizon.allows(&levels) => return Plan::new(problem, horizon, &levels).proven(),
        Some((cost, levels)) => cost.unwrap_or_else(|| horizon.cost(&levels)),
        None => T::ZERO,
    };
    capacitated::solve(problem, horizon, bound, limits)
}
