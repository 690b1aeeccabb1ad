//! What the events' times cost, in whole numbers.

use super::network::{Network, length};
use crate::Number;
use crate::number::{Int, Scale, Width};

/// The most that a bound weighs a tick by.
pub(super) const MOST_WEIGHT: i64 = 840 * 16;

pub(super) struct Costs<F> {
    /// For a tick of each job.
    pub(super) prices: Vec<F>,
    /// For a tick of the finish, before the target and after it.
    pub(super) slopes: [F; 2],
    pub(super) target: i64,
    scale: Scale,
}

fn slopes(network: &Network<'_>) -> [Number; 2] {
    let terms = &network.problem.terms;
    [&terms.early_bonus, &terms.late_penalty].map(|price| (price + &terms.overhead_cost) * network.time(1))
}

fn prices(network: &Network<'_>) -> impl Iterator<Item = Number> {
    let problem = network.problem;
    let price = |(place, &job): (usize, &usize)| Some(problem.prices[job].as_ref()? * network.calendar(place).tick());
    problem.order.iter().enumerate().map(move |job| price(job).unwrap_or_default()).chain([Number::ZERO])
}

/// A scale for the prices, and a width that holds many times what any events up to this count of work cost.
pub(super) fn price_scale(network: &Network<'_>, latest: i64) -> (Scale, Width) {
    let prices: Vec<_> = prices(network).chain(slopes(network)).collect();
    let scale = Scale::of(&prices);
    let sum = (prices.iter().map(Number::to_f64).sum::<f64>() + 1.0) * scale.to_f64();
    let times = (16 * network.tasks.len()).max(4 * MOST_WEIGHT as usize);
    (scale, Width::holding(sum * (latest as f64 + 1.0) * times as f64))
}

impl<F: Int> Costs<F> {
    pub(super) fn new(network: &Network<'_>, scale: Scale) -> Self {
        Self {
            prices: prices(network).map(|price| scale.to_int(&price)).collect(),
            slopes: slopes(network).map(|slope| scale.to_int(&slope)),
            target: network.problem.terms.target_finish.as_ref().map_or(0, |target| network.ticks(0, target)),
            scale,
        }
    }

    /// How much more it costs to have an event at the later of two times.
    pub(super) fn of_step(&self, event: usize, [from, to]: [i64; 2]) -> F {
        if event + 1 == 2 * self.prices.len() {
            let bend = self.target.clamp(from, to);
            return F::from(bend - from) * &self.slopes[0] + F::from(to - bend) * &self.slopes[1];
        }
        F::from(if event.is_multiple_of(2) { to - from } else { from - to }) * &self.prices[event / 2]
    }

    pub(super) fn in_money(&self, cost: &F) -> Number {
        self.scale.to_number(cost)
    }

    pub(super) fn of(&self, network: &Network<'_>, times: &[i64]) -> Number {
        let mut shortening = F::ZERO;
        for (place, (task, price)) in network.tasks.iter().zip(&self.prices).enumerate() {
            shortening += &(F::from(task.full - length(times, place)) * price);
        }
        let finish = network.time(times[network.finish()]);
        self.in_money(&shortening) + network.problem.terms.cost(&finish)
    }
}
