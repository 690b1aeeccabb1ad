//! The curve of a sweep.

use leastcost::Number;
use leastcost_table::schema::Column;
use serde::{Deserialize, Serialize};

use crate::planner::Status;
use crate::value::{Heading, Shape, Value};

#[derive(Serialize, Deserialize)]
pub(crate) struct Sweep {
    pub(crate) column: &'static Column,
    pub(crate) points: Vec<Point>,
    /// Whether any point has a shortage, without which there is no column for it.
    is_short: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Point {
    /// A number, or a date.
    pub(crate) value: Value<'static>,
    pub(crate) status: Status,
    pub(crate) total_cost: Option<Number>,
    pub(crate) shortage: Number,
}

impl Sweep {
    pub(crate) fn new(column: &'static Column, points: Vec<Point>) -> Self {
        Self { column, is_short: points.iter().any(|point| !point.shortage.is_zero()), points }
    }

    /// The first point with the best status. Its plan is shown if the flag is needed and was not given otherwise.
    pub(crate) fn showpiece(&self) -> &Value<'static> {
        &self.points.iter().min_by_key(|point| point.status).expect("a sweep has a point").value
    }

    pub(crate) fn headings(&self) -> Vec<Heading> {
        let shape = if matches!(self.points[0].value, Value::Date(_)) { Shape::Date } else { Shape::Number };
        let always = [shape.named("value"), Shape::Text.named("status"), Shape::Money.named("total_cost")];
        always.into_iter().chain(self.is_short.then(|| Shape::Number.named("shortage"))).collect()
    }

    pub(crate) fn row(&self, index: usize) -> Vec<Value<'static>> {
        let point = &self.points[index];
        let always = [point.value.clone(), point.status.name().into(), point.total_cost.clone().into()];
        always.into_iter().chain(self.is_short.then(|| (&point.shortage).into())).collect()
    }
}
