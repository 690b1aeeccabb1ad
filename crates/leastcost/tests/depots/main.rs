//! The `depots` solver against trying every subset, and against the quadratic recurrence.

#[path = "../common/mod.rs"]
mod common;
mod naive;

use common::seeded;
use leastcost::depots::{Direction, Problem, Reason, Site, solve};
use leastcost::internal::RowStream;
use leastcost::{Limits, Number};
use naive::*;
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn matches_the_recurrence_on_hundreds_of_sites(case in any_case(300)) {
        let costs = case.costs_by_recurrence();
        case.check(None, &costs);
        let fewest = costs.iter().position(Option::is_some).unwrap_or(0);
        [0, 1, 2, 3, 6, 11, 25, 50, 90].into_iter().for_each(|more| case.check(Some((fewest + more).saturating_sub(1)), &costs));
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn matches_every_subset(case in any_case(8)) {
        let (problem, len) = (case.problem(None), case.rows.len());
        let mut costs = vec![None; len + 1];
        for subset in 0..1u32 << len {
            let open: Vec<_> = (0..len).map(|site| subset >> site & 1 == 1).collect();
            let (price, least) = (case.price(&open), &mut costs[subset.count_ones() as usize]);
            prop_assert_eq!(problem.cost_of(&open).ok(), price.map(|price| case.money(price)));
            *least = price.into_iter().chain(*least).min();
        }
        (0..len).map(Some).chain([None]).for_each(|max_depots| case.check(max_depots, &costs));
    }

    #[test]
    fn matches_the_recurrence_under_every_limit(case in any_case(30)) {
        let costs = case.costs_by_recurrence();
        (0..=case.rows.len()).for_each(|max_depots| case.check(Some(max_depots), &costs));
    }

    #[test]
    fn streamed_rows_match_the_recurrence(rows in any_rows(), batch in 1..40usize) {
        let mut stream = RowStream::default();
        for batch in rows.chunks(batch) {
            stream.push(&batch[0].map(Number::from));
            stream.extend(&batch[1..]);
        }
        prop_assert_eq!(stream.least_cost(), quadratic(&rows));
    }
}

#[test]
fn goods_beyond_the_last_buildable_site_are_named() {
    let sites = vec![Site::new(9, 1), Site::new(5, 1).build_cost(1), Site::new(5, 2), Site::new(7, 0), Site::new(6, 3)];
    let outcome = solve(&Problem::builder(sites, Direction::Forward).build().unwrap(), &Limits::default());
    assert!(matches!(outcome.reason(), Some(Reason::Unreachable { sites, .. }) if sites == &[0, 4]), "{outcome:?}");
}

#[test]
fn ties_on_a_long_line_still_meet_the_limit() {
    // Two sites at each of 3,000 positions. From 1,000 depots on, each further one saves the same haul of 2.
    let sites: Vec<_> = (0..6000).map(|site| Site::new(site % 3000, 1).build_cost(0)).collect();
    for allowed in [1000, 1001, 1777, 2999] {
        let problem = Problem::builder(sites.clone(), Direction::Both).max_depots(allowed).build().unwrap();
        let outcome = solve(&problem, &Limits::default());
        let open: Vec<_> = (0..sites.len()).map(|site| outcome.plan().unwrap().is_open(site)).collect();
        assert_eq!(outcome.plan().unwrap().total_cost(), &Number::from(2 * (3000 - allowed)));
        assert_eq!(problem.cost_of(&open), Ok(Number::from(2 * (3000 - allowed))));
    }
}

#[test]
fn numbers_beyond_the_range_of_floats_are_exact() {
    let row =
        |position: i64| Row { position: position.pow(2), quantity: 3, build_cost: Some(position % 4), required: false };
    for exponent in [-400, 400] {
        let units = [Number::scientific(1, exponent), Number::scientific(7, exponent)];
        let case = Case {
            rows: (0..12).map(row).collect(),
            direction: Direction::Both,
            haul_cost: 1,
            max_distance: Some(40),
            units,
        };
        (0..12).for_each(|allowed| case.check(Some(allowed), &case.costs_by_recurrence()));
    }
}

#[test]
fn each_broken_rule_names_its_site() {
    let sites = vec![Site::new(0, 0).required(true), Site::new(1, 1), Site::new(5, 1), Site::new(9, 1)];
    let problem = Problem::builder(sites, Direction::Forward).max_distance(3).max_depots(0).build().unwrap();
    let error = problem.cost_of(&[false, false, true, false]).unwrap_err();
    let told: Vec<_> = error.violations().iter().map(|violation| (violation.row(), violation.to_string())).collect();
    let expected = [
        (Some(0), "is required, but is not open"),
        (Some(1), "has goods that travel 4, but the longest haul allowed is 3"),
        (Some(2), "is open, but has no build cost"),
        (Some(3), "has goods that reach no depot"),
        (None, "the number of depots is 1, but the most allowed is 0"),
    ];
    assert_eq!(told, expected.map(|(row, rule)| (row, rule.to_owned())));
}

#[test]
fn a_negative_distance_is_refused() {
    let error = Problem::builder(Vec::new(), Direction::Both).max_distance(-1).build().unwrap_err();
    assert_eq!(error.field(), Some("max_distance"));
}

proptest! {
    #![proptest_config(common::seeded(200))]

    #[test]
    fn the_general_solvers_agree(case in any_case(14), most in 0..8usize, money in common::any_money()) {
        let problem = Case { units: [1.into(), money], ..case }.problem(Some(most));
        let outcome = solve(&problem, &Limits::default());
        let clash = common::assert_model_agrees(
            outcome.lower_bound(),
            |model| problem.formulate(model, Default::default()),
            |open, solution| problem.cost_of(&Vec::from_iter(open.iter().map(|open| !solution.value(open).is_zero()))),
        );
        let fewest = match outcome.reason() {
            Some(Reason::TooFewDepots { fewest, .. }) => Some(Number::from(*fewest)),
            _ => None,
        };
        prop_assert_eq!(clash.and_then(|clash| clash.nearest), fewest);
    }
}
