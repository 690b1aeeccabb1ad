//! A hierarchy of alike units, by divisive clustering on their sizes.
//!
//! Any hierarchy gives a correct search. A good one keeps together the units that can stand in for each other.

use std::ops::Range;

use crate::kernel::shared_sort::SharedSort;

/// Orders `units` so that each class is a range of them, and returns the place at which each class divides in two.
pub(super) fn cluster<U, const N: usize>(units: &mut [U], sizes: &impl Fn(&U) -> [f64; N]) -> Hierarchy {
    let mut depths = vec![0; units.len()];
    let mut waiting = vec![(0..units.len(), 0)];
    while let Some((range, depth)) = waiting.pop() {
        if range.len() > 1 {
            let cut = range.start + divide(&mut units[range.clone()], sizes);
            depths[cut] = depth;
            waiting.extend([(range.start..cut, depth + 1), (cut..range.end, depth + 1)]);
        }
    }
    Hierarchy { depths }
}

/// Sorts by the size that varies most, and finds the cut that explains most of its variance (Otsu, 1979).
fn divide<U, const N: usize>(units: &mut [U], sizes: &impl Fn(&U) -> [f64; N]) -> usize {
    let spread = |kind: usize| {
        let values = || units.iter().map(|unit| sizes(unit)[kind]);
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    };
    let kind = (0..N).max_by(|&left, &right| spread(left).total_cmp(&spread(right))).unwrap_or(0);
    if spread(kind) == 0.0 {
        return units.len() / 2;
    }
    units.order_by(|left, right| sizes(left)[kind].total_cmp(&sizes(right)[kind]));
    let mean = units.iter().map(|unit| sizes(unit)[kind]).sum::<f64>() / units.len() as f64;
    let mut below = 0.0;
    let mut best = (0.0, 1);
    for cut in 1..units.len() {
        below += sizes(&units[cut - 1])[kind] - mean;
        let explained = below * below / (cut as f64 * (units.len() - cut) as f64);
        if explained > best.0 {
            best = (explained, cut);
        }
    }
    best.1
}

pub(super) struct Hierarchy {
    /// For each unit but the first, the depth of the class that divides just before it.
    depths: Vec<usize>,
}

impl Hierarchy {
    /// The classes that hold `unit`, from all units down to itself alone.
    pub(super) fn classes_of(&self, unit: usize) -> impl Iterator<Item = Range<usize>> {
        std::iter::successors(Some(0..self.depths.len()), move |class| {
            let cut = (class.start + 1..class.end).min_by_key(|&cut| self.depths[cut])?;
            Some(if unit < cut { class.start..cut } else { cut..class.end })
        })
    }
}
