//! A bound for frequent deliveries, from a decision diagram that is refined where it is in doubt.
//!
//! If items share only each period's fee, they agree on how often a period has a delivery, but not on which periods go
//! together. That leaves a small gap every few periods, and a tree must close them all at once. Here each item takes a
//! path through a [`Graph`](graph::Graph) whose nodes remember the last deliveries, and pays a price of its own for each
//! arc. Whatever those are, if they sum to the arc's fee, the items' least costs sum to a lower bound. Averaging the
//! items' min-marginals raises it, and splitting nodes lets it rise further, in all parts of the horizon side by side.

mod graph;
mod messages;
mod prices;
mod stock;
#[cfg(test)]
mod tests;

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;

use super::heuristic::Heuristic;
use super::supplier::{Levels, Supplier, bytes};
use crate::limits::Budget;
use crate::number::Int;
use crate::search::Search;
use crate::search::directed::below;
use prices::Prices;
use stock::{Ladder, Stock};

/// Each round has this many times the nodes of the last, and so many sweeps each way.
const GROWTH: f64 = 1.3;
const SWEEPS: usize = 3;
/// The diagram is given up once this many rounds leave more than so much of its gap.
const PATIENCE: usize = 5;
const SLOW: f64 = 0.9;
/// With no more periods in doubt than this, the tree is quicker.
const FEW_PERIODS: usize = 6;

pub(super) fn applies<T: Int>(supplier: &Supplier<'_, T>) -> bool {
    supplier.items.iter().all(|item| item.horizon.stages.len() == supplier.periods && stock::fits(&item.horizon))
}

/// The diagram, and how its ticks make money.
struct Diagram {
    prices: Prices,
    base_cost: IBig,
    tick: IBig,
    grain: IBig,
}

impl Diagram {
    fn new<T: Int>(supplier: &Supplier<'_, T>, ladders: &[Ladder], threads: usize) -> Self {
        let Supplier { items, periods, fee, grain, weights, .. } = supplier;
        // A period adds a price and two costs to each item's path, and the first item may pay all the others' prices.
        let most = (1 << 55) / (items.len() * periods) as i64;
        let tick = fee.div_floor(&T::from((most >> 12).max(1))) + T::ONE;
        let fee = fee.div_floor(&tick).to_i64().expect("the tick makes it small");
        let stocks = items.iter().zip(ladders).map(|(item, ladder)| Stock::new(&item.horizon, ladder, &tick, most));
        let prices = Prices::new(stocks.collect(), weights, *periods, [fee, most], threads);
        let base_cost = items.iter().map(|item| stock::base_cost(&item.horizon).to_big()).sum();
        Self { prices, base_cost, tick: tick.to_big(), grain: grain.to_big() }
    }

    /// For each period, the least grains that a plan costs without a delivery then, and with one.
    fn bounds(&self, may_go_on: &(dyn Fn() -> bool + Sync)) -> Option<Vec<[IBig; 2]>> {
        let grains = |ticks: i64| -(-(&self.base_cost + &self.tick * ticks)).div_euclid(&self.grain);
        Some(self.prices.bounds(may_go_on)?.into_iter().map(|both| both.map(grains)).collect())
    }
}

/// Offers plans, raises the `bound`, and fixes each period that all cheaper plans agree on. The search must have a plan.
pub(super) fn tighten<T: Int>(
    supplier: &Supplier<'_, T>,
    budget: &Budget<'_>,
    search: &mut Search<'_, Levels<T>>,
    bound: &mut IBig,
    fixed: &mut [Option<bool>],
) {
    let Some((_, plan)) = search.best() else { return };
    let ladders: Vec<_> = supplier.items.iter().zip(plan).map(|(item, own)| Ladder::new(&item.horizon, own)).collect();
    let levels: usize = ladders.iter().map(|ladder| ladder.width).sum();
    let widest = ladders.iter().map(|ladder| ladder.width).max().unwrap_or(0);
    let has_room = |nodes: usize| {
        // A node has a float for each level, and two prices for each item. Each thread that proves a bound has integers.
        let of_node = 4 * levels + 8 * ladders.len() + (8 * widest + 100) * budget.threads();
        let own = (16 * levels + 256 * ladders.len()).saturating_mul(supplier.periods)
            + nodes * (of_node + 8 * levels / supplier.periods);
        // Lists that grow in each round leave gaps behind them.
        budget.allows(own + own / 3 + bytes::<T>(supplier.problem))
    };
    if !has_room(supplier.periods) {
        return;
    }
    let mut diagram = Diagram::new(supplier, &ladders, budget.threads());
    let mut heuristic = Heuristic::new(supplier, budget);
    let may_go_on = || budget.allows(0);
    let mut lows = Vec::new();
    while diagram.prices.ascend(SWEEPS, &may_go_on) {
        heuristic.attempt(diagram.prices.likeliest(), search);
        let (Some(bounds), Some((best, _))) = (diagram.bounds(&may_go_on), search.best()) else { return };
        for ([without, with], fixed) in bounds.iter().zip(&mut *fixed) {
            *fixed = fixed.or((without >= best).then_some(true)).or((with >= best).then_some(false));
        }
        let low = bounds.into_iter().map(|[without, with]| without.min(with)).max().unwrap_or_default();
        let gap = |low: &IBig| Int::to_f64(&(best - low));
        let is_slow = lows.len().checked_sub(PATIENCE).is_some_and(|earlier| gap(&low) > SLOW * gap(&lows[earlier]));
        *bound = low.clone().max(bound.clone());
        lows.push(low);
        let is_decided = *bound >= *best || fixed.iter().filter(|fixed| fixed.is_none()).count() <= FEW_PERIODS;
        let nodes = (GROWTH * diagram.prices.node_count() as f64) as usize + supplier.periods;
        if is_decided || search.settles_for(below(bound)) || is_slow || !has_room(nodes) {
            return;
        }
        diagram.prices.refine(GROWTH);
    }
}
