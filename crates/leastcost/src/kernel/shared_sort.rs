//! One compiled sort for all the lists whose sorting takes no noticeable time.
//!
//! Each call of the standard library's sorts compiles to some 10 kB of its own. With a hundred calls, that would be a fifth
//! of this crate's code, and of its time to build.

use std::cmp::Ordering;

/// Stable sorts that go through indices and a dynamic call, and so are slower than the standard library's.
pub trait SharedSort<T> {
    /// As `sort_by`.
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// As `sort_by_key`.
    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|one, other| key(one).cmp(&key(other)));
    }

    /// As `sort`.
    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> SharedSort<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        for (place, source) in
            swaps(self.len(), &mut |one, other| compare(&self[one], &self[other])).into_iter().enumerate()
        {
            self.swap(place, source);
        }
    }
}

/// For each place in turn, the one to swap it with. There are none if all is in order.
#[inline(never)]
fn swaps(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..count).all(|next| compare(next - 1, next).is_le()) {
        return Vec::new();
    }
    let mut sources: Vec<_> = (0..count).collect();
    sources.sort_by(|&one, &other| compare(one, other));
    // Where each item is by now, and which item is at each place.
    let mut places: Vec<_> = (0..count).map(|at| (at, at)).collect();
    for (place, source) in sources.iter_mut().enumerate() {
        *source = places[*source].0;
        let displaced = places[place].1;
        places[displaced].0 = *source;
        places[*source].1 = displaced;
    }
    sources
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn it_agrees_with_a_stable_sort(keys in vec(0..20u8, 0..100)) {
            let mut items: Vec<_> = keys.into_iter().zip(0..).collect();
            let mut expected = items.clone();
            expected.sort();
            items.order_by_key(|item| item.0);
            prop_assert_eq!(items, expected);
        }
    }
}
