//! The planners' declarations, from which the page makes its forms.

use leastcost_engine::planner::Planner;
use leastcost_engine::planners::PLANNERS;
use leastcost_engine::study::keywords;
use leastcost_table::diagnostics::words::label;
use leastcost_table::schema::{Column, Kind, Role, Scope, TableSpec};
use serde_json::{Value, json};

use crate::wording::{help, tab};

pub(crate) fn all() -> Value {
    PLANNERS.iter().copied().map(planner).collect()
}

fn planner(planner: &Planner) -> Value {
    let others = planner.columns.iter().filter(|column| column.is_flag() && !planner.common.contains(column));
    let settings = planner.common.iter().chain(others).map(|column| setting(column, planner.common.contains(column)));
    let shared = keywords(planner).filter(|keyword| keyword.is_shared).map(|keyword| keyword.name);
    json!({
        "name": planner.name,
        "about": planner.about,
        "example": planner.example,
        "settings": Value::from_iter(settings),
        "tables": Value::from_iter(planner.tables.iter().map(|spec| table(spec, planner))),
        "whatIfs": what_ifs(planner),
        "shared": Value::from_iter(shared),
    })
}

fn table(spec: &TableSpec, planner: &Planner) -> Value {
    let help = help(spec.help).replace("each group", &format!("each {}", planner.group.name));
    json!({ "name": spec.name, "label": tab(planner, spec), "help": help })
}

/// The columns that can be set, scaled, and left out by their names.
fn what_ifs(planner: &Planner) -> Value {
    let further = planner.tables.iter().flat_map(|spec| match &spec.role {
        Role::Columns(columns) => *columns,
        Role::Pairs(columns) => columns,
        Role::Groups | Role::Dates(_) => &[],
    });
    let mut all = planner.columns.to_vec();
    for column in further {
        if all.iter().all(|known| known.name != column.name) {
            all.push(column);
        }
    }
    let names = |columns: &[&Column], fits: fn(&Column) -> bool| -> Value {
        columns.iter().filter(|column| fits(column)).map(|column| column.name).collect()
    };
    json!({
        "set": names(planner.columns, |column| column.is_flag() && column.scope != Scope::Run),
        "scale": names(&all, Column::holds_numbers),
        "without": names(&all, |column| column.holds_text() && !column.is_list && column.scope != Scope::Run),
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
