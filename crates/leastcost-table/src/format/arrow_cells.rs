//! The values of Arrow's arrays as loose cells.

use arrow_array::cast::AsArray;
use arrow_array::types::*;
use arrow_array::{Array, ArrowPrimitiveType, OffsetSizeTrait};
use arrow_schema::{DataType, Field, TimeUnit};
use jiff::civil::Time;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use super::{limits, pandas};
use crate::cell::Cell;

/// Bytes that are not text may be a key up to this length.
const KEY_BYTES: usize = 64;

/// Gives the cell of each row.
pub(super) type Cells<'a> = Box<dyn Fn(usize) -> Cell<'a> + 'a>;

pub(super) fn column<'a>(array: &'a dyn Array, field: &Field) -> Cells<'a> {
    let cells = cells_as(array, field.data_type());
    let Some(frequency) = pandas::frequency(field) else { return cells };
    Box::new(move |row| match cells(row) {
        Cell::Whole(ordinal) => pandas::period(&frequency, ordinal),
        other => other,
    })
}

fn cells_of(array: &dyn Array) -> Cells<'_> {
    cells_as(array, array.data_type())
}

/// `kind` is the array's own type, but maybe for its time zone.
fn cells_as<'a>(array: &'a dyn Array, kind: &DataType) -> Cells<'a> {
    let whole =
        |value: i128| i64::try_from(value).map_or_else(|_| Cell::Literal(value.to_string().into()), Cell::Whole);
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
    let cells: Cells<'_> = match kind {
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
        // Widened, 0.1 would become 0.10000000149.
        DataType::Float32 => primitive::<Float32Type>(array, |value| Cell::Literal(value.to_string().into())),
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
        DataType::Date32 => primitive::<Date32Type>(array, |days| moment(i128::from(days) * 86_400, 1, &TimeZone::UTC)),
        DataType::Date64 => moments::<Date64Type>(array, 1000, None),
        DataType::Timestamp(TimeUnit::Second, zone) => moments::<TimestampSecondType>(array, 1, zone.as_deref()),
        DataType::Timestamp(TimeUnit::Millisecond, zone) => {
            moments::<TimestampMillisecondType>(array, 1000, zone.as_deref())
        }
        DataType::Timestamp(TimeUnit::Microsecond, zone) => {
            moments::<TimestampMicrosecondType>(array, 1_000_000, zone.as_deref())
        }
        DataType::Timestamp(TimeUnit::Nanosecond, zone) => {
            moments::<TimestampNanosecondType>(array, 1_000_000_000, zone.as_deref())
        }
        DataType::Time32(TimeUnit::Second) => times::<Time32SecondType>(array, 1),
        DataType::Time32(_) => times::<Time32MillisecondType>(array, 1000),
        DataType::Time64(TimeUnit::Microsecond) => times::<Time64MicrosecondType>(array, 1_000_000),
        DataType::Time64(_) => times::<Time64NanosecondType>(array, 1_000_000_000),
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
        other => unusable(format!("the column has the type {other}; convert it to numbers, dates or text")),
    };
    with_nulls(array, cells)
}

fn with_nulls<'a>(array: &'a dyn Array, cells: Cells<'a>) -> Cells<'a> {
    match array.nulls().filter(|nulls| nulls.null_count() > 0) {
        Some(nulls) => Box::new(move |row| if nulls.is_null(row) { Cell::Empty } else { cells(row) }),
        None => cells,
    }
}

fn unusable<'a>(message: String) -> Cells<'a> {
    Box::new(move |_| Cell::Unusable(message.clone().into()))
}

fn primitive<'a, T: ArrowPrimitiveType>(array: &'a dyn Array, cell: impl Fn(T::Native) -> Cell<'a> + 'a) -> Cells<'a> {
    let values = array.as_primitive::<T>().values();
    Box::new(move |row| cell(values[row]))
}

fn decimals<T: DecimalType>(array: &dyn Array) -> Cells<'_> {
    Box::new(|row| Cell::Literal(array.as_primitive::<T>().value_as_string(row).into()))
}

/// Text if they are that, or else a UUID or another key in hexadecimal.
fn bytes(bytes: &[u8]) -> Cell<'_> {
    let is_text = |text: &&str| !text.contains(|c: char| c.is_control() && !c.is_ascii_whitespace());
    let text =
        Some(bytes).filter(|bytes| bytes.len() <= limits::CELL_BYTES).and_then(|bytes| str::from_utf8(bytes).ok());
    if let Some(text) = text.filter(is_text) {
        return Cell::text(text);
    }
    if bytes.len() > KEY_BYTES {
        return Cell::Unusable("these bytes are neither text nor a key; convert the column to text".into());
    }
    let is_uuid = bytes.len() == 16;
    let mut key = String::with_capacity(2 * bytes.len() + 4) + if is_uuid { "" } else { "0x" };
    for (at, byte) in bytes.iter().enumerate() {
        key.extend((is_uuid && matches!(at, 4 | 6 | 8 | 10)).then_some('-'));
        key.extend([byte >> 4, byte & 15].map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)])));
    }
    Cell::Text(key.into())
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

/// Times of day are names, as a text file has them.
fn times<T: ArrowPrimitiveType<Native: Into<i64>>>(array: &dyn Array, per_second: i64) -> Cells<'_> {
    primitive::<T>(array, move |ticks| {
        let since_midnight = SignedDuration::from_nanos(ticks.into().saturating_mul(1_000_000_000 / per_second));
        Cell::Text(Time::midnight().wrapping_add(since_midnight).to_string().into())
    })
}

/// A moment falls on the day that it is in its own time zone.
fn moments<'a, T: ArrowPrimitiveType<Native = i64>>(
    array: &'a dyn Array,
    per_second: i128,
    zone: Option<&str>,
) -> Cells<'a> {
    match zone.map_or(Ok(TimeZone::UTC), |name| jiff::fmt::temporal::DateTimeParser::new().parse_time_zone(name)) {
        Ok(zone) => primitive::<T>(array, move |ticks| moment(ticks.into(), per_second, &zone)),
        Err(_) => unusable("the column's time zone is not known; convert it to dates".into()),
    }
}

fn moment(ticks: i128, per_second: i128, zone: &TimeZone) -> Cell<'static> {
    let local = |seconds: i64| Some(zone.to_datetime(Timestamp::from_second(seconds).ok()?));
    // Timestamps end a day before dates do, and 9999-12-31 is the usual way to say never.
    let last = |seconds: i64| local(seconds.checked_sub(2 * 86_400)?)?.checked_add(SignedDuration::from_hours(48)).ok();
    match i64::try_from(ticks.div_euclid(per_second)).ok().and_then(|seconds| local(seconds).or_else(|| last(seconds)))
    {
        Some(moment) if moment.year() > 0 => Cell::of_moment(moment),
        _ => Cell::Unusable("the date is not between the years 1 and 9999; correct it".into()),
    }
}
