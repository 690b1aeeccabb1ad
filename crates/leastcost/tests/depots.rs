//! The `depots` solver against trying every subset, and against the quadratic recurrence.

mod common;

use common::{any_unit, seeded};
use leastcost::depots::{Builder, Direction, Problem, Reason, Site, solve};
use leastcost::internal::RowSweep;
use leastcost::{Limits, Number};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;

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

/// A problem in small whole numbers, which the tests price by themselves.
#[derive(Clone, Debug)]
struct Case {
    rows: Vec<Row>,
    direction: Direction,
    haul_cost: i64,
    max_distance: Option<i64>,
    /// Of length and of quantity.
    units: [Number; 2],
}

#[derive(Clone, Copy, Debug)]
struct Row {
    position: i64,
    quantity: i64,
    build_cost: Option<i64>,
    required: bool,
}

/// Up to `most` sites, from all ties to hardly any.
fn any_case(most: usize) -> impl Strategy<Value = Case> {
    let size = most as i64;
    let kinds = (select(vec![size / 2, size, 20 * size]), select(vec![1, 4, 300i64]), select(vec![0, 3, 40, 9000i64]));
    (kinds, select(vec![0.6, 0.9, 0.999]), select(vec![0.0, 1.5 / most as f64])).prop_flat_map(
        move |((end, quantity, cost), buildable, required)| {
            let quantity = prop_oneof![1 => Just(0), 3 => 1..=quantity];
            let row =
                (-end..end, quantity, weighted(buildable, 0..=cost), proptest::bool::weighted(required)).prop_map(
                    |(position, quantity, build_cost, required)| Row { position, quantity, build_cost, required },
                );
            let direction = select(vec![Direction::Forward, Direction::Backward, Direction::Both, Direction::Both]);
            let reach = weighted(0.5, prop_oneof![0..end, 0..=end / 5]);
            (vec(row, 0..=most), direction, 0..4i64, reach, [any_unit(), any_unit()]).prop_map(
                |(rows, direction, haul_cost, max_distance, units)| Case {
                    rows,
                    direction,
                    haul_cost,
                    max_distance,
                    units,
                },
            )
        },
    )
}

impl Case {
    fn money(&self, cost: i64) -> Number {
        &self.units[0] * &self.units[1] * Number::from(cost)
    }

    fn problem(&self, max_depots: Option<usize>) -> Problem {
        let length = |length: i64| &self.units[0] * Number::from(length);
        let site = |row: &Row| {
            let site = Site::new(length(row.position), &self.units[1] * Number::from(row.quantity));
            row.build_cost.into_iter().fold(site.required(row.required), |site, cost| site.build_cost(self.money(cost)))
        };
        let builder = Problem::builder(self.rows.iter().map(site).collect(), self.direction).haul_cost(self.haul_cost);
        let builder = self.max_distance.map(length).into_iter().fold(builder, Builder::max_distance);
        max_depots.into_iter().fold(builder, Builder::max_depots).build().unwrap()
    }

    /// How far a row's goods go to the nearest of `depots` that the direction allows.
    fn distance<'a>(&self, row: &Row, depots: impl IntoIterator<Item = &'a Row>) -> Option<i64> {
        let allowed = |offset: &i64| match self.direction {
            Direction::Forward => *offset >= 0,
            Direction::Backward => *offset <= 0,
            _ => true,
        };
        depots.into_iter().map(|depot| depot.position - row.position).filter(allowed).map(i64::abs).min()
    }

    fn haul<'a>(&self, row: &Row, depots: impl IntoIterator<Item = &'a Row>) -> Option<i64> {
        let distance = if row.quantity == 0 { 0 } else { self.distance(row, depots)? };
        self.max_distance.is_none_or(|limit| distance <= limit).then_some(distance * row.quantity * self.haul_cost)
    }

    fn price(&self, open: &[bool]) -> Option<i64> {
        let depots = || self.rows.iter().zip(open).filter(|&(_, &open)| open).map(|(row, _)| row);
        let price = |(row, &open): (&Row, &bool)| match open {
            true => row.opening_cost(),
            false => self.haul(row, depots()).filter(|_| !row.required),
        };
        self.rows.iter().zip(open).map(price).sum()
    }

    /// The least cost for each number of depots, from the cost of every hop between neighbouring depots.
    fn costs_by_recurrence(&self) -> Vec<Option<i64>> {
        let mut rows = self.rows.clone();
        rows.sort_by_key(|row| row.position);
        // Node 0 is the start, node `i + 1` is row `i`, and the last is the end.
        let row = |node: usize| rows.get(node.wrapping_sub(1));
        let hop = |from: usize, to: usize| -> Option<i64> {
            let haul =
                |between: &Row| self.haul(between, row(from).into_iter().chain(row(to))).filter(|_| !between.required);
            Some(
                row(to).map_or(Some(0), Row::opening_cost)?
                    + rows[from..to - 1].iter().map(haul).sum::<Option<i64>>()?,
            )
        };
        let hops: Vec<Vec<_>> = (0..rows.len() + 2).map(|to| (0..to).map(|from| hop(from, to)).collect()).collect();
        let mut best: Vec<_> = (0..hops.len()).map(|node| (node == 0).then_some(0)).collect();
        let mut one_hop_more = |_| {
            let reach =
                |hops: &Vec<Option<i64>>| hops.iter().zip(&best).filter_map(|(&hop, &cost)| Some(hop? + cost?)).min();
            best = hops.iter().map(reach).collect();
            best[rows.len() + 1]
        };
        (0..=rows.len()).map(&mut one_hop_more).collect()
    }

    /// Compares all that the solver says with `costs`, the least cost for each number of depots.
    fn check(&self, max_depots: Option<usize>, costs: &[Option<i64>]) {
        let plans = || costs.iter().enumerate().filter_map(|(count, &cost)| Some((cost?, count)));
        let best = plans().filter(|&(_, count)| max_depots.is_none_or(|allowed| count <= allowed)).min();
        let (problem, sites) = (self.problem(max_depots), 0..self.rows.len());
        let outcome = solve(&problem, &Limits::default());
        let Some((cost, count)) = best else {
            return self.check_reason(outcome.reason().unwrap(), plans().map(|(_, count)| count).min());
        };
        let plan = outcome.plan().unwrap();
        assert_eq!((plan.total_cost(), plan.depots().len()), (&self.money(cost), count));
        let open: Vec<_> = sites.clone().map(|site| plan.is_open(site)).collect();
        assert_eq!((self.price(&open), problem.cost_of(&open)), (Some(cost), Ok(self.money(cost))));
        assert_eq!(sites.clone().map(|site| plan.cost(site)).sum::<Number>(), self.money(cost));
        assert_eq!(&plan.depots().iter().map(|&depot| plan.cost(depot)).sum::<Number>(), plan.building_cost());
        assert!(plan.depots().is_sorted_by_key(|&depot| self.rows[depot].position));
        for (site, row) in self.rows.iter().enumerate() {
            let served = sites.clone().filter(|&other| plan.depot(other) == Some(site));
            let load = served.map(|other| self.rows[other].quantity).sum::<i64>();
            assert_eq!(plan.load(site), &self.units[1] * Number::from(load));
            let nearest = self.distance(row, plan.depots().iter().map(|&depot| &self.rows[depot]));
            let travelled = plan.depot(site).map(|depot| self.distance(row, [&self.rows[depot]]).unwrap());
            assert_eq!(travelled, nearest.filter(|_| open[site] || row.quantity > 0));
        }
    }

    fn check_reason(&self, reason: &Reason, fewest_depots: Option<usize>) {
        let possible = || self.rows.iter().filter(|row| row.opening_cost().is_some());
        match reason {
            Reason::TooFewDepots { fewest, .. } => assert_eq!(Some(*fewest), fewest_depots),
            Reason::Unreachable { sites, distance, .. } => {
                let stranded = (0..self.rows.len()).filter(|&site| self.haul(&self.rows[site], possible()).is_none());
                assert_eq!((sites, None), (&stranded.collect(), fewest_depots));
                let hauls: Option<Vec<_>> =
                    sites.iter().map(|&site| self.distance(&self.rows[site], possible())).collect();
                assert_eq!(*distance, hauls.map(|hauls| &self.units[0] * Number::from(*hauls.iter().max().unwrap())));
            }
            other => panic!("{other}"),
        }
    }
}

impl Row {
    fn opening_cost(&self) -> Option<i64> {
        self.build_cost.or(self.required.then_some(0))
    }
}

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
    let violations = problem.cost_of(&[false, false, true, false]).unwrap_err();
    let told: Vec<_> = violations.iter().map(|violation| (violation.row(), violation.to_string())).collect();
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
