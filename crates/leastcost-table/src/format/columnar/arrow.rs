//! A data frame from Python, which comes as Arrow's record batches.

use arrow_array::cast::AsArray;
use arrow_array::types::*;
use arrow_array::{Array, ArrowPrimitiveType, OffsetSizeTrait, RecordBatch};
use arrow_schema::{DataType, Schema, TimeUnit};

use super::batches::{Batch, Batches, PART_ROWS};
use super::cells::{self, Cells, bytes, whole};
use super::pandas;
use crate::cell::Cell;
use crate::format::grid::Grid;

pub(crate) fn read(schema: &Schema, batches: &[RecordBatch]) -> Result<impl Grid, String> {
    let columns = pandas::columns(schema, batches.iter().map(RecordBatch::num_rows).sum())?;
    let parts = batches.iter().flat_map(|batch| {
        let starts = (0..batch.num_rows()).step_by(PART_ROWS);
        starts.map(|start| batch.slice(start, PART_ROWS.min(batch.num_rows() - start)))
    });
    Ok(Batches::new(columns, parts.collect()))
}

impl Batch for RecordBatch {
    fn row_count(&self) -> usize {
        self.num_rows()
    }

    fn cells(&self, place: usize) -> Cells<'_> {
        cells_of(self.column(place))
    }
}

fn cells_of(array: &dyn Array) -> Cells<'_> {
    macro_rules! wholes {
        ($type:ty) => {
            primitive::<$type>(array, move |value| whole(value.into()))
        };
    }
    macro_rules! texts {
        ($array:expr) => {
            texts!($array, Cell::text)
        };
        ($array:expr, $cell:expr) => {{
            let texts = $array;
            Box::new(move |row| $cell(texts.value(row)))
        }};
    }
    let cells: Cells<'_> = match array.data_type() {
        DataType::Null => Box::new(|_| Cell::Empty),
        DataType::Boolean => Box::new(|row| Cell::Bool(array.as_boolean().value(row))),
        DataType::Int8 => wholes!(Int8Type),
        DataType::Int16 => wholes!(Int16Type),
        DataType::Int32 => wholes!(Int32Type),
        DataType::Int64 => wholes!(Int64Type),
        DataType::UInt8 => wholes!(UInt8Type),
        DataType::UInt16 => wholes!(UInt16Type),
        DataType::UInt32 => wholes!(UInt32Type),
        DataType::UInt64 => wholes!(UInt64Type),
        DataType::Float32 => primitive::<Float32Type>(array, cells::narrow_float),
        DataType::Float64 => primitive::<Float64Type>(array, Cell::Float),
        DataType::Decimal32(..) => decimals::<Decimal32Type>(array),
        DataType::Decimal64(..) => decimals::<Decimal64Type>(array),
        DataType::Decimal128(..) => decimals::<Decimal128Type>(array),
        DataType::Decimal256(..) => decimals::<Decimal256Type>(array),
        DataType::Utf8 => texts!(array.as_string::<i32>()),
        DataType::LargeUtf8 => texts!(array.as_string::<i64>()),
        DataType::Utf8View => texts!(array.as_string_view()),
        DataType::Binary => texts!(array.as_binary::<i32>(), bytes),
        DataType::LargeBinary => texts!(array.as_binary::<i64>(), bytes),
        DataType::BinaryView => texts!(array.as_binary_view(), bytes),
        DataType::FixedSizeBinary(_) => texts!(array.as_fixed_size_binary(), bytes),
        DataType::Date32 => primitive::<Date32Type>(array, cells::date),
        DataType::Date64 => moments::<Date64Type>(array, TimeUnit::Millisecond, None),
        DataType::Timestamp(unit, zone) => match unit {
            TimeUnit::Second => moments::<TimestampSecondType>(array, *unit, zone.as_deref()),
            TimeUnit::Millisecond => moments::<TimestampMillisecondType>(array, *unit, zone.as_deref()),
            TimeUnit::Microsecond => moments::<TimestampMicrosecondType>(array, *unit, zone.as_deref()),
            TimeUnit::Nanosecond => moments::<TimestampNanosecondType>(array, *unit, zone.as_deref()),
        },
        DataType::Time32(unit) | DataType::Time64(unit) => match unit {
            TimeUnit::Second => times::<Time32SecondType>(array, *unit),
            TimeUnit::Millisecond => times::<Time32MillisecondType>(array, *unit),
            TimeUnit::Microsecond => times::<Time64MicrosecondType>(array, *unit),
            TimeUnit::Nanosecond => times::<Time64NanosecondType>(array, *unit),
        },
        DataType::Dictionary(..) if array.as_any_dictionary().values().is_empty() => Box::new(|_| Cell::Empty),
        DataType::Dictionary(..) => {
            let (keys, values) =
                (array.as_any_dictionary().normalized_keys(), cells_of(array.as_any_dictionary().values()));
            Box::new(move |row| values(keys[row]))
        }
        DataType::Union(fields, _) => {
            let union = array.as_union();
            let kinds: Vec<_> = fields.iter().map(|(id, _)| (id, cells_of(union.child(id)))).collect();
            Box::new(move |row| {
                let kind = kinds.iter().find(|(id, _)| *id == union.type_id(row));
                kind.map_or(Cell::Empty, |(_, cells)| cells(union.value_offset(row)))
            })
        }
        DataType::List(_) => lists::<i32>(array),
        DataType::LargeList(_) => lists::<i64>(array),
        DataType::FixedSizeList(_, length) => {
            let (length, items) = (*length as usize, items(array.as_fixed_size_list().values()));
            Box::new(move |row| Cell::list((row * length..(row + 1) * length).map(&items)))
        }
        other => cells::of_unknown_type(other),
    };
    with_nulls(array, cells)
}

fn with_nulls<'a>(array: &'a dyn Array, cells: Cells<'a>) -> Cells<'a> {
    match array.nulls().filter(|nulls| nulls.null_count() > 0) {
        Some(nulls) => Box::new(move |row| if nulls.is_null(row) { Cell::Empty } else { cells(row) }),
        None => cells,
    }
}

fn primitive<'a, T: ArrowPrimitiveType>(array: &'a dyn Array, cell: impl Fn(T::Native) -> Cell<'a> + 'a) -> Cells<'a> {
    let values = array.as_primitive::<T>().values();
    Box::new(move |row| cell(values[row]))
}

fn decimals<T: DecimalType>(array: &dyn Array) -> Cells<'_> {
    Box::new(|row| Cell::Literal(array.as_primitive::<T>().value_as_string(row).into()))
}

/// In a list, a record with one field stands for that field.
fn items(array: &dyn Array) -> Cells<'_> {
    match array.as_struct_opt().map(|records| records.columns()) {
        Some([only]) => with_nulls(array, cells_of(only)),
        _ => cells_of(array),
    }
}

fn lists<O: OffsetSizeTrait>(array: &dyn Array) -> Cells<'_> {
    let (offsets, items) = (array.as_list::<O>().value_offsets(), items(array.as_list::<O>().values()));
    Box::new(move |row| Cell::list((offsets[row].as_usize()..offsets[row + 1].as_usize()).map(&items)))
}

fn times<T: ArrowPrimitiveType<Native: Into<i64>>>(array: &dyn Array, unit: TimeUnit) -> Cells<'_> {
    primitive::<T>(array, move |ticks| cells::time_of_day(ticks.into(), unit))
}

fn moments<'a, T: ArrowPrimitiveType<Native = i64>>(
    array: &'a dyn Array,
    unit: TimeUnit,
    zone: Option<&str>,
) -> Cells<'a> {
    let ticks = array.as_primitive::<T>().values();
    cells::moments(|row| ticks[row], unit, zone)
}
