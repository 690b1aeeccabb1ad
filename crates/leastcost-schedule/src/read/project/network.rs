//! Project's rules for progress, manual tasks, summaries and levelling, applied to its rows.

use foldhash::HashMap;
use jiff::civil::DateTime;

use super::row::{Row, Settings, State};
use crate::Event::{self, Finish, Start};
use crate::omissions::OUTSIDE_LINK;
use crate::read::calendars::{Calendars, ELAPSED, PROJECT};
use crate::read::constraint::{Constraint, Side};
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

    /// A task that is under way.
    fn resume(&mut self, index: usize) {
        let row = &self.rows[index];
        let mut resume = row.resume.unwrap_or_else(|| self.implied_resume(row));
        if self.settings.splits_in_progress && !row.is_manual {
            let links = self.links(index);
            if links.iter().any(|link| self.explains(link, row, resume)) {
                resume = row.stop.max(self.settings.status_date).map_or(resume, |free| free.min(resume));
            }
            self.tasks[index].links = links;
        }
        let task = &mut self.tasks[index];
        // This replaces the dates from finished predecessors, which it has shown that it does not wait for.
        task.not_before = [Some(resume), None];
        if let Some((Finish, Side::NotAfter | Side::On, date)) = row.constraint {
            task.limit(Finish, date);
        }
    }

    /// Where work goes on in a file without `Resume`. The stored finish says whether it was moved to the status date.
    fn implied_resume(&self, row: &Row<'_, '_>) -> DateTime {
        let work = |date| self.calendars.work(row.calendar, date);
        let was_moved =
            |&status: &DateTime| row.stored.is_none_or(|[_, finish]| work(finish) >= work(status) + row.remaining);
        let unbroken = self.calendars.after(row.calendar, self.began(row), row.done());
        match (self.settings.status_date.filter(was_moved), row.stored) {
            (Some(status), None) => status.max(self.began(row)),
            (Some(status), Some(_)) => status.max(unbroken),
            (None, _) => unbroken,
        }
    }

    /// When a task that is under way began. If the file does not say, its work so far ends where all work goes on.
    fn began(&self, row: &Row<'_, '_>) -> DateTime {
        let today = self.settings.status_date.unwrap_or(self.settings.start);
        row.date(Start).unwrap_or_else(|| self.calendars.after(row.calendar, today, -row.done()))
    }

    /// Whether a link ends just where a task resumes. The task then moves up if its predecessor does.
    fn explains(&self, link: &Link, row: &Row<'_, '_>, resume: DateTime) -> bool {
        let work = |date| self.calendars.work(row.calendar, date);
        let from = self.rows.get(link.task).and_then(|predecessor| predecessor.date(link.from));
        link.to == Start
            && from.is_some_and(|from| work(self.calendars.after(link.calendar, from, link.lag)) == work(resume))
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

    fn summary(&mut self, index: usize, mut inherited: Inherited) -> Inherited {
        let row = &self.rows[index];
        let mut deadline = row.deadline;
        match row.constraint {
            Some((Start, Side::NotBefore | Side::On, date)) => {
                inherited.not_before = inherited.not_before.max(Some(date))
            }
            Some((Finish, Side::NotAfter | Side::On, date)) => deadline = deadline.into_iter().chain([date]).min(),
            Some(_) => self.omissions.note(["constraint", "that a summary cannot have, left out"]),
            None => {}
        }
        inherited.deadline = deadline.into_iter().chain(inherited.deadline).min();
        if let Some(start) = row.date(Start).filter(|_| row.is_manual) {
            return Inherited { gate: None, not_before: Some(start), ..inherited };
        }
        let (mut links, to_finish): (Vec<_>, Vec<_>) = self.links(index).into_iter().partition(|link| link.to == Start);
        let [start_date, finish_date] = std::mem::take(&mut self.tasks[index].not_before);
        if !to_finish.is_empty() || finish_date.is_some() {
            self.omissions.note(["summary task", "whose finish waits for a link, planned without it"]);
        }
        inherited.not_before = inherited.not_before.max(start_date);
        if !links.is_empty() {
            links.extend(inherited.gate.map(|gate| immediately(gate, Start)));
            let gate = self.add_junction(index, Role::Junction);
            self.tasks[gate].links = links;
            inherited.gate = Some(gate);
        }
        inherited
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

    /// A summary starts with the first of the rows under it, and finishes with the last.
    fn summary_event(&mut self, index: usize, event: Event) -> Source {
        let sources: Vec<_> = self.children[index].clone().into_iter().map(|child| self.source(child, event)).collect();
        let dates = sources.iter().filter_map(|source| source.date);
        let date = if event == Start { dates.min() } else { dates.max() };
        let links: Vec<_> = sources.iter().filter_map(|source| Some(immediately(source.task?, event))).collect();
        if links.is_empty() || (event == Start && date.is_some()) {
            return Source { task: None, date };
        }
        let junction = self.add_junction(index, if event == Start { Role::FirstOf } else { Role::Junction });
        self.tasks[junction].links = links;
        Source { task: Some(junction), date }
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
