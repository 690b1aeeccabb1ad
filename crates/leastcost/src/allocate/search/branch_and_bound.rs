//! Depth-first branch and bound (Land and Doig, 1960), down to nodes that are narrow enough for dynamic programming.
//!
//! The dynamic programme copes with ties and knapsacks, but must list every amount. Branching does not mind how many
//! amounts there are. So the search branches only while some curve has too many to list.

use super::branching::branch;
use super::commitment::Commitment;
use super::core::CoreSelector;
use super::symmetry::break_symmetry;
use crate::Number;
use crate::allocate::dp::{self, Deferred, Staging};
use crate::allocate::model::{Curve, Node, base_cost};
use crate::allocate::relax::{Bounds, Relaxation, exactly, relax};
use crate::kernel::shared_sort::SharedSort;
use crate::limits::Stopped;
use crate::number::Int;

/// Rounds within rounds repeat work, so they go no deeper.
const DEEPEST_NESTING: usize = 3;

/// The work that [`Search::try_once_more`] may take.
const MOST_OVERTIME: usize = 200_000;

/// The search is left to itself for this much work, and a little more for each source.
const HEAD_START: usize = 1 << 10;
/// Unit commitment then gets this many steps of work for each of this search's.
const COMMITMENT_SHARE: usize = 8;

pub(super) struct Search<'a, T> {
    root: &'a [Curve<T>],
    target: &'a T,
    /// Roughly the root's multiplier.
    price: f64,
    /// Made when first needed, and `None` within if it does not suit the problem.
    commitment: Option<Option<Commitment<T>>>,
    /// The work that it has done.
    commitment_work: usize,
    pub(super) bounds: Bounds<'a, T>,
    pub(super) branchings: usize,
    /// How many nodes are in rounds of their own, one within the other.
    nesting: usize,
}

impl<'a, T: Int> Search<'a, T> {
    pub(super) fn new(root: &'a [Curve<T>], target: &'a T, price: f64, bounds: Bounds<'a, T>) -> Self {
        Self { root, target, price, commitment: None, commitment_work: 0, bounds, branchings: 0, nesting: 0 }
    }

    /// Finds the cheapest plan in `node`, if it costs at most `cutoff` and beats the incumbent.
    pub(super) fn explore(&mut self, node: Node<T>, cutoff: Number) -> Result<(), Stopped> {
        self.bounds.cutoff = cutoff;
        self.descend(node)
    }

    /// The same, but `false` if it has not ended within this much more `work`.
    pub(super) fn explore_for(&mut self, work: usize, node: Node<T>, cutoff: Number) -> Result<bool, Stopped> {
        let bytes = self.bounds.bytes;
        self.bounds.patience = self.bounds.work.saturating_add(work);
        let ended = self.explore(node, cutoff);
        let patience = std::mem::replace(&mut self.bounds.patience, usize::MAX);
        if ended.is_ok() || self.bounds.work <= patience {
            return ended.map(|()| true);
        }
        (self.bounds.bytes, self.nesting) = (bytes, 0);
        self.bounds.spend(0, 0).map(|()| false)
    }

    /// Gives unit commitment its share of the work. Whichever of the two finishes first ends the search.
    fn commit_units(&mut self) -> Result<(), Stopped> {
        let own_work = (self.bounds.work - self.commitment_work).saturating_sub(HEAD_START + 4 * self.root.len());
        let due = own_work.saturating_mul(COMMITMENT_SHARE).saturating_sub(self.commitment_work);
        if due == 0 || self.bounds.overtime.is_some() {
            return Ok(());
        }
        let made = self.commitment.get_or_insert_with(|| Commitment::new(self.root, self.target, self.price));
        let Some(commitment) = made else { return Ok(()) };
        let (before, patience) = (self.bounds.work, std::mem::replace(&mut self.bounds.patience, usize::MAX));
        let ended = commitment.advance(&mut self.bounds, before.saturating_add(due));
        self.commitment_work += self.bounds.work - before;
        self.bounds.patience = patience.saturating_add(self.bounds.work - before);
        ended
    }

    /// After a limit has ended a long search, spends a few more milliseconds on a better plan than the incumbent.
    ///
    /// A round with too narrow a gap finds no plan at all, while a wide one soon has a good one.
    pub(super) fn try_once_more(&mut self, core: impl FnOnce(&Number) -> Node<T>) {
        let work = (self.bounds.work / 8).min(MOST_OVERTIME);
        let is_worthwhile = work >= MOST_OVERTIME / 8 && 16 * self.root.len() <= work && !self.bounds.is_close_enough();
        let Some(cutoff) = self.bounds.incumbent.as_ref().filter(|_| is_worthwhile).map(|best| best.cost.clone())
        else {
            return;
        };
        (self.bounds.overtime, self.nesting) = (Some(self.bounds.work + work), 0);
        _ = self.explore(core(&cutoff), cutoff);
    }

    fn descend(&mut self, node: Node<T>) -> Result<(), Stopped> {
        self.bounds.bytes += node.bytes();
        let mut waiting = vec![node];
        while let Some(node) = waiting.pop() {
            self.commit_units()?;
            if self.bounds.is_finished() {
                break;
            }
            // A visit holds the node, and up to two copies of it.
            let bytes = node.bytes();
            self.bounds.bytes += 2 * bytes;
            self.bounds.spend(node.curves.len(), 0)?;
            for child in self.visit(node)?.into_iter().rev() {
                self.bounds.bytes += child.bytes();
                waiting.push(child);
            }
            self.bounds.bytes -= 3 * bytes;
        }
        Ok(())
    }

    /// Solves the node, or returns its children, the most promising first.
    fn visit(&mut self, mut node: Node<T>) -> Result<Vec<Node<T>>, Stopped> {
        if !node.propagate() {
            return Ok(Vec::new());
        }
        let relaxation = relax(&mut node.curves, &node.target);
        let cost = base_cost(&node.curves).over(&T::ONE) + &node.spent;
        let Some(relaxation) = relaxation.filter(|relaxation| relaxation.residual != T::ZERO) else {
            self.bounds.offer_in(&node, cost, Vec::new());
            return Ok(Vec::new());
        };
        let bound = cost + relaxation.residual_cost();
        let splits_a_pack = relaxation.splits_a_pack(&node.curves);
        if !std::mem::replace(&mut node.is_in_rounds, splits_a_pack) && splits_a_pack {
            self.search_in_rounds(&node, &relaxation, &bound)?;
        }
        let Some(gap) = self.bounds.gap_above(&bound).map(|gap| gap.to_f64()) else { return Ok(Vec::new()) };
        self.fix_by_reduced_cost(&mut node, &relaxation, gap);

        // The longer that branching goes on without an end, the more the dynamic programme is worth.
        let allowance = 128.0 + self.branchings as f64 / 4.0;
        if let Some(deferred) = Deferred::new(&node.curves)
            && let Ok(staging) = Staging::new(&deferred.corner_curves, Some(&deferred), &relaxation, gap, allowance)
        {
            let mut candidates = dp::solve(&mut self.bounds, &node, &staging, &bound)?;
            candidates.order();
            let mut is_cleared = vec![false; deferred.pieces.len()];
            for (least, index) in candidates {
                if !std::mem::replace(&mut is_cleared[index], true) && self.bounds.gap_above(&least).is_some() {
                    self.descend(node.with_curves(deferred.only(index, &node.curves)))?;
                }
            }
            return Ok(Vec::new());
        }
        match Staging::new(&node.curves, None, &relaxation, gap, allowance) {
            Ok(staging) => dp::solve(&mut self.bounds, &node, &staging, &bound).map(|_| Vec::new()),
            Err(wide) => {
                self.branchings += 1;
                Ok(branch(node, &relaxation, &wide))
            }
        }
    }

    /// Searches a node in rounds of its own, until it has a plan or most of the gap is used.
    ///
    /// Where only packs are left to round, the cheapest plan is as a rule far closer to the bound than the cutoff is.
    fn search_in_rounds(&mut self, node: &Node<T>, relaxation: &Relaxation<T>, bound: &Number) -> Result<(), Stopped> {
        let mut gap = CoreSelector::new(&node.curves, relaxation).least_reduced_cost();
        while self.nesting < DEEPEST_NESTING
            && self.bounds.gap_above(bound).is_some_and(|left| left.to_f64() > 4.0 * gap)
        {
            let outer = std::mem::replace(&mut self.bounds.cutoff, bound + exactly(gap));
            self.nesting += 1;
            self.descend(node.clone())?;
            self.nesting -= 1;
            self.bounds.cutoff = outer;
            gap *= 4.0;
        }
        Ok(())
    }

    fn fix_by_reduced_cost(&self, node: &mut Node<T>, relaxation: &Relaxation<T>, gap: f64) {
        node.curves.iter_mut().for_each(|curve| *curve = curve.reduced_costs(&relaxation.multiplier).narrowed(gap));
        break_symmetry(&mut node.curves, relaxation, gap);
        node.settle(self.root);
        node.curves.iter_mut().for_each(Curve::reduce);
    }
}
