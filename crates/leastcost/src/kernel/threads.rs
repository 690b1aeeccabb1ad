//! Work on threads that live for one call, so that a process can fork afterwards.
//!
//! The caller's thread works too, so one that cannot be started is not missed.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::thread;

const UNPOISONED: &str = "no task runs under the lock";

/// Runs `own` on this thread and `help` on the others of `size`. The work must get done even if those do not start.
pub fn team(size: usize, own: impl FnOnce(), help: impl Fn() + Sync) {
    thread::scope(|scope| {
        for _ in 1..size {
            if thread::Builder::new().spawn_scoped(scope, &help).is_err() {
                break;
            }
        }
        own();
    });
}

/// The results in the order of the tasks. Each thread takes the next task when it is free.
pub(crate) fn map<T: Send, U: Send>(tasks: Vec<T>, threads: usize, run: impl Fn(T) -> U + Sync) -> Vec<U> {
    let size = threads.min(tasks.len());
    if size <= 1 {
        return tasks.into_iter().map(run).collect();
    }
    let queue = Mutex::new(tasks.into_iter().enumerate());
    let done = Mutex::new(BTreeMap::new());
    // As a closure, this lets go of the queue before the task runs.
    let next = || queue.lock().expect(UNPOISONED).next();
    let work = || {
        while let Some((index, task)) = next() {
            let result = run(task);
            done.lock().expect(UNPOISONED).insert(index, result);
        }
    };
    team(size, work, work);
    done.into_inner().expect(UNPOISONED).into_values().collect()
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::kernel::testing::seeded;

    proptest! {
        #![proptest_config(seeded(60))]

        #[test]
        fn agrees_with_one_task_after_another(tasks in vec(0..100u32, 0..20), threads in 0..5usize) {
            let run = |task: u32| {
                thread::yield_now();
                task * task
            };
            prop_assert_eq!(map(tasks.clone(), threads, run), Vec::from_iter(tasks.into_iter().map(run)));
        }
    }

    #[test]
    fn the_caller_is_one_of_the_team() {
        let helpers = AtomicUsize::new(0);
        let mut worker = None;
        team(3, || worker = Some(thread::current().id()), || _ = helpers.fetch_add(1, Ordering::Relaxed));
        assert_eq!((worker, helpers.into_inner()), (Some(thread::current().id()), 2));
    }
}
