//! When the last job can end, and how much later the deadlines would have to be.

use super::decided::decided;
use super::plan::Reason;
use super::problem::{Crews, Problem};
use super::scaled::{Scaled, time_scale};
use super::{cuts, mixed, options};
use crate::number::with_width;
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
            return decided(self, &soonest_cuts(self)).least_grace();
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

/// The problem without its deadlines.
pub fn without_deadlines(problem: &Problem) -> Problem {
    let mut problem = problem.clone();
    problem.jobs.iter_mut().for_each(|job| job.deadline = None);
    problem.drop_due_dates();
    problem
}

/// The overhead and the penalty of a finish, less its bonus.
pub fn cost_of_finish(problem: &Problem, finish: &Number) -> Number {
    problem.terms.cost(finish)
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
        return cuts::soonest_cuts(&fixed).into_iter().enumerate().map(whole).collect();
    }
    cuts::soonest_cuts(problem)
}
