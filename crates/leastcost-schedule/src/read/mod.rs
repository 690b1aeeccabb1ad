//! The readers, and what they share.

mod calendars;
mod constraint;
mod field;
mod finish;
mod overnight;
pub(crate) mod primavera;
pub(crate) mod project;
mod settle;
pub(crate) mod xml;

use crate::{Omissions, Schedule};

pub(crate) struct Reading<'a> {
    pub(crate) schedule: Schedule,
    pub(crate) omissions: Omissions,
    pub(crate) durations: Vec<DurationField<'a>>,
}

/// A field that shrinks when its task is shortened.
pub(crate) struct DurationField<'a> {
    pub(crate) task: usize,
    /// A slice of the file's text, so it also gives the place.
    pub(crate) written: &'a str,
    pub(crate) minutes: i64,
    pub(crate) has_decimal_comma: bool,
}
