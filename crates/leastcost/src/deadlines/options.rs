//! Jobs with options: the discrete time-cost trade-off, which is NP-hard.
//!
//! The general solver picks the options. With those fixed, our own method buys the rest of the time exactly.

use std::time::Duration;

use super::cuts::{soonest_cuts, with_cuts};
use super::formulation::{Decision, state};
use super::link::Event;
use super::plan::{Plan, Reason};
use super::problem::Problem;
use super::reduction::Reduced;
use super::{earliest, exact};
use crate::general::{self, clash};
use crate::limits::Budget;
use crate::model::Model;
use crate::{Limits, Number, Outcome};

/// What our own method gets for the rest of a plan, even if the search has used all its time.
const LEAST_TIME: Duration = Duration::from_secs(2);
/// What a search gets that only finds a figure about the problem.
const SIDE_TIME: Duration = Duration::from_secs(10);

/// For each job the index of its option, if it takes one.
type Picks = Vec<Option<usize>>;

pub(super) fn solve(problem: &Problem, budget: &Budget<'_>) -> Outcome<Plan, Reason> {
    if let Outcome::Infeasible(chain) = exact::solve(&spanning(problem), &budget.unobserved()) {
        return Outcome::Infeasible(chain);
    }
    let reduced = Reduced::of(problem);
    let mut model = Model::default();
    let decisions = match state(&reduced.problem, &mut model) {
        Ok(decisions) => decisions,
        Err(error) => return Outcome::Failed(error.to_string()),
    };
    model.constant(&reduced.constant());
    model.is_reduced = true;
    let complete = |values: &[f64]| {
        let picks = reduced.expand(decisions.iter().map(|decision| decision.pick(values)));
        let plan = on_ticks(problem, &picks, &decisions, values).or_else(|| cheapest_with(problem, &picks, budget))?;
        problem.audit(&plan, 1).is_ok().then_some(plan)
    };
    match general::search(&model, fallback(problem, budget), budget, complete) {
        Outcome::Infeasible(()) => clash_of(problem, budget),
        outcome => outcome.map_reason(|()| unreachable!("it has no reason")),
    }
}

/// Of the problem itself: the reduced one lacks the deadlines that others imply, which matter once those move.
fn clash_of(problem: &Problem, budget: &Budget<'_>) -> Outcome<Plan, Reason> {
    let mut model = Model::default();
    match state(problem, &mut model) {
        Ok(_) => Outcome::Infeasible(Reason::Clash(clash::of(&model, budget))),
        Err(error) => Outcome::Failed(error.to_string()),
    }
}

/// The better of the plans with no option and with the quickest, in case the search is stopped early. As a start, so
/// crude a plan doubles the time that HiGHS takes.
fn fallback(problem: &Problem, budget: &Budget<'_>) -> Option<Plan> {
    let both = [vec![None; problem.job_count()], quick_picks(problem)];
    let plans = both.iter().filter_map(|picks| cheapest_with(problem, picks, budget));
    plans.min_by(|one, other| one.total_cost().cmp(other.total_cost()))
}

fn cheapest_with(problem: &Problem, picks: &[Option<usize>], budget: &Budget<'_>) -> Option<Plan> {
    let is_flow = problem.calendars.is_empty() && !problem.has_choices();
    let limits =
        budget.for_finishing(if is_flow { budget.time_left().max(LEAST_TIME) } else { LEAST_TIME }, LEAST_TIME);
    let plan = exact::solve(&fixed(problem, picks), &limits.start()).into_plan()?;
    Some(plan.with_options(problem, picks))
}

/// On calendars our own method is a search, so the general solver's cuts are taken, to the nearest tick, if they do.
fn on_ticks(problem: &Problem, picks: &[Option<usize>], decisions: &[Decision], values: &[f64]) -> Option<Plan> {
    let cut = |(job, decision): (usize, &Decision)| {
        let tick = problem.calendars.get(problem.calendar(job))?.tick();
        Some(Number::try_from((decision.cut(values) / tick.to_f64()).round()).ok()? * tick)
    };
    let cuts: Vec<_> = decisions.iter().enumerate().map(cut).collect::<Option<_>>()?;
    let fixed = fixed(problem, picks);
    fixed.cost_of(&cuts).is_ok().then(|| with_cuts(&fixed, &cuts).with_options(problem, picks))
}

/// The problem in which each job has the duration of its pick, and no options.
pub(super) fn fixed(problem: &Problem, picks: &[Option<usize>]) -> Problem {
    let mut fixed = problem.clone();
    for (job, pick) in fixed.jobs.iter_mut().zip(picks) {
        let options = job.take_options();
        if let Some(pick) = *pick {
            job.duration = options[pick].duration.clone();
        }
    }
    fixed
}

/// The problem in which nothing costs anything, and a job may have any length from its shortest option to its longest.
fn spanning(problem: &Problem) -> Problem {
    let mut spanning = problem.without_terms();
    for (index, (job, price)) in spanning.jobs.iter_mut().zip(&mut spanning.prices).enumerate() {
        [job.min_duration, job.duration] = problem.lengths(index).map(Number::clone);
        *price = (job.min_duration < job.duration).then_some(Number::ZERO);
        job.take_options();
    }
    spanning
}

/// Whether a longer option may let a job start sooner, so that its shortest is not plainly its quickest.
fn has_held_finish(problem: &Problem, job: usize) -> bool {
    problem.links(job).iter().any(|link| link.to == Event::Finish)
}

/// For each job the longest option with which it still ends as early as it could with any length, or else its shortest.
fn quick_picks(problem: &Problem) -> Picks {
    let spanning = spanning(problem);
    let pick = |(job, cut): (usize, Number)| {
        let least = problem.lengths(job)[0];
        let ideal = if has_held_finish(problem, job) { spanning.duration(job) - cut } else { least.clone() };
        let options = problem.options(job).iter().enumerate();
        let all = options.map(|(index, option)| (&option.duration, -&option.extra_cost, Some(index)));
        let all = all.chain([(problem.duration(job), Number::ZERO, None)]);
        all.filter(|(duration, ..)| **duration <= ideal).max()?.2
    };
    soonest_cuts(&spanning).into_iter().enumerate().map(pick).collect()
}

/// The options of the earliest finish.
pub(super) fn soonest_picks(problem: &Problem) -> Picks {
    let quick = quick_picks(problem);
    let finish = earliest::finish(&fixed(problem, &quick), true);
    if finish == earliest::finish(&spanning(problem), true) {
        return quick;
    }
    let mut open = problem.without_terms();
    open.terms.overhead_cost = 1.into();
    open.prices.iter_mut().flatten().for_each(|price| *price = Number::ZERO);
    for (index, job) in open.jobs.iter_mut().enumerate() {
        job.deadline = None;
        let options = job.take_options();
        if has_held_finish(problem, index) {
            *job = job.clone().options(options.into_iter().map(|option| (option.duration, 0)));
        } else if let Some(pick) = quick[index] {
            job.duration = options[pick].duration.clone();
        }
    }
    let limits = Limits::default().time(SIDE_TIME);
    let Some(plan) = solve(&open, &limits.start()).into_plan().filter(|plan| plan.finish() < finish) else {
        return quick;
    };
    (0..problem.job_count())
        .map(|job| if has_held_finish(problem, job) { plan.option(job) } else { quick[job] })
        .collect()
}

/// The least time by which every deadline must move for some options to give a plan.
pub(super) fn least_grace(problem: &Problem) -> Number {
    let enough = earliest::least_grace(&fixed(problem, &quick_picks(problem)));
    let mut model = Model::default();
    if enough == earliest::least_grace(&spanning(problem)) || state(&problem.without_terms(), &mut model).is_err() {
        return enough;
    }
    let all = Vec::from_iter(0..model.limits.len());
    clash::least_easing(&model, &all, &all, &Limits::default().time(SIDE_TIME).start()).unwrap_or(enough)
}
