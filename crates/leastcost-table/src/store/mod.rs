//! Typed columns that know where they came from.

mod data;
mod origin;
mod partition;
pub mod schedule;

pub use data::{Data, Slots, Texts};
pub use origin::{Block, Origin, Records, Unfolding};
pub use partition::Partition;

use std::sync::Arc;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::cell::{self, Currency, Unit};
use crate::diagnostics::words::quoted;
use crate::diagnostics::{Answer, Error, Fault, Message};
use crate::says;
use crate::schema::Column;

/// What stands between the parts of a name, and of its header, that is made of several columns.
pub const JOINER: &str = " / ";

/// The columns in use of one file. Blank rows, totals and columns without any value are gone.
///
/// Packed, it lacks what only reading needs, and holds no cell of a column that is not in use.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Table {
    pub origin: Origin,
    pub len: usize,
    pub columns: Vec<Stored>,
    pub layout: Layout,
    /// Unless the layout is long, the columns that are each headed by a name or by a group.
    pub spread: Vec<Stored>,
    /// The name of each column that was found, with a place in the header that holds it.
    #[serde(skip)]
    pub places: Vec<(&'static str, usize)>,
    /// The columns that are copied to the results, as text.
    pub kept: Vec<Stored>,
    pub unread: Vec<Unread>,
    /// The columns that it could have had.
    pub choices: Vec<&'static Column>,
    /// The headers that the user took for columns, as typed.
    pub mapped: Vec<String>,
    /// Each currency that it names, with the first place and text that does.
    #[serde(skip)]
    pub currencies: Vec<(Currency, Fault)>,
    #[serde(skip)]
    pub other_sheets: Vec<OtherSheet>,
    /// Whether any of its names were given another's spelling.
    pub is_respelt: bool,
    /// The columns that are known to have another name on each row.
    pub distinct: Vec<&'static Column>,
    /// The columns that have a header but no value.
    pub blank: Vec<&'static Column>,
    /// If the file is a scheduler's.
    pub schedule: Option<Arc<schedule::SchedulerFile>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Stored {
    pub column: &'static Column,
    /// As it stands in the file.
    pub header: String,
    pub data: Data,
    /// What the header names.
    pub unit: Unit,
    /// Whether the header is the column's own name.
    pub is_own_name: bool,
    /// Whether the user took the header for the column.
    pub is_mapped: bool,
    /// For names: Arrow's name for the type that their cells had, if that is known.
    pub came_as: Option<String>,
    /// The units that its cells named before a what-if changed them. Plain numbers keep their meaning by those.
    pub former_units: Vec<Unit>,
}

impl Stored {
    pub fn new(column: &'static Column, header: String, data: Data) -> Self {
        let (unit, came_as, former_units) = Default::default();
        Self { column, header, data, unit, is_own_name: true, is_mapped: false, came_as, former_units }
    }

    /// To be called before cells are replaced or dropped.
    pub fn remember_units(&mut self) {
        let named = self.data.slots().map_or(&[][..], Slots::units).iter().filter(|unit| unit.of.is_some());
        for unit in named.map(|unit| unit.over(self.unit)) {
            if !self.former_units.contains(&unit) {
                self.former_units.push(unit);
            }
        }
    }
}

/// A sheet of the same workbook that was not read, and the table of the run that it would fit.
#[derive(Clone)]
pub struct OtherSheet {
    pub name: String,
    pub table: &'static str,
}

/// A column that was not read, though the user did not name it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Unread {
    pub header: String,
    /// Its first cells that are filled.
    #[serde(skip)]
    pub sample: Vec<String>,
    pub is_in_doubt: bool,
    /// Whether the header stands in the file, and is not made of the column's letters.
    pub is_headed: bool,
}

impl Unread {
    /// Roughly what the sample holds, if it is in doubt and all of it is numbers.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        self.figures().filter(|_| self.is_in_doubt)
    }

    /// The same, even if it is harmless.
    pub(crate) fn figures(&self) -> Option<Vec<f64>> {
        self.sample.iter().map(|text| Some(cell::figure(text)?.slot.number()?.to_f64())).collect()
    }
}

impl Table {
    #[inline]
    pub fn stored(&self, column: &Column) -> Option<&Stored> {
        self.columns.iter().find(|stored| stored.column == column)
    }

    #[inline]
    pub fn texts(&self, column: &Column) -> Option<&Texts> {
        self.stored(column)?.data.texts()
    }

    #[inline]
    pub fn slots(&self, column: &Column) -> Option<&Slots> {
        self.stored(column)?.data.slots()
    }

    /// A fault in one cell.
    pub fn fault(&self, row: usize, column: &Column, message: impl Into<Message>) -> Fault {
        let header = self.stored(column).map_or(column.name, |stored| &stored.header);
        self.origin.fault(Some(self.origin.record(row)), Some(header), message)
    }

    /// A question about a column that is read, as a whole or at a row.
    pub fn doubt(
        &self,
        row: Option<usize>,
        column: &Column,
        message: impl Into<Message>,
        answers: impl IntoIterator<Item = Answer>,
    ) -> Fault {
        let header = self.stored(column).map_or(column.name, |stored| &stored.header);
        let fault = self.origin.fault(row.map(|row| self.origin.record(row)), Some(header), message);
        fault.asking(answers).in_table(self.origin.table)
    }

    /// Refuses the empty cells of a column of names that may repeat, as merged cells leave them.
    pub fn refuse_blanks(&self, column: &Column) -> Result<(), Error> {
        let message = says!["the cell is empty; name the ", column.name, " on every row, also where cells were merged"];
        let mut blanks = self.texts(column).into_iter().flat_map(Texts::blanks);
        match self.stored(column).filter(|stored| !stored.is_own_name && !stored.is_mapped && !column.required) {
            Some(guessed) => {
                let doubt = |row| self.doubt(Some(row), column, message, [Answer::ignoring(&guessed.header)]);
                Error::refuse(blanks.next().map(doubt))
            }
            None => Error::refuse(blanks.map(|row| self.fault(row, column, message.clone()))),
        }
    }

    /// The row of each name in a column, which must have none twice.
    pub fn rows_by_name(&self, column: &Column) -> Result<HashMap<&str, usize>, Error> {
        let (names, mut rows) = (self.texts(column), HashMap::default());
        Error::refuse((0..self.len).filter_map(|row| {
            let name = names.map_or("", |names| names.get(row));
            let before = self.origin.row_number(rows.insert(name, row)?);
            let message = format!("{} is on row {before} too; keep one row for each {}", quoted(name), column.name);
            Some(self.fault(row, column, message))
        }))?;
        Ok(rows)
    }

    /// The column whose names head those that stand side by side, if any do.
    pub fn spread_by(&self, group: &'static Column) -> Option<&'static Column> {
        let across = self.spread.first()?.column.across?;
        Some(if self.layout == Layout::Columns { group } else { across })
    }

    /// Keeps these rows, in this order.
    pub(crate) fn select(&mut self, rows: &[u32]) {
        self.columns
            .iter_mut()
            .chain(&mut self.spread)
            .chain(&mut self.kept)
            .for_each(|stored| stored.data = stored.data.select(rows));
        self.len = rows.len();
    }

    /// The same, where each row keeps its place in the file.
    pub fn arrange(&mut self, mut rows: Vec<u32>) {
        self.select(&rows);
        rows.iter_mut().for_each(|row| *row = self.origin.place(*row as usize) as u32);
        self.origin.order = Some(rows);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Layout {
    /// Nothing is spread.
    #[default]
    Long,
    /// A row for each group, and a column for each name.
    Wide,
    /// A row for each name, and a column for each group.
    Columns,
    /// A row for each column, and a column for each name. It is unfolded to the long layout.
    Rows,
}
