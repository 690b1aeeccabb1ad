//! Each planner's columns, its way from a table to a problem, and its way from a plan to rows and sentences.

mod allocate;
mod answer;
mod deadlines;
mod depots;
mod lots;
mod pricing;

use std::sync::Arc;

use leastcost::Limits;

pub(crate) use answer::{Advice, Answer, Caution, PlanView};
pub(crate) use pricing::{Decisions, Pricing};

use crate::export::Export;
use crate::results::Remarks;
use crate::table::{Group, Inputs};
use crate::value::Heading;
use crate::{Column, Error, Request};

/// Every planner.
pub static PLANNERS: &[&Planner] = &[&deadlines::PLANNER, &depots::PLANNER, &lots::PLANNER, &allocate::PLANNER];

/// One kind of question.
pub struct Planner {
    /// The name of its command.
    pub name: &'static str,
    /// The question that it answers.
    pub about: &'static str,
    /// Its columns and flags, in the order of the help.
    pub columns: &'static [&'static Column],
    /// A starter table, as CSV. It needs no flags.
    pub example: &'static str,
    /// The column that names rows.
    pub(crate) row_name: &'static Column,
    /// The column that names groups.
    pub(crate) group: &'static Column,
    /// If the table has this column, a name may stand on several rows.
    pub(crate) repeats_with: Option<&'static Column>,
    /// The keys of [`PlanView::facts`] that every group has. They are null where there is no plan.
    pub(crate) constant_facts: &'static [&'static str],
    /// The columns of a plan that hold its decisions, the proper one first.
    pub(crate) decisions: &'static [&'static Column],
    pub(crate) pose: Pose,
}

/// Checks the inputs and turns each group into a question. It reads a flag only for rows that the flag applies to.
type Pose = fn(&Arc<Inputs>, &Request, &mut Remarks) -> Result<Posed, Error>;

impl Planner {
    /// The planner with this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        PLANNERS.iter().copied().find(|planner| planner.name == name)
    }
}

/// One group's problem, with what it takes to name its rows.
pub(crate) trait Question: Export + Pricing + Send + Sync {
    fn solve(self: Arc<Self>, limits: &Limits) -> Answer;
}

/// A question for each group, and the columns that their plans have.
pub(crate) struct Posed {
    pub(crate) headings: Vec<Heading>,
    pub(crate) questions: Vec<Arc<dyn Question>>,
}

impl Posed {
    /// Poses the groups' questions in parallel, and gathers the faults of all.
    fn each<Q: Question + 'static>(
        inputs: &Arc<Inputs>,
        request: &Request,
        headings: Vec<Heading>,
        pose: impl Fn(Group) -> Result<Q, Error> + Sync,
    ) -> Result<Self, Error> {
        let pose = |index| pose(inputs.group(index)).map(|question| Arc::new(question) as Arc<dyn Question>);
        Ok(Self { headings, questions: Error::gather(request.threads().map(inputs.group_count(), pose))? })
    }
}

/// Applies one of the library's builder methods, if there is a value for it.
#[inline(always)]
fn given<B, V>(builder: B, value: Option<V>, set: impl FnOnce(B, V) -> B) -> B {
    match value {
        Some(value) => set(builder, value),
        None => builder,
    }
}
