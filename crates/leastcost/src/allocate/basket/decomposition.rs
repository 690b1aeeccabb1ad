//! A stronger bound at the same prices, by variable splitting (Guignard and Kim, 1987).
//!
//! The Lagrangian bound lets an item take part of a pack or of a price break. Here each offer is charged what it gained
//! there, as its share of the seller's fee, and each item is then solved in whole amounts.

use super::lagrangian::{Lagrangian, Segment};
use super::market::{CLOSED, Market, Modes, tariffs};
use super::subproblem::{Subproblem, Variable};
use crate::limits::Budget;

pub(super) struct Decomposition {
    pub(super) bound: f64,
    /// For each seller that an item uses, what of its fee no item pays.
    pub(super) unpaid: Vec<f64>,
    /// Whether each seller is used.
    pub(super) used: Vec<bool>,
    pub(super) work: usize,
}

/// `dual` has been certified at these prices. Its reduced costs become those that go with the new bound.
pub(super) fn decompose(
    market: &Market<'_>,
    segments: &[Vec<Segment>],
    modes: &[Modes],
    (dual, prices): (&mut Lagrangian<'_>, &[f64]),
    budget: &Budget<'_>,
) -> Decomposition {
    // For each tariff, the weight of its variables if it has any, and what each offer is charged.
    let mut weights = vec![[None; 2]; modes.len()];
    let mut charges = vec![[0.0; 2]; market.offers.len()];
    let mut unpaid = vec![[0.0; 2]; modes.len()];
    let margin = dual.margins[1];
    for (seller, reduced_costs) in &mut dual.reduced_costs {
        let supplier = &market.sellers[*seller];
        let modes = modes[*seller];
        let bases = [0, 1].map(|tariff| {
            supplier.tariffs[tariff].fee + (1.0 - reduced_costs[tariff].weight) * supplier.tariffs[tariff].threshold
        });
        // Charges that take a tariff's value below this would only lower the items' by as much or more.
        let floor = if modes & CLOSED == 0 {
            tariffs(modes).map(|tariff| bases[tariff]).fold(f64::MAX, f64::min)
        } else {
            margin
        };
        let is_one = tariffs(modes).count() == 2 && reduced_costs[0].weight == reduced_costs[1].weight;
        // With two variables they would do so twice.
        let floor = if tariffs(modes).count() == 2 && !is_one {
            floor.min(reduced_costs[0].value.max(reduced_costs[1].value))
        } else {
            floor
        };
        let mut paid = 0.0;
        for tariff in tariffs(modes) {
            let weight = reduced_costs[tariff].weight;
            let base = if is_one { bases[0].min(bases[1]) } else { bases[tariff] };
            if !(is_one && tariff == 1) {
                let gains =
                    || segments[*seller].iter().map(|segment| (segment.offer, segment.gain(prices, weight).max(0.0)));
                let all: f64 = gains().map(|(_, gain)| gain).sum();
                paid = all.min(base - floor).max(0.0);
                gains()
                    .filter(|_| paid > 0.0)
                    .for_each(|(offer, gain)| charges[offer as usize][tariff] += gain * (paid / all));
                (weights[*seller][tariff], unpaid[*seller][tariff]) = (Some(weight), base - floor);
            }
            reduced_costs[tariff].value = bases[tariff] - paid;
        }
    }
    let mut subproblem = Subproblem::new(market);
    let mut used = vec![[false; 2]; modes.len()];
    let mut total = market.constant + dual.choose();
    let mut size = 0.0;
    let mut origins = Vec::new();
    for (index, item) in market.items.iter().enumerate() {
        origins.clear();
        for offer in item.offers.clone() {
            let weights = weights[market.offers[offer].seller];
            origins.extend((0..2).filter_map(|tariff| Some((offer, tariff, weights[tariff]?))));
        }
        let variable = |&(offer, tariff, weight): &(usize, usize, f64)| Variable {
            weight,
            charge: charges[offer][tariff],
            ..Variable::plain(market, offer)
        };
        subproblem.solve(index, origins.iter().map(variable), budget);
        total += subproblem.bound;
        size += if subproblem.bound.is_finite() { subproblem.bound + prices[index] } else { 0.0 };
        for (&(offer, tariff, _), _) in origins.iter().zip(subproblem.amounts()).filter(|(_, amount)| **amount > 0.0) {
            let seller = market.offers[offer].seller;
            used[seller][tariff] = true;
            unpaid[seller][tariff] -= charges[offer][tariff];
        }
    }
    let owed = |(unpaid, used): (&[f64; 2], &[bool; 2])| {
        (0..2).filter(|&tariff| used[tariff]).map(|tariff| unpaid[tariff]).sum()
    };
    Decomposition {
        bound: dual.lowered(total, size),
        unpaid: unpaid.iter().zip(&used).map(owed).collect(),
        used: used.iter().map(|used| used[0] || used[1]).collect(),
        work: subproblem.work + 10 * market.offers.len(),
    }
}
