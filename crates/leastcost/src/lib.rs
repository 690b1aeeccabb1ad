//! Exact solvers.

mod error;
mod limits;
mod number;
mod outcome;

pub use error::{Error, Violation};
pub use limits::Limits;
pub use number::Number;
pub use outcome::Outcome;

/// What `leastcost-io` needs beyond the public interface. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::limits::Observer;
    pub use crate::number::Digits;
}
