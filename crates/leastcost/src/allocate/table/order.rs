//! The order of the curves that keeps the tables smallest.
//!
//! A total matters only if the curves before can supply it and those after can complete it. So totals lie as far apart
//! as the least common multiple of the spacing that those before share, and of that which those after share. Packs of
//! 1,000, 250 and 50 thus go first, packs of 12, 48 and 144 last, and single units in the middle.

use crate::number::Int;

/// With more spacings than this, only the largest are tried as the divisor of the first part.
const MOST_TRIED: usize = 32;

/// How far apart the totals lie that each curve works on, given each one's spacing.
pub(super) fn lattices(spacings: &[i64]) -> Vec<i64> {
    let shared = |divisor: &mut i64, &spacing: &i64| {
        *divisor = spacing.common_divisor(divisor);
        Some(*divisor)
    };
    let after: Vec<_> = spacings.iter().rev().scan(0, shared).collect();
    spacings
        .iter()
        .scan(0, shared)
        .zip(after.iter().rev())
        .map(|(before, after)| before / before.common_divisor(after) * after)
        .collect()
}

/// Orders groups of curves, each given as its spacing and the work on one total. They come by falling spacing.
pub(super) fn best_order(groups: &[(i64, f64)]) -> Vec<(i64, f64)> {
    let around = |&(divisor, _): &(i64, f64)| {
        let (first, last) = groups.iter().partition(|(spacing, _)| spacing % divisor == 0);
        let order: Vec<_> = chain(first).into_iter().chain(chain(last).into_iter().rev()).collect();
        let lattices = lattices(&Vec::from_iter(order.iter().map(|group| group.0)));
        (order.iter().zip(lattices).map(|((_, work), lattice)| work / lattice as f64).sum::<f64>(), order)
    };
    let orders = groups.iter().take(MOST_TRIED).map(around);
    orders.min_by(|left, right| left.0.total_cmp(&right.0)).map(|(_, order)| order).unwrap_or_default()
}

/// Each next group keeps as large a common divisor as any can.
fn chain(mut groups: Vec<(i64, f64)>) -> Vec<(i64, f64)> {
    let mut shared = 0;
    for at in 0..groups.len() {
        if shared == 1 {
            break;
        }
        let next = (at..groups.len()).rev().max_by_key(|&next| groups[next].0.common_divisor(&shared)).unwrap_or(at);
        groups.swap(at, next);
        shared = groups[at].0.common_divisor(&shared);
    }
    groups
}
