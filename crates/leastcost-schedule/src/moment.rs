//! Dates and times as whole minutes, for arithmetic.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, date};

/// Minutes on the clock since `EPOCH`.
pub(crate) type Moment = i64;

pub(crate) const DAY: i64 = 24 * 60;
/// A Monday, so that a day's number also gives its weekday.
const EPOCH: Date = date(1, 1, 1);
/// The last minute of the year 9999.
pub(crate) const LAST: Moment = 3_652_059 * DAY - 1;

pub(crate) fn day_number(date: Date) -> i64 {
    date.duration_since(EPOCH).as_hours() / 24
}

pub(crate) fn moment(time: DateTime) -> Moment {
    day_number(time.date()) * DAY + 60 * i64::from(time.hour()) + i64::from(time.minute())
}

pub(crate) fn date_time(moment: Moment) -> DateTime {
    DateTime::from(EPOCH).saturating_add(SignedDuration::from_mins(moment.clamp(0, LAST)))
}

pub(crate) fn date_of(day_number: i64) -> Date {
    date_time(day_number * DAY).date()
}
