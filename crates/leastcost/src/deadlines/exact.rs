//! Picks among our own methods, which cover every problem without options.

use super::plan::{Plan, Reason};
use super::problem::{Crews, Problem};
use super::scaled::{Scaled, time_scale};
use super::{first_of, lateness, mixed, one_crew, overhead, project};
use crate::Outcome;
use crate::limits::Budget;
use crate::number::with_width;

pub(super) fn solve(problem: &Problem, budget: &Budget<'_>) -> Outcome<Plan, Reason> {
    match problem.has_choices() {
        true => first_of::solve(problem, budget, &|decided| solve_within(decided, &budget.unobserved())),
        false => solve_within(problem, budget),
    }
}

fn solve_within(problem: &Problem, budget: &Budget<'_>) -> Outcome<Plan, Reason> {
    if problem.has_due_dates() {
        return lateness::solve(problem, &|filled| solve_within(filled, budget));
    }
    if !problem.calendars.is_empty() {
        return mixed::solve(problem, budget).unwrap_or_else(Outcome::Infeasible);
    }
    let (scale, width) = time_scale(problem);
    let solved = with_width!(width, T => match problem.crews {
        _ if problem.terms.have_a_price() => overhead::solve(Scaled::<T>::new(problem, scale), budget),
        Crews::One => one_crew::solve(Scaled::<T>::new(problem, scale)).map(Outcome::Optimal),
        Crews::Unlimited => project::solve(Scaled::<T>::new(problem, scale), budget),
    });
    solved.unwrap_or_else(Outcome::Infeasible)
}
