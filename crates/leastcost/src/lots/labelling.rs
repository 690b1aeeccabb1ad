//! A labelling algorithm for orders that have a least size but no largest, at prices that never rise with the size.
//! It generalises the forward recurrence of Wagner and Whitin (1958) to minimum orders and quantity discounts.
//!
//! Each pack is charged its holding to the end when it arrives, so a plan costs its orders plus a constant. A *label*
//! is a plan so far whose last order may still grow: a line of cost over the levels from some level up. Few are kept:
//!
//! - A new order starts from a label's lowest level, and only if it is cheaper at the margin than the label's own.
//! - No order comes in a period if it could wait for one that is no dearer.
//! - A label goes once another is nowhere higher.

use super::horizon::Horizon;
use super::tiers::Tier;
use crate::number::Int;

/// With more labels than this, the passes over curves do better.
const MOST_LABELS: usize = 2048;
const NO_ORDER: usize = usize::MAX;

/// One item. Its capacities, unless 0, and its largest stocks are left out.
pub(super) struct Labelling<T> {
    periods: Vec<Period<T>>,
    tiers: Vec<Tier<T>>,
    constant: T,
    /// Whether an order may be of any size at one price, and buying early never pays.
    is_plain: bool,
}

struct Period<T> {
    covered: T,
    /// With its holding to the end.
    pack_cost: T,
}

/// The cost `base + slope · level`, for the levels from `from` up.
#[derive(Clone)]
struct Label<T> {
    from: T,
    base: T,
    slope: T,
    /// Its place in the trail.
    order: usize,
}

impl<T: Int> Label<T> {
    #[inline(always)]
    fn at(&self, level: &T) -> T {
        self.slope.times(level) + &self.base
    }
}

/// The memory of a solve, which the next one uses again.
#[derive(Default)]
pub(super) struct Labels<T> {
    /// By rising `from`.
    live: Vec<Label<T>>,
    fresh: Vec<Label<T>>,
    /// For each order: its period, the level before it, and the place of the order before it.
    trail: Vec<(usize, T, usize)>,
    /// The last order of the cheapest plan, and its last level.
    end: (usize, T),
}

impl<T: Int> Labelling<T> {
    /// `None` if demand may be owed, or a price rises with the size of the order.
    pub(super) fn of(horizon: &Horizon<T>) -> Option<Self> {
        let Horizon { stages, pack, least, top, .. } = horizon;
        let plain = || vec![Tier { least: least.clone(), most: top.clone(), base: T::ZERO, pack_cost: T::ZERO }];
        let tiers = horizon.tiers().map_or_else(plain, <[_]>::to_vec);
        let falls = tiers.is_sorted_by(|one, next| {
            let saving = one.pack_cost.minus(&next.pack_cost);
            saving >= T::ZERO && saving * &next.least + &one.base >= next.base
        });
        if !falls
            || tiers.iter().any(|tier| tier.base < T::ZERO)
            || stages.iter().any(|stage| stage.low < stage.covered)
        {
            return None;
        }
        let (mut holding, mut constant, mut periods) = (T::ZERO, T::ZERO, Vec::with_capacity(stages.len()));
        for stage in stages.iter().rev() {
            holding += &stage.holding_cost;
            constant -= &stage.holding_cost.times(&stage.need);
            periods.push(Period { covered: stage.covered.clone(), pack_cost: holding.times(pack) + &stage.pack_cost });
        }
        periods.reverse();
        let is_plain = matches!(&tiers[..], [only] if only.least == T::ONE)
            && periods.len() <= MOST_LABELS
            && periods.is_sorted_by(|one, next| one.pack_cost >= next.pack_cost);
        Some(Self { periods, tiers, constant, is_plain })
    }

    /// The least cost at these order costs, with no order where there is none. `None` if there is no plan, or it would
    /// take too many labels.
    pub(super) fn solve(&self, order_costs: &[Option<T>], labels: &mut Labels<T>) -> Option<T> {
        let Labels { live, fresh, trail, end } = labels;
        live.clear();
        trail.clear();
        let Some(last) = self.periods.last().filter(|last| last.covered > T::ZERO) else {
            *end = (NO_ORDER, T::ZERO);
            return Some(self.constant.clone());
        };
        if self.is_plain {
            return self.solve_plain(order_costs, labels);
        }
        let (mut is_idle, mut pruned) = (true, 0);
        for (now, Period { covered, pack_cost }) in self.periods.iter().enumerate() {
            if let Some(order_cost) = &order_costs[now] {
                let highest = live.last().map_or(&T::ZERO, |label| &label.from).clone();
                let waits = self.waits(now, order_cost, order_costs, &highest).unwrap_or(&last.covered);
                for tier in &self.tiers {
                    let (slope, fixed) = (pack_cost.plus(&tier.pack_cost), order_cost.plus(&tier.base));
                    let mut add = |level: &T, rest: &T, before: usize| {
                        let (from, base) = (level.plus(&tier.least), rest.plus(&fixed));
                        fresh.push(Label { from, base, slope: slope.clone(), order: trail.len() });
                        trail.push((now, level.clone(), before));
                    };
                    let mut least = is_idle.then_some(T::ZERO);
                    if is_idle && *waits > T::ZERO {
                        add(&T::ZERO, &T::ZERO, NO_ORDER);
                    }
                    for label in live.iter().take_while(|label| label.from < *waits) {
                        let rest = label.slope.minus(&slope) * &label.from + &label.base;
                        if least.as_ref().is_none_or(|least| rest < *least) {
                            if label.slope > slope {
                                add(&label.from, &rest, label.order);
                            }
                            least = Some(rest);
                        }
                    }
                }
                for label in fresh.drain(..) {
                    let place = live.iter().rposition(|other| other.from <= label.from).map_or(0, |before| before + 1);
                    live.insert(place, label);
                }
            }
            is_idle &= *covered == T::ZERO;
            keep_undominated(live, covered);
            if live.len() > 2 * pruned + 32 {
                drop_dominated(live, fresh);
                pruned = Some(live.len()).filter(|&len| len <= MOST_LABELS)?;
            }
        }
        let best = live.iter().min_by_key(|label| label.at(&label.from))?;
        *end = (best.order, best.from.clone());
        Some(best.at(&best.from) + &self.constant)
    }

    /// Orders then come only when the stock is used up, and a label that was beaten by a later one stays so. That is
    /// Wagner and Whitin's planning horizon.
    fn solve_plain(&self, order_costs: &[Option<T>], Labels { live, trail, end, .. }: &mut Labels<T>) -> Option<T> {
        let (tier, mut level, mut cost, mut best) = (&self.tiers[0], &T::ZERO, T::ZERO, None);
        for (now, (Period { covered, pack_cost }, order_cost)) in self.periods.iter().zip(order_costs).enumerate() {
            if let Some(order_cost) = order_cost {
                let slope = pack_cost.plus(&tier.pack_cost);
                let base = cost.plus(order_cost) + &tier.base - slope.times(level);
                live.push(Label { from: T::ZERO, base, slope, order: trail.len() });
                trail.push((now, level.clone(), best.unwrap_or(NO_ORDER)));
            }
            if covered > level {
                let mut lowest = best.unwrap_or(0);
                (level, cost) = (covered, live.get(lowest)?.at(covered));
                for label in &live[lowest + 1..] {
                    let own = label.at(covered);
                    lowest = std::hint::select_unpredictable(own <= cost, label.order, lowest);
                    cost = cost.min(own);
                }
                best = Some(lowest);
            }
        }
        *end = (best?, level.clone());
        Some(cost + &self.constant)
    }

    /// The least level that lasts until a period in which no order is dearer than it is `now`, if up to `highest`.
    #[inline(always)]
    fn waits(&self, now: usize, order_cost: &T, order_costs: &[Option<T>], highest: &T) -> Option<&T> {
        let (pack_cost, least) = (&self.periods[now].pack_cost, &self.tiers.first()?.least);
        let lasting = self.periods[now..].array_windows().take_while(|[period, _]| period.covered <= *highest);
        let is_no_dearer = |([_, next], cost): &(&[Period<T>; 2], &Option<T>)| {
            let saving = pack_cost.minus(&next.pack_cost);
            saving >= T::ZERO && cost.as_ref().is_some_and(|cost| cost.minus(order_cost) <= saving * least)
        };
        lasting.zip(&order_costs[now + 1..]).find(is_no_dearer).map(|([period, _], _)| &period.covered)
    }
}

impl<T: Int> Labels<T> {
    /// The orders of the plan just found, from the last back, each with its period and the level that it reaches.
    pub(super) fn orders(&self) -> impl Iterator<Item = (usize, &T)> {
        let (mut place, mut level) = (self.end.0, &self.end.1);
        std::iter::from_fn(move || {
            let (period, before, earlier) = self.trail.get(place)?;
            place = *earlier;
            Some((*period, std::mem::replace(&mut level, before)))
        })
    }

    pub(super) fn levels(&self, periods: usize) -> Vec<T> {
        let (mut levels, mut end) = (vec![T::ZERO; periods], periods);
        for (period, level) in self.orders() {
            levels[period..std::mem::replace(&mut end, period)].fill(level.clone());
        }
        levels
    }
}

/// Raises the labels that start below `covered`, and keeps of those the ones that no other is as low and as flat as.
#[inline(always)]
fn keep_undominated<T: Int>(live: &mut Vec<Label<T>>, covered: &T) {
    let (mut kept, mut seen) = (0, 0);
    while let Some(label) = live.get(seen).filter(|label| label.from <= *covered) {
        let (label, cost) = (Label { from: covered.clone(), ..label.clone() }, label.at(covered));
        seen += 1;
        if live[..kept].iter().any(|other| other.slope <= label.slope && other.at(covered) <= cost) {
            continue;
        }
        let mut left = 0;
        for place in 0..kept {
            if live[place].slope < label.slope || live[place].at(covered) < cost {
                live[left] = live[place].clone();
                left += 1;
            }
        }
        (live[left], kept) = (label, left + 1);
    }
    if kept < seen {
        live.drain(kept..seen);
    }
}

/// Drops each label that one from a level no higher is nowhere above. `front` is left empty.
fn drop_dominated<T: Int>(live: &mut Vec<Label<T>>, front: &mut Vec<Label<T>>) {
    live.retain(|label| {
        let (level, cost) = (&label.from, label.at(&label.from));
        if front.iter().any(|other| other.slope <= label.slope && other.at(level) <= cost) {
            return false;
        }
        front.retain(|other| other.slope < label.slope || other.at(level) < cost);
        front.push(label.clone());
        true
    });
    front.clear();
}
