//! Branch and price over whole carts (Dantzig and Wolfe, 1960), for items that are wanted exactly, at plain prices.
//!
//! The continuous knapsack of `lagrangian` may reach a threshold with a sliver of a dear item, or with more of a cheap
//! one than is wanted. Where a few items make a threshold, as with trading cards, that leaves a gap which its tree does
//! not close. Here a seller's cart is in whole steps, and an item that every seller wants as a filler has a price below 0.
//!
//! The bound is the Lagrangian one at the master's duals, and so holds whatever the master's errors. A cart's value is a
//! sum over its seller's offers, of terms that are within `3u` of their price and cost, and the knapsack's losses are
//! rounded down. So the margin of [`rounding`](super::rounding) covers it, on a size of all prices and all goods.

mod generation;
mod pricing;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use dashu_int::IBig;

use super::market::{CLOSED, FREE, Item, Market, Modes, OPEN, Offer, PAID, Purchase, Supplier};
use super::master::Master;
use crate::search::{Open, Relaxation, Search, branch_and_bound};
use generation::Mix;
use pricing::{Domain, Line};

/// The master's basis is dense, with a row for each item.
const MOST_ITEMS: usize = 300;
const MOST_STEPS: f64 = 1e6;
/// In units of the mean price.
const FEW_STEPS: f64 = 14.0;
/// A weight or a number of steps this near to a whole number is taken for it. It is well above the rows' offsets.
const NEAR: f64 = 1e-3;

pub(super) struct Carts<'a> {
    market: &'a Market<'a>,
    /// For each offer.
    lines: Vec<Line>,
}

pub(super) struct Node {
    domain: Domain,
    /// Where the parent's ended.
    master: Arc<Master>,
    is_root: bool,
}

impl<'a> Carts<'a> {
    /// `None` unless the market is of this kind.
    pub(super) fn of(market: &'a Market<'a>) -> Option<Self> {
        let Market { items, offers, sellers, .. } = market;
        let is_plain =
            market.is_exact && market.max_sellers >= sellers.len() && !items.iter().any(|item| item.at_least);
        (is_plain && items.len() <= MOST_ITEMS).then_some(())?;
        let line = |offer: &Offer<'_>| {
            let ([piece], step) = (&offer.curve.pieces[..], offer.curve.step) else { return None };
            let is_linear = piece.least == step && piece.start == piece.slope * step && piece.most <= MOST_STEPS * step;
            is_linear.then(|| Line { item: offer.item, step, cost: piece.start, share: step / items[offer.item].need })
        };
        Some(Self { market, lines: offers.iter().map(line).collect::<Option<_>>()? })
    }

    /// Whether a few units make the threshold of a quarter of the sellers that have one. If not, the other tree's
    /// continuous knapsack is nearly as tight, and its nodes are far cheaper.
    pub(super) fn are_small(&self) -> bool {
        let Market { items, sellers, .. } = self.market;
        let cost: f64 =
            items.iter().flat_map(|item| item.alone.lower_bound()).map(|cost| self.market.grains(cost)).sum();
        let steps = |item: &Item<'_>| self.lines[item.offers.clone()].first().map_or(0.0, |line| line.share.recip());
        let few = FEW_STEPS * cost / items.iter().map(steps).sum::<f64>();
        let lowest =
            |seller: &Supplier| seller.tariffs.iter().map(|tariff| tariff.threshold).find(|&threshold| threshold > 0.0);
        let thresholds = Vec::from_iter(sellers.iter().filter_map(lowest));
        4 * thresholds.iter().filter(|&&threshold| threshold <= few).count() > thresholds.len()
    }

    /// As [`branch_and_bound`], from a bound that is known.
    pub(super) fn search(&self, bound: f64, search: &mut Search<'_, Purchase>) -> Option<IBig> {
        let market = self.market;
        let steps = market.offers.iter().map(|offer| [0, (offer.curve.most() / offer.curve.step) as u32]).collect();
        let domain = Domain { modes: market.sellers.iter().map(|seller| seller.modes).collect(), steps };
        let node = Node { domain, master: Arc::new(self.first_master()), is_root: true };
        branch_and_bound(self, Open { bound, node }, 400 * market.offers.len(), search)
    }

    /// Bounds a node, and gives its children with the likelier last.
    fn expand(&self, Open { bound, node }: Open<Node>, search: &mut Search<'_, Purchase>) -> Vec<Open<Node>> {
        let Node { mut domain, master, .. } = node;
        let mut master = Arc::unwrap_or_clone(master);
        let Some(proven) = self.generate(&mut master, &mut domain, search) else { return Vec::new() };
        let bound = bound.max(proven);
        let mix = self.mix(&master);
        self.offer(&mix.steps, search);
        if bound > self.market.cutoff(search) {
            return Vec::new();
        }
        let domains = if search.may_go_on() { self.divide(domain, &mix, search) } else { vec![domain] };
        let master = Arc::new(master);
        let child = |domain| Open { bound, node: Node { domain, master: Arc::clone(&master), is_root: false } };
        domains.into_iter().map(child).collect()
    }

    /// Offers so many steps of each offer, if they are whole and make up each need.
    fn offer(&self, steps: &[f64], search: &mut Search<'_, Purchase>) {
        let amount = |offer: usize| steps[offer].round() * self.lines[offer].step;
        if self.market.items.iter().all(|item| item.offers.clone().map(amount).sum::<f64>() == item.need) {
            let taken = (0..steps.len()).map(|offer| (offer, amount(offer))).filter(|taken| taken.1 > 0.0);
            self.market.propose(&Vec::from_iter(taken), search);
        }
    }

    /// Splits on whether a seller is used, else on whether it is paid, else on the steps of an offer.
    fn divide(&self, domain: Domain, mix: &Mix, search: &mut Search<'_, Purchase>) -> Vec<Domain> {
        let doubt = |share: f64| share.min(1.0 - share);
        let most_doubtful = |count: usize, doubt: &dyn Fn(usize) -> f64| {
            let best = (0..count).max_by(|&one, &other| doubt(one).total_cmp(&doubt(other)));
            best.filter(|&best| doubt(best) > NEAR)
        };
        let with_modes = |seller: usize, mut sides: [Modes; 2], share: f64| {
            if share < 0.5 {
                sides.reverse();
            }
            let side = |side| {
                let mut domain = domain.clone();
                domain.modes[seller] &= side;
                domain
            };
            sides.map(side).into()
        };
        let sellers = domain.modes.len();
        // A cart of few lines is hard to replace, so that deciding on it moves the bound most.
        let of_use = |seller: usize| {
            let doubt = doubt(mix.used[seller]);
            let is_open = domain.may_close(seller) && domain.modes[seller] != CLOSED && doubt > NEAR;
            if is_open { NEAR + doubt * mix.used[seller] / mix.lines[seller] } else { 0.0 }
        };
        if let Some(seller) = most_doubtful(sellers, &of_use) {
            return with_modes(seller, [CLOSED, OPEN], mix.used[seller]);
        }
        let of_fee = |seller: usize| if domain.modes[seller] & OPEN == OPEN { doubt(mix.paid[seller]) } else { 0.0 };
        if let Some(seller) = most_doubtful(sellers, &of_fee) {
            return with_modes(seller, [FREE | CLOSED, PAID], mix.paid[seller]);
        }
        let is_open = |offer: usize| {
            domain.steps[offer][0] < domain.steps[offer][1] && domain.modes[self.market.offers[offer].seller] != CLOSED
        };
        let of_steps = |offer: usize| {
            let doubt = doubt(mix.steps[offer].fract());
            if doubt > NEAR && is_open(offer) { doubt * (self.lines[offer].cost + 1.0) } else { 0.0 }
        };
        // A whole mix that its bound does not prove is rare, and then any split will do.
        let offers = || (0..self.lines.len()).filter(|&offer| is_open(offer));
        let any = || offers().find(|&offer| mix.steps[offer] > 0.5).or_else(|| offers().next());
        let Some(offer) = most_doubtful(self.lines.len(), &of_steps).or_else(any) else {
            self.offer(&Vec::from_iter(domain.steps.iter().map(|steps| f64::from(steps[0]))), search);
            return Vec::new();
        };
        let [least, most] = domain.steps[offer];
        let below = (mix.steps[offer] as u32).clamp(least, most - 1);
        let mut sides = [domain.clone(), domain];
        sides[0].steps[offer][1] = below;
        sides[1].steps[offer][0] = below + 1;
        sides[1].modes[self.market.offers[offer].seller] &= OPEN;
        if mix.steps[offer] < f64::from(below) + 0.5 {
            sides.reverse();
        }
        sides.into()
    }
}

impl Relaxation for Carts<'_> {
    type Node = Node;
    type Plan = Purchase;

    /// The root follows its likelier children to a plan, and returns all that it passed.
    fn branch(&self, open: Open<Node>, search: &mut Search<'_, Purchase>) -> Vec<Open<Node>> {
        let is_root = open.node.is_root;
        let mut children = self.expand(open, search);
        let mut passed = Vec::new();
        while is_root
            && search.may_go_on()
            && let Some(likelier) = children.pop()
        {
            passed.append(&mut children);
            children = self.expand(likelier, search);
        }
        passed.append(&mut children);
        passed
    }

    fn bytes(&self, node: &Node) -> usize {
        node.master.bytes() + size_of_val(&node.domain.steps[..]) + node.domain.modes.len()
    }
}
