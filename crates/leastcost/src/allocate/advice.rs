//! What a summary can say beside the plan: which sources are of no use, and what a surplus would bring.

use std::sync::Arc;
use std::time::Duration;

use super::goal::Goal;
use super::problem::Problem;
use super::{Plan, Pricing, Source, cheapest};
use crate::Limits;

/// How many sources allow no amount above 0.
pub fn unusable_sources(problem: &Problem) -> usize {
    (0..problem.sources.len()).filter(|&source| problem.most(source).is_some_and(|most| most.is_zero())).count()
}

/// Whether `at_least` could be set: no cost falls without end.
pub fn could_allow_surplus(problem: &Problem) -> bool {
    !problem.sources.iter().any(Source::is_bottomless)
}

/// A cheaper plan that buys more than the quantity, where an all-units break, a pack or a minimum makes one possible.
///
/// The search is short, and ends after a fixed amount of work, so it may miss one but always gives the same answer.
pub fn cheaper_with_surplus(plan: &Plan) -> Option<Plan> {
    let problem = plan.problem();
    if !is_lumpy(problem) || !plan.shortage().is_zero() {
        return None;
    }
    let (wider, limits) = (with_surplus(problem)?, Limits::default().time(Duration::MAX));
    let mut budget = limits.start();
    budget.most_work = 50_000 + 100 * problem.sources.len();
    let is_better = |other: &&Plan| other.total_cost() < plan.total_cost() && other.supplied() > plan.supplied();
    cheapest(&wider, &budget)?.plan().filter(is_better).cloned()
}

/// Whether a break, a pack or a minimum could make more cost less.
pub(crate) fn is_lumpy(problem: &Problem) -> bool {
    (0..problem.sources.len()).any(|source| {
        let has_least = !problem.minimum(source).is_zero() || problem.multiple(source) != &problem.usual_multiple;
        has_least
            || problem.sources[source].drops_at_a_break()
            || matches!(problem.pricing(source), Pricing::Breaks { breaks, .. } if breaks[0].from_quantity > problem.usual_multiple)
    })
}

/// The same problem with `at_least`, if it has not that already and may have it.
pub(crate) fn with_surplus(problem: &Problem) -> Option<Problem> {
    let (sources, quantity) = (Arc::clone(&problem.sources), problem.quantity.clone());
    let wider = || Problem::new(sources, quantity, Goal::AtLeast, problem.usual_multiple.clone());
    (problem.goal == Goal::Exactly && could_allow_surplus(problem))
        .then(wider)
        .filter(|wider| wider.scaling.suits_floats())
}
