//! Rounding half away from zero, and printing.

use std::fmt;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::{Number, POWERS_OF_TEN, Repr, big_power_of_ten};

/// Decimals printed when no precision is asked for.
const USUAL_DECIMALS: u32 = 9;

impl Number {
    /// The nearest number with at most this many decimals. Halves go away from zero.
    #[must_use]
    pub fn round(&self, decimals: u32) -> Self {
        match self.round_small(decimals) {
            Some((mantissa, kept)) => Self::scientific(mantissa, -(kept as i32)),
            None => Self::big_scientific(self.round_big(decimals), -(decimals as i32)),
        }
    }

    /// The rounded value as a mantissa and its decimals, which may be fewer than asked for, if it fits.
    #[inline]
    fn round_small(&self, decimals: u32) -> Option<(i64, u32)> {
        if let Repr::Decimal { mantissa, decimals: own } = self.0
            && own <= decimals
        {
            return Some((mantissa, own));
        }
        let (numerator, denominator) = self.small_parts()?;
        let scaled = u128::from(numerator.unsigned_abs()) * *POWERS_OF_TEN.get(decimals as usize)? as u128;
        let size = i64::try_from((2 * scaled + denominator as u128) / (2 * denominator as u128)).ok()?;
        Some((size * numerator.signum(), decimals))
    }

    /// The rounded value in units of the last decimal.
    fn round_big(&self, decimals: u32) -> IBig {
        let power = big_power_of_ten(decimals);
        let rounded = |numerator: &IBig, denominator: &UBig| {
            let size = (((numerator.unsigned_abs() * &power) << 1) + denominator) / (denominator << 1);
            numerator.signum() * size
        };
        if let Repr::Sum(sum) = &self.0 {
            return sum.settle(rounded);
        }
        let (numerator, denominator) = self.big_parts();
        rounded(&numerator, &denominator)
    }

    /// Appends the value in ASCII, rounded to `most` decimals, without trailing zeros beyond the first `least`.
    #[inline(always)]
    pub(crate) fn write(&self, least: u32, most: u32, out: &mut Vec<u8>) {
        match self.0 {
            Repr::Decimal { mantissa: 0, .. } if least == 0 => out.push(b'0'),
            Repr::Decimal { mantissa: short @ 1..100_000_000, decimals } if least == 0 && decimals <= most.min(7) => {
                write_short(short as u64, decimals, out)
            }
            _ => self.write_rounded(least, most, out),
        }
    }

    fn write_rounded(&self, least: u32, most: u32, out: &mut Vec<u8>) {
        let mut buffer = itoa::Buffer::new();
        match self.round_small(most) {
            Some((whole, 0)) if least == 0 => out.extend_from_slice(buffer.format(whole).as_bytes()),
            Some((mantissa, decimals)) => write_digits(buffer.format(mantissa), decimals as usize, least as usize, out),
            None => write_digits(&self.round_big(most).to_string(), most as usize, least as usize, out),
        }
    }
}

/// Eight zeros in ASCII.
const ZEROS: u64 = 0x3030_3030_3030_3030;

/// The digits of a number below 10^8, the first in the lowest byte. They are split within one word, so that no branch
/// or copy depends on how many there are.
#[inline(always)]
fn eight_digits(value: u64) -> u64 {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    // Below 10,000, multiplying by 10,486 / 2^20 divides by 100; below 100, multiplying by 103 / 2^10 divides by 10.
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (pairs - 10 * tens) << 8
}

#[inline(always)]
fn append_bytes(word: u64, count: u32, out: &mut Vec<u8>) {
    out.extend_from_slice(&word.to_le_bytes());
    out.truncate(out.len() - 8 + count as usize);
}

/// Appends a number below 10^8, divided by `10^decimals` for at most 7 decimals, without trailing zeros.
#[inline(always)]
fn write_short(value: u64, decimals: u32, out: &mut Vec<u8>) {
    let (digits, point) = (eight_digits(value), 8 - decimals);
    let first = (digits.trailing_zeros() / 8).min(point - 1);
    append_bytes((digits | ZEROS) >> (8 * first), point - first, out);
    if decimals > 0 {
        let kept = decimals.saturating_sub(digits.leading_zeros() / 8);
        append_bytes((digits | ZEROS) >> (8 * point) << 8 | u64::from(b'.'), kept + u32::from(kept > 0), out);
    }
}

/// Appends the whole number `text` divided by `10^decimals`.
fn write_digits(text: &str, decimals: usize, least: usize, out: &mut Vec<u8>) {
    let digits = text.strip_prefix('-').inspect(|_| out.push(b'-')).unwrap_or(text).as_bytes();
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
    out.extend_from_slice(if whole.is_empty() { b"0" } else { whole });
    let point = out.len();
    out.push(b'.');
    out.resize(point + 1 + decimals - fraction.len(), b'0');
    out.extend_from_slice(fraction);
    let kept = out[point + 1..].iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1).max(least);
    out.resize(if kept == 0 { point } else { point + 1 + kept }, b'0');
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (least, most) = f.precision().map_or((0, USUAL_DECIMALS), |exact| (exact as u32, exact as u32));
        let mut bytes = Vec::new();
        self.write(least, most, &mut bytes);
        let text = String::from_utf8_lossy(&bytes);
        f.pad_integral(!text.starts_with('-'), "", text.trim_start_matches('-'))
    }
}

/// Shows the exact value, as a fraction in lowest terms.
impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.to_big())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn short_numbers_print_as_long_ones_do() {
        for value in (0..10_000i64).flat_map(|low| [low, low * 10_000, low * 10_001, 99_995_000 + low]) {
            assert_eq!(crate::Number::from(value).to_string(), value.to_string());
            for decimals in 1..=9 {
                let (number, mut plain) = (crate::Number::scientific(value, -decimals), Vec::new());
                number.write_rounded(0, 9, &mut plain);
                assert_eq!(number.to_string().as_bytes(), plain);
            }
        }
    }
}
