//! Project's rules for progress, manual tasks, summaries and levelling, applied to its rows.

mod progress;
mod summaries;

use foldhash::HashMap;
use jiff::civil::DateTime;

use super::row::{Row, Settings, State};
use crate::Event::{self, Finish, Start};
use crate::omissions::OUTSIDE_LINK;
use crate::read::calendars::{Calendars, ELAPSED, PROJECT};
use crate::read::constraint::Constraint;
use crate::{Link, Omissions, Placement, Role, Task, limits};

/// An event that others can wait for: the later of a task's event and a date.
#[derive(Clone, Copy, Default)]
struct Source {
    task: Option<usize>,
    date: Option<DateTime>,
}

/// What a summary passes to the rows under it.
#[derive(Clone, Copy, Default)]
struct Inherited {
    /// The junction that waits for its links, and for those of the summaries above it.
    gate: Option<usize>,
    not_before: Option<DateTime>,
    deadline: Option<DateTime>,
}

impl Inherited {
    fn is_tied(self) -> bool {
        self.gate.is_some() || self.not_before.is_some()
    }
}

pub(super) struct Network<'n, 'd, 'a> {
    rows: &'n [Row<'d, 'a>],
    indices: &'n HashMap<&'d str, usize>,
    settings: &'n Settings,
    calendars: &'n Calendars,
    omissions: &'n mut Omissions,
    children: Vec<Vec<usize>>,
    /// The summaries' events that links have needed so far.
    summary_events: HashMap<(usize, Event), Source>,
    tasks: Vec<Task>,
}

fn immediately(task: usize, event: Event) -> Link {
    Link { task, from: event, to: Start, lag: 0, calendar: PROJECT }
}

impl<'n, 'd, 'a> Network<'n, 'd, 'a> {
    /// A task for each row, and then the junctions.
    pub(super) fn build(
        rows: &'n [Row<'d, 'a>],
        indices: &'n HashMap<&'d str, usize>,
        settings: &'n Settings,
        calendars: &'n Calendars,
        omissions: &'n mut Omissions,
    ) -> Result<Vec<Task>, String> {
        let mut children = vec![Vec::new(); rows.len()];
        for (index, row) in rows.iter().enumerate() {
            row.parent.into_iter().for_each(|parent| children[parent].push(index));
        }
        let tasks = rows.iter().map(bare_task).collect();
        let summary_events = HashMap::default();
        let mut network = Self { rows, indices, settings, calendars, omissions, children, summary_events, tasks };
        let mut passed_on = vec![Inherited::default(); rows.len()];
        for (index, row) in rows.iter().enumerate() {
            let inherited = row.parent.map(|parent| passed_on[parent]).unwrap_or_default();
            match row.state {
                State::Open => network.open(index, inherited),
                State::Summary => passed_on[index] = network.summary(index, inherited),
                State::Inactive => network.omissions.note(["inactive task", "left out"]),
                State::Finished | State::External => {}
            }
        }
        limits::check(network.tasks.iter().map(|task| task.links.len()).sum(), limits::LINKS, "links")?;
        Ok(network.tasks)
    }

    fn open(&mut self, index: usize, inherited: Inherited) {
        let row = &self.rows[index];
        if row.duration.is_none() {
            self.omissions.note(["task", "without a duration, planned as 0"]);
        }
        let pinned = row.date(Start).filter(|_| row.is_manual);
        if row.has_started() {
            self.resume(index);
        } else if let Some(start) = pinned {
            self.tasks[index].hold(Start, start);
        } else {
            self.schedule(index, inherited);
        }
        for deadline in row.deadline.into_iter().chain(inherited.deadline) {
            self.tasks[index].limit(Finish, deadline);
        }
    }

    /// A task that Project is free to place.
    fn schedule(&mut self, index: usize, inherited: Inherited) {
        let row = &self.rows[index];
        let mut links = self.links(index);
        links.extend(inherited.gate.map(|gate| immediately(gate, Start)));
        let task = &mut self.tasks[index];
        task.links = links;
        if row.is_late {
            task.placement = Placement::Late;
        }
        // Links and constraints can put a task before the project's start, and the stored start says whether they did.
        let is_tied = !row.predecessors.is_empty() || row.constraint.is_some() || inherited.is_tied();
        let stored_start = row.date(Start).filter(|_| is_tied);
        let earliest = stored_start.map_or(self.settings.start, |stored| stored.min(self.settings.start));
        if let Some((event, side, date)) = row.constraint {
            let is_mandatory = self.settings.honors_constraints;
            task.constrain(Constraint { event, side, date, is_mandatory });
        }
        // Project leaves work in the past until it is told to move it, and the stored start says whether it was.
        let status = self.settings.status_date.filter(|&status| row.stored.is_none_or(|[start, _]| start >= status));
        for date in [Some(earliest), status, inherited.not_before].into_iter().flatten() {
            task.hold(Start, date);
        }
        if row.leveling_delay.amount > 0 {
            self.delay(index);
        }
    }

    /// A levelling delay runs from where the task would otherwise start.
    fn delay(&mut self, index: usize) {
        let row = &self.rows[index];
        let junction = self.add_junction(index, Role::Junction);
        let task = &mut self.tasks[index];
        let (to_start, to_finish) = task.links.iter().partition(|link| link.to == Start);
        let calendar = if row.leveling_delay.is_elapsed { ELAPSED } else { row.calendar };
        task.links = to_finish;
        task.links.push(Link { lag: row.leveling_delay.amount, calendar, ..immediately(junction, Start) });
        self.tasks[junction].not_before[0] = self.tasks[index].not_before[0];
        self.tasks[junction].links = to_start;
        self.tasks[junction].calendar = row.calendar;
    }

    /// A row's links from events that are still to come. Those from known dates hold its task back instead.
    fn links(&mut self, index: usize) -> Vec<Link> {
        let row = &self.rows[index];
        let mut links = Vec::with_capacity(row.predecessors.len());
        for predecessor in &row.predecessors {
            let is_meant =
                |&&other: &&usize| !predecessor.is_cross_project || self.rows[other].state == State::External;
            let Some(&other) = self.indices.get(predecessor.uid).filter(is_meant) else {
                self.omissions.note(OUTSIDE_LINK);
                continue;
            };
            let [from, to] = predecessor.events;
            let mut lag = predecessor.lag.amount;
            if predecessor.lag.is_percent {
                lag = (lag * self.rows[other].duration.unwrap_or(0) / 100).clamp(-limits::MINUTES, limits::MINUTES);
            }
            let calendar = if predecessor.lag.is_elapsed { ELAPSED } else { row.own_calendar };
            let source = self.source(other, from);
            links.extend(source.task.map(|task| Link { task, from, to, lag, calendar }));
            if let Some(date) = source.date {
                self.tasks[index].hold(to, self.calendars.after(calendar, date, lag));
            }
        }
        links
    }

    fn source(&mut self, index: usize, event: Event) -> Source {
        let row = &self.rows[index];
        let known = Source { task: None, date: row.date(event) };
        match row.state {
            State::Inactive => Source::default(),
            State::Finished | State::External => known,
            State::Open if event == Start && row.has_started() => Source { task: None, date: Some(self.began(row)) },
            State::Open => Source { task: Some(index), date: None },
            State::Summary if row.is_manual && known.date.is_some() => known,
            State::Summary => {
                if let Some(&source) = self.summary_events.get(&(index, event)) {
                    return source;
                }
                let source = self.summary_event(index, event);
                self.summary_events.insert((index, event), source);
                source
            }
        }
    }

    /// A junction has the name of the row that it serves, for messages.
    fn add_junction(&mut self, index: usize, role: Role) -> usize {
        let Task { id, name, .. } = &self.tasks[index];
        self.tasks.push(Task { id: id.clone(), name: name.clone(), role, calendar: ELAPSED, ..Task::default() });
        self.tasks.len() - 1
    }
}

fn bare_task(row: &Row<'_, '_>) -> Task {
    let id = Some(row.element.text("ID")).filter(|id| !id.is_empty()).unwrap_or_else(|| row.element.text("UID"));
    let task = Task { id: id.into(), name: row.element.text("Name").into(), parent: row.parent, ..Task::default() };
    match row.state {
        State::Open => {
            // A milestone stands at the very moment that it waits for, unless it has a calendar of its own.
            let is_free = row.remaining == 0 && row.own_calendar == PROJECT;
            let calendar = if is_free { ELAPSED } else { row.calendar };
            Task { calendar, remaining: row.remaining, paused: row.paused, stored: row.stored_rest(), ..task }
        }
        State::Summary => Task { role: Role::Summary, ..task },
        State::Finished | State::Inactive | State::External => Task { role: Role::LeftOut, ..task },
    }
}
