//! How the page's messages refer to settings: by the labels of their fields.

use leastcost_table::diagnostics::Term;
use leastcost_table::diagnostics::words::label;

/// A declaration's help, which names other columns as tables spell them.
pub(crate) fn help(text: &str) -> String {
    text.replace('_', " ")
}

pub(crate) fn with_fields(term: &Term) -> String {
    let field = |name: &str| format!("“{}”", label(name));
    match term {
        Term::Setting(name) | Term::Switch(name) => field(name),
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
