//! Solving a table in batches of whole groups, on many machines, with the results that one run would give.
//!
//! Whatever a run works out from the whole table is either told to each batch, or not worked out at all.

use std::sync::Arc;

use crate::read::Layout;
use crate::results::Remarks;
use crate::table::Flags;
use crate::{Error, Request, run};

/// Marks the input as some of a larger table's groups.
///
/// All of its rows are then data, a column may be empty, and a flag may be of use to other batches only.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    /// The number of each row in the whole table, from 1.
    pub rows: Arc<[usize]>,
    /// Every period of the whole table.
    pub periods: Arc<[String]>,
    /// Whether the columns are those that a [`survey`] found to be in use.
    pub is_surveyed: bool,
}

/// How some rows of a table are read.
pub struct Survey {
    /// The name of the layout, unless it is long.
    pub layout: Option<&'static str>,
    /// The name of each column in use, with a place in the table that holds it.
    pub places: Vec<(&'static str, usize)>,
    /// The names of the rows, if they have any.
    pub names: Vec<String>,
}

/// Reads the tables of a request, and solves nothing.
pub fn survey(request: &Request, warnings: &mut Vec<String>) -> Result<Survey, Error> {
    let (flags, mut remarks) = (Flags::read(request)?, Remarks::default());
    let tables = run::read_tables(request, &flags, |column| flags.has(column), &mut remarks);
    warnings.append(&mut remarks.warnings);
    let table = tables?.main;
    let layout = match table.layout {
        Layout::Long => None,
        Layout::Wide => Some("wide"),
        Layout::Columns => Some("columns"),
    };
    let names = table.texts(request.planner.row_name).into_iter();
    let names = names.flat_map(|names| (0..table.len).map(|row| names.get(row).to_owned())).collect();
    Ok(Survey { layout, names, places: table.places })
}
