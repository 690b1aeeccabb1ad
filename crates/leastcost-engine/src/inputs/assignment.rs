//! A setting's `COLUMN=VALUE`: its two sides, and the column that it names.

use leastcost_table::diagnostics::words::{either, nearest, quoted};
use leastcost_table::diagnostics::{Fault, Term};
use leastcost_table::schema::Column;
use leastcost_table::schema::title::{key, likeness};
use leastcost_table::store::Table;

/// The two sides of a setting's `COLUMN=VALUE`.
pub(super) fn sides<'t>(setting: &'static str, text: &'t str, example: &str) -> Result<(&'t str, &'t str), Fault> {
    let sides = text.split_once('=').map(|(name, value)| (name.trim(), value.trim()));
    sides.filter(|(name, value)| !name.is_empty() && !value.is_empty()).ok_or_else(|| {
        let message = format!("{} is not a column, = and a value; write it like {example}", quoted(text));
        Fault::in_setting(Term::Setting(setting), message)
    })
}

/// The one of `columns` that has this name, or that one of the tables has under this header.
pub(super) fn column_named(
    setting: &'static str,
    typed: &str,
    columns: &[&'static Column],
    tables: &[&Table],
) -> Result<&'static Column, Fault> {
    let mut read = tables.iter().flat_map(|table| &table.columns).filter(|stored| columns.contains(&stored.column));
    let by_header = || read.find(|stored| likeness(typed, &stored.header).is_some()).map(|stored| stored.column);
    let by_alias = || columns.iter().copied().find(|column| column.examples.iter().any(|own| key(own) == key(typed)));
    columns.iter().copied().find(|column| column.is_named(typed)).or_else(by_header).or_else(by_alias).ok_or_else(
        || {
            let names: Vec<_> = columns.iter().map(|column| column.name).collect();
            let meant = nearest(typed, names.iter().map(|&name| (name, name)));
            let fix = meant.map_or_else(|| format!("give {}", one_of(names)), |meant| format!("did you mean {meant}?"));
            Fault::in_setting(Term::Setting(setting), format!("it takes no column {}; {fix}", quoted(typed)))
        },
    )
}

/// "a, b or c", without repeats.
pub(super) fn one_of<T: Ord + std::fmt::Display>(mut names: Vec<T>) -> String {
    names.sort_unstable();
    names.dedup();
    either(names)
}
