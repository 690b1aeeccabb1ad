//! The core of a market at a node: the items that still have a choice, with the offers that are left to them.

use std::sync::Arc;

use super::{Leaf, Node};
use crate::allocate::basket::market::{Item, Market, Offer, Purchase};
use crate::search::Open;

impl<'m> Node<'_, 'm> {
    /// Once the gap has halved, rules out the amounts whose reduced costs exceed it. If that fixes much, returns the
    /// same node on a core.
    pub(super) fn narrow(&mut self, gap: f64) -> Option<Open<Leaf<'m>>> {
        let market = self.market;
        let setting = Arc::clone(&self.leaf.setting);
        let prices = self.leaf.prices.clone();
        if !market.is_exact || gap >= self.leaf.narrowed_at / 2.0 {
            return None;
        }
        self.leaf.narrowed_at = gap;
        let before = self.ranges.clone();
        let mut allocation = Vec::new();
        for item in 0..market.items.len() {
            self.price(item, &prices);
            allocation.clear();
            allocation.extend(
                self.subproblem
                    .variables
                    .iter()
                    .map(|variable| variable.offer)
                    .zip(self.subproblem.amounts().iter().copied()),
            );
            for &(offer, amount) in &allocation {
                let curve = market.offers[offer].curve;
                for (end, other) in [curve.down(amount - 1.0), curve.up(amount + 1.0)].into_iter().enumerate() {
                    let mut range = self.ranges[offer];
                    if range[end] != amount {
                        self.ranges[offer][1 - end] = other;
                        self.price(item, &prices);
                        if self.subproblem.bound * (1.0 - market.rounding.copysign(self.subproblem.bound))
                            - self.item_bounds[item]
                            > gap
                        {
                            range[end] = amount;
                        }
                        self.ranges[offer] = range;
                    }
                }
            }
        }
        let open = |ranges: &[[f64; 2]]| ranges.iter().filter(|range| range[0] < range[1]).count();
        if 4 * open(&self.ranges) > 3 * setting.offers.iter().map(Vec::len).sum::<usize>() {
            self.ranges = before;
            return None;
        }
        let (core, cuts) = core(market, &self.ranges);
        let mut node =
            Leaf { cuts, narrowed_at: gap, depth: self.leaf.depth + 1, ..Leaf::new(&core, setting.modes.clone()) };
        node.prices = node
            .setting
            .bound_sellers
            .iter()
            .map(|&seller| setting.rows[seller].map_or(0.0, |row| prices[row]))
            .collect();
        Arc::get_mut(&mut node.setting).expect("it was just made").core = Some(core);
        Some(Open { bound: self.bound, node })
    }
}

/// `ranges` has one for each offer. An item whose amounts are all fixed counts as a short one does. Also returns the
/// ranges that are narrower than their offers' own, by the core's indices.
fn core<'a>(market: &Market<'a>, ranges: &[[f64; 2]]) -> (Market<'a>, Vec<(usize, [f64; 2])>) {
    let mut items = Vec::new();
    let mut offers = Vec::new();
    let mut cuts = Vec::new();
    let mut sellers = market.sellers.clone();
    let mut fixed = Purchase::new();
    sellers.iter_mut().for_each(|seller| seller.offers.clear());
    for item in &market.items {
        let left = item.offers.clone().filter(|&offer| ranges[offer][1] > 0.0);
        let first = offers.len();
        if left.clone().all(|offer| ranges[offer][0] == ranges[offer][1]) {
            fixed.extend(left.map(|offer| (offer, ranges[offer][0])));
            continue;
        }
        for index in left {
            let offer = &market.offers[index];
            cuts.extend((ranges[index] != [0.0, offer.curve.most()]).then_some((offers.len(), ranges[index])));
            sellers[offer.seller].offers.push(offers.len());
            offers.push(Offer { item: items.len(), ..*offer });
        }
        items.push(Item { offers: first..offers.len(), ..*item });
    }
    sellers.iter_mut().zip(market.spends(&fixed)).for_each(|(seller, spend)| seller.committed = spend);
    let goods: f64 = fixed.iter().map(|&(offer, units)| market.offers[offer].curve.cost(units)).sum();
    let mut core =
        Market { items, offers, sellers, fixed: market.whole(&fixed), constant: market.constant + goods, ..*market };
    (0..core.sellers.len()).for_each(|seller| core.read_terms(seller));
    (core, cuts)
}
