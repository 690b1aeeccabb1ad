//! The network simplex method, for the circulation of greatest length with piecewise linear arcs.
//!
//! An arc's length falls in steps as its flow rises. The arcs of a spanning tree fix the potentials of the vertices,
//! and every other arc has its flow at the edge of a step. An arc's *tension* is the difference of its potentials. If
//! the arc is longer than that, or was shorter one step back, flow is sent round the cycle that it closes. When none
//! is, the potentials solve the dual: to shorten arcs at least cost until each is within its tension.
//!
//! Some flow can always be sent down the tree from its root to any vertex, which rules out cycling. These are the
//! strongly feasible trees of Cunningham (1976); see Ahuja, Magnanti and Orlin, *Network Flows*, chapter 11.

mod spanning_tree;
#[cfg(test)]
mod tests;

use dashu_int::IBig;

use crate::number::Int;
use spanning_tree::{Branch, SpanningTree};

const PIVOTS_PER_CHECK: usize = 256;

/// An arc has this length from this flow on, up to that of the next step.
#[derive(Clone)]
pub(crate) struct Step<T, F> {
    pub(crate) flow: F,
    pub(crate) length: T,
}

pub(crate) struct Arc<T> {
    pub(crate) from: u32,
    pub(crate) to: u32,
    /// The least and the most tension for which its flow is right.
    least: T,
    most: T,
}

pub(crate) struct NetworkSimplex<T, F> {
    pub(crate) arcs: Vec<Arc<T>>,
    pub(crate) steps: Vec<Step<T, F>>,
    /// By arc: the step that its flow is within if it is in the tree, and at the start of if not.
    pub(crate) at_step: Vec<usize>,
    pub(crate) tree: SpanningTree<F>,
    pub(crate) potentials: Vec<T>,
    /// More than any tension.
    unbounded: T,
    /// Where the search for an arc goes on.
    next_arc: usize,
    pivots: usize,
}

impl<T: Int, F: Int> NetworkSimplex<T, F> {
    /// Starts without flow, from the tree of longest paths.
    ///
    /// An arc is its two vertices and its first step, which starts at no flow. Its last is followed by one that no flow
    /// reaches. Arcs come in order of the vertex that they leave, and one from an earlier vertex leads to each but 0.
    pub(crate) fn new(vertex_count: usize, arcs: &[[usize; 3]], steps: Vec<Step<T, F>>, unbounded: T) -> Self {
        let (mut potentials, mut longest) = (vec![T::ZERO; vertex_count], vec![None; vertex_count]);
        for (arc, &[from, to, step]) in arcs.iter().enumerate().filter(|(_, arc)| arc[0] < arc[1]) {
            let potential = potentials[from].plus(&steps[step].length);
            if longest[to].is_none() || potential > potentials[to] {
                (potentials[to], longest[to]) = (potential, Some(arc));
            }
        }
        let branch = |&arc: &usize| {
            let [from, _, step] = arcs[arc];
            let residual = [steps[step + 1].flow.clone(), F::ZERO];
            (from, Branch { arc: arc as u32, points_down: true, residual })
        };
        let tree =
            SpanningTree::new(longest[1..].iter().map(|arc| branch(arc.as_ref().expect("each vertex has a way in"))));
        let at_step = arcs.iter().map(|arc| arc[2]).collect();
        let arc = |&[from, to, step]: &[usize; 3]| Arc {
            from: from as u32,
            to: to as u32,
            least: steps[step].length.clone(),
            most: unbounded.clone(),
        };
        Self {
            arcs: arcs.iter().map(arc).collect(),
            steps,
            at_step,
            tree,
            potentials,
            unbounded,
            next_arc: 0,
            pivots: 0,
        }
    }

    /// Pivots until the potentials are optimal, or it may not go on. Tells whether they are.
    pub(crate) fn solve(&mut self, may_go_on: impl Fn() -> bool) -> bool {
        while let Some(arc) = self.entering() {
            self.pivot(arc);
            self.pivots += 1;
            if self.pivots.is_multiple_of(PIVOTS_PER_CHECK) && !may_go_on() {
                return false;
            }
        }
        debug_assert_eq!(self.total_length(), self.dual_cost());
        true
    }

    /// The length of the circulation, which is a lower bound on the dual cost.
    pub(crate) fn total_length(&self) -> IBig {
        let mut total = IBig::ZERO;
        for &at in &self.at_step {
            for step in (0..at).rev().take_while(|&step| self.steps[step + 1].flow > F::ZERO) {
                total +=
                    self.steps[step + 1].flow.minus(&self.steps[step].flow).to_big() * self.steps[step].length.to_big();
            }
        }
        for branch in (1..self.potentials.len()).map(|vertex| self.tree.branch(vertex)) {
            total += branch.residual_in_step()[0].to_big() * self.arcs[branch.arc as usize].least.to_big();
        }
        total
    }

    /// What it costs to fit every arc between its vertices.
    fn dual_cost(&self) -> IBig {
        let cost = |(arc, &at): (&Arc<T>, &usize)| {
            let tension = self.potentials[arc.to as usize].minus(&self.potentials[arc.from as usize]);
            let cuts = (0..=at).rev().take_while(|&step| self.steps[step].flow > F::ZERO).map(|step| {
                let cut = self.steps[step - 1].length.minus(Ord::max(&self.steps[step].length, &tension)).max(T::ZERO);
                cut.to_big() * self.steps[step].flow.to_big()
            });
            cuts.sum::<IBig>()
        };
        self.arcs.iter().zip(&self.at_step).map(cost).sum()
    }

    /// Shortens the chosen arcs, which lead into vertex 0. The flow stays as it is, so solving again takes few steps.
    pub(crate) fn shorten_arcs_into_root(&mut self, by: &T, is_chosen: impl Fn(usize) -> bool) {
        for (index, arc) in self.arcs.iter_mut().enumerate().filter(|&(index, _)| is_chosen(index)) {
            let first = (0..=self.at_step[index]).rfind(|&step| self.steps[step].flow == F::ZERO).unwrap_or(0);
            let count = 1 + self.steps[first + 1..].iter().take_while(|step| step.flow > F::ZERO).count();
            self.steps[first..first + count].iter_mut().for_each(|step| step.length -= by);
            arc.least -= by;
            arc.most -= by;
            if arc.from != 0 && self.tree.branch(arc.from as usize).arc as usize == index {
                self.tree.for_each_below(arc.from as usize, |vertex| self.potentials[vertex] += by);
            }
        }
    }

    /// Block pricing: the arc that is furthest from optimal, in the next block of arcs that has any.
    fn entering(&mut self) -> Option<usize> {
        let (count, mut unseen) = (self.arcs.len(), self.arcs.len());
        let block = count.isqrt().max(16);
        while unseen > 0 {
            let (first, mut worst, mut found) = (self.next_arc, T::ZERO, None);
            let end = count.min(first + block);
            for (arc, index) in self.arcs[first..end].iter().zip(first..) {
                let tension = self.potentials[arc.to as usize].minus(&self.potentials[arc.from as usize]);
                let infeasibility = arc.least.minus(&tension).max(tension - &arc.most);
                if infeasibility > worst {
                    (worst, found) = (infeasibility, Some(index));
                }
            }
            (self.next_arc, unseen) = (end % count, unseen.saturating_sub(end - first));
            if found.is_some() {
                return found;
            }
        }
        None
    }

    fn pivot(&mut self, arc: usize) {
        let (from, to) = (self.arcs[arc].from as usize, self.arcs[arc].to as usize);
        let tension = self.potentials[to].minus(&self.potentials[from]);
        let rises = tension < self.arcs[arc].least;
        self.at_step[arc] -= usize::from(!rises);
        let step = &self.steps[self.at_step[arc]];
        let (length, width) = (step.length.clone(), self.steps[self.at_step[arc] + 1].flow.minus(&step.flow));

        let (tail, head) = if rises { (from, to) } else { (to, from) };
        let cycle = self.tree.send(tail, head, &width);
        let Some((cut, is_above_tail)) = cycle.blocked else { return self.rest(arc, rises) };
        let leaving = self.tree.branch(cut);
        self.rest(leaving.arc as usize, leaving.points_down == is_above_tail);

        let (moved, parent) = if is_above_tail { (tail, head) } else { (head, tail) };
        let (onward, back) = (width - &cycle.sent, cycle.sent);
        let residual = if is_above_tail { [back, onward] } else { [onward, back] };
        self.tree.regraft(
            cut,
            moved,
            parent,
            cycle.apex,
            Branch { arc: arc as u32, points_down: moved == to, residual },
        );
        let shift = if moved == to { length.minus(&tension) } else { tension - &length };
        (self.arcs[arc].least, self.arcs[arc].most) = (length.clone(), length);
        // Only differences of potentials count, so either side may move. The root must not drift out of the width.
        self.tree.for_each_on_smaller_side(moved, |vertex, is_below| {
            if is_below { self.potentials[vertex] += &shift } else { self.potentials[vertex] -= &shift }
        });
        let root = self.potentials[0].clone();
        if root > self.unbounded || -root.clone() > self.unbounded {
            self.potentials.iter_mut().for_each(|potential| *potential -= &root);
        }
    }

    /// Leaves an arc out of the tree, with its flow at the start or the end of its step.
    fn rest(&mut self, arc: usize, is_at_end: bool) {
        self.at_step[arc] += usize::from(is_at_end);
        let step = self.at_step[arc];
        let most = if self.steps[step].flow == F::ZERO { &self.unbounded } else { &self.steps[step - 1].length };
        (self.arcs[arc].least, self.arcs[arc].most) = (self.steps[step].length.clone(), most.clone());
    }
}
