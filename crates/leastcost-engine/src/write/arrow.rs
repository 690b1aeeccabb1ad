//! The plan as Arrow record batches, for data frames. Numbers are 64-bit floats.

use std::ops::Range;
use std::sync::Arc;

use arrow_array::builder::{ArrayBuilder, BooleanBuilder, Date32Builder, Float64Builder, ListBuilder, StringBuilder};
use arrow_array::{ArrayRef, RecordBatch};
use arrow_schema::{Field, Schema};
use leastcost_table::cell::days::{UNIX_EPOCH, days_between};

use super::BATCH;
use crate::results::Listing;
use crate::value::{Shape, Value, as_float};

impl Listing<'_> {
    /// All of its rows, in at least one batch.
    pub fn record_batches(self) -> Vec<RecordBatch> {
        let (count, size) = (self.row_count(), 16 * BATCH);
        let batch = |index: usize| self.record_batch(index * size..count.min((index + 1) * size));
        self.results.threads.map(count.div_ceil(size).max(1), batch)
    }

    /// Some of its rows.
    fn record_batch(self, rows: Range<usize>) -> RecordBatch {
        let headings = self.headings();
        let mut builders: Vec<_> = headings.iter().map(|heading| Builder::new(heading.shape)).collect();
        self.for_each_row(rows, |values| {
            builders.iter_mut().zip(values).for_each(|(builder, value)| builder.push(value))
        });
        let arrays: Vec<_> = builders.iter_mut().map(Builder::finish).collect();
        let fields = headings
            .iter()
            .zip(&arrays)
            .map(|(heading, array)| Field::new(&*heading.name, array.data_type().clone(), true));
        RecordBatch::try_new(Arc::new(Schema::new(fields.collect::<Vec<_>>())), arrays)
            .expect("each row has a value for every heading")
    }
}

enum Builder {
    Text(StringBuilder),
    Number(Float64Builder),
    Bool(BooleanBuilder),
    Date(Date32Builder),
    Pairs(ListBuilder<ListBuilder<Float64Builder>>),
}

impl Builder {
    fn new(shape: Shape) -> Self {
        match shape {
            Shape::Text | Shape::Period => Self::Text(StringBuilder::new()),
            Shape::Number | Shape::Money | Shape::Price => Self::Number(Float64Builder::new()),
            Shape::Bool => Self::Bool(BooleanBuilder::new()),
            Shape::Date => Self::Date(Date32Builder::new()),
            Shape::Pairs => Self::Pairs(ListBuilder::new(ListBuilder::new(Float64Builder::new()))),
        }
    }

    fn push(&mut self, value: &Value<'_>) {
        let float = |value: &Value<'_>| if let Value::Number(number) = value { Some(as_float(number)) } else { None };
        let is_given = *value != Value::Null;
        match (self, value) {
            (Self::Text(texts), _) => texts.append_option(is_given.then(|| value.text())),
            (Self::Number(numbers), _) => numbers.append_option(float(value)),
            (Self::Bool(flags), _) => flags.append_option(is_given.then_some(*value == Value::Bool(true))),
            (Self::Date(dates), Value::Date(date)) => dates.append_value(days_between(UNIX_EPOCH, *date) as i32),
            (Self::Date(dates), _) => dates.append_null(),
            (Self::Pairs(lists), _) => {
                lists.append_value(value.items().iter().map(|pair| Some(pair.items().iter().map(float))))
            }
        }
    }

    fn finish(&mut self) -> ArrayRef {
        let builder: &mut dyn ArrayBuilder = match self {
            Self::Text(builder) => builder,
            Self::Number(builder) => builder,
            Self::Bool(builder) => builder,
            Self::Date(builder) => builder,
            Self::Pairs(builder) => builder,
        };
        builder.finish()
    }
}
