//! A study that was read from its file.

use std::path::PathBuf;

use pyo3::prelude::*;

use crate::raised;

#[pyclass(frozen, module = "leastcost._native")]
pub(crate) struct Study(pub(crate) leastcost_engine::study::Study);

#[pymethods]
impl Study {
    /// With a `scenario`, that is its base and it has no other.
    #[new]
    fn new(path: PathBuf, scenario: Option<&str>) -> PyResult<Self> {
        let mut study = leastcost_cli::study::load(&path).map_err(raised)?;
        scenario.map_or(Ok(()), |name| study.narrow(name)).map_err(raised)?;
        Ok(Self(study))
    }

    #[getter]
    fn planner(&self) -> &'static str {
        self.0.planner.name
    }
}
