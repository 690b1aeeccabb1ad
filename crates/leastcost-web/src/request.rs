//! The request that the page's files and settings make.

use std::time::Duration;

use leastcost_engine::planners;
use leastcost_engine::run::Request;
use leastcost_table::diagnostics::{MAIN, PLAN, Setting};
use leastcost_table::format::Input;
use serde::Deserialize;

use crate::wording;

/// What searches may hold. WebAssembly has 4 GiB in all, and a phone grants less.
const MEMORY: usize = 1 << 30;

pub(crate) struct Asked {
    pub(crate) request: Request,
    /// Those for which the user has chosen a meaning, whether or not a table has them.
    pub(crate) headers: Vec<String>,
}

#[derive(Deserialize)]
struct Sent {
    planner: String,
    files: Vec<File>,
    settings: Vec<(String, String)>,
    headers: Vec<String>,
}

#[derive(Deserialize)]
struct File {
    name: String,
}

/// `contents` has that of each file.
pub(crate) fn read(json: &str, contents: Vec<Vec<u8>>) -> Result<Asked, String> {
    let sent: Sent = serde_json::from_str(json).map_err(|error| error.to_string())?;
    let planner = planners::named(&sent.planner).ok_or("there is no such planner")?;
    let files: Vec<_> =
        sent.files.into_iter().zip(contents).map(|(file, bytes)| Input::of_bytes(file.name, bytes)).collect();
    let first = files.first().ok_or("there is no table")?.clone();
    let mut request = Request { memory_limit: MEMORY, wording: wording::of(planner), ..Request::new(planner, first) };
    for (keyword, text) in sent.settings {
        let table = || open(&text, &files).ok_or("there is no such file");
        let number = || text.trim_end_matches('%').parse::<f64>().map_err(|error| error.to_string());
        match keyword.as_str() {
            MAIN => request.input = table()?,
            PLAN => request.check = Some(table()?),
            name if planner.tables.iter().any(|spec| spec.name == name) => request.tables.push((name.into(), table()?)),
            "columns" => {
                request.hints.columns.extend(text.split_once('=').map(|(name, header)| (name.into(), header.into())))
            }
            "ignore" => request.hints.ignore.push(text),
            "keep" => request.hints.keep.push(text),
            "encoding" => request.hints.encoding = Some(text),
            "sweep" => request.sweep = Some(text),
            "time_limit" => request.time_limit = Duration::from_secs_f64(number()?),
            "gap" => request.gap = number()? / 100.0,
            _ => request.apply(&Setting::Value(keyword.leak(), text)),
        }
    }
    Ok(Asked { request, headers: sent.headers })
}

/// The table that is named as `FILE` or `FILE#SHEET`. Either name may have a `#` of its own.
fn open(text: &str, files: &[Input]) -> Option<Input> {
    let table = |file: &Input| match text.strip_prefix(&file.name)? {
        "" => Some(file.clone()),
        rest => Some(file.clone().with_sheet(Some(rest.strip_prefix('#')?.into()))),
    };
    files.iter().filter_map(table).max_by_key(|table| table.name.len())
}
