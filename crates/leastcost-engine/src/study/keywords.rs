//! What a run can be told, by the names that Python and a study use. Each planner adds its flags and its tables.

use leastcost_table::diagnostics::{MAIN, PLAN};
use leastcost_table::schema::Kind;

use crate::planner::Planner;

#[derive(Clone, Copy, Debug)]
pub struct Keyword {
    pub name: &'static str,
    pub form: Form,
    /// Whether it holds for a whole study, so that no scenario has its own.
    pub is_shared: bool,
}

/// What a keyword takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// One value.
    One,
    /// `yes` or `no`.
    Switch,
    /// Any number of values.
    List,
    /// Any number of values, each as `KEY=VALUE`.
    Map,
    /// The name of a table, which may end in `#SHEET`.
    Table,
}

const fn own(name: &'static str, form: Form) -> Keyword {
    Keyword { name, form, is_shared: false }
}

const fn shared(name: &'static str, form: Form) -> Keyword {
    Keyword { name, form, is_shared: true }
}

static COMMON: &[Keyword] = &[
    own("set", Form::Map),
    own("scale", Form::Map),
    own("without", Form::Map),
    shared(PLAN, Form::Table),
    shared("sweep", Form::One),
    own("columns", Form::Map),
    own("ignore", Form::List),
    own("keep", Form::List),
    own("ignore_rest", Form::Switch),
    own("header", Form::List),
    own("hidden_rows", Form::One),
    own("totals", Form::One),
    own("names", Form::One),
    own("dash", Form::One),
    own("exchange", Form::Map),
    own("sheet", Form::One),
    own("decimal", Form::One),
    own("date_format", Form::One),
    own("encoding", Form::One),
    shared("strict", Form::Switch),
    shared("list", Form::One),
    shared("time_limit", Form::One),
    shared("memory_limit", Form::One),
    shared("gap", Form::One),
    shared("threads", Form::One),
];

/// The tables first, then the planner's flags, and then what all planners take.
pub fn keywords(planner: &Planner) -> impl Iterator<Item = Keyword> {
    let tables = [MAIN].into_iter().chain(planner.tables.iter().map(|spec| spec.name));
    let flags = planner.columns.iter().filter(|column| column.is_flag());
    let flags =
        flags.map(|column| own(column.name, if column.kind == Kind::Switch { Form::Switch } else { Form::One }));
    tables.map(|name| own(name, Form::Table)).chain(flags).chain(COMMON.iter().copied())
}

pub fn keyword(planner: &Planner, name: &str) -> Option<Keyword> {
    keywords(planner).find(|keyword| keyword.name == name)
}
