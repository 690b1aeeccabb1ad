//! Results as bytes, for another process of the same release.
//!
//! They hold the columns that were read and what the searches found. From those the questions are posed and answered
//! again, with no search, so that whatever results can do, unpacked ones can too.

use std::sync::Arc;

use leastcost::internal::{Reader, Writer};
use leastcost_table::diagnostics::{Fault, Remarks, Wording};
use leastcost_table::format::{Bytes, Input};
use leastcost_table::read::{CURRENCY, KEPT, Schema};
use leastcost_table::schema::{Column, among};

use super::posing;
use crate::inputs::Inputs;
use crate::planner::{Question, Solver};
use crate::planners::{self, PLANNERS};
use crate::results::{Results, Setting};
use crate::study::Study;
use crate::value::{Packer, Unpacker};

const RELEASE: &str = env!("CARGO_PKG_VERSION");

fn all_columns() -> Vec<&'static Column> {
    let own = PLANNERS.iter().flat_map(|planner| {
        planner
            .columns
            .iter()
            .chain(planner.recast)
            .chain(planner.tables.iter().flat_map(|spec| spec.columns()))
            .copied()
    });
    own.chain([&KEPT, &CURRENCY]).collect()
}

/// `None` unless their request was made from a study, and said that they may be packed.
pub fn pack(results: &Results) -> Option<Vec<u8>> {
    let study = results.study().filter(|_| results.findings.len() == results.questions.len())?;
    let mut to = Packer::default();
    among(all_columns(), || {
        to.put(&RELEASE);
        to.put(&(study.planner.name, &study.name, &study.base, &study.scenarios, &results.chosen_list));
        results.inputs.pack(&mut to);
        for (findings, bound) in &results.findings {
            findings.iter().for_each(|finding| finding(&mut to));
            to.put(bound);
        }
        to.put(&(&results.remarks, &results.check, &results.sweep, &results.comparison));
    });
    Some(to.0)
}

pub fn unpack(bytes: Bytes, wording: Wording) -> Result<Results, Fault> {
    let mut from = Unpacker(bytes);
    let is_own = from.take::<String>().is_some_and(|release| release == RELEASE);
    let results = is_own.then(|| among(all_columns(), || results(from, wording))).flatten();
    results.ok_or_else(|| Fault::new(format!("this is no result of leastcost {RELEASE}; use the release that made it")))
}

fn results(mut from: Unpacker, wording: Wording) -> Option<Results> {
    let (planner, name, base, scenarios, chosen_list): (String, _, _, _, _) = from.take()?;
    let planner = planners::named(&planner)?;
    let study = Study { name, planner, base, scenarios };
    let request = study.request(|name| Input::of_bytes(name, "")).ok()?;
    let schema = Schema::new(planner.name, planner.columns, planner.row_name, planner.group);
    let inputs = Arc::new(Inputs::unpack(&mut from, schema, planner.tables)?);
    let posed = (planner.pose)(&posing::context(&request, &inputs).ok()?, &mut Remarks::default()).ok()?;

    let answer = |question: &Arc<dyn Question>| {
        let mut answer = question.answer(Solver::repeating(&mut from));
        answer.raise_bound(from.take()?);
        Some(answer)
    };
    let answers = posed.questions.iter().map(answer).collect::<Option<_>>()?;
    let setting = Setting { planner, threads: request.threads(), progress: request.progress, wording };
    let mut results = Results::new(setting, inputs, posed, answers);
    (results.remarks, results.check, results.sweep, results.comparison) = from.take()?;
    (results.study, results.chosen_list) = (Some(study.into()), chosen_list);
    Some(results)
}
