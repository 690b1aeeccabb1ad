//! The sites and their validation.

use std::sync::Arc;

use super::NO_WAY;
use super::distances::{Distances, Metric};
use crate::{Error, Number};

/// A place. Without a build cost, no depot can be built there, unless one is required.
#[derive(Clone, Debug)]
#[must_use]
pub struct Site {
    quantity: Number,
    build_cost: Option<Number>,
    required: bool,
    capacity: Option<Number>,
    unserved_cost: Option<Number>,
}

impl Site {
    /// A site with `quantity` of goods, which is 0 for a mere candidate.
    pub fn new(quantity: impl Into<Number>) -> Self {
        Self { quantity: quantity.into(), build_cost: None, required: false, capacity: None, unserved_cost: None }
    }

    /// A depot can be built here, at this cost.
    pub fn build_cost(self, build_cost: impl Into<Number>) -> Self {
        Self { build_cost: Some(build_cost.into()), ..self }
    }

    /// Whether a depot is open here in any plan. It then costs its build cost, or else nothing.
    pub fn required(self, required: bool) -> Self {
        Self { required, ..self }
    }

    /// The most that a depot here receives, the site's own goods included. By default there is no limit.
    pub fn capacity(self, capacity: impl Into<Number>) -> Self {
        Self { capacity: Some(capacity.into()), ..self }
    }

    /// The site's goods may go to no depot, at this cost a unit.
    pub fn unserved_cost(self, unserved_cost: impl Into<Number>) -> Self {
        Self { unserved_cost: Some(unserved_cost.into()), ..self }
    }
}

/// A [`Problem`] that has not been checked yet.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    sites: Vec<Site>,
    distances: Distances,
    haul_cost: Number,
    max_depots: Option<usize>,
    max_distance: Option<Number>,
}

impl Builder {
    /// The cost per unit of goods and of distance. The default is 1.
    pub fn haul_cost(self, haul_cost: impl Into<Number>) -> Self {
        Self { haul_cost: haul_cost.into(), ..self }
    }

    /// The most depots that may be open, required ones included. By default there is no limit.
    pub fn max_depots(self, max_depots: usize) -> Self {
        Self { max_depots: Some(max_depots), ..self }
    }

    /// The farthest that goods may travel. By default there is no limit.
    pub fn max_distance(self, max_distance: impl Into<Number>) -> Self {
        Self { max_distance: Some(max_distance.into()), ..self }
    }

    /// Checks the problem.
    ///
    /// # Errors
    /// A negative quantity, capacity, cost or distance; a coordinate off the globe; distances that are not those of
    /// these sites, or that take more than 36 digits to write in one unit.
    pub fn build(self) -> Result<Problem, Error> {
        let Self { sites, distances, haul_cost, max_depots, max_distance } = self;
        Error::unless_negative(None, "haul_cost", &haul_cost)?;
        max_distance.iter().try_for_each(|limit| Error::unless_negative(None, "max_distance", limit))?;
        for (index, site) in sites.iter().enumerate() {
            Error::unless_negative(Some(index), "quantity", &site.quantity)?;
            for (field, value) in
                [("build_cost", &site.build_cost), ("capacity", &site.capacity), ("unserved_cost", &site.unserved_cost)]
            {
                value.iter().try_for_each(|value| Error::unless_negative(Some(index), field, value))?;
            }
        }
        let metric = Arc::new(Metric::new(distances, sites.len())?);
        Ok(Problem { sites: sites.into(), metric, haul_cost, max_depots, max_distance })
    }
}

/// Sites, known by their index, and the distances between them. The methods panic on any other index.
#[derive(Clone, Debug)]
pub struct Problem {
    sites: Arc<[Site]>,
    pub(super) metric: Arc<Metric>,
    haul_cost: Number,
    max_depots: Option<usize>,
    max_distance: Option<Number>,
}

impl Problem {
    /// Starts a problem.
    pub fn builder(sites: Vec<Site>, distances: Distances) -> Builder {
        Builder { sites, distances, haul_cost: 1.into(), max_depots: None, max_distance: None }
    }

    /// How many sites there are.
    pub fn site_count(&self) -> usize {
        self.sites.len()
    }

    /// The cost per unit of goods and of distance.
    pub fn haul_cost(&self) -> &Number {
        &self.haul_cost
    }

    /// The most depots that may be open, required ones included.
    pub fn max_depots(&self) -> Option<usize> {
        self.max_depots
    }

    /// The farthest that goods may travel.
    pub fn max_distance(&self) -> Option<&Number> {
        self.max_distance.as_ref()
    }

    /// The site's goods.
    pub fn quantity(&self, site: usize) -> &Number {
        &self.sites[site].quantity
    }

    /// What a depot at the site costs. Without this, none can be built there, unless one is required.
    pub fn build_cost(&self, site: usize) -> Option<&Number> {
        self.sites[site].build_cost.as_ref()
    }

    /// Whether a depot is open at the site in any plan.
    pub fn required(&self, site: usize) -> bool {
        self.sites[site].required
    }

    /// The most that a depot at the site receives.
    pub fn capacity(&self, site: usize) -> Option<&Number> {
        self.sites[site].capacity.as_ref()
    }

    /// What each unit of the site's goods costs that goes to no depot. Without this, all must go to one.
    pub fn unserved_cost(&self, site: usize) -> Option<&Number> {
        self.sites[site].unserved_cost.as_ref()
    }

    /// Shows `visit` each site of `from` in turn, with how far its goods travel to each of `to` that there is a way to.
    pub fn distances(&self, from: &[usize], to: &[usize], mut visit: impl FnMut(usize, &[Option<Number>])) {
        let mut numbers = Vec::new();
        self.metric.rows(from, to, &|_| true, &mut |place, row| {
            numbers.clear();
            numbers.extend(row.iter().map(|&steps| (steps != NO_WAY).then(|| self.metric.length(steps))));
            visit(from[place], &numbers);
        });
    }
}
