//! The forward pass of the critical path method, on calendars.

use jiff::civil::DateTime;

use crate::moment::{LAST, Moment, date_time, moment};
use crate::order::order;
use crate::timeline::Timeline;
use crate::{Event, Link, Placement, Role, Schedule, Task};

pub(super) struct Pass<'a> {
    pub(super) schedule: &'a Schedule,
    pub(super) timelines: Vec<Timeline>,
    pub(super) order: Vec<usize>,
    pub(super) times: Vec<Times>,
}

/// Where the pass puts a task. Work is counted on the task's calendar.
#[derive(Clone, Copy, Default)]
pub(super) struct Times {
    /// The work before its start.
    pub(super) start: i64,
    /// The same if no date were mandatory for it.
    pub(super) unforced_start: i64,
    pub(super) length: i64,
    /// Its start and finish as links take them.
    events: [Moment; 2],
    pub(super) shown: [Moment; 2],
}

impl Times {
    /// The work from its start to an event.
    pub(super) fn offset(&self, event: Event) -> i64 {
        if event == Event::Start { 0 } else { self.length }
    }

    /// The latest start that keeps some dates for its start and its finish.
    pub(super) fn latest_start(&self, timeline: &Timeline, dates: [Option<DateTime>; 2]) -> i64 {
        let starts = dated(dates).map(|(event, moment)| timeline.work(moment) - self.offset(event));
        starts.min().unwrap_or(i64::MAX)
    }
}

fn dated(dates: [Option<DateTime>; 2]) -> impl Iterator<Item = (Event, Moment)> {
    [Event::Start, Event::Finish].into_iter().zip(dates).filter_map(|(event, date)| Some((event, moment(date?))))
}

impl Schedule {
    /// When each open task and junction starts and finishes, given the minutes of work that each task has left.
    ///
    /// A task that `lengths` does not reach keeps its own. Dates stop at the end of the year 9999.
    pub fn dates(&self, lengths: &[i64]) -> Vec<Option<[DateTime; 2]>> {
        let mut pass = Pass::run(self, lengths);
        pass.shift_late_tasks();
        let dates = |(task, times): (&Task, &Times)| {
            matches!(task.role, Role::Open | Role::Junction).then(|| times.shown.map(date_time))
        };
        self.tasks.iter().zip(&pass.times).map(dates).collect()
    }

    pub(crate) fn timelines(&self) -> Vec<Timeline> {
        self.calendars.iter().map(Timeline::new).collect()
    }
}

impl<'a> Pass<'a> {
    pub(super) fn run(schedule: &'a Schedule, lengths: &[i64]) -> Self {
        let times = vec![Times::default(); schedule.tasks.len()];
        let mut pass = Self { schedule, timelines: schedule.timelines(), order: Vec::new(), times };
        let order = order(&schedule.tasks).tasks;
        let first = moment(schedule.start);
        for &index in &order {
            let task = &schedule.tasks[index];
            let length = match task.role {
                Role::Open => lengths.get(index).unwrap_or(&task.remaining).saturating_add(task.paused),
                Role::Junction | Role::FirstOf | Role::Morning => 0,
                Role::Summary | Role::LeftOut => continue,
            };
            pass.times[index] = pass.place(task, length.clamp(0, LAST), first);
        }
        Self { order, ..pass }
    }

    fn place(&self, task: &Task, length: i64, first: Moment) -> Times {
        let timeline = &self.timelines[task.calendar];
        let mut times = Times { length, ..Times::default() };
        let [start_bound, finish_bound] = self.bounds(task, first, |link| self.end_of(link, task));
        times.unforced_start = timeline.work(start_bound).max(timeline.work(finish_bound) - length);
        times.start = times.unforced_start;
        if task.mandatory != [None; 2] {
            times.start = times.start.min(times.latest_start(timeline, task.mandatory)).max(timeline.work(first));
        }
        times.events = [timeline.start(times.start), timeline.finish(times.start + length)];
        times.shown = times.events;
        if length == 0 || timeline.work(finish_bound) == times.start + length {
            times.shown = self.shown(task, &times, first);
        }
        times
    }

    /// No work lies between a finish and the next start, so a finish may be shown anywhere from the one to the other.
    fn shown(&self, task: &Task, times: &Times, first: Moment) -> [Moment; 2] {
        let [start, finish] = times.events;
        let next_start = self.timelines[task.calendar].start(times.start + times.length);
        let [start_bound, finish_bound] = self.bounds(task, first, |link| self.shown_end_of(link));
        let awaited = if times.length == 0 { start_bound.max(finish_bound) } else { finish_bound };
        let wanted = match task.placement {
            Placement::AtStart if times.length == 0 => next_start,
            Placement::Early | Placement::Late if times.length == 0 => awaited,
            _ if awaited > finish => next_start,
            _ => finish,
        };
        // A deadline that is kept in working time is kept on the clock too.
        let deadlines =
            dated(task.not_after).filter(|&(event, date)| date >= finish && times.offset(event) == times.length);
        let end = deadlines.fold(wanted, |end, (_, date)| end.min(date)).max(first).max(finish).min(next_start);
        [start.min(end), end]
    }

    fn end_of(&self, link: &Link, successor: &Task) -> Moment {
        let (timeline, from) = (&self.timelines[link.calendar], self.times[link.task].events[link.from as usize]);
        match link.lag {
            ..0 if successor.role == Role::Morning => timeline.event(link.from, timeline.work(from) + link.lag),
            _ => timeline.after(from, link.lag),
        }
    }

    /// The same by the dates that are shown, where a lead from a finish ends as a finish does.
    fn shown_end_of(&self, link: &Link) -> Moment {
        let timeline = &self.timelines[link.calendar];
        let from = self.times[link.task].shown[link.from as usize];
        match link.lag {
            ..0 => timeline.event(link.from, timeline.work(from) + link.lag),
            _ => timeline.after(from, link.lag),
        }
    }

    /// The moments that a task's start and its finish wait for.
    fn bounds(&self, task: &Task, first: Moment, end_of: impl Fn(&Link) -> Moment) -> [Moment; 2] {
        let mut bounds = [first; 2];
        let sooner = i64::from(task.role == Role::Morning);
        let mut wait =
            |(event, moment): (Event, Moment)| bounds[event as usize] = bounds[event as usize].max(moment - sooner);
        dated(task.not_before).for_each(&mut wait);
        let ends = task.links.iter().map(|link| (link.to, end_of(link)));
        if task.role == Role::FirstOf {
            ends.min_by_key(|&(_, moment)| moment).into_iter().for_each(wait);
        } else {
            ends.for_each(wait);
        }
        bounds
    }
}
