//! The most that is read. All are far above real use, and are there so that a wrong file fails at once.

use crate::words::amount;

pub(crate) const TASKS: usize = 2_000_000;
pub(crate) const LINKS: usize = 20_000_000;
pub(crate) const OUTLINE_LEVELS: usize = 100;
/// Those of one calendar.
pub(crate) const EXCEPTIONS: usize = 200_000;
/// Those of all the calendars that are used.
pub(crate) const ALL_EXCEPTIONS: usize = 5_000_000;
/// Calendars that are based on one another.
pub(crate) const BASES: usize = 8;
/// A duration or lag of about 2,000 years.
pub(crate) const MINUTES: i64 = 1 << 30;
pub(crate) const FIELD_BYTES: usize = 1 << 20;
pub(crate) const XML_DEPTH: usize = 16;
/// The elements that are kept, of which a task has about 25 and a link 6.
pub(crate) const XML_ELEMENTS: usize = 50_000_000;

/// Refuses more than `limit` of some `things`.
#[inline]
pub(crate) fn check(count: usize, limit: usize, things: &str) -> Result<(), String> {
    if count <= limit {
        return Ok(());
    }
    Err(format!("the schedule has more than {} {things}, the most that are read; export a part", amount(limit)))
}

pub(crate) fn check_field(text: &str) -> Result<(), String> {
    if text.len() <= FIELD_BYTES {
        return Ok(());
    }
    Err(format!("a field is longer than {} MiB, the most that is read; shorten or remove it", FIELD_BYTES >> 20))
}
