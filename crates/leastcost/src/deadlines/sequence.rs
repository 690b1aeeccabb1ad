//! One worker with every job ready at once: scale the problem, run the kernel, and lay the jobs end to end.

use super::plan::{Plan, Reason, Slot};
use super::problem::Problem;
use super::split::{Claim, buy_time};
use crate::Number;
use crate::number::{Int, Scale, Width, with_width};
use crate::sort::sorted_by_number;

pub(super) fn solve(problem: &Problem) -> Result<Plan, Reason> {
    let jobs = &problem.jobs;
    let deadline = |index: usize| jobs[index].deadline.as_ref();
    let mut order = sorted_by_number((0..jobs.len()).filter(|&index| deadline(index).is_some()), |index| {
        deadline(index).expect("only jobs with a deadline are sorted")
    });
    let due = order.len();
    order.extend((0..jobs.len()).filter(|&index| deadline(index).is_none()));

    let scale =
        Scale::of(jobs.iter().flat_map(|job| [&job.duration, &job.min_duration].into_iter().chain(&job.deadline)));
    let last_deadline = order[..due].last().and_then(|&index| deadline(index)).map_or(0.0, Number::to_f64);
    let work: f64 = jobs.iter().map(|job| job.duration.to_f64()).sum();
    let width = Width::holding(work.max(last_deadline).max(1.0) * scale.to_f64());
    let shortened_by = with_width!(width, T => time_bought::<T>(problem, &order[..due], &scale));
    let Some(shortened_by) = shortened_by else { return Err(most_overbooked(problem, &order[..due])) };
    Ok(lay_out(problem, order, shortened_by))
}

/// The part of a job that can be bought, scaled to integers.
#[derive(Clone)]
struct Reducible<T> {
    rank: usize,
    time: T,
    deadline: T,
}

impl<T: Int> Claim for Reducible<T> {
    type Time = T;

    fn rank(&self) -> usize {
        self.rank
    }

    fn time(&self) -> T {
        self.time.clone()
    }

    fn deadline(&self) -> T {
        self.deadline.clone()
    }

    fn due_by(&self, deadline: T) -> Self {
        Self { rank: self.rank, time: self.time.clone(), deadline }
    }
}

/// The time to buy from each of the jobs in `by_deadline`, in that order; `None` if there is not enough.
fn time_bought<T: Int>(problem: &Problem, by_deadline: &[usize], scale: &Scale) -> Option<Vec<Number>> {
    let (ranks, rank_count) = rank_prices(&problem.prices);

    // The time that cannot be bought comes off the deadlines. A job is then due no later than any after it.
    let mut fixed = T::ZERO;
    let scaled = |&index: &usize| {
        let job = &problem.jobs[index];
        let time: T = scale.to_int(&problem.reducible(index));
        fixed += &(scale.to_int::<T>(&job.duration) - &time);
        let deadline = job.deadline.as_ref().map_or(T::ZERO, |deadline| scale.to_int(deadline)) - &fixed;
        Reducible { rank: ranks[index], time, deadline }
    };
    let mut claims: Vec<_> = by_deadline.iter().map(scaled).collect();
    for later in (1..claims.len()).rev() {
        claims[later - 1].deadline = claims[later - 1].deadline().min(claims[later].deadline());
    }
    if claims.first().is_some_and(|first| first.deadline < T::ZERO) {
        return None;
    }

    let offers: Vec<_> = claims.iter().map(|claim| (claim.rank, claim.time())).collect();
    let mut bought = vec![T::ZERO; rank_count];
    buy_time(&mut claims, 0..rank_count, &mut bought);
    let share = |(rank, time): (usize, T)| {
        let taken = time.min(bought[rank].clone());
        bought[rank] -= &taken;
        scale.to_number(&taken)
    };
    Some(offers.into_iter().map(share).collect())
}

/// Each job's rank among the distinct prices, from 0 for the dearest, and a bound on the ranks.
/// A job without a price offers no time at rank 0.
fn rank_prices(prices: &[Option<Number>]) -> (Vec<usize>, usize) {
    let price = |index: usize| prices[index].as_ref().expect("only jobs with a price are sorted");
    let by_price = sorted_by_number((0..prices.len()).filter(|&index| prices[index].is_some()), price);
    let mut ranks = vec![0; prices.len()];
    let mut rank = 0;
    for pair in by_price.windows(2).rev() {
        rank += usize::from(price(pair[0]) != price(pair[1]));
        ranks[pair[0]] = rank;
    }
    (ranks, rank + 1)
}

fn lay_out(problem: &Problem, order: Vec<usize>, shortened_by: Vec<Number>) -> Plan {
    let mut slots = vec![Slot::default(); order.len()];
    let mut clock = Number::ZERO;
    for (&index, shortened_by) in order.iter().zip(shortened_by.into_iter().chain(std::iter::repeat(Number::ZERO))) {
        let end = &clock + (&problem.jobs[index].duration - &shortened_by);
        let price = problem.prices[index].as_ref().filter(|_| !shortened_by.is_zero());
        let extra_cost = price.map_or(Number::ZERO, |price| price * &shortened_by);
        slots[index] = Slot { start: std::mem::replace(&mut clock, end.clone()), end, shortened_by, extra_cost };
    }
    Plan { total_cost: slots.iter().map(|slot| &slot.extra_cost).sum(), order, slots }
}

/// The deadline that is missed by most when every job is at its shortest.
fn most_overbooked(problem: &Problem, by_deadline: &[usize]) -> Reason {
    let (mut work, mut missing, mut until, mut count) = (Number::ZERO, Number::ZERO, Number::ZERO, 0);
    for (before, &index) in by_deadline.iter().enumerate() {
        let job = &problem.jobs[index];
        work += &(&job.duration - problem.reducible(index));
        if let Some(deadline) = job.deadline.as_ref().filter(|&deadline| &work - deadline > missing) {
            (missing, until, count) = (&work - deadline, deadline.clone(), before + 1);
        }
    }
    Reason::Overbooked { from: Number::ZERO, until, jobs: by_deadline[..count].to_vec(), missing }
}
