//! The face that a browser's worker calls. Requests and answers are JSON, whose types are in `web/src/engine/protocol.ts`.
//!
//! A run is `add_file` for each file, `ask`, `solve` and `answer`. Its results then stay for `rows` and `save`.

mod answer;
mod declarations;
mod highs;
mod lists;
mod request;
mod study;
mod tables;
mod watch;
mod wording;

use std::cell::RefCell;

use leastcost_engine::results::Results;
use leastcost_engine::study::Study;
use leastcost_engine::write::Format;
use leastcost_table::read::Preview;
use serde_json::json;
use wasm_bindgen::prelude::*;

#[derive(Default)]
struct Run {
    files: Vec<Vec<u8>>,
    request: Option<request::Asked>,
    answer: String,
    results: Option<Results>,
    view: lists::View,
}

thread_local!(static RUN: RefCell<Run> = RefCell::default());

/// The planners, with their settings and tables.
#[wasm_bindgen]
pub fn declarations() -> String {
    declarations::all().to_string()
}

/// The names of a workbook's sheets.
#[wasm_bindgen]
pub fn sheets(bytes: &[u8]) -> Vec<String> {
    Preview::sheets_in(bytes)
}

/// The study in a file.
#[wasm_bindgen]
pub fn read_study(name: &str, bytes: &[u8]) -> Result<String, String> {
    Ok(json!(study::Held::of_file(name, bytes)?).to_string())
}

/// A study's file.
#[wasm_bindgen]
pub fn write_study(json: &str) -> Result<String, String> {
    Ok(study_in(json)?.to_toml())
}

/// All the settings of each of a study's scenarios.
#[wasm_bindgen]
pub fn unfold_study(json: &str) -> Result<String, String> {
    Ok(json!(study::unfolded(&study_in(json)?)).to_string())
}

fn study_in(json: &str) -> Result<Study, String> {
    serde_json::from_str::<study::Held>(json).map_err(|error| error.to_string())?.into_study()
}

/// Takes the content of the next file of the coming request.
#[wasm_bindgen]
pub fn add_file(bytes: Vec<u8>) {
    RUN.with_borrow_mut(|run| run.files.push(bytes));
}

/// Takes a request, and drops the last results.
#[wasm_bindgen]
pub fn ask(json: &str) -> Result<(), String> {
    let request = request::Asked::read(json, RUN.take().files)?;
    RUN.with_borrow_mut(|run| run.request = Some(request));
    Ok(())
}

/// Does the work. It takes and gives nothing, so that the worker can call it without glue and let it pause.
#[wasm_bindgen]
pub fn solve() {
    let Some(request) = RUN.take().request else { return };
    let (answer, results) = answer::of(&request);
    RUN.set(Run { answer: answer.to_string(), results, ..Run::default() });
}

/// How the tables were read, the faults, and the report.
#[wasm_bindgen]
pub fn answer() -> String {
    RUN.with_borrow_mut(|run| std::mem::take(&mut run.answer))
}

/// Some rows of a list, sorted and searched.
#[wasm_bindgen]
pub fn rows(json: &str) -> Result<String, String> {
    let query = serde_json::from_str(json).map_err(|error| error.to_string())?;
    RUN.with_borrow_mut(|run| Ok(run.view.rows(run.results.as_ref().ok_or(NO_RESULTS)?, query)?.to_string()))
}

/// The results as a file with this ending. CSV holds the list that is named.
#[wasm_bindgen]
pub fn save(ending: &str, list: &str) -> Result<Vec<u8>, String> {
    let format = match ending {
        "csv" => Format::Csv,
        "html" => Format::Html,
        "json" => Format::Json,
        "lp" => Format::Lp,
        "xer" => Format::Xer,
        "xlsx" => Format::Xlsx,
        "xml" => Format::Xml,
        _ => return Err(format!("there is no format {ending}")),
    };
    RUN.with_borrow_mut(|run| {
        let (results, mut bytes) = (run.results.as_mut().ok_or(NO_RESULTS)?, Vec::new());
        results.choose_list(list);
        results.write(format, &mut bytes).map_err(|error| error.to_string())?;
        Ok(bytes)
    })
}

const NO_RESULTS: &str = "there are no results";
