//! Puts milestones and junctions on working calendars, where that changes no date.
//!
//! The readers give them the elapsed calendar, on which they pass on the very moment that they wait for. But a schedule
//! with one calendar is solved far faster than one with two.

use super::calendars::{ELAPSED, PROJECT};
use crate::{Event, Link, Task};

fn is_unsettled(task: &Task) -> bool {
    task.calendar == ELAPSED && task.is_instant()
}

impl Link {
    /// The calendar on which the predecessor's event is counted, as work.
    pub(super) fn counted_on(&self, successor: &Task) -> usize {
        if self.lag == 0 { successor.calendar } else { self.calendar }
    }

    /// The calendar on which the link always ends as a minute of work does, if there is one.
    pub(super) fn finishes_on(&self, tasks: &[Task]) -> Option<usize> {
        match self.lag {
            1.. => Some(self.calendar),
            0 if self.from == Event::Finish => Some(tasks[self.task].calendar),
            _ => None,
        }
    }
}

pub(super) fn settle(tasks: &mut [Task], order: &[usize]) {
    settle_by_successors(tasks, order);
    settle_by_predecessors(tasks, order);
}

/// If all that follows counts a task's moment in work on one calendar, only that work matters. But a deadline
/// is on the clock, and another calendar's work may pass it on a day off.
fn settle_by_successors(tasks: &mut [Task], order: &[usize]) {
    let mut counted_on = vec![None; tasks.len()];
    let is_mixed = tasks.iter().any(|task| {
        task.calendar != PROJECT && !is_unsettled(task) || task.links.iter().any(|link| link.calendar != PROJECT)
    });
    for &index in order.iter().rev() {
        let task = &mut tasks[index];
        if is_unsettled(task) && !(is_mixed && task.not_after[1].is_some()) {
            task.calendar = counted_on[index].unwrap_or(PROJECT);
        }
        for link in &task.links {
            let calendar = link.counted_on(task);
            let is_alike = counted_on[link.task].is_none_or(|known| known == calendar);
            counted_on[link.task] = Some(if is_alike { calendar } else { ELAPSED });
        }
    }
}

/// If a task waits only for finishes on one calendar, its moment is a finish on that calendar.
fn settle_by_predecessors(tasks: &mut [Task], order: &[usize]) {
    let mut is_finish = vec![false; tasks.len()];
    for &index in order {
        for link in tasks[index].links.iter_mut().filter(|link| is_finish[link.task]) {
            link.from = Event::Finish;
        }
        let task = &tasks[index];
        if !is_unsettled(task) || task.not_before != [None; 2] {
            continue;
        }
        let finishes_on = |link: &Link| link.finishes_on(tasks);
        let first = task.links.first().and_then(finishes_on);
        if let Some(calendar) = first.filter(|_| task.links.iter().all(|link| finishes_on(link) == first)) {
            tasks[index].calendar = calendar;
            is_finish[index] = true;
        }
    }
}
