//! How far ladders need move. Each limit holds for the cheapest plan that moves them least, so they hold together.

use super::curve::Curve;
use super::layout::Mover;
use crate::number::Int;

/// Up to this many ladders are compared in pairs.
const FEW_LADDERS: usize = 64;

/// Limits each ladder to what some cheapest plan needs, however large the amounts are.
///
/// Say that a ladder with step `m` goes up, and that `longest` is the longest step of any. Among any `m` steps down
/// on other ladders, some sum to a multiple of `m`, at most `m · longest`. Undoing those and as much of the way up
/// adds no excess. So a ladder need not go further than that, plus what is due and all that the other curves reach.
/// Nor can it go further than the rest can make up for. The surplus stays whole, as the sweep relies on that.
///
/// `due` is the most that the movers together may have to go down, and up.
pub(super) fn shorten_ladders<T: Int>(movers: &mut [Mover<T>], curves: &[Curve<T>], due: [T; 2]) {
    let Some(longest) = movers.iter().filter_map(|mover| mover.rung.clone()).max() else { return };
    let unit = movers.iter().flat_map(|mover| &mover.rung).fold(T::ZERO, |unit, rung| unit.common_divisor(rung));
    let longest = longest.div_floor(&unit);
    for (side, start) in due.into_iter().enumerate() {
        let add = |total: T, mover: &Mover<T>| total + &mover.reach[1 - side];
        let by_all = movers.iter().fold(start.clone(), add);
        let by_curves = movers.iter().filter(|mover| mover.rung.is_none()).fold(start, add).max(T::ZERO);
        let opposite: Vec<_> =
            movers.iter().filter_map(|mover| Some((mover.rung.clone()?, mover.reach[1 - side].clone()))).collect();
        for mover in movers.iter_mut() {
            let Some(rung) = &mover.rung else { continue };
            let mut reach = by_all.minus(&mover.reach[1 - side]).clamp(T::ZERO, mover.reach[side].clone());
            let keeps_surplus = side == 0 && mover.places.iter().any(|&place| curves[place].is_surplus);
            if !keeps_surplus && T::cmp_products(rung, &longest, &reach.minus(&by_curves), &T::ONE).is_lt() {
                reach = rung.times(&longest) + &by_curves;
            }
            if !keeps_surplus && opposite.len() <= FEW_LADDERS {
                reach = reach.min(reach_by_swaps(rung, &opposite, by_curves.clone()));
            }
            mover.reach[side] = reach.minus(&reach.modulo(rung));
        }
    }
}

/// A shorter limit where steps share factors, as real packs do. `opposite` has each ladder's step and reach.
///
/// Two ladders do not both go as far as the least common multiple of their steps, in opposite directions. So either
/// this one stays short of such a multiple, or all the others do and it only makes up for them and for `due`.
fn reach_by_swaps<T: Int>(rung: &T, opposite: &[(T, T)], mut due: T) -> T {
    let mut longest_swap = T::ZERO;
    for (other, reach) in opposite.iter().filter(|(other, _)| other != rung) {
        let steps = rung.div_floor(&rung.common_divisor(other));
        if T::cmp_products(&steps, other, reach, &T::ONE).is_gt() {
            due += reach;
        } else {
            let swap = steps * other;
            due += &swap.minus(other);
            longest_swap = longest_swap.max(swap);
        }
    }
    due.max(longest_swap - rung)
}
