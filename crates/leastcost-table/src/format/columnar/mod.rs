//! Formats whose columns have types: Parquet files and data frames. Both are described by Arrow's schema.

#[cfg(feature = "frames")]
pub(crate) mod arrow;
mod batches;
mod cells;
mod pandas;
pub(crate) mod parquet;
