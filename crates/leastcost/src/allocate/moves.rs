//! The moves of a layout, with their excess as whole numbers on one denominator.
//!
//! `T` is the width of the curves and `U` that of the sweep, which only holds excesses and so is often narrower.

use dashu_int::IBig;

use super::curve::Curve;
use super::ladder::Ladder;
use super::layout::{Layout, Mover};
use crate::number::Int;

/// One way to move a mover.
pub(super) struct Move<U> {
    pub(super) change: U,
    pub(super) excess: U,
}

pub(super) struct Moves<'a, T, U> {
    layout: &'a Layout<'a, T>,
    /// For each curve, what brings its numerators to the common denominator.
    factors: Vec<U>,
    /// No excess above this is of interest.
    limit: U,
    /// The closer's ladders, down and up.
    closing: Option<[Ladder<U>; 2]>,
}

impl<'a, T: Int, U: Int> Moves<'a, T, U> {
    pub(super) fn new(layout: &'a Layout<'a, T>, limit: &IBig) -> Self {
        // A larger factor only ever meets a numerator of 0, since the curves are narrowed to the limit.
        let cap = limit + IBig::ONE;
        let factor = |curve: &Curve<T>| U::from_big((&(&layout.denominator / curve.denominator.to_big())).min(&cap));
        let mut moves = Self {
            layout,
            factors: layout.curves.iter().map(factor).collect(),
            limit: U::from_big(limit),
            closing: None,
        };
        moves.closing = layout.closer.as_ref().and_then(|closer| moves.ladders(closer));
        moves
    }

    fn excess_at(&self, place: usize, amount: &T) -> U {
        self.layout.curves[place].excess(self.layout.price).numerator(amount).widened::<U>() * &self.factors[place]
    }

    fn ladders(&self, mover: &Mover<T>) -> Option<[Ladder<U>; 2]> {
        let rung = mover.rung.as_ref()?;
        Some([(-rung.clone(), 0), (rung.clone(), 1)].map(|(way, side)| {
            let most_steps = mover.reach[side].div_floor(rung).widened();
            let excess_at = |place: usize, amount: &T| self.excess_at(place, amount);
            Ladder::new(self.layout.curves, &mover.places, &way, &most_steps, &self.limit, excess_at)
        }))
    }

    /// Replaces `moves` by all those of the mover.
    pub(super) fn list(&self, mover: &Mover<T>, moves: &mut Vec<Move<U>>) {
        moves.clear();
        let Some(ladders) = self.ladders(mover) else { return self.list_amounts(mover.places[0], moves) };
        let rung: U = mover.spacing.widened();
        for (ladder, way) in ladders.iter().zip([-rung.clone(), rung]) {
            let counts = std::iter::successors(Some(U::ONE), |steps| Some(steps.plus(&U::ONE)));
            moves.extend(counts.map_while(|steps| Some(Move { excess: ladder.excess(&steps)?, change: steps * &way })));
        }
    }

    fn list_amounts(&self, place: usize, moves: &mut Vec<Move<U>>) {
        let (curve, factor) = (&self.layout.curves[place], &self.factors[place]);
        let excess = curve.excess(self.layout.price);
        for piece in curve.pieces.iter().map(|piece| excess.on(piece)) {
            let mut amount = piece.low.clone();
            while amount <= piece.high {
                if amount != curve.base {
                    let change = amount.minus(&curve.base).widened();
                    moves.push(Move { change, excess: piece.at(&amount).widened::<U>() * factor });
                }
                amount += &curve.step;
            }
        }
    }

    /// The excess with which the closer takes `need`, if it can.
    #[inline]
    pub(super) fn close(&self, need: &U) -> Option<U> {
        if *need == U::ZERO {
            return Some(U::ZERO);
        }
        let closer = self.layout.closer.as_ref()?;
        let (side, size) = side_and_size(need);
        let spacing = closer.spacing.widened();
        if size > closer.reach[side].widened() || size.modulo(&spacing) != U::ZERO {
            return None;
        }
        self.closing.as_ref()?[side].excess(&size.div_floor(&spacing))
    }

    /// How much may be closed on one side for at most `slope` per unit, and the least excess of that.
    pub(super) fn closes_cheaply(&self, side: usize, slope: f64) -> (U, f64) {
        let (Some(closer), Some(ladders)) = (&self.layout.closer, &self.closing) else {
            return (self.layout.closing_reach(side).widened(), 0.0);
        };
        let (steps, excess) = ladders[side].cheap_part(slope * closer.spacing.to_f64());
        (steps * closer.spacing.widened::<U>(), excess)
    }

    /// The places and amounts with which the closer takes `need`.
    pub(super) fn spell_out_closer(&self, need: &U) -> Vec<(usize, T)> {
        let mut amounts = Vec::new();
        self.layout.closer.iter().for_each(|closer| self.spell_out(closer, need, &mut amounts));
        amounts
    }

    /// Adds the places and amounts of the curves that carry out a change of the mover.
    pub(super) fn spell_out(&self, mover: &Mover<T>, change: &U, amounts: &mut Vec<(usize, T)>) {
        let base = |place: usize| &self.layout.curves[place].base;
        let Some(ladders) = self.ladders(mover) else {
            return amounts.push((mover.places[0], change.widened::<T>() + base(mover.places[0])));
        };
        let (side, size) = side_and_size(change);
        let way = if side == 0 { -mover.spacing.clone() } else { mover.spacing.clone() };
        let mut shares: Vec<_> = ladders[side].shares(size.div_floor(&mover.spacing.widened())).collect();
        shares.sort_by_key(|&(place, _)| place);
        amounts.extend(shares.chunk_by(|left, right| left.0 == right.0).map(|of_one| {
            let steps = of_one.iter().fold(U::ZERO, |total, (_, steps)| total + steps);
            (of_one[0].0, steps.widened::<T>() * &way + base(of_one[0].0))
        }));
    }

    pub(super) fn bytes(&self) -> usize {
        self.closing.iter().flatten().map(Ladder::bytes).sum()
    }
}

/// 0 for down or 1 for up, and how far.
#[inline]
pub(super) fn side_and_size<U: Int>(change: &U) -> (usize, U) {
    if *change < U::ZERO { (0, -change.clone()) } else { (1, change.clone()) }
}
