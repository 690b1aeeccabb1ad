//! Finishes that wait for a moment at which their own calendar does not work.
//!
//! A five-day task whose finish waits for Saturday has its work done by Friday, but its scheduler lets it finish only
//! on Monday morning. That is the same in its own working time, and matters only to successors on other calendars.
//! They are given a second link, from a junction whose start is that morning.

use super::calendars::{ELAPSED, PROJECT};
use crate::moment::{date_time, moment};
use crate::{Event, Link, Role, Task};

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
                let junction = morning(tasks, &tasks[link.task])?;
                tasks.push(junction);
                Some(tasks.len() - 1)
            });
            tasks[index].links.extend(morning.map(|task| Link { task, from: Event::Start, ..link }));
        }
    }
}

/// It waits for the minute before each of the task's finish bounds. If that minute is worked, the junction starts in it
/// and holds nothing back; if not, it starts when work goes on.
fn morning(tasks: &[Task], task: &Task) -> Option<Task> {
    if task.calendar == ELAPSED {
        return None;
    }
    let is_instant = task.remaining + task.paused == 0;
    let holds_finish = |link: &&Link| link.to == Event::Finish || is_instant;
    let is_lead = |link: &Link| link.lag < 0 && link.from == Event::Finish;
    let may_be_off = |link: &&Link| link.finishes_on(tasks) != Some(task.calendar) && !is_lead(link);
    let minute_before = |link: &Link| match link.finishes_on(tasks) {
        Some(calendar) => Link { to: Event::Start, lag: link.lag - 1, calendar, ..*link },
        None => Link { to: Event::Start, ..*link },
    };
    let mut links: Vec<_> = task.links.iter().filter(holds_finish).filter(may_be_off).map(minute_before).collect();
    links.iter_mut().filter(|link| link.lag == 0).for_each(|link| link.calendar = PROJECT);
    let date = task.not_before[1].max(task.not_before[0].filter(|_| is_instant));
    let just_before = |date: Option<_>| [date.map(|date| date_time(moment(date) - 1)), None];
    (!links.is_empty() || date.is_some()).then(|| Task {
        id: task.id.clone(),
        name: task.name.clone(),
        role: Role::Junction,
        calendar: task.calendar,
        links,
        not_before: just_before(date),
        mandatory: just_before(task.mandatory[1].or(task.mandatory[0])),
        ..Task::default()
    })
}
