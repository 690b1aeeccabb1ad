//! The deadlines that some dates break.

use jiff::civil::DateTime;

use super::forward::Pass;
use crate::moment::moment;
use crate::{Role, Schedule, Task};

impl Schedule {
    /// The open tasks that break a `not_after` or `must_finish_by` at these [`dates`](Self::dates), by working time on
    /// their own calendars. One that keeps a mandatory date only against its links is among them.
    pub fn missed(&self, dates: &[Option<[DateTime; 2]>]) -> Vec<usize> {
        let timelines = self.timelines();
        let length = |(task, dates): (&Task, &Option<[DateTime; 2]>)| {
            let [start, finish] = dates.unwrap_or_default().map(|date| timelines[task.calendar].work(moment(date)));
            finish - start - task.paused
        };
        let lengths: Vec<_> = self.tasks.iter().zip(dates).map(length).collect();
        let pass = Pass::run(self, &lengths);
        let is_missed = |&index: &usize| {
            let task = &self.tasks[index];
            let Some([start, _]) = dates[index].filter(|_| task.role == Role::Open) else { return false };
            let timeline = &timelines[task.calendar];
            let times = &pass.times[index];
            let own = times.latest_start(timeline, task.not_after);
            let project = times.latest_start(timeline, [None, self.must_finish_by]);
            times.unforced_start.max(timeline.work(moment(start))) > own.min(project)
        };
        (0..lengths.len()).filter(is_missed).collect()
    }
}
