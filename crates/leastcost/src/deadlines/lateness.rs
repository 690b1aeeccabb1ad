//! A price on lateness, as one more job for each due date, so that the problem stays a flow.
//!
//! That job follows the one that is due, and fills the time from the due date to the latest that it could end. Lateness
//! shortens it, at the lateness cost. A price on the finish is lateness too, of a milestone after all jobs.

use super::cuts::with_cuts;
use super::job::Job;
use super::link::Event;
use super::plan::{Bottleneck, Plan, Reason};
use super::problem::{Problem, Terms};
use super::windows::Windows;
use crate::{Number, Outcome};

/// Solves a problem that has no due dates.
type Solve<'a> = &'a dyn Fn(&Problem) -> Outcome<Plan, Reason>;

pub(super) fn solve(problem: &Problem, solve: Solve<'_>) -> Outcome<Plan, Reason> {
    let mut outcome = cheapest(problem, solve);
    if let (Outcome::Optimal(plan), true) = (&mut outcome, problem.calendars.is_empty()) {
        plan.bottlenecks = Vec::from_iter(bottleneck(problem, plan, solve));
    }
    outcome
}

fn cheapest(problem: &Problem, solve: Solve<'_>) -> Outcome<Plan, Reason> {
    let windows = Windows::of(problem);
    let (mut plans, mut bounds) = (Vec::new(), Vec::new());
    for terms in problem.terms.convex() {
        let outcome = solve(&filled(problem, &terms, &windows));
        let Some((plan, bound)) = outcome.plan().zip(outcome.lower_bound()) else { return outcome };
        bounds.push(bound - terms.target_finish.as_ref().map_or(Number::ZERO, |target| target * &terms.early_bonus));
        plans.push(with_cuts(problem, &plan.decisions()[..problem.job_count()]));
    }
    let plan = plans.into_iter().min_by(|one, other| one.total_cost().cmp(other.total_cost())).expect("there is one");
    match bounds.into_iter().min().filter(|bound| bound < plan.total_cost()) {
        Some(lower_bound) => Outcome::Stopped { plan: Some(plan), lower_bound },
        None => Outcome::Optimal(plan),
    }
}

/// The problem with jobs for its due dates and for these terms, whose cost is convex. It leaves out the whole bonus.
fn filled(problem: &Problem, terms: &Terms, windows: &Windows<'_>) -> Problem {
    let mut filled = problem.without_terms();
    for job in 0..problem.job_count() {
        if let Some((due, cost)) = problem.due_date(job).zip(problem.lateness_cost(job)) {
            follow(&mut filled, job, [due, &windows.at(job, Event::Finish)[1]], cost);
        }
    }
    if terms.have_a_price() {
        let [_, latest] = &windows.of_finish();
        let finish = filled.push(Job::new(0).after(0..problem.job_count()), None);
        follow(&mut filled, finish, [&Number::ZERO, latest], &(&terms.overhead_cost + &terms.early_bonus));
        if let Some(target) = &terms.target_finish {
            follow(&mut filled, finish, [target, latest], &(&terms.late_penalty - &terms.early_bonus));
        }
    }
    filled
}

fn follow(problem: &mut Problem, job: usize, [due, latest]: [&Number; 2], cost: &Number) {
    if due < latest && !cost.is_zero() {
        let filler = Job::new(latest - due).after([job]).deadline(latest).calendar(problem.calendar(job));
        problem.push(filler, Some(cost.clone()));
    }
}

/// What one more unit for every deadline and due date would save.
fn bottleneck(problem: &Problem, plan: &Plan, solve: Solve<'_>) -> Option<Bottleneck> {
    let is_tight =
        |&job: &usize| problem.due_date(job).into_iter().chain(problem.deadline(job)).any(|due| plan.end(job) >= *due);
    let until = (0..problem.job_count()).filter(is_tight).map(|job| plan.end(job)).max()?;
    let mut later = problem.clone();
    later.jobs.iter_mut().flat_map(Job::dates_mut).for_each(|date| *date += &Number::from(1));
    let relaxed = cheapest(&later, solve);
    let saving =
        relaxed.plan().filter(|_| relaxed.is_optimal()).map(|relaxed| plan.total_cost() - relaxed.total_cost());
    (saving != Some(Number::ZERO)).then(|| Bottleneck { from: plan.start(plan.order()[0]), until, saving })
}
