//! One group's outcome, in the same terms for every planner.

use leastcost::{Number, Outcome};

use crate::Status;
use crate::chart::Chart;
use crate::value::Value;

/// A plan as the writers see it. Rows and sentences are made when asked for, since most runs show only a few.
pub(crate) trait PlanView: Send + Sync {
    fn total_cost(&self) -> &Number;

    /// The total, split by kind.
    fn costs(&self) -> Vec<(&'static str, Number)>;

    /// What else JSON says about the group.
    fn facts(&self) -> Vec<(&'static str, Value<'_>)> {
        Vec::new()
    }

    /// The decision, and then whatever explains it, in whole sentences.
    fn sentences(&self) -> Vec<String>;

    /// A flag that would give a cheaper plan. Finding out may take a short search.
    fn advice(&self) -> Option<Advice> {
        None
    }

    /// The usual way to plan without a solver, in a phrase, and its cost if it keeps the rules.
    fn rule_of_thumb(&self) -> Option<(&'static str, &Number)> {
        None
    }

    /// What was decided for a job, site, period or source, as [`Pricing`](super::Pricing) takes it.
    fn decision(&self, index: usize) -> Number;

    /// The plan in pictures, for the report.
    fn charts(&self) -> Vec<Chart<'_>>;

    fn row_count(&self) -> usize;

    /// Appends a value for each of the planner's headings.
    fn row<'a>(&'a self, row: usize, values: &mut Vec<Value<'a>>);
}

/// What a flag would save, at least.
pub(crate) struct Advice {
    pub(crate) flag: &'static str,
    /// What the plan would then do, such as "taking 10".
    pub(crate) change: String,
    pub(crate) saving: Number,
}

/// Words a warning about a count, which is summed over the groups. Cautions are statics, told apart by address.
pub(crate) struct Caution(pub(crate) fn(usize) -> String);

pub(crate) struct Answer {
    pub(crate) status: Status,
    pub(crate) plan: Option<Box<dyn PlanView>>,
    /// For a search that was stopped.
    pub(crate) lower_bound: Option<Number>,
    /// Why there is no plan, as a sentence without its capital and full stop.
    pub(crate) reason: Option<String>,
    /// What else JSON says about a group that has no plan.
    pub(crate) facts: Vec<(&'static str, Value<'static>)>,
    pub(crate) cautions: Vec<(&'static Caution, usize)>,
}

impl Answer {
    pub(crate) fn new<P, R, V: PlanView + 'static>(
        outcome: Outcome<P, R>,
        view: impl FnOnce(P) -> V,
        explain: impl FnOnce(R) -> String,
    ) -> Self {
        let (status, plan, lower_bound, reason) = match outcome {
            Outcome::Optimal(plan) => (Status::Optimal, Some(plan), None, None),
            Outcome::Short(plan) => (Status::Short, Some(plan), None, None),
            Outcome::Stopped { plan, lower_bound, .. } => (Status::Stopped, plan, Some(lower_bound), None),
            Outcome::Infeasible(reason) => (Status::Infeasible, None, None, Some(explain(reason))),
            _ => unreachable!("the library and this crate are released together"),
        };
        let plan = plan.map(|plan| Box::new(view(plan)) as Box<dyn PlanView>);
        Self { status, plan, lower_bound, reason, facts: Vec::new(), cautions: Vec::new() }
    }

    pub(crate) fn with_caution(mut self, caution: &'static Caution, count: usize) -> Self {
        self.cautions.extend((count > 0).then_some((caution, count)));
        self
    }

    pub(crate) fn total_cost(&self) -> Option<&Number> {
        self.plan.as_ref().map(|plan| plan.total_cost())
    }

    /// Takes a second answer to a search that was stopped, but keeps the cheaper plan and the higher bound.
    pub(crate) fn improve(&mut self, mut other: Self) {
        let is_cheaper = |cost| self.total_cost().is_none_or(|own| cost < own);
        if other.status != Status::Stopped || other.total_cost().is_some_and(is_cheaper) {
            std::mem::swap(self, &mut other);
        }
        if self.status == Status::Stopped {
            self.lower_bound = self.lower_bound.take().max(other.lower_bound);
        }
    }
}
