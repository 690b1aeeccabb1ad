//! Primavera's rules for calendars, progress and links, applied to its records.

use foldhash::HashMap;
use jiff::civil::DateTime;

use super::records::*;
use crate::Event::{Finish, Start};
use crate::omissions::{MISSING_CALENDAR, MIXED_RESOURCES, OUTSIDE_LINK};
use crate::read::calendars::{Calendars, Draft, ELAPSED, PROJECT, never_works};
use crate::read::finish::finish;
use crate::read::{DurationField, Reading};
use crate::words::quoted;
use crate::{Calendar, Link, Omissions, Placement, Role, Schedule, Task, limits};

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
        calendars: Calendars::new(draft(own, source, &mut omissions)?)?,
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

    fn lag_calendar(&self, predecessor: usize, successor: usize) -> usize {
        match self.project.options.lag_calendar {
            LagCalendar::Predecessor => predecessor,
            LagCalendar::Successor => successor,
            LagCalendar::TwentyFourHour => ELAPSED,
            LagCalendar::Project => PROJECT,
        }
    }

    fn add_links(&mut self) -> Result<(), String> {
        let project = self.project;
        for relationship in &project.relationships {
            let Some(&successor) = self.indices.get(relationship.successor) else { continue };
            let [from, to] = relationship.events;
            if !self.is_bound(&project.activities[successor], to) {
                continue;
            }
            match self.indices.get(relationship.predecessor) {
                Some(&task) if project.activities[task].has_work_of_its_own() => {
                    let calendar = self.lag_calendar(self.tasks[task].calendar, self.tasks[successor].calendar);
                    self.add_link(successor, Link { task, from, to, lag: relationship.lag, calendar });
                }
                Some(_) => {}
                None => self.add_outside_link(successor, relationship)?,
            }
        }
        self.keep_junctions();
        Ok(())
    }

    /// Whether links still hold an activity's event.
    fn is_bound(&self, activity: &Activity<'_, '_>, event: crate::Event) -> bool {
        let is_bound = match (activity.status, self.project.options.out_of_sequence) {
            (Status::NotStarted, _) | (_, OutOfSequence::RetainedLogic) => true,
            (Status::InProgress, OutOfSequence::ActualDates) => true,
            (Status::InProgress, OutOfSequence::ProgressOverride) => event == Finish,
            (Status::Completed, _) => false,
        };
        is_bound && activity.has_work_of_its_own()
    }

    fn add_link(&mut self, successor: usize, mut link: Link) {
        let predecessor = &self.project.activities[link.task];
        let has_happened = match predecessor.status {
            Status::NotStarted => false,
            Status::InProgress => link.from == Start,
            Status::Completed => true,
        };
        if has_happened {
            let actual = predecessor.actual[link.from as usize].or(predecessor.actual[0]);
            // An actual date after the data date counts as the data date.
            let today = self.project.data_date;
            let actual = actual.map_or(today, |actual| actual.min(today));
            self.hold_after(successor, &link, actual);
            if link.from == Start && self.project.options.lags_from_actual_start {
                return;
            }
            let spent = self.calendars.work(link.calendar, today) - self.calendars.work(link.calendar, actual);
            link.lag = (link.lag - spent).max(0);
        }
        // A milestone is one moment, whichever event a link names.
        match predecessor.kind {
            Kind::StartMilestone => link.from = Start,
            Kind::FinishMilestone => link.from = Finish,
            _ => {}
        }
        self.tasks[successor].links.push(link);
    }

    /// Holds a task until a lag from a known date is over, unless that is past.
    fn hold_after(&mut self, successor: usize, link: &Link, date: DateTime) {
        let end = self.calendars.after(link.calendar, date, link.lag);
        if end > self.project.data_date {
            self.tasks[successor].hold(link.to, end);
        }
    }

    /// Another project's activity stays where the file has it.
    fn add_outside_link(&mut self, successor: usize, relationship: &Relationship<'_>) -> Result<(), String> {
        if self.project.options.ignores_other_projects || self.tasks[successor].role != Role::Open {
            return Ok(());
        }
        let [from, to] = relationship.events;
        match self.project.outside.get(relationship.predecessor) {
            Some(&(calendar, dates)) => {
                let calendar = self.calendar(calendar)?;
                let calendar = self.lag_calendar(calendar, self.tasks[successor].calendar);
                let link = Link { task: successor, from, to, lag: relationship.lag, calendar };
                self.hold_after(successor, &link, dates[from as usize]);
            }
            None if self.project.activities[successor].external_start.is_some() => {}
            None => self.omissions.note(OUTSIDE_LINK),
        }
        Ok(())
    }

    /// A finished activity is a junction if it lies between open ones. The others lose their links.
    fn keep_junctions(&mut self) {
        let mut successors = vec![Vec::new(); self.tasks.len()];
        for (index, task) in self.tasks.iter().enumerate() {
            task.links.iter().for_each(|link| successors[link.task].push(index));
        }
        let follows_open = self.reached(|task| successors[task].iter().copied());
        let precedes_open = self.reached(|task| self.tasks[task].links.iter().map(|link| link.task));
        let is_kept = |task: usize| follows_open[task] && precedes_open[task];
        for (index, task) in self.tasks.iter_mut().enumerate() {
            task.links.retain(|link| is_kept(index) && is_kept(link.task));
            if !is_kept(index) {
                task.not_before = [None; 2];
            } else if task.role != Role::Open {
                task.role = Role::Junction;
            }
        }
    }

    /// The open tasks, and all that steps from them reach.
    fn reached<Steps: Iterator<Item = usize>>(&self, steps: impl Fn(usize) -> Steps) -> Vec<bool> {
        let mut is_reached: Vec<_> = self.tasks.iter().map(|task| task.role == Role::Open).collect();
        let mut due: Vec<_> = (0..self.tasks.len()).filter(|&task| is_reached[task]).collect();
        while let Some(task) = due.pop() {
            due.extend(steps(task).filter(|&next| !std::mem::replace(&mut is_reached[next], true)));
        }
        is_reached
    }

    /// Gives the limited resources, and puts resource-dependent activities on their resources' calendars.
    fn assign_resources(&mut self) -> Result<Vec<crate::Resource>, String> {
        let project = self.project;
        let indices: HashMap<_, _> = project.resources.iter().zip(0..).map(|(row, index)| (row.key, index)).collect();
        let mut resources: Vec<_> = project.resources.iter().map(|row| limited(row, project.data_date)).collect();
        let mut worked_on = Vec::new();
        for assignment in &project.assignments {
            let task = self.indices.get(assignment.activity).filter(|&&task| self.tasks[task].role == Role::Open);
            let (Some(&task), Some(&resource)) = (task, indices.get(assignment.resource)) else { continue };
            let resource: usize = resource;
            resources[resource].uses.extend((assignment.units > 0).then_some((task, assignment.units)));
            if project.activities[task].kind == Kind::ResourceDependent {
                worked_on.push((task, self.calendar(project.resources[resource].calendar)?));
            }
        }
        worked_on.sort_unstable();
        worked_on.dedup();
        for team in worked_on.chunk_by(|one, other| one.0 == other.0) {
            if team.len() > 1 {
                self.omissions.note(MIXED_RESOURCES);
            }
            let union = self.calendars.union(&Vec::from_iter(team.iter().map(|&(_, calendar)| calendar)))?;
            self.tasks[team[0].0].calendar = union.unwrap_or(PROJECT);
        }
        resources.retain(|resource| resource.limit > 0 && !resource.uses.is_empty());
        Ok(resources)
    }
}

/// A resource with the limit that holds on a date, or else its first.
fn limited(resource: &Resource<'_>, date: DateTime) -> crate::Resource {
    let current = resource.limits.iter().filter(|(from, _)| *from <= Some(date)).max();
    let limit = current.or(resource.limits.iter().min()).map_or(0, |&(_, limit)| limit);
    crate::Resource { name: resource.name.into(), limit, uses: Vec::new() }
}
