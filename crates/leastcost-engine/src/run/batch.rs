//! Solving a table in batches of whole questions, on many machines, with the results that one run would give.
//!
//! Whatever a run works out from the whole table is either told to each batch, or not worked out at all.

use std::sync::Arc;

use leastcost_table::diagnostics::{Error, Fault, MAIN, Remarks};
use leastcost_table::store::{Layout, Table};

use super::{asking, posing, reading};
use crate::inputs::Inputs;
use crate::planner::Planner;
use crate::run::Request;
use crate::value::Heading;

/// How some rows of a table are read.
pub struct Survey {
    /// The name of the layout, unless it is long.
    pub layout: Option<&'static str>,
    /// The name of each column in use, with a place in the table that holds it.
    pub places: Vec<(&'static str, usize)>,
    /// The names of the rows, if they have any.
    pub names: Vec<String>,
    /// The headers that are kept, of all tables.
    pub kept: Vec<String>,
    /// Whether groups may be tied together, so that they cannot be solved apart.
    pub is_tied: bool,
    /// The columns that the plan of any batch may have, but for the group's and those that are kept.
    pub headings: Vec<Heading>,
}

/// The number of a row of each group, with what the group shares with others. `None` if that may be anything.
pub type Shares = Vec<(usize, Option<Vec<String>>)>;

fn read(request: &Request, warnings: &mut Vec<Fault>) -> Result<Inputs, Error> {
    let (flags, mut remarks) = (request.read_flags()?, Remarks::default());
    let read = reading::tables(request, &flags, &|column| flags.has(column), &mut remarks);
    let tables = read.and_then(|(read, _)| posing::arrange(request, read, &flags, &mut remarks));
    warnings.append(&mut remarks.warnings);
    let inputs = match tables {
        Ok(tables) if remarks.doubts.is_empty() => Inputs::new(tables, flags),
        other => return Err(asking::vet(asking::gather(&mut remarks, other.err(), request), request, super::attempt)),
    };
    if request.is_strict && !warnings.is_empty() {
        return Err(super::as_errors(std::mem::take(warnings)));
    }
    Ok(inputs)
}

/// Only all rows together show that a group which is wanted has none, or that a row of a further table is not used.
fn needs_all_rows(inputs: &Inputs, planner: &Planner) -> bool {
    let names_rows = |table: &Table| table.origin.table != MAIN && table.stored(planner.row_name).is_some();
    inputs.lists_wanted() || inputs.all_tables().any(names_rows)
}

/// Reads the tables of a request, and says what ties its groups to others.
pub fn shares(request: &Request, warnings: &mut Vec<Fault>) -> Result<Shares, Error> {
    let inputs = Arc::new(read(request, warnings)?);
    let may_split = !needs_all_rows(&inputs, request.planner);
    let groups = (0..inputs.group_count()).map(|index| inputs.group(index)).filter(|group| group.len() > 0);
    Ok(groups
        .map(|group| (group.row_number(0), may_split.then(|| (request.planner.shares)(&group)).flatten()))
        .collect())
}

/// Reads the tables of a request, and solves nothing.
pub fn survey(request: &Request, warnings: &mut Vec<Fault>) -> Result<Survey, Error> {
    let inputs = read(request, warnings)?;
    let (table, ties) = (inputs.table(), request.planner.ties);
    let is_tied = needs_all_rows(&inputs, request.planner)
        || ties.iter().any(|column| inputs.has(column) || table.blank.contains(column));
    if table.origin.unfolding.is_some() {
        let message = "a table in this layout cannot be solved in batches; unpivot it, so that each value has a row";
        return Err(table.origin.fault(None, None, message).into());
    }
    let layout = Some(table.layout).filter(|&layout| layout != Layout::Long).map(Layout::name);
    let names = table.texts(request.planner.row_name).into_iter();
    let names = names.flat_map(|names| (0..table.len).map(|row| names.get(row).to_owned())).collect();
    let kept = inputs.all_tables().flat_map(|table| &table.kept).map(|stored| stored.header.clone()).collect();
    Ok(Survey {
        layout,
        names,
        kept,
        places: table.places.clone(),
        is_tied,
        headings: (request.planner.headings)(&inputs),
    })
}
