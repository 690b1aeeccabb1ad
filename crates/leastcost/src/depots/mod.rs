//! Where to build depots along a line, and which depot each site's goods go to.
//!
//! Site `i` lies at `position[i]` and has `quantity[i]` of goods, which go to the nearest open depot in the
//! direction allowed. The task is to choose the open sites so as to
//!
//! ```text
//! minimise  Σ build_cost[i] over the open sites  +  haul_cost · Σ quantity[i] · distance to its depot.
//! ```
//!
//! This is facility location on a line. It takes O(n) time after sorting.
//!
//! ```
//! use leastcost::depots::{self, Direction, Problem, Site};
//! use leastcost::{Limits, Number};
//!
//! let sites = vec![
//!     Site::new(0, 40).build_cost(300),
//!     Site::new(2, 10).build_cost(150),
//!     Site::new(30, 25).build_cost(200),
//! ];
//! let problem = Problem::builder(sites, Direction::Forward).build()?;
//! let outcome = depots::solve(&problem, &Limits::default());
//! let plan = outcome.plan().unwrap();
//!
//! assert_eq!(plan.total_cost(), &Number::from(430));
//! assert_eq!([0, 1, 2].map(|site| plan.depot(site)), [Some(1), Some(1), Some(2)]);
//! # Ok::<(), leastcost::Error>(())
//! ```

mod one_way;
mod plan;
mod problem;
pub(crate) mod rows;
mod sweep;

pub use plan::{Plan, Reason};
pub use problem::{Builder, Direction, Problem, Site};

use crate::{Limits, Outcome};

/// The cheapest depots. No search is needed, so the limits never stop it.
pub fn solve(problem: &Problem, _limits: &Limits) -> Outcome<Plan, Reason> {
    one_way::solve(problem).map_or_else(Outcome::Infeasible, Outcome::Optimal)
}
