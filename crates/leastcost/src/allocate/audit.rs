//! The price of any plan, straight from the definitions.

use super::problem::{Goal, Problem, round_down};
use super::source::Source;
use crate::{Number, Violation};

impl Problem {
    /// The cost of taking these amounts, one for each source, or every rule that they break.
    pub fn cost_of(&self, amounts: &[Number]) -> Result<Number, Vec<Violation>> {
        Violation::unless_miscounted(amounts.len(), self.sources.len())?;
        let mut broken = Vec::new();
        for (row, (source, amount)) in self.sources.iter().zip(amounts).enumerate() {
            broken.extend(self.faults(source, amount).map(|message| Violation::new(Some(row), message)));
        }
        let (total, quantity) = (amounts.iter().sum::<Number>(), &self.quantity);
        // Where the sources fall short, the most that they can give is all that can be asked.
        let due = self.amounts_if_short().map_or_else(|| quantity.clone(), |most| most.iter().sum());
        if total < due || (total > *quantity && self.goal == Goal::Exactly) {
            broken.push(Violation::new(None, format!("the amounts sum to {total}, but {quantity} is wanted")));
        }
        if broken.is_empty() { Ok(self.total_cost(amounts)) } else { Err(broken) }
    }

    fn faults(&self, source: &Source, amount: &Number) -> impl Iterator<Item = String> {
        let (threshold, multiple) = (source.threshold(), self.multiple(source));
        let too_small = amount < threshold && (source.must_run || !amount.is_zero());
        let exceeded = source.capacity.as_ref().filter(|&capacity| amount > capacity);
        let faults = [
            too_small.then(|| format!("the amount {amount} is below the minimum of {threshold}")),
            exceeded.map(|capacity| format!("the amount {amount} is above the capacity of {capacity}")),
            (round_down(amount, multiple) != *amount).then(|| format!("{amount} is not a multiple of {multiple}")),
        ];
        faults.into_iter().flatten()
    }
}
