//! What a general solver is given and gives back, in floats. Nothing that it says is shown unchecked.
#![allow(missing_docs)]

#[cfg(feature = "highs")]
mod highs;
mod microlp;
mod protocol;

pub use self::microlp::Microlp;
pub use protocol::{Backend, Ending, Found, Program, Settings, Standing, Watch};

#[cfg(feature = "highs")]
pub(crate) static BUILT_IN: &dyn Backend = &highs::Highs;
#[cfg(not(feature = "highs"))]
pub(crate) static BUILT_IN: &dyn Backend = &Microlp;

/// The name and version of the general solver in this build: HiGHS with the feature `highs`, or else microlp.
pub fn general_solver() -> String {
    BUILT_IN.name()
}
