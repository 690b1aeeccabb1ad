//! The margin by which bounds in floats are lowered, so that rounding never prunes a cheaper plan.
//!
//! Every bound here is a Lagrangian one, and holds at any prices. So an error in *choosing* a price or a weight does no
//! harm, and only the error in evaluating the bound counts. Let `u = 2⁻⁵³` be the relative error of one operation, `n`
//! the number of offers, items and sellers, and `c` the most corners that one item's offers have plus the most that one
//! seller's have. A bound is lowered by `(16c + 4n + 256)u` times its *size*, the sum of the sizes of its terms.
//!
//! **Costs.** Amounts are whole and exact. A cost is `start + slope · run`, with no negative term, and is within `3u`.
//! The pieces under a curve have a margin of their own, in `catalogue`.
//!
//! **The bound over sellers** is `constant + Σ price + Σ (fee − gains + loss)`, with each loss at most a threshold.
//!
//! - A corner goes through its cost (`3u`), the test of the hull (`5u`), five more operations to its segment's gain and
//!   ratio, and three sums over its seller. That is `16u`, of a value that is at most its item's price if it gains, and
//!   its seller's threshold if it is taken to reach that. Prices and thresholds so each suffer at most `16cu`.
//! - The sums over items and sellers add `nu` of the sum of their terms' sizes, in which each part of the size counts
//!   at most twice.
//! - By the formula above, all gains together are at most `constant + Σ price + Σ (fee + threshold) − bound`. So the
//!   size is that sum, with the bound counted only if it is negative.
//!
//! **A bound over items** adds up their subproblems. One of those walks along its item's corners, at under `16u` each,
//! and takes values within `TIE`, or `90u`, for equal. Its size is its value, unless a negative weight makes terms
//! cancel. The subproblem then lowers its own bound for the part that may have cancelled.
//!
//! The rest of the `256u` covers the few operations that are done once, and the products of two errors.

/// In units of `u`: for each corner, for each term of a sum, and once.
const PER_CORNER: usize = 16;
const PER_TERM: usize = 4;
const ONCE: usize = 256;

/// The share of a bound's size that covers its rounding, for `n` and `c` as above.
pub(super) fn margin(terms: usize, corners: usize) -> f64 {
    (PER_CORNER * corners + PER_TERM * terms + ONCE) as f64 * f64::EPSILON / 2.0
}
