//! Two more ways to complete states into plans: by an interior amount, and by a second list of states, as Horowitz and
//! Sahni (1974) meet in the middle.

use super::interior::Deferred;
use super::program::Program;
use super::states::{State, States, Untried};
use crate::Number;
use crate::allocate::relax::MARGIN;
use crate::kernel::shared_sort::SharedSort;
use crate::limits::Stopped;
use crate::number::Int;

impl<T: Int, U: Int> Program<'_, '_, T, U> {
    /// Notes the picked states that an interior amount might complete.
    pub(super) fn note_untried(&mut self, is_picked: impl Fn(&State<U>) -> bool) {
        let Some(Deferred { reach: [down, up], .. }) = self.staging.deferred else { return };
        let within = -down.widened::<U>()..=up.widened();
        let per_cost = Int::to_f64(&self.per_cost);
        let picked = self.states.next().iter().filter(|state| is_picked(state) && within.contains(&state.need));
        self.untried.extend(picked.map(|state| Untried {
            need: state.need.widened(),
            reduced_cost: state.reduced_cost.to_f64() / per_cost,
            state: state.clone(),
        }));
    }

    /// Tries every deferred piece on the untried states, once there are `patience` of those for each piece.
    pub(super) fn try_interior(&mut self, patience: usize) -> Result<(), Stopped> {
        let Some(deferred) = self.staging.deferred else { return Ok(()) };
        if self.untried.is_empty() || self.untried.len() < patience * deferred.pieces.len() {
            return Ok(());
        }
        let mut untried = std::mem::take(&mut self.untried);
        untried.order_by(|left, right| left.need.cmp(&right.need));
        let mut gap = self.rough_gap();
        let mut unspent = 0;
        for (index, &(place, _)) in deferred.pieces.iter().enumerate() {
            let Some(within) = gap else { break };
            let best = self.best_on(deferred, index, &untried, within, &mut unspent);
            if unspent > 1 << 16 {
                self.bounds.spend(std::mem::take(&mut unspent), 0)?;
            }
            let Some((cost, best)) = best.filter(|(cost, _)| self.bounds.gap_above(cost).is_some()) else { continue };
            let mut amounts = Vec::new();
            self.recover(&self.states, &best.state, &mut amounts);
            if amounts.iter().any(|&(moved, _)| moved == place) {
                self.candidates.push((cost, index));
            } else {
                amounts.push((place, best.need.plus(&self.node.curves[place].base)));
                self.offer(cost, amounts);
                gap = self.rough_gap();
            }
        }
        self.bounds.spend(unspent, 0)
    }

    fn rough_gap(&self) -> Option<f64> {
        self.bounds.gap_above(self.bound).map(|gap| gap.to_f64())
    }

    /// The state that the piece completes most cheaply, with the cost, unless that is clearly beyond `gap`.
    fn best_on<'s>(
        &self,
        deferred: &Deferred<T>,
        index: usize,
        untried: &'s [Untried<T, U>],
        gap: f64,
        work: &mut usize,
    ) -> Option<(Number, &'s Untried<T, U>)> {
        let (place, piece) = &deferred.pieces[index];
        let curve = &self.node.curves[*place];
        let reduced = curve.reduced_costs(self.staging.multiplier);
        let on_piece = reduced.on(piece);
        let numerator = |each: &Untried<T, U>| on_piece.at(&each.need.plus(&curve.base));
        let exact = |each: &Untried<T, U>| {
            self.cost_at(&each.state.reduced_cost)
                + Number::quotient(&numerator(each), &curve.denominator.times(&self.staging.multiplier.run))
        };
        let mut best = None;
        let mut least = gap;
        for (low, high) in reduced.ranges(piece, gap) {
            let (low, high) = (low - &curve.base, high - &curve.base);
            let from = &untried[untried.partition_point(|each| each.need < low)..];
            for each in from.iter().take_while(|each| each.need <= high) {
                *work += 1;
                if each.reduced_cost > least * MARGIN || each.need.minus(&low).modulo(&curve.step) != T::ZERO {
                    continue;
                }
                let rough = each.reduced_cost + reduced.roughly(&numerator(each));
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

    /// Meets in the middle: lists as many states again from the stages after `done`, and pairs each state with the
    /// nearest of those. That tries the square of their number, and so finds exact totals among huge amounts.
    pub(super) fn meet_in_the_middle(&mut self, done: usize) -> Result<(), Stopped> {
        let mut others = States::new(U::ZERO, None);
        let mut moves = Vec::new();
        let wanted = self.states.current().len();
        for (at, stage) in self.staging.stages.iter().enumerate().skip(done + 1).take(64) {
            self.moves.list(stage, &mut moves);
            if others.current().len().saturating_mul(moves.len()) > wanted {
                break;
            }
            others.begin();
            for each in &moves {
                others.extend(each, self.choices.len() as u32, |state| state.reduced_cost <= self.limit);
                self.choices.push((at, each.change.clone()));
            }
            self.bounds.spend(others.next().len(), self.states.bytes() + others.bytes())?;
            others.merge();
            others.advance(|_| true);
        }

        let partners = others.current();
        let mut next = others.current().len();
        let pairs = self.states.current().iter().flat_map(|state| {
            while next > 0 && state.need.plus(&partners[next - 1].need) > U::ZERO {
                next -= 1;
            }
            partners[next.saturating_sub(1)..partners.len().min(next + 1)].iter().map(move |partner| (state, partner))
        });
        let completed = pairs.filter_map(|(state, partner)| {
            let reduced_cost =
                self.moves.complete(&state.need.plus(&partner.need))? + &state.reduced_cost + &partner.reduced_cost;
            Some((reduced_cost, state, partner))
        });
        if let Some((reduced_cost, state, partner)) = completed.min_by(|left, right| left.0.cmp(&right.0)) {
            let mut amounts = self.moves.recover_last_stage(&state.need.plus(&partner.need));
            self.recover(&self.states, state, &mut amounts);
            self.recover(&others, partner, &mut amounts);
            self.offer(self.cost_at(&reduced_cost), amounts);
        }
        Ok(())
    }
}
