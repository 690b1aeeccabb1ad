//! Reports the tables and the progress, and takes the user's Stop, on the one thread that also solves.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use leastcost_table::read::{Preview, Previews};
use leastcost_table::work::{Progress, Stage};
use wasm_bindgen::prelude::*;
use web_time::Instant;

use crate::tables;

const TICK: Duration = Duration::from_millis(100);

#[wasm_bindgen(raw_module = "leastcost-host")]
extern "C" {
    fn report(progress: &str);
    fn show(tables: &str);
}

// No glue may stand between the engine and a function that suspends it, so this import is a bare one.
#[allow(unsafe_code)]
#[cfg_attr(target_family = "wasm", link(wasm_import_module = "leastcost-host"))]
// SAFETY: the host's function takes nothing, touches no memory, and gives 0 or 1.
unsafe extern "C" {
    /// Lets the worker read its messages, and tells whether one said to stop.
    safe fn is_stop_asked() -> u32;
}

struct Watched {
    progress: Arc<Progress>,
    due: Instant,
    previews: Arc<Previews>,
    headers: Vec<String>,
    /// The previews that the page has been given.
    shown: Vec<Preview>,
}

thread_local!(static WATCHED: RefCell<Option<Watched>> = const { RefCell::new(None) });

/// `headers` are those for which the user has chosen a meaning.
pub(crate) fn start(previews: Arc<Previews>, headers: Vec<String>) -> Arc<Progress> {
    let progress = Arc::new(Progress::with_pulse(pulse));
    let due = Instant::now() + TICK;
    WATCHED.set(Some(Watched { progress: Arc::clone(&progress), due, previews, headers, shown: Vec::new() }));
    progress
}

/// Gives all the previews of the run.
pub(crate) fn end() -> Vec<Preview> {
    let Watched { mut shown, previews, .. } = WATCHED.take().expect("a run is watched from its start");
    shown.extend(previews.take());
    shown
}

fn pulse() {
    WATCHED.with_borrow_mut(|watched| {
        let Some(watched) = watched.as_mut().filter(|watched| Instant::now() >= watched.due) else { return };
        let is_solving = watched.progress.stage() == Stage::Solving;
        if is_solving && watched.shown.is_empty() {
            watched.shown = watched.previews.take();
            show(&tables::all(&watched.shown, &watched.headers).to_string());
        }
        report(&watched.progress.describe());
        if is_stop_asked() != 0 && is_solving {
            watched.progress.interrupt();
        }
        watched.due = Instant::now() + TICK;
    });
}
