//! A quick first plan. It proves nothing, but caps the search and is there if a limit ends it.

use super::balance::Balance;
use super::curve::Curve;
use super::excess::Price;
use crate::number::Int;

/// New amounts for a few curves, by place, which make up the residual.
pub(super) type Moves<T> = Vec<(usize, T)>;

/// The better of two tries: others add the residual, or the split curve overshoots and others give way. The others are
/// those at `places`.
pub(super) fn repair<T: Int>(curves: &[Curve<T>], places: &[usize], balance: &Balance<T>) -> Option<Moves<T>> {
    let Balance { price, residual, split } = balance;
    let wanted = curves[*split].base.plus(residual);
    let overshoot = curves[*split].ceil(&wanted);
    let giving_way = absorb(curves, places, price, wanted - &overshoot, Some(*split))
        .map(|moves| [moves, vec![(*split, overshoot)]].concat());
    let excess = |moves: &Moves<T>| moves.iter().map(|(place, to)| rough_excess(&curves[*place], price, to)).sum();
    let tries = [absorb(curves, places, price, residual.clone(), None), giving_way];
    tries.into_iter().flatten().min_by(|left, right| f64::total_cmp(&excess(left), &excess(right)))
}

fn rough_excess<T: Int>(curve: &Curve<T>, price: &Price<T>, amount: &T) -> f64 {
    let excess = curve.excess(price);
    excess.roughly(&excess.numerator(amount))
}

/// Changes the total by `need`, without the curve at `busy`: by the cheapest single move, or else by many.
fn absorb<T: Int>(
    curves: &[Curve<T>],
    places: &[usize],
    price: &Price<T>,
    mut need: T,
    busy: Option<usize>,
) -> Option<Moves<T>> {
    let reaches = |need: &T| {
        let need = need.clone();
        places.iter().filter(move |&&place| Some(place) != busy).filter_map(move |&place| {
            let curve = &curves[place];
            let amount = toward(curve, &need);
            (amount != curve.base).then(|| (rough_excess(curve, price, &amount), place, amount))
        })
    };
    let whole = reaches(&need).filter(|(_, place, amount)| amount.minus(&curves[*place].base) == need);
    if let Some((_, place, amount)) = whole.min_by(|left, right| left.0.total_cmp(&right.0)) {
        return Some(vec![(place, amount)]);
    }
    let per_unit =
        |(excess, place, amount): (f64, usize, T)| (excess / amount.minus(&curves[place].base).to_f64().abs(), place);
    let mut order: Vec<_> = reaches(&need).map(per_unit).collect();
    order.sort_by(|left, right| left.0.total_cmp(&right.0));
    let mut moves = Vec::new();
    for (_, place) in order {
        let amount = toward(&curves[place], &need);
        if amount != curves[place].base {
            need -= &amount.minus(&curves[place].base);
            moves.push((place, amount));
        }
    }
    (need == T::ZERO).then_some(moves)
}

/// The allowed amount that goes furthest from the base toward `need` more, without passing it.
fn toward<T: Int>(curve: &Curve<T>, need: &T) -> T {
    let wanted = curve.base.plus(need);
    if *need > T::ZERO { curve.floor(&wanted) } else { curve.ceil(&wanted) }
}
