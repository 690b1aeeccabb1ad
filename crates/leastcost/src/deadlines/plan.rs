//! A schedule, or the reason that there is none.

use std::fmt;

use crate::Number;

/// When each job runs and how much of its time is bought. Its methods panic on an index that is not a job's.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) total_cost: Number,
    pub(super) order: Vec<usize>,
    pub(super) slots: Vec<Slot>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Slot {
    pub(super) start: Number,
    pub(super) end: Number,
    pub(super) shortened_by: Number,
    pub(super) extra_cost: Number,
}

impl Plan {
    /// All that is paid.
    pub fn total_cost(&self) -> &Number {
        &self.total_cost
    }

    /// The jobs in the order that they start.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// When work on the job begins.
    pub fn start(&self, job: usize) -> Number {
        self.slots[job].start.clone()
    }

    /// When the job is finished.
    pub fn end(&self, job: usize) -> Number {
        self.slots[job].end.clone()
    }

    /// The time bought from the job.
    pub fn shortened_by(&self, job: usize) -> Number {
        self.slots[job].shortened_by.clone()
    }

    /// What that time costs.
    pub fn extra_cost(&self, job: usize) -> Number {
        self.slots[job].extra_cost.clone()
    }

    /// The stretches of time in which the job is worked on, each as its start and end.
    pub fn pieces(&self, job: usize) -> impl Iterator<Item = (Number, Number)> {
        let Slot { start, end, .. } = &self.slots[job];
        (start < end).then(|| (start.clone(), end.clone())).into_iter()
    }
}

/// Why the deadlines cannot all be met, whatever is paid.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Even at their shortest, some jobs need more time than there is in the window that they must be done in.
    #[non_exhaustive]
    Overbooked {
        /// When the window opens.
        from: Number,
        /// When it closes.
        until: Number,
        /// The jobs that must be done within it.
        jobs: Vec<usize>,
        /// The time missing. No window lacks more.
        missing: Number,
    },
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overbooked { from, until, jobs, missing } => {
                write!(f, "jobs {jobs:?} need {missing} more time than there is from {from} to {until}")
            }
        }
    }
}
