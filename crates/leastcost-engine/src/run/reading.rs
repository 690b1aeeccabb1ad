//! Reads the tables that a request gives and its planner declares.

use leastcost::internal::SharedSort;
use leastcost_table::diagnostics::words::{nearest, quoted};
use leastcost_table::diagnostics::{Answer, Error, Fault, MAIN, PLAN, Remarks, Setting, Term};
use leastcost_table::format::Input;
use leastcost_table::read;
use leastcost_table::read::{Options, Schema};
use leastcost_table::schema::title::likeness;
use leastcost_table::schema::{Column, Kind, Role, Scope, TableSpec};
use leastcost_table::store::{Layout, OtherSheet, Table};
use leastcost_table::words::Senses;

use crate::inputs::{Flags, Rates, Read, spread_over_parts, unify_names};
use crate::run::Request;

/// What is looked for in each table of a run.
struct Schemas<'a> {
    main: Schema,
    further: Vec<(&'static TableSpec, Schema, &'a Input)>,
    plan: Option<Schema>,
}

impl<'a> Schemas<'a> {
    fn of(request: &'a Request, flags: &Flags, is_given: impl Fn(&Column) -> bool) -> Result<Self, Error> {
        let planner = request.planner;
        let mut main = Schema::new(planner.name, planner.columns, planner.row_name, planner.group);
        main.given = planner.columns.iter().copied().filter(|column| is_given(column)).collect();
        main.common = planner.common;
        main.repeats_with = planner.repeats_with;
        main.idle = Senses::of(planner.idle);
        let declared = |(name, input): &'a (String, Input)| {
            let spec = planner.tables.iter().copied().find(|spec| spec.name == name);
            let spec = spec.ok_or_else(|| Fault::new(format!("{} takes no table called {name}", planner.name)))?;
            Ok::<_, Fault>((spec, main.of_further(spec), input))
        };
        let further = Error::gather(request.tables.iter().map(declared))?;
        let plan = request.check.as_ref().map(|_| main.of_plan(&[planner.decisions, planner.consequences].concat()));

        main.absent =
            planner.tables.iter().copied().filter(|&spec| further.iter().all(|(given, ..)| *given != spec)).collect();
        for (spec, schema, _) in further.iter().filter(|(spec, ..)| !matches!(spec.role, Role::Dates(_))) {
            let is_usual = |column: &&&Column| {
                !matches!(spec.role, Role::Groups)
                    || column.scope == Scope::Group
                    || column.required && column.across.is_none()
            };
            main.elsewhere.extend(schema.columns().iter().filter(is_usual));
            main.join();
        }
        // Whether a choice is needed may depend on the rest of the table, so the planner asks for it.
        main.required.retain(|column| !is_given(column) && !matches!(column.kind, Kind::Choice(_)));
        main.required.retain(|column| !column.stand_in.is_some_and(&is_given));
        // A table of groups that says what is wanted can name them by itself.
        let has_groups = further.iter().any(|(spec, ..)| matches!(spec.role, Role::Groups));
        main.required
            .extend((has_groups && planner.columns.iter().all(|column| !column.is_wanted)).then_some(planner.group));
        main.sheet.clone_from(&request.hints.sheet);
        main.project = flags.text("project").map(str::to_owned);
        main.lay_out(flags.word("layout").and_then(Layout::named), |column| flags.has(column) && !flags.is_set(column));
        let mut schemas = Self { main, further, plan };
        request.hints.columns.iter().try_for_each(|(name, header)| schemas.map(name, header.trim(), request))?;
        let is_input = |check: &Input| check.name == request.input.name && check.sheet == request.input.sheet;
        if let Some(plan) = schemas.plan.as_ref().filter(|_| request.check.as_ref().is_some_and(is_input)) {
            schemas.main.share_with(plan, planner.decisions);
        }
        Ok(schemas)
    }

    /// Takes a header for a column in each table that may have it.
    fn map(&mut self, name: &str, header: &str, request: &Request) -> Result<(), Fault> {
        let in_plan = self.plan.as_ref().and_then(|plan| plan.column_named(name));
        let is_decision = in_plan.is_some_and(|(column, is_own)| {
            is_own && request.planner.decisions.contains(&column) || name.starts_with(PLAN)
        });
        // A column's own name is not taken for what it could mean in another table.
        let is_own = |schema: &Schema| schema.column_named(name).is_some_and(|(_, is_own)| is_own);
        let has_owner = is_own(&self.main) || self.further.iter().any(|(_, schema, _)| is_own(schema));
        let inputs = self.further.iter_mut().map(|(_, schema, _)| schema).chain([&mut self.main]);
        let inputs = inputs.filter(|schema| !is_decision && (!has_owner || is_own(schema)));
        let plan = self.plan.as_mut().filter(|_| is_decision || in_plan.is_some_and(|(column, _)| !column.is_flag()));
        let takers = inputs.chain(plan).map(|schema| schema.map(name, header)).filter(|&is_taken| is_taken).count();
        if takers == 0 { Err(self.main.unknown(name, header)) } else { Ok(()) }
    }
}

/// The tables, and the schema of a plan to check against them. No table needs a column that `is_given` otherwise.
///
/// Each is read even if another fails, so that one message has all that is open.
pub(super) fn tables(
    request: &Request,
    flags: &Flags,
    is_given: &dyn Fn(&Column) -> bool,
    remarks: &mut Remarks,
) -> Result<(Read, Option<Schema>), Error> {
    request.hints.check()?;
    let rates = Rates::read(&request.hints.exchange, request.hints.decimal.as_deref() == Some("comma"))?;
    let Schemas { main: mut schema, mut further, mut plan } = Schemas::of(request, flags, is_given)?;
    let named = request.tables.iter().map(|(_, input)| input).chain(&request.check);
    schema.taken_sheets = named.filter_map(|input| Some((input.name.clone(), input.sheet.clone()?))).collect();
    let options = Options { excerpt: request.batch.as_ref().map(|batch| &batch.excerpt), ..request.options() };
    let mut error = Error::default();
    let main = error.keep(read::table(&request.input, &schema, options, remarks));
    let mut taken = schema.taken_sheets.clone();
    taken.extend(main.iter().filter_map(sheet_of));
    let mut read = Vec::new();
    for (spec, own, input) in &mut further {
        own.taken_sheets.clone_from(&taken);
        own.elsewhere = main
            .iter()
            .flat_map(|main| &main.columns)
            .map(|stored| stored.column)
            .chain(schema.elsewhere.iter().copied().filter(|column| !own.columns().contains(column)))
            .collect();
        let table = error.keep(read::table(input, own, request.options(), remarks));
        taken.extend(table.iter().filter_map(sheet_of));
        read.extend(table.map(|table| (*spec, table)));
    }
    let schemas = || [&schema].into_iter().chain(further.iter().map(|(_, own, _)| own));
    let have_headers = remarks.titles.chunk_by(|one, other| one.0 == other.0).count() > further.len();
    if have_headers || error.faults().is_empty() {
        // Every question may come from such a slip.
        let misnamed = Error::refuse(schemas().flat_map(|own| own.misnamed(&remarks.titles)));
        misnamed.inspect_err(|_| remarks.doubts.clear())?;
    }
    error.into_result()?;
    let mut main = main.expect("there was no fault");
    remarks.doubts.extend(unread_sheets(&main, &taken).filter(|_| !request.hints.ignore_rest));
    plan.iter_mut().for_each(|plan| plan.taken_sheets.clone_from(&taken));

    let all: Vec<_> = [&main].into_iter().chain(read.iter().map(|(_, table)| table)).collect();
    Error::refuse(schemas().flat_map(|own| own.unmapped(&all)).chain(mistyped(request, &all, remarks)))?;
    check_required(schemas(), &all, remarks)?;

    let is_there = |column: &&Column| flags.has(column) || all.iter().any(|table| table.stored(column).is_some());
    let matters = |names: &&[&Column]| names[0].matters_with.is_empty() || names[0].matters_with.iter().any(is_there);
    let namings: Vec<_> = request.planner.namings.iter().copied().filter(matters).collect();
    Error::gather(read.iter_mut().map(|(_, table)| spread_over_parts(&main, table, request.planner.group)))?;
    let mut named: Vec<_> = [&mut main].into_iter().chain(read.iter_mut().map(|(_, table)| table)).collect();
    unify_names(&mut named, &namings, request.hints.folds_names()?, remarks)?;
    Ok((Read { main, further: read, schema, rates, stubs: Vec::new() }, plan))
}

fn sheet_of(table: &Table) -> Option<(String, String)> {
    Some((table.origin.file.clone(), table.origin.sheet.clone()?))
}

/// The question about each other sheet of the main workbook that fits a further table.
fn unread_sheets<'a>(main: &'a Table, taken: &'a [(String, String)]) -> impl Iterator<Item = Fault> + 'a {
    let file = &main.origin.file;
    let is_unread = move |other: &&OtherSheet| !taken.contains(&(file.clone(), other.name.clone()));
    main.other_sheets.iter().filter(is_unread).map(move |OtherSheet { name, table }| {
        let sheet = |table, sheet: &String| Setting::Sheet { table, file: file.clone(), sheet: sheet.clone() };
        let own = main.origin.sheet.iter().map(|own| Answer::new("plan without it", sheet(MAIN, own)));
        let answers = [Answer::new(format!("read it as the {}", table.replace('_', " ")), sheet(table, name))]
            .into_iter()
            .chain(own);
        let message = format!("the sheet {} is not read, but a plan could depend on it", quoted(name));
        main.origin.fault(None, None, message).asking(answers).unread()
    })
}

/// Asks for the columns that are needed. The run can go on to its other questions if only the main table lacks any.
fn check_required<'a>(
    schemas: impl Iterator<Item = &'a Schema>,
    tables: &[&Table],
    remarks: &mut Remarks,
) -> Result<(), Error> {
    let mut error = Error::default();
    for (index, schema) in schemas.enumerate() {
        let mut givers = if index == 0 { tables.to_vec() } else { vec![tables[index]] };
        let has = |table: &Table, column: &Column| {
            let is_across = table.layout != Layout::Long && column.holds_text();
            is_across || table.places.iter().any(|(name, _)| *name == column.name)
        };
        let is_given = |column: &Column| {
            givers
                .iter()
                .take(if column.is_flag() { usize::MAX } else { 1 })
                .any(|table| has(table, column) && table.choices.contains(&column))
        };
        let missing: Vec<_> = schema
            .required
            .iter()
            .copied()
            .filter(|column| !is_given(column) && !column.stand_in.is_some_and(is_given))
            .collect();
        for column in missing {
            // A table that is made for some columns is where they belong.
            givers.order_by_key(|table| {
                !(column.may_be_blank
                    && table.choices.contains(&column)
                    && !table.choices.iter().any(|other| other.scope == Scope::Group))
            });
            let fault = schema.lacking(column, &givers);
            if index == 0 && tables[0].len > 0 && column.is_flag() && fault.doubt.is_some() {
                remarks.doubts.push(fault)
            } else {
                error.add(fault)
            }
            givers.order_by_key(|table| table.origin.table != MAIN);
        }
    }
    if error.faults().is_empty() && tables.iter().any(|table| table.len == 0) {
        let bare = tables.iter().find(|table| table.len == 0).expect("it was found");
        error.add(bare.origin.fault(None, None, "none of its columns is read; name one as the manual does"));
    }
    error.into_result()
}

/// The faults of headers to ignore or to keep that no table has.
fn mistyped(request: &Request, tables: &[&Table], remarks: &Remarks) -> Vec<Fault> {
    let titles = || remarks.titles.iter().map(|(_, title)| title.as_str());
    let kept = || tables.iter().flat_map(|table| &table.kept).map(|stored| stored.header.as_str());
    let is_there = |typed: &str| {
        remarks.titles.iter().any(|(table, title)| {
            let own = typed.strip_prefix(table).and_then(|rest| rest.strip_prefix(':'));
            [typed].into_iter().chain(own).any(|typed| likeness(typed, title).is_some())
        })
    };
    // A plan to check is read later.
    let ignored = request.hints.ignore.iter().filter(|typed| request.check.is_none() && !is_there(typed));
    let lost = request.hints.keep.iter().filter(|typed| kept().all(|title| likeness(typed, title).is_none()));
    let fault = |(setting, typed): (_, &String)| {
        let meant = nearest(typed, titles().zip(titles())).filter(|meant| likeness(typed, meant).is_none());
        let fix = meant.map_or("spell it as the file does".into(), |meant| format!("did you mean {}?", quoted(meant)));
        Fault::in_setting(Term::Setting(setting), format!("no column is headed {}; {fix}", quoted(typed)))
    };
    ignored.map(|typed| ("ignore", typed)).chain(lost.map(|typed| ("keep", typed))).map(fault).collect()
}
