//! One item as a recurrence over a few levels in each period, whose costs are never above the true ones.
//!
//! If buying early never pays, each order is as small as it can be. It then covers some period exactly, or is a least
//! order on top of the one before, so few levels matter. Of those, a period has the lowest `width` that cover it. The
//! highest stands for all above it: it pays only for itself, and may rise without an order. Capacities are left out.

use std::collections::BTreeMap;
use std::ops::Add;

use crate::lots::horizon::Horizon;
use crate::number::Int;

/// The most levels in a period.
const MOST_WIDTH: usize = 128;

/// `f32` to find the prices, and `i64` to prove what they give.
pub(super) trait Cost: Copy + Default + PartialOrd + Add<Output = Self> {
    /// More than any plan costs. Eight times as much still fits.
    const NEVER: Self;

    #[inline(always)]
    fn or_lower(self, other: Self) -> Self {
        if other < self { other } else { self }
    }
}

impl Cost for f32 {
    const NEVER: Self = 1e30;
}

impl Cost for i64 {
    const NEVER: Self = 1 << 59;
}

/// Whether the recurrence holds for the item: it has no price breaks or backlog, and buying early never pays.
pub(super) fn fits<T: Int>(horizon: &Horizon<T>) -> bool {
    horizon.tiers().is_none()
        && horizon.top.to_i64().is_some_and(|top| top < 1 << 59)
        && horizon.stages.iter().all(|stage| stage.low == stage.covered)
        && (0..horizon.stages.len()).all(|period| rate(horizon, period) >= T::ZERO)
}

/// What it costs to have had one more pack by this period, and not only by the next.
fn rate<T: Int>(Horizon { stages, pack, .. }: &Horizon<T>, period: usize) -> T {
    let next = stages.get(period + 1).map_or(T::ZERO, |next| next.pack_cost.clone());
    stages[period].holding_cost.times(pack) + &stages[period].pack_cost - next
}

/// The levels that matter.
pub(super) struct Ladder {
    levels: Vec<i64>,
    least: i64,
    /// The index of the lowest before each period, and at the end.
    firsts: Vec<usize>,
    /// A multiple of four.
    pub(super) width: usize,
}

impl Ladder {
    /// Each period reaches half as high again as `plan` ever does above its need.
    pub(super) fn new<T: Int>(horizon: &Horizon<T>, plan: &[T]) -> Self {
        let whole = |level: &T| level.to_i64().expect("the item fits");
        let covered: Vec<_> = [0].into_iter().chain(horizon.stages.iter().map(|stage| whole(&stage.covered))).collect();
        let excess = plan.iter().zip(&covered[1..]).map(|(level, covered)| whole(level) - covered).max().unwrap_or(0);
        let (least, top) = (horizon.least.to_i64().unwrap_or(1), whole(&horizon.top));
        let with_least = |least: i64| Self::reaching(&covered, least, top, excess + excess / 2 + 1);
        // A least order that is small beside the stock would take many levels, and matters little.
        let ladder = with_least(least).filter(|ladder| ladder.width <= MOST_WIDTH).or_else(|| with_least(1));
        let ladder = ladder.expect("without a least order, there is a level for each period at most");
        Self { width: ladder.width.min(MOST_WIDTH).next_multiple_of(4), ..ladder }
    }

    /// `None` if there are plainly too many levels.
    fn reaching(covered: &[i64], least: i64, top: i64, reach: i64) -> Option<Self> {
        let mut levels = covered.to_vec();
        if least > 1 {
            let lowest_by_rest: BTreeMap<_, _> = covered.iter().rev().map(|&level| (level % least, level)).collect();
            let above = lowest_by_rest
                .into_values()
                .flat_map(|lowest| (1..=(top - lowest) / least).map(move |orders| lowest + orders * least));
            let most = 2 * MOST_WIDTH * covered.len();
            levels.extend(above.take(most));
            if levels.len() >= most {
                return None;
            }
        }
        levels.sort_unstable();
        levels.dedup();
        let below = |level: i64| levels.partition_point(|&other| other < level);
        let width = covered.iter().map(|&level| below(level + reach) + 1 - below(level)).max()?;
        Some(Self { firsts: covered.iter().map(|&level| below(level)).collect(), levels, least, width })
    }
}

/// The costs are those above the item's [`base_cost`].
pub(super) struct Stock<C> {
    pub(super) width: usize,
    steps: Vec<Step<C>>,
}

/// One period. Its levels, and those of the one before, are counted from the lowest of each.
struct Step<C> {
    /// How many levels no longer cover the need.
    shift: usize,
    order_cost: C,
    level_costs: Vec<C>,
    /// For each level, from how many of the earlier ones an order reaches it.
    sources: Vec<u8>,
    /// For each earlier level, the lowest that an order reaches.
    targets: Vec<u8>,
}

/// What the item would cost if it had just what it needs in each period, without orders.
pub(super) fn base_cost<T: Int>(horizon: &Horizon<T>) -> T {
    let stages = horizon.stages.iter().enumerate();
    stages.fold(T::ZERO, |sum, (period, stage)| {
        sum + rate(horizon, period) * &stage.covered - stage.holding_cost.times(&stage.need)
    })
}

impl Stock<i64> {
    /// Costs count in `tick`s, rounded down, and to `most` at most.
    pub(super) fn new<T: Int>(horizon: &Horizon<T>, ladder: &Ladder, tick: &T, most: i64) -> Self {
        let &Ladder { ref levels, least, ref firsts, width } = ladder;
        let ticks = |cost: &T| cost.div_floor(tick).to_i64().map_or(most, |ticks| ticks.min(most));
        // Those past the last are out of reach.
        let from =
            |first: usize| Vec::from_iter((first..first + width).map(|index| *levels.get(index).unwrap_or(&(1 << 61))));
        let step = |period: usize| {
            let stage = &horizon.stages[period];
            let (earlier, own) = (from(firsts[period]), from(firsts[period + 1]));
            let (rate, high) = (ticks(&rate(horizon, period)), stage.high.to_i64().unwrap_or(1 << 60).min(1 << 60));
            let cost =
                |&level: &i64| if level > high { i64::NEVER } else { rate.saturating_mul(level - own[0]).min(most) };
            let sources = |index: usize| match index + 1 < width {
                true => earlier.partition_point(|level| level + least <= own[index]),
                false => width,
            };
            let target = |level: &i64| own.partition_point(|&other| other < level + least).min(width - 1);
            Step {
                shift: firsts[period + 1] - firsts[period],
                order_cost: if stage.capacity > T::ZERO { ticks(&stage.order_cost) } else { i64::NEVER },
                level_costs: own.iter().map(cost).collect(),
                sources: (0..width).map(|index| sources(index) as u8).collect(),
                targets: earlier.iter().map(|level| target(level) as u8).collect(),
            }
        };
        Self { width, steps: (0..horizon.stages.len()).map(step).collect() }
    }

    /// The same in multiples of `unit`.
    pub(super) fn roughly(&self, unit: f64) -> Stock<f32> {
        let rough = |&cost: &i64| if cost == i64::NEVER { f32::NEVER } else { (cost as f64 / unit) as f32 };
        let step = |step: &Step<i64>| Step {
            shift: step.shift,
            order_cost: rough(&step.order_cost),
            level_costs: step.level_costs.iter().map(rough).collect(),
            sources: step.sources.clone(),
            targets: step.targets.clone(),
        };
        Stock { width: self.width, steps: self.steps.iter().map(step).collect() }
    }
}

impl<C: Cost> Stock<C> {
    /// The cost of each level before the first period.
    pub(super) fn at_start(&self) -> Vec<C> {
        (0..self.width).map(|level| if level == 0 { C::default() } else { C::NEVER }).collect()
    }

    /// From the cost of reaching each level before the period at each node, that of each level in it, by each arc.
    pub(super) fn push(&self, period: usize, nodes: &[C], arcs: &mut [C]) {
        let (Step { shift, order_cost, level_costs, sources, .. }, width) = (&self.steps[period], self.width);
        let mut lowest = [C::NEVER; 256];
        for (earlier, both) in nodes.chunks_exact(width).zip(arcs.chunks_exact_mut(2 * width)) {
            let (without, with) = both.split_at_mut(width);
            let mut least = C::NEVER;
            for (lowest, &cost) in lowest[1..].iter_mut().zip(earlier) {
                least = least.or_lower(cost);
                *lowest = least + *order_cost;
            }
            let kept = |level: usize| earlier[(level + shift).min(width - 1)];
            for (level, ((without, with), (&cost, &count))) in
                without.iter_mut().zip(with).zip(level_costs.iter().zip(sources)).enumerate()
            {
                *without = kept(level) + cost;
                *with = kept(level).or_lower(lowest[usize::from(count)]) + cost;
            }
        }
    }

    /// From the cost of going on from each level in the period at each head, that of each level before it, by each arc.
    pub(super) fn pull(&self, period: usize, heads: &[usize], nodes: &[C], arcs: &mut [C]) {
        let (Step { shift, order_cost, level_costs, targets, .. }, width) = (&self.steps[period], self.width);
        let (mut own, mut lowest) = ([C::NEVER; 256], [C::NEVER; 256]);
        for (arc, (earlier, &head)) in arcs.chunks_exact_mut(width).zip(heads).enumerate() {
            let later = &nodes[head * width..][..width];
            let mut least = C::NEVER;
            for level in (0..width).rev() {
                own[level] = later[level] + level_costs[level];
                least = least.or_lower(own[level]);
                lowest[level] = least;
            }
            for (level, earlier) in earlier.iter_mut().enumerate() {
                *earlier = level.checked_sub(*shift).map_or(C::NEVER, |level| own[level]);
            }
            earlier[width - 1] = lowest[(width - 1).saturating_sub(*shift)];
            if arc % 2 == 1 {
                for (earlier, &target) in earlier.iter_mut().zip(targets) {
                    *earlier = earlier.or_lower(lowest[usize::from(target)] + *order_cost);
                }
            }
        }
    }
}
