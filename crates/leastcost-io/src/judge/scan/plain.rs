//! The scanner for any processor: eight digits at a time, in an ordinary register.

use super::{MAX_DIGITS, Run, is_space};

const EACH_BYTE: u64 = u64::from_ne_bytes([1; 8]);
const POWERS_OF_TEN: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// Carries `run` on as far as it can go.
pub(super) fn finish(mut run: Run, text: &[u8], numbers: &mut [u64]) -> Run {
    loop {
        while let Some(&space) = text.get(run.bytes).filter(|&&byte| is_space(byte)) {
            run.newlines += u64::from(space == b'\n');
            run.bytes += 1;
        }
        let rest = &text[run.bytes..];
        let (mut value, mut length) = leading_digits(rest);
        if length == MAX_DIGITS / 2 {
            let (low, more) = leading_digits(&rest[length..]);
            (value, length) = (value * POWERS_OF_TEN[more] + low, length + more);
        }
        if length == 0 || run.numbers == numbers.len() || rest.get(length).is_some_and(|&next| !is_space(next)) {
            return run;
        }
        numbers[run.numbers] = value;
        run.numbers += 1;
        run.bytes += length;
    }
}

/// The value of the digits that `text` starts with, up to eight, and how many they are.
#[inline]
fn leading_digits(text: &[u8]) -> (u64, usize) {
    let padded = || std::array::from_fn(|at| text.get(at).copied().unwrap_or(b' '));
    let values = u64::from_le_bytes(text.first_chunk().copied().unwrap_or_else(padded)) ^ (EACH_BYTE * 0x30);
    // Adding 118 sets the top bit of a byte above 9. A carry out of one spoils only the bytes after it.
    let others = (values | values.wrapping_add(EACH_BYTE * 118)) & (EACH_BYTE * 0x80);
    let length = others.trailing_zeros() / 8;
    let digits = values.unbounded_shl(64 - 8 * length);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32, length as usize)
}
