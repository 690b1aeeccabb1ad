//! Prices the user's own choice of depots.

use leastcost::{Number, Violation};

use super::Route;
use crate::planners::Pricing;
use crate::value::Value;
use crate::{Column, Kind};

pub(super) static OPEN: Column =
    Column::new("open", Kind::YesNo, "Whether a depot is open").aliases(&["is open", "build", "built"]);

impl Pricing for Route {
    fn len(&self) -> usize {
        self.group.len()
    }

    fn name(&self, site: usize) -> Value<'_> {
        self.group.name_value(site)
    }

    fn cost_of(&self, open: &[Number]) -> Result<Number, Vec<Violation>> {
        self.problem.cost_of(&open.iter().map(|open| !open.is_zero()).collect::<Vec<_>>())
    }
}
