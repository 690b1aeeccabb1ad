//! Each rule on a small file, and the pass beside a naive twin.

mod common;
mod judging;
mod primavera;
mod project;
mod refusals;
mod rewriting;
mod twin;
