//! Proximity: how far from the relaxation convex stages need move, by an exchange argument like that of Eisenbrand and
//! Weismantel (2020).
//!
//! Each limit holds for the cheapest plan that moves them least, so they hold together.

use super::stage::Stage;
use crate::allocate::model::Curve;
use crate::number::Int;

/// Up to this many convex stages are compared in pairs.
const FEW_STAGES: usize = 64;

/// Limits each convex stage to what some cheapest plan needs, however large the amounts are.
///
/// Say that a stage with step `m` goes up, and that `longest` is the longest step of any. Among any `m` steps down
/// on other convex stages, some sum to a multiple of `m`, at most `m · longest`. Undoing those and as much of the way
/// up adds no reduced cost. So a stage need not go further than that, plus what is due and all that the other curves
/// reach. Nor can it go further than the rest can make up for. The surplus stays whole, as the programme relies on
/// that.
///
/// `due` is the most that the stages together may have to go down, and up.
pub(super) fn limit_by_proximity<T: Int>(stages: &mut [Stage<T>], curves: &[Curve<T>], due: [T; 2]) {
    let Some(longest) = stages.iter().filter_map(|stage| stage.convex_step.clone()).max() else { return };
    let unit = stages.iter().flat_map(|stage| &stage.convex_step).fold(T::ZERO, |unit, step| unit.common_divisor(step));
    let longest = longest.div_floor(&unit);
    for (side, start) in due.into_iter().enumerate() {
        let add = |total: T, stage: &Stage<T>| total + &stage.reach[1 - side];
        let by_all = stages.iter().fold(start.clone(), add);
        let by_curves = stages.iter().filter(|stage| stage.convex_step.is_none()).fold(start, add).max(T::ZERO);
        let opposite: Vec<_> = stages
            .iter()
            .filter_map(|stage| Some((stage.convex_step.clone()?, stage.reach[1 - side].clone())))
            .collect();
        for stage in stages.iter_mut() {
            let Some(step) = &stage.convex_step else { continue };
            let mut reach = by_all.minus(&stage.reach[1 - side]).clamp(T::ZERO, stage.reach[side].clone());
            let keeps_surplus = side == 0 && stage.places.iter().any(|&place| curves[place].is_surplus);
            if !keeps_surplus && T::cmp_products(step, &longest, &reach.minus(&by_curves), &T::ONE).is_lt() {
                reach = step.times(&longest) + &by_curves;
            }
            if !keeps_surplus && opposite.len() <= FEW_STAGES {
                reach = reach.min(reach_by_swaps(step, &opposite, by_curves.clone()));
            }
            stage.reach[side] = reach.minus(&reach.modulo(step));
        }
    }
}

/// A shorter limit where steps share factors, as real packs do. `opposite` has each convex stage's step and reach.
///
/// Two convex stages do not both go as far as the least common multiple of their steps, in opposite directions. So
/// either this one stays short of such a multiple, or all the others do and it only makes up for them and for `due`.
fn reach_by_swaps<T: Int>(step: &T, opposite: &[(T, T)], mut due: T) -> T {
    let mut longest_swap = T::ZERO;
    for (other, reach) in opposite.iter().filter(|(other, _)| other != step) {
        let steps = step.div_floor(&step.common_divisor(other));
        if T::cmp_products(&steps, other, reach, &T::ONE).is_gt() {
            due += reach;
        } else {
            let swap = steps * other;
            due += &swap.minus(other);
            longest_swap = longest_swap.max(swap);
        }
    }
    due.max(longest_swap - step)
}
