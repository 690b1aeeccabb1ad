//! A Parquet file as a grid. Beyond the first rows, only the columns in use are unpacked.

mod column;
mod notes;
mod schema;

use std::fmt::Display;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use arrow_schema::DataType;
use parquet::column::reader::get_column_reader;
use parquet::file::metadata::{ParquetMetaData, ParquetMetaDataReader};
use parquet::file::serialized_reader::SerializedPageReader;

use super::batches::{Batch, Batches, PART_ROWS};
use super::cells::Cells;
use super::pandas::{self, Column, Values};
use crate::format::grid::{Broken, Dialect, Grid, Visitor};
use crate::format::{Bytes, limits, without_panic};
use crate::work::Threads;
use column::Unpacked;
use schema::Leaf;

/// Enough to judge what the columns hold.
const HEAD_ROWS: usize = 128;
/// A column of text with more bytes than this in a row does not label rows.
const LABEL_BYTES: u64 = 64;

/// Part 0 is the names and the first rows, and part 1 the rest.
pub(crate) struct Parquet {
    file: File,
    head: Batches<Rows>,
    whole: OnceLock<Result<Batches<Rows>, String>>,
}

struct File {
    bytes: Arc<Bytes>,
    metadata: ParquetMetaData,
    /// One for each field.
    leaves: Vec<Leaf>,
    columns: Vec<Column>,
    row_count: usize,
    threads: Threads,
}

struct Rows {
    count: usize,
    columns: Vec<Unpacked>,
}

impl Batch for Rows {
    fn row_count(&self) -> usize {
        self.count
    }

    fn cells(&self, place: usize) -> Cells<'_> {
        self.columns[place].cells()
    }
}

fn damaged(cause: impl Display) -> String {
    format!("the Parquet file cannot be read ({cause}); write it again")
}

fn guarded<T>(read: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    without_panic(read).unwrap_or_else(|| Err(damaged("its content makes no sense")))
}

fn within_limit(bytes: u64) -> Result<(), String> {
    match bytes {
        ..=limits::FILE_BYTES => Ok(()),
        _ => Err(format!("once unpacked, {}", limits::file_too_large())),
    }
}

pub(crate) fn read(bytes: Bytes, threads: Threads) -> Result<Parquet, String> {
    guarded(|| {
        let metadata = ParquetMetaDataReader::new().parse_and_finish(&bytes).map_err(damaged)?;
        let row_count = metadata.row_groups().iter().map(|group| group.num_rows() as u64).fold(0, u64::saturating_add);
        if row_count > limits::ROWS as u64 {
            return Err(limits::too_many(limits::ROWS, "rows"));
        }
        let (schema, leaves) = schema::read(metadata.file_metadata()).map_err(damaged)?;
        let columns = pandas::columns(&schema, row_count as usize)?;
        let file = File { bytes: Arc::new(bytes), metadata, leaves, columns, row_count: row_count as usize, threads };
        let head = Batches::new(file.columns.clone(), file.unpack(&Vec::from_iter(&file.leaves), HEAD_ROWS)?);
        Ok(Parquet { file, head, whole: OnceLock::new() })
    })
}

impl File {
    /// What the file says that a column unpacks to.
    fn size(&self, leaf: &Leaf) -> u64 {
        let chunks = self.metadata.row_groups().iter().map(|group| group.column(leaf.index));
        chunks.map(|chunk| chunk.uncompressed_size() as u64).fold(0, u64::saturating_add)
    }

    /// All rows, with empty cells in the columns that are not used.
    fn used(&self, is_used: &dyn Fn(usize) -> bool) -> Result<Batches<Rows>, String> {
        let (mut columns, mut wanted) = (self.columns.clone(), Vec::new());
        for (index, Column { values, .. }) in columns.iter_mut().enumerate() {
            let Values::Stored(place, field) = values else { continue };
            let leaf = &self.leaves[*place];
            // Even if it is not used, the first column may say that a row is a total.
            let may_label = index == 0
                && *field.data_type() == DataType::Utf8
                && self.size(leaf) <= LABEL_BYTES * self.row_count as u64;
            if is_used(index) || may_label {
                *place = wanted.len();
                wanted.push(leaf);
            } else {
                *values = Values::Unread;
            }
        }
        within_limit(wanted.iter().map(|leaf| self.size(leaf)).fold(0, u64::saturating_add))?;
        Ok(Batches::new(columns, self.unpack(&wanted, self.row_count)?))
    }

    /// The first `most` rows. No batch reaches from one row group into the next.
    fn unpack(&self, leaves: &[&Leaf], mut most: usize) -> Result<Vec<Rows>, String> {
        let threads = if most > PART_ROWS { self.threads } else { Threads::ONE };
        let mut groups = Vec::new();
        for group in self.metadata.row_groups() {
            let taken = most.min(group.num_rows() as usize);
            let counts: Vec<_> = (0..taken).step_by(PART_ROWS).map(|start| PART_ROWS.min(taken - start)).collect();
            groups.extend((taken > 0).then_some((group, counts)));
            most -= taken;
        }
        let bytes = AtomicU64::new(0);
        let chunk = |task: usize| {
            let ((group, counts), leaf) = (&groups[task / leaves.len()], leaves[task % leaves.len()]);
            let pages = SerializedPageReader::new(
                self.bytes.clone(),
                group.column(leaf.index),
                group.num_rows() as usize,
                None,
            );
            let mut reader = get_column_reader(leaf.descriptor.clone(), Box::new(pages.map_err(damaged)?));
            let unpack = |&count: &usize| {
                let unpacked = Unpacked::read(&mut reader, leaf, count).map_err(damaged)?;
                let size = unpacked.size();
                within_limit(bytes.fetch_add(size, Ordering::Relaxed) + size).map(|()| unpacked)
            };
            counts.iter().map(unpack).collect::<Result<Vec<_>, _>>()
        };
        let mut chunks = threads.map(groups.len() * leaves.len(), |task| guarded(|| chunk(task))).into_iter();
        let mut batches = Vec::new();
        for (_, counts) in &groups {
            let first = batches.len();
            batches.extend(counts.iter().map(|&count| Rows { count, columns: Vec::new() }));
            for chunk in chunks.by_ref().take(leaves.len()) {
                batches[first..].iter_mut().zip(chunk?).for_each(|(rows, unpacked)| rows.columns.push(unpacked));
            }
        }
        Ok(batches)
    }
}

impl Grid for Parquet {
    fn dialect(&self) -> Dialect {
        self.head.dialect()
    }

    fn part_count(&self) -> usize {
        1 + usize::from(self.file.row_count > HEAD_ROWS)
    }

    fn declared_type(&self, index: usize) -> Option<String> {
        self.head.declared_type(index)
    }

    fn scan(&self, part: usize, visit: &mut Visitor<'_>) -> Result<usize, Broken> {
        if part == 0 {
            return scan_from(&self.head, 0, visit);
        }
        let whole = self.whole.get_or_init(|| self.file.used(&|_| true));
        scan_from(whole.as_ref().map_err(|message| (0, message.clone()))?, 1 + HEAD_ROWS, visit)
    }

    fn narrowed(&self, is_used: &[bool]) -> Result<Option<Box<dyn Grid>>, String> {
        if self.part_count() == 1 {
            return Ok(None);
        }
        Ok(Some(Box::new(self.file.used(&|index| is_used.get(index) != Some(&false))?)))
    }
}

/// Scans all parts as one, which starts at the record `first`.
fn scan_from(grid: &dyn Grid, first: usize, visit: &mut Visitor<'_>) -> Result<usize, Broken> {
    let (mut before, mut goes_on) = (0, true);
    for part in 0..grid.part_count() {
        let own = |record: usize| (before + record).checked_sub(first);
        let scanned = grid.scan(part, &mut |record, cells| {
            goes_on = goes_on && own(record).is_none_or(|record| visit(record, cells));
            goes_on
        });
        before += scanned.map_err(|(record, message)| (own(record).unwrap_or(0), message))?;
    }
    Ok(before.saturating_sub(first))
}
