//! Goods that move one way: order and scale the sites, sweep them, and trace the depots back.

use super::plan::{NO_DEPOT, Plan, Reason};
use super::problem::{Direction, Problem, Site};
use super::sweep::{self, Sweep};
use crate::Number;
use crate::number::{Int, Scale, with_width};
use crate::sort::sorted_by_number;

pub(super) fn solve(problem: &Problem) -> Result<Plan, Reason> {
    let sites = &problem.sites;
    let mut order = sorted_by_number(0..sites.len(), |site| &sites[site].position);
    if problem.direction == Direction::Backward {
        order.reverse();
    }
    let stops = || order.chunk_by(|&left, &right| sites[left].position == sites[right].position);

    let scales = Scales::of(problem);
    let found = with_width!(scales.width(problem), T => cheapest_depots::<T>(problem, stops(), &scales));
    let Some((total_cost, mut depots)) = found else {
        let beyond = stops().rev().take_while(|stop| stop.iter().all(|&site| sites[site].build_cost.is_none()));
        let mut stranded: Vec<_> = beyond.flatten().copied().filter(|&site| !sites[site].quantity.is_zero()).collect();
        stranded.sort_unstable();
        return Err(Reason::Unreachable { sites: stranded });
    };

    let forward = problem.direction == Direction::Forward;
    let mut served_by = vec![NO_DEPOT; sites.len()];
    let mut passed = 0;
    for stop in stops() {
        let Some(&depot) = depots.get(passed) else { break };
        let place = if forward { passed } else { depots.len() - 1 - passed };
        stop.iter()
            .filter(|&&site| site == depot || !sites[site].quantity.is_zero())
            .for_each(|&site| served_by[site] = place);
        passed += usize::from(stop.contains(&depot));
    }
    if !forward {
        depots.reverse();
    }
    Ok(Plan::new(problem, depots, served_by, total_cost))
}

/// A weight is a quantity times the haul cost, so that weight × distance is a cost.
struct Scales {
    position: Scale,
    weight: Scale,
    cost: Scale,
}

impl Scales {
    fn of(problem: &Problem) -> Self {
        let position = Scale::of(problem.sites.iter().map(|site| &site.position));
        let mut weight =
            Scale::of(problem.sites.iter().map(|site| &site.quantity)).times(&Scale::of([&problem.haul_cost]));
        problem.sites.iter().flat_map(|site| &site.build_cost).for_each(|cost| weight.include(cost));
        Self { cost: position.times(&weight), position, weight }
    }

    fn width(&self, problem: &Problem) -> crate::number::Width {
        let sizes = |(position, stock, build): (f64, f64, f64), site: &Site| {
            let build_here = site.build_cost.as_ref().map_or(0.0, Number::to_f64);
            (position.max(site.position.to_f64().abs()), stock + site.quantity.to_f64(), build.max(build_here))
        };
        let (position, stock, build) = problem.sites.iter().fold((0.0, 0.0, 0.0), sizes);
        let weight = stock * problem.haul_cost.to_f64();
        sweep::width(position * self.position.to_f64(), weight * self.weight.to_f64(), build * self.cost.to_f64())
    }
}

/// The least cost, and its depots in the order of travel. A stop is all the sites at one position.
fn cheapest_depots<'a, T: Int>(
    problem: &Problem,
    stops: impl Iterator<Item = &'a [usize]>,
    scales: &Scales,
) -> Option<(Number, Vec<usize>)> {
    let sites = &problem.sites;
    let mut sweep = Sweep::<T, usize>::new(NO_DEPOT);
    let mut previous = vec![NO_DEPOT; sites.len()];
    for stop in stops {
        let position: T = scales.position.to_int(&sites[stop[0]].position);
        let position = if problem.direction == Direction::Forward { position } else { -position };
        for site in stop.iter().map(|&site| &sites[site]).filter(|site| !site.quantity.is_zero()) {
            sweep.collect(&position, &scales.weight.to_int(&(&site.quantity * &problem.haul_cost)));
        }
        if let Some((cost, site)) = stop.iter().filter_map(|&site| Some((sites[site].build_cost.as_ref()?, site))).min()
        {
            previous[site] = sweep.offer(&position, scales.cost.to_int(cost), site);
        }
    }
    let (cost, last) = sweep.cheapest()?;
    let trace = std::iter::successors(Some(*last), |&depot| previous.get(depot).copied());
    let mut depots: Vec<_> = trace.take_while(|&depot| depot != NO_DEPOT).collect();
    depots.reverse();
    Some((scales.cost.to_number(cost), depots))
}
