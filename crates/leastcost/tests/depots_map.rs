//! `depots::map` against trying every subset, and against the method for lines on larger problems.

mod common;

use std::time::Duration;

use common::{any_unit, number, seeded};
use leastcost::depots::map::{Distances, Leg, Plan, Problem, Site, solve};
use leastcost::depots::{self, Direction, Reason};
use leastcost::{Limits, Number, Outcome};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;

#[derive(Clone, Debug)]
struct Row {
    quantity: i64,
    build_cost: Option<i64>,
    required: bool,
    capacity: Option<i64>,
    unserved_cost: Option<i64>,
}

#[derive(Clone, Debug)]
struct Case {
    rows: Vec<Row>,
    legs: Vec<Vec<Option<i64>>>,
    are_roads: bool,
    haul_cost: i64,
    max_distance: Option<i64>,
    /// Of goods and of money.
    units: [Number; 2],
}

fn any_case() -> impl Strategy<Value = Case> {
    let odds = || prop_oneof![Just(0.001), Just(0.5), Just(0.999)];
    (1..=7usize, odds(), odds(), prop_oneof![Just(1i64), Just(40)]).prop_flat_map(
        |(len, limited, optional, dearest)| {
            let row =
                (0..5i64, weighted(0.85, 0..=dearest), 0..10, weighted(limited, 0..9i64), weighted(optional, 0..25i64));
            let row = row.prop_map(|(quantity, build_cost, die, capacity, unserved_cost)| Row {
                quantity,
                build_cost,
                required: die == 0,
                capacity,
                unserved_cost,
            });
            let legs = vec(vec(weighted(0.7, 0..15i64), len), len);
            (vec(row, len), legs, any::<bool>(), 0..3i64, weighted(0.3, 0..12i64), [any_unit(), any_unit()]).prop_map(
                |(rows, legs, are_roads, haul_cost, max_distance, units)| Case {
                    rows,
                    legs,
                    are_roads,
                    haul_cost,
                    max_distance,
                    units,
                },
            )
        },
    )
}

impl Case {
    fn problem(&self, max_depots: usize) -> Problem {
        let ([goods, money], len) = (&self.units, self.rows.len());
        let (of, price) = (|count: i64, unit: &Number| Number::from(count) * unit, money.checked_div(goods).unwrap());
        let site = |row: &Row| {
            let site = Site::new(of(row.quantity, goods)).required(row.required);
            let site = row.build_cost.iter().fold(site, |site, &cost| site.build_cost(of(cost, money)));
            let site = row.capacity.iter().fold(site, |site, &most| site.capacity(of(most, goods)));
            row.unserved_cost.iter().fold(site, |site, &cost| site.unserved_cost(of(cost, &price)))
        };
        let legs = (0..len * len)
            .filter_map(|at| Some(Leg::new(at / len, at % len, self.legs[at / len][at % len]?)))
            .collect();
        let distances =
            if self.are_roads { Distances::roads((0..len).collect(), legs) } else { Distances::table(legs) };
        let builder = Problem::builder(self.rows.iter().map(site).collect(), distances).max_depots(max_depots);
        let builder = self.max_distance.iter().fold(builder, |builder, &most| builder.max_distance(most));
        builder.haul_cost(of(self.haul_cost, &price)).build().unwrap()
    }

    /// By Floyd and Warshall, if the legs are roads.
    fn distances(&self) -> Vec<Vec<Option<i64>>> {
        let (mut far, len) = (self.legs.clone(), self.rows.len());
        (0..len).for_each(|site| far[site][site] = far[site][site].filter(|_| !self.are_roads).or(Some(0)));
        for (via, from, to) in (0..len.pow(3)).map(|at| (at / len / len, at / len % len, at % len)) {
            let round = far[from][via].zip(far[via][to]).filter(|_| self.are_roads).map(|(one, other)| one + other);
            far[from][to] = far[from][to].into_iter().chain(round).min();
        }
        far
    }

    /// Tries every depot for each unit of goods, and keeps the least cost for each way to fill them.
    fn price(&self, open: &[bool], far: &[Vec<Option<i64>>]) -> Option<i64> {
        let mut building = 0;
        for (row, &is_open) in self.rows.iter().zip(open) {
            (if is_open { row.required || row.build_cost.is_some() } else { !row.required }).then_some(())?;
            building += i64::from(is_open) * row.build_cost.unwrap_or(0);
        }
        let mut states = std::collections::HashMap::from([([0; 7], building)]);
        for (site, row) in self.rows.iter().enumerate().flat_map(|site| vec![site; site.1.quantity as usize]) {
            for (loads, cost) in std::mem::take(&mut states) {
                let hauls = (0..open.len()).filter(|&depot| open[depot]).filter_map(|depot| {
                    let (mut loads, capacity) = (loads, self.rows[depot].capacity);
                    loads[depot] += i64::from(capacity.is_some());
                    let distance = far[site][depot].filter(|&far| far <= self.max_distance.unwrap_or(far))?;
                    (loads[depot] <= capacity.unwrap_or(0)).then_some((loads, distance * self.haul_cost))
                });
                for (loads, more) in hauls.chain(row.unserved_cost.map(|more| (loads, more))) {
                    states.entry(loads).and_modify(|least| *least = (cost + more).min(*least)).or_insert(cost + more);
                }
            }
        }
        states.into_values().min()
    }
}

/// The plan keeps the rules, and its parts add up.
fn check(problem: &Problem, plan: &Plan) {
    assert_eq!(problem.cost_of(&plan.decisions()).as_ref(), Ok(plan.total_cost()));
    assert_eq!(&(0..problem.site_count()).map(|site| plan.cost(site)).sum::<Number>(), plan.total_cost());
    for site in 0..problem.site_count() {
        let sent: Number = plan.hauls().iter().filter(|haul| haul.site == site).map(|haul| &haul.quantity).sum();
        assert_eq!(&(sent + plan.unserved(site)), problem.quantity(site));
        assert!(problem.capacity(site).is_none_or(|capacity| plan.load(site) <= *capacity));
        assert_eq!(plan.is_open(site), plan.depots().contains(&site));
    }
}

/// Costs that follow no geometry, so that the bound is weak and the tree is deep.
fn scrambled(seed: u64, len: usize, capacity: Option<i64>) -> Problem {
    let mut state = seed;
    let mut draw = |below: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 33) % below) as i64
    };
    let legs = (0..len * 40).map(|at| Leg::new(len + at / len, at % len, 100 + draw(100))).collect();
    let candidate = |cost: i64| {
        capacity.into_iter().fold(Site::new(0).build_cost(cost), |site, most| site.capacity(most + cost % 7))
    };
    let mut sites: Vec<_> = (0..len).map(|_| candidate(300 + draw(20))).collect();
    sites.extend((0..40).map(|_| Site::new(1 + draw(3))));
    Problem::builder(sites, Distances::table(legs)).build().unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn matches_every_subset(case in any_case()) {
        let (len, far) = (case.rows.len(), case.distances());
        let (problem, mut costs) = (case.problem(len), vec![None; len + 1]);
        let money = |cost: Option<i64>| cost.map(|cost| Number::from(cost) * &case.units[1]);
        for subset in 0..1u32 << len {
            let open: Vec<_> = (0..len).map(|site| subset >> site & 1 == 1).collect();
            let (price, least) = (case.price(&open, &far), &mut costs[subset.count_ones() as usize]);
            prop_assert_eq!(problem.cost_of(&open).ok(), money(price));
            *least = price.into_iter().chain(*least).min();
        }
        for most in 0..=len {
            let problem = case.problem(most);
            let outcome = solve(&problem, &Limits::default());
            prop_assert_eq!(outcome.lower_bound().cloned(), money(costs[..=most].iter().copied().flatten().min()));
            match (outcome, costs.iter().position(Option::is_some)) {
                (Outcome::Optimal(plan), _) => check(&problem, &plan),
                (Outcome::Infeasible(Reason::TooFewDepots { fewest, .. }), needed) => prop_assert_eq!(Some(fewest), needed),
                (other, needed) => prop_assert!(other.reason().is_some() && needed.is_none()),
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn deep_trees_match_every_subset(seed in any::<u64>(), capacity in weighted(0.5, 18..40i64)) {
        let problem = scrambled(seed, 9, capacity);
        let price = |subset: u32| problem.cost_of(&Vec::from_iter((0..49).map(|site| site < 9 && subset >> site & 1 == 1))).ok();
        let outcome = solve(&problem, &Limits::default());
        prop_assert!(outcome.is_optimal());
        prop_assert_eq!(outcome.lower_bound().cloned(), (0..1 << 9).filter_map(price).min());
    }

    /// With little memory the lists are cut short, too.
    #[test]
    fn matches_the_method_for_lines(rows in vec((0..9000i64, 0..50i64, 0..9000i64), 120), most in 3..60usize, is_tight in any::<bool>()) {
        let sites = rows.iter().map(|&(at, goods, cost)| depots::Site::new(at, goods).build_cost(cost)).collect();
        let line = depots::Problem::builder(sites, Direction::Both).max_depots(most).build().unwrap();
        let least = depots::solve(&line, &Limits::default()).lower_bound().cloned().unwrap();
        let sites = rows.iter().map(|&(_, goods, cost)| Site::new(goods).build_cost(cost)).collect();
        let points = rows.iter().map(|row| [row.0.into(), Number::ZERO]).collect();
        let problem = Problem::builder(sites, Distances::plane(points)).max_depots(most).build().unwrap();
        let outcome = solve(&problem, &if is_tight { Limits::default().memory(250_000) } else { Limits::default() });
        check(&problem, outcome.plan().unwrap());
        prop_assert!(outcome.lower_bound() <= Some(&least) && (outcome.is_optimal() || is_tight));
    }
}

#[test]
fn a_sample_of_many_candidates_bounds_them_all() {
    let rows = || (0..10_500i64).map(|at| (at * at % 99_991, 1 + at % 7, at == 9));
    let sites =
        rows().map(|(at, goods, is_old)| depots::Site::new(at, goods).build_cost(50).required(is_old)).collect();
    let line = depots::Problem::builder(sites, Direction::Both).max_depots(6).build().unwrap();
    let least = depots::solve(&line, &Limits::default()).lower_bound().cloned().unwrap();
    let sites = rows().map(|(_, goods, is_old)| Site::new(goods).build_cost(50).required(is_old)).collect();
    let points = rows().map(|row| [row.0.into(), Number::ZERO]).collect();
    let problem = Problem::builder(sites, Distances::plane(points)).max_depots(6).build().unwrap();
    let outcome = solve(&problem, &Limits::default().gap(0.05).memory(60_000_000));
    let (plan, bound) = (outcome.plan().unwrap(), outcome.lower_bound().unwrap());
    assert_eq!(problem.cost_of(&plan.decisions()).as_ref(), Ok(plan.total_cost()));
    assert!(plan.total_cost() * &number("0.95") <= *bound && *bound <= least, "{bound} {least}");
}

/// The bound then comes closer to the plan's cost than floats can tell.
#[test]
fn costs_of_many_digits_are_proven() {
    for digits in 10..20 {
        let sites =
            (0..12).map(|at| Site::new(1 + at * at % 7).build_cost(Number::scientific(1, -digits) + Number::from(9)));
        let points = (0..12).map(|at| [at * at % 11, at * 5 % 13].map(Number::from)).collect();
        let problem = Problem::builder(sites.collect(), Distances::plane(points)).build().unwrap();
        assert!(solve(&problem, &Limits::default()).is_optimal());
    }
}

#[test]
fn threads_change_nothing() {
    let problem = scrambled(1, 45, None);
    let [one, many] = [1, 3].map(|threads| solve(&problem, &Limits::default().threads(threads).gap(0.001)));
    assert_eq!((one.lower_bound(), one.plan().unwrap().hauls()), (many.lower_bound(), many.plan().unwrap().hauls()));
}

#[test]
fn a_search_that_is_stopped_has_a_plan_and_a_bound() {
    for capacity in [None, Some(25)] {
        let problem = scrambled(2, 30, capacity);
        let least = solve(&problem, &Limits::default()).into_plan().unwrap().total_cost().clone();
        for (limits, share) in [(Limits::default().time(Duration::ZERO), "0"), (Limits::default().gap(0.1), "0.9")] {
            let Outcome::Stopped { plan: Some(plan), lower_bound, .. } = solve(&problem, &limits) else {
                panic!("{limits:?}")
            };
            check(&problem, &plan);
            assert!(plan.total_cost() * &number(share) <= lower_bound && lower_bound <= least);
        }
    }
}

#[test]
fn distances_are_rounded_down_exactly() {
    let between = |distances: Distances| {
        let (problem, mut found) = (Problem::builder(vec![Site::new(1); 2], distances).build().unwrap(), None);
        problem.distances(&[0], &[1], |_, row| found.clone_from(&row[0]));
        found.unwrap().to_string()
    };
    let points = |texts: [[&str; 2]; 2]| texts.map(|point| point.map(number)).to_vec();
    // In floats, 4.1 - 0.1 is below 4.
    assert_eq!(between(Distances::plane(points([["0.1", "1.1"], ["4.1", "4.1"]])).step(1)), "5");
    assert_eq!(between(Distances::plane(points([["0", "0"], ["10", "10"]]))), "14.14213");
    assert_eq!(between(Distances::sphere(points([["0", "179.5"], ["0", "-179.5"]]), number("6371.0088"))), "111.195");
}

proptest! {
    #![proptest_config(common::seeded(200))]

    #[test]
    fn the_general_solvers_agree(case in any_case(), most in 0..6usize, money in common::any_money()) {
        let problem = Case { units: [1.into(), money], ..case }.problem(most);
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
