//! A worker with its plan, which the rows, the sentences and the charts are made from.

use std::sync::Arc;

use leastcost::Number;
use leastcost::deadlines::Plan;
use leastcost_table::store::{Table, Texts};

use super::Worker;
use super::columns::{JOB, JOB_LABEL, SHOWN_WORKER};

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
}

impl Planned {
    pub(super) fn new(worker: Arc<Worker>, plan: Arc<Plan>) -> Self {
        let (count, all) = (worker.roster.count, plan.order());
        let order = (count < all.len()).then(|| all.iter().copied().filter(|&job| job < count).collect());
        let shows_more = shown(worker.group.table()).iter().any(Option::is_some);
        Self { worker, plan, order, shows_more }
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
