//! The request that the page's tables and fields make.

use std::time::Duration;

use leastcost_engine::planners;
use leastcost_engine::run::Request;
use leastcost_table::format::Input;
use leastcost_table::read::Hints;
use serde::Deserialize;

use crate::wording::with_fields;

/// What searches may hold. WebAssembly has 4 GiB in all, and a phone grants less.
const MEMORY: usize = 1 << 30;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Asked {
    planner: String,
    /// The main one first, and a plan to check last.
    tables: Vec<Table>,
    flags: Vec<(String, String)>,
    keep: Vec<String>,
    decimal: Option<String>,
    date_format: Option<String>,
    encoding: Option<String>,
    sweep: Option<String>,
    seconds: Option<f64>,
    gap: Option<f64>,
}

#[derive(Deserialize)]
struct Table {
    role: String,
    name: String,
    sheet: Option<String>,
    columns: Vec<(String, String)>,
    ignore: Vec<String>,
}

/// `files` has the content of each table.
pub(crate) fn read(json: &str, files: Vec<Vec<u8>>) -> Result<Request, String> {
    let Asked { planner, tables, flags, keep, decimal, date_format, encoding, sweep, seconds, gap } =
        serde_json::from_str(json).map_err(|error| error.to_string())?;
    let planner = planners::named(&planner).ok_or("there is no such planner")?;
    let input = |(Table { role, name, sheet, columns, ignore }, bytes)| {
        (role, Input { sheet, columns, ignore, ..Input::of_bytes(name, bytes) })
    };
    let mut tables = tables.into_iter().zip(files).map(input);
    let usual = Request::new(planner, tables.next().ok_or("there is no table")?.1);
    let mut tables: Vec<_> = tables.collect();
    let time_limit = seconds.map(Duration::try_from_secs_f64).transpose().map_err(|error| error.to_string())?;
    Ok(Request {
        check: tables.pop_if(|(role, _)| role == "check").map(|(_, input)| input),
        tables,
        flags,
        sweep,
        hints: Hints { keep, decimal, date_format, encoding, ..Hints::default() },
        time_limit: time_limit.unwrap_or(usual.time_limit),
        memory_limit: MEMORY,
        gap: gap.unwrap_or(usual.gap),
        wording: with_fields,
        ..usual
    })
}
