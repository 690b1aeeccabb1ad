//! Why there is no plan, as a sentence and as facts; and the stretches of time that such explanations name.

use jiff::civil::Date;
use leastcost::Number;
use leastcost::deadlines::{Crews, Reason};
use leastcost::model::Clash;
use leastcost_table::cell::UnitName;
use leastcost_table::diagnostics::words::{agree, amount, list};
use leastcost_table::diagnostics::{Message, Term};
use leastcost_table::says;

use super::Worker;
use super::calendar::Calendar;
use super::columns::{COST_PER_UNIT, GRACE, MIN_DURATION, PRICES};
use super::prices;
use super::worker::Finish;
use crate::value::Value;

type Facts = Vec<(&'static str, Value<'static>)>;

/// A stretch of time, with its dates if there is a calendar.
pub(super) struct Stretch<'a> {
    times: [&'a Number; 2],
    dates: Option<[Option<Date>; 2]>,
}

impl<'a> Stretch<'a> {
    pub(super) fn new(from: &'a Number, until: &'a Number, calendar: Option<&Calendar>) -> Self {
        let dates = calendar.map(|calendar| [calendar.date_from(from), calendar.date_until(until)]);
        Self { times: [from, until], dates }
    }

    /// The same with these dates, if there are any.
    pub(super) fn on(self, dates: Option<[Option<Date>; 2]>) -> Self {
        Self { dates: dates.or(self.dates), ..self }
    }

    fn ends(&self) -> [String; 2] {
        [0, 1].map(|end| match self.dates.and_then(|dates| dates[end]) {
            Some(date) => format!("{} ({date})", amount(self.times[end])),
            None => amount(self.times[end]),
        })
    }

    pub(super) fn words(&self) -> String {
        format!("from {}", self.ends().join(" to "))
    }

    pub(super) fn facts(&self) -> Vec<(&'static str, Value<'static>)> {
        let dates = self.dates.into_iter().flatten().map(|date| date.map(Value::Date).into());
        ["from", "until", "from_date", "until_date"]
            .into_iter()
            .zip(self.times.map(Value::from).into_iter().chain(dates))
            .collect()
    }
}

/// The kind of reason, its stretch of time, its jobs and the time missing.
fn parts<'a>(reason: &'a Reason, calendar: Option<&Calendar>) -> (&'static str, Stretch<'a>, &'a [usize], &'a Number) {
    match reason {
        Reason::Overbooked { from, until, jobs, missing, .. } => {
            ("window", Stretch::new(from, until, calendar), jobs, missing)
        }
        Reason::Chain { from, until, jobs, missing, .. } => {
            ("chain", Stretch::new(from, until, calendar), jobs, missing)
        }
        _ => unreachable!("the library and this crate are released together"),
    }
}

fn explain(reason: &Reason, worker: &Worker, stretch: &Stretch<'_>, jobs: &[usize], missing: &Number) -> String {
    let names = list(jobs.iter().map(|&job| std::fmt::from_fn(move |f| f.write_str(&worker.short_name(job)))));
    let missing = amount(missing);
    if stretch.times[1] < stretch.times[0] {
        let ([from, until], first) = (stretch.ends(), worker.short_name(jobs[0]));
        let due = match *jobs {
            [_, .., last] => format!("{}, which comes after it,", worker.short_name(last)),
            _ => "it".into(),
        };
        return format!(
            "{first} cannot start before {from}, but {due} is due at {until}; the time missing is {missing}"
        );
    }
    let (subject, count) = match reason {
        Reason::Chain { .. } if jobs.len() > 1 => (format!("the chain of {names}"), 1),
        _ => (names, jobs.len()),
    };
    let (its, needs) = (agree(count, "its", "their"), agree(count, "needs", "need"));
    format!("even at {its} shortest, {subject} {needs} {missing} more time than there is {}", stretch.words())
}

/// The sentences and the facts of a group that has no plan.
pub(super) fn describe(reason: &Reason, worker: &Worker) -> (Message, Facts) {
    if let Reason::Clash(clash) = reason {
        return describe_clash(clash, worker);
    }
    let (kind, stretch, jobs, missing) = parts(reason, worker.settings.calendar.as_ref());
    let (problem, ends) = (&worker.problem, [jobs[0], jobs[jobs.len() - 1]]);
    let own_days = worker.replay.as_ref().zip(problem.deadline(ends[1])).map(|(_, deadline)| {
        [worker.on_project(ends[0], problem.release(ends[0]), false).1, worker.on_project(ends[1], deadline, true).1]
    });
    let stretch = stretch.on(own_days);
    // A last junction holds the deadline of the job that it stands for.
    let roster = &worker.roster;
    let mut jobs: Vec<_> = jobs.iter().copied().filter(|&job| job < roster.count).collect();
    jobs.extend(roster.job(roster.row(ends[1])).filter(|owner| ends[1] >= roster.count && !jobs.contains(owner)));
    let names = jobs.iter().map(|&job| Value::Text(worker.group.name(worker.roster.row(job)).into_owned().into()));
    let mut conflict = vec![("kind", kind.into())];
    conflict.extend(stretch.facts());
    conflict.extend([("missing", missing.into()), ("jobs", Value::List(names.collect()))]);

    let [normal, shortest] = worker.finishes();
    let is_unpriced = problem.crews() == Crews::Unlimited && !prices::are_given(worker.group.inputs());
    let (cause, finishes) = match jobs.last().filter(|_| is_unpriced) {
        Some(&last) => {
            let unit = worker.settings.units.time.map_or("unit", UnitName::singular);
            let late = format!("{} {unit}{}", amount(missing), if *missing == 1.into() { "" } else { "s" });
            let cause = format!("{} is {late} late for {}", worker.short_name(last), stretch.ends()[1]);
            let (table, price) = (Term::Setting(PRICES.name), Term::Value(COST_PER_UNIT.name, "400".into()));
            let least = Term::Value(MIN_DURATION.name, "80%".into());
            let advice = says![
                ". No job has a price, so none can be shortened; give ",
                table,
                ", or estimate with ",
                least,
                " ",
                price
            ];
            (cause, says![". The finish is {normal}", advice, ". "])
        }
        None => {
            let finishes = says![". The finish is {normal} with nothing shortened, and {shortest} at the soonest. "];
            (explain(reason, worker, &stretch, &jobs, missing), finishes)
        }
    };
    with_grace(says![cause, finishes], conflict, worker)
}

/// For deadlines that no choice of whole options keeps.
fn describe_clash(clash: &Clash, worker: &Worker) -> (Message, Facts) {
    let jobs: Vec<_> = clash.limits.iter().filter_map(|limit| limit.row).collect();
    let names = jobs.iter().map(|&job| Value::Text(worker.group.name(worker.roster.row(job)).into_owned().into()));
    // As it would be typed, which is before any grace.
    let nearest = clash.nearest.as_ref().map(|time| {
        let given = worker.settings.grace.iter().fold(time.clone(), |time, grace| time - grace);
        let (time, date) = worker.on_project(jobs[0], &given, true);
        Finish { time, date }
    });
    let conflict = vec![
        ("kind", "clash".into()),
        ("jobs", Value::List(names.collect())),
        ("nearest", nearest.as_ref().map(|nearest| Value::from(&nearest.time)).into()),
    ];
    let nearest =
        nearest.map(|time| format!("; the earliest that would do for {} is {time}", worker.short_name(jobs[0])));
    let (deadlines, named) =
        (agree(jobs.len(), "deadline", "deadlines"), list(jobs.iter().map(|&job| worker.short_name(job))));
    with_grace(says!["no choice of whole options keeps the {deadlines} of {named}", nearest, ". "], conflict, worker)
}

/// Ends a reason with the grace that would give a plan.
fn with_grace(cause: Message, conflict: Facts, worker: &Worker) -> (Message, Facts) {
    // On top of any grace that was given, so that it is the value to give.
    let grace = worker.settings.grace.iter().fold(worker.problem.least_grace(), |more, given| more + given);
    let [normal, shortest] = worker.finishes();
    let message = says![cause, "The least ", GRACE.flag(), " that gives a plan is ", amount(&grace)];
    let finishes = [("normal_finish", &normal.time), ("shortest_finish", &shortest.time), ("least_grace", &grace)];
    let finishes = finishes.map(|(key, time)| (key, time.into()));
    (message, [("conflict", Value::Object(conflict))].into_iter().chain(finishes).collect())
}
