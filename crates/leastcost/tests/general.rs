//! The general solver at its limits, with back ends that fail, and with limits that clash.

mod common;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use common::{back_ends, number};
use leastcost::deadlines::{self, Crews, Event, Job, Link, Problem, Reason};
use leastcost::internal::{Backend, Ending, Found, Microlp, Program, Settings, Watch, with_backend};
use leastcost::model::{Limit, Model, Name, Sense, plus};
use leastcost::{ErrorKind, Limits, Number, Outcome, Proof};

/// Layers of jobs with four options each, of which a hundred are a long search.
fn project(jobs: usize) -> Problem {
    let mut state = 7u64;
    let mut below = move |limit: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) % limit
    };
    let job = |index: usize| {
        let duration = 40 + below(40);
        let options: Vec<_> = (1..=4).map(|step| (duration - 7 * step - below(7), 900 * step + below(900))).collect();
        let after: Vec<_> = (0..3).filter_map(|_| (index / 12 * 12).checked_sub(1 + below(12) as usize)).collect();
        Job::new(duration).options(options).after(after)
    };
    Problem::builder((0..jobs).map(job).collect()).crews(Crews::Unlimited).overhead_cost(1100).build().unwrap()
}

#[test]
fn each_limit_leaves_a_plan_and_a_bound() {
    let problem = project(360);
    for limits in back_ends() {
        let flag = Arc::new(AtomicBool::new(false));
        let told = Arc::clone(&flag);
        let interrupted = limits.clone().interrupt(flag).progress(move |_| told.store(true, Ordering::Relaxed));
        let ways =
            [limits.clone().time(Duration::from_millis(50)), limits.clone().memory(1000), limits.gap(0.3), interrupted];
        for limits in ways {
            let Outcome::Stopped { plan: Some(plan), lower_bound, .. } = deadlines::solve(&problem, &limits) else {
                panic!("{limits:?} did not stop it");
            };
            assert_eq!(problem.cost_of(&plan.decisions()).as_ref(), Ok(plan.total_cost()));
            assert!(lower_bound < *plan.total_cost());
        }
    }
}

/// Changes what microlp finds, for its first `times` calls.
struct Faulty {
    change: fn(Found) -> Result<Found, String>,
    times: AtomicUsize,
}

impl Backend for Faulty {
    fn name(&self) -> String {
        "Faulty 1".into()
    }

    fn solve(&self, program: &Program, settings: &Settings, watch: Watch<'_>) -> Result<Found, String> {
        let found = Microlp.solve(program, settings, watch)?;
        match self.times.try_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1)) {
            Ok(_) => (self.change)(found),
            Err(_) => Ok(found),
        }
    }
}

fn faulty(change: fn(Found) -> Result<Found, String>, times: usize) -> Limits {
    with_backend(Limits::default(), Some(Box::leak(Box::new(Faulty { change, times: times.into() }))))
}

const FAULTS: [fn(Found) -> Result<Found, String>; 4] = [
    |_| Err("it broke down".into()),
    |found| Ok(Found { values: found.values.map(|values| vec![0.0; values.len()]), ..found }),
    |found| Ok(Found { values: found.values.map(|values| vec![f64::NAN; values.len()]), ..found }),
    |found| Ok(Found { values: None, bound: found.bound * 2.0, ..found }),
];

#[test]
fn a_back_end_that_fails_gives_a_message_and_never_a_wrong_plan() {
    let mut model = Model::default();
    let packs = model.integer(Name::alone("packs"), &3.into(), &9.into());
    model.rule(Name::alone("need"), [(2.into(), packs)], Sense::AtLeast, &5.into()).unwrap();
    for change in FAULTS {
        let outcome = model.solve(&faulty(change, usize::MAX));
        assert!(matches!(&outcome, Outcome::Failed(why) if why.contains("Faulty 1")), "{outcome:?}");
        let again = model.solve(&faulty(change, 1));
        assert_eq!((again.lower_bound(), again.is_optimal()), (Some(&9.into()), true));
    }
}

#[test]
fn a_plan_of_our_own_is_not_called_optimal_on_a_failing_back_end() {
    let problem = project(16);
    let least = deadlines::solve(&problem, &Limits::default()).into_plan().unwrap().total_cost().clone();
    let denial: fn(Found) -> _ = |_| Ok(Found { ending: Ending::Infeasible, values: None, bound: f64::INFINITY });
    for change in FAULTS.into_iter().chain([denial]) {
        let outcome = deadlines::solve(&problem, &faulty(change, usize::MAX));
        assert!(matches!(&outcome, Outcome::Failed(why) if why.contains("Faulty 1")), "{outcome:?} for {least}");
    }
}

#[test]
fn costs_far_apart_in_one_model_are_told_apart() {
    for limits in back_ends() {
        let mut model = Model::default();
        let costs = ["0.000003", "0.000002", "0.0000021", "1000000000"].map(number);
        let choices = costs.each_ref().map(|cost| model.choice(Name::alone("take"), cost));
        model.rule(Name::alone("two"), choices.map(plus), Sense::AtLeast, &2.into()).unwrap();
        let outcome = model.solve(&limits);
        assert_eq!((outcome.lower_bound(), outcome.proof()), (Some(&number("0.0000041")), Some(Proof::Numerical)));
    }
}

#[test]
fn a_clash_has_only_the_limits_that_it_needs() {
    for limits in back_ends() {
        let mut model = Model::default();
        let amounts = [0, 1, 2].map(|row| model.variable(Name::of("amount", row), &1.into(), None));
        for (row, least) in [4, 0, 7].into_iter().enumerate() {
            let limit = Limit::new("minimum", Some(row), least);
            model.limit(limit, Name::of("least", row), [plus(amounts[row])], Sense::AtLeast, &least.into()).unwrap();
        }
        let budget = Limit::new("budget", None, 9);
        model.limit(budget, Name::alone("budget"), amounts.map(plus), Sense::AtMost, &9.into()).unwrap();
        assert_eq!(
            model.solve(&limits).reason().unwrap().to_string(),
            "no plan keeps the minimum of 4 at index 0 and the minimum of 7 at index 2 and the budget of 9; \
             2 for the first would do"
        );
    }
}

#[test]
fn deadlines_that_only_a_length_between_options_would_keep_clash() {
    let pour = Job::new(6);
    let cable = Job::new(2).options([(8, 5)]).links([Link::new(0, Event::Finish, Event::Finish, 0)]).deadline(6);
    let test = Job::new(3).links([Link::new(1, Event::Start, Event::Start, 0)]).deadline(4);
    let problem = Problem::builder(vec![pour, cable, test]).crews(Crews::Unlimited).build().unwrap();
    let Some(Reason::Clash(clash)) = deadlines::solve(&problem, &Limits::default()).reason().cloned() else { panic!() };
    assert_eq!(Vec::from_iter(clash.limits.iter().map(|limit| limit.row)), [Some(1), Some(2)]);
    assert_eq!((clash.nearest, problem.least_grace()), (Some(8.into()), 2.into()));
}

#[test]
fn a_model_that_cannot_be_solved_or_built_says_why() {
    let sources = vec![leastcost::allocate::Source::quadratic(1, 1)];
    let problem = leastcost::allocate::Problem::builder(sources, 5).build().unwrap();
    let mut model = Model::default();
    problem.formulate(&mut model, Default::default()).unwrap();
    assert!(matches!(model.solve(&Limits::default()), Outcome::Failed(why) if why.contains("quadratic")));

    let mut endless = Model::default();
    endless.variable(Name::alone("gain"), &Number::from(-1), None);
    assert!(matches!(endless.solve(&Limits::default()), Outcome::Failed(why) if why.contains("without end")));

    let mut interrupted = Model::default().interrupt(Arc::new(true.into()));
    assert_eq!(problem.formulate(&mut interrupted, Default::default()).unwrap_err().kind(), ErrorKind::Interrupted);
}
