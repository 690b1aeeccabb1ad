//! The searches of a basket's parts: a plan for every part, and then the proofs.

use super::branching::{Aim, search};
use super::market::Market;
use super::plan::ItemOutcome;
use super::problem::Problem;
use crate::limits::Budget;
use crate::{Number, allocate};

/// What is known of one part. With neither a plan nor a bound, it has no plan.
pub(super) struct Part<'a> {
    pub(super) market: Market<'a>,
    /// The cost, and the plan of each item by its index.
    pub(super) best: Option<(Number, Vec<(usize, allocate::Plan)>)>,
    /// If its search has not ended.
    pub(super) lower_bound: Option<Number>,
}

impl Part<'_> {
    fn search(&mut self, budget: &Budget<'_>, aim: Aim) {
        let Some(known) = self.lower_bound.take() else { return };
        let found = search(&self.market, budget, aim);
        self.lower_bound = found.lower_bound.map(|bound| bound.max(known));
        if let Some((cost, purchase)) =
            found.best.filter(|(cost, _)| self.best.as_ref().is_none_or(|best| *cost <= best.0))
        {
            self.best = Some((cost, self.market.plans(&purchase).collect()));
        }
    }
}

/// It ends at the first part that has no plan.
pub(super) fn solve<'a>(
    problem: &'a Problem,
    items: &[Vec<usize>],
    alone: &'a [ItemOutcome],
    budget: &Budget<'_>,
) -> Vec<Part<'a>> {
    let mut parts = Vec::new();
    for own in items {
        let mut part =
            Part { market: Market::new(problem, own, alone, None), best: None, lower_bound: Some(Number::ZERO) };
        // A fee or a price that stands for "never" leaves floats too coarse, until a plan shows that it is never paid.
        let is_coarse = !part.market.is_exact && !problem.catalogue.has_curves;
        if items.len() > 1 || is_coarse {
            part.search(budget, Aim::Root);
        }
        match (&part.best, &part.lower_bound) {
            (None, None) => return vec![part],
            (Some((cost, _)), Some(_)) if is_coarse => part.market = Market::new(problem, own, alone, Some(cost)),
            _ => {}
        }
        parts.push(part);
    }
    parts.iter_mut().for_each(|part| part.search(budget, Aim::Proof));
    parts
}
