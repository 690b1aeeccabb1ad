//! The Lagrangian dual of the total, in floats, with limits on how many units of each class are on.
//!
//! The classes are nested or apart, so at any price the cheapest choice is greedy. The price is found by cutting planes
//! (Kelley, 1960). Every bound is lowered by more than its rounding error.

use std::cmp::Ordering;
use std::ops::Range;

use crate::allocate::model::{Curve, Piece};
use crate::number::Int;

const MOST_PRICES: usize = 80;

/// From `least` to `most` of the units in a class are on. A node lists these with the smaller classes first.
#[derive(Clone)]
pub(super) struct Count {
    pub(super) class: Range<usize>,
    pub(super) least: usize,
    pub(super) most: usize,
}

/// A convex piece, whose cost after `y` steps from `low` is `first + (linear + square · y) · y`.
pub(super) struct FloatPiece {
    pub(super) low: f64,
    step: f64,
    steps: f64,
    first: f64,
    linear: f64,
    square: f64,
    half_inverse: f64,
}

impl FloatPiece {
    /// The cost counts from `level`.
    pub(super) fn new<T: Int>(curve: &Curve<T>, piece: &Piece<T>, level: &T) -> Self {
        let step = curve.step.to_f64();
        let cost = |numerator: T| numerator.to_f64() / curve.denominator.to_f64();
        let square = cost(piece.square.clone()).max(0.0) * step * step;
        Self {
            low: piece.low.to_f64(),
            step,
            steps: piece.steps(&curve.step),
            first: cost(piece.at(&piece.low) - level),
            linear: cost(piece.low.plus(&piece.low) * &piece.square + &piece.linear) * step,
            square,
            half_inverse: if square > 0.0 { 0.5 / square } else { 1e150 },
        }
    }

    pub(super) fn high(&self) -> f64 {
        self.low + self.steps * self.step
    }

    /// No term of its cost is larger.
    pub(super) fn size(&self) -> f64 {
        self.first.abs() + (self.linear.abs() + self.square * self.steps) * self.steps
    }

    /// The least of `cost − price · amount`, and the amount that has it.
    #[inline]
    pub(super) fn best(&self, price: f64) -> (f64, f64) {
        // Adding 2^52 rounds to a whole number.
        const WHOLE: f64 = (1u64 << 52) as f64;
        let linear = self.linear - price * self.step;
        let steps = (-linear * self.half_inverse).clamp(0.0, self.steps) + WHOLE - WHOLE;
        (self.first - price * self.low + (linear + self.square * steps) * steps, self.low + steps * self.step)
    }
}

/// The cheapest choice at one price.
#[derive(Clone)]
pub(super) struct Tangent {
    pub(super) price: f64,
    pub(super) value: f64,
    /// What the choice leaves of the target.
    pub(super) slope: f64,
    pub(super) is_on: Vec<bool>,
}

/// The tangents on either side of the best price, which are one and the same if it meets the target.
pub(super) struct Solution {
    pub(super) bound: f64,
    pub(super) sides: [Tangent; 2],
}

pub(super) struct Dual {
    /// What each unit costs when on, beyond its cost when off.
    pub(super) units: Vec<FloatPiece>,
    /// The curves that have no choice to be off.
    pub(super) others: Vec<FloatPiece>,
    /// The cost of every unit being off.
    pub(super) idle_cost: f64,
    pub(super) target: f64,
    /// The sums of the sizes of all terms of cost, and of amount.
    pub(super) sizes: [f64; 2],
    /// Curves priced so far.
    pub(super) work: usize,
}

impl Dual {
    /// More than the rounding error of the value at a price: a few roundings in each term, and one for each in the sum.
    pub(super) fn error(&self, price: f64) -> f64 {
        (self.units.len() + self.others.len() + 32) as f64
            * f64::EPSILON
            * (self.sizes[0] + price.abs() * self.sizes[1])
    }

    fn tangent(&mut self, counts: &[Count], price: f64) -> Option<Tangent> {
        self.work += self.units.len() + self.others.len();
        let best: Vec<_> = self.units.iter().map(|unit| unit.best(price)).collect();
        let order = |left: usize, right: usize| best[left].0.total_cmp(&best[right].0);
        let is_on = choose(counts, best.len(), order, |unit| best[unit].0 < 0.0)?;
        let chosen = best.iter().zip(&is_on).filter(|(_, is_on)| **is_on).map(|(best, _)| *best);
        let all = chosen.chain(self.others.iter().map(|other| other.best(price)));
        let start = (self.idle_cost + price * self.target, self.target);
        let (value, slope) = all.fold(start, |(value, slope), (own, amount)| (value + own, slope - amount));
        Some(Tangent { price, value, slope, is_on })
    }

    /// Starts from `price`, and works to a small share of what the bound lacks of `cutoff`. `None` if no plan that keeps
    /// the counts costs less than that.
    pub(super) fn solve(&mut self, counts: &[Count], mut price: f64, cutoff: f64) -> Option<Solution> {
        let mut stride = (price.abs() / 64.0).max(1e-6 * self.sizes[0] / self.sizes[1]);
        let mut sides = [None::<Tangent>, None];
        let mut bound = f64::MIN;
        let mut first = None;
        for round in 0..MOST_PRICES {
            let tangent = self.tangent(counts, price)?;
            bound = bound.max(tangent.value - self.error(price));
            if bound >= cutoff {
                return None;
            }
            if tangent.slope == 0.0 {
                return Some(Solution { bound, sides: [tangent.clone(), tangent] });
            }
            let side = usize::from(tangent.slope < 0.0);
            let first = *first.get_or_insert(tangent.value);
            sides[side] = Some(tangent);
            let [Some(low), Some(high)] = &sides else {
                price += if side == 0 { stride } else { -stride };
                stride *= 4.0;
                continue;
            };
            let width = high.price - low.price;
            let crossing = (high.value - low.value - high.slope * width) / (low.slope - high.slope);
            let peak = low.value + low.slope * crossing;
            // While the units that are on stay the same, the slope is nearly linear in the price.
            let is_smooth = low.is_on == high.is_on;
            let wanted = if is_smooth { 0.0 } else { (cutoff - peak).min(peak - first) / 32.0 };
            price = low.price
                + if is_smooth && round % 3 > 0 { width * low.slope / (low.slope - high.slope) } else { crossing };
            if peak - bound <= wanted.max(4.0 * self.error(price)) || !(low.price < price && price < high.price) {
                break;
            }
        }
        let [low, high] = sides;
        let (low, high) = (low.clone().or_else(|| high.clone())?, high.or(low)?);
        Some(Solution { bound, sides: [low, high] })
    }
}

/// The cheapest units to have on, given their `order` by cost and whether each `gains`. `None` if the counts clash.
pub(super) fn choose(
    counts: &[Count],
    units: usize,
    order: impl Fn(usize, usize) -> Ordering,
    gains: impl Fn(usize) -> bool,
) -> Option<Vec<bool>> {
    let mut forced = vec![None; units];
    let mut free = Vec::new();
    let order = |left: &usize, right: &usize| order(*left, *right).then(left.cmp(right));
    for Count { class, least, most } in counts {
        free.clear();
        free.extend(class.clone().filter(|&unit| forced[unit].is_none()));
        let on = forced[class.clone()].iter().filter(|&&state| state == Some(true)).count();
        let (least, most) = (least.saturating_sub(on), most.checked_sub(on)?.min(free.len()));
        if least > most {
            return None;
        }
        if most < free.len() {
            free.select_nth_unstable_by(most, order);
        }
        if 0 < least && least < most {
            free[..most].select_nth_unstable_by(least, order);
        }
        free[..least].iter().for_each(|&unit| forced[unit] = Some(true));
        free[most..].iter().for_each(|&unit| forced[unit] = Some(false));
    }
    Some(forced.iter().enumerate().map(|(unit, state)| state.unwrap_or_else(|| gains(unit))).collect())
}
