//! `deadlines` with options, on networks that are mostly series and parallels, against pricing every choice.

mod common;

use common::{back_ends, seeded};
use leastcost::Number;
use leastcost::deadlines::{Crews, Event, Job, Link, Problem, solve};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;

#[derive(Clone, Debug)]
struct Row {
    duration: i64,
    options: Vec<(i64, i64)>,
    /// Whether it runs beside the job before it, or else after that job and those beside it.
    is_beside: bool,
    release: Option<i64>,
    deadline: Option<i64>,
    lateness_cost: Option<i64>,
    /// How many jobs back, whether from its start, and whether to this one's finish.
    link: Option<(usize, bool, bool)>,
}

fn any_row() -> impl Strategy<Value = Row> {
    let dates = (weighted(0.15, 0..9i64), weighted(0.2, 3..25i64), weighted(0.4, 0..6i64));
    let link = weighted(0.15, (1..4usize, any::<bool>(), any::<bool>()));
    (0..7i64, vec((0..8i64, -3..12i64), 0..3), any::<bool>(), dates, link).prop_map(
        |(duration, options, is_beside, (release, deadline, lateness_cost), link)| Row {
            duration,
            options,
            is_beside,
            release,
            deadline,
            lateness_cost: deadline.and(lateness_cost),
            link,
        },
    )
}

fn problem(rows: &[Row], usual_deadline: Option<i64>, overhead_cost: i64) -> Problem {
    let [mut before, mut beside] = [Vec::new(), Vec::new()];
    let job = |(index, row): (usize, &Row)| {
        if !row.is_beside {
            before = std::mem::take(&mut beside);
        }
        beside.push(index);
        let link = row.link.and_then(|(back, from_start, to_finish)| {
            let from = if from_start { Event::Start } else { Event::Finish };
            Some(Link::new(index.checked_sub(back)?, from, if to_finish { Event::Finish } else { Event::Start }, 1))
        });
        let job = Job::new(row.duration).options(row.options.clone()).after(before.clone()).links(link);
        let job = row.deadline.or(usual_deadline).into_iter().fold(job, Job::deadline);
        row.lateness_cost.into_iter().fold(job, Job::lateness_cost).release(row.release.unwrap_or(0))
    };
    let builder = Problem::builder(rows.iter().enumerate().map(job).collect());
    builder.crews(Crews::Unlimited).overhead_cost(overhead_cost).build().unwrap()
}

fn naive(problem: &Problem, taken: &mut Vec<Number>) -> Option<Number> {
    if taken.len() == problem.job_count() {
        return problem.cost_of(taken).ok();
    }
    let options = 0..=problem.options(taken.len()).len();
    let with = |option: usize| {
        taken.push(option.into());
        let cost = naive(problem, taken);
        taken.pop();
        cost
    };
    options.filter_map(with).min()
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn matches_pricing_every_choice(rows in vec(any_row(), 1..8), deadline in weighted(0.5, 5..22i64), overhead in 0..5i64) {
        let problem = problem(&rows, deadline, overhead);
        let least = naive(&problem, &mut Vec::new());
        for limits in back_ends() {
            let outcome = solve(&problem, &limits);
            prop_assert!(outcome.is_optimal() || outcome.reason().is_some());
            prop_assert_eq!(outcome.plan().map(|plan| plan.total_cost()), least.as_ref());
        }
    }
}
