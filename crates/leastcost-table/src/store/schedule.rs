//! What a scheduler's file holds beyond names and durations: a calendar, links and dates. Times are minutes of work.

use std::collections::BTreeMap;

use jiff::civil::{Date, DateTime};
use leastcost::Number;
use leastcost::deadlines::Event::{self, Finish, Start};
use serde::{Deserialize, Serialize};

/// What schedulers call each type of link, with the earlier job's event and the later one's.
pub const LINK_TYPES: [(&str, [Event; 2]); 4] =
    [("FS", [Finish, Start]), ("SS", [Start, Start]), ("FF", [Finish, Finish]), ("SF", [Start, Finish])];

/// The stretches worked in a day, in minutes from midnight.
pub type Shifts = Vec<[i64; 2]>;

#[derive(Clone, Serialize, Deserialize)]
pub struct Schedule {
    pub start: DateTime,
    pub calendar: WorkCalendar,
    /// One for each row, in the order of the file.
    pub tasks: Vec<Task>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct WorkCalendar {
    /// From Monday.
    pub week: [Shifts; 7],
    pub exceptions: BTreeMap<Date, Shifts>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Task {
    /// What people know it by.
    pub id: String,
    pub name: String,
    pub outline_level: i64,
    pub remaining: i64,
    /// Finished, inactive, or no work of its own.
    pub is_left_out: bool,
    pub links: Vec<TaskLink>,
    /// Each is a moment, and the minutes of work to add to it.
    pub releases: Vec<(DateTime, i64)>,
    pub deadlines: Vec<(DateTime, i64)>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct TaskLink {
    /// The place of the earlier task.
    pub task: usize,
    pub events: [Event; 2],
    pub lag: Number,
}

/// The minutes worked in a day.
pub fn minutes_in(shifts: &Shifts) -> i64 {
    shifts.iter().map(|[from, until]| until - from).sum()
}

impl WorkCalendar {
    /// The minutes of each day of the week.
    pub fn week_minutes(&self) -> [i64; 7] {
        self.week.each_ref().map(minutes_in)
    }

    /// The length that most working days have, or of several the longest.
    pub fn day_minutes(&self) -> i64 {
        let week = self.week_minutes();
        let days_like = |&minutes: &i64| (week.iter().filter(|&&other| other == minutes).count(), minutes);
        week.into_iter().filter(|&minutes| minutes > 0).max_by_key(days_like).unwrap_or(0)
    }

    /// The minutes worked on a moment's day before it.
    pub fn minutes_before(&self, moment: DateTime) -> i64 {
        let usual = &self.week[moment.weekday().to_monday_zero_offset() as usize];
        let minute = 60 * i64::from(moment.hour()) + i64::from(moment.minute());
        let shifts = self.exceptions.get(&moment.date()).unwrap_or(usual);
        shifts.iter().map(|&[from, until]| minute.clamp(from, until) - from).sum()
    }
}
