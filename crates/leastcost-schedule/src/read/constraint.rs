//! Date constraints, as bounds on a task's events.

use jiff::civil::DateTime;

use crate::{Event, Task};

/// Which side of a date an event must be on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    NotBefore,
    NotAfter,
    On,
}

#[derive(Clone, Copy)]
pub(super) struct Constraint {
    pub(super) event: Event,
    pub(super) side: Side,
    pub(super) date: DateTime,
    /// The scheduler keeps it even against the task's links.
    pub(super) is_mandatory: bool,
}

impl Task {
    pub(super) fn constrain(&mut self, Constraint { event, side, date, is_mandatory }: Constraint) {
        if side != Side::NotAfter {
            self.hold(event, date);
        }
        if side != Side::NotBefore {
            self.limit(event, date);
            if is_mandatory {
                lower(&mut self.mandatory[event as usize], date);
            }
        }
    }

    /// Lets an event come no earlier than a date.
    pub(super) fn hold(&mut self, event: Event, date: DateTime) {
        let bound = &mut self.not_before[event as usize];
        *bound = Some(date).max(*bound);
    }

    /// Gives an event a deadline.
    pub(super) fn limit(&mut self, event: Event, date: DateTime) {
        lower(&mut self.not_after[event as usize], date);
    }
}

fn lower(bound: &mut Option<DateTime>, date: DateTime) {
    *bound = Some(bound.map_or(date, |known| known.min(date)));
}
