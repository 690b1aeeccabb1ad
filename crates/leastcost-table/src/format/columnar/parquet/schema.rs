//! The fields of a Parquet file, with Arrow's names for their types.

use std::collections::HashMap;
use std::error::Error;

use arrow_schema::{DataType, Field, Fields, IntervalUnit, Schema, TimeUnit};
use parquet::basic::{self, ConvertedType, LogicalType, Repetition, Type as Physical};
use parquet::file::metadata::FileMetaData;
use parquet::schema::types::{ColumnDescPtr, ColumnDescriptor, Type};

use super::notes::{self, Notes};
use crate::format::columnar::pandas;

/// The first of the file's columns that belongs to a field. Records have one for each of their members.
pub(super) struct Leaf {
    /// Its place among the file's columns.
    pub(super) index: usize,
    pub(super) descriptor: ColumnDescPtr,
    /// The type of the values, or of the lists' items.
    pub(super) kind: DataType,
    /// For records, which no column can use: the definition level from which there is one.
    pub(super) record_level: Option<i16>,
}

pub(super) fn read(file: &FileMetaData) -> Result<(Schema, Vec<Leaf>), Box<dyn Error>> {
    let entries = file.key_value_metadata().into_iter().flatten();
    let mut metadata: HashMap<_, _> =
        entries.filter_map(|entry| Some((entry.key.clone(), entry.value.clone()?))).collect();
    let notes = metadata.remove(notes::KEY).map_or_else(|| Ok(Notes::default()), |encoded| notes::decode(&encoded))?;
    for (key, value) in notes.metadata {
        metadata.entry(key).or_insert(value);
    }

    let zones = metadata.get("pandas").map(|notes| pandas::time_zones(notes)).unwrap_or_default();
    let (stored, mut fields, mut leaves) = (file.schema_descr(), Vec::new(), Vec::new());
    let starts_field =
        |&index: &usize| index == 0 || stored.get_column_root_idx(index - 1) != stored.get_column_root_idx(index);
    for index in (0..stored.num_columns()).filter(starts_field) {
        let (root, descriptor) = (stored.get_column_root(index), stored.column(index));
        let note = notes.fields.get(stored.get_column_root_idx(index)).filter(|note| note.name == root.name());
        let zoned = || Some(DataType::Timestamp(TimeUnit::Second, Some(zones.get(root.name())?.as_str().into())));
        let stated = kind_of(&descriptor);
        let noted = note.and_then(|note| note.kind.clone());
        let noted = noted.or_else(|| zoned().filter(|_| matches!(stated, DataType::Timestamp(..))));
        let kind = as_noted(stated, noted);
        let is_list = descriptor.max_rep_level() > 0;
        let record_level = record_level(root);
        let declared = match record_level {
            Some(_) => DataType::Struct(Fields::empty()),
            None if is_list => DataType::new_list(kind.clone(), true),
            None => kind.clone(),
        };
        let own: HashMap<_, _> = note.iter().flat_map(|note| note.metadata.clone()).collect();
        fields.push(Field::new(root.name(), declared, true).with_metadata(own));
        leaves.push(Leaf { index, descriptor, kind, record_level });
    }
    Ok((Schema::new_with_metadata(fields, metadata), leaves))
}

/// In a list, a record with one member stands for that member.
fn record_level(mut node: &Type) -> Option<i16> {
    let (mut level, mut is_in_list) = (0, false);
    while node.is_group() {
        let info = node.get_basic_info();
        level += i16::from(info.repetition() != Repetition::REQUIRED);
        is_in_list |= info.converted_type() == ConvertedType::LIST || info.repetition() == Repetition::REPEATED;
        match node.get_fields() {
            [only] if is_in_list => node = only,
            _ => return Some(level),
        }
    }
    None
}

/// A writer may have changed the unit, since Parquet has none of seconds. The values are in the stored one.
fn as_noted(stored: DataType, noted: Option<DataType>) -> DataType {
    match (stored, noted) {
        (DataType::Timestamp(unit, _), Some(DataType::Timestamp(_, zone @ Some(_)))) => DataType::Timestamp(unit, zone),
        (DataType::Int32, Some(noted @ DataType::Time32(_))) => noted,
        (DataType::Int64, Some(noted)) | (DataType::Binary, Some(noted @ DataType::FixedSizeBinary(_))) => noted,
        (stored, _) => stored,
    }
}

fn kind_of(column: &ColumnDescriptor) -> DataType {
    let utc = || Some("UTC".into());
    let (precision, scale) = (column.type_precision() as u8, column.type_scale() as i8);
    match (column.logical_type_ref(), column.converted_type()) {
        (Some(LogicalType::Unknown), _) => DataType::Null,
        (Some(LogicalType::Float16), _) => DataType::Float16,
        (Some(LogicalType::Timestamp(kind)), _) => {
            DataType::Timestamp(unit(&kind.unit), utc().filter(|_| kind.is_adjusted_to_u_t_c))
        }
        (_, ConvertedType::TIMESTAMP_MILLIS) => DataType::Timestamp(TimeUnit::Millisecond, utc()),
        (_, ConvertedType::TIMESTAMP_MICROS) => DataType::Timestamp(TimeUnit::Microsecond, utc()),
        (_, ConvertedType::TIME_MILLIS) => DataType::Time32(TimeUnit::Millisecond),
        (_, ConvertedType::TIME_MICROS) => DataType::Time64(TimeUnit::Microsecond),
        (Some(LogicalType::Time(kind)), _) => DataType::Time64(unit(&kind.unit)),
        (_, ConvertedType::DATE) => DataType::Date32,
        (_, ConvertedType::INTERVAL) => DataType::Interval(IntervalUnit::DayTime),
        (_, ConvertedType::DECIMAL) if precision <= 38 => DataType::Decimal128(precision, scale),
        (_, ConvertedType::DECIMAL) => DataType::Decimal256(precision, scale),
        (_, ConvertedType::UTF8 | ConvertedType::JSON) => DataType::Utf8,
        (_, ConvertedType::INT_8) => DataType::Int8,
        (_, ConvertedType::INT_16) => DataType::Int16,
        (_, ConvertedType::UINT_8) => DataType::UInt8,
        (_, ConvertedType::UINT_16) => DataType::UInt16,
        (_, ConvertedType::UINT_32) => DataType::UInt32,
        (_, ConvertedType::UINT_64) => DataType::UInt64,
        _ => match column.physical_type() {
            Physical::BOOLEAN => DataType::Boolean,
            Physical::INT32 => DataType::Int32,
            Physical::INT64 => DataType::Int64,
            // In nanoseconds, it would wrap around after the year 2262.
            Physical::INT96 => DataType::Timestamp(TimeUnit::Microsecond, None),
            Physical::FLOAT => DataType::Float32,
            Physical::DOUBLE => DataType::Float64,
            Physical::BYTE_ARRAY | Physical::FIXED_LEN_BYTE_ARRAY => DataType::Binary,
        },
    }
}

fn unit(unit: &basic::TimeUnit) -> TimeUnit {
    match unit {
        basic::TimeUnit::MILLIS => TimeUnit::Millisecond,
        basic::TimeUnit::MICROS => TimeUnit::Microsecond,
        basic::TimeUnit::NANOS => TimeUnit::Nanosecond,
    }
}
