//! What all planners share: problems that can be read back, outcomes, and decisions that can be priced again.

mod common;

use common::{fraction, number};
use leastcost::allocate::basket::{self, Seller};
use leastcost::allocate::{Break, Pricing, Source};
use leastcost::deadlines::{Bottleneck, Calendar, Crews, Event, Job, Link};
use leastcost::depots::map::{self, Distances, Haul};
use leastcost::depots::{Direction, Site};
use leastcost::lots::{PerPeriod, joint};
use leastcost::{Error, Limits, Number, Outcome, Priced, Progress, Violation, allocate, deadlines, depots, lots};

/// What users may keep, show, compare and send to other threads.
const _: () = {
    const fn is_plain<T: Clone + std::fmt::Debug + Send + Sync + Unpin + 'static>() {}
    const fn is_message<T: Eq + std::fmt::Display>() {}
    is_plain::<(Error, Limits, Number, Progress, Violation, Outcome<(), ()>)>();
    is_plain::<(allocate::Builder, allocate::Problem, allocate::Plan, allocate::Reason, Source, Pricing, Break)>();
    is_plain::<(basket::Builder, basket::Problem, basket::Plan, basket::Reason, Seller)>();
    is_plain::<(deadlines::Builder, deadlines::Problem, deadlines::Plan, deadlines::Reason)>();
    is_plain::<(Job, Link, Event, Crews, Calendar, Bottleneck)>();
    is_plain::<(depots::Builder, depots::Problem, depots::Plan, depots::Reason, Site, Direction)>();
    is_plain::<(map::Builder, map::Problem, map::Plan, map::Site, map::Leg, Distances, Haul)>();
    is_plain::<(lots::Builder, lots::Problem, lots::Plan, lots::Reason, PerPeriod)>();
    is_plain::<(joint::Problem, joint::Plan, joint::Reason)>();
    is_message::<Error>();
    is_message::<Violation>();
    is_message::<allocate::Reason>();
    is_message::<basket::Reason>();
    is_message::<deadlines::Reason>();
    is_message::<depots::Reason>();
    is_message::<lots::Reason>();
    is_message::<joint::Reason>();
};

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
    assert_eq!((plan.haul_cost(), plan.distance(2)), (&16.into(), 2.into()));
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
fn a_price_on_the_finish_comes_back_and_is_itemised() {
    let job = Job::new(10).min_duration(7).normal_and_crash_cost(0, 12);
    let builder = deadlines::Problem::builder(vec![job]).overhead_cost(2);
    let problem = builder.target_finish(6).late_penalty(3).early_bonus(1).build().unwrap();
    let terms = [problem.overhead_cost(), problem.late_penalty(), problem.early_bonus()];
    assert_eq!((terms, problem.target_finish()), ([&2.into(), &3.into(), &1.into()], Some(&6.into())));

    let plan = optimal(deadlines::solve(&problem, &Limits::default()), 29);
    assert_eq!(
        [&plan.extra_cost(0), plan.overhead(), plan.penalty(), plan.bonus()].map(Number::from),
        [12, 14, 3, 0].map(Number::from)
    );
}

#[test]
fn a_bottleneck_spans_the_work_before_its_deadline() {
    let problem = deadlines::Problem::builder(vec![Job::new(6).deadline(4).speedup(1)]).build().unwrap();
    let plan = optimal(deadlines::solve(&problem, &Limits::default()), 2);
    let [Bottleneck { from, until, saving, .. }] = plan.bottlenecks() else { panic!("not one bottleneck") };
    assert_eq!((from, until, saving), (&0.into(), &4.into(), &Some(1.into())));
}

#[test]
fn calendars_come_back_with_the_jobs_that_use_them() {
    let [weekdays, every_day] = [5, 7].map(|days| Calendar::new([[0, days]], 7, 7).unwrap());
    assert_eq!((weekdays.tick(), weekdays.work_before_break(9)), (&1.into(), 5));
    let link = Link::new(0, Event::Finish, Event::Start, 1).on_calendar(1);
    assert_eq!(link.calendar, 1);
    let jobs = vec![Job::new(3).calendar(1), Job::morning([link]), Job::new(2)];
    let calendars = vec![weekdays, every_day];
    let builder = deadlines::Problem::builder(jobs).crews(Crews::Unlimited);
    let problem = builder.calendars(calendars.clone()).build().unwrap();
    assert_eq!((problem.calendars(), problem.calendar(0), problem.calendar(2)), (&calendars[..], 1, 0));
    assert_eq!([0, 1].map(|job| (problem.is_morning(job), problem.is_first_of(job))), [(false, false), (true, false)]);
}

#[test]
fn a_map_comes_back_and_its_plan_is_itemised() {
    let sites =
        vec![map::Site::new(1).build_cost(5).required(true), map::Site::new(3), map::Site::new(2).unserved_cost(7)];
    let distances = Distances::line([0, 4, 90].map(Number::from).into(), Direction::Both);
    let problem = map::Problem::builder(sites, distances).haul_cost(2).max_depots(1).max_distance(50).build().unwrap();
    assert_eq!(
        (problem.haul_cost(), problem.max_depots(), problem.max_distance()),
        (&2.into(), Some(1), Some(&50.into()))
    );
    let site = |site| (problem.build_cost(site), problem.required(site), problem.unserved_cost(site));
    assert_eq!([0, 2].map(site), [(Some(&5.into()), true, None), (None, false, Some(&7.into()))]);

    let plan = optimal(map::solve(&problem, &Limits::default()), 43);
    assert_eq!([plan.building_cost(), plan.haul_cost(), plan.unserved_cost()], [&5.into(), &24.into(), &14.into()]);
    let Haul { depot, distance, cost, .. } = &plan.hauls()[1];
    assert_eq!((*depot, distance, cost, plan.distance(1)), (0, &4.into(), &24.into(), 4.into()));
}

#[test]
fn a_map_tells_how_much_capacity_is_missing() {
    let sites = vec![map::Site::new(9).build_cost(1).capacity(5)];
    let problem = map::Problem::builder(sites, Distances::table(Vec::new())).build().unwrap();
    let outcome = map::solve(&problem, &Limits::default());
    let Some(depots::Reason::TooLittleCapacity { sites, missing, .. }) = outcome.reason() else {
        panic!("{outcome:?}")
    };
    assert_eq!((&sites[..], missing), (&[0][..], &4.into()));
}

#[test]
fn a_lead_time_and_breaks_come_back_and_the_plan_is_itemised() {
    let builder = lots::Problem::builder([2, 4, 6], 10, 1).lead_time(1).closing_stock(1).max_stock(PerPeriod::NONE);
    let problem = builder.incremental([(0, 3), (10, 2)]).build().unwrap();
    assert_eq!((problem.lead_time(), problem.closing_stock(), problem.max_stock(0)), (1, &1.into(), None));
    assert_eq!((problem.is_incremental(), &problem.price_breaks()[1].from_quantity), (true, &10.into()));
    assert_eq!(PerPeriod::each([4, 5]).get(1), Some(&5.into()));

    let plan = lots::solve(&problem, &Limits::default()).into_plan().unwrap();
    let costs = [plan.ordering_cost(), plan.purchase_cost(), plan.holding_cost(), plan.backlog_cost()];
    assert_eq!(costs.map(Number::from), [10, 32, 8, 0].map(Number::from));
    assert_eq!(plan.arrival_periods(), [1]);
    assert_eq!([plan.shortage(0), plan.stock(1), plan.value(1)], [2, 7, 32].map(Number::from));
}

#[test]
fn items_that_share_deliveries_come_back_with_a_plan_each() {
    let items = [[1, 2], [3, 4]].map(|demand| lots::Problem::builder(demand, 0, 1).build().unwrap());
    let problem = joint::Problem::new(items.into(), 20).unwrap();
    assert_eq!((problem.items().len(), problem.delivery_fee()), (2, &20.into()));

    let plan = optimal(joint::solve(&problem, &Limits::default()), 26);
    assert_eq!((plan.delivery_cost(), plan.items()[0].total_cost()), (&20.into(), &2.into()));
    assert_eq!(plan.into_items()[1].decisions(), [7, 0].map(Number::from));
}

#[test]
fn a_basket_is_compared_with_buying_item_by_item() {
    let item = |prices: [i32; 2]| allocate::Problem::builder(prices.map(Source::linear).into(), 1).build().unwrap();
    let builder = basket::Problem::builder(vec![Seller::default().delivery_fee(10); 2]);
    let problem = builder.item(item([1, 2]), vec![0, 1]).item(item([5, 3]), vec![0, 1]).build().unwrap();

    let plan = optimal(basket::solve(&problem, &Limits::default().memory(Limits::DEFAULT_MEMORY)), 15);
    assert_eq!(plan.cost_item_by_item(), Some(&24.into()));
    assert_eq!(plan.item(0).unwrap().decisions(), [0, 1].map(Number::from));
}

#[test]
fn an_error_has_its_message_apart_from_its_place() {
    let error = deadlines::Problem::builder(vec![Job::new(-1)]).build().unwrap_err();
    assert_eq!((error.row(), error.field()), (Some(0), Some("duration")));
    assert!(error.to_string().ends_with(error.message()) && !error.message().contains("duration"), "{error}");
}

#[test]
fn many_violations_are_counted() {
    let problem = lots::Problem::builder([1; 8], 1, 1).build().unwrap();
    let message = problem.cost_of(&[0; 8].map(Number::from)).unwrap_err().to_string();
    assert!(message.ends_with("; at index 4: ends with 5 of demand not met; and 3 more"), "{message}");
}
