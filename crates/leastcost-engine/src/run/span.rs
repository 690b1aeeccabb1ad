//! Reads the flag and the values that `--sweep` names.

use leastcost::Number;
use leastcost_table::cell;
use leastcost_table::cell::days::{days_after, days_between};
use leastcost_table::cell::{Slot, Typed};
use leastcost_table::diagnostics::words::{amount, either, nearest, quoted};
use leastcost_table::diagnostics::{Answer, Fault, Message, Setting, Term};
use leastcost_table::schema::{Column, Dimension, Kind};

use crate::run::Request;
use crate::study::without_thousands;
use crate::value::Value;

/// More points than this show nothing that fewer would not.
const MOST_POINTS: usize = 10_000;

/// A flag and the values to give it.
pub(crate) struct Span {
    pub(crate) column: &'static Column,
    /// Numbers, or dates.
    pub(super) values: Vec<Value<'static>>,
}

impl Span {
    /// Reads `NAME=FROM:TO[:STEP]`.
    pub(crate) fn read(text: &str, request: &Request) -> Result<Self, Fault> {
        let conventions = request.hints.conventions()?;
        let read = || {
            let malformed = || {
                format!("{} is not NAME=FROM:TO or NAME=FROM:TO:STEP; write it like quantity=100:500:50", quoted(text))
            };
            let (name, range) = text.split_once('=').ok_or_else(malformed)?;
            let (column, parts) = (numeric_flag(name, request)?, range.split(':').map(str::trim).collect::<Vec<_>>());
            let is_share = column.measure.of == Some(Dimension::Share);
            let (takes_percent, has_percent) = (is_share || column.is_percentage, range.contains('%'));
            let one = if takes_percent && has_percent { "1%" } else { "1" };
            let ([from, to, step] | [from, to, step, _]) = [&parts[..], &[one]].concat()[..] else {
                return Err(malformed().into());
            };
            let is_percentage = |text: &str| text.ends_with('%') || text.parse().is_ok_and(|number: f64| number >= 1.0);
            let read = |column, text: &str| {
                let percent = text.strip_suffix('%').filter(|_| takes_percent);
                let slot = cell::flag(column, percent.unwrap_or(text).trim(), conventions).and_then(without_unit)?;
                // In 10:50%, the one sign is for all.
                let scale = Number::scientific(1, if is_share && has_percent && is_percentage(text) { -2 } else { 0 });
                Ok::<_, Message>((slot.number().map(|number| number * scale), slot.date()))
            };
            let [from, to] = [from, to].map(|end| read(column, end));
            let step = read(&STEP, step)?.0.filter(|step| !step.is_zero());
            let step = step.map(|step| step.abs()).ok_or("the step must be more than 0")?;
            let (from, to) = (from?, to?);
            let values = match (from.0.zip(to.0), from.1.zip(to.1)) {
                (Some((from, to)), _) => {
                    offsets(&(&to - &from), &step)?.map(|offset| (&from + offset).into()).collect()
                }
                (_, Some((from, to))) if step.to_i64().is_some() => {
                    let days = offsets(&days_between(from, to).into(), &step)?;
                    days.filter_map(|days| days_after(from, days.to_i64()?).map(Value::Date)).collect()
                }
                _ => return Err("give two numbers, or two dates and a step in whole days".into()),
            };
            Ok((Self { column, values }, (!has_percent).then_some(parts)))
        };
        let (span, bare) = read().map_err(|message: Message| Fault::in_setting(Term::Setting("sweep"), message))?;
        bare.and_then(|parts| span.unclear(&parts)).map_or(Ok(span), Err)
    }

    /// The question about a range without a percent sign that a flag would be asked about too. `parts` are as typed.
    fn unclear(&self, parts: &[&str]) -> Option<Fault> {
        let is_large = |value: &Value<'_>| matches!(value, Value::Number(number) if *number > 1.into());
        let has_large = self.values.iter().any(is_large);
        let is_share = self.column.measure.of == Some(Dimension::Share);
        let is_small = parts[..2].iter().all(|end| end.parse().is_ok_and(|end: f64| end <= 1.0));
        let times = if is_share && has_large { [1, 100] } else { [100, 1] };
        if !(is_share && has_large || self.column.is_percentage && is_small) {
            return None;
        }
        let numbers = parts.iter().chain(&["1"]).take(3).map(|part| part.replace(',', ".").parse::<Number>().ok());
        let numbers: Vec<_> = numbers.collect::<Option<_>>()?;
        let readings =
            times.map(|times| Vec::from_iter(numbers.iter().map(|own| format!("{}%", own * Number::from(times)))));
        let [one, other] = readings.each_ref().map(|parts| format!("{} to {}", parts[0], parts[1]));
        let message = format!("{} to {} could mean {one}, or {other}", parts[0], parts[1]);
        let answer = |(words, parts): (&String, &Vec<String>)| {
            Answer::word(format!("it is {words}"), "sweep", &format!("{}={}", self.column.name, parts.join(":")))
        };
        Some(
            Fault::in_setting(Term::Setting("sweep"), message)
                .asking([&one, &other].into_iter().zip(&readings).map(answer)),
        )
    }

    /// One of its values as a flag, in a spelling that means the same with either decimal mark.
    pub(super) fn spelt(&self, value: &Value<'_>) -> String {
        let Value::Number(number) = value else { return value.text().into_owned() };
        let is_share = self.column.measure.of == Some(Dimension::Share);
        let digits = format!("{:.18}", number * Number::from(if is_share { 100 } else { 1 }));
        let digits = digits.trim_end_matches('0').trim_end_matches('.');
        let sign = if is_share || self.column.is_percentage { "%" } else { "" };
        format!("{}{sign}", without_thousands(digits))
    }

    /// Turns a setting that gives the column another number in place of `value` into a sweep that is scaled alike.
    pub(super) fn restate(&self, setting: &mut Setting, value: &Value<'_>) {
        let number = |value: &Value<'_>| if let Value::Number(number) = value { Some(number.clone()) } else { None };
        let range = || {
            let Setting::Value("set", text) = &*setting else { return None };
            let restated: Number = text.strip_prefix(self.column.name)?.strip_prefix('=')?.parse().ok()?;
            let factor = restated.checked_div(&number(value)?)?;
            let [first, last] = [self.values.first()?, self.values.last()?].map(number);
            let step = self.values.get(1).and_then(number).map_or(Some(1.into()), |next| Some(next - first.clone()?));
            Some([first?, last?, step?.abs()].map(|own| self.spelt(&(own * &factor).into())).join(":"))
        };
        if let Some(range) = range() {
            *setting = Setting::Value("sweep", format!("{}={range}", self.column.name));
        }
    }
}

fn without_unit(end: Typed) -> Result<Slot, Message> {
    if end.unit.is_none() { Ok(end.slot) } else { Err("give plain numbers, in the column's own unit".into()) }
}

static STEP: Column = Column::new("step", Kind::Signed, "");

fn numeric_flag(name: &str, request: &Request) -> Result<&'static Column, String> {
    let name = name.trim().trim_start_matches('-').replace('-', "_").to_lowercase();
    let flags = || request.planner.columns.iter().copied().filter(|column| column.holds_numbers());
    flags().find(|column| column.name == name).ok_or_else(|| {
        let meant = nearest(&name, flags().map(|column| (column.name, column.name)))
            .map(|meant| format!("did you mean {meant}?"));
        let fix = meant.unwrap_or_else(|| format!("choose from {}", either(flags().map(|column| column.name))));
        format!("{} has no numeric setting {}; {fix}", request.planner.name, quoted(&name))
    })
}

/// From 0 toward `length`, which may be negative, and not beyond it.
fn offsets(length: &Number, step: &Number) -> Result<impl Iterator<Item = Number> + use<>, String> {
    let step = if length.is_negative() { -step } else { step.clone() };
    let count = length.checked_div(&step).expect("the step is not 0").floor() + Number::from(1);
    let too_many = || {
        format!(
            "that is {} values, and at most {} are solved; give a larger step",
            amount(&count),
            amount(&MOST_POINTS.into())
        )
    };
    let count = count.to_i64().filter(|&count| count <= MOST_POINTS as i64).ok_or_else(too_many)?;
    Ok((0..count).map(move |steps| &step * Number::from(steps)))
}
