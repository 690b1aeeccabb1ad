//! Provably cheapest plans for everyday operations questions, in exact arithmetic.
//!
//! | Module | The question |
//! |---|---|
//! | [`deadlines`] | Which jobs do I pay to shorten so that every deadline holds? |
//! | [`depots`] | Where do I build, and what goes where? |
//! | [`lots`] | When do I order, and how much? |
//! | [`allocate`] | How do I split this quantity among plants or suppliers? |
//!
//! All have one shape. Build a `Problem`, which is valid once built, and call the module's `solve`. The
//! [`Outcome`] holds a `Plan`, or the `Reason` why there is none. `Problem::cost_of` prices a plan from
//! anywhere, without the solver, and `solve` returns no plan that fails such an audit. `Problem::formulate` states the
//! problem as a [`model`], to export or to build on. Each module starts with an example.
//!
//! A problem tells what it was built from, under the names that set each value: `job.deadline(8)` comes back as
//! `problem.deadline(index)`. A plan's `decisions` are what `cost_of` takes.
//!
//! Where no exact method covers a problem, a [general solver](general_solver) takes its model, and the [`Proof`] is
//! numerical. The feature `highs` makes that HiGHS, which is much faster on hard models than the default, microlp.
//!
//! The feature `serde` writes and reads a [`Number`] exactly. The library starts no thread unless
//! [`Limits::threads`] allows it, and runs on `wasm32-unknown-unknown`.

pub mod allocate;
mod backend;
mod checks;
pub mod deadlines;
pub mod depots;
mod error;
mod general;
#[doc(hidden)]
pub mod internal;
mod kernel;
mod limits;
pub mod lots;
pub mod model;
mod number;
mod outcome;
mod search;
#[cfg(feature = "serde")]
mod storing;

pub use backend::general_solver;
pub use error::{Error, ErrorKind, Violation};
pub use limits::{Limits, Progress};
pub use number::Number;
pub use outcome::{Outcome, Priced, Proof};
