//! How a planner prices a plan that was made elsewhere.

use leastcost::{Number, Violation};

use crate::table::Slot;
use crate::value::Value;

/// For each of a planner's decision columns, a cell for each job, site, period or source.
pub(crate) struct Decisions(pub(crate) Vec<Vec<Slot>>);

/// Indices count jobs, sites, periods or sources as the library's problem does.
pub(crate) trait Pricing {
    fn len(&self) -> usize;

    /// The name that a plan gives it.
    fn name(&self, index: usize) -> Value<'_>;

    /// The decision for each, where yes is 1, and an empty cell is 0. Or else one that makes no sense, and why.
    fn decide(&self, decisions: &Decisions) -> Result<Vec<Number>, (usize, &'static str)> {
        Ok(decisions.0[0].iter().map(|cell| cell.number().unwrap_or_default()).collect())
    }

    /// Where the columns of a plan disagree, and which of them counts.
    fn doubt(&self, _: &Decisions) -> Option<(usize, &'static str)> {
        None
    }

    fn cost_of(&self, decisions: &[Number]) -> Result<Number, Vec<Violation>>;
}
