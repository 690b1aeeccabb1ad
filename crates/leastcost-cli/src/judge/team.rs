//! Threads that take turns at the input, so that one reads while another solves.
//!
//! Each solves what it has read itself, so the numbers never move from one core's cache to another's.

use std::num::NonZero;
use std::sync::{Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

/// A turn is much shorter than this, unless the input stalls.
const PATIENCE: Duration = Duration::from_micros(500);

/// As many threads as are `allowed`, by default one for each core, but no more than are `useful`.
pub(super) fn size(allowed: Option<usize>, useful: usize) -> usize {
    allowed.unwrap_or_else(|| thread::available_parallelism().map_or(1, NonZero::get)).min(useful)
}

/// Locks `mutex`, and stays awake for a while first, since waking up takes as long as a turn.
pub(super) fn take_turn<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    let mut since = None;
    loop {
        if let Ok(turn) = mutex.try_lock() {
            return turn;
        }
        if since.get_or_insert_with(Instant::now).elapsed() > PATIENCE {
            return mutex.lock().expect("another thread panicked");
        }
        thread::yield_now();
    }
}

/// What is in `mutex`, once the threads have ended.
pub(super) fn result<T>(mutex: Mutex<T>) -> T {
    mutex.into_inner().expect("another thread panicked")
}
