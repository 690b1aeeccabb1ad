//! Why a route has no plan.

use std::fmt;

use crate::Number;

/// Why the goods cannot all be brought to depots.
///
/// ```
/// use leastcost::Limits;
/// use leastcost::depots::{self, Direction, Problem, Reason, Site};
///
/// let sites = [0, 10, 20, 30].map(|position| Site::new(position, 1).build_cost(5));
/// let problem = Problem::builder(sites.into(), Direction::Both).max_distance(10).max_depots(1).build()?;
/// let outcome = depots::solve(&problem, &Limits::default());
/// assert!(matches!(outcome.reason(), Some(Reason::TooFewDepots { fewest: 2, .. })));
/// # Ok::<(), leastcost::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Reason {
    /// Some sites have goods, but no place within their reach can be built on.
    #[non_exhaustive]
    Unreachable {
        /// All such sites.
        sites: Vec<usize>,
        /// The shortest limit on hauls that would bring them all within reach; `None` if none would.
        distance: Option<Number>,
    },
    /// All goods can reach a depot, but only with more depots than are allowed.
    #[non_exhaustive]
    TooFewDepots {
        /// The limit.
        allowed: usize,
        /// The fewest that would do, required ones included. If a limit ended the search for it, no fewer would.
        fewest: usize,
    },
    /// Some sites have more goods between them than all places within their reach can take.
    #[non_exhaustive]
    TooLittleCapacity {
        /// Those sites.
        sites: Vec<usize>,
        /// By how much.
        missing: Number,
    },
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreachable { sites, .. } => {
                write!(f, "the goods of sites {sites:?} reach no place that can be built on")
            }
            Self::TooLittleCapacity { sites, missing } => {
                write!(f, "the goods of sites {sites:?} are {missing} more than the places within reach can take")
            }
            Self::TooFewDepots { allowed, fewest } => {
                write!(f, "the fewest depots that would do is {fewest}, but the most allowed is {allowed}")
            }
        }
    }
}
