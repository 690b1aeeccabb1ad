//! What a run is doing, for another thread to show or to interrupt.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::diagnostics::Fault;
use crate::diagnostics::words::{amount, money};

/// The part of a run that is under way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stage {
    /// Reading and checking the input. An interrupt ends the run with an error.
    #[default]
    Reading,
    /// Solving. An interrupt ends the searches, and the run goes on with their best plans.
    Solving,
    /// Writing files. An interrupt leaves the old ones as they were.
    Writing,
    /// Nothing is under way.
    Idle,
}

/// Shared between a run and whoever watches it.
#[derive(Debug, Default)]
pub struct Progress {
    state: Mutex<State>,
    done: AtomicUsize,
    interrupt: Arc<AtomicBool>,
    is_part: bool,
    pulse: Option<fn()>,
}

#[derive(Debug, Default)]
struct State {
    stage: Stage,
    steps: usize,
    /// The best cost and the lower bound of the search that reported last.
    search: Option<(Option<f64>, f64)>,
}

impl Progress {
    /// For a watcher without a thread of its own: the run calls `pulse` often, which may describe or interrupt it.
    pub fn with_pulse(pulse: fn()) -> Self {
        Self { pulse: Some(pulse), ..Self::default() }
    }

    pub fn pulse(&self) -> Option<fn()> {
        self.pulse
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Asks the run to stop, and tells whether it had been asked before.
    pub fn interrupt(&self) -> bool {
        self.interrupt.swap(true, Ordering::Relaxed)
    }

    /// Forgets an interrupt, so that results can be written again after one.
    pub fn resume(&self) {
        self.interrupt.store(false, Ordering::Relaxed);
    }

    /// Whether an interrupt is waiting or has ended the run.
    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    /// The part of the run that is under way.
    pub fn stage(&self) -> Stage {
        self.state().stage
    }

    /// A line such as "Solving: best 1,204.00, gap 0.24 (0.0199%)".
    pub fn describe(&self) -> String {
        let (state, done) = (self.state(), self.done.load(Ordering::Relaxed));
        let mut parts = Vec::new();
        if state.steps > 1 && state.stage == Stage::Solving {
            parts.push(format!("{} of {}", amount(&done.into()), amount(&state.steps.into())));
        } else if state.steps > 1 {
            parts.push(format!("{}%", 100 * done / state.steps));
        }
        let shown = |cost: f64| cost.try_into().map_or_else(|_| cost.to_string(), |cost| money(&cost));
        parts.extend(state.search.map(|search| match search {
            (Some(best), bound) => {
                let (gap, size) = (best - bound, best.abs().max(bound.abs()).max(f64::MIN_POSITIVE));
                format!("best {}, gap {} ({:.4}%)", shown(best), shown(gap), 100.0 * gap / size)
            }
            (None, bound) => format!("no plan yet, lower bound {}", shown(bound)),
        }));
        format!("{:?}{}{}", state.stage, if parts.is_empty() { "" } else { ": " }, parts.join(", "))
    }

    pub fn begin(&self, stage: Stage, steps: usize) {
        let mut state = self.state();
        // The searches have used up an interrupt, and their plans are still wanted.
        if state.stage == Stage::Solving && stage != Stage::Solving && !self.is_part {
            self.interrupt.store(false, Ordering::Relaxed);
        }
        *state = State { stage, steps, search: None };
        self.done.store(0, Ordering::Relaxed);
    }

    /// For a part of the run that nobody watches, and that the same interrupt stops.
    pub fn silent(&self) -> Self {
        Self { interrupt: self.interrupt_flag(), is_part: true, pulse: self.pulse, ..Self::default() }
    }

    pub fn advance(&self) {
        self.done.fetch_add(1, Ordering::Relaxed);
        if let Some(pulse) = self.pulse {
            pulse();
        }
    }

    /// Advances, and fails if the run was interrupted.
    pub fn step(&self) -> Result<(), Fault> {
        self.advance();
        if self.is_interrupted() { Err(Fault::new("interrupted")) } else { Ok(()) }
    }

    pub fn report_search(&self, best: Option<f64>, lower_bound: f64) {
        if let Ok(mut state) = self.state.try_lock() {
            state.search = Some((best, lower_bound));
        }
    }

    pub fn interrupt_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.interrupt)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_shows_its_gap() {
        let progress = Progress::default();
        progress.begin(Stage::Solving, 1);
        let shown = [(None, 1200.0), (Some(1250.0), 1200.0), (Some(0.0), -5.0)].map(|(best, bound)| {
            progress.report_search(best, bound);
            progress.describe()
        });
        assert_eq!(shown[0], "Solving: no plan yet, lower bound 1,200.00");
        assert_eq!(shown[1], "Solving: best 1,250.00, gap 50.00 (4.0000%)");
        assert_eq!(shown[2], "Solving: best 0.00, gap 5.00 (100.0000%)");
    }

    #[test]
    fn an_interrupt_that_ended_a_search_does_not_end_the_writing() {
        let progress = Progress::default();
        progress.begin(Stage::Solving, 1);
        assert_eq!([progress.interrupt(), progress.interrupt()], [false, true]);
        progress.begin(Stage::Writing, 1);
        assert!(progress.step().is_ok());
        progress.interrupt();
        assert!(progress.step().is_err());
    }
}
