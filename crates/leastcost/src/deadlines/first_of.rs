//! Jobs that wait only for the first of their links, as the start of a summary does.
//!
//! That is a choice of one link for each, so it takes branch and bound. A job that is not yet decided waits for nothing.

use super::cuts::{soonest_cuts, with_cuts};
use super::decided::{decide, decided};
use super::plan::{Plan, Reason};
use super::problem::Problem;
use crate::Outcome;
use crate::limits::Budget;

/// Solves a problem that has no such job.
type Solve<'a> = &'a dyn Fn(&Problem) -> Outcome<Plan, Reason>;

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
