//! The root of the search, whose lists grow until they are long enough for the multipliers.

use super::bounding::{Purpose, Search};
use super::core::{Core, ENTRY_BYTES, State};
use super::scaled::Scaled;
use crate::limits::{Budget, Stopped};
use crate::search::Point;

/// Lists are whole if they have no more entries than this between them.
const FEW_ENTRIES: usize = 1 << 20;
/// The lists, and the copies that nodes work on.
const COPIES: usize = 4;

/// What one round hands to the next.
pub(super) struct Root<'a> {
    scaled: &'a Scaled<'a>,
    budget: &'a Budget<'a>,
    /// By client: how long its list may be, what it stands for beyond that if it is cut short, and the multiplier.
    lengths: Vec<usize>,
    beyond: Vec<f64>,
    pub(super) multipliers: Vec<f64>,
    /// By candidate.
    shares: Vec<f64>,
    /// The mean length that memory allows.
    pub(super) longest: usize,
}

impl<'a> Root<'a> {
    pub(super) fn new(scaled: &'a Scaled<'a>, budget: &'a Budget<'a>, length: usize) -> Self {
        let clients = scaled.clients.len();
        let of_length = COPIES * ENTRY_BYTES * clients.max(1);
        let whole = if scaled.has_long_roads() { 0 } else { FEW_ENTRIES / clients.max(1) };
        let wanted = length.max(whole);
        let needed = of_length.saturating_mul(wanted.min(scaled.candidates.len()));
        let room = Some(budget.memory_for(needed)).filter(|&room| room < needed).unwrap_or(budget.memory());
        let longest = (room / of_length).max(8);
        let lengths = vec![wanted.min(longest); clients];
        let shares = vec![0.0; scaled.candidates.len()];
        Self { scaled, budget, lengths, beyond: Vec::new(), multipliers: Vec::new(), shares, longest }
    }

    /// The core of these candidates with the required ones open, unless it holds no plan. It tries for a first plan.
    pub(super) fn narrow(
        &mut self,
        candidates: &[usize],
        search: &mut Search<'_>,
    ) -> Result<Option<(Core, Point)>, Stopped> {
        let scaled = self.scaled;
        let may_go_on = |bytes| scaled.is_small() || self.budget.allows(bytes);
        let (whole, is_cut) = Core::new(scaled, candidates, &self.lengths, &may_go_on).ok_or(Stopped)?;
        let beyond =
            whole.clients.iter().zip(is_cut).map(|(own, is_cut)| if is_cut { own.fallback } else { f64::INFINITY });
        self.beyond = beyond.collect();
        // At first, each client's multiplier is what it would pay if the slots were spread evenly.
        let rank = if whole.slots < candidates.len() { candidates.len() / (2 * whole.slots.max(1)) } else { 1 };
        let at_rank = |rank: usize| {
            let cost = |client| whole.list(client).take(rank + 1).last().map_or(client.fallback, |(_, cost)| cost);
            whole.clients.iter().map(cost).collect()
        };
        // What is left here is the multiplier of a client that a required depot takes out of the core.
        let multipliers = Some(std::mem::replace(&mut self.multipliers, at_rank(0))).filter(|known| !known.is_empty());
        let shares = candidates.iter().map(|&candidate| self.shares[candidate]).collect();
        let point = Point { multipliers: multipliers.unwrap_or_else(|| at_rank(rank)), shares };
        let state = |&candidate: &usize| if scaled.is_required(candidate) { State::Open } else { State::Free };
        let root = whole.narrowed(&Vec::from_iter(candidates.iter().map(state)), &point, &[]);
        if let Some((core, point)) = root.as_ref().filter(|_| search.best().is_none()) {
            scaled.round(core, &point.shares, search);
        }
        Ok(root)
    }

    pub(super) fn is_cut(&self) -> bool {
        self.beyond.iter().any(|beyond| beyond.is_finite())
    }

    /// The bound, and whether lists were made longer: a multiplier that is all that its list allows may need more.
    pub(super) fn raise(
        &mut self,
        core: &Core,
        point: &mut Point,
        purpose: Purpose,
        search: &mut Search<'_>,
    ) -> (f64, bool) {
        let bound = self.scaled.raise(core, point, purpose, search).0.bound;
        core.clients
            .iter()
            .zip(&point.multipliers)
            .for_each(|(client, &multiplier)| self.multipliers[client.index] = multiplier);
        core.depots.iter().zip(&point.shares).for_each(|(depot, &share)| self.shares[depot.candidate] = share);
        let is_short = |client: usize| self.multipliers[client] >= self.beyond[client];
        let is_nearly = |client: usize| self.multipliers[client] >= 0.8 * self.beyond[client];
        let longer = |(client, &length): (usize, &usize)| {
            if is_nearly(client) { self.shares.len().min(4 * length) } else { length }
        };
        let lengths: Vec<_> = self.lengths.iter().enumerate().map(longer).collect();
        let entries: usize = lengths.iter().sum();
        let grows = (0..lengths.len()).any(is_short)
            && entries <= self.longest * lengths.len()
            && self.budget.has_memory(COPIES * ENTRY_BYTES * entries);
        if grows {
            self.lengths = lengths;
            // The multipliers may have far to go, so the next round starts as the first did.
            self.shares.fill(0.0);
        }
        (bound, grows)
    }

    /// Makes room in the lists for more candidates.
    pub(super) fn lengthen(&mut self, more: usize) {
        self.lengths.iter_mut().for_each(|length| *length += more);
    }
}
