//! Reads tables and contest input for [`leastcost`], and writes its results.
//!
//! This crate is internal: it serves the command and the Python package, and any release may change it.

pub mod judge;
