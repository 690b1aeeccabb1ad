//! Lists of undominated states (Nemhauser and Ullmann, 1969): for each amount still needed, the least reduced cost that
//! gets there.

use super::moves::Move;
use crate::number::Int;

/// The `choice` of a state whose last move is in the trail.
const SETTLED: u32 = u32::MAX;
/// The `link` of a state without moves.
const START: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct State<U> {
    /// What the total still lacks; negative if it is over.
    pub(super) need: U,
    pub(super) reduced_cost: U,
    /// Its last link in the trail, or that of its parent while it is new.
    link: u32,
    /// While it is new, the choice that made it; otherwise [`SETTLED`].
    choice: u32,
}

/// A state that is yet to be tried with the interior amounts.
pub(super) struct Untried<T, U> {
    pub(super) need: T,
    /// In units of cost.
    pub(super) reduced_cost: f64,
    pub(super) state: State<U>,
}

/// One move, and the link before it.
struct Link {
    before: u32,
    choice: u32,
}

pub(super) struct States<U> {
    /// By rising need.
    current: Vec<State<U>>,
    /// Sorted runs, made from `current` by the stage under way.
    next: Vec<State<U>>,
    merged: usize,
    /// The most states that a list has had. Its memory stays in use when it shrinks.
    longest: usize,
    trail: Vec<Link>,
    /// The reduced cost of each unit of surplus, if any amount of it may be thrown away.
    surplus_cost: Option<U>,
}

impl<U: Int> State<U> {
    pub(super) fn is_new(&self) -> bool {
        self.choice != SETTLED
    }
}

impl<U: Int> States<U> {
    pub(super) fn new(need: U, surplus_cost: Option<U>) -> Self {
        let start = State { need, reduced_cost: U::ZERO, link: START, choice: SETTLED };
        Self { current: vec![start], next: Vec::new(), merged: 0, longest: 1, trail: Vec::new(), surplus_cost }
    }

    pub(super) fn current(&self) -> &[State<U>] {
        &self.current
    }

    pub(super) fn next(&self) -> &[State<U>] {
        &self.next
    }

    /// How many of the next states the last merge left.
    pub(super) fn merged(&self) -> usize {
        self.merged
    }

    /// Starts on a stage, with the states in which it stays put.
    pub(super) fn begin(&mut self) {
        self.next.clone_from(&self.current);
        self.merged = self.next.len();
    }

    /// Adds the `worthy` states that a move makes, and tells whether there are any.
    #[inline]
    pub(super) fn extend(&mut self, by: &Move<U>, choice: u32, worthy: impl Fn(&State<U>) -> bool) -> bool {
        let moved = self.current.iter().map(|parent| State {
            need: parent.need.minus(&by.change),
            reduced_cost: parent.reduced_cost.plus(&by.reduced_cost),
            link: parent.link,
            choice,
        });
        // Where states are dense, most moves lead to a total that is as cheap already. Sorting those would cost more.
        let mut known = &self.current[..];
        let is_cheaper = |state: &State<U>| {
            while let [first, rest @ ..] = known
                && first.need < state.need
            {
                known = rest;
            }
            known.first().is_none_or(|old| old.need != state.need || state.reduced_cost < old.reduced_cost)
        };
        let before = self.next.len();
        self.next.extend(moved.filter(worthy).filter(is_cheaper));
        self.next.len() > before
    }

    /// Sorts the next states and drops the dominated ones. Of two equal ones, the older stays.
    pub(super) fn merge(&mut self) {
        self.longest = self.longest.max(self.next.len());
        self.next.sort_by(|left, right| left.need.cmp(&right.need));
        self.next.dedup_by(|state, kept| {
            let same = state.need == kept.need;
            if same && state.reduced_cost < kept.reduced_cost {
                std::mem::swap(state, kept);
            }
            same
        });
        if let Some(per_unit) = &self.surplus_cost {
            self.next.dedup_by(|state, kept| {
                let (spare, saved) = (state.need.minus(&kept.need), state.reduced_cost.minus(&kept.reduced_cost));
                U::cmp_products(per_unit, &spare, &saved, &U::ONE).is_le()
            });
        }
        self.merged = self.next.len();
    }

    /// Makes the merged next states the current ones, as far as they are `worthy`.
    pub(super) fn advance(&mut self, worthy: impl Fn(&State<U>) -> bool) {
        self.next.retain_mut(|state| {
            let is_kept = worthy(state);
            if is_kept && state.is_new() {
                self.trail.push(Link { before: state.link, choice: state.choice });
                (state.link, state.choice) = ((self.trail.len() - 1) as u32, SETTLED);
            }
            is_kept
        });
        std::mem::swap(&mut self.current, &mut self.next);
        self.next.clear();
    }

    /// The choices that lead to a state, last first.
    pub(super) fn choices(&self, state: &State<U>) -> impl Iterator<Item = u32> {
        let links =
            std::iter::successors(self.trail.get(state.link as usize), |link| self.trail.get(link.before as usize));
        state.is_new().then_some(state.choice).into_iter().chain(links.map(|link| link.choice))
    }

    /// The most that is held until the next merge is done, with its scratch space. Too much if links would run out.
    pub(super) fn bytes(&self) -> usize {
        if self.trail.len() + self.next.len() + self.current.len() >= START as usize {
            return usize::MAX / 2;
        }
        // Before the next check, the next states may grow to twice the current ones.
        let longest = self.longest.max(self.next.len()).max(2 * self.current.len());
        let on_heap = if std::mem::needs_drop::<U>() { 64 } else { 0 };
        let links = self.trail.len() + self.next.len();
        longest * (5 * size_of::<State<U>>() / 2 + 2 * on_heap) + links * size_of::<Link>()
    }
}
