//! Unit commitment: best-first branch and bound on how many of a class of alike units are on.
//!
//! A *unit* is a source that is off, or else has a convex cost. The relaxation runs part of one. Branching on that unit
//! only brings in its neighbour, but branching on the number in its class closes most of the gap. Strong branching
//! (Applegate, Bixby, Chvátal and Cook, 1995) picks among the classes that hold it.

mod classes;
mod dual;

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::ops::Range;

use crate::Number;
use crate::allocate::model::{Curve, Node, Piece, base_cost, leeway};
use crate::allocate::relax::{Bounds, Multiplier, exactly, relax};
use crate::kernel::shared_sort::SharedSort;
use crate::limits::Stopped;
use crate::number::Int;
use classes::{Hierarchy, cluster};
use dual::{Count, Dual, FloatPiece, Solution, choose};

/// Pricing this many curves in floats counts as one step of work.
const PRICED_PER_STEP: usize = 16;

pub(super) struct Commitment<T> {
    root: Node<T>,
    /// The place of each unit among the curves.
    places: Vec<usize>,
    hierarchy: Hierarchy,
    dual: Dual,
    waiting: BinaryHeap<Subproblem>,
    /// The next to visit, while there is no plan of this search's own.
    diving: Option<Subproblem>,
    has_plan: bool,
}

struct Subproblem {
    counts: Vec<Count>,
    solution: Solution,
}

impl<T: Int> Commitment<T> {
    /// `None` unless every curve is a unit or convex, all have one step, some unit's cost is strictly convex, and floats
    /// hold the amounts with room to spare.
    pub(super) fn new(curves: &[Curve<T>], target: &T, price: f64) -> Option<Self> {
        let is_convex = |piece: &Piece<T>| piece.square >= T::ZERO;
        let suits = |curve: &Curve<T>| match &curve.pieces[..] {
            [only] => is_convex(only),
            [off, on] => off.low == T::ZERO && off.high == T::ZERO && is_convex(on),
            _ => false,
        };
        let is_curved = |curve: &Curve<T>| curve.pieces.get(1).is_some_and(Piece::is_strictly_convex);
        if !curves.iter().all(suits) || !curves.iter().any(is_curved) {
            return None;
        }
        let curves = curves.to_vec();
        let target = target.clone();
        let mut root = Node { curves, target, settled: Vec::new(), spent: Number::ZERO, is_in_rounds: false };
        if !root.propagate() || root.curves.iter().any(|curve| curve.step != root.curves[0].step) {
            return None;
        }

        let mut units = Vec::new();
        let mut others = Vec::new();
        let mut idle_cost = 0.0;
        let mut sizes = [1.0, root.target.to_f64().abs()];
        for (place, curve) in root.curves.iter().enumerate() {
            let level = if let [off, _] = &curve.pieces[..] { off.at(&off.low) } else { T::ZERO };
            let rough = FloatPiece::new(curve, curve.pieces.last()?, &level);
            let idle = level.to_f64() / curve.denominator.to_f64();
            idle_cost += idle;
            sizes = [sizes[0] + rough.size() + idle.abs(), sizes[1] + rough.low.abs() + rough.high().abs()];
            if curve.pieces.len() == 2 { units.push((place, rough)) } else { others.push(rough) }
        }
        if units.is_empty() || sizes[0] > 1e100 || sizes[1] * (root.curves.len() + 32) as f64 > 1e14 {
            return None;
        }
        let hierarchy =
            cluster(&mut units, &|(_, unit): &(_, FloatPiece)| [unit.low, unit.high(), 2.0 * unit.best(price).1]);
        let (places, units) = units.into_iter().unzip();
        let mut dual = Dual { units, others, idle_cost, target: root.target.to_f64(), sizes, work: 0 };
        let diving = dual.solve(&[], price, f64::MAX).map(|solution| Subproblem { counts: Vec::new(), solution });
        Some(Self { root, places, hierarchy, dual, waiting: BinaryHeap::new(), diving, has_plan: false })
    }

    /// Goes on until the search has done this much `work` in all, or is finished.
    pub(super) fn advance(&mut self, bounds: &mut Bounds<T>, work: usize) -> Result<(), Stopped> {
        while bounds.work < work && !bounds.is_finished() {
            let cutoff = self.cutoff(bounds);
            let is_open = |next: &Subproblem| next.solution.bound < cutoff;
            let Some(next) = self.diving.take().filter(is_open).or_else(|| self.waiting.pop().filter(is_open)) else {
                bounds.finish();
                break;
            };
            self.visit(next, bounds);
            if let Some(lowest) = self.waiting.peek().into_iter().chain(&self.diving).max() {
                let lowest = exactly(lowest.solution.bound);
                if lowest > bounds.lower_bound {
                    bounds.raise_lower_bound(lowest);
                }
            }
            let bytes = self.waiting.len() * (2 * self.places.len() + 1024);
            bounds.spend(std::mem::take(&mut self.dual.work) / PRICED_PER_STEP + 1, bytes)?;
        }
        Ok(())
    }

    /// A bound at or above this rules out a better plan.
    fn cutoff(&self, bounds: &Bounds<T>) -> f64 {
        let best = bounds.incumbent.as_ref().map(|best| best.cost.to_f64());
        best.map_or(2.0 * self.dual.sizes[0], |best| {
            best + 4.0 * f64::EPSILON * (best.abs() + 1.0) - if bounds.has_whole_costs() { 0.999 } else { 0.0 }
        })
    }

    fn visit(&mut self, Subproblem { counts, solution }: Subproblem, bounds: &mut Bounds<T>) {
        let [low, high] = &solution.sides;
        let split = (0..self.places.len()).find(|&unit| low.is_on[unit] != high.is_on[unit]);
        // Floats cannot tell a tie with the incumbent, so the exact test must.
        let may_tie = self.cutoff(bounds) - solution.bound <= 16.0 * self.dual.error(low.price);
        for side in [low, high].into_iter().take(if split.is_none() { 1 } else { 2 * usize::from(may_tie) }) {
            if self
                .dispatch(&side.is_on, bounds)
                .is_some_and(|multiplier| self.is_best(&counts, &side.is_on, &multiplier))
            {
                return;
            }
        }
        let on = |is_on: &[bool], class: &Range<usize>| is_on[class.clone()].iter().filter(|&&is_on| is_on).count();
        let mut cuts: Vec<(Range<usize>, usize)> = Vec::new();
        if let Some(unit) = split {
            for class in self.hierarchy.classes_of(unit) {
                let before = on(&low.is_on, &class);
                let after = on(&high.is_on, &class);
                let mixed = before as f64 + (after as f64 - before as f64) * low.slope / (low.slope - high.slope);
                cuts.extend(
                    (before != after)
                        .then(|| (class, (mixed as usize).clamp(before.min(after), before.max(after) - 1))),
                );
            }
        } else {
            // Rarely, the choice is whole and yet not proven. Any unit that is still free divides the subproblem.
            let is_free = |&unit: &usize| counts.iter().all(|count| count.class != (unit..unit + 1));
            let margin = |unit: usize| self.dual.units[unit].best(low.price).0.abs();
            let unit =
                (0..self.places.len()).filter(is_free).min_by(|&left, &right| margin(left).total_cmp(&margin(right)));
            cuts.extend(unit.map(|unit| (unit..unit + 1, 0)));
        }
        let mut children = self.strongest(&counts, &solution, cuts, self.cutoff(bounds));
        children.order();
        if !self.has_plan || may_tie {
            self.diving = children.pop();
        }
        self.waiting.extend(children);
    }

    /// The children of the cut that raises both bounds most. A cut is a class, and the most that one child has on.
    fn strongest(
        &mut self,
        counts: &[Count],
        parent: &Solution,
        cuts: Vec<(Range<usize>, usize)>,
        cutoff: f64,
    ) -> Vec<Subproblem> {
        let price = parent.sides[0].price;
        let mut best = (-1.0, Vec::new());
        let least_gain = self.dual.error(price) + 1e-6 * (cutoff - parent.bound);
        for (class, most) in cuts {
            let children = [(0, most), (most + 1, class.len())].into_iter().filter_map(|(least, most)| {
                let counts = with_count(counts, Count { class: class.clone(), least, most });
                let mut solution = self.dual.solve(&counts, price, cutoff)?;
                solution.bound = solution.bound.max(parent.bound);
                Some(Subproblem { counts, solution })
            });
            let children: Vec<_> = children.collect();
            let gain = |side: usize| {
                children.get(side).map_or(cutoff, |child| child.solution.bound) - parent.bound + least_gain
            };
            let score = gain(0) * gain(1);
            if children.is_empty() {
                return children;
            } else if score > best.0 {
                best = (score, children);
            }
        }
        best.1
    }

    /// Offers the cheapest plan with just these units on, and returns its multiplier.
    fn dispatch(&mut self, is_on: &[bool], bounds: &mut Bounds<T>) -> Option<Multiplier<T>> {
        let mut node = self.root.clone();
        for (&place, &is_on) in self.places.iter().zip(is_on) {
            node.curves[place].pieces.remove(usize::from(!is_on));
        }
        bounds.work += node.curves.len();
        leeway(&node.curves, &node.target)?;
        let relaxation = relax(&mut node.curves, &node.target);
        assert!(relaxation.as_ref().is_none_or(|each| each.residual == T::ZERO), "convex curves with one step meet it");
        bounds.offer_in(&node, base_cost(&node.curves).over(&T::ONE), Vec::new());
        self.has_plan = true;
        relaxation.map(|relaxation| relaxation.multiplier)
    }

    /// Whether no other choice within the counts is cheaper at the multiplier, in exact numbers. Then none has a cheaper
    /// plan.
    fn is_best(&self, counts: &[Count], is_on: &[bool], multiplier: &Multiplier<T>) -> bool {
        let value = |&place: &usize| {
            let curve = &self.root.curves[place];
            let [off, on] =
                [0, 1].map(|piece| curve.lagrangian(&curve.pieces[piece], multiplier).lowest(&curve.step).0);
            (on - off, &curve.denominator)
        };
        let values: Vec<_> = self.places.iter().map(value).collect();
        let order = |left: usize, right: usize| {
            let (value, over) = &values[left];
            let (other, under) = &values[right];
            T::cmp_products(value, under, other, over).then(is_on[right].cmp(&is_on[left]))
        };
        let gains = |unit: usize| values[unit].0 < T::ZERO || (values[unit].0 == T::ZERO && is_on[unit]);
        choose(counts, values.len(), order, gains).is_some_and(|best| best == is_on)
    }
}

/// The same counts and one more, with the smaller classes first.
fn with_count(counts: &[Count], new: Count) -> Vec<Count> {
    let mut counts = counts.to_vec();
    match counts.iter_mut().find(|count| count.class == new.class) {
        Some(old) => (old.least, old.most) = (old.least.max(new.least), old.most.min(new.most)),
        None => counts.insert(counts.partition_point(|count| count.class.len() < new.class.len()), new),
    }
    counts
}

/// The lowest bound is the greatest, and so leaves the heap first.
impl Ord for Subproblem {
    fn cmp(&self, other: &Self) -> Ordering {
        other.solution.bound.total_cmp(&self.solution.bound)
    }
}

impl PartialOrd for Subproblem {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Subproblem {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Subproblem {}
