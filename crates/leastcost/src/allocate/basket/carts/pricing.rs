//! A seller's best cart at a price for each item: all that gains, and then a covering knapsack up to a threshold.

use crate::allocate::basket::market::{CLOSED, Market, Modes, Tariff, tariffs};
use crate::allocate::basket::master::Column;
use crate::kernel::covering_knapsack::{Item, cover};

/// The most nodes and cells of the knapsack, after which it gives way to its linear relaxation.
const EFFORT: [usize; 2] = [300, 1_000_000];
/// Losses are counted in such parts of a grain, and rounded down.
const PARTS: f64 = 4096.0;

/// Some steps of some offers.
type Steps = Vec<(usize, u32)>;

/// An offer in its steps.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) item: usize,
    pub(super) step: f64,
    /// Of one step: what it costs, and its share of the item's need.
    pub(super) cost: f64,
    pub(super) share: f64,
}

/// What a node allows: for each seller its modes, and for each offer the least and the most steps.
#[derive(Clone)]
pub(super) struct Domain {
    pub(super) modes: Vec<Modes>,
    pub(super) steps: Vec<[u32; 2]>,
}

pub(super) struct Pricing<'a> {
    market: &'a Market<'a>,
    lines: &'a [Line],
    /// What each item of the knapsack stands for.
    parcels: Steps,
    knapsack: Vec<Item>,
    /// In steps of about a nanosecond.
    pub(super) work: usize,
}

/// A cart that takes all that gains, and these steps more.
pub(super) struct Cart {
    pub(super) value: f64,
    fee: f64,
    more: Steps,
}

impl<'a> Pricing<'a> {
    pub(super) fn new(market: &'a Market<'a>, lines: &'a [Line]) -> Self {
        Self { market, lines, parcels: Vec::new(), knapsack: Vec::new(), work: 0 }
    }

    /// The steps of an offer that are taken whatever the threshold, and the loss on each.
    #[inline]
    fn base(&self, offer: usize, domain: &Domain, prices: &[f64]) -> (u32, f64) {
        let line = &self.lines[offer];
        let loss = line.cost - prices[line.item] * line.share;
        (domain.steps[offer][usize::from(loss < 0.0)], loss)
    }

    /// A value that no cart of an open seller is below, and the best cart if its value is below `enough`.
    pub(super) fn best(
        &mut self,
        seller: usize,
        domain: &Domain,
        prices: &[f64],
        mut enough: f64,
    ) -> (f64, Option<Cart>) {
        let supplier = &self.market.sellers[seller];
        let [mut base, mut spend] = [0.0; 2];
        for &offer in &supplier.offers {
            let (steps, loss) = self.base(offer, domain, prices);
            base += f64::from(steps) * loss;
            spend += f64::from(steps) * self.lines[offer].cost;
        }
        self.work += 20 + 4 * supplier.offers.len();
        let (mut bound, mut best) = (f64::INFINITY, None);
        for Tariff { fee, threshold } in tariffs(domain.modes[seller]).map(|tariff| supplier.tariffs[tariff]) {
            let (least, found) = match spend < threshold {
                false => (0.0, Some((0.0, Vec::new()))),
                true => self.reach(seller, domain, prices, threshold - spend, enough - fee - base),
            };
            bound = bound.min(fee + base + least);
            if let Some((loss, more)) = found.filter(|(loss, _)| fee + base + loss < enough) {
                enough = fee + base + loss;
                best = Some(Cart { value: enough, fee, more });
            }
        }
        (bound, best)
    }

    /// A bound on the loss at which `deficit` more is spent, and the best steps for that with their loss. It looks only
    /// for a loss below `enough`.
    fn reach(
        &mut self,
        seller: usize,
        domain: &Domain,
        prices: &[f64],
        deficit: f64,
        enough: f64,
    ) -> (f64, Option<(f64, Steps)>) {
        if enough <= 0.0 {
            return (0.0, None);
        }
        self.parcels.clear();
        self.knapsack.clear();
        let mut left_out = f64::INFINITY;
        for &offer in &self.market.sellers[seller].offers {
            let (taken, loss) = self.base(offer, domain, prices);
            let cost = self.lines[offer].cost;
            let spare = if cost > 0.0 { domain.steps[offer][1] - taken } else { 0 };
            // Parcels of 1, 2, 4 and so on make every number of steps.
            let mut left = spare.min((deficit / cost).ceil() as u32);
            let mut steps = 1;
            while left > 0 {
                steps = left.min(steps);
                let [loss, cost] = [loss, cost].map(|each| each * f64::from(steps));
                if loss < enough {
                    // A parcel counts for no more than the deficit, which raises the knapsack's own bound.
                    let [cost, size] = [loss * PARTS, cost.min(deficit)].map(|part| i128::from(part as i64));
                    self.knapsack.push(Item { cost, size, tag: self.parcels.len() });
                    self.parcels.push((offer, steps));
                } else {
                    left_out = left_out.min(loss);
                }
                (left, steps) = (left - steps, steps.saturating_mul(2));
            }
        }
        self.work += 100 + 150 * self.knapsack.len();
        let Some(found) = cover(&mut self.knapsack, (deficit as i64).into(), EFFORT) else { return (left_out, None) };
        let more = Vec::from_iter(found.taken.iter().map(|&place| self.parcels[self.knapsack[place].tag]));
        let loss = more.iter().map(|&(offer, steps)| f64::from(steps) * self.base(offer, domain, prices).1).sum();
        (left_out.min(found.bound as f64 / PARTS), (!more.is_empty()).then_some((loss, more)))
    }

    /// A cart as a column, which has each offer's steps in the order of the offers.
    pub(super) fn column(&self, seller: usize, cart: &Cart, domain: &Domain, prices: &[f64]) -> Column {
        let mut column = Column { cost: cart.fee, ..empty(seller) };
        for &offer in &self.market.sellers[seller].offers {
            let more = cart.more.iter().filter(|more| more.0 == offer).map(|more| more.1).sum::<u32>();
            let steps = f64::from(self.base(offer, domain, prices).0 + more);
            if steps > 0.0 {
                let Line { item, cost, share, .. } = self.lines[offer];
                column.cost += steps * cost;
                column.taken.push((offer, steps));
                column.shares.push((item, steps * share));
            }
        }
        column
    }
}

pub(super) fn empty(seller: usize) -> Column {
    Column { group: seller, cost: 0.0, taken: Vec::new(), shares: Vec::new() }
}

impl Domain {
    pub(super) fn may_close(&self, seller: usize) -> bool {
        self.modes[seller] & CLOSED != 0
    }
}
