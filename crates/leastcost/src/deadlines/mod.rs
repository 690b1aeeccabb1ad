//! Which jobs to pay to shorten so that every deadline holds.
//!
//! One worker does one job at a time, from time 0. Job `j` takes `duration[j] − x[j]`, where the time bought,
//! `x[j]`, lies between 0 and `duration[j] − min_duration[j]` and costs `price[j]` a unit. The task is to
//!
//! ```text
//! minimise    Σ price[j] · x[j]
//! subject to  Σ (duration[j] − x[j]) over the jobs due by d  ≤  d,   for every deadline d.
//! ```
//!
//! This is scheduling with controllable processing times, also called crashing. It takes O(n log n) time.
//!
//! ```
//! use leastcost::deadlines::{self, Job, Problem};
//! use leastcost::{Limits, Number};
//!
//! let jobs = vec![
//!     Job::new(6).deadline(6).cost_per_unit(100).min_duration(4),
//!     Job::new(5).deadline(8).cost_per_unit(250),
//! ];
//! let problem = Problem::builder(jobs).build()?;
//! let outcome = deadlines::solve(&problem, &Limits::default());
//! let plan = outcome.plan().unwrap();
//!
//! assert_eq!(plan.total_cost(), &Number::from(450));
//! assert_eq!([plan.shortened_by(0), plan.shortened_by(1)], [2.into(), 1.into()]);
//! # Ok::<(), leastcost::Error>(())
//! ```

pub(crate) mod contracts;
mod plan;
mod problem;
mod sequence;
mod split;

pub use plan::{Plan, Reason};
pub use problem::{Builder, Job, Problem};

use crate::{Limits, Outcome};

/// The cheapest way to meet every deadline. No search is needed, so the limits never stop it.
pub fn solve(problem: &Problem, _limits: &Limits) -> Outcome<Plan, Reason> {
    sequence::solve(problem).map_or_else(Outcome::Infeasible, Outcome::Optimal)
}
