//! `deadlines`: from a table of jobs to the library's problem.

mod calendar;
mod chart;
mod columns;
mod export;
mod jobs;
mod links;
mod pricing;
mod reason;
mod view;
mod workdays;

use std::sync::Arc;

use leastcost::Limits;
use leastcost::deadlines::{self, Problem};

use super::{Answer, Caution, Planner, Posed, Question};
use crate::table::Group;
use crate::words::{agree, count};
use columns::*;
use jobs::{Rows, Settings};

pub(super) static PLANNER: Planner = Planner {
    name: "deadlines",
    about: "Which jobs do I pay to shorten so that every deadline holds?",
    columns: ALL,
    example: include_str!("example.csv"),
    row_name: &JOB,
    group: &WORKER,
    repeats_with: None,
    constant_facts: &["bottlenecks"],
    decisions: &[&pricing::SHORTENED_BY],
    pose: |inputs, request, remarks| {
        let settings = Arc::new(Settings::read(inputs, request, remarks)?);
        Posed::each(inputs, request, view::headings(&settings), |group| {
            let problem = Rows::new(&group, &settings).problem()?;
            Ok(Worker { group, settings: Arc::clone(&settings), problem })
        })
    },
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
    settings: Arc<Settings>,
    problem: Problem,
}

impl Question for Worker {
    fn solve(self: Arc<Self>, limits: &Limits) -> Answer {
        let (outcome, least) = (deadlines::solve(&self.problem, limits), self.group.field(&MIN_DURATION));
        let cut = outcome.plan().map_or(0, |plan| {
            let is_cut = |&job: &usize| !plan.shortened_by(job).is_zero() && plan.start(job) == plan.end(job);
            plan.order().iter().copied().filter(is_cut).filter(|&job| least.number(job).is_none()).count()
        });
        let (group, calendar) = (&self.group, self.settings.calendar.as_ref());
        let facts = outcome.reason().map(|reason| reason::facts(reason, group, calendar)).unwrap_or_default();
        let view = |plan| view::View { group: group.clone(), settings: Arc::clone(&self.settings), plan };
        let answer = Answer::new(outcome, view, |reason| reason::explain(&reason, group, calendar));
        Answer { facts, ..answer }.with_caution(&CUT_TO_NOTHING, cut)
    }
}
