//! Two more ways to turn a sweep's states into plans: by an inside amount, and by a second list of states.

use super::excess::MARGIN;
use super::inside::Deferred;
use super::search::Stopped;
use super::states::{State, States};
use super::sweep::Sweep;
use crate::Number;
use crate::number::Int;

/// A state that is yet to be tried with the inside amounts.
pub(super) struct Untried<T, U> {
    need: T,
    /// In units of cost.
    excess: f64,
    state: State<U>,
}

impl<T: Int, U: Int> Sweep<'_, '_, T, U> {
    /// Notes the picked states that an inside amount might complete.
    pub(super) fn note_untried(&mut self, is_picked: impl Fn(&State<U>) -> bool) {
        let Some(Deferred { reach: [down, up], .. }) = self.layout.deferred else { return };
        let (within, per_cost) = (-down.widened::<U>()..=up.widened(), Int::to_f64(&self.per_cost));
        let picked = self.states.next().iter().filter(|state| is_picked(state) && within.contains(&state.need));
        self.untried.extend(picked.map(|state| Untried {
            need: state.need.widened(),
            excess: state.excess.to_f64() / per_cost,
            state: state.clone(),
        }));
    }

    /// Tries every deferred piece on the untried states, once there are `patience` of those for each piece.
    pub(super) fn try_inside(&mut self, patience: usize) -> Result<(), Stopped> {
        let Some(deferred) = self.layout.deferred else { return Ok(()) };
        if self.untried.is_empty() || self.untried.len() < patience * deferred.pieces.len() {
            return Ok(());
        }
        let mut untried = std::mem::take(&mut self.untried);
        untried.sort_by(|left, right| left.need.cmp(&right.need));
        let (mut room, mut unspent) = (self.rough_room(), 0);
        for (index, &(place, _)) in deferred.pieces.iter().enumerate() {
            let Some(within) = room else { break };
            let best = self.best_on(deferred, index, &untried, within, &mut unspent);
            if unspent > 1 << 16 {
                self.search.spend(std::mem::take(&mut unspent), 0)?;
            }
            let Some((cost, best)) = best.filter(|(cost, _)| self.search.room_above(cost).is_some()) else { continue };
            let mut amounts = Vec::new();
            self.spell_out(&self.states, &best.state, &mut amounts);
            if amounts.iter().any(|&(moved, _)| moved == place) {
                self.suspects.push((cost, index));
            } else {
                amounts.push((place, best.need.plus(&self.node.curves[place].base)));
                self.offer(cost, amounts);
                room = self.rough_room();
            }
        }
        self.search.spend(unspent, 0)
    }

    fn rough_room(&self) -> Option<f64> {
        self.search.room_above(self.bound).map(|room| room.to_f64())
    }

    /// The state that the piece completes most cheaply, with the cost, unless that is clearly beyond `room`.
    fn best_on<'s>(
        &self,
        deferred: &Deferred<T>,
        index: usize,
        untried: &'s [Untried<T, U>],
        room: f64,
        work: &mut usize,
    ) -> Option<(Number, &'s Untried<T, U>)> {
        let (place, piece) = &deferred.pieces[index];
        let curve = &self.node.curves[*place];
        let excess = curve.excess(self.layout.price);
        let on_piece = excess.on(piece);
        let numerator = |each: &Untried<T, U>| on_piece.at(&each.need.plus(&curve.base));
        let exact = |each: &Untried<T, U>| {
            self.cost_at(&each.state.excess)
                + Number::ratio(&numerator(each), &curve.denominator.times(&self.layout.price.run))
        };
        let (mut best, mut least) = (None, room);
        for (low, high) in excess.ranges(piece, room) {
            let (low, high) = (low - &curve.base, high - &curve.base);
            let from = &untried[untried.partition_point(|each| each.need < low)..];
            for each in from.iter().take_while(|each| each.need <= high) {
                *work += 1;
                if each.excess > least * MARGIN || each.need.minus(&low).modulo(&curve.step) != T::ZERO {
                    continue;
                }
                let rough = each.excess + excess.roughly(&numerator(each));
                let is_better = |best| rough * MARGIN < least || exact(each) < exact(best);
                if rough <= least * MARGIN && best.is_none_or(is_better) {
                    (best, least) = (Some(each), rough);
                    if rough == 0.0 {
                        break;
                    }
                }
            }
        }
        best.map(|best| (exact(best), best))
    }

    /// Meets in the middle: lists as many states again from the movers after `done`, and pairs each state with the
    /// nearest of those. That tries the square of their number, and so finds exact totals among huge amounts.
    pub(super) fn pair_up(&mut self, done: usize) -> Result<(), Stopped> {
        let (mut others, mut moves) = (States::new(U::ZERO, None), Vec::new());
        let wanted = self.states.current().len();
        for (at, mover) in self.layout.movers.iter().enumerate().skip(done + 1).take(64) {
            self.moves.list(mover, &mut moves);
            if others.current().len() * moves.len() > wanted {
                break;
            }
            others.begin();
            for each in &moves {
                others.extend(each, self.choices.len() as u32, |state| state.excess <= self.limit);
                self.choices.push((at, each.change.clone()));
            }
            self.search.spend(others.next().len(), self.states.bytes() + others.bytes())?;
            others.merge();
            others.advance(|_| true);
        }

        let (partners, mut next) = (others.current(), others.current().len());
        let pairs = self.states.current().iter().flat_map(|state| {
            while next > 0 && state.need.plus(&partners[next - 1].need) > U::ZERO {
                next -= 1;
            }
            partners[next.saturating_sub(1)..partners.len().min(next + 1)].iter().map(move |partner| (state, partner))
        });
        let closed = pairs.filter_map(|(state, partner)| {
            let excess = self.moves.close(&state.need.plus(&partner.need))? + &state.excess + &partner.excess;
            Some((excess, state, partner))
        });
        if let Some((excess, state, partner)) = closed.min_by(|left, right| left.0.cmp(&right.0)) {
            let mut amounts = self.moves.spell_out_closer(&state.need.plus(&partner.need));
            self.spell_out(&self.states, state, &mut amounts);
            self.spell_out(&others, partner, &mut amounts);
            self.offer(self.cost_at(&excess), amounts);
        }
        Ok(())
    }
}
