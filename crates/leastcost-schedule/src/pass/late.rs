//! Moves the tasks that are to be as late as possible through their free float.

use super::forward::Pass;
use crate::moment::{Moment, moment};
use crate::timeline::Timeline;
use crate::{Event, Link, Placement, Role};

impl Pass<'_> {
    pub(super) fn shift_late_tasks(&mut self) {
        let tasks = &self.schedule.tasks;
        if tasks.iter().all(|task| task.placement != Placement::Late) {
            return;
        }
        let open = tasks.iter().zip(&self.times).filter(|(task, _)| task.role == Role::Open);
        let finish = open.map(|(_, times)| times.shown[1]).max().unwrap_or_default();
        let finish = self.schedule.must_finish_by.map_or(finish, |date| finish.min(moment(date)));
        let mut latest_starts = vec![i64::MAX; tasks.len()];
        for &index in self.order.iter().rev() {
            let task = &tasks[index];
            let timeline = &self.timelines[task.calendar];
            let mut times = self.times[index];
            // A junction gives way too, or it would hold back the tasks before it.
            if task.placement == Placement::Late || matches!(task.role, Role::Junction | Role::Morning) {
                let latest = latest_starts[index].min(times.latest_start(timeline, task.not_after));
                times.start = times.start.max(latest.min(timeline.work(finish) - times.length));
            }
            if task.role == Role::Open && times.start > self.times[index].start {
                let start = timeline.start(times.start);
                let end = timeline.finish(times.start + times.length);
                let milestone = if latest_starts[index] == times.start { start.min(finish) } else { end };
                self.times[index].shown = if times.length == 0 { [milestone; 2] } else { [start, end] };
            }
            for link in &task.links {
                let needed = timeline.start(times.start + times.offset(link.to));
                latest_starts[link.task] = latest_starts[link.task].min(self.latest_start_for(link, needed));
            }
        }
    }

    /// The latest start of a link's predecessor at which its lag is over by a moment.
    fn latest_start_for(&self, link: &Link, needed: Moment) -> i64 {
        let lag_timeline = &self.timelines[link.calendar];
        let lag_begins = match link.lag {
            0 => needed,
            1.. => lag_timeline.start(latest_work(lag_timeline, Event::Finish, needed) - link.lag),
            _ => lag_timeline.start(latest_work(lag_timeline, Event::Start, needed) - link.lag),
        };
        let timeline = &self.timelines[self.schedule.tasks[link.task].calendar];
        latest_work(timeline, link.from, lag_begins) - self.times[link.task].offset(link.from)
    }
}

/// The most work that can lie before an event that is no later than a moment.
fn latest_work(timeline: &Timeline, event: Event, moment: Moment) -> i64 {
    let work = timeline.work(moment);
    work - i64::from(timeline.event(event, work) > moment)
}
