//! Work on several threads, with results that do not depend on how many.
//!
//! Each call has a pool of its own. A lasting one would not survive a fork, which Python's workers do.

use std::num::NonZero;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use rayon::prelude::*;
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

/// The buffers that each thread fills in a round of [`Threads::in_order`].
const ROUND: usize = 2;
/// Fewer rows than this are not worth a thread.
const THREAD_ROWS: usize = 1 << 13;

/// The most threads to use.
#[derive(Clone, Copy, Debug)]
pub struct Threads(Option<NonZero<usize>>);

impl Threads {
    pub const ONE: Self = Self(Some(NonZero::<usize>::MIN));

    /// By default, one for each core.
    pub fn new(most: Option<NonZero<usize>>) -> Self {
        Self(most)
    }

    /// How many work on `tasks` at once.
    pub fn working_on(self, tasks: usize) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores = || *CORES.get_or_init(|| thread::available_parallelism().map_or(1, NonZero::get));
        if tasks <= 1 || cfg!(target_family = "wasm") {
            return 1;
        }
        self.0.map_or_else(cores, |most| most.get().min(4 * cores())).min(tasks)
    }

    /// The result of `work` in a pool; `None` if one thread will do, or the system grants no more.
    fn pooled<T: Send>(self, tasks: usize, work: impl FnOnce() -> T + Send) -> Option<T> {
        let (mut work, mut result) = (Some(work), None);
        self.run_pooled(tasks, &mut || result = work.take().map(|work| work()));
        result
    }

    /// It is not generic, so that the making of a pool is compiled once.
    #[inline(never)]
    fn run_pooled(self, tasks: usize, work: &mut (dyn FnMut() + Send)) {
        if let size @ 2.. = self.working_on(tasks) {
            _ = ThreadPoolBuilder::new().num_threads(size).build_scoped(ThreadBuilder::run, |pool| pool.install(work));
        }
    }

    /// `make` of each index below `count`. The tasks may differ widely in length.
    pub fn map<T: Send>(self, count: usize, make: impl Fn(usize) -> T + Sync) -> Vec<T> {
        let block = (count / 256).clamp(1, 256);
        self.pooled(count, || (0..count).into_par_iter().with_max_len(block).map(&make).collect())
            .unwrap_or_else(|| (0..count).map(make).collect())
    }

    /// `make` of each row below `count`, unless it gives `None` for any. `blank` holds the place of such a row meanwhile.
    pub fn map_rows<T: Send>(
        self,
        count: usize,
        make: impl Fn(usize) -> Option<T> + Sync,
        blank: fn() -> T,
    ) -> Option<Vec<T>> {
        let has_failed = AtomicBool::new(false);
        let make = |row: usize| {
            make(row).unwrap_or_else(|| {
                has_failed.store(true, Ordering::Relaxed);
                blank()
            })
        };
        let side_by_side = self.pooled(count / THREAD_ROWS, || (0..count).into_par_iter().map(make).collect());
        let made = side_by_side.unwrap_or_else(|| (0..count).map(make).collect());
        (!has_failed.into_inner()).then_some(made)
    }

    /// Both results, worked out side by side if `is_worthwhile`. `second` stays on this thread, whose heap is warm.
    pub fn join<A: Send, B: Send>(
        self,
        is_worthwhile: bool,
        mut first: impl FnMut() -> A + Send,
        mut second: impl FnMut() -> B + Send,
    ) -> (A, B) {
        let (mut one, mut other) = (None, None);
        if is_worthwhile && self.working_on(2) > 1 {
            let both = |pool: &ThreadPool| {
                pool.in_place_scope(|scope| {
                    scope.spawn(|_| one = Some(first()));
                    second()
                })
            };
            other = ThreadPoolBuilder::new().num_threads(1).build_scoped(ThreadBuilder::run, both).ok();
        }
        (one.unwrap_or_else(first), other.unwrap_or_else(second))
    }

    /// Has `make` fill a buffer for each index below `count`, and hands the buffers to `take` in order, until it fails.
    ///
    /// One round of buffers is filled while the one before is taken, and then they change places.
    pub fn in_order<B: Default + Send, E: Send>(
        self,
        count: usize,
        make: impl Fn(usize, &mut B) + Sync,
        mut take: impl FnMut(usize, &mut B) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        // Neighbours share a cache line, which their threads would fight over each time that a buffer grows.
        let apart = |(buffer, index): (&mut B, usize)| {
            let mut own = std::mem::take(buffer);
            make(index, &mut own);
            *buffer = own;
        };
        let in_rounds = || {
            let size = ROUND * rayon::current_num_threads();
            let ([mut full, mut free], mut due) = ([Vec::new(), Vec::new()], 0..0);
            while due.start < count {
                let next = due.end..count.min(due.end + size);
                free.resize_with(next.len(), B::default);
                let fill = || free.par_iter_mut().zip(next.clone()).for_each(apart);
                rayon::join(|| due.zip(&mut full).try_for_each(|(index, buffer)| take(index, buffer)), fill).0?;
                (full, free, due) = (free, full, next);
            }
            Ok(())
        };
        self.pooled(count, in_rounds).unwrap_or_else(|| {
            let mut buffer = B::default();
            (0..count).try_for_each(|index| {
                make(index, &mut buffer);
                take(index, &mut buffer)
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_and_end_at_a_failure() {
        [1, 4].map(|most| Threads::new(NonZero::new(most))).into_iter().for_each(keeps_order);
    }

    fn keeps_order(threads: Threads) {
        assert_eq!(threads.join(true, || 1, || 2), (1, 2));
        assert_eq!(threads.map(3000, |index| index), Vec::from_iter(0..3000));
        assert_eq!(threads.map_rows(40_000, Some, || 0), Some(Vec::from_iter(0..40_000)));
        assert_eq!(threads.map_rows(40_000, |row| (row != 39_000).then_some(row), || 0), None);
        let mut taken = Vec::new();
        let take = |_, made: &mut usize| {
            taken.push(*made);
            if *made == 700 { Err("failed") } else { Ok(()) }
        };
        assert_eq!(threads.in_order(1000, |index, made| *made = index, take), Err("failed"));
        assert_eq!(taken, Vec::from_iter(0..=700));
        for count in [0, 1, 2, 8, 9, 1000] {
            taken.clear();
            let take = |index, made: &mut usize| (index == *made).then(|| taken.push(index)).ok_or(index);
            assert_eq!(threads.in_order(count, |index, made| *made = index, take), Ok(()));
            assert_eq!(taken, Vec::from_iter(0..count));
        }
    }
}
