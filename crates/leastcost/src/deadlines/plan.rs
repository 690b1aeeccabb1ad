//! A schedule, or the reason that there is none.

use std::fmt;
use std::ops::Range;

use super::problem::Problem;
use crate::kernel::lookahead::Lookahead;
use crate::kernel::shared_sort::SharedSort;
use crate::model::Clash;
use crate::{Number, Priced, Proof};

/// When each job runs and how much of its time is bought. Its methods panic on an index that is not a job's.
#[derive(Clone, Debug)]
pub struct Plan {
    total_cost: Number,
    /// The overhead, the penalty and the bonus.
    charges: [Number; 3],
    order: Vec<usize>,
    /// Each job's turn in that order. The rest goes by turn, as it is mostly read.
    turns: Vec<u32>,
    slots: Vec<Slot>,
    /// The start and end of each interruption, by turn and then by time.
    pauses: Vec<[Number; 2]>,
    /// How many of those come before each turn, and in all.
    pauses_before: Vec<u32>,
    /// Empty with one crew.
    pub(super) slack: Vec<Number>,
    pub(super) bottlenecks: Vec<Bottleneck>,
    /// By job, if any has a due date.
    late_by: Vec<Number>,
    lateness: Number,
    /// Each job that has options, in order, with the one that it takes.
    picks: Vec<(usize, Option<usize>)>,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Slot {
    pub(super) start: Number,
    pub(super) end: Number,
    pub(super) shortened_by: Number,
    pub(super) extra_cost: Number,
}

#[cfg(feature = "serde")]
crate::storing::storable!(; total_cost, charges, order, turns, slots, pauses, pauses_before, slack, bottlenecks, late_by, lateness, picks);

impl Plan {
    /// Takes the jobs and their slots by turn, and each interruption with its job's turn, in order of time.
    pub(super) fn new(order: Vec<usize>, slots: Vec<Slot>, mut pauses: Vec<(u32, [Number; 2])>) -> Self {
        let (mut turns, mut pauses_before) = (vec![0; order.len()], vec![0; order.len() + 1]);
        order.iter().zip(0..).for_each(|(&job, turn)| turns[job] = turn);
        pauses.order_by_key(|pause| pause.0);
        pauses.iter().for_each(|pause| pauses_before[pause.0 as usize + 1] += 1);
        (0..order.len()).for_each(|turn| pauses_before[turn + 1] += pauses_before[turn]);
        let total_cost = slots.iter().map(|slot| &slot.extra_cost).sum();
        let pauses = pauses.into_iter().map(|pause| pause.1).collect();
        let (charges, slack, bottlenecks, late_by, lateness, picks) = Default::default();
        Self {
            total_cost,
            charges,
            order,
            turns,
            slots,
            pauses,
            pauses_before,
            slack,
            bottlenecks,
            late_by,
            lateness,
            picks,
        }
    }

    pub(super) fn with_lateness(self, problem: &Problem, late_by: Vec<Number>) -> Self {
        let lateness =
            late_by.iter().enumerate().filter_map(|(job, time)| Some(problem.lateness_cost(job)? * time)).sum();
        Self { total_cost: self.total_cost + &lateness, late_by, lateness, ..self }
    }

    /// Turns a plan for the durations of these picks into one for the problem that has the options.
    pub(super) fn with_options(mut self, problem: &Problem, picks: &[Option<usize>]) -> Self {
        self.bottlenecks.clear();
        self.picks = picks.iter().copied().enumerate().filter(|&(job, _)| !problem.options(job).is_empty()).collect();
        for (job, option) in self.picks.iter().filter_map(|&(job, pick)| Some((job, &problem.options(job)[pick?]))) {
            let slot = &mut self.slots[self.turns[job] as usize];
            slot.shortened_by = problem.duration(job) - &option.duration;
            slot.extra_cost = option.extra_cost.clone();
            self.total_cost += &option.extra_cost;
        }
        self
    }

    /// The jobs in the order that they start, each with its slot and its interruptions.
    pub(super) fn by_turn(&self) -> impl Iterator<Item = (usize, &Slot, &[[Number; 2]])> {
        let pauses = self.pauses_before.array_windows().map(|&[from, to]| &self.pauses[from as usize..to as usize]);
        self.order.iter().zip(&self.slots).zip(pauses).map(|((&job, slot), pauses)| (job, slot, pauses))
    }

    /// Each of these jobs with its slot.
    pub(super) fn by_job(&self, jobs: Range<usize>) -> impl Iterator<Item = (usize, &Slot)> {
        let turns = &self.turns[jobs.clone()];
        let mut ahead = Lookahead::new(turns);
        turns.iter().zip(jobs).enumerate().map(move |(place, (&turn, job))| {
            ahead.fetch(place, |&turn| {
                let slot = &self.slots[turn as usize];
                (slot.start.is_zero(), slot.shortened_by.is_zero())
            });
            (job, &self.slots[turn as usize])
        })
    }

    pub(super) fn is_interrupted(&self, job: usize) -> bool {
        self.pauses_before[self.turn(job)] < self.pauses_before[self.turn(job) + 1]
    }

    pub(super) fn charge(&mut self, charges: [Number; 3]) {
        self.total_cost += &(&charges[0] + &charges[1] - &charges[2]);
        self.charges = charges;
    }

    fn turn(&self, job: usize) -> usize {
        self.turns[job] as usize
    }

    /// What is paid for shortening and options, plus lateness, the overhead and the penalty, less the bonus. It may be negative.
    pub fn total_cost(&self) -> &Number {
        &self.total_cost
    }

    /// When the last job ends.
    pub fn finish(&self) -> Number {
        self.slots.iter().map(|slot| &slot.end).max().cloned().unwrap_or_default()
    }

    /// The overhead paid until then.
    pub fn overhead(&self) -> &Number {
        &self.charges[0]
    }

    /// The penalty for finishing after the target.
    pub fn penalty(&self) -> &Number {
        &self.charges[1]
    }

    /// The bonus for finishing before the target, from 0 up.
    pub fn bonus(&self) -> &Number {
        &self.charges[2]
    }

    /// What is paid for jobs that end after their due dates.
    pub fn lateness(&self) -> &Number {
        &self.lateness
    }

    /// The time bought from each job, or the number of its option, as [`Problem::cost_of`] takes it.
    pub fn decisions(&self) -> Vec<Number> {
        let mut decisions: Vec<_> = (0..self.turns.len()).map(|job| self.shortened_by(job)).collect();
        self.picks.iter().for_each(|&(job, pick)| decisions[job] = pick.map_or(0, |index| index + 1).into());
        decisions
    }

    /// The index of the option that the job takes, if any.
    pub fn option(&self, job: usize) -> Option<usize> {
        self.picks[self.picks.binary_search_by_key(&job, |pick| pick.0).ok()?].1
    }

    /// How long after its due date the job ends, on its own calendar.
    pub fn late_by(&self, job: usize) -> Number {
        self.late_by.get(job).cloned().unwrap_or_default()
    }

    /// The jobs in the order that they start.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// When work on the job begins.
    #[inline]
    pub fn start(&self, job: usize) -> Number {
        self.slots[self.turn(job)].start.clone()
    }

    /// When the job is finished.
    pub fn end(&self, job: usize) -> Number {
        self.slots[self.turn(job)].end.clone()
    }

    /// The time bought from the job. With a longer option it is negative.
    pub fn shortened_by(&self, job: usize) -> Number {
        self.slots[self.turn(job)].shortened_by.clone()
    }

    /// What that time, or the option, costs.
    pub fn extra_cost(&self, job: usize) -> Number {
        self.slots[self.turn(job)].extra_cost.clone()
    }

    /// The stretches of time in which the job is worked on, each as its start and end.
    pub fn pieces(&self, job: usize) -> impl Iterator<Item = (Number, Number)> {
        let turn = self.turn(job);
        let Slot { start, end, .. } = &self.slots[turn];
        let pauses = &self.pauses[self.pauses_before[turn] as usize..self.pauses_before[turn + 1] as usize];
        let starts = [start].into_iter().chain(pauses.iter().map(|pause| &pause[1]));
        let ends = pauses.iter().map(|pause| &pause[0]).chain([end]);
        starts.zip(ends).filter(|(start, end)| start < end).map(|(start, end)| (start.clone(), end.clone()))
    }

    /// With unlimited crews, how much later the job could end without any deadline being missed, or any more lateness.
    /// A last job that has no deadline counts as due when the whole plan ends, as does every job if the finish has a price. `None`
    /// with one crew.
    pub fn slack(&self, job: usize) -> Option<Number> {
        self.slack.get(self.turn(job)).cloned()
    }

    /// The stretches of time whose lack is paid for, from first to last. None are worked out with options.
    pub fn bottlenecks(&self) -> &[Bottleneck] {
        &self.bottlenecks
    }
}

impl Priced for Plan {
    fn total_cost(&self) -> &Number {
        &self.total_cost
    }

    fn proof(&self) -> Proof {
        if self.picks.is_empty() { Proof::Exact } else { Proof::Numerical }
    }
}

/// A stretch of time that is full, so that more time in it would save money.
///
/// With one crew, one more unit means that every deadline and release from `until` on is one later. With unlimited
/// crews, or a price on the finish, there is at most one bottleneck, and one more unit means that every deadline is
/// one later.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Bottleneck {
    /// When it starts.
    pub from: Number,
    /// When it ends.
    pub until: Number,
    /// How much less the cheapest plan costs with one more unit of time.
    ///
    /// Where times are not whole numbers, this takes solving again. To keep that quick beyond 512 jobs, a long run of
    /// adjoining bottlenecks has it only for the dearest, at least four, and `None` for the others. It is also `None`
    /// if a limit ran out after the plan was proven.
    pub saving: Option<Number>,
}

/// Why the deadlines cannot all be met, whatever is paid.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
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
    /// Even at their shortest, some jobs that must follow each other do not fit between a release and a deadline.
    #[non_exhaustive]
    Chain {
        /// The release of the first.
        from: Number,
        /// The deadline of the last, which may even be before that.
        until: Number,
        /// The jobs, in order. There may be only one.
        jobs: Vec<usize>,
        /// The time missing. No chain lacks more.
        missing: Number,
    },
    /// Each chain would fit with lengths between its jobs' options, but no choice of whole options keeps these deadlines.
    Clash(Clash),
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overbooked { from, until, jobs, missing } => {
                write!(f, "jobs {jobs:?} need {missing} more time than there is from {from} to {until}")
            }
            Self::Chain { from, until, jobs, missing } => {
                write!(f, "the chain of jobs {jobs:?} needs {missing} more time than there is from {from} to {until}")
            }
            Self::Clash(clash) => clash.fmt(f),
        }
    }
}
