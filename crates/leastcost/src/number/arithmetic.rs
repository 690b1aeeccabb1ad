//! Operators and comparison for [`Number`]. Small forms stay off the heap.

use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use dashu_ratio::RBig;

use super::{MAX_DECIMALS, Number, POWERS_OF_TEN, Repr, add_decimals};

impl Number {
    /// The exact quotient, or `None` if `divisor` is 0.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        Some(match small_parts(self, divisor) {
            Some([a, b, c, d]) => Self::quotient(&(a * d * c.signum()), &(b * c.abs())),
            None => Self::from_big(self.to_big() / divisor.to_big()),
        })
    }

    /// A quotient that is only for showing: it rounds to 9 decimals or fewer as the exact one does.
    ///
    /// Cutting it off after 10 decimals spares the reduction of a large fraction.
    #[inline]
    pub(crate) fn shown_quotient(&self, divisor: &Self) -> Option<Self> {
        let cut = |[a, b, c, d]: [i128; 4]| (a * d).checked_mul(POWERS_OF_TEN[10].into())?.checked_div(b * c);
        match small_parts(self, divisor).and_then(cut).and_then(|mantissa| mantissa.try_into().ok()) {
            Some(mantissa) => Some(Self::decimal(mantissa, 10)),
            None => self.checked_div(divisor),
        }
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        if let (&Repr::Decimal { mantissa: a, decimals: p }, &Repr::Decimal { mantissa: b, decimals: q }) =
            (&self.0, &other.0)
            && let Some((mantissa, decimals)) = add_decimals((a, p), (b, q))
        {
            return Self::decimal(mantissa, decimals);
        }
        self.plus_in_any_form(other)
    }

    fn plus_in_any_form(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (_, Repr::Decimal { mantissa: 0, .. }) => self.clone(),
            (Repr::Sum(_), _) | (_, Repr::Sum(_)) => [self, other].into_iter().sum(),
            _ => Self::from_big(self.to_big() + other.to_big()),
        }
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        if let (&Repr::Decimal { mantissa: a, decimals: p }, &Repr::Decimal { mantissa: b, decimals: q }) =
            (&self.0, &other.0)
            && p == q
            && let Some(mantissa) = a.checked_sub(b)
        {
            return Self::decimal(mantissa, p);
        }
        self.minus_in_any_form(other)
    }

    fn minus_in_any_form(&self, other: &Self) -> Self {
        self.plus(&-other)
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        if let (&Repr::Decimal { mantissa: a, decimals: p }, &Repr::Decimal { mantissa: b, decimals: q }) =
            (&self.0, &other.0)
            && p + q <= MAX_DECIMALS
            && let Some(mantissa) = a.checked_mul(b)
        {
            return Self::decimal(mantissa, p + q);
        }
        self.times_in_any_form(other)
    }

    fn times_in_any_form(&self, other: &Self) -> Self {
        match small_parts(self, other) {
            Some([a, b, c, d]) => Self::quotient(&(a * c), &(b * d)),
            None => Self::from_big(self.to_big() * other.to_big()),
        }
    }

    #[inline(never)]
    fn cmp_in_any_form(&self, other: &Self) -> Ordering {
        small_parts(self, other).map_or_else(|| self.cmp_large(other), |[a, b, c, d]| (a * d).cmp(&(c * b)))
    }

    #[cold]
    fn cmp_large(&self, other: &Self) -> Ordering {
        // Only adding up shows two long sums to be equal, so the terms that both start with are left out.
        if let (Repr::Sum(one), Repr::Sum(other)) = (&self.0, &other.0) {
            let alike = one.terms().iter().zip(other.terms()).take_while(|(one, other)| one == other).count();
            let [one, other] = [one, other].map(|sum| sum.terms()[alike..].iter().sum::<Self>());
            return one.minus(&other).sign();
        }
        if matches!(self.0, Repr::Sum(_)) || matches!(other.0, Repr::Sum(_)) {
            return self.minus(other).sign();
        }
        let ((a, b), (c, d)) = (self.big_parts(), other.big_parts());
        (a * d).cmp(&(c * b))
    }
}

/// `[a, b, c, d]` with `left` = a/b and `right` = c/d. Each fits 64 bits, so any product of two fits.
#[inline]
fn small_parts(left: &Number, right: &Number) -> Option<[i128; 4]> {
    let ((a, b), (c, d)) = (left.small_parts()?, right.small_parts()?);
    Some([a, b, c, d].map(i128::from))
}

impl Neg for &Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        match self.0 {
            Repr::Decimal { mantissa, decimals } if mantissa != i64::MIN => Number::decimal(-mantissa, decimals),
            Repr::Sum(ref sum) => sum.terms().iter().map(|term| -term).sum(),
            _ => Number::from_big(RBig::ZERO - self.to_big()),
        }
    }
}

impl Neg for Number {
    type Output = Number;

    #[inline]
    fn neg(self) -> Number {
        -&self
    }
}

macro_rules! operator {
    ($operator:ident::$method:ident => $by_reference:ident) => {
        operator!($operator::$method => $by_reference: Number, Number; Number, &Number; &Number, Number; &Number, &Number);
    };
    ($operator:ident::$method:ident => $by_reference:ident: $($left:ty, $right:ty);*) => {$(
        impl $operator<$right> for $left {
            type Output = Number;

            #[inline(always)]
            fn $method(self, other: $right) -> Number {
                self.$by_reference(&other)
            }
        }
    )*};
}
operator!(Add::add => plus);
operator!(Sub::sub => minus);
operator!(Mul::mul => times);

/// With as many decimals on both sides, only the mantissa is written.
macro_rules! assignment {
    ($operator:ident::$method:ident => $checked:ident, $in_any_form:ident) => {
        impl $operator<&Number> for Number {
            #[inline(always)]
            fn $method(&mut self, other: &Number) {
                if let (Repr::Decimal { mantissa: a, decimals: p }, Repr::Decimal { mantissa: b, decimals: q }) =
                    (&mut self.0, &other.0)
                    && p == q
                    && let Some(mantissa) = a.$checked(*b)
                {
                    *a = mantissa;
                } else {
                    *self = self.$in_any_form(other);
                }
            }
        }
    };
}
assignment!(AddAssign::add_assign => checked_add, plus);
assignment!(SubAssign::sub_assign => checked_sub, minus_in_any_form);

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Repr::Decimal { mantissa: a, decimals: p }, Repr::Decimal { mantissa: b, decimals: q }) =
            (&self.0, &other.0)
            && p == q
        {
            return a.cmp(b);
        }
        self.cmp_in_any_form(other)
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}
