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
mod chain;
mod line;
mod penalty;
mod plan;
mod problem;
mod reason;
pub(crate) mod rows;
mod sift;
mod trials;
mod window;

pub use plan::Plan;
pub use problem::{Builder, Direction, Problem, Site};
pub use reason::Reason;

use crate::{Limits, Outcome};
use line::Line;
use trials::Trials;

/// The cheapest depots. The method is polynomial, so the limits never stop it.
pub fn solve(problem: &Problem, _limits: &Limits) -> Outcome<Plan, Reason> {
    cheapest(problem).map_or_else(Outcome::Infeasible, Outcome::Optimal)
}

fn cheapest(problem: &Problem) -> Result<Plan, Reason> {
    let line = Line::new(problem);
    let mut best = line.cheapest().ok_or_else(|| Reason::unreachable(problem, &line.order))?;
    let required = line.required.len();
    if let Some(allowed) = problem.max_depots.filter(|&allowed| allowed < required + best.depots.len()) {
        let mut trials = Trials::new(&line);
        let fewest = required + trials.fewest;
        if fewest > allowed {
            return Err(Reason::TooFewDepots { allowed, fewest });
        }
        let first_guess = line.penalty_for(allowed);
        best = penalty::search(best, allowed - required, first_guess, |penalty| trials.cheapest(penalty));
    }
    let mut open = best.depots;
    open.extend(&line.required);
    open.sort();
    Ok(Plan::new(problem, &line.order, open, line.money(best.cost)))
}
