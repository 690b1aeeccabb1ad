//! The calendars that a reader has met, each once.

use foldhash::HashMap;
use jiff::civil::{Date, DateTime};

use crate::calendar::{Calendar, Shifts, minutes_in, weekday};
use crate::limits;
use crate::moment::{date_of, date_time, day_number, moment};
use crate::timeline::Timeline;
use crate::words::quoted;

/// The index of the project's calendar.
pub(super) const PROJECT: usize = 0;
/// The index of the one that runs round the clock.
pub(super) const ELAPSED: usize = 1;

const EXCEPTIONS: &str = "days off and special shifts";

/// A calendar that is being put together.
pub(super) struct Draft {
    pub(super) calendar: Calendar,
    /// Days and shifts that have been gone through, whether or not they were kept.
    size: usize,
}

impl Draft {
    pub(super) fn new(calendar: Calendar) -> Self {
        Self { calendar, size: 0 }
    }

    pub(super) fn count(&mut self, more: usize) -> Result<(), String> {
        self.size += more;
        limits::check(self.size, limits::EXCEPTIONS, EXCEPTIONS)
    }

    pub(super) fn except(&mut self, date: Date, shifts: &Shifts) -> Result<(), String> {
        self.calendar.exceptions.insert(date, shifts.clone());
        self.count(shifts.len().max(1))
    }

    /// Some calendars work only on the days that they list, as for a line's closures. Every calendar needs a week, so
    /// the last of those days recurs weekly from then on.
    fn invent_week(&mut self, start: Date) -> Result<(), String> {
        let last = self.calendar.exceptions.iter().rfind(|(_, shifts)| !shifts.is_empty());
        let Some((&last, shifts)) = last else { return Ok(()) };
        self.calendar.week[weekday(last)] = shifts.clone();
        for day in (day_number(start)..=day_number(last)).rev().step_by(7) {
            self.calendar.exceptions.entry(date_of(day)).or_default();
            self.count(1)?;
        }
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Calendars {
    /// The first day that matters.
    start: Date,
    list: Vec<Calendar>,
    timelines: Vec<Timeline>,
    indices: HashMap<Calendar, usize>,
    unions: HashMap<[usize; 2], usize>,
    intersections: HashMap<[usize; 2], Option<usize>>,
    with_extra_day: HashMap<(usize, Date), usize>,
    size: usize,
}

impl Calendars {
    pub(super) fn new(project: Draft, start: Date) -> Result<Self, String> {
        let mut calendars = Self { start, ..Self::default() };
        calendars.add(project)?.ok_or("the project's calendar has no working day; give it one")?;
        calendars.add(Draft::new(Calendar::elapsed()))?;
        Ok(calendars)
    }

    /// The index of a calendar, if it has working time.
    pub(super) fn add(&mut self, mut draft: Draft) -> Result<Option<usize>, String> {
        if draft.calendar.day_minutes() == 0 {
            draft.invent_week(self.start)?;
        }
        let Draft { mut calendar, size } = draft;
        self.size += size + calendar.week.iter().map(Vec::len).sum::<usize>();
        limits::check(self.size, limits::ALL_EXCEPTIONS, "days off and special shifts in all its calendars")?;
        if calendar.day_minutes() == 0 {
            return Ok(None);
        }
        calendar.exceptions.retain(|&date, shifts| *shifts != calendar.week[weekday(date)]);
        let index = self.indices.entry(calendar).or_insert_with_key(|calendar| {
            self.timelines.push(Timeline::new(calendar));
            self.list.push(calendar.clone());
            self.list.len() - 1
        });
        Ok(Some(*index))
    }

    fn add_combined(&mut self, calendar: Calendar) -> Result<Option<usize>, String> {
        let size = calendar.exceptions.values().map(|shifts| shifts.len().max(1)).sum();
        self.add(Draft { calendar, size })
    }

    /// The time that any of some calendars works.
    pub(super) fn union(&mut self, calendars: &[usize]) -> Result<Option<usize>, String> {
        let Some((&(mut union), others)) = calendars.split_first() else { return Ok(None) };
        for &other in others {
            let pair = [union, other];
            union = match self.unions.get(&pair) {
                Some(&known) => known,
                None => self.add_combined(self.list[union].union(&self.list[other]))?.unwrap_or(union),
            };
            self.unions.insert(pair, union);
        }
        Ok(Some(union))
    }

    /// The time that two calendars both work, if they ever do.
    pub(super) fn intersection(&mut self, pair: [usize; 2]) -> Result<Option<usize>, String> {
        if let Some(&known) = self.intersections.get(&pair) {
            return Ok(known);
        }
        let both = self.add_combined(self.list[pair[0]].intersection(&self.list[pair[1]]))?;
        self.intersections.insert(pair, both);
        Ok(both)
    }

    /// A calendar that has a usual day's work on a date, if it had none.
    pub(super) fn also_working(&mut self, index: usize, date: Date) -> Result<usize, String> {
        if !self.list[index].shifts_on(date).is_empty() {
            return Ok(index);
        }
        if let Some(&known) = self.with_extra_day.get(&(index, date)) {
            return Ok(known);
        }
        let mut calendar = self.list[index].clone();
        let usual = calendar.week.iter().find(|shifts| minutes_in(shifts) == calendar.day_minutes());
        calendar.exceptions.insert(date, usual.cloned().unwrap_or_default());
        let extended = self.add_combined(calendar)?.unwrap_or(index);
        self.with_extra_day.insert((index, date), extended);
        Ok(extended)
    }

    /// The minutes of work before a date.
    pub(super) fn work(&self, calendar: usize, date: DateTime) -> i64 {
        self.timelines[calendar].work(moment(date))
    }

    /// The end of a lag that begins at a date.
    pub(super) fn after(&self, calendar: usize, date: DateTime, lag: i64) -> DateTime {
        date_time(self.timelines[calendar].after(moment(date), lag))
    }

    pub(super) fn into_list(self) -> Vec<Calendar> {
        self.list
    }
}

pub(super) fn never_works(name: &str) -> String {
    format!("the calendar {} has no working day; give it one", quoted(name))
}
