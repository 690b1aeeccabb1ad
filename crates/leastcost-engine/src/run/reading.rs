//! Reads the tables that a request gives and its planner declares.

use leastcost_table::diagnostics::words::{nearest, quoted};
use leastcost_table::diagnostics::{Error, Fault, Remarks, Term};
use leastcost_table::format::Input;
use leastcost_table::read;
use leastcost_table::read::{Options, Schema};
use leastcost_table::schema::title::likeness;
use leastcost_table::schema::{Column, Kind, Role};
use leastcost_table::store::{Layout, Table};

use crate::inputs::{Flags, Tables};
use crate::run::Request;

/// The tables, and the schema of a plan to check against them. No table needs a column that `is_given` otherwise.
pub(super) fn tables(
    request: &Request,
    flags: &Flags,
    is_given: impl Fn(&Column) -> bool,
    remarks: &mut Remarks,
) -> Result<(Tables, Option<Schema>), Error> {
    let planner = request.planner;
    let mut schema = Schema::new(planner.name, planner.columns, planner.row_name, planner.group);
    schema.given = planner.columns.iter().copied().filter(|column| is_given(column)).collect();
    schema.repeats_with = planner.repeats_with;
    let declared = |(name, input): &(String, Input)| {
        let spec = planner.tables.iter().copied().find(|spec| spec.name == name);
        let spec = spec.ok_or_else(|| Fault::new(format!("{} takes no table called {name}", planner.name)))?;
        Ok::<_, Fault>((spec, schema.of_further(spec), input.clone()))
    };
    let mut further = Error::gather(request.tables.iter().map(declared))?;
    let mut of_plan = request.check.as_ref().map(|_| schema.of_plan(planner.decisions, planner.listed_as));
    for (name, header) in &request.hints.columns {
        let (header, mut is_taken) = (header.trim(), false);
        let is_decision =
            of_plan.as_ref().is_some_and(|_| planner.decisions.iter().any(|column| column.is_named(name)));
        // A column's own name is not taken for another's alias.
        let is_own = |schema: &Schema| schema.meaning(name).is_some_and(|(column, _)| column.is_named(name));
        let has_owner = further.iter().any(|(_, schema, _)| is_own(schema));
        let others = further.iter_mut().map(|(_, schema, _)| schema).chain([&mut schema]);
        let others = others.filter(|schema| !is_decision && (!has_owner || is_own(schema)));
        let is_for_plan =
            |plan: &&mut Schema| is_decision || plan.meaning(name).is_some_and(|(column, _)| !column.is_flag());
        for schema in others.chain(of_plan.as_mut().filter(is_for_plan)) {
            is_taken |= schema.map(name, header)?;
        }
        if !is_taken {
            return Err(schema.unknown(name, header).into());
        }
    }
    // Whether a choice is needed may depend on the rest of the table, so the planner asks for it.
    schema.required.retain(|column| !is_given(column) && !matches!(column.kind, Kind::Choice(_)));
    schema.required.retain(|column| !column.stand_in.is_some_and(&is_given));
    schema.sheet.clone_from(&request.hints.sheet);
    schema.lay_out(flags.word("layout").and_then(Layout::named), |column| flags.has(column));

    let has = |fits: fn(Role) -> bool| further.iter().any(|(spec, ..)| fits(spec.role));
    // A table of groups that says what is wanted can name them by itself.
    let needs_group =
        has(|role| matches!(role, Role::Groups)) && planner.columns.iter().all(|column| !column.is_wanted);
    let joined = has(|role| !matches!(role, Role::Dates(_)))
        .then(|| schema.joined(Vec::from_iter(needs_group.then_some(planner.group))));
    let options = Options { excerpt: request.batch.as_ref().map(|batch| &batch.excerpt), ..request.options() };
    let mut main = read::table(&request.input, joined.as_ref().unwrap_or(&schema), options, remarks)?;
    let regroup = planner.regroup.filter(|_| !has(|role| matches!(role, Role::Groups)));
    let mut read = Vec::new();
    for (spec, mut schema, input) in further {
        schema.given.extend(
            main.columns
                .iter()
                .map(|stored| stored.column)
                .filter(|column| matches!(spec.role, Role::Groups) && column.is_flag()),
        );
        read.push((spec, read::table(&input, &schema.beside(&main), request.options(), remarks)?));
    }
    let all: Vec<_> = [&main].into_iter().chain(read.iter().map(|(_, table)| table)).collect();
    if joined.is_some() {
        schema.check_joined(&all)?;
    }
    check_typed_headers(request, &all)?;
    let of_plan = of_plan.map(|schema| schema.beside(&main));
    regroup.into_iter().for_each(|regroup| regroup(&mut main, flags));
    Ok((Tables::new(main, read, schema, remarks)?, of_plan))
}

/// Refuses a header to ignore or to keep that no table has.
fn check_typed_headers(request: &Request, tables: &[&Table]) -> Result<(), Error> {
    let titles = || tables.iter().flat_map(|table| &table.titles).map(String::as_str);
    let kept = || tables.iter().flat_map(|table| &table.kept).map(|stored| stored.header.as_str());
    // A plan to check is read later.
    let ignored = request.hints.ignore.iter().filter(|_| request.check.is_none());
    let ignored =
        ignored.filter(|typed| titles().all(|title| likeness(typed, title).is_none())).map(|typed| ("ignore", typed));
    let lost = request.hints.keep.iter().filter(|typed| kept().all(|title| likeness(typed, title).is_none()));
    Error::refuse(ignored.chain(lost.map(|typed| ("keep", typed))).map(|(setting, typed)| {
        let meant = nearest(typed, titles().zip(titles())).filter(|meant| likeness(typed, meant).is_none());
        let fix = meant.map_or("spell it as the file does".into(), |meant| format!("did you mean {}?", quoted(meant)));
        Fault::in_setting(Term::Setting(setting), format!("no column is headed {}; {fix}", quoted(typed)))
    }))
}
