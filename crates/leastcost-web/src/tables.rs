//! Tells the page how each table was read.

use leastcost_table::diagnostics::words::label;
use leastcost_table::read::{Headed, Preview, Usage};
use leastcost_table::schema::Column;
use serde_json::{Value, json};

use crate::wording::help;

/// `headers` are those for which the user has chosen a meaning, in any table.
pub(crate) fn all(previews: &[Preview], headers: &[String]) -> Value {
    previews.iter().map(|preview| table(preview, headers)).collect()
}

fn table(preview: &Preview, headers: &[String]) -> Value {
    let spellings = headers.iter().map(|typed| (typed, preview.header_like(typed)));
    let spellings = spellings.filter(|(_, header)| header.is_some() || preview.has_all_headers());
    json!({
        "role": preview.table,
        "file": preview.file,
        "spellings": Vec::from_iter(spellings),
        "sheet": preview.sheet,
        "choices": Value::from_iter(preview.choices.iter().copied().map(choice)),
        "mayKeep": preview.may_keep,
        "columns": Value::from_iter(preview.columns.iter().map(column)),
        "width": preview.width,
        "rows": preview.rows,
        "hasMoreRows": preview.has_more_rows,
    })
}

fn choice(column: &Column) -> Value {
    json!({ "name": column.name, "label": label(column.name), "help": help(column.help), "mayJoin": !column.is_flag() })
}

fn column(headed: &Headed) -> Value {
    let (usage, name) = match headed.usage {
        Usage::Unused => ("unused", ""),
        Usage::As(column) => ("as", column.name),
        Usage::Spread(column) => ("spread", column.name),
        Usage::Kept => ("kept", ""),
        Usage::Unfolded => ("unfolded", ""),
    };
    json!({ "header": headed.header, "usage": usage, "name": name, "label": label(name), "unit": headed.unit })
}
