//! From sources to curves over whole numbers, and from whole numbers back.

use super::curve::Curve;
use super::piece::Piece;
use super::problem::{Goal, Problem};
use super::source::{Break, Form, Source};
use crate::Number;
use crate::number::{Int, Scale, Width};

/// The units in which a problem's amounts and costs are whole, and how large they get.
#[derive(Debug)]
pub(super) struct Scaling {
    pub(super) amounts: Scale,
    /// For the costs as given, which may be per unit or per unit squared.
    rates: Scale,
    /// For the cost of an amount: `rates` times `amounts`, and times `amounts` again if any cost is quadratic.
    pub(super) costs: Scale,
    has_squares: bool,
    /// No value in the search is larger.
    bound: f64,
}

/// The largest sizes among the sources, as given.
#[derive(Default)]
struct Sizes {
    amount: f64,
    fixed_cost: f64,
    unit_cost: f64,
    quadratic_cost: f64,
    sliding_capacity: Option<f64>,
}

impl Scaling {
    pub(super) fn of(sources: &[Source], quantity: &Number, goal: Goal, usual_multiple: &Number) -> Self {
        let (mut amounts, mut rates) = (Scale::of([quantity, usual_multiple]), Scale::of([]));
        let mut sizes = Sizes::default();
        let mut include = |largest: &mut f64, rate: &Number| {
            rates.include(rate);
            *largest = largest.max(rate.to_f64().abs());
        };
        for source in sources {
            source.for_each_limit(|limit| amounts.include(limit));
            source.multiple.iter().for_each(|multiple| amounts.include(multiple));
            let multiple = source.multiple.as_ref().unwrap_or(usual_multiple);
            sizes.amount = sizes.amount.max(useful(source, quantity, goal, multiple).to_f64() + multiple.to_f64());
            include(&mut sizes.fixed_cost, &source.fixed_cost);
            match &source.form {
                Form::Quadratic { unit_cost, quadratic_cost } => {
                    include(&mut sizes.unit_cost, unit_cost);
                    include(&mut sizes.quadratic_cost, quadratic_cost);
                }
                Form::Sliding { first, last } => {
                    [first, last].into_iter().for_each(|rate| include(&mut sizes.unit_cost, rate));
                    let capacity = source.capacity.as_ref().map_or(0.0, Number::to_f64);
                    sizes.sliding_capacity = Some(sizes.sliding_capacity.unwrap_or(0.0).max(capacity));
                }
                Form::Breaks { breaks, .. } => {
                    breaks.iter().for_each(|each| include(&mut sizes.unit_cost, &each.unit_cost));
                }
            }
        }
        let has_squares = sizes.quadratic_cost > 0.0;
        let costs = if has_squares { rates.times(&amounts).times(&amounts) } else { rates.times(&amounts) };
        let mut scaling = Self { amounts, rates, costs, has_squares, bound: 0.0 };
        scaling.bound = scaling.largest_value(&sizes, sources.len() as f64 + 1.0, quantity.to_f64(), goal);
        scaling
    }

    /// A price is a difference of two numerators over a run of at most an amount times a denominator. Tilting a piece
    /// by it multiplies a numerator by that run. The slack's amounts reach the sum of all others, as do the totals.
    fn largest_value(&self, sizes: &Sizes, count: f64, quantity: f64, goal: Goal) -> f64 {
        let (per_unit, amount) = (self.amounts.to_f64(), sizes.amount);
        let denominator = sizes.sliding_capacity.map_or(1.0, |capacity| 2.0 * (capacity + 1.0) * per_unit);
        let cost = 1.0 + sizes.fixed_cost + (3.0 * sizes.unit_cost + sizes.quadratic_cost * amount) * amount;
        let numerator = cost * self.costs.to_f64() * denominator;
        let run = amount * per_unit * denominator;
        let total = (count * amount + quantity) * per_unit;
        let widest = if goal == Goal::Exactly { run.max(count) } else { total * denominator };
        (16.0 * numerator * widest).max(4.0 * total)
    }

    pub(super) fn width(&self) -> Width {
        Width::holding(self.bound)
    }

    /// The search filters by floats, so every value must have one.
    pub(super) fn suits_floats(&self) -> bool {
        self.bound < 1e280
    }

    /// One curve for each source, in order, then the slack if the goal has one. `None` if a source has no amount.
    pub(super) fn curves<T: Int>(&self, problem: &Problem) -> Option<Vec<Curve<T>>> {
        let one: T = self.amounts.to_int(&1.into());
        let writer = Writer { scaling: self, lift: if self.has_squares { one.clone() } else { T::ONE }, one };
        let mut curves = Vec::with_capacity(problem.sources.len() + 1);
        for (row, source) in problem.sources.iter().enumerate() {
            let multiple = problem.multiple(source);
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

/// An amount, within the capacity, that some cheapest plan does not exceed.
#[inline]
fn useful(source: &Source, quantity: &Number, goal: Goal, multiple: &Number) -> Number {
    let within = |amount: &Number| source.capacity.as_ref().map_or(amount, |capacity| capacity.min(amount)).clone();
    if goal != Goal::AtLeast {
        return within(quantity);
    }
    // From `enough` on, the source alone meets the quantity and its cost only rises.
    let mut enough = quantity.max(&source.minimum).clone();
    match (&source.form, &source.capacity) {
        (Form::Sliding { .. }, Some(capacity)) => return capacity.clone(),
        (_, Some(capacity)) if capacity <= quantity || source.keeps_falling() => return capacity.clone(),
        (Form::Quadratic { unit_cost, quadratic_cost }, _) if unit_cost.is_negative() => {
            let cheapest = (-unit_cost).checked_div(&(quadratic_cost + quadratic_cost));
            enough = enough.max(cheapest.unwrap_or_default().ceil());
        }
        (Form::Breaks { breaks, .. }, _) => enough = enough.max(breaks[breaks.len() - 1].from.clone()),
        _ => {}
    }
    within(&(enough + multiple))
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
        match &source.form {
            Form::Quadratic { unit_cost, quadratic_cost } => {
                (whole.linear, whole.square) = (self.rate(unit_cost), self.scaling.rates.to_int(quadratic_cost));
                pieces.extend(whole.snapped(&T::ZERO, &step));
            }
            Form::Sliding { first, last } => {
                denominator = self.slide(&mut whole, source, self.rate(first), self.rate(last));
                pieces.extend(whole.snapped(&T::ZERO, &step));
            }
            Form::Breaks { breaks, incremental } => {
                let reached = &breaks[..breaks.partition_point(|each| each.from <= *top)];
                self.for_each_tier(whole, reached, *incremental, |tier| pieces.extend(tier.snapped(&T::ZERO, &step)));
            }
        }
        // A fee only makes the first step dearer, so the dome starts at 0.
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
            let (from, rate) = (self.amount(&each.from), self.rate(&each.unit_cost));
            if incremental && place > 0 {
                whole.constant += &(whole.linear.minus(&rate) * &from);
            }
            whole.linear = rate;
            let high = breaks.get(place + 1).map_or(whole.high.clone(), |next| self.amount(&next.from) - T::ONE);
            visit(Piece { low: from.max(whole.low.clone()), high, ..whole.clone() });
        }
    }
}
