//! The depots and what goes to each.

use super::problem::{Direction, Problem};
use crate::kernel::lookahead::Lookahead;
use crate::{Number, Priced};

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

const NO_DEPOT: usize = usize::MAX;

#[cfg(feature = "serde")]
crate::storing::storable!(problem; depots, loads, served_by, building, haul, total_cost);

impl Plan {
    /// `order` has the sites in the order of travel, and `depots` the rising places in it of the open ones.
    pub(super) fn new(problem: &Problem, order: &[usize], mut depots: Vec<usize>, total_cost: Number) -> Self {
        let sites = &problem.sites[..];
        let is_backward = problem.direction == Direction::Backward;
        let (mut loads, mut served_by) = (Vec::with_capacity(depots.len()), vec![NO_DEPOT; sites.len()]);
        let (mut start, mut ahead) = (0, Lookahead::new(order));
        for (passed, &place) in depots.iter().enumerate() {
            ahead.fetch(place, |&site| {
                (sites[site].position.is_zero(), sites[site].quantity.is_zero(), served_by[site])
            });
            let next = depots.get(passed + 1);
            let end = next.map_or(order.len(), |&next| place + staying(problem, &order[place..=next]));
            let depot = if is_backward { depots.len() - 1 - passed } else { passed };
            let served = order[start..end].iter().filter(|&&site| !sites[site].quantity.is_zero());
            loads.push(served.inspect(|&&site| served_by[site] = depot).map(|&site| &sites[site].quantity).sum());
            served_by[order[place]] = depot;
            start = end;
        }
        depots.iter_mut().for_each(|depot| *depot = order[*depot]);
        if is_backward {
            depots.reverse();
            loads.reverse();
        }
        let building: Number = depots.iter().flat_map(|&depot| &sites[depot].build_cost).sum();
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

    /// Whether each site is open, as [`Problem::cost_of`] takes it.
    pub fn decisions(&self) -> Vec<bool> {
        (0..self.served_by.len()).map(|site| self.is_open(site)).collect()
    }

    /// The open sites, by rising position.
    pub fn depots(&self) -> &[usize] {
        &self.depots
    }

    /// For each site, the place of its [`depot`](Self::depot) among the [`depots`](Self::depots), or one beyond them.
    pub(super) fn served_by(&self) -> &[usize] {
        &self.served_by
    }

    /// Whether a depot is open at the site.
    #[inline]
    pub fn is_open(&self, site: usize) -> bool {
        self.depot(site) == Some(site)
    }

    /// The site that this site's goods go to; `None` if it has neither goods nor a depot. Goods halfway
    /// between two depots go to the smaller position.
    #[inline]
    pub fn depot(&self, site: usize) -> Option<usize> {
        self.depots.get(self.served_by[site]).copied()
    }

    /// How far the site's goods travel.
    #[inline]
    pub fn distance(&self, site: usize) -> Number {
        let sites = &self.problem.sites;
        (&sites[self.depot(site).unwrap_or(site)].position - &sites[site].position).abs()
    }

    /// What a depot at the site receives, the site's own goods included; 0 if it is not open.
    #[inline]
    pub fn load(&self, site: usize) -> Number {
        if self.is_open(site) { self.loads[self.served_by[site]].clone() } else { Number::ZERO }
    }

    /// The site's share of the total: its depot if it is open, or else the haul of its goods.
    #[inline]
    pub fn cost(&self, site: usize) -> Number {
        let place = &self.problem.sites[site];
        if self.is_open(site) {
            return place.build_cost.clone().unwrap_or_default();
        }
        self.distance(site) * &place.quantity * &self.problem.haul_cost
    }
}

impl Priced for Plan {
    fn total_cost(&self) -> &Number {
        &self.total_cost
    }
}

/// How many sites of a stretch from one depot to the next, both included, use the first.
fn staying(problem: &Problem, stretch: &[usize]) -> usize {
    let position = |site: usize| &problem.sites[site].position;
    let [first, between @ .., last] = stretch else { unreachable!("a stretch has two depots") };
    1 + match problem.direction {
        Direction::Both => {
            let ends = position(*first) + position(*last);
            between.partition_point(|&site| position(site) + position(site) <= ends)
        }
        _ => between.iter().take_while(|&&site| position(site) == position(*first)).count(),
    }
}
