//! `lots` on cases with a known answer: its errors, its rules, long horizons and the limits on a search.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use leastcost::lots::{self, Builder, PerPeriod, Plan, Problem};
use leastcost::{Limits, Number, Outcome};

fn arrivals(problem: &Problem, plan: &Plan) -> Vec<Number> {
    (0..problem.demand().len()).map(|period| plan.arrival(period)).collect()
}

fn optimum(builder: Builder) -> Plan {
    let problem = builder.build().unwrap();
    let Outcome::Optimal(plan) = lots::solve(&problem, &Limits::default()) else { panic!("it is not optimal") };
    assert_eq!(&problem.cost_of(&arrivals(&problem, &plan)).unwrap(), plan.total_cost());
    plan
}

/// Scattered numbers below `end`.
fn scattered(count: usize, end: u64, seed: u64) -> Vec<u64> {
    let next = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(seed), next).skip(2).take(count).map(|state| (state >> 20) % end).collect()
}

#[test]
fn bad_values_are_named() {
    let fault = |builder: Builder| builder.build().unwrap_err().to_string();
    let usual = || Problem::builder([1, 2], 5, 1);
    assert!(fault(Problem::builder([1, -2], 5, 1)).starts_with("demand at index 1: -2 is negative"));
    assert!(fault(usual().capacity(PerPeriod::each([3]))).starts_with("capacity: there are 1 values for 2 periods"));
    assert!(fault(usual().receipts(-1)).starts_with("receipts: -1"));
    assert!(fault(usual().multiple(0)).starts_with("multiple: "));
    assert!(fault(usual().safety_stock(1).backlog_cost(2)).starts_with("safety_stock: "));
}

#[test]
fn each_broken_rule_is_listed_with_its_period() {
    let builder = Problem::builder([0, 5, 5, 5, 30], 5, 1).lead_time(1).safety_stock(2);
    let problem = builder.capacity(20).max_stock(12).min_order(4).multiple(2).build().unwrap();
    let error = problem.cost_of(&[4, 2, 23, -2, 0].map(Number::from)).unwrap_err();
    let listed: Vec<_> = error.violations().iter().map(|each| format!("{} {each}", each.row().unwrap())).collect();
    let expected = [
        "0 has an arrival of 4, inside the lead time of 1",
        "1 has an arrival of 2, below the minimum order of 4",
        "1 ends with 1 in stock, below the safety stock of 2",
        "2 has an arrival of 23, above the capacity of 20",
        "2 has an arrival of 23, not a multiple of 2",
        "2 ends with 19 in stock, above the largest stock of 12",
        "3 has an arrival of -2, which is negative",
        "4 ends with 18 of demand not met",
    ];
    assert_eq!(listed, expected);
    assert_eq!(problem.cost_of(&[]).unwrap_err().violations()[0].row(), None);
}

#[test]
fn an_order_is_placed_one_lead_time_before_it_arrives() {
    let plan = optimum(Problem::builder([3, 3, 3, 3], 10, 1).opening_stock(6).lead_time(2));
    assert_eq!([0, 1, 2, 3].map(|period| plan.order(period)), [6, 0, 0, 0].map(Number::from));
    assert_eq!((plan.total_cost(), plan.lot_for_lot_cost()), (&16.into(), Some(&23.into())));
    assert!(optimum(Problem::builder([3], 10, 1).opening_stock(3).lead_time(usize::MAX)).order(0).is_zero());
}

#[test]
fn a_long_horizon_costs_the_sum_of_its_parts() {
    // No stock may pass from one part to the next. The curves of the whole are too many to keep.
    let (part, parts) = (500, 120);
    let (demand, capacity) = (scattered(part, 1000, 1), scattered(part, 600, 2));
    let cost = |parts: usize| {
        let max_stock = (1..=part * parts).map(|period| (period % part == 0).then_some(0));
        let capacity = capacity.repeat(parts).into_iter().map(|more| 1000 + more);
        let builder = Problem::builder(demand.repeat(parts), 4000, 1).capacity(PerPeriod::each(capacity));
        optimum(builder.max_stock(PerPeriod::some(max_stock)).min_order(300)).total_cost().clone()
    };
    assert_eq!(cost(parts), cost(1) * Number::from(parts));
}

#[test]
fn a_limit_leaves_a_plan_and_a_true_bound() {
    // A subset sum: each order costs its capacity, and the first 30 capacities add up to the demand.
    let capacity: Vec<_> = scattered(60, 1 << 40, 3).into_iter().map(|more| (1 << 40) + more).collect();
    let least: u64 = capacity[..30].iter().sum();
    let demand = (1..=60).map(|period| if period == 60 { least } else { 0 });
    let builder = Problem::builder(demand, PerPeriod::each(capacity.clone()), 0);
    let problem = builder.capacity(PerPeriod::each(capacity)).build().unwrap();
    let usual = Limits::default;
    let interrupted = usual().interrupt(Arc::new(AtomicBool::new(true)));
    for limits in [usual().time(Duration::from_millis(50)), usual().memory(1 << 20), interrupted] {
        let Outcome::Stopped { plan: Some(plan), lower_bound, .. } = lots::solve(&problem, &limits) else {
            panic!("{limits:?} did not stop it");
        };
        assert!(Number::ZERO < lower_bound && lower_bound <= least.into());
        assert_eq!(&problem.cost_of(&arrivals(&problem, &plan)).unwrap(), plan.total_cost());
    }
}

#[test]
fn a_long_horizon_with_cheap_stock_soon_has_a_close_plan() {
    let demand = scattered(400, 5000, 1).into_iter().map(|demand| demand + 2500);
    let capacity = PerPeriod::each(scattered(400, 5000, 2).into_iter().map(|capacity| capacity + 6000));
    let builder = Problem::builder(demand, 3_000_000, 1).backlog_cost(2).capacity(capacity);
    let problem = builder.multiple(12).min_order(2400).build().unwrap();
    let outcome = lots::solve(&problem, &Limits::default().gap(0.01));
    let Outcome::Stopped { plan: Some(plan), lower_bound, .. } = outcome else { panic!("it went on to the proof") };
    assert_eq!(&problem.cost_of(&arrivals(&problem, &plan)).unwrap(), plan.total_cost());
    assert!(lower_bound.to_f64() >= 0.99 * plan.total_cost().to_f64());
}
