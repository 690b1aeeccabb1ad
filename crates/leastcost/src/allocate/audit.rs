//! The price of any plan, straight from the definitions. It reads the problem by its public methods alone.

use super::problem::Problem;
use super::source::{Break, Pricing};
use crate::{Error, Number, Violation};

impl Problem {
    /// What it costs to take these amounts, one for each source, worked out without the solver.
    ///
    /// # Errors
    /// Each amount that its source does not allow, and a wrong total. Where the sources fall short, the most that they
    /// can give is all that is asked.
    pub fn cost_of(&self, amounts: &[Number]) -> Result<Number, Error> {
        Violation::unless_miscounted(amounts.len(), self.source_count())?;
        let mut broken = Vec::new();
        let is_used = |&(source, amount): &(usize, &Number)| !amount.is_zero() || self.must_run(source);
        let checked_cost = |(source, amount): (usize, &Number)| {
            check(self, source, amount, &mut |fault| broken.push(Violation::new(Some(source), fault)));
            cost(self, source, amount)
        };
        let total_cost = amounts.iter().enumerate().filter(is_used).map(checked_cost).sum();
        let (total, quantity) = (amounts.iter().sum::<Number>(), self.quantity());
        let available = || (0..amounts.len()).map(|source| largest(self, source)).sum::<Option<Number>>();
        let is_too_little = total < *quantity && available().is_none_or(|available| total < available);
        if is_too_little || (total > *quantity && !self.at_least()) {
            broken.push(Violation::new(None, format!("the amounts sum to {total}, but {quantity} is wanted")));
        }
        Error::unless_broken(broken, || total_cost)
    }
}

#[inline]
fn check(problem: &Problem, source: usize, amount: &Number, note: &mut impl FnMut(String)) {
    let (least, multiple) = (least(problem, source), problem.multiple(source));
    if amount < least {
        note(format!("the amount {amount} is below the minimum of {least}"));
    }
    if let Some(capacity) = problem.capacity(source).filter(|&capacity| amount > capacity) {
        note(format!("the amount {amount} is above the capacity of {capacity}"));
    }
    if in_whole_packs(amount, multiple) != *amount {
        note(format!("{amount} is not a multiple of {multiple}"));
    }
}

fn in_whole_packs(amount: &Number, multiple: &Number) -> Number {
    if let Some((amount, multiple)) = amount.to_i64().zip(multiple.to_i64()).filter(|&(amount, _)| amount >= 0) {
        return (amount - amount % multiple).into();
    }
    amount.checked_div(multiple).expect("a multiple is above 0").floor() * multiple
}

/// The minimum, or the lowest break if that is higher.
fn least(problem: &Problem, source: usize) -> &Number {
    match problem.pricing(source) {
        Pricing::Breaks { breaks, .. } => problem.minimum(source).max(&breaks[0].from_quantity),
        _ => problem.minimum(source),
    }
}

/// The most that the source can give; `None` if there is no limit.
fn largest(problem: &Problem, source: usize) -> Option<Number> {
    let amount = in_whole_packs(problem.capacity(source)?, problem.multiple(source));
    Some(if amount < *least(problem, source) { Number::ZERO } else { amount })
}

/// It means nothing for an amount that the source does not allow.
pub(super) fn cost(problem: &Problem, source: usize, amount: &Number) -> Number {
    if amount.is_zero() {
        return if problem.must_run(source) { problem.fixed_cost(source).clone() } else { Number::ZERO };
    }
    let variable = match problem.pricing(source) {
        Pricing::Quadratic { unit_cost, quadratic_cost } => unit_cost * amount + quadratic_cost * amount * amount,
        Pricing::Sliding { first_unit_cost: first, last_unit_cost: last } => {
            // On average, a unit is half of the way from the first unit to the last one taken.
            let [taken, all] =
                [amount, problem.capacity(source).unwrap_or(amount)].map(|units| units - Number::from(1));
            let at_half = |price: Number| price * amount * Number::scientific(5, -1);
            match (taken.is_zero(), taken == all) {
                (true, _) => first.clone(),
                (_, true) => at_half(first + last),
                _ => at_half((first + first) * &all + (last - first) * taken).checked_div(&all).unwrap_or_default(),
            }
        }
        Pricing::Breaks { breaks, incremental } => cost_by_breaks(breaks, *incremental, amount),
    };
    variable + problem.fixed_cost(source)
}

fn cost_by_breaks(breaks: &[Break], incremental: bool, amount: &Number) -> Number {
    let (mut cost, mut left) = (Number::ZERO, amount);
    for tier in breaks[1..].iter().rev().filter(|tier| tier.from_quantity <= *amount) {
        if !incremental {
            return &tier.unit_cost * amount;
        }
        cost += &((left - &tier.from_quantity) * &tier.unit_cost);
        left = &tier.from_quantity;
    }
    cost + left * &breaks[0].unit_cost
}
