//! What the solvers' tests share.
#![allow(dead_code, reason = "each test program uses a part")]

use leastcost::internal::{Microlp, with_backend};
use leastcost::model::{Clash, Model, Solution, Sum};
use leastcost::{Error, Limits, Number, Outcome};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The same `cases` on every run. Set `PROPTEST_RNG_SEED` and `PROPTEST_CASES` to try others.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

pub fn number(text: &str) -> Number {
    text.parse().unwrap()
}

pub fn fraction(numerator: i64, denominator: i64) -> Number {
    Number::ratio(numerator, denominator).unwrap()
}

/// A unit of measure. Between them, they put a problem into every integer width, and close to the edges of each.
pub fn any_unit() -> impl Strategy<Value = Number> {
    prop_oneof![
        3 => Just(Number::from(1)),
        3 => (1..1000, -15..40).prop_map(|(mantissa, exponent)| number(&format!("{mantissa}e{exponent}"))),
        1 => Just(fraction(2, 7)),
    ]
}

/// A unit of money that a general solver is to cope with: from a millionth to a billion.
pub fn any_money() -> impl Strategy<Value = Number> {
    (1..100i64, -6..8).prop_map(|(mantissa, exponent)| Number::scientific(mantissa, exponent))
}

/// Limits for each general solver of this build.
pub fn back_ends() -> Vec<Limits> {
    let microlp = with_backend(Limits::default(), Some(&Microlp));
    [microlp].into_iter().chain(cfg!(feature = "highs").then(Limits::default)).collect()
}

/// Each general solver must find a problem's `least` cost in its model, to its gap, with a plan that `price` audits at its own cost.
/// Gives what the last one says clashes, if there is no plan.
#[track_caller]
pub fn assert_model_agrees<D>(
    least: Option<&Number>,
    formulate: impl FnOnce(&mut Model) -> Result<D, Error>,
    price: impl Fn(&D, &Solution) -> Result<Number, Error>,
) -> Option<Clash> {
    assert_model_never_errs(false, least, formulate, price)
}

/// Likewise, but if it `may_fail`, a solver may say that it did.
#[track_caller]
pub fn assert_model_never_errs<D>(
    may_fail: bool,
    least: Option<&Number>,
    formulate: impl FnOnce(&mut Model) -> Result<D, Error>,
    price: impl Fn(&D, &Solution) -> Result<Number, Error>,
) -> Option<Clash> {
    let mut model = Model::default();
    let decisions = formulate(&mut model).unwrap();
    let mut clash = None;
    for limits in back_ends() {
        match (model.solve(&limits), least) {
            (Outcome::Optimal(solution), Some(least)) => {
                assert_eq!(price(&decisions, &solution).as_ref(), Ok(solution.total_cost()));
                let excess = solution.total_cost() - least;
                assert!(!excess.is_negative() && excess <= least.abs() * number("1e-7"), "{solution:?} for {least}");
            }
            (Outcome::Infeasible(found), None) => clash = Some(found),
            (Outcome::Failed(_), _) if may_fail => {}
            (outcome, _) => panic!("{outcome:?} for {least:?}"),
        }
    }
    clash
}

pub fn values(sums: &[Sum], solution: &Solution) -> Vec<Number> {
    sums.iter().map(|sum| solution.value(sum)).collect()
}
