//! Lagrangian branch and bound, for problems in which some shared things are opened and the rest then falls apart.
//!
//! A planner implements [`Relaxation`] for the tree, and [`Dual`] for the ascent at a node. Costs are counted in
//! *grains*, so that the costs of two plans differ by a whole number.
//!
//! The costs of plans are exact integers. A bound is a float that must not be above the true one, and [`Dual`]'s rough
//! values only choose the multipliers. `lots/joint` and the nodes of `depots/map` then work the bound out in integers,
//! and round it down. `allocate/basket/rounding` and `depots/map/sampling` stay in floats, and derive the margins by
//! which they lower theirs.

pub(crate) mod directed;
mod incumbent;
mod pseudocosts;
#[cfg(test)]
mod tests;
mod tree;
mod volume;

pub(crate) use incumbent::Search;
pub(crate) use tree::{Open, Relaxation, branch_and_bound};
pub(crate) use volume::{Dual, Effort, Point, ascend, is_clearly_above};
