//! The rule that at most one source is left part of the way.
//!
//! Call an amount *inside* if it lies strictly within a range over which the cost is straight or a dome. Two inside
//! amounts with the same step can be moved in opposite directions, one way or the other at no extra cost, until one
//! reaches a corner. So among curves with one step, some cheapest plan has at most one inside.
//!
//! A sweep therefore moves those curves between corners only, and tries every inside range on each state, at a cost
//! that does not depend on the range's length. If the state has already moved that very curve, the result is no plan,
//! but still a lower bound; the few ranges whose bound stays of interest get a node of their own.

use super::curve::Curve;
use super::piece::Piece;
use crate::number::Int;

/// Inside amounts that a sweep tries last, and the curves without them.
pub(super) struct Deferred<T> {
    pub(super) hollowed: Vec<Curve<T>>,
    /// Each with the place of its curve.
    pub(super) pieces: Vec<(usize, Piece<T>)>,
    pub(super) step: T,
    /// How far any of them is from its base, down and up.
    pub(super) reach: [T; 2],
}

impl<T: Int> Deferred<T> {
    /// `None` if ladders have the only inside amounts, or if the bowls, which would then be listed, have more.
    pub(super) fn new(curves: &[Curve<T>]) -> Option<Self> {
        let count = |curve: &Curve<T>, is_picked: &dyn Fn(&Piece<T>) -> bool| -> f64 {
            curve.pieces.iter().filter(|piece| is_picked(piece)).map(|piece| piece.steps(&curve.step)).sum()
        };
        let (mut in_bowls, mut insides, mut most, mut step) = (0.0, 0.0, 0.0, None);
        for curve in curves {
            if curve.is_ladder() {
                in_bowls += count(curve, &Piece::is_bowl);
                continue;
            }
            let own = count(curve, &|piece| has_inside(piece, &curve.step));
            insides += own;
            if own > most {
                (most, step) = (own, Some(&curve.step));
            }
        }
        let step = step.filter(|_| in_bowls <= 4.0 * insides)?.clone();

        let (mut hollowed, mut pieces) = (curves.to_vec(), Vec::new());
        let has_some =
            |curve: &Curve<T>| curve.step == step && curve.pieces.iter().any(|piece| has_inside(piece, &step));
        let is_alone = curves.iter().filter(|curve| has_some(curve)).count() == 1;
        for (place, curve) in hollowed.iter_mut().enumerate().filter(|(_, curve)| has_some(curve)) {
            let is_picked = |piece: &Piece<T>| is_alone || has_inside(piece, &step);
            pieces.extend(curve.pieces.iter().filter(|piece| is_picked(piece)).map(|piece| (place, piece.clone())));
            if is_alone {
                // A curve that the sweep never moves cannot be used twice.
                curve.clip(&curve.base.clone(), &curve.base.clone());
            } else {
                hollow(curve, is_picked);
            }
        }
        let mut reach = [T::ZERO; 2];
        for (place, piece) in &pieces {
            let base = &curves[*place].base;
            reach = [base.minus(&piece.low).max(reach[0].clone()), piece.high.minus(base).max(reach[1].clone())];
        }
        Some(Self { hollowed, pieces, step, reach })
    }

    /// The curves for the case that the one inside amount is on the piece at `index`.
    pub(super) fn only(&self, index: usize, curves: &[Curve<T>]) -> Vec<Curve<T>> {
        let (place, piece) = &self.pieces[index];
        let mut chosen = self.hollowed.clone();
        chosen[*place] = curves[*place].with_only(piece);
        chosen
    }
}

pub(super) fn has_inside<T: Int>(piece: &Piece<T>, step: &T) -> bool {
    !piece.is_bowl() && piece.low < piece.high && (piece.corners != [true; 2] || piece.low.plus(step) < piece.high)
}

/// Leaves only the corners of the pieces picked, and the base.
pub(super) fn hollow<T: Int>(curve: &mut Curve<T>, is_picked: impl Fn(&Piece<T>) -> bool) {
    for piece in std::mem::take(&mut curve.pieces) {
        if !is_picked(&piece) {
            curve.pieces.push(piece);
            continue;
        }
        let [low, high] = piece.corners;
        for (amount, is_kept) in [(&piece.low, low), (&curve.base, piece.contains(&curve.base)), (&piece.high, high)] {
            if is_kept && curve.pieces.last().is_none_or(|last| last.high < *amount) {
                curve.pieces.push(Piece::point(amount.clone(), piece.at(amount)));
            }
        }
    }
    curve.is_surplus = false;
    curve.reduce();
}
