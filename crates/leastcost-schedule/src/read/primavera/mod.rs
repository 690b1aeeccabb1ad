//! Primavera P6. Its two formats hold the same records, and `reduce` applies its rules to those.

mod clndr_data;
pub(crate) mod pmxml;
mod records;
mod reduce;
mod tables;
pub(crate) mod xer;
