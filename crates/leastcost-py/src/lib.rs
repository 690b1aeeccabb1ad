//! `leastcost._native`: a thin binding over [`leastcost_engine`]. The typed package in `python/leastcost` is its only user.

mod arrow;
mod faults;
mod frames;
mod request;
mod results;
mod study;
mod table;
mod watch;
mod wording;

use std::ffi::OsString;

use leastcost_engine::planner::Planner;
use leastcost_engine::study::Form;
use leastcost_table::read::{is_plain_total, is_total};
use leastcost_table::schema::{Kind, Role, Scope};
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;

use faults::{Faults, raised};

/// It serves this module alone.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn planner(name: &str) -> PyResult<&'static Planner> {
    leastcost_engine::planners::named(name).ok_or_else(|| PyKeyError::new_err(name.to_owned()))
}

/// A column's name, kind and choices, whether it is required, and whether it is a flag only.
type Declaration = (&'static str, &'static str, Vec<&'static str>, bool, bool);

/// The columns that a planner declares.
#[pyfunction]
fn columns(name: &str) -> PyResult<Vec<Declaration>> {
    let declarations = planner(name)?.columns.iter().map(|column| {
        let (kind, choices): (_, &[&[&str]]) = match column.kind {
            Kind::Name => ("name", &[]),
            Kind::Group => ("group", &[]),
            Kind::Text => ("text", &[]),
            Kind::Number | Kind::Signed => ("number", &[]),
            Kind::Moment => ("moment", &[]),
            Kind::YesNo => ("yes or no", &[]),
            Kind::Switch => ("switch", &[]),
            Kind::Choice(choices) => ("choice", choices),
        };
        let choices = choices.iter().map(|spellings| spellings[0]).collect();
        (column.name, kind, choices, column.required, column.scope == Scope::Run)
    });
    Ok(declarations.collect())
}

/// The further tables that a planner declares, each with whether it is a list of dates.
#[pyfunction]
fn tables(name: &str) -> PyResult<Vec<(&'static str, bool)>> {
    Ok(planner(name)?.tables.iter().map(|spec| (spec.name, matches!(spec.role, Role::Dates(_)))).collect())
}

/// Those names that may be a total's. If it `is_strict`, only those that say nothing else.
#[pyfunction]
fn totals(names: Vec<String>, is_strict: bool) -> Vec<String> {
    names.into_iter().filter(|name| if is_strict { is_plain_total(name) } else { is_total(name) }).collect()
}

/// A planner's starter table, as CSV.
#[pyfunction]
fn example(name: &str) -> PyResult<&'static [u8]> {
    Ok(planner(name)?.example.as_bytes())
}

/// Each keyword that the engine takes for a planner, with its form.
#[pyfunction]
fn keywords(name: &str) -> PyResult<Vec<(&'static str, &'static str)>> {
    let form = |form| match form {
        Form::One => "one",
        Form::Switch => "switch",
        Form::List => "list",
        Form::Map => "map",
        Form::Table => "table",
    };
    Ok(leastcost_engine::study::keywords(planner(name)?).map(|keyword| (keyword.name, form(keyword.form))).collect())
}

/// Runs the command, and returns its exit code.
#[pyfunction]
fn command(py: Python<'_>, args: Vec<OsString>) -> u8 {
    leastcost_cli::allocator::configure(&args);
    py.detach(|| leastcost_cli::run(&args))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("Faults", module.py().get_type::<Faults>())?;
    module.add_class::<table::Table>()?;
    module.add_class::<study::Study>()?;
    module.add_class::<request::Request>()?;
    module.add_class::<results::Results>()?;
    module.add_function(wrap_pyfunction!(columns, module)?)?;
    module.add_function(wrap_pyfunction!(tables, module)?)?;
    module.add_function(wrap_pyfunction!(totals, module)?)?;
    module.add_function(wrap_pyfunction!(example, module)?)?;
    module.add_function(wrap_pyfunction!(keywords, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
