//! The last steps of every reader: refuse what cannot be scheduled, and keep as few calendars as give the same dates.

use foldhash::HashMap;

use super::calendars::PROJECT;
use super::settle::settle;
use crate::moment::{LAST, moment};
use crate::order::order;
use crate::words::{list, quoted};
use crate::{Role, Schedule, Task};

pub(super) fn finish(schedule: &mut Schedule) -> Result<(), String> {
    let order = order(&schedule.tasks);
    if !order.cycle.is_empty() {
        return Err(cycle(&schedule.tasks, &order.cycle));
    }
    merge_calendars(schedule);
    settle(&mut schedule.tasks, &order.tasks);
    drop_unused_calendars(schedule);
    let dates = schedule.dates(&[]);
    match order.tasks.iter().find(|&&task| dates[task].is_some_and(|[_, finish]| moment(finish) >= LAST)) {
        Some(&task) => {
            let id = quoted(&schedule.tasks[task].id);
            Err(format!("task {id} would end after the year 9999; check its duration, links and calendar"))
        }
        None => Ok(()),
    }
}

fn cycle(tasks: &[Task], cycle: &[usize]) -> String {
    let label = |&task: &usize| match &tasks[task] {
        Task { id, name, .. } if name.is_empty() => quoted(id),
        Task { id, name, .. } => format!("{} ({})", quoted(id), quoted(name)),
    };
    let mut labels: Vec<_> = cycle.iter().map(label).collect();
    // A junction has the name of the task that it serves.
    labels.dedup();
    format!("the links form a cycle through {}; remove one of them", list(labels))
}

/// Makes one of the calendars that differ only in the past.
fn merge_calendars(schedule: &mut Schedule) {
    let today = schedule.start.date();
    let mut firsts = HashMap::default();
    let mut merged = Vec::new();
    for (index, calendar) in schedule.calendars.iter().enumerate() {
        let future = (&calendar.week, Vec::from_iter(calendar.exceptions.range(today..)), calendar.is_elapsed);
        merged.push(*firsts.entry(future).or_insert(index));
    }
    for task in &mut schedule.tasks {
        task.calendar =
            if matches!(task.role, Role::Summary | Role::LeftOut) { PROJECT } else { merged[task.calendar] };
        for link in &mut task.links {
            link.calendar = if link.lag == 0 { PROJECT } else { merged[link.calendar] };
        }
    }
}

fn drop_unused_calendars(schedule: &mut Schedule) {
    let all = std::mem::take(&mut schedule.calendars);
    let mut kept = vec![None; all.len()];
    let mut keep = |calendar: usize| {
        *kept[calendar].get_or_insert_with(|| {
            schedule.calendars.push(all[calendar].clone());
            schedule.calendars.len() - 1
        })
    };
    keep(PROJECT);
    for task in &mut schedule.tasks {
        task.calendar = keep(task.calendar);
        for link in &mut task.links {
            link.calendar = keep(link.calendar);
        }
    }
}
