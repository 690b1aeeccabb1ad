//! Which jobs one plan shortens more or less than another.

use leastcost_table::diagnostics::words::{amount, list};

use crate::planner::Change;

pub(super) fn describe(changes: &[Change]) -> Vec<String> {
    let (spared, cut): (Vec<_>, Vec<_>) = changes.iter().partition(|change| change.after.is_zero());
    // A longer option shortens a job by less than 0.
    let (longer, cut): (Vec<_>, Vec<_>) = cut.into_iter().partition(|change| change.after.is_negative());
    let (restored, spared): (Vec<_>, Vec<_>) = spared.into_iter().partition(|change| change.before.is_negative());
    let by = |job: &&Change| match job.before.is_zero() {
        true => format!("{} by {}", job.shown, amount(&job.after)),
        false => format!("{} by {} in place of {}", job.shown, amount(&job.after), amount(&job.before)),
    };
    let more = |job: &&Change| format!("{} by {}", job.shown, amount(&job.after.abs()));
    let names = |jobs: &[&Change]| list(jobs.iter().map(|job| &job.shown));
    let clauses = [
        ("shortens", list(cut.iter().map(by))),
        ("lengthens", list(longer.iter().map(more))),
        ("no longer shortens", names(&spared)),
        ("no longer lengthens", names(&restored)),
    ];
    clauses.into_iter().filter(|(_, jobs)| !jobs.is_empty()).map(|(verb, jobs)| format!("{verb} {jobs}")).collect()
}
