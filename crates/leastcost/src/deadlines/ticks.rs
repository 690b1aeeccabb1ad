//! A problem's times as ticks of its calendars.

use super::calendar::Calendar;
use super::job::Job;
use crate::{Error, Number};

/// The most that a deadline may have, and all other times together.
const MOST_TICKS: i64 = 1 << 38;

impl Calendar {
    /// `None` unless it is a whole number of them, and not too many.
    pub(super) fn ticks(&self, time: &Number) -> Option<i64> {
        time.checked_div(self.tick())?.to_i64().filter(|ticks| (-MOST_TICKS..=MOST_TICKS).contains(ticks))
    }

    pub(super) fn time(&self, ticks: i64) -> Number {
        Number::from(ticks) * self.tick()
    }
}

/// Each job and link must name one of the calendars.
pub(super) fn check(calendars: &[Calendar], jobs: &[Job], target_finish: Option<&Number>) -> Result<(), Error> {
    if calendars.iter().any(|calendar| *calendar.tick() <= Number::ZERO) {
        return Err(Error::new("a calendar's tick must be above 0"));
    }
    let ticks = |row, field, calendar: usize, time: &Number| {
        let unfit = || Error::at(row, field, format!("{time} is too long, or no whole number of ticks; round it"));
        calendars[calendar].ticks(time).map(i64::abs).ok_or_else(unfit)
    };
    target_finish.map(|target| ticks(None, "target_finish", 0, target)).transpose()?;
    let mut total = 0;
    for (job, row) in jobs.iter().zip((0..).map(Some)) {
        let own = |field, time| ticks(row, field, job.calendar as usize, time);
        job.deadline.as_ref().map(|deadline| own("deadline", deadline)).transpose()?;
        own("min_duration", &job.min_duration)?;
        total += own("duration", &job.duration)? + own("release", &job.release)?;
        if let Some(extras) = &job.extras {
            extras.due_date.as_ref().map(|due| own("deadline", due)).transpose()?;
            let options = extras.options.iter().map(|option| own("options", &option.duration));
            total += options.collect::<Result<Vec<_>, _>>()?.into_iter().max().unwrap_or(0);
        }
        for link in &job.links {
            total = (total + ticks(row, "after", link.calendar, &link.lag)?).min(MOST_TICKS + 1);
        }
        if total > MOST_TICKS {
            return Err(Error::at(row, "duration", "the times add up to more than the calendars can count"));
        }
    }
    Ok(())
}
