//! What all planners share: problems that can be read back, outcomes, and decisions that can be priced again.

mod common;

use common::{fraction, number};
use leastcost::allocate::{Pricing, Source};
use leastcost::deadlines::{Crews, Job};
use leastcost::depots::{Direction, Site};
use leastcost::lots::PerPeriod;
use leastcost::{Limits, Number, Outcome, Priced, allocate, deadlines, depots, lots};

fn optimal<P: Priced, R>(outcome: Outcome<P, R>, cost: i32) -> P {
    assert!(outcome.is_optimal());
    assert_eq!(outcome.lower_bound(), Some(&cost.into()));
    outcome.into_plan().unwrap()
}

#[test]
fn jobs_come_back_with_one_form_of_price() {
    let jobs = vec![
        Job::new(6).after([1]).deadline(8).speedup(3),
        Job::new(5).release(1).min_duration(2).normal_and_crash_cost(10, 40),
        Job::new(2).speedup(0),
    ];
    let problem = deadlines::Problem::builder(jobs).crews(Crews::Unlimited).build().unwrap();
    assert_eq!((problem.job_count(), problem.crews()), (3, Crews::Unlimited));
    assert_eq!([0, 1, 2].map(|job| problem.cost_per_unit(job).cloned()), [Some(fraction(1, 3)), Some(10.into()), None]);
    assert_eq!([problem.duration(1), problem.min_duration(1), problem.release(1)], [&5.into(), &2.into(), &1.into()]);
    assert_eq!([problem.deadline(0), problem.deadline(1)], [Some(&8.into()), None]);
    assert_eq!((problem.after(0), problem.topological_order()), (&[1][..], &[1, 0, 2][..]));

    let plan = deadlines::solve(&problem, &Limits::default()).into_plan().unwrap();
    assert_eq!(plan.decisions(), [4, 0, 0].map(Number::from));
    assert_eq!(problem.cost_of(&plan.decisions()), Ok(fraction(4, 3)));
}

#[test]
fn sites_come_back_in_the_order_given() {
    let sites = vec![Site::new(9, 2).build_cost(5), Site::new(-1, 3).required(true), Site::new(1, 4)];
    let builder = depots::Problem::builder(sites, Direction::Both);
    let problem = builder.haul_cost(2).max_depots(2).max_distance(20).build().unwrap();
    assert_eq!((problem.site_count(), problem.direction(), problem.max_depots()), (3, Direction::Both, Some(2)));
    assert_eq!((problem.haul_cost(), problem.max_distance()), (&2.into(), Some(&20.into())));
    assert_eq!((problem.position(1), problem.quantity(1)), (Some(&(-1).into()), &3.into()));
    assert_eq!(
        [0, 1].map(|site| (problem.build_cost(site), problem.required(site))),
        [(Some(&5.into()), false), (None, true)]
    );

    let plan = optimal(depots::solve(&problem, &Limits::default()), 21);
    assert_eq!(plan.decisions(), [true, true, false]);
}

#[test]
fn costs_and_limits_come_back_by_period() {
    let builder =
        lots::Problem::builder([4, 5], PerPeriod::each([10, 20]), 1).unit_cost(2).receipts(PerPeriod::each([0, 1]));
    let builder = builder.capacity(PerPeriod::some([None, Some(6)])).max_stock(50).opening_stock(3);
    let problem = builder.safety_stock(1).min_order(4).multiple(2).build().unwrap();
    let costs = [problem.order_cost(1), problem.unit_cost(1), problem.holding_cost(1), problem.receipts(1)];
    assert_eq!(costs.map(Number::from), [20, 2, 1, 1].map(Number::from));
    let limits =
        [problem.capacity(0), problem.capacity(1), problem.max_stock(0), problem.backlog_cost(0), problem.multiple()];
    assert_eq!(limits.map(|limit| limit?.to_i64()), [None, Some(6), Some(50), None, Some(2)]);
    assert_eq!(
        [problem.opening_stock(), problem.safety_stock(), problem.min_order()],
        [&3.into(), &1.into(), &4.into()]
    );

    let plan = optimal(lots::solve(&problem, &Limits::default()), 28);
    assert_eq!(plan.decisions(), [6, 0].map(Number::from));
}

#[test]
fn sources_come_back_with_their_breaks_in_order_and_the_default_multiple() {
    let sources = vec![
        Source::incremental([(10, 3), (2, 4)]).capacity(number("12.5")).fixed_cost(7).minimum(1),
        Source::sliding(5, 9, 1).multiple(5).must_run(true),
    ];
    let problem = allocate::Problem::builder(sources, 4).at_least(true).build().unwrap();
    assert_eq!((problem.source_count(), problem.quantity(), problem.at_least()), (2, &4.into(), true));
    assert_eq!([0, 1].map(|source| problem.multiple(source)), [&number("0.1"), &5.into()]);
    assert_eq!([0, 1].map(|source| problem.capacity(source)), [Some(&number("12.5")), Some(&5.into())]);
    assert_eq!((problem.fixed_cost(0), problem.minimum(0)), (&7.into(), &1.into()));
    assert_eq!([0, 1].map(|source| problem.must_run(source)), [false, true]);
    let Pricing::Breaks { breaks, incremental: true, .. } = problem.pricing(0) else { panic!("no breaks") };
    assert_eq!((&breaks[0].from_quantity, &breaks[0].unit_cost), (&2.into(), &4.into()));

    let plan = optimal(allocate::solve(&problem, &Limits::default()), 23);
    assert_eq!(plan.decisions(), [4, 0].map(Number::from));
}

#[test]
fn a_short_plan_is_bounded_but_not_optimal_and_no_plan_has_no_bound() {
    let solve =
        |source| allocate::solve(&allocate::Problem::builder(vec![source], 5).build().unwrap(), &Limits::default());
    let (short, none) = (solve(Source::linear(2).capacity(3)), solve(Source::linear(2).multiple(2)));
    assert_eq!([short.is_optimal(), none.is_optimal()], [false, false]);
    assert_eq!([short.lower_bound(), none.lower_bound()], [Some(&6.into()), None]);
    assert!(short.into_plan().is_some() && none.into_plan().is_none());
}

#[test]
fn many_violations_are_counted() {
    let problem = lots::Problem::builder([1; 8], 1, 1).build().unwrap();
    let message = problem.cost_of(&[0; 8].map(Number::from)).unwrap_err().to_string();
    assert!(message.ends_with("; at index 4: ends with 5 of demand not met; and 3 more"), "{message}");
}
