//! The columns of `deadlines`.

use leastcost_table::schema::{Column, Dimension, Kind, Measure, Notation, Role, Scope, TableSpec};
use leastcost_table::words::Sense::{self, *};

pub(super) static ALL: &[&Column] = &[
    &JOB,
    &JOB_LABEL,
    &WORKER,
    &DURATION,
    &DEADLINE,
    &LATENESS_COST,
    &COST_PER_UNIT,
    &SPEEDUP,
    &NORMAL_COST,
    &CRASH_COST,
    &MIN_DURATION,
    &MAX_CUT,
    &RELEASE,
    &AFTER,
    &BEFORE,
    &FROM_NODE,
    &TO_NODE,
    &PERCENT_COMPLETE,
    &IS_ACTIVE,
    &OUTLINE_LEVEL,
    &WBS,
    &CREWS,
    &OVERHEAD_COST,
    &TARGET_FINISH,
    &LATE_PENALTY,
    &EARLY_BONUS,
    &GRACE,
    &START,
    &HOURS_PER_DAY,
    &WORKDAYS,
    &PROJECT,
    &RESCHEDULE,
];

pub(super) static JOB: Column = Column::new("job", Kind::Name, "The job's name, or its ID if there are both")
    .examples(&["name", "job name", "job id", "id", "task", "task name", "activity", "contract", "order"])
    .label(&JOB_LABEL)
    .means(&[&[Job]])
    .or_else(&[&[Name], &[Code], &[Order], &[Description]]);
pub(super) static JOB_LABEL: Column =
    Column::new("job_label", Kind::Name, "The name that people are shown").default("the name beside an ID");
pub(super) static WORKER: Column = Column::new("worker", Kind::Group, "Who does it; each is planned alone")
    .examples(&["machine", "resource", "assignee", "assigned to", "person", "team", "group"])
    .means(&[&[Worker]])
    .or_else(&[&[Group]]);
/// What that becomes where the workers share one project.
pub(super) static SHOWN_WORKER: Column = Column::new("worker", Kind::Text, "");
pub(super) static DURATION: Column = Column::new("duration", Kind::Number, "Time that it takes unpaid")
    .examples(&["time", "normal time", "normal duration", "processing time", "effort", "hours", "days", "weeks"])
    .required()
    .measure(Measure::TIME)
    .means(&[&[Time], &[Normal, Period]])
    .or_else(&[&[Distance]])
    .about(&[Normal, Job, Total, Forecast, Required, Mean]);
pub(super) static DEADLINE: Column =
    Column::new("deadline", Kind::Moment, "It must end by then: a time, or the end of a date")
        .examples(&["due", "due date", "due by", "finish by"])
        .limit()
        .measure(Measure::TIME)
        .means(&[&[Due], &[Delivery, Date], &[Required, Date], &[Most, End]])
        .about(&[Due, Job, Order, End, Delivery])
        .usual();
pub(super) static LATENESS_COST: Column =
    Column::new("lateness_cost", Kind::Number, "Allows it to end after its deadline, at this cost for each unit")
        .examples(&["tardiness cost", "lateness cost per day"])
        .limit()
        .default("not allowed")
        .measure(PER_TIME)
        .means(&[&[Lateness, Late, Money]])
        .about(&[Penalty, Job]);
pub(super) static COST_PER_UNIT: Column = Column::new("cost_per_unit", Kind::Number, "Price of one unit of time saved")
    .examples(&[
        "cost per hour",
        "cost per day",
        "cost per week",
        "crash cost per day",
        "crash cost per week",
        "cost slope",
    ])
    .default("without any price, the job cannot be shortened")
    .measure(PER_TIME)
    .notation(Notation::Offer)
    .means(&[&[Money, PerTime], &[Slope], &[Crash, Money, PerUnit]])
    .about(&[Crash, Slope, Cut, PerUnit, Price])
    .usual();
pub(super) static SPEEDUP: Column = Column::new("speedup", Kind::Number, "Or: time saved per unit of money")
    .measure(Measure::TIME.per(&[Dimension::Money]))
    .notation(Notation::Offer);
pub(super) static NORMAL_COST: Column =
    Column::new("normal_cost", Kind::Number, "Or, with crash_cost: the job's cost at its full duration")
        .measure(Measure::MONEY)
        .notation(Notation::NotApplicable)
        .means(&[&[Normal, Money]])
        .about(&[Total, Job])
        .usual();
pub(super) static CRASH_COST: Column =
    Column::new("crash_cost", Kind::Number, "The job's cost at min_duration; only the extra counts")
        .examples(&["crashed cost"])
        .measure(Measure::MONEY)
        .notation(Notation::Offer)
        .means(&[&[Crash, Money]])
        .about(&[Total, Job])
        .usual();
pub(super) static MIN_DURATION: Column =
    Column::new("min_duration", Kind::Number, "It cannot be made shorter: a time, or a percentage of duration")
        .examples(&["minimum duration", "min time", "minimum time", "crash time", "crash duration", "shortest"])
        .default("0")
        .measure(Measure::TIME)
        .notation(Notation::NotApplicable)
        .takes_percent()
        .means(&[&[Least, Time], &[Crash, Time], &[Crash, Period], &[Shortest]])
        .about(&[Least, Crash, Total, Possible, Job])
        .usual();
pub(super) static MAX_CUT: Column = Column::new("max_cut", Kind::Number, "Or: the most time that can be saved")
    .measure(Measure::TIME)
    .notation(Notation::NotApplicable)
    .takes_percent()
    .means(&[&[Most, Cut], &[Possible, Cut]])
    .about(&[Most, Possible, Crash]);
pub(super) static RELEASE: Column =
    Column::new("release", Kind::Moment, "It cannot start earlier: a time, or the start of a date")
        .examples(&[
            "release date",
            "release time",
            "ready",
            "ready date",
            "available from",
            "earliest start",
            "not before",
        ])
        .default("0")
        .measure(Measure::TIME)
        .means(&[&[Ready], &[Available, From], &[Available, Date], &[Earliest, Start]])
        .about(&[Job, Order]);
pub(super) static AFTER: Column = Column::new(
    "after",
    Kind::Text,
    "Jobs that must end first, separated by , or ; and with any type and lag, as in 12SS+3d",
)
.examples(&[
    "predecessor",
    "predecessors",
    "immediate predecessor",
    "immediate predecessors",
    "depends on",
    "dependencies",
    "preceded by",
    "blocked by",
])
.default("none")
.means(&[&[Before]])
.about(&[Job])
.list();
pub(super) static BEFORE: Column = Column::new("before", Kind::Text, "Or: jobs that wait for it, written alike")
    .examples(&["successors", "followed by", "precedes", "blocks"])
    .default("none")
    .means(&[&[Later]])
    .about(&[Job])
    .list();
pub(super) static FROM_NODE: Column = Column::new("from_node", Kind::Name, "Or, in an arrow network: where it starts")
    .means(&[&[From, Node], &[Start, Node]]);
pub(super) static TO_NODE: Column =
    Column::new("to_node", Kind::Name, "And where it ends").means(&[&[To, Node], &[End, Node]]);
// As an amount of goods, it refuses every unit but its own.
pub(super) static PERCENT_COMPLETE: Column =
    Column::new("percent_complete", Kind::Number, "0 to 100; only the rest is planned")
        .default("0")
        .measure(Measure::GOODS)
        .percentage()
        .means(&[&[Done, Share]])
        .about(&[Job]);
pub(super) static IS_ACTIVE: Column =
    Column::new("is_active", Kind::YesNo, "With no, it is left out with its links").default("yes").means(&[&[Active]]);
pub(super) static OUTLINE_LEVEL: Column =
    Column::new("outline_level", Kind::Number, "A row followed by deeper ones only sums them up")
        .means(&[&[Outline, Level]]);
pub(super) static WBS: Column =
    Column::new("wbs", Kind::Name, "Or: a code such as 2.1, which sums up the rows that extend it")
        .means(&[&[Outline, Code]]);
pub(super) static CREWS: Column = Column::new(
    "crews",
    Kind::Choice(&[&["one", "1", "single"], &["unlimited", "infinite"]]),
    "How many jobs can run at once",
)
.scope(Scope::Group)
.default("one; required with after");

const PER_TIME: Measure = Measure::MONEY.per(&[Dimension::Time]);

pub(super) static OVERHEAD_COST: Column =
    Column::new("overhead_cost", Kind::Number, "Paid for each unit of time until the last job ends")
        .scope(Scope::Group)
        .default("0")
        .measure(PER_TIME)
        .means(&[&[Overhead, PerTime]]);
pub(super) static TARGET_FINISH: Column = Column::new(
    "target_finish",
    Kind::Moment,
    "What the penalty and the bonus count from: a time, or the end of a date",
)
.scope(Scope::Group)
.default("none")
.measure(Measure::TIME);
pub(super) static LATE_PENALTY: Column =
    Column::new("late_penalty", Kind::Number, "What each unit of finishing after the target costs")
        .scope(Scope::Group)
        .default("0")
        .measure(PER_TIME)
        .means(&[&[Late, Money, PerTime]])
        .about(&[Penalty]);
pub(super) static EARLY_BONUS: Column =
    Column::new("early_bonus", Kind::Number, "What each unit of finishing before the target earns")
        .scope(Scope::Group)
        .default("0")
        .measure(PER_TIME)
        .means(&[&[Bonus, PerTime]]);

pub(super) static GRACE: Column = Column::new("grace", Kind::Number, "Move every deadline later by this much time")
    .scope(Scope::Run)
    .default("0")
    .measure(Measure::TIME);
pub(super) static START: Column =
    Column::new("start", Kind::Moment, "The date on which work can begin; needed for dates").scope(Scope::Run);
pub(super) static HOURS_PER_DAY: Column = Column::new(
    "hours_per_day",
    Kind::Number,
    "The hours of a working day. With start, times that name no unit are then hours",
)
.scope(Scope::Run)
.default("8");
pub(super) static WORKDAYS: Column =
    Column::new("workdays", Kind::Text, "The days worked, such as sun-thu or mon,wed,fri")
        .scope(Scope::Run)
        .default("mon-fri");

pub(super) static PROJECT: Column = Column::new("project", Kind::Text, "Which project of a Primavera file to plan")
    .scope(Scope::Run)
    .default("the only one with work");
pub(super) static RESCHEDULE: Column =
    Column::new("reschedule", Kind::Switch, "Go by a schedule's links and calendars, though it stores another finish")
        .scope(Scope::Run);

pub(super) static PRICES: TableSpec = TableSpec {
    name: "prices",
    help: "A second table with a row for each job that can be shortened: its ID or name, its price and its limit",
    role: Role::Columns(&[
        &JOB,
        &JOB_LABEL,
        &COST_PER_UNIT,
        &SPEEDUP,
        &NORMAL_COST,
        &CRASH_COST,
        &MIN_DURATION,
        &MAX_CUT,
        &DEADLINE,
        &LATENESS_COST,
    ]),
};

pub(super) static OPTIONS: TableSpec = TableSpec {
    name: "options",
    help: "A table of other ways to do jobs, with job, option, duration and extra_cost",
    role: Role::Columns(&[&JOB, &OPTION, &OPTION_DURATION, &EXTRA_COST]),
};

pub(super) static OPTION: Column = Column::new("option", Kind::Text, "Its name")
    .examples(&["mode", "alternative", "method"])
    .default("its number")
    .means(&[&[Alternative], &[Sense::Kind]])
    .about(&[Alternative, Sense::Kind])
    .or_else(&[&[Description]]);
pub(super) static OPTION_DURATION: Column = Column::new("duration", Kind::Number, "How long the job then takes")
    .required()
    .measure(Measure::TIME)
    .means(&[&[Time]])
    .about(&[Alternative, Job, Total]);
// A bare "Cost" is as a rule the job's whole cost, so only this name is taken.
pub(super) static EXTRA_COST: Column =
    Column::new("extra_cost", Kind::Signed, "What it costs beyond the job's own way; a saving is negative")
        .required()
        .measure(Measure::MONEY);

pub(super) static HOLIDAYS: TableSpec = TableSpec {
    name: "holidays",
    help: "With start: a list or table of the dates not worked",
    role: Role::Dates(&HOLIDAY),
};

/// The one column of the table of holidays.
pub(super) static HOLIDAY: Column = Column::new("date", Kind::Moment, "A day off")
    .examples(&["dates", "holiday date"])
    .means(&[&[Date], &[Holiday]])
    .about(&[Holiday]);
