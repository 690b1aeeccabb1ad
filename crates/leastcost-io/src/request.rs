//! Everything that a run is asked, from the command line or from Python.

use std::borrow::Cow;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use leastcost::internal::{USUAL_MEMORY, USUAL_TIME};

use crate::parallel::Threads;
use crate::{Batch, Column, Planner, Progress};

/// Where a table comes from.
#[derive(Clone, Debug)]
pub enum Input {
    /// A file, whose format is told from its content.
    Path(PathBuf),
    /// Standard input.
    Stdin,
    /// The path of a file, or else what messages call it, and its content.
    Bytes(String, Vec<u8>),
    /// What messages call a data frame, its columns and its rows.
    #[cfg(feature = "parquet")]
    Frame(String, arrow_schema::SchemaRef, Vec<arrow_array::RecordBatch>),
}

impl Input {
    /// A path, where `-` is standard input.
    pub fn from_argument(path: impl Into<PathBuf>) -> Self {
        Some(path.into()).filter(|path| path.as_os_str() != "-").map_or(Self::Stdin, Self::Path)
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Path(path) => path.display().to_string(),
            Self::Stdin => "standard input".into(),
            Self::Bytes(name, _) => name.clone(),
            #[cfg(feature = "parquet")]
            Self::Frame(name, ..) => name.clone(),
        }
    }
}

/// What the user says about the tables, as typed. Whatever is left out is worked out from the file.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// A sheet's name, or its number from 1.
    pub sheet: Option<String>,
    /// Columns, each with the header that holds it.
    pub columns: Vec<(String, String)>,
    /// The decimal mark: `point` or `comma`.
    pub decimal: Option<String>,
    /// The order of day, month and year, such as `dmy`.
    pub date_format: Option<String>,
    /// The encoding of text files, such as `windows-1252`.
    pub encoding: Option<String>,
}

/// One run of one planner.
#[derive(Clone)]
pub struct Request {
    /// Which question is asked.
    pub planner: &'static Planner,
    /// The table.
    pub input: Input,
    /// A second table, with one row for each group.
    pub groups: Option<Input>,
    /// The user's own plan, to price and check.
    pub check: Option<Input>,
    /// A flag and the values to solve for, as `NAME=FROM:TO[:STEP]`.
    pub sweep: Option<String>,
    /// The names of [columns](crate::Column) given as flags, and their values as typed. A switch has `yes` or `no`.
    pub flags: Vec<(String, String)>,
    /// Tables that stand in for the files that flags name, by the names of those flags.
    pub files: Vec<(String, Input)>,
    /// Its place in a larger table, if the input is part of one.
    pub batch: Option<Batch>,
    /// How to read the tables.
    pub reading: Reading,
    /// The most threads to use; by default one for each core.
    pub threads: Option<NonZero<usize>>,
    /// The time for all searches together.
    pub time_limit: Duration,
    /// The bytes for all searches that run at once.
    pub memory_limit: usize,
    /// Where the run reports, and looks for an interrupt.
    pub progress: Arc<Progress>,
}

impl Request {
    /// A request without flags, and with the default limits.
    pub fn new(planner: &'static Planner, input: Input) -> Self {
        let (groups, check, sweep, flags, files, batch, reading, threads, progress) = Default::default();
        let (time_limit, memory_limit) = (USUAL_TIME, USUAL_MEMORY);
        Self {
            planner,
            input,
            groups,
            check,
            sweep,
            flags,
            files,
            batch,
            reading,
            threads,
            time_limit,
            memory_limit,
            progress,
        }
    }

    /// Every table that the run reads, none of which may be written over.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = Input> {
        let on_disk = |input: &Input| match input {
            Input::Path(_) | Input::Stdin => Some(input.clone()),
            Input::Bytes(name, _) => Some(Input::Path(name.into())),
            #[cfg(feature = "parquet")]
            Input::Frame(..) => None,
        };
        let flagged =
            self.planner.columns.iter().filter(|column| column.is_file).filter_map(|column| self.file(column));
        let named = std::iter::once(&self.input).chain(&self.groups).chain(&self.check);
        named.map(Cow::Borrowed).chain(flagged.map(Cow::Owned)).filter_map(move |input| on_disk(&input))
    }

    /// The table that a flag names.
    pub(crate) fn file(&self, column: &Column) -> Option<Input> {
        let given = self.files.iter().find(|(name, _)| name == column.name).map(|(_, table)| table.clone());
        given.or_else(|| {
            self.flags.iter().find(|(name, _)| name == column.name).map(|(_, path)| Input::from_argument(path))
        })
    }

    pub(crate) fn threads(&self) -> Threads {
        Threads::new(self.threads)
    }
}
