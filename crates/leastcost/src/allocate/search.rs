//! Branch and bound, down to the nodes that are narrow enough for a sweep over states.
//!
//! A sweep copes with ties and knapsacks, but must list every amount. Branching does not mind how many amounts there
//! are. So the search branches only while some curve has too many to list.

use super::balance::{Balance, balance};
use super::branch::branch;
use super::cost::base_cost;
use super::curve::{Curve, bytes_of};
use super::excess::exactly;
use super::inside::Deferred;
use super::layout::Layout;
use super::node::Node;
use super::shortlist::Shortlist;
use super::sweep::sweep;
use super::twins::thin_out_twins;
use crate::Number;
use crate::limits::Budget;
use crate::number::Int;

/// Rounds within rounds repeat work, so they go no deeper.
const DEEPEST_NESTING: usize = 3;

/// The work that [`Search::try_once_more`] may take.
const MOST_OVERTIME: usize = 200_000;

/// A limit ended the search.
pub(super) struct Stopped;

/// The best plan so far. Like all costs in the search, its cost counts from that of the root's bases.
pub(super) struct Best<T> {
    pub(super) cost: Number,
    /// Sources and their amounts; later entries win, and any other source keeps the root's base.
    pub(super) moved: Vec<(usize, T)>,
}

pub(super) struct Search<'a, T> {
    root: &'a [Curve<T>],
    budget: &'a Budget<'a>,
    report: &'a dyn Fn(Option<f64>, f64),
    pub(super) best: Option<Best<T>>,
    /// No plan that is better than the best costs less than this.
    pub(super) lower_bound: Number,
    /// Curves balanced and states made, so far.
    pub(super) work: usize,
    /// Plans that cost more than this are of no interest in this round.
    ceiling: Number,
    /// Whether all costs are whole, so that a better plan is better by 1 at least.
    whole_costs: bool,
    pub(super) branchings: usize,
    /// How many nodes are in rounds of their own, one within the other.
    nesting: usize,
    /// The work at which a last try ends, after a limit has ended the search.
    overtime: Option<usize>,
    /// The size of the root and of the nodes that wait.
    bytes: usize,
}

impl<'a, T: Int> Search<'a, T> {
    pub(super) fn new(
        root: &'a [Curve<T>],
        lower_bound: Number,
        budget: &'a Budget<'a>,
        report: &'a dyn Fn(Option<f64>, f64),
    ) -> Self {
        let whole_costs = root.iter().all(|curve| curve.denominator == T::ONE);
        let (ceiling, bytes) = (Number::ZERO, bytes_of(root));
        Self {
            root,
            budget,
            report,
            best: None,
            lower_bound,
            work: 0,
            ceiling,
            whole_costs,
            branchings: 0,
            nesting: 0,
            overtime: None,
            bytes,
        }
    }

    /// Keeps a plan if it is the best so far.
    pub(super) fn offer(&mut self, cost: Number, moved: impl FnOnce() -> Vec<(usize, T)>) {
        if self.best.as_ref().is_none_or(|best| cost < best.cost) {
            self.best = Some(Best { cost, moved: moved() });
            self.tell_progress();
        }
    }

    /// Offers the node's bases, with new amounts for the curves at some places.
    pub(super) fn offer_in(&mut self, node: &Node<T>, cost: Number, moves: Vec<(usize, T)>) {
        self.offer(cost, || {
            let bases = node.curves.iter().map(|curve| (curve.source, curve.base.clone()));
            let moves = moves.into_iter().map(|(place, amount)| (node.curves[place].source, amount));
            node.settled.iter().cloned().chain(bases).chain(moves).collect()
        });
    }

    pub(super) fn raise_lower_bound(&mut self, lower_bound: Number) {
        let lower_bound = if self.whole_costs { lower_bound.ceil() } else { lower_bound };
        self.lower_bound = lower_bound.max(self.lower_bound.clone());
        self.tell_progress();
    }

    /// Records that no plan up to `ceiling` is better than the best.
    pub(super) fn rule_out(&mut self, ceiling: Number) {
        self.raise_lower_bound(if self.whole_costs { ceiling.floor() + Number::from(1) } else { ceiling });
    }

    fn tell_progress(&self) {
        let best = self.best.as_ref().map(|best| best.cost.to_f64());
        (self.report)(best, self.lower_bound.to_f64().min(best.unwrap_or(f64::INFINITY)));
    }

    /// Whether the best plan is proven to be the cheapest.
    pub(super) fn is_finished(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.cost <= self.lower_bound)
    }

    /// Counts `work`, and ends the search if it is out of time, or of memory with these `bytes` more.
    pub(super) fn spend(&mut self, work: usize, bytes: usize) -> Result<(), Stopped> {
        self.work += work;
        let within_budget = || self.work <= self.budget.most_work && self.budget.allows(self.bytes + bytes);
        if self.overtime.map_or_else(within_budget, |end| self.work <= end) { Ok(()) } else { Err(Stopped) }
    }

    /// Finds the cheapest plan in `node`, if it costs at most `ceiling` and beats the best.
    pub(super) fn explore(&mut self, node: Node<T>, ceiling: Number) -> Result<(), Stopped> {
        self.ceiling = ceiling;
        self.descend(node)
    }

    /// After a limit has ended a long search, spends a few more milliseconds on a better plan than the best.
    ///
    /// A round with too little room finds no plan at all, while a wide one soon has a good one.
    pub(super) fn try_once_more(&mut self, core: impl FnOnce(&Number) -> Node<T>) {
        let work = (self.work / 8).min(MOST_OVERTIME);
        let is_worthwhile = work >= MOST_OVERTIME / 8 && 16 * self.root.len() <= work;
        let Some(ceiling) = self.best.as_ref().filter(|_| is_worthwhile).map(|best| best.cost.clone()) else { return };
        (self.overtime, self.nesting) = (Some(self.work + work), 0);
        _ = self.explore(core(&ceiling), ceiling);
    }

    fn descend(&mut self, node: Node<T>) -> Result<(), Stopped> {
        self.bytes += node.bytes();
        let mut waiting = vec![node];
        while let Some(node) = waiting.pop() {
            if self.is_finished() {
                break;
            }
            // A visit holds the node, and up to two copies of it.
            let bytes = node.bytes();
            self.bytes += 2 * bytes;
            self.spend(node.curves.len(), 0)?;
            for child in self.visit(node)?.into_iter().rev() {
                self.bytes += child.bytes();
                waiting.push(child);
            }
            self.bytes -= 3 * bytes;
        }
        Ok(())
    }

    /// Solves the node, or returns its children, the most promising first.
    fn visit(&mut self, mut node: Node<T>) -> Result<Vec<Node<T>>, Stopped> {
        if !node.tighten() {
            return Ok(Vec::new());
        }
        let balance = balance(&mut node.curves, &node.target);
        let cost = base_cost(&node.curves).over(&T::ONE) + &node.spent;
        let Some(balance) = balance.filter(|balance| balance.residual != T::ZERO) else {
            self.offer_in(&node, cost, Vec::new());
            return Ok(Vec::new());
        };
        let bound = cost + balance.residual_cost();
        let splits_a_pack = balance.splits_a_pack(&node.curves);
        if !std::mem::replace(&mut node.is_in_rounds, splits_a_pack) && splits_a_pack {
            self.look_nearby(&node, &balance, &bound)?;
        }
        let Some(room) = self.room_above(&bound).map(|room| room.to_f64()) else { return Ok(Vec::new()) };
        self.narrow(&mut node, &balance, room);

        // The longer that branching goes on without an end, the more a sweep is worth.
        let allowance = 128.0 + self.branchings as f64 / 4.0;
        if let Some(deferred) = Deferred::new(&node.curves)
            && let Ok(layout) = Layout::new(&deferred.hollowed, Some(&deferred), &balance, room, allowance)
        {
            let mut suspects = sweep(self, &node, &layout, &bound)?;
            suspects.sort();
            let mut is_cleared = vec![false; deferred.pieces.len()];
            for (least, index) in suspects {
                if !std::mem::replace(&mut is_cleared[index], true) && self.room_above(&least).is_some() {
                    self.descend(node.with_curves(deferred.only(index, &node.curves)))?;
                }
            }
            return Ok(Vec::new());
        }
        match Layout::new(&node.curves, None, &balance, room, allowance) {
            Ok(layout) => sweep(self, &node, &layout, &bound).map(|_| Vec::new()),
            Err(wide) => {
                self.branchings += 1;
                Ok(branch(node, &balance, &wide))
            }
        }
    }

    /// Searches a node in rounds of its own, until it has a plan or most of the room is used.
    ///
    /// Where only packs are left to round, the cheapest plan is as a rule far closer to the bound than the ceiling is.
    fn look_nearby(&mut self, node: &Node<T>, balance: &Balance<T>, bound: &Number) -> Result<(), Stopped> {
        let mut room = Shortlist::new(&node.curves, balance).least_excess();
        while self.nesting < DEEPEST_NESTING && self.room_above(bound).is_some_and(|left| left.to_f64() > 4.0 * room) {
            let outer = std::mem::replace(&mut self.ceiling, bound + exactly(room));
            self.nesting += 1;
            self.descend(node.clone())?;
            self.nesting -= 1;
            self.ceiling = outer;
            room *= 4.0;
        }
        Ok(())
    }

    /// How much more than `bound` a plan of interest can cost; `None` if there is no such plan.
    pub(super) fn room_above(&self, bound: &Number) -> Option<Number> {
        let highest = match &self.best {
            Some(best) if best.cost <= *bound || self.is_finished() => return None,
            Some(best) => (&best.cost - Number::from(i32::from(self.whole_costs))).min(self.ceiling.clone()),
            None => self.ceiling.clone(),
        };
        Some(highest - bound).filter(|room| !room.is_negative())
    }

    fn narrow(&self, node: &mut Node<T>, balance: &Balance<T>, room: f64) {
        node.curves.iter_mut().for_each(|curve| *curve = curve.excess(&balance.price).narrowed(room));
        thin_out_twins(&mut node.curves, balance, room);
        node.settle(self.root);
        node.curves.iter_mut().for_each(Curve::reduce);
    }
}
