//! The jobs as a model with linear rules.

mod decision;
mod one_crew;
mod project;

pub(super) use decision::Decision;

use super::problem::{Crews, Problem};
use crate::model::{Model, Name, Names, Sense, Sum, Variable, minus, plus};
use crate::{Error, Number};
use project::Project;

const LEGEND: &str = "cut(J) is the time by which job J is shortened.";
const OF_FINISH: &str = "last is when the last job ends, and late and ahead are how far that is from the target.";

impl Problem {
    /// States it in a model, and gives each job's decision as [`cost_of`](Self::cost_of) takes it.
    ///
    /// # Errors
    /// As for [`Model::rule`].
    pub fn formulate(&self, model: &mut Model, names: Names) -> Result<Vec<Sum>, Error> {
        Ok(model.within(names, |model| state(self, model))?.iter().map(Decision::as_priced).collect())
    }
}

pub(super) fn state(problem: &Problem, model: &mut Model) -> Result<Vec<Decision>, Error> {
    model.comment(LEGEND);
    let decisions = (0..problem.job_count()).map(|job| Decision::new(problem, job, model));
    let decisions = decisions.collect::<Result<Vec<_>, _>>()?;
    let mut project = (problem.crews() == Crews::Unlimited).then(|| Project::new(problem, &decisions, model));
    if problem.terms.have_a_price() {
        model.comment(OF_FINISH);
        let last = model.variable(Name::alone("last"), problem.overhead_cost(), None);
        let latest = match &mut project {
            Some(project) => project.hold_finish(last, model)?,
            None => one_crew::hold_finish(problem, &decisions, last, model)?,
        };
        if has_whole_finish(problem) {
            model.make_integer(last, latest.clone());
        }
        price_target(problem, last, latest, model)?;
    }
    match project {
        Some(mut project) => project.side_by_side(model)?,
        None => one_crew::in_turn(problem, &decisions, model)?,
    }
    Ok(decisions)
}

/// Whether a plan with options may as well end at a whole time, which gives a search something good to branch on. With
/// the options fixed, the rest is a flow, whose vertices are whole if its times are.
fn has_whole_finish(problem: &Problem) -> bool {
    let times = |job: usize| {
        let own = [problem.duration(job), problem.min_duration(job), problem.release(job)].into_iter();
        let dates = problem.deadline(job).into_iter().chain(problem.due_date(job));
        let lags = problem.links(job).iter().map(|link| &link.lag);
        own.chain(dates).chain(lags).chain(problem.options(job).iter().map(|option| &option.duration))
    };
    let mut all = (0..problem.job_count()).flat_map(times).chain(problem.target_finish());
    problem.has_options() && problem.calendars().is_empty() && all.all(|time| time.to_i64().is_some())
}

/// No plan that matters ends after `latest`.
fn price_target(problem: &Problem, last: Variable, latest: Number, model: &mut Model) -> Result<(), Error> {
    let Some(target) = problem.target_finish() else { return Ok(()) };
    let [most_late, most_ahead] = [latest - target, target.clone()].map(|time| time.max(Number::ZERO));
    let late = model.variable(Name::alone("late"), problem.late_penalty(), Some(&most_late));
    let ahead = model.variable(Name::alone("ahead"), &-problem.early_bonus(), Some(&most_ahead));
    model.rule(Name::alone("target"), [plus(last), minus(late), plus(ahead)], Sense::Exactly, target)?;
    if problem.early_bonus() > problem.late_penalty() {
        let is_late = model.choice(Name::alone("is_late"), &Number::ZERO);
        model.rule(Name::alone("if_late"), [plus(late), (-most_late, is_late)], Sense::AtMost, &Number::ZERO)?;
        let terms = [plus(ahead), (most_ahead.clone(), is_late)];
        model.rule(Name::alone("if_ahead"), terms, Sense::AtMost, &most_ahead)?;
    }
    Ok(())
}
