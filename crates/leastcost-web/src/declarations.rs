//! The planners' declarations, from which the page makes its forms.

use leastcost_engine::planner::Planner;
use leastcost_engine::planners::PLANNERS;
use leastcost_table::diagnostics::words::label;
use leastcost_table::schema::{Column, Kind};
use serde_json::{Value, json};

use crate::wording::{help, tab};

pub(crate) fn all() -> Value {
    PLANNERS.iter().copied().map(planner).collect()
}

fn planner(planner: &Planner) -> Value {
    let others = planner.columns.iter().filter(|column| column.is_flag() && !planner.common.contains(column));
    let settings = planner.common.iter().chain(others).map(|column| setting(column, planner.common.contains(column)));
    let tables = planner
        .tables
        .iter()
        .map(|spec| json!({ "name": spec.name, "label": tab(planner, spec), "help": help(spec.help).replace("each group", &format!("each {}", planner.group.name)) }));
    json!({
        "name": planner.name,
        "about": planner.about,
        "example": planner.example,
        "settings": Value::from_iter(settings),
        "tables": Value::from_iter(tables),
    })
}

fn setting(column: &Column, is_common: bool) -> Value {
    let (kind, choices) = match column.kind {
        Kind::Switch => ("switch", Vec::new()),
        Kind::YesNo => ("choice", vec!["yes", "no"]),
        Kind::Choice(choices) => ("choice", choices.iter().map(|spellings| spellings[0]).collect()),
        _ if column.holds_numbers() => ("number", Vec::new()),
        _ => ("text", Vec::new()),
    };
    json!({
        "name": column.name,
        "label": label(column.name),
        "help": help(column.help),
        "default": help(column.default),
        "kind": kind,
        "choices": choices,
        "isCommon": is_common,
    })
}
