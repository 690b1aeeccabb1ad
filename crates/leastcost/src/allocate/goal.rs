//! Whether the quantity is to be met exactly, or is only a bound.

/// How the total must compare with the quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    Exactly,
    AtLeast,
    /// Only for finding the nearest total below.
    AtMost,
}
