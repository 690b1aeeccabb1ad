//! The depots and what goes to each.

use super::assignment::{Assignment, Shipment};
use super::problem::Problem;
use super::scaled::Scaled;
use crate::kernel::shared_sort::SharedSort;
use crate::{Number, Priced, Proof};

/// Some or all of a site's goods on their way to a depot.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Haul {
    /// Where they are.
    pub site: usize,
    /// The site that they go to, which may be the same.
    pub depot: usize,
    /// How much goes.
    pub quantity: Number,
    /// How far.
    pub distance: Number,
    /// What that costs.
    pub cost: Number,
}

/// Which sites are open and where each site's goods go. Its methods panic on an index that is not a site's.
#[derive(Clone, Debug)]
pub struct Plan {
    problem: Problem,
    depots: Vec<usize>,
    hauls: Vec<Haul>,
    /// By site.
    loads: Vec<Number>,
    unserved: Vec<Number>,
    /// Building, haul and what is left unserved.
    costs: [Number; 3],
    total_cost: Number,
    proof: Proof,
}

#[cfg(feature = "serde")]
crate::storing::storable!(problem; depots, hauls, loads, unserved, costs, total_cost, proof);

impl Plan {
    pub(super) fn new(scaled: &Scaled<'_>, assignment: Assignment, proof: Proof) -> Self {
        let (problem, mut hauls) = (scaled.problem, Vec::new());
        let [mut loads, mut unserved] = [(); 2].map(|()| vec![Number::ZERO; problem.site_count()]);
        for Shipment { client, to, amount } in assignment.shipments {
            let (site, quantity) = (scaled.clients[client], scaled.quantity(&amount));
            let Some((depot, steps)) = to else {
                unserved[site] = quantity;
                continue;
            };
            let (depot, distance) = (scaled.candidates[depot], problem.metric.length(steps));
            loads[depot] += &quantity;
            hauls.push(Haul { site, depot, cost: &distance * &quantity * problem.haul_cost(), quantity, distance });
        }
        hauls.order_by_key(|haul| haul.site);
        let depots: Vec<_> = assignment.open.iter().map(|&depot| scaled.candidates[depot]).collect();
        let costs: [Number; 3] = [
            depots.iter().flat_map(|&depot| problem.build_cost(depot)).sum(),
            hauls.iter().map(|haul| &haul.cost).sum(),
            unserved.iter().enumerate().filter_map(|(site, left)| Some(problem.unserved_cost(site)? * left)).sum(),
        ];
        Self { problem: problem.clone(), depots, hauls, loads, unserved, total_cost: costs.iter().sum(), costs, proof }
    }

    /// Building, haul, and what is left unserved.
    pub fn total_cost(&self) -> &Number {
        &self.total_cost
    }

    /// The cost of the open depots.
    pub fn building_cost(&self) -> &Number {
        &self.costs[0]
    }

    /// The cost of moving the goods.
    pub fn haul_cost(&self) -> &Number {
        &self.costs[1]
    }

    /// The cost of the goods that go to no depot.
    pub fn unserved_cost(&self) -> &Number {
        &self.costs[2]
    }

    /// Whether each site is open, as [`Problem::cost_of`] takes it.
    pub fn decisions(&self) -> Vec<bool> {
        (0..self.loads.len()).map(|site| self.is_open(site)).collect()
    }

    /// The open sites, in order. Each is required or receives something.
    pub fn depots(&self) -> &[usize] {
        &self.depots
    }

    /// Whether a depot is open at the site.
    pub fn is_open(&self, site: usize) -> bool {
        self.problem.required(site) || !self.loads[site].is_zero()
    }

    /// All hauls, by site and then by distance.
    pub fn hauls(&self) -> &[Haul] {
        &self.hauls
    }

    fn hauls_from(&self, site: usize) -> &[Haul] {
        let before = |site| self.hauls.partition_point(|haul| haul.site < site);
        &self.hauls[before(site)..before(site + 1)]
    }

    fn main_haul(&self, site: usize) -> Option<&Haul> {
        self.hauls_from(site).iter().rev().max_by_key(|haul| &haul.quantity)
    }

    /// The site that takes most of this site's goods, or the nearest of those. A depot without goods is its own.
    pub fn depot(&self, site: usize) -> Option<usize> {
        let is_own = self.is_open(site) && self.problem.quantity(site).is_zero();
        self.main_haul(site).map(|haul| haul.depot).or(is_own.then_some(site))
    }

    /// How far it is to that depot; 0 without one.
    pub fn distance(&self, site: usize) -> Number {
        self.main_haul(site).map_or(Number::ZERO, |haul| haul.distance.clone())
    }

    /// What a depot at the site receives, the site's own goods included; 0 if it is not open.
    pub fn load(&self, site: usize) -> Number {
        self.loads[site].clone()
    }

    /// How much of the site's goods goes to no depot.
    pub fn unserved(&self, site: usize) -> Number {
        self.unserved[site].clone()
    }

    /// The site's share of the total: its depot if it is open, and what its goods cost.
    pub fn cost(&self, site: usize) -> Number {
        let left = self.problem.unserved_cost(site).map(|cost| cost * &self.unserved[site]);
        let building = self.problem.build_cost(site).filter(|_| self.is_open(site));
        self.hauls_from(site).iter().map(|haul| &haul.cost).chain(building).chain(&left).sum()
    }
}

impl Priced for Plan {
    fn total_cost(&self) -> &Number {
        &self.total_cost
    }

    fn proof(&self) -> Proof {
        self.proof
    }
}
