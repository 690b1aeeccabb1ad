//! Some rows of a Parquet column, unpacked.

use arrow_schema::{DataType, TimeUnit};
use num_bigint::BigInt;
use parquet::column::reader::ColumnReader;
use parquet::data_type::ByteArray;
use parquet::errors::{ParquetError, Result};

use super::schema::Leaf;
use crate::cell::Cell;
use crate::format::columnar::cells::{self, Cells};

/// After so many reads that give nothing, a column has ended.
const MOST_EMPTY_PAGES: usize = 1000;

/// A repeated text stays in its dictionary, to which these refer.
enum Values {
    Bool(Vec<bool>),
    Whole(Vec<i64>),
    Narrow(Vec<f32>),
    Float(Vec<f64>),
    Bytes(Vec<ByteArray>),
}

/// An entry is a row, or one item of its list. An empty list has one entry too, without a value.
pub(super) struct Unpacked {
    values: Values,
    /// How many entries before each have a value, and then how many in all. It is empty if all have one.
    ranks: Vec<usize>,
    /// The first entry of each row, and then the number of entries. It is empty unless the rows are lists.
    starts: Vec<usize>,
    kind: DataType,
    are_records: bool,
}

impl Unpacked {
    /// The next `row_count` rows.
    pub(super) fn read(reader: &mut ColumnReader, leaf: &Leaf, row_count: usize) -> Result<Self> {
        let (mut definitions, mut repetitions) = (Vec::new(), Vec::new());
        macro_rules! values {
            ($reader:ident) => {{
                let mut values = Vec::new();
                read_rows(row_count, leaf, &mut |rows| {
                    Ok($reader.read_records(rows, Some(&mut definitions), Some(&mut repetitions), &mut values)?.0)
                })?;
                values
            }};
        }
        let values = match reader {
            ColumnReader::BoolColumnReader(reader) => Values::Bool(values!(reader)),
            ColumnReader::Int32ColumnReader(reader) => {
                Values::Whole(values!(reader).into_iter().map(i64::from).collect())
            }
            ColumnReader::Int64ColumnReader(reader) => Values::Whole(values!(reader)),
            ColumnReader::Int96ColumnReader(reader) => {
                Values::Whole(values!(reader).iter().map(|moment| moment.to_micros()).collect())
            }
            ColumnReader::FloatColumnReader(reader) => Values::Narrow(values!(reader)),
            ColumnReader::DoubleColumnReader(reader) => Values::Float(values!(reader)),
            ColumnReader::ByteArrayColumnReader(reader) => Values::Bytes(values!(reader)),
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                Values::Bytes(values!(reader).into_iter().map(Into::into).collect())
            }
        };

        let has_value = |&level: &i16| match leaf.record_level {
            Some(least) => level >= least,
            None => level == leaf.descriptor.max_def_level(),
        };
        let mut ranks = Vec::new();
        if !definitions.iter().all(has_value) {
            ranks.push(0);
            ranks.extend(definitions.iter().scan(0, |count, level| {
                *count += usize::from(has_value(level));
                Some(*count)
            }));
        }
        let mut starts: Vec<_> = (0..repetitions.len()).filter(|&entry| repetitions[entry] == 0).collect();
        if leaf.descriptor.max_rep_level() > 0 {
            if starts.len() != row_count || repetitions.len() != definitions.len() {
                return Err(ParquetError::General("a column's lists do not match its rows".into()));
            }
            starts.push(repetitions.len());
        }
        Ok(Self { values, ranks, starts, kind: leaf.kind.clone(), are_records: leaf.record_level.is_some() })
    }

    /// A text counts in each row that has it, though the file may hold it once.
    pub(super) fn size(&self) -> u64 {
        let own = match &self.values {
            Values::Bool(values) => size_of_val(&values[..]),
            Values::Whole(values) => size_of_val(&values[..]),
            Values::Narrow(values) => size_of_val(&values[..]),
            Values::Float(values) => size_of_val(&values[..]),
            Values::Bytes(values) => values.iter().map(|value| value.len().max(size_of_val(value))).sum(),
        };
        (own + size_of_val(&self.ranks[..]) + size_of_val(&self.starts[..])) as u64
    }

    pub(super) fn cells(&self) -> Cells<'_> {
        let values = if self.are_records { cells::of_unknown_type("Struct or Map") } else { self.of_values() };
        let entries: Cells<'_> = match &self.ranks[..] {
            [] => values,
            ranks => {
                Box::new(move |entry| if ranks[entry] < ranks[entry + 1] { values(ranks[entry]) } else { Cell::Empty })
            }
        };
        match &self.starts[..] {
            [] => entries,
            starts => Box::new(move |row| Cell::list((starts[row]..starts[row + 1]).map(&entries))),
        }
    }

    fn of_values(&self) -> Cells<'_> {
        use DataType::*;
        match (&self.values, &self.kind) {
            (_, Null) => Box::new(|_| Cell::Empty),
            (Values::Bool(values), _) => Box::new(|at| Cell::Bool(values[at])),
            (Values::Narrow(values), _) => Box::new(|at| cells::narrow_float(values[at])),
            (Values::Float(values), _) => Box::new(|at| Cell::Float(values[at])),
            (Values::Whole(values), UInt32) => Box::new(|at| Cell::Whole((values[at] as u32).into())),
            (Values::Whole(values), UInt64) => Box::new(|at| cells::whole(values[at].cast_unsigned().into())),
            (Values::Whole(values), kind) if kind.is_integer() => Box::new(|at| Cell::Whole(values[at])),
            (Values::Whole(values), &Decimal128(_, scale)) => {
                Box::new(move |at| decimal(values[at].to_string(), scale))
            }
            (Values::Whole(values), Date32) => Box::new(|at| cells::date(values[at] as i32)),
            (Values::Whole(values), Date64) => cells::moments(|at| values[at], TimeUnit::Millisecond, None),
            (Values::Whole(values), Timestamp(unit, zone)) => cells::moments(|at| values[at], *unit, zone.as_deref()),
            (Values::Whole(values), Time32(unit) | Time64(unit)) => {
                Box::new(|at| cells::time_of_day(values[at], *unit))
            }
            (Values::Bytes(values), Utf8) => Box::new(|at| text(values[at].data())),
            (Values::Bytes(values), Binary) => Box::new(|at| cells::bytes(values[at].data())),
            (Values::Bytes(values), &(Decimal128(_, scale) | Decimal256(_, scale))) => {
                Box::new(move |at| decimal(digits(values[at].data()), scale))
            }
            (_, other) => cells::of_unknown_type(other),
        }
    }
}

/// `read` takes the most rows to read, and tells how many it has. It stops early at each empty page, which pyarrow
/// writes among lists. If the last page is one, the last list is read but not counted.
fn read_rows(mut left: usize, leaf: &Leaf, read: &mut dyn FnMut(usize) -> Result<usize>) -> Result<()> {
    let mut stalls = 0;
    while left > 0 && stalls < MOST_EMPTY_PAGES {
        let rows = read(left)?;
        (left, stalls) = (left - rows, if rows == 0 { stalls + 1 } else { 0 });
    }
    let is_whole = left == 0 || left == 1 && leaf.descriptor.max_rep_level() > 0;
    if is_whole { Ok(()) } else { Err(ParquetError::General("a column ends early".into())) }
}

fn text(bytes: &[u8]) -> Cell<'_> {
    str::from_utf8(bytes)
        .map_or_else(|_| Cell::Unusable("this text is damaged; write the file again".into()), Cell::text)
}

/// The integer whose two's complement is `bytes`, highest first.
fn digits(bytes: &[u8]) -> String {
    match bytes {
        [first, rest @ ..] if bytes.len() <= size_of::<i128>() => {
            rest.iter().fold(i128::from(first.cast_signed()), |high, &byte| high << 8 | i128::from(byte)).to_string()
        }
        _ => BigInt::from_signed_bytes_be(bytes).to_string(),
    }
}

/// The last `scale` of the digits come after the point.
fn decimal(mut digits: String, scale: i8) -> Cell<'static> {
    if let Ok(places @ 1..) = usize::try_from(scale) {
        let sign = usize::from(digits.starts_with('-'));
        digits.insert_str(sign, &"0".repeat((sign + places + 1).saturating_sub(digits.len())));
        digits.insert(digits.len() - places, '.');
    }
    Cell::Literal(digits.into())
}
