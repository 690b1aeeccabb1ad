//! The nodes at which every seller's mode is decided, by branch and price (Barnhart and others, 1998).
//!
//! A price on each threshold lowers the weight of that seller's costs, and the items then fall apart, which gives the
//! bound. `master` chooses the prices, and a node splits the range of an offer on which its mix of allocations
//! disagrees. Where a surplus is allowed, it is the master's penalty, and is made whole last, seller by seller.

mod branching;
mod columns;
mod core;
mod repair;
mod top_up;

use std::sync::Arc;

use super::market::{CLOSED, FREE, Market, Modes, Purchase};
use super::master::Column;
use super::subproblem::Subproblem;
use crate::limits::Budget;
use crate::search::{Open, Search};

/// What the nodes with the same modes share.
struct Setting<'a> {
    /// What takes the place of the whole market, if items have been fixed.
    core: Option<Market<'a>>,
    modes: Vec<Modes>,
    /// For each seller.
    thresholds: Vec<f64>,
    /// The sellers that have one, and each seller's place among them.
    bound_sellers: Vec<usize>,
    rows: Vec<Option<usize>>,
    /// With what short items cost.
    fees: f64,
    /// For each item, the offers of the open sellers.
    offers: Vec<Vec<usize>>,
}

#[derive(Clone)]
pub(super) struct Leaf<'a> {
    setting: Arc<Setting<'a>>,
    /// The ranges that differ from the offers' own. The last for an offer counts.
    cuts: Vec<(usize, [f64; 2])>,
    /// Where the parent ended: its prices, and the allocations of the items that it mixed.
    prices: Vec<f64>,
    mixed: Arc<Vec<Column>>,
    depth: usize,
    /// The gap at which ranges were last narrowed by their reduced costs.
    narrowed_at: f64,
}

impl<'a> Leaf<'a> {
    pub(super) fn new(market: &Market<'_>, modes: Vec<Modes>) -> Self {
        let tariff = |seller: usize| {
            (modes[seller] != CLOSED).then(|| market.sellers[seller].tariffs[usize::from(modes[seller] == FREE)])
        };
        let thresholds: Vec<_> =
            (0..modes.len()).map(|seller| tariff(seller).map_or(0.0, |tariff| tariff.threshold)).collect();
        let bound_sellers: Vec<_> = (0..modes.len()).filter(|&seller| thresholds[seller] > 0.0).collect();
        let mut rows = vec![None; modes.len()];
        let mut offers = vec![Vec::new(); market.items.len()];
        bound_sellers.iter().enumerate().for_each(|(row, &seller)| rows[seller] = Some(row));
        for (supplier, _) in market.sellers.iter().zip(&modes).filter(|(_, modes)| **modes != CLOSED) {
            supplier.offers.iter().for_each(|&offer| offers[market.offers[offer].item].push(offer));
        }
        let fees = market.constant + (0..modes.len()).filter_map(tariff).map(|tariff| tariff.fee).sum::<f64>();
        let prices = vec![0.0; bound_sellers.len()];
        let setting = Arc::new(Setting { core: None, modes, thresholds, bound_sellers, rows, fees, offers });
        Self { setting, cuts: Vec::new(), prices, mixed: Arc::default(), depth: 0, narrowed_at: f64::INFINITY }
    }

    pub(super) fn bytes(&self) -> usize {
        400 + 24 * self.cuts.len()
            + 8 * self.prices.len()
            + 150 * self.mixed.len()
            + self.setting.core.as_ref().map_or(20, |_| 100) * self.setting.offers.len()
    }

    fn with(&self, cuts: impl IntoIterator<Item = (usize, [f64; 2])>, bound: f64) -> Open<Self> {
        let mut node = Self { depth: self.depth + 1, ..self.clone() };
        node.cuts.extend(cuts);
        Open { bound, node }
    }
}

/// A leaf that is being solved.
struct Node<'a, 'm> {
    market: &'a Market<'m>,
    budget: &'a Budget<'a>,
    leaf: Leaf<'m>,
    /// For each offer.
    ranges: Vec<[f64; 2]>,
    subproblem: Subproblem<'a>,
    /// The best bound, and what each item adds to it, at the leaf's prices.
    bound: f64,
    item_bounds: Vec<f64>,
}

/// Offers the plans that it comes by, and returns nodes that hold all cheaper ones.
pub(super) fn branch<'m>(
    market: &Market<'m>,
    leaf: Leaf<'m>,
    budget: &Budget<'_>,
    search: &mut Search<'_, Purchase>,
) -> Vec<Open<Leaf<'m>>> {
    let setting = Arc::clone(&leaf.setting);
    let market = setting.core.as_ref().unwrap_or(market);
    let mut node = Node::new(market, leaf, budget);
    let children = match node.relax(search) {
        Some(master) => node.branch(&master, search),
        None if node.bound > market.cutoff(search) => Vec::new(),
        None => {
            let ends = Vec::from_iter(node.ranges.iter().map(|range| range[0]));
            node.split_any(&ends, search)
        }
    };
    search.spend(4 * node.subproblem.work);
    children
}

/// Only offers a plan.
pub(super) fn round<'m>(market: &Market<'m>, leaf: Leaf<'m>, budget: &Budget<'_>, search: &mut Search<'_, Purchase>) {
    let mut node = Node::new(market, leaf, budget);
    node.relax(search).inspect(|master| node.round(master, search));
    search.spend(4 * node.subproblem.work);
}

impl<'a, 'm> Node<'a, 'm> {
    fn new(market: &'a Market<'m>, leaf: Leaf<'m>, budget: &'a Budget<'a>) -> Self {
        let mut ranges = vec![[0.0; 2]; market.offers.len()];
        leaf.setting.offers.iter().flatten().for_each(|&offer| ranges[offer][1] = market.offers[offer].curve.most());
        leaf.cuts.iter().for_each(|&(offer, range)| ranges[offer] = range);
        Self {
            market,
            budget,
            leaf,
            ranges,
            subproblem: Subproblem::new(market),
            bound: f64::NEG_INFINITY,
            item_bounds: Vec::new(),
        }
    }
}
