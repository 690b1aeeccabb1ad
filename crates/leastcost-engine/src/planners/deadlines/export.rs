//! A worker's jobs as a linear program.

use leastcost::Number;
use leastcost::deadlines::{Crews, Event, Problem};
use leastcost_table::diagnostics::Error;

use super::Worker;
use crate::planner::lp::{Export, Model, Name, Sense, Summand, minus, plus};

impl Export for Worker {
    fn legend(&self) -> &'static str {
        "cut_J is the time by which job J is shortened. With unlimited crews, finish_J is when it ends.\n\
         With one crew, load_S is the work done in a stretch of time S, and work_J_S is a part of job J put there.\n\
         last is when the last job ends, and late and ahead are how far that is from the target.\n\
         Jobs count the rows that are planned. Any beyond those stand for the start or the finish of a summary."
    }

    fn export(&self, model: &mut Model) -> Result<(), Error> {
        let problem = &self.problem;
        if !problem.calendars().is_empty() || (0..problem.job_count()).any(|job| problem.is_first_of(job)) {
            let message =
                "no linear model holds several calendars, or a link from a summary that any of several jobs may start";
            return Err(self.group.table().origin.fault(None, None, message).into());
        }
        for job in 0..problem.job_count() {
            let reducible = problem.duration(job) - problem.min_duration(job);
            let (price, most) = problem.cost_per_unit(job).map(|price| (price.clone(), reducible)).unwrap_or_default();
            model.variable(cut(job), &price, Some(&most));
        }
        if self.has_priced_finish() {
            price_finish(problem, model)?;
        }
        if problem.crews() == Crews::Unlimited { side_by_side(problem, model) } else { in_turn(problem, model) }
    }
}

fn cut(job: usize) -> Name {
    Name::of("cut", job)
}

fn side_by_side(problem: &Problem, model: &mut Model) -> Result<(), Error> {
    let finish = |job| Name::of("finish", job);
    for job in 0..problem.job_count() {
        let own = || [plus(finish(job)), plus(cut(job))].into_iter();
        let earliest = problem.duration(job) + problem.release(job);
        model.rule(Name::of("release", job), own(), Sense::AtLeast, &earliest)?;
        let mut after = problem.after(job).to_vec();
        after.sort_unstable();
        after.dedup();
        for earlier in after {
            let terms = own().chain([minus(finish(earlier))]);
            model.rule(Name::pair("after", job, earlier), terms, Sense::AtLeast, problem.duration(job))?;
        }
        for (index, link) in problem.links(job).iter().enumerate() {
            // A start is the finish, less the duration, plus the cut.
            let (mut terms, mut least) = (vec![plus(finish(job)), minus(finish(link.job))], link.lag.clone());
            if link.to == Event::Start {
                terms.push(plus(cut(job)));
                least += problem.duration(job);
            }
            if link.from == Event::Start {
                terms.push(minus(cut(link.job)));
                least -= problem.duration(link.job);
            }
            model.rule(Name::pair("link", job, index), terms, Sense::AtLeast, &least)?;
        }
        if let Some(deadline) = problem.deadline(job) {
            model.rule(Name::of("deadline", job), [plus(finish(job))], Sense::AtMost, deadline)?;
        }
    }
    Ok(())
}

fn price_finish(problem: &Problem, model: &mut Model) -> Result<(), Error> {
    let (jobs, last) = (0..problem.job_count(), model.variable(Name::alone("last"), problem.overhead_cost(), None));
    if problem.crews() == Crews::Unlimited {
        for job in jobs.clone() {
            model.rule(
                Name::of("last", job),
                [plus(last), minus(Name::of("finish", job))],
                Sense::AtLeast,
                &0.into(),
            )?;
        }
    } else {
        // One worker is never idle while there is work, and so ends when doing the jobs in order of release would.
        let mut by_release: Vec<_> = releases(problem).into_iter().zip(jobs.clone()).collect();
        by_release.sort_unstable();
        let mut before = None;
        for (release, job) in by_release {
            let (own, duration) = ([plus(Name::of("clock", job)), plus(cut(job))], problem.duration(job));
            model.rule(Name::of("ready", job), own.clone(), Sense::AtLeast, &(release + duration))?;
            let terms = own.into_iter().chain(before.replace(minus(Name::of("clock", job))));
            model.rule(Name::of("turn", job), terms, Sense::AtLeast, duration)?;
        }
        model.rule(Name::alone("all_done"), [plus(last)].into_iter().chain(before), Sense::AtLeast, &0.into())?;
    }
    let Some(target) = problem.target_finish() else { return Ok(()) };
    let lags = jobs.clone().flat_map(|job| problem.links(job)).map(|link| link.lag.abs());
    let work: Number = jobs.clone().map(|job| problem.duration(job).clone()).chain(lags).sum();
    let latest = jobs.map(|job| problem.release(job)).max().into_iter().fold(work, |work, release| work + release);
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

/// Each job's release, or that of a job before it if that is later.
fn releases(problem: &Problem) -> Vec<&Number> {
    let mut from: Vec<_> = (0..problem.job_count()).map(|job| problem.release(job)).collect();
    for &job in problem.topological_order() {
        from[job] = problem.after(job).iter().map(|&earlier| from[earlier]).fold(from[job], Ord::max);
    }
    from
}

/// The time in which a job must be done.
struct Window<'a> {
    job: usize,
    duration: &'a Number,
    from: Number,
    to: Number,
}

/// Jobs may be interrupted, so it is enough that each one's work fits into its window beside that of the others.
fn in_turn(problem: &Problem, model: &mut Model) -> Result<(), Error> {
    let (clashing, windows): (Vec<_>, Vec<_>) =
        windows(problem).into_iter().partition(|window| window.to < window.from);
    for Window { job, from, to, .. } in clashing {
        model.rule(Name::of("deadline", job), [], Sense::AtMost, &(to - from))?;
    }
    if windows.iter().all(|window| window.from == windows[0].from) {
        from_one_release(windows, model)
    } else {
        from_many_releases(&windows, model)
    }
}

/// A job inherits the releases of those before it, and the deadlines of those after it. Working on the most urgent
/// job then keeps the links. A job that no deadline bears on has no window, as it can be done last.
fn windows(problem: &Problem) -> Vec<Window<'_>> {
    let (jobs, order) = (0..problem.job_count(), problem.topological_order());
    let from = releases(problem);
    let mut to: Vec<_> = jobs.clone().map(|job| problem.deadline(job)).collect();
    let links = || order.iter().flat_map(|&job| problem.after(job).iter().map(move |&earlier| (earlier, job)));
    links().rev().for_each(|(earlier, job)| to[earlier] = to[earlier].into_iter().chain(to[job]).min());
    let window = |job: usize| {
        let (from, to) = (from[job].clone(), to[job]?.clone());
        Some(Window { job, duration: problem.duration(job), from, to })
    };
    jobs.filter_map(window).collect()
}

/// The stretches run from the release to each deadline.
fn from_one_release(mut windows: Vec<Window<'_>>, model: &mut Model) -> Result<(), Error> {
    windows.sort_by(|one, other| one.to.cmp(&other.to));
    let mut before = None;
    for (stretch, due) in windows.chunk_by(|one, next| one.to == next.to).enumerate() {
        let load = model.variable(Name::of("load", stretch), &Number::ZERO, Some(&(&due[0].to - &due[0].from)));
        let terms = [plus(load)].into_iter().chain(before).chain(due.iter().map(|window| plus(cut(window.job))));
        model.rule(
            Name::of("time", stretch),
            terms,
            Sense::Exactly,
            &due.iter().map(|window| window.duration).sum(),
        )?;
        before = Some(minus(load));
    }
    Ok(())
}

/// The stretches are the whole time, its halves, their halves and so on, so that any window is made of a few.
fn from_many_releases(windows: &[Window<'_>], model: &mut Model) -> Result<(), Error> {
    let mut times: Vec<_> = windows.iter().flat_map(|window| [&window.from, &window.to]).collect();
    times.sort_unstable();
    times.dedup();
    let place = |time: &Number| times.partition_point(|&other| other < time);
    // As in a heap, stretch 1 is all, and the halves of stretch s are 2s and 2s + 1.
    let leaves = (times.len() - 1).next_power_of_two();
    let mut parts: Vec<Vec<Summand>> = vec![Vec::new(); 2 * leaves];
    for window in windows {
        let (mut left, mut right) = (leaves + place(&window.from), leaves + place(&window.to));
        let mut terms = vec![plus(cut(window.job))];
        while left < right {
            for stretch in [(left % 2 == 1).then_some(left), (right % 2 == 1).then(|| right - 1)].into_iter().flatten()
            {
                let work = Name::pair("work", window.job, stretch - 1);
                terms.push(plus(work));
                parts[stretch].push(minus(work));
            }
            (left, right) = (left.div_ceil(2), right / 2);
        }
        model.rule(Name::of("done", window.job), terms, Sense::Exactly, window.duration)?;
    }
    for stretch in (1..2 * leaves).rev() {
        let terms = std::mem::take(&mut parts[stretch]);
        if terms.is_empty() {
            continue;
        }
        let height = leaves.ilog2() - stretch.ilog2();
        let start = |stretch: usize| times[((stretch << height) - leaves).min(times.len() - 1)];
        let length = start(stretch + 1) - start(stretch);
        let load = model.variable(Name::of("load", stretch - 1), &Number::ZERO, Some(&length));
        model.rule(Name::of("time", stretch - 1), [plus(load)].into_iter().chain(terms), Sense::Exactly, &0.into())?;
        parts[stretch / 2].push(minus(load));
    }
    Ok(())
}
