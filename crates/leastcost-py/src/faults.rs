//! An error as plain data, from which the package makes an `InputError`.

use std::path::Path;

use leastcost_table::diagnostics::words::printable;
use leastcost_table::diagnostics::{Answer, Error, Fault, MAIN, Setting, qualified};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;

use crate::wording::with_keywords;

pyo3::create_exception!(
    _native,
    Faults,
    PyException,
    "Bad input: a list of faults, whether there are more, and the settings of the likeliest answers."
);

/// A keyword, its text as it is typed after the flag unless it is a switch, and whether the user must complete that.
type Keyword = (&'static str, Option<String>, bool);

#[derive(IntoPyObject)]
struct Listed {
    place: (Option<String>, Option<String>, Option<usize>, Option<String>),
    message: String,
    /// The place and the message.
    line: String,
    answers: Vec<(String, Vec<Keyword>)>,
    is_unread: bool,
}

pub(crate) fn raised(error: impl Into<Error>) -> PyErr {
    let error: Error = error.into();
    let faults: Vec<_> = error.faults().iter().map(listed).collect();
    Faults::new_err((faults, error.has_more(), keywords(&error.suggested())))
}

/// The package's own error, for a call that does not come through the package.
pub(crate) fn input_error(py: Python<'_>, fault: &Fault) -> PyErr {
    let made =
        py.import("leastcost").and_then(|package| package.call_method1("InputError", (fault.worded(with_keywords),)));
    made.map_or_else(|error| error, PyErr::from_value)
}

fn listed(fault: &Fault) -> Listed {
    let answer = |answer: &Answer| (printable(&answer.meaning).into_owned(), keywords(&answer.settings));
    Listed {
        place: (fault.file.clone(), fault.sheet.clone(), fault.row, fault.column.clone()),
        message: fault.message.worded(with_keywords),
        line: fault.worded(with_keywords),
        answers: fault.answers().iter().map(answer).collect(),
        is_unread: fault.is_unread(),
    }
}

fn keywords(settings: &[Setting]) -> Vec<Keyword> {
    settings.iter().map(keyword).collect()
}

fn keyword(setting: &Setting) -> Keyword {
    let (name, text, is_blank) = match setting {
        Setting::Switch(name) => return (name, None, false),
        Setting::Column { table, column, header } => {
            ("columns", format!("{}={header}", qualified(*table, column)), false)
        }
        Setting::Ignore { table, header } => ("ignore", qualified(*table, header), false),
        Setting::Sheet { table: MAIN, sheet, .. } => ("sheet", sheet.clone(), false),
        // A workbook in memory has no path, so only the user can hand over its sheet.
        Setting::Sheet { table, file, sheet } => (*table, format!("{file}#{sheet}"), !Path::new(file).is_file()),
        Setting::Value(name, value) => (*name, value.clone(), false),
        Setting::Blank { name, prefix, .. } => (*name, prefix.clone(), true),
    };
    (name, Some(text), is_blank)
}
