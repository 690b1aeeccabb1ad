//! A worker's jobs as a model with linear rules.

mod one_crew;
mod project;

use leastcost::Number;
use leastcost::deadlines::{Crews, Problem};
use leastcost_table::diagnostics::Error;

use super::Worker;
use crate::planner::lp::{Export, Model, Name, Sense, minus, plus};
use project::Project;

impl Export for Worker {
    fn legend(&self) -> &'static str {
        "cut_J is the time by which job J is shortened. With unlimited crews, finish_J is when it ends.\n\
         With one crew, load_S is the work done in a stretch of time S, and work_J_S is a part of job J put there.\n\
         last is when the last job ends, and late and ahead are how far that is from the target.\n\
         Times are on each job's own calendar. For a link L across calendars, on_L_R is 1 if its earlier event has\n\
         reached the straight stretch R, and along_L_R is how far into that it is.\n\
         first_J_K is 1 if the start J of a summary waits for its job K.\n\
         Jobs count the rows that are planned. Any beyond those stand for the start or the finish of a summary."
    }

    fn export(&self, model: &mut Model) -> Result<(), Error> {
        let problem = &self.problem;
        for job in 0..problem.job_count() {
            let reducible = problem.duration(job) - problem.min_duration(job);
            let (price, most) = problem.cost_per_unit(job).map(|price| (price.clone(), reducible)).unwrap_or_default();
            model.variable(cut(job), &price, Some(&most));
        }
        let mut project = (problem.crews() == Crews::Unlimited).then(|| Project::new(problem));
        if self.has_priced_finish() {
            let last = model.variable(Name::alone("last"), problem.overhead_cost(), None);
            let latest = match &mut project {
                Some(project) => project.hold_finish(last, model)?,
                None => one_crew::hold_finish(problem, last, model)?,
            };
            price_target(problem, last, latest, model)?;
        }
        match &mut project {
            Some(project) => project.side_by_side(model),
            None => one_crew::in_turn(problem, model),
        }
    }
}

fn cut(job: usize) -> Name {
    Name::of("cut", job)
}

/// No plan that matters ends after `latest`.
fn price_target(problem: &Problem, last: Name, latest: Number, model: &mut Model) -> Result<(), Error> {
    let Some(target) = problem.target_finish() else { return Ok(()) };
    let [most_late, most_ahead] = [latest - target, target.clone()].map(|time| time.max(Number::ZERO));
    let late = model.variable(Name::alone("late"), problem.late_penalty(), Some(&most_late));
    let ahead = model.variable(Name::alone("ahead"), &-problem.early_bonus().clone(), Some(&most_ahead));
    model.rule(Name::alone("target"), [plus(last), minus(late), plus(ahead)], Sense::Exactly, target)?;
    if problem.early_bonus() > problem.late_penalty() {
        let is_late = model.choice(Name::alone("is_late"), &Number::ZERO);
        model.rule(Name::alone("if_late"), [plus(late), (-most_late, is_late)], Sense::AtMost, &0.into())?;
        model.rule(
            Name::alone("if_ahead"),
            [plus(ahead), (most_ahead.clone(), is_late)],
            Sense::AtMost,
            &most_ahead,
        )?;
    }
    Ok(())
}
