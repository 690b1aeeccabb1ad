//! Each item's prices for the arcs, which sum to the fee on a delivery and to nothing on the others.

use super::graph::Graph;
use super::messages::{Messages, Sweep};
use super::stock::{Cost, Stock};
use crate::kernel::threads;

/// The items that one thread takes at a time. It is fixed, so that floats are summed alike on any number of threads.
const PART_ITEMS: usize = 8;
/// A period with fewer levels than this, over all its arcs and items, is not worth threads.
const THREAD_LEVELS: usize = 1 << 17;
/// An item's regret of an arc counts up to so many fees.
const MOST_REGRET: f32 = 100.0;

struct Share {
    exact: Stock<i64>,
    /// In fees, as the prices are.
    rough: Stock<f32>,
    /// Its part of each arc's regret.
    weight: f32,
    /// For each period and arc.
    prices: Vec<Vec<f32>>,
    messages: Messages<f32>,
    /// For each arc of the period in hand: how much dearer the item's cheapest path through it is than its cheapest.
    regrets: Vec<f32>,
}

pub(super) struct Prices {
    graph: Graph,
    shares: Vec<Share>,
    /// For each period and arc, summed over the items.
    regrets: Vec<Vec<f32>>,
    /// In ticks, as is the most that a price may be.
    fee: i64,
    most: i64,
    threads: usize,
}

impl Prices {
    /// The weights sum to 1.
    pub(super) fn new(
        stocks: Vec<Stock<i64>>,
        weights: &[f64],
        periods: usize,
        [fee, most]: [i64; 2],
        threads: usize,
    ) -> Self {
        let share = |(exact, &weight): (Stock<i64>, &f64)| {
            let (rough, weight) = (exact.roughly(fee.max(1) as f64), weight as f32);
            let messages = Messages::new(&rough, periods);
            Share { exact, rough, weight, prices: vec![vec![0.0, weight]; periods], messages, regrets: Vec::new() }
        };
        let shares = stocks.into_iter().zip(weights).map(share).collect();
        Self { graph: Graph::new(periods), shares, regrets: vec![Vec::new(); periods], fee, most, threads }
    }

    pub(super) fn node_count(&self) -> usize {
        (0..self.regrets.len()).map(|period| self.graph.nodes(period)).sum()
    }

    fn threads_for(&self, arcs: usize) -> usize {
        if arcs * self.shares.iter().map(|share| share.rough.width).sum::<usize>() < THREAD_LEVELS {
            1
        } else {
            self.threads
        }
    }

    /// Sweeps so many times each way. Tells whether `may_go_on` allowed it to the end.
    pub(super) fn ascend(&mut self, sweeps: usize, may_go_on: &dyn Fn() -> bool) -> bool {
        let both_ways = (0..sweeps).flat_map(|_| [(Sweep::Forward, true), (Sweep::Backward, true)]);
        [(Sweep::Backward, false)]
            .into_iter()
            .chain(both_ways)
            .all(|(sweep, averages)| self.sweep(sweep, averages, may_go_on))
    }

    /// If it `averages`, it changes each period's prices so that the items regret each arc alike, by their weights. That
    /// is the best that a change in one period can do for the bound.
    fn sweep(&mut self, sweep: Sweep, averages: bool, may_go_on: &dyn Fn() -> bool) -> bool {
        let periods = self.regrets.len();
        let period_at =
            |step: usize| (step < periods).then(|| if sweep == Sweep::Forward { step } else { periods - 1 - step });
        for step in 0..=periods {
            if !may_go_on() {
                return false;
            }
            let (last, next) = (step.checked_sub(1).and_then(period_at), period_at(step));
            let arcs = next.map_or(0, |period| self.graph.heads[period].len());
            let (threads, graph, regrets) = (self.threads_for(arcs), &self.graph, &self.regrets);
            let advance = |shares: &mut [Share]| {
                let mut sums = vec![0.0; arcs];
                for share in shares {
                    if let Some(period) = last {
                        share.leave(graph, period, sweep, averages.then(|| &regrets[period][..]));
                    }
                    if let Some(period) = next {
                        share.enter(graph, period, sweep, averages.then_some(&mut sums));
                    }
                }
                sums
            };
            let parts = threads::map(self.shares.chunks_mut(PART_ITEMS).collect(), threads, advance);
            if let Some(period) = next {
                self.regrets[period] = (0..arcs).map(|arc| parts.iter().map(|sums| sums[arc]).sum()).collect();
            }
        }
        true
    }

    /// The deliveries that the items come nearest to agreeing on.
    pub(super) fn likeliest(&self) -> Vec<bool> {
        self.graph.shortest_path(&self.regrets)
    }

    /// Splits the nodes on the likeliest paths. A copy keeps the prices of its node, so the bound does not fall.
    pub(super) fn refine(&mut self, growth: f64) {
        for period in (1..self.regrets.len()).rev() {
            let copied = self.graph.split(period - 1, &self.regrets[period - 1], growth);
            for prices in self.shares.iter_mut().map(|share| &mut share.prices[period]) {
                prices.reserve_exact(2 * copied.len());
                copied.iter().for_each(|node| prices.extend_from_within(2 * node..2 * node + 2));
            }
        }
    }

    /// For each period, the least ticks that any plan without a delivery then costs, and any plan with one. This is worked
    /// out in integers, from rounded prices. `None` if `may_go_on` did not allow it.
    pub(super) fn bounds(&self, may_go_on: &(dyn Fn() -> bool + Sync)) -> Option<Vec<[i64; 2]>> {
        let graph = &self.graph;
        let each_arc = |value: &dyn Fn(usize) -> i64| -> Vec<Vec<i64>> {
            graph.heads.iter().map(|heads| (0..heads.len()).map(value).collect()).collect()
        };
        let combine = |sums: &mut [Vec<i64>], more: &[Vec<i64>], sign: i64| {
            let pairs = sums.iter_mut().flatten().zip(more.iter().flatten());
            pairs.for_each(|(sum, more)| *sum = (*sum + sign * more).min(i64::NEVER));
        };
        let rounded = |price: &f32| ((f64::from(*price) * self.fee as f64) as i64).clamp(-self.most, self.most);
        let part = |shares: &[Share]| {
            let (mut paid, mut costs) = (each_arc(&|_| 0), each_arc(&|_| 0));
            for share in shares {
                let prices: Vec<Vec<_>> =
                    share.prices.iter().map(|prices| prices.iter().map(rounded).collect()).collect();
                combine(&mut paid, &prices, 1);
                combine(&mut costs, &may_go_on().then(|| marginals(&share.exact, graph, &prices))?, 1);
            }
            Some((paid, costs))
        };
        // The first item pays whatever the others leave, so that the sums are exact.
        let (mut left, mut costs) = (each_arc(&|arc| if arc % 2 == 1 { self.fee } else { 0 }), each_arc(&|_| 0));
        let (first, others) = self.shares.split_first()?;
        let threads = self.threads_for(self.node_count());
        for part in threads::map(others.chunks(others.len().div_ceil(threads).max(1)).collect(), threads, part) {
            let (paid, own) = part?;
            combine(&mut left, &paid, -1);
            combine(&mut costs, &own, 1);
        }
        combine(&mut costs, &marginals(&first.exact, graph, &left), 1);
        let least = |costs: &Vec<i64>| {
            [0, 1].map(|choice| costs.iter().skip(choice).step_by(2).fold(i64::NEVER, |least, &cost| least.min(cost)))
        };
        Some(costs.iter().map(least).collect())
    }
}

impl Share {
    fn enter(&mut self, graph: &Graph, period: usize, sweep: Sweep, sums: Option<&mut Vec<f32>>) {
        self.messages.enter(&self.rough, graph, period, sweep);
        let Some(sums) = sums else { return };
        self.regrets.clear();
        self.regrets.extend(self.messages.marginals(graph, period, sweep, &self.prices[period]));
        let least = self.regrets.iter().copied().fold(f32::NEVER, Cost::or_lower);
        for (regret, sum) in self.regrets.iter_mut().zip(sums) {
            *regret = MOST_REGRET.or_lower(*regret - least);
            *sum += *regret;
        }
    }

    fn leave(&mut self, graph: &Graph, period: usize, sweep: Sweep, sums: Option<&[f32]>) {
        let prices = &mut self.prices[period];
        for ((price, own), sum) in prices.iter_mut().zip(&self.regrets).zip(sums.unwrap_or_default()) {
            *price += self.weight * sum - own;
        }
        self.messages.leave(graph, period, sweep, prices);
    }
}

/// For each period and arc, the cost of the item's cheapest path through it.
fn marginals(stock: &Stock<i64>, graph: &Graph, prices: &[Vec<i64>]) -> Vec<Vec<i64>> {
    let mut messages = Messages::new(stock, prices.len());
    for (period, prices) in prices.iter().enumerate().rev() {
        messages.enter(stock, graph, period, Sweep::Backward);
        messages.leave(graph, period, Sweep::Backward, prices);
    }
    let step = |(period, prices): (usize, &Vec<i64>)| {
        messages.enter(stock, graph, period, Sweep::Forward);
        let costs = messages.marginals(graph, period, Sweep::Forward, prices).collect();
        messages.leave(graph, period, Sweep::Forward, prices);
        costs
    };
    prices.iter().enumerate().map(step).collect()
}
