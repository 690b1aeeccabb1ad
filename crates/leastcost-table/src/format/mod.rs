//! One file for each format, which turns its bytes into a grid of loose cells.

#[cfg(feature = "parquet")]
pub(crate) mod columnar;
pub(crate) mod delimited;
pub(crate) mod encoding;
pub(crate) mod grid;
mod input;
pub(crate) mod json;
mod json_rows;
mod json_shapes;
mod json_values;
pub mod limits;
mod panic;
pub(crate) mod pivot;
pub(crate) mod sparse;
pub(crate) mod workbook;

pub use input::{Bytes, Content, Input};
pub use panic::without_panic;
