//! The connected components of items, which a seller with terms or the limit on sellers ties together.

use super::plan::ItemOutcome;
use super::problem::Problem;
use crate::kernel::components::components;
use crate::kernel::shared_sort::SharedSort;

/// The sets of items that need a search, from the smallest up, and the items that nothing ties to a seller.
pub(super) fn of(problem: &Problem, alone: &[ItemOutcome]) -> (Vec<Vec<usize>>, Vec<usize>) {
    let given = &problem.given;
    let planned = (0..alone.len()).filter(|&item| alone[item].reason().is_none());
    if given.max_sellers.is_some() {
        return (vec![planned.collect()], Vec::new());
    }
    let ties = |item: usize| given.items[item].1.iter().copied().filter(|&seller| given.sellers[seller].has_terms());
    let (tied, untied): (Vec<_>, Vec<_>) = planned.partition(|&item| ties(item).next().is_some());
    let parts = components(tied.len(), given.sellers.len(), |place| ties(tied[place]));
    let mut parts: Vec<Vec<_>> = parts.iter().map(|part| part.iter().map(|&place| tied[place]).collect()).collect();
    parts.order_by_key(Vec::len);
    (parts, untied)
}
