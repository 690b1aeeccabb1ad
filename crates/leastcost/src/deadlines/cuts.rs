//! The cuts of the earliest finish and the plan for any cuts, with unlimited crews and no options.

use super::decided::decided;
use super::link::Event;
use super::plan::Plan;
use super::problem::Problem;
use super::scaled::{Scaled, time_scale};
use super::windows::Windows;
use super::{mixed, overhead};
use crate::Number;
use crate::number::{Int, with_width};

/// The time bought from each job for the earliest finish, whatever it costs.
pub(super) fn soonest_cuts(problem: &Problem) -> Vec<Number> {
    if !problem.calendars.is_empty() {
        return mixed::soonest_cuts(problem);
    }
    let (scale, width) = time_scale(problem);
    with_width!(width, T => cuts_at_the_soonest(&Scaled::<T>::ranked(problem, scale, std::iter::repeat(0))))
}

fn cuts_at_the_soonest<T: Int>(scaled: &Scaled<T>) -> Vec<Number> {
    let spans = scaled.earliest(|job| scaled.any_length(job)).into_iter().zip(&scaled.tasks);
    spans.map(|([start, finish], task)| scaled.number(&(start + &task.full - finish))).collect()
}

/// The plan that buys this time from each job. Its slack means nothing if it misses a deadline.
pub(super) fn with_cuts(problem: &Problem, cuts: &[Number]) -> Plan {
    let mut problem = decided(problem, cuts);
    if !problem.has_due_dates() {
        return lay_out(&problem, cuts);
    }
    let windows = Windows::new(&problem, |job| [(); 2].map(|()| problem.duration(job) - &cuts[job]));
    let late_by = |job: usize| Some((&windows.at(job, Event::Finish)[0] - problem.due_date(job)?).max(Number::ZERO));
    let late_by: Vec<_> = (0..cuts.len()).map(|job| late_by(job).unwrap_or_default()).collect();
    // Slack is the time until a job costs more.
    for (job, late_by) in late_by.iter().enumerate() {
        let due = problem.due_date(job).map(|due| due + late_by);
        problem.jobs[job].deadline = problem.jobs[job].deadline.take().into_iter().chain(due).min();
    }
    lay_out(&problem, cuts).with_lateness(&problem, late_by)
}

fn lay_out(problem: &Problem, cuts: &[Number]) -> Plan {
    if !problem.calendars.is_empty() {
        return mixed::with_cuts(problem, cuts);
    }
    let (scale, width) = time_scale(problem);
    with_width!(width, T => {
        let scaled = Scaled::<T>::new(problem, scale);
        overhead::lay_out(&scaled, &Vec::from_iter(cuts.iter().map(|cut| scaled.scaled(cut))))
    })
}
