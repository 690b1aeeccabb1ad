//! `deadlines`: from a table of jobs to the library's problem.

mod arrows;
mod calendar;
mod cautions;
mod changes;
mod chart;
mod columns;
mod curve;
mod directory;
mod export;
mod jobs;
mod links;
mod names;
mod network;
mod outline;
mod planned;
mod prices;
mod pricing;
mod reading;
mod reason;
mod settings;
mod view;
mod workdays;
mod workers;

use std::sync::{Arc, OnceLock};

use leastcost::deadlines::{self, Problem};
use leastcost::{Number, Violation};
use leastcost_table::diagnostics::words::amount;

use leastcost_table::words::Sense;

use crate::inputs::Group;
use crate::planner::{Answer, GROUPS, GroupAnswer, Lone, Planner, Posed, Solver};
use columns::*;
use jobs::Rows;
use network::Roster;
use settings::Settings;

pub(super) static PLANNER: Planner = Planner {
    name: "deadlines",
    about: "Which jobs do I pay to shorten so that every deadline holds?",
    columns: ALL,
    common: &[&CREWS, &DEADLINE, &OVERHEAD_COST, &START],
    tables: &[&PRICES, &HOLIDAYS, &GROUPS],
    example: include_str!("example.csv"),
    row_name: &JOB,
    group: &WORKER,
    repeats_with: None,
    ties: &[&OUTLINE_LEVEL, &WBS, &FROM_NODE],
    regroup: Some(workers::regroup),
    recast: &[&SHOWN_WORKER],
    constant_facts: &["finish", "bottlenecks"],
    decisions: &[&pricing::SHORTENED_BY],
    consequences: &[],
    namings: &[&[&WORKER], &[&JOB]],
    idle: &[Sense::Customer],
    rivals: &[&[&[&COST_PER_UNIT], &[&SPEEDUP], &[&NORMAL_COST, &CRASH_COST]], &[&[&MIN_DURATION], &[&MAX_CUT]]],
    leave_out: Some(outline::deactivate),
    decided: "cut",
    describe: changes::describe,
    pose: |context, remarks| {
        let settings = Arc::new(Settings::read(context, remarks)?);
        Posed::each(context, view::headings(context.inputs, &settings), |group| {
            let (problem, roster) = Rows::new(&group, &settings).problem()?;
            Ok(Worker { group, settings: Arc::clone(&settings), problem, roster, finishes: OnceLock::new() })
        })
    },
};

struct Worker {
    group: Group,
    settings: Arc<Settings>,
    problem: Problem,
    roster: Roster,
    finishes: OnceLock<[Number; 2]>,
}

impl Worker {
    /// The normal finish and the shortest.
    fn finishes(&self) -> &[Number; 2] {
        self.finishes.get_or_init(|| [self.problem.normal_finish(), self.problem.shortest_finish()])
    }

    fn has_priced_finish(&self) -> bool {
        let problem = &self.problem;
        [problem.overhead_cost(), problem.late_penalty(), problem.early_bonus()].iter().any(|price| !price.is_zero())
    }

    /// A time at which work ends, for a sentence.
    fn moment(&self, time: &Number) -> String {
        let date = self.settings.calendar.as_ref().filter(|_| !time.is_zero()).and_then(|own| own.date_until(time));
        date.map_or_else(|| amount(time), |date| format!("{} ({date})", amount(time)))
    }

    fn short_name(&self, job: usize) -> String {
        self.group.short_name(self.roster.row(job))
    }
}

impl Lone for Worker {
    fn group(&self) -> &Group {
        &self.group
    }

    fn cost_of(&self, shortened_by: &[Number]) -> Result<Number, Vec<Violation>> {
        let junctions = vec![Number::ZERO; self.problem.job_count() - self.roster.count];
        self.problem.cost_of(&[shortened_by, &junctions].concat())
    }

    fn solve(self: Arc<Self>, solver: &mut Solver<'_>) -> Answer {
        let (outcome, rows) = (solver.solve(&self.problem, deadlines::solve), Rows::new(&self.group, &self.settings));
        let cut = outcome.plan().map_or(0, |plan| {
            let is_cut = |&job: &usize| !plan.shortened_by(job).is_zero() && plan.start(job) == plan.end(job);
            plan.order().iter().copied().filter(is_cut).filter(|&job| !rows.has_least(self.roster.row(job))).count()
        });
        let (why, facts) = outcome.reason().map(|reason| reason::describe(reason, &self)).unwrap_or_default();
        let answer = GroupAnswer::new(outcome, |plan| planned::Planned::new(Arc::clone(&self), plan), |_| why);
        let cautions = self.roster.cautions.iter().copied().chain([(&cautions::CUT_TO_NOTHING, cut)]);
        cautions
            .fold(GroupAnswer { facts, ..answer }, |answer, (caution, count)| answer.with_caution(caution, count))
            .into()
    }
}
