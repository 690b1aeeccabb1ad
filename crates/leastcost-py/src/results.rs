//! Results as Python's values, as Arrow streams and as files.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use leastcost_cli::destination::{self, Destination};
use leastcost_cli::source::Source;
use leastcost_engine::results::{self, Listing};
use leastcost_engine::run;
use leastcost_engine::value::Value;
use leastcost_engine::write::Format;
use leastcost_table::format::Bytes;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyCapsule, PyDict, PyList, PyString, PyType};

use crate::faults::input_error;
use crate::wording::with_keywords;
use crate::{arrow, frames, raised, watch};

#[pyclass(frozen, module = "leastcost._native")]
pub(crate) struct Results {
    pub(crate) results: Arc<results::Results>,
    pub(crate) sources: Vec<Source>,
}

#[pymethods]
impl Results {
    /// Those of a pickle. `inputs` are the files that are never written over.
    #[new]
    fn new(py: Python<'_>, packed: PyBackedBytes, inputs: Vec<PathBuf>) -> PyResult<Self> {
        let results = py
            .detach(|| run::unpack(Bytes::from_owner(packed), with_keywords))
            .map_err(|fault| input_error(py, &fault))?;
        Ok(Self { results: Arc::new(results), sources: inputs.into_iter().map(Source::Path).collect() })
    }

    fn __getnewargs__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyBytes>, Vec<&OsStr>) {
        let packed = py.detach(|| run::pack(&self.results)).expect("only a batch cannot be packed");
        (PyBytes::new(py, &packed), self.sources.iter().filter_map(Source::file).map(Path::as_os_str).collect())
    }

    /// As JSON.
    fn settings(&self) -> Option<String> {
        self.results.settings_json()
    }

    fn overview<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        object(py, &Value::Object(self.results.overview()))
    }

    fn groups<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let facts = |group| py.check_signals().and_then(|()| object(py, &Value::Object(self.results.facts(group))));
        (0..self.results.group_count()).map(facts).collect()
    }

    fn shares<'py>(&self, py: Python<'py>) -> PyResult<Vec<(usize, Bound<'py, PyAny>)>> {
        self.results.shares().map(|(group, costs)| Ok((group, object(py, &Value::Object(costs))?))).collect()
    }

    fn assumptions(&self) -> Vec<String> {
        self.results.assumed().chain(self.results.notes()).collect()
    }

    fn warnings(&self) -> Vec<String> {
        self.results.warnings().collect()
    }

    fn violations<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        self.results.violations().map(|violation| object(py, &violation)).collect()
    }

    /// The names of the plan and the other lists.
    fn listings(&self) -> Vec<&'static str> {
        self.results.listings().map(Listing::name).collect()
    }

    fn row_count(&self, name: &str) -> usize {
        self.listing(name).row_count()
    }

    fn columns(&self, name: &str) -> Vec<String> {
        self.listing(name).columns()
    }

    /// The Arrow type that each column has in a frame, and the spellings that its names have there.
    fn types(&self, py: Python<'_>, name: &str) -> Vec<(String, BTreeMap<&str, &str>)> {
        let listing = self.listing(name);
        let describe = |column: frames::Typed| {
            let spellings = listing.typed_periods().iter().filter(|_| column.is_respelt);
            (column.arrays[0].data_type().to_string(), spellings.map(|(name, typed)| (&**name, &**typed)).collect())
        };
        py.detach(|| frames::columns(listing)).into_iter().map(describe).collect()
    }

    /// For each column, the table and the header that its names came from, if any.
    fn sources(&self, name: &str) -> Vec<Option<(&'static str, &str)>> {
        let sources = self.listing(name).sources().into_iter().map(|source| match source {
            results::Source::Cells(table, stored) => Some((table, stored.header.as_str())),
            _ => None,
        });
        sources.collect()
    }

    fn rows<'py>(&self, py: Python<'py>, name: &str, start: usize, end: usize) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let (listing, mut rows) = (self.listing(name), Vec::new());
        let keys: Vec<_> = listing.columns().into_iter().map(|name| PyString::new(py, &name)).collect();
        listing.for_each_row(start..end.min(listing.row_count()), |values| {
            let row = PyDict::new(py);
            let filled = keys.iter().zip(values).try_for_each(|(key, value)| row.set_item(key, object(py, value)?));
            rows.push(filled.map(|()| row));
        });
        rows.into_iter().collect()
    }

    /// Names are text unless it `is_typed`.
    fn stream<'py>(&self, py: Python<'py>, name: &str, is_typed: bool) -> PyResult<Bound<'py, PyCapsule>> {
        let listing = self.listing(name);
        arrow::export(py, py.detach(|| if is_typed { frames::batches(listing) } else { listing.record_batches() }))
    }

    fn summary(&self, py: Python<'_>, rows: usize) -> PyResult<String> {
        let mut bytes = Vec::new();
        self.results.progress().resume();
        py.detach(|| self.results.write(Format::Text(rows), &mut bytes))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    fn html(&self, py: Python<'_>) -> String {
        py.detach(|| self.results.html_fragment())
    }

    fn save(&self, py: Python<'_>, paths: Vec<PathBuf>) -> PyResult<()> {
        let destinations = paths.iter().map(|path| Destination::new(path, &self.sources));
        let (destinations, results) =
            (destinations.collect::<Result<Vec<_>, _>>().map_err(raised)?, self.results.clone());
        self.results.progress().resume();
        let save = move || destination::save(&results, &destinations, results.progress());
        watch::interruptibly(py, self.results.progress(), save)?.map_err(raised)
    }
}

impl Results {
    fn listing(&self, name: &str) -> Listing<'_> {
        self.results.listings().find(|listing| listing.name() == name).unwrap_or(self.results.group_facts())
    }
}

/// Numbers become decimals with the digits that JSON has.
fn object<'py>(py: Python<'py>, value: &Value<'_>) -> PyResult<Bound<'py, PyAny>> {
    static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static DATE: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    match value {
        Value::Null => Ok(py.None().into_bound(py)),
        Value::Text(_) | Value::Ordinal(_) => value.text().into_bound_py_any(py),
        Value::Number(_) => DECIMAL.import(py, "decimal", "Decimal")?.call1((value.text(),)),
        Value::Bool(flag) => flag.into_bound_py_any(py),
        Value::Date(date) => DATE.import(py, "datetime", "date")?.call1((date.year(), date.month(), date.day())),
        Value::List(items) => {
            Ok(PyList::new(py, items.iter().map(|item| object(py, item)).collect::<PyResult<Vec<_>>>()?)?.into_any())
        }
        Value::Object(members) => {
            let dict = PyDict::new(py);
            members.iter().try_for_each(|(key, value)| dict.set_item(key, object(py, value)?))?;
            Ok(dict.into_any())
        }
    }
}
