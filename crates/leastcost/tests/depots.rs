//! The `depots` solver against trying every subset, and against the quadratic recurrence.

mod common;

use common::{any_unit, seeded};
use leastcost::depots::{Direction, Problem, Reason, Site, solve};
use leastcost::internal::RowSweep;
use leastcost::{Limits, Number};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;

/// Goods go to their own or a later row.
fn quadratic(rows: &[[u64; 3]]) -> Number {
    let mut best = vec![Number::ZERO];
    for (depot, &[position, _, build_cost]) in rows.iter().enumerate() {
        let mut haul = Number::ZERO;
        let options = (0..=depot).rev().map(|first| {
            haul += &(Number::from(position - rows[first][0]) * Number::from(rows[first][1]));
            &best[first] + &haul
        });
        best.push(options.min().unwrap() + Number::from(build_cost));
    }
    let served = rows.iter().rposition(|row| row[1] > 0).map_or(0, |last| last + 1);
    best[served..].iter().min().unwrap().clone()
}

/// Rows whose numbers have up to 62 bits, with runs of empty sites and of equal positions.
fn any_rows() -> impl Strategy<Value = Vec<[u64; 3]>> {
    let value = |bits: u32| prop_oneof![1 => Just(0), 2 => 0..1u64 << bits];
    [1..55u32, 1..63, 1..63].prop_flat_map(move |bits| vec(bits.map(value), 0..120)).prop_map(|mut rows| {
        (1..rows.len()).for_each(|row| rows[row][0] += rows[row - 1][0]);
        rows
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn matches_every_subset(
        rows in vec((-6..6i64, prop_oneof![Just(0), 0..5i64], weighted(0.8, 0..20i64)), 0..8),
        direction in prop_oneof![Just(Direction::Forward), Just(Direction::Backward)],
        haul_cost in 0..4i64,
        units in [any_unit(), any_unit()],
    ) {
        let site = |&(position, quantity, build_cost): &(i64, i64, Option<i64>)| {
            let site = Site::new(&units[0] * Number::from(position), &units[1] * Number::from(quantity));
            build_cost.into_iter().fold(site, |site, cost| site.build_cost(&units[0] * &units[1] * Number::from(cost)))
        };
        let problem = Problem::builder(rows.iter().map(site).collect(), direction).haul_cost(haul_cost).build().unwrap();
        let sites = 0..rows.len();
        let subset_cost = |subset: u32| problem.cost_of(&sites.clone().map(|site| subset >> site & 1 == 1).collect::<Vec<_>>()).ok();
        let outcome = solve(&problem, &Limits::default());
        prop_assert_eq!(outcome.plan().map(|plan| plan.total_cost().clone()), (0..1 << rows.len()).filter_map(subset_cost).min());
        if let Some(plan) = outcome.plan() {
            let open: Vec<_> = sites.clone().map(|site| plan.is_open(site)).collect();
            prop_assert_eq!(&problem.cost_of(&open).unwrap(), plan.total_cost());
            prop_assert_eq!(&sites.clone().map(|site| plan.cost(site)).sum::<Number>(), plan.total_cost());
            let goods = Number::from(rows.iter().map(|row| row.1).sum::<i64>()) * &units[1];
            prop_assert_eq!(sites.map(|site| plan.load(site)).sum::<Number>(), goods);
            prop_assert!(plan.depots().is_sorted_by_key(|&depot| rows[depot].0));
        }
    }

    #[test]
    fn streamed_rows_match_the_recurrence(rows in any_rows(), batch in 1..40usize) {
        let mut sweep = RowSweep::default();
        for batch in rows.chunks(batch) {
            sweep.push(&batch[0].map(Number::from));
            sweep.extend(&batch[1..]);
        }
        prop_assert_eq!(sweep.least_cost(), quadratic(&rows));
    }
}

#[test]
fn goods_beyond_the_last_buildable_site_are_named() {
    let sites = vec![Site::new(9, 1), Site::new(5, 1).build_cost(1), Site::new(5, 2), Site::new(7, 0), Site::new(6, 3)];
    let outcome = solve(&Problem::builder(sites, Direction::Forward).build().unwrap(), &Limits::default());
    assert!(matches!(outcome.reason(), Some(Reason::Unreachable { sites, .. }) if sites == &[0, 4]), "{outcome:?}");
}
