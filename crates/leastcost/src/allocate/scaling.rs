//! The units in which a problem is whole, and the integer width that it needs.

use super::goal::Goal;
use super::source::{Pricing, Source};
use crate::Number;
use crate::number::{Scale, Width};

/// The units in which a problem's amounts and costs are whole, and how large they get.
#[derive(Debug)]
pub(super) struct Scaling {
    pub(super) amounts: Scale,
    /// For the costs as given, which may be per unit or per unit squared.
    pub(super) rates: Scale,
    /// For the cost of an amount: `rates` times `amounts`, and times `amounts` again if any cost is quadratic.
    pub(super) costs: Scale,
    pub(super) has_squares: bool,
    /// No value in the search is larger.
    bound: f64,
}

/// The largest sizes among the sources, as given.
#[derive(Default)]
struct Sizes {
    amount: f64,
    fixed_cost: f64,
    unit_cost: f64,
    quadratic_cost: f64,
    sliding_capacity: Option<f64>,
}

impl Scaling {
    pub(super) fn of(sources: &[Source], quantity: &Number, goal: Goal, usual_multiple: &Number) -> Self {
        let (mut amounts, mut rates) = (Scale::of([quantity, usual_multiple]), Scale::of([]));
        let mut sizes = Sizes::default();
        let mut include = |largest: &mut f64, rate: &Number| {
            rates.include(rate);
            *largest = largest.max(rate.to_f64().abs());
        };
        for source in sources {
            source.for_each_limit(|limit| amounts.include(limit));
            source.multiple.iter().for_each(|multiple| amounts.include(multiple));
            let multiple = source.multiple.as_ref().unwrap_or(usual_multiple);
            sizes.amount = sizes.amount.max(useful(source, quantity, goal, multiple).to_f64() + multiple.to_f64());
            include(&mut sizes.fixed_cost, &source.fixed_cost);
            match &source.pricing {
                Pricing::Quadratic { unit_cost, quadratic_cost } => {
                    include(&mut sizes.unit_cost, unit_cost);
                    include(&mut sizes.quadratic_cost, quadratic_cost);
                }
                Pricing::Sliding { first_unit_cost: first, last_unit_cost: last } => {
                    [first, last].into_iter().for_each(|rate| include(&mut sizes.unit_cost, rate));
                    let capacity = source.capacity.as_ref().map_or(0.0, Number::to_f64);
                    sizes.sliding_capacity = Some(sizes.sliding_capacity.unwrap_or(0.0).max(capacity));
                }
                Pricing::Breaks { breaks, .. } => {
                    breaks.iter().for_each(|each| include(&mut sizes.unit_cost, &each.unit_cost));
                }
            }
        }
        let has_squares = sizes.quadratic_cost > 0.0;
        let costs = if has_squares { rates.times(&amounts).times(&amounts) } else { rates.times(&amounts) };
        let mut scaling = Self { amounts, rates, costs, has_squares, bound: 0.0 };
        scaling.bound = scaling.largest_value(&sizes, sources.len() as f64 + 1.0, quantity.to_f64(), goal);
        scaling
    }

    /// A price is a difference of two numerators over a run of at most an amount times a denominator. Tilting a piece
    /// by it multiplies a numerator by that run. The slack's amounts reach the sum of all others, as do the totals.
    fn largest_value(&self, sizes: &Sizes, count: f64, quantity: f64, goal: Goal) -> f64 {
        let (per_unit, amount) = (self.amounts.to_f64(), sizes.amount);
        let denominator = sizes.sliding_capacity.map_or(1.0, |capacity| 2.0 * (capacity + 1.0) * per_unit);
        let cost = 1.0 + sizes.fixed_cost + (3.0 * sizes.unit_cost + sizes.quadratic_cost * amount) * amount;
        let numerator = cost * self.costs.to_f64() * denominator;
        let run = amount * per_unit * denominator;
        let total = (count * amount + quantity) * per_unit;
        let widest = if goal == Goal::Exactly { run.max(count) } else { total * denominator };
        (16.0 * numerator * widest).max(4.0 * total)
    }

    pub(super) fn width(&self) -> Width {
        Width::holding(self.bound)
    }

    /// The search filters by floats, so every value must have one.
    pub(super) fn suits_floats(&self) -> bool {
        self.bound < 1e280
    }
}

/// An amount, within the capacity, that some cheapest plan does not exceed.
#[inline]
pub(super) fn useful(source: &Source, quantity: &Number, goal: Goal, multiple: &Number) -> Number {
    let within = |amount: &Number| source.capacity.as_ref().map_or(amount, |capacity| capacity.min(amount)).clone();
    if goal != Goal::AtLeast {
        return within(quantity);
    }
    // From `enough` on, the source alone meets the quantity and its cost only rises.
    let mut enough = quantity.max(&source.minimum).clone();
    match (&source.pricing, &source.capacity) {
        (Pricing::Sliding { .. }, Some(capacity)) => return capacity.clone(),
        (_, Some(capacity)) if capacity <= quantity || source.keeps_falling() => return capacity.clone(),
        (Pricing::Quadratic { unit_cost, quadratic_cost }, _) if unit_cost.is_negative() => {
            let cheapest = (-unit_cost).checked_div(&(quadratic_cost + quadratic_cost));
            enough = enough.max(cheapest.unwrap_or_default().ceil());
        }
        (Pricing::Breaks { breaks, .. }, _) => enough = enough.max(breaks[breaks.len() - 1].from_quantity.clone()),
        _ => {}
    }
    within(&(enough + multiple))
}
