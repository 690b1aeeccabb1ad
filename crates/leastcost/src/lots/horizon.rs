//! The problem in integers, as the methods see it.
//!
//! A plan is a *level* for each period: how many packs have arrived up to it. A pack is the multiple, or else the
//! finest unit in the data. That loses nothing, since once the periods with orders are chosen, what is left is a flow
//! problem, which has an optimum in whole units. Stock, receipts and safety stock become bounds on the level.

use std::sync::Arc;

use super::PerPeriod;
use super::problem::Problem;
use super::scales::Scales;
use super::tiers::Tier;
use crate::Number;
use crate::number::{Int, Scale};

/// One period.
#[derive(Clone, Default)]
pub(super) struct Stage<T> {
    /// Demand so far, less opening stock, receipts and shortages. The stock is the level, in units, less this.
    pub(super) need: T,
    /// The least level at which nothing is owed and the safety stock is kept, or `low` if that is more.
    pub(super) covered: T,
    /// The bounds on the level. The lower ones never fall.
    pub(super) low: T,
    pub(super) high: T,
    /// The most packs that can arrive: 0, or at least the least order.
    pub(super) capacity: T,
    pub(super) order_cost: T,
    /// Per pack.
    pub(super) pack_cost: T,
    /// Per unit, like the next, which is 0 where nothing may be owed.
    pub(super) holding_cost: T,
    pub(super) backlog_cost: T,
    /// With price breaks, what an order costs beyond the above. All periods have the same.
    pub(super) tiers: Option<Arc<Vec<Tier<T>>>>,
}

impl<T: Int> Stage<T> {
    /// For each tier that fits the capacity: its least order, and the period as if it had no other.
    pub(super) fn by_tier(&self) -> impl Iterator<Item = (&T, Self)> {
        let tiers = self.tiers.iter().flat_map(|tiers| tiers.iter());
        tiers.take_while(|tier| tier.least <= self.capacity).map(|tier| {
            let capacity = (&tier.most).min(&self.capacity).clone();
            let (order_cost, pack_cost) = (self.order_cost.plus(&tier.base), self.pack_cost.plus(&tier.pack_cost));
            (&tier.least, Self { capacity, order_cost, pack_cost, tiers: None, ..self.clone() })
        })
    }
}

#[derive(Clone)]
pub(super) struct Horizon<T> {
    pub(super) scales: Scales,
    pub(super) stages: Vec<Stage<T>>,
    /// The units in a pack.
    pub(super) pack: T,
    /// The packs in the least order; at least 1.
    pub(super) least: T,
    /// No level need be higher: above it, the last order can be cut or dropped at no cost.
    pub(super) top: T,
    pub(super) lead_time: usize,
    /// For the first periods, up to the last that has one.
    pub(super) shortages: Vec<T>,
}

impl<T: Int> Horizon<T> {
    pub(super) fn new(Problem(terms): &Problem, scales: Scales) -> Self {
        let quantity = |number: &Number| scales.quantity.to_int::<T>(number);
        let pack = terms.multiple.as_ref().map_or(T::ONE, quantity);
        let packs_within = |units: T| if pack == T::ONE { units } else { units.div_floor(&pack) };
        let packs_for = |units: T| -packs_within(-units);
        let least = packs_for(quantity(&terms.min_order)).max(T::ONE);
        let (periods, safety, expedites) = (terms.demand.len(), quantity(&terms.safety_stock), !terms.allows_backlog());

        let (order_cost, receipts) =
            (scaled(&terms.order_cost, &scales.cost), scaled(&terms.receipts, &scales.quantity));
        let [unit_cost, holding_cost, backlog_cost] =
            [&terms.unit_cost, &terms.holding_cost, &terms.backlog_cost].map(|rates| scaled::<T>(rates, &scales.rate));
        let (mut need, mut low, mut highest) = (-quantity(&terms.opening_stock), T::ZERO, T::ZERO);
        let (mut stages, mut shortages) = (Vec::with_capacity(periods), Vec::new());
        for (period, demand) in terms.demand.iter().enumerate() {
            need += &(quantity(demand) - receipts(period).unwrap_or(T::ZERO));
            let is_reached = period >= terms.lead_time;
            if !is_reached && expedites && need > T::ZERO {
                shortages.resize(period, T::ZERO);
                shortages.push(std::mem::take(&mut need));
            }
            let kept =
                if is_reached && period + 1 < periods { safety.clone() } else { quantity(terms.least_stock(period)) };
            let covered = packs_for(kept + &need).max(low.clone());
            let backlog_cost = backlog_cost(period).filter(|_| period + 1 < periods);
            if backlog_cost.is_none() {
                low = covered.clone();
            }
            highest = highest.max(covered.clone());
            stages.push(Stage {
                need: need.clone(),
                covered,
                low: low.clone(),
                order_cost: order_cost(period).unwrap_or(T::ZERO),
                pack_cost: unit_cost(period).map_or(T::ZERO, |cost| cost * &pack),
                holding_cost: holding_cost(period).unwrap_or(T::ZERO),
                backlog_cost: backlog_cost.unwrap_or(T::ZERO),
                ..Stage::default()
            });
        }

        let tempting = terms.breaks.as_ref().and_then(|breaks| breaks.worth_reaching()).map(quantity);
        let top = highest + tempting.map_or(T::ZERO, packs_for).max(least.clone()) - T::ONE;
        let tiers = terms.breaks.as_ref().map(|breaks| Arc::new(breaks.tiers(&scales, &pack, &least, &top)));
        let [capacity, max_stock] = [&terms.capacity, &terms.max_stock].map(|most| scaled::<T>(most, &scales.quantity));
        for (period, stage) in stages.iter_mut().enumerate() {
            let within = |units: Option<T>| units.map_or(top.clone(), |units| packs_within(units).min(top.clone()));
            stage.high = within(max_stock(period).map(|most| most + &stage.need));
            let most = within(capacity(period));
            stage.capacity = if period >= terms.lead_time && most >= least { most } else { T::ZERO };
            stage.tiers.clone_from(&tiers);
        }
        drop((order_cost, receipts, unit_cost, holding_cost, backlog_cost, capacity, max_stock));
        Self { scales, stages, pack, least, top, lead_time: terms.lead_time, shortages }
    }

    pub(super) fn tiers(&self) -> Option<&[Tier<T>]> {
        Some(self.stages.first()?.tiers.as_ref()?)
    }

    /// Each period's order cost, if anything can arrive in it.
    pub(super) fn order_costs(&self) -> impl Iterator<Item = Option<T>> {
        self.stages.iter().map(|stage| (stage.capacity > T::ZERO).then(|| stage.order_cost.clone()))
    }

    /// The ordering, purchase, holding and backlog costs of a plan.
    pub(super) fn costs(&self, levels: &[T]) -> [T; 4] {
        let ([mut ordering, mut purchase, mut holding, mut backlog], mut before) = ([const { T::ZERO }; 4], &T::ZERO);
        for (stage, level) in self.stages.iter().zip(levels) {
            if level > before {
                ordering += &stage.order_cost;
            }
            purchase += &(level.minus(before) * &stage.pack_cost);
            match level.times(&self.pack) - &stage.need {
                stock if stock < T::ZERO => backlog -= &(stock * &stage.backlog_cost),
                stock => holding += &(stock * &stage.holding_cost),
            }
            before = level;
        }
        if let Some(tiers) = self.tiers() {
            let mut before = &T::ZERO;
            for packs in levels.iter().map(|level| level.minus(std::mem::replace(&mut before, level))) {
                if let Some(tier) = tiers.iter().rfind(|tier| tier.least <= packs) {
                    purchase += &(packs * &tier.pack_cost + &tier.base);
                }
            }
        }
        [ordering, purchase, holding, backlog]
    }

    pub(super) fn cost(&self, levels: &[T]) -> T {
        self.costs(levels).into_iter().fold(T::ZERO, |total, cost| total + cost)
    }

    /// Whether a plan keeps every limit.
    pub(super) fn allows(&self, levels: &[T]) -> bool {
        let mut before = &T::ZERO;
        self.stages.iter().zip(levels).all(|(stage, level)| {
            let arrival = level.minus(std::mem::replace(&mut before, level));
            let can_arrive = arrival == T::ZERO || (self.least <= arrival && arrival <= stage.capacity);
            can_arrive && stage.low <= *level && *level <= stage.high
        })
    }

    /// The plan that orders only to reach each period's `wanted` level, if it keeps every limit.
    pub(super) fn reaching<'a>(&self, wanted: impl Iterator<Item = &'a T>) -> Option<Vec<T>> {
        let mut level = T::ZERO;
        let reach = |(period, wanted): (usize, &T)| {
            if *wanted > level && period >= self.lead_time {
                level = level.plus(&self.least).max(wanted.clone());
            }
            level.clone()
        };
        Some(wanted.enumerate().map(reach).collect::<Vec<_>>()).filter(|levels| self.allows(levels))
    }

    pub(super) fn lot_for_lot(&self) -> Option<Vec<T>> {
        self.reaching(self.stages.iter().map(|stage| &stage.covered))
    }
}

/// Looks up a period's value as an integer. One that all periods share is scaled once.
#[inline]
fn scaled<'a, T: Int>(values: &'a PerPeriod, scale: &'a Scale) -> impl Fn(usize) -> Option<T> + 'a {
    let listed = values.listed();
    let shared: Option<T> = values.given().next().filter(|_| listed.is_none()).map(|value| scale.to_int(value));
    #[inline(always)]
    move |period| match listed {
        Some(listed) => listed[period].as_ref().map(|value| scale.to_int(value)),
        None => shared.clone(),
    }
}
