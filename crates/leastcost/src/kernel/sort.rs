//! Stable sorting by radix.

use super::shared_sort::SharedSort;
use crate::Number;
use crate::number::{Int, Scale};

/// Below this length, comparing is quicker than counting.
const SHORT: usize = 256;
const MAX_DIGIT_BITS: u32 = 11;

/// Sorts `items` by `key`, keeping equal ones in order. `scratch` must be at least as long.
///
/// Counting passes sort by just enough leading bits to tell most keys apart; the few runs that agree in those bits
/// and are out of order are then sorted alone. Each level settles 12 bits or more, so the time is O(n).
pub(crate) fn radix_sort<I: Copy>(items: &mut [I], scratch: &mut [I], key: impl Fn(&I) -> u64 + Copy) {
    // Counts have 32 bits, to leave room in the cache.
    if items.len() < SHORT || u32::try_from(items.len()).is_err() {
        return items.sort_by_key(key);
    }
    if items.is_sorted_by_key(key) {
        return;
    }
    let (low, high) = extremes(items.iter().map(key));
    let differing = (high - low).ilog2() + 1;
    let leading = differing.min(items.len().ilog2() + 5);
    let ignored = differing - leading;
    let coarse = |item: &I| (key(item) - low) >> ignored;

    // Passes come in pairs, there and back.
    let pairs = leading.div_ceil(2 * MAX_DIGIT_BITS);
    let bits = leading.div_ceil(2 * pairs);
    for pair in 0..pairs {
        sort_by_two_digits(items, &mut scratch[..items.len()], ignored + 2 * pair * bits, bits, |item| key(item) - low);
    }

    let mut next = 1;
    while let Some(descent) = items[next - 1..].windows(2).position(|pair| key(&pair[0]) > key(&pair[1])) {
        let at = next + descent;
        let in_run = |item: &&I| coarse(item) == coarse(&items[at]);
        let start = at - items[..at].iter().rev().take_while(in_run).count();
        next = at + items[at..].iter().take_while(in_run).count();
        radix_sort(&mut items[start..next], scratch, key);
    }
}

/// Sorts by the `2 × bits` bits of `key` above the lowest `skipped`.
fn sort_by_two_digits<I: Copy>(items: &mut [I], scratch: &mut [I], skipped: u32, bits: u32, key: impl Fn(&I) -> u64) {
    let mask = ((1 << bits) - 1) & ((1 << MAX_DIGIT_BITS) - 1);
    let digits = |item: &I| [skipped, skipped + bits].map(|shift| (key(item) >> shift) as usize & mask);
    let mut starts = [[0u32; 1 << MAX_DIGIT_BITS]; 2];
    for [low, high] in items.iter().map(digits) {
        starts[0][low] += 1;
        starts[1][high] += 1;
    }
    for counts in &mut starts {
        counts[..=mask].iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    }
    let mut scatter = |from: &[I], to: &mut [I], place: usize| {
        for item in from {
            let start = &mut starts[place][digits(item)[place]];
            to[*start as usize] = *item;
            *start += 1;
        }
    };
    scatter(items, scratch, 0);
    scatter(scratch, items, 1);
}

/// The `indices`, ordered by rising `number`. Equal ones keep their order.
pub(crate) fn sorted_by_number<'a>(
    indices: impl Iterator<Item = usize>,
    number: impl Fn(usize) -> &'a Number,
) -> Vec<usize> {
    by_number(indices.collect(), &number)
}

// Neither this nor `by_word` is generic, so that each is compiled once.
fn by_number<'a>(mut order: Vec<usize>, number: &dyn Fn(usize) -> &'a Number) -> Vec<usize> {
    if order.len() >= SHORT && !order.is_sorted_by_key(|&index| number(index)) {
        // Whole keys are quicker, since equal ones need no second look at the numbers.
        if let Some(scale) = Scale::narrow(order.iter().map(|&index| number(index))) {
            return sorted_by_int(order.into_iter(), |index| scale.to_int::<i64>(number(index)));
        }
        let mut keyed: Vec<_> = order.iter().map(|&index| (float_key(number(index).to_f64()), index)).collect();
        radix_sort(&mut keyed, &mut vec![(0, 0); order.len()], |&(key, _)| key);
        // Each float is within two units in the last place, so only near neighbours can be in the wrong order.
        for near in keyed.chunk_by_mut(|left, right| right.0 - left.0 <= 8) {
            near.order_by_key(|&(_, index)| (number(index), index));
        }
        return keyed.into_iter().map(|(_, index)| index).collect();
    }
    order.sort_by_key(|&index| number(index));
    order
}

/// The `indices`, ordered by rising `key`. Equal ones keep their order.
pub(crate) fn sorted_by_int<T: Int>(indices: impl Iterator<Item = usize>, key: impl Fn(usize) -> T) -> Vec<usize> {
    let order: Vec<usize> = indices.collect();
    if order.is_sorted_by_key(|&index| key(index)) {
        return order;
    }
    let narrow = |&index: &usize| Some(key(index).to_i64()?.cast_unsigned() ^ 1 << 63);
    let mut keys = Vec::with_capacity(order.len());
    keys.extend(order.iter().map_while(narrow));
    if keys.len() < order.len() {
        let keys: Vec<_> = order.iter().map(|&index| (key(index), index)).collect();
        return by_wide_key(keys);
    }
    by_word(order, keys)
}

/// `keys` has one for each of `order`.
fn by_word(order: Vec<usize>, mut keys: Vec<u64>) -> Vec<usize> {
    let (low, high) = extremes(keys.iter().copied());
    let index_bits = usize::BITS - order.iter().fold(0, |all, index| all | index).leading_zeros();
    if (high - low).leading_zeros() < index_bits.max(1) {
        let mut keyed: Vec<_> = keys.into_iter().zip(order).collect();
        let mut scratch = vec![(0, 0); keyed.len()];
        radix_sort(&mut keyed, &mut scratch, |&(key, _)| key);
        return keyed.into_iter().map(|(_, index)| index).collect();
    }
    // A key and its index share a word, which halves the memory. The indices' own space serves as scratch.
    keys.iter_mut().zip(&order).for_each(|(key, &index)| *key = (*key - low) << index_bits | index as u64);
    radix_sort(&mut keys, &mut order.into_iter().map(|index| index as u64).collect::<Vec<_>>(), |key| {
        key >> index_bits
    });
    keys.into_iter().map(|key| (key & ((1 << index_bits) - 1)) as usize).collect()
}

fn by_wide_key<T: Int>(mut keyed: Vec<(T, usize)>) -> Vec<usize> {
    keyed.sort_by(|one, other| one.0.cmp(&other.0));
    keyed.into_iter().map(|(_, index)| index).collect()
}

fn extremes(keys: impl Iterator<Item = u64>) -> (u64, u64) {
    keys.fold((u64::MAX, 0), |(low, high), key| (low.min(key), high.max(key)))
}

/// Counts the floats from the lowest up to `value`.
fn float_key(value: f64) -> u64 {
    if value.is_sign_negative() { !value.to_bits() } else { value.to_bits() | 1 << 63 }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(64))]

        #[test]
        fn radix_sort_agrees_with_comparing(keys in vec((any::<u64>(), 0..3usize), 0..3000), shifts in [0..64u32, 0..64, 50..64]) {
            let mut items: Vec<_> = keys.iter().map(|&(key, kind)| key >> shifts[kind]).zip(0..).collect();
            let mut expected = items.clone();
            expected.sort();
            radix_sort(&mut items, &mut vec![(0, 0); keys.len()], |item| item.0);
            prop_assert_eq!(items, expected);
        }

        #[test]
        fn whole_numbers_and_decimals_of_any_size_are_sorted(parts in vec((any::<i64>(), -3..1), 0..600), shift in 0..64) {
            let numbers: Vec<_> = parts.iter().map(|&(digits, exponent)| Number::scientific(digits >> shift, exponent)).collect();
            let (indices, whole) = ((0..numbers.len()).rev(), |index: usize| parts[index].0 >> shift);
            let mut expected = [Vec::from_iter(indices.clone()), indices.clone().collect()];
            expected[0].sort_by_key(|&index| &numbers[index]);
            expected[1].sort_by_key(|&index| whole(index));
            prop_assert_eq!([sorted_by_number(indices.clone(), |index| &numbers[index]), sorted_by_int(indices, whole)], expected);
        }

        #[test]
        fn numbers_that_floats_confuse_are_sorted_exactly(parts in vec((-3..3i64, -500..500i64, 1..4i64), 0..600)) {
            let numbers: Vec<_> = parts.iter().map(|&(large, small, divisor)| Number::quotient(&((large << 60) + small), &divisor)).collect();
            let mut expected: Vec<_> = (0..numbers.len()).collect();
            expected.sort_by_key(|&index| &numbers[index]);
            prop_assert_eq!(sorted_by_number(0..numbers.len(), |index| &numbers[index]), expected);
        }
    }
}
