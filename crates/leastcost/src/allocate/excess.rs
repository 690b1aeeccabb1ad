//! Costs measured against a price.
//!
//! At a price λ, the *excess* of an amount is how far `cost − λ·amount` lies above its least value for that source.
//! Every plan costs the bound at λ plus the excesses of its amounts. So a plan within some room of the bound takes
//! only amounts whose excess is within that room.

use dashu_ratio::RBig;

use super::curve::Curve;
use super::piece::Piece;
use crate::Number;
use crate::number::Int;

/// Widens a float limit to cover rounding. An excess is the quotient of two exact integers, so it is good to a few
/// units in the last place, and the search only multiplies, divides and adds a few that are not negative.
pub(super) const MARGIN: f64 = 1.0 + 1e-12;

/// A room as an exact number.
pub(super) fn exactly(room: f64) -> Number {
    Number::from_big(RBig::try_from(room).expect("the room is finite"))
}

/// A cost per unit of amount. `run` is positive.
#[derive(Clone, Debug)]
pub(super) struct Price<T> {
    pub(super) rise: T,
    pub(super) run: T,
}

impl<T: Int> Curve<T> {
    /// `cost − price · amount` on the piece, as a numerator over `denominator · run`.
    #[inline]
    pub(super) fn tilted(&self, piece: &Piece<T>, price: &Price<T>) -> Piece<T> {
        Piece {
            constant: piece.constant.times(&price.run),
            linear: piece.linear.times(&price.run) - price.rise.times(&self.denominator),
            square: piece.square.times(&price.run),
            ..piece.clone()
        }
    }

    /// The excess at a price for which the base has none.
    #[inline]
    pub(super) fn excess<'a>(&'a self, price: &'a Price<T>) -> Excess<'a, T> {
        let least = self.at(&self.base) * &price.run - price.rise.times(&self.denominator) * &self.base;
        Excess { curve: self, price, least, divisor: self.denominator.to_f64() * price.run.to_f64() }
    }
}

/// The excesses of one curve's amounts at one price.
pub(super) struct Excess<'a, T> {
    curve: &'a Curve<T>,
    price: &'a Price<T>,
    least: T,
    divisor: f64,
}

impl<T: Int> Excess<'_, T> {
    /// The same amounts, with the numerator of their excess, over `denominator · run`.
    #[inline]
    pub(super) fn on(&self, piece: &Piece<T>) -> Piece<T> {
        let mut tilted = self.curve.tilted(piece, self.price);
        tilted.constant -= &self.least;
        tilted
    }

    pub(super) fn numerator(&self, amount: &T) -> T {
        self.on(&self.curve.pieces[self.curve.place_of(amount)]).at(amount)
    }

    #[inline]
    pub(super) fn roughly(&self, numerator: &T) -> f64 {
        numerator.to_f64() / self.divisor
    }

    /// The least excess of any amount on the piece but the base; infinite if there is none.
    #[inline]
    pub(super) fn cheapest_on(&self, piece: &Piece<T>) -> f64 {
        let (Curve { base, step, .. }, excess) = (self.curve, self.on(piece));
        if !piece.contains(base) {
            return self.roughly(&excess.lowest(step).0);
        }
        // On either side of the base, the least is next to it, or on a dome perhaps at the far end.
        let least = |next: T, end: &T| {
            let at_next = excess.at(&next);
            self.roughly(&if piece.square < T::ZERO { at_next.min(excess.at(end)) } else { at_next })
        };
        let down = if piece.low < *base { least(base.minus(step), &piece.low) } else { f64::INFINITY };
        if *base < piece.high { down.min(least(base.plus(step), &piece.high)) } else { down }
    }

    /// Every amount on the piece whose excess is within `room`, and none that is more than slightly beyond.
    pub(super) fn ranges(&self, piece: &Piece<T>, room: f64) -> impl Iterator<Item = (T, T)> {
        let limit = T::from_f64((room * self.divisor * MARGIN).min(f64::MAX));
        self.on(piece).ranges_within(&self.curve.step, &limit).into_iter().flatten()
    }

    /// The curve with only the amounts in those ranges.
    pub(super) fn narrowed(&self, room: f64) -> Curve<T> {
        let curve = self.curve;
        let mut pieces = Vec::with_capacity(curve.pieces.len());
        for piece in &curve.pieces {
            pieces.extend(self.ranges(piece, room).map(|(low, high)| piece.between(low, high)));
        }
        let (step, denominator, base) = (curve.step.clone(), curve.denominator.clone(), curve.base.clone());
        Curve { pieces, step, denominator, base, ..*curve }
    }
}
