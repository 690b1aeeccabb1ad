//! Which jobs one plan shortens more or less than another.

use leastcost_table::diagnostics::words::{amount, list};

use crate::planner::Change;

pub(super) fn describe(changes: &[Change]) -> Vec<String> {
    let (spared, cut): (Vec<_>, Vec<_>) = changes.iter().partition(|change| change.after.is_zero());
    let by = |job: &&Change| match job.before.is_zero() {
        true => format!("{} by {}", job.shown, amount(&job.after)),
        false => format!("{} by {} in place of {}", job.shown, amount(&job.after), amount(&job.before)),
    };
    let shortens = (!cut.is_empty()).then(|| format!("shortens {}", list(cut.iter().map(by))));
    let spares =
        (!spared.is_empty()).then(|| format!("no longer shortens {}", list(spared.iter().map(|job| &job.shown))));
    shortens.into_iter().chain(spares).collect()
}
