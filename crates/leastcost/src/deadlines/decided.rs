//! Makes a plain job of one that waits only for the first of its links, by choosing that link.

use super::problem::Problem;
use crate::Number;

/// The problem in which each such job has the link that comes first with these cuts.
pub(super) fn decided(problem: &Problem, cuts: &[Number]) -> Problem {
    let mut decided = problem.clone();
    for (job, link) in problem.first_links(cuts) {
        decide(&mut decided, job, Some(link));
    }
    decided
}

/// Leaves the job only this link, or none.
pub(super) fn decide(problem: &mut Problem, job: usize, link: Option<usize>) {
    let own = &mut problem.jobs[job];
    own.links = link.map(|link| own.links[link].clone()).into_iter().collect();
    own.is_first_of = false;
}
