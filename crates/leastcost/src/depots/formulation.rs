//! A route as a facility location model, with a variable for each haul that a cheapest plan could use.

use super::location::Depots;
use super::problem::{Direction, Problem};
use crate::kernel::shared_sort::SharedSort;
use crate::model::{Model, Names, Sum};
use crate::{Error, Number};

const LEGEND: &str =
    "A haul is left out if a required depot, or without max_depots a new one, would serve the site for no more.";

impl Problem {
    /// States it in a model, and gives for each site 1 if it is open.
    ///
    /// # Errors
    /// As for [`Model::rule`].
    pub fn formulate(&self, model: &mut Model, names: Names) -> Result<Vec<Sum>, Error> {
        model.within(names, |model| {
            let sites = 0..self.site_count();
            let terms = sites.clone().map(|site| (self.build_cost(site), self.required(site)));
            let depots = Depots::choose(model, terms, self.max_depots())?;
            model.comment(LEGEND);
            let mut candidates = depots.candidates();
            candidates.order_by_key(|&depot| self.position(depot));
            for site in sites.filter(|&site| !self.quantity(site).is_zero()) {
                depots.serve(model, site, &hauls(self, site, &candidates), None, true)?;
            }
            Ok(depots.decisions())
        })
    }
}

/// The depots that a site may need, each with the cost of hauling its goods there. `depots` are in order of position.
fn hauls(problem: &Problem, site: usize, depots: &[usize]) -> Vec<(usize, Number)> {
    let position = |site| problem.position(site).expect("the sites are on a line");
    let before = depots.partition_point(|&depot| position(depot) < position(site));
    let through = depots.partition_point(|&depot| position(depot) <= position(site));
    let (ahead, behind) = match problem.direction() {
        Direction::Forward => (&depots[before..], &depots[..0]),
        Direction::Backward => (&depots[..0], &depots[..through]),
        Direction::Both => (&depots[before..], &depots[..before]),
    };
    // The least for which the site can be served whatever else the plan does.
    let (mut hauls, mut enough) = (Vec::new(), None::<Number>);
    let sides: [&mut dyn Iterator<Item = &usize>; 2] = [&mut ahead.iter(), &mut behind.iter().rev()];
    for side in sides {
        for &depot in side {
            let distance = (position(depot) - position(site)).abs();
            let cost = &distance * problem.quantity(site) * problem.haul_cost();
            if problem.max_distance().is_some_and(|most| distance > *most)
                || enough.as_ref().is_some_and(|enough| cost >= *enough)
            {
                break;
            }
            let built = problem.build_cost(depot).filter(|_| problem.max_depots().is_none()).map(|build| build + &cost);
            enough = enough.into_iter().chain(if problem.required(depot) { Some(cost.clone()) } else { built }).min();
            hauls.push((depot, cost));
        }
    }
    hauls
}
