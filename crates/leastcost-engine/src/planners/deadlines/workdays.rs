//! Reads the flags that say when work is done: the start, the hours, the week and the holidays.

use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::{Date, Time};
use leastcost::Number;
use leastcost_schedule::{Schedule, Shifts};
use leastcost_table::cell::UnitName;
use leastcost_table::cell::days::WEEKDAYS;
use leastcost_table::diagnostics::words::{amount, quoted};
use leastcost_table::diagnostics::{Error, Fault, Remarks, Term};
use leastcost_table::says;
use leastcost_table::schema::Column;

use super::calendar::Calendar;
use super::clocks::Clocks;
use super::columns::{DURATION, HOLIDAY, HOLIDAYS, HOURS_PER_DAY, START, WORKDAYS};
use super::reading::{self, Clock, Units};
use crate::inputs::Inputs;

type Settled = (Units, Option<Calendar>, Option<Clocks>);

/// Settles the units. There is a calendar if the flags or a scheduler's file give a start.
pub(super) fn settle(inputs: &Inputs, remarks: &mut Remarks) -> Result<Settled, Error> {
    if let Some(file) = &inputs.table().schedule {
        return of_schedule(&file.schedule, inputs, remarks);
    }
    let fault = |column: &Column, message: &str| Fault::in_setting(column.flag(), message);
    let hours = inputs.setting(&HOURS_PER_DAY).number();
    if let Some(hours) = hours.as_ref().filter(|&hours| hours.is_zero() || *hours > 24.into()) {
        return Err(fault(&HOURS_PER_DAY, &format!("no day has {hours} hours; give more than 0, up to 24")).into());
    }
    let weekdays =
        weekdays(inputs.setting_text(&WORKDAYS).unwrap_or("mon-fri")).map_err(|message| fault(&WORKDAYS, &message))?;
    let clock = Clock { hours_per_day: hours.clone().unwrap_or(8.into()), days_per_week: weekdays.len().into() };
    let Some(start) = start(inputs)? else {
        let unit = reading::table_unit(inputs);
        reading::convert(inputs, &clock, unit, false, remarks)?;
        let flags = [&HOURS_PER_DAY, &WORKDAYS]
            .into_iter()
            .filter(|column| unit.is_none() && inputs.has(column))
            .map(Column::flag);
        let idle = flags.chain(inputs.further(&HOLIDAYS).map(|_| Term::Setting(HOLIDAYS.name)));
        let start = Term::Value(START.name, "DATE".into());
        let message =
            says!["it would change nothing without a calendar; give ", start, " too, or drop ", Term::ThisSetting];
        return Error::refuse(idle.map(|setting| Fault::in_setting(setting, message.clone())))
            .map(|()| (Units::new(inputs, clock, unit), None, None));
    };
    let unit = reading::table_unit(inputs).unwrap_or(if hours.is_some() { UnitName::HOUR } else { UnitName::DAY });
    // In a week without a day off, every day of the calendar is worked.
    let counted = if unit == UnitName::CALENDAR_DAY && weekdays.len() == 7 { UnitName::DAY } else { unit };
    let day = clock.size(UnitName::DAY, counted).ok_or_else(|| {
        let message = format!("the calendar counts working time, and no fixed amount of that makes a {}; give the durations in working days", unit.singular());
        inputs.table().origin.fault(None, inputs.table().stored(&DURATION).map(|stored| &*stored.header), message)
    })?;
    let has_elapsed_jobs = unit != UnitName::CALENDAR_DAY && reading::has_elapsed_jobs(inputs);
    reading::convert(inputs, &clock, Some(unit), has_elapsed_jobs, remarks)?;
    let holidays = holidays(inputs)?;
    let is_elapsed = has_elapsed_jobs || reading::has_elapsed_lags(inputs);
    let clocks = is_elapsed.then(|| with_elapsed(start, &clock, &weekdays, &holidays, &day));

    let times = match counted {
        UnitName::DAY | UnitName::WORKING_DAY => "working days".into(),
        UnitName::HOUR | UnitName::MINUTE => format!("{}, {} a day,", unit.plural(), amount(&day)),
        _ => format!(
            "{} of {} working days,",
            unit.plural(),
            amount(&clock.size(unit, UnitName::DAY).unwrap_or_default())
        ),
    };
    let calendar =
        Calendar::new(start, 0, day, std::array::from_fn(|day| weekdays.contains(&(day as i64)).into()), holidays);
    remarks.note(format!("Times are {times} from {start}. {}.", calendar.describe_week()));
    Ok((Units::new(inputs, clock, Some(unit)), Some(calendar), clocks))
}

fn start(inputs: &Inputs) -> Result<Option<Date>, Fault> {
    let no_date =
        |typed| Fault::in_setting(START.flag(), format!("{} is not a date; write it like 2027-03-31", quoted(typed)));
    inputs.setting_text(&START).map(|typed| inputs.setting(&START).date().ok_or_else(|| no_date(typed))).transpose()
}

/// The flags may move its start and add holidays.
fn of_schedule(schedule: &Schedule, inputs: &Inputs, remarks: &mut Remarks) -> Result<Settled, Error> {
    let message = says!["the schedule has a calendar of its own; change that, or drop ", Term::ThisSetting];
    let flags = [&HOURS_PER_DAY, &WORKDAYS].into_iter().filter(|column| inputs.has(column));
    Error::refuse(flags.map(|column| Fault::in_setting(column.flag(), message.clone())))?;
    let (own, day) = (&schedule.calendars[0], schedule.calendars[0].day_minutes());
    let ratio = |minutes: i64, of: i64| Number::ratio(minutes, of).expect("a schedule has a working day");
    let week = own.week.each_ref().map(minutes_in);
    let clock = Clock { hours_per_day: ratio(day, 60), days_per_week: ratio(week.iter().sum(), day) };
    reading::convert(inputs, &clock, Some(UnitName::DAY), false, remarks)?;

    let (mut shifts, holidays) = (schedule.calendars.clone(), holidays(inputs)?);
    for own in shifts.iter_mut().filter(|own| !own.is_elapsed) {
        own.exceptions.extend(holidays.keys().map(|&date| (date, Vec::new())));
    }
    let clocks = Clocks::new(start(inputs)?.map_or(schedule.start, Into::into), shifts, &1.into());
    let start = clocks.start.date();
    let into_start = -clocks.minutes(0, &clocks.time_of_date(0, start, false));
    let others = clocks.shifts[0].exceptions.iter().map(|(&date, shifts)| (date, minutes_in(shifts))).collect();
    let calendar = Calendar::new(start, into_start, ratio(1, day), week, others);
    let (hours, week) = (amount(&clock.hours_per_day), calendar.describe_week());
    remarks.note(format!("Times are working days of {hours} hours from {start}. {week}."));
    Ok((Units::new(inputs, clock, Some(UnitName::DAY)), Some(calendar), Some(clocks)))
}

fn minutes_in(shifts: &Shifts) -> i64 {
    shifts.iter().map(|[from, until]| until - from).sum()
}

/// The project's calendar and the clock's, for a table. Work is taken to begin at 8, if it then ends by midnight.
fn with_elapsed(start: Date, clock: &Clock, weekdays: &[i64], holidays: &BTreeMap<Date, i64>, day: &Number) -> Clocks {
    const DAY: i64 = 24 * 60;
    let minutes = (&clock.hours_per_day * Number::from(60)).ceil().to_i64().expect("a day has at most 24 hours");
    let first = (8 * 60).min(DAY - minutes);
    let shift = |weekday| Vec::from_iter(weekdays.contains(&(weekday as i64)).then_some([first, first + minutes]));
    let exceptions = holidays.keys().map(|&date| (date, Vec::new())).collect();
    let project = leastcost_schedule::Calendar { week: std::array::from_fn(shift), exceptions, is_elapsed: false };
    let all_day = std::array::from_fn(|_| vec![[0, DAY]]);
    let elapsed = leastcost_schedule::Calendar { week: all_day, exceptions: BTreeMap::new(), is_elapsed: true };
    Clocks::new(start.to_datetime(Time::midnight()) + first.minutes(), vec![project, elapsed], day)
}

/// The days in a list such as `mon-thu, sat`. A range may run over the weekend.
fn weekdays(text: &str) -> Result<Vec<i64>, String> {
    let unknown =
        |word: &str| format!("{} is not a day of the week; write days like mon-fri or mon,wed,sat", quoted(word));
    let day = |word: &str| {
        let day = WEEKDAYS.iter().position(|name| word.len() >= 2 && name.to_lowercase().starts_with(word));
        day.map(|day| day as i64).ok_or_else(|| unknown(word))
    };
    let lower = text.to_lowercase().replace('–', "-").replace(" to ", "-");
    let lower = lower.split('-').map(str::trim).collect::<Vec<_>>().join("-");
    let mut days = Vec::new();
    for part in lower.split([',', ';', ' ']).filter(|part| !part.is_empty()) {
        let (first, last) = if part == "all" { ("mon", "sun") } else { part.split_once('-').unwrap_or((part, part)) };
        let (first, last) = (day(first)?, day(last)?);
        days.extend((0..=(last - first).rem_euclid(7)).map(|later| (first + later) % 7));
    }
    days.sort_unstable();
    days.dedup();
    if days.is_empty() { Err(unknown(text)) } else { Ok(days) }
}

/// Each with the work that is done in it, which is none.
fn holidays(inputs: &Inputs) -> Result<BTreeMap<Date, i64>, Error> {
    let Some(table) = inputs.further(&HOLIDAYS) else { return Ok(BTreeMap::new()) };
    let cells = table.slots(&HOLIDAY).expect("the column is required");
    Error::gather((0..table.len).map(|row| {
        let shown = || cells.get(row).number().map_or("this".into(), |number| number.to_string());
        let no_date = || table.fault(row, &HOLIDAY, format!("{} is not a date; write it like 2027-12-25", shown()));
        cells.get(row).date().map(|date| (date, 0)).ok_or_else(no_date)
    }))
    .map(BTreeMap::from_iter)
}
