//! A request from keywords as text, and running it.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use leastcost_cli::destination::{self, Destination};
use leastcost_cli::source::Source;
use leastcost_engine::run::{self, Batch};
use leastcost_engine::study::{Settings, Study};
use leastcost_engine::value::{Heading, Shape};
use leastcost_table::diagnostics::{Error, Fault};
use leastcost_table::format::Content;
use leastcost_table::read::Excerpt;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::results::Results;
use crate::table::Table;
use crate::wording::with_keywords;
use crate::{planner, raised, study, watch};

/// A frame of this many rows is read on the caller's thread, and solved there unless it takes a search. Another thread
/// would take longer to start.
const FEW_ROWS: usize = 1000;

#[pyclass(frozen, module = "leastcost._native")]
pub(crate) struct Request {
    request: run::Request,
    sources: Vec<Source>,
    /// Where the study is to be saved, and its file.
    saved: Option<(Destination, Vec<u8>)>,
}

/// The layout, each column with its place, the names of the rows, whether groups may be tied, the kept headers, and the
/// plan's columns with their types.
type Survey =
    (Option<&'static str>, Vec<(&'static str, usize)>, Vec<String>, bool, Vec<String>, Vec<(String, &'static str)>);

type Pairs = Vec<(String, String)>;

/// What a call starts from.
#[derive(FromPyObject)]
enum Start<'py> {
    Planner(String),
    Stored(PyRef<'py, study::Study>),
}

#[pymethods]
impl Request {
    /// `tables` has those that the texts name, other than files.
    #[new]
    fn new(
        start: Start<'_>,
        texts: Pairs,
        scenarios: Vec<(String, Pairs)>,
        tables: HashMap<String, PyRef<'_, Table>>,
        save_study: Option<PathBuf>,
        batch: Option<(Vec<usize>, Vec<String>, bool)>,
    ) -> PyResult<Self> {
        let mut study = match start {
            Start::Planner(name) => Study::new(planner(&name)?, Settings(texts)),
            Start::Stored(stored) => {
                let mut study = stored.0.clone();
                study.amend(&Settings(texts)).map(|()| study).map_err(raised)?
            }
        };
        for (name, overrides) in scenarios {
            study.scenarios.retain(|(earlier, _)| *earlier != name);
            study.scenarios.push((name, Settings(overrides)));
        }
        let open = |text: &str| tables.get(text).map_or_else(|| Table::of_path(text.into()), |own| Table::clone(own));
        let sources: Vec<_> = study.tables_mut().filter_map(|text| open(text).source).collect();
        let saved = save_study.map(|path| leastcost_cli::study::to_save(&study, &path, &sources));
        let request = study.request(|text| open(text).input).map_err(raised)?;
        let batch = batch.map(|(rows, periods, is_surveyed)| Batch {
            excerpt: Excerpt { rows: rows.into(), is_surveyed },
            periods: periods.into(),
        });
        let request = run::Request { wording: with_keywords, may_be_packed: batch.is_none(), batch, ..request };
        Ok(Self { request, sources, saved: saved.transpose().map_err(raised)? })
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
        let results = Arc::new(results.map_err(raised)?);
        self.saved.iter().try_for_each(|(file, bytes)| destination::save_bytes(bytes, file)).map_err(raised)?;
        Ok(Results { results, sources: self.sources.clone() })
    }

    fn survey(&self, warnings: &Bound<'_, PyList>) -> PyResult<Survey> {
        let (survey, said) = warnings.py().detach(|| with_warnings(|said| run::survey(&self.request, said)));
        said.iter().try_for_each(|warning| warnings.append(warning))?;
        let run::Survey { layout, places, names, is_tied, kept, headings } = survey.map_err(raised)?;
        let typed = |heading: Heading| {
            let kind = match heading.shape {
                Shape::Text | Shape::Period => "text",
                Shape::Number | Shape::Money | Shape::Price => "number",
                Shape::Bool => "flag",
                Shape::Date => "date",
                Shape::Pairs => "pairs",
            };
            (heading.name.into(), kind)
        };
        Ok((layout, places, names, is_tied, kept, headings.into_iter().map(typed).collect()))
    }

    fn shares(&self, warnings: &Bound<'_, PyList>) -> PyResult<run::Shares> {
        let (shares, said) = warnings.py().detach(|| with_warnings(|said| run::shares(&self.request, said)));
        said.iter().try_for_each(|warning| warnings.append(warning))?;
        shares.map_err(raised)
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
        is_plain
            && request.scenarios.is_empty()
            && batches.iter().map(|batch| batch.num_rows()).sum::<usize>() <= FEW_ROWS
    }
}
