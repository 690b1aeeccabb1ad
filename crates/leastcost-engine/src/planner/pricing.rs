//! How a planner prices a plan that was made elsewhere.

use jiff::civil::Date;
use leastcost::Number;
use leastcost_table::schema::Column;

use crate::value::Value;

/// For each of a planner's decisions and then its consequences, what its cell holds for each job, site, period or source.
///
/// Yes is 1, and a name is the index of what it names, or -1.
pub struct Decisions(pub Vec<Vec<Option<Number>>>);

/// A row whose cells cannot all hold.
pub struct Disagreement {
    pub index: usize,
    pub message: &'static str,
    /// The columns of which any one may be left out to settle it, each with what that means.
    pub ways_out: &'static [(&'static Column, &'static str)],
}

/// One group of a question. Indices count jobs, sites, periods or sources as the library's problem does.
pub trait Pricing: Sync {
    fn count(&self) -> usize;

    /// The name that a plan gives it.
    fn name(&self, index: usize) -> Value<'_>;

    /// What a sentence calls it, if the table has a better name than that.
    fn label(&self, _index: usize) -> Option<String> {
        None
    }

    /// The one whose stretch of time holds this day.
    fn holding(&self, _: Date) -> Option<usize> {
        None
    }

    /// What a cell of text says of one, if that names a choice of its own and not another row.
    fn choice(&self, _index: usize, _name: &str) -> Option<i64> {
        None
    }

    /// A decision as people compare it.
    fn shown(&self, _index: usize, decision: Number) -> Number {
        decision
    }

    /// The decision for each, where yes is 1, and an empty cell is 0. Or else one that makes no sense, and why.
    fn decide(&self, decisions: &Decisions) -> Result<Vec<Number>, (usize, &'static str)> {
        Ok(decisions.0[0].iter().map(|cell| cell.clone().unwrap_or_default()).collect())
    }

    /// Where the columns of a plan disagree.
    fn disagreement(&self, _: &Decisions) -> Option<Disagreement> {
        None
    }
}

/// What a plan for one question costs.
pub struct Costs {
    pub members: Vec<Number>,
    /// What belongs to no one group.
    pub shared: Number,
}

/// A rule that a plan for one question breaks.
pub struct Breach {
    /// Unless the rule is on several groups.
    pub member: Option<usize>,
    /// The job, site, period or source, unless the rule is on more.
    pub index: Option<usize>,
    pub message: String,
}

impl Breach {
    /// Those that the library found in the plan of one member, or else in what the members share.
    pub fn all(member: Option<usize>, error: &leastcost::Error) -> Vec<Self> {
        error.violations().iter().map(|rule| Self { member, index: rule.row(), message: rule.to_string() }).collect()
    }
}

/// Output rounds, and reading keeps 15 digits.
pub fn is_rounding_of(given: &Number, exact: &Number) -> bool {
    given == exact || (given - exact).abs() <= Number::scientific(5, -10) + exact.abs() * Number::scientific(1, -14)
}
