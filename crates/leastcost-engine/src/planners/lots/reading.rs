//! What the units and the doubtful columns of a table of demand come to.

use std::sync::Arc;

use leastcost::Number;
use leastcost_table::cell::days::WEEKDAYS;
use leastcost_table::cell::{Family, Unit, UnitName};
use leastcost_table::diagnostics::words::{agree, list, quoted};
use leastcost_table::diagnostics::{Answer, Error, Fault, Message, Remarks, Term};
use leastcost_table::schema::Dimension;
use leastcost_table::store::Layout;
use leastcost_table::words::split_words;
use leastcost_table::{cell, says};

use super::columns::*;
use super::labels::Labels;
use super::tables::{OPEN_ORDERS, PRICES};
use super::timeline::Timeline;
use crate::inputs::{Basis, Entry, Group, Inputs};

/// In the order of the flag's choices, each with its days and how many a year has.
const LENGTHS: [(UnitName, i64, i64); 5] = [
    (UnitName::DAY, 1, 365),
    (UnitName::WEEK, 7, 52),
    (UnitName::MONTH, 30, 12),
    (UnitName::QUARTER, 90, 4),
    (UnitName::YEAR, 365, 1),
];

/// A lead time without a unit is believed to be in periods if it is at most half a year, or a few of them.
const LONGEST_LEAD_DAYS: i64 = 183;
const FEW_PERIODS: i64 = 4;

/// How many periods of length `base` one `name` is. A rate goes by how many of each a year has.
fn size(name: UnitName, base: UnitName, is_rate: bool) -> Option<Number> {
    let is_in_weeks = [name, base].iter().all(|each| [UnitName::DAY, UnitName::WEEK].contains(each));
    let days = |name: UnitName| match name {
        UnitName::HOUR => Number::ratio(1, 24),
        UnitName::WORKING_DAY if base == UnitName::DAY => Some(1.into()),
        UnitName::WORKING_DAY => Number::ratio(7, 5),
        UnitName::CALENDAR_DAY => Some(1.into()),
        _ => {
            let &(_, days, in_year) = LENGTHS.iter().find(|(known, ..)| *known == name)?;

            if is_rate && !is_in_weeks { Number::ratio(365, in_year) } else { Some(days.into()) }
        }
    };
    days(name)?.checked_div(&days(base)?)
}

/// The answers to how long a period is.
fn lengths() -> impl Iterator<Item = Answer> {
    ["week", "month", "day", "quarter"]
        .into_iter()
        .map(|length| Answer::word(format!("a {length}"), PERIOD_LENGTH.name, length))
}

/// The length of a period as its dates, its header or its labels tell it.
fn told_length(inputs: &Inputs, timeline: &Timeline) -> Option<UnitName> {
    let in_words = |text: &str| {
        let is_length = |name: &UnitName| LENGTHS.iter().any(|(known, ..)| known == name);
        let words = split_words(text);
        let word = words.iter().find(|word| word.starts_with(char::is_alphabetic))?;
        match word.as_str() {
            "q" => Some(UnitName::QUARTER),
            "m" => Some(UnitName::MONTH),
            "cw" | "kw" => Some(UnitName::WEEK),
            _ if cell::month_named(word).is_some() => Some(UnitName::MONTH),
            _ if WEEKDAYS.iter().any(|day| word.len() >= 3 && day.to_lowercase().starts_with(word)) => {
                Some(UnitName::DAY)
            }
            _ => Unit::exactly(word)?.of.filter(is_length),
        }
    };
    let table = inputs.table();
    let headers = table
        .stored(&PERIOD)
        .map(|stored| &stored.header)
        .into_iter()
        .chain(table.origin.unfolding.iter().map(|unfolding| &unfolding.title));
    let of_labels = || Labels::of(table).and_then(|labels| in_words(labels.get(0)));
    timeline.length().or_else(|| headers.into_iter().find_map(|header| in_words(header))).or_else(of_labels)
}

/// Returns the length of a period, if anything tells it.
pub(super) fn settle(
    inputs: &Arc<Inputs>,
    timeline: &Timeline,
    remarks: &mut Remarks,
) -> Result<Option<UnitName>, Error> {
    let (said, told) =
        (inputs.setting(&PERIOD_LENGTH).choice().map(|choice| LENGTHS[choice].0), told_length(inputs, timeline));
    if let Some((said, dated)) = said.zip(timeline.length()).filter(|(said, dated)| said != dated) {
        let message = says![
            "the dates step by ",
            dated.plural(),
            ", not ",
            said.plural(),
            "; drop ",
            Term::ThisSetting,
            ", or give ",
            BUCKET.flag()
        ];
        return Err(Fault::in_setting(PERIOD_LENGTH.flag(), message).into());
    }
    let basis = Basis {
        time: said.or(told),
        size: &size,
        telling_time: "say how long a period is".into(),
        time_answers: &|| lengths().collect(),
        anchors: &[&DEMAND],
        packed: if inputs.has(&MULTIPLE) { &[&UNIT_COST, &MIN_ORDER] } else { &[] },
        // Lead times in days and rates per year are an ERP's habit, whatever the periods are.
        may_adopt: &|dimension, name| match dimension {
            Dimension::Time => [UnitName::WEEK, UnitName::MONTH, UnitName::QUARTER].contains(&name),
            // A supplier may count in pallets where nobody sells them.
            _ if ["pallet", "truck"].contains(&name.singular()) => false,
            _ => name.family() != Family::Time && (name.family() != Family::Package || !inputs.has(&MULTIPLE)),
        },
        // Rows of demand are summed into periods, whatever each of them spans.
        flow: &|column| Some(!(column == &DEMAND && inputs.has(&BUCKET))),
    };
    inputs.convert(&basis, remarks)?;

    inputs.check_percentages(&PERCENT_OFF)?;
    remarks.doubts.extend(repeated_receipts(inputs));
    remarks.doubts.extend(said.or(told).and_then(|length| lead_time_in_days(inputs, length, timeline)));
    Ok(said.or(told))
}

/// The share of a holding rate that is for one period; `None` without a rate.
pub(super) fn rate_per_period(
    inputs: &Inputs,
    length: Option<UnitName>,
    remarks: &mut Remarks,
) -> Result<Option<Number>, Error> {
    let tables = || inputs.all_tables().filter_map(|table| Some((table, table.stored(&HOLDING_RATE)?)));
    let headers = tables().map(|(_, stored)| stored.header.as_str());
    let is_per_period = |text: &str| split_words(text).iter().any(|word| word == "period");
    let per_period: Vec<_> = headers.chain(inputs.setting_text(&HOLDING_RATE)).map(is_per_period).collect();
    let Some(&is_per_period) = per_period.first() else { return Ok(None) };
    let fault = |message: Message| match tables().next() {
        Some((table, stored)) => table.origin.fault(None, Some(&stored.header), message),
        None => Fault::in_setting(HOLDING_RATE.flag(), message),
    };
    if per_period.contains(&!is_per_period) {
        return Err(fault("one holding rate is per period, and another is not; give all per year".into()).into());
    }
    if !inputs.has(&UNIT_COST) && inputs.further(&PRICES).is_none() && !inputs.has(&HOLDING_COST) {
        return Err(inputs.lacking(&UNIT_COST).into());
    }
    let is_bare = |entry: &Entry<'_>| !entry.is_converted() && entry.number().is_some_and(|rate| rate > 1.into());
    let unclear = |entry: Entry<'_>| {
        let rate = entry.number().unwrap_or_default();
        let readings = [rate.clone(), &rate * Number::from(100)].map(|percent| format!("{percent}%"));
        (format!("a holding rate of {rate} could mean {} or {}", readings[0], readings[1]), readings)
    };
    for (table, stored) in tables().filter(|(_, stored)| !stored.is_mapped) {
        let Some(row) = (0..table.len).find(|&row| is_bare(&inputs.entry(table, &HOLDING_RATE, row))) else { continue };
        let (message, readings) = unclear(inputs.entry(table, &HOLDING_RATE, row));
        let answer = |(reading, column)| Answer::taking(format!("it is {reading}"), column, &stored.header);
        let answers = readings.iter().zip(["holding_rate (%)", HOLDING_RATE.name]).map(answer);
        remarks.doubts.push(table.doubt(Some(row), &HOLDING_RATE, message, answers));
    }
    if let Some((message, readings)) = Some(inputs.setting(&HOLDING_RATE)).filter(is_bare).map(unclear) {
        let answers =
            readings.iter().map(|reading| Answer::word(format!("it is {reading}"), HOLDING_RATE.name, reading));
        remarks.doubts.push(Fault::in_setting(HOLDING_RATE.flag(), message).asking(answers));
    }
    let unknown = || fault("this is per year, but nothing says how long a period is".into()).asking(lengths());
    Ok(if is_per_period { Some(1.into()) } else { size(length.ok_or_else(unknown)?, UnitName::YEAR, true) })
}

/// The question about lead times without a unit that are too long to be periods, as an ERP's days are.
fn lead_time_in_days(inputs: &Inputs, length: UnitName, timeline: &Timeline) -> Option<Fault> {
    let &(_, days, _) = LENGTHS.iter().find(|(name, ..)| *name == length && length != UnitName::DAY)?;
    let horizon = if let Timeline::Stepped(steps) = timeline { steps.len as i64 } else { i64::MAX };
    let longest = Number::from((LONGEST_LEAD_DAYS / days).min(horizon).max(FEW_PERIODS));
    inputs.all_tables().find_map(|table| {
        let stored = table.stored(&LEAD_TIME).filter(|stored| !stored.is_mapped && stored.unit.is_none())?;
        let slots = stored.data.slots().filter(|slots| slots.units().iter().all(|unit| unit.is_none()))?;
        let (row, lead) =
            (0..table.len).find_map(|row| Some((row, slots.get(row).number().filter(|it| *it > longest)?)))?;
        let message = format!("it names no unit, and {lead} {} would be a long lead time", length.plural());
        let answers = [("days", "lead_time (days)"), (length.plural(), LEAD_TIME.name)]
            .map(|(unit, column)| Answer::taking(format!("it is in {unit}"), column, &stored.header));
        Some(table.doubt(Some(row), &LEAD_TIME, message, answers))
    })
}

/// The question about receipts under a header such as "Incoming", which would arrive again in every period.
fn repeated_receipts(inputs: &Arc<Inputs>) -> Option<Fault> {
    let mut tables = inputs.table_of_groups().into_iter().chain([inputs.table()]);
    let (table, stored) = tables.find_map(|table| Some((table, table.stored(&RECEIPTS)?)))?;
    let repeats = |index: usize| {
        let group = inputs.group(index);
        let field = group.field(&RECEIPTS);
        let is_once = table.layout == Layout::Long && std::ptr::eq(table, inputs.table()) && group.len() == 1;
        let first = field.number(0).filter(|first| !first.is_zero() && !is_once);
        first.is_some_and(|first| (1..group.len()).all(|row| field.number(row).as_ref() == Some(&first)))
    };
    if stored.is_own_name
        || stored.is_mapped
        || table.origin.unfolding.is_some()
        || !(0..inputs.group_count()).any(repeats)
    {
        return None;
    }
    let message = says![
        "it has no date, so it would arrive in every period; what comes once goes in ",
        Term::Setting(OPEN_ORDERS.name)
    ];
    let every = Answer::taking("it arrives in every period", RECEIPTS.name, &stored.header);
    Some(table.doubt(None, &RECEIPTS, message, [Answer::ignoring(&stored.header), every]))
}

/// Asks about the items that a holding rate would leave to be held for nothing.
pub(super) fn check_holding(inputs: &Arc<Inputs>, has_breaks: impl Fn(&Group) -> bool, remarks: &mut Remarks) {
    let (mut unpriced, mut unrated) = (Vec::new(), Vec::new());
    for group in (0..inputs.group_count()).map(|index| inputs.group(index)) {
        let gives = |column| (0..group.len()).any(|row| !group.field(column).slot(row).is_empty());
        let name = quoted(group.group_name().unwrap_or("the item"));
        let (has_rate, has_cost) = (gives(&HOLDING_RATE), gives(&HOLDING_COST));
        if has_rate && !gives(&UNIT_COST) && !has_breaks(&group) {
            unpriced.push(name);
        } else if !has_rate && !has_cost {
            unrated.push(name);
        }
    }
    for (names, column, what) in
        [(unpriced, &UNIT_COST, "a price for the holding rate"), (unrated, &HOLDING_COST, "a holding cost or rate")]
    {
        if !names.is_empty() {
            let message = format!("{} {} {what}; fill the cells in", list(&names), agree(names.len(), "lacks", "lack"));
            let answer = Answer::number(format!("one {} for all that have none", column.name), column.name);
            remarks.doubts.push(inputs.table().origin.warning(message).asking([answer]));
        }
    }
}

/// Whether the column of closing stocks records each period's, and so says nothing of what is wanted at the end.
pub(super) fn is_stock_history(inputs: &Arc<Inputs>, remarks: &mut Remarks) -> bool {
    let table = inputs.table();
    let Some(stored) = table.stored(&CLOSING_STOCK).filter(|stored| !stored.is_mapped) else { return false };
    let varies = |index| {
        let group = inputs.group(index);
        group.field(&CLOSING_STOCK).shared(0..group.len(), ITEM.name).is_err()
    };
    let is_elsewhere = inputs.has_flag(&CLOSING_STOCK)
        || inputs.table_of_groups().is_some_and(|master| master.stored(&CLOSING_STOCK).is_some());
    let is_history = !is_elsewhere && (0..inputs.group_count()).any(varies);
    if is_history {
        remarks.assume(format!("{} is not used, since it records each period's stock.", quoted(&stored.header)));
    }
    is_history
}
