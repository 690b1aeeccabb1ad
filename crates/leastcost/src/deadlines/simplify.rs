//! Drops the links that cannot come first, from jobs that wait only for the first of theirs.

use super::job::Job;
use super::link::{Event, Link};

/// Drops each link from a start that another start is known to be no later than. With one link left, a job is plain.
pub(super) fn simplify(jobs: &mut [Job]) {
    for index in 0..jobs.len() {
        if !jobs[index].is_first_of {
            continue;
        }
        let links = &jobs[index].links;
        let is_bare = |link: &Link| link.from == Event::Start && link.lag.is_zero();
        let mut bare: Vec<_> = links.iter().filter(|link| is_bare(link)).map(|link| link.job).collect();
        bare.sort_unstable();
        let follows = |job: &Job| {
            let typed = job.links.iter().filter(|link| link.to == Event::Start && !link.lag.is_negative());
            let mut earlier = job.after.iter().copied().chain(typed.map(|link| link.job));
            !job.is_first_of && earlier.any(|earlier| bare.binary_search(&earlier).is_ok())
        };
        let mut kept: Vec<Link> = Vec::new();
        for link in links.iter().filter(|link| !is_bare(link) || !follows(&jobs[link.job])) {
            let is_twin =
                |other: &Link| is_bare(link) && is_bare(other) && start_alike(&jobs[link.job], &jobs[other.job]);
            if !kept.first().into_iter().chain(kept.last()).any(is_twin) {
                kept.push(link.clone());
            }
        }
        jobs[index].is_first_of = kept.len() > 1;
        jobs[index].links = kept.into();
    }
}

fn start_alike(one: &Job, other: &Job) -> bool {
    let terms = |job: &Job| (job.release.clone(), job.calendar, job.is_first_of);
    let holds_start = one.links.iter().all(|link| link.to == Event::Start);
    holds_start && terms(one) == terms(other) && one.after == other.after && one.links == other.links
}
