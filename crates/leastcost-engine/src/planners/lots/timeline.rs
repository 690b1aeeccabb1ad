//! The periods of the whole file: their order, their step and their names. See [`labels`](super::labels) for *entry*.

use std::sync::OnceLock;

use foldhash::HashMap;
use jiff::civil::Date;
use leastcost_table::cell::days::days_after;
use leastcost_table::cell::{Dated, Spelling, UnitName};
use leastcost_table::diagnostics::words::{agree, amount, count, quoted};
use leastcost_table::diagnostics::{Answer, Error, Fault, MAIN, Message, Remarks, Term};
use leastcost_table::store::{Layout, Texts};
use leastcost_table::{cell, says};

use super::columns::{BUCKET, PERIOD, START};
use super::labels::Labels;
use super::step::{BUCKETS, Step};
use crate::inputs::Inputs;
use crate::planner::Context;
use crate::value::{Shape, Value};

/// The most periods that gaps may add to the horizon, and to all items together.
const MOST_GAPS: u64 = 5_000_000;
const MOST_FILLED: u64 = 50_000_000;
/// What a period that is filled in takes: for each item, and once for the item that is being solved.
const FILLED_BYTES: [u64; 2] = [32, 200];
/// Below this, the program itself takes more.
const LEAST_MEMORY: u64 = 32 << 20;

/// The numbers that a spreadsheet keeps for the days from 1982 to 2091.
const SERIAL_DATES: std::ops::Range<i64> = 30_000..70_000;
const SERIAL_START: Date = jiff::civil::date(1899, 12, 30);

pub(super) enum Timeline {
    /// Each entry of an item is a period, known by its number.
    Unnamed,
    /// Each item has its own labels, in the order of the file. Entries with one label have one number here.
    Labelled(Vec<u32>),
    /// All items have the same periods.
    Stepped(Steps),
}

pub(super) struct Steps {
    step: Step,
    pub(super) first: i64,
    pub(super) len: usize,
    /// The periods of the file before the first.
    pub(super) overdue: usize,
    /// The period of each entry, counted from the first of those.
    pub(super) periods: Vec<u32>,
    labels: OnceLock<Texts>,
    /// How the file spells each date, by its point, unless several are summed into a period.
    typed: Vec<(i64, String)>,
}

impl Steps {
    pub(super) fn is_dated(&self) -> bool {
        self.step.is_dated()
    }

    /// The period that runs from its date to the next over this day. It may lie outside the horizon.
    pub(super) fn place_of(&self, date: Date) -> i64 {
        (self.step.start_of(date, self.first) - self.first) / self.step.size
    }

    fn label(&self, period: usize) -> String {
        self.step.label(self.first + self.step.size * period as i64)
    }

    #[inline]
    pub(super) fn name(&self, period: usize) -> Value<'_> {
        if !self.step.is_dated() && self.first >= 0 {
            return Value::Ordinal(self.first as usize + period);
        }
        let labels = self.labels.get_or_init(|| {
            let mut labels = Texts::default();
            (0..self.len).for_each(|period| labels.push(&self.label(period)));
            labels
        });
        labels.get(period).into()
    }
}

impl Timeline {
    /// That of a period, if the dates tell it.
    pub(super) fn length(&self) -> Option<UnitName> {
        let Self::Stepped(steps) = self else { return None };
        // One day says nothing of the next.
        UnitName::spelt(steps.step.noun()).filter(|_| steps.overdue + steps.len > 1 || !steps.step.is_by_day())
    }

    /// The names of periods that the file spells otherwise, each with its first spelling there.
    pub(super) fn typed_periods(&self) -> HashMap<String, String> {
        let Self::Stepped(steps) = self else { return HashMap::default() };
        let named = steps.typed.iter().rev().map(|(point, typed)| (steps.step.label(*point), typed));
        named.filter(|(name, typed)| name != *typed).map(|(name, typed)| (name, typed.clone())).collect()
    }

    pub(super) fn shape(&self) -> Shape {
        if matches!(self, Self::Stepped(steps) if steps.step.is_iso()) { Shape::Period } else { Shape::Text }
    }

    /// The period that runs from its date to the next over this day.
    pub(super) fn holding(&self, date: Date) -> Option<usize> {
        let Self::Stepped(steps) = self else { return None };
        usize::try_from(steps.place_of(date)).ok().filter(|&period| steps.is_dated() && period < steps.len)
    }

    pub(super) fn of(context: &Context<'_>, remarks: &mut Remarks) -> Result<Self, Error> {
        let timeline = Self::read(context, remarks)?;
        if context.inputs.has(&START) && !matches!(timeline, Self::Stepped(_)) {
            let message = says![
                "the periods are neither dates nor numbers; name a column of those with ",
                Term::any_header(PERIOD.name)
            ];
            return Err(Fault::in_setting(START.flag(), message).into());
        }
        Ok(timeline)
    }

    fn read(context: &Context<'_>, remarks: &mut Remarks) -> Result<Self, Error> {
        let inputs = &**context.inputs;
        let bucket = inputs.setting(&BUCKET).choice().map(|choice| BUCKETS[choice]);
        let Some(labels) = Labels::of(inputs.table()) else {
            let message =
                says!["there is no period column with dates; name yours with ", Term::any_header(PERIOD.name)];
            return if bucket.is_some() {
                Err(Fault::in_setting(BUCKET.flag(), message).into())
            } else {
                Ok(Self::Unnamed)
            };
        };
        let labels = labels.sharing(context.periods);
        let mut builder =
            Builder { inputs, memory_limit: context.memory_limit, labels, is_bucketed: bucket.is_some(), remarks };
        let numbers = || (0..labels.len()).map(|entry| whole(labels.get(entry))).collect::<Option<Vec<_>>>();
        let periods = inputs.table().stored(&PERIOD);
        let is_said = periods.is_some_and(|stored| stored.is_mapped);
        if !cell::is_dated(labels.get(0))
            && let Some(numbers) = numbers()
        {
            let is_headed_date = periods.is_some_and(|stored| stored.header.to_lowercase().contains("date"));
            if is_headed_date && numbers.iter().all(|number| SERIAL_DATES.contains(number)) {
                builder.remarks.assume(format!("Periods such as {} are taken for a spreadsheet's dates.", numbers[0]));
                let (distinct, indices) = labels.distinct();
                let dates = distinct.iter().filter_map(|label| days_after(SERIAL_START, whole(label)?)).collect();
                let dated = Dated { dates, spelling: Spelling::Day, timed: None, dotted: None };
                return builder.dated(&dated, bucket, &distinct, &indices);
            }
            if bucket.is_none() {
                return builder.numbered(numbers, is_said, context);
            }
        }

        let (distinct, indices) = labels.distinct();
        let fault = |label: usize, message: Message| {
            labels.fault(indices.iter().position(|&index| index as usize == label).unwrap_or(0), message)
        };
        let dated = cell::dates(&distinct, context.conventions);
        if let Some(dated) = dated.map_err(|(label, message, answers)| fault(label, message).asking(answers))? {
            if let Some(label) = dated.timed.filter(|_| bucket.is_none() && !is_said) {
                let by_rows = periods.map(|stored| Answer {
                    meaning: "each row is a period".into(),
                    ..Answer::ignoring(&stored.header)
                });
                let answers = [Answer::word("sum the rows of each day", BUCKET.name, "day")].into_iter().chain(by_rows);
                let message =
                    says![quoted(distinct[label]), " has a time of day, but dated periods are a day at least"];
                let mut days = dated.dates.clone();
                days.sort_unstable();
                let shares_days = days.array_windows().any(|[one, next]| one == next);
                builder
                    .remarks
                    .doubts
                    .extend(shares_days.then(|| fault(label, message).asking(answers).in_table(MAIN)));
            }
            let dotted =
                dated.dotted.map(|label| format!("Dates like {} are read with the day first.", distinct[label]));
            builder.remarks.notes.extend(dotted.map(Message::from));
            return builder.dated(&dated, bucket, &distinct, &indices);
        }
        if bucket.is_some() {
            let label = distinct.iter().position(|label| !cell::is_dated(label)).unwrap_or(0);
            let message = says![
                quoted(distinct[label]),
                " is not a date, which ",
                BUCKET.flag(),
                " needs; write it like 2027-03-31"
            ];
            return Err(fault(label, message).into());
        }
        if let Some(numbers) = numbers() {
            return builder.stepped(Step::ONE, numbers.into_iter());
        }
        if let Some((label, message)) = odd_one(&distinct).filter(|&(label, _)| {
            !distinct[label].is_empty() && context.hints.totals.is_none() && !is_said && periods.is_some()
        }) {
            let answer = Answer::word("plan them in the order of the file", "totals", "keep");
            builder.remarks.doubts.push(fault(label, message.into()).asking([answer]));
        }
        builder.refuse_repeats(&indices, distinct.len())?;
        builder.remarks.note("Periods are in the order of the file.");
        Ok(Self::Labelled(indices))
    }
}

/// The first label that is unlike most others, and what comes of it.
fn odd_one(labels: &[&str]) -> Option<(usize, String)> {
    let unsorted = "so periods are not sorted and gaps not filled";
    let kinds = [
        (cell::is_dated as fn(&str) -> bool, "date", unsorted),
        (|label| whole(label).is_some(), "whole number", unsorted),
        (|label| cell::month_named(label).is_some(), "month", "but is planned as a period"),
    ];
    kinds.into_iter().find_map(|(is_usual, kind, result)| {
        let odd: Vec<_> = (0..labels.len()).filter(|&label| !is_usual(labels[label])).collect();
        let label = *odd.first().filter(|_| 2 * odd.len() < labels.len())?;
        Some((label, format!("{} is not a {kind}, {result}; correct or delete it", quoted(labels[label]))))
    })
}

/// Where rising numbers of weeks or months start again with a new year.
fn turn_of_year(numbers: &[i64]) -> Option<usize> {
    let at = 1 + numbers.array_windows().position(|[last, next]| next < last)?;
    let (end, start) = (numbers[at - 1], numbers[at]);
    let rises_on = numbers.get(at + 1).is_none_or(|next| *next >= start);
    ([12, 52, 53].contains(&end)
        && (1..=4).contains(&start)
        && rises_on
        && numbers.iter().all(|&number| number <= 53.min(end + 1)))
    .then_some(at)
}

/// Also as `3.0`, which is how a data frame writes a column that had a gap.
#[inline]
pub(super) fn whole(label: &str) -> Option<i64> {
    let number = label.parse().ok().or_else(|| label.strip_suffix(".0")?.parse().ok());
    number.filter(|number: &i64| number.unsigned_abs() <= 10u64.pow(18))
}

struct Builder<'a> {
    inputs: &'a Inputs,
    labels: Labels<'a>,
    is_bucketed: bool,
    memory_limit: usize,
    remarks: &'a mut Remarks,
}

impl Builder<'_> {
    /// The timeline of entries that each have one of some dates.
    fn dated(
        &mut self,
        dated: &Dated,
        bucket: Option<Step>,
        typed: &[&str],
        entries: &[u32],
    ) -> Result<Timeline, Error> {
        let step = bucket.unwrap_or_else(|| Step::of(dated));
        let point = |&date| if bucket.is_some() { step.bucket(date) } else { step.point(date) };
        let points: Vec<_> = dated.dates.iter().map(point).collect();
        let mut timeline = self.stepped(step, entries.iter().map(|&index| points[index as usize]))?;
        if let (Timeline::Stepped(steps), None) = (&mut timeline, bucket) {
            steps.typed = points.into_iter().zip(typed.iter().map(|&label| label.to_owned())).collect();
        }
        Ok(timeline)
    }

    /// The timeline of whole numbers. Weeks or months that run into a new year keep the order of the file.
    fn numbered(&mut self, numbers: Vec<i64>, is_said: bool, context: &Context<'_>) -> Result<Timeline, Error> {
        let is_wide = self.inputs.table().layout == Layout::Wide;
        let is_year_end = |number: &i64| [12, 52, 53].contains(number);
        let spans = (0..if is_wide { 1 } else { self.inputs.group_count() }).map(|index| {
            let group = context.inputs.group(index);
            if is_wide { 0..numbers.len() } else { group.first_row()..group.first_row() + group.len() }
        });
        let turn = numbers
            .iter()
            .any(is_year_end)
            .then(|| spans.into_iter().find_map(|span| Some((turn_of_year(&numbers[span.clone()])?, span))));
        let Some((at, span)) = turn.flatten() else { return self.stepped(Step::ONE, numbers.into_iter()) };
        if numbers[span.end - 1] < numbers[span.start] {
            self.remarks.note("Periods run into a new year, in the order of the file.");
            return Ok(Timeline::Labelled(self.labels.distinct().1));
        }
        if let Some(stored) = self.inputs.table().stored(&PERIOD).filter(|_| !is_said) {
            let by_rows = Answer { meaning: "each row is a period".into(), ..Answer::ignoring(&stored.header) };
            let answers = [by_rows, Answer::taking("add up the rows with one number", PERIOD.name, &stored.header)];
            let message = format!(
                "{} follows {}, as in a new year, and comes twice",
                numbers[span.start + at],
                numbers[span.start + at - 1]
            );
            self.remarks.doubts.push(self.labels.fault(span.start + at, message).asking(answers).in_table(MAIN));
        }
        self.stepped(Step::ONE, numbers.into_iter())
    }

    /// The timeline on which the entries lie at these points.
    fn stepped(&mut self, step: Step, points: impl Iterator<Item = i64> + Clone) -> Result<Timeline, Error> {
        let (first, last) =
            points.clone().fold((i64::MAX, i64::MIN), |(first, last), at| (first.min(at), last.max(at)));
        let start = self.start(step, first)?;
        let (first, last) = (first.min(start), last.max(start));
        let (len, noun) = (((last - first) / step.size) as u64 + 1, step.noun());
        let (table, items) = (self.inputs.table(), self.inputs.group_count() as u64);
        let cells = (table.len * table.spread.len().max(1)) as u64;
        let [gaps, filled] =
            [len.saturating_sub(self.labels.len() as u64), len.saturating_mul(items).saturating_sub(cells)];
        let is_too_many = gaps > MOST_GAPS || filled > MOST_FILLED;
        if is_too_many
            || FILLED_BYTES[0] * filled + FILLED_BYTES[1] * gaps > (self.memory_limit as u64).max(LEAST_MEMORY)
        {
            let (from, to, each) = (step.label(first), step.label(last), amount(&len.into()));
            let fix = if step.is_dated() {
                says!["give a longer ", BUCKET.flag()]
            } else {
                "write the periods as labels, such as P1".into()
            };
            let message = says![
                "from {from} to {to} there are {each} {noun}s for ",
                count(items as usize, "item"),
                ", too many to fill in",
                if is_too_many { says![""] } else { says![" within ", Term::Setting("memory_limit")] },
                "; correct the period, or ",
                fix
            ];
            return Err(self.labels.fault(points.clone().position(|at| at == last).unwrap_or(0), message).into());
        }
        let period = |at: i64| if step.size == 1 { (at - first) as u32 } else { ((at - first) / step.size) as u32 };
        let (len, overdue, periods) = (len as usize, period(start) as usize, points.map(period).collect());
        let steps = Steps {
            step,
            first: start,
            len: len - overdue,
            overdue,
            periods,
            labels: OnceLock::new(),
            typed: Vec::new(),
        };
        self.refuse_repeats(&steps.periods, len)?;

        let mut is_listed = vec![false; len];
        steps.periods.iter().for_each(|&period| is_listed[period as usize] = true);
        let gaps = match is_listed[overdue..].iter().filter(|&&is_listed| !is_listed).count() {
            0 => String::new(),
            gaps => format!(" {} not in the file, and without demand.", count(gaps, noun) + agree(gaps, " is", " are")),
        };
        let (from, to) = (steps.label(0), steps.label(steps.len - 1));
        self.remarks.note(match step.is_dated() {
            true => format!("Periods step by {noun}s, from {from} to {to}; costs and lead times are per {noun}.{gaps}"),
            false => format!("Periods step by 1, from {from} to {to}.{gaps}"),
        });
        Ok(Timeline::Stepped(steps))
    }

    /// The point of the first period, where that of the first row is `first`.
    fn start(&self, step: Step, first: i64) -> Result<i64, Fault> {
        let Some(typed) = self.inputs.setting_text(&START) else { return Ok(first) };
        let (start, kind) = match step.is_dated() {
            true => (
                self.inputs.setting(&START).date().map(|date| step.start_of(date, first)),
                "a date; write it like 2027-03-31",
            ),
            false => (whole(typed), "a whole number, as the periods are; give the number of the first"),
        };
        start.ok_or_else(|| Fault::in_setting(START.flag(), format!("{} is not {kind}", quoted(typed))))
    }

    /// Only transactions add up: rows of the long layout, or whatever is bucketed.
    fn refuse_repeats(&self, periods: &[u32], len: usize) -> Result<(), Fault> {
        if self.is_bucketed || self.inputs.table().layout == Layout::Long {
            return Ok(());
        }
        let mut is_seen = vec![false; len];
        let again = periods.iter().position(|&period| std::mem::replace(&mut is_seen[period as usize], true));
        again.map_or(Ok(()), |entry| {
            let label = self.labels.get(entry);
            let or_sum = cell::is_dated(label).then(|| says![", or sum them with ", BUCKET.flag()]);
            Err(self.labels.fault(entry, says!["the period ", quoted(label), " stands twice; keep one", or_sum]))
        })
    }
}
