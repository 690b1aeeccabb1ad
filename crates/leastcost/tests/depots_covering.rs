//! `depots::map` where hauls cost nothing, and along many roads, against other ways to the same answer.

mod common;

use common::{back_ends, seeded};
use leastcost::depots::map::{Distances, Leg, Problem, Site, solve};
use leastcost::model::Model;
use leastcost::{Limits, Number, Outcome, Proof};
use proptest::collection::vec;
use proptest::prelude::*;

fn towns(points: &[([i64; 2], i64)], is_sphere: bool, reach: i64) -> Problem {
    let sites = points.iter().map(|&(_, cost)| Site::new(1).build_cost(cost)).collect();
    let degrees = points.iter().map(|(point, _)| point.map(|part| Number::scientific(part, -2)));
    let distances = match is_sphere {
        true => Distances::sphere(degrees.collect(), 5730),
        false => Distances::plane(points.iter().map(|(point, _)| point.map(Number::from)).collect()),
    };
    Problem::builder(sites, distances).haul_cost(0).max_distance(reach).build().unwrap()
}

fn scattered(count: usize, side: u64) -> Vec<([i64; 2], i64)> {
    let mut state = 3u64;
    let mut next = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 33) % side) as i64
    };
    (0..count).map(|_| ([next(), next()], 1)).collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Whole coordinates put many towns at just the longest haul.
    #[test]
    fn covers_cost_what_the_covering_model_does(
        points in prop_oneof![Just(1i64), Just(9)].prop_flat_map(|dearest| vec(([0..40i64, 0..40], 1..=dearest), 30..130)),
        is_sphere in any::<bool>(),
        reach in prop_oneof![Just(5i64), Just(10), Just(13)],
    ) {
        let problem = towns(&points, is_sphere, reach);
        let mut model = Model::default();
        problem.formulate(&mut model, Default::default()).unwrap();
        let least = model.solve(&Limits::default());
        for limits in back_ends() {
            let outcome = solve(&problem, &limits);
            prop_assert!(outcome.is_optimal() && least.is_optimal());
            prop_assert_eq!(outcome.lower_bound(), least.lower_bound());
        }
    }
}

#[test]
fn the_general_solver_finishes_what_the_tree_leaves() {
    // The lines of a space of 27 points need 18 to meet them all, and the linear bound is 9.
    let third = |one: usize, other: usize| {
        (0..3)
            .map(|at| 3usize.pow(at))
            .map(|place| (6 - one / place % 3 - other / place % 3) % 3 * place)
            .sum::<usize>()
    };
    let pairs = (0..27).flat_map(|one| (one + 1..27).map(move |other| [one, other, third(one, other)]));
    let lines = Vec::from_iter(pairs.filter(|line| line[1] < line[2]));
    let legs = lines.iter().zip(27..).flat_map(|(line, site)| line.map(|point| Leg::new(site, point, 1))).collect();
    let sites = [vec![Site::new(0).build_cost(1); 27], vec![Site::new(1); lines.len()]].concat();
    let problem = Problem::builder(sites, Distances::table(legs)).haul_cost(0).build().unwrap();
    let proofs = back_ends().into_iter().zip([Proof::Exact, Proof::Numerical]);
    for (limits, weakest) in proofs {
        let outcome = solve(&problem, &limits);
        assert_eq!(outcome.plan().unwrap().total_cost(), &18.into());
        assert!(outcome.proof().is_some_and(|proof| proof <= weakest));
    }
}

/// A disc of radius 100 covers a square of side 141, so 64 always do.
#[test]
fn many_towns_get_a_sensible_cover_from_the_first_plan_and_from_a_sample() {
    let problem = towns(&scattered(12_000, 1000), false, 100);
    for limits in [Limits::default().gap(1.5), Limits::default().gap(1.5).memory(16 << 20)] {
        let Outcome::Stopped { plan: Some(plan), .. } = solve(&problem, &limits) else { panic!("it has no plan") };
        assert!(plan.depots().len() <= 70, "{} depots", plan.depots().len());
    }
}

/// On a whole grid of roads, a way is as long as its two sides.
#[test]
fn searches_that_end_early_along_roads_agree_with_the_table() {
    const SIDE: usize = 170;
    let mut junctions =
        Vec::from_iter(scattered(620, SIDE as u64).iter().map(|([x, y], _)| *x as usize * SIDE + *y as usize));
    junctions.push(junctions[0]);
    let onward = |at: usize| [(at % SIDE + 1 < SIDE).then_some(at + 1), Some(at + SIDE).filter(|&to| to < SIDE * SIDE)];
    let roads =
        (0..SIDE * SIDE).flat_map(|at| onward(at).into_iter().flatten().flat_map(move |to| [[at, to], [to, at]]));
    let roads = Distances::roads(junctions.clone(), roads.map(|[from, to]| Leg::new(from, to, 1)).collect());
    let apart = |one: usize, other: usize| (one / SIDE).abs_diff(other / SIDE) + (one % SIDE).abs_diff(other % SIDE);
    let pairs = (0..junctions.len()).flat_map(|from| (0..junctions.len()).map(move |to| [from, to]));
    let table =
        Distances::table(pairs.map(|[from, to]| Leg::new(from, to, apart(junctions[from], junctions[to]))).collect());
    let [along, given] = [roads, table].map(|distances| {
        let sites = (0..junctions.len()).map(|site| Site::new(1 + site % 5).build_cost(40 + site % 23)).collect();
        let outcome = solve(&Problem::builder(sites, distances).build().unwrap(), &Limits::default());
        assert!(outcome.is_optimal());
        outcome.lower_bound().cloned()
    });
    assert_eq!(along, given);
}
