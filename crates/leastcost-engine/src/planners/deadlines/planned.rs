//! A worker with its plan, which the rows, the sentences and the charts are made from.

use std::sync::Arc;

use jiff::civil::Date;
use leastcost::Number;
use leastcost::deadlines::Plan;
use leastcost_table::store::{Table, Texts};

use super::Worker;
use super::columns::{JOB, JOB_LABEL, SHOWN_WORKER};
use super::replay::{Moments, days};
use super::worker::{Finish, last_of};

/// The workers of one project, and the jobs' names beside their IDs. Where the user chose the column of IDs, the plan
/// has that alone, unless the names were chosen too.
pub(super) fn shown(table: &Table) -> [Option<&Texts>; 2] {
    let is_mapped = |column| table.stored(column).is_some_and(|stored| stored.is_mapped);
    [table.texts(&SHOWN_WORKER), table.texts(&JOB_LABEL).filter(|_| !is_mapped(&JOB) || is_mapped(&JOB_LABEL))]
}

pub(super) struct Planned {
    pub(super) worker: Arc<Worker>,
    pub(super) plan: Arc<Plan>,
    /// The plan's order without the junctions, if there are any.
    order: Option<Vec<usize>>,
    /// Whether rows have any text beside the job.
    pub(super) shows_more: bool,
    /// Each job's by the scheduler's pass, if that is run.
    moments: Vec<Moments>,
    /// The resources that are over their limits, with the runs of days on which they are.
    pub(super) overloads: Vec<(usize, Vec<[Date; 2]>)>,
}

impl Planned {
    pub(super) fn new(worker: Arc<Worker>, plan: Arc<Plan>) -> Self {
        let (count, all) = (worker.roster.count, plan.order());
        let mut order: Option<Vec<_>> =
            (count < all.len()).then(|| all.iter().copied().filter(|&job| job < count).collect());
        let (mut moments, mut overloads) = Default::default();
        if let Some((replay, clocks)) = worker.replaying() {
            let dates = replay.run(|job| plan.shortened_by(job), &worker.problem, clocks);
            (moments, overloads) = (Vec::from_iter(replay.of_jobs(&dates)), replay.schedule.overloads(&dates));
            order.get_or_insert_with(|| all.into()).sort_by_cached_key(|&job| clocks.time_until(0, moments[job][0]));
        }
        let shows_more = shown(worker.group.table()).iter().any(Option::is_some);
        Self { worker, plan, order, shows_more, moments, overloads }
    }

    /// A job whose dates the plan has wrong, which is a fault of the program.
    pub(super) fn objection(&self) -> Option<usize> {
        let (replay, clocks) = self.worker.replaying()?;
        replay.objection(&self.moments, &self.plan, &self.worker.problem, clocks)
    }

    /// A job's start and end, on the project's calendar.
    #[inline]
    pub(super) fn span(&self, job: usize) -> [Number; 2] {
        match self.moments.get(job).zip(self.worker.settings.clocks.as_ref()) {
            Some((moments, clocks)) => moments.map(|moment| clocks.time_until(0, moment)),
            None => [self.plan.start(job), self.plan.end(job)],
        }
    }

    /// The stretches of time in which it is worked on.
    pub(super) fn pieces(&self, job: usize) -> impl Iterator<Item = (Number, Number)> {
        let is_replayed = job < self.moments.len();
        let whole = is_replayed.then(|| self.span(job).into()).filter(|(start, end)| start < end);
        whole.into_iter().chain(self.plan.pieces(job).take(if is_replayed { 0 } else { usize::MAX }))
    }

    /// Its first and last day, if there is a calendar.
    pub(super) fn days(&self, job: usize) -> Option<[Option<Date>; 2]> {
        if let Some(&moments) = self.moments.get(job) {
            return Some(days(moments).map(Some));
        }
        let calendar = self.worker.settings.calendar.as_ref()?;
        // A job of no length between two days goes with the earlier, unless it is not released until the later.
        let [start, end] = self.span(job);
        Some(calendar.dates(&start, &end, start == end && start > *self.worker.problem.release(job)))
    }

    pub(super) fn finish(&self) -> Finish {
        match self.worker.replaying() {
            Some((_, clocks)) => last_of(self.moments.iter().copied(), clocks),
            None => self.worker.finish_at(self.plan.finish()),
        }
    }

    /// The jobs in the order that they start.
    #[inline]
    pub(super) fn order(&self) -> &[usize] {
        self.order.as_deref().unwrap_or(self.plan.order())
    }

    /// With unlimited crews, the least slack and the jobs that have it.
    pub(super) fn critical(&self) -> Option<(Number, Vec<usize>)> {
        let jobs = self.order().iter().copied();
        let least = jobs.clone().map_while(|job| self.plan.slack(job)).min()?;
        let critical = jobs.filter(|&job| self.plan.slack(job).as_ref() == Some(&least)).collect();
        Some((least, critical))
    }
}
