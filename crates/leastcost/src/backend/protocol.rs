//! The trait of a back end, and its data.

use std::time::Duration;

/// Minimise `offset + costs · x`, with each variable and each row's sum within its bounds, which may be infinite.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub offset: f64,
    pub costs: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub is_integer: Vec<bool>,
    pub row_lower: Vec<f64>,
    pub row_upper: Vec<f64>,
    /// Where each row starts among the coefficients, and then where the last ends. No row is empty.
    pub row_starts: Vec<i32>,
    /// The variable of each coefficient.
    pub variables: Vec<i32>,
    pub coefficients: Vec<f64>,
    /// Some integer variables with their values in a known solution.
    pub start: Vec<(i32, f64)>,
    /// Whether a plan is known and little is left to take out, so that neither a first plan nor a restart pays.
    pub is_reduced: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub time: Duration,
    /// It is done once its bound is within this share of its best cost.
    pub gap: f64,
    /// How far a row may be from its bounds, and an integer from a whole number.
    pub tolerance: f64,
    pub presolves: bool,
}

/// Where a search stands.
#[derive(Clone, Copy, Debug)]
pub struct Standing {
    pub best: Option<f64>,
    /// It may be minus infinity.
    pub bound: f64,
    pub nodes: u64,
}

/// Told of the standing as often as the back end can, on the thread that called it. It says whether to go on.
pub type Watch<'a> = &'a mut dyn FnMut(Standing) -> bool;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The gap is closed.
    Done,
    /// By the time, the memory or the watch.
    Stopped,
    Infeasible,
}

#[derive(Clone, Debug)]
pub struct Found {
    pub ending: Ending,
    /// The best solution, if there is any.
    pub values: Option<Vec<f64>>,
    pub bound: f64,
}

pub trait Backend: Sync {
    /// With its version.
    fn name(&self) -> String;

    /// Whether it finds cutting planes, and so may prove what a Lagrangian tree of ours cannot.
    fn has_cuts(&self) -> bool {
        false
    }

    /// The error says how it failed, as a clause.
    fn solve(&self, program: &Program, settings: &Settings, watch: Watch<'_>) -> Result<Found, String>;
}
