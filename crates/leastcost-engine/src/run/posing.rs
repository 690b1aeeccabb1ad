//! From the tables as they were read to the questions of one request.

use std::sync::Arc;

use leastcost::Number;
use leastcost_table::diagnostics::{Error, Fault, Remarks, Setting};
use leastcost_table::schema::{Column, Role};

use crate::inputs::{Flags, Inputs, Read, Scaling, Tables, leave_out};
use crate::planner::{Context, Questions};
use crate::run::Request;

/// Below this many rows, a second thread takes longer to start than the names do to check.
const MANY_ROWS: usize = 4096;

/// The questions of a request, with what they were made from.
pub(super) struct Case {
    pub(super) inputs: Arc<Inputs>,
    pub(super) posed: Questions,
}

/// Leaves out what the request is to do without, and puts the other rows into groups.
pub(super) fn arrange(
    request: &Request,
    mut read: Read,
    flags: &Flags,
    remarks: &mut Remarks,
) -> Result<Arc<Tables>, Error> {
    let planner = request.planner;
    let has_groups = read.further.iter().any(|(spec, _)| matches!(spec.role, Role::Groups));
    if let Some(regroup) = planner.regroup.filter(|_| !has_groups) {
        let taken: Vec<_> = read.main.columns.iter().map(|stored| stored.column).collect();
        regroup(&mut read.main, flags, &read.schema.elsewhere);
        // One that is scaled by its name keeps that.
        let is_scaled = |column: &Column| {
            request.scale.iter().any(|text| text.split('=').next().is_some_and(|name| column.is_named(name)))
        };
        read.main
            .columns
            .iter_mut()
            .zip(taken)
            .filter(|(_, taken)| is_scaled(taken))
            .for_each(|(stored, taken)| stored.column = taken);
    }
    leave_out(&mut read, &request.without, planner.columns, planner.leave_out, remarks)?;
    Tables::new(read, remarks).map(Arc::new)
}

/// Sets and scales what the request says, in a copy of the tables if anything else holds them.
pub(super) fn pose(request: &Request, mut tables: Arc<Tables>, remarks: &mut Remarks) -> Result<Case, Error> {
    let (planner, mut flags) = (request.planner, request.read_flags()?);
    flags.write_into(&mut tables, planner.rivals, remarks)?;
    let scalings = Scaling::read(&request.scale, planner.columns, &tables, request.hints.conventions()?)?;
    Error::gather(
        scalings.iter().map(|scaling| scaling.apply(&mut tables, &mut flags, request.batch.is_none(), remarks)),
    )?;
    let set: Vec<_> = flags.columns().filter(|column| flags.is_set(column)).collect();

    let (inputs, asked) = (Arc::new(Inputs::new(tables, flags)), remarks.doubts.len());
    let posed = questions(request, &inputs, remarks);
    let redirect = |fault: &mut Fault| fault.settings_mut().for_each(|setting| redirect(setting, &set, &scalings));
    remarks.doubts[asked..].iter_mut().for_each(redirect);
    posed.map(|posed| Case { inputs, posed }).map_err(|error| error.changing(redirect))
}

pub(super) fn context<'a>(request: &'a Request, inputs: &'a Arc<Inputs>) -> Result<Context<'a>, Error> {
    let (hints, periods) = (&request.hints, request.batch.as_ref().map_or(&[][..], |batch| &batch.periods));
    Ok(Context {
        inputs,
        threads: request.threads(),
        hints,
        conventions: hints.conventions()?,
        periods,
        memory_limit: request.memory_limit,
    })
}

fn questions(request: &Request, inputs: &Arc<Inputs>, remarks: &mut Remarks) -> Result<Questions, Error> {
    let context = context(request, inputs)?;
    let (names, posed) = request.threads().join(
        inputs.row_count() >= MANY_ROWS,
        || inputs.check_names(request.planner.repeats_with),
        || (request.planner.pose)(&context, remarks),
    );
    let mut error = Error::default();
    remarks.warnings.extend(error.keep(names).flatten());
    let posed = error.keep(posed);
    error.into_result()?;
    inputs.check_flags(request.batch.is_none(), request.sweep.is_none().then_some(&mut remarks.warnings))?;
    Ok(posed.expect("there was no fault"))
}

/// A planner's answers give flags, as it sees them. The user must give the value before it is scaled, and where it is set.
fn redirect(setting: &mut Setting, set: &[&Column], scalings: &[Scaling]) {
    let Setting::Value(name, value) = setting else { return };
    let factor = scalings.iter().find(|scaling| scaling.column.name == *name).map(Scaling::factor);
    let percent = value.strip_suffix('%').and_then(|digits| digits.parse::<Number>().ok());
    if let Some(unscaled) = percent.zip(factor).and_then(|(percent, factor)| percent.checked_div(&factor)) {
        *value = format!("{unscaled}%");
    }
    if set.iter().any(|column| column.name == *name) {
        *setting = Setting::Value("set", format!("{name}={value}"));
    }
}
