//! A worker as a question: solved, priced and stated in a model.

use std::sync::Arc;

use leastcost::deadlines::{self, Reason};
use leastcost::model::{Model, Names};
use leastcost::{Number, Proof};

use super::cautions::CUT_TO_NOTHING;
use super::jobs::Rows;
use super::planned::Planned;
use super::reason;
use super::worker::Worker;
use crate::inputs::Group;
use crate::planner::{Answer, Breach, GroupAnswer, SingleGroup, Solver, Status};

impl SingleGroup for Worker {
    fn group(&self) -> &Group {
        &self.group
    }

    fn cost_of(&self, decisions: &[Number]) -> Result<Number, Vec<Breach>> {
        let junctions = vec![Number::ZERO; self.problem.job_count() - self.roster.count];
        let of_owner = |breach: Breach| match breach.index.filter(|&job| job >= self.roster.count) {
            Some(junction) => {
                let message = format!("{} is too late for its constraint or deadline", self.short_name(junction));
                Breach { index: None, message, ..breach }
            }
            None => breach,
        };
        let cost = self.problem.cost_of(&[decisions, &junctions].concat());
        cost.map_err(|error| Breach::all(Some(0), &error).into_iter().map(of_owner).collect())
    }

    fn formulate(&self, model: &mut Model, names: Names) -> Result<(), leastcost::Error> {
        self.problem.formulate(model, names).map(drop)
    }

    fn solve(self: Arc<Self>, solver: &mut Solver<'_>) -> Answer {
        let (outcome, rows) = (solver.solve(&self.problem, deadlines::solve), Rows::new(&self.group, &self.settings));
        let cut = outcome.plan().map_or(0, |plan| {
            let is_cut = |&job: &usize| {
                plan.start(job) == plan.end(job)
                    && !plan.shortened_by(job).is_zero()
                    && plan.shortened_by(job) == *self.problem.duration(job)
                    && plan.option(job).is_none()
            };
            plan.order().iter().copied().filter(is_cut).filter(|&job| !rows.has_least(self.roster.row(job))).count()
        });
        let (why, facts) = outcome.reason().map(|reason| reason::describe(reason, &self)).unwrap_or_default();
        let is_clash = matches!(outcome.reason(), Some(Reason::Clash(_)));
        let mut objection = None;
        let view = |plan| {
            let planned = Planned::new(Arc::clone(&self), plan);
            objection = planned.objection();
            planned
        };
        let mut answer = GroupAnswer { facts, ..GroupAnswer::new(outcome, view, |_| why) };
        if is_clash {
            answer.proof = Proof::Numerical;
        }
        if let Some(job) = objection {
            let name = self.short_name(job);
            let reason =
                format!("the plan is withheld, since the scheduler's pass ends {name} later; please report this file");
            (answer.status, answer.plan, answer.reason) = (Status::Stopped, None, Some(reason.into()));
        }
        let cautions = self.roster.cautions.iter().copied().chain([(&CUT_TO_NOTHING, cut)]);
        cautions.fold(answer, |answer, (caution, count)| answer.with_caution(caution, count)).into()
    }
}
