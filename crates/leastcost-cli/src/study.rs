//! A study on disk. In its file, paths start from its own folder.

use std::path::{Component, Path, PathBuf};

use leastcost_engine::study::Study;
use leastcost_table::diagnostics::words::quoted;
use leastcost_table::diagnostics::{Error, Fault};

use crate::destination::{Destination, folder};
use crate::source::{self, Source};

fn fault(path: &Path, message: String) -> Fault {
    Fault { file: Some(path.display().to_string()), ..Fault::new(message) }
}

/// The study, with paths that start from the working folder.
pub fn load(path: &Path) -> Result<Study, Error> {
    let bytes = source::read_file(path).map_err(|cause| {
        fault(path, format!("the study cannot be read ({}); check its name and its folder", cause.kind()))
    })?;
    let mut study = Study::parse(&path.display().to_string(), &bytes)?;
    let start = path.parent().unwrap_or(Path::new(""));
    for text in study.tables_mut().filter(|text| !matches!(Source::of_argument(text.as_ref()), Source::Stdin(_))) {
        *text = start.join(&text).display().to_string();
    }
    Ok(study)
}

/// Where a study is to be saved, and its file. Its paths start from the working folder.
///
/// A file with scenarios is written by hand, so it is replaced only by a study that has them all.
pub fn to_save(study: &Study, path: &Path, sources: &[Source]) -> Result<(Destination, Vec<u8>), Error> {
    let destination = Destination::for_study(path, sources)?;
    let earlier = load(path).map(|earlier| earlier.scenarios).unwrap_or_default();
    if let Some((lost, _)) = earlier.iter().find(|(name, _)| study.scenarios.iter().all(|(own, _)| own != name)) {
        let fix = "choose another name, or run that study with your flags and save it again";
        return Err(fault(path, format!("its scenario {} would be lost; {fix}", quoted(lost))).into());
    }
    let mut study = study.clone();
    for text in study.tables_mut() {
        let (file, sheet) = match Source::of_argument(text.as_ref()) {
            Source::Path(file) if file.is_file() => (file, String::new()),
            Source::Sheet(file, sheet) => (file, format!("#{sheet}")),
            _ => {
                let message = format!("a study names its tables, and {} is no file; save that first", quoted(text));
                return Err(fault(path, message).into());
            }
        };
        *text = relative(&file, folder(path)) + &sheet;
    }
    Ok((destination, study.to_toml().into_bytes()))
}

/// The way from a folder to a file, with slashes, which every system takes. The file may be a link that is pointed
/// elsewhere each week, so only the folders are resolved.
fn relative(file: &Path, start: &Path) -> String {
    let resolved = |folder: &Path| folder.canonicalize().unwrap_or_else(|_| folder.into());
    let (file, start) = (resolved(folder(file)).join(file.file_name().unwrap_or_default()), resolved(start));
    let shared = file.components().zip(start.components()).take_while(|(one, other)| one == other).count();
    let up = start.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf =
        up.take(if shared == 0 { 0 } else { usize::MAX }).chain(file.components().skip(shared)).collect();
    way.display().to_string().replace(std::path::MAIN_SEPARATOR, "/")
}
