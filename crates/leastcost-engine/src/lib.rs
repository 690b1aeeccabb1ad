//! Tables in, results out: everything between a face of leastcost and its solvers.
//!
//! This crate is internal, and any release may change it. It has no paths, and calls nothing that WebAssembly lacks.
//! Each module uses only those below it:
//!
//! | Module | Its job |
//! |---|---|
//! | [`run`] | From a request to its results: reading, solving within limits, checking, sweeping, comparing |
//! | [`write`](mod@write) | Results as text, CSV, JSON, xlsx, Parquet, a report or a model |
//! | [`results`] | What a run found: the verdict, the groups, named lists and remarks |
//! | [`study`] | All that a run is told, by its keywords, with its scenarios and its file |
//! | [`planners`] | Each planner's columns, problems, rows, sentences, charts and model |
//! | [`planner`] | What a planner is: its tables, questions and answers, and the vocabulary of charts and models |
//! | [`inputs`] | The tables and flags of a run, group by group |
//! | [`value`] | The values that results are made of |
#![allow(missing_docs, clippy::len_without_is_empty)]

pub mod inputs;
pub mod planner;
pub mod planners;
pub mod results;
pub mod run;
pub mod study;
pub mod value;
pub mod write;
