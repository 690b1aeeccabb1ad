//! Turning a set of numbers into integers and back.

use dashu_int::UBig;
use dashu_int::ops::Gcd;
use dashu_ratio::RBig;

use super::{Int, MAX_DECIMALS, Number, POWERS_OF_TEN, Repr, big_power_of_ten};

/// A factor that makes each of some numbers whole: a power of ten, unless they include other fractions.
#[derive(Clone, Debug)]
pub(crate) struct Scale {
    decimals: u32,
    /// What is needed beside `10^decimals`; `None` for 1.
    rest: Option<UBig>,
}

impl Scale {
    /// A scale for all of `numbers`.
    pub(crate) fn of<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> Self {
        let mut scale = Self { decimals: 0, rest: None };
        numbers.into_iter().for_each(|number| scale.include(number));
        scale
    }

    /// A scale on which all of `numbers` fit 64 bits, if they are short decimals.
    pub(crate) fn narrow<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> Option<Self> {
        let (mut most, mut fewest, mut largest) = (0, MAX_DECIMALS, 0);
        for number in numbers {
            let Repr::Decimal { decimals, mantissa } = number.0 else { return None };
            (most, fewest, largest) = (most.max(decimals), fewest.min(decimals), largest.max(mantissa.unsigned_abs()));
        }
        POWERS_OF_TEN[most.saturating_sub(fewest) as usize].checked_mul(largest.try_into().ok()?)?;
        Some(Self { decimals: most, rest: None })
    }

    /// Grows, if need be, so that `number` becomes whole too.
    #[inline]
    pub(crate) fn include(&mut self, number: &Number) {
        match number.0 {
            Repr::Decimal { decimals, .. } => self.decimals = self.decimals.max(decimals),
            _ => self.include_denominator(number),
        }
    }

    /// Like `include`, but zeros at the end of the decimals do not count.
    #[inline]
    pub(crate) fn include_trimmed(&mut self, number: &Number) {
        match number.0 {
            Repr::Decimal { decimals, .. } if decimals <= self.decimals => {}
            _ => self.include_shortest(number),
        }
    }

    #[inline(never)]
    fn include_shortest(&mut self, number: &Number) {
        self.include(&Number::from_big(number.to_big()));
    }

    #[inline(never)]
    fn include_denominator(&mut self, number: &Number) {
        let (_, denominator) = &number.to_big().into_parts();
        let missing = denominator / (&self.factor()).gcd(denominator);
        if !missing.is_one() {
            self.rest = Some(self.rest.take().unwrap_or(UBig::ONE) * missing);
        }
    }

    /// The scale of products, of a number on this scale and one on `other`.
    pub(crate) fn times(&self, other: &Self) -> Self {
        let rest = self.rest.iter().chain(&other.rest).cloned().reduce(|product, rest| product * rest);
        Self { decimals: self.decimals + other.decimals, rest }
    }

    pub(crate) fn factor(&self) -> UBig {
        self.rest.iter().fold(big_power_of_ten(self.decimals), |factor, rest| factor * rest)
    }

    /// The factor, roughly, for bounds on scaled values.
    pub(crate) fn to_f64(&self) -> f64 {
        10f64.powi(self.decimals as i32) * self.rest.as_ref().map_or(1.0, |rest| rest.to_f64().value())
    }

    /// `number` times the factor. It must be among those that the scale was made for, and fit `T`.
    #[inline(always)]
    pub(crate) fn to_int<T: Int>(&self, number: &Number) -> T {
        if let (&Repr::Decimal { mantissa, decimals }, None) = (&number.0, &self.rest)
            && let Some(&power) = POWERS_OF_TEN.get(self.decimals.wrapping_sub(decimals) as usize)
        {
            return T::from(mantissa) * T::from(power);
        }
        self.to_int_in_any_form(number)
    }

    #[inline(never)]
    fn to_int_in_any_form<T: Int>(&self, number: &Number) -> T {
        let (numerator, denominator) = number.big_parts();
        let scaled = numerator * self.factor();
        debug_assert!((&scaled % &denominator).is_zero(), "the scale was not made for {number:?}");
        T::from_big(&(scaled / denominator))
    }

    /// `value` divided by the factor.
    #[inline]
    pub(crate) fn to_number<T: Int>(&self, value: &T) -> Number {
        match value.to_i64() {
            Some(mantissa) if self.rest.is_none() && self.decimals <= MAX_DECIMALS => {
                Number::decimal(mantissa, self.decimals)
            }
            _ => self.to_number_in_any_form(value),
        }
    }

    #[inline(never)]
    fn to_number_in_any_form<T: Int>(&self, value: &T) -> Number {
        Number::from_big(RBig::from_parts(value.to_big(), self.factor()))
    }
}
