//! A Parquet file as a grid. Beyond the first rows, only the columns in use are unpacked.

use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, RecordBatch};
use arrow_schema::{DataType, Field, Schema, TimeUnit};
use base64::prelude::{BASE64_STANDARD, Engine};
use parquet::arrow::arrow_reader::{ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReaderBuilder};
use parquet::arrow::{ARROW_SCHEMA_META_KEY, ProjectionMask};
use parquet::basic::Type;
use parquet::file::metadata::ParquetMetaData;

use super::arrow::{Batches, PART_ROWS};
use super::grid::{Broken, Dialect, Grid, Visitor};
use super::pandas::{self, Column, Values};
use super::without_panic;
use crate::format::{Bytes, limits};

/// Enough to judge what the columns hold.
const HEAD_ROWS: usize = 128;
/// A column of text with more bytes than this in a row does not label rows.
const LABEL_BYTES: u64 = 64;

/// Part 0 is the names and the first rows, and part 1 the rest.
pub(crate) struct Parquet {
    file: File,
    head: Batches,
    whole: OnceLock<Result<Batches, String>>,
}

struct File {
    bytes: Bytes,
    metadata: ArrowReaderMetadata,
    columns: Vec<Column>,
    row_count: usize,
}

fn damaged(cause: impl Display) -> String {
    format!("the Parquet file cannot be read ({cause}); write it again")
}

fn guarded<T>(read: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    without_panic(read).unwrap_or_else(|| Err(damaged("its content makes no sense")))
}

pub(crate) fn read(bytes: Bytes) -> Result<Parquet, String> {
    guarded(|| {
        let stated = ArrowReaderMetadata::load(&bytes, ArrowReaderOptions::new()).map_err(damaged)?;
        let groups = stated.metadata().row_groups();
        let row_count = groups.iter().map(|group| group.num_rows() as u64).fold(0, u64::saturating_add);
        if row_count > limits::ROWS as u64 {
            return Err(limits::too_many(limits::ROWS, "rows"));
        }
        let options = ArrowReaderOptions::new().with_schema(Arc::new(as_unpacked(&stated)));
        let metadata = ArrowReaderMetadata::try_new(stated.metadata().clone(), options).map_err(damaged)?;
        let columns = pandas::columns(&with_zones(metadata.schema(), metadata.metadata()), row_count as usize)?;
        let file = File { bytes, metadata, columns, row_count: row_count as usize };
        let first = file.reader().with_batch_size(HEAD_ROWS).build().map_err(damaged)?.next();
        let head = Batches::of(file.columns.clone(), first.transpose().map_err(damaged)?.as_slice());
        Ok(Parquet { file, head, whole: OnceLock::new() })
    })
}

impl File {
    fn reader(&self) -> ParquetRecordBatchReaderBuilder<Bytes> {
        ParquetRecordBatchReaderBuilder::new_with_metadata(self.bytes.clone(), self.metadata.clone())
    }

    /// What the file says each field unpacks to.
    fn sizes(&self) -> Vec<u64> {
        let mut sizes = vec![0u64; self.metadata.schema().fields().len()];
        for (leaf, chunk) in self.metadata.metadata().row_groups().iter().flat_map(|g| g.columns().iter().enumerate()) {
            let size = &mut sizes[self.metadata.parquet_schema().get_column_root_idx(leaf)];
            *size = size.saturating_add(chunk.uncompressed_size() as u64);
        }
        sizes
    }

    /// All rows, with empty cells in the columns that are not used.
    fn unpack(&self, is_used: impl Fn(usize) -> bool) -> Result<Batches, String> {
        let (sizes, mut columns) = (self.sizes(), self.columns.clone());
        let mut wanted = Vec::new();
        for (index, Column { values, .. }) in columns.iter_mut().enumerate() {
            let Values::Stored(place, field) = values else { continue };
            // Even if it is not used, the first column may say that a row is a total.
            let may_label = index == 0
                && matches!(field.data_type(), DataType::Utf8View | DataType::Dictionary(..))
                && sizes[*place] <= LABEL_BYTES * self.row_count as u64;
            if is_used(index) || may_label { wanted.push(*place) } else { *values = Values::Unread }
        }
        wanted.sort_unstable();
        for column in &mut columns {
            if let Values::Stored(place, _) = &mut column.values {
                *place = wanted.partition_point(|other| other < place);
            }
        }
        let within_limit = |bytes: u64| match bytes {
            ..=limits::FILE_BYTES => Ok(()),
            _ => Err(format!("once unpacked, {}", limits::file_too_large())),
        };
        within_limit(wanted.iter().map(|&place| sizes[place]).fold(0, u64::saturating_add))?;
        let mask = ProjectionMask::roots(self.metadata.parquet_schema(), wanted);
        let (mut batches, mut bytes) = (Vec::<RecordBatch>::new(), 0);
        for batch in self.reader().with_projection(mask).with_batch_size(PART_ROWS).build().map_err(damaged)? {
            let batch = batch.map_err(damaged)?;
            bytes += batch.columns().iter().map(size).sum::<u64>();
            within_limit(bytes)?;
            batches.push(batch);
        }
        Ok(Batches::of(columns, &batches))
    }
}

/// A text counts in each row that has it, though the file may hold it once.
fn size(array: &ArrayRef) -> u64 {
    match array.data_type() {
        DataType::Utf8View => array.as_string_view().lengths().map(u64::from).sum(),
        DataType::BinaryView => array.as_binary_view().lengths().map(u64::from).sum(),
        DataType::Dictionary(..) => array.as_any_dictionary().keys().get_buffer_memory_size() as u64,
        _ => array.get_buffer_memory_size() as u64,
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
            return self.head.scan(0, visit);
        }
        let whole = self.whole.get_or_init(|| guarded(|| self.file.unpack(|_| true)));
        let (whole, mut before, mut goes_on) = (whole.as_ref().map_err(|message| (0, message.clone()))?, 0, true);
        for part in 0..whole.part_count() {
            let own = |record: usize| (before + record).checked_sub(1 + HEAD_ROWS);
            let scanned = whole.scan(part, &mut |record, cells| {
                goes_on = goes_on && own(record).is_none_or(|record| visit(record, cells));
                goes_on
            });
            before += scanned.map_err(|(record, message)| (own(record).unwrap_or(0), message))?;
        }
        Ok(before.saturating_sub(1 + HEAD_ROWS))
    }

    fn narrowed(&self, is_used: &[bool]) -> Result<Option<Box<dyn Grid>>, String> {
        if self.part_count() == 1 {
            return Ok(None);
        }
        Ok(Some(Box::new(guarded(|| self.file.unpack(|index| is_used.get(index) != Some(&false)))?)))
    }
}

/// Views leave a repeated text in its dictionary. In nanoseconds, INT96 would wrap around after the year 2262.
fn as_unpacked(file: &ArrowReaderMetadata) -> Schema {
    let stored = file.parquet_schema().root_schema().get_fields();
    let fields = file.schema().fields().iter().zip(stored).map(|(field, stored)| {
        let kind = match field.data_type() {
            DataType::Utf8 | DataType::LargeUtf8 => DataType::Utf8View,
            DataType::Binary | DataType::LargeBinary => DataType::BinaryView,
            DataType::Timestamp(_, zone) if stored.is_primitive() && stored.get_physical_type() == Type::INT96 => {
                DataType::Timestamp(TimeUnit::Microsecond, zone.clone())
            }
            other => other.clone(),
        };
        Field::clone(field).with_data_type(kind)
    });
    Schema::new_with_metadata(fields.collect::<Vec<_>>(), file.schema().metadata().clone())
}

/// Parquet has no timestamps in seconds. Where the writer had to change their unit, the reader drops their time zone.
fn with_zones(schema: &Schema, file: &ParquetMetaData) -> Schema {
    let written = || {
        let entries = file.file_metadata().key_value_metadata()?;
        let encoded = entries.iter().find(|entry| entry.key == ARROW_SCHEMA_META_KEY)?.value.as_ref()?;
        arrow_ipc::convert::try_schema_from_ipc_buffer(&BASE64_STANDARD.decode(encoded).ok()?).ok()
    };
    let written = written().unwrap_or_else(Schema::empty);
    let restored = |(place, field): (usize, &Arc<Field>)| {
        let own = written.fields().get(place).filter(|own| own.name() == field.name());
        match (field.data_type(), own.map(|own| own.data_type())) {
            (DataType::Timestamp(unit, Some(_)), Some(DataType::Timestamp(_, zone @ Some(_)))) => {
                Field::clone(field).with_data_type(DataType::Timestamp(*unit, zone.clone()))
            }
            _ => Field::clone(field),
        }
    };
    let fields: Vec<_> = schema.fields().iter().enumerate().map(restored).collect();
    Schema::new_with_metadata(fields, schema.metadata().clone())
}
