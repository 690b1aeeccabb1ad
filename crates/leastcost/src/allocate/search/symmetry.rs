//! Symmetry breaking, which keeps an orbit of identical sources from multiplying the search.

use crate::allocate::model::Curve;
use crate::allocate::relax::{MARGIN, Relaxation};
use crate::number::Int;

/// Of many identical curves, only a few can take an amount with a reduced cost, and it does not matter which. The
/// others keep just their amounts without any.
///
/// Some cheapest plan has at most one of them in the interior of a piece. Each other one with a reduced cost uses up at
/// least the least that such an amount has.
pub(super) fn break_symmetry<T: Int>(curves: &mut [Curve<T>], relaxation: &Relaxation<T>, gap: f64) {
    let mut order: Vec<usize> = (0..curves.len()).filter(|&place| !curves[place].is_convex()).collect();
    order.sort_by(|&left, &right| curves[left].cmp_shape(&curves[right]));
    let mut spare: Vec<usize> = Vec::new();
    for orbit in order.chunk_by(|&left, &right| curves[left].cmp_shape(&curves[right]).is_eq()) {
        let curve = &curves[orbit[0]];
        if orbit.len() <= 2 || curve.pieces.iter().any(|piece| piece.is_strictly_convex() && piece.low < piece.high) {
            continue;
        }
        let reduced = curve.reduced_costs(&relaxation.multiplier);
        let corners = curve.pieces.iter().flat_map(|piece| {
            let ends = [&piece.low, &piece.high].into_iter().zip(piece.corners);
            ends.filter(|&(_, is_corner)| is_corner || piece.low == piece.high).map(|(end, _)| end)
        });
        let at_ends = corners.map(|amount| reduced.roughly(&reduced.numerator(amount)));
        let least = at_ends.filter(|&reduced_cost| reduced_cost > 0.0).fold(f64::INFINITY, f64::min);
        spare.extend(orbit.iter().skip((gap * MARGIN / least + 1.0) as usize));
    }
    for place in spare {
        curves[place] = curves[place].reduced_costs(&relaxation.multiplier).narrowed(0.0);
        curves[place].fix_corners();
    }
}
