//! The depots and what goes to each, or the reason that there is no plan.

use std::fmt;

use super::problem::Problem;
use crate::Number;

/// Which sites are open and where each site's goods go. Its methods panic on an index that is not a site's.
#[derive(Clone, Debug)]
pub struct Plan {
    problem: Problem,
    /// The open sites, by rising position.
    depots: Vec<usize>,
    loads: Vec<Number>,
    /// For each site, the place of its depot in `depots`, or [`NO_DEPOT`].
    served_by: Vec<usize>,
    building: Number,
    haul: Number,
    total_cost: Number,
}

pub(super) const NO_DEPOT: usize = usize::MAX;

impl Plan {
    /// Every open site must serve itself.
    pub(super) fn new(problem: &Problem, depots: Vec<usize>, served_by: Vec<usize>, total_cost: Number) -> Self {
        let mut loads = vec![Number::ZERO; depots.len()];
        for (site, &depot) in problem.sites.iter().zip(&served_by).filter(|&(_, &depot)| depot != NO_DEPOT) {
            loads[depot] += &site.quantity;
        }
        let building: Number = depots.iter().flat_map(|&depot| &problem.sites[depot].build_cost).sum();
        Self { problem: problem.clone(), depots, loads, served_by, haul: &total_cost - &building, building, total_cost }
    }

    /// Building plus haul.
    pub fn total_cost(&self) -> &Number {
        &self.total_cost
    }

    /// The cost of the open depots.
    pub fn building_cost(&self) -> &Number {
        &self.building
    }

    /// The cost of moving the goods.
    pub fn haul_cost(&self) -> &Number {
        &self.haul
    }

    /// The open sites, by rising position.
    pub fn depots(&self) -> &[usize] {
        &self.depots
    }

    /// Whether a depot is open at the site.
    pub fn is_open(&self, site: usize) -> bool {
        self.depot(site) == Some(site)
    }

    /// The site that this site's goods go to; `None` if it has neither goods nor a depot.
    pub fn depot(&self, site: usize) -> Option<usize> {
        self.depots.get(self.served_by[site]).copied()
    }

    /// How far the site's goods travel.
    pub fn distance(&self, site: usize) -> Number {
        let sites = &self.problem.sites;
        let offset = &sites[self.depot(site).unwrap_or(site)].position - &sites[site].position;
        if offset.is_negative() { -offset } else { offset }
    }

    /// What a depot at the site receives, the site's own goods included; 0 if it is not open.
    pub fn load(&self, site: usize) -> Number {
        if self.is_open(site) { self.loads[self.served_by[site]].clone() } else { Number::ZERO }
    }

    /// The site's share of the total: its depot if it is open, or else the haul of its goods.
    pub fn cost(&self, site: usize) -> Number {
        let place = &self.problem.sites[site];
        if self.is_open(site) {
            return place.build_cost.clone().unwrap_or_default();
        }
        self.distance(site) * &place.quantity * &self.problem.haul_cost
    }
}

/// Why the goods cannot all be brought to depots.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Some sites have goods, but no place within their reach can be built on.
    #[non_exhaustive]
    Unreachable {
        /// All such sites.
        sites: Vec<usize>,
    },
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreachable { sites } => {
                write!(f, "the goods of sites {sites:?} reach no place that can be built on")
            }
        }
    }
}
