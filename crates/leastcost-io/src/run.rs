//! From a request to its results.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::check::{Check, OwnPlan};
use crate::planners::{Answer, Caution, Posed};
use crate::read::{self, Schema};
use crate::results::Remarks;
use crate::sweep::{Span, Sweep, with_flag};
use crate::table::{Flags, Inputs, Tables};
use crate::{Column, Error, Request, Results, Stage, solving};

/// Below this many rows, a second thread takes longer to start than the names do to check.
const MANY_ROWS: usize = 4096;

/// Reads, checks and solves. Warnings are added to `warnings` even if it fails, since they often explain why.
pub fn run(request: &Request, warnings: &mut Vec<String>) -> Result<Results, Error> {
    let mut remarks = Remarks::default();
    let mut results = answer(request, &mut remarks);
    results.iter_mut().for_each(|results| results.warnings.clone_from(&remarks.warnings));
    request.progress.begin(Stage::Idle, 0);
    warnings.append(&mut remarks.warnings);
    results
}

fn answer(request: &Request, remarks: &mut Remarks) -> Result<Results, Error> {
    let flags = Flags::read(request)?;
    let span = request.sweep.as_ref().map(|text| Span::read(text, request)).transpose()?;
    let is_given = |column: &Column| flags.has(column) || span.as_ref().is_some_and(|span| span.column == column);
    let tables = Arc::new(read_tables(request, &flags, is_given, remarks)?);
    let (started, inputs) = (Instant::now(), Arc::new(Inputs::new(Arc::clone(&tables), flags)));
    let sweep = span.map(|span| span.solve(&tables, request)).transpose()?;

    let (inputs, Posed { headings, questions }) = match &sweep {
        Some(sweep) => pose_beside(sweep, request, inputs, tables, remarks)?,
        None => pose(request, &inputs, remarks).map(|posed| (inputs, posed))?,
    };
    let own_plan =
        request.check.as_ref().map(|plan| OwnPlan::read(plan, &inputs, &questions, request, remarks)).transpose()?;
    let spent = if sweep.is_some() { started.elapsed() } else { Duration::ZERO };
    let answers = solving::solve_all(&questions, inputs.row_count(), request, request.time_limit.saturating_sub(spent));
    remarks.warnings.extend(cautions(&answers));
    let check = own_plan.map(|plan| Check::new(&plan, &questions, &answers, request));
    let mut results = Results::new(request, inputs, headings, answers, std::mem::take(&mut remarks.notes));
    (results.check, results.sweep, results.questions) = (check, sweep, questions);
    Ok(results)
}

/// The problem as given. If it cannot do without the flag that is swept, it takes one of the sweep's values.
fn pose_beside(
    sweep: &Sweep,
    request: &Request,
    inputs: Arc<Inputs>,
    tables: Arc<Tables>,
    remarks: &mut Remarks,
) -> Result<(Arc<Inputs>, Posed), Error> {
    let needs_flag = !inputs.has_flag(sweep.column)
        && (sweep.column.required && !inputs.has(sweep.column)
            || pose(request, &inputs, &mut Remarks::default()).is_err());
    if !needs_flag {
        let unflagged = !inputs.has_flag(sweep.column);
        remarks.notes.extend(unflagged.then(|| format!("The plan is without {}.", sweep.column.flag())));
        return pose(request, &inputs, remarks).map(|posed| (inputs, posed));
    }
    let request = with_flag(request.clone(), sweep.column, sweep.showpiece());
    remarks.notes.push(format!("The plan is for {} {}.", sweep.column.flag(), sweep.showpiece().text()));
    let inputs = Arc::new(Inputs::new(tables, Flags::read(&request)?));
    pose(&request, &inputs, remarks).map(|posed| (inputs, posed))
}

pub(crate) fn read_tables(
    request: &Request,
    flags: &Flags,
    is_given: impl Fn(&Column) -> bool,
    remarks: &mut Remarks,
) -> Result<Tables, Error> {
    let planner = request.planner;
    let mut schema = Schema::of(planner, &request.reading, request.check.is_some())?;
    schema.required.retain(|column| !is_given(column));
    schema.lay_out(flags);
    let Some(groups) = &request.groups else {
        return Tables::new(planner, read::table(&request.input, &schema, request, remarks)?, None, remarks);
    };
    let main = read::table(&request.input, &schema.joined(planner), request, remarks)?;
    let master = read::table(groups, &schema.of_groups(planner, &main), request, remarks)?;
    schema.check_joined(&main, &master)?;
    Tables::new(planner, main, Some(master), remarks)
}

pub(crate) fn pose(request: &Request, inputs: &Arc<Inputs>, remarks: &mut Remarks) -> Result<Posed, Error> {
    let (names, posed) = request.threads().join(
        inputs.row_count() >= MANY_ROWS,
        || inputs.check_names(request.planner),
        || (request.planner.pose)(inputs, request, remarks),
    );
    let mut error = Error::default();
    remarks.warnings.extend(error.keep(names).unwrap_or_default());
    let posed = error.keep(posed);
    error.into_result()?;
    inputs.check_flags(request.batch.is_none())?;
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
