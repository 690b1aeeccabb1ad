//! The ranges of an order's size over which price breaks make its cost linear.

use super::breaks::Breaks;
use super::scales::Scales;
use crate::Number;
use crate::allocate::Break;
use crate::number::Int;

/// An order of `least..=most` packs costs `base + pack_cost · packs`, beside its order cost.
#[derive(Clone)]
pub(super) struct Tier<T> {
    pub(super) least: T,
    pub(super) most: T,
    pub(super) base: T,
    pub(super) pack_cost: T,
}

impl Breaks {
    /// They cover the orders of `least..=most` packs, in order.
    pub(super) fn tiers<T: Int>(&self, scales: &Scales, pack: &T, least: &T, most: &T) -> Vec<Tier<T>> {
        let packs_for = |each: &Break| -(-scales.quantity.to_int::<T>(&each.from_quantity)).div_floor(pack);
        let tier = |(index, (each, base)): (usize, (&Break, Number))| Tier {
            least: packs_for(each).max(least.clone()),
            most: self.list.get(index + 1).map_or(most.clone(), |next| (packs_for(next) - T::ONE).min(most.clone())),
            base: scales.cost.to_int(&base),
            pack_cost: scales.rate.to_int::<T>(&each.unit_cost) * pack,
        };
        self.with_bases().enumerate().map(tier).filter(|tier| tier.least <= tier.most).collect()
    }
}
