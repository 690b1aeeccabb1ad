//! The price of any plan, straight from the definitions. It reads the problem by its public methods alone.

use super::plan::Plan;
use super::problem::Problem;
use crate::{Error, Number, Violation};

impl Problem {
    /// What it costs to take these amounts, one for each source of each item, worked out without the solver.
    ///
    /// # Errors
    /// What [`allocate::Problem::cost_of`](crate::allocate::Problem::cost_of) finds, with the item as the row; and,
    /// without a row, each spend below its minimum, and too many sellers.
    pub fn cost_of(&self, amounts: &[Vec<Number>]) -> Result<Number, Error> {
        Violation::unless_miscounted(amounts.len(), self.item_count())?;
        let (mut total, mut broken) = (Number::ZERO, Vec::new());
        for (item, amounts) in amounts.iter().enumerate() {
            Violation::unless_miscounted(amounts.len(), self.item(item).source_count())?;
            match self.item(item).cost_of(amounts) {
                Ok(cost) => total += &cost,
                Err(error) => broken.extend(error.violations().iter().map(|rule| {
                    let place = rule.row().map(|source| format!("at source {source}, ")).unwrap_or_default();
                    Violation::new(Some(item), format!("{place}{rule}"))
                })),
            }
        }
        match delivery_of(self, amounts, &|seller| format!("seller {seller}")) {
            Ok(fees) => total += &fees,
            Err(error) => broken.extend_from_slice(error.violations()),
        }
        Error::unless_broken(broken, || total)
    }

    /// What a plan costs, which may leave out the items that have none by themselves.
    pub(super) fn audit(&self, plan: &Plan) -> Result<Number, Error> {
        let amounts = plan.decisions();
        let planned = (0..self.item_count()).filter(|&item| plan.item(item).is_ok());
        let costs = planned.map(|item| self.item(item).cost_of(&amounts[item])).collect::<Result<Vec<_>, _>>()?;
        Ok(costs.into_iter().sum::<Number>() + delivery_of(self, &amounts, &|seller| format!("seller {seller}"))?)
    }
}

/// The fees that these amounts pay, or the sellers' terms that they break, in which each has this `name`.
pub fn delivery_of(
    problem: &Problem,
    amounts: &[Vec<Number>],
    name: &dyn Fn(usize) -> String,
) -> Result<Number, Error> {
    let mut spends = vec![None::<Number>; problem.seller_count()];
    for (item, amounts) in amounts.iter().enumerate() {
        for (source, amount) in amounts.iter().enumerate().filter(|(_, amount)| !amount.is_zero()) {
            *spends[problem.seller(item, source)].get_or_insert_default() +=
                &crate::allocate::audit::cost(problem.item(item), source, amount);
        }
    }
    let (mut fees, mut broken) = (Number::ZERO, Vec::new());
    for (seller, spend) in spends.iter().enumerate().filter_map(|(seller, spend)| Some((seller, spend.as_ref()?))) {
        let least = problem.min_spend(seller);
        if spend < least {
            broken.push(format!("the spend with {} is {spend}, below its minimum of {least}", name(seller)));
        }
        if problem.free_from(seller).is_none_or(|free_from| spend < free_from) {
            fees += problem.delivery_fee(seller);
        }
    }
    let used = spends.iter().flatten().count();
    let exceeded = problem.max_sellers().filter(|&most| used > most);
    broken.extend(exceeded.map(|most| format!("the number of sellers is {used}, above the limit of {most}")));
    Error::unless_broken(broken.into_iter().map(|rule| Violation::new(None, rule)).collect(), || fees)
}
