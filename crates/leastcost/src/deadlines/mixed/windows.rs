//! For each event, the times between which a cheapest plan has it.

use super::crossing::Crossing;
use super::network::{Delay, Edge, NEVER, Network, Times};
use crate::number::Int;

/// The earliest of the cheapest plans between these two is a cheapest plan of all. Both keep every rule.
#[derive(Clone)]
pub(super) struct Windows {
    pub(super) low: Times,
    pub(super) high: Times,
}

impl Windows {
    /// Takes the earliest events at any lengths, which must keep the deadlines.
    ///
    /// No event need be earlier than it is with nothing shortened, unless it then breaks a deadline or puts the finish
    /// off: the later of a plan and such times, event by event, is a plan that costs no more.
    pub(super) fn new(network: &Network<'_>, soonest: &[i64]) -> Self {
        let finish = if network.problem.terms.have_a_price() { soonest[network.finish()] } else { NEVER };
        let normal = network.earliest(|place| network.full_length(place));
        let deadlines = network.deadlines(finish).into_iter().zip(normal).map(|(due, normal)| due.min(normal));
        let unhurried = network.latest(deadlines.collect(), |place| network.full_length(place));
        let low = soonest.iter().zip(unhurried).map(|(&soonest, unhurried)| soonest.max(unhurried)).collect();
        let mut windows = Self { low, high: network.deadlines(NEVER) };
        windows.tighten(network);
        windows
    }

    /// In the earliest plan, a job that nothing holds at either end would move, so none starts later than that allows.
    pub(super) fn tighten(&mut self, network: &Network<'_>) {
        let Self { low, high } = &*self;
        let held = network.forward(|place, [start, finish]| {
            let ([least, full], [own_start, own_finish]) = (network.any_length(place), [2 * place, 2 * place + 1]);
            let start = start.max(low[own_start]).max(finish.max(low[own_finish]) - least).min(high[own_start]);
            [start, high[own_finish].min(start + full)]
        });
        self.high = network.latest(held, |place| network.any_length(place));
    }

    /// Those of the plans in which an event is before this time, and those in which it is not, if there are any.
    pub(super) fn split(&self, network: &Network<'_>, event: usize, time: i64) -> impl Iterator<Item = Self> {
        let [mut earlier, mut later] = [self.clone(), self.clone()];
        earlier.high[event] = time - 1;
        earlier.high = network.latest(earlier.high, |place| network.any_length(place));
        later.low[event] = time;
        later.low = network.forward(|place, [start, finish]| {
            let [least, full] = network.any_length(place);
            let [start, finish] = [start.max(later.low[2 * place]), finish.max(later.low[2 * place + 1])];
            [start.max(finish - full), finish.max(start + least)]
        });
        let parts = [earlier, later].into_iter().filter(|part| part.widths().all(|width| width >= 0));
        parts.map(|mut part| {
            part.tighten(network);
            part
        })
    }

    pub(super) fn of(&self, event: usize) -> [i64; 2] {
        [self.low[event], self.high[event]]
    }

    pub(super) fn widths(&self) -> impl Iterator<Item = i64> {
        self.low.iter().zip(&self.high).map(|(low, high)| high - low)
    }

    /// The edges that some times within the windows would break.
    pub(super) fn edges<'a>(&self, network: &Network<'a>) -> impl Iterator<Item = Edge<'a>> {
        network.edges().filter(|edge| edge.delay.earliest(self.high[edge.from]) > self.low[edge.to])
    }
}

/// The times that a cheapest plan needs: the multiples of a step, and maybe the tick before each.
///
/// If every length, lag, window and piece ends at a multiple, then rounding all times of a plan up or down at one
/// threshold keeps its rules, and costs the same on average. Where a link jumps as it reaches a multiple, as one from a
/// start does at the end of a day, rounding up stops a tick short.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub(super) step: i64,
    pub(super) stops_short: bool,
}

impl Grid {
    pub(super) fn new(network: &Network<'_>, windows: &Windows, target: i64) -> Self {
        let mut grid = Self { step: 0, stops_short: false };
        let [soonest, latest] = windows.of(network.finish());
        if soonest < target && target < latest {
            grid.include(target);
        }
        for edge in windows.edges(network) {
            match edge.delay {
                Delay::Plain(lag) => grid.include(lag),
                Delay::Across(_) if grid.step == 1 => {}
                Delay::Across(crossing) => grid.include_pieces(&crossing, windows.of(edge.from)),
            }
        }
        let open = (0..windows.low.len()).map(|event| windows.of(event)).filter(|[low, high]| low < high);
        let ends: Vec<_> = open.flatten().collect();
        for &end in &ends {
            let [own, next] = [end, end + 1].map(|time| grid.step.common_divisor(&time));
            grid.include(if next > own && grid.step > 0 { end + 1 } else { end });
        }
        let step = grid.step.max(1);
        Self { step, stops_short: step > 1 && (grid.stops_short || ends.iter().any(|end| end % step != 0)) }
    }

    fn include_pieces(&mut self, crossing: &Crossing<'_>, window: [i64; 2]) {
        for piece in crossing.pieces(window) {
            self.include(piece.at(0));
            let at_end = crossing.earliest(piece.until);
            let jumps = at_end > piece.at(piece.until);
            self.stops_short |= jumps;
            if jumps || piece.until < window[1] {
                self.include(piece.until);
                self.include(at_end);
            }
        }
    }

    fn include(&mut self, time: i64) {
        if self.step == 0 || time % self.step != 0 {
            self.step = self.step.common_divisor(&time);
        }
    }

    /// Its times from one to another.
    pub(super) fn between(self, [from, to]: [i64; 2]) -> impl Iterator<Item = i64> {
        let multiples = (from / self.step + 1..).map(move |count| count * self.step);
        let later = multiples.flat_map(move |multiple| multiple - i64::from(self.stops_short)..=multiple);
        let inside = later.skip_while(move |&time| time <= from).take_while(move |&time| time < to);
        [from].into_iter().chain(inside).chain((from < to).then_some(to))
    }
}
