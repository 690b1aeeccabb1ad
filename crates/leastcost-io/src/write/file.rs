//! Files to write. Each is replaced only once all new ones are whole, and never if it is an input.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::Format;
use crate::words::either;
use crate::{Error, Fault, Input, Request, Results, Stage};

const ENDINGS: &[(&str, Format)] = &[
    (".csv", Format::Csv),
    (".json", Format::Json),
    (".xlsx", Format::Xlsx),
    (".html", Format::Html),
    #[cfg(feature = "parquet")]
    (".parquet", Format::Parquet),
    (".lp", Format::Lp),
];

/// A file that may be written, in the format that its name ends with.
pub struct Destination {
    shown: String,
    /// With any link followed, so that the link stays.
    path: PathBuf,
    format: Format,
}

impl Destination {
    /// Checks the path, which is best done before a long run.
    pub fn new(path: &Path, request: &Request) -> Result<Self, Error> {
        Self::among(ENDINGS, "the name tells no format", path, request)
    }

    /// The same for a model, whose name must end with `.lp`.
    pub fn for_model(path: &Path, request: &Request) -> Result<Self, Error> {
        Self::among(&[(".lp", Format::Lp)], "solvers know a model by its name", path, request)
    }

    fn among(endings: &[(&str, Format)], why: &str, path: &Path, request: &Request) -> Result<Self, Error> {
        let shown = path.display().to_string();
        let refuse = |message: String| Err(Fault { file: Some(shown.clone()), ..Fault::new(message) }.into());
        let Some(&(_, format)) = endings.iter().find(|(ending, _)| shown.to_lowercase().ends_with(ending)) else {
            return refuse(format!("{why}; end it with {}", either(endings.iter().map(|(ending, _)| ending))));
        };
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        match fs::metadata(&path) {
            Ok(existing) if !existing.is_file() => {
                return refuse("this is not a plain file; choose another name".into());
            }
            Ok(existing) if existing.permissions().readonly() => {
                return refuse("the file is read-only; choose another name".into());
            }
            Ok(_) if request.inputs().any(|input| is_same(&input, &path)) => {
                return refuse("this is an input, which is never written over; choose another name".into());
            }
            _ if !folder(&path).is_dir() => return refuse("there is no such folder; create it first".into()),
            _ => {}
        }
        Ok(Self { shown, path, format })
    }

    fn fault(&self, error: &io::Error) -> Fault {
        let message = match error.kind() {
            io::ErrorKind::Other => error.to_string(),
            kind => format!("it cannot be written ({kind}); close it if it is open, or choose another place"),
        };
        Fault { file: Some(self.shown.clone()), ..Fault::new(message) }
    }

    fn draft(&self, results: &Results) -> io::Result<NamedTempFile> {
        // A file made the usual way has the usual permissions, where a temporary one would be private.
        let mut draft = tempfile::Builder::new()
            .prefix(".leastcost-")
            .make_in(folder(&self.path), |path| File::create_new(path))?;
        if let Ok(existing) = fs::metadata(&self.path) {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        results.write(self.format, draft.as_file_mut())?;
        Ok(draft)
    }
}

impl Results {
    /// Writes every file, or else leaves them as they were.
    pub fn save(&self, destinations: &[Destination]) -> Result<(), Error> {
        let draft = |destination: &Destination| {
            self.progress.begin(
                Stage::Writing,
                self.row_count().div_ceil(super::BATCH) + self.answers.len().div_ceil(super::BATCH),
            );
            destination.draft(self).map_err(|error| destination.fault(&error))
        };
        let saved = destinations.iter().map(draft).collect::<Result<Vec<_>, _>>().and_then(|drafts| {
            drafts.into_iter().zip(destinations).try_for_each(|(draft, destination)| {
                draft.persist(&destination.path).map(drop).map_err(|failure| destination.fault(&failure.error))
            })
        });
        self.progress.begin(Stage::Idle, 0);
        Ok(saved?)
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn is_same(input: &Input, path: &Path) -> bool {
    let handle = match input {
        // Opening a named pipe would wait for its writer.
        Input::Path(input) if input.is_file() => Handle::from_path(input).ok(),
        Input::Stdin => Handle::stdin().ok(),
        _ => None,
    };
    handle.is_some() && handle == Handle::from_path(path).ok()
}
