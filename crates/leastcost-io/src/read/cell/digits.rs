//! Short runs of digits, converted eight at a time.

/// The value of 1 to 15 digits; `None` for anything else.
#[inline(always)]
pub(in crate::read) fn few_digits(bytes: &[u8]) -> Option<u64> {
    match bytes.len() {
        1..=8 => up_to_eight(bytes),
        9..=15 => {
            let (high, low) = bytes.split_at(bytes.len() - 8);
            Some(up_to_eight(high)? * 100_000_000 + up_to_eight(low)?)
        }
        _ => None,
    }
}

#[inline(always)]
fn up_to_eight(bytes: &[u8]) -> Option<u64> {
    const ONES: u64 = u64::MAX / 0xff;
    // Loads that overlap cover any length. The bytes end up at the top of the word, the first one lowest.
    let (len, at) = (bytes.len(), |index: usize| u64::from(bytes[index]) << (8 * index));
    let word = match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(&first), Some(&last)) => {
            u64::from(u32::from_le_bytes(first)) | u64::from(u32::from_le_bytes(last)) << (8 * (len - 4))
        }
        _ => at(0) | at(len / 2) | at(len - 1),
    };
    let digits = (word ^ (ONES * u64::from(b'0'))) << (8 * (8 - len));
    // A byte above 9 has its top bit set already, or gets it by adding 118.
    if (digits | digits.wrapping_add(ONES * 118)) & (ONES << 7) != 0 {
        return None;
    }
    let pairs = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some((fours & 0xffff) * 10_000 + (fours >> 32))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn agrees_with_the_standard_library(text in "[0-9]{0,17}|[0-9/:. é]{0,12}") {
            prop_assert_eq!(super::few_digits(text.as_bytes()), text.parse().ok().filter(|_| text.len() <= 15));
        }
    }
}
