//! Microsoft Project's XML (MSPDI).

mod assignments;
mod calendars;
mod network;
mod recurrence;
mod row;

use jiff::civil::DateTime;

use self::calendars::FileCalendars;
use self::network::Network;
use self::row::{Row, Settings};
use super::Reading;
use super::finish::finish;
use super::xml::{Document, Element};
use crate::Event::Start;
use crate::order::order;
use crate::words::quoted;
use crate::{Error, Omissions, Placement, Role, Schedule, limits};

const WANTED: &str = "Name Title StartDate FinishDate StatusDate CalendarUID HonorConstraints SplitsInProgressTasks \
    Tasks Task UID ID IsNull OutlineLevel Active Manual ExternalTask Start Finish Duration DurationFormat \
    RemainingDuration ManualDuration PercentComplete ActualStart ActualFinish Stop Resume ConstraintType \
    ConstraintDate Deadline LevelingDelay LevelingDelayFormat IgnoreResourceCalendar PredecessorLink PredecessorUID \
    Type LinkLag LagFormat CrossProject Calendars Calendar BaseCalendarUID WeekDays WeekDay DayType DayWorking \
    WorkingTimes WorkingTime FromTime ToTime TimePeriod FromDate ToDate WorkWeeks WorkWeek Exceptions Exception Period \
    Occurrences EnteredByOccurrences DaysOfWeek MonthItem MonthPosition Month MonthDay Resources Resource MaxUnits \
    Assignments Assignment TaskUID ResourceUID Units RemainingWork TimephasedData Value";

pub(crate) fn read<'a>(text: &'a str, name: Option<&str>) -> Result<Reading<'a>, Error> {
    let document = Document::read(text, WANTED)?;
    let project = document.root();
    let elements: Vec<_> = project.items("Tasks", "Task").filter(|task| !task.field("IsNull").is_true()).collect();
    if elements.is_empty() {
        return Err("this XML has no tasks; save the schedule from Microsoft Project as XML".into());
    }
    limits::check(elements.len(), limits::TASKS, "tasks")?;
    check_name(project, name)?;

    let settings = Settings::read(project)?;
    let mut omissions = Omissions::default();
    let mut calendars = FileCalendars::read(project, settings.start.date(), &mut omissions)?;
    let mut durations = Vec::new();
    let mut rows = Vec::with_capacity(elements.len());
    for element in elements {
        let row = Row::read(element, rows.len(), &mut durations);
        rows.push(row.map_err(|why| format!("in task {}, {why}", quoted(element.text("ID"))))?);
    }
    let indices = row::indices(&rows)?;
    row::outline(&mut rows)?;
    let resources = assignments::assign(project, &mut rows, &indices, &mut calendars, &mut omissions)?;
    let calendars = calendars.known;
    let tasks = Network::build(&rows, &indices, &settings, &calendars, &mut omissions)?;

    let mut schedule = Schedule {
        start: settings.start,
        calendars: calendars.into_list(),
        tasks,
        listed: rows.len(),
        must_finish_by: None,
        stored_finish: project.field("FinishDate").date_time()?,
        resources,
    };
    set_start(&mut schedule, &settings, rows.iter().any(Row::has_started));
    finish(&mut schedule)?;
    follow_late_tasks(&mut schedule);
    note_work_in_the_past(&schedule, &settings, &mut omissions);
    Ok(Reading { schedule, omissions, durations })
}

fn check_name(project: Element<'_, '_>, name: Option<&str>) -> Result<(), Error> {
    let mut names = vec![project.text("Title").to_owned(), project.text("Name").to_owned()];
    names.retain(|name| !name.is_empty());
    names.dedup();
    match name {
        Some(name) if !names.is_empty() && names.iter().all(|own| own.to_lowercase() != name.to_lowercase()) => {
            Err(Error::NoSuchProject(names))
        }
        _ => Ok(()),
    }
}

/// Project has no data date that holds all work back. So the schedule starts at the status date, or at the project's
/// start if nothing has begun, unless some of the work that is left stands earlier.
fn set_start(schedule: &mut Schedule, settings: &Settings, has_progress: bool) {
    schedule.start = DateTime::ZERO;
    let dates = schedule.dates(&[]);
    let open = schedule.tasks.iter().zip(dates).filter(|(task, _)| task.role == Role::Open);
    let earliest = open.filter_map(|(_, dates)| Some(dates?[0])).min();
    let usual = settings.status_date.or((!has_progress).then_some(settings.start));
    schedule.start = usual.into_iter().chain(earliest).min().unwrap_or(settings.start);
    for task in &mut schedule.tasks {
        // The schedule's start says as much, and may be moved.
        task.not_before[Start as usize].take_if(|date| *date <= schedule.start && task.not_after[0].is_none());
    }
}

/// In Project, a task that is as late as possible pushes its successors to their late dates too. The stored dates say
/// which it reached.
fn follow_late_tasks(schedule: &mut Schedule) {
    let mut follows_late: Vec<_> = schedule.tasks.iter().map(|task| task.placement == Placement::Late).collect();
    if !follows_late.contains(&true) {
        return;
    }
    let dates = schedule.dates(&[]);
    for index in order(&schedule.tasks).tasks {
        let task = &mut schedule.tasks[index];
        follows_late[index] |= task.links.iter().any(|link| follows_late[link.task]);
        if follows_late[index] && task.stored.zip(dates[index]).is_some_and(|(stored, own)| stored[0] > own[0]) {
            task.placement = Placement::Late;
        }
    }
}

fn note_work_in_the_past(schedule: &Schedule, settings: &Settings, omissions: &mut Omissions) {
    for task in schedule.tasks.iter().filter(|task| task.remaining > 0) {
        if task.stored.zip(settings.status_date).is_some_and(|([start, _], status)| start.date() < status.date()) {
            omissions.note(["task", "with work left before the status date, planned there as Project has it"]);
        }
    }
}
