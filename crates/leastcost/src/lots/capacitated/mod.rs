//! Capacitated lot sizing, by dynamic programming over piecewise linear costs, as in Chen, Hearn and Lee (1994).
//!
//! Passes over the periods are made in ever more detail, until one traces a plan that costs just its lower bound.
//! Levels far from the need seldom matter, so as a rule little detail does that, and the time is linear in the periods.
//! Passes go forward and back in turn, and each prunes the next.

mod backtrack;
mod coarsen;
mod cost_to_go;
mod curve;
mod linear;
mod order;
mod pass;

use crate::limits::{Budget, Stopped};
use crate::lots::horizon::{Horizon, Stage};
use crate::lots::plan::{Plan, Reason};
use crate::lots::problem::Problem;
use crate::number::{Int, Width};
use crate::{Limits, Outcome};
use cost_to_go::{CostToGo, Curves, mirrored};
use pass::{End, Pass};

/// The pieces that the first pass keeps exact, and how many times as many each further one does.
const FIRST_DETAIL: usize = 16;
const GROWTH: usize = 2;
/// Once the cost is proven, passes of up to this many pieces in all are made just to find the latest of equal plans.
const TIE_PIECES: usize = 1 << 26;
/// The linear relaxation is tried once a pass of this many pieces in all has left a wide gap, or one of this many any.
const LINEAR_PIECES: [usize; 2] = [1 << 12, 1 << 18];
/// Where it leaves a far smaller gap than that pass, it prunes so well that passes go on with this detail.
const PRUNED_DETAIL: usize = 1 << 15;

/// No plan may cost less than `bound`.
pub(super) fn solve<T: Int>(
    problem: &Problem,
    horizon: &Horizon<T>,
    bound: T,
    limits: &Limits,
) -> Outcome<Plan, Reason> {
    let plan = |levels: Vec<T>| Plan::new(problem, horizon, &levels);
    match search(problem, horizon, bound, limits.start()) {
        Outcome::Optimal(levels) | Outcome::Short(levels) => plan(levels).proven(),
        unproven => unproven.map_plan(plan),
    }
}

/// The same, with the plan as its levels.
pub(super) fn search<T: Int>(
    problem: &Problem,
    horizon: &Horizon<T>,
    bound: T,
    budget: Budget<'_>,
) -> Outcome<Vec<T>, Reason> {
    let mut search = Search { problem, horizon, budget, best: None, bound };
    let ended = search.run();
    match (ended, search.best) {
        (Ok(Some(reason)), _) => Outcome::Infeasible(reason),
        (_, Some((cost, levels))) if cost == search.bound => Outcome::Optimal(levels),
        (_, best) => Outcome::Stopped {
            plan: best.map(|(_, levels)| levels),
            lower_bound: horizon.scales.cost.to_number(&search.bound),
        },
    }
}

struct Search<'a, T> {
    problem: &'a Problem,
    horizon: &'a Horizon<T>,
    budget: Budget<'a>,
    /// The cost and levels of the cheapest plan found.
    best: Option<(T, Vec<T>)>,
    bound: T,
}

impl<'a, T: Int> Search<'a, T> {
    /// Raises the bound to the cost of the best plan, or tells why there is none.
    fn run(&mut self) -> Result<Option<Reason>, Stopped> {
        let (horizon, stages) = (self.horizon, tightened(&self.horizon.stages));
        let first = match horizon.reaching(stages.iter().map(|stage| &stage.low)) {
            Some(levels) => levels,
            None => match self.any_plan()? {
                Ok(levels) => levels,
                Err(reason) => return Ok(Some(reason)),
            },
        };
        self.offer(first);
        let (mut detail, mut mirror, mut ahead) = (FIRST_DETAIL, None, None::<Curves<T>>);
        let (mut linear, mut is_relaxed) = (None::<Curves<T>>, false);
        let Horizon { pack, least, top, .. } = horizon;
        let held = |curves: &Option<Curves<T>>| curves.as_ref().map_or(0, Curves::held);
        while self.gap() > T::ZERO || detail == FIRST_DETAIL || detail.saturating_mul(stages.len()) <= TIE_PIECES {
            let pass = Pass::new(&stages, pack, least, detail, &self.budget).beside(held(&linear) + held(&ahead));
            let pass = pass.pruned_by(self.cost_to_go(&linear)).pruned_by(self.cost_to_go(&ahead));
            let mut pass = pass.refining(detail == FIRST_DETAIL);
            let End::Reached(bound, level) = pass.forward()? else { unreachable!("a plan is known") };
            self.bound = self.bound.clone().max(bound.clone());
            let (levels, mut behind) = (pass.backward(level)?, pass.into_curves());
            if levels.is_some_and(|levels| self.offer(levels) == bound) {
                break;
            }
            self.report()?;

            let (gap, pieces) = (self.gap().to_f64(), detail.saturating_mul(stages.len()));
            let is_wide = gap > 2.0 * self.bound.to_f64();
            if !is_relaxed && gap > 0.0 && pieces >= LINEAR_PIECES[usize::from(!is_wide)] {
                let coarse_bound = self.bound.clone();
                (linear, is_relaxed) = (self.relax(&stages, held(&ahead) + held(&behind))?, true);
                if linear.is_some() && self.bound.minus(&coarse_bound).to_f64() > 32.0 * self.gap().to_f64() {
                    (detail, behind, ahead) = (detail.max(PRUNED_DETAIL / GROWTH / GROWTH), None, None);
                }
            }
            detail = detail.saturating_mul(GROWTH);

            if behind.is_some() {
                let mirror = mirror.get_or_insert_with(|| mirrored(&stages, pack, top));
                let pass = Pass::new(&mirror[1..], pack, least, detail, &self.budget).starting_with(&mirror[0]);
                let mut pass =
                    pass.beside(held(&linear) + held(&ahead) + held(&behind)).pruned_by(self.cost_to_go(&behind));
                let End::Reached(bound, _) = pass.forward()? else { unreachable!("a plan is known") };
                self.bound = self.bound.clone().max(bound);
                ahead = pass.into_curves().or(ahead);
                self.report()?;
            }
            detail = detail.saturating_mul(GROWTH);
        }
        Ok(None)
    }

    /// Takes a bound from the linear relaxation and a plan from the beam search, and returns the costs to go.
    fn relax(&mut self, stages: &[Stage<T>], held: usize) -> Result<Option<Curves<T>>, Stopped> {
        // With price breaks, its curves would not be convex.
        if self.horizon.tiers().is_some() {
            return Ok(None);
        }
        // Order costs become slopes, and the width must hold those times a level.
        let steepest =
            stages.iter().map(|stage| stage.order_cost.to_f64() / stage.capacity.to_f64().max(1.0)).fold(0.0, f64::max);
        if stages.len() > linear::MOST_PERIODS
            || Width::holding(16.0 * steepest * self.horizon.top.to_f64())
                > Width::holding(self.horizon.scales.largest_value(self.problem))
        {
            return Ok(None);
        }
        let (bound, curves) = linear::relax(self.horizon, stages, &self.budget, held)?;
        self.bound = self.bound.clone().max(bound);
        if let Some(cost_to_go) = self.cost_to_go(&curves) {
            let held = held + cost_to_go.curves.held();
            if let Some(levels) = linear::beam_search(self.horizon, stages, cost_to_go, &self.budget, held)? {
                self.offer(levels);
            }
        }
        self.report().map(|()| curves)
    }

    /// Keeps a plan unless it is dearer than the best, and returns its cost.
    fn offer(&mut self, levels: Vec<T>) -> T {
        let cost = self.horizon.cost(&levels);
        if self.best.as_ref().is_none_or(|(best, _)| cost <= *best) {
            self.best = Some((cost.clone(), levels));
        }
        cost
    }

    fn best_cost(&self) -> &T {
        &self.best.as_ref().expect("a plan is known").0
    }

    fn gap(&self) -> T {
        self.best_cost().minus(&self.bound)
    }

    fn cost_to_go<'c>(&self, curves: &'c Option<Curves<T>>) -> Option<CostToGo<'c, T>>
    where
        'a: 'c,
    {
        curves.as_ref().map(|curves| CostToGo { curves, top: &self.horizon.top, cutoff: self.best_cost().clone() })
    }

    /// Tells the observer, and ends the search if the gap that is left is small enough.
    fn report(&self) -> Result<(), Stopped> {
        let [best, bound] =
            [self.best_cost(), &self.bound].map(|cost| self.horizon.scales.cost.to_number(cost).to_f64());
        self.budget.report(Some(best), bound);
        if self.gap() > T::ZERO && self.budget.is_close_enough(best, bound) { Err(Stopped) } else { Ok(()) }
    }

    /// A plan at any cost, or the first period that none gets through. Without costs, pieces are just ranges.
    fn any_plan(&self) -> Result<Result<Vec<T>, Reason>, Stopped> {
        let Horizon { stages, pack, least, top, scales, .. } = self.horizon;
        let free = |Stage { low, high, capacity, .. }: &Stage<T>| {
            let [low, high, capacity] = [low, high, capacity].map(T::clone);
            Stage { low, high, capacity, ..Stage::default() }
        };
        let free: Vec<_> = stages.iter().map(free).collect();
        // With no limit on stock, this is asked only if the largest orders fail too, and the least order is no matter.
        let least = if stages.iter().any(|stage| stage.high < *top) { least } else { &T::ONE };
        let mut pass = Pass::new(&free, pack, least, usize::MAX, &self.budget);
        let period = match pass.forward()? {
            End::Reached(_, level) => return Ok(Ok(pass.backward(level)?.expect("no piece is coarse"))),
            End::Blocked(period) => period,
        };
        let (stage, reachable) = (&stages[period], pass.reachable());
        let stock = |level: &T| scales.quantity.to_number(&(level.times(pack) - &stage.need));
        let terms = &self.problem.0;
        let safety = terms.least_stock(period);
        Ok(Err(match reachable.iter().rfind(|piece| piece.from <= stage.high) {
            Some(piece) => Reason::Unmet { period, missing: safety - stock((&piece.to).min(&stage.high)) },
            None => Reason::Overfull { period, excess: stock(&reachable[0].from) - terms.max_stock.or_zero(period) },
        }))
    }
}

/// The same periods, without the levels from which a later period's bounds cannot be kept.
fn tightened<T: Int>(stages: &[Stage<T>]) -> Vec<Stage<T>> {
    let mut stages = stages.to_vec();
    for period in (1..stages.len()).rev() {
        let [stage, next] = &mut stages[period - 1..=period] else { unreachable!("these are two periods") };
        stage.low = stage.low.clone().max(next.low.minus(&next.capacity));
        stage.high = stage.high.clone().min(next.high.clone());
        stage.covered = stage.covered.clone().max(stage.low.clone());
    }
    stages
}
