//! What can be wrong with a problem, or with a plan made elsewhere.

use std::fmt;

/// The violations that an error shows. It counts the rest.
const MOST_SHOWN: usize = 5;

/// What is wrong with a problem or a plan. A valid problem that has no plan is an [`Outcome`](crate::Outcome) instead.
///
/// ```
/// use leastcost::allocate::{Problem, Source};
/// use leastcost::{Error, ErrorKind, Number};
///
/// fn price(amount: i32) -> Result<Number, Error> {
///     Problem::builder(vec![Source::linear(2).capacity(8)], 5).build()?.cost_of(&[amount.into()])
/// }
///
/// let error = price(9).unwrap_err();
/// assert_eq!((error.kind(), error.violations().len()), (ErrorKind::Plan, 2));
/// assert_eq!(
///     error.to_string(),
///     "at index 0: the amount 9 is above the capacity of 8; the amounts sum to 9, but 5 is wanted"
/// );
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    violations: Vec<Violation>,
    row: Option<usize>,
    field: Option<&'static str>,
    message: String,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value of the problem.
    Input,
    /// A plan that was given to `cost_of` breaks rules.
    Plan,
    /// A model would be too large for any general solver.
    TooLarge,
    /// A model's [interrupt](crate::model::Model::interrupt) was set.
    Interrupted,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self::of_kind(ErrorKind::Input, message)
    }

    pub(crate) fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, violations: Vec::new(), row: None, field: None, message: message.into() }
    }

    pub(crate) fn of_plan(violations: Vec<Violation>) -> Self {
        let placed = |each: &Violation| each.row.map_or(each.to_string(), |row| format!("at index {row}: {each}"));
        let rest = violations.len().checked_sub(MOST_SHOWN + 1).map(|rest| format!("and {} more", rest + 1));
        let message = Vec::from_iter(violations.iter().take(MOST_SHOWN).map(placed).chain(rest)).join("; ");
        Self { violations, ..Self::of_kind(ErrorKind::Plan, message) }
    }

    /// A fault in `field`, of one row or (with `None`) of the whole problem.
    pub(crate) fn at(row: Option<usize>, field: &'static str, message: impl Into<String>) -> Self {
        Self { row, field: Some(field), ..Self::new(message) }
    }

    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Each rule that a plan breaks. There are none for another kind.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    /// The job, site, period or source at fault, counted from 0 in the order given.
    pub fn row(&self) -> Option<usize> {
        self.row
    }

    /// The name of the value at fault, such as `duration`.
    pub fn field(&self) -> Option<&str> {
        self.field
    }

    /// What is wrong and how to fix it, without the row and field.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.row, self.field) {
            (Some(row), Some(field)) => write!(f, "{field} at index {row}: {}", self.message),
            (None, Some(field)) => write!(f, "{field}: {}", self.message),
            (_, None) => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {}

/// A rule that a plan breaks, as found by a problem's `cost_of`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    row: Option<usize>,
    message: String,
}

impl Violation {
    pub(crate) fn new(row: Option<usize>, message: impl Into<String>) -> Self {
        Self { row, message: message.into() }
    }

    /// Refuses a plan that does not have one decision for each row.
    pub(crate) fn unless_miscounted(decisions: usize, rows: usize) -> Result<(), Error> {
        let miscounted = || vec![Self::new(None, format!("the plan has {decisions} decisions for {rows} rows"))];
        if decisions == rows { Ok(()) } else { Err(Error::of_plan(miscounted())) }
    }

    /// The job, site, period or source that breaks the rule, counted from 0; `None` for a rule on the whole plan.
    pub fn row(&self) -> Option<usize> {
        self.row
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Violation {}
