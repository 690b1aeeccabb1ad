//! Baskets against the list of every one, and at their limits.

#[path = "../common/mod.rs"]
mod common;
mod naive;

use std::time::Duration;

use leastcost::allocate::basket::{self, Seller};
use leastcost::allocate::{self, Pricing, Problem, Source};
use leastcost::{Limits, Number, Outcome};
use proptest::prelude::*;

proptest! {
    #![proptest_config(common::seeded(1500))]

    #[test]
    fn the_cheapest_of_all_baskets_is_found(seed: u64) {
        naive::compare(seed);
    }
}

/// Twenty sellers with a fee, each with a price for each of forty items.
fn warehouses() -> basket::Problem {
    let mut builder = basket::Problem::builder(vec![Seller::default().delivery_fee(900); 20]);
    for item in 1..=40i64 {
        let sources = (1..=20i64).map(|seller| Source::linear((item * 7919 + seller * 104_729).pow(2) % 997)).collect();
        builder = builder.item(Problem::builder(sources, 1).build().unwrap(), (0..20).collect());
    }
    builder.build().unwrap()
}

#[test]
fn a_search_that_is_cut_short_brackets_the_least_cost() {
    let problem = warehouses();
    let best = basket::solve(&problem, &Limits::default());
    assert!(best.is_optimal());
    for limits in [Limits::default().time(Duration::ZERO), Limits::default().memory(0), Limits::default().gap(0.3)] {
        let outcome = basket::solve(&problem, &limits);
        assert!(matches!(outcome, Outcome::Stopped { .. }));
        let plan = outcome.plan().unwrap();
        assert_eq!(problem.cost_of(&plan.decisions()).as_ref(), Ok(plan.total_cost()));
        assert!(outcome.lower_bound() <= best.lower_bound() && best.lower_bound() <= Some(plan.total_cost()));
    }
}

#[test]
fn threads_change_nothing() {
    let plan = |threads| basket::solve(&warehouses(), &Limits::default().threads(threads)).into_plan().unwrap();
    assert_eq!(plan(1).decisions(), plan(3).decisions());
}

#[test]
fn a_large_quantity_is_split_exactly_at_the_thresholds() {
    let sellers = vec![Seller::default(), Seller::default().delivery_fee(900_000).free_from(3_000_001)];
    let item = |prices: [i32; 2]| Problem::builder(prices.map(Source::linear).into(), 2_000_000).build().unwrap();
    let scarce = Problem::builder(vec![Source::linear(2)], 1).build().unwrap();
    let builder = basket::Problem::builder(sellers).item(item([6, 7]), vec![0, 1]).item(item([1, 3]), vec![0, 1]);
    let outcome = basket::solve(&builder.item(scarce, vec![1]).build().unwrap(), &Limits::default());
    // The other 2,999,999 take 428,572 units at 7, each for 1 more.
    assert_eq!(outcome.plan().unwrap().total_cost(), &Number::from(14_000_002 + 428_572));
}

#[test]
fn terms_are_refused_beside_what_they_cannot_go_with() {
    let fault = |seller: Seller, source: Source| {
        let item = Problem::builder(vec![Source::linear(1), source], 1).build().unwrap();
        let error = basket::Problem::builder(vec![seller]).item(item, vec![0, 0]).build().err()?;
        Some((error.row()?, error.field()?.to_owned()))
    };
    let (fee, at) = (Seller::default().delivery_fee(1), |row, field: &str| Some((row, field.to_owned())));
    assert_eq!(fault(fee.clone(), Source::linear(-1)), at(1, "unit_cost"));
    assert_eq!(fault(fee.clone(), Source::linear(1).must_run(true)), at(1, "must_run"));
    assert_eq!(fault(fee.clone().free_from(5), Source::quadratic(1, 1)), at(1, "quadratic_cost"));
    assert_eq!(fault(Seller::default().min_spend(-1), Source::linear(1)), at(0, "min_spend"));
    assert_eq!(fault(fee, Source::sliding(5, 3, 1)), None);
}

proptest! {
    #![proptest_config(common::seeded(300))]

    #[test]
    fn the_general_solvers_agree(seed: u64) {
        let problem = naive::problem(seed);
        let is_linear = |item: &Problem| {
            (0..item.source_count()).all(|source| match item.pricing(source) {
                Pricing::Quadratic { quadratic_cost, .. } => quadratic_cost.is_zero(),
                other => matches!(other, Pricing::Breaks { .. }),
            })
        };
        let has_model = |item| is_linear(item) && allocate::solve(item, &Limits::default()).plan().is_some();
        prop_assume!((0..problem.item_count()).all(|item| has_model(problem.item(item))));
        let outcome = basket::solve(&problem, &Limits::default());
        let clash = common::assert_model_never_errs(
            naive::has_thresholds_finer_than_floats(seed),
            outcome.lower_bound(),
            |model| problem.formulate(model, [], Default::default()),
            |items, solution| problem.cost_of(&Vec::from_iter(items.iter().map(|item| common::values(item, solution)))),
        );
        prop_assert!(clash.is_none_or(|clash| !clash.limits.is_empty() && clash.nearest.is_some()));
    }
}
