//! A question's outcome, in the same terms for every planner.

use std::any::Any;

use leastcost::{Number, Outcome, Priced, Proof};
use leastcost_table::diagnostics::{Message, Term};
use serde::{Deserialize, Serialize};

use crate::planner::Finding;
use crate::planner::chart::Chart;
use crate::planner::map::Map;
use crate::value::Value;

/// How solving ended, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Status {
    /// No cheaper plan exists.
    Optimal,
    /// A limit ended a search.
    Stopped,
    /// Part of the need cannot be met.
    Short,
    /// No plan exists.
    Infeasible,
}

impl Status {
    /// As it stands in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Stopped => "stopped",
            Self::Short => "short",
            Self::Infeasible => "infeasible",
        }
    }

    pub fn exit_code(self) -> u8 {
        match self {
            Self::Optimal => 0,
            Self::Short | Self::Infeasible => 1,
            Self::Stopped => 3,
        }
    }
}

/// A plan as the writers see it. Rows and sentences are made when asked for, since most runs show only a few.
pub trait PlanView: Send + Sync {
    fn total_cost(&self) -> &Number;

    /// The total, split by kind.
    fn costs(&self) -> Vec<(&'static str, Number)>;

    /// What else JSON says about the group.
    fn facts(&self) -> Vec<(&'static str, Value<'_>)> {
        Vec::new()
    }

    /// The decision, and then whatever explains it, in whole sentences.
    fn sentences(&self) -> Vec<String>;

    /// What the plan leaves unmet at no cost, which a sweep shows beside its totals.
    fn shortage(&self) -> Number {
        Number::ZERO
    }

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

    /// For a scheduler's file: each task that takes less time than the file says, and by how many minutes.
    fn cuts(&self) -> Vec<(usize, i64)> {
        Vec::new()
    }

    /// The plan in pictures, for the report.
    fn charts(&self) -> Vec<Chart<'_>>;

    /// Where its rows lie, if they have coordinates.
    fn map(&self) -> Option<Map<'_>> {
        None
    }

    fn row_count(&self) -> usize;

    /// The group's row of the input that a row of the plan is about, if there is one.
    fn input_row(&self, row: usize) -> Option<usize> {
        Some(row)
    }

    /// Appends a value for each of the planner's headings.
    fn row<'a>(&'a self, row: usize, values: &mut Vec<Value<'a>>);
}

/// What a flag would save, at least.
pub struct Advice {
    pub flag: Term,
    /// What the plan would then do, such as "taking 10".
    pub change: String,
    pub saving: Number,
}

/// Words a remark about a count, which is summed over the groups. Cautions are statics, told apart by address.
pub struct Caution {
    pub words: fn(usize) -> String,
    /// Whether it may be a mistake, or else is only an assumption.
    pub is_warning: bool,
}

/// What a question's plan has beside the plans of its groups.
pub trait SharedView: Any + Send + Sync {
    /// The costs that belong to no one group, by kind.
    fn costs(&self) -> Vec<(&'static str, Number)> {
        Vec::new()
    }

    /// One view that takes the place of `all`, for lists that sum over questions. Only the run's first view is asked.
    fn gathered(&self, _all: &[Box<dyn SharedView>]) -> Option<Box<dyn SharedView>> {
        None
    }

    /// How many rows it adds to the [`List`](super::List) at this index.
    fn row_count(&self, list: usize) -> usize;

    /// Appends a value for each of that list's headings.
    fn row<'a>(&'a self, list: usize, row: usize, values: &mut Vec<Value<'a>>);

    /// Where a row stands in a [`List`](super::List) that is ranked. Rows of one rank keep their order.
    fn rank(&self, _list: usize, _row: usize) -> [i64; 2] {
        [0, 0]
    }

    /// The group, and the row of its input if there is one, that a row of a list with kept columns is about.
    fn input_row(&self, _list: usize, _row: usize) -> (usize, Option<usize>) {
        unreachable!("a planner that lists kept columns says whose they are")
    }

    /// A flag that would give a cheaper plan, and what it would save at least. Finding out may take a short search.
    fn advice(&self) -> Option<(Term, Number)> {
        None
    }

    /// What the summary starts with. Only the run's first view is asked, and it speaks for `all`: see [`views`].
    fn sentences(&self, _all: &[Box<dyn SharedView>]) -> Vec<String> {
        Vec::new()
    }
}

/// A run's shared views, as the planner's own type.
pub fn views<V: SharedView>(all: &[Box<dyn SharedView>]) -> impl Iterator<Item = &V> + Clone {
    all.iter().filter_map(|view| (&**view as &dyn Any).downcast_ref())
}

pub struct Answer {
    /// One for each member of the question.
    pub groups: Vec<GroupAnswer>,
    pub shared: Option<Box<dyn SharedView>>,
    /// For a search that was stopped: no plan for the whole question costs less.
    pub lower_bound: Option<Number>,
    /// What its solver has noted.
    pub findings: Vec<Finding>,
}

impl From<GroupAnswer> for Answer {
    fn from(only: GroupAnswer) -> Self {
        let lower_bound = only.lower_bound.clone();
        Self::new(vec![only], None, lower_bound)
    }
}

/// The lower bound of a search that was stopped.
pub fn open_bound<P, R>(outcome: &Outcome<P, R>) -> Option<Number> {
    if let Outcome::Stopped { lower_bound, .. } = outcome { Some(lower_bound.clone()) } else { None }
}

/// Why solving failed, if it did.
pub fn failure<P, R>(outcome: &Outcome<P, R>) -> Option<Message> {
    if let Outcome::Failed(why) = outcome { Some(why.clone().into()) } else { None }
}

impl Answer {
    pub fn new(groups: Vec<GroupAnswer>, shared: Option<Box<dyn SharedView>>, lower_bound: Option<Number>) -> Self {
        Self { groups, shared, lower_bound, findings: Vec::new() }
    }

    pub fn status(&self) -> Status {
        self.groups.iter().map(|group| group.status).max().unwrap_or(Status::Optimal)
    }

    pub fn is_stopped(&self) -> bool {
        self.lower_bound.is_some()
    }

    /// Whether a search was stopped before its bound came within the share `gap` of its plan's cost.
    pub fn is_open(&self, gap: f64) -> bool {
        let is_close = |bound: &Number| {
            self.total_cost().is_some_and(|cost| (&cost - bound).to_f64() <= gap * cost.to_f64().abs())
        };
        self.lower_bound.as_ref().is_some_and(|bound| !is_close(bound))
    }

    pub fn shared_cost(&self) -> Option<Number> {
        Some(self.shared.as_ref()?.costs().into_iter().map(|(_, cost)| cost).sum())
    }

    /// With the shared cost; `None` if a group has no plan.
    pub fn total_cost(&self) -> Option<Number> {
        self.groups.iter().all(|group| group.plan.is_some()).then(|| self.planned_cost()).flatten()
    }

    /// The same for the groups that have a plan; `None` if none has.
    fn planned_cost(&self) -> Option<Number> {
        let costs = self.groups.iter().filter_map(GroupAnswer::total_cost).cloned();
        costs.chain(self.shared_cost()).reduce(|sum, cost| sum + cost)
    }

    /// Takes a second answer to a search that was stopped, but keeps the cheaper plan and the higher bound.
    pub fn improve(&mut self, mut other: Self) {
        let is_cheaper = |cost| self.planned_cost().is_none_or(|own| cost < own);
        let is_closed = !other.is_stopped() && other.groups.iter().all(|group| group.status != Status::Stopped);
        if is_closed || other.planned_cost().is_some_and(is_cheaper) {
            std::mem::swap(self, &mut other);
        }
        self.raise_bound(other.lower_bound);
    }

    pub fn raise_bound(&mut self, bound: Option<Number>) {
        if self.is_stopped() {
            self.lower_bound = self.lower_bound.take().max(bound);
            if let [GroupAnswer { lower_bound: bound @ Some(_), .. }] = &mut self.groups[..] {
                bound.clone_from(&self.lower_bound);
            }
        }
    }
}

pub struct GroupAnswer {
    pub status: Status,
    /// How the status is known, unless it is `Stopped`.
    pub proof: Proof,
    pub plan: Option<Box<dyn PlanView>>,
    /// For a search of this group alone that was stopped.
    pub lower_bound: Option<Number>,
    /// Why there is no plan, as a sentence without its capital and full stop.
    pub reason: Option<Message>,
    /// Whether it lacks a plan because its whole question does, which the summary gives once for all the groups.
    pub shares_reason: bool,
    /// What else JSON says about a group that has no plan.
    pub facts: Vec<(&'static str, Value<'static>)>,
    pub cautions: Vec<(&'static Caution, usize)>,
}

impl GroupAnswer {
    pub fn new<P: Priced, R, V: PlanView + 'static, M: Into<Message>>(
        outcome: Outcome<P, R>,
        view: impl FnOnce(P) -> V,
        explain: impl FnOnce(R) -> M,
    ) -> Self {
        let proof = outcome.proof().unwrap_or_default();
        let (status, plan, lower_bound, reason) = match outcome {
            Outcome::Optimal(plan) => (Status::Optimal, Some(plan), None, None),
            Outcome::Short(plan) => (Status::Short, Some(plan), None, None),
            Outcome::Stopped { plan, lower_bound, .. } => (Status::Stopped, plan, Some(lower_bound), None),
            Outcome::Infeasible(reason) => (Status::Infeasible, None, None, Some(explain(reason).into())),
            Outcome::Failed(why) => (Status::Stopped, None, None, Some(why.into())),
            _ => unreachable!("the library and this crate are released together"),
        };
        let plan = plan.map(|plan| Box::new(view(plan)) as Box<dyn PlanView>);
        Self { status, proof, plan, lower_bound, reason, shares_reason: false, facts: Vec::new(), cautions: Vec::new() }
    }

    pub fn with_caution(mut self, caution: &'static Caution, count: usize) -> Self {
        self.cautions.extend((count > 0).then_some((caution, count)));
        self
    }

    /// `None` if its search was not closed.
    pub fn proof(&self) -> Option<Proof> {
        (self.status != Status::Stopped).then_some(self.proof)
    }

    pub fn total_cost(&self) -> Option<&Number> {
        self.plan.as_ref().map(|plan| plan.total_cost())
    }
}
