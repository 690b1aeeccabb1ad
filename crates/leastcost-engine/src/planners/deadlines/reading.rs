//! What the units of a table of jobs come to.

use leastcost::Number;
use leastcost_table::cell::{Family, UnitName};
use leastcost_table::diagnostics::{Error, Remarks};
use leastcost_table::schema::Column;
use leastcost_table::store::{Table, Texts};

use super::columns::*;
use super::names::has_elapsed_lag;
use crate::inputs::{Basis, Inputs};

/// How long the units of time are, in hours of work.
pub(super) struct Clock {
    pub(super) hours_per_day: Number,
    pub(super) days_per_week: Number,
}

impl Clock {
    fn always() -> Self {
        Self { hours_per_day: 24.into(), days_per_week: 7.into() }
    }

    fn hours(&self, name: UnitName) -> Option<Number> {
        let weeks = |weeks: i64| Some(&self.hours_per_day * &self.days_per_week * Number::from(weeks));
        match name {
            UnitName::MINUTE => Number::ratio(1, 60),
            UnitName::HOUR => Some(1.into()),
            UnitName::DAY | UnitName::WORKING_DAY => Some(self.hours_per_day.clone()),
            UnitName::WEEK => weeks(1),
            UnitName::MONTH => weeks(4),
            _ => None,
        }
    }

    /// How many of `base` one `name` is.
    pub(super) fn size(&self, name: UnitName, base: UnitName) -> Option<Number> {
        self.hours(name)?.checked_div(&self.hours(base)?)
    }
}

/// What the lags of links are converted by.
pub(super) struct Units {
    clock: Clock,
    /// That of all times, if the durations or the calendar tell it.
    pub(super) time: Option<UnitName>,
    /// The same, or else the one that another header names.
    pub(super) implied: Option<UnitName>,
}

impl Units {
    pub(super) fn new(inputs: &Inputs, clock: Clock, time: Option<UnitName>) -> Self {
        let named = ALL.iter().filter(|_| time.is_none()).flat_map(|column| inputs.units_of(column));
        let mut names = named.flat_map(|unit| [unit.of, unit.per[0]]).flatten();
        Self { clock, time, implied: time.or_else(|| names.find(|name| name.family() == Family::Time)) }
    }

    /// The time in one of a unit. Where nothing tells what times are in, they can only be days.
    pub(super) fn size(&self, name: UnitName) -> Option<Number> {
        match self.implied {
            Some(base) if base != name => self.clock.size(name, base),
            None if name != UnitName::DAY => None,
            _ => Some(1.into()),
        }
    }

    /// The same for a unit on the clock, in days of 24 hours.
    pub(super) fn size_on_the_clock(&self, name: UnitName) -> Option<Number> {
        let day = if self.implied == Some(UnitName::CALENDAR_DAY) { 1.into() } else { self.size(UnitName::DAY)? };
        Some(Clock::always().size(name, UnitName::DAY)? * day)
    }

    /// The same in working time, by the share of a week that is worked.
    pub(super) fn elapsed_size(&self, name: UnitName) -> Option<Number> {
        let all_hours = Clock::always();
        match self.implied? {
            UnitName::CALENDAR_DAY => all_hours.size(name, UnitName::DAY),
            _ => Some(all_hours.size(name, UnitName::WEEK)? * self.size(UnitName::WEEK)?),
        }
    }
}

/// The unit in the duration's header, or else the one that its cells name, or days if they differ.
pub(super) fn table_unit(inputs: &Inputs) -> Option<UnitName> {
    let names =
        inputs.units_of(&DURATION).into_iter().filter_map(|unit| unit.of).filter(|name| name.family() == Family::Time);
    names.reduce(|one, other| if one == other { one } else { UnitName::DAY })
}

/// Whether a row's duration is in days on the calendar, where others are worked.
pub(super) fn is_elapsed(table: &Table, row: usize) -> bool {
    let unit = table.slots(&DURATION).and_then(|cells| cells.units().get(row));
    unit.is_some_and(|unit| unit.of == Some(UnitName::CALENDAR_DAY))
}

/// Whether some durations are, and no time other than a job's own is.
pub(super) fn has_elapsed_jobs(inputs: &Inputs) -> bool {
    let has = |column: &Column| inputs.units_of(column).iter().any(|unit| unit.of == Some(UnitName::CALENDAR_DAY));
    has(&DURATION) && ![&DEADLINE, &RELEASE, &TARGET_FINISH, &GRACE].into_iter().any(has)
}

pub(super) fn has_elapsed_lags(inputs: &Inputs) -> bool {
    let lists = [&AFTER, &BEFORE].into_iter().filter_map(|column| inputs.table().texts(column));
    lists.flat_map(Texts::iter).any(has_elapsed_lag)
}

/// With elapsed jobs, a day on the calendar counts as a day of the job's own.
pub(super) fn convert(
    inputs: &Inputs,
    clock: &Clock,
    time: Option<UnitName>,
    has_elapsed_jobs: bool,
    remarks: &mut Remarks,
) -> Result<(), Error> {
    let basis = Basis {
        time,
        size: &|name, base, _| {
            clock.size(if has_elapsed_jobs && name == UnitName::CALENDAR_DAY { UnitName::DAY } else { name }, base)
        },
        telling_time: "name the unit in the duration's header, as in \"Duration (days)\"".into(),
        time_answers: &Vec::new,
        anchors: &[],
        packed: &[],
        may_adopt: &|_, _| true,
        flow: &|_| None,
    };
    inputs.convert(&basis, remarks)
}
