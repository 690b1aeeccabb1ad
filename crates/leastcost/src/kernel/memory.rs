//! Asking for memory that the system may refuse.

use std::cell::Cell;

thread_local!(static MAY_FAIL: Cell<bool> = const { Cell::new(false) });

/// Runs a `try_reserve`, and lets an allocator's handler know that its failure is provided for.
pub(crate) fn fallibly<T>(reserve: impl FnOnce() -> T) -> T {
    MAY_FAIL.set(true);
    let result = reserve();
    MAY_FAIL.set(false);
    result
}

/// Whether this thread is asking for memory that it can do without.
pub fn allocation_may_fail() -> bool {
    MAY_FAIL.get()
}
