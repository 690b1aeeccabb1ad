//! Jobs that wait only for the first of their links, as the start of a summary does.
//!
//! That is a choice of one link for each, so it takes branch and bound. A job that is not yet decided waits for nothing.

use super::finish::{soonest_cuts, with_cuts};
use super::job::Job;
use super::link::{Event, Link};
use super::plan::{Plan, Reason};
use super::problem::Problem;
use crate::limits::Budget;
use crate::{Number, Outcome};

/// Solves a problem that has no such job.
type Solve<'a> = &'a dyn Fn(&Problem) -> Outcome<Plan, Reason>;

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

/// The problem in which each such job has the link that comes first with these cuts.
pub(super) fn decided(problem: &Problem, cuts: &[Number]) -> Problem {
    let mut decided = problem.clone();
    for (job, link) in problem.first_links(cuts) {
        decide(&mut decided, job, Some(link));
    }
    decided
}

fn decide(problem: &mut Problem, job: usize, link: Option<usize>) {
    let own = &mut problem.jobs[job];
    own.links = link.map(|link| own.links[link].clone()).into_iter().collect();
    own.is_first_of = false;
}

pub(super) fn solve(problem: &Problem, budget: &Budget<'_>, solve: Solve<'_>) -> Outcome<Plan, Reason> {
    // At their soonest, the jobs keep the deadlines if they ever do.
    let first = solve(&decided(problem, &soonest_cuts(problem)));
    let Some(plan) = first.plan() else { return first };
    let mut best = with_cuts(problem, &plan.decisions());
    // Each node that is open, with a bound on it.
    let (mut open, mut unproven) = (vec![(problem.clone(), None)], Vec::new());
    while let Some((node, bound)) = open.pop() {
        if bound.as_ref().is_some_and(|bound| bound >= best.total_cost() || !budget.allows(0)) {
            unproven.extend(bound);
            continue;
        }
        let undecided: Vec<_> = (0..node.jobs.len()).filter(|&job| node.jobs[job].is_first_of).collect();
        let mut relaxed = node.clone();
        undecided.iter().for_each(|&job| decide(&mut relaxed, job, None));
        let outcome = solve(&relaxed);
        let Some((plan, bound)) = outcome.plan().zip(outcome.lower_bound()) else { continue };
        let cuts = plan.decisions();
        if problem.cost_of(&cuts).is_ok_and(|cost| cost < *best.total_cost()) {
            best = with_cuts(problem, &cuts);
        }
        let replayed = with_cuts(&node, &cuts);
        let tightest = undecided.iter().min_by_key(|&&job| plan.slack(job).map(|slack| slack - replayed.end(job)));
        match tightest.filter(|_| outcome.is_optimal()) {
            None => unproven.push(bound.clone()),
            Some(&job) => open.extend((0..node.jobs[job].links.len()).rev().map(|link| {
                let mut child = node.clone();
                decide(&mut child, job, Some(link));
                (child, Some(bound.clone()))
            })),
        }
    }
    match unproven.into_iter().min().filter(|bound| bound < best.total_cost()) {
        Some(lower_bound) => Outcome::Stopped { plan: Some(best), lower_bound },
        None => Outcome::Optimal(best),
    }
}
