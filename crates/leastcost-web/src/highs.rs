//! The page's general solver: HiGHS, which searches in a worker of its own while the engine waits for its news.
//!
//! The types of a task and of the news are in `web/src/highs/protocol.ts`.

use std::cell::RefCell;

use leastcost::internal::{Backend, Ending, Found, Program, Settings, Standing, Watch};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "leastcost-host")]
extern "C" {
    fn can_pause() -> bool;
    fn begin_search(task: &str);
    /// Where the search stands, as of the last pause.
    fn search_news() -> String;
    /// Ends the search if it is still under way, and gives its best values.
    fn end_search() -> Option<Vec<f64>>;
}

// No glue may stand between the engine and a function that suspends it, so this import is a bare one.
#[allow(unsafe_code)]
#[cfg_attr(target_family = "wasm", link(wasm_import_module = "leastcost-host"))]
// SAFETY: the host's function takes nothing, touches no memory, and gives nothing.
unsafe extern "C" {
    /// Pauses until the search ends, or for a moment at most.
    safe fn wait_for_search();
}

thread_local!(static FAILURE: RefCell<Option<String>> = const { RefCell::new(None) });

/// None where the engine cannot pause, and so cannot wait for a worker. The built-in solver stands in there.
pub(crate) fn backend() -> Option<&'static dyn Backend> {
    can_pause().then_some(&Highs)
}

/// How it last failed, if it has since this was last asked. A search that goes on by our own method gives no reason.
pub(crate) fn take_failure() -> Option<String> {
    FAILURE.take()
}

struct Highs;

impl Backend for Highs {
    fn name(&self) -> String {
        "HiGHS".into()
    }

    fn has_cuts(&self) -> bool {
        true
    }

    fn solve(&self, program: &Program, settings: &Settings, watch: Watch<'_>) -> Result<Found, String> {
        begin_search(&serde_json::to_string(&Task::new(program, settings)).map_err(|error| error.to_string())?);
        let followed = follow(watch);
        let values = end_search();
        let (ending, bound) = followed.inspect_err(|failure| FAILURE.set(Some(failure.clone())))?;
        Ok(Found { ending, values, bound })
    }
}

/// Gives the ending and the bound. The watch is asked after every pause, whether or not HiGHS has said anything.
fn follow(watch: Watch<'_>) -> Result<(Ending, f64), String> {
    let mut may_go_on = true;
    loop {
        if may_go_on {
            wait_for_search();
        }
        let news: News = serde_json::from_str(&search_news()).map_err(|error| error.to_string())?;
        let bound = news.bound.unwrap_or(f64::NEG_INFINITY);
        match news.state {
            State::Searching if may_go_on => may_go_on = watch(Standing { best: news.best, bound, nodes: news.nodes }),
            State::Searching | State::Stopped => return Ok((Ending::Stopped, bound)),
            State::Done => return Ok((Ending::Done, bound)),
            State::Infeasible => return Ok((Ending::Infeasible, bound)),
            State::Failed => return Err(news.failure),
        }
    }
}

/// JSON has null for an infinite bound.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Task<'a> {
    offset: f64,
    costs: &'a [f64],
    lower: &'a [f64],
    upper: &'a [f64],
    is_integer: &'a [bool],
    row_lower: &'a [f64],
    row_upper: &'a [f64],
    row_starts: &'a [i32],
    variables: &'a [i32],
    coefficients: &'a [f64],
    start: &'a [(i32, f64)],
    is_reduced: bool,
    seconds: f64,
    gap: f64,
    tolerance: f64,
    presolves: bool,
}

impl<'a> Task<'a> {
    fn new(program: &'a Program, settings: &Settings) -> Self {
        Self {
            offset: program.offset,
            costs: &program.costs,
            lower: &program.lower,
            upper: &program.upper,
            is_integer: &program.is_integer,
            row_lower: &program.row_lower,
            row_upper: &program.row_upper,
            row_starts: &program.row_starts,
            variables: &program.variables,
            coefficients: &program.coefficients,
            start: &program.start,
            is_reduced: program.is_reduced,
            seconds: settings.time.as_secs_f64(),
            gap: settings.gap,
            tolerance: settings.tolerance,
            presolves: settings.presolves,
        }
    }
}

#[derive(Deserialize)]
struct News {
    state: State,
    best: Option<f64>,
    bound: Option<f64>,
    nodes: u64,
    #[serde(default)]
    failure: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum State {
    Searching,
    Done,
    Stopped,
    Infeasible,
    Failed,
}
