//! When the last job can end, and how much later the deadlines would have to be.

use super::link::Event;
use super::plan::{Plan, Reason};
use super::problem::{Crews, Problem};
use super::scaled::{Scaled, time_scale};
use super::windows::Windows;
use super::{first_of, mixed, options, overhead};
use crate::kernel::sort::sorted_by_int;
use crate::number::{Int, with_width};
use crate::{Limits, Number};

impl Problem {
    /// When the last job ends if nothing is shortened, leaving the deadlines aside.
    pub fn normal_finish(&self) -> Number {
        self.earliest_finish(false)
    }

    /// The earliest that the last job can end at any price, leaving the deadlines aside. With typed links, that need
    /// not shorten every job. If such links hold the finishes of jobs with options, it may take a search of up to 10 s.
    pub fn shortest_finish(&self) -> Number {
        match self.has_options() {
            true => options::fixed(self, &options::soonest_picks(self)).earliest_finish(true),
            false => self.earliest_finish(true),
        }
    }

    /// The least time by which every deadline must move for there to be a plan.
    pub fn least_grace(&self) -> Number {
        if self.has_options() {
            return options::least_grace(self);
        }
        if self.has_choices() {
            return first_of::decided(self, &soonest_cuts(self)).least_grace();
        }
        // Without prices there is nothing to search for. One crew may lack time in a window, once each chain fits.
        let (mut problem, mut grace) = (self.without_terms(), Number::ZERO);
        problem.prices.iter_mut().flatten().for_each(|price| *price = Number::ZERO);
        while let Some(reason) = super::solve_without_options(&problem, &Limits::default().start()).reason() {
            let (Reason::Chain { missing, .. } | Reason::Overbooked { missing, .. }) = reason else { break };
            grace += missing;
            if self.crews == Crews::Unlimited || matches!(reason, Reason::Overbooked { .. }) {
                break;
            }
            problem.jobs.iter_mut().flat_map(|job| &mut job.deadline).for_each(|deadline| *deadline += missing);
        }
        grace
    }

    fn earliest_finish(&self, may_shorten: bool) -> Number {
        if !self.calendars.is_empty() {
            return mixed::earliest_finish(self, may_shorten);
        }
        let (scale, width) = time_scale(self);
        with_width!(width, T => {
            let scaled = Scaled::<T>::ranked(self, scale, std::iter::repeat(0));
            scaled.number(&scaled.finish(|job| if may_shorten { scaled.any_length(job) } else { scaled.full_length(job) }))
        })
    }
}

impl<T: Int> Scaled<'_, T> {
    /// The earliest that the last job ends, if each job's length is in this range.
    pub(super) fn finish(&self, lengths: impl Fn(usize) -> [T; 2]) -> T {
        if self.problem.crews == Crews::Unlimited {
            return self.earliest(lengths).into_iter().map(|[_, finish]| finish).max().unwrap_or(T::ZERO);
        }
        // A worker who is never idle while there is work ends at the same time in any order.
        let releases = self.earliest_ends(|_| T::ZERO);
        let by_release = sorted_by_int(0..releases.len(), |job| releases[job].clone());
        by_release.into_iter().fold(T::ZERO, |clock, job| clock.max(releases[job].clone()) + &lengths(job)[0])
    }
}

/// The problem without its deadlines.
pub fn without_deadlines(problem: &Problem) -> Problem {
    let mut problem = problem.clone();
    problem.jobs.iter_mut().for_each(|job| job.deadline = None);
    problem.drop_due_dates();
    problem
}

/// The problem of ending every job by this time, at the least cost of shortening.
pub fn finishing_by(problem: &Problem, finish: &Number) -> Problem {
    let mut problem = problem.without_terms();
    let last_moment = problem.calendars.first().map(|project| {
        project.start_of(finish.checked_div(project.tick()).and_then(|ticks| ticks.floor().to_i64()).unwrap_or(0))
    });
    for job in &mut problem.jobs {
        let own = problem.calendars.get(job.calendar as usize).zip(last_moment);
        job.deadline = Some(own.map_or(finish.clone(), |(own, moment)| own.time(own.work_before(moment))));
    }
    problem
}

/// With unlimited crews, the time bought from each job for the earliest finish, whatever it costs.
pub fn soonest_cuts(problem: &Problem) -> Vec<Number> {
    if problem.has_options() {
        let fixed = options::fixed(problem, &options::soonest_picks(problem));
        let whole = |(job, cut): (usize, Number)| problem.duration(job) - fixed.duration(job) + cut;
        return soonest_cuts(&fixed).into_iter().enumerate().map(whole).collect();
    }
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

/// With unlimited crews, the plan that buys this time from each job. Its slack means nothing if it misses a deadline.
pub(super) fn with_cuts(problem: &Problem, cuts: &[Number]) -> Plan {
    let mut problem = first_of::decided(problem, cuts);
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
