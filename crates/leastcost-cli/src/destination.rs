//! Files to write. Each is replaced only once all new ones are whole, and never if it is an input.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use leastcost_engine::results::Results;
use leastcost_engine::write::Format;
use leastcost_table::diagnostics::words::either;
use leastcost_table::diagnostics::{Error, Fault};
use leastcost_table::work::{Progress, Stage};
use tempfile::NamedTempFile;

use crate::draft;
use crate::source::Source;

const ENDINGS: &[(&str, Format)] = &[
    (".csv", Format::Csv),
    (".json", Format::Json),
    (".geojson", Format::GeoJson),
    (".xlsx", Format::Xlsx),
    (".html", Format::Html),
    #[cfg(feature = "parquet")]
    (".parquet", Format::Parquet),
    (".xer", Format::Xer),
    (".xml", Format::Xml),
    (".lp", Format::Lp),
];

/// A file that may be written, in the format that its name ends with.
pub struct Destination {
    shown: String,
    /// With any link followed, so that the link stays.
    path: PathBuf,
    /// A study has none.
    format: Option<Format>,
}

impl Destination {
    /// Checks the path, which is best done before a long run.
    pub fn new(path: &Path, sources: &[Source]) -> Result<Self, Error> {
        Self::among(ENDINGS, "the name tells no format", path, sources)
    }

    /// The same for a model, whose name must end with `.lp`.
    pub fn for_model(path: &Path, sources: &[Source]) -> Result<Self, Error> {
        Self::among(&[(".lp", Format::Lp)], "solvers know a model by its name", path, sources)
    }

    pub(crate) fn for_study(path: &Path, sources: &[Source]) -> Result<Self, Error> {
        Self::among(&[(".toml", None)], "a study is TOML", path, sources)
    }

    fn among<F: Copy + Into<Option<Format>>>(
        endings: &[(&str, F)],
        why: &str,
        path: &Path,
        sources: &[Source],
    ) -> Result<Self, Error> {
        let shown = path.display().to_string();
        let refuse = |message: String| Err(Fault { file: Some(shown.clone()), ..Fault::new(message) }.into());
        let Some(&(_, format)) = endings.iter().find(|(ending, _)| shown.to_lowercase().ends_with(ending)) else {
            return refuse(format!("{why}; end it with {}", either(endings.iter().map(|(ending, _)| ending))));
        };
        let Some(path) = followed(path) else {
            return refuse("this link leads in a circle; choose another name".into());
        };
        match fs::metadata(&path) {
            Ok(existing) if !existing.is_file() => {
                return refuse("this is not a plain file; choose another name".into());
            }
            Ok(existing) if existing.permissions().readonly() || is_forbidden(&path) => {
                return refuse("the file is read-only; choose another name".into());
            }
            Ok(_) if sources.iter().any(|source| source.is_at(&path)) => {
                return refuse("this is an input, which is never written over; choose another name".into());
            }
            _ if !folder(&path).is_dir() => return refuse("there is no such folder; create it first".into()),
            _ => {}
        }
        Ok(Self { shown, path, format: format.into() })
    }

    fn fault(&self, error: &io::Error) -> Fault {
        let message = match error.kind() {
            io::ErrorKind::Other => error.to_string(),
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge => {
                format!("there is no room for it ({}); free some, or choose another place", error.kind())
            }
            kind => format!("it cannot be written ({kind}); close it if it is open, or choose another place"),
        };
        Fault { file: Some(self.shown.clone()), ..Fault::new(message) }
    }

    fn draft(&self, write: impl FnOnce(&mut File) -> io::Result<()>) -> Result<NamedTempFile, Fault> {
        let draft = draft::begin(folder(&self.path), &self.path);
        draft.and_then(|mut draft| write(draft.as_file_mut()).map(|()| draft)).map_err(|error| self.fault(&error))
    }

    /// Another's file, or one of a group that the user is not in, is written over so that it stays theirs.
    fn replace(&self, draft: NamedTempFile) -> io::Result<()> {
        if draft::changes_hands(&draft, &self.path) {
            return io::copy(&mut draft.reopen()?, &mut File::options().write(true).truncate(true).open(&self.path)?)
                .map(drop);
        }
        draft.persist(&self.path).map(drop).map_err(|failure| failure.error)
    }
}

/// Writes every file, or else leaves them as they were.
pub fn save(results: &Results, destinations: &[Destination], progress: &Progress) -> Result<(), Error> {
    if destinations.is_empty() {
        return Ok(());
    }
    let draft = |destination: &Destination| {
        progress.begin(Stage::Writing, results.steps_to_write());
        destination.draft(|file| results.write(destination.format.expect("it is for results"), file))
    };
    let saved = destinations.iter().map(draft).collect::<Result<Vec<_>, _>>().and_then(|drafts| {
        progress.step()?;
        replace_all(destinations, drafts)
    });
    progress.begin(Stage::Idle, 0);
    Ok(saved?)
}

/// The same for a file that was made beforehand.
pub fn save_bytes(bytes: &[u8], destination: &Destination) -> Result<(), Fault> {
    replace_all(std::slice::from_ref(destination), vec![destination.draft(|file| file.write_all(bytes))?])
}

fn replace_all(destinations: &[Destination], drafts: Vec<NamedTempFile>) -> Result<(), Fault> {
    destinations
        .iter()
        .zip(drafts)
        .try_for_each(|(each, draft)| each.replace(draft).map_err(|error| each.fault(&error)))
}

/// Where the links that start at `path` end, whether or not a file is there.
fn followed(path: &Path) -> Option<PathBuf> {
    let next = |link: &PathBuf| Some(folder(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(40).find(|path| !path.is_symlink())
}

fn is_forbidden(path: &Path) -> bool {
    File::options().write(true).open(path).is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied)
}

pub(crate) fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
