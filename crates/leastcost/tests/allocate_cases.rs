//! `allocate` on single cases: each outcome, bad input, the limits, and inputs that defeat plain branch and bound.

mod common;

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use common::{fraction, number};
use leastcost::allocate::{self, Plan, Problem, Reason, Source};
use leastcost::{Limits, Number, Outcome};

fn problem(sources: impl IntoIterator<Item = Source>, quantity: impl Into<Number>, at_least: bool) -> Problem {
    Problem::builder(sources.into_iter().collect(), quantity).at_least(at_least).build().unwrap()
}

/// Solves, and prices the plan again.
fn optimal(sources: impl IntoIterator<Item = Source>, quantity: impl Into<Number>, at_least: bool) -> Plan {
    let problem = problem(sources, quantity, at_least);
    let outcome = allocate::solve(&problem, &Limits::default());
    let Outcome::Optimal(plan) = outcome else { panic!("{:?}", outcome.reason()) };
    assert_eq!(problem.cost_of(&plan.decisions()).as_ref(), Ok(plan.total_cost()));
    plan
}

fn reason(sources: impl IntoIterator<Item = Source>, quantity: impl Into<Number>) -> String {
    allocate::solve(&problem(sources, quantity, false), &Limits::default()).reason().unwrap().to_string()
}

/// All or nothing.
fn block(size: i64, cost: i64) -> Source {
    Source::linear(0).minimum(size).capacity(size).fixed_cost(cost)
}

/// Fixed numbers from `low` up to twice that, without a pattern.
fn scattered(count: usize, low: i64) -> Vec<i64> {
    let next = |state: &u64| Some(state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407));
    std::iter::successors(Some(7), next).skip(1).take(count).map(|state| low + (state >> 8) as i64 % low).collect()
}

#[test]
fn too_little_capacity_is_short() {
    let sources = [Source::sliding(6, 20, 15), Source::sliding(1, 7, 900), Source::linear(2).capacity(14).multiple(5)];
    let Outcome::Short(plan) = allocate::solve(&problem(sources, 20, false), &Limits::default()) else { panic!() };
    assert_eq!([plan.supplied(), plan.shortage(), plan.total_cost()], [&17.into(), &3.into(), &132.into()]);
    assert_eq!(plan.marginal_cost(), None);
}

#[test]
fn a_larger_purchase_can_be_cheaper() {
    let shop = || [Source::all_units([(10, number("0.025")), (1, number("0.1"))])];
    assert_eq!(optimal(shop(), 6, false).total_cost(), &number("0.6"));
    let plan = optimal(shop(), 6, true);
    assert_eq!([plan.supplied(), plan.total_cost()], [&10.into(), &number("0.25")]);
}

#[test]
fn without_capacity_a_source_stops_where_its_cost_turns() {
    assert_eq!(optimal([Source::quadratic(-100, 1)], 3, true).amount(0), 50.into());
}

#[test]
fn generators_meet_at_one_marginal_cost() {
    let generator =
        |unit: i64, square| Source::quadratic(unit, number(square)).multiple(number("0.001")).must_run(true);
    let plan = optimal([generator(10, "0.0001"), generator(20, "0.0002").fixed_cost(5)], 200_000, false);
    assert_eq!([plan.amount(0), plan.amount(1)], [150_000.into(), 50_000.into()]);
    assert_eq!(plan.marginal_cost().unwrap().round(4), 40.into());
    assert_eq!(plan.fixed_cost(), 5.into());
}

#[test]
fn the_marginal_cost_is_that_of_the_last_unit() {
    let sources = || [Source::linear(3).capacity(10), Source::linear(4).capacity(10).fixed_cost(5)];
    let marginal = |quantity: i64| optimal(sources(), quantity, false).marginal_cost().cloned();
    assert_eq!([0, 10, 11].map(marginal), [None, Some(3.into()), Some(fraction(9, 2))]);
}

#[test]
fn the_usual_multiple_is_the_finest_decimal_place() {
    let sources = |capacity| [Source::quadratic(0, 1).capacity(capacity), Source::quadratic(0, 1)];
    assert_eq!(optimal(sources(Number::scientific(900, -2)), 1, false).total_cost(), &1.into());
    assert_eq!(optimal(sources(number("9.25")), 1, false).total_cost(), &number("0.5"));
}

#[test]
fn a_sliding_cost_holds_between_whole_units() {
    let plan = optimal([Source::sliding(number("0.5"), 4, 2), Source::sliding(3, 10, 20)], 2, false);
    assert_eq!([plan.cost(0), plan.cost(1)], [number("1.5"), number("16.875")]);
}

#[test]
fn reasons_give_the_nearest_totals() {
    assert_eq!(reason([Source::all_units([(4, 1)])], 2), "no mix sums to 2; the nearest totals are 0 and 4");
    let running = Source::linear(1).minimum(5).must_run(true);
    assert_eq!(reason([running.clone()], 2), "no mix sums to 2; the nearest total is 5");
    let stuck = problem([Source::linear(1), running.capacity(7).multiple(4)], 9, false);
    let outcome = allocate::solve(&stuck, &Limits::default());
    assert!(matches!(outcome.reason(), Some(Reason::CannotRun { sources, .. }) if *sources == [1]));
}

#[test]
fn bad_input_names_its_row_and_field() {
    let faults = [
        (Source::linear(1).capacity(-1), "capacity"),
        (Source::linear(1).minimum(-1), "minimum"),
        (Source::linear(1).multiple(0), "multiple"),
        (Source::all_units([(5, 1), (5, 2)]), "from_quantity"),
        (Source::incremental([(-5, 1)]), "from_quantity"),
        (Source::incremental(Vec::<(i64, i64)>::new()), "from_quantity"),
        (Source::linear(-1), "capacity"),
        (Source::quadratic(9, -1), "capacity"),
    ];
    for (source, field) in faults {
        let error = Problem::builder(vec![Source::linear(1), source], 5).at_least(true).build().unwrap_err();
        assert_eq!((error.row(), error.field()), (Some(1), Some(field)));
    }
    assert_eq!(Problem::builder(Vec::new(), -1).build().unwrap_err().field(), Some("quantity"));
}

#[test]
fn cost_of_lists_every_broken_rule() {
    let problem = problem(vec![Source::linear(1).minimum(4).capacity(8).multiple(2); 3], 12, false);
    let broken = problem.cost_of(&[2, 10, 5].map(Number::from)).unwrap_err();
    assert_eq!(
        broken.violations().iter().map(|rule| rule.row()).collect::<Vec<_>>(),
        [Some(0), Some(1), Some(2), None]
    );
    assert_eq!(problem.cost_of(&[4, 0, 8].map(Number::from)), Ok(12.into()));
}

#[test]
fn each_limit_leaves_a_plan_and_a_true_bound() {
    let sizes = scattered(200, 1000);
    let sources = || sizes.iter().map(|&size| block(size, size + size % 97));
    let least = optimal(sources(), 100_001, true).total_cost().clone();
    let limits = Limits::default;
    for limits in
        [limits().time(Duration::ZERO), limits().memory(2000), limits().interrupt(Arc::new(AtomicBool::new(true)))]
    {
        let outcome = allocate::solve(&problem(sources(), 100_001, true), &limits);
        assert!(matches!(outcome, Outcome::Stopped { .. }) && !outcome.is_optimal(), "{limits:?}");
        let (lower_bound, plan) = (outcome.lower_bound().unwrap().clone(), outcome.into_plan().unwrap());
        assert!(
            lower_bound < *plan.total_cost()
                && lower_bound <= least
                && least <= *plan.total_cost()
                && *plan.supplied() >= 100_001.into()
        );
    }

    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let observed = limits().progress(move |now| log.lock().unwrap().push((now.best_cost.unwrap(), now.lower_bound)));
    assert!(allocate::solve(&problem(sources(), 100_001, true), &observed).plan().is_some());
    let (seen, least) = (seen.lock().unwrap(), least.to_f64());
    assert!(seen.iter().all(|&(best, bound)| bound <= least && least <= best) && seen.last().unwrap().0 == least);
}

#[test]
fn thousands_of_identical_sources() {
    let fee = Source::linear(1).capacity(100).fixed_cost(50).multiple(number("0.001"));
    assert_eq!(optimal(vec![fee; 3000], 150_050, false).total_cost(), &(150_050 + 1501 * 50).into());
    // Each is cheapest per unit at 50, so 1,000 run and share what is left over.
    let generator = Source::quadratic(0, 1).minimum(20).capacity(100).fixed_cost(2500).multiple(number("0.001"));
    assert_eq!(optimal(vec![generator; 3000], 50_010, false).total_cost(), &number("5001000.1"));
}

#[test]
fn cost_proportional_to_huge_capacities() {
    let sizes = scattered(500, 100_000_000);
    let plan = optimal(sizes.iter().map(|&size| block(size, 3 * size)), 30_000_000_001i64, false);
    assert_eq!(plan.total_cost(), &90_000_000_003i64.into());
}

#[test]
fn even_packs_and_an_odd_quantity() {
    let sizes = scattered(2000, 100_000);
    let even = || sizes.iter().map(|&size| block(2 * size, 2 * size));
    let nearest = "no mix sums to 300000001; the nearest totals are 300000000 and 300000002";
    assert_eq!(reason(even(), 300_000_001), nearest);
    assert_eq!(optimal(even(), 300_000_001, true).total_cost(), &300_000_002.into());
    assert_eq!(optimal(even().chain([Source::linear(900)]), 300_000_001, false).total_cost(), &300_000_900.into());

    let packs = [Source::linear(1).multiple(6), Source::linear(1).multiple(10), Source::linear(100)];
    assert_eq!(optimal(packs, 1_000_000_000_001i64, false).total_cost(), &1_000_000_000_100i64.into());
}

/// Every seller has the same breaks, so the long ranges tie, and only their packs differ.
#[test]
fn mixed_packs_in_the_millions() {
    let seller = |(pack, capacity): (i64, i64)| {
        Source::incremental([(1, 100), (100_000, 95), (1_000_000, 90)]).multiple(pack).capacity(capacity)
    };
    let sellers = [(3000, 9_000_000), (2500, 5_000_000), (250, 5_000_000), (25, 5_000_000), (1, 5_000_000)].map(seller);
    // It takes three sellers, each of which adds 100,000 · 10 + 900,000 · 5 to the lowest price.
    assert_eq!(optimal(sellers, 17_654_321, false).total_cost(), &(17_654_321 * 90 + 3 * 5_500_000).into());
}

#[test]
fn a_gap_ends_the_search_with_a_close_plan() {
    let next = |state: &u64| Some(state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407));
    let sizes = std::iter::successors(next(&7), next).take(56).map(|state| (1 << 54) + (state >> 10));
    let sources = sizes.map(|size| Source::linear(1).minimum(size).capacity(size));
    let problem = problem(sources, 750_000_000_000_000_001u64, true);
    let outcome = allocate::solve(&problem, &Limits::default().gap(0.005));
    let Outcome::Stopped { plan: Some(plan), lower_bound, .. } = outcome else { panic!("it went on to the proof") };
    // A search that goes on until another limit ends it gets far closer.
    let gap = (plan.total_cost() - &lower_bound).to_f64() / plan.total_cost().to_f64();
    assert!(1e-8 < gap && gap <= 0.005, "{gap}");
}
