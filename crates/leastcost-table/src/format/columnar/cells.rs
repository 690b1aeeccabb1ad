//! Typed values as loose cells.

use arrow_schema::TimeUnit;
use jiff::civil::Time;
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use crate::cell::Cell;
use crate::format::limits;

/// Bytes that are not text may be a key up to this length.
const KEY_BYTES: usize = 64;

/// Gives the cell of each row.
pub(super) type Cells<'a> = Box<dyn Fn(usize) -> Cell<'a> + 'a>;

pub(super) fn unusable<'a>(message: String) -> Cells<'a> {
    Box::new(move |_| Cell::Unusable(message.clone().into()))
}

pub(super) fn of_unknown_type<'a>(kind: impl std::fmt::Display) -> Cells<'a> {
    unusable(format!("the column has the type {kind}; convert it to numbers, dates or text"))
}

pub(super) fn whole(value: i128) -> Cell<'static> {
    i64::try_from(value).map_or_else(|_| Cell::Literal(value.to_string().into()), Cell::Whole)
}

/// Widened, 0.1 would become 0.10000000149.
pub(super) fn narrow_float<'a>(value: f32) -> Cell<'a> {
    Cell::Literal(value.to_string().into())
}

/// Text if they are that, or else a UUID or another key in hexadecimal.
pub(super) fn bytes(bytes: &[u8]) -> Cell<'_> {
    let is_text = |text: &&str| !text.contains(|c: char| c.is_control() && !c.is_ascii_whitespace());
    let text =
        Some(bytes).filter(|bytes| bytes.len() <= limits::CELL_BYTES).and_then(|bytes| str::from_utf8(bytes).ok());
    if let Some(text) = text.filter(is_text) {
        return Cell::text(text);
    }
    if bytes.len() > KEY_BYTES {
        return Cell::Unusable("these bytes are neither text nor a key; convert the column to text".into());
    }
    let is_uuid = bytes.len() == 16;
    let mut key = String::with_capacity(2 * bytes.len() + 4) + if is_uuid { "" } else { "0x" };
    for (at, byte) in bytes.iter().enumerate() {
        key.extend((is_uuid && matches!(at, 4 | 6 | 8 | 10)).then_some('-'));
        key.extend([byte >> 4, byte & 15].map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)])));
    }
    Cell::Text(key.into())
}

fn per_second(unit: TimeUnit) -> i64 {
    match unit {
        TimeUnit::Second => 1,
        TimeUnit::Millisecond => 1000,
        TimeUnit::Microsecond => 1_000_000,
        TimeUnit::Nanosecond => 1_000_000_000,
    }
}

/// Times of day are names, as a text file has them.
pub(super) fn time_of_day(ticks: i64, unit: TimeUnit) -> Cell<'static> {
    let since_midnight = SignedDuration::from_nanos(ticks.saturating_mul(1_000_000_000 / per_second(unit)));
    // Some writers store durations so.
    let beyond = |_| Cell::Unusable("this is no time of day; convert the column to numbers, dates or text".into());
    Time::midnight().checked_add(since_midnight).map_or_else(beyond, |time| Cell::Text(time.to_string().into()))
}

pub(super) fn date<'a>(days: i32) -> Cell<'a> {
    moment(i64::from(days) * 86_400, &TimeZone::UTC)
}

/// A moment falls on the day that it is in its own time zone.
pub(super) fn moments<'a>(ticks: impl Fn(usize) -> i64 + 'a, unit: TimeUnit, zone: Option<&str>) -> Cells<'a> {
    match zone.map_or(Ok(TimeZone::UTC), |name| DateTimeParser::new().parse_time_zone(name)) {
        Ok(zone) => Box::new(move |row| moment(ticks(row).div_euclid(per_second(unit)), &zone)),
        Err(_) => unusable("the column's time zone is not known; convert it to dates".into()),
    }
}

fn moment(seconds: i64, zone: &TimeZone) -> Cell<'static> {
    let local = |seconds: i64| Some(zone.to_datetime(Timestamp::from_second(seconds).ok()?));
    // Timestamps end a day before dates do, and 9999-12-31 is the usual way to say never.
    let last = || local(seconds.checked_sub(2 * 86_400)?)?.checked_add(SignedDuration::from_hours(48)).ok();
    match local(seconds).or_else(last) {
        Some(moment) if moment.year() > 0 => Cell::of_moment(moment),
        _ => Cell::Unusable("the date is not between the years 1 and 9999; correct it".into()),
    }
}
