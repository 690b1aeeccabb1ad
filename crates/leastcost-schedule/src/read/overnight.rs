//! Finishes that wait for a moment at which their own calendar does not work.
//!
//! A five-day task whose finish waits for Saturday has its work done by Friday, but its scheduler lets it finish only
//! on Monday morning. That is the same in its own working time, and matters only to successors on other calendars.
//! They are given a second link, from a junction whose start is that morning.

use jiff::civil::DateTime;

use super::calendars::{ELAPSED, PROJECT};
use crate::moment::{date_time, moment};
use crate::{Event, Link, Role, Schedule, Task};

pub(super) fn add_mornings(tasks: &mut Vec<Task>) {
    let listed = tasks.len();
    let mut mornings: Vec<Option<Option<usize>>> = vec![None; listed];
    for index in 0..listed {
        for place in 0..tasks[index].links.len() {
            let link = tasks[index].links[place];
            if link.from == Event::Start || link.counted_on(&tasks[index]) == tasks[link.task].calendar {
                continue;
            }
            let morning = *mornings[link.task].get_or_insert_with(|| {
                let task = &tasks[link.task];
                let date = task.not_before[1].max(task.not_before[0].filter(|_| task.is_instant()));
                (task.calendar != ELAPSED).then(|| add_morning(tasks, link.task, date, |link, _| !is_lead(link)))?
            });
            tasks[index].links.extend(morning.map(|task| Link { task, from: Event::Start, ..link }));
        }
    }
}

/// It is shown to end as a finish does, but successors go by the start that follows.
fn is_lead(link: &Link) -> bool {
    link.lag < 0 && link.from == Event::Finish
}

impl Schedule {
    /// Adds a junction that starts on the morning when a task ends, if a link from another calendar makes it wait for
    /// that. Otherwise the junction starts before the task ends.
    pub fn add_morning(&mut self, task: usize) -> Option<usize> {
        let is_main = self.tasks[task].calendar == PROJECT;
        let counts = |link: &Link, earlier: &Task| !is_main || [link.calendar, earlier.calendar] != [PROJECT; 2];
        add_morning(&mut self.tasks, task, None, counts)
    }
}

fn add_morning(
    tasks: &mut Vec<Task>,
    index: usize,
    date: Option<DateTime>,
    counts: impl Fn(&Link, &Task) -> bool,
) -> Option<usize> {
    let task = &tasks[index];
    let holds_finish = |link: &Link| link.to == Event::Finish || task.is_instant();
    let may_be_off = |link: &Link| link.finishes_on(tasks) != Some(task.calendar);
    let bounds =
        task.links.iter().filter(|link| holds_finish(link) && may_be_off(link) && counts(link, &tasks[link.task]));
    let links: Vec<_> = bounds.map(|&link| Link { to: Event::Start, ..link }).collect();
    if links.is_empty() && date.is_none() {
        return None;
    }
    let morning = Task {
        id: task.id.clone(),
        name: task.name.clone(),
        role: Role::Morning,
        calendar: task.calendar,
        links,
        not_before: [date, None],
        mandatory: [task.mandatory[1].or(task.mandatory[0]).map(|date| date_time(moment(date) - 1)), None],
        ..Task::default()
    };
    tasks.push(morning);
    Some(tasks.len() - 1)
}
