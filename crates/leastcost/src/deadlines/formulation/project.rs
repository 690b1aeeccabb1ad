//! The rules of jobs that run side by side. Each event is a time on its job's own calendar.

use super::decision::Decision;
use crate::deadlines::link::{Event, Link};
use crate::deadlines::mixed::ramps::{Ramp, ramps};
use crate::deadlines::problem::Problem;
use crate::deadlines::windows::{Windows, links};
use crate::model::{Limit, Model, Name, Sense, Sum, Variable, minus, plus};
use crate::{Error, Number};

const LEGEND: &str = "finish(J) is when job J ends, on its own calendar.";
const OF_LATENESS: &str = "late_by(J) is how long after its due date that is.";
const OF_SUMMARIES: &str = "first(J,K) is 1 if the start J of a summary waits for the K-th job under it.";
const OF_RAMPS: &str = "\
    For a link L across calendars, on(L,R) is 1 if its earlier event has reached the straight stretch R,\n\
    and along(L,R) is how far into that it is.";

/// Some variables and a constant.
type Affine = (Sum, Number);

pub(super) struct Project<'a> {
    problem: &'a Problem,
    decisions: &'a [Decision],
    windows: Windows<'a>,
    finishes: Vec<Variable>,
    /// The links across calendars so far.
    crossings: usize,
}

impl<'a> Project<'a> {
    pub(super) fn new(problem: &'a Problem, decisions: &'a [Decision], model: &mut Model) -> Self {
        model.comment(LEGEND);
        // Bounds from the windows would be valid, but they double the time that HiGHS spends on cuts.
        let finish = |job: usize| model.variable(Name::of("finish", job), &Number::ZERO, None);
        let finishes = (0..problem.job_count()).map(finish).collect();
        Self { problem, decisions, windows: Windows::of(problem), finishes, crossings: 0 }
    }

    /// A start is the finish, less the duration, plus the cut.
    fn event(&self, job: usize, event: Event) -> Affine {
        let finish = vec![plus(self.finishes[job])];
        match event {
            Event::Start => ([finish, self.decisions[job].cut.clone()].concat(), -self.problem.duration(job)),
            Event::Finish => (finish, Number::ZERO),
        }
    }

    pub(super) fn side_by_side(&mut self, model: &mut Model) -> Result<(), Error> {
        let problem = self.problem;
        for job in 0..problem.job_count() {
            self.hold_back(job, model)?;
            let finish = plus(self.finishes[job]);
            if let Some(deadline) = problem.deadline(job) {
                let limit = Limit::new("deadline", Some(job), deadline);
                model.limit(limit, Name::of("deadline", job), [finish.clone()], Sense::AtMost, deadline)?;
            }
            if let Some((due, cost)) = problem.due_date(job).zip(problem.lateness_cost(job)) {
                model.comment(OF_LATENESS);
                let late_by = model.variable(Name::of("late_by", job), cost, None);
                model.rule(Name::of("due", job), [finish, minus(late_by)], Sense::AtMost, due)?;
            }
        }
        Ok(())
    }

    /// Has a job wait for its release and its links.
    fn hold_back(&mut self, job: usize, model: &mut Model) -> Result<(), Error> {
        let problem = self.problem;
        if problem.after(job).is_empty() || !problem.release(job).is_zero() || !problem.calendars().is_empty() {
            let release = (Vec::new(), problem.release(job).clone());
            at_least(Name::of("release", job), self.event(job, Event::Start), release, model)?;
        }
        let mut choices = Vec::new();
        for (index, link) in links(problem, job).iter().enumerate() {
            let mut asked = self.asked(link, Some(job), model)?;
            if problem.is_first_of(job) {
                model.comment(OF_SUMMARIES);
                let first = model.choice(Name::of("first", job).numbered(index), &Number::ZERO);
                let most = self.windows.asked(link, Some(job), 1) - &self.windows.at(job, Event::Start)[0];
                asked.1 -= &most;
                asked.0.push((most, first));
                choices.push(plus(first));
            }
            at_least(Name::of("link", job).numbered(index), self.event(job, link.to), asked, model)?;
        }
        if choices.is_empty() {
            return Ok(());
        }
        model.rule(Name::of("one_first", job), choices, Sense::Exactly, &1.into())
    }

    /// Holds `last` until every job has ended, and gives a time by which that is so.
    pub(super) fn hold_finish(&mut self, last: Variable, model: &mut Model) -> Result<Number, Error> {
        let problem = self.problem;
        let mut is_outlasted = vec![false; problem.job_count()];
        for job in (0..problem.job_count()).filter(|&job| !problem.is_first_of(job) && problem.calendars().is_empty()) {
            problem.after(job).iter().for_each(|&earlier| is_outlasted[earlier] = true);
        }
        for job in (0..problem.job_count()).filter(|&job| !is_outlasted[job]) {
            let asked = self.asked(&Link::new(job, Event::Finish, Event::Start, 0), None, model)?;
            at_least(Name::of("last", job), (vec![plus(last)], Number::ZERO), asked, model)?;
        }
        let [_, latest] = self.windows.of_finish();
        Ok(latest)
    }

    /// The time that a link's later event waits for. Across calendars the earlier event goes along ramps, each of which
    /// is entered only when the one before is done.
    fn asked(&mut self, link: &Link, later: Option<usize>, model: &mut Model) -> Result<Affine, Error> {
        let ramps = ramps(self.problem, link, later, self.windows.at(link.job, link.from));
        let earlier = self.event(link.job, link.from);
        if let [Ramp { from, asked, slope, .. }] = &ramps[..] {
            let terms = earlier.0.into_iter().map(|(share, variable)| (share * slope, variable)).collect();
            return Ok((terms, asked + (earlier.1 - from) * slope));
        }
        model.comment(OF_RAMPS);
        let zero = &Number::ZERO;
        let name = |word, ramp| Name::alone(word).numbered(self.crossings).numbered(ramp);
        let [mut reached, mut asked] = [&ramps[0].from, &ramps[0].asked].map(|time| (Vec::new(), time.clone()));
        let (mut along_before, mut on_before) = (None, None);
        for (index, ramp) in ramps.iter().enumerate() {
            let length = &ramp.until - &ramp.from;
            let along = model.variable(name("along", index), zero, Some(&length));
            reached.0.push(plus(along));
            asked.0.push((ramp.slope.clone(), along));
            let Some(along_before) = along_before.replace(along) else { continue };
            let before = &ramps[index - 1];
            let on = model.choice(name("on", index), zero);
            reached.0.push((&ramp.from - &before.until, on));
            asked.0.push((&ramp.asked - before.top(), on));
            let done = (&before.until - &before.from, on);
            model.rule(name("if_on", index), [plus(along), (-length, on)], Sense::AtMost, zero)?;
            model.rule(name("done", index), [minus(along_before), done], Sense::AtMost, zero)?;
            if let Some(on_before) = on_before.replace(on) {
                model.rule(name("in_order", index), [plus(on), minus(on_before)], Sense::AtMost, zero)?;
            }
        }
        at_least(Name::alone("reach").numbered(self.crossings), reached, earlier, model)?;
        self.crossings += 1;
        Ok(asked)
    }
}

fn at_least(name: Name, more: Affine, less: Affine, model: &mut Model) -> Result<(), Error> {
    let terms = more.0.into_iter().chain(less.0.into_iter().map(|(share, variable)| (-share, variable)));
    model.rule(name, terms, Sense::AtLeast, &(less.1 - more.1))
}
