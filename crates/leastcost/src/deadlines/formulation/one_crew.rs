//! The rules of jobs that are done in turn.

use super::decision::Decision;
use crate::deadlines::problem::Problem;
use crate::kernel::shared_sort::SharedSort;
use crate::model::{Model, Name, Sense, Sum, Variable, minus, plus};
use crate::{Error, Number};

const OF_CLOCKS: &str = "clock(J) is when job J would end if the jobs were done in order of release.";
const OF_STRETCHES: &str =
    "load(S) is the work done in a stretch of time S, and work(J,S) is a part of job J that is put there.";

/// Holds `last` until all work is done, and gives a time by which that is so.
pub(super) fn hold_finish(
    problem: &Problem,
    decisions: &[Decision],
    last: Variable,
    model: &mut Model,
) -> Result<Number, Error> {
    model.comment(OF_CLOCKS);
    // One worker is never idle while there is work, and so ends when doing the jobs in order of release would.
    let mut by_release: Vec<_> = releases(problem).into_iter().zip(0..).collect();
    by_release.sort_unstable();
    let mut before = None;
    for (release, job) in by_release {
        let clock = model.variable(Name::of("clock", job), &Number::ZERO, None);
        let own = [&[plus(clock)], &decisions[job].cut[..]].concat();
        let duration = problem.duration(job);
        model.rule(Name::of("ready", job), own.clone(), Sense::AtLeast, &(release + duration))?;
        let terms = own.into_iter().chain(before.replace(minus(clock)));
        model.rule(Name::of("turn", job), terms, Sense::AtLeast, duration)?;
    }
    model.rule(Name::alone("all_done"), [plus(last)].into_iter().chain(before), Sense::AtLeast, &0.into())?;
    let jobs = 0..problem.job_count();
    let work: Number = jobs.clone().map(|job| problem.duration(job)).sum();
    Ok(jobs.map(|job| problem.release(job)).max().into_iter().fold(work, |work, release| work + release))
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
    cut: &'a Sum,
    from: Number,
    to: Number,
}

/// Jobs may be interrupted, so it is enough that each one's work fits into its window beside that of the others.
pub(super) fn in_turn(problem: &Problem, decisions: &[Decision], model: &mut Model) -> Result<(), Error> {
    model.comment(OF_STRETCHES);
    let (clashing, windows): (Vec<_>, Vec<_>) =
        windows(problem, decisions).into_iter().partition(|window| window.to < window.from);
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
fn windows<'a>(problem: &'a Problem, decisions: &'a [Decision]) -> Vec<Window<'a>> {
    let (jobs, order) = (0..problem.job_count(), problem.topological_order());
    let from = releases(problem);
    let mut to: Vec<_> = jobs.clone().map(|job| problem.deadline(job)).collect();
    let links = || order.iter().flat_map(|&job| problem.after(job).iter().map(move |&earlier| (earlier, job)));
    links().rev().for_each(|(earlier, job)| to[earlier] = to[earlier].into_iter().chain(to[job]).min());
    let window = |job: usize| {
        let (from, to) = (from[job].clone(), to[job]?.clone());
        Some(Window { job, duration: problem.duration(job), cut: &decisions[job].cut, from, to })
    };
    jobs.filter_map(window).collect()
}

/// The stretches run from the release to each deadline.
fn from_one_release(mut windows: Vec<Window<'_>>, model: &mut Model) -> Result<(), Error> {
    windows.order_by(|one, other| one.to.cmp(&other.to));
    let mut before = None;
    for (stretch, due) in windows.chunk_by(|one, next| one.to == next.to).enumerate() {
        let load =
            model.variable(Name::alone("load").numbered(stretch), &Number::ZERO, Some(&(&due[0].to - &due[0].from)));
        let terms = [plus(load)].into_iter().chain(before).chain(due.iter().flat_map(|window| window.cut.clone()));
        model.rule(
            Name::alone("time").numbered(stretch),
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
    let mut parts: Vec<Sum> = vec![Vec::new(); 2 * leaves];
    for window in windows {
        let (mut left, mut right) = (leaves + place(&window.from), leaves + place(&window.to));
        let mut terms = window.cut.clone();
        while left < right {
            for stretch in [(left % 2 == 1).then_some(left), (right % 2 == 1).then(|| right - 1)].into_iter().flatten()
            {
                let work = model.variable(Name::of("work", window.job).numbered(stretch - 1), &Number::ZERO, None);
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
        let load = model.variable(Name::alone("load").numbered(stretch - 1), &Number::ZERO, Some(&length));
        model.rule(
            Name::alone("time").numbered(stretch - 1),
            [plus(load)].into_iter().chain(terms),
            Sense::Exactly,
            &0.into(),
        )?;
        parts[stretch / 2].push(minus(load));
    }
    Ok(())
}
