//! A source as the search sees it: a few ranges of amounts, each with a quadratic cost.
//!
//! At a price λ, the *excess* of an amount is how far `cost − λ·amount` lies above its least value for that source.
//! Every plan costs the bound at λ plus the excesses of its amounts. So a plan within some room of the bound takes
//! only amounts whose excess is within that room.

use crate::Number;
use crate::number::Int;

/// Widens a float limit to cover rounding. An excess is the quotient of two exact integers, so it is good to a few
/// units in the last place, and the search only multiplies, divides and adds a few that are not negative.
pub(super) const MARGIN: f64 = 1.0 + 1e-12;

/// The amounts from `low` to `high`, in the curve's steps, and the numerator of their cost.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Piece<T> {
    pub(super) low: T,
    pub(super) high: T,
    pub(super) constant: T,
    pub(super) linear: T,
    pub(super) square: T,
    /// For each end, whether it is a corner of the cost. It is not if a straight or domed cost goes on beyond it,
    /// over amounts that are still allowed or were dropped only because no plan of interest can have them.
    pub(super) corners: [bool; 2],
}

#[derive(Clone, Debug)]
pub(super) struct Curve<T> {
    pub(super) source: usize,
    /// Divides the difference of any two amounts.
    pub(super) step: T,
    /// Each curve has its own, since those of sliding costs have no small common multiple.
    pub(super) denominator: T,
    /// By rising amount, and without overlap.
    pub(super) pieces: Vec<Piece<T>>,
    /// An amount without excess at the price last balanced.
    pub(super) base: T,
    /// Whether this is the slack that takes any surplus, for free.
    pub(super) is_surplus: bool,
}

/// A cost per unit of amount. `run` is positive.
#[derive(Clone, Debug)]
pub(super) struct Price<T> {
    pub(super) rise: T,
    pub(super) run: T,
}

impl<T: Int> Piece<T> {
    /// A piece that costs nothing.
    pub(super) fn flat(low: T, high: T) -> Self {
        Self { low, high, constant: T::ZERO, linear: T::ZERO, square: T::ZERO, corners: [true; 2] }
    }

    pub(super) fn point(amount: T, constant: T) -> Self {
        Self { constant, ..Self::flat(amount.clone(), amount) }
    }

    #[inline]
    pub(super) fn at(&self, amount: &T) -> T {
        (self.square.times(amount) + &self.linear) * amount + &self.constant
    }

    /// A part of the piece. An end that moves is no corner.
    pub(super) fn between(&self, low: T, high: T) -> Self {
        let corners = [self.corners[0] && low == self.low, self.corners[1] && high == self.high];
        Self { low, high, corners, ..self.clone() }
    }

    /// With its ends moved inward to whole steps from `origin`, if any amount is left.
    #[inline]
    pub(super) fn snapped(mut self, origin: &T, step: &T) -> Option<Self> {
        self.low += &origin.minus(&self.low).modulo(step);
        self.high -= &self.high.minus(origin).modulo(step);
        (self.low <= self.high).then_some(self)
    }

    pub(super) fn contains(&self, amount: &T) -> bool {
        self.low <= *amount && *amount <= self.high
    }

    /// Roughly how many steps it has.
    pub(super) fn steps(&self, step: &T) -> f64 {
        self.high.minus(&self.low).to_f64() / step.to_f64()
    }

    /// Whether each step costs more than the one before.
    pub(super) fn is_bowl(&self) -> bool {
        self.square > T::ZERO
    }

    /// The first lowest amount of a bowl or highest of a dome. The piece must not be straight.
    #[inline]
    fn turning_point(&self, step: &T) -> T {
        // The step from x changes the value by `step · (square · (2x + step) + linear)`.
        let signed = |value: T| if self.is_bowl() { value } else { -value };
        let trend = |amount: &T| signed((amount.plus(amount) + step) * &self.square + &self.linear);
        let at_low = trend(&self.low);
        if at_low >= T::ZERO {
            return self.low.clone();
        }
        if trend(&self.high.minus(step)) < T::ZERO {
            return self.high.clone();
        }
        self.low.clone() - at_low.div_floor(&signed(step.plus(step) * &self.square)) * step
    }

    /// The least value, with the smallest and the largest amount that have it.
    #[inline]
    pub(super) fn lowest(&self, step: &T) -> (T, T, T) {
        let (first, last) = if self.is_bowl() {
            let turn = self.turning_point(step);
            (turn.clone(), (turn + step).min(self.high.clone()))
        } else {
            (self.low.clone(), self.high.clone())
        };
        let (at_first, at_last) = (self.at(&first), self.at(&last));
        let smallest = if at_first <= at_last { first.clone() } else { last.clone() };
        let largest = if at_last <= at_first { last } else { first };
        (at_first.min(at_last), smallest, largest)
    }

    /// The one or two ranges in which the value `fits`. Whatever is below a value that fits must fit too.
    fn ranges_that(&self, step: &T, fits: impl Fn(&T) -> bool) -> [Option<(T, T)>; 2] {
        let fits = |amount: &T| fits(&self.at(amount));
        // The last amount that fits on the way from `good` to `end`, along which the value only rises.
        let edge = |good: &T, end: &T| {
            let (mut good, mut bad) = (if fits(end) { end } else { good }.clone(), end.clone());
            loop {
                let half = bad.minus(&good).div_floor(&step.plus(step)) * step + &good;
                if half == good || half == bad {
                    return good;
                }
                if fits(&half) { good = half } else { bad = half }
            }
        };
        if self.square >= T::ZERO {
            let (_, bottom, _) = self.lowest(step);
            return [fits(&bottom).then(|| (edge(&bottom, &self.low), edge(&bottom, &self.high))), None];
        }
        let top = self.turning_point(step);
        if fits(&top) {
            return [Some((self.low.clone(), self.high.clone())), None];
        }
        let left = fits(&self.low).then(|| (self.low.clone(), edge(&self.low, &top)));
        [left, fits(&self.high).then(|| (edge(&self.high, &top), self.high.clone()))]
    }
}

impl<T: Int> Curve<T> {
    pub(super) fn new(source: usize, step: T, denominator: T, pieces: Vec<Piece<T>>) -> Self {
        Self { source, step, denominator, pieces, base: T::ZERO, is_surplus: false }
    }

    pub(super) fn low(&self) -> &T {
        &self.pieces[0].low
    }

    pub(super) fn high(&self) -> &T {
        &self.pieces[self.pieces.len() - 1].high
    }

    /// The place of the last piece that starts at or below `amount`, or else of the first.
    #[inline]
    pub(super) fn place_of(&self, amount: &T) -> usize {
        self.pieces[1..].partition_point(|piece| piece.low <= *amount)
    }

    /// The numerator of the cost of an allowed amount.
    #[inline]
    pub(super) fn at(&self, amount: &T) -> T {
        self.pieces[self.place_of(amount)].at(amount)
    }

    /// The largest allowed amount up to `limit`, or else the smallest of all.
    pub(super) fn floor(&self, limit: &T) -> T {
        let piece = &self.pieces[self.place_of(limit)];
        let within = limit.clamp(&piece.low, &piece.high);
        within.clone() - within.minus(&piece.low).modulo(&self.step)
    }

    /// The smallest allowed amount from `limit` on, or else the largest of all.
    pub(super) fn ceil(&self, limit: &T) -> T {
        let piece = &self.pieces[self.pieces.partition_point(|piece| piece.high < *limit).min(self.pieces.len() - 1)];
        let within = limit.clamp(&piece.low, &piece.high);
        piece.high.minus(within).modulo(&self.step) + within
    }

    /// Keeps the amounts from `low` to `high`, and tells whether any are left.
    pub(super) fn clip(&mut self, low: &T, high: &T) -> bool {
        self.pieces.retain_mut(|piece| {
            let inner = piece.between(low.max(&piece.low).clone(), high.min(&piece.high).clone());
            inner.snapped(&piece.low, &self.step).map(|inner| *piece = inner).is_some()
        });
        !self.pieces.is_empty()
    }

    /// The greatest common divisor of the differences between amounts; 0 if there is only one.
    pub(super) fn spacing(&self) -> T {
        if self.pieces.iter().any(|piece| piece.low < piece.high) {
            return self.step.clone();
        }
        self.pieces.iter().fold(T::ZERO, |divisor, piece| divisor.common_divisor(&piece.low.minus(self.low())))
    }

    /// Confines the curve to the amounts from `low` to `high`, of which it must have some.
    pub(super) fn confine(&mut self, low: &T, high: &T) {
        self.clip(low, high);
        self.fix_corners();
    }

    /// Makes every end a corner, as it must be once amounts are dropped by choice.
    pub(super) fn fix_corners(&mut self) {
        self.pieces.iter_mut().for_each(|piece| piece.corners = [true; 2]);
    }

    pub(super) fn with_only(&self, piece: &Piece<T>) -> Self {
        Self { pieces: vec![Piece { corners: [true; 2], ..piece.clone() }], ..self.clone() }
    }

    /// Brings a curve of single amounts to its least denominator. For a sliding cost at its capacity, that is 1 or 2.
    pub(super) fn reduce(&mut self) {
        if self.denominator == T::ONE || self.pieces.iter().any(|piece| piece.low < piece.high) {
            return;
        }
        let costs = self.pieces.iter().map(|piece| piece.at(&piece.low));
        let divisor = costs.fold(self.denominator.clone(), |divisor, cost| divisor.common_divisor(&cost));
        for piece in &mut self.pieces {
            *piece = Piece::point(piece.low.clone(), piece.at(&piece.low).div_floor(&divisor));
        }
        self.denominator = self.denominator.div_floor(&divisor);
    }

    /// Whether the amounts are evenly spaced and each step costs at least as much as the one before.
    pub(super) fn is_ladder(&self) -> bool {
        match &self.pieces[..] {
            [only] => only.square >= T::ZERO || only.low.plus(&self.step) >= only.high,
            [first, last] => first.low == first.high && last.low == last.high,
            _ => false,
        }
    }

    /// Equal for curves whose costs differ by a constant at most.
    pub(super) fn cmp_shape(&self, other: &Self) -> std::cmp::Ordering {
        fn shape<T: Int>(curve: &Curve<T>) -> impl Iterator<Item = Piece<T>> {
            let level = &curve.pieces[0].constant;
            curve.pieces.iter().map(|piece| Piece { constant: piece.constant.minus(level), ..piece.clone() })
        }
        let [left, right] = [self, other].map(|curve| (&curve.step, &curve.denominator, curve.is_surplus));
        left.cmp(&right).then_with(|| shape(self).cmp(shape(other)))
    }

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

    /// The least excess of any amount but the base; infinite if there is none.
    pub(super) fn cheapest_move(&self) -> f64 {
        let Curve { base, step, pieces, .. } = self.curve;
        let least_on = |piece: &Piece<T>| {
            let excess = self.on(piece);
            if !piece.contains(base) {
                return Some(excess.lowest(step).0);
            }
            let candidates = [base.minus(step), base.plus(step), piece.low.clone(), piece.high.clone()];
            candidates.iter().filter(|&amount| amount != base && piece.contains(amount)).map(|to| excess.at(to)).min()
        };
        pieces.iter().filter_map(least_on).min().map_or(f64::INFINITY, |least| self.roughly(&least))
    }

    /// Every amount on the piece whose excess is within `room`, and none that is more than slightly beyond.
    pub(super) fn ranges(&self, piece: &Piece<T>, room: f64) -> impl Iterator<Item = (T, T)> {
        let limit = room * self.divisor * MARGIN;
        self.on(piece).ranges_that(&self.curve.step, |numerator| numerator.to_f64() <= limit).into_iter().flatten()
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

/// An exact sum of costs with different denominators.
#[derive(Default)]
pub(super) struct CostSum<T> {
    whole: T,
    /// Numerators and denominators of proper fractions.
    fractions: Vec<(T, T)>,
}

impl<T: Int> CostSum<T> {
    #[inline]
    pub(super) fn add(&mut self, curve: &Curve<T>, amount: &T) {
        let numerator = curve.at(amount);
        if curve.denominator == T::ONE || numerator == T::ZERO {
            return self.whole += &numerator;
        }
        let whole = numerator.div_floor(&curve.denominator);
        let rest = numerator - whole.times(&curve.denominator);
        self.whole += &whole;
        if rest != T::ZERO {
            self.fractions.push((rest, curve.denominator.clone()));
        }
    }

    /// The sum, divided by `scale`.
    pub(super) fn over(&self, scale: &T) -> Number {
        let fractions = self.fractions.iter().map(|(rest, denominator)| Number::ratio(rest, &denominator.times(scale)));
        fractions.chain([Number::ratio(&self.whole, scale)]).sum()
    }

    pub(super) fn roughly(&self) -> f64 {
        self.fractions.iter().map(|(rest, denominator)| rest.to_f64() / denominator.to_f64()).sum::<f64>()
            + self.whole.to_f64()
    }
}

/// The cost of every curve's base.
pub(super) fn base_cost<T: Int>(curves: &[Curve<T>]) -> CostSum<T> {
    let mut sum = CostSum::default();
    curves.iter().for_each(|curve| sum.add(curve, &curve.base));
    sum
}
