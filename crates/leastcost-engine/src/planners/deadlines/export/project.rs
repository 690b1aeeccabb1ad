//! The rules of jobs that run side by side. Each event is a time on its job's own calendar.

use leastcost::Number;
use leastcost::deadlines::{Event, Link, Problem};
use leastcost::internal::{Ramp, ramps};
use leastcost_table::diagnostics::Error;

use super::cut;
use crate::planner::lp::{Model, Name, Sense, Summand, minus, plus};

/// The earliest and the latest that an event is, if no job starts later than it must.
type Window = [Number; 2];

/// Some variables and a constant.
type Sum = (Vec<Summand>, Number);

pub(super) struct Project<'a> {
    problem: &'a Problem,
    /// For each job's start and finish.
    windows: Vec<[Window; 2]>,
    /// The links across calendars so far.
    crossings: usize,
}

fn finish(job: usize) -> Name {
    Name::of("finish", job)
}

fn links(problem: &Problem, job: usize) -> Vec<Link> {
    let mut after = problem.after(job).to_vec();
    after.sort_unstable();
    after.dedup();
    let plain = after.into_iter().map(|earlier| Link::new(earlier, Event::Finish, Event::Start, 0));
    plain.chain(problem.links(job).iter().cloned()).collect()
}

impl<'a> Project<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let mut project = Self { problem, windows: vec![Default::default(); problem.job_count()], crossings: 0 };
        for &job in problem.topological_order() {
            let (links, full) = (links(problem, job), problem.duration(job));
            let least = if problem.cost_per_unit(job).is_some() { problem.min_duration(job) } else { full };
            // A short job starts later where its finish is held, and a long one ends later.
            let [early, late] = [(0, [full, least]), (1, [least, full])].map(|(side, [before, after])| {
                let bound = |event| {
                    let own = links.iter().filter(|link| link.to == event);
                    let asked = own.map(|link| project.asked_at(link, Some(job), side));
                    if problem.is_first_of(job) { asked.min() } else { asked.max() }.unwrap_or_default()
                };
                let (start, finish) = (bound(Event::Start).max(problem.release(job).clone()), bound(Event::Finish));
                [start.clone().max(&finish - before), finish.max(start + after)]
            });
            project.windows[job] = [0, 1].map(|event| [early[event].clone(), late[event].clone()]);
        }
        project
    }

    fn window(&self, link: &Link) -> &Window {
        &self.windows[link.job][link.from as usize]
    }

    /// What a link asks at one side of its earlier event's window.
    fn asked_at(&self, link: &Link, later: Option<usize>, side: usize) -> Number {
        let time = &self.window(link)[side];
        ramps(self.problem, link, later, &[time.clone(), time.clone()])[0].top()
    }

    /// A start is the finish, less the duration, plus the cut.
    fn event(&self, job: usize, event: Event) -> Sum {
        match event {
            Event::Start => (vec![plus(finish(job)), plus(cut(job))], -self.problem.duration(job).clone()),
            Event::Finish => (vec![plus(finish(job))], Number::ZERO),
        }
    }

    pub(super) fn side_by_side(&mut self, model: &mut Model) -> Result<(), Error> {
        let problem = self.problem;
        for job in 0..problem.job_count() {
            let release = (Vec::new(), problem.release(job).clone());
            at_least(Name::of("release", job), self.event(job, Event::Start), release, model)?;
            let (links, mut choices) = (links(problem, job), Vec::new());
            for (index, link) in links.iter().enumerate() {
                let mut asked = self.asked(link, Some(job), model)?;
                if problem.is_first_of(job) {
                    let first = model.choice(Name::pair("first", job, index), &Number::ZERO);
                    let most = self.asked_at(link, Some(job), 1) - &self.windows[job][0][0];
                    asked.1 -= &most;
                    asked.0.push((most, first));
                    choices.push(plus(first));
                }
                at_least(Name::pair("link", job, index), self.event(job, link.to), asked, model)?;
            }
            if !choices.is_empty() {
                model.rule(Name::of("one_first", job), choices, Sense::Exactly, &1.into())?;
            }
            if let Some(deadline) = problem.deadline(job) {
                model.rule(Name::of("deadline", job), [plus(finish(job))], Sense::AtMost, deadline)?;
            }
        }
        Ok(())
    }

    /// Holds `last` until every job has ended, and gives a time by which that is so.
    pub(super) fn hold_finish(&mut self, last: Name, model: &mut Model) -> Result<Number, Error> {
        let mut latest = Number::ZERO;
        for job in 0..self.problem.job_count() {
            let link = Link::new(job, Event::Finish, Event::Start, 0);
            let asked = self.asked(&link, None, model)?;
            at_least(Name::of("last", job), (vec![plus(last)], Number::ZERO), asked, model)?;
            latest = latest.max(self.asked_at(&link, None, 1));
        }
        Ok(latest)
    }

    /// The time that a link's later event waits for. Across calendars the earlier event goes along ramps, each of which
    /// is entered only when the one before is done.
    fn asked(&mut self, link: &Link, later: Option<usize>, model: &mut Model) -> Result<Sum, Error> {
        let (ramps, earlier) = (ramps(self.problem, link, later, self.window(link)), self.event(link.job, link.from));
        if let [Ramp { from, asked, slope, .. }] = &ramps[..] {
            let terms = earlier.0.into_iter().map(|(share, name)| (share * slope, name)).collect();
            return Ok((terms, asked + (earlier.1 - from) * slope));
        }
        let name = |word, ramp| Name::pair(word, self.crossings, ramp);
        let [mut reached, mut asked] = [&ramps[0].from, &ramps[0].asked].map(|time| (Vec::new(), time.clone()));
        for (index, ramp) in ramps.iter().enumerate() {
            let length = &ramp.until - &ramp.from;
            let along = model.variable(name("along", index), &Number::ZERO, Some(&length));
            reached.0.push(plus(along));
            asked.0.push((ramp.slope.clone(), along));
            let Some(before) = index.checked_sub(1).map(|before| &ramps[before]) else { continue };
            let on = model.choice(name("on", index), &Number::ZERO);
            reached.0.push((&ramp.from - &before.until, on));
            asked.0.push((&ramp.asked - before.top(), on));
            let done = (&before.until - &before.from, on);
            model.rule(name("if_on", index), [plus(along), (-length, on)], Sense::AtMost, &Number::ZERO)?;
            model.rule(name("done", index), [minus(name("along", index - 1)), done], Sense::AtMost, &Number::ZERO)?;
            if index > 1 {
                model.rule(
                    name("in_order", index),
                    [plus(on), minus(name("on", index - 1))],
                    Sense::AtMost,
                    &Number::ZERO,
                )?;
            }
        }
        at_least(Name::of("reach", self.crossings), reached, earlier, model)?;
        self.crossings += 1;
        Ok(asked)
    }
}

fn at_least(name: Name, more: Sum, less: Sum, model: &mut Model) -> Result<(), Error> {
    let terms = more.0.into_iter().chain(less.0.into_iter().map(|(share, name)| (-share, name)));
    model.rule(name, terms, Sense::AtLeast, &(less.1 - more.1))
}
