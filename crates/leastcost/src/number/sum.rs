//! Sums of many fractions.
//!
//! The common denominator of 100,000 unrelated fractions has a million digits. Such a sum keeps its terms, and
//! answers questions about its sign or rounding from ever tighter bounds: floats, then fixed point, and the
//! exact fraction only when the value is on or extremely near the boundary asked about.

use std::cmp::Ordering;
use std::iter::Sum;
use std::sync::{Arc, OnceLock};

use dashu_int::ops::DivEuclid;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{MAX_DECIMALS, Number, Repr, add_decimals};

/// Up to this many terms are added at once.
const FEW_TERMS: usize = 8;

/// Fractional bits of the fixed-point bounds.
const FIXED_POINT: usize = 192;

pub(super) struct LongSum {
    /// None is itself a `LongSum`.
    terms: Vec<Number>,
    /// A numerator and denominator, not reduced: that would take quadratic time.
    exact: OnceLock<(IBig, UBig)>,
}

impl LongSum {
    pub(super) fn terms(&self) -> &[Number] {
        &self.terms
    }

    pub(super) fn exact(&self) -> &(IBig, UBig) {
        self.exact.get_or_init(|| add_in_pairs(&self.terms))
    }

    pub(super) fn sign(&self) -> Ordering {
        self.settle(|numerator, _| numerator.cmp(&IBig::ZERO))
    }

    pub(super) fn to_f64(&self) -> f64 {
        let bounds = self.fixed_point_bounds().map(|bound| bound.to_f64().value());
        if bounds[0] == bounds[1] {
            return bounds[0];
        }
        let (numerator, denominator) = self.exact().clone();
        dashu_ratio::Relaxed::from_parts(numerator, denominator).to_f64().value()
    }

    /// `monotone(numerator, denominator)` of the exact sum. Where it agrees on both bounds, it agrees between them.
    pub(super) fn settle<A: PartialEq>(&self, monotone: impl Fn(&IBig, &UBig) -> A) -> A {
        let agreed = |bounds: [RBig; 2]| {
            let [low, high] = bounds.map(|bound| monotone(bound.numerator(), bound.denominator()));
            (low == high).then_some(low)
        };
        let rough = self.float_bounds().and_then(agreed);
        rough
            .or_else(|| agreed(self.fixed_point_bounds()))
            .unwrap_or_else(|| monotone(&self.exact().0, &self.exact().1))
    }

    /// Each term is off by at most 2ε of itself, and each addition by ε/2 of the sum of sizes; the margin doubles that.
    fn float_bounds(&self) -> Option<[RBig; 2]> {
        let floats = self.terms.iter().map(Number::to_f64);
        let (total, size) = floats.fold((0.0, 0.0), |(total, size), term| (total + term, size + term.abs()));
        let margin = (self.terms.len() + 6) as f64 * (f64::EPSILON * size + f64::MIN_POSITIVE);
        Some([RBig::try_from(total - margin).ok()?, RBig::try_from(total + margin).ok()?])
    }

    fn fixed_point_bounds(&self) -> [RBig; 2] {
        let floor =
            |(numerator, denominator): (IBig, UBig)| (numerator << FIXED_POINT).div_euclid(IBig::from(denominator));
        let low: IBig = self.terms.iter().map(|term| floor(term.big_parts())).sum();
        let high = &low + self.terms.len();
        [low, high].map(|bound| RBig::from_parts(bound, UBig::ONE << FIXED_POINT))
    }
}

/// Adds along a balanced tree, so that the few large products can use fast multiplication.
fn add_in_pairs(terms: &[Number]) -> (IBig, UBig) {
    if terms.len() <= FEW_TERMS {
        return add_few(terms).into_parts();
    }
    let (left, right) = terms.split_at(terms.len() / 2);
    let ((a, b), (c, d)) = (add_in_pairs(left), add_in_pairs(right));
    if b == d { (a + c, b) } else { (a * &d + c * &b, b * d) }
}

fn add_few(terms: &[Number]) -> RBig {
    terms.iter().fold(RBig::ZERO, |total, term| total + term.to_big())
}

impl Sum for Number {
    #[inline]
    fn sum<I: Iterator<Item = Self>>(numbers: I) -> Self {
        let mut rest = Rest::default();
        let (mantissa, decimals) = numbers.fold((0, 0), |short, number| {
            if let Repr::Decimal { mantissa, decimals } = number.0
                && let Some(sum) = add_decimals(short, (mantissa, decimals))
            {
                return sum;
            }
            rest.add(number);
            short
        });
        let short = Self::decimal(mantissa, decimals);
        if rest.by_decimals.is_empty() && rest.terms.is_empty() { short } else { rest.plus(short) }
    }
}

/// A table this small costs next to nothing where all denominators differ, as they do in `judge`.
const PLACES: usize = 1 << 12;

/// What a sum cannot hold in one short decimal.
#[derive(Default)]
struct Rest {
    /// Fewer than 2^64 mantissas cannot overflow these.
    by_decimals: Vec<i128>,
    terms: Vec<Number>,
    /// By the low bits of a denominator, the place of the last fraction with those. The next may be added to it.
    places: Vec<u32>,
}

impl Rest {
    fn add(&mut self, number: Number) {
        match &number.0 {
            &Repr::Decimal { mantissa, decimals } => {
                self.by_decimals.resize(MAX_DECIMALS as usize + 1, 0);
                self.by_decimals[decimals as usize] += i128::from(mantissa);
            }
            &Repr::Fraction { numerator, denominator } if self.terms.len() > FEW_TERMS => {
                self.places.resize(PLACES, 0);
                let place = &mut self.places[denominator as usize % PLACES];
                if let Repr::Fraction { numerator: known, denominator: same } = &mut self.terms[*place as usize].0
                    && *same == denominator
                    && let Some(sum) = known.checked_add(numerator)
                {
                    *known = sum;
                } else {
                    *place = self.terms.len() as u32;
                    self.terms.push(number);
                }
            }
            Repr::Sum(sum) => self.terms.extend_from_slice(&sum.terms),
            _ => self.terms.push(number),
        }
    }

    fn plus(self, mut decimal: Number) -> Number {
        let Self { by_decimals, mut terms, .. } = self;
        for (decimals, total) in (0..).zip(by_decimals).filter(|&(_, total)| total != 0) {
            decimal += &(Number::from(total) * Number::scientific(1, -decimals));
        }
        if terms.is_empty() {
            return decimal;
        }
        terms.push(decimal);
        if terms.len() <= FEW_TERMS {
            return Number::from_big(add_few(&terms));
        }
        Number(Repr::Sum(Arc::new(LongSum { terms, exact: OnceLock::new() })))
    }
}

impl<'a> Sum<&'a Number> for Number {
    fn sum<I: Iterator<Item = &'a Self>>(numbers: I) -> Self {
        numbers.cloned().sum()
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_sum_is_that_of_its_terms_however_they_are_gathered(parts in vec((any::<i64>(), 0..64u32, 0..8i64), 0..60)) {
            let term = |&(digits, shift, kind): &(i64, u32, i64)| match kind {
                ..3 => Number::scientific(digits >> shift, -9 * kind as i32),
                _ => Number::quotient(&(digits >> shift), &kind),
            };
            let terms: Vec<_> = parts.iter().map(term).collect();
            prop_assert_eq!(terms.iter().sum::<Number>().to_big(), add_few(&terms));
        }
    }
}
