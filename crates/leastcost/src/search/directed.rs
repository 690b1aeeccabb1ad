//! Directed rounding: floats that are known to lie on one side of an integer, and equal it where they can.

use dashu_int::IBig;

use crate::number::Int;

/// Floats hold every integer below this.
pub(crate) const EXACT: f64 = (1u64 << 53) as f64;
/// Larger costs count as this much in a bound, so that sums and products of a few stay finite.
const HUGE: f64 = 1e100;

/// At most `value`.
#[inline]
pub(crate) fn below(value: &impl Int) -> f64 {
    lowered(value.to_f64())
}

/// At least `value`.
pub(crate) fn above(value: &impl Int) -> f64 {
    let nearest = value.to_f64();
    if nearest.abs() < EXACT { nearest } else { nearest.next_up() }
}

/// At most the true sum or product of two whole floats, given the nearest float to it.
#[inline]
pub(crate) fn lowered(nearest: f64) -> f64 {
    if nearest.abs() < EXACT { nearest } else { nearest.next_down().min(HUGE) }
}

/// The least whole cost that a lower bound allows.
pub(crate) fn least_cost(bound: f64) -> IBig {
    IBig::from_f64(bound.clamp(0.0, HUGE).ceil())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::kernel::testing::seeded;

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn an_integer_lies_between_its_floats(bits in any::<i128>(), shift in 0..126u32, offset in -2..3i128) {
            for value in [(bits >> 1 >> shift) + offset, (1i128 << shift) + offset] {
                let [low, high] = [below(&value), above(&value)].map(IBig::from_f64);
                prop_assert!(low <= IBig::from(value) && high >= IBig::from(value));
                prop_assert!(&high - &low <= IBig::from(value.abs() >> 50));
                prop_assert!(value.abs() >= 1 << 53 || low == high);
            }
        }

        #[test]
        fn a_lowered_product_is_not_above_the_true_one(one in 0..1i64 << 53, other in 0..1i64 << 53, shift in 0..53) {
            let other = other >> shift;
            prop_assert!(lowered(one as f64 * other as f64) as i128 <= i128::from(one) * i128::from(other));
        }
    }

    #[test]
    fn bounds_stay_finite_and_costs_are_not_negative() {
        assert_eq!(below(&IBig::from(10).pow(400)), HUGE);
        assert_eq!([f64::NEG_INFINITY, -0.5, 2.0, 2.1].map(least_cost), [0, 0, 2, 3].map(IBig::from));
        assert_eq!(least_cost(f64::INFINITY), IBig::from_f64(HUGE));
    }
}
