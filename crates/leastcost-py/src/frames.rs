//! A list as a frame, in which names have the type that they came with.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, RecordBatch, StringArray};
use arrow_cast::{CastOptions, cast_with_options};
use arrow_schema::DataType;
use leastcost_engine::results::{Listing, Source};
use leastcost_table::store::Texts;

/// One column of a frame, in parts.
pub(crate) struct Typed {
    pub(crate) arrays: Vec<ArrayRef>,
    /// Whether it holds periods in the input's own spelling.
    pub(crate) is_respelt: bool,
}

pub(crate) fn columns(listing: Listing<'_>) -> Vec<Typed> {
    let batches = listing.record_batches();
    let typed = |(place, source): (usize, &Source<'_>)| {
        let own: Vec<_> = batches.iter().map(|batch| Arc::clone(batch.column(place))).collect();
        let kinds = kinds(source);
        let fitting = |arrays: &[ArrayRef], is_respelt: bool| {
            let all_as = |kind| arrays.iter().map(|names| cast(names, kind, source)).collect();
            Some(Typed { arrays: kinds.iter().find_map(all_as)?, is_respelt })
        };
        let respelt: Option<Vec<_>> = own.iter().map(|names| as_typed(names, source, listing)).collect();
        let of_cells = respelt.as_ref().filter(|_| matches!(source, Source::Cells(..)));
        let fitted = of_cells.and_then(|names| fitting(names, true)).or_else(|| fitting(&own, false));
        fitted.unwrap_or_else(|| Typed { is_respelt: respelt.is_some(), arrays: respelt.unwrap_or(own) })
    };
    listing.sources().iter().enumerate().map(typed).collect()
}

/// All of its rows, in at least one batch.
pub(crate) fn batches(listing: Listing<'_>) -> Vec<RecordBatch> {
    let columns = columns(listing);
    let batch = |index: usize| {
        let named = listing.columns().into_iter().zip(&columns);
        let arrays = named.map(|(name, own)| (name, own.arrays[index].clone(), true));
        RecordBatch::try_from_iter_with_nullable(arrays).expect("casts keep the length")
    };
    (0..columns[0].arrays.len()).map(batch).collect()
}

/// Periods as the input spells them, if that is otherwise. One that was filled in keeps its name.
fn as_typed(names: &ArrayRef, source: &Source<'_>, listing: Listing<'_>) -> Option<ArrayRef> {
    let may_be_period = match source {
        Source::Nothing => false,
        Source::Names => true,
        Source::Cells(_, stored) => stored.column.is_period(),
    };
    let spellings = Some(listing.typed_periods()).filter(|spellings| may_be_period && !spellings.is_empty())?;
    let typed = names.as_string_opt::<i32>()?.iter().map(|name| spellings.get(name?).map(String::as_str).or(name));
    Some(Arc::new(typed.collect::<StringArray>()))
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
        false if are_days || kind.is_numeric() || matches!(kind, DataType::Time32(_) | DataType::Time64(_)) => texts,
        _ => return None,
    };
    let strictly = CastOptions { safe: false, ..CastOptions::default() };
    cast_with_options(texts, kind, &strictly).ok().filter(|_| is_read || texts.null_count() < texts.len())
}
