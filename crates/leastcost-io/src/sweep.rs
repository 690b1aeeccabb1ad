//! `--sweep`: solves again for each value of one flag, from the tables as read once.

use std::num::NonZero;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use jiff::ToSpan;
use leastcost::Number;

use crate::planners::Answer;
use crate::read::{self, Conventions};
use crate::results::Remarks;
use crate::table::{Flags, Inputs, Tables};
use crate::value::{Heading, Shape, Value};
use crate::words::{amount, either, nearest, quoted};
use crate::{Column, Error, Fault, Input, Request, Stage, Status, run, solving};

/// More points than this show nothing that fewer would not.
const MOST_POINTS: usize = 10_000;

/// A flag and the values to give it.
pub(crate) struct Span {
    pub(crate) column: &'static Column,
    /// Numbers, or dates.
    values: Vec<Value<'static>>,
}

pub(crate) struct Sweep {
    pub(crate) column: &'static Column,
    pub(crate) points: Vec<Point>,
}

pub(crate) struct Point {
    /// A number, or a date.
    pub(crate) value: Value<'static>,
    pub(crate) status: Status,
    pub(crate) total_cost: Option<Number>,
}

impl Span {
    /// Reads `NAME=FROM:TO[:STEP]`.
    pub(crate) fn read(text: &str, request: &Request) -> Result<Self, Fault> {
        let conventions = Conventions::of(&request.reading)?;
        let read = || {
            let malformed = || {
                format!("{} is not NAME=FROM:TO or NAME=FROM:TO:STEP; write it like quantity=100:500:50", quoted(text))
            };
            let (name, range) = text.split_once('=').ok_or_else(malformed)?;
            let (column, parts) = (numeric_flag(name, request)?, range.split(':').map(str::trim).collect::<Vec<_>>());
            let ([from, to, step] | [from, to, step, _]) = [&parts[..], &["1"]].concat()[..] else {
                return Err(malformed());
            };
            let [from, to] = [from, to].map(|end| read::flag(column, end, conventions).map(|(slot, _)| slot));
            let step = read::flag(&STEP, step, conventions)?.0.number().filter(|step| !step.is_zero());
            let step =
                step.map(|step| if step.is_negative() { -step } else { step }).ok_or("the step must be more than 0")?;
            let (from, to) = (from?, to?);
            let values = match (from.number().zip(to.number()), from.date().zip(to.date())) {
                (Some((from, to)), _) => {
                    offsets(&(&to - &from), &step)?.map(|offset| (&from + offset).into()).collect()
                }
                (_, Some((from, to))) if step.to_i64().is_some() => {
                    let days = offsets(&(from.duration_until(to).as_hours() / 24).into(), &step)?;
                    days.filter_map(|days| Some(Value::Date(from.saturating_add(days.to_i64()?.days())))).collect()
                }
                _ => return Err("give two numbers, or two dates and a step in whole days".into()),
            };
            Ok(Self { column, values })
        };
        read().map_err(|message: String| Fault::new(format!("--sweep: {message}")))
    }

    pub(crate) fn solve(self, tables: &Arc<Tables>, request: &Request) -> Result<Sweep, Error> {
        let (started, count, begun) = (Instant::now(), self.values.len(), AtomicUsize::new(0));
        let lanes = request.threads().working_on(count);
        request.progress.begin(Stage::Solving, count);
        // The tables are read already, and each point has a thread to itself.
        let input = Input::Bytes(String::new(), Vec::new());
        let threads = NonZero::new(1).filter(|_| lanes > 1).or(request.threads);
        let usual = Request {
            input,
            groups: None,
            check: None,
            threads,
            memory_limit: request.memory_limit / lanes,
            ..request.clone()
        };
        let points = request.threads().map(count, |index| {
            // The plan that is shown beside the curve needs a share too.
            let rounds = 1 + (count - begun.fetch_add(1, Ordering::Relaxed)).div_ceil(lanes);
            let left = request.time_limit.saturating_sub(started.elapsed());
            let time_limit = (left / rounds as u32).max(solving::SHORTEST_SHARE.min(left));
            let own = Request { time_limit, progress: Arc::new(request.progress.silent()), ..usual.clone() };
            let point = solve_at(tables, &with_flag(own, self.column, &self.values[index]), &self.values[index]);
            request.progress.advance();
            point
        });
        let at = |(point, value): (Result<Point, Error>, &Value<'_>)| {
            point.map_err(|error| error.with_context(&format!("with --sweep at {}", spelt(value))))
        };
        Ok(Sweep {
            column: self.column,
            points: points.into_iter().zip(&self.values).map(at).collect::<Result<_, _>>()?,
        })
    }
}

static STEP: Column = Column::new("step", crate::Kind::Signed, "");

fn numeric_flag(name: &str, request: &Request) -> Result<&'static Column, String> {
    let name = name.trim().trim_start_matches('-').replace('-', "_").to_lowercase();
    let flags = || request.planner.columns.iter().copied().filter(|column| column.holds_numbers());
    flags().find(|column| column.name == name).ok_or_else(|| {
        let meant = nearest(&name, flags().map(|column| (column.name, column.name)))
            .map(|meant| format!("did you mean {meant}?"));
        let fix = meant.unwrap_or_else(|| format!("choose from {}", either(flags().map(|column| column.name))));
        format!("{} has no numeric flag {}; {fix}", request.planner.name, quoted(&name))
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

/// A value as a flag, in a spelling that means the same with either decimal mark.
fn as_flag(value: &Value<'_>) -> String {
    match value {
        Value::Number(number) if *number != number.floor() => format!("{:.0}e-18", number * Number::scientific(1, 18)),
        other => spelt(other),
    }
}

fn spelt(value: &Value<'_>) -> String {
    crate::write::as_text(value).into_owned()
}

/// The request, with this value in place of any that it has for the flag.
pub(crate) fn with_flag(mut request: Request, column: &Column, value: &Value<'_>) -> Request {
    request.flags.retain(|(name, _)| name != column.name);
    request.flags.push((column.name.into(), as_flag(value)));
    request
}

fn solve_at(tables: &Arc<Tables>, request: &Request, value: &Value<'static>) -> Result<Point, Error> {
    let inputs = Arc::new(Inputs::new(Arc::clone(tables), Flags::read(request)?));
    let questions = run::pose(request, &inputs, &mut Remarks::default())?.questions;
    let answers = solving::solve_all(&questions, inputs.row_count(), request, request.time_limit);
    let status = answers.iter().map(|answer| answer.status).max().unwrap_or(Status::Optimal);
    Ok(Point { value: value.clone(), status, total_cost: answers.iter().map(Answer::total_cost).sum() })
}

impl Sweep {
    /// The first point with the best status. Its plan is shown if the flag is needed and was not given otherwise.
    pub(crate) fn showpiece(&self) -> &Value<'static> {
        &self.points.iter().min_by_key(|point| point.status).expect("a sweep has a point").value
    }

    pub(crate) fn headings(&self) -> Vec<Heading> {
        let shape = if matches!(self.points[0].value, Value::Date(_)) { Shape::Date } else { Shape::Number };
        vec![shape.named("value"), Shape::Text.named("status"), Shape::Money.named("total_cost")]
    }

    pub(crate) fn row(&self, index: usize) -> [Value<'static>; 3] {
        let point = &self.points[index];
        [point.value.clone(), point.status.name().into(), point.total_cost.clone().into()]
    }
}
