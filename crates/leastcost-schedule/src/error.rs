//! Why a file gives no schedule.

use std::fmt;

use crate::words::{list, quoted};

/// Why a file gives no schedule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// A sentence with the place and the fix.
    Unreadable(String),
    /// No project was named, and each of these has work.
    SeveralProjects(Vec<String>),
    /// The project that was named is not among these.
    NoSuchProject(Vec<String>),
}

impl From<String> for Error {
    fn from(sentence: String) -> Self {
        Self::Unreadable(sentence)
    }
}

impl From<&str> for Error {
    fn from(sentence: &str) -> Self {
        Self::Unreadable(sentence.into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |names: &[String]| list(names.iter().map(|name| quoted(name)).collect());
        match self {
            Self::Unreadable(sentence) => out.write_str(sentence),
            Self::SeveralProjects(names) => write!(out, "the file holds the projects {}; name one", listed(names)),
            Self::NoSuchProject(names) => write!(out, "the file holds no such project; name one of {}", listed(names)),
        }
    }
}

impl std::error::Error for Error {}
