//! Names limits that cannot all hold, and the nearest value of one that would do.

use super::attempts::search;
use super::vertex::complete;
use crate::limits::Budget;
use crate::model::{Clash, Model, Sense};
use crate::{Number, Outcome};

/// The limits of a clash that are tried for one which gives a plan by itself.
const MOST_EASED: usize = 8;

/// Of rules that clash, some that still do and of which none can be left out. `clash` says whether some are proven to.
///
/// It is a deletion filter that drops runs of rules, and halves a run only if that is needed. So k rules among n take
/// about 2k log n searches.
pub(crate) fn irreducible(mut rules: Vec<usize>, mut clash: impl FnMut(&[usize]) -> bool) -> Vec<usize> {
    let mut runs = vec![rules.len()];
    let mut needed = 0;
    while let Some(run) = runs.pop().filter(|&run| run > 0) {
        let rest = [&rules[..needed], &rules[needed + run..]].concat();
        match run {
            _ if clash(&rest) => rules = rest,
            1 => needed += 1,
            _ => runs.extend([run - run / 2, run / 2]),
        }
    }
    rules
}

/// That of a model which has no solution.
pub(crate) fn of(model: &Model, budget: &Budget<'_>) -> Clash {
    let budget = budget.unobserved();
    let clash = |kept: &[usize]| {
        let eased = budget.allows(0).then(|| model.easing(kept, &[]));
        eased.is_some_and(|eased| {
            search(&eased, None, &budget, |values| complete(&eased, values, &budget)).reason().is_some()
        })
    };
    among(model, irreducible((0..model.limits.len()).collect(), clash), &budget)
}

/// That of these limits of a model, which are known to clash.
pub(crate) fn among(model: &Model, mut limits: Vec<usize>, budget: &Budget<'_>) -> Clash {
    let all = Vec::from_iter(0..model.limits.len());
    let tried = limits.len().min(MOST_EASED);
    let for_a_plan =
        (0..tried).find_map(|place| Some((place, least_easing(model, &all, &limits[place..=place], budget)?)));
    let eased = for_a_plan.or_else(|| Some((0, least_easing(model, &limits, limits.get(..1)?, budget)?)));
    let nearest = eased.map(|(place, amount)| {
        limits[..=place].rotate_right(1);
        let (row, limit) = &model.limits[limits[0]];
        if model.rows[*row].sense == Sense::AtMost { &limit.value + amount } else { &limit.value - amount }
    });
    Clash { limits: limits.into_iter().map(|limit| model.limits[limit].1.clone()).collect(), nearest }
}

/// The least amount by which some limits must all be `eased` for those `kept` to hold, if it is found.
pub(crate) fn least_easing(model: &Model, kept: &[usize], eased: &[usize], budget: &Budget<'_>) -> Option<Number> {
    let model = model.easing(kept, eased);
    match search(&model, None, budget, |values| complete(&model, values, budget)) {
        Outcome::Optimal(solution) => Some(solution.total_cost),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::{btree_set, vec};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn what_is_left_clashes_and_needs_each_rule(clashes in vec(btree_set(0..20usize, 0..5), 1..4)) {
            let clash = |kept: &[usize]| clashes.iter().any(|set| set.iter().all(|rule| kept.contains(rule)));
            let left = irreducible((0..20).collect(), clash);
            prop_assert!(clash(&left));
            prop_assert!((0..left.len()).all(|place| !clash(&[&left[..place], &left[place + 1..]].concat())));
        }
    }
}
