//! How columns and tables are declared. Header matching, flags, keywords and help all follow from that.

mod column;
mod packing;
mod signature;
mod table;
pub mod title;

pub use column::{Column, Dimension, Kind, Measure, Notation, Scope};
pub use packing::among;
pub use signature::Signature;
pub use table::{Role, TableSpec};
