//! How to split a quantity among plants or suppliers.
//!
//! Each [`Source`] allows certain amounts and has a cost for each. The task is to
//!
//! ```text
//! minimise  Σ cost[i](amount[i])   subject to   Σ amount[i] = quantity   (or ≥, with `at_least`).
//! ```
//!
//! Costs may rise or fall with the amount, and have fees, price breaks, minimums and packs, in any mix. This covers
//! economic dispatch, supplier selection and the knapsack problem, so it is NP-hard.
//!
//! A Lagrangian relaxation finds the price at which the convex envelopes of the costs supply the quantity. That gives
//! a lower bound, and settles convex problems outright. Otherwise reduced costs fix nearly every source, and dynamic
//! programming within branch and bound, which [`Limits`] can end, settles the core that is left.
//!
//! ```
//! use leastcost::allocate::{self, Problem, Source};
//! use leastcost::{Limits, Number};
//!
//! let sources = vec![
//!     Source::all_units([(1, 12), (50, 9)]).capacity(70),
//!     Source::linear(8).multiple(25).capacity(50).fixed_cost(30),
//! ];
//! let problem = Problem::builder(sources, 80).build()?;
//! let outcome = allocate::solve(&problem, &Limits::default());
//! let plan = outcome.plan().unwrap();
//!
//! assert_eq!(plan.total_cost(), &Number::from(725));
//! assert_eq!([plan.amount(0), plan.amount(1)], [55.into(), 25.into()]);
//! # Ok::<(), leastcost::Error>(())
//! ```

pub(crate) mod advice;
mod audit;
pub mod basket;
mod dp;
mod formulation;
mod goal;
mod model;
pub(crate) mod outline;
mod plan;
mod problem;
mod relax;
mod scaling;
mod search;
mod source;
mod table;

pub use plan::{Plan, Reason};
pub use problem::{Builder, Problem};
pub use source::{Break, Pricing, Source};

use crate::limits::Budget;
use crate::number::with_width;
use crate::{Limits, Number, Outcome};
use goal::Goal;

/// The cheapest amounts. If the sources cannot give the quantity, each gives its most and the outcome is `Short`.
pub fn solve(problem: &Problem, limits: &Limits) -> Outcome<Plan, Reason> {
    solve_within(problem, &limits.start()).audited(|plan| problem.cost_of(&plan.amounts))
}

fn solve_within(problem: &Problem, budget: &Budget) -> Outcome<Plan, Reason> {
    let stuck = problem.stuck_sources();
    if !stuck.is_empty() {
        return Outcome::Infeasible(Reason::CannotRun { sources: stuck });
    }
    if let Some(amounts) = problem.amounts_if_short() {
        let total_cost = problem.total_cost(&amounts);
        return Outcome::Short(Plan::new(problem, amounts, total_cost, None));
    }
    cheapest(problem, budget).unwrap_or_else(|| Outcome::Infeasible(nearest_totals(problem, &budget.unobserved())))
}

/// `None` if it is proven that no amounts meet the goal.
fn cheapest(problem: &Problem, budget: &Budget) -> Option<Outcome<Plan, Reason>> {
    with_width!(problem.scaling.width(), T => search::solve::<T>(problem, budget))
}

/// The nearest total on either side is itself an allocation, in which each unit costs 1 or earns 1.
fn nearest_totals(problem: &Problem, budget: &Budget) -> Reason {
    let mut proven = true;
    let [below, above] = [(Goal::AtMost, -1), (Goal::AtLeast, 1)].map(|(goal, unit_cost)| {
        let outcome = cheapest(&problem.with_one_price(goal, &Number::from(unit_cost)), budget)?;
        proven &= outcome.is_optimal();
        outcome.plan().map(|plan| plan.supplied().clone())
    });
    Reason::NoMix { quantity: problem.quantity.clone(), below, above, proven }
}
