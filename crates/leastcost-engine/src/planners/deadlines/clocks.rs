//! Calendars to the minute, for a scheduler's file or for elapsed time. Moment 0 is when work can begin.

use jiff::civil::{Date, DateTime};
use jiff::{SignedDuration, ToSpan};
use leastcost::Number;
use leastcost::deadlines::Calendar;
use leastcost_schedule::Calendar as Shifts;

const DAY: i64 = 24 * 60;
/// Days off beyond a century are not told to the solver. A plan that reaches one fails its audit.
const MOST_DAYS: i64 = 36_525;

pub(super) struct Clocks {
    pub(super) start: DateTime,
    /// The project's comes first.
    pub(super) shifts: Vec<Shifts>,
    /// The same for the solver. A unit of time is as many of each one's own days.
    pub(super) calendars: Vec<Calendar>,
}

impl Clocks {
    /// `day` is the time in a working day.
    pub(super) fn new(start: DateTime, shifts: Vec<Shifts>, day: &Number) -> Self {
        let tick = |own: &Shifts| day.checked_div(&own.day_minutes().into()).expect("a calendar has a working day");
        let calendars = shifts.iter().map(|own| unrolled(own, start).with_tick(tick(own))).collect();
        Self { start, shifts, calendars }
    }

    pub(super) fn time(&self, calendar: usize, minutes: i64) -> Number {
        Number::from(minutes) * self.calendars[calendar].tick()
    }

    /// To the nearest, or else as far as 64 bits reach.
    pub(super) fn minutes(&self, calendar: usize, time: &Number) -> i64 {
        let minutes = time.checked_div(self.calendars[calendar].tick()).expect("a tick is above 0").round(0);
        minutes.to_i64().unwrap_or(if time.is_negative() { i64::MIN } else { i64::MAX })
    }

    /// To whole minutes.
    pub(super) fn rounded(&self, calendar: usize, time: &Number) -> Number {
        self.time(calendar, self.minutes(calendar, time))
    }

    /// The working time on a calendar until a moment. Before the start, it is negative.
    pub(super) fn time_until(&self, calendar: usize, moment: DateTime) -> Number {
        let minutes = match moment.duration_since(self.start).as_mins() {
            since @ 0.. => self.calendars[calendar].work_before(since),
            before => -unrolled(&self.shifts[calendar], moment).work_before(-before),
        };
        self.time(calendar, minutes)
    }

    /// The same until a date begins, or until it ends.
    pub(super) fn time_of_date(&self, calendar: usize, date: Date, at_its_end: bool) -> Number {
        self.time_until(calendar, DateTime::from(date).saturating_add(i64::from(at_its_end).days()))
    }

    /// When work on a calendar goes on after this time, or else when it has reached it.
    pub(super) fn moment(&self, calendar: usize, time: &Number, is_finish: bool) -> DateTime {
        let (own, work) = (&self.calendars[calendar], self.minutes(calendar, time).min(1 << 38));
        let minutes = if is_finish { own.end_of(work) } else { own.start_of(work) };
        self.start.saturating_add(SignedDuration::from_mins(minutes.min(1 << 40)))
    }
}

/// Every stretch of work from a moment until a week after the last day that is not as usual.
fn unrolled(shifts: &Shifts, start: DateTime) -> Calendar {
    let last =
        shifts.exceptions.keys().next_back().map_or(0, |&last| last.duration_since(start.date()).as_hours() / 24);
    let days = last.clamp(0, MOST_DAYS) + 8;
    let into_day = start.duration_since(start.date().into()).as_mins();
    let stretches = (0..days).flat_map(|day| {
        let own = start.date().checked_add(day.days()).ok().filter(|_| day <= MOST_DAYS);
        let weekday = (i64::from(start.weekday().to_monday_zero_offset()) + day) % 7;
        let own = own.map_or(&shifts.week[weekday as usize], |date| shifts.shifts_on(date));
        own.iter().map(move |shift| shift.map(|minute| (day * DAY + minute - into_day).max(0)))
    });
    let stretches = stretches.filter(|[from, until]| from < until);
    Calendar::new(stretches, days * DAY - into_day, 7 * DAY).expect("a week has work")
}
