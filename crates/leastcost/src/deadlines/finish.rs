//! When the last job can end, and how much later the deadlines would have to be.

use super::problem::Problem;
use super::{cuts, earliest, options};
use crate::Number;

impl Problem {
    /// When the last job ends if nothing is shortened, leaving the deadlines aside.
    pub fn normal_finish(&self) -> Number {
        earliest::finish(self, false)
    }

    /// The earliest that the last job can end at any price, leaving the deadlines aside. With typed links, that need
    /// not shorten every job. If such links hold the finishes of jobs with options, it may take a search of up to 10 s.
    pub fn shortest_finish(&self) -> Number {
        match self.has_options() {
            true => earliest::finish(&options::fixed(self, &options::soonest_picks(self)), true),
            false => earliest::finish(self, true),
        }
    }

    /// The least time by which every deadline must move for there to be a plan.
    pub fn least_grace(&self) -> Number {
        if self.has_options() { options::least_grace(self) } else { earliest::least_grace(self) }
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
