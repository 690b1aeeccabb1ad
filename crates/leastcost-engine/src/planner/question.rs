//! A question owns one or more groups, which are solved, priced and exported together.

use std::sync::Arc;

use foldhash::HashMap;
use leastcost::Number;
use leastcost::internal::SharedSort;
use leastcost::model::{Model, Names};
use leastcost_table::cell::Conventions;
use leastcost_table::diagnostics::Error;
use leastcost_table::read::Hints;
use leastcost_table::work::Threads;

use crate::inputs::{Group, Inputs};
use crate::planner::{Answer, Breach, Costs, Pricing, Solver};
use crate::value::Heading;

/// What a planner poses its questions from.
pub struct Context<'a> {
    pub inputs: &'a Arc<Inputs>,
    pub threads: Threads,
    pub hints: &'a Hints,
    pub conventions: Conventions,
    /// In a batch, every period of the whole table.
    pub periods: &'a [String],
    /// In bytes.
    pub memory_limit: usize,
}

impl Context<'_> {
    /// Those for posing one group. Several groups are posed side by side already.
    pub fn threads_of_group(&self) -> Threads {
        if self.inputs.group_count() == 1 { self.threads } else { Threads::ONE }
    }
}

/// One problem for the library. Its *members* are its groups, counted from 0.
pub trait Question: Send + Sync {
    /// The place of each member among all groups. Every group is in one question.
    fn groups(&self) -> &[usize];

    fn member(&self, member: usize) -> &dyn Pricing;

    fn solve(self: Arc<Self>, solver: &mut Solver<'_>) -> Answer;

    /// Whether it may have no plan if it gets no time.
    fn searches_for_a_plan(&self) -> bool {
        false
    }

    /// Prices each member's decisions, without the solver.
    fn cost_of(&self, decisions: &[Vec<Number>]) -> Result<Costs, Vec<Breach>>;

    /// States it in a model, with these names for each member.
    fn formulate(&self, model: &mut Model, names: Vec<Names>) -> Result<(), leastcost::Error>;
}

impl dyn Question {
    /// Solves it, and keeps what the solver has noted.
    pub fn answer(self: &Arc<Self>, mut solver: Solver<'_>) -> Answer {
        let answer = Arc::clone(self).solve(&mut solver);
        Answer { findings: solver.into_findings(), ..answer }
    }
}

/// The rows of each group, in the order of the groups.
pub fn members(questions: &[Arc<dyn Question>]) -> Vec<&dyn Pricing> {
    let of_all = questions.iter().flat_map(|question| {
        question.groups().iter().enumerate().map(|(member, &group)| (group, question.member(member)))
    });
    let mut members: Vec<_> = of_all.collect();
    members.order_by_key(|&(group, _)| group);
    members.into_iter().map(|(_, rows)| rows).collect()
}

/// The question of a group that nothing ties to another.
pub trait SingleGroup: Pricing + Send + Sync {
    fn group(&self) -> &Group;

    fn solve(self: Arc<Self>, solver: &mut Solver<'_>) -> Answer;

    fn searches_for_a_plan(&self) -> bool {
        false
    }

    fn cost_of(&self, decisions: &[Number]) -> Result<Number, Vec<Breach>>;

    fn formulate(&self, model: &mut Model, names: Names) -> Result<(), leastcost::Error>;
}

impl<Q: SingleGroup> Question for Q {
    fn groups(&self) -> &[usize] {
        self.group().alone()
    }

    fn member(&self, _: usize) -> &dyn Pricing {
        self
    }

    fn solve(self: Arc<Self>, solver: &mut Solver<'_>) -> Answer {
        SingleGroup::solve(self, solver)
    }

    fn searches_for_a_plan(&self) -> bool {
        SingleGroup::searches_for_a_plan(self)
    }

    fn cost_of(&self, decisions: &[Vec<Number>]) -> Result<Costs, Vec<Breach>> {
        SingleGroup::cost_of(self, &decisions[0]).map(|cost| Costs { members: vec![cost], shared: Number::ZERO })
    }

    fn formulate(&self, model: &mut Model, mut names: Vec<Names>) -> Result<(), leastcost::Error> {
        SingleGroup::formulate(self, model, names.swap_remove(0))
    }
}

/// A table of the results beside the plan, to which each question may add rows.
#[derive(Clone)]
pub struct List {
    /// Its key in JSON, and its sheet in a workbook.
    pub name: &'static str,
    pub headings: Vec<Heading>,
    /// Whether it is what the user acts on. It then comes before the plan in a workbook and a report, and takes the
    /// place of the plan and of the groups' sentences in the summary, unless it is empty.
    pub leads: bool,
    /// Whether its rows are sorted by [`SharedView::rank`](super::SharedView::rank), across questions.
    pub is_ranked: bool,
    /// Whether its rows end in the columns kept from [`SharedView::input_row`](super::SharedView::input_row).
    pub has_kept: bool,
}

impl List {
    pub fn new(name: &'static str, headings: Vec<Heading>) -> Self {
        Self { name, headings, leads: false, is_ranked: false, has_kept: false }
    }
}

/// The questions of a run, and the shape that their answers have.
pub struct Questions {
    pub questions: Vec<Arc<dyn Question>>,
    /// The columns of each group's plan.
    pub headings: Vec<Heading>,
    pub lists: Vec<List>,
    /// Whether a question may take a search, whose length nobody can tell from the size of the table.
    pub may_search: bool,
    /// The names of periods that the table spells otherwise, each with that spelling.
    pub typed_periods: HashMap<String, String>,
}

impl Questions {
    /// Poses a question for each group in parallel, and gathers the faults of all.
    pub fn each<Q: Question + 'static>(
        context: &Context<'_>,
        headings: Vec<Heading>,
        pose: impl Fn(Group) -> Result<Q, Error> + Sync,
    ) -> Result<Self, Error> {
        let pose = |index| pose(context.inputs.group(index)).map(|question| Arc::new(question) as Arc<dyn Question>);
        let questions = Error::gather(context.threads.map(context.inputs.group_count(), pose))?;
        Ok(Self { questions, headings, lists: Vec::new(), may_search: false, typed_periods: HashMap::default() })
    }

    #[must_use]
    pub fn searching(self, may_search: bool) -> Self {
        Self { may_search, ..self }
    }
}
