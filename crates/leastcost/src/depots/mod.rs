//! Where to build depots along a line, and which depot each site's goods go to.
//!
//! Site `i` lies at `position[i]` and has `quantity[i]` of goods, which go to the nearest open depot in the
//! direction allowed. The task is to choose the open sites so as to
//!
//! ```text
//! minimise  Σ build_cost[i] over the open sites  +  haul_cost · Σ quantity[i] · distance to its depot.
//! ```
//!
//! Some depots may be required, and both the length of a haul and the number of depots may be limited. Of the
//! cheapest plans, one with the fewest depots is given.
//!
//! For sites that lie anywhere, and for capacities, see [`map`].
//!
//! This is facility location on a line. It takes O(n) time after sorting. A limit on the number of depots repeats
//! that a few times, whatever the number.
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
//! let problem = Problem::builder(sites.clone(), Direction::Forward).build()?;
//! let outcome = depots::solve(&problem, &Limits::default());
//! let plan = outcome.plan().unwrap();
//!
//! assert_eq!(plan.total_cost(), &Number::from(430));
//! assert_eq!([0, 1, 2].map(|site| plan.depot(site)), [Some(1), Some(1), Some(2)]);
//!
//! let problem = Problem::builder(sites, Direction::Both).max_depots(1).build()?;
//! assert_eq!(depots::solve(&problem, &Limits::default()).plan().unwrap().depots(), [1]);
//! # Ok::<(), leastcost::Error>(())
//! ```

mod audit;
mod formulation;
pub(crate) mod line;
mod location;
pub mod map;
mod plan;
mod problem;
mod reason;

pub use plan::Plan;
pub use problem::{Builder, Direction, Problem, Site};
pub use reason::Reason;

use crate::{Limits, Outcome};

/// The cheapest depots. The method is polynomial, so the limits never stop it.
pub fn solve(problem: &Problem, limits: &Limits) -> Outcome<Plan, Reason> {
    line::solve(problem)
        .map_or_else(Outcome::Infeasible, Outcome::Optimal)
        .audited(|plan| problem.audit(plan, limits.start().threads()))
}
