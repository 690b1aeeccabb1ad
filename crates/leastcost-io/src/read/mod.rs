//! From the bytes of a file to a [`Table`].
//!
//! Each format becomes a [`Grid`](grid::Grid) of loose cells. The rest is the same for all: find the header, collect
//! the columns in use, settle how the file writes numbers and dates, and leave out totals.

mod cell;
mod collect;
mod convention;
mod format;
mod grid;
mod head;
mod header;
mod label;
mod layout;
mod limits;
mod list;
mod schema;
mod series;
mod settle;
mod tidy;
mod title;
mod totals;

pub(crate) use cell::{Currency, Dated, Spelling, dates, is_dated, month_named};
pub(crate) use convention::{Conventions, flag};
pub(crate) use label::is_total;
pub(crate) use layout::{LAYOUT, Layout};
pub(crate) use schema::Schema;

use crate::results::Remarks;
use crate::table::{Origin, Stored, Table};
use crate::{Error, Input, Request, Stage};
use grid::Grid;
use header::Header;

pub(crate) fn table(input: &Input, schema: &Schema, request: &Request, remarks: &mut Remarks) -> Result<Table, Error> {
    request.progress.begin(Stage::Reading, 0);
    let batch = request.batch.as_ref().filter(|_| std::ptr::eq(input, &request.input));
    let numbers = batch.map(|batch| batch.rows.clone());
    let origin = Origin { file: input.name(), first_row: 1, numbers, ..Origin::default() };
    let mut reader = Reader { schema, request, remarks, origin };
    let table = format::read(input, &mut reader);
    request.progress.begin(Stage::Reading, 0);
    table
}

/// What every step of reading one file needs.
struct Reader<'a> {
    schema: &'a Schema,
    request: &'a Request,
    remarks: &'a mut Remarks,
    origin: Origin,
}

impl Reader<'_> {
    /// A fault in the file as a whole.
    fn fault(&self, message: impl Into<String>) -> Error {
        self.origin.fault(None, None, message).into()
    }

    /// Whether the table is part of a larger one, so that nothing can be told from its rows alone.
    fn is_batch(&self) -> bool {
        self.origin.numbers.is_some()
    }

    fn warn(&mut self, message: impl Into<String>) {
        self.remarks.warnings.push(self.origin.warning(message));
    }

    fn table(&mut self, grid: &dyn Grid) -> Result<Table, Error> {
        let list = if self.schema.role == schema::Role::Dates { list::BareList::of(grid, self)? } else { None };
        let grid = list.as_ref().map_or(grid, |list| list);
        self.origin.first_row = usize::from(!grid.habits().is_keyed);
        let header = Header::read(grid, self)?;
        self.origin.header = header.record;
        let mut found = collect::rows(grid, &header, self)?;
        self.origin.records = std::mem::take(&mut found.records);
        let currency = settle::conventions(grid, &header, &mut found, self);

        let stored = header.bindings.iter().zip(std::mem::take(&mut found.columns));
        let columns =
            stored.map(|(binding, data)| Stored { column: binding.column, header: binding.header.clone(), data });
        let (origin, unused) = (self.origin.clone(), header.unused.iter().map(|&place| header.titles[place].clone()));
        let (unused, columns) = (unused.collect(), columns.collect());
        let (len, layout, spread) = (found.len, header.layout, Vec::new());
        let places =
            header.bindings.iter().flat_map(|binding| binding.places.iter().map(|&place| (binding.column.name, place)));
        let mut table = Table {
            origin,
            len,
            columns,
            layout,
            spread,
            places: places.collect(),
            unused,
            currency: None,
            blank: Vec::new(),
        };
        table.currency = found.error.keep(currency).flatten();
        std::mem::take(&mut found.error).into_result()?;
        series::finish(&mut table, grid, &header, &mut found, self);
        totals::leave_out(&mut table, std::mem::take(&mut found.labelled), self)?;
        layout::finish(&mut table, self);
        tidy::finish(&mut table, grid, &header, &found, self)?;
        Ok(table)
    }
}
