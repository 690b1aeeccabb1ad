//! What can be wrong with a problem, or with a plan made elsewhere.

use std::fmt;

use crate::Number;

/// Bad input. A valid problem that has no plan is an [`Outcome`](crate::Outcome), not an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    row: Option<usize>,
    field: Option<&'static str>,
    message: String,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { row: None, field: None, message: message.into() }
    }

    /// A fault in `field`, of one row or (with `None`) of the whole problem.
    pub(crate) fn at(row: Option<usize>, field: &'static str, message: impl Into<String>) -> Self {
        Self { row, field: Some(field), message: message.into() }
    }

    /// Refuses a negative `value`.
    #[inline]
    pub(crate) fn unless_negative(row: Option<usize>, field: &'static str, value: &Number) -> Result<(), Self> {
        if value.is_negative() {
            Err(Self::at(row, field, format!("{value} is negative; use 0 or more")))
        } else {
            Ok(())
        }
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
    pub(crate) fn unless_miscounted(decisions: usize, rows: usize) -> Result<(), Vec<Self>> {
        let miscounted = || vec![Self::new(None, format!("the plan has {decisions} decisions for {rows} rows"))];
        if decisions == rows { Ok(()) } else { Err(miscounted()) }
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
