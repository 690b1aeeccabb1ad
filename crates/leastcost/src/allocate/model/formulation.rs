//! The formulation: from sources, in any form of price, to curves over whole numbers.

use super::curve::Curve;
use super::piece::Piece;
use crate::Number;
use crate::allocate::goal::Goal;
use crate::allocate::problem::Problem;
use crate::allocate::scaling::{Scaling, useful};
use crate::allocate::source::{Break, Pricing, Source};
use crate::number::Int;

impl Scaling {
    /// One curve for each source, in order, then the slack if the goal has one. `None` if a source has no amount.
    pub(crate) fn curves<T: Int>(&self, problem: &Problem) -> Option<Vec<Curve<T>>> {
        let one: T = self.amounts.to_int(&1.into());
        let writer = Writer { scaling: self, lift: if self.has_squares { one.clone() } else { T::ONE }, one };
        let mut curves = Vec::with_capacity(problem.sources.len() + 1);
        for (row, source) in problem.sources.iter().enumerate() {
            let multiple = problem.step_of(source);
            let top = useful(source, &problem.quantity, problem.goal, multiple);
            curves.push(Some(writer.curve(row, source, &top, multiple)).filter(|curve| !curve.pieces.is_empty())?);
        }
        let target: T = self.amounts.to_int(&problem.quantity);
        let spare = || curves.iter().fold(-target.clone(), |total, curve| total + curve.high()).max(T::ZERO);
        let (low, high) = match problem.goal {
            Goal::Exactly => return Some(curves),
            Goal::AtLeast => (-spare(), T::ZERO),
            Goal::AtMost => (T::ZERO, target),
        };
        let mut slack = Curve::new(curves.len(), T::ONE, T::ONE, vec![Piece::flat(low, high)]);
        slack.is_surplus = problem.goal == Goal::AtLeast;
        curves.push(slack);
        Some(curves)
    }
}

/// Writes costs as polynomials in the scaled amount.
struct Writer<'a, T> {
    scaling: &'a Scaling,
    /// An amount of 1, scaled.
    one: T,
    /// Brings a cost per unit, times a scaled amount, to the scale of costs.
    lift: T,
}

impl<T: Int> Writer<'_, T> {
    fn amount(&self, amount: &Number) -> T {
        self.scaling.amounts.to_int(amount)
    }

    fn rate(&self, rate: &Number) -> T {
        self.scaling.rates.to_int::<T>(rate) * &self.lift
    }

    fn curve(&self, row: usize, source: &Source, top: &Number, multiple: &Number) -> Curve<T> {
        let (step, fee) = (self.amount(multiple), self.rate(&source.fixed_cost) * &self.one);
        // Limits above `top` may not fit the width, and only need to stay above it.
        let limit = |limit: &Number| if limit > top { self.amount(top) + T::ONE } else { self.amount(limit) };
        let mut low = limit(source.threshold());
        let has_off = !source.must_run && (fee != T::ZERO || low > T::ZERO);
        let mut pieces = Vec::with_capacity(usize::from(has_off) + source.breaks().len().max(1));
        if has_off {
            pieces.push(Piece::flat(T::ZERO, T::ZERO));
            low = low.max(T::ONE);
        }
        let mut whole = Piece { constant: fee, ..Piece::flat(low, self.amount(top)) };
        let mut denominator = T::ONE;
        match &source.pricing {
            Pricing::Quadratic { unit_cost, quadratic_cost } => {
                (whole.linear, whole.square) = (self.rate(unit_cost), self.scaling.rates.to_int(quadratic_cost));
                pieces.extend(whole.snapped(&T::ZERO, &step));
            }
            Pricing::Sliding { first_unit_cost: first, last_unit_cost: last } => {
                denominator = self.slide(&mut whole, source, self.rate(first), self.rate(last));
                pieces.extend(whole.snapped(&T::ZERO, &step));
            }
            Pricing::Breaks { breaks, incremental } => {
                let reached = &breaks[..breaks.partition_point(|each| each.from_quantity <= *top)];
                self.for_each_tier(whole, reached, *incremental, |tier| pieces.extend(tier.snapped(&T::ZERO, &step)));
            }
        }
        // A fee only makes the first step dearer, so the concave cost starts at 0.
        if let [_, first, ..] = &mut pieces[..]
            && has_off
            && first.low == step
        {
            first.corners[0] = first.constant < T::ZERO;
        }
        Curve::new(row, step, denominator, pieces)
    }

    /// Sets `first·x + (last − first)·x·(x − 1) / (2·(capacity − 1))`, and returns the denominator.
    fn slide(&self, piece: &mut Piece<T>, source: &Source, first: T, last: T) -> T {
        let span = source.capacity.as_ref().map_or(T::ZERO, |capacity| self.amount(capacity) - &self.one);
        if span == T::ZERO || first == last {
            piece.linear = first;
            return T::ONE;
        }
        let (span, change) = if span < T::ZERO { (-span, first.minus(&last)) } else { (span, last - &first) };
        let denominator = span.plus(&span);
        piece.constant = piece.constant.times(&denominator);
        piece.linear = first * &denominator - change.times(&self.one);
        piece.square = change;
        denominator
    }

    fn for_each_tier(&self, mut whole: Piece<T>, breaks: &[Break], incremental: bool, mut visit: impl FnMut(Piece<T>)) {
        for (place, each) in breaks.iter().enumerate() {
            let (from, rate) = (self.amount(&each.from_quantity), self.rate(&each.unit_cost));
            if incremental && place > 0 {
                whole.constant += &(whole.linear.minus(&rate) * &from);
            }
            whole.linear = rate;
            let high =
                breaks.get(place + 1).map_or(whole.high.clone(), |next| self.amount(&next.from_quantity) - T::ONE);
            visit(Piece { low: from.max(whole.low.clone()), high, ..whole.clone() });
        }
    }
}
