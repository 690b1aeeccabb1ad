//! What resources do to tasks: they narrow their calendars, show their splits, and have limits.

use foldhash::HashMap;

use super::calendars::FileCalendars;
use super::row::{Row, State, minutes};
use crate::calendar::{merged, minutes_in};
use crate::moment::{date_time, moment};
use crate::omissions::MIXED_RESOURCES;
use crate::read::calendars::{Calendars, ELAPSED, PROJECT, never_works};
use crate::read::field::{hundredths, span};
use crate::read::xml::Element;
use crate::words::quoted;
use crate::{Omissions, Resource};

/// Sets each row's calendars and pauses, and gives the limited resources.
pub(super) fn assign(
    project: Element<'_, '_>,
    rows: &mut [Row<'_, '_>],
    indices: &HashMap<&str, usize>,
    calendars: &mut FileCalendars<'_, '_>,
    omissions: &mut Omissions,
) -> Result<Vec<Resource>, String> {
    // The other types are materials and costs.
    let workers = project.items("Resources", "Resource").filter(|row| matches!(row.text("Type"), "1" | ""));
    let workers: Vec<_> = workers.filter(|row| row.text("UID") != "0").collect();
    let worker_indices: HashMap<_, usize> = workers.iter().map(|row| row.text("UID")).zip(0..).collect();
    let mut resources: Vec<_> = workers.iter().copied().map(unused).collect();

    let mut assignments = vec![Vec::new(); rows.len()];
    for assignment in project.items("Assignments", "Assignment") {
        if let Some(&task) = indices.get(assignment.text("TaskUID")).filter(|&&task| rows[task].state == State::Open) {
            assignments[task].push(assignment);
        }
    }
    for (task, (row, assignments)) in rows.iter_mut().zip(assignments).enumerate() {
        let element = row.element;
        let placed = |why| format!("in task {}, {why}", quoted(element.text("ID")));
        let mut team = Vec::new();
        for assignment in &assignments {
            let Some(&worker) = worker_indices.get(assignment.text("ResourceUID")) else { continue };
            if minutes(assignment.field("RemainingWork")) == Ok(Some(0)) {
                continue;
            }
            let units = Some(assignment.field("Units")).filter(|units| !units.is_empty()).map_or(100, hundredths);
            resources[worker].uses.extend((units > 0).then_some((task, units)));
            team.push(calendars.index(workers[worker].text("CalendarUID"))?.unwrap_or(PROJECT));
        }
        team.sort_unstable();
        team.dedup();
        let is_mixed = set_calendars(row, &team, calendars).map_err(placed)?;
        let calendars = &mut calendars.known;
        take_out_gap(row, calendars);
        if row.is_manual {
            work_on_days_off(row, calendars)?;
        }
        row.paused = spare(row, calendars);
        if is_mixed {
            omissions.note(MIXED_RESOURCES);
        } else if row.paused > 0 {
            row.paused = row.paused.min(splits(row, &assignments, calendars).map_err(placed)?);
        }
    }
    resources.retain(|resource| resource.limit > 0 && !resource.uses.is_empty());
    Ok(resources)
}

fn unused(resource: Element<'_, '_>) -> Resource {
    Resource { name: resource.text("Name").into(), limit: hundredths(resource.field("MaxUnits")), uses: Vec::new() }
}

/// A task is worked when its resources' calendars allow, and its own if it has one. Says whether those of its resources
/// differ, so that no one calendar is true.
fn set_calendars(row: &mut Row<'_, '_>, team: &[usize], calendars: &mut FileCalendars<'_, '_>) -> Result<bool, String> {
    let uid = row.element.text("CalendarUID");
    let own = calendars.index(uid)?;
    if let (None, Some(name), State::Open) = (own, calendars.name(uid), row.state) {
        return Err(never_works(name));
    }
    row.own_calendar = own.unwrap_or(PROJECT);
    if row.is_elapsed {
        row.calendar = ELAPSED;
        return Ok(false);
    }
    let ignores_team = own.is_some() && row.element.field("IgnoreResourceCalendar").is_true();
    let team = if ignores_team { &[] } else { team };
    row.calendar = match (own, calendars.known.union(team)?) {
        (Some(own), Some(team)) => calendars.known.intersection([own, team])?.unwrap_or(own),
        (own, team) => own.or(team).unwrap_or(PROJECT),
    };
    Ok(team.len() > 1)
}

/// A fixed duration runs on while the task waits to resume, so its remaining duration includes that wait.
fn take_out_gap(row: &mut Row<'_, '_>, calendars: &Calendars) {
    let (Some(stop), Some(resume), "1") = (row.stop, row.resume, row.element.text("Type")) else { return };
    let gap = calendars.work(row.calendar, resume) - calendars.work(row.calendar, stop);
    if row.actual[0].is_some() && (0..row.remaining).contains(&gap) {
        row.remaining -= gap;
    }
}

/// A manual task keeps its dates even if its resources are away, and is worked on its first and its last day even if
/// they are days off.
fn work_on_days_off(row: &mut Row<'_, '_>, calendars: &mut Calendars) -> Result<(), String> {
    let Some([start, finish]) = row.stored_rest().filter(|_| row.state == State::Open) else { return Ok(()) };
    let fits = |calendar| calendars.work(calendar, finish) - calendars.work(calendar, start) >= row.remaining;
    if row.is_elapsed || fits(row.calendar) {
        return Ok(());
    }
    row.calendar = row.own_calendar;
    if !fits(row.calendar) {
        for date in [start.date(), date_time(moment(finish) - 1).date()] {
            row.calendar = calendars.also_working(row.calendar, date)?;
        }
    }
    Ok(())
}

/// By how much the stored dates are further apart than the work that is left.
fn spare(row: &Row<'_, '_>, calendars: &Calendars) -> i64 {
    let Some(dates) = row.stored_rest() else { return 0 };
    let [start, finish] = dates.map(|date| calendars.work(row.calendar, date));
    (finish - start - row.remaining).max(0)
}

/// The working time in the gaps of the work that is left. The file shows splits only in its timephased data.
fn splits(row: &Row<'_, '_>, assignments: &[Element<'_, '_>], calendars: &Calendars) -> Result<i64, String> {
    let work = |date| calendars.work(row.calendar, date);
    let mut worked = Vec::new();
    for part in assignments.iter().flat_map(|assignment| assignment.all("TimephasedData")) {
        let is_work_left = part.text("Type") == "1" && matches!(minutes(part.field("Value")), Ok(Some(1..)));
        if is_work_left {
            worked.extend(span([part.field("Start"), part.field("Finish")])?.map(|dates| dates.map(work)));
        }
    }
    let worked = merged(worked);
    let whole = worked.first().zip(worked.last()).map_or(0, |(first, last)| last[1] - first[0]);
    Ok(whole - minutes_in(&worked))
}
