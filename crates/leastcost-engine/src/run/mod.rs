//! From a request to its results.

mod asking;
mod batch;
mod cautions;
mod check;
mod keywords;
mod own_plan;
mod packing;
mod posing;
mod reading;
mod request;
mod scenarios;
mod solving;
mod span;
mod sweep;

use std::sync::Arc;
use std::time::Duration;

use leastcost_table::diagnostics::words::{count, either, quoted};
use leastcost_table::diagnostics::{Error, Fault, Remarks, Term};
use leastcost_table::says;
use leastcost_table::schema::Column;
use leastcost_table::work::Stage;
use web_time::Instant;

use crate::inputs::Tables;
use crate::planner::{Questions, Status};
use crate::results::{Results, Setting, Sweep};
use own_plan::OwnPlan;
use posing::{Case, pose};
use scenarios::Scenario;
use span::Span;

pub use batch::{Shares, Survey, shares, survey};
pub use packing::{pack, unpack};
pub use request::{Batch, Request};

/// Reads, checks and solves. Warnings are added to `warnings` even if it fails, since they often explain why.
pub fn run(request: &Request, warnings: &mut Vec<Fault>) -> Result<Results, Error> {
    prepare(request, warnings)?.solve(warnings)
}

/// A request that has been read and checked, and whose sweep is done.
pub struct Prepared {
    request: Request,
    remarks: Remarks,
    case: Case,
    scenarios: Vec<Scenario>,
    own_plan: Option<OwnPlan>,
    sweep: Option<Sweep>,
}

/// The first half of [`run`]. It adds its warnings only if it does.
pub fn prepare(request: &Request, warnings: &mut Vec<Fault>) -> Result<Prepared, Error> {
    let (request, mut remarks) = (request.remembering(), Remarks::default());
    Prepared::new(&request, &mut remarks, true).map_err(|error| {
        let error = asking::vet(asking::gather(&mut remarks, Some(error), &request), &request, attempt);
        request.progress.begin(Stage::Idle, 0);
        // Beside a question, a warning may be about a reading that was only guessed.
        warnings
            .extend(remarks.warnings.into_iter().filter(|_| error.faults().iter().all(|fault| fault.doubt.is_none())));
        error
    })
}

/// All that stops a request before it is solved.
fn attempt(request: &Request) -> Vec<Fault> {
    let mut remarks = Remarks::default();
    let error = Prepared::new(request, &mut remarks, false).err();
    asking::gather(&mut remarks, error, request).faults().to_vec()
}

impl Prepared {
    /// It fails if anything is in doubt, even with no fault of its own. Unless it `sweeps`, it poses one point.
    fn new(request: &Request, remarks: &mut Remarks, sweeps: bool) -> Result<Self, Error> {
        let flags = request.read_flags()?;
        let span = request.sweep.as_ref().map(|text| Span::read(text, request)).transpose()?;
        let is_given = |column: &Column| flags.has(column) || span.as_ref().is_some_and(|span| span.column == column);
        let (read, of_plan) = reading::tables(request, &flags, &is_given, remarks)?;
        let (started, for_scenarios) = (Instant::now(), (!request.scenarios.is_empty()).then(|| read.clone()));
        let tables = posing::arrange(request, read, &flags, remarks)?;
        if let Some(span) = span.as_ref().filter(|_| !sweeps || !remarks.doubts.is_empty()) {
            span.pose(request, &span.values[0], tables, remarks)?;
            return Err(Error::default());
        }
        let (case, sweep) = match span {
            Some(span) => {
                let sweep = span.solve(&tables, request)?;
                (pose_beside(&span, &sweep, request, tables, remarks)?, Some(sweep))
            }
            None => (pose(request, tables, remarks)?, None),
        };
        let read = |(plan, schema)| OwnPlan::read(plan, &schema, &case.inputs, &case.posed.questions, request, remarks);
        let own_plan = request.check.as_ref().zip(of_plan).map(read).transpose()?;
        if !remarks.doubts.is_empty() {
            return Err(Error::default());
        }
        let scenarios =
            for_scenarios.map_or(Ok(Vec::new()), |read| scenarios::pose(request, &case.inputs, read, remarks))?;
        check_list(request, &case.posed)?;
        if request.is_strict && !remarks.warnings.is_empty() {
            return Err(as_errors(std::mem::take(&mut remarks.warnings)));
        }
        let spent = if sweep.is_some() { started.elapsed() } else { Duration::ZERO };
        let request = Request { time_limit: request.time_limit.saturating_sub(spent), ..request.clone() };
        Ok(Self { request, remarks: std::mem::take(remarks), case, scenarios, own_plan, sweep })
    }

    fn cases(&self) -> impl Iterator<Item = &Case> {
        [&self.case].into_iter().chain(self.scenarios.iter().map(|scenario| &scenario.case))
    }

    /// Whether solving may take longer than the size of the table suggests.
    pub fn may_search(&self) -> bool {
        self.cases().any(|case| case.posed.may_search)
    }

    /// The second half of [`run`].
    pub fn solve(self, warnings: &mut Vec<Fault>) -> Result<Results, Error> {
        let questions: Vec<_> = self.cases().flat_map(|case| &case.posed.questions).collect();
        let rows = self.cases().map(|case| case.inputs.row_count()).sum();
        let mut answers = solving::solve_all(&questions, rows, &self.request);

        let Self { request, mut remarks, case: Case { inputs, posed }, scenarios, own_plan, sweep } = self;
        let mut of_scenarios = answers.split_off(posed.questions.len()).into_iter();
        cautions::add(&posed.questions, &answers, &inputs, request.planner.group.name, &mut remarks);
        let check = own_plan.map(|plan| check::price(&plan, &posed.questions, &answers, request.threads()));
        request.progress.begin(Stage::Idle, 0);
        let setting = || Setting {
            planner: request.planner,
            threads: request.threads(),
            progress: Arc::clone(&request.progress),
            wording: request.wording,
        };
        let mut results = Results::new(setting(), inputs, posed, answers);
        results.study.clone_from(&request.study);
        check.into_iter().for_each(|check| results.add_check(check));

        let warned = remarks.warnings.clone();
        for Scenario { name, case: Case { inputs, posed } } in scenarios {
            let (answers, mut own) =
                (Vec::from_iter(of_scenarios.by_ref().take(posed.questions.len())), Remarks::default());
            cautions::add(&posed.questions, &answers, &inputs, request.planner.group.name, &mut own);
            remarks.warnings.extend(scenarios::new_warnings(&name, own.warnings, &warned));
            results.add_scenario(name, &Results::new(setting(), inputs, posed, answers));
        }
        if request.is_strict && !remarks.warnings.is_empty() {
            return Err(as_errors(remarks.warnings));
        }
        warnings.extend_from_slice(&remarks.warnings);
        results.remarks = remarks;
        results.sweep = sweep;
        results.chosen_list = request.list;
        Ok(results)
    }
}

/// The problem as given. If it cannot do without the flag that is swept, it takes one of the sweep's values.
fn pose_beside(
    span: &Span,
    sweep: &Sweep,
    request: &Request,
    tables: Arc<Tables>,
    remarks: &mut Remarks,
) -> Result<Case, Error> {
    let stopped = sweep.points.iter().filter(|point| point.status == Status::Stopped).count();
    if stopped > 0 {
        let message = says!["a limit stopped ", count(stopped, "point"), ", whose costs are not proven least"];
        remarks.warnings.push(Fault::in_setting(Term::Setting("sweep"), message));
    }
    let (column, mut own) = (sweep.column, remarks.clone());
    if request.read_flags()?.has(column) {
        return pose(request, tables, remarks);
    }
    let given = pose(request, Arc::clone(&tables), &mut own).ok();
    if let Some(case) = given.filter(|case| case.inputs.has(column) || !column.required) {
        *remarks = own;
        let note = if case.inputs.has(column) { "for the table's own values, and " } else { "" };
        remarks.note(says!["The plan is {note}without ", column.flag(), "."]);
        return Ok(case);
    }
    let value = sweep.showpiece();
    remarks.note(says!["The plan is for ", Term::Value(column.name, value.text().into()), "."]);
    let mut request = request.clone();
    request.flags.push((column.name.into(), span.spelt(value)));
    pose(&request, tables, remarks)
}

fn check_list(request: &Request, posed: &Questions) -> Result<(), Fault> {
    let compares = !request.scenarios.is_empty();
    let optional =
        [("sweep", request.sweep.is_some()), ("scenarios", compares), ("changes", compares || request.check.is_some())];
    let names = || {
        let optional = optional.iter().filter(|(_, is_there)| *is_there).map(|(name, _)| *name);
        ["plan", "groups"].into_iter().chain(optional).chain(posed.lists.iter().map(|list| list.name))
    };
    let Some(wanted) = request.list.as_ref().filter(|wanted| names().all(|name| name != *wanted)) else {
        return Ok(());
    };
    Err(Fault::in_setting(
        Term::Setting("list"),
        format!("these results have no list {}; give {}", quoted(wanted), either(names())),
    ))
}

fn as_errors(warnings: Vec<Fault>) -> Error {
    let mut error = Error::default();
    warnings.into_iter().for_each(|warning| error.add(warning));
    error.with_context(&says!["a warning, but ", Term::Switch("strict"), " is given"])
}
