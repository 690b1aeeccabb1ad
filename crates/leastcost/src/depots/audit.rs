//! The price of any plan, straight from the definitions. It reads the problem by its public methods alone.

use std::ops::Range;

use super::plan::Plan;
use super::problem::{Direction, Problem};
use crate::kernel::lookahead::Lookahead;
use crate::kernel::threads;
use crate::{Error, Number, Violation};

/// The sites that one thread takes at a time.
const PART_SITES: usize = 1 << 15;

/// What some sites come to.
struct Part {
    cost: Number,
    depots: usize,
    violations: Vec<Violation>,
}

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
        self.cost_of_parts(vec![self.part(0..open.len(), |site| open[site], nearest)])
    }

    /// What a plan costs, with each site's goods going where it says.
    pub(super) fn audit(&self, plan: &Plan, threads: usize) -> Result<Number, Error> {
        // In a table in no order, each look at a depot's own row would wait for memory.
        let listed = |&depot: &usize| (depot, plan.is_open(depot).then(|| self.place(depot).clone()));
        let depots: Vec<_> = plan.depots().iter().map(listed).collect();
        let part = |first: usize| {
            let sites = first..self.site_count().min(first + PART_SITES);
            let mut ahead = Lookahead::new(&plan.served_by()[sites.clone()]);
            let depot = |site: usize| depots.get(plan.served_by()[site]);
            let haul = |site: usize| {
                ahead.fetch(site - first, |&index| depots.get(index).map(|depot| depot.0));
                self.haul(self.place(site), depot(site)?.1.as_ref()?)
            };
            self.part(sites, |site| depot(site).is_some_and(|depot| depot.0 == site), haul)
        };
        self.cost_of_parts(threads::map((0..self.site_count()).step_by(PART_SITES).collect(), threads, part))
    }

    fn cost_of_parts(&self, parts: Vec<Part>) -> Result<Number, Error> {
        let depots: usize = parts.iter().map(|part| part.depots).sum();
        let cost = parts.iter().map(|part| &part.cost).sum();
        let mut violations = Vec::from_iter(parts.into_iter().flat_map(|part| part.violations));
        if let Some(allowed) = self.max_depots().filter(|&allowed| depots > allowed) {
            let rule = format!("the number of depots is {depots}, but the most allowed is {allowed}");
            violations.push(Violation::new(None, rule));
        }
        Error::unless_broken(violations, || cost)
    }

    /// `haul` gives how far a site's goods travel to a depot.
    #[inline]
    fn part(
        &self,
        sites: Range<usize>,
        is_open: impl Fn(usize) -> bool,
        mut haul: impl FnMut(usize) -> Option<Number>,
    ) -> Part {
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
        let carried: Number = sites.filter_map(carried).sum();
        let building: Number = depots.iter().filter_map(|&depot| self.build_cost(depot)).sum();
        Part { cost: building + carried * self.haul_cost(), depots: depots.len(), violations }
    }

    #[inline]
    fn place(&self, site: usize) -> &Number {
        self.position(site).expect("the sites lie on a line")
    }

    /// How far it is from one position to another, if goods may go that way.
    #[inline(always)]
    fn haul(&self, from: &Number, to: &Number) -> Option<Number> {
        let ahead = to - from;
        match self.direction() {
            Direction::Forward | Direction::Both if !ahead.is_negative() => Some(ahead),
            Direction::Backward | Direction::Both if ahead.is_negative() || ahead.is_zero() => Some(-ahead),
            _ => None,
        }
    }
}
