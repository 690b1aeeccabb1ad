//! The dynamic programme, over the stages from the flattest to the steepest.
//!
//! It keeps only states that the remaining stages could still complete within the limit. Each new state is tried with
//! the last stage at once, so plans turn up early and lower the limit. There is at most one state for each total, so
//! ties cost no more than a table would.

use dashu_int::IBig;

use super::moves::{Move, Moves, side_and_size};
use super::stage::Stage;
use super::staging::Staging;
use super::states::{State, States, Untried};
use crate::Number;
use crate::allocate::model::Node;
use crate::allocate::relax::{Bounds, MARGIN};
use crate::limits::Stopped;
use crate::number::{Int, Width, with_width};

/// States looked at between two merges, unless the list itself is longer.
const BATCH: usize = 1 << 14;

/// The number of states at which they are first paired with a second list.
const FIRST_PAIRING: usize = 1 << 13;

/// A deferred piece that may yet be part of a better plan: a lower bound on that plan's cost, and the piece's index.
pub(crate) type Candidate = (Number, usize);

/// Offers the cheapest plan of interest in the node, unless that has an interior amount on one of the pieces returned.
pub(crate) fn solve<T: Int>(
    bounds: &mut Bounds<T>,
    node: &Node<T>,
    staging: &Staging<T>,
    bound: &Number,
) -> Result<Vec<Candidate>, Stopped> {
    let per_cost = &staging.denominator * staging.multiplier.run.to_big();
    let widest = bounds.gap_above(bound).map_or(IBig::ZERO, |gap| (gap.to_big() * &per_cost).floor());
    let widths = node.curves.iter().map(|curve| curve.high().minus(curve.low()).to_f64());
    let largest = Int::to_f64(&widest).max(2.0 * widths.sum::<f64>() + staging.residual.to_f64());
    with_width!(Width::holding(2.0 * largest + 2.0), U => {
        let mut program = Program::<T, U>::new(bounds, node, staging, bound, per_cost, &widest);
        program.run().map(|()| program.candidates)
    })
}

pub(super) struct Program<'a, 'b, T, U> {
    pub(super) bounds: &'a mut Bounds<'b, T>,
    pub(super) node: &'a Node<T>,
    pub(super) staging: &'a Staging<'a, T>,
    pub(super) moves: Moves<'a, T, U>,
    pub(super) states: States<U>,
    /// The stage and the change of each choice that a state refers to.
    pub(super) choices: Vec<(usize, U)>,
    pub(super) untried: Vec<Untried<T, U>>,
    pub(super) candidates: Vec<Candidate>,
    pub(super) bound: &'a Number,
    /// Units of reduced cost in one unit of cost.
    pub(super) per_cost: IBig,
    /// The most reduced cost that a plan of interest can have; negative once there can be none.
    pub(super) limit: U,
}

/// A lower bound on the cost to go: what the stages from some point on can do.
#[derive(Clone)]
struct CostToGo<U> {
    reach: [U; 2],
    slope: [f64; 2],
    cheapest: f64,
    spacing: U,
    /// How far the last stage goes for less than `slope`, and its reduced cost for that.
    cheap_completion: [(U, f64); 2],
}

impl<U: Int> CostToGo<U> {
    /// False only if the state cannot be completed within `limit`.
    #[inline]
    fn admits(&self, state: &State<U>, limit: &U) -> bool {
        let (side, size) = side_and_size(&state.need);
        if state.reduced_cost > *limit || size > self.reach[side] {
            return false;
        }
        let (cheap, cheap_cost) = &self.cheap_completion[side];
        size <= *cheap
            || (size - cheap).to_f64() * self.slope[side] + cheap_cost
                <= limit.minus(&state.reduced_cost).to_f64() * MARGIN
    }

    /// The same, for a state that the last stage alone has failed to complete.
    #[inline]
    fn keeps(&self, state: &State<U>, limit: &U) -> bool {
        self.admits(state, limit)
            && self.cheapest <= limit.minus(&state.reduced_cost).to_f64() * MARGIN
            && state.need.modulo(&self.spacing) == U::ZERO
    }
}

impl<'a, 'b, T: Int, U: Int> Program<'a, 'b, T, U> {
    fn new(
        bounds: &'a mut Bounds<'b, T>,
        node: &'a Node<T>,
        staging: &'a Staging<'a, T>,
        bound: &'a Number,
        per_cost: IBig,
        limit: &IBig,
    ) -> Self {
        let mut completion = staging.last_stage.iter().flat_map(|last_stage| &last_stage.places);
        let surplus_cost = Some(&staging.denominator * staging.multiplier.rise.to_big()).filter(|each| {
            IBig::ZERO <= *each && each <= limit && completion.any(|&place| node.curves[place].is_surplus)
        });
        let states = States::new(staging.residual.widened(), surplus_cost.as_ref().map(U::from_big));
        let moves = Moves::new(staging, limit);
        let limit = U::from_big(limit);
        let (choices, untried, candidates) = Default::default();
        Self { bounds, node, staging, moves, states, choices, untried, candidates, bound, per_cost, limit }
    }

    /// The cost to go after each stage, last first.
    fn costs_to_go(&self) -> Vec<CostToGo<U>> {
        let per_cost = Int::to_f64(&self.per_cost);
        let mut after = CostToGo {
            reach: [0, 1].map(|side| self.staging.completion_reach(side).widened()),
            slope: [f64::INFINITY; 2],
            cheapest: f64::INFINITY,
            spacing: self.staging.completion_spacing().widened(),
            cheap_completion: [(U::ZERO, 0.0), (U::ZERO, 0.0)],
        };
        let step = |stage: &Stage<T>| {
            let cheap_completion = [0, 1].map(|side| self.moves.completes_cheaply(side, after.slope[side]));
            let to_go = CostToGo { cheap_completion, spacing: after.spacing.clone().max(U::ONE), ..after.clone() };
            for side in 0..2 {
                after.reach[side] += &stage.reach[side].widened();
                after.slope[side] = after.slope[side].min(stage.slope[side] * per_cost);
            }
            after.cheapest = after.cheapest.min(stage.cheapest * per_cost);
            after.spacing = after.spacing.common_divisor(&stage.spacing.widened());
            to_go
        };
        self.staging.stages.iter().rev().map(step).collect()
    }

    fn run(&mut self) -> Result<(), Stopped> {
        self.tighten_limit();
        self.states.begin();
        self.offer_best(|_| true);
        self.note_untried(|_| true);
        self.try_interior(0)?;
        let mut moves = Vec::new();
        let mut next_pairing = FIRST_PAIRING;
        for (at, to_go) in self.costs_to_go().iter().rev().enumerate() {
            if self.limit < U::ZERO || self.states.current().is_empty() {
                break;
            }
            self.moves.list(&self.staging.stages[at], &mut moves);
            moves.retain(|each| each.reduced_cost <= self.limit);
            if !moves.is_empty() {
                self.take(at, &moves, to_go)?;
                self.try_interior(2)?;
            }
            if self.states.current().len() >= next_pairing && self.limit >= U::ZERO {
                next_pairing = 4 * self.states.current().len();
                self.meet_in_the_middle(at)?;
            }
        }
        self.try_interior(0)
    }

    /// Extends the states by one stage.
    fn take(&mut self, stage: usize, moves: &[Move<U>], to_go: &CostToGo<U>) -> Result<(), Stopped> {
        self.states.begin();
        let mut unmerged = 0;
        for (count, each) in moves.iter().enumerate() {
            if self.states.extend(each, self.choices.len() as u32, |state| to_go.admits(state, &self.limit)) {
                self.choices.push((stage, each.change.clone()));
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
        self.states.advance(|state| to_go.keeps(state, &self.limit));
        self.spend(0)
    }

    fn spend(&mut self, work: usize) -> Result<(), Stopped> {
        let noted = size_of_val(&self.choices[..]) + 2 * size_of_val(&self.untried[..]);
        self.bounds.spend(work, self.states.bytes() + self.moves.bytes() + noted)
    }

    /// Completes the picked states with the last stage, and offers the best if it is within the limit or the first.
    fn offer_best(&mut self, is_picked: impl Fn(&State<U>) -> bool) {
        let picked = self.states.next().iter().filter(|state| is_picked(state));
        let completed =
            picked.filter_map(|state| Some((self.moves.complete(&state.need)? + &state.reduced_cost, state)));
        let best = completed.min_by(|left, right| left.0.cmp(&right.0));
        let Some((reduced_cost, state)) =
            best.filter(|(reduced_cost, _)| *reduced_cost <= self.limit || self.bounds.incumbent.is_none())
        else {
            return;
        };
        let mut amounts = self.moves.recover_last_stage(&state.need);
        self.recover(&self.states, state, &mut amounts);
        self.offer(self.cost_at(&reduced_cost), amounts);
    }

    pub(super) fn cost_at(&self, reduced_cost: &U) -> Number {
        self.bound + Number::quotient(&reduced_cost.to_big(), &self.per_cost)
    }

    /// Adds the places and amounts of the curves that a state has moved.
    pub(super) fn recover(&self, states: &States<U>, state: &State<U>, amounts: &mut Vec<(usize, T)>) {
        for (stage, change) in states.choices(state).map(|choice| &self.choices[choice as usize]) {
            self.moves.recover(&self.staging.stages[*stage], change, amounts);
        }
    }

    pub(super) fn offer(&mut self, cost: Number, amounts: Vec<(usize, T)>) {
        self.bounds.offer_in(self.node, cost, amounts);
        self.tighten_limit();
    }

    /// Keeps the limit within the gap, and below the reduced cost of the best plan.
    fn tighten_limit(&mut self) {
        let scaled = |gap: Number| gap.to_big() * &self.per_cost;
        let within = self.bounds.gap_above(self.bound).map_or(-IBig::ONE, |gap| scaled(gap).floor());
        let below = self.bounds.incumbent.as_ref().map(|best| scaled(&best.cost - self.bound).ceil() - IBig::ONE);
        self.limit = U::from_big(&below.into_iter().fold(within, IBig::min).max(-IBig::ONE));
    }
}
