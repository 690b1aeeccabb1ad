//! The text of one field as a number, a date or a time. Errors name the field.

use jiff::civil::{Date, DateTime};

use crate::calendar::{Shifts, merged};
use crate::limits;
use crate::moment::{DAY, date_time, moment};
use crate::words::quoted;

/// A field that is left out is empty.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) name: &'static str,
    pub(super) text: &'a str,
}

impl Field<'_> {
    pub(super) fn unreadable(self) -> String {
        match self.text {
            "" => format!("{} is missing; export the schedule again", self.name),
            text => format!("{} is {}, which cannot be read; export the schedule again", self.name, quoted(text)),
        }
    }

    pub(super) fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    pub(super) fn is_true(self) -> bool {
        matches!(self.text, "1" | "true" | "True" | "Y")
    }

    pub(super) fn is_false(self) -> bool {
        matches!(self.text, "0" | "false" | "False" | "N")
    }

    /// A whole number, which is 0 if it is left out.
    pub(super) fn code(self) -> Result<i64, String> {
        if self.is_empty() { Ok(0) } else { self.text.parse::<i32>().map(i64::from).map_err(|_| self.unreadable()) }
    }

    /// The number times a factor, to the nearest whole; 0 if it is left out.
    pub(super) fn times(self, factor: f64) -> Result<i64, String> {
        if self.is_empty() {
            return Ok(0);
        }
        // A number has the decimal mark of the computer that exported it.
        let number = self.text.parse::<f64>().or_else(|_| self.text.replace(',', ".").parse());
        let whole = number.map(|number| (number * factor).round()).ok();
        let whole = whole.filter(|whole| whole.abs() <= limits::MINUTES as f64);
        whole.map(|whole| whole as i64).ok_or_else(|| self.unreadable())
    }

    /// The day of `2027-03-01`, whatever follows it.
    pub(super) fn date(self) -> Result<Date, String> {
        let day = self.text.split(['T', ' ']).next().and_then(|day| {
            let (year, rest) = day.split_once('-')?;
            let (month, day) = rest.split_once('-')?;
            Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok()
        });
        day.filter(|day| day.year() > 0).ok_or_else(|| self.unreadable())
    }

    /// A date with its time, if there is one. Schedulers have no time zones, so any is ignored.
    pub(super) fn date_time(self) -> Result<Option<DateTime>, String> {
        if matches!(self.text, "" | "NA") {
            return Ok(None);
        }
        let time = self.text.split_once(['T', ' ']).map_or("0:00", |(_, time)| time);
        let minute = minute_of_day(time).ok_or_else(|| self.unreadable())?;
        Ok(Some(date_time(moment(self.date()?.into()) + minute)))
    }

    pub(super) fn required_date_time(self) -> Result<DateTime, String> {
        self.date_time()?.ok_or_else(|| self.unreadable())
    }

    pub(super) fn minute_of_day(self) -> Result<i64, String> {
        minute_of_day(self.text).ok_or_else(|| self.unreadable())
    }
}

/// `08:00`, `08:00:00Z` or `8:00 AM`, to the nearest minute.
fn minute_of_day(text: &str) -> Option<i64> {
    let text = text.trim_ascii();
    let end = text.bytes().position(|byte| !byte.is_ascii_digit() && byte != b':').unwrap_or(text.len());
    let mut parts = text[..end].split(':').map(|part| part.parse::<u8>().ok().map(i64::from));
    let hour = parts.next()??;
    let minute = parts.next()?.filter(|&minute| minute < 60)?;
    let second = parts.next().unwrap_or(Some(0))?;
    let hour = match text[end..].trim_start().as_bytes() {
        [b'A' | b'a', ..] if hour <= 12 => hour % 12,
        [b'P' | b'p', ..] if hour <= 12 => hour % 12 + 12,
        [] | [b'Z' | b'+' | b'-' | b'.', ..] => hour,
        _ => return None,
    };
    Some(60 * hour + minute + i64::from(second >= 30)).filter(|&minute| minute <= DAY)
}

/// Shifts from their minutes of the day. One that ends at or before its start runs to midnight, and on from the last.
pub(super) fn shifts(times: impl Iterator<Item = Result<[i64; 2], String>>) -> Result<Shifts, String> {
    let mut shifts = Shifts::new();
    for time in times {
        match time? {
            [from, until] if from < until => shifts.push([from, until]),
            [from, until] => shifts.extend([[0, until], [from, DAY]]),
        }
    }
    Ok(merged(shifts))
}

/// The day from 0 for Monday, of one that is counted from 1 for Sunday.
pub(super) fn weekday_from_sunday(day: Field<'_>) -> Result<usize, String> {
    match day.code()? {
        number @ 1..=7 => Ok((number as usize + 5) % 7),
        _ => Err(day.unreadable()),
    }
}

/// Both dates, if both are there.
pub(super) fn span([start, finish]: [Field<'_>; 2]) -> Result<Option<[DateTime; 2]>, String> {
    Ok(start.date_time()?.zip(finish.date_time()?).map(<[DateTime; 2]>::from))
}

/// A resource's units. They move no date, so a number that cannot be read counts as none.
pub(super) fn hundredths(units: Field<'_>) -> i64 {
    units.times(100.0).unwrap_or(0)
}
