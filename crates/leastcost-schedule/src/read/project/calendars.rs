//! Project's calendars: each over those that it is based on, over the standard week.

use foldhash::HashMap;
use jiff::civil::Date;

use super::recurrence::{days, period, recurs};
use crate::calendar::{STANDARD_DAY, Shifts, weekday};
use crate::moment::{date_of, day_number};
use crate::omissions::MISSING_CALENDAR;
use crate::read::calendars::{Calendars, Draft, PROJECT};
use crate::read::field::{shifts, weekday_from_sunday};
use crate::read::xml::Element;
use crate::words::quoted;
use crate::{Calendar, Omissions, limits};

type Elements<'d, 'a> = HashMap<&'d str, Element<'d, 'a>>;

/// The file's calendars, which are read when they are first used.
pub(super) struct FileCalendars<'d, 'a> {
    elements: Elements<'d, 'a>,
    indices: HashMap<&'d str, Option<usize>>,
    pub(super) known: Calendars,
}

impl<'d, 'a> FileCalendars<'d, 'a> {
    pub(super) fn read(project: Element<'d, 'a>, start: Date, omissions: &mut Omissions) -> Result<Self, String> {
        let elements: Elements = project.items("Calendars", "Calendar").map(|row| (row.text("UID"), row)).collect();
        let own = project.text("CalendarUID");
        if !elements.contains_key(own) {
            omissions.note(MISSING_CALENDAR);
        }
        let known = Calendars::new(draft(&lineage(&elements, own))?, start)?;
        Ok(Self { elements, indices: HashMap::from_iter([(own, Some(PROJECT))]), known })
    }

    pub(super) fn name(&self, uid: &str) -> Option<&'d str> {
        self.elements.get(uid).map(|calendar| calendar.text("Name"))
    }

    /// The index of a calendar, if the file has it and it has working time.
    pub(super) fn index(&mut self, uid: &str) -> Result<Option<usize>, String> {
        let mut lineage = lineage(&self.elements, uid);
        // Most resources' calendars add nothing to their base, which is then read only once.
        while lineage.len() > 1 && lineage.last().is_some_and(|&own| adds_nothing(own)) {
            lineage.pop();
        }
        let Some(uid) = lineage.last().map(|own| own.text("UID")) else { return Ok(None) };
        if let Some(&known) = self.indices.get(uid) {
            return Ok(known);
        }
        let index = self.known.add(draft(&lineage)?)?;
        self.indices.insert(uid, index);
        Ok(index)
    }
}

/// A calendar, after those that it is based on.
fn lineage<'d, 'a>(elements: &Elements<'d, 'a>, uid: &str) -> Vec<Element<'d, 'a>> {
    let upwards = std::iter::successors(elements.get(uid), |own| elements.get(own.text("BaseCalendarUID")));
    let mut lineage: Vec<_> = upwards.take(limits::BASES).copied().collect();
    lineage.reverse();
    lineage
}

fn adds_nothing(calendar: Element<'_, '_>) -> bool {
    let lists = [["WeekDays", "WeekDay"], ["Exceptions", "Exception"], ["WorkWeeks", "WorkWeek"]];
    lists.into_iter().all(|[list, item]| calendar.items(list, item).next().is_none())
}

/// Exceptions rank above work weeks, even a base's above those of a calendar that is based on it.
fn draft(lineage: &[Element<'_, '_>]) -> Result<Draft, String> {
    let mut draft = Draft::new(Calendar::standard());
    for step in [add_week, add_work_weeks, add_exceptions] {
        for &calendar in lineage {
            step(calendar, &mut draft)
                .map_err(|why| format!("in calendar {}, {why}", quoted(calendar.text("Name"))))?;
        }
    }
    Ok(draft)
}

/// The days of the week that an element sets, from Monday.
fn week(element: Element<'_, '_>) -> Result<[Option<Shifts>; 7], String> {
    let mut week = [const { None }; 7];
    let days = element.items("WeekDays", "WeekDay").chain(element.all("WeekDay"));
    for day in days.filter(|day| day.text("DayType") != "0") {
        week[weekday_from_sunday(day.field("DayType"))?] = Some(day_shifts(day)?);
    }
    Ok(week)
}

fn add_week(calendar: Element<'_, '_>, draft: &mut Draft) -> Result<(), String> {
    for (usual, own) in draft.calendar.week.iter_mut().zip(week(calendar)?) {
        if let Some(own) = own {
            *usual = own;
        }
    }
    Ok(())
}

fn add_work_weeks(calendar: Element<'_, '_>, draft: &mut Draft) -> Result<(), String> {
    for work_week in calendar.items("WorkWeeks", "WorkWeek") {
        let Some([first, last]) = period(work_week)? else { continue };
        let week = week(work_week)?;
        for date in (day_number(first)..=day_number(last)).map(date_of) {
            match &week[weekday(date)] {
                Some(shifts) if shifts != draft.calendar.shifts_on(date) => draft.except(date, shifts)?,
                _ => draft.count(1)?,
            }
        }
    }
    Ok(())
}

fn add_exceptions(calendar: Element<'_, '_>, draft: &mut Draft) -> Result<(), String> {
    let (recurring, plain): (Vec<_>, Vec<_>) = calendar.items("Exceptions", "Exception").partition(|&row| recurs(row));
    // Project 2003's form, in which later versions list the same days again.
    let dated = calendar.items("WeekDays", "WeekDay").filter(|day| day.text("DayType") == "0");
    for exception in recurring.into_iter().chain(dated).chain(plain) {
        let shifts = day_shifts(exception)?;
        for date in days(exception, draft)? {
            draft.count(shifts.len().saturating_sub(1))?;
            draft.calendar.exceptions.insert(date, shifts.clone());
        }
    }
    Ok(())
}

fn day_shifts(day: Element<'_, '_>) -> Result<Shifts, String> {
    if !day.field("DayWorking").is_true() {
        return Ok(Shifts::new());
    }
    let times = day.items("WorkingTimes", "WorkingTime").map(|time| [time.field("FromTime"), time.field("ToTime")]);
    let times = times.filter(|[from, until]| !from.is_empty() || !until.is_empty());
    let listed = shifts(times.map(|[from, until]| Ok([from.minute_of_day()?, until.minute_of_day()?])))?;
    Ok(if listed.is_empty() { STANDARD_DAY.into() } else { listed })
}
