//! From a request to its results.

use std::sync::Arc;

use crate::planners::{Answer, Caution, Posed};
use crate::read::{self, Schema};
use crate::results::Remarks;
use crate::table::{Flags, Inputs, Tables};
use crate::{Error, Request, Results, Stage, solving};

/// Below this many rows, a second thread takes longer to start than the names do to check.
const MANY_ROWS: usize = 4096;

/// Reads, checks and solves. Warnings are added to `warnings` even if it fails, since they often explain why.
pub fn run(request: &Request, warnings: &mut Vec<String>) -> Result<Results, Error> {
    let mut remarks = Remarks::default();
    let results = answer(request, &mut remarks);
    request.progress.begin(Stage::Idle, 0);
    warnings.append(&mut remarks.warnings);
    results
}

fn answer(request: &Request, remarks: &mut Remarks) -> Result<Results, Error> {
    let flags = Flags::read(request)?;
    let tables = read_tables(request, &flags, remarks)?;
    let inputs = Arc::new(Inputs::new(Arc::new(tables), flags));
    let Posed { headings, questions } = pose(request, &inputs, remarks)?;
    let answers = solving::solve_all(&questions, inputs.row_count(), request);
    remarks.warnings.extend(cautions(&answers));
    Ok(Results::new(request, inputs, headings, answers, std::mem::take(&mut remarks.notes)))
}

fn read_tables(request: &Request, flags: &Flags, remarks: &mut Remarks) -> Result<Tables, Error> {
    let planner = request.planner;
    let mut schema = Schema::of(planner, &request.reading)?;
    schema.required.retain(|column| !flags.has(column));
    schema.lay_out(flags);
    let Some(groups) = &request.groups else {
        return Tables::new(planner, read::table(&request.input, &schema, request, remarks)?, None, remarks);
    };
    let main = read::table(&request.input, &schema.joined(planner), request, remarks)?;
    let master = read::table(groups, &schema.of_groups(planner, &main), request, remarks)?;
    schema.check_joined(&main, &master)?;
    Tables::new(planner, main, Some(master), remarks)
}

fn pose(request: &Request, inputs: &Arc<Inputs>, remarks: &mut Remarks) -> Result<Posed, Error> {
    let (names, posed) = request.threads().join(
        inputs.row_count() >= MANY_ROWS,
        || inputs.check_names(request.planner),
        || (request.planner.pose)(inputs, request, remarks),
    );
    let mut error = Error::default();
    remarks.warnings.extend(error.keep(names).unwrap_or_default());
    let posed = error.keep(posed);
    error.into_result()?;
    inputs.check_flags_used()?;
    Ok(posed.expect("there was no fault"))
}

/// One warning for each kind of caution, with its count over all groups.
fn cautions(answers: &[Answer]) -> impl Iterator<Item = String> {
    let mut totals: Vec<(&Caution, usize)> = Vec::new();
    for &(caution, count) in answers.iter().flat_map(|answer| &answer.cautions) {
        match totals.iter_mut().find(|(known, _)| std::ptr::eq(*known, caution)) {
            Some((_, total)) => *total += count,
            None => totals.push((caution, count)),
        }
    }
    totals.into_iter().map(|(caution, total)| caution.0(total))
}
