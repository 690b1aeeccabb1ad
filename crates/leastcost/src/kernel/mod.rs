//! Data structures and algorithms that know no planner.

pub(crate) mod best_k;
pub(crate) mod closure;
pub(crate) mod components;
pub(crate) mod continuous_knapsack;
pub(crate) mod covering_knapsack;
pub(crate) mod hull;
pub(crate) mod li_chao;
pub(crate) mod lookahead;
pub(crate) mod memory;
pub(crate) mod network_simplex;
pub(crate) mod shared_sort;
pub(crate) mod sliding_hull;
pub(crate) mod sort;
pub(crate) mod successor_set;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod threads;
