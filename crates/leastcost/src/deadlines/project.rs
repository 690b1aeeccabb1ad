//! Unlimited crews: buy time along the network, start each job as early as it can, and work out the slack.

use super::network::crash;
use super::plan::{Bottleneck, Plan, Reason};
use super::scaled::{Scaled, Task};
use super::sequence::Queue;
use crate::Number;
use crate::number::Int;
use crate::sort::sorted_by_int;

pub(super) fn solve<T: Int>(mut scaled: Scaled<'_, T>) -> Result<Plan, Reason> {
    scaled.check_chains()?;
    let problem = scaled.problem;
    let is_one_chain = problem.order.windows(2).all(|pair| problem.jobs[pair[1]].after.contains(&pair[0]));
    let [mut bought, relaxed] = if is_one_chain { crash_in_turn(&scaled)? } else { crash(&scaled) };
    let saving = scaled.saving(&scaled.tasks, &bought, &relaxed);
    give_back_free_time(&scaled, &mut bought);

    let lengths: Vec<_> = scaled.tasks.iter().zip(&bought).map(|(task, bought)| task.full.minus(bought)).collect();
    let ends = scaled.earliest_ends(|job| lengths[job].clone());
    let start = |job: usize| ends[job].minus(&lengths[job]);
    let mut latest = scaled.latest_ends(|job| lengths[job].clone());
    let tight = || (0..ends.len()).filter(|&job| ends[job] == latest[job]);
    let span = tight().map(start).min().zip(tight().map(|job| &ends[job]).max()).filter(|_| !saving.is_zero());
    let bottleneck = span.map(|(from, until)| Bottleneck {
        from: scaled.number(&from),
        until: scaled.number(until),
        saving: Some(saving),
    });

    if let Some(finish) = ends.iter().max().filter(|_| latest.contains(&scaled.never)) {
        let unbound = scaled.tasks.iter_mut().zip(&latest).filter(|(_, latest)| **latest == scaled.never);
        unbound.for_each(|(task, _)| task.deadline = finish.clone());
        latest = scaled.latest_ends(|job| lengths[job].clone());
    }
    let slots: Vec<_> =
        (0..ends.len()).map(|job| scaled.slot(&scaled.tasks[job], &start(job), &ends[job], &bought[job])).collect();
    Ok(Plan {
        total_cost: slots.iter().map(|slot| &slot.extra_cost).sum::<Number>(),
        order: sorted_by_int(problem.order.iter().copied(), start),
        slots,
        pauses: Vec::new(),
        slack: latest.into_iter().zip(&ends).map(|(latest, end)| scaled.number(&(latest - end))).collect(),
        bottlenecks: bottleneck.into_iter().collect(),
    })
}

/// [`crash`] for jobs that all follow each other, where more crews are no help and one worker's kernels are quicker.
fn crash_in_turn<T: Int>(scaled: &Scaled<'_, T>) -> Result<[Vec<T>; 2], Reason> {
    let queue = Queue::new(scaled)?;
    Ok([&T::ZERO, &scaled.unit].map(|grace| {
        let moved = |task: &Task<T>| Task { deadline: task.deadline.plus(grace), ..task.clone() };
        let tasks: Vec<_> = queue.tasks[..queue.due].iter().map(moved).collect();
        let mut bought = vec![T::ZERO; queue.tasks.len()];
        let in_turn = tasks.iter().zip(queue.buy(&tasks).expect("no chain is too long"));
        in_turn.for_each(|(task, time)| bought[task.job as usize] = time);
        bought
    }))
}

/// Lengthens the jobs that cost nothing to shorten, as far as the deadlines allow.
fn give_back_free_time<T: Int>(scaled: &Scaled<'_, T>, bought: &mut [T]) {
    let tasks = &scaled.tasks;
    if tasks.iter().zip(&*bought).all(|(task, bought)| *bought == T::ZERO || scaled.is_priced(task)) {
        return;
    }
    let latest = scaled.latest_ends(|job| tasks[job].full.minus(&bought[job]));
    let mut ends = vec![T::ZERO; tasks.len()];
    for &job in &scaled.problem.order {
        let unshortened = scaled.earliest_start(job, &ends) + &tasks[job].full;
        ends[job] = Ord::min(&unshortened, &latest[job]).clone();
        bought[job] = unshortened - &ends[job];
    }
}
