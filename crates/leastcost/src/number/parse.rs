//! Reading text and floats by the rule of 15 significant digits.

use std::str::FromStr;

use super::{MAX_DECIMALS, Number, POWERS_OF_TEN};
use crate::Error;

const SIGNIFICANT_DIGITS: i32 = 15;
const LARGEST_AS_TYPED: u64 = 10u64.pow(18);
/// Numbers must be below 10^309, which admits every finite float.
const MAX_WHOLE_DIGITS: i32 = 309;

/// The digits of a number being read, in any notation. The one home of the rule on what is kept.
#[derive(Clone, Copy, Debug, Default)]
pub struct Digits {
    /// The first 19 significant digits.
    leading: u64,
    /// The value is about `leading × 10^exponent`.
    exponent: i32,
    /// Whether a digit other than 0 came after the leading ones.
    inexact: bool,
}

impl Digits {
    /// All of `leading × 10^exponent`, where `leading` has at most 19 digits.
    #[inline]
    pub fn of(leading: u64, exponent: i32) -> Self {
        Self { leading, exponent, inexact: false }
    }

    /// Appends a digit, from 0 to 9, that stands before or after the decimal mark.
    #[inline]
    pub fn push(&mut self, digit: u8, after_mark: bool) {
        let kept = self.leading < LARGEST_AS_TYPED;
        if kept {
            self.leading = self.leading * 10 + u64::from(digit);
        } else {
            self.inexact |= digit != 0;
        }
        self.shift(i32::from(!kept) - i32::from(after_mark));
    }

    /// Multiplies by `10^places`.
    #[inline]
    pub fn shift(&mut self, places: i32) {
        self.exponent = self.exponent.saturating_add(places);
    }

    /// The number as kept, as a mantissa and an exponent of ten; `None` if it is too large.
    #[inline]
    pub fn finish(self) -> Option<(i64, i16)> {
        if self.leading < 10u64.pow(SIGNIFICANT_DIGITS as u32) && (-(MAX_DECIMALS as i32)..=0).contains(&self.exponent)
        {
            return Some((self.leading as i64, self.exponent as i16));
        }
        self.shorten()
    }

    fn shorten(self) -> Option<(i64, i16)> {
        let Some(length) = self.leading.checked_ilog10().map(|log| log as i32 + 1) else { return Some((0, 0)) };
        if self.exponent > MAX_WHOLE_DIGITS - length {
            return None;
        }
        if let Some(whole) = self.whole().filter(|&whole| whole <= LARGEST_AS_TYPED) {
            return Some((whole as i64, 0));
        }
        let dropped = (length - SIGNIFICANT_DIGITS).max((-(MAX_DECIMALS as i32)).saturating_sub(self.exponent)).max(0);
        if dropped > length {
            return Some((0, 0));
        }
        let unit = 10u64.pow(dropped as u32);
        let mantissa = (self.leading + unit / 2) / unit;
        Some((mantissa as i64, (self.exponent + dropped) as i16))
    }

    fn whole(self) -> Option<u64> {
        let power = *POWERS_OF_TEN.get(self.exponent.unsigned_abs() as usize).filter(|_| !self.inexact)? as u64;
        if self.exponent >= 0 {
            return self.leading.checked_mul(power);
        }
        self.leading.is_multiple_of(power).then(|| self.leading / power)
    }
}

/// Reads `12`, `-0.5` or `1.5e6`: a decimal point, and no thousands marks.
impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let malformed = || Error::new(format!("{text:?} is not a number; write one like 12, 0.5 or 1.5e6"));
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        if whole.len() + fraction.len() == 0 || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
        {
            return Err(malformed());
        }
        let mut digits = Digits::default();
        whole.bytes().for_each(|byte| digits.push(byte - b'0', false));
        fraction.bytes().for_each(|byte| digits.push(byte - b'0', true));
        digits.shift(exponent.parse().map_err(|_| malformed())?);
        let too_large = || Error::new(format!("{text} is too large; numbers must be below 1e{MAX_WHOLE_DIGITS}"));
        let (size, exponent) = digits.finish().ok_or_else(too_large)?;
        Ok(Self::scientific(if text.starts_with('-') { -size } else { size }, exponent.into()))
    }
}

/// Takes the decimal that the float prints as, so `0.1` is one tenth. NaN and the infinities are errors.
impl TryFrom<f64> for Number {
    type Error = Error;

    fn try_from(value: f64) -> Result<Self, Error> {
        format!("{value:e}").parse()
    }
}
