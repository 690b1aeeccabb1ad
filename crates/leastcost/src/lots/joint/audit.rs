//! The price of any plan, straight from the definitions. It reads the problem by its public methods alone.

use std::cell::Cell;

use super::{Plan, Problem};
use crate::{Error, Number, Violation, lots};

impl Problem {
    /// What it costs if these amounts arrive, for each item and period, worked out without the solver.
    ///
    /// # Errors
    /// Each rule that an item's plan breaks. Its row is the item.
    pub fn cost_of(&self, arrivals: &[Vec<Number>]) -> Result<Number, Error> {
        Violation::unless_miscounted(arrivals.len(), self.items().len())?;
        self.cost_with(|index, item| item.cost_of(&arrivals[index]), fees_of(self.delivery_fee(), arrivals))
    }

    /// The same for a plan, without a list of its arrivals.
    pub(super) fn audit(&self, plan: &Plan) -> Result<Number, Error> {
        Violation::unless_miscounted(plan.items().len(), self.items().len())?;
        let has_arrival = vec![Cell::new(false); self.period_count()];
        let of_item = |index: usize, item: &lots::Problem| {
            item.cost_of_each(|period| {
                let arrival = plan.items()[index].arrival(period);
                has_arrival[period].update(|has| has || !arrival.is_zero());
                arrival
            })
        };
        let goods = self.cost_with(of_item, Number::ZERO)?;
        Ok(goods + self.delivery_fee() * Number::from(has_arrival.iter().filter(|has| has.get()).count()))
    }

    fn cost_with(
        &self,
        cost: impl Fn(usize, &lots::Problem) -> Result<Number, Error>,
        fees: Number,
    ) -> Result<Number, Error> {
        let (mut costs, mut violations) = (vec![fees], Vec::new());
        for (index, item) in self.items().iter().enumerate() {
            let of_item = |rule: &Violation| match rule.row() {
                Some(period) => Violation::new(Some(index), format!("the period at index {period} {rule}")),
                None => Violation::new(Some(index), rule.to_string()),
            };
            match cost(index, item) {
                Ok(cost) => costs.push(cost),
                Err(error) => violations.extend(error.violations().iter().map(of_item)),
            }
        }
        Error::unless_broken(violations, || costs.into_iter().sum())
    }
}

/// The fee for each period in which anything arrives, whether or not the items' plans keep their rules.
pub fn fees_of(delivery_fee: &Number, arrivals: &[Vec<Number>]) -> Number {
    let periods = 0..arrivals.iter().map(Vec::len).max().unwrap_or(0);
    let has_arrival = |&period: &usize| arrivals.iter().filter_map(|item| item.get(period)).any(|sum| !sum.is_zero());
    delivery_fee * Number::from(periods.filter(has_arrival).count())
}
