//! Dynamic programming over the total supplied, for a node whose amounts are few enough to list.
//!
//! States start from the relaxation's solution, and are pruned by dominance and by bounds, as in Pisinger's minimal
//! algorithms for the knapsack and the multiple-choice knapsack problem (1997, 1995).

mod completion;
mod convolution;
mod interior;
mod moves;
mod program;
mod proximity;
mod stage;
mod staging;
mod states;

pub(super) use interior::{Deferred, has_interior, keep_corners};
pub(super) use program::solve;
pub(super) use staging::Staging;
