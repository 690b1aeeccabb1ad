//! What holds for every group, and dates as times.

use jiff::civil::Date;
use leastcost::Number;
use leastcost::deadlines::Crews;
use leastcost_schedule::Role;
use leastcost_table::cell::days::{UNIX_EPOCH, days_after};
use leastcost_table::diagnostics::{Answer, Error, Fault, Message, Remarks, Setting, Term};
use leastcost_table::read::meaning_of;
use leastcost_table::says;

use super::calendar::Calendar;
use super::clocks::Clocks;
use super::columns::*;
use super::directory::Directory;
use super::names::has_lists;
use super::options::Options;
use super::outline::Outline;
use super::reading::Units;
use super::{prices, scheduled, workdays, workers};
use crate::inputs::{Entry, Field, Inputs};
use crate::planner::Context;

pub(super) struct Settings {
    pub(super) calendar: Option<Calendar>,
    /// For a scheduler's file, and for a table with a start and elapsed time. All times are then whole minutes.
    pub(super) clocks: Option<Clocks>,
    pub(super) units: Units,
    pub(super) grace: Option<Number>,
    /// If there is an `after` or a `before`.
    pub(super) directory: Option<Directory>,
    pub(super) outline: Option<Outline>,
    /// For each row of the table, its row among the prices.
    pub(super) price_rows: Option<Vec<Option<usize>>>,
    pub(super) options: Options,
    /// Whether the run has these rules, and so the plan a column for each.
    pub(super) has_options: bool,
    pub(super) has_lateness: bool,
    /// Whether any group has unlimited crews.
    pub(super) has_slack: bool,
}

impl Settings {
    pub(super) fn read(context: &Context<'_>, remarks: &mut Remarks) -> Result<Self, Error> {
        let inputs = context.inputs;
        let schedule = inputs.table().schedule.as_ref().map(|file| &file.schedule);
        let is_dated = schedule.is_some_and(|schedule| {
            schedule.must_finish_by.is_some() || schedule.tasks.iter().any(|task| task.not_after != [None; 2])
        });
        // In a batch, other rows may have the deadlines.
        let is_dated = is_dated || inputs.table().origin.numbers.is_some() && inputs.table().blank.contains(&&DEADLINE);
        if inputs.has(&GRACE) && !inputs.has(&DEADLINE) && !is_dated {
            let message =
                says!["it would change nothing, since no job has a deadline; give some, or drop ", Term::ThisSetting];
            return Err(Fault::in_setting(GRACE.flag(), message).into());
        }
        if inputs.has_flag(&LATENESS_COST) && !inputs.has(&DEADLINE) && !is_dated {
            let message =
                says!["it would change nothing, since no job has a deadline; give some, or ", LATE_PENALTY.flag()];
            return Err(Fault::in_setting(LATENESS_COST.flag(), message).into());
        }
        scheduled::check(inputs, remarks)?;
        let (units, calendar, clocks) = workdays::settle(inputs, remarks)?;
        inputs.check_percentages(&PERCENT_COMPLETE)?;
        workers::check(inputs, remarks)?;
        remarks.doubts.extend(crash_cost_per_unit(inputs));
        let is_unlimited = |group| matches!(workers::crews(&inputs.group(group)), Ok(Some(Crews::Unlimited)));
        let outline = Outline::of(inputs.table(), remarks)?;
        let is_summary = |row: usize| match schedule {
            Some(schedule) => schedule.tasks[row].role == Role::Summary,
            None => outline.as_ref().is_some_and(|outline| outline.is_summary(row)),
        };
        Ok(Self {
            options: Options::read(inputs, is_summary, context.hints.ignore_rest, remarks)?,
            has_options: inputs.further(&OPTIONS).is_some(),
            has_lateness: inputs.has(&LATENESS_COST),
            calendar,
            clocks,
            units,
            grace: inputs.setting(&GRACE).number(),
            directory: has_lists(inputs).then(|| Directory::new(inputs)),
            outline,
            price_rows: prices::join(inputs, context.hints.ignore_rest, remarks)?,
            has_slack: (inputs.has(&CREWS) || schedule.is_some()) && (0..inputs.group_count()).any(is_unlimited),
        })
    }

    /// That of a time. A date is a question, since it needs only a start.
    #[cold]
    pub(super) fn fault(&self, field: &Field<'_>, row: usize, message: Message) -> Fault {
        let start = Setting::Blank { name: START.name, prefix: String::new(), placeholder: "DATE" };
        let needs_start = self.calendar.is_none() && field.slot(row).date().is_some();
        field.fault(row, message).asking(needs_start.then(|| Answer::new("the day on which work can begin", start)))
    }

    /// A date counts from its start, or up to its end.
    #[inline]
    pub(super) fn time_of(&self, entry: Entry<'_>, at_end_of_day: bool) -> Result<Option<Number>, Message> {
        match (&self.calendar, entry.number(), entry.date()) {
            (Some(calendar), _, Some(date)) => Ok(Some(calendar.time(date, at_end_of_day))),
            (None, _, Some(date)) => Err(says!["{date} is a date, but nothing says when the work starts"]),
            (Some(calendar), Some(number), _) if let Some(date) = calendar.disguised_date(&number) => {
                Err(says!["{number} could be a time or the date {date}; write it as a date, or format the cell as one"])
            }
            (None, Some(number), _) if let Some(date) = midnight(&number) => {
                Err(says!["{number} looks like the date {date} in milliseconds since 1970; write it as a date"])
            }
            (_, number, _) => Ok(number),
        }
    }
}

/// The question about crash costs that are all below the normal costs, and so are no job's whole cost.
fn crash_cost_per_unit(inputs: &Inputs) -> Option<Fault> {
    let table = inputs.table();
    let (normal, crash) = (table.stored(&NORMAL_COST)?, table.stored(&CRASH_COST).filter(|it| !it.is_mapped)?);
    let cost = |column, row| inputs.entry(table, column, row).number().filter(|cost| !cost.is_zero());
    let mut pairs = (0..table.len).filter_map(|row| cost(&NORMAL_COST, row).zip(cost(&CRASH_COST, row))).peekable();
    let answer = Answer::taking(meaning_of(&COST_PER_UNIT), COST_PER_UNIT.name, &crash.header)
        .and(Setting::Ignore { table: None, header: normal.header.clone() });
    let message = "it is below the normal cost in every row, so it is not a job's whole cost when crashed";
    (pairs.peek().is_some() && pairs.all(|(normal, crash)| crash < normal))
        .then(|| table.doubt(None, &CRASH_COST, message, [answer]))
}

/// The day that starts this many milliseconds after 1970 did, which is how pandas writes JSON.
#[inline]
fn midnight(number: &Number) -> Option<Date> {
    let ticks = number
        .to_i64()
        .filter(|ticks| (600_000_000_000..4_200_000_000_000).contains(ticks) && ticks % 86_400_000 == 0)?;
    days_after(UNIX_EPOCH, ticks / 86_400_000)
}
