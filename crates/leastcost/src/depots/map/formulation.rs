//! Sites on a map as the strong assignment model of facility location, or as the covering model.

use super::problem::Problem;
use crate::depots::location::Depots;
use crate::model::{Model, Name, Names, Sense, Sum};
use crate::{Error, Number};

const LEGEND: &str = "left(I) is the share of the goods of site I that goes to no depot.";
/// The sites whose distances are worked out at once.
const BATCH: usize = 256;

impl Problem {
    /// States it in a model, and gives for each site 1 if it is open.
    ///
    /// # Errors
    /// As for [`Model::rule`].
    pub fn formulate(&self, model: &mut Model, names: Names) -> Result<Vec<Sum>, Error> {
        model.within(names, |model| self.state(model))
    }

    fn state(&self, model: &mut Model) -> Result<Vec<Sum>, Error> {
        let sites = 0..self.site_count();
        let terms = sites.clone().map(|site| (self.build_cost(site), self.required(site)));
        let depots = Depots::choose(model, terms, self.max_depots())?;
        let candidates = depots.candidates();
        let mut loads = vec![Vec::new(); self.site_count()];
        for batch in Vec::from_iter(sites.filter(|&site| !self.quantity(site).is_zero())).chunks(BATCH) {
            let mut rows = Vec::new();
            self.distances(batch, &candidates, |site, row| rows.push((site, self.hauls(site, &candidates, row))));
            for (site, hauls) in rows {
                let quantity = self.quantity(site);
                let left = self.unserved_cost(site).map(|cost| {
                    model.comment(LEGEND);
                    model.variable(Name::of("left", site), &(cost * quantity), None)
                });
                let may_cover = hauls.iter().all(|&(depot, _)| self.capacity(depot).is_none());
                for (share, &(depot, _)) in depots.serve(model, site, &hauls, left, may_cover)?.into_iter().zip(&hauls)
                {
                    loads[depot].extend(self.capacity(depot).map(|_| (quantity.clone(), share)));
                }
            }
        }
        for (depot, capacity) in candidates.into_iter().filter_map(|depot| Some((depot, self.capacity(depot)?))) {
            let terms = std::mem::take(&mut loads[depot]).into_iter().chain([(-capacity, depots.open(depot))]);
            model.rule(Name::of("capacity", depot), terms, Sense::AtMost, &Number::ZERO)?;
        }
        Ok(depots.decisions())
    }

    /// The candidates within a site's reach, each with the cost of hauling all its goods there.
    fn hauls(&self, site: usize, candidates: &[usize], distances: &[Option<Number>]) -> Vec<(usize, Number)> {
        let is_near = |distance: &&Number| self.max_distance().is_none_or(|most| *distance <= most);
        let haul = |(&depot, distance): (&usize, &Option<Number>)| {
            Some((depot, distance.as_ref().filter(is_near)? * self.quantity(site) * self.haul_cost()))
        };
        candidates.iter().zip(distances).filter_map(haul).collect()
    }
}
