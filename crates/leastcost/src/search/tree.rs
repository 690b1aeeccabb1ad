//! Best-first branch and bound (Land and Doig, 1960), in rounds.
//!
//! A round takes a fixed number of nodes, and each is searched depth first for a fixed amount of work, knowing only the
//! plans of earlier rounds. So the number of threads changes nothing but the time.

use std::collections::BTreeMap;

use dashu_int::IBig;

use super::Search;
use super::directed::least_cost;
use crate::kernel::threads;

const TASKS_PER_ROUND: usize = 8;
const WORK_PER_TASK: usize = 2_000_000;
/// Beyond this, or a quarter of the limit, the worst nodes are finished off first, which keeps the tree from growing.
const ROOMY_BYTES: usize = 256 << 20;

/// A node, with a lower bound on its plans that is not negative.
pub(crate) struct Open<N> {
    pub(crate) bound: f64,
    pub(crate) node: N,
}

pub(crate) trait Relaxation: Sync {
    type Node: Send;
    type Plan: Send + Sync;

    /// Bounds a node, offers the plans that it comes by, and returns nodes that hold all cheaper ones between them, the
    /// most promising last. A node that is cut short returns itself.
    fn branch(&self, open: Open<Self::Node>, search: &mut Search<'_, Self::Plan>) -> Vec<Open<Self::Node>>;

    /// What the node takes up while it waits.
    fn bytes(&self, node: &Self::Node) -> usize;
}

/// `None` if no plan is cheaper than the search's best. Otherwise it was stopped, and none costs less than this.
/// `held` is the memory in use beside the tree.
pub(crate) fn branch_and_bound<R: Relaxation>(
    relaxation: &R,
    root: Open<R::Node>,
    held: usize,
    search: &mut Search<'_, R::Plan>,
) -> Option<IBig> {
    // The bits of floats that are not negative are in their order. Of equal bounds, the newest comes first.
    let mut waiting = BTreeMap::new();
    let mut bytes = 0;
    let mut age = usize::MAX;
    let mut fresh = vec![root];
    loop {
        for open in fresh.drain(..) {
            (bytes, age) = (bytes + relaxation.bytes(&open.node), age - 1);
            waiting.insert((open.bound.abs().to_bits(), age), open);
        }
        while let Some(worst) = waiting.last_entry().filter(|worst| worst.get().bound > search.cutoff()) {
            bytes -= relaxation.bytes(&worst.remove().node);
        }
        let bound = waiting.first_key_value()?.1.bound;
        let has_work = search.work <= search.most_work;
        if search.settles_for(bound) || !has_work || !search.may_go_on() || !search.budget.allows(held + bytes) {
            return Some(least_cost(bound));
        }
        let is_roomy = bytes < ROOMY_BYTES && search.budget.allows(held + 4 * bytes);
        let next = || if is_roomy { waiting.pop_first() } else { waiting.pop_last() };
        let tasks: Vec<_> = std::iter::from_fn(next).take(TASKS_PER_ROUND).map(|(_, open)| open).collect();
        bytes -= tasks.iter().map(|open| relaxation.bytes(&open.node)).sum::<usize>();
        let is_alone = tasks.len() == 1 && waiting.is_empty();
        let dive = |open| dive(relaxation, open, search.fork(is_alone));
        for (fork, left) in threads::map(tasks, search.budget.threads(), dive) {
            search.join(fork);
            fresh.extend(left);
        }
    }
}

fn dive<'a, R: Relaxation>(
    relaxation: &R,
    open: Open<R::Node>,
    mut search: Search<'a, R::Plan>,
) -> (Search<'a, R::Plan>, Vec<Open<R::Node>>) {
    let mut stack = relaxation.branch(open, &mut search);
    // The tree must see at once a bound that may be close enough.
    while !search.is_alone
        && search.work < WORK_PER_TASK
        && search.may_go_on()
        && let Some(open) = stack.pop()
    {
        if open.bound <= search.cutoff() {
            search.spend(1000);
            stack.extend(relaxation.branch(open, &mut search));
        }
    }
    (search, stack)
}
