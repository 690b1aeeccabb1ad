//! The scheduler's own pass over a plan's lengths. It gives every date that is shown, and so audits the plan.

use jiff::civil::{Date, DateTime, Time};
use leastcost::Number;
use leastcost::deadlines::{Event, Link, Plan, Problem};
use leastcost_schedule::{Role, Schedule, Task};

use super::clocks::Clocks;

/// A start and a finish.
pub(super) type Moments = [DateTime; 2];

/// A problem as a schedule.
pub(super) struct Replay {
    pub(super) schedule: Schedule,
    /// That of each job that is shown.
    pub(super) tasks: Vec<usize>,
}

/// Work that ends at midnight is finished on the day before.
pub(super) fn days([start, finish]: Moments) -> [Date; 2] {
    let is_midnight = finish > start && finish.time() == Time::midnight();
    [start.date(), finish.date().yesterday().ok().filter(|_| is_midnight).unwrap_or(finish.date())]
}

impl Replay {
    /// `tasks` has that of each job that is shown. The problem's dates may be other than the file's.
    pub(super) fn of_schedule(mut schedule: Schedule, tasks: Vec<usize>, problem: &Problem, clocks: &Clocks) -> Self {
        for (job, &task) in tasks.iter().enumerate() {
            let task = &mut schedule.tasks[task];
            let own = task.not_before[0].map(|moment| clocks.time_until(task.calendar, moment)).unwrap_or_default();
            if *problem.release(job) > own.max(Number::ZERO) {
                task.not_before[0] = Some(clocks.moment(task.calendar, problem.release(job), false));
            }
            if let Some(deadline) = problem.deadline(job).filter(|&deadline| *deadline > Number::ZERO) {
                let is_own = |&own: &DateTime| clocks.time_until(task.calendar, own) == *deadline;
                let due =
                    task.not_after[1].filter(is_own).unwrap_or_else(|| clocks.moment(task.calendar, deadline, true));
                task.not_after[1] = Some(task.not_after[1].map_or(due, |own| own.min(due)));
            }
        }
        Self { schedule, tasks }
    }

    /// For a table, of whose jobs the first `count` are shown.
    pub(super) fn of_table(problem: &Problem, count: usize, clocks: &Clocks) -> Self {
        let event = |own| {
            if own == Event::Start { leastcost_schedule::Event::Start } else { leastcost_schedule::Event::Finish }
        };
        let link = |Link { job, from, to, lag, calendar, .. }| leastcost_schedule::Link {
            task: job,
            from: event(from),
            to: event(to),
            lag: clocks.minutes(calendar, &lag),
            calendar,
        };
        let task = |job: usize| {
            let plain = problem.after(job).iter().map(|&earlier| Link::new(earlier, Event::Finish, Event::Start, 0));
            let junction = if problem.is_first_of(job) { Role::FirstOf } else { Role::Junction };
            let links = plain.chain(problem.links(job).iter().cloned()).map(link).collect();
            Task {
                role: if job < count { Role::Open } else { junction },
                calendar: problem.calendar(job),
                links,
                ..Task::default()
            }
        };
        let schedule = Schedule {
            start: clocks.start,
            calendars: clocks.shifts.clone(),
            tasks: (0..problem.job_count()).map(task).collect(),
            listed: count,
            must_finish_by: None,
            stored_finish: None,
            resources: Vec::new(),
        };
        Self::of_schedule(schedule, (0..count).collect(), problem, clocks)
    }

    /// The minutes of work that a job has left.
    pub(super) fn length(&self, job: usize, cut: &Number, problem: &Problem, clocks: &Clocks) -> i64 {
        let task = &self.schedule.tasks[self.tasks[job]];
        clocks.minutes(task.calendar, &(problem.duration(job) - cut)) - task.paused
    }

    /// By task.
    pub(super) fn run(
        &self,
        cut: impl Fn(usize) -> Number,
        problem: &Problem,
        clocks: &Clocks,
    ) -> Vec<Option<Moments>> {
        let mut lengths = vec![0; self.schedule.tasks.len()];
        for (job, &task) in self.tasks.iter().enumerate() {
            lengths[task] = self.length(job, &cut(job), problem, clocks);
        }
        self.schedule.dates(&lengths)
    }

    /// Those of the jobs that are shown.
    pub(super) fn of_jobs(&self, dates: &[Option<Moments>]) -> impl Iterator<Item = Moments> {
        self.tasks.iter().map(|&task| dates[task].expect("an open task has dates"))
    }

    /// The first job whose work the pass ends after its deadline, or after the plan's finish.
    pub(super) fn objection(
        &self,
        moments: &[Moments],
        plan: &Plan,
        problem: &Problem,
        clocks: &Clocks,
    ) -> Option<usize> {
        let finish = plan.finish();
        moments.iter().enumerate().position(|(job, &[_, end])| {
            let own = clocks.time_until(problem.calendar(job), end);
            let worked = clocks.time_until(0, clocks.moment(problem.calendar(job), &own, true));
            problem.deadline(job).is_some_and(|deadline| own > *deadline) || worked > finish
        })
    }
}
