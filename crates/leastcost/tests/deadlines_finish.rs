//! `deadlines` with typed links and a price on the finish, against trying every whole length of every job.

mod common;

use std::time::Duration;

use common::{any_unit, fraction, seeded};
use leastcost::deadlines::{Crews, Event, Job, Link, Problem, solve};
use leastcost::{Limits, Number, Outcome};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;

#[derive(Clone, Debug)]
struct Row {
    least: i64,
    spare: i64,
    price: i64,
    release: i64,
    deadline: Option<i64>,
    /// How many jobs back, from its finish, to this one's finish, and the lag.
    links: Vec<(usize, bool, bool, i64)>,
}

#[derive(Clone, Debug)]
struct Case {
    rows: Vec<Row>,
    crews: Crews,
    /// The overhead, the target, the penalty and the bonus.
    terms: [i64; 4],
    unit: Number,
}

fn any_case(jobs: usize) -> impl Strategy<Value = Case> {
    let link = prop_oneof![
        (1..5usize).prop_map(|back| (back, true, false, 0)),
        (1..4usize, any::<bool>(), any::<bool>(), -3..5i64)
    ];
    let (release, deadline) = (prop_oneof![3 => Just(0), 1 => 0..8i64], weighted(0.3, 3..3 * jobs as i64));
    let row = (0..4i64, 0..3i64, 0..9i64, release, deadline, vec(link, 0..4)).prop_map(
        |(least, spare, price, release, deadline, links)| Row { least, spare, price, release, deadline, links },
    );
    let price = || prop_oneof![Just(0), 0..14i64];
    let crews = prop_oneof![1 => Just(Crews::One), 3 => Just(Crews::Unlimited)];
    (vec(row, 0..=jobs), crews, (price(), -2..20i64, price(), price()), any_unit()).prop_map(
        |(mut rows, crews, terms, unit)| {
            for (job, row) in rows.iter_mut().enumerate() {
                row.links.retain(|&link| link.0 <= job && (crews == Crews::Unlimited || is_plain(link)));
            }
            Case { rows, crews, terms: terms.into(), unit }
        },
    )
}

fn is_plain(link: (usize, bool, bool, i64)) -> bool {
    matches!(link, (_, true, false, 0))
}

impl Case {
    fn time(&self, time: i64) -> Number {
        &self.unit * Number::from(time)
    }

    fn problem(&self, grace: &Number) -> Problem {
        let event = |is_finish| if is_finish { Event::Finish } else { Event::Start };
        let job = |(index, row): (usize, &Row)| {
            let (plain, typed): (Vec<_>, Vec<_>) = row.links.iter().copied().partition(|&link| is_plain(link));
            let job = Job::new(self.time(row.least + row.spare))
                .min_duration(self.time(row.least))
                .cost_per_unit(row.price)
                .release(self.time(row.release))
                .after(plain.iter().map(|link| index - link.0))
                .links(
                    typed.iter().map(|link| Link::new(index - link.0, event(link.1), event(link.2), self.time(link.3))),
                );
            row.deadline.into_iter().fold(job, |job, deadline| job.deadline(self.time(deadline) + grace))
        };
        let [overhead, target, penalty, bonus] = self.terms;
        let builder = Problem::builder(self.rows.iter().enumerate().map(job).collect()).crews(self.crews);
        let builder = builder.overhead_cost(overhead).target_finish(self.time(target));
        builder.late_penalty(penalty).early_bonus(bonus).build().unwrap()
    }

    /// The finish and the most that a job is late.
    fn outcome(&self, lengths: &[i64]) -> [i64; 2] {
        let (rows, jobs) = (&self.rows, 0..self.rows.len());
        let taken = |job: usize| if self.crews == Crews::One { 0 } else { lengths[job] };
        let mut starts: Vec<_> = rows.iter().map(|row| row.release).collect();
        let mut deadlines: Vec<_> = rows.iter().map(|row| row.deadline.unwrap_or(1000)).collect();
        for job in jobs.clone() {
            for &(back, from_finish, to_finish, lag) in &rows[job].links {
                let event = starts[job - back] + i64::from(from_finish) * taken(job - back);
                starts[job] = starts[job].max(event + lag - i64::from(to_finish) * taken(job));
            }
        }
        if self.crews == Crews::Unlimited {
            let end = |job: usize| starts[job] + lengths[job];
            let late = jobs.clone().map(|job| end(job) - deadlines[job]).fold(0, i64::max);
            return [jobs.map(end).fold(0, i64::max), late];
        }
        for job in jobs.clone().rev() {
            rows[job]
                .links
                .iter()
                .for_each(|link| deadlines[job - link.0] = deadlines[job - link.0].min(deadlines[job]));
        }
        let end = |from: i64, until: i64| {
            let within = jobs.clone().filter(|&job| starts[job] >= from && deadlines[job] <= until);
            within.map(|job| lengths[job]).reduce(|sum, more| sum + more).map(|work| from + work)
        };
        let lack = |&from: &i64| deadlines.iter().filter_map(|&until| Some(end(from, until)? - until)).max();
        [
            starts.iter().filter_map(|&from| end(from, 1000)).fold(0, i64::max),
            starts.iter().filter_map(lack).fold(0, i64::max),
        ]
    }

    /// The cost, the finish and the lateness of every choice of lengths, the full ones last.
    fn every_choice(&self) -> Vec<[i64; 3]> {
        let choices = self.rows.iter().fold(vec![Vec::new()], |choices, row| {
            let longer = |start: Vec<i64>| (0..=row.spare).map(move |more| [&start[..], &[row.least + more]].concat());
            choices.into_iter().flat_map(longer).collect()
        });
        let [overhead, target, penalty, bonus] = self.terms;
        let price = |lengths: Vec<i64>| {
            let [finish, late] = self.outcome(&lengths);
            let cuts = self.rows.iter().zip(lengths).map(|(row, length)| row.price * (row.least + row.spare - length));
            let off_target = (finish - target) * if finish > target { penalty } else { bonus };
            [cuts.sum::<i64>() + overhead * finish + off_target, finish, late]
        };
        choices.into_iter().map(price).collect()
    }
}

/// Solves, and has the plan priced again.
fn solved(problem: &Problem) -> Option<leastcost::deadlines::Plan> {
    let outcome = solve(problem, &Limits::default());
    assert!(outcome.is_optimal() || outcome.reason().is_some());
    outcome.into_plan().inspect(|plan| assert_eq!(problem.cost_of(&plan.decisions()).as_ref(), Ok(plan.total_cost())))
}

proptest! {
    #![proptest_config(seeded(2500))]

    #[test]
    fn matches_trying_every_length(case in any_case(7)) {
        let (problem, choices) = (case.problem(&Number::ZERO), case.every_choice());
        let least = |part: usize| case.time(choices.iter().map(|choice| choice[part]).min().unwrap());
        prop_assert_eq!(problem.normal_finish(), case.time(choices.last().unwrap()[1]));
        prop_assert_eq!([problem.shortest_finish(), problem.least_grace()], [least(1), least(2)]);
        let cheapest = choices.iter().filter(|choice| choice[2] == 0).map(|choice| choice[0]).min();
        prop_assert_eq!(solved(&problem).map(|plan| plan.total_cost().clone()), cheapest.map(|cost| case.time(cost)));
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn schedules_keep_their_links_and_savings_are_true(case in any_case(30)) {
        let grace = case.problem(&Number::ZERO).least_grace();
        let (problem, relaxed) = (case.problem(&grace), case.problem(&(grace + Number::from(1))));
        let plan = solved(&problem).unwrap();
        let at = |job, event| if event == Event::Start { plan.start(job) } else { plan.end(job) };
        for job in 0..problem.job_count() {
            prop_assert!(problem.links(job).iter().all(|link| at(job, link.to) >= at(link.job, link.from) + &link.lag));
            prop_assert!(problem.after(job).iter().all(|&earlier| plan.start(job) >= plan.end(earlier)));
            prop_assert!(plan.slack(job).is_none_or(|slack| !slack.is_negative()));
        }
        if case.crews == Crews::Unlimited || case.terms[0] > 0 {
            let saving: Number = plan.bottlenecks().iter().flat_map(|bottleneck| &bottleneck.saving).sum();
            prop_assert_eq!(saving, plan.total_cost() - solved(&relaxed).unwrap().total_cost());
        }
    }
}

/// Each job takes one pivot to be shortened and one to be let go, and the clock is read after 256.
#[test]
fn the_time_limit_also_ends_the_search_for_the_saving() {
    let problem = Problem::builder(vec![Job::new(2).cost_per_unit(2).deadline(fraction(3, 2)); 200]);
    let problem = problem.crews(Crews::Unlimited).build().unwrap();
    for (time, saving) in [(Duration::ZERO, None), (Limits::DEFAULT_TIME, Some(200.into()))] {
        let Outcome::Optimal(plan) = solve(&problem, &Limits::default().time(time)) else { panic!("it is not proven") };
        assert_eq!((plan.total_cost(), &plan.bottlenecks()[0].saving), (&200.into(), &saving));
    }
}

#[test]
fn a_stopped_project_with_overhead_has_a_valid_plan_and_bound() {
    let job = |job: usize| {
        let own = Job::new(4 + job * job % 7).min_duration(2).cost_per_unit(1 + job * 5 % 9);
        let overlap = job.checked_sub(1).map(|earlier| Link::new(earlier, Event::Start, Event::Start, 1));
        own.after([2 + job % 3, 2 + job * job % 5].into_iter().filter_map(|back| job.checked_sub(back))).links(overlap)
    };
    let builder = Problem::builder((0..900).map(job).collect()).crews(Crews::Unlimited);
    let problem = builder.overhead_cost(9).target_finish(2000).early_bonus(3).build().unwrap();
    let stopped = solve(&problem, &Limits::default().time(Duration::ZERO));
    let Outcome::Stopped { plan: Some(plan), lower_bound, .. } = stopped else { panic!("it was not stopped") };
    assert_eq!(problem.cost_of(&plan.decisions()).as_ref(), Ok(plan.total_cost()));
    assert!((&lower_bound..=plan.total_cost()).contains(&solved(&problem).unwrap().total_cost()));
}

#[test]
fn what_cannot_be_planned_is_refused() {
    let linked = |job| vec![Job::new(1), Job::new(1).links([Link::new(job, Event::Start, Event::Start, -5)])];
    let builders = [
        (Problem::builder(linked(0)), "links"),
        (Problem::builder(linked(1)).crews(Crews::Unlimited), "after"),
        (Problem::builder(linked(2)).crews(Crews::Unlimited), "after"),
        (Problem::builder(Vec::new()).overhead_cost(-1), "overhead_cost"),
        (Problem::builder(Vec::new()).early_bonus(1), "early_bonus"),
    ];
    for (builder, field) in builders {
        assert_eq!(builder.build().unwrap_err().field(), Some(field));
    }
}

proptest! {
    #![proptest_config(common::seeded(200))]

    #[test]
    fn the_general_solvers_agree(case in any_case(14)) {
        let problem = Case { unit: fraction(2, 7), ..case }.problem(&Number::ZERO);
        common::assert_model_agrees(
            solve(&problem, &Limits::default()).lower_bound(),
            |model| problem.formulate(model, Default::default()),
            |cuts, solution| problem.cost_of(&common::values(cuts, solution)),
        );
    }
}
