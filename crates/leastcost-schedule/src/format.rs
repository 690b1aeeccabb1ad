//! The kinds of file, and the way to each one's reader.

use serde::{Deserialize, Serialize};

use crate::read::{Reading, primavera, project, xml};
use crate::{Error, Omissions, Schedule};

/// A kind of scheduler's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    /// Primavera P6's tables.
    Xer,
    /// Microsoft Project's XML (MSPDI).
    ProjectXml,
    /// Primavera P6's XML (PMXML).
    PrimaveraXml,
}

impl Format {
    /// The format that a text starts as.
    pub fn of(text: &str) -> Option<Self> {
        let text = text.trim_start_matches('\u{feff}');
        if text.starts_with("ERMHDR\t") {
            return Some(Self::Xer);
        }
        match xml::root_name(text)? {
            "Project" => Some(Self::ProjectXml),
            "APIBusinessObjects" | "BusinessObjects" => Some(Self::PrimaveraXml),
            _ => None,
        }
    }

    /// The project of that name, or else the only one with work of its own.
    pub fn read(self, text: &str, project: Option<&str>) -> Result<(Schedule, Omissions), Error> {
        self.reading(text, project).map(|reading| (reading.schedule, reading.omissions))
    }

    pub(crate) fn reading<'a>(self, text: &'a str, name: Option<&str>) -> Result<Reading<'a>, Error> {
        match self {
            Self::Xer => primavera::xer::read(text, name),
            Self::ProjectXml => project::read(text, name),
            Self::PrimaveraXml => primavera::pmxml::read(text, name),
        }
    }
}
