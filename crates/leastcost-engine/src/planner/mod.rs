//! What a planner is: the columns and tables that it declares, the questions that it poses, and their answers.

mod answer;
mod change;
pub mod chart;
pub mod map;
mod pricing;
mod question;
mod solver;

pub use answer::{Advice, Answer, Caution, GroupAnswer, PlanView, SharedView, Status, failure, open_bound, views};
pub use change::Change;
pub use pricing::{Breach, Costs, Decisions, Disagreement, Pricing, is_rounding_of};
pub use question::{Context, List, Question, Questions, SingleGroup, members};
pub use solver::{Finding, Solver};

use leastcost_table::diagnostics::{Error, Remarks};
use leastcost_table::schema::{Column, Role, TableSpec};
use leastcost_table::store::Table;
use leastcost_table::words::Sense;

use crate::inputs::{Flags, Group, Inputs, LeaveOut, Rivals};
use crate::value::Heading;

/// The table of groups, which every planner takes.
pub static GROUPS: TableSpec = TableSpec {
    name: "groups",
    help: "A second table with one row for each group, such as an item master",
    role: Role::Groups,
};

/// One kind of question.
pub struct Planner {
    /// The name of its command.
    pub name: &'static str,
    /// The question that it answers.
    pub about: &'static str,
    /// Its columns and flags, in the order of the help.
    pub columns: &'static [&'static Column],
    /// The flags that users give most often, which a form shows first.
    pub common: &'static [&'static Column],
    /// The tables that it takes beside the main one.
    pub tables: &'static [&'static TableSpec],
    /// A starter table, as CSV. It needs no flags.
    pub example: &'static str,
    /// The column that names rows.
    pub row_name: &'static Column,
    /// The column that names groups.
    pub group: &'static Column,
    /// If the table has this column, a name may stand on several rows.
    pub repeats_with: Option<&'static Column>,
    /// The columns that may tie groups together, so that one question owns several.
    pub ties: &'static [&'static Column],
    /// With such a column, the names of what a group shares with others. `None` if that may be anything.
    pub shares: fn(&Group) -> Option<Vec<String>>,
    /// The columns that the plan of any of these rows may have, but for the group's.
    pub headings: fn(&Inputs) -> Vec<Heading>,
    /// Changes what a column of the main table is taken for, before its rows are put into groups. It is not called
    /// with a table of groups. It is told the columns that other tables may give.
    pub regroup: Option<fn(&mut Table, &Flags, &[&Column])>,
    /// The columns that that may take one for, other than those above.
    pub recast: &'static [&'static Column],
    /// The keys of [`PlanView::facts`] that every group has. They are null where there is no plan.
    pub constant_facts: &'static [&'static str],
    /// The columns of a plan that hold its decisions, the proper one first.
    pub decisions: &'static [&'static Column],
    /// The columns of a plan that follow from those, and that people edit all the same.
    pub consequences: &'static [&'static Column],
    /// For each kind of thing that is named in several places, the columns that hold its names.
    pub namings: &'static [&'static [&'static Column]],
    /// What none of its plans depends on, beyond what no planner's does.
    pub idle: &'static [Sense],
    /// The things that its tables can say in several ways.
    pub rivals: &'static [Rivals],
    /// How it leaves rows out of a plan, unless it removes them.
    pub leave_out: Option<LeaveOut>,
    /// What one of its decisions is, such as an order.
    pub decided: &'static str,
    /// What one group's plan does that another plan for it does not, in clauses such as "opens York".
    pub describe: fn(&[Change]) -> Vec<String>,
    pub pose: Pose,
}

/// Checks the inputs and turns the groups into questions. It reads a flag only for rows that the flag applies to.
type Pose = fn(&Context<'_>, &mut Remarks) -> Result<Questions, Error>;

/// Applies one of the library's builder methods, if there is a value for it.
#[inline(always)]
pub fn given<B, V>(builder: B, value: Option<V>, set: impl FnOnce(B, V) -> B) -> B {
    match value {
        Some(value) => set(builder, value),
        None => builder,
    }
}
