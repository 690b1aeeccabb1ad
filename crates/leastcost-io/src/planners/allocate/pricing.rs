//! Prices the user's own split.

use leastcost::{Number, Violation};

use super::Item;
use crate::planners::Pricing;
use crate::value::Value;
use crate::{Column, Kind};

pub(super) static AMOUNT: Column = Column::new("amount", Kind::Signed, "The amount taken").aliases(&[
    "allocation",
    "allocated",
    "ordered",
    "output",
    "quantity",
    "qty",
]);

impl Pricing for Item {
    fn len(&self) -> usize {
        self.sources.len()
    }

    fn name(&self, source: usize) -> Value<'_> {
        self.group.name_value(self.row_of(source))
    }

    fn cost_of(&self, amounts: &[Number]) -> Result<Number, Vec<Violation>> {
        self.problem.cost_of(amounts)
    }
}
