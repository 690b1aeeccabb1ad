//! The jobs together, and their validation.

use std::sync::Arc;

use super::calendar::Calendar;
use super::job::{Job, JobOption};
use super::link::{Event, Link};
use super::simplify::simplify;
use super::topological_order::link_order;
use crate::{Error, Number};

/// The solvers count jobs, links and events in 32 bits.
const MOST_JOBS_AND_LINKS: usize = 1 << 29;

/// How many jobs can run at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Crews {
    /// One job at a time. A job may be interrupted for a more urgent one.
    #[default]
    One,
    /// Any number. Only its release and the jobs that it comes after hold a job back.
    Unlimited,
}

/// What the finish costs.
#[derive(Clone, Debug, Default)]
pub(super) struct Terms {
    pub(super) overhead_cost: Number,
    pub(super) target_finish: Option<Number>,
    pub(super) late_penalty: Number,
    pub(super) early_bonus: Number,
}

impl Terms {
    pub(super) fn have_a_price(&self) -> bool {
        [&self.overhead_cost, &self.late_penalty, &self.early_bonus].iter().any(|price| !price.is_zero())
    }

    fn check(&self) -> Result<(), Error> {
        Error::unless_negative(None, "overhead_cost", &self.overhead_cost)?;
        for (field, price) in [("late_penalty", &self.late_penalty), ("early_bonus", &self.early_bonus)] {
            Error::unless_negative(None, field, price)?;
            if self.target_finish.is_none() && !price.is_zero() {
                return Err(Error::at(None, field, "it counts from a target_finish; give one"));
            }
        }
        Ok(())
    }
}

/// A [`Problem`] that has not been checked yet.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    jobs: Vec<Job>,
    crews: Crews,
    terms: Terms,
    calendars: Arc<[Calendar]>,
}

impl Builder {
    /// Sets the calendars that jobs and lags name by their indices. They need unlimited crews.
    ///
    /// The first is the project's, which the finish and a plan's starts and ends count on. Every time must be a whole
    /// number of its calendar's ticks, and so is every cut.
    pub fn calendars(self, calendars: Vec<Calendar>) -> Self {
        Self { calendars: calendars.into(), ..self }
    }

    /// Sets how many jobs can run at once. The default is one.
    pub fn crews(self, crews: Crews) -> Self {
        Self { crews, ..self }
    }

    /// Sets what is paid for each unit of time from 0 until the last job ends. The default is 0.
    pub fn overhead_cost(mut self, overhead_cost: impl Into<Number>) -> Self {
        self.terms.overhead_cost = overhead_cost.into();
        self
    }

    /// Sets the time from which the penalty and the bonus count.
    pub fn target_finish(mut self, target_finish: impl Into<Number>) -> Self {
        self.terms.target_finish = Some(target_finish.into());
        self
    }

    /// Sets what each unit of finishing after the target costs. The default is 0.
    pub fn late_penalty(mut self, late_penalty: impl Into<Number>) -> Self {
        self.terms.late_penalty = late_penalty.into();
        self
    }

    /// Sets what each unit of finishing before the target earns. The default is 0.
    pub fn early_bonus(mut self, early_bonus: impl Into<Number>) -> Self {
        self.terms.early_bonus = early_bonus.into();
        self
    }

    /// Checks the problem.
    ///
    /// # Errors
    /// A negative duration, release or price, a least duration above the duration, a crash cost below the normal
    /// cost, or a job that comes after one that does not exist or, through any others, after itself. Also typed
    /// links, calendars, lateness or options with one crew, a calendar that is not given, a time that is no whole number
    /// of its ticks, a penalty or bonus without a target, and options beside a price.
    pub fn build(self) -> Result<Problem, Error> {
        let Self { mut jobs, crews, terms, calendars } = self;
        terms.check()?;
        if crews == Crews::One && !calendars.is_empty() {
            return Err(Error::new("calendars need unlimited crews"));
        }
        let calendar_count = calendars.len().max(1);
        if jobs.iter().map(|job| 1 + job.after.len() + job.links.len()).sum::<usize>() > MOST_JOBS_AND_LINKS {
            return Err(Error::new(format!("there are more than {MOST_JOBS_AND_LINKS} jobs and links")));
        }
        let mut prices = Vec::with_capacity(jobs.len());
        let mut has_extras = false;
        for index in 0..jobs.len() {
            jobs[index].settle_extras(index, crews == Crews::Unlimited)?;
            let job = &jobs[index];
            has_extras |= job.extras.is_some();
            prices.push(job.checked_price(index)?);
            if crews == Crews::One && !job.links.is_empty() {
                return Err(Error::at(Some(index), "links", "a link with a type or a lag needs unlimited crews"));
            }
            if job.links.iter().map(|link| link.calendar).fold(job.calendar as usize, usize::max) >= calendar_count {
                let message = format!("there is no such calendar; use indices below {calendar_count}");
                return Err(Error::at(Some(index), "calendar", message));
            }
            if job.is_first_of && (!job.after.is_empty() || job.links.iter().any(|link| link.to != Event::Start)) {
                return Err(Error::at(Some(index), "links", "the links of a first_of must all lead to its start"));
            }
            let mut linked = job.after.iter().chain(job.links.iter().map(|link| &link.job));
            if let Some(unknown) = linked.find(|&&earlier| earlier >= jobs.len()) {
                let message = format!("there is no job {unknown}; use indices below {}", jobs.len());
                return Err(Error::at(Some(index), "after", message));
            }
        }
        let order = link_order(&jobs).map_err(|cycle| {
            let message = format!("jobs {cycle:?} each come after the next, and the last after the first; drop a link");
            Error::at(Some(cycle[0]), "after", message)
        })?;
        if !calendars.is_empty() {
            super::ticks::check(&calendars, &jobs, terms.target_finish.as_ref())?;
        }
        simplify(&mut jobs);
        Ok(Problem { jobs, crews, terms, calendars, prices, order, has_extras })
    }
}

/// The jobs of one worker or project. They are known by their index in the order given, and the methods panic on any
/// other.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(super) jobs: Vec<Job>,
    pub(super) crews: Crews,
    pub(super) terms: Terms,
    pub(super) calendars: Arc<[Calendar]>,
    /// Per unit of time, for each job that can be shortened.
    pub(super) prices: Vec<Option<Number>>,
    /// Every job, later than those that it comes after.
    pub(super) order: Vec<usize>,
    /// If not, no job has a due date or options.
    has_extras: bool,
}

impl Problem {
    /// Starts a problem.
    pub fn builder(jobs: Vec<Job>) -> Builder {
        Builder { jobs, crews: Crews::One, terms: Terms::default(), calendars: Arc::default() }
    }

    /// How many jobs there are.
    #[inline]
    pub fn job_count(&self) -> usize {
        self.jobs.len()
    }

    /// How many jobs can run at once.
    #[inline]
    pub fn crews(&self) -> Crews {
        self.crews
    }

    /// How long the job takes unless time is bought.
    #[inline]
    pub fn duration(&self, job: usize) -> &Number {
        &self.jobs[job].duration
    }

    /// How short the job can be made, if it has a price.
    #[inline]
    pub fn min_duration(&self, job: usize) -> &Number {
        &self.jobs[job].min_duration
    }

    /// What a unit of the job's time costs, however its price was given; `None` if it cannot be shortened.
    #[inline]
    pub fn cost_per_unit(&self, job: usize) -> Option<&Number> {
        self.prices[job].as_ref()
    }

    /// The job cannot start before this time.
    #[inline]
    pub fn release(&self, job: usize) -> &Number {
        &self.jobs[job].release
    }

    /// The job must end by this time.
    #[inline]
    pub fn deadline(&self, job: usize) -> Option<&Number> {
        self.jobs[job].deadline.as_ref()
    }

    /// From when the job's lateness counts, if it may be late. Such a job has a [`deadline`](Self::deadline) only if it
    /// was given both.
    #[inline]
    pub fn due_date(&self, job: usize) -> Option<&Number> {
        self.jobs[job].extras.as_ref()?.due_date.as_ref()
    }

    /// What each unit of ending after that costs.
    #[inline]
    pub fn lateness_cost(&self, job: usize) -> Option<&Number> {
        self.jobs[job].extras.as_ref()?.lateness_cost.as_ref()
    }

    /// The job's other ways, in the order given.
    #[inline]
    pub fn options(&self, job: usize) -> &[JobOption] {
        self.jobs[job].extras.as_ref().map_or(&[], |extras| &extras.options)
    }

    /// The jobs that must end before this one starts.
    #[inline]
    pub fn after(&self, job: usize) -> &[usize] {
        &self.jobs[job].after
    }

    /// The job's links that were given with a type and a lag.
    #[inline]
    pub fn links(&self, job: usize) -> &[Link] {
        &self.jobs[job].links
    }

    /// Whether the job waits only for the first of its links. Those that cannot be the first may have been dropped.
    pub fn is_first_of(&self, job: usize) -> bool {
        self.jobs[job].is_first_of
    }

    /// Whether the job is a [morning](Job::morning).
    pub fn is_morning(&self, job: usize) -> bool {
        self.jobs[job].is_morning && !self.calendars.is_empty()
    }

    /// The index of the job's calendar.
    pub fn calendar(&self, job: usize) -> usize {
        self.jobs[job].calendar as usize
    }

    /// Those that were given, if any.
    pub fn calendars(&self) -> &[Calendar] {
        &self.calendars
    }

    /// What is paid for each unit of time until the last job ends.
    pub fn overhead_cost(&self) -> &Number {
        &self.terms.overhead_cost
    }

    /// The time from which the penalty and the bonus count.
    pub fn target_finish(&self) -> Option<&Number> {
        self.terms.target_finish.as_ref()
    }

    /// What each unit of finishing after the target costs.
    pub fn late_penalty(&self) -> &Number {
        &self.terms.late_penalty
    }

    /// What each unit of finishing before the target earns.
    pub fn early_bonus(&self) -> &Number {
        &self.terms.early_bonus
    }

    /// Every job, later than those that it comes after.
    #[inline]
    pub fn topological_order(&self) -> &[usize] {
        &self.order
    }

    pub(super) fn has_choices(&self) -> bool {
        self.crews == Crews::Unlimited && self.jobs.iter().any(|job| job.is_first_of)
    }

    pub(super) fn has_due_dates(&self) -> bool {
        self.has_extras && (0..self.job_count()).any(|job| self.due_date(job).is_some())
    }

    pub(super) fn has_options(&self) -> bool {
        self.has_extras && (0..self.job_count()).any(|job| !self.options(job).is_empty())
    }

    /// The same with no price on the finish, and no due dates.
    pub(super) fn without_terms(&self) -> Self {
        let mut problem = Self { terms: Terms::default(), ..self.clone() };
        problem.drop_due_dates();
        problem
    }

    pub(super) fn drop_due_dates(&mut self) {
        for extras in self.jobs.iter_mut().flat_map(|job| &mut job.extras) {
            (extras.due_date, extras.lateness_cost) = (None, None);
        }
    }

    /// Adds a job that comes after others, if any, and gives its index.
    pub(super) fn push(&mut self, job: Job, price: Option<Number>) -> usize {
        self.order.push(self.jobs.len());
        self.jobs.push(job);
        self.prices.push(price);
        self.jobs.len() - 1
    }

    /// The shortest and the longest that a job can be.
    pub(super) fn lengths(&self, job: usize) -> [&Number; 2] {
        let options = self.options(job).iter().map(|option| &option.duration);
        [options.clone().fold(self.least(job), Ord::min), options.fold(self.duration(job), Ord::max)]
    }

    /// The shortest that a job can be made.
    pub(super) fn least(&self, index: usize) -> &Number {
        let job = &self.jobs[index];
        if self.prices[index].is_some() { &job.min_duration } else { &job.duration }
    }
}
