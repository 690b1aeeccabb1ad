//! The sites, their validation, and the price of any plan.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::{Error, Number, Violation};

/// A place on the line. Without a build cost, no depot can be built there.
#[derive(Clone, Debug)]
#[must_use]
pub struct Site {
    pub(super) position: Number,
    pub(super) quantity: Number,
    pub(super) build_cost: Option<Number>,
}

impl Site {
    /// A site at `position`, which may be negative or shared with other sites, with `quantity` of goods.
    pub fn new(position: impl Into<Number>, quantity: impl Into<Number>) -> Self {
        Self { position: position.into(), quantity: quantity.into(), build_cost: None }
    }

    /// A depot can be built here, at this cost.
    pub fn build_cost(self, build_cost: impl Into<Number>) -> Self {
        Self { build_cost: Some(build_cost.into()), ..self }
    }
}

/// Which way goods may move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// Toward larger positions.
    Forward,
    /// Toward smaller positions.
    Backward,
}

/// A [`Problem`] that has not been checked yet.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder(Problem);

impl Builder {
    /// The cost per unit of goods and of distance. The default is 1.
    pub fn haul_cost(self, haul_cost: impl Into<Number>) -> Self {
        Self(Problem { haul_cost: haul_cost.into(), ..self.0 })
    }

    /// Checks the problem.
    ///
    /// # Errors
    /// A negative quantity or cost.
    pub fn build(self) -> Result<Problem, Error> {
        Error::unless_negative(None, "haul_cost", &self.0.haul_cost)?;
        for (index, site) in self.0.sites.iter().enumerate() {
            Error::unless_negative(Some(index), "quantity", &site.quantity)?;
            site.build_cost.iter().try_for_each(|cost| Error::unless_negative(Some(index), "build_cost", cost))?;
        }
        Ok(self.0)
    }
}

/// One route's sites. They are known by their index in the order given, which need not be that of the line.
#[derive(Clone, Debug)]
pub struct Problem {
    /// Shared with the plan, which works out distances and costs when asked.
    pub(super) sites: Arc<Vec<Site>>,
    pub(super) direction: Direction,
    pub(super) haul_cost: Number,
}

impl Problem {
    /// Starts a problem.
    pub fn builder(sites: Vec<Site>, direction: Direction) -> Builder {
        Builder(Self { sites: Arc::new(sites), direction, haul_cost: 1.into() })
    }

    /// What it costs to open the sites marked and haul to the nearest of them, worked out without the solver.
    ///
    /// # Errors
    /// Each open site that cannot be built on, and each site whose goods reach no depot.
    pub fn cost_of(&self, open: &[bool]) -> Result<Number, Vec<Violation>> {
        Violation::unless_miscounted(open.len(), self.sites.len())?;
        let depots: BTreeSet<_> =
            self.sites.iter().zip(open).filter(|&(_, &open)| open).map(|(site, _)| &site.position).collect();
        let (mut costs, mut violations) = (Vec::new(), Vec::new());
        for (index, site) in self.sites.iter().enumerate() {
            match (open[index], &site.build_cost) {
                (true, Some(cost)) => costs.push(cost.clone()),
                (true, None) => violations.push(Violation::new(Some(index), "is open, but has no build cost")),
                (false, _) => {}
            }
            let distance = match self.direction {
                Direction::Forward => {
                    depots.range::<&Number, _>(&site.position..).next().map(|&depot| depot - &site.position)
                }
                Direction::Backward => {
                    depots.range::<&Number, _>(..=&site.position).next_back().map(|&depot| &site.position - depot)
                }
            };
            match distance {
                Some(distance) => costs.push(distance * &site.quantity * &self.haul_cost),
                None if site.quantity.is_zero() => {}
                None => violations.push(Violation::new(Some(index), "has goods that reach no depot")),
            }
        }
        if violations.is_empty() { Ok(costs.into_iter().sum()) } else { Err(violations) }
    }
}
