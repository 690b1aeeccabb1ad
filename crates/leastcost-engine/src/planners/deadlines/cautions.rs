//! What is said about a count of jobs or links, over all groups.

use leastcost_table::diagnostics::words::{agree, count};

use crate::planner::Caution;

const fn warning(words: fn(usize) -> String) -> Caution {
    Caution { words, is_warning: true }
}

const fn assumption(words: fn(usize) -> String) -> Caution {
    Caution { words, is_warning: false }
}

/// "1 job is" or "2 jobs are".
fn are(number: usize, noun: &str) -> String {
    format!("{} {}", count(number, noun), agree(number, "is", "are"))
}

pub(super) static CUT_TO_NOTHING: Caution =
    warning(|jobs| format!("{} cut to nothing; if that cannot be done, give a min_duration", are(jobs, "job")));
pub(super) static STRICTER: Caution = warning(|links| {
    let links = are(links, "link");
    format!("{links} to a summary's finish, and kept for each job under it; a scheduler asks that of only one")
});
pub(super) static ELAPSED: Caution = warning(|lags| {
    format!("{} converted to working time by the week's ratio; a start date would place them", are(lags, "elapsed lag"))
});
pub(super) static NUMBERED: Caution =
    assumption(|links| format!("{} read by row number, from 1 below the header.", are(links, "link")));
pub(super) static ASSUMED_DAYS: Caution =
    assumption(|lags| format!("Times are taken to be days, as {}.", are(lags, "lag")));
pub(super) static ARROWS: Caution =
    assumption(|jobs| format!("{} linked by their nodes, as an arrow network.", are(jobs, "job")));
pub(super) static SUMMARIES: Caution =
    assumption(|rows| format!("{} taken to sum up the jobs below.", are(rows, "row")));
pub(super) static LEFT_OUT: Caution =
    assumption(|jobs| format!("{} finished or not active, and left out.", are(jobs, "job")));
