//! What a search may spend before it settles for its best plan so far.

use std::collections::TryReserveError;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

// The standard library's clock panics in a browser. Elsewhere the two are the same.
use web_time::Instant;

use crate::backend::{BUILT_IN, Backend};
use crate::kernel::memory::fallibly;

/// A search that holds fewer bytes does not ask whether the system has more.
const SMALL: usize = 4 << 20;

type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

/// Where a search stands. Both figures are rough; the [`Outcome`](crate::Outcome) has the exact ones.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The cost of the best plan so far, if there is one.
    pub best_cost: Option<f64>,
    /// No plan costs less than this.
    pub lower_bound: f64,
}

/// Limits on one call of `solve`: by default 60 seconds and 2 GiB.
///
/// They end only searches, which the NP-hard problems need, and the simplex method for projects. The other methods
/// always run to the end. The general solver's memory is estimated from its model and its nodes.
///
/// ```
/// use std::time::Duration;
///
/// let limits = leastcost::Limits::default().time(Duration::from_secs(5)).memory(500_000_000);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Limits {
    time: Duration,
    memory: usize,
    gap: f64,
    threads: usize,
    interrupt: Option<Arc<AtomicBool>>,
    observer: Option<Observer>,
    pub(crate) pulse: Option<fn()>,
    pub(crate) backend: &'static dyn Backend,
    /// How many more times a search may ask whether it can go on.
    looks: Option<Arc<AtomicUsize>>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            time: Self::DEFAULT_TIME,
            memory: Self::DEFAULT_MEMORY,
            gap: 0.0,
            threads: 1,
            interrupt: None,
            observer: None,
            pulse: None,
            backend: BUILT_IN,
            looks: None,
        }
    }
}

impl Limits {
    /// The default limit on time.
    pub const DEFAULT_TIME: Duration = Duration::from_secs(60);
    /// The default limit on memory, in bytes.
    pub const DEFAULT_MEMORY: usize = 2 << 30;

    /// Ends a search this long after `solve` is called.
    pub fn time(self, time: Duration) -> Self {
        Self { time, ..self }
    }

    /// Ends a search that would need more than this many bytes. A search also ends if the system refuses it more.
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// Lets a search end, as [`Stopped`](crate::Outcome::Stopped), once its lower bound is within this share of its best
    /// plan's cost: 0.005 for 0.5%. By default it is 0, and a search goes on to the proof.
    pub fn gap(self, share: f64) -> Self {
        Self { gap: share, ..self }
    }

    /// Lets a search work on this many threads, the caller's included. The default is 1. Only the time depends on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Ends a search once another thread sets `flag`.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Has a search tell `observer` its best cost and its bound as it goes, on the thread that called `solve`.
    ///
    /// A problem that needs no search may never call it. To end the search from there, set the
    /// [`interrupt`](Self::interrupt) flag.
    pub fn progress(self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// Ends a search after it has asked this many times whether it may go on: at the same point in every run.
    pub(crate) fn looks(self, looks: usize) -> Self {
        Self { looks: Some(Arc::new(looks.into())), ..self }
    }

    /// Starts the clock.
    pub(crate) fn start(&self) -> Budget<'_> {
        Budget {
            limits: self,
            started: Instant::now(),
            time: self.time,
            observed: true,
            most_work: usize::MAX,
            reserved: SMALL.into(),
        }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { time, memory, gap, .. } = self;
        f.debug_struct("Limits").field("time", time).field("memory", memory).field("gap", gap).finish_non_exhaustive()
    }
}

/// A limit ended a search.
pub(crate) struct Stopped;

/// So `try_reserve(n)?` ends a search that the system has no memory for.
impl From<TryReserveError> for Stopped {
    fn from(_: TryReserveError) -> Self {
        Self
    }
}

/// [`Limits`] with a running clock.
pub(crate) struct Budget<'a> {
    limits: &'a Limits,
    started: Instant,
    /// From the start.
    time: Duration,
    observed: bool,
    /// In a search's own steps. Unlike time, this ends it at the same point in every run.
    pub(crate) most_work: usize,
    /// The size up to which the system is known to have room for the search.
    reserved: AtomicUsize,
}

impl Budget<'_> {
    /// Whether a search that holds `bytes` may go on. It reads the clock, so ask once per batch of work.
    pub(crate) fn allows(&self, bytes: usize) -> bool {
        if let Some(pulse) = self.limits.pulse {
            pulse();
        }
        let interrupted = self.limits.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed));
        let take_one =
            |left: &Arc<AtomicUsize>| left.try_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1));
        let has_looks = self.limits.looks.as_ref().is_none_or(|left| take_one(left).is_ok());
        !interrupted
            && has_looks
            && bytes <= self.limits.memory
            && self.started.elapsed() < self.time
            && self.has_room(bytes)
    }

    /// Whether there is so much memory, whatever the time.
    pub(crate) fn has_memory(&self, bytes: usize) -> bool {
        bytes <= self.limits.memory && self.has_room(bytes)
    }

    /// The most bytes that a search may hold.
    pub(crate) fn memory(&self) -> usize {
        self.limits.memory
    }

    /// As many of these bytes as the limit allows, or some half of that which the system has room for.
    pub(crate) fn memory_for(&self, wanted: usize) -> usize {
        let mut bytes = wanted.min(self.limits.memory);
        while !self.has_room(bytes) {
            bytes /= 2;
        }
        bytes
    }

    /// Each time a search has grown by a quarter, this reserves what its lists would take by doubling, and frees it
    /// untouched. So the search ends before an allocation that cannot fail, such as a sort's, would end the process.
    fn has_room(&self, bytes: usize) -> bool {
        if bytes > self.reserved.load(Ordering::Relaxed) {
            let mut room = Vec::<u8>::new();
            if fallibly(|| room.try_reserve_exact(bytes.saturating_add(bytes / 2))).is_err() {
                return false;
            }
            std::hint::black_box(&room);
            self.reserved.store(bytes + bytes / 4, Ordering::Relaxed);
        }
        true
    }

    pub(crate) fn threads(&self) -> usize {
        self.limits.threads
    }

    pub(crate) fn time_left(&self) -> Duration {
        self.time.saturating_sub(self.started.elapsed())
    }

    /// The same, but with only one of so many equal parts of the time that is left.
    pub(crate) fn part(&self, of: usize) -> Self {
        let time = self.started.elapsed().saturating_add(self.time_left() / of.clamp(1, 1 << 30) as u32).min(self.time);
        Self { time, reserved: SMALL.into(), ..*self }
    }

    pub(crate) fn backend(&self) -> &'static dyn Backend {
        self.limits.backend
    }

    /// The share of its cost by which a plan may be too dear.
    pub(crate) fn gap(&self) -> f64 {
        if self.observed { self.limits.gap } else { 0.0 }
    }

    /// Whether a close plan will do, so that finding one early pays.
    pub(crate) fn has_gap(&self) -> bool {
        self.observed && self.limits.gap > 0.0
    }

    /// Whether the gap lets a search end. Both figures are whole costs in one unit, and may each be a few roundings off.
    pub(crate) fn is_close_enough(&self, best_cost: f64, lower_bound: f64) -> bool {
        let rounding = 16.0 * f64::EPSILON * best_cost.abs().max(lower_bound.abs());
        self.has_gap() && best_cost - lower_bound + rounding <= self.limits.gap * best_cost.abs()
    }

    /// The same clock, for a side search whose costs would mean nothing to the observer or to the gap.
    pub(crate) fn unobserved(&self) -> Self {
        Self { observed: false, reserved: SMALL.into(), ..*self }
    }

    /// Limits for turning a search's result into a plan. That gets the `least` time even if the search was ended.
    pub(crate) fn for_finishing(&self, time: Duration, least: Duration) -> Limits {
        let limits = Limits { time, gap: 0.0, observer: None, looks: None, ..self.limits.clone() };
        if self.allows(0) { limits } else { Limits { time: least, interrupt: None, ..limits } }
    }

    /// Tells the observer, if any, the best cost so far and the lower bound.
    pub(crate) fn report(&self, best_cost: Option<f64>, lower_bound: f64) {
        if let Some(observer) = self.limits.observer.as_ref().filter(|_| self.observed) {
            observer(&Progress { best_cost, lower_bound });
        }
    }
}
