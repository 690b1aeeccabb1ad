//! What resources do to tasks: they narrow their calendars, show their splits, and have limits.

use foldhash::HashMap;

use super::calendars::FileCalendars;
use super::row::{Row, State, minutes};
use crate::calendar::{merged, minutes_in};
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
        let id = row.element;
        let placed = |why| format!("in task {}, {why}", quoted(id.text("ID")));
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
        set_calendars(row, team, calendars, omissions).map_err(placed)?;
        row.paused = paused(row, &assignments, &calendars.known).map_err(placed)?;
    }
    resources.retain(|resource| resource.limit > 0 && !resource.uses.is_empty());
    Ok(resources)
}

fn unused(resource: Element<'_, '_>) -> Resource {
    Resource { name: resource.text("Name").into(), limit: hundredths(resource.field("MaxUnits")), uses: Vec::new() }
}

/// A task is worked when its resources' calendars allow, and its own if it has one.
fn set_calendars(
    row: &mut Row<'_, '_>,
    mut team: Vec<usize>,
    calendars: &mut FileCalendars<'_, '_>,
    omissions: &mut Omissions,
) -> Result<(), String> {
    let uid = row.element.text("CalendarUID");
    let own = calendars.index(uid)?;
    if let (None, Some(name), State::Open) = (own, calendars.name(uid), row.state) {
        return Err(never_works(name));
    }
    row.own_calendar = own.unwrap_or(PROJECT);
    if row.is_elapsed {
        row.calendar = ELAPSED;
        return Ok(());
    }
    if own.is_some() && row.element.field("IgnoreResourceCalendar").is_true() {
        team.clear();
    }
    team.sort_unstable();
    team.dedup();
    if team.len() > 1 {
        omissions.note(MIXED_RESOURCES);
    }
    row.calendar = match (own, calendars.known.union(&team)?) {
        (Some(own), Some(team)) => calendars.known.intersection([own, team])?.unwrap_or(own),
        (own, team) => own.or(team).unwrap_or(PROJECT),
    };
    Ok(())
}

/// The working time in the gaps of the work that is left. The file shows splits only in its timephased data.
fn paused(row: &Row<'_, '_>, assignments: &[Element<'_, '_>], calendars: &Calendars) -> Result<i64, String> {
    let Some([start, finish]) = row.stored.filter(|_| !assignments.is_empty()) else { return Ok(0) };
    let work = |date| calendars.work(row.calendar, date);
    let spare = work(finish) - work(row.resume.unwrap_or(start)) - row.remaining;
    if spare <= 0 {
        return Ok(0);
    }
    let mut worked = Vec::new();
    for part in assignments.iter().flat_map(|assignment| assignment.all("TimephasedData")) {
        let is_work_left = part.text("Type") == "1" && matches!(minutes(part.field("Value")), Ok(Some(1..)));
        if is_work_left {
            worked.extend(span([part.field("Start"), part.field("Finish")])?.map(|dates| dates.map(work)));
        }
    }
    let worked = merged(worked);
    let whole = worked.first().zip(worked.last()).map_or(0, |(first, last)| last[1] - first[0]);
    Ok(spare.min(whole - minutes_in(&worked)))
}
