//! The general solver: a model goes to a back end in floats, and comes back as an exact plan.

mod attempts;
pub(crate) mod clash;
mod elimination;
mod program;
mod vertex;

pub(crate) use attempts::search;

use crate::limits::Budget;
use crate::model::{Clash, Model, Solution};
use crate::{Limits, Outcome};

impl Model {
    /// The cheapest values, by the [general solver](crate::general_solver). Its proof is [numerical](crate::Proof).
    ///
    /// The outcome is `Failed` if the model has quadratic costs, or no least cost.
    pub fn solve(&self, limits: &Limits) -> Outcome<Solution, Clash> {
        let budget = limits.start();
        solve(self, &budget).map_reason(|()| clash::of(self, &budget))
    }
}

fn solve(model: &Model, budget: &Budget<'_>) -> Outcome<Solution, ()> {
    search(model, None, budget, |values| vertex::complete(model, values, budget))
}
