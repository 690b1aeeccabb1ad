//! Which rows of a group are jobs.

use leastcost_table::diagnostics::Error;

use super::cautions::{LEFT_OUT, SUMMARIES};
use super::columns::{IS_ACTIVE, PERCENT_COMPLETE};
use super::outline::Outline;
use crate::inputs::Group;
use crate::planner::Caution;

/// A group's jobs.
#[derive(Clone)]
pub(super) struct Roster {
    /// Without the junctions.
    pub(super) count: usize,
    /// The row of each job and junction, unless every row is a job.
    pub(super) rows: Option<Vec<usize>>,
    pub(super) cautions: Vec<(&'static Caution, usize)>,
}

impl Roster {
    pub(super) fn new(group: &Group, outline: Option<&Outline>) -> Result<Self, Error> {
        let (done, active) = (group.field(&PERCENT_COMPLETE), group.field(&IS_ACTIVE));
        if done.is_absent() && active.is_absent() && outline.is_none() {
            return Ok(Self { count: group.len(), rows: None, cautions: Vec::new() });
        }
        let is_summary = |row: usize| outline.is_some_and(|outline| outline.is_summary(group.first_row() + row));
        let others: Vec<_> = (0..group.len()).filter(|&row| !is_summary(row)).collect();
        let job = |&row: &usize| {
            let is_out = active.slot(row).choice() == Some(0);
            done.share(row).map(|done| (!is_out && done != Some(1.into())).then_some(row))
        };
        let rows: Vec<_> = Error::gather(others.iter().map(job))?.into_iter().flatten().collect();
        let cautions = vec![(&SUMMARIES, group.len() - others.len()), (&LEFT_OUT, others.len() - rows.len())];
        Ok(Self { count: rows.len(), rows: Some(rows), cautions })
    }

    /// The first `count` rows are those of the jobs, in order.
    pub(super) fn of_rows(rows: Vec<usize>, count: usize, cautions: Vec<(&'static Caution, usize)>) -> Self {
        Self { count, rows: Some(rows), cautions }
    }

    #[inline]
    pub(super) fn row(&self, job: usize) -> usize {
        self.rows.as_ref().map_or(job, |rows| rows[job])
    }

    pub(super) fn job(&self, row: usize) -> Option<usize> {
        self.rows.as_ref().map_or(Some(row), |rows| rows[..self.count].binary_search(&row).ok())
    }
}
