//! Working time: from dates to the solver's times, and back.

use std::collections::BTreeMap;

use jiff::civil::{Date, date};
use leastcost::Number;
use leastcost_table::cell::days::{A_MONDAY, UNIX_EPOCH, WEEKDAYS, days_after, days_between};
use leastcost_table::diagnostics::words::{count, list};

/// Day 0 of a spreadsheet's serial dates.
const SPREADSHEET_EPOCH: Date = date(1899, 12, 30);

/// It counts work in whole *ticks*: days, or minutes for a scheduler's calendar, whose days may differ.
pub(super) struct Calendar {
    start: Date,
    /// The time in a tick.
    tick: Number,
    /// The ticks of a usual week before each of its days from Monday, and in all.
    week: [i64; 8],
    /// The days that are not as usual, in order.
    exceptions: Vec<Exception>,
    /// The ticks from the epoch up to the start.
    origin: i64,
}

struct Exception {
    day: i64,
    /// The ticks from the epoch up to its start and its end.
    worked: [i64; 2],
}

impl Calendar {
    /// Takes the ticks of each day of the week and of other days. Time 0 is `into_start` ticks into the day `start`.
    pub(super) fn new(start: Date, into_start: i64, tick: Number, days: [i64; 7], others: BTreeMap<Date, i64>) -> Self {
        let week = std::array::from_fn(|day| days[..day].iter().sum());
        let mut calendar = Self { start, tick, week, exceptions: Vec::new(), origin: 0 };
        for (day, ticks) in others.into_iter().map(|(date, ticks)| (day_of(date), ticks)) {
            let before = calendar.worked_before(day);
            let is_other = ticks != days[day.rem_euclid(7) as usize];
            calendar.exceptions.extend(is_other.then_some(Exception { day, worked: [before, before + ticks] }));
        }
        Self { origin: calendar.worked_before(day_of(start)) + into_start, ..calendar }
    }

    pub(super) fn describe_week(&self) -> String {
        let worked: Vec<_> = (0..7).filter(|&day| self.week[day] < self.week[day + 1]).collect();
        let days = match worked[..] {
            [first, _, .., last] if last - first + 1 == worked.len() => {
                format!("{} to {}", WEEKDAYS[first], WEEKDAYS[last])
            }
            _ => list(worked.iter().map(|&day| WEEKDAYS[day])),
        };
        let coming = || self.exceptions.iter().filter(|exception| exception.day >= day_of(self.start));
        let holidays = coming().filter(|exception| exception.worked[0] == exception.worked[1]).count();
        let [holidays, others] =
            [(holidays, "less", "holiday"), (coming().count() - holidays, "with", "special working day")].map(
                |(days, word, noun)| if days > 0 { format!(", {word} {}", count(days, noun)) } else { String::new() },
            );
        format!("The week is {days}{holidays}{others}")
    }

    fn usual_before(&self, day: i64) -> i64 {
        day.div_euclid(7) * self.week[7] + self.week[day.rem_euclid(7) as usize]
    }

    /// How many more ticks than usual the first so many exceptions have.
    fn gained(&self, exceptions: usize) -> i64 {
        self.exceptions[..exceptions].last().map_or(0, |last| last.worked[1] - self.usual_before(last.day + 1))
    }

    fn worked_before(&self, day: i64) -> i64 {
        self.usual_before(day) + self.gained(self.exceptions.partition_point(|exception| exception.day < day))
    }

    /// The working time from the start until the date begins, or until it ends. Before the start, it is negative.
    pub(super) fn time(&self, date: Date, at_its_end: bool) -> Number {
        &self.tick * Number::from(self.worked_before(day_of(date) + i64::from(at_its_end)) - self.origin)
    }

    /// The working day in which work that starts at this time begins; `None` beyond the year 9999.
    pub(super) fn date_from(&self, time: &Number) -> Option<Date> {
        self.working_day(time.checked_div(&self.tick)?.floor())
    }

    /// The working day in which work that ends at this time is finished.
    pub(super) fn date_until(&self, time: &Number) -> Option<Date> {
        self.working_day(time.checked_div(&self.tick)?.ceil() - Number::from(1))
    }

    /// The first and last day of a stretch of time. One that is empty and `leans_back` is at the end of a day.
    pub(super) fn dates(&self, from: &Number, until: &Number, leans_back: bool) -> [Option<Date>; 2] {
        match from == until {
            true if leans_back => [self.date_until(until); 2],
            true => [self.date_from(from); 2],
            false => [self.date_from(from), self.date_until(until)],
        }
    }

    /// The day that holds this tick.
    fn working_day(&self, tick: Number) -> Option<Date> {
        let tick = self.origin + tick.to_i64().filter(|tick| tick.unsigned_abs() < 1 << 40)?;
        let past = self.exceptions.partition_point(|exception| exception.worked[1] <= tick);
        if let Some(exception) = self.exceptions.get(past).filter(|exception| exception.worked[0] <= tick) {
            return days_after(A_MONDAY, exception.day);
        }
        let usual = tick - self.gained(past);
        let weekday = self.week.partition_point(|&before| before <= usual.rem_euclid(self.week[7])) - 1;
        days_after(A_MONDAY, usual.div_euclid(self.week[7]) * 7 + weekday as i64)
    }

    /// The date that a number may stand for: as 20270308, or within 20 years of the start as a spreadsheet's serial or
    /// as the time since 1970, which is how pandas writes JSON.
    pub(super) fn disguised_date(&self, number: &Number) -> Option<Date> {
        let whole = number.floor().to_i64()?;
        if (19_000_000..22_000_000).contains(&whole) {
            return Date::new((whole / 10_000) as i16, (whole / 100 % 100) as i8, (whole % 100) as i8).ok();
        }
        let since_1970 = [1, 1_000, 1_000_000].map(|per_second| (UNIX_EPOCH, whole / (86_400 * per_second)));
        let readings =
            [(SPREADSHEET_EPOCH, whole)].into_iter().chain(since_1970.into_iter().filter(|&(_, days)| days > 3650));
        let mut near = readings.filter(|&(epoch, days)| days.abs_diff(day_of(self.start) - day_of(epoch)) <= 7305);
        near.next().and_then(|(epoch, days)| days_after(epoch, days))
    }
}

fn day_of(date: Date) -> i64 {
    days_between(A_MONDAY, date)
}

#[cfg(test)]
mod tests {
    use proptest::collection::btree_map;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn agrees_with_counting_day_by_day(
            start in -30..30i64, week in prop::array::uniform7(0..3i64), others in btree_map(-40..60i64, 0..3i64, 0..30)
        ) {
            prop_assume!(week != [0; 7]);
            let date = |day| days_after(A_MONDAY, day).unwrap();
            let dated = others.iter().map(|(&day, &ticks)| (date(day), ticks)).collect();
            let calendar = Calendar::new(date(start), 0, 8.into(), week, dated);
            let mut time = 0;
            for day in start..70 {
                let (ticks, day) = (others.get(&day).copied().unwrap_or(week[day.rem_euclid(7) as usize]), date(day));
                prop_assert_eq!(calendar.time(day, false), time.into());
                if ticks > 0 {
                    prop_assert_eq!(calendar.dates(&time.into(), &(time + 8 * ticks).into(), false), [Some(day); 2]);
                    prop_assert_eq!(calendar.dates(&(time + 7).into(), &(time + 7).into(), true), [Some(day); 2]);
                    time += 8 * ticks;
                }
                prop_assert_eq!(calendar.time(day, true), time.into());
            }
        }
    }
}
