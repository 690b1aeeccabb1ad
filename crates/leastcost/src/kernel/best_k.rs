//! The best `k` of a list, in linear time.

use std::cmp::Ordering;

/// Keeps the `k` least items, in any order, and returns the least of those that go.
#[inline]
pub(crate) fn keep_least<T: Copy>(items: &mut Vec<T>, k: usize, order: impl FnMut(&T, &T) -> Ordering) -> Option<T> {
    if items.len() <= k {
        return None;
    }
    let runner_up = *items.select_nth_unstable_by(k, order).1;
    items.truncate(k);
    Some(runner_up)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use crate::kernel::testing::seeded;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn agrees_with_sorting(mut items in vec(-20..20, 0..60), k in 0..64usize) {
            let mut sorted = items.clone();
            sorted.sort();
            prop_assert_eq!(super::keep_least(&mut items, k, i32::cmp), sorted.get(k).copied());
            items.sort();
            sorted.truncate(k);
            prop_assert_eq!(items, sorted);
        }
    }
}
