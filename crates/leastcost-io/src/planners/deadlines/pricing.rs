//! Prices the user's own choice of jobs to shorten.

use leastcost::{Number, Violation};

use super::Worker;
use crate::planners::Pricing;
use crate::value::Value;
use crate::{Column, Kind};

pub(super) static SHORTENED_BY: Column = Column::new("shortened_by", Kind::Signed, "The time bought").aliases(&[
    "shortened",
    "shorten by",
    "crashed by",
    "time saved",
]);

impl Pricing for Worker {
    fn len(&self) -> usize {
        self.group.len()
    }

    fn name(&self, job: usize) -> Value<'_> {
        self.group.name_value(job)
    }

    fn cost_of(&self, shortened_by: &[Number]) -> Result<Number, Vec<Violation>> {
        self.problem.cost_of(shortened_by)
    }
}
