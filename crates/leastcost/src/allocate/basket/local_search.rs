//! Adds, drops and swaps sellers while that pays (Kuehn and Hamburger, 1963).
//!
//! A spend below a threshold counts as if the difference were bought on top. `thresholds` then makes a plan of it.

use super::market::{CLOSED, Market, Modes, Purchase, tariffs};
use super::subproblem::{Subproblem, Variable};
use crate::kernel::shared_sort::SharedSort;

/// The nodes for one item, and the most sellers that are tried in one pass.
const NODES: usize = 6;
const CANDIDATES: usize = 400;
/// Running sums drift as moves are made and undone. A penalty below the first is none, and a move must save more than
/// the second as a share of the total, and more than the largest costs that passed through it may have left. No proof rests on either.
const NO_FLAW: f64 = 1e-6;
const DRIFT: f64 = 1e-9;

/// How one item is bought. If it cannot be, `cost` is a penalty for how much is missing.
#[derive(Clone, Default)]
struct Allocation {
    cost: f64,
    /// A new offer is of no use unless its rate is below this.
    rate: f64,
    taken: Purchase,
}

pub(super) struct LocalSearch<'a> {
    market: &'a Market<'a>,
    subproblem: Subproblem<'a>,
    is_open: Vec<bool>,
    /// For each item, the offers of the open sellers.
    available: Vec<Vec<usize>>,
    bought: Vec<Allocation>,
    /// For each seller, its lines and spend.
    carts: Vec<(usize, f64)>,
    used: usize,
    /// The costs of the items and the sellers' charges. Penalties are apart, since they would swamp them.
    total: f64,
    missing: f64,
    /// What items had before the moves that may be undone.
    undo: Vec<(usize, Allocation)>,
    spare: Vec<Purchase>,
}

impl<'a> LocalSearch<'a> {
    /// Opens the sellers that rank above a half and those that are then needed, and drops what does not pay.
    pub(super) fn new(market: &'a Market<'a>, modes: &[Modes], ranks: &[f64]) -> Self {
        let items = market.items.len();
        let sellers = market.sellers.len();
        let carts: Vec<_> =
            market.sellers.iter().map(|supplier| (usize::from(supplier.committed.is_some()), 0.0)).collect();
        let mut own = Self {
            market,
            subproblem: Subproblem::new(market),
            is_open: vec![false; sellers],
            available: vec![Vec::new(); items],
            bought: vec![Allocation::default(); items],
            used: carts.iter().map(|cart| cart.0).sum(),
            carts,
            total: market.constant,
            missing: 0.0,
            undo: Vec::new(),
            spare: Vec::new(),
        };
        own.total += (0..sellers).map(|seller| own.charge(seller).0).sum::<f64>();
        let rank = |seller: usize| ranks.get(seller).copied().unwrap_or(0.0);
        for seller in (0..sellers).filter(|&seller| modes[seller] != CLOSED) {
            if modes[seller] & CLOSED == 0 || rank(seller) > 0.5 {
                own.set(seller, true);
            }
        }
        (0..items).for_each(|item| own.buy(item));
        for item in 0..items {
            while own.bought[item].rate == f64::INFINITY {
                let sellers = market.items[item].offers.clone().map(|offer| market.offers[offer].seller);
                let closed = sellers.filter(|&seller| !own.is_open[seller] && modes[seller] != CLOSED);
                let merit = |seller: usize| rank(seller) + 1e-9 * market.sellers[seller].offers.len() as f64;
                let Some(seller) = closed.max_by(|&a, &b| merit(a).total_cmp(&merit(b))) else { break };
                own.add(seller);
            }
        }
        let mut open: Vec<_> =
            (0..sellers).filter(|&seller| own.is_open[seller] && modes[seller] & CLOSED != 0).collect();
        open.order_by(|&a, &b| rank(a).total_cmp(&rank(b)));
        open.into_iter().for_each(|seller| _ = own.try_drop(seller));
        own
    }

    /// Infinite unless every item is bought, from few enough sellers.
    pub(super) fn cost(&self) -> f64 {
        if self.standing().0 < NO_FLAW { self.total } else { f64::INFINITY }
    }

    pub(super) fn work(&self) -> usize {
        2 * self.subproblem.work
    }

    /// How far it is from keeping the rules, and the cost.
    fn standing(&self) -> (f64, f64) {
        // An item that is missing counts from 1 to 2, so a seller too many is the lesser flaw.
        (self.missing + 0.4 * self.used.saturating_sub(self.market.max_sellers) as f64, self.total)
    }

    fn is_better_than(&self, (flaws, total): (f64, f64)) -> bool {
        let own = self.standing();
        let drift = DRIFT * total.abs() + self.market.rounding * self.market.ceiling;
        own.0 < flaws - NO_FLAW || own.0 < flaws + NO_FLAW && own.1 < total - drift - 0.5
    }

    /// Tries each seller in turn, by rank, together with dropping those that lose by it.
    pub(super) fn descend(&mut self, modes: &[Modes], ranks: &[f64], may_go_on: impl Fn() -> bool) {
        let mut candidates: Vec<_> =
            (0..modes.len()).filter(|&seller| modes[seller] & CLOSED != 0 && modes[seller] != CLOSED).collect();
        candidates.order_by(|&a, &b| ranks[b].total_cmp(&ranks[a]));
        candidates.truncate(CANDIDATES.min(20 + candidates.partition_point(|&seller| ranks[seller] > 0.01)));
        let mut failures = 0;
        for &seller in candidates.iter().cycle() {
            if failures == candidates.len() || !may_go_on() {
                return;
            }
            let has_moved = if self.is_open[seller] { self.try_drop(seller) } else { self.try_swap(seller) };
            failures = if has_moved { 0 } else { failures + 1 };
            self.spare.extend(self.undo.drain(..).map(|(_, allocation)| allocation.taken));
        }
    }

    /// The mode of each seller and the purchase, if that may lead to a plan within `cutoff`.
    pub(super) fn result(&self, cutoff: f64) -> Option<(Vec<Modes>, Purchase)> {
        let charges: Vec<_> = (0..self.carts.len()).map(|seller| self.charge(seller)).collect();
        let fee = |seller: usize| self.market.sellers[seller].tariffs[usize::from(charges[seller].1 == 2)].fee;
        // Moving lines to a seller may cost less than buying on top.
        let on_top: f64 = (0..charges.len()).map(|seller| (charges[seller].0 - fee(seller)).max(0.0)).sum();
        (self.cost() - on_top / 2.0 <= cutoff).then(|| {
            let purchase = self.bought.iter().flat_map(|allocation| allocation.taken.iter().copied()).collect();
            (charges.iter().map(|&(_, mode)| mode).collect(), purchase)
        })
    }

    /// What a seller costs beyond its spend, and in which mode.
    fn charge(&self, seller: usize) -> (f64, Modes) {
        let supplier = &self.market.sellers[seller];
        let (lines, spend) = self.carts[seller];
        let on_tariff = |tariff: usize| {
            (supplier.tariffs[tariff].fee + (supplier.tariffs[tariff].threshold - spend).max(0.0), 1 << tariff)
        };
        let open = tariffs(supplier.modes).filter(|_| lines > 0).map(on_tariff);
        open.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, CLOSED))
    }

    fn set(&mut self, seller: usize, is_open: bool) {
        self.is_open[seller] = is_open;
        for &offer in &self.market.sellers[seller].offers {
            let available = &mut self.available[self.market.offers[offer].item];
            if is_open { available.push(offer) } else { available.retain(|&other| other != offer) }
        }
    }

    /// Puts an allocation in the place of an item's, and returns that.
    fn replace(&mut self, item: usize, allocation: Allocation) -> Allocation {
        let old = std::mem::take(&mut self.bought[item]);
        for (allocation, sign) in [(&old, -1), (&allocation, 1)] {
            *if allocation.rate == f64::INFINITY { &mut self.missing } else { &mut self.total } +=
                sign as f64 * allocation.cost;
            for &(offer, amount) in &allocation.taken {
                let offer = &self.market.offers[offer];
                let seller = offer.seller;
                let before = self.charge(seller).0;
                let (lines, spend) = self.carts[seller];
                self.carts[seller] = (lines.wrapping_add_signed(sign), spend + sign as f64 * offer.curve.cost(amount));
                self.used = self.used + usize::from(self.carts[seller].0 > 0) - usize::from(lines > 0);
                self.total += self.charge(seller).0 - before;
            }
        }
        self.bought[item] = allocation;
        old
    }

    fn buy(&mut self, item: usize) {
        let market = self.market;
        let need = self.market.items[item].need;
        let variables = || self.available[item].iter().map(|&offer| Variable::plain(market, offer));
        if !self.subproblem.try_for(item, variables(), NODES) && self.subproblem.value == f64::INFINITY {
            self.subproblem.try_for(item, variables(), 20 * NODES);
        }
        let mut taken = self.spare.pop().unwrap_or_default();
        taken.clear();
        taken.extend(self.subproblem.taken());
        let allocation = if self.subproblem.value == f64::INFINITY {
            let supply: f64 = variables().map(|variable| variable.range[1]).sum();
            Allocation { cost: 2.0 - (supply / need).min(1.0), rate: f64::INFINITY, taken }
        } else {
            let rate = |&(offer, amount): &(usize, f64)| market.offers[offer].curve.cost(amount) / amount;
            Allocation {
                cost: self.subproblem.value,
                rate: taken.iter().map(rate).fold(self.subproblem.value / need.max(1.0), f64::max),
                taken,
            }
        };
        let old = self.replace(item, allocation);
        self.undo.push((item, old));
    }

    fn add(&mut self, seller: usize) {
        self.set(seller, true);
        for offer in self.market.sellers[seller].offers.iter().map(|&offer| &self.market.offers[offer]) {
            if offer.rate < self.bought[offer.item].rate {
                self.buy(offer.item);
            }
        }
    }

    fn undo_to(&mut self, mark: usize) {
        while self.undo.len() > mark
            && let Some((item, allocation)) = self.undo.pop()
        {
            let old = self.replace(item, allocation);
            self.spare.push(old.taken);
        }
    }

    fn try_drop(&mut self, seller: usize) -> bool {
        let market = self.market;
        let before = self.standing();
        let mark = self.undo.len();
        if market.sellers[seller].modes & CLOSED == 0 {
            return false;
        }
        let was_used = self.carts[seller].0 > 0;
        self.set(seller, false);
        for &offer in &market.sellers[seller].offers {
            let item = market.offers[offer].item;
            if self.bought[item].taken.iter().any(|&(taken, _)| taken == offer) && self.missing < before.0 + 0.5 {
                self.buy(item);
            }
        }
        let pays = !was_used || self.carts[seller].0 == 0 && self.is_better_than(before);
        if !pays {
            self.undo_to(mark);
            self.set(seller, true);
        }
        pays
    }

    fn try_swap(&mut self, seller: usize) -> bool {
        let before = self.standing();
        let mark = self.undo.len();
        self.add(seller);
        let lost = self.undo[mark..].iter().flat_map(|(_, allocation)| &allocation.taken);
        let mut dropped: Vec<_> = lost.map(|&(offer, _)| self.market.offers[offer].seller).collect();
        dropped.order_by_key(|&other| (self.carts[other].0, other));
        dropped.dedup();
        dropped.retain(|&other| other != seller && self.try_drop(other));
        let pays = self.is_better_than(before);
        if !pays {
            self.undo_to(mark);
            self.set(seller, false);
            dropped.into_iter().for_each(|other| self.set(other, true));
        }
        pays
    }
}
