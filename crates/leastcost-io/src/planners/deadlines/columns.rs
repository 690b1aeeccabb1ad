//! The columns of `deadlines`.

use crate::{Column, Kind};

pub(super) static ALL: &[&Column] =
    &[&JOB, &WORKER, &DURATION, &DEADLINE, &COST_PER_UNIT, &SPEEDUP, &NORMAL_COST, &CRASH_COST, &MIN_DURATION];

pub(super) static JOB: Column = Column::new("job", Kind::Name, "The job's name").aliases(&[
    "name",
    "job name",
    "job id",
    "id",
    "task",
    "task name",
    "activity",
    "contract",
    "order",
]);
pub(super) static WORKER: Column = Column::new("worker", Kind::Group, "Who does it; each is planned alone").aliases(&[
    "machine",
    "resource",
    "assignee",
    "assigned to",
    "person",
    "team",
    "group",
]);
pub(super) static DURATION: Column = Column::new("duration", Kind::Number, "Time that it takes unpaid")
    .aliases(&["time", "normal time", "normal duration", "processing time", "effort", "hours", "days", "weeks"])
    .required();
pub(super) static DEADLINE: Column = Column::new("deadline", Kind::Number, "It must end by then")
    .aliases(&["due", "due date", "due by", "finish by"])
    .limit();
pub(super) static COST_PER_UNIT: Column = Column::new("cost_per_unit", Kind::Number, "Price of one unit of time saved")
    .aliases(&[
        "cost per hour",
        "cost per day",
        "cost per week",
        "crash cost per day",
        "crash cost per week",
        "cost slope",
        "price",
    ])
    .default("without any price, the job cannot be shortened");
pub(super) static SPEEDUP: Column = Column::new("speedup", Kind::Number, "Or: time saved per unit of money");
pub(super) static NORMAL_COST: Column =
    Column::new("normal_cost", Kind::Number, "Or, with crash_cost: the job's cost at its full duration");
pub(super) static CRASH_COST: Column =
    Column::new("crash_cost", Kind::Number, "The job's cost at min_duration; only the extra counts")
        .aliases(&["crashed cost"]);
pub(super) static MIN_DURATION: Column = Column::new("min_duration", Kind::Number, "It cannot be made shorter")
    .aliases(&["minimum duration", "min time", "minimum time", "crash time", "crash duration", "shortest"])
    .default("0");
