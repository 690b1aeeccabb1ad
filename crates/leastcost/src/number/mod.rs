//! Exact numbers, and the scaled integers that the solvers work on.

mod arithmetic;
mod int;
mod lowest_terms;
mod one_store;
mod parse;
mod round;
mod scale;
#[cfg(feature = "serde")]
mod serde;
mod sum;
mod width;

use std::sync::Arc;

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

pub(crate) use int::Int;
pub use parse::Digits;
pub(crate) use scale::Scale;
use sum::LongSum;
pub(crate) use width::{Width, with_width};

/// An exact rational number. Arithmetic never rounds and never overflows.
///
/// Text and floats are read as a spreadsheet reads them: whole numbers up to 10^18 as typed, others to 15
/// significant digits and at most 18 decimals. Printing rounds half away from zero, to the precision asked
/// for or else to at most 9 decimals. [`ratio`](Self::ratio) and [`scientific`](Self::scientific) lose nothing, nor
/// does the `serde` feature, which writes strings such as `"12.5"` and `"1/3"`.
///
/// ```
/// use leastcost::Number;
///
/// let tenth: Number = "0.1".parse()?;
/// assert_eq!(&tenth + &tenth + &tenth, "0.3".parse()?);
///
/// let eighth = Number::ratio(1, 8).unwrap();
/// assert_eq!(format!("{eighth} {eighth:.2}"), "0.125 0.13");
/// # Ok::<(), leastcost::Error>(())
/// ```
pub struct Number(Repr);

/// Sixteen bytes. One value may have several forms, so comparisons never go by the form.
///
/// The tag and the fields fill both words. With gaps, a number is copied in overlapping parts, which stalls the CPU.
#[repr(u32)]
enum Repr {
    /// `mantissa / 10^decimals`, with `decimals` at most [`MAX_DECIMALS`].
    Decimal {
        decimals: u32,
        mantissa: i64,
    },
    /// Not necessarily in lowest terms. The denominator is positive.
    Fraction {
        denominator: u32,
        numerator: i64,
    },
    Big(Arc<RBig>),
    Sum(Arc<LongSum>),
}

const MAX_DECIMALS: u32 = 18;

const POWERS_OF_TEN: [i64; MAX_DECIMALS as usize + 1] = {
    let mut powers = [1; MAX_DECIMALS as usize + 1];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// Each is a mantissa with its decimals. `None` if the sum does not fit.
#[inline(always)]
fn add_decimals((a, p): (i64, u32), (b, q): (i64, u32)) -> Option<(i64, u32)> {
    let decimals = p.max(q);
    let aligned = |mantissa: i64, from: u32| mantissa.checked_mul(POWERS_OF_TEN[(decimals - from) as usize]);
    Some((aligned(a, p)?.checked_add(aligned(b, q)?)?, decimals))
}

fn big_power_of_ten(exponent: u32) -> UBig {
    UBig::from(10u8).pow(exponent as usize)
}

impl Clone for Number {
    #[inline]
    fn clone(&self) -> Self {
        Self(match self.0 {
            Repr::Decimal { mantissa, decimals } => return Self::decimal(mantissa, decimals),
            Repr::Fraction { numerator, denominator } => Repr::Fraction { numerator, denominator },
            Repr::Big(ref value) => Repr::Big(Arc::clone(value)),
            Repr::Sum(ref sum) => Repr::Sum(Arc::clone(sum)),
        })
    }
}

impl Number {
    /// The number 0.
    pub const ZERO: Self = Self(Repr::Decimal { mantissa: 0, decimals: 0 });

    /// Exactly `numerator / denominator`, or `None` if the denominator is 0.
    pub fn ratio(numerator: impl Into<Self>, denominator: impl Into<Self>) -> Option<Self> {
        numerator.into().checked_div(&denominator.into())
    }

    /// Exactly `mantissa × 10^exponent`. It takes memory in proportion to the size of the exponent.
    #[inline(always)]
    pub fn scientific(mantissa: i64, exponent: i32) -> Self {
        match u32::try_from(exponent.wrapping_neg()) {
            Ok(decimals @ 0..=MAX_DECIMALS) => Self::decimal(mantissa, decimals),
            _ => Self::big_scientific(mantissa.into(), exponent),
        }
    }

    fn big_scientific(mantissa: IBig, exponent: i32) -> Self {
        let power = big_power_of_ten(exponent.unsigned_abs());
        Self::from_big(if exponent < 0 { RBig::from_parts(mantissa, power) } else { (mantissa * power).into() })
    }

    /// Exactly `numerator / denominator`. The denominator must be positive.
    #[inline]
    pub(crate) fn quotient<T: Int>(numerator: &T, denominator: &T) -> Self {
        debug_assert!(*denominator > T::ZERO);
        match (numerator.to_i64(), denominator.to_i64().and_then(|small| u32::try_from(small).ok())) {
            (Some(numerator), Some(1)) => numerator.into(),
            (Some(numerator), Some(denominator)) => Self(Repr::Fraction { numerator, denominator }),
            _ => Self::from_big(RBig::from_parts_signed(numerator.to_big(), denominator.to_big())),
        }
    }

    /// Takes the smallest form that holds `value`.
    pub(crate) fn from_big(value: RBig) -> Self {
        if let (Ok(numerator), Ok(denominator)) = (i64::try_from(value.numerator()), i64::try_from(value.denominator()))
        {
            let decimals = denominator.trailing_zeros().max(factors_of_five(denominator));
            if let Some(power) = POWERS_OF_TEN.get(decimals as usize).filter(|&power| power % denominator == 0)
                && let Some(mantissa) = numerator.checked_mul(power / denominator)
            {
                return Self::decimal(mantissa, decimals);
            }
            if let Ok(denominator) = u32::try_from(denominator) {
                return Self(Repr::Fraction { numerator, denominator });
            }
        }
        Self(Repr::Big(Arc::new(value)))
    }

    /// The value in lowest terms.
    pub(crate) fn to_big(&self) -> RBig {
        match &self.0 {
            Repr::Big(value) => RBig::clone(value),
            _ => {
                let (numerator, denominator) = self.big_parts();
                RBig::from_parts(numerator, denominator)
            }
        }
    }

    /// A numerator and a positive denominator, in any terms, if the form is one of the small ones.
    #[inline]
    fn small_parts(&self) -> Option<(i64, i64)> {
        match self.0 {
            Repr::Decimal { mantissa, decimals } => Some((mantissa, POWERS_OF_TEN[decimals as usize])),
            Repr::Fraction { numerator, denominator } => Some((numerator, denominator.into())),
            _ => None,
        }
    }

    /// A numerator and a denominator, in any terms.
    fn big_parts(&self) -> (IBig, UBig) {
        match &self.0 {
            Repr::Decimal { mantissa, decimals } => ((*mantissa).into(), big_power_of_ten(*decimals)),
            Repr::Fraction { numerator, denominator } => ((*numerator).into(), (*denominator).into()),
            Repr::Big(value) => RBig::clone(value).into_parts(),
            Repr::Sum(sum) => sum.exact().clone(),
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.sign().is_eq()
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    #[inline(always)]
    fn sign(&self) -> std::cmp::Ordering {
        match &self.0 {
            Repr::Decimal { mantissa: top, .. } | Repr::Fraction { numerator: top, .. } => top.cmp(&0),
            _ => self.large_sign(),
        }
    }

    #[cold]
    fn large_sign(&self) -> std::cmp::Ordering {
        match &self.0 {
            Repr::Sum(sum) => sum.sign(),
            Repr::Big(value) => value.numerator().cmp(&IBig::ZERO),
            _ => self.sign(),
        }
    }

    /// The value, if it is a whole number that fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.small_parts() {
            Some((numerator, 1)) => Some(numerator),
            Some((numerator, denominator)) => (numerator % denominator == 0).then(|| numerator / denominator),
            None => self.large_to_i64(),
        }
    }

    #[cold]
    fn large_to_i64(&self) -> Option<i64> {
        Some(self.to_big()).filter(|value| value.is_int())?.numerator().try_into().ok()
    }

    /// A float within two units in the last place, or an infinity beyond the range of floats.
    #[inline(always)]
    pub fn to_f64(&self) -> f64 {
        match self.0 {
            Repr::Decimal { mantissa, decimals: 0 } => mantissa as f64,
            Repr::Decimal { mantissa, decimals } => mantissa as f64 / POWERS_OF_TEN[decimals as usize] as f64,
            Repr::Fraction { numerator, denominator } => numerator as f64 / f64::from(denominator),
            _ => self.large_to_f64(),
        }
    }

    #[cold]
    fn large_to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Sum(sum) => sum.to_f64(),
            _ => self.to_big().to_f64().value(),
        }
    }

    /// The value without its sign.
    #[inline]
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The largest whole number that is not above this one.
    #[must_use]
    pub fn floor(&self) -> Self {
        match self.small_parts() {
            Some((numerator, denominator)) => numerator.div_euclid(denominator).into(),
            None => Self::from_big(self.to_big().floor().into()),
        }
    }

    /// The smallest whole number that is not below this one.
    #[must_use]
    pub fn ceil(&self) -> Self {
        -(-self).floor()
    }
}

fn factors_of_five(mut value: i64) -> u32 {
    let mut count = 0;
    while value % 5 == 0 {
        value /= 5;
        count += 1;
    }
    count
}

impl Default for Number {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<&Number> for Number {
    fn from(value: &Number) -> Self {
        value.clone()
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Number {
            #[inline]
            fn from(value: $integer) -> Self {
                match i64::try_from(value).ok() {
                    Some(mantissa) => Self::decimal(mantissa, 0),
                    None => Self(Repr::Big(Arc::new(value.into()))),
                }
            }
        }
    )*};
}
from_integers!(i32, i64, i128, u32, u64, usize);
