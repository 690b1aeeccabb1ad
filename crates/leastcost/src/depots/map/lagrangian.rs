//! The Lagrangian relaxation of "each client is served" (Cornuéjols, Fisher and Nemhauser, 1977).
//!
//! A depot's *saving* is what it gains by the clients that cost less than their multipliers, which with a capacity is
//! a continuous knapsack. The bound is the sum of the multipliers, plus the building costs less the savings of the best
//! choice of depots.

use super::core::{Core, Depot};
use super::subproblem::choose;
use crate::search::Dual;
use crate::search::directed::below;

/// More than the error of a few operations on floats.
const ROUNDING: f64 = 1e-15;

pub(super) struct Lagrangian<'a> {
    core: &'a Core,
    /// About the most that a bound can be.
    cutoff: f64,
    savings: Vec<f64>,
    /// By depot with a capacity: each client's gain for a unit, its goods and its index. Those that it takes come first.
    items: Vec<Vec<(f64, f64, usize)>>,
    /// By depot: how many clients it takes whole, what share of the next, and that one's gain for a unit.
    margins: Vec<(usize, f64, f64)>,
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
        let (count, limited) = (core.depots.len(), if core.has_capacities { core.depots.len() } else { 0 });
        let (savings, margins) = (vec![0.0; count], vec![(0, 0.0, 0.0); count]);
        Self { core, cutoff, savings, items: vec![Vec::new(); limited], margins, work: 0 }
    }

    /// The power of two that makes good use of 64 bits.
    fn scale(&self, multipliers: &[f64]) -> f64 {
        let size = multipliers.iter().sum::<f64>() + self.cutoff.clamp(1.0, 1e200);
        f64::from_bits(((1u64 << 58) as f64 / size).to_bits() & !0 << 52)
    }

    fn set_savings(&mut self, multipliers: &[f64]) {
        let core = self.core;
        self.savings.fill(0.0);
        self.items.iter_mut().for_each(Vec::clear);
        for (index, (client, &multiplier)) in core.clients.iter().zip(multipliers).enumerate() {
            let (mut count, per_unit) = (0, client.goods.recip());
            for (depot, cost) in core.within(client, multiplier) {
                count += 1;
                self.savings[depot] += multiplier - cost;
                if core.has_capacities {
                    self.items[depot].push(((multiplier - cost) * per_unit, client.goods, index));
                }
            }
            self.work += 20 + count * if core.has_capacities { 8 } else { 2 };
        }
        for (depot, items) in self.items.iter_mut().enumerate() {
            let (whole, share) = fill(items, core.depots[depot].capacity);
            self.margins[depot] = (whole, share, items.get(whole).map_or(0.0, |item| item.0));
            if let Some(part) = items.get(whole) {
                let gains = items[..whole].iter().map(|item| item.0 * item.1);
                self.savings[depot] = gains.sum::<f64>() + share * part.0 * part.1;
            }
        }
    }

    /// The bounds in integers. The floats only suggest a price for each depot's capacity, and any price is valid.
    pub(super) fn prove(&mut self, multipliers: &[f64]) -> Proof {
        let (core, scale) = (self.core, self.scale(multipliers));
        if core.has_capacities {
            self.set_savings(multipliers);
        }
        // A cast rounds toward 0, and stops at the largest integer.
        let whole = |cost: f64| (cost * scale) as i64;
        let rent = |(depot, margin): (&Depot, &(usize, f64, f64))| {
            let rent = if margin.2 > 0.0 { whole(margin.2 * depot.capacity * (1.0 + ROUNDING)) + 1 } else { 0 };
            whole(depot.build).min(1 << 61) - rent
        };
        let mut values: Vec<_> = core.depots.iter().zip(&self.margins).map(rent).collect();
        let mut dual_sum = (core.paid * scale).min(1e30) as i128;
        for (client, &multiplier) in core.clients.iter().zip(multipliers) {
            let multiplier = multiplier.min(client.fallback);
            let dual = whole(multiplier);
            dual_sum += i128::from(dual);
            for (depot, cost) in core.within(client, multiplier) {
                let charge = whole(self.margins[depot].2 * client.goods * (1.0 - ROUNDING));
                values[depot] -= (dual - whole(cost)).saturating_sub(charge).max(0);
            }
        }
        let choice = choose(core, &values, true);
        let bound = |sum: i128| below(&(dual_sum + sum)) / scale;
        Proof { bound: bound(choice.least), if_decided: choice.if_decided.iter().map(|sums| sums.map(bound)).collect() }
    }
}

/// Puts the best items first. Returns how many fit whole, and what share of the next does (Balas and Zemel, 1980).
fn fill(items: &mut [(f64, f64, usize)], mut room: f64) -> (usize, f64) {
    let goods = |items: &[(f64, f64, usize)]| items.iter().map(|item| item.1).sum::<f64>();
    let (mut first, mut end, mut rest) = (0, items.len(), goods(items));
    if rest <= room {
        return (end, 0.0);
    }
    while end - first > 1 {
        let guess = (((end - first) as f64 * room / rest) as usize).clamp(1, end - first - 1);
        items[first..end].select_nth_unstable_by_key(guess, |item| !item.0.to_bits());
        let better = goods(&items[first..first + guess]);
        if better <= room {
            (first, room, rest) = (first + guess, room - better, rest - better);
        } else {
            (end, rest) = (first + guess, better);
        }
    }
    (first, (room / items[first].1).min(1.0))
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
        let (core, scale) = (self.core, self.scale(multipliers));
        self.set_savings(multipliers);
        let value = |(depot, saving): (&Depot, &f64)| (((depot.build - saving) * scale) as i64).min(1 << 61);
        let choice = choose(core, &core.depots.iter().zip(&self.savings).map(value).collect::<Vec<_>>(), false);
        shares.iter_mut().zip(&choice.is_chosen).for_each(|(share, &is_chosen)| *share = is_chosen.into());
        if core.has_capacities {
            subgradient.fill(1.0);
            for depot in (0..shares.len()).filter(|&depot| choice.is_chosen[depot]) {
                let (items, (whole, share, _)) = (&self.items[depot], self.margins[depot]);
                items[..whole].iter().for_each(|item| subgradient[item.2] -= 1.0);
                items.get(whole).into_iter().for_each(|item| subgradient[item.2] -= share);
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
