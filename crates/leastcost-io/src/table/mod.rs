//! Typed columns that know where they came from, and the groups, flags and names laid over them.

mod field;
mod flags;
mod forms;
mod group;
mod grouping;
mod inputs;
mod names;
mod origin;
mod partition;
mod slot;
mod store;

pub(crate) use field::Field;
pub(crate) use flags::Flags;
pub(crate) use forms::Forms;
pub(crate) use group::Group;
pub(crate) use grouping::Tables;
pub(crate) use inputs::Inputs;
pub(crate) use origin::{Origin, Records};
pub(crate) use partition::Partition;
pub(crate) use slot::Slot;
pub(crate) use store::{Data, Slots, Texts};

use crate::read::{Currency, Layout};
use crate::{Column, Error, Fault};

/// The columns in use of one file. Blank rows, totals and columns without any value are gone.
pub(crate) struct Table {
    pub(crate) origin: Origin,
    pub(crate) len: usize,
    pub(crate) columns: Vec<Stored>,
    pub(crate) layout: Layout,
    /// Unless the layout is long, the columns that are each headed by a name or by a group.
    pub(crate) spread: Vec<Stored>,
    /// The name of each column that was found, with a place in the header that holds it.
    pub(crate) places: Vec<(&'static str, usize)>,
    /// The headers that were not used.
    pub(crate) unused: Vec<String>,
    pub(crate) currency: Option<Currency>,
    /// The columns that have a header but no value.
    pub(crate) blank: Vec<&'static Column>,
}

pub(crate) struct Stored {
    pub(crate) column: &'static Column,
    /// As it stands in the file.
    pub(crate) header: String,
    pub(crate) data: Data,
}

impl Table {
    #[inline]
    pub(crate) fn stored(&self, column: &Column) -> Option<&Stored> {
        self.columns.iter().find(|stored| stored.column == column)
    }

    #[inline]
    pub(crate) fn texts(&self, column: &Column) -> Option<&Texts> {
        self.stored(column)?.data.texts()
    }

    #[inline]
    pub(crate) fn slots(&self, column: &Column) -> Option<&Slots> {
        self.stored(column)?.data.slots()
    }

    /// A fault in one cell.
    pub(crate) fn fault(&self, row: usize, column: &Column, message: impl Into<String>) -> Fault {
        let header = self.stored(column).map_or(column.name, |stored| &stored.header);
        self.origin.fault(Some(self.origin.record(row)), Some(header), message)
    }

    /// Refuses the empty cells of a column of names that may repeat, as merged cells leave them.
    fn refuse_blanks(&self, column: &Column) -> Result<(), Error> {
        let message = format!("the cell is empty; name the {} on every row, also where cells are merged", column.name);
        Error::refuse(
            self.texts(column).into_iter().flat_map(Texts::blanks).map(|row| self.fault(row, column, &message)),
        )
    }

    /// Keeps these rows, in this order.
    pub(crate) fn select(&mut self, rows: &[u32]) {
        self.columns.iter_mut().chain(&mut self.spread).for_each(|stored| stored.data = stored.data.select(rows));
        self.len = rows.len();
    }
}
