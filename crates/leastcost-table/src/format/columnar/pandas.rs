//! What pandas notes beside the Arrow data that it writes: its index, levels of headers, and periods.

use arrow_schema::{Field, FieldRef, Schema};
use jiff::Span;
use serde_json::Value;

use crate::cell::days::UNIX_EPOCH;
use crate::cell::{Cell, Spelling};
use crate::format::pivot;

#[derive(Clone)]
pub(super) struct Column {
    pub(super) title: String,
    pub(super) values: Values,
}

#[derive(Clone)]
pub(super) enum Values {
    /// At this place in a batch.
    Stored(usize, FieldRef),
    /// An index that is stored as its rule.
    Range {
        start: i64,
        step: i64,
    },
    Unread,
}

/// The columns in the frame's own order, since pandas stores the index last.
///
/// An index without a name is left out if it holds just row numbers.
pub(super) fn columns(schema: &Schema, row_count: usize) -> Result<Vec<Column>, String> {
    let notes: Value =
        schema.metadata().get("pandas").and_then(|json| serde_json::from_str(json).ok()).unwrap_or_default();
    let [levels, header_levels] =
        ["index_columns", "column_indexes"].map(|key| notes[key].as_array().map_or(&[][..], Vec::as_slice));
    let names: foldhash::HashSet<_> = levels.iter().filter_map(Value::as_str).collect();
    let (mut index, rest): (Vec<_>, Vec<_>) =
        (0..schema.fields().len()).partition(|&place| names.contains(schema.field(place).name().as_str()));
    let counts_rows = |field: &Field| {
        field.name().starts_with("__index_level_") && field.data_type().is_integer() && frequency(field).is_none()
    };
    index.retain(|&place| !counts_rows(schema.field(place)));

    let name = |&place: &usize| schema.field(place).name().clone();
    let titles = match header_levels {
        [first, second, ..] => {
            let keys = rest.iter().map(name).map(|name| pivot::levels(&name).unwrap_or_else(|| vec![name]));
            pivot::headers(keys.collect(), first["name"].is_null() && !second["name"].is_null())?
        }
        _ => rest.iter().map(name).collect(),
    };
    let range = levels.first().and_then(|level| range(level, row_count)).filter(|range| !titles.contains(&range.title));
    let stored = index.iter().map(name).chain(titles).zip(index.iter().chain(&rest));
    let stored =
        stored.map(|(title, &place)| Column { title, values: Values::Stored(place, schema.fields()[place].clone()) });
    Ok(range.into_iter().chain(stored).collect())
}

/// A range index that has a name. Arrow keeps the note when rows are taken out, and it then holds no more.
fn range(level: &Value, row_count: usize) -> Option<Column> {
    let title = level["name"].as_str().filter(|_| level["kind"] == "range")?.to_owned();
    let (start, stop, step) = (level["start"].as_i64()?, level["stop"].as_i64()?, level["step"].as_i64()?);
    let length = (i128::from(stop) - i128::from(start) + i128::from(step - step.signum())).checked_div(step.into())?;
    (length == row_count as i128).then_some(Column { title, values: Values::Range { start, step } })
}

/// By the names of their fields. fastparquet notes them nowhere else.
pub(super) fn time_zones(notes: &str) -> foldhash::HashMap<String, String> {
    let notes: Value = serde_json::from_str(notes).unwrap_or_default();
    let zone =
        |column: &Value| Some((column["field_name"].as_str()?.into(), column["metadata"]["timezone"].as_str()?.into()));
    notes["columns"].as_array().into_iter().flatten().filter_map(zone).collect()
}

/// The frequency of a column of periods, such as `M` or `W-SUN`.
pub(super) fn frequency(field: &Field) -> Option<String> {
    let notes = field.extension_type_metadata().filter(|_| field.extension_type_name() == Some("pandas.period"))?;
    Some(serde_json::from_str::<Value>(notes).ok()?["freq"].as_str()?.to_owned())
}

/// The label of a period, which pandas counts from the start of 1970.
pub(super) fn period(frequency: &str, ordinal: i64) -> Cell<'static> {
    let label = || {
        let (unit, anchor) = frequency.split_once('-').unwrap_or((frequency, ""));
        let (span, spelling) = match (unit, anchor) {
            ("Y" | "A", "DEC") => return Some(ordinal.checked_add(1970)?.to_string()),
            ("Q", "DEC") => (Span::new().try_months(ordinal.checked_mul(3)?), Spelling::Quarter),
            ("M", _) => (Span::new().try_months(ordinal), Spelling::Month),
            ("D", _) => (Span::new().try_days(ordinal), Spelling::Day),
            ("W", _) => {
                // The week numbered 1 that ends on a Sunday starts three days before 1970.
                let later = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"].iter().position(|day| *day == anchor)?;
                (Span::new().try_days(ordinal.checked_mul(7)?.checked_add(later as i64 - 10)?), Spelling::Day)
            }
            _ => return None,
        };
        Some(spelling.label(UNIX_EPOCH.checked_add(span.ok()?).ok()?))
    };
    let unusable =
        || Cell::Unusable("this kind of period cannot be read; convert the column with to_timestamp()".into());
    label().map_or_else(unusable, |label| Cell::Text(label.into()))
}
