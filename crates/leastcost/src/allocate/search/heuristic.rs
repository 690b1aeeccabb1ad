//! A primal heuristic: greedy repair of the relaxation's solution.
//!
//! It proves nothing, but gives a first incumbent, which caps the search and is there if a limit ends it.

use crate::allocate::model::Curve;
use crate::allocate::relax::{Multiplier, Relaxation};
use crate::kernel::shared_sort::SharedSort;
use crate::number::Int;

/// New amounts for a few curves, by place, which make up the residual.
pub(super) type Changes<T> = Vec<(usize, T)>;

/// The better of two tries: others add the residual, or the split curve overshoots and others give way. The others are
/// those at `places`.
pub(super) fn repair<T: Int>(curves: &[Curve<T>], places: &[usize], relaxation: &Relaxation<T>) -> Option<Changes<T>> {
    let Relaxation { multiplier, residual, split } = relaxation;
    let wanted = curves[*split].base.plus(residual);
    let overshoot = curves[*split].ceil(&wanted);
    let giving_way = absorb(curves, places, multiplier, wanted - &overshoot, Some(*split))
        .map(|changes| [changes, vec![(*split, overshoot)]].concat());
    let reduced_cost = |changes: &Changes<T>| {
        changes.iter().map(|(place, to)| rough_reduced_cost(&curves[*place], multiplier, to)).sum()
    };
    let tries = [absorb(curves, places, multiplier, residual.clone(), None), giving_way];
    tries.into_iter().flatten().min_by(|left, right| f64::total_cmp(&reduced_cost(left), &reduced_cost(right)))
}

fn rough_reduced_cost<T: Int>(curve: &Curve<T>, multiplier: &Multiplier<T>, amount: &T) -> f64 {
    let reduced = curve.reduced_costs(multiplier);
    reduced.roughly(&reduced.numerator(amount))
}

/// Changes the total by `need`, without the curve at `busy`: by the cheapest single move, or else by many.
fn absorb<T: Int>(
    curves: &[Curve<T>],
    places: &[usize],
    multiplier: &Multiplier<T>,
    mut need: T,
    busy: Option<usize>,
) -> Option<Changes<T>> {
    let reaches = |need: &T| {
        let need = need.clone();
        places.iter().filter(move |&&place| Some(place) != busy).filter_map(move |&place| {
            let curve = &curves[place];
            let amount = toward(curve, &need);
            (amount != curve.base).then(|| (rough_reduced_cost(curve, multiplier, &amount), place, amount))
        })
    };
    let whole = reaches(&need).filter(|(_, place, amount)| amount.minus(&curves[*place].base) == need);
    if let Some((_, place, amount)) = whole.min_by(|left, right| left.0.total_cmp(&right.0)) {
        return Some(vec![(place, amount)]);
    }
    let per_unit = |(reduced_cost, place, amount): (f64, usize, T)| {
        (reduced_cost / amount.minus(&curves[place].base).to_f64().abs(), place)
    };
    let mut order: Vec<_> = reaches(&need).map(per_unit).collect();
    order.order_by(|left, right| left.0.total_cmp(&right.0));
    let mut changes = Vec::new();
    for (_, place) in order {
        let amount = toward(&curves[place], &need);
        if amount != curves[place].base {
            need -= &amount.minus(&curves[place].base);
            changes.push((place, amount));
        }
    }
    (need == T::ZERO).then_some(changes)
}

/// The allowed amount that goes furthest from the base toward `need` more, without passing it.
fn toward<T: Int>(curve: &Curve<T>, need: &T) -> T {
    let wanted = curve.base.plus(need);
    if *need > T::ZERO { curve.floor(&wanted) } else { curve.ceil(&wanted) }
}
