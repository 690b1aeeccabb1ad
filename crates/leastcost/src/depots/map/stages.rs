//! From a problem to its outcome: whether there is a plan, a first one, lists that are long enough, and the tree.

use std::sync::Arc;

use dashu_int::IBig;

use super::NO_WAY;
use super::assignment::Assignment;
use super::bounding::{Purpose, Search};
use super::branching::Node;
use super::covering;
use super::plan::Plan;
use super::problem::Problem;
use super::root::Root;
use super::scaled::Scaled;
use crate::depots::Reason;
use crate::limits::Budget;
use crate::search::directed::{below, least_cost};
use crate::search::{Open, branch_and_bound};
use crate::{Limits, Outcome, Proof};

/// Where distances are slow to find, a first plan is made from so many candidates.
const FEW_CANDIDATES: usize = 80;

/// Why a search ended without a proof that its plan is the cheapest.
enum Ending {
    /// With this bound.
    Stopped(IBig),
    Infeasible(Reason),
}

/// The cheapest depots, or the best that were found within the limits.
pub fn solve(problem: &Problem, limits: &Limits) -> Outcome<Plan, Reason> {
    let (scaled, budget) = (Scaled::new(problem), limits.start());
    let mut search = Search::new(&budget, &scaled.grain);
    let mut proof = Proof::Exact;
    let ending = scaled.run(&budget, &mut search, &mut proof);
    let plan = search.best().and_then(|(_, open)| scaled.assign(open, &|_| true));
    let outcome = match (ending, plan.map(|assignment| Plan::new(&scaled, assignment, proof))) {
        (Ok(()), plan) => Outcome::Optimal(plan.expect("a search that ends has a plan")),
        (Err(Ending::Stopped(bound)), plan) => Outcome::Stopped { plan, lower_bound: scaled.money(&bound) },
        (Err(Ending::Infeasible(reason)), _) => Outcome::Infeasible(reason),
    };
    outcome.audited(|plan| problem.audit(plan))
}

impl Scaled<'_> {
    fn run(&self, budget: &Budget<'_>, search: &mut Search<'_>, proof: &mut Proof) -> Result<(), Ending> {
        let is_counted = self.max_depots < self.candidates.len();
        if (self.has_capacities() || self.is_cover()) && is_counted || self.max_depots < self.required() {
            self.find_plan(budget, search)?;
        }
        let tree =
            |part: &Scaled<'_>, budget: &Budget<'_>, search: &mut Search<'_>| match part.tree(0.0, budget, search) {
                Err(Ending::Stopped(bound)) => Some(bound),
                _ => None,
            };
        let Some(bound) = covering::solve(self, budget, search, &tree) else { return self.tree(0.0, budget, search) };
        *proof = bound.proof;
        match search.best() {
            Some((cost, _)) if *cost <= bound.grains => Ok(()),
            _ if bound.is_final => Err(Ending::Stopped(bound.grains)),
            _ => self.tree(below(&bound.grains), budget, search),
        }
    }

    /// From a bound that is known.
    fn tree(&self, mut bound: f64, budget: &Budget<'_>, search: &mut Search<'_>) -> Result<(), Ending> {
        let count = self.candidates.len();
        let is_counted = self.max_depots < count;
        let length = if is_counted { 30 + 2 * count / self.max_depots.max(1) } else { 200 };
        let all = Vec::from_iter(0..count);
        let mut root = Root::new(self, budget, length);
        if self.has_long_roads() && search.best().is_none() {
            let stride = count.div_ceil(FEW_CANDIDATES);
            let few =
                Vec::from_iter((0..count).filter(|&candidate| candidate % stride == 0 || self.is_required(candidate)));
            _ = Root::new(self, budget, few.len()).narrow(&few, search);
        }
        if let Some(sampled) = self.sample(budget, search) {
            bound = bound.max(sampled);
            if search.settles_for(bound) || length > root.longest && search.best().is_some() {
                return Err(Ending::Stopped(least_cost(bound)));
            }
        }
        let (core, point) = loop {
            let narrowed = root.narrow(&all, search).map_err(|_| Ending::Stopped(least_cost(bound)))?;
            if search.best().is_none() {
                self.find_plan(budget, search)?;
            }
            let (core, mut point) = narrowed.expect("there is a plan");
            if !root.is_cut() || core.slots == 0 {
                break (core, point);
            }
            let (raised, has_grown) = root.raise(&core, &mut point, Purpose::Root, search);
            bound = bound.max(raised);
            if !has_grown || bound > search.cutoff() || !search.may_go_on() || search.settles_for(bound) {
                break (core, point);
            }
        };
        let held = 2 * core.bytes();
        let root = Open { bound, node: Node { parent: Arc::new((core, point)), decided: None } };
        branch_and_bound(self, root, held, search).map_or(Ok(()), |bound| Err(Ending::Stopped(bound)))
    }

    fn required(&self) -> usize {
        (0..self.candidates.len()).filter(|&depot| self.is_required(depot)).count()
    }

    /// Gives the search any plan at all. With a limit on the depots, that is a search for few enough.
    fn find_plan(&self, budget: &Budget<'_>, search: &mut Search<'_>) -> Result<(), Ending> {
        let all = Vec::from_iter(0..self.candidates.len());
        let stopped = || Ending::Stopped(IBig::ZERO);
        let assignment = self.assign(&all, &|bytes| self.is_small() || budget.allows(bytes)).ok_or_else(stopped)?;
        let Some(cost) = assignment.cost.clone() else { return Err(Ending::Infeasible(self.reason(&assignment))) };
        if assignment.open.len() <= self.max_depots {
            search.offer(cost, assignment.open);
            return Ok(());
        }
        let counting = self.counting();
        let unobserved = budget.unobserved();
        let mut count = Search::new(&unobserved, &counting.grain).content_with(self.max_depots.into());
        count.offer(assignment.open.len().into(), assignment.open);
        let ending = counting.run(&unobserved, &mut count, &mut Proof::Exact);
        let (_, open) = count.best().expect("it started with one");
        let fewest = match ending {
            _ if open.len() <= self.max_depots => return self.try_plan(open, search).then_some(()).ok_or_else(stopped),
            Err(Ending::Stopped(bound)) => usize::try_from(bound).unwrap_or(0).max(self.required()),
            _ => open.len(),
        };
        let reason = Reason::TooFewDepots { allowed: self.max_depots, fewest };
        Err(if fewest > self.max_depots { Ending::Infeasible(reason) } else { stopped() })
    }

    /// Why goods are left although all candidates are open.
    fn reason(&self, assignment: &Assignment) -> Reason {
        let metric = &self.problem.metric;
        let is_due = |client: usize| self.unserved[client].is_none();
        let left = assignment.shipments.iter().filter(|shipment| shipment.to.is_none() && is_due(shipment.client));
        let mut wave: Vec<_> = left.clone().map(|shipment| self.clients[shipment.client]).collect();
        let mut sites = Vec::new();
        let mut farthest = 0;
        metric.rows(&wave, &self.candidates, &|_| true, &mut |place, row| {
            let nearest = row.iter().copied().min().unwrap_or(NO_WAY);
            sites.extend((nearest > self.reach).then_some(wave[place]));
            farthest = farthest.max(nearest);
        });
        if !sites.is_empty() {
            sites.sort_unstable();
            return Reason::Unreachable { sites, distance: (farthest != NO_WAY).then(|| metric.length(farthest)) };
        }
        // The sites that compete with those for the depots in reach.
        let mut is_full = vec![false; self.candidates.len()];
        while !wave.is_empty() {
            metric.rows(&wave, &self.candidates, &|_| true, &mut |_, row| {
                is_full.iter_mut().zip(row).for_each(|(is_full, steps)| *is_full |= *steps <= self.reach);
            });
            sites.append(&mut wave);
            sites.sort_unstable();
            let rivals = assignment.shipments.iter().filter(|own| own.to.is_some_and(|(depot, _)| is_full[depot]));
            wave.extend(rivals.map(|own| self.clients[own.client]).filter(|site| sites.binary_search(site).is_err()));
            wave.dedup();
        }
        Reason::TooLittleCapacity { sites, missing: self.quantity(&left.map(|shipment| &shipment.amount).sum()) }
    }
}
