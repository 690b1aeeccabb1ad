//! A list as a Parquet file. Numbers are 64-bit floats.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use leastcost_table::cell::days::{UNIX_EPOCH, days_between};
use leastcost_table::format::Bytes;
use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical};
use parquet::column::writer::{ColumnCloseResult, ColumnWriter, get_column_writer};
use parquet::data_type::ByteArray;
use parquet::errors::Result;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{WriterProperties, WriterPropertiesPtr};
use parquet::file::writer::{SerializedFileWriter, SerializedPageWriter, TrackedWrite};
use parquet::schema::types::{ColumnDescPtr, Type};

use super::{BATCH, Out};
use crate::results::{Listing, Results};
use crate::value::{Shape, Value, append_plain, as_float};

/// Each row group is encoded by one thread.
const GROUP_ROWS: usize = 16 * BATCH;

/// The pages of one column in one row group.
type Chunk = (Bytes, ColumnCloseResult);

pub(super) fn write(results: &Results, out: &mut Out<'_>) -> io::Result<()> {
    let listing = results.main_listing();
    let metadata = results.settings_json().map(|json| vec![KeyValue::new("leastcost.settings".into(), json)]);
    let properties = WriterProperties::builder().set_compression(Compression::SNAPPY).set_key_value_metadata(metadata);
    // A column of many different values gives up its dictionary early.
    let properties = Arc::new(properties.set_dictionary_page_size_limit(GROUP_ROWS).build());
    let fields = listing.headings().into_iter().map(|heading| field(&heading.name, heading.shape).map(Arc::new));
    let schema = Type::group_type_builder("schema").with_fields(fields.collect::<Result<_>>()?).build()?;
    let mut writer = SerializedFileWriter::new(out, Arc::new(schema), Arc::clone(&properties))?;

    let (count, descriptors) = (listing.row_count(), writer.schema_descr().columns().to_vec());
    let rows = |group: usize| group * GROUP_ROWS..count.min((group + 1) * GROUP_ROWS);
    let encode = |group: usize, chunks: &mut Vec<Result<Chunk>>| {
        let columns = gather(listing, rows(group)).into_iter().zip(&descriptors);
        *chunks = columns.map(|(column, descriptor)| column.encode(descriptor, &properties)).collect();
    };
    results.threads.in_order(count.div_ceil(GROUP_ROWS), encode, |group, chunks| -> io::Result<()> {
        rows(group).step_by(BATCH).try_for_each(|_| results.step())?;
        let mut group = writer.next_row_group()?;
        for chunk in chunks.drain(..) {
            let (bytes, closed) = chunk?;
            group.append_column(&bytes, closed)?;
        }
        Ok(group.close().map(drop)?)
    })?;
    Ok(writer.close().map(drop)?)
}

fn field(name: &str, shape: Shape) -> Result<Type> {
    let (physical, logical) = match shape {
        Shape::Text | Shape::Period => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
        Shape::Number | Shape::Money | Shape::Price => (Physical::DOUBLE, None),
        Shape::Bool => (Physical::BOOLEAN, None),
        Shape::Date => (Physical::INT32, Some(LogicalType::Date)),
        Shape::Pairs => return list(name, list("element", field("element", Shape::Number)?)?),
    };
    Type::primitive_type_builder(name, physical)
        .with_logical_type(logical)
        .with_repetition(Repetition::OPTIONAL)
        .build()
}

fn list(name: &str, element: Type) -> Result<Type> {
    let group = |name, repetition, only| {
        Type::group_type_builder(name).with_repetition(repetition).with_fields(vec![Arc::new(only)])
    };
    let repeated = group("list", Repetition::REPEATED, element).build()?;
    group(name, Repetition::OPTIONAL, repeated).with_logical_type(Some(LogicalType::List)).build()
}

fn gather(listing: Listing<'_>, rows: Range<usize>) -> Vec<Column> {
    let shapes: Vec<_> = listing.headings().iter().map(|heading| heading.shape).collect();
    let mut columns: Vec<_> = shapes.iter().map(|_| Column::default()).collect();
    listing.for_each_row(rows, |values| {
        for ((column, &shape), value) in columns.iter_mut().zip(&shapes).zip(values) {
            column.push(shape, value);
        }
    });
    columns
}

/// The levels of a column, and its values in whichever list suits their type.
#[derive(Default)]
struct Column {
    definitions: Vec<i16>,
    repetitions: Vec<i16>,
    numbers: Vec<f64>,
    days: Vec<i32>,
    flags: Vec<bool>,
    text: Vec<u8>,
    /// Where each value is in `text`.
    spans: Vec<Range<usize>>,
}

impl Column {
    fn push(&mut self, shape: Shape, value: &Value<'_>) {
        match (shape, value) {
            (Shape::Pairs, _) => return self.push_list(value.items(), 0, 0),
            (_, Value::Null) => return self.definitions.push(0),
            (Shape::Text | Shape::Period, _) => {
                let start = self.text.len();
                match value {
                    Value::Ordinal(_) => append_plain(value, &mut self.text),
                    _ => self.text.extend_from_slice(value.text().as_bytes()),
                }
                self.spans.push(start..self.text.len());
            }
            (Shape::Number | Shape::Money | Shape::Price, Value::Number(number)) => self.numbers.push(as_float(number)),
            (Shape::Bool, _) => self.flags.push(*value == Value::Bool(true)),
            (Shape::Date, Value::Date(date)) => self.days.push(days_between(UNIX_EPOCH, *date) as i32),
            _ => return self.definitions.push(0),
        }
        self.definitions.push(1);
    }

    /// Each list around an entry adds two to its definition level: one for being there, and one for having items.
    fn push_list(&mut self, items: &[Value<'_>], depth: i16, repetition: i16) {
        if items.is_empty() {
            self.definitions.push(2 * depth + 1);
            self.repetitions.push(repetition);
        }
        for (index, item) in items.iter().enumerate() {
            let repetition = if index == 0 { repetition } else { depth + 1 };
            if depth == 0 {
                self.push_list(item.items(), 1, repetition);
                continue;
            }
            let number = if let Value::Number(number) = item { Some(as_float(number)) } else { None };
            self.definitions.push(2 * (depth + 1) + i16::from(number.is_some()));
            self.repetitions.push(repetition);
            self.numbers.extend(number);
        }
    }

    fn encode(self, descriptor: &ColumnDescPtr, properties: &WriterPropertiesPtr) -> Result<Chunk> {
        let mut pages = TrackedWrite::new(Vec::new());
        let mut writer =
            get_column_writer(descriptor.clone(), properties.clone(), Box::new(SerializedPageWriter::new(&mut pages)));
        let (definitions, repetitions) =
            (Some(&self.definitions[..]), Some(&self.repetitions[..]).filter(|all| !all.is_empty()));
        match &mut writer {
            ColumnWriter::DoubleColumnWriter(writer) => writer.write_batch(&self.numbers, definitions, repetitions),
            ColumnWriter::Int32ColumnWriter(writer) => writer.write_batch(&self.days, definitions, repetitions),
            ColumnWriter::BoolColumnWriter(writer) => writer.write_batch(&self.flags, definitions, repetitions),
            ColumnWriter::ByteArrayColumnWriter(writer) => {
                let text = Bytes::from(self.text);
                let texts: Vec<ByteArray> = self.spans.into_iter().map(|span| text.slice(span).into()).collect();
                writer.write_batch(&texts, definitions, repetitions)
            }
            _ => unreachable!("no shape has another type"),
        }?;
        let closed = writer.close()?;
        Ok((pages.into_inner()?.into(), closed))
    }
}
