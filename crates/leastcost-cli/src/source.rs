//! Where the command's tables come from: a file, or standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use leastcost_table::format::limits::FILE_BYTES;
use leastcost_table::format::{Bytes, Input};
use same_file::Handle;

/// What messages call standard input.
pub(crate) const STDIN: &str = "standard input";
/// How a zip archive, such as xlsx or ods, and an xls file start.
const WORKBOOK_STARTS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];

/// The argument for a sheet of the file that messages call this.
pub(crate) fn of_sheet(file: &str, sheet: &str) -> String {
    format!("{}#{sheet}", if file == STDIN { "-" } else { file })
}

/// A table on disk or in a pipe.
#[derive(Clone, Debug)]
pub enum Source {
    /// A file, whose format is told from its content.
    Path(PathBuf),
    /// A sheet of a workbook.
    Sheet(PathBuf, String),
    /// Standard input, or a sheet of it.
    Stdin(Option<String>),
}

impl Source {
    /// A path, where `-` is standard input.
    pub(crate) fn of_argument(path: &Path) -> Self {
        match path.to_str().and_then(|text| text.strip_prefix("-#")) {
            Some(sheet) => Self::Stdin(Some(sheet.into())),
            None if path == "-" => Self::Stdin(None),
            None => Self::of_path(path),
        }
    }

    /// A file, or `FILE#SHEET` where no file has the whole of that name.
    pub fn of_path(path: &Path) -> Self {
        let text = path.to_str().filter(|_| !path.exists()).unwrap_or_default();
        let mut splits = text.rmatch_indices('#').map(|(at, _)| (Path::new(&text[..at]), &text[at + 1..]));
        splits
            .find(|(file, _)| file.is_file())
            .map_or_else(|| Self::Path(path.into()), |(file, sheet)| Self::Sheet(file.into(), sheet.into()))
    }

    /// For the engine, which reads it when it needs to.
    pub fn input(&self) -> Input {
        match self.clone() {
            Self::Path(path) => Input::of_file(path.display().to_string(), move || read_file(&path)),
            Self::Sheet(path, sheet) => Self::Path(path).input().with_sheet(Some(sheet)),
            Self::Stdin(sheet) => Input::of_file(STDIN, read_stdin).with_sheet(sheet),
        }
    }

    /// Its path, unless it is standard input.
    pub fn file(&self) -> Option<&Path> {
        if let Self::Path(path) | Self::Sheet(path, _) = self { Some(path) } else { None }
    }

    /// Whether it can be read a second time, as no pipe can.
    pub(crate) fn is_file(&self) -> bool {
        self.file().is_some_and(Path::is_file)
    }

    /// Whether it is the file at `path`, by any name.
    pub(crate) fn is_at(&self, path: &Path) -> bool {
        let handle = match self {
            // Opening a named pipe would wait for its writer.
            Self::Path(own) | Self::Sheet(own, _) => own.is_file().then(|| Handle::from_path(own).ok()).flatten(),
            Self::Stdin(_) => Handle::stdin().ok(),
        };
        handle.is_some() && handle == Handle::from_path(path).ok()
    }
}

pub(crate) fn read_file(path: &Path) -> io::Result<Bytes> {
    let file = File::open(path)?;
    read(file.metadata()?.len(), file)
}

fn read_stdin() -> io::Result<Bytes> {
    /// Only a workbook may hold another of the run's tables. Anything else is freed once it is read.
    static WORKBOOK: OnceLock<Bytes> = OnceLock::new();
    if let Some(bytes) = WORKBOOK.get() {
        return Ok(bytes.clone());
    }
    if io::stdin().is_terminal() {
        return Err(io::Error::other("it is a terminal; pipe a table in, or name a file"));
    }
    let bytes = read(0, io::stdin().lock())?;
    if WORKBOOK_STARTS.iter().any(|start| bytes.starts_with(start)) {
        WORKBOOK.get_or_init(|| bytes.clone());
    }
    Ok(bytes)
}

fn read(expected: u64, stream: impl Read) -> io::Result<Bytes> {
    let within_limit = |length| if length > FILE_BYTES { Err(io::ErrorKind::FileTooLarge) } else { Ok(()) };
    within_limit(expected)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize)?;
    within_limit(stream.take(FILE_BYTES + 1).read_to_end(&mut bytes)? as u64)?;
    Ok(bytes.into())
}
