//! The earliest and the latest that each event is, with unlimited crews, if no job starts later than it must.

use super::link::{Event, Link};
use super::mixed::ramps::asked_at;
use super::problem::Problem;
use crate::Number;

/// Two times on a job's own calendar.
pub(super) type Window = [Number; 2];

pub(super) struct Windows<'a> {
    problem: &'a Problem,
    /// For each job's start and finish.
    windows: Vec<[Window; 2]>,
}

/// All of a job's links, each once.
pub(super) fn links(problem: &Problem, job: usize) -> Vec<Link> {
    let mut after = problem.after(job).to_vec();
    after.sort_unstable();
    after.dedup();
    let plain = after.into_iter().map(|earlier| Link::new(earlier, Event::Finish, Event::Start, 0));
    plain.chain(problem.links(job).iter().cloned()).collect()
}

impl<'a> Windows<'a> {
    /// For any plan.
    pub(super) fn of(problem: &'a Problem) -> Self {
        Self::new(problem, |job| problem.lengths(job).map(Number::clone))
    }

    /// For plans in which each job's length is in this range.
    pub(super) fn new(problem: &'a Problem, lengths: impl Fn(usize) -> [Number; 2]) -> Self {
        let mut all = Self { problem, windows: vec![Default::default(); problem.job_count()] };
        for &job in problem.topological_order() {
            let links = links(problem, job);
            let [least, most] = &lengths(job);
            // A short job starts later where its finish is held, and a long one ends later.
            let [early, late] = [(0, [most, least]), (1, [least, most])].map(|(side, [before, after])| {
                let bound = |event| {
                    let own = links.iter().filter(|link| link.to == event);
                    let asked = own.map(|link| all.asked(link, Some(job), side));
                    if problem.is_first_of(job) { asked.min() } else { asked.max() }.unwrap_or_default()
                };
                let start = bound(Event::Start).max(problem.release(job).clone());
                let finish = bound(Event::Finish);
                [start.clone().max(&finish - before), finish.max(start + after)]
            });
            all.windows[job] = [0, 1].map(|event| [early[event].clone(), late[event].clone()]);
        }
        all
    }

    pub(super) fn at(&self, job: usize, event: Event) -> &Window {
        &self.windows[job][event as usize]
    }

    /// What a link asks of a `later` job, or else of the project's finish, at one side of its earlier event's window.
    pub(super) fn asked(&self, link: &Link, later: Option<usize>, side: usize) -> Number {
        asked_at(self.problem, link, later, &self.at(link.job, link.from)[side])
    }

    /// That of the finish of the last job, on the project's calendar.
    pub(super) fn of_finish(&self) -> Window {
        let asked = |job, side| self.asked(&Link::new(job, Event::Finish, Event::Start, 0), None, side);
        [0, 1].map(|side| (0..self.windows.len()).map(|job| asked(job, side)).max().unwrap_or_default())
    }
}
