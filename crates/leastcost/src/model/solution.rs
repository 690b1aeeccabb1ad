//! The values of a model's variables, or the limits that allow none.

use std::fmt;

use super::statement::{Limit, Term};
use crate::{Number, Priced, Proof};

/// A value for each variable of a model. They are exact, and keep every rule exactly.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) values: Vec<Number>,
    pub(crate) total_cost: Number,
}

impl Solution {
    /// What it costs in all.
    pub fn total_cost(&self) -> &Number {
        &self.total_cost
    }

    /// What some terms come to, such as a decision that `formulate` gave.
    pub fn value(&self, sum: &[Term]) -> Number {
        sum.iter().map(|(coefficient, variable)| coefficient * &self.values[variable.index()]).sum()
    }
}

impl Priced for Solution {
    fn total_cost(&self) -> &Number {
        &self.total_cost
    }

    fn proof(&self) -> Proof {
        Proof::Numerical
    }
}

/// Limits that cannot all hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Clash {
    /// Unless the time ran out, none of them can be left out of the list. It is empty if easing none would help.
    pub limits: Vec<Limit>,
    /// The nearest value of the first with which they can all hold. Where any does, it gives a plan.
    pub nearest: Option<Number>,
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.limits.is_empty() { "no plan keeps the rules" } else { "no plan keeps " })?;
        for (place, Limit { field, row, value }) in self.limits.iter().enumerate() {
            write!(f, "{}the {field} of {value}", if place == 0 { "" } else { " and " })?;
            row.map_or(Ok(()), |row| write!(f, " at index {row}"))?;
        }
        self.nearest.as_ref().map_or(Ok(()), |nearest| write!(f, "; {nearest} for the first would do"))
    }
}
