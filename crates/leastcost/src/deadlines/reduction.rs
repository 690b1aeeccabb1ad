//! Series-parallel reduction: two jobs that only follow each other, or that run side by side between the same jobs,
//! become one, with those mixes of their options that no other beats.
//!
//! One takes the time of both, and the other is left with no time and no links, so every job keeps its index.

use std::collections::BTreeMap;

use super::job::Job;
use super::link::Event;
use super::problem::Problem;
use crate::Number;
use crate::kernel::shared_sort::SharedSort;

/// Each option is a variable. Two jobs stay apart if they would have more than this as one, and more than they have.
const MANY_OPTIONS: usize = 400;
/// Each round goes over all jobs, and undoes one level of nesting.
const MOST_ROUNDS: usize = 16;

/// One way to do all the jobs that a job stands for.
#[derive(Default)]
struct Mix {
    duration: Number,
    extra_cost: Number,
    /// The jobs that take an option, each with that.
    picks: Vec<[usize; 2]>,
}

pub(super) struct Reduced {
    pub(super) problem: Problem,
    /// What each of its jobs' own way stands for, and then each option. A job that another took over has none.
    mixes: Vec<Vec<Mix>>,
}

/// The jobs that wait for one.
#[derive(Clone, Default)]
struct Followers {
    /// Those that come plainly after it, in the order of their indices.
    after: Vec<usize>,
    by_finish: bool,
    by_start: bool,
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
        if original.calendars().is_empty() {
            for _ in 0..MOST_ROUNDS {
                reduced.merge_series();
                if !reduced.merge_parallel() {
                    break;
                }
            }
        }
        reduced
    }

    /// What every plan of the original costs beyond that of the reduced.
    pub(super) fn constant(&self) -> Number {
        self.mixes.iter().filter_map(|mixes| Some(&mixes.first()?.extra_cost)).sum()
    }

    /// The picks of the original jobs, given those of the reduced.
    pub(super) fn expand(&self, picks: impl Iterator<Item = Option<usize>>) -> Vec<Option<usize>> {
        let mut expanded = vec![None; self.mixes.len()];
        let taken = picks.zip(&self.mixes).filter_map(|(pick, mixes)| mixes.get(pick.map_or(0, |index| index + 1)));
        taken.flat_map(|mix| &mix.picks).for_each(|&[job, option]| expanded[job] = Some(option));
        expanded
    }

    fn followers(&self) -> Vec<Followers> {
        let mut followers = vec![Followers::default(); self.mixes.len()];
        for (later, job) in self.problem.jobs.iter().enumerate() {
            job.after.iter().for_each(|&earlier| followers[earlier].after.push(later));
            for link in &job.links {
                followers[link.job].by_finish |= link.from == Event::Finish;
                followers[link.job].by_start |= link.from == Event::Start;
            }
        }
        followers.iter_mut().for_each(|followers| followers.after.dedup());
        followers
    }

    /// Whether a job's length is one of its mixes, and a shorter one is never worse.
    fn is_simple(&self, job: usize, followers: &Followers) -> bool {
        let problem = &self.problem;
        !self.mixes[job].is_empty()
            && !followers.by_start
            && !problem.is_first_of(job)
            && problem.cost_per_unit(job).is_none()
            && problem.links(job).iter().all(|link| link.to == Event::Start)
    }

    /// Whether nothing asks about a job's end but the jobs after it, and a deadline that this other job's implies.
    fn ends_unnoticed(&self, job: usize, other: usize, followers: &Followers) -> bool {
        let [own, other] = [job, other].map(|job| self.problem.deadline(job));
        !followers.by_finish
            && self.problem.due_date(job).is_none()
            && own.is_none_or(|own| other.is_some_and(|other| other <= own))
    }

    fn merge_series(&mut self) {
        let followers = self.followers();
        for later in self.problem.topological_order().to_vec() {
            let job = &self.problem.jobs[later];
            let &[earlier] = &job.after[..] else { continue };
            let only_follows = job.links.is_empty() && job.release.is_zero();
            let only_leads = followers[earlier].after.len() == 1;
            if only_follows
                && only_leads
                && [earlier, later].iter().all(|&job| self.is_simple(job, &followers[job]))
                && self.ends_unnoticed(earlier, later, &followers[earlier])
                && let Some(gone) = self.merge(earlier, later, |one, other| one + other)
            {
                let job = &mut self.problem.jobs[later];
                (job.after, job.links, job.release) = (gone.after, gone.links, gone.release);
            }
        }
    }

    /// Tells whether it merged any.
    fn merge_parallel(&mut self) -> bool {
        let followers = self.followers();
        let mut by_neighbours = BTreeMap::new();
        let mut has_merged = false;
        for (job, own) in followers.iter().enumerate() {
            let problem = &self.problem;
            if !self.is_simple(job, own) || !problem.links(job).is_empty() || !self.ends_unnoticed(job, job, own) {
                continue;
            }
            let mut earlier = problem.after(job).to_vec();
            earlier.sort_unstable();
            let neighbours = (earlier, &own.after, problem.release(job).clone(), problem.deadline(job).cloned());
            if let Some(twin) = by_neighbours.insert(neighbours, job) {
                has_merged |= self.merge(twin, job, |one, other| one.max(other).clone()).is_some();
            }
        }
        for job in &mut self.problem.jobs {
            job.after = job.after.iter().copied().filter(|&earlier| !self.mixes[earlier].is_empty()).collect();
        }
        has_merged
    }

    /// Has one job take over another, and gives what that was. `None` if it would have too many options.
    fn merge(&mut self, gone: usize, kept: usize, duration: fn(&Number, &Number) -> Number) -> Option<Job> {
        let [first, second] = [gone, kept].map(|job| &self.mixes[job]);
        let pairs = first.iter().flat_map(|one| second.iter().map(move |other| [one, other]));
        let terms =
            |[one, other]: [&Mix; 2]| (duration(&one.duration, &other.duration), &one.extra_cost + &other.extra_cost);
        let mut all: Vec<_> = pairs.map(|pair| (terms(pair), pair)).collect();
        all.order_by(|one, other| one.0.cmp(&other.0));
        all.dedup_by(|((_, longer), _), ((_, shorter), _)| longer >= shorter);
        if all.len() > MANY_OPTIONS.max(first.len() + second.len()) {
            return None;
        }
        let mix = |((duration, extra_cost), [one, other]): (_, [&Mix; 2])| Mix {
            duration,
            extra_cost,
            picks: [&one.picks[..], &other.picks].concat(),
        };
        let mixes: Vec<_> = all.into_iter().map(mix).collect();

        let options = mixes[1..].iter().map(|mix| (&mix.duration, &mix.extra_cost - &mixes[0].extra_cost));
        let job = &mut self.problem.jobs[kept];
        *job = job.clone().min_duration(0).options(options);
        job.duration = mixes[0].duration.clone();
        self.mixes[kept] = mixes;
        self.mixes[gone].clear();
        Some(std::mem::replace(&mut self.problem.jobs[gone], Job::new(0)))
    }
}
