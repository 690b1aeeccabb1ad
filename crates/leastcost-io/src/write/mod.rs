//! Results as text for people, and in the formats that programs read.

#[cfg(feature = "parquet")]
mod arrow;
mod csv;
mod file;
mod json;
mod listing;
mod report;
mod summary;
mod text;
mod xlsx;

use std::borrow::Cow;
use std::io::{self, Write};

pub use file::Destination;
pub use listing::Listing;
use report::AsText;

use crate::Results;
use crate::value::Value;
use leastcost::internal::NumberExt;

/// Numbers are written with at most this many decimals.
const DECIMALS: u32 = 9;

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
    /// A workbook with the plan and the summary.
    Xlsx,
    /// A report for people, with charts.
    Html,
    /// The plan, or the curve of a sweep.
    #[cfg(feature = "parquet")]
    Parquet,
    /// The problem itself, as a model for a general solver.
    Lp,
}

type Out<'a> = dyn Write + Send + 'a;

impl Results {
    /// Writes the results. The same input always gives the same bytes.
    pub fn write(&self, format: Format, out: &mut Out<'_>) -> io::Result<()> {
        match format {
            Format::Text(rows) => text::write(self, rows, out),
            Format::Csv => csv::write(self, out),
            Format::Json => json::write(self, out),
            Format::Html => report::write(self, out),
            Format::Xlsx => xlsx::write(self, out),
            #[cfg(feature = "parquet")]
            Format::Parquet => arrow::write_parquet(self, out),
            Format::Lp => crate::export::write(self, out),
        }?;
        out.flush()
    }

    /// Counts a batch as written, and fails if the run was interrupted.
    fn step(&self) -> io::Result<()> {
        self.progress.step().map_err(|fault| io::Error::other(fault.message))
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

/// The float nearest to a number as it is written in CSV.
fn as_float(number: &leastcost::Number) -> f64 {
    let mut digits = Vec::new();
    number.to_i64().map(|whole| whole as f64).unwrap_or_else(|| {
        number.write(0, DECIMALS, &mut digits);
        String::from_utf8_lossy(&digits).parse().expect("these are the digits of a number")
    })
}

impl Value<'_> {
    /// As it is written in CSV, without quotes.
    pub fn text(&self) -> Cow<'_, str> {
        let mut bytes = Vec::new();
        match self {
            Value::Text(text) => return Cow::Borrowed(text),
            Value::List(_) | Value::Object(_) => json::append(self, &mut bytes),
            plain => append_plain(plain, &mut bytes),
        }
        String::from_utf8_lossy(&bytes).into_owned().into()
    }
}

/// Appends what CSV and JSON spell alike: the digits of numbers, names and dates, and true and false.
#[inline(always)]
fn append_plain(value: &Value<'_>, bytes: &mut Vec<u8>) {
    match value {
        Value::Number(number) => number.write(0, DECIMALS, bytes),
        Value::Ordinal(number) => bytes.extend_from_slice(itoa::Buffer::new().format(*number).as_bytes()),
        Value::Bool(true) => bytes.extend_from_slice(b"true"),
        Value::Bool(false) => bytes.extend_from_slice(b"false"),
        Value::Date(date) => bytes.extend_from_slice(date.to_string().as_bytes()),
        Value::Null | Value::Text(_) | Value::List(_) | Value::Object(_) => {}
    }
}
