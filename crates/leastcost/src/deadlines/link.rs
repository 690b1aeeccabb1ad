//! The links of the precedence diagram method: four types, each with a lag.

use crate::Number;

/// The start or the finish of a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Event {
    /// When work on it begins.
    Start,
    /// When it ends.
    Finish,
}

/// An event of the job that has this link comes no earlier than an event of another, plus a lag.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The index of the other job.
    pub job: usize,
    /// The other job's event.
    pub from: Event,
    /// This job's event.
    pub to: Event,
    /// It may be negative.
    pub lag: Number,
    /// The index of the [calendar](super::Builder::calendars) whose work the lag counts.
    pub calendar: usize,
}

impl Link {
    /// `Link::new(3, Event::Start, Event::Start, 2)` is what schedulers write as `3SS+2`.
    pub fn new(job: usize, from: Event, to: Event, lag: impl Into<Number>) -> Self {
        Self { job, from, to, lag: lag.into(), calendar: 0 }
    }

    /// The same with its lag on another calendar than the project's.
    ///
    /// A start is the next moment of work on its job's calendar, and a finish the end of the last. A lag ends like a
    /// finish, or like a start if it is negative.
    #[must_use]
    pub fn on_calendar(self, calendar: usize) -> Self {
        Self { calendar, ..self }
    }
}
