//! `deadlines` with releases, links and crews, against trying every whole length of every job.

mod common;

use common::{any_unit, fraction, number, seeded};
use leastcost::deadlines::{Crews, Job, Plan, Problem, Reason, solve};
use leastcost::{Limits, Number, Outcome};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;

#[derive(Clone, Debug)]
struct Row {
    least: i64,
    full: i64,
    release: i64,
    deadline: Option<i64>,
    price: i64,
    after: Vec<usize>,
}

/// Rows, with the units of their times and prices.
#[derive(Clone, Debug)]
struct Case {
    rows: Vec<Row>,
    crews: Crews,
    time: Number,
    money: Number,
    /// Whether prices differ by tiny fractions that have no modest common denominator, and nearly cancel.
    is_noisy: bool,
}

impl Case {
    fn time(&self, value: i64) -> Number {
        &self.time * Number::from(value)
    }

    fn price(&self, row: &Row) -> Number {
        let noise = Number::from(i32::from(self.is_noisy))
            .checked_div(&(number("1e90") + Number::from(row.full * 3 + row.least)));
        &self.money * Number::from(row.price) + noise.unwrap()
    }

    /// The problem, with its releases and deadlines moved.
    fn moved(&self, release: impl Fn(Number) -> Number, deadline: impl Fn(Number) -> Number) -> Problem {
        let job = |row: &Row| {
            let job = Job::new(self.time(row.full)).min_duration(self.time(row.least)).after(row.after.clone());
            let job = job.release(release(self.time(row.release))).cost_per_unit(self.price(row));
            row.deadline.into_iter().fold(job, |job, due| job.deadline(deadline(self.time(due))))
        };
        Problem::builder(self.rows.iter().map(job).collect()).crews(self.crews).build().unwrap()
    }

    fn problem(&self) -> Problem {
        self.moved(|time| time, |time| time)
    }

    fn earliest_end(&self, job: usize, lengths: &[i64]) -> i64 {
        let row = &self.rows[job];
        row.after.iter().map(|&earlier| self.earliest_end(earlier, lengths)).fold(row.release, i64::max) + lengths[job]
    }

    fn latest_end(&self, job: usize, lengths: &[i64]) -> Option<i64> {
        let followers = (0..self.rows.len()).filter(|&later| self.rows[later].after.contains(&job));
        let starts = followers.filter_map(|later| Some(self.latest_end(later, lengths)? - lengths[later]));
        starts.chain(self.rows[job].deadline).min()
    }

    /// The most time that a chain lacks, and that a window lacks.
    fn lack(&self, lengths: &[i64]) -> [i64; 2] {
        let (jobs, none) = (0..self.rows.len(), vec![0; self.rows.len()]);
        let late = jobs.clone().filter_map(|job| Some(self.earliest_end(job, lengths) - self.rows[job].deadline?));
        let windows: Vec<_> = jobs
            .filter(|_| self.crews == Crews::One)
            .filter_map(|job| Some((self.earliest_end(job, &none), self.latest_end(job, &none)?, lengths[job])))
            .collect();
        let load =
            |from, until| windows.iter().filter(|job| from <= job.0 && job.1 <= until).map(|job| job.2).sum::<i64>();
        let pairs = windows.iter().flat_map(|first| windows.iter().map(|last| (first.0, last.1)));
        let over = pairs.filter(|(from, until)| from <= until).map(|(from, until)| load(from, until) - (until - from));
        [late.fold(0, i64::max), over.fold(0, i64::max)]
    }

    fn every_choice(&self) -> Vec<Vec<i64>> {
        self.rows.iter().fold(vec![Vec::new()], |choices, row| {
            let longer = |lengths: &Vec<i64>| {
                (row.least..=row.full).map(|own| [lengths, &[own][..]].concat()).collect::<Vec<_>>()
            };
            choices.iter().flat_map(longer).collect()
        })
    }

    fn naive(&self) -> Option<Number> {
        let cost =
            |lengths: Vec<i64>| self.rows.iter().zip(lengths).map(|(row, own)| row.price * (row.full - own)).sum();
        let least = self.every_choice().into_iter().filter(|lengths| self.lack(lengths) == [0, 0]).map(cost).min();
        least.map(|cost| self.time(cost) * &self.money)
    }

    fn check_schedule(&self, plan: &Plan) {
        let bought: Vec<_> = (0..self.rows.len()).map(|job| plan.shortened_by(job)).collect();
        assert_eq!(&self.problem().cost_of(&bought).unwrap(), plan.total_cost());
        assert!(plan.order().len() == self.rows.len() && plan.order().is_sorted_by_key(|&job| plan.start(job)));
        let mut all = Vec::new();
        for (job, row) in self.rows.iter().enumerate() {
            let ready = row.after.iter().map(|&earlier| plan.end(earlier)).fold(self.time(row.release), Ord::max);
            assert!(plan.start(job) == ready || (self.crews == Crews::One && plan.start(job) > ready));
            assert!(row.deadline.is_none_or(|deadline| plan.end(job) <= self.time(deadline)));
            let pieces: Vec<_> = plan.pieces(job).collect();
            assert_eq!(
                pieces.iter().map(|(start, end)| end - start).sum::<Number>(),
                self.time(row.full) - &bought[job]
            );
            assert_eq!(pieces.first().map_or(plan.end(job), |first| first.0.clone()), plan.start(job));
            assert_eq!(pieces.last().map_or(plan.start(job), |last| last.1.clone()), plan.end(job));
            assert!(pieces.windows(2).all(|pair| pair[0].1 < pair[1].0));
            assert_eq!(plan.slack(job).is_some(), self.crews == Crews::Unlimited);
            all.extend(pieces.into_iter().map(|piece| (piece, job)));
        }
        all.sort();
        for pair in all.windows(2).filter(|_| self.crews == Crews::One) {
            assert!(pair[0].0.1 <= pair[1].0.0);
        }
    }

    fn check_savings(&self, plan: &Plan) {
        let later = |time: Number| time + Number::from(1);
        for bottleneck in plan.bottlenecks() {
            let widened = |time: Number| if time >= bottleneck.until { later(time) } else { time };
            let problem =
                if self.crews == Crews::One { self.moved(widened, widened) } else { self.moved(|time| time, later) };
            let saving = plan.total_cost() - solved(&problem).plan().unwrap().total_cost();
            assert!(saving > Number::ZERO);
            assert_eq!(bottleneck.saving, Some(saving), "{bottleneck:?}");
        }
    }
}

fn solved(problem: &Problem) -> Outcome<Plan, Reason> {
    solve(problem, &Limits::default())
}

/// Up to `most` jobs over about `horizon`, each up to `longest`. Links may point either way, but form no cycle.
fn any_case(most: usize, horizon: i64, longest: i64) -> impl Strategy<Value = Case> {
    let times = (0..longest / 2 + 1, 0..longest, weighted(0.6, 0..horizon), weighted(0.8, 0..horizon));
    let rows = vec((times, 0..9i64, any::<u8>(), vec(0..most, 0..4)), 0..most);
    let crews = prop_oneof![Just(Crews::One), Just(Crews::Unlimited)];
    let time = prop_oneof![any_unit(), (1..9i64).prop_map(|parts| fraction(1, parts))];
    (rows, crews, 0..4usize, time, any_unit()).prop_map(move |(drawn, crews, links, time, money)| {
        let turn = |job: usize| (drawn[job].0.2.unwrap_or(0) + drawn[job].0.3.unwrap_or(horizon), drawn[job].2, job);
        let row = |job: usize| {
            let ((least, reducible, release, window), price, _, ref after) = drawn[job];
            let after = after.iter().take(links).map(|earlier| earlier % drawn.len());
            let (release, after) = (release.unwrap_or(0), after.filter(|&earlier| turn(earlier) < turn(job)).collect());
            Row {
                least,
                full: least + reducible,
                release,
                deadline: window.map(|window| release + window),
                price,
                after,
            }
        };
        Case { rows: (0..drawn.len()).map(row).collect(), crews, time, money, is_noisy: false }
    })
}

/// A project that is crashed part of the way to its shortest, so that many chains compete.
fn any_project(most: usize) -> impl Strategy<Value = Case> {
    let rows = vec((0..3i64, 0..3i64, weighted(0.1, 0..6i64), 0..9i64, vec(1..5usize, 0..4)), 1..most);
    (rows, 0..5i64, any_unit(), any_unit()).prop_map(|(drawn, spare, time, money)| {
        let (mut rows, mut ends) = (Vec::new(), Vec::<i64>::new());
        for (job, (least, reducible, release, price, back)) in drawn.into_iter().enumerate() {
            let (after, release): (Vec<_>, _) =
                (back.iter().filter_map(|&back| job.checked_sub(back)).collect(), release.unwrap_or(0));
            ends.push(after.iter().map(|&earlier| ends[earlier]).fold(release, i64::max) + least);
            rows.push(Row { least, full: least + reducible, release, deadline: None, price, after });
        }
        let deadline = ends.iter().max().map(|end| end + spare * (1 + rows.len() as i64 / 20));
        rows.iter_mut().for_each(|row| row.deadline = deadline);
        Case { rows, crews: Crews::Unlimited, time, money, is_noisy: false }
    })
}

/// The cost by sending flow round one improving cycle after another, which shares nothing with the simplex method.
fn by_cancelling_cycles(case: &Case) -> Number {
    // Each arc is its events, its length and its room, and is followed by its reverse.
    let mut arcs = Vec::new();
    let mut add = |from: usize, to: usize, length: i64, room: Number| {
        arcs.extend([(from, to, length, room), (to, from, -length, Number::ZERO)])
    };
    for (job, row) in case.rows.iter().enumerate() {
        let (start, end, endless) = (2 * job + 1, 2 * job + 2, || number("1e60"));
        add(0, start, row.release, endless());
        add(start, end, row.full, case.price(row));
        add(start, end, row.least, endless());
        row.after.iter().for_each(|earlier| add(2 * earlier + 2, start, 0, endless()));
        row.deadline.iter().for_each(|deadline| add(end, 0, -deadline, endless()));
    }
    let (events, mut total) = (2 * case.rows.len() + 1, Number::ZERO);
    loop {
        let (mut times, mut way_in, mut changed) = (vec![0; events], vec![0; events], None);
        for _ in 0..=events {
            changed = None;
            for (arc, &(from, to, length, ref room)) in arcs.iter().enumerate() {
                if !room.is_zero() && times[from] + length > times[to] {
                    (times[to], way_in[to], changed) = (times[from] + length, arc, Some(to));
                }
            }
        }
        let Some(event) = changed else { return total * &case.time };
        let first = way_in[(0..events).fold(event, |event, _| arcs[way_in[event]].0)];
        let before = |&arc: &usize| Some(way_in[arcs[arc].0]).filter(|&arc| arc != first);
        let cycle: Vec<_> = std::iter::successors(Some(first), before).collect();
        let sent = cycle.iter().map(|&arc| &arcs[arc].3).min().unwrap().clone();
        for arc in cycle {
            total += &(&sent * Number::from(arcs[arc].2));
            arcs[arc].3 -= &sent;
            arcs[arc ^ 1].3 += &sent;
        }
    }
}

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
