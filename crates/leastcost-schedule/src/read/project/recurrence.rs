//! The days of an exception to a calendar, which may recur.

use jiff::civil::Date;

use crate::calendar::weekday;
use crate::moment::{date_of, day_number};
use crate::read::calendars::Draft;
use crate::read::xml::Element;

/// The first and last day of an element's `TimePeriod`.
pub(super) fn period(element: Element<'_, '_>) -> Result<Option<[Date; 2]>, String> {
    let Some(period) = element.all("TimePeriod").next() else { return Ok(None) };
    Ok(Some([period.field("FromDate").date()?, period.field("ToDate").date()?]))
}

/// Whether an exception is anything but a plain run of days.
pub(super) fn recurs(exception: Element<'_, '_>) -> bool {
    !matches!([exception.text("Type"), exception.text("Period")], ["" | "1" | "7", "" | "0" | "1"])
}

/// The days that an exception falls on. The work of finding them counts towards the calendar's limit.
pub(super) fn days(exception: Element<'_, '_>, draft: &mut Draft) -> Result<Vec<Date>, String> {
    let Some([first, last]) = period(exception)? else { return Ok(Vec::new()) };
    let code = |name| exception.field(name).code();
    let every = code("Period")?.max(1);
    let mut days = Vec::new();
    match code("Type")? {
        0 | 1 | 7 => {
            for day in (day_number(first)..=day_number(last)).step_by(every as usize) {
                draft.count(1)?;
                days.push(date_of(day));
            }
        }
        6 => {
            // Both the weeks and the bits start on Sunday.
            let weekdays = code("DaysOfWeek")?;
            let sunday = day_number(first) - (weekday(first) as i64 + 1) % 7;
            for week in (sunday..=day_number(last)).step_by(7).step_by(every as usize) {
                draft.count(1)?;
                days.extend((0..7).filter(|day| weekdays >> day & 1 == 1).map(|day| date_of(week + day)));
            }
        }
        kind @ 2..=5 => {
            let is_yearly = kind <= 3;
            let month_number = |date: Date| 12 * i64::from(date.year()) + i64::from(date.month()) - 1;
            let first_month = if is_yearly {
                12 * i64::from(first.year()) + code("Month")?.clamp(0, 11)
            } else {
                month_number(first)
            };
            for month in (first_month..=month_number(last)).step_by(if is_yearly { 12 } else { every as usize }) {
                draft.count(1)?;
                let month =
                    Date::new((month / 12) as i16, (month % 12 + 1) as i8, 1).expect("it lies between two dates");
                days.extend(match kind {
                    2 | 4 => days_of(month).take(code("MonthDay")?.max(1) as usize).last(),
                    _ => by_position(month, code("MonthItem")?, code("MonthPosition")?),
                });
            }
        }
        _ => return Err(exception.field("Type").unreadable()),
    }
    days.retain(|day| (first..=last).contains(day));
    if exception.field("EnteredByOccurrences").is_true() && recurs(exception) && code("Occurrences")? > 0 {
        days.truncate(code("Occurrences")? as usize);
    }
    Ok(days)
}

fn days_of(month: Date) -> impl Iterator<Item = Date> {
    (1..=month.days_in_month()).filter_map(move |day| Date::new(month.year(), month.month(), day).ok())
}

/// Such as the second Tuesday of a month. Positions count from 0, and 4 is the last.
fn by_position(month: Date, item: i64, position: i64) -> Option<Date> {
    let mut matching = days_of(month).filter(|&day| match item {
        0 => true,
        1 => weekday(day) < 5,
        2 => weekday(day) >= 5,
        // From 3 for Sunday.
        _ => (weekday(day) as i64 + 1) % 7 == item - 3,
    });
    if (0..4).contains(&position) { matching.nth(position as usize) } else { matching.last() }
}
