//! Runs a request, and tells the page how the tables were read, what is wrong, and what was found.

use std::sync::Arc;
use std::time::Duration;

use leastcost_engine::planner::Planner;
use leastcost_engine::results::Results;
use leastcost_engine::run::{self, Request};
use leastcost_engine::study::Study;
use leastcost_table::diagnostics::words::{capitalised, printable, quoted};
use leastcost_table::diagnostics::{Answer, Error, Fault, Setting};
use leastcost_table::read::{Preview, Previews};
use serde_json::{Value, json};

use crate::request::Asked;
use crate::wording::{self, field_of, help, spaced};
use crate::{highs, lists, tables, watch};

/// After Stop, what has no plan yet may look for one this long. The user can cancel meanwhile.
const GRACE: Duration = Duration::from_secs(60);

pub(crate) fn of(asked: &Asked) -> (Value, Option<Results>) {
    let (study, mut warnings) = (&asked.study, Vec::new());
    let (outcome, previews) = match asked.request() {
        Ok(request) => watched(request, &asked.headers, &mut warnings),
        Err(error) => (Err(error), Vec::new()),
    };
    let faults = outcome.as_ref().err().map_or(&[][..], Error::faults);
    let answer = json!({
        "tables": tables::all(&previews, &asked.headers),
        "faults": Value::from_iter(faults.iter().map(|each| fault(each, study))),
        "hasMoreFaults": outcome.as_ref().is_err_and(Error::has_more),
        "warnings": Value::from_iter(warnings.iter().map(|each| fault(each, study))),
        "found": outcome.as_ref().ok().map(|results| found(results, study.planner)),
        "solverFailure": highs::take_failure().filter(|_| outcome.as_ref().is_ok_and(may_lack_a_proof)),
    });
    (answer, outcome.ok())
}

/// The results' own proof says nothing of a sweep's other points, or of the scenarios.
fn may_lack_a_proof(results: &Results) -> bool {
    results.proof().is_none() || results.curve().is_some() || results.scenarios().is_some()
}

fn watched(request: Request, headers: &[String], warnings: &mut Vec<Fault>) -> (Result<Results, Error>, Vec<Preview>) {
    let previews = Arc::<Previews>::default();
    let progress = watch::start(Arc::clone(&previews), headers.to_vec());
    let outcome = run::run(&Request { previews: Some(previews), progress, grace: GRACE, ..request.clone() }, warnings);
    let mut previews = watch::end();
    let faults = outcome.as_ref().err().map_or(&[][..], Error::faults);
    let lacks_rows = previews.iter().any(|preview| preview.has_more_rows);
    let lacks_columns = previews.iter().any(|preview| preview.columns.len() < preview.width);
    if faults.iter().any(|fault| lacks_rows && fault.row.is_some() || lacks_columns && fault.column.is_some()) {
        previews = previews_around(faults, request);
    }
    (outcome, previews)
}

/// Reads the tables again, now that it is known which cells to show.
fn previews_around(faults: &[Fault], request: Request) -> Vec<Preview> {
    let previews = Arc::new(Previews::around(faults));
    let request = Request { previews: Some(Arc::clone(&previews)), time_limit: Duration::ZERO, ..request };
    drop(run::prepare(&request, &mut Vec::new()));
    previews.take()
}

fn found(results: &Results, planner: &Planner) -> Value {
    let parts = results.report_parts();
    // A sweep's curve stands just before the summary's title, and the page puts the sweep's list between them.
    let end_of_curve = results.curve().and_then(|_| parts.summary.find("<p class=\"lc-title\">"));
    let (curve, summary) = parts.summary.split_at(end_of_curve.unwrap_or(0));
    json!({
        "headline": spaced(&results.headline(), planner),
        "curve": spaced(curve, planner),
        "summary": spaced(summary, planner),
        "sections": spaced(&parts.sections, planner),
        "assumptions": spaced(&parts.assumptions, planner),
        "lists": Value::from_iter(lists::all(results).map(|list| lists::outline(list, planner))),
        "scheduleEnding": results.schedule_ending(),
    })
}

fn fault(fault: &Fault, study: &Study) -> Value {
    let planner = study.planner;
    let text = fault.message.worded(wording::of(planner));
    let mut names = study.scenarios.iter().map(|(name, _)| name);
    let scenario = names.find(|name| text.contains(&format!("(in the scenario {})", quoted(name))));
    json!({
        "text": capitalised(&printable(&spaced(&text, planner))),
        "scenario": scenario,
        "file": fault.file,
        "sheet": fault.sheet,
        "row": fault.row,
        "column": fault.column,
        "fields": Value::from_iter(fault.message.terms().filter_map(field_of)),
        "answers": Value::from_iter(fault.answers().iter().map(|answer| reply(answer, planner))),
        "isUnread": fault.is_unread(),
    })
}

fn reply(answer: &Answer, planner: &Planner) -> Value {
    let changes = Value::from_iter(answer.settings.iter().map(change));
    // Unless it quotes the user, a meaning names columns and tables as a declaration's help does.
    let meaning = if answer.meaning.contains('"') {
        spaced(&answer.meaning, planner)
    } else {
        help(&answer.meaning).replace("the groups", &format!("the {}s", planner.group.name))
    };
    json!({ "meaning": capitalised(&printable(&meaning)), "changes": changes })
}

fn change(setting: &Setting) -> Value {
    match setting {
        Setting::Column { table, column, header } => {
            json!({ "kind": "column", "table": table, "column": column, "header": header })
        }
        Setting::Ignore { table, header } => json!({ "kind": "ignore", "table": table, "header": header }),
        Setting::Sheet { table, file, sheet } => {
            json!({ "kind": "sheet", "table": table, "file": file, "sheet": sheet })
        }
        Setting::Value(name, value) => json!({ "kind": "value", "name": name, "value": value }),
        Setting::Switch(name) => json!({ "kind": "value", "name": name, "value": "yes" }),
        Setting::Blank { name, prefix, placeholder } => {
            json!({ "kind": "blank", "name": name, "prefix": prefix, "placeholder": placeholder })
        }
    }
}
