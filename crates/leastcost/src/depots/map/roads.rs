//! Shortest paths along roads, by Dijkstra's method, from the goods or from the depots, whichever are fewer.
//!
//! A path that reaches an earlier start goes on as that one's paths do (Peng and others, 2012).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::walk::Walk;
use super::{NO_WAY, Visitor};
use crate::number::Int;

/// The most lengths that are kept of earlier starts.
const MOST_KEPT: usize = 4 << 20;

#[derive(Debug)]
pub(super) struct Network {
    /// Each site's, counted from 0 like those of the legs.
    junctions: Vec<usize>,
    junction_count: usize,
    legs: Vec<(usize, usize, i128)>,
}

impl Network {
    pub(super) fn new(junctions: &[usize], mut legs: Vec<(usize, usize, i128)>) -> Self {
        let mut known: Vec<_> = legs.iter().flat_map(|leg| [leg.0, leg.1]).chain(junctions.iter().copied()).collect();
        known.sort_unstable();
        known.dedup();
        let index = |junction: &usize| known.partition_point(|other| other < junction);
        legs.iter_mut().for_each(|leg| *leg = (index(&leg.0), index(&leg.1), leg.2));
        Self { junctions: junctions.iter().map(index).collect(), junction_count: known.len(), legs }
    }

    /// As [`Metric::rows`](super::distances::Metric::rows).
    pub(super) fn rows(
        &self,
        from: &[usize],
        to: &[usize],
        may_go_on: &dyn Fn(usize) -> bool,
        visit: &mut dyn FnMut(usize, &mut [i128]),
    ) -> bool {
        let is_reversed = to.len() < from.len();
        let mut row = vec![NO_WAY; to.len()];
        let bytes = if is_reversed { from.len().saturating_mul(to.len() * size_of::<i128>()) } else { 0 };
        if !may_go_on(bytes) {
            return false;
        }
        let mut table = vec![0; bytes / size_of::<i128>()];
        let starts = if is_reversed { to } else { from };
        let mut take = |place: usize, length: &dyn Fn(usize) -> i128| {
            if is_reversed {
                let cells = table[place..].iter_mut().step_by(to.len());
                cells.zip(from).for_each(|(cell, &site)| *cell = length(self.junctions[site]));
            } else {
                row.iter_mut().zip(to).for_each(|(cell, &site)| *cell = length(self.junctions[site]));
                visit(place, &mut row);
            }
            place % 16 != 15 || may_go_on(bytes)
        };
        let is_through = match self.legs.iter().map(|leg| leg.2).sum::<i128>() < (i64::MAX / 2).into() {
            true => self.paths::<i64>(starts, is_reversed, &mut take),
            false => self.paths::<i128>(starts, is_reversed, &mut take),
        };
        if is_through && is_reversed {
            (0..from.len()).for_each(|place| visit(place, &mut table[place * to.len()..][..to.len()]));
        }
        is_through
    }

    /// The junctions that a whole table of these sizes passes.
    pub(super) fn work(&self, from: usize, to: usize) -> usize {
        from.min(to).saturating_mul(self.junction_count)
    }

    /// Whether [`near_rows`](Self::near_rows) passes fewer for so many `wanted` in all. A small table is best made whole.
    pub(super) fn is_quicker_nearby(&self, from: usize, to: usize, wanted: usize, has_reach: bool) -> bool {
        let searches = if has_reach { from / 8 } else { from }.min(wanted / to.max(1));
        wanted <= from && to > 4 || self.work(from, to) > MOST_KEPT && searches < from.min(to)
    }

    /// As [`Metric::near_rows`](super::distances::Metric::near_rows). Each search ends once it has found enough.
    pub(super) fn near_rows(
        &self,
        from: &[usize],
        to: &[usize],
        (count, reach): (&dyn Fn(usize) -> usize, i128),
        may_go_on: &dyn Fn(usize) -> bool,
        visit: &mut Visitor<'_>,
    ) -> bool {
        let mut places_at = vec![Vec::new(); self.junction_count];
        to.iter().enumerate().for_each(|(place, &site)| places_at[self.junctions[site]].push(place));
        if (0..from.len()).all(|place| count(place) <= 1) {
            let nearest = self.nearest(to);
            for (place, &site) in from.iter().enumerate() {
                let here = &places_at[self.junctions[site]];
                match nearest[self.junctions[site]] {
                    _ if !here.is_empty() => visit(place, here, &vec![0; here.len()]),
                    (NO_WAY, _) => visit(place, &[], &[]),
                    (length, depot) => visit(place, &[depot], &[length]),
                }
            }
            return true;
        }
        let mut walk = Walk::new(self.junction_count, self.legs.iter().copied());
        let (mut places, mut row) = (Vec::new(), Vec::new());
        from.iter().enumerate().all(|(place, &site)| {
            let wanted = count(place);
            places.clear();
            row.clear();
            walk.start(self.junctions[site]);
            while places.len() < wanted
                && let Some((length, at)) = walk.next().filter(|&(length, _)| length <= reach)
            {
                places.extend(&places_at[at]);
                row.resize(places.len(), length);
            }
            visit(place, &places, &row);
            place % 16 != 15 || may_go_on(0)
        })
    }

    /// For each junction, the length to the nearest of some sites, and the first place among them that is so near.
    fn nearest(&self, sites: &[usize]) -> Vec<(i128, usize)> {
        let walk = Walk::new(self.junction_count, self.legs.iter().map(|&(from, to, length)| (to, from, length)));
        let mut nearest = vec![(NO_WAY, 0); self.junction_count];
        let mut heap = BinaryHeap::from_iter(
            sites.iter().zip(0..).map(|(&site, place)| Reverse(((0, place), self.junctions[site]))),
        );
        while let Some(Reverse((label @ (length, place), at))) = heap.pop() {
            if nearest[at].0 == NO_WAY {
                nearest[at] = label;
                let onward = walk.legs(at).iter().filter(|(next, _)| nearest[*next].0 == NO_WAY);
                heap.extend(onward.map(|&(next, leg)| Reverse(((length + leg, place), next))));
            }
        }
        nearest
    }

    /// The length of each haul from a site to a depot, where those to one depot stand together. The search from a depot
    /// ends at the farthest of its sites.
    pub(super) fn lengths(&self, hauls: &[[usize; 2]]) -> Vec<i128> {
        let mut walk = Walk::new(self.junction_count, self.legs.iter().map(|&(from, to, length)| (to, from, length)));
        let mut found = Vec::new();
        for hauls in hauls.chunk_by(|one, other| one[1] == other[1]) {
            walk.start(self.junctions[hauls[0][1]]);
            found.extend(hauls.iter().map(|&[site, _]| walk.length_to(self.junctions[site])));
        }
        found
    }

    /// Hands the lengths from each of the `starts` to `take`, as long as that returns true.
    fn paths<T: Int + Copy + Into<i128>>(
        &self,
        starts: &[usize],
        is_reversed: bool,
        mut take: impl FnMut(usize, &dyn Fn(usize) -> i128) -> bool,
    ) -> bool {
        let mut leaving = vec![Vec::new(); self.junction_count];
        let mut far = T::ONE;
        for &(from, to, length) in &self.legs {
            let (from, to) = if is_reversed { (to, from) } else { (from, to) };
            leaving[from].push((to, length.widened::<T>()));
            far += &length.widened();
        }
        let mut lengths = vec![far; self.junction_count];
        let mut heap = BinaryHeap::new();
        let mut known: Vec<Vec<T>> = vec![Vec::new(); self.junction_count];
        let may_keep = starts.len().saturating_mul(self.junction_count) <= MOST_KEPT;
        starts.iter().enumerate().all(|(place, &site)| {
            let start = self.junctions[site];
            lengths.fill(far);
            lengths[start] = T::ZERO;
            heap.push(Reverse((T::ZERO, start)));
            while let Some(Reverse((length, at))) = heap.pop() {
                if length > lengths[at] {
                    continue;
                }
                lengths.iter_mut().zip(&known[at]).for_each(|(own, &onward)| *own = (*own).min(length + onward));
                for &(next, leg) in &leaving[at] {
                    if length + leg < lengths[next] {
                        lengths[next] = length + leg;
                        heap.push(Reverse((length + leg, next)));
                    }
                }
            }
            // A road is of no more use if the paths from its start are kept, or if there is a shorter way round.
            leaving[start].retain(|&(next, leg)| !may_keep && leg == lengths[next]);
            if may_keep {
                known[start].clone_from(&lengths);
            }
            take(place, &|junction| if lengths[junction] == far { NO_WAY } else { lengths[junction].into() })
        })
    }
}
