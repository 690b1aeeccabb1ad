//! The price of any plan, straight from the definitions. It reads the problem by its public methods alone.

use super::Problem;
use crate::{Error, Number, Violation};

impl Problem {
    /// What it costs if these amounts arrive, for each item and period, worked out without the solver.
    ///
    /// # Errors
    /// Each rule that an item's plan breaks. Its row is the item.
    pub fn cost_of(&self, arrivals: &[Vec<Number>]) -> Result<Number, Error> {
        Violation::unless_miscounted(arrivals.len(), self.items().len())?;
        let (mut costs, mut violations) = (Vec::new(), Vec::new());
        for (index, (item, arrivals)) in self.items().iter().zip(arrivals).enumerate() {
            let of_item = |rule: &Violation| match rule.row() {
                Some(period) => Violation::new(Some(index), format!("the period at index {period} {rule}")),
                None => Violation::new(Some(index), rule.to_string()),
            };
            match item.cost_of(arrivals) {
                Ok(cost) => costs.push(cost),
                Err(error) => violations.extend(error.violations().iter().map(of_item)),
            }
        }
        costs.push(fees_of(self.delivery_fee(), arrivals));
        Error::unless_broken(violations, || costs.into_iter().sum())
    }
}

/// The fee for each period in which anything arrives, whether or not the items' plans keep their rules.
pub fn fees_of(delivery_fee: &Number, arrivals: &[Vec<Number>]) -> Number {
    let periods = 0..arrivals.iter().map(Vec::len).max().unwrap_or(0);
    let has_arrival = |&period: &usize| arrivals.iter().filter_map(|item| item.get(period)).any(|sum| !sum.is_zero());
    delivery_fee * Number::from(periods.filter(has_arrival).count())
}
