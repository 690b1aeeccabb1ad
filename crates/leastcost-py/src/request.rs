//! A request from keywords as text, and running it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use leastcost_cli::units;
use leastcost_io::{Batch, Error, Fault, Input};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::results::Results;
use crate::table::Table;
use crate::{planner, raised, watch};

/// A frame of this many rows is first tried on the caller's thread, since another takes longer to start than most such
/// take to solve. The try has twice this time, so one that ends within it was not cut short.
const FEW_ROWS: usize = 1000;
const GLANCE: Duration = Duration::from_millis(10);

#[pyclass(frozen, module = "leastcost._native")]
pub(crate) struct Request(leastcost_io::Request);

/// The layout, each column with its place, and the names of the rows.
type Survey = (Option<&'static str>, Vec<(&'static str, usize)>, Vec<String>);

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
        let mut request = leastcost_io::Request::new(planner(name)?, table.0.clone());
        request.reading.columns = columns;
        request.batch =
            batch.map(|(rows, periods, is_surveyed)| Batch { rows: rows.into(), periods: periods.into(), is_surveyed });
        for (keyword, text) in texts {
            let refuse = |fix: &str| raised(Fault::new(format!("{keyword}=: {text:?} cannot be used; {fix}")));
            match keyword.as_str() {
                "sweep" => request.sweep = Some(text),
                "sheet" => request.reading.sheet = Some(text),
                "decimal" => request.reading.decimal = Some(text),
                "date_format" => request.reading.date_format = Some(text),
                "encoding" => request.reading.encoding = Some(text),
                "threads" => request.threads = Some(units::threads(&text).map_err(refuse)?),
                "time_limit" => request.time_limit = units::duration(&text).map_err(refuse)?,
                "memory_limit" => request.memory_limit = units::bytes(&text).map_err(refuse)?,
                _ => request.flags.push((keyword, text)),
            }
        }
        for (keyword, table) in tables {
            match keyword.as_str() {
                "groups" => request.groups = Some(table.0.clone()),
                "check" => request.check = Some(table.0.clone()),
                _ => {
                    request.flags.push((keyword.clone(), keyword.clone()));
                    request.files.push((keyword, table.0.clone()));
                }
            }
        }
        Ok(Self(request))
    }

    /// Warnings are added to the list even if it fails.
    fn solve(&self, warnings: &Bound<'_, PyList>) -> PyResult<Results> {
        let (py, request) = (warnings.py(), self.0.clone());
        let (results, said) = match py.detach(|| self.glance()) {
            Some(outcome) => outcome,
            None => watch::interruptibly(py, &self.0.progress, move || run(&request))?,
        };
        said.iter().try_for_each(|warning| warnings.append(warning))?;
        Ok(Results { results: Arc::new(results.map_err(raised)?), request: self.without_frames() })
    }

    fn survey(&self, warnings: &Bound<'_, PyList>) -> PyResult<Survey> {
        let mut said = Vec::new();
        let survey = warnings.py().detach(|| leastcost_io::survey(&self.0, &mut said));
        said.iter().try_for_each(|warning| warnings.append(warning))?;
        survey.map(|survey| (survey.layout, survey.places, survey.names)).map_err(raised)
    }
}

type Outcome = (Result<leastcost_io::Results, Error>, Vec<String>);

fn run(request: &leastcost_io::Request) -> Outcome {
    let mut warnings = Vec::new();
    (leastcost_io::run(request, &mut warnings), warnings)
}

impl Request {
    /// The outcome, if the request is small and takes next to no time.
    fn glance(&self) -> Option<Outcome> {
        let request = &self.0;
        let Input::Frame(_, _, batches) = &request.input else { return None };
        let is_plain =
            request.sweep.is_none() && request.groups.is_none() && request.check.is_none() && request.files.is_empty();
        if !is_plain || batches.iter().map(|batch| batch.num_rows()).sum::<usize>() > FEW_ROWS {
            return None;
        }
        let started = Instant::now();
        let outcome = run(&leastcost_io::Request { time_limit: request.time_limit.min(2 * GLANCE), ..request.clone() });
        (started.elapsed() < GLANCE).then_some(outcome)
    }

    /// What saving needs: the files that must not be written over, and none of the caller's memory.
    fn without_frames(&self) -> leastcost_io::Request {
        let mut request = self.0.clone();
        let files = request.files.iter_mut().map(|(_, table)| table);
        for input in [&mut request.input].into_iter().chain(&mut request.groups).chain(&mut request.check).chain(files)
        {
            *input = match &*input {
                Input::Bytes(name, _) => Input::Bytes(name.clone(), Vec::new()),
                Input::Path(path) => Input::Path(std::path::absolute(path).unwrap_or_else(|_| path.clone())),
                _ => Input::Bytes(String::new(), Vec::new()),
            };
        }
        request
    }
}
