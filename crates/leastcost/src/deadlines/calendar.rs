//! When work is done.

use crate::{Error, Number};

/// With the limit on a problem's ticks, this keeps every moment within 64 bits.
const LONGEST_PERIOD: i64 = 1 << 20;

/// The stretches of working time from moment 0 on. Moments and work are counted in whole *ticks*, such as minutes.
///
/// ```
/// use leastcost::deadlines::Calendar;
///
/// // In days from a Monday: five days a week, but for the first Wednesday.
/// let calendar = Calendar::new([[0, 2], [3, 5], [7, 12]], 14, 7)?;
/// assert_eq!([calendar.work_before(7), calendar.end_of(4), calendar.start_of(4), calendar.start_of(9)], [4, 5, 7, 14]);
/// # Ok::<(), leastcost::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Calendar {
    stretches: Vec<[i64; 2]>,
    /// The work before each stretch, and in all.
    before: Vec<i64>,
    end: i64,
    period: i64,
    work_in_period: i64,
    tick: Number,
}

/// What a tick of time is on a calendar.
pub(super) struct Tick {
    pub(super) work_before: i64,
    pub(super) is_worked: bool,
    /// How many ticks from it on are known to be alike.
    pub(super) alike: i64,
    /// How many before it are worked without a break, if it is worked. A period's end counts as a break.
    pub(super) worked_since: i64,
}

impl Calendar {
    /// Takes the start and the end of each stretch up to the moment `end`. The last `period` ticks then repeat for ever.
    ///
    /// # Errors
    /// Stretches that are empty, out of order or not between 0 and `end`, and a period that has no work, or is longer
    /// than `end` or than 2^20 ticks.
    pub fn new(stretches: impl IntoIterator<Item = [i64; 2]>, end: i64, period: i64) -> Result<Self, Error> {
        let mut stretches: Vec<_> = stretches.into_iter().collect();
        let moments = [0].iter().chain(stretches.as_flattened()).chain([&end]);
        if !moments.is_sorted() || stretches.iter().any(|[from, until]| from == until) || end > LONGEST_PERIOD.pow(2) {
            return Err(Error::new("a calendar's stretches must follow each other between 0 and its end"));
        }
        stretches.dedup_by(|next, last| (next[0] == last[1]).then(|| last[1] = next[1]).is_some());
        let mut before = vec![0];
        stretches.iter().for_each(|[from, until]| before.push(before[before.len() - 1] + until - from));
        let mut calendar = Self { stretches, before, end, period, work_in_period: 0, tick: 1.into() };
        if (1..=end.min(LONGEST_PERIOD)).contains(&period) {
            calendar.work_in_period = calendar.total() - calendar.work_before(end - period);
        }
        match calendar.work_in_period {
            0 => Err(Error::new("a calendar's period must have work, and be within its end and 2^20 ticks")),
            _ => Ok(calendar),
        }
    }

    /// Sets the time in a tick of work, such as 1/480 for minutes where jobs are in days of 8 hours. The default is 1.
    #[must_use]
    pub fn with_tick(self, tick: impl Into<Number>) -> Self {
        Self { tick: tick.into(), ..self }
    }

    /// The time in a tick of work.
    pub fn tick(&self) -> &Number {
        &self.tick
    }

    /// The work between moment 0 and this one; none before that.
    pub fn work_before(&self, moment: i64) -> i64 {
        self.tick_at(moment.max(0)).work_before
    }

    /// The moment at which work goes on, once this much is done.
    pub fn start_of(&self, work: i64) -> i64 {
        self.stretch_from(work.max(0))[0]
    }

    /// The moment at which this much work is done.
    pub fn end_of(&self, work: i64) -> i64 {
        if work > 0 { self.start_of(work - 1) + 1 } else { 0 }
    }

    /// The work before the last break that begins before this moment, or 0.
    pub fn work_before_break(&self, moment: i64) -> i64 {
        let tick = self.tick_at((moment - 1).max(0));
        tick.work_before - tick.worked_since
    }

    /// In a period.
    pub(super) fn share_worked(&self) -> f64 {
        self.work_in_period as f64 / self.period as f64
    }

    fn total(&self) -> i64 {
        self.before[self.stretches.len()]
    }

    pub(super) fn tick_at(&self, moment: i64) -> Tick {
        let periods = if moment < self.end { 0 } else { (moment - self.end) / self.period + 1 };
        let moment = moment - periods * self.period;
        let next = self.stretches.partition_point(|stretch| stretch[1] <= moment);
        let [from, until] = self.stretches.get(next).copied().unwrap_or([self.end; 2]);
        let work_before = periods * self.work_in_period + self.before[next] + (moment - from).max(0);
        let is_worked = from <= moment;
        let worked_since = (moment - if periods > 0 { from.max(self.end - self.period) } else { from }).max(0);
        Tick { work_before, is_worked, worked_since, alike: if is_worked { until } else { from } - moment }
    }

    /// What is left of a stretch once this much work is done.
    pub(super) fn stretch_from(&self, work: i64) -> [i64; 2] {
        let periods = if work < self.total() { 0 } else { (work - self.total()) / self.work_in_period + 1 };
        let work = work - periods * self.work_in_period;
        let index = self.before.partition_point(|&before| before <= work) - 1;
        let [from, until] = self.stretches[index];
        [from + work - self.before[index], until].map(|moment| moment + periods * self.period)
    }
}
