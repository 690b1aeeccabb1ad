//! How the page's messages refer to settings: by the labels of their fields.

use leastcost_engine::planner::{GROUPS, Planner};
use leastcost_table::diagnostics::words::label;
use leastcost_table::diagnostics::{Term, Wording};
use leastcost_table::schema::{Role, TableSpec};

/// A declaration's help, which names other columns as tables spell them.
pub(crate) fn help(text: &str) -> String {
    text.replace('_', " ")
}

/// What the planner calls its groups, such as "Items".
pub(crate) fn groups(planner: &Planner) -> String {
    label(planner.group.name) + "s"
}

/// The label of a further table's tab.
pub(crate) fn tab(planner: &Planner, spec: &TableSpec) -> String {
    if matches!(spec.role, Role::Groups) { groups(planner) } else { label(spec.name) }
}

/// The engine's text or HTML, with spaces in the names of the planner's columns and tables.
///
/// The user's own words stay as they are: the engine quotes those, and a file's name goes on beyond the column's.
pub(crate) fn spaced(text: &str, planner: &Planner) -> String {
    let is_name = |word: &str| {
        let mut names =
            planner.columns.iter().map(|column| column.name).chain(planner.tables.iter().map(|spec| spec.name));
        word.contains('_') && names.any(|name| name.eq_ignore_ascii_case(word))
    };
    let is_in_word = |c: char| c.is_alphanumeric() || "_.-".contains(c);
    let mut all = String::with_capacity(text.len());
    let mut is_quoted = false;
    for piece in text.split_inclusive(|c| !is_in_word(c)) {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
        if !is_quoted && is_name(word) {
            all.push_str(&help(piece));
        } else {
            all.push_str(piece);
        }
        is_quoted ^= all.ends_with('"') || all.ends_with("&#34;");
        // A name such as 12" pipe opens no quotation beyond its own element.
        is_quoted &= !all.ends_with("</");
    }
    all
}

/// How the messages of a planner refer to settings.
pub(crate) fn of(planner: &Planner) -> Wording {
    // A wording is a plain function, which can hold no planner.
    match planner.group.name {
        "item" => |term| with_fields(term, "Items"),
        "route" => |term| with_fields(term, "Routes"),
        "worker" => |term| with_fields(term, "Workers"),
        _ => |term| with_fields(term, "Groups"),
    }
}

fn with_fields(term: &Term, groups: &str) -> String {
    let field = |name: &str| format!("“{}”", if name == GROUPS.name { groups.into() } else { label(name) });
    match term {
        Term::Setting(name) | Term::Switch(name) => field(name),
        Term::Choice("set", column) => format!("{} {}", field("set"), help(column)),
        Term::Choice(name, word) => format!("{} as {word}", field(name)),
        Term::Value(name @ ("ignore" | "keep"), header) => format!("{} in the menu over {header}", field(name)),
        Term::Value(name, value) => format!("{} as {value}", field(name)),
        Term::ThisSetting => "this setting".into(),
        Term::Mapping(column, header) if header.is_empty() || *term == Term::any_header(column) => {
            format!("{} in the menu over its column", field(column))
        }
        Term::Mapping(column, header) => format!("{} in the menu over {header}", field(column)),
        Term::Joining(column) => format!("{} in the menus over both", field(column)),
        Term::File(name) => name.clone(),
        Term::Save(name) => match name.rsplit('.').next() {
            Some("csv") => "the CSV download".into(),
            Some("json") => "the JSON download".into(),
            _ => "the Excel download".into(),
        },
        Term::AllRows(_) => "the CSV download".into(),
        Term::AllViolations => "the JSON download".into(),
        Term::Example(_) => "an example, after “Start over”,".into(),
        Term::Help(_) => "the menu over each column".into(),
    }
}

/// The field that a term stands for, if it is one.
pub(crate) fn field_of(term: &Term) -> Option<&'static str> {
    match term {
        Term::Setting(name) | Term::Switch(name) | Term::Choice(name, _) | Term::Value(name, _) => Some(name),
        _ => None,
    }
}
