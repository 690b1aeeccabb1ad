//! Dynamic programming over the movers of a layout, from the flattest to the steepest.
//!
//! It keeps only states that the remaining movers could still complete within the limit. Each new state is tried with
//! the closer at once, so plans turn up early and lower the limit. There is at most one state for each total, so ties
//! cost no more than a table would.

use dashu_int::IBig;

use super::closing::Untried;
use super::excess::MARGIN;
use super::layout::{Layout, Mover};
use super::moves::{Move, Moves, side_and_size};
use super::node::Node;
use super::search::{Search, Stopped};
use super::states::{State, States};
use crate::Number;
use crate::number::{Int, Width, with_width};

/// States looked at between two merges, unless the list itself is longer.
const BATCH: usize = 1 << 14;

/// The number of states at which they are first paired with a second list.
const FIRST_PAIRING: usize = 1 << 13;

/// A deferred piece that may yet be part of a better plan: a lower bound on that plan's cost, and the piece's index.
pub(super) type Suspect = (Number, usize);

/// Offers the cheapest plan of interest in the node, unless that has an inside amount on one of the pieces returned.
pub(super) fn sweep<T: Int>(
    search: &mut Search<T>,
    node: &Node<T>,
    layout: &Layout<T>,
    bound: &Number,
) -> Result<Vec<Suspect>, Stopped> {
    let per_cost = &layout.denominator * layout.price.run.to_big();
    let widest = search.room_above(bound).map_or(IBig::ZERO, |room| (room.to_big() * &per_cost).floor());
    let widths = node.curves.iter().map(|curve| curve.high().minus(curve.low()).to_f64());
    let largest = Int::to_f64(&widest).max(2.0 * widths.sum::<f64>() + layout.residual.to_f64());
    with_width!(Width::holding(2.0 * largest + 2.0), U => {
        let mut sweep = Sweep::<T, U>::new(search, node, layout, bound, per_cost, &widest);
        sweep.run().map(|()| sweep.suspects)
    })
}

pub(super) struct Sweep<'a, 'b, T, U> {
    pub(super) search: &'a mut Search<'b, T>,
    pub(super) node: &'a Node<T>,
    pub(super) layout: &'a Layout<'a, T>,
    pub(super) moves: Moves<'a, T, U>,
    pub(super) states: States<U>,
    /// The mover and the change of each choice that a state refers to.
    pub(super) choices: Vec<(usize, U)>,
    pub(super) untried: Vec<Untried<T, U>>,
    pub(super) suspects: Vec<Suspect>,
    pub(super) bound: &'a Number,
    /// Units of excess in one unit of cost.
    pub(super) per_cost: IBig,
    /// The most excess that a plan of interest can have; negative once there can be none.
    pub(super) limit: U,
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
        let (choices, untried, suspects) = Default::default();
        Self { search, node, layout, moves, states, choices, untried, suspects, bound, per_cost, limit }
    }

    /// The outlook after each mover, last first.
    fn outlooks(&self) -> Vec<Outlook<U>> {
        let per_cost = Int::to_f64(&self.per_cost);
        let mut after = Outlook {
            reach: [0, 1].map(|side| self.layout.closing_reach(side).widened()),
            slope: [f64::INFINITY; 2],
            cheapest: f64::INFINITY,
            spacing: self.layout.closing_spacing().widened(),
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
        self.tighten_limit();
        self.states.begin();
        self.offer_best(|_| true);
        self.note_untried(|_| true);
        self.try_inside(0)?;
        let (mut moves, mut next_pairing) = (Vec::new(), FIRST_PAIRING);
        for (at, outlook) in self.outlooks().iter().rev().enumerate() {
            if self.limit < U::ZERO || self.states.current().is_empty() {
                break;
            }
            self.moves.list(&self.layout.movers[at], &mut moves);
            moves.retain(|each| each.excess <= self.limit);
            if !moves.is_empty() {
                self.take(at, &moves, outlook)?;
                self.try_inside(2)?;
            }
            if self.states.current().len() >= next_pairing && self.limit >= U::ZERO {
                next_pairing = 4 * self.states.current().len();
                self.pair_up(at)?;
            }
        }
        self.try_inside(0)
    }

    /// Extends the states by one mover.
    fn take(&mut self, mover: usize, moves: &[Move<U>], outlook: &Outlook<U>) -> Result<(), Stopped> {
        self.states.begin();
        let mut unmerged = 0;
        for (count, each) in moves.iter().enumerate() {
            if self.states.extend(each, self.choices.len() as u32, |state| outlook.admits(state, &self.limit)) {
                self.choices.push((mover, each.change.clone()));
            }
            unmerged += self.states.current().len();
            if count + 1 == moves.len() || unmerged > BATCH.max(self.states.merged()) {
                self.spend(std::mem::take(&mut unmerged))?;
                self.states.merge();
                self.spend(0)?;
                self.offer_best(State::is_new);
                if self.limit < U::ZERO {
                    return Ok(());
                }
            }
        }
        self.note_untried(State::is_new);
        self.states.advance(|state| outlook.keeps(state, &self.limit));
        self.spend(0)
    }

    fn spend(&mut self, work: usize) -> Result<(), Stopped> {
        let noted = size_of_val(&self.choices[..]) + 2 * size_of_val(&self.untried[..]);
        self.search.spend(work, self.states.bytes() + self.moves.bytes() + noted)
    }

    /// Completes the picked states with the closer, and offers the best if it is within the limit or the first plan.
    fn offer_best(&mut self, is_picked: impl Fn(&State<U>) -> bool) {
        let picked = self.states.next().iter().filter(|state| is_picked(state));
        let closed = picked.filter_map(|state| Some((self.moves.close(&state.need)? + &state.excess, state)));
        let best = closed.min_by(|left, right| left.0.cmp(&right.0));
        let Some((excess, state)) = best.filter(|(excess, _)| *excess <= self.limit || self.search.best.is_none())
        else {
            return;
        };
        let mut amounts = self.moves.spell_out_closer(&state.need);
        self.spell_out(&self.states, state, &mut amounts);
        self.offer(self.cost_at(&excess), amounts);
    }

    pub(super) fn cost_at(&self, excess: &U) -> Number {
        self.bound + Number::ratio(&excess.to_big(), &self.per_cost)
    }

    /// Adds the places and amounts of the curves that a state has moved.
    pub(super) fn spell_out(&self, states: &States<U>, state: &State<U>, amounts: &mut Vec<(usize, T)>) {
        for (mover, change) in states.choices(state).map(|choice| &self.choices[choice as usize]) {
            self.moves.spell_out(&self.layout.movers[*mover], change, amounts);
        }
    }

    pub(super) fn offer(&mut self, cost: Number, amounts: Vec<(usize, T)>) {
        self.search.offer_in(self.node, cost, amounts);
        self.tighten_limit();
    }

    /// Keeps the limit within the room, and below the excess of the best plan.
    fn tighten_limit(&mut self) {
        let scaled = |room: Number| room.to_big() * &self.per_cost;
        let within = self.search.room_above(self.bound).map_or(-IBig::ONE, |room| scaled(room).floor());
        let below = self.search.best.as_ref().map(|best| scaled(&best.cost - self.bound).ceil() - IBig::ONE);
        self.limit = U::from_big(&below.into_iter().fold(within, IBig::min).max(-IBig::ONE));
    }
}
