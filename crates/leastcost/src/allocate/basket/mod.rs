//! How to buy several items from sellers that charge for delivery, waive that from some spend, or want a minimum.
//!
//! Each item is an [`allocate::Problem`](super::Problem), and each of its sources has a [`Seller`]. The task is to
//!
//! ```text
//! minimise  Σ cost of each item  +  Σ delivery_fee of each seller used whose spend is below its free_from
//! subject to  spend ≥ min_spend for each seller used,  and  at most max_sellers used.
//! ```
//!
//! This covers facility location and set covering, so it is NP-hard. Branch and bound, which [`Limits`] can end,
//! decides for each seller whether it is unused, paid or past its threshold, under a Lagrangian bound. Once all are
//! decided, only the thresholds tie the items together, and branch and price settles those. Where that is slow,
//! exact needs at plain prices go to a branch and price over whole carts.
//!
//! ```
//! use leastcost::allocate::basket::{self, Seller};
//! use leastcost::allocate::{Problem, Source};
//! use leastcost::{Limits, Number};
//!
//! let sellers = vec![Seller::default().delivery_fee(7).free_from(50), Seller::default().delivery_fee(9)];
//! let paper = Problem::builder(vec![Source::linear(5), Source::linear(4)], 8).build()?;
//! let pens = Problem::builder(vec![Source::linear(2), Source::linear(3)], 9).build()?;
//! let problem = basket::Problem::builder(sellers).item(paper, vec![0, 1]).item(pens, vec![0, 1]).build()?;
//! let outcome = basket::solve(&problem, &Limits::default());
//! let plan = outcome.plan().unwrap();
//!
//! assert_eq!(plan.total_cost(), &Number::from(58));
//! assert_eq!([plan.spend(0), plan.delivery_fee(0)], [58.into(), 0.into()]);
//! # Ok::<(), leastcost::Error>(())
//! ```

pub(crate) mod audit;
mod branching;
mod carts;
mod catalogue;
mod decomposition;
mod formulation;
mod lagrangian;
mod local_search;
mod market;
mod master;
mod parts;
mod plan;
mod problem;
mod reason;
mod rounding;
mod seller;
mod stages;
mod subproblem;
pub(crate) mod surplus;
mod thresholds;

pub use plan::Plan;
pub use problem::{Builder, Problem};
pub use reason::Reason;
pub use seller::Seller;

use crate::{Limits, Number, Outcome};

/// The cheapest amounts of all items.
///
/// An item that is short by itself takes the most from every source, which counts toward fees and limits. One that
/// has no plan by itself is left out. Either makes the outcome `Short`.
pub fn solve(problem: &Problem, limits: &Limits) -> Outcome<Plan, Reason> {
    let budget = limits.start();
    let alone: Vec<_> = problem.items().map(|item| super::solve_within(item, &budget.unobserved())).collect();
    let mut plans: Vec<_> = alone.iter().map(|outcome| outcome.plan().cloned()).collect();
    let (mut lower_bound, mut is_stopped, mut has_plan) = (Number::ZERO, false, true);
    let (parts, untied) = parts::of(problem, &alone);
    for item in untied {
        lower_bound += alone[item].lower_bound().expect("an item that has no plan is left out");
        is_stopped |= matches!(alone[item], Outcome::Stopped { .. });
        has_plan &= plans[item].is_some();
    }
    for part in stages::solve(problem, &parts, &alone, &budget) {
        is_stopped |= part.lower_bound.is_some();
        match (part.best, part.lower_bound) {
            (Some((cost, own)), bound) => {
                lower_bound += &bound.unwrap_or(cost);
                own.into_iter().for_each(|(item, plan)| plans[item] = Some(plan));
            }
            (None, Some(bound)) => (lower_bound, has_plan) = (lower_bound + bound, false),
            (None, None) => return Outcome::Infeasible(reason::of(problem, part.market, &budget.unobserved())),
        }
    }
    let plan = has_plan.then(|| Plan::new(problem, plans, &alone));
    let is_short = alone.iter().any(|outcome| matches!(outcome, Outcome::Short(_) | Outcome::Infeasible(_)));
    let outcome = match plan {
        Some(plan) if !is_stopped && is_short => Outcome::Short(plan),
        Some(plan) if !is_stopped => Outcome::Optimal(plan),
        plan => Outcome::Stopped { plan, lower_bound },
    };
    outcome.audited(|plan| problem.audit(plan))
}
