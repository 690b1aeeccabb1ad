//! Solving a table in batches of whole questions, on many machines, with the results that one run would give.
//!
//! Whatever a run works out from the whole table is either told to each batch, or not worked out at all.

use leastcost_table::diagnostics::{Error, Fault, Remarks};
use leastcost_table::store::Layout;

use super::{asking, posing, reading};
use crate::inputs::Inputs;
use crate::run::Request;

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
}

/// Reads the tables of a request, and solves nothing.
pub fn survey(request: &Request, warnings: &mut Vec<Fault>) -> Result<Survey, Error> {
    let (flags, mut remarks) = (request.read_flags()?, Remarks::default());
    let read = reading::tables(request, &flags, |column| flags.has(column), &mut remarks);
    let tables = read.and_then(|(read, _)| posing::arrange(request, read, &flags, &mut remarks));
    warnings.append(&mut remarks.warnings);
    let inputs = match tables {
        Ok(tables) if remarks.doubts.is_empty() => Inputs::new(tables, flags),
        other => return Err(asking::vet(asking::gather(&mut remarks, other.err(), request), request, super::attempt)),
    };
    if request.is_strict && !warnings.is_empty() {
        return Err(super::as_errors(std::mem::take(warnings)));
    }
    // Only a batch with all rows can tell that a group which is wanted has none.
    let (table, ties) = (inputs.table(), request.planner.ties);
    let is_tied = inputs.lists_wanted() || ties.iter().any(|column| inputs.has(column) || table.blank.contains(column));
    if table.origin.unfolding.is_some() {
        let message = "a table in this layout cannot be solved in batches; unpivot it, so that each value has a row";
        return Err(table.origin.fault(None, None, message).into());
    }
    let layout = Some(table.layout).filter(|&layout| layout != Layout::Long).map(Layout::name);
    let names = table.texts(request.planner.row_name).into_iter();
    let names = names.flat_map(|names| (0..table.len).map(|row| names.get(row).to_owned())).collect();
    let kept = inputs.all_tables().flat_map(|table| &table.kept).map(|stored| stored.header.clone()).collect();
    Ok(Survey { layout, names, kept, places: table.places.clone(), is_tied })
}
