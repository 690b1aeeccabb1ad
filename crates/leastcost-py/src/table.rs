//! A table to read: a file, an Arrow stream, or columns of Python's own values.

use std::path::PathBuf;
use std::sync::Arc;

use arrow_array::builder::{
    ArrayBuilder, BooleanBuilder, Date32Builder, Float64Builder, Int64Builder, LargeStringBuilder,
};
use arrow_array::{ArrayRef, RecordBatch, UnionArray};
use arrow_schema::{ArrowError, Field, SchemaRef};
use leastcost_cli::source::Source;
use leastcost_table::diagnostics::Fault;
use leastcost_table::format::{Bytes, Content, Input};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBool, PyCapsule, PyDate, PyFloat, PyInt, PyString};

use crate::{arrow, raised};

/// Ctrl-C is looked for after this many cells.
const CELLS_AT_A_TIME: usize = 1 << 14;
/// Python's ordinal for the day from which Arrow counts.
const UNIX_EPOCH: i32 = 719_163;

#[derive(Clone)]
#[pyclass(frozen, module = "leastcost._native")]
pub(crate) struct Table {
    pub(crate) input: Input,
    /// The file behind it, which is never written over.
    pub(crate) source: Option<Source>,
}

impl Table {
    fn of_frame(name: String, schema: SchemaRef, batches: Vec<RecordBatch>) -> Self {
        Self { input: Input::new(name, Content::Frame(schema, batches)), source: None }
    }
}

/// A path that stays the same when the working folder changes.
fn on_disk(path: PathBuf) -> Source {
    Source::of_path(&std::path::absolute(&path).unwrap_or(path))
}

#[pymethods]
impl Table {
    #[staticmethod]
    pub(crate) fn of_path(path: PathBuf) -> Self {
        Self { input: Source::of_path(&path).input(), source: Some(on_disk(path)) }
    }

    /// The bytes are not copied. `path` is that of the file that they were read from.
    #[staticmethod]
    fn of_bytes(name: String, bytes: PyBackedBytes, path: Option<PathBuf>, sheet: Option<String>) -> Self {
        Self { input: Input::of_bytes(name, Bytes::from_owner(bytes)).with_sheet(sheet), source: path.map(on_disk) }
    }

    /// The file and the sheet that a path names.
    #[staticmethod]
    fn locate(path: PathBuf) -> (PathBuf, Option<String>) {
        match Source::of_path(&path) {
            Source::Sheet(file, sheet) => (file, Some(sheet)),
            _ => (path, None),
        }
    }

    #[staticmethod]
    fn of_stream(name: String, capsule: &Bound<'_, PyCapsule>) -> PyResult<Self> {
        let (schema, batches) = arrow::import(capsule)?.map_err(|error| unreadable(&name, &error))?;
        Ok(Self::of_frame(name, schema, batches))
    }

    /// `simplify` turns any other value into `None`, a bool, a float, text, a date or an integer of 64 bits.
    #[staticmethod]
    fn of_columns(
        name: String,
        columns: Vec<(String, Bound<'_, PyAny>)>,
        simplify: &Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let array = |(header, cells)| Ok((header, Mixed::of(&cells, simplify)?, true));
        let arrays = columns.into_iter().map(array).collect::<PyResult<Vec<_>>>()?;
        let batch = RecordBatch::try_from_iter_with_nullable(arrays).map_err(|error| unreadable(&name, &error))?;
        Ok(Self::of_frame(name, batch.schema(), vec![batch]))
    }
}

fn unreadable(name: &str, error: &ArrowError) -> PyErr {
    let message = format!("it cannot be read as a table ({error}); give a frame of numbers, dates and text");
    raised(Fault { file: Some(name.into()), ..Fault::new(message) })
}

fn ordinal(day: &Bound<'_, PyDate>) -> Option<i32> {
    day.call_method0("toordinal").ok()?.extract().ok()
}

/// A column in which each cell has a type of its own, so that no number has to pass through text.
struct Mixed {
    kinds: Vec<i8>,
    offsets: Vec<i32>,
    wholes: Int64Builder,
    floats: Float64Builder,
    flags: BooleanBuilder,
    texts: LargeStringBuilder,
    days: Date32Builder,
}

impl Mixed {
    fn of(cells: &Bound<'_, PyAny>, simplify: &Bound<'_, PyAny>) -> PyResult<ArrayRef> {
        let mut column = Self {
            kinds: Vec::new(),
            offsets: Vec::new(),
            wholes: Int64Builder::with_capacity(0),
            floats: Float64Builder::with_capacity(0),
            flags: BooleanBuilder::with_capacity(0),
            texts: LargeStringBuilder::with_capacity(0, 0),
            days: Date32Builder::with_capacity(0),
        };
        for (row, cell) in cells.try_iter()?.enumerate() {
            let cell = cell?;
            if !column.push(&cell) && !column.push(&simplify.call1((&cell,))?) {
                column.push(&cell.repr()?.into_any());
            }
            if row % CELLS_AT_A_TIME == 0 {
                cells.py().check_signals()?;
            }
        }
        let parts: Vec<_> = column.parts().into_iter().map(ArrayBuilder::finish).collect();
        let fields = (0..).zip(&parts).map(|(id, part)| (id, Arc::new(Field::new("", part.data_type().clone(), true))));
        let union = UnionArray::try_new(fields.collect(), column.kinds.into(), Some(column.offsets.into()), parts);
        Ok(Arc::new(union.expect("each cell is in one of the parts")))
    }

    fn parts(&mut self) -> [&mut dyn ArrayBuilder; 5] {
        [&mut self.wholes, &mut self.floats, &mut self.flags, &mut self.texts, &mut self.days]
    }

    /// Adds the cell if it is simple, and tells whether it was.
    fn push(&mut self, cell: &Bound<'_, PyAny>) -> bool {
        let kind = if cell.is_none() {
            self.wholes.append_null();
            0
        } else if let Some(whole) = cell.cast_exact::<PyInt>().ok().and_then(|whole| whole.extract().ok()) {
            self.wholes.append_value(whole);
            0
        } else if let Ok(float) = cell.cast::<PyFloat>() {
            self.floats.append_value(float.value());
            1
        } else if let Ok(flag) = cell.cast::<PyBool>() {
            self.flags.append_value(flag.is_true());
            2
        } else if let Ok(text) = cell.cast::<PyString>() {
            self.texts.append_value(text.to_string_lossy());
            3
        } else if let Some(day) = cell.cast_exact::<PyDate>().ok().and_then(ordinal) {
            self.days.append_value(day - UNIX_EPOCH);
            4
        } else {
            return false;
        };
        let offset = self.parts()[kind].len() - 1;
        self.kinds.push(kind as i8);
        self.offsets.push(offset as i32);
        true
    }
}
