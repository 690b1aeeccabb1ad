//! What a link asks of its later event, in straight pieces that a linear model can state.

use super::crossing::{Crossing, Piece};
use crate::Number;
use crate::deadlines::{Link, Problem};

/// A stretch of a link's earlier event, on which the time that the later one waits for is straight.
pub(crate) struct Ramp {
    /// Its first time.
    pub(crate) from: Number,
    /// Its last.
    pub(crate) until: Number,
    /// What is waited for at `from`.
    pub(crate) asked: Number,
    /// How much more for each unit.
    pub(crate) slope: Number,
}

impl Ramp {
    /// What it asks at its end.
    pub(crate) fn top(&self) -> Number {
        &self.asked + (&self.until - &self.from) * &self.slope
    }
}

/// What a link asks if its earlier event is at this time.
pub(crate) fn asked_at(problem: &Problem, link: &Link, later: Option<usize>, time: &Number) -> Number {
    if problem.calendars.is_empty() {
        return time + &link.lag;
    }
    ramps(problem, link, later, &[time.clone(), time.clone()])[0].top()
}

/// Those that hold each tick of a window once, for a link to a `later` job, or else to the project's finish.
pub(crate) fn ramps(problem: &Problem, link: &Link, later: Option<usize>, [from, until]: &[Number; 2]) -> Vec<Ramp> {
    let (is_morning, later) = later.map_or((false, 0), |job| (problem.is_morning(job), problem.calendar(job)));
    let earlier = problem.calendar(link.job);
    let indices = [earlier, if link.lag.is_zero() { earlier } else { link.calendar }, later];
    if indices == [earlier; 3] && !is_morning {
        return vec![Ramp { from: from.clone(), until: until.clone(), asked: from + &link.lag, slope: 1.into() }];
    }
    let calendars = indices.map(|index| &problem.calendars[index]);
    let [earlier, of_lag, later] = calendars;
    let ticks =
        |time: &Number| time.checked_div(earlier.tick()).and_then(|ticks| ticks.to_i64()).expect("it is on a tick");
    let lag = of_lag.ticks(&link.lag).expect("the builder has checked every time");
    let (crossing, window) = (Crossing { from: link.from, calendars, lag, is_morning }, [ticks(from), ticks(until)]);
    let point = |work| Piece { from: work, until: work, value: crossing.earliest(work), rises: false };
    let inside =
        |piece: Piece| Piece { from: piece.from + 1, until: piece.until - 1, value: piece.at(piece.from + 1), ..piece };
    let parts = crossing.pieces(window).flat_map(|piece| [point(piece.from), inside(piece)]).chain([point(window[1])]);
    let mut pieces: Vec<Piece> = Vec::new();
    for part in parts.filter(|part| part.from <= part.until) {
        match pieces.last_mut().and_then(|last| Some((joined(*last, part)?, last))) {
            Some((both, last)) => *last = both,
            None => pieces.push(part),
        }
    }
    let slope = later.tick().checked_div(earlier.tick()).expect("a tick is above 0");
    let ramp = |piece: Piece| Ramp {
        from: earlier.time(piece.from),
        until: earlier.time(piece.until),
        asked: later.time(piece.value),
        slope: if piece.rises { slope.clone() } else { Number::ZERO },
    };
    pieces.into_iter().map(ramp).collect()
}

/// Here a piece holds both its ends, so one of a single tick fits either slope.
fn joined(first: Piece, next: Piece) -> Option<Piece> {
    let fits = |both: &Piece| {
        [first, next].iter().all(|part| [part.from, part.until].iter().all(|&at| both.at(at) == part.at(at)))
    };
    [false, true].map(|rises| Piece { until: next.until, rises, ..first }).into_iter().find(fits)
}
