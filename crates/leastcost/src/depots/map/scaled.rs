//! The problem in integers: goods in their largest common unit, and costs in grains.

use std::cell::Cell;
use std::sync::Arc;

use dashu_int::IBig;

use super::distances::Space;
use super::problem::Problem;
use super::tiles::{STRETCH, Spot, TILE, apart, arrange, circle, squared};
use super::{NO_WAY, Visitor};
use crate::Number;
use crate::number::{Int, Scale};

/// *Clients* are the sites with goods, and *candidates* those that can have a depot. Each are counted from 0.
#[derive(Clone)]
pub(super) struct Scaled<'a> {
    pub(super) problem: &'a Problem,
    /// The site of each.
    pub(super) clients: Vec<usize>,
    pub(super) candidates: Vec<usize>,
    /// By site, if they have coordinates. The clients are then in the order of their tiles.
    pub(super) spots: Arc<[Spot]>,
    /// What 1 stands for, in goods and in money.
    pub(super) unit: Number,
    pub(super) grain: Number,
    /// By client: the goods, and the cost of each unit that is left.
    pub(super) goods: Vec<IBig>,
    pub(super) unserved: Vec<Option<IBig>>,
    /// By candidate. A capacity that would hold all goods is none.
    pub(super) builds: Vec<IBig>,
    pub(super) capacities: Vec<Option<IBig>>,
    /// The cost of a unit and a step.
    pub(super) rate: IBig,
    /// The longest haul, in steps.
    pub(super) reach: i128,
    pub(super) max_depots: usize,
}

/// The largest number that all of these are whole multiples of, or 1 if they are all 0.
fn common_measure<'a>(numbers: impl Iterator<Item = &'a Number> + Clone) -> Number {
    let scale = Scale::of(numbers.clone());
    let common = numbers.fold(IBig::ZERO, |common, number| common.common_divisor(&scale.to_int(number)));
    if common.is_zero() { 1.into() } else { scale.to_number(&common) }
}

fn times(number: &Number, measure: &Number) -> IBig {
    let count = number.checked_div(measure).expect("a measure is above 0");
    count.to_i64().map_or_else(|| count.to_big().trunc(), IBig::from)
}

impl<'a> Scaled<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let sites = 0..problem.site_count();
        let spots = problem.metric.spots();
        let mut clients: Vec<_> = sites.clone().filter(|&site| !problem.quantity(site).is_zero()).collect();
        arrange(&mut clients, &spots, TILE);
        let is_of_use = |site| problem.build_cost(site).is_some() && problem.capacity(site) != Some(&Number::ZERO);
        let candidates: Vec<_> = sites.filter(|&site| problem.required(site) || is_of_use(site)).collect();
        let quantities = clients.iter().map(|&site| problem.quantity(site));
        let total: Number = quantities.clone().sum();
        let capacities = candidates.iter().map(|&site| problem.capacity(site).filter(|&capacity| *capacity < total));
        let unit = common_measure(quantities.clone().chain(capacities.clone().flatten()));

        let rate = problem.haul_cost() * &problem.metric.step * &unit;
        let unserved: Vec<_> = clients.iter().map(|&site| Some(problem.unserved_cost(site)? * &unit)).collect();
        let builds = candidates.iter().map(|&site| problem.build_cost(site));
        let grain = common_measure(builds.clone().flatten().chain(unserved.iter().flatten()).chain([&rate]));
        Self {
            problem,
            goods: quantities.map(|quantity| times(quantity, &unit)).collect(),
            unserved: unserved.iter().map(|cost| Some(times(cost.as_ref()?, &grain))).collect(),
            builds: builds.map(|cost| cost.map_or(IBig::ZERO, |cost| times(cost, &grain))).collect(),
            capacities: capacities.map(|capacity| Some(times(capacity?, &unit))).collect(),
            rate: times(&rate, &grain),
            reach: problem.max_distance().map_or(NO_WAY - 1, |limit| problem.metric.steps_within(limit)),
            max_depots: problem.max_depots().unwrap_or(usize::MAX).min(candidates.len()),
            clients,
            candidates,
            spots: spots.into(),
            unit,
            grain,
        }
    }

    /// The problem in which a plan costs its number of depots.
    pub(super) fn counting(&self) -> Self {
        Self {
            grain: 1.into(),
            unserved: self.unserved.iter().map(|cost| cost.as_ref().map(|_| IBig::ZERO)).collect(),
            builds: vec![IBig::ONE; self.builds.len()],
            rate: IBig::ZERO,
            max_depots: self.candidates.len(),
            ..self.clone()
        }
    }

    /// The same with only some clients and candidates, each in order, and no limit on the depots.
    pub(super) fn among(&self, clients: &[usize], candidates: &[usize]) -> Self {
        fn some<T: Clone>(all: &[T], places: &[usize]) -> Vec<T> {
            places.iter().map(|&place| all[place].clone()).collect()
        }
        Self {
            problem: self.problem,
            clients: some(&self.clients, clients),
            candidates: some(&self.candidates, candidates),
            spots: Arc::clone(&self.spots),
            unit: self.unit.clone(),
            grain: self.grain.clone(),
            goods: some(&self.goods, clients),
            unserved: some(&self.unserved, clients),
            builds: some(&self.builds, candidates),
            capacities: some(&self.capacities, candidates),
            rate: self.rate.clone(),
            reach: self.reach,
            max_depots: candidates.len(),
        }
    }

    /// Whether a first plan takes only a moment, which is worth it even when there is no time.
    pub(super) fn is_small(&self) -> bool {
        self.clients.len().saturating_mul(self.candidates.len()) <= 1 << 16
    }

    /// Whether the lists take seconds to make, since every distance takes a search along many roads.
    pub(super) fn has_long_roads(&self) -> bool {
        matches!(&self.problem.metric.space, Space::Roads(roads) if roads.work(self.clients.len(), self.candidates.len()) > 1 << 24)
    }

    /// Whether a plan costs only its depots, and any depot in reach will do for a client.
    pub(super) fn is_cover(&self) -> bool {
        self.rate.is_zero() && !self.has_capacities() && self.unserved.iter().flatten().all(IBig::is_zero)
    }

    pub(super) fn has_capacities(&self) -> bool {
        self.capacities.iter().any(Option::is_some)
    }

    pub(super) fn is_required(&self, candidate: usize) -> bool {
        self.problem.required(self.candidates[candidate])
    }

    pub(super) fn money(&self, grains: &IBig) -> Number {
        Number::quotient(grains, &IBig::ONE) * &self.grain
    }

    pub(super) fn quantity(&self, units: &IBig) -> Number {
        units.to_i64().map_or_else(|| Number::quotient(units, &IBig::ONE), Number::from) * &self.unit
    }

    /// Visits each client with the places of `to` that it reaches, in order. `may_go_on` is told how many there were.
    pub(super) fn rows_in_reach(
        &self,
        to: &[usize],
        may_go_on: &dyn Fn(usize) -> bool,
        visit: &mut dyn FnMut(usize, &[u32]),
    ) -> bool {
        let metric = &self.problem.metric;
        let entries = Cell::new(0);
        let mut places = Vec::new();
        if self.spots.is_empty() {
            return metric.near_rows(
                &self.clients,
                to,
                (&|_| to.len(), self.reach),
                &|_| may_go_on(entries.get()),
                &mut |client, all, row| {
                    places.clear();
                    places.extend(
                        all.iter().zip(row).filter(|(_, steps)| **steps <= self.reach).map(|(&place, _)| place as u32),
                    );
                    places.sort_unstable();
                    entries.set(entries.get() + places.len());
                    visit(client, &places);
                },
            );
        }
        let [surely, maybe] = metric.chords_within(self.reach, &self.spots);
        self.clients.chunks(TILE).zip((0..).step_by(TILE)).all(|(tile, first)| {
            let (middle, radius) = circle(tile, &self.spots);
            let spots = (0..).zip(to).map(|(place, &site)| (place, self.spots[site]));
            let near = Vec::from_iter(spots.filter(|(_, spot)| squared(&middle, spot) <= (maybe + radius).powi(2)));
            for (client, &site) in (first..).zip(tile) {
                places.resize(near.len(), 0);
                let mut count = 0;
                for (place, spot) in &near {
                    let square = squared(&self.spots[site], spot);
                    let mut is_within = square < surely * surely;
                    if is_within != (square <= maybe * maybe) {
                        metric.rows(&[site], &[to[*place as usize]], &|_| true, &mut |_, row| {
                            is_within = row[0] <= self.reach
                        });
                    }
                    places[count] = *place;
                    count += usize::from(is_within);
                }
                entries.set(entries.get() + count);
                visit(client, &places[..count]);
            }
            may_go_on(entries.get())
        })
    }

    /// As [`Metric::rows`] for all clients, but a row may have only some places of `to`, which come with it. Among them
    /// are the client's nearest, as many as `count` says.
    pub(super) fn near_rows(
        &self,
        to: &[usize],
        count: &dyn Fn(usize) -> usize,
        may_go_on: &dyn Fn(usize) -> bool,
        visit: &mut Visitor<'_>,
    ) -> bool {
        let metric = &self.problem.metric;
        if self.spots.is_empty() {
            return metric.near_rows(&self.clients, to, (count, self.reach), may_go_on, visit);
        }
        self.clients.chunks(TILE).zip((0..).step_by(TILE)).all(|(tile, first)| {
            let wanted = (first..first + tile.len()).map(count).max().unwrap_or(0);
            let (middle, radius) = circle(tile, &self.spots);
            let distances: Vec<_> = to.iter().map(|&site| apart(&middle, &self.spots[site]).to_bits()).collect();
            let enough = (wanted < to.len()).then(|| f64::from_bits(*distances.clone().select_nth_unstable(wanted).1));
            let farthest = enough.unwrap_or(f64::INFINITY) * STRETCH + 2.0 * radius;
            let places: Vec<_> = (0..to.len()).filter(|&place| f64::from_bits(distances[place]) <= farthest).collect();
            let sites: Vec<_> = places.iter().map(|&place| to[place]).collect();
            may_go_on(0) && metric.rows(tile, &sites, &|_| true, &mut |client, row| visit(first + client, &places, row))
        })
    }
}
