//! Dynamic programming over the movers of a layout, from the flattest to the steepest.
//!
//! It keeps only states that the remaining movers could still complete within the limit. Each new state is tried with
//! the closer at once, so plans turn up early and lower the limit. There is at most one state for each total, so ties
//! cost no more than a table would.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::curve::MARGIN;
use super::layout::{Layout, Mover};
use super::moves::{Move, Moves, side_and_size};
use super::node::Node;
use super::search::{Search, Stopped};
use super::states::{State, States};
use crate::Number;
use crate::number::{Int, Width, with_width};

/// States looked at between two merges, unless the list itself is longer.
const BATCH: usize = 1 << 14;

/// Offers the cheapest plan of the node, if it costs at most `room` more than `bound`.
pub(super) fn sweep<T: Int>(
    search: &mut Search<T>,
    node: &Node<T>,
    layout: &Layout<T>,
    bound: &Number,
    room: &Number,
) -> Result<(), Stopped> {
    let per_cost = &layout.denominator * layout.price.run.to_big();
    let limit = (room.to_big() * &per_cost).floor();
    let widths = layout.curves.iter().map(|curve| curve.high().minus(curve.low()).to_f64());
    let largest = Int::to_f64(&limit).max(widths.sum::<f64>() + layout.residual.to_f64());
    with_width!(Width::holding(2.0 * largest + 2.0), U => {
        let mut sweep = Sweep::<T, U>::new(search, node, layout, bound, per_cost, &limit);
        sweep.run()
    })
}

struct Sweep<'a, 'b, T, U> {
    search: &'a mut Search<'b, T>,
    node: &'a Node<T>,
    layout: &'a Layout<'a, T>,
    moves: Moves<'a, T, U>,
    states: States<U>,
    /// The mover and the change of each choice that a state refers to.
    choices: Vec<(usize, U)>,
    bound: &'a Number,
    /// Units of excess in one unit of cost.
    per_cost: IBig,
    /// The most excess that a plan of interest can have; negative once there can be none.
    limit: U,
}

/// What the movers from some point on can do, together with the closer.
#[derive(Clone)]
struct Outlook<U> {
    reach: [U; 2],
    slope: [f64; 2],
    cheapest: f64,
    spacing: U,
    /// How far the closer goes for less than `slope`, and its excess for that.
    cheap_close: [(U, f64); 2],
}

impl<U: Int> Outlook<U> {
    /// False only if the state cannot be completed within `limit`.
    #[inline]
    fn admits(&self, state: &State<U>, limit: &U) -> bool {
        let (side, size) = side_and_size(&state.need);
        if state.excess > *limit || size > self.reach[side] {
            return false;
        }
        let (cheap, cheap_excess) = &self.cheap_close[side];
        size <= *cheap
            || (size - cheap).to_f64() * self.slope[side] + cheap_excess <= limit.minus(&state.excess).to_f64() * MARGIN
    }

    /// The same, for a state that the closer alone has failed to complete.
    #[inline]
    fn keeps(&self, state: &State<U>, limit: &U) -> bool {
        self.admits(state, limit)
            && self.cheapest <= limit.minus(&state.excess).to_f64() * MARGIN
            && state.need.modulo(&self.spacing) == U::ZERO
    }
}

impl<'a, 'b, T: Int, U: Int> Sweep<'a, 'b, T, U> {
    fn new(
        search: &'a mut Search<'b, T>,
        node: &'a Node<T>,
        layout: &'a Layout<'a, T>,
        bound: &'a Number,
        per_cost: IBig,
        limit: &IBig,
    ) -> Self {
        let mut closing = layout.closer.iter().flat_map(|closer| &closer.places);
        let surplus_excess = Some(&layout.denominator * layout.price.rise.to_big())
            .filter(|each| IBig::ZERO <= *each && each <= limit && closing.any(|&place| node.curves[place].is_surplus));
        let states = States::new(layout.residual.widened(), surplus_excess.as_ref().map(U::from_big));
        let (moves, limit) = (Moves::new(layout, limit), U::from_big(limit));
        Self { search, node, layout, moves, states, choices: Vec::new(), bound, per_cost, limit }
    }

    /// The outlook after each mover, last first.
    fn outlooks(&self) -> Vec<Outlook<U>> {
        // If this is capped, the slopes are too low, which is safe.
        let per_cost = Int::to_f64(&self.per_cost).min(f64::MAX);
        let closer = self.layout.closer.as_ref();
        let mut after = Outlook {
            reach: [0, 1].map(|side| closer.map_or(U::ZERO, |closer| closer.reach[side].widened())),
            slope: [f64::INFINITY; 2],
            cheapest: f64::INFINITY,
            spacing: closer.map_or(U::ZERO, |closer| closer.spacing.widened()),
            cheap_close: [(U::ZERO, 0.0), (U::ZERO, 0.0)],
        };
        let step = |mover: &Mover<T>| {
            let cheap_close = [0, 1].map(|side| self.moves.closes_cheaply(side, after.slope[side]));
            let outlook = Outlook { cheap_close, spacing: after.spacing.clone().max(U::ONE), ..after.clone() };
            for side in 0..2 {
                after.reach[side] += &mover.reach[side].widened();
                after.slope[side] = after.slope[side].min(mover.slope[side] * per_cost);
            }
            after.cheapest = after.cheapest.min(mover.cheapest * per_cost);
            after.spacing = after.spacing.common_divisor(&mover.spacing.widened());
            outlook
        };
        self.layout.movers.iter().rev().map(step).collect()
    }

    fn run(&mut self) -> Result<(), Stopped> {
        self.states.begin();
        self.offer_best(|_| true);
        let (mut moves, mut passed) = (Vec::new(), Passed::default());
        for (at, outlook) in self.outlooks().iter().rev().enumerate() {
            if self.limit < U::ZERO || self.states.current().is_empty() {
                break;
            }
            self.moves.list(&self.layout.movers[at], &mut moves);
            passed.thin_out(&mut moves, &self.limit);
            if !moves.is_empty() && !self.take(at, &moves, outlook)? {
                passed.record(&moves);
            }
        }
        Ok(())
    }

    /// Extends the states by one mover. Tells whether that made one without an inside amount.
    fn take(&mut self, mover: usize, moves: &[Move<U>], outlook: &Outlook<U>) -> Result<bool, Stopped> {
        self.states.begin();
        let mut unmerged = 0;
        for (count, each) in moves.iter().enumerate() {
            let (limit, choice) = (&self.limit, self.choices.len() as u32);
            let (seen, made) = self.states.extend(each, choice, |state| outlook.admits(state, limit));
            if made {
                self.choices.push((mover, each.change.clone()));
            }
            unmerged += seen;
            if count + 1 == moves.len() || unmerged > BATCH.max(self.states.merged()) {
                let bytes = self.states.bytes() + self.moves.bytes() + size_of_val(&self.choices[..]);
                self.search.spend(std::mem::take(&mut unmerged), bytes)?;
                self.states.merge();
                self.offer_best(State::is_new);
                if self.limit < U::ZERO {
                    break;
                }
            }
        }
        let limit = &self.limit;
        Ok(self.states.advance(|state| outlook.keeps(state, limit)))
    }

    /// Completes the picked states with the closer, offers the best if it is within the limit, and lowers that.
    fn offer_best(&mut self, is_picked: impl Fn(&State<U>) -> bool) {
        let picked = self.states.next().iter().filter(|state| is_picked(state));
        let closed = picked.filter_map(|state| Some((self.moves.close(&state.need)? + &state.excess, state)));
        let Some((excess, state)) = closed.min_by(|left, right| left.0.cmp(&right.0)) else { return };
        if excess > self.limit {
            return;
        }
        let cost = self.bound + Number::from_big(RBig::from_parts_signed(excess.to_big(), self.per_cost.clone()));
        self.search.offer_in(self.node, cost, || {
            let mut amounts = Vec::new();
            self.layout.closer.iter().for_each(|closer| self.moves.spell_out(closer, &state.need, &mut amounts));
            for (mover, change) in self.states.choices(state).map(|choice| &self.choices[choice as usize]) {
                self.moves.spell_out(&self.layout.movers[*mover], change, &mut amounts);
            }
            amounts
        });
        // Costs are whole on the common denominator, so those of two plans differ by the price's run at least.
        self.limit = U::from_big(&(excess.to_big() - self.layout.price.run.to_big()).max(-IBig::ONE));
    }
}

/// The cheapest inside move for each change, among the curves that no state without an inside amount has moved.
///
/// Inside moves only extend such states. So whichever of them a later curve would extend, the passed curve was free to
/// extend too, and the later move matters only if it is cheaper.
#[derive(Default)]
struct Passed<U> {
    /// Changes, rising, and their excess.
    cheapest: Vec<(U, U)>,
}

impl<U: Int> Passed<U> {
    fn thin_out(&self, moves: &mut Vec<Move<U>>, limit: &U) {
        let mut passed = self.cheapest.iter().peekable();
        moves.retain(|each| {
            while each.inside && passed.next_if(|(change, _)| *change < each.change).is_some() {}
            let beats = |(change, excess): &&(U, U)| *change == each.change && *excess <= each.excess;
            each.excess <= *limit && !(each.inside && passed.peek().is_some_and(beats))
        });
    }

    fn record(&mut self, moves: &[Move<U>]) {
        if moves.iter().any(|each| each.inside) {
            let inside = moves.iter().filter(|each| each.inside);
            self.cheapest.extend(inside.map(|each| (each.change.clone(), each.excess.clone())));
            self.cheapest.sort();
            self.cheapest.dedup_by(|later, first| later.0 == first.0);
        }
    }
}
