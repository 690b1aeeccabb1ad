//! Poses a study's scenarios. Those that read the same tables in the same way share one reading.

use leastcost::Number;
use leastcost_table::cell::Currency;
use leastcost_table::diagnostics::words::{amount, count, quoted};
use leastcost_table::diagnostics::{Error, Fault, Remarks, Setting, Term};
use leastcost_table::format::Input;
use leastcost_table::read::Hints;
use leastcost_table::says;

use super::posing::{self, Case};
use super::{Request, reading, solving};
use crate::inputs::{Flags, Inputs, Read};

pub(super) struct Scenario {
    pub(super) name: String,
    pub(super) case: Case,
}

/// Says of each fault, and of each question too, which scenario it arose in.
pub(super) fn within(name: &str, error: Error) -> Error {
    error.changing(|fault| place(name, fault))
}

/// Those of a scenario that the base does not have.
pub(super) fn new_warnings(name: &str, mut own: Vec<Fault>, of_base: &[Fault]) -> Vec<Fault> {
    own.retain(|warning| !of_base.contains(warning));
    own.iter_mut().for_each(|warning| place(name, warning));
    own
}

fn place(name: &str, fault: &mut Fault) {
    fault.message = says![fault.message.clone(), " (in the scenario ", quoted(name), ")"];
}

/// All that the reading of a request's tables depends on.
#[derive(PartialEq)]
struct Way<'a> {
    tables: Vec<(&'a str, &'a str, Option<&'a str>)>,
    hints: &'a Hints,
    layout: Option<&'static str>,
    project: Option<String>,
    /// For each column: whether a flag makes it matter, and whether one keeps it from standing side by side.
    columns: Vec<[bool; 2]>,
}

impl<'a> Way<'a> {
    fn of(request: &'a Request, flags: &Flags) -> Self {
        let named = |role: &'a str, input: &'a Input| (role, input.name.as_str(), input.sheet.as_deref());
        let further = request.tables.iter().map(|(role, input)| named(role, input));
        let columns = request.planner.columns.iter().map(|column| {
            let is_long = column.across.is_some() && flags.has(column) && !flags.is_set(column);
            [column.matters_with.iter().any(|other| flags.has(other)), is_long]
        });
        Self {
            tables: [named("", &request.input)].into_iter().chain(further).collect(),
            hints: &request.hints,
            layout: flags.word("layout"),
            project: flags.text("project").map(str::to_owned),
            columns: columns.collect(),
        }
    }
}

/// `inputs` and `read` are the base's. Only the warnings that the base does not have are added.
pub(super) fn pose(base: &Request, inputs: &Inputs, read: Read, remarks: &mut Remarks) -> Result<Vec<Scenario>, Error> {
    check_size(base, &read)?;
    let requests: Vec<_> = base.scenarios.iter().map(|(_, own)| base.lending_limits(own)).collect();
    let (mut readings, mut error) = (vec![(Way::of(base, &base.read_flags()?), Some(read))], Error::default());
    let mut begun = Vec::new();
    for ((name, _), request) in base.scenarios.iter().zip(&requests) {
        let mut own = Remarks::default();
        let Some(flags) = error.keep(request.read_flags().map_err(|error| within(name, error))) else { continue };
        let way = Way::of(request, &flags);
        let reading = readings.iter().position(|(known, _)| *known == way).unwrap_or_else(|| {
            let read = reading::tables(request, &flags, &|column| flags.has(column), &mut own);
            readings.push((way, error.keep(read.map_err(|error| within(name, error))).map(|(read, _)| read)));
            readings.len() - 1
        });
        begun.push((name, request, flags, reading, own));
    }
    let posed = base.threads().map(begun.len(), |index| {
        let (_, request, flags, reading, own) = &begun[index];
        let mut own = own.clone();
        let case = readings[*reading].1.clone().map(|mut read| {
            read.schema.given = flags.columns().collect();
            posing::pose(request, posing::arrange(request, read, flags, &mut own)?, &mut own)
        });
        (case, own)
    });

    let (mut scenarios, warned) = (Vec::new(), remarks.warnings.clone());
    for ((name, ..), (case, own)) in begun.iter().zip(posed) {
        let overridden = base.study.iter().flat_map(|study| &study.scenarios).find(|(own, _)| own == *name);
        let overridden = overridden.map(|(_, overrides)| overrides.names()).unwrap_or_default();
        let mut faults = Error::default();
        own.doubts.into_iter().for_each(|doubt| faults.add(doubt));
        let case = case.and_then(|case| faults.keep(case));
        case.iter().for_each(|case| _ = faults.keep(check_money(inputs, &case.inputs)));
        error.add(within(name, faults.changing(|fault| spell_out(fault, &overridden))));
        remarks.warnings.extend(new_warnings(name, own.warnings, &warned));
        remarks.titles.extend(own.titles);
        scenarios.extend(case.map(|case| Scenario { name: (*name).clone(), case }));
    }
    error.into_result().map(|()| scenarios)
}

/// An answer is a setting of the base, and would not reach a scenario that overrides it. The user must then edit that.
fn spell_out(fault: &mut Fault, overridden: &[&str]) {
    let value = |settings: &[Setting]| match settings {
        [Setting::Value(name, value)] if overridden.contains(name) => Some(value.rsplit('=').next()?.to_owned()),
        _ => None,
    };
    let values: Vec<_> = fault.answers().iter().filter_map(|answer| value(&answer.settings)).collect();
    let is_overridden = |setting: &Setting| matches!(setting, Setting::Value(name, _) if overridden.contains(name));
    if fault.answers().iter().flat_map(|answer| &answer.settings).any(is_overridden) {
        let fix = if values.is_empty() { "it with its unit".into() } else { values.join(" or ") };
        fault.message = says![fault.message.clone(), "; write ", fix];
        fault.doubt = None;
    }
}

/// Costs can be compared only in one unit.
fn check_money(base: &Inputs, own: &Inputs) -> Result<(), Fault> {
    if let Err([one, other]) = Currency::common(base.currency(), own.currency()) {
        return Err(Fault::new(format!("its costs are in {other}, but the base's in {one}; exchange both into one")));
    }
    let [usual, own] = [base, own].map(|inputs| amount(&Number::scientific(1, inputs.money_power().into())));
    let fix = "write the flags for money alike in both, with a currency or without";
    let differs =
        || Fault::new(format!("its costs count in units of {own}, but the base's in units of {usual}; {fix}"));
    if usual == own { Ok(()) } else { Err(differs()) }
}

/// All scenarios are in memory at once.
fn check_size(base: &Request, read: &Read) -> Result<(), Fault> {
    let rows = read.main.len.saturating_mul(base.scenarios.len());
    if rows.saturating_mul(solving::ROW_BYTES) <= base.memory_limit {
        return Ok(());
    }
    let (scenarios, each) = (count(base.scenarios.len(), "scenario"), amount(&read.main.len.into()));
    let megabytes = amount(&(rows / 1_000_000 * solving::ROW_BYTES + solving::ROW_BYTES).into());
    let message =
        format!("{scenarios} of {each} rows each need about {megabytes} MB; allow that, or compare fewer at once");
    Err(Fault::in_setting(Term::Setting("memory_limit"), message))
}
