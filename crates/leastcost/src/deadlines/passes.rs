//! The forward and backward passes of the critical path method, with typed links.
//!
//! Each job's length may lie between a given least and its full one. A link to its finish then moves its start no
//! further than it must, so one pass gives the least solution of the difference constraints: every event is as early
//! as any choice of lengths can make it. The backward pass gives the greatest.

use super::link::Event::{self, Finish, Start};
use super::plan::Reason;
use super::problem::Crews;
use super::scaled::Scaled;
use crate::kernel::sort::sorted_by_int;
use crate::number::Int;

/// A job's start and finish, in the order of [`Event`].
pub(super) type Span<T> = [T; 2];

impl<T: Int> Scaled<'_, T> {
    /// Each link of a job: the earlier job, its event, this job's event and the lag.
    pub(super) fn links(&self, job: usize) -> impl Iterator<Item = (usize, Event, Event, T)> {
        let own = &self.problem.jobs[job];
        let typed = own.links.iter().map(|link| (link.job, link.from, link.to, self.scaled(&link.lag)));
        own.after.iter().map(|&earlier| (earlier, Finish, Start, T::ZERO)).chain(typed)
    }

    /// The earliest start and finish that a job's release and links allow, whatever its length.
    #[inline]
    pub(super) fn bounds(&self, job: usize, spans: &[Span<T>]) -> Span<T> {
        let mut bounds = [self.tasks[job].release.clone(), T::ZERO];
        if self.problem.jobs[job].is_first_of {
            let first = self.links(job).map(|(earlier, from, _, lag)| lag + &spans[earlier][from as usize]).min();
            return [first.into_iter().fold(bounds[0].clone(), Ord::max), T::ZERO];
        }
        self.links(job).for_each(|(earlier, from, to, lag)| {
            let bound = &mut bounds[to as usize];
            *bound = Ord::max(lag + &spans[earlier][from as usize], bound.clone());
        });
        bounds
    }

    /// A forward pass, in which `place` puts each job somewhere from its bounds on.
    pub(super) fn forward(&self, mut place: impl FnMut(usize, Span<T>) -> Span<T>) -> Vec<Span<T>> {
        let mut spans = vec![[T::ZERO, T::ZERO]; self.tasks.len()];
        for &job in &self.problem.order {
            spans[job] = place(job, self.bounds(job, &spans));
        }
        spans
    }

    /// The earliest events, if each job's length is in this range.
    pub(super) fn earliest(&self, lengths: impl Fn(usize) -> [T; 2]) -> Vec<Span<T>> {
        self.forward(|job, [start, finish]| {
            let [least, most] = lengths(job);
            [start.clone().max(finish.minus(&most)), finish.max(start + least)]
        })
    }

    /// The earliest that the last job ends, if each job's length is in this range.
    pub(super) fn finish(&self, lengths: impl Fn(usize) -> [T; 2]) -> T {
        if self.problem.crews == Crews::Unlimited {
            return self.earliest(lengths).into_iter().map(|[_, finish]| finish).max().unwrap_or(T::ZERO);
        }
        // A worker who is never idle while there is work ends at the same time in any order.
        let releases = self.earliest_ends(|_| T::ZERO);
        let by_release = sorted_by_int(0..releases.len(), |job| releases[job].clone());
        by_release.into_iter().fold(T::ZERO, |clock, job| clock.max(releases[job].clone()) + &lengths(job)[0])
    }

    /// The latest events that meet every deadline, if each job's length is in this range. One that no deadline bears
    /// on is at `never`.
    pub(super) fn latest(&self, lengths: impl Fn(usize) -> [T; 2]) -> Vec<Span<T>> {
        let moved = |time: &T, by: T| if *time < self.never { by + time } else { self.never.clone() };
        let mut spans: Vec<_> = self.tasks.iter().map(|task| [self.never.clone(), task.deadline.clone()]).collect();
        for &job in self.problem.order.iter().rev() {
            let ([start, finish], [least, most]) = (spans[job].clone(), lengths(job));
            let own = [moved(&finish, -least).min(start.clone()), moved(&start, most).min(finish)];
            self.links(job).for_each(|(earlier, from, to, lag)| {
                let bound = &mut spans[earlier][from as usize];
                *bound = moved(&own[to as usize], -lag).min(bound.clone());
            });
            spans[job] = own;
        }
        spans
    }

    /// Every length that the job can have.
    pub(super) fn any_length(&self, job: usize) -> [T; 2] {
        [self.tasks[job].least.clone(), self.tasks[job].full.clone()]
    }

    /// Its length with nothing bought.
    pub(super) fn full_length(&self, job: usize) -> [T; 2] {
        [self.tasks[job].full.clone(), self.tasks[job].full.clone()]
    }

    /// Refuses the chain that ends latest after its deadline, whatever is bought.
    pub(super) fn check_chains(&self) -> Result<(), Reason> {
        let (tasks, spans) = (&self.tasks, self.earliest(|job| self.any_length(job)));
        let lateness = |job: usize| spans[job][1].minus(&tasks[job].deadline);
        let latest = (0..tasks.len()).rev().max_by_key(|&job| lateness(job));
        let Some(last) = latest.filter(|&job| lateness(job) > T::ZERO) else { return Ok(()) };
        let held_back_by = |&(job, event): &(usize, Event)| {
            let (bounds, own) = (self.bounds(job, &spans), &spans[job]);
            let by_start =
                if event == Start { own[0] == bounds[0] } else { own[1] == bounds[0].plus(&tasks[job].least) };
            let side = if by_start { Start } else { Finish };
            let binds = |(earlier, from, to, lag): &(usize, Event, Event, T)| {
                *to == side && spans[*earlier][*from as usize].plus(lag) == bounds[side as usize]
            };
            let link = self.links(job).find(binds).filter(|_| !by_start || bounds[0] > tasks[job].release)?;
            Some((link.0, link.1))
        };
        let mut jobs: Vec<_> = std::iter::successors(Some((last, Finish)), held_back_by).map(|step| step.0).collect();
        jobs.reverse();
        let [from, until, missing] =
            [&tasks[jobs[0]].release, &tasks[last].deadline, &lateness(last)].map(|time| self.number(time));
        Err(Reason::Chain { from, until, jobs, missing })
    }
}
