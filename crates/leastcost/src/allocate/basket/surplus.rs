//! What a plan buys only to reach a seller's threshold, and what buying more would save, for a summary.

use std::time::Duration;

use super::Problem;
use super::plan::Plan;
use crate::allocate::advice::{is_lumpy, with_surplus};
use crate::{Limits, Number, allocate};

/// The search for a saving takes about this many steps, over all offers.
const STEPS: usize = 500_000;
/// With fewer looks at its limits than this, it would find nothing.
const FEWEST_LOOKS: usize = 50;

/// What `at_least` would save, as far as a short search shows. That ends after a fixed amount of work, so it may miss
/// some but always gives the same answer.
pub fn saving_with_surplus(plan: &Plan) -> Option<Number> {
    let given = &plan.problem.given;
    let has_thresholds = given.sellers.iter().any(|seller| !seller.highest_threshold().is_zero());
    let looks = STEPS / given.items.iter().map(|(item, _)| item.source_count()).sum::<usize>().max(1);
    if looks < FEWEST_LOOKS || !has_thresholds && !given.items.iter().any(|(item, _)| is_lumpy(item)) {
        return None;
    }
    let mut builder = Problem::builder(given.sellers.clone());
    for (item, sellers) in &given.items {
        builder = builder.item(with_surplus(item)?, sellers.clone());
    }
    builder.max_sellers = given.max_sellers;
    let limits = Limits::default().time(Duration::MAX).threads(1).looks(looks);
    let wider = super::solve(&builder.build().ok()?, &limits).into_plan()?;
    let is_whole =
        |plan: &Plan| (0..given.items.len()).all(|item| plan.item(item).is_ok_and(|own| own.shortage().is_zero()));
    Some(plan.total_cost() - wider.total_cost()).filter(|saving| *saving > Number::ZERO && is_whole(plan))
}

/// What a seller's cart has beyond the need, without which it would fall below a threshold.
pub struct TopUp {
    /// Its index.
    pub seller: usize,
    /// Each item, with how much more of it is bought.
    pub extras: Vec<(usize, Number)>,
    /// What those add to the spend.
    pub cost: Number,
    /// Whether the cart would fall below `min_spend`, and not only below `free_from`.
    pub is_for_minimum: bool,
}

/// The carts that are topped up.
pub fn top_ups(plan: &Plan) -> Vec<TopUp> {
    let given = &plan.problem.given;
    let mut lines = vec![Vec::new(); given.sellers.len()];
    let mut surpluses = vec![Number::ZERO; given.items.len()];
    for (item, (problem, sellers)) in given.items.iter().enumerate() {
        let Some(own) = plan.item(item).ok().filter(|own| own.supplied() > problem.quantity()) else { continue };
        surpluses[item] = own.supplied() - problem.quantity();
        let taken =
            (0..sellers.len()).map(|source| (source, own.amount(source))).filter(|(_, amount)| !amount.is_zero());
        taken.for_each(|(source, amount)| lines[sellers[source]].push((item, source, amount)));
    }
    let mut all = Vec::new();
    for (seller, terms) in given.sellers.iter().enumerate().filter(|(_, terms)| terms.has_terms()) {
        let mut extras = Vec::new();
        let mut cost = Number::ZERO;
        let spend = plan.spend(seller);
        for (item, source, amount) in &lines[seller] {
            let (less, saving) = trimmed(&given.items[*item].0, *source, amount, &surpluses[*item]);
            if !saving.is_zero() {
                surpluses[*item] = &surpluses[*item] - (amount - &less);
                extras.push((*item, amount - less));
                cost += &saving;
            }
        }
        let without = terms.charge(&(&spend - &cost));
        if !extras.is_empty() && without != terms.charge(&spend) {
            all.push(TopUp { seller, extras, cost, is_for_minimum: without.is_none() });
        } else {
            extras.iter().for_each(|(item, extra)| surpluses[*item] += extra);
        }
    }
    all
}

/// The cheapest amount that is at most `surplus` below this one, and what it would save.
fn trimmed(item: &allocate::Problem, source: usize, amount: &Number, surplus: &Number) -> (Number, Number) {
    let own = &item.sources[source];
    let step = item.multiple(source);
    let needed = amount - surplus;
    let allowed =
        |from: &Number| from.max(&needed).max(own.threshold()).checked_div(step).expect("above 0").ceil() * step;
    let others = own.breaks().iter().map(|each| &each.from_quantity).chain([step]).map(allowed);
    let lower = (needed <= Number::ZERO).then_some(Number::ZERO).into_iter().chain(others).filter(|less| less < amount);
    let best = lower.map(|less| (own.cost_at(amount) - own.cost_at(&less), less)).max();
    best.filter(|(saving, _)| !saving.is_negative())
        .map_or((amount.clone(), Number::ZERO), |(saving, less)| (less, saving))
}
