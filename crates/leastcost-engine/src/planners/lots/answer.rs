//! An item's answer, alone or as one of a supplier's.

use std::sync::Arc;
use std::time::Duration;

use leastcost::lots::{self, Plan, Reason};
use leastcost::model::{Model, Names};
use leastcost::{Limits, Number, Outcome};
use leastcost_table::diagnostics::Message;

use super::book::Part;
use super::item::Item;
use super::view::{self, View};
use crate::inputs::Group;
use crate::planner::{Answer, Breach, GroupAnswer, SingleGroup, Solver, Status};

impl Item {
    /// Whether it is quickly proven to have no plan by itself.
    pub(super) fn is_left_out(&self) -> bool {
        lots::solve(&self.problem, &Limits::default().time(Duration::ZERO)).reason().is_some()
    }

    /// For a search that was stopped before it had a plan, or that failed for a `reason`.
    pub(super) fn unanswered(&self, reason: Option<Message>) -> GroupAnswer {
        let (proof, plan, lower_bound, facts) = Default::default();
        GroupAnswer {
            status: Status::Stopped,
            proof,
            plan,
            lower_bound,
            reason,
            shares_reason: true,
            facts,
            cautions: self.cautions.clone(),
        }
    }

    /// Its answer. If it has a plan, that is added to `views`.
    pub(super) fn answer(self: &Arc<Self>, outcome: Outcome<Arc<Plan>, Reason>, views: &mut Vec<View>) -> GroupAnswer {
        let view = |plan| {
            views.push(View { item: Arc::clone(self), plan });
            views[views.len() - 1].clone()
        };
        let answer = GroupAnswer::new(outcome, view, |reason| view::explain(&reason, self));
        GroupAnswer { cautions: self.cautions.clone(), ..answer }
    }
}

impl SingleGroup for Item {
    fn group(&self) -> &Group {
        &self.periods.group
    }

    fn cost_of(&self, arrivals: &[Number]) -> Result<Number, Vec<Breach>> {
        self.problem.cost_of(arrivals).map_err(|error| Breach::all(Some(0), &error))
    }

    fn formulate(&self, model: &mut Model, names: Names) -> Result<(), leastcost::Error> {
        self.problem.formulate(model, names).map(drop)
    }

    fn solve(self: Arc<Self>, solver: &mut Solver<'_>) -> Answer {
        let mut views = Vec::with_capacity(1);
        let answer = self.answer(solver.solve(&self.problem, lots::solve), &mut views);
        Answer { shared: Part::shared(views, Number::ZERO), ..answer.into() }
    }
}
