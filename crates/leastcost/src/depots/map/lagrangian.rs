//! The Lagrangian relaxation of "each client is served" (Cornuéjols, Fisher and Nemhauser, 1977).
//!
//! A depot's *saving* is what it gains by the clients that cost less than their multipliers, which with a capacity is
//! a continuous knapsack. The bound is the sum of the multipliers, plus the building costs less the savings of the best
//! choice of depots.
//!
//! The ascent is in floats, but the bound that prunes needs no margin, since it is worked out again in integers:
//!
//! - The core's costs and goods are never above the true ones, and its capacities never below.
//! - Costs are multiplied by a power of two, which is exact, and rounded down. So are the multipliers, and the bound
//!   holds for any of those.
//! - A capacity is relaxed too, at the price that the knapsack suggests. The depot's rent, `price · capacity`, is
//!   rounded up and a client's charge, `price · goods`, down. Those two products are the only ones in floats.
//! - The sums are exact, and the result is rounded down to a float.

use super::core::{Core, Depot};
use super::subproblem::choose;
use crate::kernel::continuous_knapsack::{Filling, Item, fill};
use crate::search::Dual;
use crate::search::directed::below;

/// Moves a rent or a charge past the error of its two products and of the factor itself: it is 9 roundings, and those
/// are at most 3.
const ROUNDING: f64 = 1e-15;

pub(super) struct Lagrangian<'a> {
    core: &'a Core,
    /// About the most that a bound can be.
    cutoff: f64,
    savings: Vec<f64>,
    /// By depot with a capacity: each client's gain for a unit, its goods and its index.
    knapsacks: Vec<Vec<Item<usize>>>,
    /// By depot. The critical ratio is the price of a unit of its capacity.
    fillings: Vec<Filling>,
    pub(super) work: usize,
}

/// Bounds that hold whatever the floats did.
pub(super) struct Proof {
    pub(super) bound: f64,
    /// By depot, for the plans that close it and those that open it.
    pub(super) if_decided: Vec<[f64; 2]>,
}

impl<'a> Lagrangian<'a> {
    pub(super) fn new(core: &'a Core, cutoff: f64) -> Self {
        let count = core.depots.len();
        let knapsacks = vec![Vec::new(); if core.has_capacities { count } else { 0 }];
        Self { core, cutoff, savings: vec![0.0; count], knapsacks, fillings: vec![Filling::default(); count], work: 0 }
    }

    /// The power of two that makes good use of 64 bits.
    fn scale(&self, multipliers: &[f64]) -> f64 {
        let size = multipliers.iter().sum::<f64>() + self.cutoff.clamp(1.0, 1e200);
        // Clearing the mantissa leaves a power of two.
        f64::from_bits(((1u64 << 58) as f64 / size).to_bits() & !0 << 52)
    }

    fn set_savings(&mut self, multipliers: &[f64]) {
        let core = self.core;
        self.savings.fill(0.0);
        self.knapsacks.iter_mut().for_each(Vec::clear);
        for (index, (client, &multiplier)) in core.clients.iter().zip(multipliers).enumerate() {
            let per_unit = client.goods.recip();
            let mut count = 0;
            for (depot, cost) in core.within(client, multiplier) {
                count += 1;
                self.savings[depot] += multiplier - cost;
                if core.has_capacities {
                    let ratio = (multiplier - cost) * per_unit;
                    self.knapsacks[depot].push(Item { ratio, size: client.goods, tag: index });
                }
            }
            self.work += 20 + count * if core.has_capacities { 8 } else { 2 };
        }
        for (depot, items) in self.knapsacks.iter_mut().enumerate() {
            let capacity = core.depots[depot].capacity;
            if items.iter().map(|item| item.size).sum::<f64>() <= capacity {
                self.fillings[depot] = Filling { whole: items.len(), ..Filling::default() };
                continue;
            }
            let filling = fill(items, capacity);
            let whole: f64 = items[..filling.whole].iter().map(|item| item.ratio * item.size).sum();
            self.savings[depot] = whole + filling.left * filling.ratio;
            self.fillings[depot] = filling;
        }
    }

    /// The bounds in integers. The floats only suggest a price for each depot's capacity, and any price is valid.
    pub(super) fn prove(&mut self, multipliers: &[f64]) -> Proof {
        let core = self.core;
        let scale = self.scale(multipliers);
        if core.has_capacities {
            self.set_savings(multipliers);
        }
        // A cast rounds toward 0, and stops at the largest integer.
        let whole = |cost: f64| (cost * scale) as i64;
        let rent = |(depot, filling): (&Depot, &Filling)| {
            let rent =
                if filling.ratio > 0.0 { whole(filling.ratio * depot.capacity * (1.0 + ROUNDING)) + 1 } else { 0 };
            whole(depot.build).min(1 << 61) - rent
        };
        let mut values: Vec<_> = core.depots.iter().zip(&self.fillings).map(rent).collect();
        let mut dual_sum = (core.paid * scale).min(1e30) as i128;
        for (client, &multiplier) in core.clients.iter().zip(multipliers) {
            let multiplier = multiplier.min(client.fallback);
            let dual = whole(multiplier);
            dual_sum += i128::from(dual);
            for (depot, cost) in core.within(client, multiplier) {
                let charge = whole(self.fillings[depot].ratio * client.goods * (1.0 - ROUNDING));
                values[depot] -= (dual - whole(cost)).saturating_sub(charge).max(0);
            }
        }
        let choice = choose(core, &values, true);
        let bound = |sum: i128| below(&(dual_sum + sum)) / scale;
        Proof { bound: bound(choice.least), if_decided: choice.if_decided.iter().map(|sums| sums.map(bound)).collect() }
    }
}

impl Dual for Lagrangian<'_> {
    fn range(&self, index: usize) -> [f64; 2] {
        let client = &self.core.clients[index];
        [self.core.costs[client.list[0]].min(client.fallback), client.fallback]
    }

    fn weight(&self, index: usize) -> f64 {
        self.core.clients[index].weight
    }

    fn evaluate(&mut self, multipliers: &[f64], subgradient: &mut [f64], shares: &mut [f64]) -> f64 {
        let core = self.core;
        let scale = self.scale(multipliers);
        self.set_savings(multipliers);
        let value = |(depot, saving): (&Depot, &f64)| (((depot.build - saving) * scale) as i64).min(1 << 61);
        let choice = choose(core, &core.depots.iter().zip(&self.savings).map(value).collect::<Vec<_>>(), false);
        shares.iter_mut().zip(&choice.is_chosen).for_each(|(share, &is_chosen)| *share = is_chosen.into());
        if core.has_capacities {
            subgradient.fill(1.0);
            for depot in (0..shares.len()).filter(|&depot| choice.is_chosen[depot]) {
                let Filling { whole, tied, share, .. } = self.fillings[depot];
                let (taken, rest) = self.knapsacks[depot].split_at(whole);
                taken.iter().for_each(|item| subgradient[item.tag] -= 1.0);
                rest[..tied].iter().for_each(|item| subgradient[item.tag] -= share);
            }
        } else {
            for ((client, &multiplier), slope) in core.clients.iter().zip(multipliers).zip(subgradient) {
                *slope =
                    1.0 - core.within(client, multiplier).filter(|&(depot, _)| choice.is_chosen[depot]).count() as f64;
            }
        }
        core.paid + multipliers.iter().sum::<f64>() + choice.least as f64 / scale
    }
}
