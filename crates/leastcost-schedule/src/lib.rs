//! Schedulers' files: Primavera's XER and XML, and Microsoft Project's XML.
//!
//! [`Format::read`] reduces each to one [`Schedule`], and [`Schedule::dates`] is the scheduler's forward pass on its
//! calendars. The pass shares nothing with any optimiser, so it can audit one.

mod calendar;
mod error;
mod format;
mod limits;
mod model;
mod moment;
mod omissions;
mod order;
mod pass;
mod read;
mod rewrite;
mod timeline;
mod words;

pub use calendar::{Calendar, Shifts};
pub use error::Error;
pub use format::Format;
pub use model::{Event, Link, Placement, Resource, Role, Schedule, Task};
pub use omissions::Omissions;
pub use pass::Difference;
