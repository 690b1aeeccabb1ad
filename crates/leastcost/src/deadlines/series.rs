//! Series reduction: jobs that only follow each other become one, with the options of theirs that no other mix beats.
//!
//! The last of them takes all their time, and the others none, so every job keeps its index.

use super::link::Event;
use super::problem::Problem;
use crate::Number;

/// A chain is not made longer once it has this many options, since each is a variable.
const MOST_OPTIONS: usize = 400;

/// One way to do all jobs of a chain.
#[derive(Default)]
struct Mix {
    duration: Number,
    extra_cost: Number,
    /// The jobs that take an option, each with that.
    picks: Vec<[usize; 2]>,
}

pub(super) struct Reduced {
    pub(super) problem: Problem,
    /// What each of its jobs' own way stands for, and then each option.
    mixes: Vec<Vec<Mix>>,
}

impl Reduced {
    pub(super) fn of(original: &Problem) -> Self {
        let mixes = |job: usize| {
            let own = Mix { duration: original.duration(job).clone(), ..Mix::default() };
            let options = original.options(job).iter().enumerate().map(|(index, option)| Mix {
                duration: option.duration.clone(),
                extra_cost: option.extra_cost.clone(),
                picks: vec![[job, index]],
            });
            [own].into_iter().chain(options).collect()
        };
        let mut reduced = Self { problem: original.clone(), mixes: (0..original.job_count()).map(mixes).collect() };
        for [earlier, later] in pairs(original) {
            if (2..MOST_OPTIONS).contains(&reduced.mixes[earlier].len()) {
                reduced.merge(earlier, later);
            }
        }
        reduced
    }

    fn merge(&mut self, earlier: usize, later: usize) {
        let both = |one: &Mix, other: &Mix| Mix {
            duration: &one.duration + &other.duration,
            extra_cost: &one.extra_cost + &other.extra_cost,
            picks: [&one.picks[..], &other.picks].concat(),
        };
        let [first, second] = [earlier, later].map(|job| &self.mixes[job]);
        let mut all: Vec<_> = first.iter().flat_map(|one| second.iter().map(|other| both(one, other))).collect();
        all.sort_by(|one, other| (&one.duration, &one.extra_cost).cmp(&(&other.duration, &other.extra_cost)));
        all.dedup_by(|longer, shorter| longer.extra_cost >= shorter.extra_cost);
        self.set(earlier, vec![Mix::default()]);
        self.set(later, all);
    }

    fn set(&mut self, index: usize, mixes: Vec<Mix>) {
        let options = mixes[1..].iter().map(|mix| (&mix.duration, &mix.extra_cost - &mixes[0].extra_cost));
        let job = &mut self.problem.jobs[index];
        *job = job.clone().min_duration(0).options(options);
        job.duration = mixes[0].duration.clone();
        self.mixes[index] = mixes;
    }

    /// What every plan of the original costs beyond that of the reduced.
    pub(super) fn constant(&self) -> Number {
        self.mixes.iter().map(|mixes| &mixes[0].extra_cost).sum()
    }

    /// The picks of the original jobs, given those of the reduced.
    pub(super) fn expand(&self, picks: impl Iterator<Item = Option<usize>>) -> Vec<Option<usize>> {
        let mut expanded = vec![None; self.mixes.len()];
        let taken = picks.zip(&self.mixes).flat_map(|(pick, mixes)| &mixes[pick.map_or(0, |index| index + 1)].picks);
        taken.for_each(|&[job, option]| expanded[job] = Some(option));
        expanded
    }
}

/// The jobs whose common end is of no concern to anything else, earlier pairs first. For these, shorter is never worse.
fn pairs(problem: &Problem) -> Vec<[usize; 2]> {
    let mut awaited = vec![0; problem.job_count()];
    let mut is_start_awaited = vec![false; problem.job_count()];
    for job in 0..problem.job_count() {
        problem.after(job).iter().for_each(|&earlier| awaited[earlier] += 1);
        for link in problem.links(job) {
            awaited[link.job] += 1;
            is_start_awaited[link.job] |= link.from == Event::Start;
        }
    }
    let pair = |&later: &usize| {
        let &[earlier] = problem.after(later) else { return None };
        let only_follows =
            problem.links(later).is_empty() && problem.release(later).is_zero() && !is_start_awaited[later];
        let only_leads = awaited[earlier] == 1
            && problem.deadline(earlier).or(problem.due_date(earlier)).is_none()
            && problem.links(earlier).iter().all(|link| link.to == Event::Start);
        let are_unpriced = [earlier, later].iter().all(|&job| problem.cost_per_unit(job).is_none());
        (only_follows && only_leads && are_unpriced && problem.calendars().is_empty()).then_some([earlier, later])
    };
    problem.topological_order().iter().filter_map(pair).collect()
}
