//! Series reduction: jobs that only follow each other become one, with the options of theirs that no other mix beats.
//!
//! The last of them takes all their time, and the others none, so every job keeps its index.

use super::link::Event;
use super::problem::Problem;
use crate::Number;

/// A chain is not made longer once it has this many options, since each is a variable.
const MOST_OPTIONS: usize = 100;

/// One way to do all jobs of a chain.
#[derive(Clone)]
struct Mix {
    duration: Number,
    extra_cost: Number,
    /// The jobs that take an option, each with that.
    picks: Vec<[usize; 2]>,
}

pub(super) struct Reduced {
    pub(super) problem: Problem,
    /// For each of its jobs, what each option stands for.
    mixes: Vec<Vec<Mix>>,
}

impl Reduced {
    pub(super) fn of(original: &Problem) -> Self {
        let mix = |job: usize| {
            let options = original.options(job).iter().enumerate().map(move |(index, option)| Mix {
                duration: option.duration.clone(),
                extra_cost: option.extra_cost.clone(),
                picks: vec![[job, index]],
            });
            options.collect()
        };
        let mut reduced = Self { problem: original.clone(), mixes: (0..original.job_count()).map(mix).collect() };
        for [earlier, later] in pairs(original) {
            if reduced.mixes[earlier].len() < MOST_OPTIONS && !reduced.mixes[earlier].is_empty() {
                reduced.merge(earlier, later);
            }
        }
        reduced
    }

    fn merge(&mut self, earlier: usize, later: usize) {
        let [first, second] = [earlier, later].map(|job| {
            let own = Mix { duration: self.problem.duration(job).clone(), extra_cost: Number::ZERO, picks: Vec::new() };
            [vec![own], std::mem::take(&mut self.mixes[job])].concat()
        });
        let both = |one: &Mix, other: &Mix| Mix {
            duration: &one.duration + &other.duration,
            extra_cost: &one.extra_cost + &other.extra_cost,
            picks: [&one.picks[..], &other.picks].concat(),
        };
        let mut all: Vec<_> = first.iter().flat_map(|one| second.iter().map(|other| both(one, other))).collect();
        let own = all[0].duration.clone();
        all.sort_by(|one, other| (&one.duration, &one.extra_cost).cmp(&(&other.duration, &other.extra_cost)));
        all.dedup_by(|longer, shorter| longer.extra_cost >= shorter.extra_cost);
        all.retain(|mix| !mix.picks.is_empty());

        let jobs = &mut self.problem.jobs;
        jobs[earlier].take_options();
        (jobs[earlier].duration, jobs[earlier].min_duration) = (Number::ZERO, Number::ZERO);
        jobs[later] = jobs[later].clone().options(all.iter().map(|mix| (&mix.duration, &mix.extra_cost)));
        jobs[later].duration = own;
        self.mixes[later] = all;
    }

    /// The picks of the original jobs, given those of the reduced.
    pub(super) fn expand(&self, picks: impl Iterator<Item = Option<usize>>) -> Vec<Option<usize>> {
        let mut expanded = vec![None; self.mixes.len()];
        let taken = picks.zip(&self.mixes).filter_map(|(pick, mixes)| Some(&mixes[pick?].picks));
        taken.flatten().for_each(|&[job, option]| expanded[job] = Some(option));
        expanded
    }

    /// Those of the reduced jobs that are no longer and no dearer than these of the original.
    pub(super) fn contract(&self, original: &Problem, picks: &[Option<usize>]) -> Vec<Option<usize>> {
        let pick = |(job, mixes): (usize, &Vec<Mix>)| {
            let mut members: Vec<_> = mixes.iter().flat_map(|mix| &mix.picks).map(|&[member, _]| member).collect();
            members.sort_unstable();
            members.dedup();
            let taken = members.into_iter().filter_map(|member| Some((member, &original.options(member)[picks[member]?])));
            let cut: Number = taken.clone().map(|(member, option)| original.duration(member) - &option.duration).sum();
            let cost: Number = taken.map(|(_, option)| &option.extra_cost).sum();
            let duration = self.problem.duration(job) - cut;
            let is_as_good = |mix: &Mix| mix.duration <= duration && mix.extra_cost <= cost;
            let same = mixes.iter().position(|mix| is_as_good(mix) && mix.duration == duration);
            same.or_else(|| mixes.iter().position(is_as_good))
        };
        self.mixes.iter().enumerate().map(pick).collect()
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
        let only_follows = problem.links(later).is_empty() && problem.release(later).is_zero() && !is_start_awaited[later];
        let only_leads = awaited[earlier] == 1
            && problem.deadline(earlier).or(problem.due_date(earlier)).is_none()
            && problem.links(earlier).iter().all(|link| link.to == Event::Start);
        let are_unpriced = [earlier, later].iter().all(|&job| problem.cost_per_unit(job).is_none());
        (only_follows && only_leads && are_unpriced && problem.calendars().is_empty()).then_some([earlier, later])
    };
    problem.topological_order().iter().filter_map(pair).collect()
}
