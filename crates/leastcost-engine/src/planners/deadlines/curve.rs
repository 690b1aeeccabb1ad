//! The time-cost curve: what it costs to finish by each time, from the shortest finish to the normal one.

use std::time::Duration;

use leastcost::deadlines::{Plan, Problem, solve};
use leastcost::internal::SharedSort;
use leastcost::internal::{cost_of_finish, finishing_by, without_deadlines};
use leastcost::{Limits, Number};
use leastcost_table::diagnostics::words::amount;
use web_time::Instant;

use super::planned::Planned;
use crate::planner::chart::{Chart, Form, Ink, Layer, Panel, Symbol, Upright};

/// Each point takes solving again, so a large project has fewer: as many as have this many jobs in all.
const JOBS_IN_ALL: usize = 250_000;
const MOST_STEPS: usize = 32;
const LEAST_STEPS: usize = 4;
/// For each point, and for all. The curve is not drawn if it takes longer.
const POINT_TIME: Duration = Duration::from_secs(2);
const TIME: Duration = Duration::from_secs(10);
/// For all, where each point is a search among options.
const TIME_WITH_OPTIONS: Duration = Duration::from_secs(1);

/// `None` if there is no choice of a finish, or the project is too large.
pub(super) fn chart(planned: &Planned) -> Option<Chart<'_>> {
    let problem = &planned.worker.problem;
    let (normal, shortest) = (&problem.normal_finish(), &problem.shortest_finish());
    let steps = (JOBS_IN_ALL / problem.job_count().max(1)).min(MOST_STEPS);
    let step = (normal - shortest).checked_div(&steps.into()).filter(|step| steps >= LEAST_STEPS && !step.is_zero())?;
    let step = if normal - shortest >= LEAST_STEPS.into() { step.ceil() } else { step };
    let started = Instant::now();
    let time = if planned.worker.settings.has_options { TIME_WITH_OPTIONS } else { TIME };
    let cheapest = |problem: &Problem| {
        let outcome = solve(problem, &Limits::default().time(time.checked_sub(started.elapsed())?.min(POINT_TIME)));
        outcome.is_optimal().then(|| outcome.into_plan()).flatten()
    };
    let lowest = cheapest(&without_deadlines(problem))?;
    let kinks = [normal, &lowest.finish(), &planned.plan.finish()].map(Number::clone).into_iter();
    let kinks = kinks.chain(problem.target_finish().filter(|&target| shortest < target && target < normal).cloned());
    let grid = std::iter::successors(Some(shortest.clone()), |time| Some(time + &step).filter(|next| next < normal));
    let mut finishes: Vec<_> = grid.chain(kinks).collect();
    finishes.order();
    finishes.dedup();

    let [mut shortening, mut of_finish, mut total] = [const { Vec::new() }; 3];
    for finish in &finishes {
        let charged = cost_of_finish(problem, finish).to_f64();
        let (time, bought) = (finish.to_f64(), cheapest(&finishing_by(problem, finish))?.total_cost().to_f64());
        shortening.push([time, bought]);
        of_finish.push([time, charged]);
        total.push([time, bought + charged]);
    }
    let words = |plan: &Plan| {
        format!(
            "{} for a finish at {}",
            planned.worker.group.money(plan.total_cost()),
            planned.worker.finish_at(plan.finish())
        )
    };
    let point = |name: &str, ink, symbol, plan: &Plan| {
        let mark = Form::Point(symbol, [plan.finish().to_f64(), plan.total_cost().to_f64()]);
        Layer::new(name, ink, [mark.tip(format!("{name}: {}", words(plan)))])
    };
    let line = |name: &str, ink, points| Layer::new(name, ink, [Form::Line(points).tip(name)]);
    let layers = vec![
        line("Total cost", Ink::Plan, total),
        point("Lowest point", Ink::Paid, Symbol::Dot, &lowest),
        point("This plan", Ink::Alert, Symbol::Cross, &planned.plan),
    ];
    let mut panels = vec![Panel { title: "Total cost".into(), upright: Upright::Cost, layers }];
    if planned.worker.has_priced_finish() {
        let layers = vec![
            line("Shortening", Ink::Series(1), shortening),
            line("Overhead and penalty, less bonus", Ink::Series(2), of_finish),
        ];
        panels.push(Panel { title: "Its parts".into(), upright: Upright::Cost, layers });
    }
    let solved = amount(&finishes.len().into());
    let note = format!(
        "The lowest point is {}. The curve joins {solved} proven solutions, and leaves the deadlines aside.",
        words(&lowest)
    );
    Some(Chart {
        title: "Cost against finish".into(),
        notes: vec![note],
        axis: super::chart::axis(planned, true),
        panels,
    })
}
