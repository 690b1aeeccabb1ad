//! A list as a frame, in which names have the type that they came with.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, RecordBatch, StringArray};
use arrow_cast::{CastOptions, cast_with_options};
use arrow_schema::DataType;
use leastcost_engine::results::{Listing, Source};
use leastcost_table::store::Texts;

/// All of its rows, in at least one batch.
pub(crate) fn batches(listing: Listing<'_>) -> Vec<RecordBatch> {
    let batches = listing.record_batches();
    let typed = |(place, source): (usize, &Source<'_>)| {
        let own: Vec<_> = batches.iter().map(|batch| Arc::clone(batch.column(place))).collect();
        let all_as = |kind: &DataType| own.iter().map(|names| cast(names, kind, source)).collect::<Option<Vec<_>>>();
        kinds(source).iter().find_map(all_as).unwrap_or(own)
    };
    let columns: Vec<_> = listing.sources().iter().enumerate().map(typed).collect();
    let batch = |index: usize| {
        let arrays = listing.columns().into_iter().zip(&columns).map(|(name, own)| (name, own[index].clone(), true));
        RecordBatch::try_from_iter_with_nullable(arrays).expect("casts keep the length")
    };
    (0..batches.len()).map(batch).collect()
}

/// The types to try. Names that fit none, as when days are put into weeks, stay text.
fn kinds(source: &Source<'_>) -> Vec<DataType> {
    let stored = match source {
        Source::Nothing => return Vec::new(),
        Source::Names => return vec![DataType::Int64, DataType::Date32],
        Source::Cells(_, stored) => stored,
    };
    let are_whole = |names: &Texts| names.iter().all(|name| name.is_empty() || is_whole(name));
    let own = match &stored.came_as {
        Some(declared) => declared.parse().ok(),
        None => stored.data.texts().is_some_and(are_whole).then_some(DataType::Int64),
    };
    own.into_iter().filter(|kind| kind.is_numeric() || kind.is_temporal()).collect()
}

/// Whether it is spelt as a whole number is, with no zero or plus in front.
fn is_whole(name: &str) -> bool {
    let digits = name.strip_prefix('-').unwrap_or(name);
    name == "0" || !digits.starts_with('0') && !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// `None` unless every name is a value of that type.
fn cast(names: &ArrayRef, kind: &DataType, source: &Source<'_>) -> Option<ArrayRef> {
    let (texts, is_read) = (names.as_string_opt::<i32>()?, matches!(source, Source::Cells(..)));
    let all = |test: fn(&str) -> bool| texts.iter().flatten().all(test);
    let are_days = all(|name| matches!(name.as_bytes(), [_, _, _, _, b'-', _, _, b'-', _, _, ..]));
    let texts = match kind.is_integer() {
        // They came as numbers such as 20270104.
        true if is_read && are_days => &texts.iter().map(|day| Some(day?.replace('-', ""))).collect::<StringArray>(),
        true if all(is_whole) => texts,
        false if are_days || kind.is_numeric() => texts,
        _ => return None,
    };
    let strictly = CastOptions { safe: false, ..CastOptions::default() };
    cast_with_options(texts, kind, &strictly).ok().filter(|_| is_read || texts.null_count() < texts.len())
}
