//! Reports progress and takes the user's Stop, on the one thread that also solves.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use leastcost_table::work::{Progress, Stage};
use wasm_bindgen::prelude::*;
use web_time::Instant;

const TICK: Duration = Duration::from_millis(100);

#[wasm_bindgen(raw_module = "leastcost-host")]
extern "C" {
    fn report(progress: &str);
}

// No glue may stand between the engine and a function that suspends it, so this import is a bare one.
#[allow(unsafe_code)]
#[cfg_attr(target_family = "wasm", link(wasm_import_module = "leastcost-host"))]
// SAFETY: the host's function takes nothing, touches no memory, and gives 0 or 1.
unsafe extern "C" {
    /// Lets the worker read its messages, and tells whether one said to stop.
    safe fn is_stop_asked() -> u32;
}

thread_local!(static WATCHED: RefCell<Option<(Arc<Progress>, Instant)>> = const { RefCell::new(None) });

pub(crate) fn start() -> Arc<Progress> {
    let progress = Arc::new(Progress::with_pulse(pulse));
    WATCHED.set(Some((Arc::clone(&progress), Instant::now() + TICK)));
    progress
}

pub(crate) fn end() {
    WATCHED.set(None);
}

fn pulse() {
    WATCHED.with_borrow_mut(|watched| {
        let Some((progress, due)) = watched.as_mut().filter(|(_, due)| Instant::now() >= *due) else { return };
        report(&progress.describe());
        if is_stop_asked() != 0 && progress.stage() == Stage::Solving {
            progress.interrupt();
        }
        *due = Instant::now() + TICK;
    });
}
