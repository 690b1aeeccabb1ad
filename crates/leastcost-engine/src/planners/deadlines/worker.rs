//! One worker's or project's problem, and when its work can end.

use std::fmt;
use std::sync::{Arc, OnceLock};

use jiff::civil::Date;
use leastcost::Number;
use leastcost::deadlines::Problem;
use leastcost::internal::soonest_cuts;
use leastcost_table::diagnostics::words::amount;

use super::clocks::Clocks;
use super::options::JobOption;
use super::replay::{Moments, Replay, days};
use super::roster::Roster;
use super::settings::Settings;
use crate::inputs::Group;

pub(super) struct Worker {
    pub(super) group: Group,
    pub(super) settings: Arc<Settings>,
    pub(super) problem: Problem,
    pub(super) roster: Roster,
    /// If there are clocks and unlimited crews.
    pub(super) replay: Option<Replay>,
    pub(super) finishes: OnceLock<[Finish; 2]>,
}

/// A time at which work ends, with its day if there is a calendar.
pub(super) struct Finish {
    pub(super) time: Number,
    pub(super) date: Option<Date>,
}

impl fmt::Display for Finish {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&amount(&self.time))?;
        self.date.map_or(Ok(()), |date| write!(f, " ({date})"))
    }
}

impl Worker {
    pub(super) fn replaying(&self) -> Option<(&Replay, &Clocks)> {
        self.replay.as_ref().zip(self.settings.clocks.as_ref())
    }

    /// The normal finish and the shortest.
    pub(super) fn finishes(&self) -> &[Finish; 2] {
        self.finishes.get_or_init(|| match self.replaying() {
            None => [self.problem.normal_finish(), self.problem.shortest_finish()].map(|time| self.finish_at(time)),
            Some((replay, clocks)) => [Vec::new(), soonest_cuts(&self.problem)].map(|cuts| {
                let dates = replay.run(|job| cuts.get(job).cloned().unwrap_or_default(), &self.problem, clocks);
                last_of(replay.of_jobs(&dates), clocks)
            }),
        })
    }

    /// By the project's calendar.
    pub(super) fn finish_at(&self, time: Number) -> Finish {
        let date = self.settings.calendar.as_ref().filter(|_| !time.is_zero()).and_then(|own| own.date_until(&time));
        Finish { time, date }
    }

    pub(super) fn has_priced_finish(&self) -> bool {
        let problem = &self.problem;
        [problem.overhead_cost(), problem.late_penalty(), problem.early_bonus()].iter().any(|price| !price.is_zero())
    }

    /// The job's options as they were read.
    pub(super) fn options(&self, job: usize) -> &[JobOption] {
        self.settings.options.of(self.group.first_row() + self.roster.row(job))
    }

    pub(super) fn short_name(&self, job: usize) -> String {
        self.group.short_name(self.roster.row(job))
    }

    /// A job's release or deadline on the project's calendar, with its day if there are dates.
    pub(super) fn on_project(&self, job: usize, time: &Number, is_finish: bool) -> (Number, Option<Date>) {
        match (&self.settings.clocks, self.problem.calendar(job)) {
            (Some(clocks), own @ 1..) if *time > Number::ZERO => {
                let moment = clocks.moment(own, time, is_finish);
                (clocks.time_until(0, moment), Some(days([if is_finish { clocks.start } else { moment }, moment])[1]))
            }
            _ => {
                let calendar = self.settings.calendar.as_ref();
                (
                    time.clone(),
                    calendar.and_then(|own| if is_finish { own.date_until(time) } else { own.date_from(time) }),
                )
            }
        }
    }
}

pub(super) fn last_of(moments: impl Iterator<Item = Moments>, clocks: &Clocks) -> Finish {
    let last = moments.max_by_key(|&[start, end]| (end, std::cmp::Reverse(start)));
    Finish {
        time: last.map(|[_, end]| clocks.time_until(0, end)).unwrap_or_default(),
        date: last.map(|own| days(own)[1]),
    }
}
