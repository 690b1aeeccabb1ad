//! Where to build depots anywhere: on a plane or a sphere, along roads, or by a table of distances.
//!
//! The task is to choose the open sites, and the amount of each site's goods that goes to each, so as to
//!
//! ```text
//! minimise  Σ build_cost over the open sites  +  haul_cost · Σ amount · distance  +  Σ unserved_cost · amount left.
//! ```
//!
//! A depot may be required or have a capacity, and both the length of a haul and the number of depots may be limited. So
//! this is facility location with or without capacities, the p-median problem, set covering and maximal covering. All
//! are NP-hard, and are solved by Lagrangian branch and bound within the [`Limits`](crate::Limits). What that leaves
//! open of a set covering goes to the general solver, and the [proof](crate::Proof) is then numerical.
//!
//! ```
//! use leastcost::depots::map::{self, Distances, Problem, Site};
//! use leastcost::{Limits, Number};
//!
//! let sites = vec![Site::new(30).build_cost(100).capacity(35), Site::new(25).build_cost(80), Site::new(20)];
//! let points = [[0, 4], [3, 0], [0, 0]].map(|point| point.map(Number::from));
//! let problem = Problem::builder(sites, Distances::plane(points.into())).build()?;
//! let outcome = map::solve(&problem, &Limits::default());
//! let plan = outcome.plan().unwrap();
//!
//! assert_eq!((plan.total_cost(), plan.depots()), (&Number::from(240), &[0, 1][..]));
//! assert_eq!(plan.depot(2), Some(1));
//! assert_eq!(problem.cost_of(&[false, true, false]), Ok(290.into()));
//! # Ok::<(), leastcost::Error>(())
//! ```

mod alternation;
mod assignment;
mod audit;
mod bounding;
mod branching;
mod coordinates;
mod core;
mod covering;
mod distances;
mod formulation;
mod interchange;
mod lagrangian;
mod plan;
mod problem;
mod proximal;
mod roads;
mod root;
mod sampling;
mod scaled;
mod stages;
mod subproblem;
mod tiles;
mod transportation;
mod walk;

pub use distances::{Distances, Leg};
pub use plan::{Haul, Plan};
pub use problem::{Builder, Problem, Site};
pub use stages::solve;

/// The length of a haul that cannot be made.
const NO_WAY: i128 = i128::MAX;

/// Is shown a site by its place, with some places that its goods may go to and the steps to each.
type Visitor<'a> = dyn FnMut(usize, &[usize], &[i128]) + 'a;
