//! Makes a short decimal with one store.
//!
//! The compiler writes a number's three fields one by one, and moves it as 16 bytes. An x86 processor cannot pass three
//! stores on to one load, and stalls at each such move.
#![allow(unsafe_code)]

use super::Number;

impl Number {
    /// `decimals` is at most [`MAX_DECIMALS`](super::MAX_DECIMALS).
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(super) fn decimal(mantissa: i64, decimals: u32) -> Self {
        use std::arch::x86_64::{__m128i, _mm_set_epi64x};
        // SAFETY: every x86-64 processor has SSE2. By `repr(u32)`, the first variant of `Repr` is a tag of 0 in four
        // bytes and then its fields in order, as in C: `decimals` in the next four, and `mantissa` in the last eight.
        Self(unsafe {
            std::mem::transmute::<__m128i, super::Repr>(_mm_set_epi64x(mantissa, i64::from(decimals) << 32))
        })
    }

    #[cfg(not(target_arch = "x86_64"))]
    #[inline(always)]
    pub(super) fn decimal(mantissa: i64, decimals: u32) -> Self {
        Self(super::Repr::Decimal { mantissa, decimals })
    }
}

#[cfg(test)]
mod tests {
    use super::super::Repr;
    use super::*;

    #[test]
    fn the_fields_are_where_they_are_put() {
        assert!(matches!(Number::decimal(-7, 18).0, Repr::Decimal { mantissa: -7, decimals: 18 }));
    }
}
