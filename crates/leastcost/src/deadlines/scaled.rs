//! The problem with its times as integers and its prices as ranks, and the passes along its plain links.

use super::plan::Slot;
use super::problem::Problem;
use crate::Number;
use crate::kernel::sort::sorted_by_number;
use crate::number::{Int, Scale, Width};

/// A job in scaled time.
#[derive(Clone)]
pub(super) struct Task<T> {
    pub(super) job: u32,
    /// Among the distinct prices, from 0 for the dearest.
    pub(super) rank: u32,
    pub(super) full: T,
    pub(super) least: T,
    pub(super) release: T,
    pub(super) deadline: T,
}

impl<T: Int> Task<T> {
    pub(super) fn reducible(&self) -> T {
        self.full.minus(&self.least)
    }
}

#[derive(Clone)]
pub(super) struct Scaled<'a, T> {
    pub(super) problem: &'a Problem,
    pub(super) scale: Scale,
    /// One unit of the problem's time.
    pub(super) unit: T,
    /// The deadline of a job that has none: later than any other, and than any job can end.
    pub(super) never: T,
    /// By job, until a solver puts them in its own order.
    pub(super) tasks: Vec<Task<T>>,
}

/// A scale for every time, and a width that holds a few times all the work and waiting, with a unit more for each job.
pub(super) fn time_scale(problem: &Problem) -> (Scale, Width) {
    let (mut scale, mut work, mut latest) = (Scale::of([]), 1.0, 0f64);
    for job in &problem.jobs {
        for moment in
            job.deadline.iter().chain([&job.release]).chain(job.extras.iter().flat_map(|extras| &extras.due_date))
        {
            scale.include(moment);
            latest = latest.max(moment.to_f64().abs());
        }
        scale.include(&job.duration);
        scale.include(&job.min_duration);
        work += job.duration.to_f64() + 1.0;
        for link in &job.links {
            scale.include(&link.lag);
            work += link.lag.to_f64().abs();
        }
    }
    problem.terms.target_finish.iter().for_each(|target| scale.include(target));
    // The jobs that stand for a price on the finish are as long again, and have as late a deadline.
    let times = if problem.terms.have_a_price() { 32.0 } else { 8.0 };
    let width = Width::holding(times * (work + latest) * scale.to_f64());
    (scale, width)
}

impl<'a, T: Int> Scaled<'a, T> {
    pub(super) fn new(problem: &'a Problem, scale: Scale) -> Self {
        Self::ranked(problem, scale, rank_prices(&problem.prices).into_iter())
    }

    pub(super) fn ranked(problem: &'a Problem, scale: Scale, ranks: impl Iterator<Item = u32>) -> Self {
        let (mut work, mut latest) = (T::ONE, T::ZERO);
        let scaled = problem.jobs.iter().zip(ranks).zip(0..).map(|((own, rank), job)| {
            let [full, least, release] =
                [&own.duration, problem.least(job as usize), &own.release].map(|time| scale.to_int::<T>(time));
            let deadline = own.deadline.as_ref().map_or(T::ZERO, |deadline| scale.to_int(deadline));
            work += &full;
            own.links.iter().for_each(|link| work += &scale.to_int(&link.lag.abs()));
            latest = latest.clone().max(release.clone()).max(deadline.clone()).max(-deadline.clone());
            Task { job, rank, full, least, release, deadline }
        });
        let mut tasks: Vec<_> = scaled.collect();
        let never = work + latest;
        for (task, _) in tasks.iter_mut().zip(&problem.jobs).filter(|(_, job)| job.deadline.is_none()) {
            task.deadline = never.clone();
        }
        Self { problem, unit: scale.to_int(&1.into()), scale, never, tasks }
    }

    pub(super) fn scaled(&self, time: &Number) -> T {
        self.scale.to_int(time)
    }

    pub(super) fn number(&self, time: &T) -> Number {
        self.scale.to_number(time)
    }

    /// Whether shortening the task takes money.
    pub(super) fn is_priced(&self, task: &Task<T>) -> bool {
        self.price(task).is_some_and(|price| !price.is_zero())
    }

    pub(super) fn price(&self, task: &Task<T>) -> Option<&'a Number> {
        self.problem.prices[task.job as usize].as_ref()
    }

    pub(super) fn cost(&self, task: &Task<T>, bought: &T) -> Number {
        let price = (*bought != T::ZERO).then(|| self.price(task)).flatten();
        price.map_or(Number::ZERO, |price| price * self.number(bought))
    }

    /// How much less it costs to buy `relaxed` than `bought` from the tasks.
    pub(super) fn saving(&self, tasks: &[Task<T>], bought: &[T], relaxed: &[T]) -> Number {
        let changed = tasks.iter().zip(bought.iter().zip(relaxed)).filter(|(_, (before, now))| before != now);
        changed.map(|(task, (before, now))| self.cost(task, &before.minus(now))).sum()
    }

    pub(super) fn slot(&self, task: &Task<T>, start: &T, end: &T, bought: &T) -> Slot {
        let [start, end, shortened_by] = [start, end, bought].map(|time| self.number(time));
        Slot { start, end, shortened_by, extra_cost: self.cost(task, bought) }
    }

    /// When each job ends if all have these lengths, and start as soon as their links and releases allow.
    pub(super) fn earliest_ends(&self, length: impl Fn(usize) -> T) -> Vec<T> {
        let mut ends = vec![T::ZERO; self.tasks.len()];
        for &job in &self.problem.order {
            ends[job] = self.earliest_start(job, &ends) + length(job);
        }
        ends
    }

    fn earliest_start(&self, job: usize, ends: &[T]) -> T {
        let earlier = self.problem.jobs[job].after.iter().map(|&earlier| &ends[earlier]);
        earlier.fold(&self.tasks[job].release, Ord::max).clone()
    }

    /// When each job must end for those after it to meet their deadlines, with these lengths; `never` if they have
    /// none.
    pub(super) fn latest_for_followers(&self, length: impl Fn(usize) -> T) -> Vec<T> {
        let mut ends = vec![self.never.clone(); self.tasks.len()];
        for &job in self.problem.order.iter().rev() {
            let end = Ord::min(&ends[job], &self.tasks[job].deadline);
            if *end < self.never {
                let start = end.minus(&length(job));
                for &earlier in &self.problem.jobs[job].after {
                    ends[earlier] = Ord::min(&ends[earlier], &start).clone();
                }
            }
        }
        ends
    }

    /// When each job must end for it and those after it to meet their deadlines.
    pub(super) fn latest_ends(&self, length: impl Fn(usize) -> T) -> Vec<T> {
        let ends = self.latest_for_followers(length).into_iter().zip(&self.tasks);
        ends.map(|(end, task)| end.min(task.deadline.clone())).collect()
    }
}

/// Each job's rank among the distinct prices. A job without a price offers no time, at rank 0.
fn rank_prices(prices: &[Option<Number>]) -> Vec<u32> {
    let price = |index: usize| prices[index].as_ref().expect("only jobs with a price are sorted");
    let by_price = sorted_by_number((0..prices.len()).filter(|&index| prices[index].is_some()), price);
    let mut ranks = vec![0; prices.len()];
    let mut rank = 0;
    for pair in by_price.windows(2).rev() {
        rank += u32::from(price(pair[0]) != price(pair[1]));
        ranks[pair[0]] = rank;
    }
    ranks
}
