//! Record batches to and from the capsules of Arrow's C stream interface.
#![allow(unsafe_code)]

use std::ffi::CStr;

use arrow_array::ffi_stream::{FFI_ArrowArrayStream, RecordBatchStreamReader};
use arrow_array::{RecordBatch, RecordBatchIterator, RecordBatchReader};
use arrow_schema::{ArrowError, SchemaRef};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

const NAME: &CStr = c"arrow_array_stream";

pub(crate) fn import(capsule: &Bound<'_, PyCapsule>) -> PyResult<Result<(SchemaRef, Vec<RecordBatch>), ArrowError>> {
    let pointer = capsule.pointer_checked(Some(NAME))?;
    // SAFETY: by the protocol, a capsule of this name points to a valid stream, which its reader may move out. That
    // leaves one marked as released, which the capsule's destructor passes over and `try_new` refuses.
    let stream = unsafe { FFI_ArrowArrayStream::from_raw(pointer.as_ptr().cast()) };
    // The stream's source may need the GIL on threads of its own.
    Ok(capsule.py().detach(|| {
        let reader = RecordBatchStreamReader::try_new(stream)?;
        Ok((reader.schema(), reader.collect::<Result<_, _>>()?))
    }))
}

/// There must be a batch.
pub(crate) fn export(py: Python<'_>, batches: Vec<RecordBatch>) -> PyResult<Bound<'_, PyCapsule>> {
    let schema = batches[0].schema();
    let reader = RecordBatchIterator::new(batches.into_iter().map(Ok), schema);
    PyCapsule::new_with_value(py, FFI_ArrowArrayStream::new(Box::new(reader)), NAME)
}
