//! What progress and the schedule options leave of each relationship.

use jiff::civil::DateTime;

use super::Reducer;
use crate::Event::{self, Finish, Start};
use crate::omissions::OUTSIDE_LINK;
use crate::read::calendars::{ELAPSED, PROJECT};
use crate::read::primavera::records::{Activity, Kind, LagCalendar, OutOfSequence, Relationship, Status};
use crate::{Link, Role};

impl Reducer<'_, '_, '_> {
    fn lag_calendar(&self, predecessor: usize, successor: usize) -> usize {
        match self.project.options.lag_calendar {
            LagCalendar::Predecessor => predecessor,
            LagCalendar::Successor => successor,
            LagCalendar::TwentyFourHour => ELAPSED,
            LagCalendar::Project => PROJECT,
        }
    }

    pub(super) fn add_links(&mut self) -> Result<(), String> {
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
    fn is_bound(&self, activity: &Activity<'_, '_>, event: Event) -> bool {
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
            // Where no date tells, a successor that has started shows that its lag is over.
            if actual.is_none() && link.to == Start && self.project.activities[successor].status != Status::NotStarted {
                link.lag = 0;
            }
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
}
