//! What a scheduler's file holds beyond names and durations.

use bytes::Bytes;
use leastcost::deadlines::Event::{self, Finish, Start};
use leastcost_schedule::{Format, Schedule};
use serde::{Deserialize, Serialize};

/// What schedulers call each type of link, with the earlier job's event and the later one's.
pub const LINK_TYPES: [(&str, [Event; 2]); 4] =
    [("FS", [Finish, Start]), ("SS", [Start, Start]), ("FF", [Finish, Finish]), ("SF", [Start, Finish])];

#[derive(Serialize, Deserialize)]
pub struct SchedulerFile {
    /// Its first tasks are the table's rows.
    pub schedule: Schedule,
    pub format: Format,
    /// The one that was named, if any.
    pub project: Option<String>,
    /// The whole file, which a plan is written into.
    pub original: Bytes,
}
