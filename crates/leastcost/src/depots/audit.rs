//! The price of any plan, straight from the definitions. It reads the problem by its public methods alone.

use super::plan::Plan;
use super::problem::{Direction, Problem};
use crate::{Error, Number, Violation};

impl Problem {
    /// What it costs to open the sites marked and haul to the nearest of them, worked out without the solver.
    ///
    /// # Errors
    /// Each open site that cannot be built on, each required one that is closed, each site whose goods reach no depot
    /// or travel too far, and too many depots.
    pub fn cost_of(&self, open: &[bool]) -> Result<Number, Error> {
        Violation::unless_miscounted(open.len(), self.site_count())?;
        let mut depots: Vec<_> = (0..open.len()).filter(|&site| open[site]).map(|site| self.place(site)).collect();
        depots.sort_unstable();
        let nearest = |site: usize| {
            let from = self.place(site);
            let next = depots.partition_point(|&depot| depot < from);
            let neighbours = depots[next.saturating_sub(1)..].iter().take(2);
            neighbours.filter_map(|depot| self.haul(from, depot)).min()
        };
        self.cost_with(|site| open[site], nearest)
    }

    /// What a plan costs, with each site's goods going where it says.
    pub(super) fn audit(&self, plan: &Plan) -> Result<Number, Error> {
        let mut last = None;
        let haul = |site: usize| {
            let depot = plan.depot(site)?;
            // Neighbours in the table share a depot as a rule.
            if last.is_none_or(|(known, _)| known != depot) {
                last = plan.is_open(depot).then(|| (depot, self.place(depot)));
            }
            self.haul(self.place(site), last?.1)
        };
        self.cost_with(|site| plan.is_open(site), haul)
    }

    /// `haul` gives how far a site's goods travel to a depot.
    #[inline]
    fn cost_with(
        &self,
        is_open: impl Fn(usize) -> bool,
        mut haul: impl FnMut(usize) -> Option<Number>,
    ) -> Result<Number, Error> {
        let mut violations = Vec::new();
        let mut depots = Vec::new();
        let carried = |site: usize| {
            let mut breaks = |rule: &str| violations.push(Violation::new(Some(site), rule));
            if is_open(site) {
                depots.push(site);
                if self.build_cost(site).is_none() && !self.required(site) {
                    breaks("is open, but has no build cost");
                }
            } else if self.required(site) {
                breaks("is required, but is not open");
            }
            let quantity = Some(self.quantity(site)).filter(|quantity| !quantity.is_zero())?;
            let Some(distance) = haul(site) else {
                breaks("has goods that reach no depot");
                return None;
            };
            if let Some(limit) = self.max_distance().filter(|&limit| distance > *limit) {
                breaks(&format!("has goods that travel {distance}, but the longest haul allowed is {limit}"));
            }
            Some(distance * quantity)
        };
        let carried: Number = (0..self.site_count()).filter_map(carried).sum();
        if let Some(allowed) = self.max_depots().filter(|&allowed| depots.len() > allowed) {
            let rule = format!("the number of depots is {}, but the most allowed is {allowed}", depots.len());
            violations.push(Violation::new(None, rule));
        }
        let building = depots.iter().filter_map(|&depot| self.build_cost(depot));
        Error::unless_broken(violations, || building.sum::<Number>() + carried * self.haul_cost())
    }

    #[inline]
    fn place(&self, site: usize) -> &Number {
        self.position(site).expect("the sites lie on a line")
    }

    /// How far it is from one position to another, if goods may go that way.
    #[inline]
    fn haul(&self, from: &Number, to: &Number) -> Option<Number> {
        let ahead = to - from;
        match self.direction() {
            Direction::Forward | Direction::Both if !ahead.is_negative() => Some(ahead),
            Direction::Backward | Direction::Both if ahead.is_negative() || ahead.is_zero() => Some(-ahead),
            _ => None,
        }
    }
}
