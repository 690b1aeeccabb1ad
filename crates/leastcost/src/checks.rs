//! The checks that every planner makes of a problem's numbers and of a plan's cost.

use crate::{Error, Number, Violation};

impl Error {
    /// Refuses a negative `value`.
    #[inline]
    pub(crate) fn unless_negative(row: Option<usize>, field: &'static str, value: &Number) -> Result<(), Self> {
        if value.is_negative() {
            Err(Self::at(row, field, format!("{value} is negative; use 0 or more")))
        } else {
            Ok(())
        }
    }

    /// A plan's `cost`, unless it breaks any rules.
    pub(crate) fn unless_broken(violations: Vec<Violation>, cost: impl FnOnce() -> Number) -> Result<Number, Self> {
        if violations.is_empty() { Ok(cost()) } else { Err(Self::of_plan(violations)) }
    }
}
