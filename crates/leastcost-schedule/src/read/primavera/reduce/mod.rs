//! Primavera's rules for calendars, progress and links, applied to its records.

mod links;
mod resources;

use foldhash::HashMap;

use super::records::{Activity, CalendarRecord, Kind, Project, Status};
use crate::Event::{Finish, Start};
use crate::omissions::MISSING_CALENDAR;
use crate::read::calendars::{Calendars, Draft, PROJECT, never_works};
use crate::read::finish::finish;
use crate::read::{DurationField, Reading};
use crate::words::quoted;
use crate::{Calendar, Omissions, Placement, Role, Schedule, Task, limits};

/// Reads the calendar with a key, if the file has it. Those that nothing uses are never read.
type CalendarSource<'s, 'k> = &'s dyn Fn(&str) -> Option<Result<CalendarRecord<'k>, String>>;

struct Reducer<'s, 'k, 'a> {
    project: &'s Project<'k, 'a>,
    source: CalendarSource<'s, 'k>,
    calendars: Calendars,
    calendar_indices: HashMap<&'k str, usize>,
    indices: HashMap<&'k str, usize>,
    tasks: Vec<Task>,
    omissions: Omissions,
}

pub(super) fn reduce<'k, 'a>(project: Project<'k, 'a>, source: CalendarSource<'_, 'k>) -> Result<Reading<'a>, String> {
    let mut omissions = Omissions::default();
    // An export leaves out the project's calendar if no activity uses it.
    let mut keys = [project.calendar].into_iter().chain(project.activities.iter().map(|activity| activity.calendar));
    let own = keys.find_map(source).ok_or("the project's calendar is not in the file; export it again")??;
    let mut reducer = Reducer {
        project: &project,
        source,
        calendars: Calendars::new(draft(own, source, &mut omissions)?, project.data_date.date())?,
        calendar_indices: HashMap::default(),
        indices: HashMap::default(),
        tasks: Vec::with_capacity(project.activities.len()),
        omissions,
    };
    for activity in &project.activities {
        reducer.add_task(activity)?;
    }
    reducer.add_links()?;
    let resources = reducer.assign_resources()?;
    let mut schedule = Schedule {
        start: project.planned_start.map_or(project.data_date, |planned| planned.max(project.data_date)),
        calendars: reducer.calendars.into_list(),
        listed: reducer.tasks.len(),
        tasks: reducer.tasks,
        must_finish_by: project.must_finish_by,
        stored_finish: project.stored_finish,
        resources,
    };
    finish(&mut schedule)?;
    Ok(Reading { schedule, omissions: reducer.omissions, durations: duration_fields(&project) })
}

fn duration_fields<'a>(project: &Project<'_, 'a>) -> Vec<DurationField<'a>> {
    let has_decimal_comma = project.has_decimal_comma;
    let mut fields = Vec::new();
    for (task, activity) in project.activities.iter().enumerate() {
        let field = |&(written, minutes): &(&'a str, i64)| DurationField { task, written, minutes, has_decimal_comma };
        fields.extend(activity.durations.iter().map(field));
    }
    fields
}

/// A calendar has its own week, and the exceptions of those that it is based on.
fn draft<'k>(
    own: CalendarRecord<'k>,
    source: CalendarSource<'_, 'k>,
    omissions: &mut Omissions,
) -> Result<Draft, String> {
    let mut records = vec![own];
    while let Some(base) = records.last().filter(|_| records.len() < limits::BASES).and_then(|last| source(last.base)) {
        records.push(base?);
    }
    let mut draft = Draft::new(Calendar::standard());
    match records.iter().find_map(|record| record.week.clone()) {
        Some(week) => draft.calendar.week = week,
        None => omissions.note(MISSING_CALENDAR),
    }
    for (date, shifts) in records.iter().rev().flat_map(|record| &record.exceptions) {
        draft.except(*date, shifts)?;
    }
    Ok(draft)
}

impl<'k> Reducer<'_, 'k, '_> {
    fn calendar(&mut self, key: &'k str) -> Result<usize, String> {
        if let Some(&known) = self.calendar_indices.get(key) {
            return Ok(known);
        }
        let index = match (self.source)(key).transpose()? {
            Some(record) => {
                let name = record.name;
                let draft = draft(record, self.source, &mut self.omissions)?;
                self.calendars.add(draft)?.ok_or_else(|| never_works(name))?
            }
            None if key.is_empty() => PROJECT,
            None => {
                self.omissions.note(["calendar", "missing, taken as the project's"]);
                PROJECT
            }
        };
        self.calendar_indices.insert(key, index);
        Ok(index)
    }

    fn add_task(&mut self, activity: &Activity<'k, '_>) -> Result<(), String> {
        if self.indices.insert(activity.key, self.tasks.len()).is_some() {
            return Err(format!("two activities have the key {}; export the schedule again", quoted(activity.key)));
        }
        let mut task =
            Task { id: activity.id.into(), name: activity.name.clone(), role: Role::LeftOut, ..Task::default() };
        match activity.kind {
            Kind::LevelOfEffort => self.omissions.note(["level-of-effort task", "left out"]),
            Kind::WbsSummary => self.omissions.note(["WBS summary task", "left out"]),
            _ => task.calendar = self.calendar(activity.calendar)?,
        }
        if activity.has_work_of_its_own() && activity.status != Status::Completed {
            self.open(&mut task, activity);
        }
        self.tasks.push(task);
        Ok(())
    }

    fn open(&self, task: &mut Task, activity: &Activity<'_, '_>) {
        task.role = Role::Open;
        task.remaining = activity.remaining;
        task.stored = activity.stored;
        task.placement = match activity.kind {
            _ if activity.is_late && activity.status == Status::NotStarted => Placement::Late,
            Kind::FinishMilestone => Placement::AtFinish,
            _ if activity.remaining == 0 => Placement::AtStart,
            _ => Placement::Early,
        };
        let has_started = activity.status == Status::InProgress;
        for &constraint in activity.constraints.iter().filter(|constraint| constraint.event == Finish || !has_started) {
            task.constrain(constraint);
        }
        let external = activity.external_start.filter(|_| !self.project.options.ignores_other_projects);
        if let Some(date) = if has_started { activity.resume } else { external } {
            task.hold(Start, date);
        }
    }
}
