//! What is still undecided at a node, with costs as floats that are never above the true ones.
//!
//! Each client lists the depots that could serve it, cheapest first, and has a *fallback*: what it pays without any of
//! them. That stands for an open depot without a capacity, for leaving the goods unserved, and for the depots beyond the
//! end of a list that was cut short.

use std::cell::Cell;

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;

use super::scaled::Scaled;
use crate::kernel::best_k::keep_least;
use crate::kernel::memory::fallibly;
use crate::number::Int;
use crate::search::Point;
use crate::search::directed::{EXACT, above, below, lowered};

pub(super) const ENTRY_BYTES: usize = size_of::<u32>() + size_of::<f64>();
/// The most by which a cost and a building cost may lie below the true ones, as a share of their sum. It is 32
/// roundings: a rate, a length and their product are each lowered by at most 3, and the sum takes another.
const SHORTFALL: f64 = 16.0 * f64::EPSILON;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Free,
    Open,
    Closed,
}

#[derive(Clone, Copy)]
pub(super) struct Depot {
    pub(super) candidate: usize,
    pub(super) build: f64,
    /// Infinite if it has none.
    pub(super) capacity: f64,
    /// Its share in meeting the [`Core::need`].
    pub(super) cover: i64,
    /// An open depot stays only if it has a capacity, and is paid for.
    pub(super) is_open: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Client {
    /// Among all clients.
    pub(super) index: usize,
    pub(super) goods: f64,
    /// About how its costs compare with those of others.
    pub(super) weight: f64,
    pub(super) fallback: f64,
    pub(super) list: [usize; 2],
}

#[derive(Default)]
pub(super) struct Core {
    pub(super) depots: Vec<Depot>,
    pub(super) clients: Vec<Client>,
    /// The lists, end to end: depots, and what they cost for all of the client's goods.
    pub(super) near: Vec<u32>,
    pub(super) costs: Vec<f64>,
    /// The candidates that are open, and what is paid whatever else is.
    pub(super) opened: Vec<usize>,
    pub(super) paid: f64,
    /// How many more depots may be opened, and the capacity that those must have between them.
    pub(super) slots: usize,
    pub(super) need: i64,
    pub(super) has_capacities: bool,
}

impl Core {
    /// Lists up to so many of each client's nearest `candidates`, and tells which lists that cuts short. `None` if it
    /// may not go on.
    pub(super) fn new(
        scaled: &Scaled<'_>,
        candidates: &[usize],
        lengths: &[usize],
        may_go_on: &dyn Fn(usize) -> bool,
    ) -> Option<(Self, Vec<bool>)> {
        let (covers, need) = covers(scaled);
        let depot = |&candidate: &usize| Depot {
            candidate,
            build: below(&scaled.builds[candidate]),
            capacity: scaled.capacities[candidate].as_ref().map_or(f64::INFINITY, above),
            cover: covers[candidate],
            is_open: false,
        };
        let depots = candidates.iter().map(depot).collect();
        let slots = scaled.max_depots;
        let mut core = Self { depots, slots, need, has_capacities: scaled.has_capacities(), ..Self::default() };
        let entries = lengths.iter().map(|&length| length.min(candidates.len())).sum();
        core.reserve(entries).then_some(())?;
        let may_build_all = !core.has_capacities && slots == scaled.candidates.len();
        let sites: Vec<_> = candidates.iter().map(|&candidate| scaled.candidates[candidate]).collect();
        let mut keys = Vec::new();
        let mut is_cut = Vec::new();
        let bytes = Cell::new(0);
        let mut dearest: f64 = core.depots.iter().map(|depot| depot.build).sum();
        let mut list = |client: usize, depots: &[usize], row: &[i128]| {
            let goods = &scaled.goods[client];
            let unserved = scaled.unserved[client].as_ref();
            let rate = below(&(goods * &scaled.rate));
            let mut fallback = f64::INFINITY;
            unserved.into_iter().for_each(|cost| fallback = below(&(goods * cost)));
            // Nobody goes further than it would cost to build and go there.
            let mut enough = f64::INFINITY;
            keys.clear();
            for (&depot, &steps) in depots.iter().zip(row).filter(|&(_, &steps)| steps <= scaled.reach) {
                let cost = lowered(rate * i64::try_from(steps).map_or_else(|_| below(&steps), |steps| below(&steps)));
                if cost < fallback && cost <= enough {
                    // The bits of a cost are in its order, so one integer sorts by cost and then by depot.
                    keys.push(u128::from(cost.to_bits()) << 32 | depot as u128);
                    if may_build_all {
                        let both = cost + core.depots[depot].build;
                        enough = enough.min(if both < EXACT { both } else { both * (1.0 + SHORTFALL) });
                    }
                }
            }
            let cost = |key: &u128| f64::from_bits((key >> 32) as u64);
            if enough < fallback.min(EXACT) {
                fallback = enough + 1.0;
            }
            keys.retain(|key| cost(key) < fallback);
            let beyond = keep_least(&mut keys, lengths[client], u128::cmp);
            is_cut.push(beyond.is_some());
            fallback = beyond.as_ref().map_or(fallback, cost);
            keys.sort_unstable();
            dearest += if fallback.is_finite() { fallback } else { keys.last().map_or(0.0, cost) };
            let weight = if scaled.rate.is_zero() && unserved.is_none() { 1.0 } else { below(goods) };
            let list = [core.near.len(), core.near.len() + keys.len()];
            core.clients.push(Client { index: client, goods: below(goods), weight, fallback, list });
            core.near.extend(keys.iter().map(|&key| key as u32));
            core.costs.extend(keys.iter().map(cost));
            bytes.set(core.near.len() * ENTRY_BYTES);
        };
        scaled
            .near_rows(&sites, &|client| lengths[client] + 1, &|more| may_go_on(bytes.get() + more), &mut list)
            .then_some(())?;
        // Goods that must be served may be left for more than any plan costs.
        core.clients.iter_mut().for_each(|client| client.fallback = client.fallback.min(4.0 * dearest + 4.0));
        Some((core, is_cut))
    }

    /// Makes room for so many more entries, unless the system refuses.
    #[inline]
    fn reserve(&mut self, entries: usize) -> bool {
        entries <= self.near.capacity().min(self.costs.capacity()) - self.near.len()
            || fallibly(|| self.near.try_reserve(entries).and(self.costs.try_reserve(entries))).is_ok()
    }

    #[inline]
    pub(super) fn list(&self, client: &Client) -> impl Iterator<Item = (usize, f64)> + Clone {
        let [start, end] = client.list;
        self.near[start..end].iter().zip(&self.costs[start..end]).map(|(&depot, &cost)| (depot as usize, cost))
    }

    /// The entries that cost less than `limit`.
    #[inline]
    pub(super) fn within(&self, client: &Client, limit: f64) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.list(client).take_while(move |&(_, cost)| cost < limit)
    }

    pub(super) fn free(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.depots.len()).filter(|&depot| !self.depots[depot].is_open)
    }

    /// The open candidates in order, with these depots too.
    pub(super) fn plan_with(&self, depots: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let more = depots.into_iter().map(|depot| self.depots[depot].candidate);
        let mut open: Vec<_> = self.opened.iter().copied().chain(more).collect();
        open.sort_unstable();
        open
    }

    pub(super) fn bytes(&self) -> usize {
        let rest = size_of_val(&self.clients[..]) + size_of_val(&self.depots[..]) + size_of_val(&self.opened[..]);
        self.near.len() * ENTRY_BYTES + rest
    }

    /// The core with some free depots decided, and the point that goes with it; `None` if it holds no plan.
    ///
    /// A client no longer lists a depot that costs more than its multiplier and the depot's `slack`, if there is any.
    /// If the system refuses memory, the lists that are left are cut short at their start, which only lowers the bound.
    pub(super) fn narrowed(&self, states: &[State], point: &Point, slack: &[f64]) -> Option<(Self, Point)> {
        let mut core =
            Self { opened: self.opened.clone(), depots: vec![], clients: vec![], near: vec![], costs: vec![], ..*self };
        let mut moved = Point { multipliers: Vec::new(), shares: Vec::new() };
        const CLOSED: u32 = u32::MAX;
        const FALLBACK: u32 = u32::MAX - 1;
        let mut places = vec![CLOSED; states.len()];
        for (index, (mut depot, &state)) in self.depots.iter().copied().zip(states).enumerate() {
            if state == State::Open {
                core.opened.push(depot.candidate);
                (core.slots, core.need) = (core.slots.checked_sub(1)?, (core.need - depot.cover).max(0));
                core.paid = lowered(core.paid + depot.build);
                depot = Depot { build: 0.0, cover: 0, is_open: true, ..depot };
            }
            if depot.is_open && depot.capacity.is_infinite() {
                places[index] = FALLBACK;
            } else if state != State::Closed {
                places[index] = core.depots.len() as u32;
                core.depots.push(depot);
                moved.shares.push(point.shares[index]);
            }
        }
        // Without a slack few entries go, and growing by doubling would take three times their room.
        let mut has_room = core.reserve(if slack.is_empty() { self.near.len() } else { 0 });
        let widest = slack.iter().copied().reduce(f64::max).unwrap_or(f64::INFINITY);
        for (client, &multiplier) in self.clients.iter().zip(&point.multipliers) {
            let start = core.near.len();
            let mut fallback = client.fallback;
            has_room = has_room && core.reserve(client.list[1] - client.list[0]);
            for (depot, cost) in self.list(client).take_while(|&(_, cost)| cost - multiplier <= widest) {
                match if has_room { places[depot] } else { FALLBACK } {
                    CLOSED => {}
                    FALLBACK => {
                        fallback = fallback.min(cost);
                        break;
                    }
                    _ if slack.get(depot).is_some_and(|&slack| cost - multiplier > slack) => {}
                    place => {
                        core.near.push(place);
                        core.costs.push(cost);
                    }
                }
            }
            if core.near.len() == start {
                core.paid = lowered(core.paid + fallback);
            } else {
                core.clients.push(Client { fallback, list: [start, core.near.len()], ..*client });
                moved.multipliers.push(multiplier.min(fallback));
            }
        }
        core.near.shrink_to_fit();
        core.costs.shrink_to_fit();
        let mut covers: Vec<_> = core.depots.iter().filter(|_| core.need > 0).map(|depot| depot.cover).collect();
        covers.sort_unstable();
        (covers.iter().rev().take(core.slots).sum::<i64>() >= core.need).then_some((core, moved))
    }
}

/// The candidates' capacities and the goods that must be served, in a unit that keeps their sums small. Rounding lets
/// no set of depots fall short that has room enough.
fn covers(scaled: &Scaled<'_>) -> (Vec<i64>, i64) {
    if !scaled.has_capacities() {
        return (vec![0; scaled.candidates.len()], 0);
    }
    let due = scaled.goods.iter().zip(&scaled.unserved).filter(|(_, cost)| cost.is_none());
    let need: IBig = due.map(|(goods, _)| goods).sum();
    let short = scaled.capacities.iter().flatten().filter(|&capacity| *capacity < need);
    let unit = short.fold(IBig::ZERO, |unit, capacity| unit.common_divisor(capacity)).max((&need >> 30) + IBig::ONE);
    let units = |amount: &IBig| i64::from_big(&-(-amount).div_euclid(&unit));
    let cover = |capacity: &Option<IBig>| units(capacity.as_ref().map_or(&need, |capacity| capacity.min(&need)));
    (scaled.capacities.iter().map(cover).collect(), units(&need))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::depots::map::{Distances, Leg, Problem, Site};
    use crate::kernel::testing::seeded;

    proptest! {
        #![proptest_config(seeded(2000))]

        /// Going to the far depot costs just less than building the near one and going there.
        #[test]
        fn a_depot_that_wins_by_one_grain_stays_listed(
            rate in 1i128 << 53..1 << 54,
            near in 1i128 << 53..1 << 54,
            further in 1..64i128,
        ) {
            let sites = vec![Site::new(1), Site::new(0).build_cost(rate * further + 1), Site::new(0).build_cost(0)];
            let legs = vec![Leg::new(0, 1, near), Leg::new(0, 2, near + further)];
            let problem = Problem::builder(sites, Distances::table(legs)).haul_cost(rate).build().unwrap();
            let (core, _) = Core::new(&Scaled::new(&problem), &[0, 1], &[2], &|_| true).unwrap();
            prop_assert!(core.list(&core.clients[0]).any(|(depot, _)| depot == 1));
        }
    }
}
