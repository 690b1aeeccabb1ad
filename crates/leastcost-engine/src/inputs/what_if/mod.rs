//! Changes to the tables as they were read: `set`, `scale` and `without`.
//!
//! They are made in the cells, so that no planner knows of them. A column goes by its name here, since a further table
//! has columns of its own, such as the `unit_cost` of price breaks.

mod scale;
mod set;
mod without;

use leastcost_table::schema::Column;
use leastcost_table::store::{Stored, Table};

pub use scale::Scaling;
pub use set::Rivals;
pub use without::{LeaveOut, leave_out};

fn all_stored(table: &Table) -> impl Iterator<Item = &Stored> {
    table.columns.iter().chain(&table.spread)
}

/// A column's name, for a sentence.
fn in_words(column: &Column) -> String {
    column.name.replace('_', " ")
}
