//! Coordinate ascent on the dual without capacities, smoothed by the proximal point method (Rockafellar, 1976).
//!
//! A depot's share is its last one, plus its saving less its cost over a *stiffness*, and at least 0. Each client in
//! turn sets its multiplier so that the shares within it add up to 1, and a price on the slots makes all shares add up
//! to their number. Unlike steps along subgradients, this converges to the optimum of the linear relaxation, in both
//! the multipliers and the shares, and a change in one corner of the map costs nothing in the others.

use super::core::Core;
use crate::kernel::best_k::keep_least;
use crate::search::{Point, is_clearly_above};

/// The sweeps between two looks at the bound.
const SWEEPS: usize = 4;
/// What the stiffness falls by at each look.
const COOLING: f64 = 0.95;
const MOMENTUM: f64 = 0.9;

struct Ascent<'a> {
    core: &'a Core,
    point: &'a mut Point,
    stiffness: f64,
    /// By depot, its share times the stiffness, plus the price. It may be below the price.
    levels: Vec<f64>,
    price: f64,
    /// What the price moved by in the last sweep.
    drift: f64,
    /// The cost of each depot that may matter to the client in hand, and its level at a multiplier of 0.
    near: Vec<(f64, f64)>,
    work: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// As a share of the cost for each open depot.
    /// It starts at the first, and falls to the second.
    pub(super) stiffness: [f64; 2],
    /// It ends once the bound is known to this share of its way to the cutoff, or after so many sweeps.
    pub(super) precision: f64,
    pub(super) most_sweeps: usize,
}

/// Moves the point until its value is above `cutoff`, or settles. Returns what that tends to, and the work done.
pub(super) fn ascend(
    core: &Core,
    point: &mut Point,
    cutoff: f64,
    pace: Pace,
    may_go_on: impl Fn(f64) -> bool,
) -> (f64, usize) {
    let mut ascent =
        Ascent { core, point, stiffness: 0.0, levels: vec![], price: 0.0, drift: 0.0, near: vec![], work: 0 };
    let mut gains = ascent.gains();
    let mut best = (ascent.value(&mut gains.clone()), ascent.point.multipliers.clone());
    let open = (core.opened.len() as f64 + ascent.point.shares.iter().sum::<f64>()).max(1.0);
    let [first, last] = pace.stiffness.map(|share| share * best.0.max(0.5 * cutoff).max(1.0) / open);
    ascent.stiffness = first;
    ascent.set_levels(&gains);
    ascent.set_price();
    let mut estimates = [f64::INFINITY; 3];
    for _ in 0..pace.most_sweeps / SWEEPS {
        let is_settled = estimates
            .iter()
            .all(|estimate| (estimate - best.0).abs() <= pace.precision * ((cutoff - best.0).abs() + 1.0));
        if is_settled && ascent.stiffness == last || is_clearly_above(best.0, cutoff) || !may_go_on(best.0) {
            break;
        }
        (0..SWEEPS).for_each(|_| ascent.sweep());
        gains.clear();
        gains.extend(
            ascent.levels.iter().zip(&ascent.point.shares).map(|(level, share)| level - ascent.stiffness * share),
        );
        // The errors of the multipliers and of the shares enter this only as a product.
        let gained: f64 =
            gains.iter().zip(&ascent.point.shares).map(|(gain, share)| (gain - ascent.price) * share).sum();
        let dual_sum = core.paid + ascent.point.multipliers.iter().sum::<f64>();
        estimates = [dual_sum - gained - ascent.price * core.slots as f64, estimates[0], estimates[1]];
        ascent.stiffness = last.max(COOLING * ascent.stiffness);
        ascent.set_levels(&gains);
        let value = ascent.value(&mut gains);
        if value > best.0 {
            best.0 = value;
            best.1.clone_from(&ascent.point.multipliers);
        }
    }
    ascent.point.multipliers = best.1;
    let estimate = if estimates[0].is_finite() { estimates[0].max(best.0) } else { best.0 };
    (estimate, ascent.work)
}

impl Ascent<'_> {
    /// Each depot's saving less its cost.
    fn gains(&self) -> Vec<f64> {
        let mut gains: Vec<_> = self.core.depots.iter().map(|depot| -depot.build).collect();
        for (client, &multiplier) in self.core.clients.iter().zip(&self.point.multipliers) {
            self.core.within(client, multiplier).for_each(|(depot, cost)| gains[depot] += multiplier - cost);
        }
        gains
    }

    fn value(&self, gains: &mut Vec<f64>) -> f64 {
        gains.retain(|&gain| gain > 0.0);
        // The bits of floats above 0 are in their order, and are quicker to compare.
        keep_least(gains, self.core.slots, |one, other| other.to_bits().cmp(&one.to_bits()));
        self.core.paid + self.point.multipliers.iter().sum::<f64>() - gains.iter().sum::<f64>()
    }

    fn set_levels(&mut self, gains: &[f64]) {
        self.levels = gains.iter().zip(&self.point.shares).map(|(gain, share)| gain + self.stiffness * share).collect();
    }

    /// The price and all multipliers tend to drift together, which momentum hastens.
    fn sweep(&mut self) {
        let before = self.price;
        self.price = (before + MOMENTUM * self.drift).max(0.0);
        (0..self.core.clients.len()).for_each(|client| self.set_multiplier(client));
        self.set_price();
        self.drift = self.price - before;
        for (level, share) in self.levels.iter_mut().zip(&mut self.point.shares) {
            let next = (*level - self.price).max(0.0) / self.stiffness;
            *level += self.stiffness * (next - *share);
            *share = next;
        }
        self.work += 4 * self.levels.len();
    }

    /// By Newton's method, which ends after a few steps on a convex, piecewise linear function.
    fn set_price(&mut self) {
        let wanted = self.stiffness * self.core.slots as f64;
        let mut last = usize::MAX;
        for _ in 0..if self.core.slots < self.levels.len() { 50 } else { 0 } {
            let above = self.levels.iter().filter(|&&level| level > self.price);
            let (count, sum) = above.fold((0, 0.0), |(count, sum), level| (count + 1, sum + level));
            if count == last {
                return;
            }
            (last, self.price) = (count, if count == 0 { 0.0 } else { ((sum - wanted) / count as f64).max(0.0) });
        }
    }

    fn set_multiplier(&mut self, index: usize) {
        let core = self.core;
        let client = &self.core.clients[index];
        let old = self.point.multipliers[index];
        let (depots, costs) = (&core.near[client.list[0]..client.list[1]], &core.costs[client.list[0]..client.list[1]]);
        // The multiplier will not pass the point where one depot alone has a whole share.
        let mut most = client.fallback;
        let mut inside = 0;
        let mut held = 0.0;
        let mut top = self.levels[depots[0] as usize] - self.price - (costs[0] - old).max(0.0);
        self.near.clear();
        while inside < costs.len() && costs[inside] < old {
            let level = self.levels[depots[inside] as usize] - self.price;
            if level > top.min(0.0) - self.stiffness {
                top = top.max(level);
                self.near.push((costs[inside], level - old));
                held += level.max(0.0);
            }
            inside += 1;
        }
        let mut end = inside;
        most = most.min(old + (self.stiffness - held).max(0.0) - top.min(0.0));
        while end < costs.len() && costs[end] <= most && held < self.stiffness {
            let level = self.levels[depots[end] as usize] - self.price;
            if level + most > costs[end] {
                self.near.push((costs[end], level - costs[end]));
                if costs[end] == old {
                    held += level.max(0.0);
                }
            }
            end += 1;
        }
        self.work += 30 + 3 * end;
        let new = self.balance(most);
        if new != old {
            self.point.multipliers[index] = new;
            for (&depot, &cost) in depots[..end].iter().zip(costs) {
                self.levels[depot as usize] += new.max(cost) - old.max(cost);
            }
        }
    }

    /// The least multiplier up to `most` at which the shares of the near depots reach 1. Their sum is convex between
    /// two costs and jumps at each, so Newton's method comes down to it, stopping at the jumps.
    fn balance(&mut self, most: f64) -> f64 {
        let mut multiplier = most;
        loop {
            self.near.retain(|&(cost, base)| cost < multiplier && base + multiplier > 0.0);
            let (count, Some(&(jump, _))) = (self.near.len(), self.near.last()) else { return multiplier };
            let root = (self.stiffness - self.near.iter().map(|near| near.1).sum::<f64>()) / count as f64;
            if root >= multiplier {
                return multiplier;
            }
            multiplier = root.max(jump);
        }
    }
}
