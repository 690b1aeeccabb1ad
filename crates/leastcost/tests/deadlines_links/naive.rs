//! Random problems in small whole numbers, and naive ways to solve and check them.

use crate::common::{any_unit, fraction, number};
use leastcost::deadlines::{Crews, Job, Plan, Problem, Reason, solve};
use leastcost::{Limits, Number, Outcome};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;

#[derive(Clone, Debug)]
pub struct Row {
    pub least: i64,
    pub full: i64,
    pub release: i64,
    pub deadline: Option<i64>,
    pub price: i64,
    pub after: Vec<usize>,
}

/// Rows, with the units of their times and prices.
#[derive(Clone, Debug)]
pub struct Case {
    pub rows: Vec<Row>,
    pub crews: Crews,
    pub time: Number,
    pub money: Number,
    /// Whether prices differ by tiny fractions that have no modest common denominator, and nearly cancel.
    pub is_noisy: bool,
}

impl Case {
    pub fn time(&self, value: i64) -> Number {
        &self.time * Number::from(value)
    }

    pub fn price(&self, row: &Row) -> Number {
        let noise = Number::from(i32::from(self.is_noisy))
            .checked_div(&(number("1e90") + Number::from(row.full * 3 + row.least)));
        &self.money * Number::from(row.price) + noise.unwrap()
    }

    /// The problem, with its releases and deadlines moved.
    pub fn moved(&self, release: impl Fn(Number) -> Number, deadline: impl Fn(Number) -> Number) -> Problem {
        let job = |row: &Row| {
            let job = Job::new(self.time(row.full)).min_duration(self.time(row.least)).after(row.after.clone());
            let job = job.release(release(self.time(row.release))).cost_per_unit(self.price(row));
            row.deadline.into_iter().fold(job, |job, due| job.deadline(deadline(self.time(due))))
        };
        Problem::builder(self.rows.iter().map(job).collect()).crews(self.crews).build().unwrap()
    }

    pub fn problem(&self) -> Problem {
        self.moved(|time| time, |time| time)
    }

    pub fn earliest_end(&self, job: usize, lengths: &[i64]) -> i64 {
        let row = &self.rows[job];
        row.after.iter().map(|&earlier| self.earliest_end(earlier, lengths)).fold(row.release, i64::max) + lengths[job]
    }

    pub fn latest_end(&self, job: usize, lengths: &[i64]) -> Option<i64> {
        let followers = (0..self.rows.len()).filter(|&later| self.rows[later].after.contains(&job));
        let starts = followers.filter_map(|later| Some(self.latest_end(later, lengths)? - lengths[later]));
        starts.chain(self.rows[job].deadline).min()
    }

    /// The most time that a chain lacks, and that a window lacks.
    pub fn lack(&self, lengths: &[i64]) -> [i64; 2] {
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

    pub fn every_choice(&self) -> Vec<Vec<i64>> {
        self.rows.iter().fold(vec![Vec::new()], |choices, row| {
            let longer = |lengths: &Vec<i64>| {
                (row.least..=row.full).map(|own| [lengths, &[own][..]].concat()).collect::<Vec<_>>()
            };
            choices.iter().flat_map(longer).collect()
        })
    }

    pub fn naive(&self) -> Option<Number> {
        let cost =
            |lengths: Vec<i64>| self.rows.iter().zip(lengths).map(|(row, own)| row.price * (row.full - own)).sum();
        let least = self.every_choice().into_iter().filter(|lengths| self.lack(lengths) == [0, 0]).map(cost).min();
        least.map(|cost| self.time(cost) * &self.money)
    }

    pub fn check_schedule(&self, plan: &Plan) {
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

    pub fn check_savings(&self, plan: &Plan) {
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

pub fn solved(problem: &Problem) -> Outcome<Plan, Reason> {
    solve(problem, &Limits::default())
}

/// Up to `most` jobs over about `horizon`, each up to `longest`. Links may point either way, but form no cycle.
pub fn any_case(most: usize, horizon: i64, longest: i64) -> impl Strategy<Value = Case> {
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
pub fn any_project(most: usize) -> impl Strategy<Value = Case> {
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
pub fn by_cancelling_cycles(case: &Case) -> Number {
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
    // Wide cycles come first. With prices that nearly tie, narrow ones could go on almost for ever.
    let mut least_room = number("1e59");
    loop {
        let is_open: Vec<_> = arcs.iter().map(|arc| arc.3 >= least_room).collect();
        let (mut times, mut way_in, mut changed) = (vec![0; events], vec![0; events], None);
        for _ in 0..=events {
            changed = None;
            for (arc, &(from, to, length, _)) in arcs.iter().enumerate() {
                if is_open[arc] && times[from] + length > times[to] {
                    (times[to], way_in[to], changed) = (times[from] + length, arc, Some(to));
                }
            }
        }
        let Some(event) = changed else {
            let closed = arcs.iter().map(|arc| &arc.3).filter(|room| !room.is_zero() && **room < least_room);
            let Some(widest) = closed.max() else { return total * &case.time };
            least_room = widest * number("0.25");
            continue;
        };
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
