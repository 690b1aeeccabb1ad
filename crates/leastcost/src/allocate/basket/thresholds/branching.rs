//! How a node is divided, once its bound is known.

use std::sync::Arc;

use super::top_up::TopUp;
use super::{Leaf, Node};
use crate::Number;
use crate::allocate::basket::market::{CLOSED, FREE, Purchase};
use crate::allocate::basket::master::{Column, Master};
use crate::kernel::shared_sort::SharedSort;
use crate::search::{Open, Search};

const TOP_UP_STEPS: usize = 20_000;
/// At prices up to this, the thresholds seem not to bind. That is then checked exactly.
const NO_PRICE: f64 = 1e-9;

impl<'m> Node<'_, 'm> {
    pub(super) fn branch(&mut self, master: &Master, search: &mut Search<'_, Purchase>) -> Vec<Open<Leaf<'m>>> {
        let split = self.disagreement(master);
        if split.is_none() || self.leaf.depth.is_multiple_of(8) {
            self.round(master, search);
        }
        if self.bound > self.market.cutoff(search) {
            return Vec::new();
        }
        if let Some(core) = self.narrow(self.market.cutoff(search) - self.bound) {
            return vec![core];
        }
        let mixed = master.others().flat_map(|(column, _)| [column, master.key(column.group)]);
        self.leaf.mixed = Arc::new(mixed.cloned().collect());
        if let Some((offer, mean)) = split {
            return self.split(offer, mean);
        }
        let amounts = self.amounts(master);
        if self.market.may_top_up && self.market.is_exact && master.lacks() {
            return self.around(&amounts, search);
        }
        if self.is_settled_apart(search) {
            return Vec::new();
        }
        self.split_any(&amounts, search)
    }

    /// The offer on whose cost the mix disagrees most, and its mean amount.
    fn disagreement(&self, master: &Master) -> Option<(usize, f64)> {
        let mut best = (0.0, None);
        for (column, _) in master.others() {
            let mix = Self::mix(master, column.group);
            for &(offer, _) in mix.iter().flat_map(|(column, _)| &column.taken) {
                let amount =
                    |column: &Column| column.taken.iter().find(|taken| taken.0 == offer).map_or(0.0, |taken| taken.1);
                let curve = self.market.offers[offer].curve;
                let amounts = || mix.iter().map(|&(column, weight)| (amount(column), weight));
                let (least, most) = amounts()
                    .fold((f64::MAX, 0.0f64), |(least, most), (amount, _)| (least.min(amount), most.max(amount)));
                let mean = amounts().map(|(amount, weight)| amount * weight).sum::<f64>().clamp(least, most);
                let cost: f64 = amounts().map(|(amount, weight)| curve.cost(amount) * weight).sum();
                let spread: f64 = amounts().map(|(amount, weight)| (curve.cost(amount) - cost).abs() * weight).sum();
                if least < most && spread + 1.0 > best.0 {
                    best = (spread + 1.0, Some((offer, mean.min(most - 1e-3).min(most.next_down()).max(least))));
                }
            }
        }
        best.1
    }

    /// Two nodes, with the amounts of an offer up to `at` and above it.
    fn split(&self, offer: usize, at: f64) -> Vec<Open<Leaf<'m>>> {
        let curve = self.market.offers[offer].curve;
        let [least, most] = self.ranges[offer];
        let (below, above) = (curve.down(at.floor()), curve.up(at.floor() + 1.0));
        let mut sides = [[least, below], [above, most]];
        if at - below < 0.3 * (above - below) {
            sides.reverse();
        }
        sides.map(|range| self.leaf.with([(offer, range)], self.bound)).into()
    }

    /// Splits the first range that is open, of a seller that lacks something if there is one.
    pub(super) fn split_any(&self, amounts: &[f64], search: &mut Search<'_, Purchase>) -> Vec<Open<Leaf<'m>>> {
        let market = self.market;
        let setting = &self.leaf.setting;
        let lacks = |seller: usize| {
            let costs =
                market.sellers[seller].offers.iter().map(|&offer| market.offers[offer].curve.cost(amounts[offer]));
            costs.sum::<f64>() < setting.thresholds[seller]
        };
        let is_open = |offer: &usize| self.ranges[*offer][0] < self.ranges[*offer][1];
        let lacking = setting.bound_sellers.iter().filter(|&&seller| lacks(seller));
        let first = lacking.flat_map(|&seller| &market.sellers[seller].offers).copied().filter(is_open);
        let dearest = first.max_by(|&a, &b| market.offers[a].rate.total_cmp(&market.offers[b].rate));
        match dearest.or_else(|| (0..amounts.len()).find(is_open)) {
            Some(offer) => self.split(offer, amounts[offer].min(self.ranges[offer][1] - 1.0)),
            None => {
                // With every amount fixed, an item has this allocation or none, and then the node has been pruned.
                market.propose(
                    &Vec::from_iter(amounts.iter().copied().enumerate().filter(|taken| taken.1 > 0.0)),
                    search,
                );
                Vec::new()
            }
        }
    }

    /// Whether each item's cheapest allocation, in exact arithmetic, reaches every threshold. That plan is then
    /// offered.
    fn is_settled_apart(&mut self, search: &mut Search<'_, Purchase>) -> bool {
        if self.leaf.prices.iter().any(|&price| price > NO_PRICE) {
            return false;
        }
        let market = self.market;
        let nothing = vec![0.0; self.leaf.prices.len()];
        let mut purchase = Purchase::new();
        for item in 0..market.items.len() {
            self.price(item, &nothing);
            if !self.subproblem.solve_exactly(item, self.budget) || self.subproblem.value == f64::INFINITY {
                return false;
            }
            purchase.extend(self.subproblem.taken());
        }
        market.propose(&purchase, search);
        let spends = market.spends(&purchase);
        self.leaf.setting.modes.iter().zip(&market.sellers).zip(spends).all(|((&modes, supplier), spend)| {
            let least = if modes == FREE { supplier.terms.highest_threshold() } else { &supplier.terms.min_spend };
            spend.is_none_or(|spend: Number| spend >= *least)
        })
    }

    /// Settles the plans that take at least these amounts, in which each seller is topped up by itself. Returns a node
    /// for each offer that is the first to take less.
    fn around(&mut self, amounts: &[f64], search: &mut Search<'_, Purchase>) -> Vec<Open<Leaf<'m>>> {
        let market = self.market;
        let setting = Arc::clone(&self.leaf.setting);
        let prices = self.leaf.prices.clone();
        let raised: Vec<_> = (0..amounts.len()).filter(|&offer| amounts[offer] > self.ranges[offer][0]).collect();
        let range = |offer: usize| (offer, [amounts[offer], self.ranges[offer][1]]);
        let open = (0..setting.modes.len()).filter(|&seller| setting.modes[seller] != CLOSED);
        let top_up =
            |seller: usize| TopUp::new(market, market.sellers[seller].offers.iter().map(|&offer| range(offer)));
        let mut top_ups: Vec<_> = open.map(|seller| (setting.thresholds[seller], top_up(seller))).collect();
        let least = setting.fees + top_ups.iter().map(|(threshold, top_up)| top_up.spend.max(*threshold)).sum::<f64>();
        let mut purchase = Purchase::new();
        let mut room = market.cutoff(search) + 1.0 - least;
        let mut is_proven = true;
        let is_better = top_ups.iter_mut().all(|(threshold, top_up)| {
            let (over, is_least) = top_up.reach(*threshold, room, TOP_UP_STEPS, &mut purchase);
            search.spend(20 * (TOP_UP_STEPS - top_up.steps_left));
            (room, is_proven) = (room - over.unwrap_or(0.0), is_proven && is_least);
            over.is_some()
        });
        if is_better {
            market.propose(&purchase, search);
        }
        let cutoff = market.cutoff(search);
        if self.bound > cutoff {
            return Vec::new();
        }
        if !is_proven && raised.is_empty() {
            return self.split_any(amounts, search);
        }
        let mut children = Vec::new();
        let mut held = Vec::new();
        for offer in raised {
            let item = market.offers[offer].item;
            let [least, most] = self.ranges[offer];
            self.ranges[offer] = [least, market.offers[offer].curve.down(amounts[offer] - 1.0)];
            self.price(item, &prices);
            let bound =
                self.bound + (self.subproblem.bound * (1.0 - market.rounding) - self.item_bounds[item]).max(0.0);
            if bound <= cutoff {
                children.push(self.leaf.with(held.iter().copied().chain([(offer, self.ranges[offer])]), bound));
            }
            self.ranges[offer] = [amounts[offer], most];
            held.push((offer, self.ranges[offer]));
        }
        children.extend((!is_proven).then(|| self.leaf.with(held, self.bound)));
        children.order_by(|a, b| b.bound.total_cmp(&a.bound));
        children
    }
}
