//! A table as a face hands it over.

use std::io;
use std::sync::Arc;

pub use bytes::Bytes;

/// A table to read. Clones share its content.
#[derive(Clone)]
pub struct Input {
    /// What messages call it.
    pub name: String,
    /// The name or number of the sheet to read, if the user named one with the file.
    pub sheet: Option<String>,
    /// As the hints of these names, but for this table alone.
    pub columns: Vec<(String, String)>,
    pub ignore: Vec<String>,
    pub content: Content,
}

#[derive(Clone)]
pub enum Content {
    /// Gives the bytes of a file when they are needed, so that they need not stay in memory while a run solves.
    File(Arc<dyn Fn() -> io::Result<Bytes> + Send + Sync>),
    /// The columns and rows of a data frame.
    #[cfg(feature = "parquet")]
    Frame(arrow_schema::SchemaRef, Vec<arrow_array::RecordBatch>),
}

impl Input {
    pub fn new(name: String, content: Content) -> Self {
        Self { name, sheet: None, columns: Vec::new(), ignore: Vec::new(), content }
    }

    pub fn of_file(name: impl Into<String>, read: impl Fn() -> io::Result<Bytes> + Send + Sync + 'static) -> Self {
        Self::new(name.into(), Content::File(Arc::new(read)))
    }

    pub fn of_bytes(name: impl Into<String>, bytes: impl Into<Bytes>) -> Self {
        let bytes = bytes.into();
        Self::of_file(name, move || Ok(bytes.clone()))
    }
}
