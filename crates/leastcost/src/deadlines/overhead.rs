//! A price on the finish, as two more jobs.
//!
//! They follow all others, and fill the time from the shortest finish to a horizon, which is their deadline. A later
//! finish shortens them, so their prices are the slopes of its cost: one before the target, and one after. That needs
//! the cost to be convex. With a bonus above the penalty it is the lesser of two straight lines, and both are solved.

use super::job::Job;
use super::link::Event;
use super::plan::{Bottleneck, Plan, Reason};
use super::problem::{Crews, Problem, Terms};
use super::scaled::{Scaled, Task};
use super::{one_crew, project};
use crate::limits::Budget;
use crate::number::Int;
use crate::{Number, Outcome};

impl Terms {
    /// The overhead, the penalty and the bonus of this finish.
    pub(super) fn at(&self, finish: &Number) -> [Number; 3] {
        let late = self.target_finish.as_ref().map_or(Number::ZERO, |target| finish - target);
        let [late, early] = [late.clone(), -late].map(|time| time.max(Number::ZERO));
        [&self.overhead_cost * finish, &self.late_penalty * late, &self.early_bonus * early]
    }

    pub(super) fn cost(&self, finish: &Number) -> Number {
        let [overhead, penalty, bonus] = self.at(finish);
        overhead + penalty - bonus
    }

    /// Terms whose costs are convex, and the least of which is this one's.
    pub(super) fn convex(&self) -> Vec<Self> {
        let straight =
            |slope: &Number| Self { late_penalty: slope.clone(), early_bonus: slope.clone(), ..self.clone() };
        match self.early_bonus > self.late_penalty {
            true => vec![straight(&self.late_penalty), straight(&self.early_bonus)],
            false => vec![self.clone()],
        }
    }
}

/// The solution for one convex cost.
struct Candidate<T> {
    bought: Vec<T>,
    /// A lower bound if the search was stopped.
    cost: Number,
    is_proven: bool,
    /// With every deadline one unit later.
    relaxed_cost: Option<Number>,
}

pub(super) fn solve<T: Int>(scaled: Scaled<'_, T>, budget: &Budget<'_>) -> Result<Outcome<Plan, Reason>, Reason> {
    let problem = scaled.problem;
    match problem.crews {
        Crews::One => one_crew::check(&scaled)?,
        Crews::Unlimited => scaled.check_chains()?,
    }
    // A job can hold up the start of another by being short, so the horizon takes each at its worst for both.
    let horizon = scaled.finish(|job| [scaled.tasks[job].full.clone(), scaled.tasks[job].least.clone()]);
    let range = [scaled.finish(|job| scaled.any_length(job)), horizon];
    let candidates = problem.terms.convex().into_iter().map(|terms| candidate(&scaled, &terms, &range, budget));
    let candidates = candidates.collect::<Result<Vec<_>, _>>()?;

    let lower_bound = candidates.iter().map(|each| &each.cost).min().expect("there is a candidate").clone();
    let is_proven = candidates.iter().all(|each| each.is_proven);
    let relaxed = candidates.iter().map(|each| each.relaxed_cost.as_ref()).min().flatten();
    let saving = relaxed.map(|relaxed| &lower_bound - relaxed);
    let plans = candidates.iter().map(|each| lay_out(&scaled, &each.bought));
    let mut plan = plans.min_by(|one, other| one.total_cost().cmp(other.total_cost())).expect("there is a candidate");
    if !is_proven {
        return Ok(Outcome::Stopped { plan: Some(plan), lower_bound });
    }
    let tight = (0..problem.job_count()).filter(|&job| problem.deadline(job) == Some(&plan.end(job)));
    let until = tight.map(|job| plan.end(job)).max().filter(|_| saving != Some(Number::ZERO));
    plan.bottlenecks.extend(until.map(|until| Bottleneck { from: plan.start(plan.order()[0]), until, saving }));
    Ok(Outcome::Optimal(plan))
}

pub(super) fn lay_out<T: Int>(scaled: &Scaled<'_, T>, bought: &[T]) -> Plan {
    let mut plan = match scaled.problem.crews {
        Crews::One => one_crew::with_cuts(scaled, bought),
        Crews::Unlimited => project::lay_out(scaled.clone(), bought, Some(Number::ZERO)),
    };
    plan.charge(scaled.problem.terms.at(&plan.finish()));
    plan
}

fn candidate<T: Int>(
    scaled: &Scaled<'_, T>,
    terms: &Terms,
    range: &[T; 2],
    budget: &Budget<'_>,
) -> Result<Candidate<T>, Reason> {
    let [shortest, horizon] = range.each_ref().map(|time| scaled.number(time));
    let (base, filled) = (terms.cost(&shortest), filled(scaled.problem, terms, &shortest, &horizon));
    let filled = Scaled::<T>::new(&filled, scaled.scale.clone());
    let cost = |bought: &Vec<T>| {
        filled.tasks.iter().zip(bought).map(|(task, time)| filled.cost(task, time)).sum::<Number>() + &base
    };
    let mut found = match project::buy(&filled, Some(&range[1]), budget)? {
        Ok((bought, relaxed)) => {
            Candidate { cost: cost(&bought), relaxed_cost: relaxed.as_ref().map(cost), is_proven: true, bought }
        }
        Err(bound) => {
            let bought = filled.tasks.iter().map(Task::reducible).collect();
            Candidate { bought, cost: bound + &base, is_proven: false, relaxed_cost: None }
        }
    };
    if scaled.problem.crews == Crews::Unlimited {
        project::give_back_spare_time(&filled, &mut found.bought);
    }
    found.bought.truncate(scaled.tasks.len());
    Ok(found)
}

/// The problem with the two jobs that stand for these terms.
fn filled(problem: &Problem, terms: &Terms, shortest: &Number, horizon: &Number) -> Problem {
    let mut is_last = vec![true; problem.job_count()];
    for job in &problem.jobs {
        let outlasted = job.links.iter().filter(|link| link.from == Event::Finish && !link.lag.is_negative());
        outlasted.map(|link| link.job).chain(job.after.iter().copied()).for_each(|earlier| is_last[earlier] = false);
    }
    let target = terms.target_finish.as_ref().unwrap_or(shortest).clamp(shortest, horizon);
    let (mut filled, mut after) =
        (problem.without_terms(), Vec::from_iter((0..is_last.len()).filter(|&job| is_last[job])));
    for (length, slope) in [(target - shortest, &terms.early_bonus), (horizon - target, &terms.late_penalty)] {
        let price = Some(slope + &terms.overhead_cost).filter(|price| !price.is_zero() && !length.is_zero());
        let length = if price.is_some() { length } else { Number::ZERO };
        after = vec![filled.push(Job::new(length).after(after).deadline(horizon), price)];
    }
    filled
}
