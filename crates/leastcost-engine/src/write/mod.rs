//! Results as text for people, and in the formats that programs read.

#[cfg(feature = "frames")]
mod arrow;
mod csv;
mod geojson;
mod json;
mod lp;
#[cfg(feature = "parquet")]
mod parquet;
mod report;
mod schedule;
mod text;
mod xlsx;

use std::io::{self, Write};

use crate::results::Results;
use report::AsText;
pub use report::ReportParts;
pub use text::shown;

/// Rows that are formatted at a time, on one thread.
const BATCH: usize = 4096;

/// A way to write results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The summary, and tables of at most this many rows.
    Text(usize),
    /// The plan, or the curve of a sweep.
    Csv,
    /// The status, the costs, the groups and the plan.
    Json,
    /// The places of the plan, and the hauls between them.
    GeoJson,
    /// A workbook with the plan and the summary.
    Xlsx,
    /// A report for people, with charts.
    Html,
    /// The plan, or the curve of a sweep.
    #[cfg(feature = "parquet")]
    Parquet,
    /// The problem itself, as a model for a general solver.
    Lp,
    /// The input with the plan's durations, if it is Primavera's XER.
    Xer,
    /// The same if it is a scheduler's XML.
    Xml,
}

type Out<'a> = dyn Write + Send + 'a;

impl Results {
    /// Writes the results. The same input always gives the same bytes.
    pub fn write(&self, format: Format, out: &mut Out<'_>) -> io::Result<()> {
        match format {
            Format::Text(rows) => text::write(self, rows, out),
            Format::Csv => csv::write(self, out),
            Format::Json => json::write(self, out),
            Format::GeoJson => geojson::write(self, out),
            Format::Html => report::write(self, out),
            Format::Xlsx => xlsx::write(self, out),
            #[cfg(feature = "parquet")]
            Format::Parquet => parquet::write(self, out),
            Format::Xer | Format::Xml => schedule::write(self, format == Format::Xer, out),
            Format::Lp => lp::write(self, out),
        }?;
        out.flush()
    }

    /// The ending of the scheduler's file that the plan can be written into, if the input is one.
    pub fn schedule_ending(&self) -> Option<&'static str> {
        let file = self.inputs.table().schedule.as_ref()?;
        Some(if file.format == leastcost_schedule::Format::Xer { "xer" } else { "xml" })
    }

    /// About how many steps of progress writing takes.
    pub fn steps_to_write(&self) -> usize {
        self.row_count().div_ceil(BATCH) + self.answers.len().div_ceil(BATCH)
    }

    /// Counts a batch as written, and fails if the run was interrupted.
    fn step(&self) -> io::Result<()> {
        self.progress.step().map_err(|fault| io::Error::other(fault.worded(self.wording)))
    }

    /// Formats `count` items in batches, side by side, and writes those in order.
    fn write_batches(
        &self,
        count: usize,
        out: &mut Out<'_>,
        format: impl Fn(std::ops::Range<usize>, &mut Vec<u8>) + Sync,
    ) -> io::Result<()> {
        let format = |batch: usize, bytes: &mut Vec<u8>| {
            bytes.clear();
            format(batch * BATCH..count.min((batch + 1) * BATCH), bytes);
        };
        self.threads.in_order(count.div_ceil(BATCH), format, |_, bytes| {
            self.step()?;
            out.write_all(bytes)
        })
    }
}
