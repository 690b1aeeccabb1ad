//! The moves of each stage, with their reduced costs as whole numbers on one denominator.
//!
//! `T` is the width of the curves and `U` that of the states, which only hold reduced costs and so are often narrower.

use dashu_int::IBig;

use super::convolution::Convolution;
use super::stage::Stage;
use super::staging::Staging;
use crate::allocate::model::Curve;
use crate::kernel::shared_sort::SharedSort;
use crate::number::Int;

/// One way to move a stage.
pub(super) struct Move<U> {
    pub(super) change: U,
    pub(super) reduced_cost: U,
}

pub(super) struct Moves<'a, T, U> {
    staging: &'a Staging<'a, T>,
    /// For each curve, what brings its numerators to the common denominator.
    factors: Vec<U>,
    /// No reduced cost above this is of interest.
    limit: U,
    /// The last stage's convolutions, down and up.
    completion: Option<[Convolution<U>; 2]>,
}

impl<'a, T: Int, U: Int> Moves<'a, T, U> {
    pub(super) fn new(staging: &'a Staging<'a, T>, limit: &IBig) -> Self {
        // A larger factor only ever meets a numerator of 0, since the curves are narrowed to the limit.
        let cap = limit + IBig::ONE;
        let factor = |curve: &Curve<T>| U::from_big((&(&staging.denominator / curve.denominator.to_big())).min(&cap));
        let mut moves = Self {
            staging,
            factors: staging.curves.iter().map(factor).collect(),
            limit: U::from_big(limit),
            completion: None,
        };
        moves.completion = staging.last_stage.as_ref().and_then(|last_stage| moves.convolutions(last_stage));
        moves
    }

    fn reduced_cost_at(&self, place: usize, amount: &T) -> U {
        self.staging.curves[place].reduced_costs(self.staging.multiplier).numerator(amount).widened::<U>()
            * &self.factors[place]
    }

    fn convolutions(&self, stage: &Stage<T>) -> Option<[Convolution<U>; 2]> {
        let step = stage.convex_step.as_ref()?;
        Some([(-step.clone(), 0), (step.clone(), 1)].map(|(way, side)| {
            let most_steps = stage.reach[side].div_floor(step).widened();
            let reduced_cost_at = |place: usize, amount: &T| self.reduced_cost_at(place, amount);
            Convolution::new(self.staging.curves, &stage.places, &way, &most_steps, &self.limit, reduced_cost_at)
        }))
    }

    /// Replaces `moves` by all those of the stage.
    pub(super) fn list(&self, stage: &Stage<T>, moves: &mut Vec<Move<U>>) {
        moves.clear();
        let Some(convolutions) = self.convolutions(stage) else { return self.list_amounts(stage.places[0], moves) };
        let step: U = stage.spacing.widened();
        for (convolution, way) in convolutions.iter().zip([-step.clone(), step]) {
            let counts = std::iter::successors(Some(U::ONE), |steps| Some(steps.plus(&U::ONE)));
            moves.extend(counts.map_while(|steps| {
                Some(Move { reduced_cost: convolution.cost_of_steps(&steps)?, change: steps * &way })
            }));
        }
    }

    fn list_amounts(&self, place: usize, moves: &mut Vec<Move<U>>) {
        let (curve, factor) = (&self.staging.curves[place], &self.factors[place]);
        let reduced = curve.reduced_costs(self.staging.multiplier);
        for piece in curve.pieces.iter().map(|piece| reduced.on(piece)) {
            let mut amount = piece.low.clone();
            while amount <= piece.high {
                if amount != curve.base {
                    let change = amount.minus(&curve.base).widened();
                    moves.push(Move { change, reduced_cost: piece.at(&amount).widened::<U>() * factor });
                }
                amount += &curve.step;
            }
        }
    }

    /// The reduced cost with which the last stage takes `need`, if it can.
    #[inline]
    pub(super) fn complete(&self, need: &U) -> Option<U> {
        if *need == U::ZERO {
            return Some(U::ZERO);
        }
        let last_stage = self.staging.last_stage.as_ref()?;
        let (side, size) = side_and_size(need);
        let spacing = last_stage.spacing.widened();
        if size > last_stage.reach[side].widened() || size.modulo(&spacing) != U::ZERO {
            return None;
        }
        self.completion.as_ref()?[side].cost_of_steps(&size.div_floor(&spacing))
    }

    /// How much the last stage can take on one side for at most `slope` per unit, and the least reduced cost of that.
    pub(super) fn completes_cheaply(&self, side: usize, slope: f64) -> (U, f64) {
        let (Some(last_stage), Some(convolutions)) = (&self.staging.last_stage, &self.completion) else {
            return (self.staging.completion_reach(side).widened(), 0.0);
        };
        let (steps, reduced_cost) = convolutions[side].cheap_part(slope * last_stage.spacing.to_f64());
        (steps * last_stage.spacing.widened::<U>(), reduced_cost)
    }

    /// The places and amounts with which the last stage takes `need`.
    pub(super) fn recover_last_stage(&self, need: &U) -> Vec<(usize, T)> {
        let mut amounts = Vec::new();
        self.staging.last_stage.iter().for_each(|last_stage| self.recover(last_stage, need, &mut amounts));
        amounts
    }

    /// Adds the places and amounts of the curves that carry out a change of the stage.
    pub(super) fn recover(&self, stage: &Stage<T>, change: &U, amounts: &mut Vec<(usize, T)>) {
        let base = |place: usize| &self.staging.curves[place].base;
        let Some(convolutions) = self.convolutions(stage) else {
            return amounts.push((stage.places[0], change.widened::<T>() + base(stage.places[0])));
        };
        let (side, size) = side_and_size(change);
        let way = if side == 0 { -stage.spacing.clone() } else { stage.spacing.clone() };
        let mut shares: Vec<_> = convolutions[side].shares(size.div_floor(&stage.spacing.widened())).collect();
        shares.order_by_key(|&(place, _)| place);
        amounts.extend(shares.chunk_by(|left, right| left.0 == right.0).map(|of_one| {
            let steps = of_one.iter().fold(U::ZERO, |total, (_, steps)| total + steps);
            (of_one[0].0, steps.widened::<T>() * &way + base(of_one[0].0))
        }));
    }

    pub(super) fn bytes(&self) -> usize {
        self.completion.iter().flatten().map(Convolution::bytes).sum()
    }
}

/// 0 for down or 1 for up, and how far.
#[inline]
pub(super) fn side_and_size<U: Int>(change: &U) -> (usize, U) {
    if *change < U::ZERO { (0, -change.clone()) } else { (1, change.clone()) }
}
