//! A request from keywords as text, and running it.

use std::sync::Arc;

use leastcost_cli::source::Source;
use leastcost_engine::run::{self, Batch};
use leastcost_engine::study::limits as units;
use leastcost_table::diagnostics::{Error, Fault};
use leastcost_table::format::Content;
use leastcost_table::read::Excerpt;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::results::Results;
use crate::table::Table;
use crate::wording::with_keywords;
use crate::{planner, raised, watch};

/// A frame of this many rows is read on the caller's thread, and solved there unless it takes a search. Another thread
/// would take longer to start.
const FEW_ROWS: usize = 1000;

#[pyclass(frozen, module = "leastcost._native")]
pub(crate) struct Request {
    request: run::Request,
    sources: Vec<Source>,
}

/// The layout, each column with its place, the names of the rows, whether groups may be tied, and the kept headers.
type Survey = (Option<&'static str>, Vec<(&'static str, usize)>, Vec<String>, bool, Vec<String>);

#[pymethods]
impl Request {
    #[new]
    fn new(
        name: &str,
        table: PyRef<'_, Table>,
        texts: Vec<(String, String)>,
        tables: Vec<(String, PyRef<'_, Table>)>,
        columns: Vec<(String, String)>,
        batch: Option<(Vec<usize>, Vec<String>, bool)>,
    ) -> PyResult<Self> {
        let mut request = run::Request::new(planner(name)?, table.input.clone());
        request.wording = with_keywords;
        let sources =
            tables.iter().map(|(_, table)| table).chain([&table]).filter_map(|table| table.source.clone()).collect();
        request.hints.columns = columns;
        request.batch = batch.map(|(rows, periods, is_surveyed)| Batch {
            excerpt: Excerpt { rows: rows.into(), is_surveyed },
            periods: periods.into(),
        });
        for (keyword, text) in texts {
            let refuse = |fix: &str| raised(Fault::new(format!("{keyword}=: {text:?} cannot be used; {fix}")));
            match keyword.as_str() {
                "sweep" => request.sweep = Some(text),
                "list" => request.list = Some(text),
                "strict" => request.is_strict = true,
                "ignore" => request.hints.ignore.push(text),
                "ignore_rest" => request.hints.ignore_rest = true,
                "header" => request.hints.header.push(text),
                "hidden_rows" => request.hints.hidden_rows = Some(text),
                "totals" => request.hints.totals = Some(text),
                "names" => request.hints.names = Some(text),
                "dash" => request.hints.dash = Some(text),
                "exchange" => request.hints.exchange.push(text),
                "keep" => request.hints.keep.push(text),
                "sheet" => request.hints.sheet = Some(text),
                "decimal" => request.hints.decimal = Some(text),
                "date_format" => request.hints.date_format = Some(text),
                "encoding" => request.hints.encoding = Some(text),
                "threads" => request.threads = Some(units::threads(&text).map_err(refuse)?),
                "time_limit" => request.time_limit = units::duration(&text).map_err(refuse)?,
                "memory_limit" => request.memory_limit = units::bytes(&text).map_err(refuse)?,
                "gap" => request.gap = units::share(&text).map_err(refuse)?,
                _ => request.flags.push((keyword, text)),
            }
        }
        for (keyword, table) in tables {
            match keyword.as_str() {
                "check" => request.check = Some(table.input.clone()),
                _ => request.tables.push((keyword, table.input.clone())),
            }
        }
        Ok(Self { request, sources })
    }

    /// Warnings are added to the list even if it fails.
    fn solve(&self, warnings: &Bound<'_, PyList>) -> PyResult<Results> {
        let (py, request, progress) = (warnings.py(), self.request.clone(), &self.request.progress);
        let (results, said) = if self.is_small() {
            match py.detach(|| with_warnings(|said| run::prepare(&request, said))) {
                (Ok(prepared), _) => {
                    let may_search = prepared.may_search();
                    let solve = move || with_warnings(|said| prepared.solve(said));
                    if may_search { watch::interruptibly(py, progress, solve)? } else { py.detach(solve) }
                }
                (Err(error), said) => (Err(error), said),
            }
        } else {
            watch::interruptibly(py, progress, move || with_warnings(|said| run::run(&request, said)))?
        };
        said.iter().try_for_each(|warning| warnings.append(warning))?;
        let (sources, progress) = (self.sources.clone(), Arc::clone(progress));
        Ok(Results { results: Arc::new(results.map_err(raised)?), sources, progress })
    }

    fn survey(&self, warnings: &Bound<'_, PyList>) -> PyResult<Survey> {
        let (survey, said) = warnings.py().detach(|| with_warnings(|said| run::survey(&self.request, said)));
        said.iter().try_for_each(|warning| warnings.append(warning))?;
        survey.map(|survey| (survey.layout, survey.places, survey.names, survey.is_tied, survey.kept)).map_err(raised)
    }
}

fn with_warnings<T>(work: impl FnOnce(&mut Vec<Fault>) -> Result<T, Error>) -> (Result<T, Error>, Vec<String>) {
    let mut warnings = Vec::new();
    (work(&mut warnings), warnings.iter().map(|warning| warning.worded(with_keywords)).collect())
}

impl Request {
    fn is_small(&self) -> bool {
        let request = &self.request;
        let Content::Frame(_, batches) = &request.input.content else { return false };
        let is_plain = request.sweep.is_none() && request.check.is_none() && request.tables.is_empty();
        is_plain && batches.iter().map(|batch| batch.num_rows()).sum::<usize>() <= FEW_ROWS
    }
}
