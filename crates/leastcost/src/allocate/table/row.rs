//! The least cost of evenly spaced totals, and its min-plus convolution with one curve.
//!
//! A linear piece takes a minimum over a sliding window, by the block method of van Herk (1992) and of Gil and Werman
//! (1993), whose time does not depend on the piece's length.

use crate::kernel::memory::fallibly;
use crate::limits::Stopped;

/// Evenly spaced amounts. At `x` above `low`, the cost is `first + (rate + square · x) · x`.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) low: i64,
    pub(super) step: i64,
    pub(super) steps: i64,
    pub(super) first: f64,
    pub(super) rate: f64,
    pub(super) square: f64,
}

impl Run {
    /// Whether its amounts are best tried one by one.
    pub(super) fn is_listed(&self) -> bool {
        self.square != 0.0 || self.steps <= 2
    }

    /// Its amounts up to `most`: as one run if it is long and linear, or else one by one.
    pub(super) fn parts(self, most: i64) -> impl Iterator<Item = Self> {
        let steps = self.steps.min((most - self.low).div_euclid(self.step));
        let (last, steps) = if self.is_listed() || steps < 0 { (steps, 0) } else { (0, steps) };
        (0..=last).map(move |at| {
            let above = (at * self.step) as f64;
            Self {
                low: self.low + at * self.step,
                steps,
                first: self.first + (self.rate + self.square * above) * above,
                ..self
            }
        })
    }
}

/// Costs are whole numbers that floats hold exactly, or infinite where a total cannot be reached.
#[derive(Default)]
pub(super) struct Row {
    pub(super) start: i64,
    pub(super) spacing: i64,
    pub(super) costs: Vec<f64>,
}

/// Unlike `f64::min`, this is one instruction.
#[inline(always)]
fn lower(left: f64, right: f64) -> f64 {
    if left < right { left } else { right }
}

impl Row {
    pub(super) fn total(&self, index: usize) -> i64 {
        self.start + index as i64 * self.spacing
    }

    pub(super) fn cost(&self, total: i64) -> f64 {
        let index =
            usize::try_from((total - self.start) / self.spacing).ok().filter(|&index| self.total(index) == total);
        index.and_then(|index| self.costs.get(index)).copied().unwrap_or(f64::INFINITY)
    }

    /// Becomes the totals from `low` to `high` that are whole spacings from `origin`, none of them reached.
    pub(super) fn reset(&mut self, origin: i64, spacing: i64, [low, high]: [i64; 2]) -> Result<(), Stopped> {
        (self.start, self.spacing) = (low + (origin - low).rem_euclid(spacing), spacing);
        let len = usize::try_from((high - self.start).div_euclid(spacing) + 1).unwrap_or(0);
        self.costs.clear();
        fallibly(|| self.costs.try_reserve_exact(len))?;
        self.costs.resize(len, f64::INFINITY);
        Ok(())
    }

    /// Lowers each cost to that of a total in `before` and an amount of `run`, which is a part. Both rows have one spacing.
    pub(super) fn add(&mut self, before: &Self, run: &Run, spare: &mut [Vec<f64>; 2]) -> Result<(), Stopped> {
        // The least amount leads from the index `i + shift` of the row before to the index `i`.
        let (shift, stride) = ((self.start - run.low - before.start) / self.spacing, run.step / self.spacing);
        let reach = run.steps * stride;
        let (from, to) = ((-shift).max(0), (before.costs.len() as i64 + reach - shift).min(self.costs.len() as i64));
        if from >= to {
            return Ok(());
        }
        let costs = &mut self.costs[from as usize..to as usize];
        if run.steps == 0 {
            let earlier = &before.costs[(from + shift) as usize..];
            costs.iter_mut().zip(earlier).for_each(|(cost, earlier)| *cost = lower(*cost, earlier + run.first));
            return Ok(());
        }
        // With the rate taken off, every amount costs the same. A window is the end of a block and the start of the next.
        let (slope, block, stride) = (run.rate * self.spacing as f64, (reach + stride) as usize, stride as usize);
        let [ends, starts] = spare;
        let mut at = from + shift - reach;
        for costs in costs.chunks_mut(block) {
            before.tilted(at, block, slope, ends)?;
            before.tilted(at + block as i64, costs.len().saturating_sub(stride), slope, starts)?;
            running_least(ends.rchunks_mut(stride));
            running_least(starts.chunks_mut(stride));
            let least = ends[stride..].iter_mut().zip(starts.iter());
            least.for_each(|(end, start)| *end = lower(*end, *start));
            let base = run.first + slope * (at + reach) as f64;
            for (index, (cost, least)) in (0i32..).zip(costs.iter_mut().zip(ends.iter())) {
                *cost = lower(*cost, least + base + slope * f64::from(index));
            }
            at += block as i64;
        }
        Ok(())
    }

    /// Makes `into` the `len` costs from the index `at` on, each less `slope` times its index.
    fn tilted(&self, at: i64, len: usize, slope: f64, into: &mut Vec<f64>) -> Result<(), Stopped> {
        into.clear();
        fallibly(|| into.try_reserve_exact(len))?;
        let [from, to] = [at, at + len as i64].map(|index| index.clamp(0, self.costs.len() as i64) as i32);
        into.resize((-at).clamp(0, len as i64) as usize, f64::INFINITY);
        let own = self.costs[from as usize..to as usize].iter().zip(from..to);
        into.extend(own.map(|(cost, index)| cost - slope * f64::from(index)));
        into.resize(len, f64::INFINITY);
        Ok(())
    }
}

/// Lowers each chunk to the one before it, place by place.
#[inline(always)]
fn running_least<'a>(chunks: impl Iterator<Item = &'a mut [f64]>) {
    chunks.reduce(|before, chunk| {
        if let ([before], [only]) = (&*before, &mut *chunk) {
            *only = lower(*only, *before);
        } else {
            chunk.iter_mut().zip(before).for_each(|(cost, before)| *cost = lower(*cost, *before));
        }
        chunk
    });
}
