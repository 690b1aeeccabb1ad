//! A table over the totals (Bellman, 1957), for nodes in which so much ties that bounds prune little.
//!
//! Its time is known in advance. It holds only a few rows: one from either end meets the other in the middle, and each
//! half is then solved for its own total, as in Hirschberg (1975).

mod order;
mod row;

use crate::Number;
use crate::allocate::model::{Curve, Node};
use crate::allocate::relax::Bounds;
use crate::kernel::shared_sort::SharedSort;
use crate::limits::Stopped;
use crate::number::Int;
use order::{best_order, lattices};
use row::{Row, Run};

/// Amounts and costs stay below this, so that their sums are exact in floats.
const LARGEST: f64 = (1u64 << 50) as f64;
/// No row is longer.
const MOST_TOTALS: i64 = 1 << 26;
/// This many cells take as long as a step of the search's work.
const CELLS_PER_STEP: f64 = 16.0;

/// A curve, with its amounts and costs counted from its lowest.
struct Stage {
    place: usize,
    spacing: i64,
    width: i64,
    runs: Vec<Run>,
}

pub(super) struct Table<'a, T> {
    node: &'a Node<T>,
    stages: Vec<Stage>,
    target: i64,
    /// Roughly what solving takes, in steps of the search's work.
    pub(super) work: usize,
    pub(super) bytes: usize,
}

impl Stage {
    fn new<T: Int>(place: usize, curve: &Curve<T>, target: i64) -> Option<Self> {
        let (step, level, mut runs) = (curve.step.to_i64()?, curve.at(curve.low()), Vec::new());
        let width = curve.floor(&curve.low().plus(&target.into())).minus(curve.low()).to_i64()?;
        for piece in &curve.pieces {
            let low = piece.low.minus(curve.low()).to_i64()?;
            let steps = (piece.high.minus(curve.low()).to_i64()?.min(width) - low).div_euclid(step);
            let (first, square) = ((piece.at(&piece.low) - &level).to_f64(), piece.square.to_f64());
            let rate = (piece.low.plus(&piece.low) * &piece.square + &piece.linear).to_f64();
            runs.extend((steps >= 0).then_some(Run { low, step, steps, first, rate, square }));
        }
        Some(Self { place, spacing: curve.spacing().to_i64()?, width, runs })
    }

    /// The passes that it makes over a row.
    fn passes(&self) -> f64 {
        2.0 + self.runs.iter().map(|run| if run.is_listed() { run.steps as f64 + 1.0 } else { 6.0 }).sum::<f64>()
    }
}

impl<'a, T: Int> Table<'a, T> {
    /// `None` if the costs are not whole, or the numbers too large. The node must have been propagated.
    pub(super) fn new(node: &'a Node<T>) -> Option<Self> {
        let width: f64 = node.curves.iter().map(|curve| curve.high().minus(curve.low()).to_f64()).sum();
        if width > LARGEST || node.curves.iter().any(|curve| curve.denominator != T::ONE) {
            return None;
        }
        let target = node.curves.iter().fold(node.target.clone(), |target, curve| target - curve.low()).to_i64()?;
        let movable = node.curves.iter().enumerate().filter(|(_, curve)| curve.low() < curve.high());
        let mut stages: Vec<_> =
            movable.map(|(place, curve)| Stage::new(place, curve, target)).collect::<Option<_>>()?;
        let largest = |stage: &Stage, size: &dyn Fn(&Run) -> f64| stage.runs.iter().map(size).fold(0.0, f64::max);
        let fees: f64 = stages.iter().map(|stage| largest(stage, &|run| run.first.abs())).sum();
        let rate = stages
            .iter()
            .map(|stage| largest(stage, &|run| run.rate.abs() + run.square.abs() * (run.steps * run.step) as f64))
            .fold(0.0, f64::max);
        if stages.len() < 2 || fees + 2.0 * rate * target as f64 > LARGEST {
            return None;
        }

        stages.order_by_key(|stage| -stage.spacing);
        let groups = stages.chunk_by(|left, right| left.spacing == right.spacing);
        let order =
            best_order(&Vec::from_iter(groups.map(|group| (group[0].spacing, group.iter().map(Stage::passes).sum()))));
        let mut ranks: Vec<_> = order.iter().map(|group| group.0).zip(0..).collect();
        ranks.sort_unstable();
        stages.sort_by_cached_key(|stage| ranks[ranks.partition_point(|rank| rank.0 < stage.spacing)].1);

        let (mut cells, mut longest) = (0.0, 0);
        let spacings: Vec<_> = stages.iter().map(|stage| stage.spacing).collect();
        let (mut before, mut after) = (0, stages.iter().map(|stage| stage.width).sum::<i64>());
        for (stage, lattice) in stages.iter().zip(lattices(&spacings)) {
            before += stage.width;
            let totals = (before.min(target) - (target - after).max(0)).max(stage.width) / lattice + 1;
            after -= stage.width;
            (cells, longest) = (cells + totals as f64 * stage.passes(), longest.max(totals));
        }
        let (work, bytes) = ((cells / CELLS_PER_STEP) as usize, (longest.min(MOST_TOTALS) as usize).saturating_mul(48));
        (longest <= MOST_TOTALS).then_some(Self { node, stages, target, work, bytes })
    }

    /// Offers the cheapest plan of the node, if it has any.
    pub(super) fn solve(&self, bounds: &mut Bounds<T>) -> Result<(), Stopped> {
        let mut amounts: Vec<_> = self.node.curves.iter().map(|curve| curve.low().clone()).collect();
        let mut waiting = vec![(&self.stages[..], self.target)];
        while let Some((stages, target)) = waiting.pop() {
            if let [only] = stages {
                amounts[only.place] += &target.into();
                continue;
            }
            // The halves meet where the totals lie closest, so that the longest rows are made least often.
            let lattices = lattices(&Vec::from_iter(stages.iter().map(|stage| stage.spacing)));
            let middle = stages.len() / 2;
            let middle = (1..stages.len()).min_by_key(|&at| (lattices[at].max(lattices[at - 1]), at.abs_diff(middle)));
            let (first, last) = stages.split_at(middle.expect("there are two stages"));
            let forward = self.last_row(&Vec::from_iter(stages), first.len(), target, bounds)?;
            let backward = self.last_row(&Vec::from_iter(stages.iter().rev()), last.len(), target, bounds)?;
            let totals = (0..forward.costs.len()).map(|index| forward.total(index));
            let costs = totals.zip(&forward.costs).map(|(total, cost)| (cost + backward.cost(target - total), total));
            let best = costs.filter(|(cost, _)| cost.is_finite()).min_by(|left, right| left.0.total_cmp(&right.0));
            let Some((_, total)) = best else { return Ok(()) };
            waiting.extend([(first, total), (last, target - total)]);
        }
        let costs =
            self.node.curves.iter().zip(&amounts).map(|(curve, amount)| Number::quotient(&curve.at(amount), &T::ONE));
        let cost = costs.sum::<Number>() + &self.node.spent;
        bounds.offer_in(self.node, cost, amounts.into_iter().enumerate().collect());
        Ok(())
    }

    /// The least cost of each total of the first `count` stages that the others might bring to `target`.
    fn last_row(&self, stages: &[&Stage], count: usize, target: i64, bounds: &mut Bounds<T>) -> Result<Row, Stopped> {
        let lattices = lattices(&Vec::from_iter(stages.iter().map(|stage| stage.spacing)));
        let mut row = Row { start: 0, spacing: 1, costs: vec![0.0] };
        let (mut before, mut spare) = (Row::default(), Default::default());
        let (mut supplied, mut left) = (0, stages.iter().map(|stage| stage.width).sum::<i64>());
        let mut shared_after: Vec<_> = stages.iter().map(|stage| stage.spacing).collect();
        (1..stages.len())
            .rev()
            .for_each(|at| shared_after[at - 1] = shared_after[at - 1].common_divisor(&shared_after[at]));
        for ((stage, lattice), shared) in stages[..count].iter().zip(lattices).zip(shared_after) {
            // Of the totals so far, only every so many can be completed.
            let Some(first) = (0..row.costs.len()).find(|&index| (target - row.total(index)) % shared == 0) else {
                return Ok(Row { costs: Vec::new(), ..row });
            };
            let every = shared / row.spacing.common_divisor(&shared);
            before.reset(row.total(first), lattice, [row.total(first), row.total(row.costs.len() - 1)])?;
            let places = before.costs.iter_mut().step_by(((every * row.spacing) / lattice).max(1) as usize);
            places.zip(row.costs[first..].iter().step_by(every as usize)).for_each(|(place, cost)| *place = *cost);

            (supplied, left) = (supplied + stage.width, left - stage.width);
            row.reset(before.start, lattice, [(target - left).max(0), supplied.min(target)])?;
            for run in stage.runs.iter().flat_map(|run| run.parts(target)) {
                row.add(&before, &run, &mut spare)?;
                bounds.spend(row.costs.len() / CELLS_PER_STEP as usize, self.bytes)?;
            }
        }
        Ok(row)
    }
}
