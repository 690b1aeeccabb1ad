//! A table as a face hands it over.

use std::io;
use std::sync::{Arc, OnceLock};

pub use bytes::Bytes;

/// The largest file that is kept for reading again.
const SMALL_BYTES: usize = 2 << 20;

/// A table to read. Clones share its content.
#[derive(Clone)]
pub struct Input {
    /// What messages call it.
    pub name: String,
    /// The name or number of the sheet to read, if the user named one with the file.
    pub sheet: Option<String>,
    pub content: Content,
    /// The bytes of a small file, once they have been read.
    memory: Arc<OnceLock<Bytes>>,
}

#[derive(Clone)]
pub enum Content {
    /// Gives the bytes of a file when they are needed, so that they need not stay in memory while a run solves.
    File(Arc<dyn Fn() -> io::Result<Bytes> + Send + Sync>),
    /// The columns and rows of a data frame.
    #[cfg(feature = "frames")]
    Frame(arrow_schema::SchemaRef, Vec<arrow_array::RecordBatch>),
}

impl Input {
    pub fn new(name: String, content: Content) -> Self {
        Self { name, sheet: None, content, memory: Arc::default() }
    }

    pub fn of_file(name: impl Into<String>, read: impl Fn() -> io::Result<Bytes> + Send + Sync + 'static) -> Self {
        Self::new(name.into(), Content::File(Arc::new(read)))
    }

    pub fn with_sheet(self, sheet: Option<String>) -> Self {
        Self { sheet, ..self }
    }

    /// The same, but a small file is kept once it is read, since a pipe gives its bytes only once.
    pub fn remembered(&self) -> Self {
        let memory = Arc::<OnceLock<Bytes>>::default();
        let content = match self.content.clone() {
            Content::File(read) => {
                let memory = Arc::clone(&memory);
                Content::File(Arc::new(move || {
                    let bytes = memory.get().cloned().map_or_else(|| read(), Ok)?;
                    Ok(if bytes.len() <= SMALL_BYTES { memory.get_or_init(|| bytes).clone() } else { bytes })
                }))
            }
            #[cfg(feature = "frames")]
            frame => frame,
        };
        Self { content, memory, ..self.clone() }
    }

    /// About how many bytes it has, if it can be read again.
    pub fn size(&self) -> Option<usize> {
        match &self.content {
            Content::File(_) => self.memory.get().map(Bytes::len),
            #[cfg(feature = "frames")]
            Content::Frame(_, batches) => {
                Some(batches.iter().map(|batch| 8 * batch.num_rows() * batch.num_columns()).sum())
            }
        }
    }

    pub fn of_bytes(name: impl Into<String>, bytes: impl Into<Bytes>) -> Self {
        let bytes = bytes.into();
        Self::of_file(name, move || Ok(bytes.clone()))
    }
}
