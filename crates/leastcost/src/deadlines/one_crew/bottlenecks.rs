//! Shadow prices: which stretches of one worker's time are full, and what one more unit in each would save.
//!
//! A shortened job could use more time anywhere in its window, or in the window of any job that is worked on there,
//! and so on. A moment is worth the price of the dearest job that reaches it so, and a bottleneck is a stretch of one
//! worth. If all times are whole, so is some cheapest plan, and the worth holds for a whole unit. Otherwise it may run
//! out sooner, and the problem is solved again. Runs of bottlenecks that do not touch share no shortened job, so one
//! solution serves for a bottleneck of each run.

use super::earliest_deadline_first::Piece;
use super::queue::Queue;
use crate::Number;
use crate::deadlines::plan::Bottleneck;
use crate::deadlines::scaled::{Scaled, Task};
use crate::kernel::shared_sort::SharedSort;
use crate::kernel::sort::sorted_by_int;
use crate::kernel::successor_set::SuccessorSet;
use crate::number::Int;

/// The problem is solved again at most this many times,
const LEAST_ROUNDS: usize = 4;
/// or as many as take this many jobs in all.
const JOBS_IN_ALL_ROUNDS: usize = 512 * 1024;

struct Stretch<'a, T> {
    from: &'a T,
    until: &'a T,
    /// The dearest shortened task that reaches it.
    dearest: &'a Task<T>,
}

/// The bottlenecks of a cheapest plan. None of its `pieces` may be empty.
pub(super) fn bottlenecks<T: Int>(
    scaled: &Scaled<'_, T>,
    queue: &Queue<T>,
    bought: &[T],
    pieces: &[Piece<T>],
) -> Vec<Bottleneck> {
    let stretches = stretches(scaled, &queue.tasks, bought, pieces);
    let is_whole = |task: &Task<T>| {
        [&task.full, &task.least, &task.release, &task.deadline].iter().all(|time| time.modulo(&scaled.unit) == T::ZERO)
    };
    let savings = if queue.tasks[..queue.due].iter().all(is_whole) {
        stretches.iter().map(|stretch| scaled.price(stretch.dearest).cloned()).collect()
    } else {
        solve_again(scaled, queue, bought, &stretches)
    };
    let bottleneck = |(stretch, saving): (&Stretch<'_, T>, _)| Bottleneck {
        from: scaled.number(stretch.from),
        until: scaled.number(stretch.until),
        saving,
    };
    stretches.iter().zip(savings).map(bottleneck).collect()
}

fn stretches<'a, T: Int>(
    scaled: &Scaled<'_, T>,
    tasks: &'a [Task<T>],
    bought: &[T],
    pieces: &'a [Piece<T>],
) -> Vec<Stretch<'a, T>> {
    // The first piece that ends after `time`, which is no later than `last`. Galloping back keeps to the cache.
    let first_after = |time: &T, last: usize| {
        let (mut start, mut step) = (last, 1);
        while start > 0 && pieces[start - 1].end > *time {
            (start, step) = (start.saturating_sub(step), 2 * step);
        }
        start + pieces[start..last].partition_point(|piece| piece.end <= *time)
    };
    let mut end = 0;
    let mut window = |task: &Task<T>| {
        end += pieces[end..].iter().take_while(|piece| piece.start < task.deadline).count();
        (first_after(&task.release, end), end)
    };
    let paid: Vec<_> = (tasks.iter().zip(bought))
        .filter(|&(task, bought)| *bought > T::ZERO && task.release < task.deadline)
        .map(|(task, _)| (task, window(task)))
        .collect();
    let mut by_price = sorted_by_int(0..paid.len(), |index| i64::from(paid[index].0.rank));
    by_price.truncate(by_price.partition_point(|&index| scaled.is_priced(paid[index].0)));

    let (mut reached_by, mut unreached) = (vec![None; pieces.len()], SuccessorSet::default());
    unreached.reset(pieces.len());
    for (dearest, (mut next, end)) in Vec::from_iter(by_price.into_iter().map(|index| paid[index])) {
        if unreached.next_open(next) >= end {
            continue;
        }
        let (mut from, mut until) = (&dearest.release, &dearest.deadline);
        loop {
            next = unreached.next_open(next);
            let Some(piece) = pieces.get(next).filter(|piece| piece.start < *until) else { break };
            reached_by[next] = Some(dearest);
            unreached.close(next);
            let task = &tasks[piece.place];
            until = until.max(&task.deadline);
            if task.release < *from {
                (from, next) = (&task.release, first_after(&task.release, next));
            }
        }
    }

    let mut stretches = Vec::<Stretch<'a, T>>::new();
    for (piece, dearest) in pieces.iter().zip(reached_by).filter_map(|(piece, dearest)| Some((piece, dearest?))) {
        match stretches.last_mut() {
            Some(last) if *last.until == piece.start && last.dearest.rank == dearest.rank => last.until = &piece.end,
            _ => stretches.push(Stretch { from: &piece.start, until: &piece.end, dearest }),
        }
    }
    stretches
}

fn solve_again<T: Int>(
    scaled: &Scaled<'_, T>,
    queue: &Queue<T>,
    bought: &[T],
    stretches: &[Stretch<'_, T>],
) -> Vec<Option<Number>> {
    let tasks = &queue.tasks[..queue.due];
    let mut indices: Vec<_> = (0..stretches.len()).collect();
    let mut runs = Vec::new();
    for run in indices.chunk_by_mut(|&one, &next| stretches[one].until == stretches[next].from) {
        let due_by = |time: &T| tasks.partition_point(|task| task.deadline <= *time);
        let places = due_by(stretches[run[0]].from)..due_by(stretches[run[run.len() - 1]].until);
        run.order_by_key(|&index| stretches[index].dearest.rank);
        runs.push((&*run, places));
    }

    let mut savings = vec![None; stretches.len()];
    for round in 0..LEAST_ROUNDS.max(JOBS_IN_ALL_ROUNDS / tasks.len()) {
        runs.retain(|(run, _)| round < run.len());
        if runs.is_empty() {
            break;
        }
        let widened: Vec<_> = runs.iter().map(|(run, _)| stretches[run[round]].until).collect();
        let moved = |time: &T| scaled.unit.times(&T::from(widened.partition_point(|&at| at <= time) as i64)) + time;
        let moved =
            |task: &Task<T>| Task { release: moved(&task.release), deadline: moved(&task.deadline), ..task.clone() };
        let relaxed = queue.buy(&tasks.iter().map(moved).collect::<Vec<_>>()).expect("more time does no harm");
        for (run, places) in runs.iter().cloned() {
            savings[run[round]] =
                Some(scaled.saving(&tasks[places.clone()], &bought[places.clone()], &relaxed[places]));
        }
    }
    savings
}
