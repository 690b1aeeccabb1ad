//! `deadlines` with releases, links and crews, against trying every whole length of every job.

#[path = "../common/mod.rs"]
mod common;
mod naive;

use common::{fraction, number, seeded};
use leastcost::deadlines::{Crews, Job, Problem, Reason, solve};
use leastcost::{Limits, Number, Outcome};
use naive::*;
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn matches_trying_every_length(case in prop_oneof![3 => any_case(7, 8, 4), 1 => any_project(7)]) {
        let outcome = solved(&case.problem());
        prop_assert_eq!(outcome.plan().map(|plan| plan.total_cost().clone()), case.naive());
        let least: Vec<_> = case.rows.iter().map(|row| row.least).collect();
        let (from, until, jobs, missing, most) = match &outcome {
            Outcome::Infeasible(Reason::Chain { from, until, jobs, missing, .. }) => {
                prop_assert!(jobs.windows(2).all(|pair| case.rows[pair[1]].after.contains(&pair[0])));
                (from, until, jobs, missing, case.lack(&least)[0])
            }
            Outcome::Infeasible(Reason::Overbooked { from, until, jobs, missing, .. }) => (from, until, jobs, missing, case.lack(&least)[1]),
            _ => {
                case.check_schedule(outcome.plan().unwrap());
                case.check_savings(outcome.plan().unwrap());
                return Ok(());
            }
        };
        prop_assert_eq!(missing, &case.time(most));
        prop_assert_eq!(missing, &(case.time(jobs.iter().map(|&job| least[job]).sum()) - (until - from)));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn pricing_accepts_just_the_lengths_that_fit(case in any_case(6, 8, 3)) {
        let problem = case.problem();
        for lengths in case.every_choice() {
            let bought: Vec<_> = case.rows.iter().zip(&lengths).map(|(row, own)| case.time(row.full - own)).collect();
            prop_assert_eq!(problem.cost_of(&bought).is_ok(), case.lack(&lengths) == [0, 0]);
        }
    }

    #[test]
    fn larger_projects_match_cancelling_cycles(mut case in any_project(50), is_noisy in any::<bool>()) {
        case.is_noisy = is_noisy;
        let outcome = solved(&case.problem());
        prop_assert_eq!(outcome.plan().unwrap().total_cost(), &by_cancelling_cycles(&case));
        case.check_schedule(outcome.plan().unwrap());
        case.check_savings(outcome.plan().unwrap());
    }

    #[test]
    fn longer_queues_match_lengthening_the_dearest_first(mut case in any_case(40, 60, 8)) {
        case.crews = Crews::One;
        for row in &mut case.rows {
            (row.after, row.least) = (Vec::new(), row.least / 3);
            row.deadline = row.deadline.map(|deadline| row.release + (deadline - row.release) / 4 + 2 * row.least);
        }
        let mut lengths: Vec<_> = case.rows.iter().map(|row| row.least).collect();
        let outcome = solved(&case.problem());
        prop_assert_eq!(outcome.plan().is_some(), case.lack(&lengths) == [0, 0]);
        let Some(plan) = outcome.plan() else { return Ok(()) };
        let (mut by_price, mut cost): (Vec<_>, _) = (case.rows.iter().enumerate().collect(), 0);
        by_price.sort_by_key(|(_, row)| -row.price);
        for (job, row) in by_price {
            lengths[job] = row.full;
            lengths[job] -= case.lack(&lengths)[1];
            cost += row.price * (row.full - lengths[job]);
        }
        prop_assert_eq!(plan.total_cost(), &(case.time(cost) * &case.money));
        case.check_schedule(plan);
        case.check_savings(plan);
    }
}

/// The bridge is on the one longest chain and is the cheapest job there, so step-by-step crashing cuts it first. Two
/// units shorter, the first and last jobs must both be cut, and the bridge is best left whole.
#[test]
fn a_job_that_was_worth_shortening_is_lengthened_again() {
    let cuts = |deadline: i32| {
        let job = |duration: i32, price: i32| Job::new(duration).min_duration(duration - 1).cost_per_unit(price);
        let jobs = [job(3, 3), job(2, 1).after([0]), job(3, 3).after([1, 4]), job(4, 9).after([0]), job(4, 9)];
        let problem = Problem::builder(jobs.map(|job| job.deadline(deadline)).into()).crews(Crews::Unlimited);
        let outcome = solved(&problem.build().unwrap());
        (0..5).map(|job| outcome.plan().unwrap().shortened_by(job).to_i64().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!([cuts(7), cuts(6)], [[0, 1, 0, 0, 0], [1, 0, 1, 0, 0]]);
}

#[test]
fn a_stopped_project_has_a_valid_plan_and_bound() {
    let job = |job: usize| {
        let own = Job::new(4 + job * job % 7).min_duration(2).speedup(1 + job * 5 % 9).deadline(1500);
        own.after([2 + job % 3, 1 + job * job % 5].into_iter().filter_map(|back| job.checked_sub(back)))
    };
    let problem = Problem::builder((0..900).map(job).collect()).crews(Crews::Unlimited).build().unwrap();
    let stopped = solve(&problem, &Limits::default().time(std::time::Duration::ZERO));
    let Outcome::Stopped { plan: Some(plan), lower_bound, .. } = stopped else { panic!("it was not stopped") };
    let cost = problem.cost_of(&(0..900).map(|job| plan.shortened_by(job)).collect::<Vec<_>>()).unwrap();
    assert_eq!(&cost, plan.total_cost());
    assert!(!lower_bound.is_negative() && (lower_bound..cost).contains(solved(&problem).plan().unwrap().total_cost()));
}

/// The two later jobs together cost more than the first, by far less than the first rounding of the prices can see.
#[test]
fn prices_that_nearly_cancel_are_told_apart() {
    for offset in 0..8 {
        let job = |more: i32| Job::new(1).deadline(1).speedup(number("1e150") + Number::from(offset + more));
        let first = job(0).speedup(number("5e149") + fraction(offset.into(), 2));
        let jobs = vec![first, job(-1).after([0]), job(1).after([0])];
        let outcome = solved(&Problem::builder(jobs).crews(Crews::Unlimited).build().unwrap());
        assert_eq!(outcome.plan().unwrap().shortened_by(0), 1.into());
    }
}

#[test]
fn only_a_more_urgent_job_interrupts() {
    let jobs = vec![
        Job::new(1).release(1).deadline(20),
        Job::new(6).deadline(20),
        Job::new(0).release(2).deadline(2),
        Job::new(1).release(4).deadline(19),
    ];
    let outcome = solved(&Problem::builder(jobs).build().unwrap());
    assert_eq!(outcome.plan().unwrap().pieces(1).collect::<Vec<_>>(), [(0.into(), 4.into()), (5.into(), 7.into())]);
}

#[test]
fn slack_runs_to_a_deadline_or_else_to_the_end() {
    let jobs = vec![Job::new(2), Job::new(3).after([0]).deadline(6), Job::new(9), Job::new(4)];
    let outcome = solved(&Problem::builder(jobs).crews(Crews::Unlimited).build().unwrap());
    assert_eq!(
        [0, 1, 2, 3].map(|job| outcome.plan().unwrap().slack(job)),
        [1, 1, 0, 5].map(|slack| Some(slack.into()))
    );
}

#[test]
fn a_chain_of_a_million_jobs_needs_no_deep_stack() {
    const JOBS: usize = 1_000_000;
    for (crews, beside) in [(Crews::One, 0), (Crews::Unlimited, 0), (Crews::Unlimited, 1)] {
        let job = |job: usize| Job::new(2).min_duration(1).cost_per_unit(job).after((job + 1..JOBS).take(1));
        let jobs = (0..JOBS).map(job).chain(vec![Job::new(1); beside]).map(|job| job.deadline(JOBS / 2 * 3));
        let outcome = solved(&Problem::builder(jobs.collect()).crews(crews).build().unwrap());
        assert_eq!(outcome.plan().unwrap().total_cost(), &(0..JOBS / 2).sum::<usize>().into());
    }
}

proptest! {
    #![proptest_config(common::seeded(200))]

    #[test]
    fn the_general_solvers_agree(case in prop_oneof![any_case(12, 20, 4), any_project(20)], money in common::any_money()) {
        let problem = Case { time: fraction(1, 4), money, is_noisy: false, ..case }.problem();
        common::assert_model_agrees(
            solve(&problem, &Limits::default()).lower_bound(),
            |model| problem.formulate(model, Default::default()),
            |cuts, solution| problem.cost_of(&common::values(cuts, solution)),
        );
    }
}
