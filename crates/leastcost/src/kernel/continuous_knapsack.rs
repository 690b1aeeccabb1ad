//! The continuous knapsack, by selection and without sorting (Balas and Zemel, 1980).
//!
//! Items are taken from the highest ratio of value to size down, until the room is used. The ratio at which that
//! happens is the *critical* one, and is the price of room in the dual.

/// From this many items on, a pivot is the median of three.
const MANY_ITEMS: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Item<Tag> {
    /// The value of a unit of its size.
    pub(crate) ratio: f64,
    pub(crate) size: f64,
    pub(crate) tag: Tag,
}

/// The best filling, by places in the list as [`fill`] leaves it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Filling {
    /// The items before this place are taken whole.
    pub(crate) whole: usize,
    /// So many items after those have the critical ratio, and this share of each is taken.
    pub(crate) tied: usize,
    pub(crate) share: f64,
    /// The critical ratio, or 0 if all items leave room.
    pub(crate) ratio: f64,
    /// The room that the whole items leave.
    pub(crate) left: f64,
}

/// Puts the items that are taken first. Sizes must be above 0.
#[inline]
pub(crate) fn fill<Tag: Copy>(items: &mut [Item<Tag>], room: f64) -> Filling {
    let count = items.len();
    let mut filling = Filling { left: room, ..Filling::default() };
    let mut end = count;
    while filling.whole < end {
        let open = &mut items[filling.whole..end];
        let pivot = pivot(open);
        let (higher, [higher_size, tied_size]) = higher_first(open, pivot);
        if higher > 0 && higher_size >= filling.left {
            end = filling.whole + higher;
            continue;
        }
        filling.whole += higher;
        filling.left -= higher_size;
        let tied = lower_last(&mut open[higher..], pivot);
        // Items that filled the room as one sum may fall short of it in parts, by rounding.
        let are_last = end < count && filling.whole + tied == end;
        if tied_size >= filling.left || are_last {
            return Filling { tied, share: (filling.left / tied_size).min(1.0), ratio: pivot, ..filling };
        }
        filling.whole += tied;
        filling.left -= tied_size;
    }
    filling
}

/// Ratios that rise to a peak and fall again are common, and the middle item or the ends would split those badly.
#[inline]
fn pivot<Tag>(items: &[Item<Tag>]) -> f64 {
    let at = |quarters: usize| items[items.len() * quarters / 4].ratio;
    if items.len() < MANY_ITEMS { at(2) } else { at(1).min(at(3)).max(at(1).max(at(3)).min(at(2))) }
}

/// Returns how many items are above the pivot, with the size of those and of the items that equal it.
#[inline]
fn higher_first<Tag: Copy>(items: &mut [Item<Tag>], pivot: f64) -> (usize, [f64; 2]) {
    let mut higher = 0;
    let mut sizes = [0.0; 2];
    // Every item is swapped, since a branch on its ratio could not be predicted.
    for place in 0..items.len() {
        let Item { ratio, size, .. } = items[place];
        sizes[0] += if ratio > pivot { size } else { 0.0 };
        sizes[1] += if ratio == pivot { size } else { 0.0 };
        items.swap(higher, place);
        higher += usize::from(ratio > pivot);
    }
    (higher, sizes)
}

/// Returns how many items are not below the pivot.
#[inline]
fn lower_last<Tag>(items: &mut [Item<Tag>], pivot: f64) -> usize {
    let mut others = items.len();
    for place in (0..items.len()).rev() {
        let is_lower = items[place].ratio < pivot;
        items.swap(place, others - 1);
        others -= usize::from(is_lower);
    }
    others
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::kernel::testing::seeded;

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn agrees_with_taking_unit_by_unit(given in vec((1..25u32, 1..6usize), 0..50), room in 0..120usize) {
            let mut units = Vec::from_iter(given.iter().flat_map(|&(ratio, size)| vec![f64::from(ratio); size]));
            units.sort_by(|one, other| other.total_cmp(one));
            let item = |tag: usize| Item { ratio: given[tag].0.into(), size: given[tag].1 as f64, tag };
            let mut items = Vec::from_iter((0..given.len()).map(item));

            let Filling { whole, tied, share, ratio, left } = fill(&mut items, room as f64);

            prop_assert_eq!(ratio, units.get(room.saturating_sub(1)).copied().unwrap_or(0.0));
            let value: f64 = items[..whole].iter().map(|item| item.ratio * item.size).sum();
            prop_assert_eq!(value + left * ratio, units.iter().take(room).sum::<f64>());
            for (place, item) in items.iter().enumerate() {
                prop_assert_eq!([item.ratio > ratio, item.ratio >= ratio], [place < whole, place < whole + tied]);
            }
            let tied_size: f64 = items[whole..][..tied].iter().map(|item| item.size).sum();
            prop_assert!(tied == 0 || (share * tied_size - left).abs() < 1e-9);
            items.sort_by_key(|item| item.tag);
            prop_assert_eq!(Vec::from_iter(items.iter().map(|item| (item.ratio as u32, item.size as usize))), given);
        }

        #[test]
        fn rounding_never_loses_the_critical_ratio(tenths in vec(1..30u32, 2..30), taken in 1..30usize) {
            let item = |tag: usize| Item { ratio: 99.0 - tag as f64, size: 0.1 * f64::from(tenths[tag]), tag };
            let mut items = Vec::from_iter((0..tenths.len()).map(item));
            let taken = taken.min(items.len() - 1);
            let room = items[..taken].iter().map(|item| item.size).sum();
            let ratios = [items[taken - 1].ratio, items[taken].ratio];
            prop_assert!(ratios.contains(&fill(&mut items, room).ratio));
        }
    }
}
