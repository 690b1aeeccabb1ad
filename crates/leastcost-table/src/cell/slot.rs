//! One cell that is not text, in ten bytes.

use jiff::civil::Date;
use leastcost::Number;
use serde::{Deserialize, Serialize};

/// A number, as `mantissa × 10^tag`, or else what the tag says. Yes is 1 and no is 0; a choice is its index.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Slot {
    pub(crate) mantissa: i64,
    pub(crate) tag: i16,
}

/// Tags from here on are not exponents.
const EMPTY: i16 = 1000;
const NONE: i16 = 1001;
/// The mantissa reads as year, month and day, like 20270308.
const DATE: i16 = 1002;
/// These wait for the file's convention: a date whose day and month could be swapped, `1.234` and `1,234`.
const DAY_OR_MONTH: i16 = 1003;
const POINT_OR_THOUSANDS: i16 = 1004;
const COMMA_OR_THOUSANDS: i16 = 1005;

impl Slot {
    pub const EMPTY: Self = Self { mantissa: 0, tag: EMPTY };
    /// The word `none`, which keeps flags away.
    pub const NONE: Self = Self { mantissa: 0, tag: NONE };
    /// `n/a`, which is `none` that also says that there is nothing to be had.
    pub const NOT_APPLICABLE: Self = Self { mantissa: 1, tag: NONE };

    #[inline]
    pub fn decimal(mantissa: i64, exponent: i16) -> Self {
        Self { mantissa, tag: exponent }
    }

    pub fn of_date(date: Date) -> Self {
        let mantissa = i64::from(date.year()) * 10_000 + i64::from(date.month()) * 100 + i64::from(date.day());
        Self { mantissa, tag: DATE }
    }

    /// A date as read with the day first, that may as well have the month first.
    pub fn day_or_month(date: Date) -> Self {
        Self { tag: DAY_OR_MONTH, ..Self::of_date(date) }
    }

    /// Digits with one mark before the last three, which may be a decimal mark or a thousands mark.
    #[inline]
    pub fn decimal_or_thousands(digits: i64, is_comma: bool) -> Self {
        Self { mantissa: digits, tag: if is_comma { COMMA_OR_THOUSANDS } else { POINT_OR_THOUSANDS } }
    }

    #[inline]
    pub fn with_decimal_mark(self, is_comma: bool) -> Self {
        match self.tag {
            POINT_OR_THOUSANDS => Self { tag: if is_comma { 0 } else { -3 }, ..self },
            COMMA_OR_THOUSANDS => Self { tag: if is_comma { -3 } else { 0 }, ..self },
            _ => self,
        }
    }

    pub fn with_date_order(self, month_first: bool) -> Self {
        let (month, day) = (self.mantissa / 100 % 100, self.mantissa % 100);
        match self.tag {
            DAY_OR_MONTH if month_first => Self { mantissa: self.mantissa + 99 * (day - month), tag: DATE },
            DAY_OR_MONTH => Self { tag: DATE, ..self },
            _ => self,
        }
    }

    #[inline]
    pub fn negated_if(self, is_negative: bool) -> Self {
        Self { mantissa: if is_negative { -self.mantissa } else { self.mantissa }, ..self }
    }

    /// Its number times a decimal `factor`, to 18 digits. What is no number stays.
    #[must_use]
    pub fn times(self, factor: Self) -> Self {
        if self.tag >= EMPTY {
            return self;
        }
        let (mut product, mut tag) = (i128::from(self.mantissa) * i128::from(factor.mantissa), self.tag + factor.tag);
        let excess = product.unsigned_abs().checked_ilog10().map_or(0, |last| last.saturating_sub(17));
        let divisor = 10i128.pow(excess);
        product = (product + product.signum() * (divisor / 2)) / divisor;
        tag += excess as i16;
        // Whole numbers are the quickest to work with.
        while tag < 0 && product % 10 == 0 {
            product /= 10;
            tag += 1;
        }
        Self { mantissa: product as i64, tag }
    }

    #[inline]
    pub fn is_negative(self) -> bool {
        self.mantissa < 0
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.tag == EMPTY
    }

    #[inline]
    pub fn is_none(self) -> bool {
        self.tag == NONE
    }

    /// Neither empty nor `none`.
    #[inline]
    pub fn has_value(self) -> bool {
        self.tag != EMPTY && self.tag != NONE
    }

    #[inline(always)]
    pub fn number(self) -> Option<Number> {
        (self.tag < EMPTY).then(|| Number::scientific(self.mantissa, self.tag.into()))
    }

    pub fn date(self) -> Option<Date> {
        let digits = (self.tag == DATE).then_some(self.mantissa)?;
        Date::new((digits / 10_000) as i16, (digits / 100 % 100) as i8, (digits % 100) as i8).ok()
    }

    #[inline]
    pub fn is_yes(self) -> bool {
        self.tag == 0 && self.mantissa == 1
    }

    #[inline]
    pub fn choice(self) -> Option<usize> {
        (self.tag == 0).then_some(self.mantissa as usize)
    }
}

impl PartialEq for Slot {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        if self.tag == other.tag {
            return self.mantissa == other.mantissa;
        }
        self.number().is_some_and(|number| Some(number) == other.number())
    }
}
