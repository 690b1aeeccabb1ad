//! The Lagrangian subproblem: which depots to open, once each has a value. That is the best few, or a covering knapsack
//! (Görtz and Klose, 2012).

use super::core::Core;
use crate::kernel::best_k::keep_least;
use crate::kernel::covering_knapsack::{self, Item};

/// The knapsack's search gives way to its linear relaxation after this many nodes.
const MOST_NODES: usize = 3000;

pub(super) struct Choice {
    /// No choice that keeps to the slots and meets the need has a lower sum of values.
    pub(super) least: i128,
    pub(super) is_chosen: Vec<bool>,
    /// By depot, the same for the choices that close it and those that open it.
    pub(super) if_decided: Vec<[i128; 2]>,
}

/// The limits on the bounds are worked out only if `is_wanted`.
pub(super) fn choose(core: &Core, values: &[i64], is_wanted: bool) -> Choice {
    let mut paying: Vec<_> = core.free().filter(|&depot| values[depot] < 0).collect();
    // The best value that is left out, and the worst that is taken if no slot is left.
    let runner_up = keep_least(&mut paying, core.slots, |&one, &other| (values[one], one).cmp(&(values[other], other)));
    let left_out = runner_up.map_or(0, |depot| values[depot]);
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
    let item = |depot: usize| Item { cost: values[depot].into(), size: core.depots[depot].cover.into(), tag: depot };
    // The depots that pay by themselves are chosen already.
    let mut items: Vec<_> = core.free().map(item).filter(|item| item.cost >= 0 && item.size > 0).collect();
    let found =
        covering_knapsack::cover(&mut items, short, [MOST_NODES, 0]).expect("the free depots can meet the need");
    let linear = choice.least + found.relaxed;
    choice.least += found.bound;
    found.taken.iter().for_each(|&place| choice.is_chosen[items[place].tag] = true);
    let critical = &items[found.critical];
    for own in core.free().take(choice.if_decided.len()).map(item) {
        // Division rounds toward 0, so neither loss is overstated.
        let reduced = (own.cost * critical.size - critical.cost * own.size) / critical.size;
        for (bound, loss) in choice.if_decided[own.tag].iter_mut().zip([-reduced, reduced]) {
            *bound = (*bound).max(choice.least).max(linear + loss.max(0));
        }
    }
}
