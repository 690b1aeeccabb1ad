//! Converts between moments and minutes of work on a calendar, in time that does not grow with the distance.

use crate::Event;
use crate::calendar::{Calendar, Shifts, minutes_in};
use crate::moment::{DAY, LAST, Moment, day_number};

pub(crate) struct Timeline {
    week: [Shifts; 7],
    /// The work in a week before each of its days, and in all of it.
    week_before: [i64; 8],
    exceptions: Vec<Exception>,
}

struct Exception {
    day: i64,
    shifts: Shifts,
    work_before: i64,
    work_after: i64,
    /// The work that this and all earlier exceptions add to the usual weeks.
    surplus: i64,
}

impl Timeline {
    pub(crate) fn new(calendar: &Calendar) -> Self {
        let mut week_before = [0; 8];
        for (day, shifts) in calendar.week.iter().enumerate() {
            week_before[day + 1] = week_before[day] + minutes_in(shifts);
        }
        let mut timeline = Self { week: calendar.week.clone(), week_before, exceptions: Vec::new() };
        let mut surplus = 0;
        for (&date, shifts) in &calendar.exceptions {
            let day = day_number(date);
            let work_before = timeline.usual_work_before(day) + surplus;
            let work_after = work_before + minutes_in(shifts);
            surplus = work_after - timeline.usual_work_before(day + 1);
            timeline.exceptions.push(Exception { day, shifts: shifts.clone(), work_before, work_after, surplus });
        }
        timeline
    }

    fn usual_work_before(&self, day: i64) -> i64 {
        day.div_euclid(7) * self.week_before[7] + self.week_before[day.rem_euclid(7) as usize]
    }

    fn surplus_before(&self, exception: usize) -> i64 {
        exception.checked_sub(1).map_or(0, |last| self.exceptions[last].surplus)
    }

    /// The minutes of work before a moment.
    pub(crate) fn work(&self, moment: Moment) -> i64 {
        let day = moment.div_euclid(DAY);
        let next = self.exceptions.partition_point(|exception| exception.day < day);
        let shifts = match self.exceptions.get(next) {
            Some(exception) if exception.day == day => &exception.shifts,
            _ => &self.week[day.rem_euclid(7) as usize],
        };
        let minute = moment.rem_euclid(DAY);
        let today: i64 = shifts.iter().map(|&[from, until]| (minute.min(until) - from).max(0)).sum();
        self.usual_work_before(day) + self.surplus_before(next) + today
    }

    /// When work goes on after so many minutes of it: the last moment that has that much before it.
    pub(crate) fn start(&self, work: i64) -> Moment {
        let next = self.exceptions.partition_point(|exception| exception.work_after <= work);
        if let Some(exception) = self.exceptions.get(next).filter(|exception| exception.work_before <= work) {
            return exception.day * DAY + minute_of(&exception.shifts, work - exception.work_before);
        }
        let week_minutes = self.week_before[7];
        if week_minutes <= 0 {
            return LAST;
        }
        let usual = work - self.surplus_before(next);
        let weeks = usual.div_euclid(week_minutes).clamp(-LAST, LAST);
        let rest = usual.rem_euclid(week_minutes);
        let weekday = self.week_before[1..7].partition_point(|&before| before <= rest);
        let day = 7 * weeks + weekday as i64;
        (day * DAY + minute_of(&self.week[weekday], rest - self.week_before[weekday])).clamp(-LAST, LAST)
    }

    /// When so many minutes of work are done: the first moment that has that much before it.
    pub(crate) fn finish(&self, work: i64) -> Moment {
        self.start(work - 1) + 1
    }

    pub(crate) fn event(&self, event: Event, work: i64) -> Moment {
        match event {
            Event::Start => self.start(work),
            Event::Finish => self.finish(work),
        }
    }

    /// The end of a lag that begins at a moment.
    pub(crate) fn after(&self, moment: Moment, lag: i64) -> Moment {
        match lag {
            0 => moment,
            1.. => self.finish(self.work(moment) + lag),
            _ => self.start(self.work(moment) + lag),
        }
    }
}

/// The minute of the day at which work goes on after so much of it.
fn minute_of(shifts: &Shifts, mut work: i64) -> i64 {
    for &[from, until] in shifts {
        if work < until - from {
            return from + work;
        }
        work -= until - from;
    }
    DAY
}
