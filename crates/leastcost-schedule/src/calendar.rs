//! When work is done.

use std::collections::BTreeMap;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::moment::DAY;

/// The stretches worked in a day, in minutes from midnight. They are in order, and apart.
pub type Shifts = Vec<[i64; 2]>;

/// When work is done.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Calendar {
    /// From Monday.
    pub week: [Shifts; 7],
    /// The days that differ from the week.
    pub exceptions: BTreeMap<Date, Shifts>,
    /// It stands for time on the clock, which no holiday stops.
    pub is_elapsed: bool,
}

/// The shifts of a working day that lists none.
pub(crate) const STANDARD_DAY: [[i64; 2]; 2] = [[8 * 60, 12 * 60], [13 * 60, 17 * 60]];

pub(crate) fn minutes_in(shifts: &[[i64; 2]]) -> i64 {
    shifts.iter().map(|[from, until]| until - from).sum()
}

/// Stretches in order, with those that touch made one.
pub(crate) fn merged(mut shifts: Shifts) -> Shifts {
    shifts.retain(|[from, until]| from < until);
    shifts.sort_unstable();
    shifts.dedup_by(|next, last| {
        let touches = next[0] <= last[1];
        if touches {
            last[1] = last[1].max(next[1]);
        }
        touches
    });
    shifts
}

fn breaks(shifts: &[[i64; 2]]) -> Shifts {
    let starts = [0].into_iter().chain(shifts.iter().map(|shift| shift[1]));
    let ends = shifts.iter().map(|shift| shift[0]).chain([DAY]);
    starts.zip(ends).map(<[i64; 2]>::from).filter(|[from, until]| from < until).collect()
}

impl Calendar {
    /// Monday to Friday, with 8 hours.
    pub(crate) fn standard() -> Self {
        let mut calendar = Self::default();
        calendar.week[..5].fill(STANDARD_DAY.into());
        calendar
    }

    pub(crate) fn elapsed() -> Self {
        Self { week: std::array::from_fn(|_| vec![[0, DAY]]), exceptions: BTreeMap::new(), is_elapsed: true }
    }

    /// The length that most working days have, or of several the longest.
    pub fn day_minutes(&self) -> i64 {
        let week = self.week.each_ref().map(|shifts| minutes_in(shifts));
        let days_like = |&minutes: &i64| (week.iter().filter(|&&other| other == minutes).count(), minutes);
        week.into_iter().filter(|&minutes| minutes > 0).max_by_key(days_like).unwrap_or(0)
    }

    /// What is worked on a day.
    pub fn shifts_on(&self, date: Date) -> &Shifts {
        self.exceptions.get(&date).unwrap_or_else(|| &self.week[weekday(date)])
    }

    /// The time that either works.
    pub(crate) fn union(&self, other: &Self) -> Self {
        self.combined(other, |own, other| merged([own, other].concat()))
    }

    /// The time that both work.
    pub(crate) fn intersection(&self, other: &Self) -> Self {
        self.combined(other, |own, other| breaks(&merged([breaks(own), breaks(other)].concat())))
    }

    fn combined(&self, other: &Self, combine: impl Fn(&[[i64; 2]], &[[i64; 2]]) -> Shifts) -> Self {
        let dates = self.exceptions.keys().chain(other.exceptions.keys());
        Self {
            week: std::array::from_fn(|day| combine(&self.week[day], &other.week[day])),
            exceptions: dates.map(|&date| (date, combine(self.shifts_on(date), other.shifts_on(date)))).collect(),
            is_elapsed: false,
        }
    }
}

/// From 0 for Monday.
pub(crate) fn weekday(date: Date) -> usize {
    date.weekday().to_monday_zero_offset() as usize
}
