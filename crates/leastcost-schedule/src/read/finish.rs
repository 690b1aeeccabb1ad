//! The last steps of every reader: refuse what cannot be scheduled, and keep as few calendars as give the same dates.

use foldhash::HashMap;
use jiff::civil::DateTime;

use super::calendars::PROJECT;
use super::overnight::add_mornings;
use super::settle::settle;
use crate::moment::{LAST, moment};
use crate::order::order;
use crate::words::{list, quoted};
use crate::{Placement, Role, Schedule, Task};

pub(super) fn finish(schedule: &mut Schedule) -> Result<(), String> {
    let order = order(&schedule.tasks);
    if !order.cycle.is_empty() {
        return Err(cycle(&schedule.tasks, &order.cycle));
    }
    merge_calendars(schedule);
    settle(&mut schedule.tasks, &order.tasks);
    add_mornings(&mut schedule.tasks);
    drop_unused_calendars(schedule);
    let dates = schedule.dates(&[]);
    if let Some(&task) = order.tasks.iter().find(|&&task| dates[task].is_some_and(|[_, finish]| moment(finish) >= LAST))
    {
        let id = quoted(&schedule.tasks[task].id);
        return Err(format!("task {id} would end after the year 9999; check its duration, links and calendar"));
    }
    follow_stored_milestones(schedule, &dates);
    Ok(())
}

/// One day's end and the next day's start are the same in working time, and programs differ on which they show a
/// milestone at. Where the file has it at the other one, so does the pass.
fn follow_stored_milestones(schedule: &mut Schedule, dates: &[Option<[DateTime; 2]>]) {
    let timelines = schedule.timelines();
    for (task, dates) in schedule.tasks.iter_mut().zip(dates) {
        let (Some([_, own]), Some([_, stored])) = (*dates, task.stored) else { continue };
        if own == stored || task.remaining > 0 || task.placement == Placement::Late {
            continue;
        }
        let timeline = &timelines[task.calendar];
        let work = timeline.work(moment(own));
        if moment(stored) == timeline.start(work) {
            task.placement = Placement::AtStart;
        } else if moment(stored) == timeline.finish(work) {
            task.placement = Placement::AtFinish;
        }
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
