//! The Lagrangian subproblem: which depots to open, once each has a value. That is the best few, or a covering knapsack
//! (Görtz and Klose, 2012).

use super::core::Core;

/// The knapsack's search gives way to its linear relaxation after this many nodes.
const MOST_NODES: usize = 3000;

pub(super) struct Choice {
    /// No choice that keeps to the slots and meets the need has a lower sum of values.
    pub(super) least: i128,
    pub(super) is_chosen: Vec<bool>,
    /// By depot, the same for the choices that close it and those that open it.
    pub(super) if_decided: Vec<[i128; 2]>,
}

/// A depot that does not pay by itself.
struct Item {
    depot: usize,
    value: i128,
    cover: i128,
}

/// The limits on the bounds are worked out only if `is_wanted`.
pub(super) fn choose(core: &Core, values: &[i64], is_wanted: bool) -> Choice {
    let mut paying: Vec<_> = core.free().filter(|&depot| values[depot] < 0).collect();
    // The best value that is left out, and the worst that is taken if no slot is left.
    let mut left_out = 0;
    if paying.len() > core.slots {
        left_out = values[*paying.select_nth_unstable_by_key(core.slots, |&depot| (values[depot], depot)).1];
        paying.truncate(core.slots);
    }
    let taken = paying.iter().map(|&depot| values[depot]).max().filter(|_| paying.len() == core.slots).unwrap_or(0);
    let mut is_chosen: Vec<_> = core.depots.iter().map(|depot| depot.is_open).collect();
    paying.iter().for_each(|&depot| is_chosen[depot] = true);
    let sum: i128 = values.iter().zip(&is_chosen).filter(|(_, is)| **is).map(|(&value, _)| i128::from(value)).sum();
    let decided = |depot: usize| match is_chosen[depot] {
        true if core.depots[depot].is_open => [sum; 2],
        true => [sum + i128::from(left_out - values[depot]), sum],
        false => [sum, sum + i128::from(values[depot] - taken)],
    };
    let if_decided = (0..values.len()).filter(|_| is_wanted).map(decided).collect();
    let short = core.need - paying.iter().map(|&depot| core.depots[depot].cover).sum::<i64>();
    let mut choice = Choice { least: sum, is_chosen, if_decided };
    if short > 0 && left_out == 0 {
        cover(core, values, short.into(), &mut choice);
    }
    choice
}

/// Adds the depots that make up what is `short` for least, whatever their number.
fn cover(core: &Core, values: &[i64], short: i128, choice: &mut Choice) {
    let item = |depot: usize| Item { depot, value: values[depot].into(), cover: core.depots[depot].cover.into() };
    let mut items: Vec<_> = core.free().map(item).filter(|item| item.value >= 0 && item.cover > 0).collect();
    items.sort_by(|one, other| (one.value * other.cover).cmp(&(other.value * one.cover)));
    let mut sums = vec![[0, 0]];
    items
        .iter()
        .for_each(|item| sums.push([sums[sums.len() - 1][0] + item.cover, sums[sums.len() - 1][1] + item.value]));
    let critical = sums.partition_point(|sum| sum[0] < short) - 1;
    let mut knapsack =
        Knapsack { items: &items, sums: &sums, taken: Vec::new(), best: (i128::MAX, Vec::new()), nodes: 0 };
    knapsack.search(0, 0, short);
    let linear = choice.least + knapsack.relaxed(0, short).expect("the free depots can meet the need");
    choice.least = if knapsack.nodes > MOST_NODES { linear } else { choice.least + knapsack.best.0 };
    knapsack.best.1.iter().for_each(|&index| choice.is_chosen[items[index].depot] = true);
    for depot in core.free().take(choice.if_decided.len()) {
        let (own, critical) = (item(depot), &items[critical]);
        let reduced = (own.value * critical.cover - critical.value * own.cover) / critical.cover;
        for (bound, loss) in choice.if_decided[depot].iter_mut().zip([-reduced, reduced]) {
            *bound = (*bound).max(choice.least).max(linear + loss.max(0));
        }
    }
}

/// Depth-first search with Dantzig's bound, as Horowitz and Sahni (1974) have it.
struct Knapsack<'a> {
    items: &'a [Item],
    /// The cover and the value of the items before each.
    sums: &'a [[i128; 2]],
    taken: Vec<usize>,
    best: (i128, Vec<usize>),
    nodes: usize,
}

impl Knapsack<'_> {
    fn relaxed(&self, first: usize, short: i128) -> Option<i128> {
        let wanted = self.sums[first][0] + short;
        let last = first + self.sums[first..].partition_point(|sum| sum[0] < wanted) - 1;
        let item = self.items.get(last)?;
        Some(self.sums[last][1] - self.sums[first][1] + (wanted - self.sums[last][0]) * item.value / item.cover)
    }

    fn search(&mut self, first: usize, value: i128, short: i128) {
        for (index, item) in self.items.iter().enumerate().skip(first) {
            self.nodes += 1;
            if self.nodes > MOST_NODES || self.relaxed(index, short).is_none_or(|more| value + more >= self.best.0) {
                return;
            }
            self.taken.push(index);
            if item.cover < short {
                self.search(index + 1, value + item.value, short - item.cover);
            } else if value + item.value < self.best.0 {
                self.best = (value + item.value, self.taken.clone());
            }
            self.taken.pop();
        }
    }
}
