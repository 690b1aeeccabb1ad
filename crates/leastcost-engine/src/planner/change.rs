//! A decision in which two plans for one group differ.

use leastcost::Number;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Change {
    /// The job, site, period or source, as a plan names it.
    pub name: String,
    /// The same for a sentence.
    pub shown: String,
    /// As [`Pricing`](super::Pricing) takes them. What a plan does not have is 0 in it.
    pub before: Number,
    pub after: Number,
}

impl Change {
    pub fn difference(&self) -> Number {
        &self.after - &self.before
    }
}
