//! `deadlines`: from a table of jobs to the library's problem.

mod columns;
mod view;

use std::sync::Arc;

use leastcost::Limits;
use leastcost::deadlines::{self, Job, Problem};

use super::{Answer, Caution, Planner, Posed, Question, given};
use crate::Error;
use crate::table::{Forms, Group};
use crate::words::{agree, count};
use columns::*;

pub(super) static PLANNER: Planner = Planner {
    name: "deadlines",
    about: "Which jobs do I pay to shorten so that every deadline holds?",
    columns: ALL,
    example: include_str!("example.csv"),
    row_name: &JOB,
    group: &WORKER,
    repeats_with: None,
    constant_facts: &[],
    pose: |inputs, request, _| Posed::each(inputs, request, view::HEADINGS.to_vec(), Worker::new),
};

static CUT_TO_NOTHING: Caution = Caution(|jobs| {
    format!(
        "{} {} cut to nothing; if that cannot be done, give a min_duration",
        count(jobs, "job"),
        agree(jobs, "is", "are")
    )
});

struct Worker {
    group: Group,
    problem: Problem,
}

impl Worker {
    fn new(group: Group) -> Result<Self, Error> {
        let [duration, deadline, least] = [&DURATION, &DEADLINE, &MIN_DURATION].map(|column| group.field(column));
        let [per_unit, speedup, normal, crash] =
            [&COST_PER_UNIT, &SPEEDUP, &NORMAL_COST, &CRASH_COST].map(|column| group.field(column));
        let forms = Forms(&[&[&per_unit], &[&speedup], &[&normal, &crash]]);
        let jobs = Error::gather((0..group.len()).map(|row| {
            let job = given(Job::new(duration.required(row)?), deadline.number(row), Job::deadline);
            let job = given(job, least.number(row), Job::min_duration);
            Ok::<_, Error>(match forms.pick(row..row + 1)? {
                None => job,
                Some(0) => job.cost_per_unit(per_unit.required(row)?),
                Some(1) => job.speedup(speedup.required(row)?),
                Some(_) => job.normal_and_crash_cost(normal.required(row)?, crash.required(row)?),
            })
        }))?;
        let problem = Problem::builder(jobs).build().map_err(|error| group.place(&error, ALL, |row| [row]))?;
        Ok(Self { group, problem })
    }
}

impl Question for Worker {
    fn solve(self: Arc<Self>, limits: &Limits) -> Answer {
        let (outcome, least) = (deadlines::solve(&self.problem, limits), self.group.field(&MIN_DURATION));
        let cut = outcome.plan().map_or(0, |plan| {
            let is_cut = |&job: &usize| !plan.shortened_by(job).is_zero() && plan.start(job) == plan.end(job);
            (0..self.group.len()).filter(is_cut).filter(|&job| least.number(job).is_none()).count()
        });
        let view = |plan| view::View { group: self.group.clone(), plan };
        Answer::new(outcome, view, |reason| view::explain(&reason, &self.group)).with_caution(&CUT_TO_NOTHING, cut)
    }
}
