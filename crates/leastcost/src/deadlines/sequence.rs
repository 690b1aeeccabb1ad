//! One worker: put the jobs in order of urgency, buy time with one of the two kernels, and lay the jobs out.
//!
//! Links only narrow windows. A job is released no sooner than those before it, and is due no later than those after
//! it. Working always on the most urgent job then respects every link, if ties go by release and then by link.

use super::bottlenecks::bottlenecks;
use super::plan::{Plan, Reason, Slot};
use super::scaled::{Scaled, Task};
use super::split::{Claim, buy_time};
use super::timeline::{Piece, most_overbooked, work_through};
use super::windows::buy_in_windows;
use crate::number::Int;
use crate::sort::sorted_by_int;

pub(super) fn solve<T: Int>(mut scaled: Scaled<'_, T>) -> Result<Plan, Reason> {
    let queue = Queue::new(&scaled)?;
    scaled.tasks = Vec::new();
    let Queue { tasks, by_release, due } = &queue;
    let Some(mut bought) = queue.buy(&tasks[..*due]) else { return Err(most_overbooked(&scaled, &queue)) };
    bought.resize(tasks.len(), T::ZERO);

    let lengths = tasks.iter().zip(&bought).map(|(task, bought)| task.full.minus(bought));
    let mut pieces = work_through(tasks, by_release, lengths.collect());
    let mut plan = lay_out(&scaled, tasks, &bought, &pieces);
    pieces.retain(|piece| piece.start < piece.end);
    plan.bottlenecks = bottlenecks(&scaled, &queue, &bought, &pieces);
    Ok(plan)
}

/// The tasks with their windows narrowed, the most urgent first.
pub(super) struct Queue<T> {
    pub(super) tasks: Vec<Task<T>>,
    /// Their places, in order of release.
    pub(super) by_release: Vec<usize>,
    /// How many have a deadline.
    pub(super) due: usize,
}

impl<T: Int> Queue<T> {
    /// Fails if a window closes before it opens.
    pub(super) fn new(scaled: &Scaled<'_, T>) -> Result<Self, Reason> {
        let (releases, deadlines) = (scaled.earliest_ends(|_| T::ZERO), scaled.latest_ends(|_| T::ZERO));
        if releases.iter().zip(&deadlines).any(|(release, deadline)| release > deadline) {
            scaled.check_chains()?;
        }
        let order = sorted_by_int(scaled.problem.order.iter().copied(), |job| releases[job].clone());
        let narrowed = |job: usize| Task {
            release: releases[job].clone(),
            deadline: deadlines[job].clone(),
            ..scaled.tasks[job].clone()
        };
        let tasks: Vec<_> =
            sorted_by_int(order.into_iter(), |job| deadlines[job].clone()).into_iter().map(narrowed).collect();
        let by_release = sorted_by_int(0..tasks.len(), |place| tasks[place].release.clone());
        Ok(Self { due: tasks.partition_point(|task| task.deadline < scaled.never), tasks, by_release })
    }

    /// The cheapest time to buy from each of `tasks`; `None` if there is not enough. They are this queue's tasks that
    /// have a deadline, and their times may have moved, but not past each other.
    pub(super) fn buy(&self, tasks: &[Task<T>]) -> Option<Vec<T>> {
        if tasks.iter().all(|task| task.release == T::ZERO) {
            return buy_from_start(tasks);
        }
        buy_in_windows(tasks, self.by_release.iter().copied().filter(|&place| place < self.due))
    }
}

/// The part of a job that can be bought.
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

/// [`Queue::buy`] for tasks that are all ready at once.
fn buy_from_start<T: Int>(tasks: &[Task<T>]) -> Option<Vec<T>> {
    // The time that cannot be bought comes off the deadlines. A job is then due no later than any after it.
    let mut fixed = T::ZERO;
    let claim = |task: &Task<T>| {
        fixed += &task.least;
        Reducible { rank: task.rank as usize, time: task.reducible(), deadline: task.deadline.minus(&fixed) }
    };
    let mut claims: Vec<_> = tasks.iter().map(claim).collect();
    for later in (1..claims.len()).rev() {
        claims[later - 1].deadline = claims[later - 1].deadline().min(claims[later].deadline());
    }
    if claims.first().is_some_and(|first| first.deadline < T::ZERO) {
        return None;
    }

    let mut bought = vec![T::ZERO; claims.iter().map(|claim| claim.rank).max().unwrap_or(0) + 1];
    buy_time(&mut claims, 0..bought.len(), &mut bought);
    let share = |task: &Task<T>| {
        let left = &mut bought[task.rank as usize];
        let taken = task.reducible().min(left.clone());
        *left -= &taken;
        taken
    };
    Some(tasks.iter().map(share).collect())
}

fn lay_out<T: Int>(scaled: &Scaled<'_, T>, tasks: &[Task<T>], bought: &[T], pieces: &[Piece<T>]) -> Plan {
    let (mut order, mut slots) = (Vec::with_capacity(tasks.len()), Vec::<Slot>::with_capacity(tasks.len()));
    let (mut turns, mut pauses) = (vec![None; tasks.len()], Vec::with_capacity(pieces.len() - tasks.len()));
    for Piece { place, start, end } in pieces {
        if let Some(turn) = turns[*place] {
            let paused = std::mem::replace(&mut slots[turn as usize].end, scaled.number(end));
            pauses.extend(Some((turn, [paused, scaled.number(start)])).filter(|(_, pause)| pause[0] < pause[1]));
        } else {
            turns[*place] = Some(order.len() as u32);
            order.push(tasks[*place].job as usize);
            slots.push(scaled.slot(&tasks[*place], start, end, &bought[*place]));
        }
    }
    Plan::new(order, slots, pauses)
}
