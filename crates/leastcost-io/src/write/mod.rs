//! Results as text for people, and in the formats that programs read.

mod csv;
mod file;
mod json;
mod summary;
mod text;

use std::io::{self, Write};

pub(crate) use csv::unguarded;
pub use file::Destination;

use crate::Results;
use crate::value::Value;

/// Numbers are written with at most this many decimals.
const DECIMALS: u32 = 9;

/// Rows that are formatted at a time, on one thread.
const BATCH: usize = 4096;

/// A way to write results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The summary, and tables of at most this many rows.
    Text(usize),
    /// The plan.
    Csv,
    /// The status, the costs, the groups and the plan.
    Json,
}

type Out<'a> = dyn Write + Send + 'a;

impl Results {
    /// Writes the results. The same input always gives the same bytes.
    pub fn write(&self, format: Format, out: &mut Out<'_>) -> io::Result<()> {
        match format {
            Format::Text(rows) => text::write(self, rows, out),
            Format::Csv => csv::write(self, out),
            Format::Json => json::write(self, out),
        }?;
        out.flush()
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
            self.progress.step().map_err(|fault| io::Error::other(fault.message))?;
            out.write_all(bytes)
        })
    }
}

/// Appends what CSV and JSON spell alike: the digits of numbers, names and dates, and true and false.
#[inline]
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
