//! What a link asks of its later event, as a function of the earlier one. Each is a count of work on its own calendar.
//!
//! Within one calendar that is the lag added. Across calendars it rises in pieces: it stands still while only the
//! earlier calendar works, and jumps over what only the later one does.

use crate::deadlines::{Calendar, Event};

#[derive(Clone, Copy)]
pub(super) struct Crossing<'a> {
    pub(super) from: Event,
    /// Those of the earlier job, the lag and the later job.
    pub(super) calendars: [&'a Calendar; 3],
    pub(super) lag: i64,
    /// Whether the later job is one, and so moves from break to break.
    pub(super) is_morning: bool,
}

/// A stretch of the earlier event on which the function is straight, but maybe at its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Piece {
    pub(super) from: i64,
    pub(super) until: i64,
    /// Just after `from`.
    pub(super) value: i64,
    pub(super) rises: bool,
}

impl Piece {
    pub(super) fn at(&self, work: i64) -> i64 {
        self.value + if self.rises { work - self.from } else { 0 }
    }
}

impl Crossing<'_> {
    /// The earliest that the later event can be.
    pub(super) fn earliest(&self, work: i64) -> i64 {
        let [earlier, of_lag, _] = self.calendars;
        let moment = if self.from == Event::Start { earlier.start_of(work) } else { earlier.end_of(work) };
        self.asked(if self.lag == 0 { moment } else { self.lag_end(of_lag.work_before(moment) + self.lag) })
    }

    fn asked(&self, moment: i64) -> i64 {
        let later = self.calendars[2];
        if self.is_morning { later.work_before_break(moment) } else { later.work_before(moment) }
    }

    /// The event that the lag ends like.
    fn lag_event(&self) -> Event {
        if self.lag > 0 || self.is_morning && self.from == Event::Finish { Event::Finish } else { Event::Start }
    }

    fn lag_end(&self, work: i64) -> i64 {
        match work {
            ..0 => 0,
            _ if self.lag_event() == Event::Start => self.calendars[1].start_of(work),
            _ => self.calendars[1].end_of(work),
        }
    }

    /// The latest that the earlier event can be; negative if it cannot be early enough.
    pub(super) fn latest(&self, work: i64) -> i64 {
        let [earlier, of_lag, later] = self.calendars;
        let last_work = |calendar: &Calendar, event, moment: i64| match event {
            Event::Start => calendar.work_before(moment + 1) - 1,
            Event::Finish => calendar.work_before(moment),
        };
        let mut moment = later.stretch_from(work.max(0))[usize::from(self.is_morning)];
        if self.lag != 0 {
            let lag_start = last_work(of_lag, self.lag_event(), moment) - self.lag;
            if lag_start < 0 {
                return -1;
            }
            moment = of_lag.start_of(lag_start);
        }
        if work < 0 { -1 } else { last_work(earlier, self.from, moment) }
    }

    /// The pieces between two counts of work, each as long as it can be.
    pub(super) fn pieces(&self, [from, until]: [i64; 2]) -> impl Iterator<Item = Piece> {
        let short = move |from| (from < until).then(|| self.piece(from, until));
        let mut shorts = std::iter::successors(short(from), move |last| short(last.until)).peekable();
        std::iter::from_fn(move || {
            let mut piece = shorts.next()?;
            while let Some(next) = shorts.next_if(|next| next.rises == piece.rises && next.value == piece.at(next.from))
            {
                piece.until = next.until;
            }
            Some(piece)
        })
    }

    /// One that ends no later than any calendar's next change.
    fn piece(&self, from: i64, until: i64) -> Piece {
        let [earlier, of_lag, later] = self.calendars;
        let [mut moment, end] = earlier.stretch_from(from);
        let mut length = (end - moment).min(until - from);
        if self.lag != 0 {
            let tick = of_lag.tick_at(moment);
            let work = tick.work_before + self.lag;
            length = length.min(tick.alike);
            if !tick.is_worked || work < 0 {
                let length = if tick.is_worked { length.min(-work) } else { length };
                return Piece { from, until: from + length, value: self.asked(self.lag_end(work)), rises: false };
            }
            let [start, end] = of_lag.stretch_from(work);
            (moment, length) = (start, length.min(end - start));
        }
        let tick = later.tick_at(moment);
        let value = tick.work_before - if self.is_morning { tick.worked_since } else { 0 };
        Piece { from, until: from + length.min(tick.alike), value, rises: tick.is_worked && !self.is_morning }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    /// Everything is even, so that a piece has an inside.
    fn any_calendar() -> impl Strategy<Value = Calendar> {
        vec(any::<bool>(), 9).prop_map(|days| {
            let worked = (0..).zip(days.into_iter().chain([true])).filter(|(_, is_worked)| *is_worked);
            Calendar::new(worked.map(|(day, _)| [2 * day, 2 * day + 2]), 20, 8).unwrap()
        })
    }

    proptest! {
        #[test]
        fn the_inverse_and_the_pieces_agree_with_the_function(
            calendars in [any_calendar(), any_calendar(), any_calendar()], lag in -4..5i64, is_start: bool, is_morning: bool
        ) {
            let from = if is_start { Event::Start } else { Event::Finish };
            let crossing = Crossing { from, calendars: calendars.each_ref(), lag: 2 * lag, is_morning };
            for later in -1..25 {
                let last = (0..2000).take_while(|&work| crossing.earliest(work) <= later).last();
                prop_assert_eq!(crossing.latest(later), last.unwrap_or(-1));
            }
            let mut inside = 0;
            for piece in crossing.pieces([0, 40]) {
                prop_assert!((piece.from + 1..piece.until).all(|work| crossing.earliest(work) == piece.at(work)));
                inside += piece.until - piece.from;
            }
            prop_assert_eq!(inside, 40);
        }
    }
}
