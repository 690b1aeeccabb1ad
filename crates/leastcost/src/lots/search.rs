//! Finds the cheapest plan within the limits.
//!
//! The plan without limits comes first, since it often keeps them. Otherwise passes are made in ever more detail, until
//! one traces a plan that costs just its lower bound. Levels far from the need seldom matter, so as a rule little
//! detail does that, and the time is linear in the periods. Passes go forward and back in turn, and each prunes the next.

use super::guide::{Curves, Guide, mirrored};
use super::horizon::{Horizon, Stage};
use super::pass::{End, Halted, Pass};
use super::plan::{Plan, Reason};
use super::problem::Problem;
use super::unlimited;
use crate::limits::Budget;
use crate::number::Int;
use crate::{Limits, Number, Outcome};

/// The pieces that the first pass keeps exact, and how many times as many each further one does.
const FIRST_DETAIL: usize = 16;
const GROWTH: usize = 2;
/// Once the cost is proven, passes of up to this many pieces in all are made just to find the latest of equal plans.
const TIE_PIECES: usize = 1 << 26;

pub(super) fn solve<T: Int>(problem: &Problem, horizon: &Horizon<T>, limits: &Limits) -> Outcome<Plan, Reason> {
    let plan = |levels: &[T]| Plan::new(problem, horizon, levels);
    let proven = |levels: &[T]| match horizon.shortages.is_empty() {
        true => Outcome::Optimal(plan(levels)),
        false => Outcome::Short(plan(levels)),
    };
    let bound = match unlimited::solve(horizon) {
        Some(levels) if horizon.allows(&levels) => return proven(&levels),
        Some(levels) => horizon.cost(&levels),
        None => T::ZERO,
    };
    let mut search = Search { problem, horizon, budget: limits.start(), best: None, bound };
    let ended = search.run();
    match (ended, search.best) {
        (Ok(Some(reason)), _) => Outcome::Infeasible(reason),
        (_, Some((cost, levels))) if cost == search.bound => proven(&levels),
        (_, best) => Outcome::Stopped {
            plan: best.map(|(_, levels)| plan(&levels)),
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

impl<T: Int> Search<'_, T> {
    /// Raises the bound to the cost of the best plan, or tells why there is none.
    fn run(&mut self) -> Result<Option<Reason>, Halted> {
        let (horizon, stages) = (self.horizon, tightened(&self.horizon.stages));
        let first = match horizon.reaching(stages.iter().map(|stage| &stage.low)) {
            Some(levels) => levels,
            None => match self.any_plan()? {
                Ok(levels) => levels,
                Err(reason) => return Ok(Some(reason)),
            },
        };
        let (best_cost, best) = self.best.insert((horizon.cost(&first), first));
        let (mut detail, mut mirror, mut ahead) = (FIRST_DETAIL, None, None::<Curves<T>>);
        let Horizon { pack, least, top, .. } = horizon;
        while *best_cost > self.bound || detail == FIRST_DETAIL || detail.saturating_mul(stages.len()) <= TIE_PIECES {
            let guide = ahead.as_ref().map(|curves| Guide { curves, top, ceiling: best_cost.clone() });
            let mut pass =
                Pass::new(&stages, pack, least, detail, &self.budget).guided(guide).refining(detail == FIRST_DETAIL);
            let End::Reached(bound, level) = pass.forward()? else { unreachable!("a plan is known") };
            self.bound = self.bound.clone().max(bound.clone());
            if let Some(levels) = pass.backward(level)? {
                let cost = horizon.cost(&levels);
                if cost <= *best_cost {
                    (*best_cost, *best) = (cost.clone(), levels);
                }
                if cost == bound {
                    break;
                }
            }
            let roughly = |cost: &T| horizon.scales.cost.to_number(cost).to_f64();
            self.budget.report(Some(roughly(best_cost)), roughly(&self.bound));
            detail = detail.saturating_mul(GROWTH);

            if let Some(curves) = &pass.into_curves() {
                let mirror = mirror.get_or_insert_with(|| mirrored(&stages, pack, top));
                let guide = Guide { curves, top, ceiling: best_cost.clone() };
                let pass = Pass::new(&mirror[1..], pack, least, detail, &self.budget);
                let mut pass = pass.starting_with(&mirror[0]).guided(Some(guide));
                let End::Reached(bound, _) = pass.forward()? else { unreachable!("a plan is known") };
                self.bound = self.bound.clone().max(bound);
                ahead = pass.into_curves().or(ahead);
            }
            detail = detail.saturating_mul(GROWTH);
        }
        Ok(None)
    }

    /// A plan at any cost, or the first period that none gets through. Without costs, pieces are just ranges.
    fn any_plan(&self) -> Result<Result<Vec<T>, Reason>, Halted> {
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
        let safety = if period >= terms.lead_time { &terms.safety_stock } else { &Number::ZERO };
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
