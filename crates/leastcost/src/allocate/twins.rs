//! Keeps identical sources from multiplying the search.

use super::balance::Balance;
use super::curve::Curve;
use super::excess::MARGIN;
use crate::number::Int;

/// Of many identical curves, only a few can take an amount with excess, and it does not matter which. The others
/// keep just their amounts without any.
///
/// Some cheapest plan has at most one of them [inside](super::inside). Each other one
/// with excess uses up at least the least that such an amount has.
pub(super) fn thin_out_twins<T: Int>(curves: &mut [Curve<T>], balance: &Balance<T>, room: f64) {
    let mut order: Vec<usize> = (0..curves.len()).filter(|&place| !curves[place].is_ladder()).collect();
    order.sort_by(|&left, &right| curves[left].cmp_shape(&curves[right]));
    let mut spare: Vec<usize> = Vec::new();
    for twins in order.chunk_by(|&left, &right| curves[left].cmp_shape(&curves[right]).is_eq()) {
        let curve = &curves[twins[0]];
        if twins.len() <= 2 || curve.pieces.iter().any(|piece| piece.is_bowl() && piece.low < piece.high) {
            continue;
        }
        let excess = curve.excess(&balance.price);
        let corners = curve.pieces.iter().flat_map(|piece| {
            let ends = [&piece.low, &piece.high].into_iter().zip(piece.corners);
            ends.filter(|&(_, is_corner)| is_corner || piece.low == piece.high).map(|(end, _)| end)
        });
        let at_ends = corners.map(|amount| excess.roughly(&excess.numerator(amount)));
        let least = at_ends.filter(|&excess| excess > 0.0).fold(f64::INFINITY, f64::min);
        spare.extend(twins.iter().skip((room * MARGIN / least + 1.0) as usize));
    }
    for place in spare {
        curves[place] = curves[place].excess(&balance.price).narrowed(0.0);
        curves[place].fix_corners();
    }
}
