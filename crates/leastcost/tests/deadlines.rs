//! The `deadlines` solver against a table over every whole length of every job.

mod common;

use common::{any_unit, fraction, number, seeded};
use leastcost::deadlines::{Job, Problem, Reason, solve};
use leastcost::internal::{Contract, ContractSolver};
use leastcost::{Limits, Number};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;

#[derive(Clone, Debug)]
struct Row {
    least: i64,
    reducible: i64,
    deadline: Option<i64>,
    /// Which of the three forms, and its figure.
    price: Option<(u8, i64)>,
}

impl Row {
    fn job(&self, unit: &Number) -> Job {
        let time = |value: i64| unit * Number::from(value);
        let job = Job::new(time(self.least + self.reducible)).min_duration(time(self.least));
        let job = self.deadline.into_iter().fold(job, |job, deadline| job.deadline(time(deadline)));
        match self.price {
            None => job,
            Some((0, price)) => job.cost_per_unit(price),
            Some((1, speedup)) => job.speedup(speedup),
            Some((_, extra)) => job.normal_and_crash_cost(5, time(extra) + Number::from(5)),
        }
    }

    fn cost(&self, bought: i64) -> Option<Number> {
        match self.price {
            _ if bought == 0 => Some(Number::ZERO),
            None | Some((1, 0)) => None,
            Some((0, price)) => Some((bought * price).into()),
            Some((1, speedup)) => Some(fraction(bought, speedup)),
            Some((_, extra)) => Some(fraction(bought * extra, self.reducible)),
        }
    }
}

fn naive(rows: &[Row]) -> Option<Number> {
    let mut due: Vec<_> = rows.iter().filter_map(|row| Some((row.deadline?, row))).collect();
    due.sort_by_key(|&(deadline, _)| deadline);
    let mut cost_by_end = vec![Some(Number::ZERO)];
    for (deadline, row) in due {
        let cost_to_end_at = |end: i64| {
            let option = |bought: i64| {
                let start = usize::try_from(end - row.least - row.reducible + bought).ok()?;
                Some(cost_by_end.get(start)?.as_ref()? + row.cost(bought)?)
            };
            (0..=row.reducible).filter_map(option).min()
        };
        cost_by_end = (0..=deadline).map(cost_to_end_at).collect();
    }
    cost_by_end.into_iter().flatten().min()
}

fn any_row() -> impl Strategy<Value = Row> {
    (0..3i64, 0..7i64, weighted(0.9, 0..25i64), weighted(0.9, (0..3u8, 0..7i64)))
        .prop_map(|(least, reducible, deadline, price)| Row { least, reducible, deadline, price })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn matches_the_table(rows in vec(any_row(), 0..9), unit in any_unit()) {
        let problem = Problem::builder(rows.iter().map(|row| row.job(&unit)).collect()).build().unwrap();
        let outcome = solve(&problem, &Limits::default());
        prop_assert_eq!(outcome.plan().map(|plan| plan.total_cost().clone()), naive(&rows).map(|cost| cost * &unit));
        if let Some(plan) = outcome.plan() {
            let bought: Vec<_> = (0..rows.len()).map(|job| plan.shortened_by(job)).collect();
            prop_assert_eq!(&problem.cost_of(&bought).unwrap(), plan.total_cost());
            let mut clock = Number::ZERO;
            for &job in plan.order() {
                prop_assert_eq!(plan.start(job), clock.clone());
                clock += &(&unit * Number::from(rows[job].least + rows[job].reducible) - &bought[job]);
                prop_assert_eq!(plan.end(job), clock.clone());
                prop_assert!(rows[job].deadline.is_none_or(|deadline| clock <= &unit * Number::from(deadline)));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn packed_contracts_cost_what_the_planner_says(
        rows in (1..65_536u64, 1..65_536u64, 1..30_000_000u64).prop_flat_map(|(a, b, c)| vec([1..=a, 0..=b, 0..=c], 0..1500))
    ) {
        let jobs = rows.iter().map(|&[speedup, duration, deadline]| Job::new(duration).speedup(speedup).deadline(deadline));
        let outcome = solve(&Problem::builder(jobs.collect()).build().unwrap(), &Limits::default());
        let mut contracts: Vec<_> = rows.into_iter().map(Contract::new).collect();
        let mut scratch = contracts.clone();
        prop_assert_eq!(ContractSolver::default().least_pay(&mut contracts, &mut scratch).round(30), outcome.plan().unwrap().total_cost().round(30));
    }
}

#[test]
fn the_reason_names_the_window_that_lacks_most() {
    let jobs = vec![
        Job::new(5).deadline(8),
        Job::new(3).deadline(2),
        Job::new(4).min_duration(3).speedup(1).deadline(8),
        Job::new(1).deadline(20),
    ];
    let outcome = solve(&Problem::builder(jobs).build().unwrap(), &Limits::default());
    let Some(Reason::Overbooked { until, jobs, missing, .. }) = outcome.reason() else { panic!("{outcome:?}") };
    assert_eq!((until, &jobs[..], missing), (&8.into(), &[1, 0, 2][..], &3.into()));
}

#[test]
fn bad_jobs_are_refused_with_their_place() {
    for (job, field) in [
        (Job::new(2).min_duration(3), "min_duration"),
        (Job::new(2).release(number("-0.5")), "release"),
        (Job::new(2).after([2]), "after"),
        (Job::new(2).after([0, 1]), "after"),
        (Job::new(2).normal_and_crash_cost(10, 9), "crash_cost"),
    ] {
        let error = Problem::builder(vec![Job::new(1), job]).build().unwrap_err();
        assert_eq!((error.row(), error.field()), (Some(1), Some(field)));
    }
}

#[test]
fn pricing_lists_every_broken_rule() {
    let problem = Problem::builder(vec![Job::new(4).deadline(9), Job::new(4).speedup(2).deadline(3)]).build().unwrap();
    let error = problem.cost_of(&[1.into(), 0.into()]).unwrap_err();
    let found: Vec<_> = error.violations().iter().map(|violation| (violation.row(), violation.to_string())).collect();
    assert_eq!(
        found,
        [
            (Some(0), "is shortened by 1, but 0 to 0 is allowed".into()),
            (Some(1), "ends at 4, after its deadline of 3".into())
        ]
    );
}
