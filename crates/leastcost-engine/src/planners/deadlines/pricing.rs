//! Prices the user's own choice of jobs to shorten.

use leastcost_table::schema::{Column, Kind};
use leastcost_table::words::Sense::*;

use super::Worker;
use crate::planner::Pricing;
use crate::value::Value;

pub(super) static SHORTENED_BY: Column = Column::new("shortened_by", Kind::Signed, "The time bought")
    .examples(&["shortened", "shorten by", "crashed by", "time saved"])
    .means(&[&[Cut], &[Crash]])
    .about(&[Time]);

impl Pricing for Worker {
    fn count(&self) -> usize {
        self.roster.count
    }

    fn name(&self, job: usize) -> Value<'_> {
        self.group.name_value(self.roster.row(job))
    }

    fn label(&self, job: usize) -> Option<String> {
        Some(self.short_name(job))
    }
}
