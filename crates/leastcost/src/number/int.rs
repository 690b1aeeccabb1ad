//! The integer widths that the solvers are generic over.

use std::cmp::Ordering;
use std::fmt::Debug;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;

/// A signed integer that its user has shown to be wide enough; see [`Width`](super::Width).
///
/// Operators take an owned left side. `plus`, `minus` and `times` borrow both, which spares a `clone`.
pub(crate) trait Int:
    'static
    + Clone
    + Debug
    + Default
    + Ord
    + Send
    + Sync
    + From<i64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
{
    const ZERO: Self;
    const ONE: Self;

    /// Panics if `value` does not fit, which means that the width was chosen wrongly.
    fn from_big(value: &IBig) -> Self;
    fn to_big(&self) -> IBig;
    fn to_i64(&self) -> Option<i64>;
    /// The nearest float, or an infinity.
    fn to_f64(&self) -> f64;
    /// Rounds toward 0, and stops at the ends of the width. The value must be finite.
    fn from_f64(value: f64) -> Self;
    /// Rounds toward minus infinity. The divisor must be positive.
    fn div_floor(&self, divisor: &Self) -> Self;
    /// Compares `a·b` with `c·d`. The products need not fit this width.
    fn cmp_products(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering;

    /// The same value in an integer that holds it.
    #[inline]
    fn widened<U: Int>(&self) -> U {
        self.to_i64().map_or_else(|| U::from_big(&self.to_big()), U::from)
    }

    /// What `div_floor` leaves over, from 0 up to the divisor.
    #[inline]
    fn modulo(&self, divisor: &Self) -> Self {
        if *divisor == Self::ONE { Self::ZERO } else { self.clone() - self.div_floor(divisor) * divisor }
    }

    /// The greatest common divisor. This one must not be negative.
    #[inline]
    fn common_divisor(&self, other: &Self) -> Self {
        let (mut last, mut next) = (other.clone(), self.clone());
        while next != Self::ZERO {
            (next, last) = (last.modulo(&next), next);
        }
        if last < Self::ZERO { -last } else { last }
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self.clone() + other
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.clone() - other
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self.clone() * other
    }
}

macro_rules! machine_int {
    ($int:ty, $cmp_products:path, $to_f64:expr) => {
        impl Int for $int {
            const ZERO: Self = 0;
            const ONE: Self = 1;

            fn from_big(value: &IBig) -> Self {
                value.try_into().expect("the width was chosen from a bound on this value")
            }

            fn to_big(&self) -> IBig {
                (*self).into()
            }

            #[inline]
            fn to_i64(&self) -> Option<i64> {
                i64::try_from(*self).ok()
            }

            #[inline]
            fn to_f64(&self) -> f64 {
                $to_f64(*self)
            }

            #[inline]
            fn from_f64(value: f64) -> Self {
                value as $int
            }

            #[inline]
            fn div_floor(&self, divisor: &Self) -> Self {
                <$int>::div_euclid(*self, *divisor)
            }

            #[inline]
            fn cmp_products(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering {
                $cmp_products(*a, *b, *c, *d)
            }
        }
    };
}
machine_int!(i64, cmp_products_64, |value| value as f64);
machine_int!(i128, cmp_products_128, nearest_float);

/// The same as `value as f64`, which is a slow library call.
#[inline]
fn nearest_float(value: i128) -> f64 {
    if let Ok(small) = i64::try_from(value) {
        return small as f64;
    }
    // Of the bits dropped, rounding only needs to know whether any is set.
    let shift = 65 - (value ^ (value >> 127)).leading_zeros();
    let leading = (value >> shift) as i64 | i64::from(value.trailing_zeros() < shift);
    leading as f64 * f64::from_bits(u64::from(1023 + shift) << 52)
}

#[inline]
fn cmp_products_64(a: i64, b: i64, c: i64, d: i64) -> Ordering {
    (i128::from(a) * i128::from(b)).cmp(&(i128::from(c) * i128::from(d)))
}

#[inline]
fn cmp_products_128(a: i128, b: i128, c: i128, d: i128) -> Ordering {
    if let [Ok(a), Ok(b), Ok(c), Ok(d)] = [a, b, c, d].map(i64::try_from) {
        return cmp_products_64(a, b, c, d);
    }
    wide_product(a, b).cmp(&wide_product(c, d))
}

/// The 256-bit product in two's complement: its signed high half, then its low half.
#[inline]
fn wide_product(a: i128, b: i128) -> (i128, u128) {
    let (low, high) = (a as u128).carrying_mul(b as u128, 0);
    // Read as unsigned, a negative factor is 2^128 too large, which adds the other factor to the high half.
    ((high as i128).wrapping_sub((a >> 127) & b).wrapping_sub((b >> 127) & a), low)
}

impl Int for IBig {
    const ZERO: Self = IBig::ZERO;
    const ONE: Self = IBig::ONE;

    fn from_big(value: &IBig) -> Self {
        value.clone()
    }

    fn to_big(&self) -> IBig {
        self.clone()
    }

    fn to_i64(&self) -> Option<i64> {
        self.try_into().ok()
    }

    fn to_f64(&self) -> f64 {
        IBig::to_f64(self).value()
    }

    fn from_f64(value: f64) -> Self {
        value.trunc().try_into().expect("the value is finite and whole")
    }

    fn div_floor(&self, divisor: &Self) -> Self {
        self.div_euclid(divisor)
    }

    fn cmp_products(a: &Self, b: &Self, c: &Self, d: &Self) -> Ordering {
        (a * b).cmp(&(c * d))
    }

    // Inlined, these would make the solvers of this width twice as large as the others.
    #[inline(never)]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline(never)]
    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    #[inline(never)]
    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn wide_integers_round_to_the_nearest_float(value in any::<i128>(), shift in 0..128u32, kept in 0..128u32) {
            let value = (value >> kept << kept) >> shift;
            for near in [value.saturating_sub(1), value, value.saturating_add(1)] {
                prop_assert_eq!(nearest_float(near), near as f64);
            }
        }

        #[test]
        fn wide_products_compare_like_big_ones(factors in any::<[(i128, u8); 4]>()) {
            let [a, b, c, d] = factors.map(|(value, shift)| value >> (shift % 128));
            for (c, d) in [(c, d), (b, a), (b, a.saturating_add(1))] {
                let expected = (a.to_big() * b.to_big()).cmp(&(c.to_big() * d.to_big()));
                prop_assert_eq!(i128::cmp_products(&a, &b, &c, &d), expected);
            }
        }
    }
}
