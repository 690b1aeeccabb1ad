//! The covering knapsack: the cheapest items whose sizes add up to a need.
//!
//! It is a depth-first search with Dantzig's bound, as Horowitz and Sahni (1974) have it. Costs that are nearly in
//! proportion to sizes defeat that bound, and a table then takes over if the need is small.

/// Its cost is not negative, and its size is above 0.
pub(crate) struct Item {
    pub(crate) cost: i128,
    pub(crate) size: i128,
    pub(crate) tag: usize,
}

/// Items are known by their places in the list as [`cover`] leaves it.
pub(crate) struct Cover {
    /// The cheapest cover that was found.
    pub(crate) taken: Vec<usize>,
    /// No cover costs less. It is the cost of `taken`, unless the nodes and the cells ran out.
    pub(crate) bound: i128,
    /// The value of the linear relaxation, rounded down, and the last item that it takes any of.
    pub(crate) relaxed: i128,
    pub(crate) critical: usize,
}

/// Sorts the items by their cost for a unit, and searches. `None` if all fall short of `need`, which is above 0.
pub(crate) fn cover(items: &mut [Item], need: i128, [most_nodes, most_cells]: [usize; 2]) -> Option<Cover> {
    items.sort_by(|one, other| (one.cost * other.size).cmp(&(other.cost * one.size)));
    let mut sums = vec![[0, 0]];
    for (place, item) in items.iter().enumerate() {
        let [size, cost] = sums[place];
        sums.push([size + item.size, cost + item.cost]);
    }
    let critical = sums.partition_point(|&[size, _]| size < need) - 1;
    let mut search =
        Search { items, sums, taken: Vec::new(), best: Vec::new(), best_cost: i128::MAX, nodes: 0, most_nodes };
    let relaxed = search.relaxed(0, need)?;
    search.descend(0, 0, need);
    let (taken, bound) = match search.nodes > most_nodes {
        true => by_table(items, need, most_cells).unwrap_or((search.best, relaxed)),
        false => (search.best, search.best_cost),
    };
    Some(Cover { taken, bound, relaxed, critical })
}

/// Bellman's table of the least cost of each need, with the first so many items. `None` if that has too many cells, or
/// floats do not hold the costs.
fn by_table(items: &[Item], need: i128, most_cells: usize) -> Option<(Vec<usize>, i128)> {
    let width = usize::try_from(need + 1).ok().filter(|width| width.saturating_mul(items.len()) <= most_cells)?;
    (items.iter().map(|item| item.cost).sum::<i128>() < 1 << f64::MANTISSA_DIGITS).then_some(())?;
    let mut table = Vec::with_capacity(width * (items.len() + 1));
    table.extend((0..width).map(|need| if need == 0 { 0.0 } else { f64::INFINITY }));
    let size_of = |item: &Item| item.size.min(need) as usize;
    for (place, item) in items.iter().enumerate() {
        table.extend_from_within(place * width..);
        let (before, row) = table[place * width..].split_at_mut(width);
        let (alone, topped_up) = row.split_at_mut(size_of(item));
        let cost = item.cost as f64;
        let lower = |least: &mut f64, other: f64| *least = if other < *least { other } else { *least };
        alone.iter_mut().for_each(|least| lower(least, cost));
        topped_up.iter_mut().zip(&*before).for_each(|(least, rest)| lower(least, rest + cost));
    }
    let mut left = width - 1;
    let is_taken = |&place: &usize| {
        let is_taken = table[(place + 1) * width + left] < table[place * width + left];
        left = left.saturating_sub(if is_taken { size_of(&items[place]) } else { 0 });
        is_taken
    };
    let mut taken = Vec::from_iter((0..items.len()).rev().filter(is_taken));
    taken.reverse();
    Some((taken, *table.last()? as i128))
}

struct Search<'a> {
    items: &'a [Item],
    /// The size and the cost of the items before each.
    sums: Vec<[i128; 2]>,
    taken: Vec<usize>,
    best: Vec<usize>,
    best_cost: i128,
    nodes: usize,
    most_nodes: usize,
}

impl Search<'_> {
    /// The least that `need` costs from the items from `first` on, if they could be split.
    fn relaxed(&self, first: usize, need: i128) -> Option<i128> {
        let wanted = self.sums[first][0] + need;
        let last = first + self.sums[first..].partition_point(|&[size, _]| size < wanted) - 1;
        let item = self.items.get(last)?;
        Some(self.sums[last][1] - self.sums[first][1] + (wanted - self.sums[last][0]) * item.cost / item.size)
    }

    fn descend(&mut self, first: usize, cost: i128, need: i128) {
        for (place, item) in self.items.iter().enumerate().skip(first) {
            self.nodes += 1;
            if self.nodes > self.most_nodes
                || self.relaxed(place, need).is_none_or(|more| cost + more >= self.best_cost)
            {
                return;
            }
            self.taken.push(place);
            if item.size < need {
                self.descend(place + 1, cost + item.cost, need - item.size);
            } else if cost + item.cost < self.best_cost {
                self.best_cost = cost + item.cost;
                self.best.clone_from(&self.taken);
            }
            self.taken.pop();
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::kernel::testing::seeded;

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn agrees_with_trying_every_set(given in vec((0..30i128, 1..12i128), 0..9), need in 1..40i128, effort in prop_oneof![Just([usize::MAX, 0]), Just([0, usize::MAX])]) {
            let mut items = Vec::from_iter(given.iter().map(|&(cost, size)| Item { cost, size, tag: 0 }));
            let members = |set: u32| given.iter().enumerate().filter(move |(place, _)| set >> place & 1 == 1);
            let covers = (0..1 << given.len()).filter(|&set| members(set).map(|(_, own)| own.1).sum::<i128>() >= need);
            let least = covers.map(|set| members(set).map(|(_, own)| own.0).sum::<i128>()).min();

            let found = cover(&mut items, need, effort);
            prop_assert_eq!(found.as_ref().map(|found| found.bound), least);
            if let Some(Cover { taken, bound, relaxed, .. }) = found {
                prop_assert!(taken.iter().map(|&place| items[place].size).sum::<i128>() >= need);
                prop_assert_eq!(taken.iter().map(|&place| items[place].cost).sum::<i128>(), bound);
                prop_assert!(relaxed <= bound);
                prop_assert!(cover(&mut items, need, [2, 0]).is_some_and(|cut_short| cut_short.bound <= bound));
            }
        }
    }
}
