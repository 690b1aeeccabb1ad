//! From the bytes of a file to a [`Table`].
//!
//! Each format becomes a grid of loose cells. The rest is the same for all: find the header, collect
//! the columns in use, settle how the file writes numbers and dates, and leave out totals.

mod collect;
mod dialect;
mod head;
mod header;
mod identity;
mod label;
mod layout;
mod list;
mod matrix;
mod names;
mod open;
mod options;
mod preview;
mod schedule;
mod schema;
mod series;
mod settle;
mod sheet;
mod tidy;
mod totals;
mod unfold;

pub use label::is_total;
pub use names::{has_clues, is_identifier};
pub use options::{Excerpt, Hints, Options};
pub use preview::{Headed, Preview, Previews, Usage};
pub use schema::Schema;

use std::borrow::Cow;

use crate::cell::{Unit, unit_in_header};
use crate::diagnostics::{Error, Message, Remarks};
use crate::format::Input;
use crate::format::grid::Grid;
use crate::store::{Layout, Origin, Stored, Table, Unused};
use crate::work::Stage;
use header::Header;

pub fn table(input: &Input, schema: &Schema, options: Options<'_>, remarks: &mut Remarks) -> Result<Table, Error> {
    options.progress.begin(Stage::Reading, 0);
    let numbers = options.excerpt.map(|excerpt| excerpt.rows.clone());
    let origin = Origin { file: input.name.clone(), first_row: 1, numbers, ..Origin::default() };
    let (mut schema, mut hints) = (Cow::Borrowed(schema), options.hints.clone());
    if input.sheet.is_some() {
        schema.to_mut().sheet.clone_from(&input.sheet);
    }
    for (name, header) in &input.columns {
        schema.to_mut().map(name, header)?;
    }
    hints.ignore.extend_from_slice(&input.ignore);
    let (schema, options) = (&*schema, Options { hints: &hints, ..options });
    options.previews.inspect(|previews| previews.begin(schema));
    let mut reader = Reader { schema, options, remarks, origin };
    let table = open::read(input, &mut reader).inspect(|table| reader.preview(|preview| preview.finish(table)));
    options.progress.begin(Stage::Reading, 0);
    table
}

/// What every step of reading one file needs.
struct Reader<'a> {
    schema: &'a Schema,
    options: Options<'a>,
    remarks: &'a mut Remarks,
    origin: Origin,
}

impl Reader<'_> {
    /// A fault in the file as a whole.
    fn fault(&self, message: impl Into<Message>) -> Error {
        self.origin.fault(None, None, message).into()
    }

    /// Whether the table is part of a larger one, so that nothing can be told from its rows alone.
    fn is_batch(&self) -> bool {
        self.origin.numbers.is_some()
    }

    fn warn(&mut self, message: impl Into<Message>) {
        self.remarks.warnings.push(self.origin.warning(message));
    }

    fn table(&mut self, grid: &dyn Grid) -> Result<Table, Error> {
        let list = if self.schema.role == schema::Part::Dates { list::BareList::of(grid, self)? } else { None };
        let grid = list.as_ref().map_or(grid, |list| list);
        self.origin.first_row = usize::from(!grid.habits().is_keyed);
        let header = Header::find(grid, self)?;
        self.preview_cells(grid, &header);
        let Some(long) = unfold::Unfolded::of(grid, &header, self)? else { return self.rows(grid, header) };
        self.preview(Preview::unfold);
        let mut schema = self.schema.clone();
        (schema.layout, schema.unfolds) = (Some(Layout::Long), None);
        let mut reader =
            Reader { schema: &schema, options: self.options, remarks: self.remarks, origin: self.origin.clone() };
        let unfolded = Header::find(&long, &mut reader)?;
        let mut table = reader.rows(&long, unfolded)?;
        table.titles.extend(header.titles);
        Ok(table)
    }

    fn rows(&mut self, grid: &dyn Grid, mut header: Header) -> Result<Table, Error> {
        let bound = if matrix::bind(&mut header, self)? { Ok(()) } else { header.bind(grid, self) };
        self.preview(|preview| preview.bind(&header, self.schema));
        bound?;
        self.origin.header = header.record;
        let mut is_used: Vec<_> = header.titles.iter().map(String::is_empty).collect();
        header.bindings.iter().flat_map(|binding| &binding.places).for_each(|&place| is_used[place] = true);
        let narrowed = grid.narrowed(&is_used).map_err(|message| self.fault(message))?;
        let mut found = collect::rows(narrowed.as_deref().unwrap_or(grid), &header, self)?;
        drop(narrowed);
        self.origin.records = std::mem::take(&mut found.records);
        let currency = settle::conventions(grid, &header, &mut found, self);

        let stored = header.bindings.iter().zip(std::mem::take(&mut found.columns));
        let columns = stored.map(|(binding, data)| {
            // The header of a spread column is a period or an item.
            let names_unit = !binding.column.may_spread || header.layout == Layout::Long;
            let unit =
                if names_unit { unit_in_header(&binding.header, binding.column.measure) } else { Unit::default() };
            Stored {
                unit,
                is_inferred: binding.how.is_inferred(),
                is_mapped: binding.how == names::Match::Mapped,
                ..Stored::new(binding.column, binding.header.clone(), data)
            }
        });
        let (kept, columns) = columns.partition(|stored| stored.column == &header::KEPT);
        let unused = |&place: &usize| Unused {
            header: header.titles[place].clone(),
            sample: header.cells_at(place).map(str::to_owned).collect(),
        };
        let (origin, unused) = (self.origin.clone(), header.unused.iter().map(unused).collect());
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
            kept,
            unused,
            titles: header.titles.clone(),
            currency: None,
            blank: Vec::new(),
            schedule: None,
        };
        table.currency = found.error.keep(currency).flatten();
        std::mem::take(&mut found.error).into_result()?;
        series::finish(&mut table, grid, &header, &mut found, self);
        totals::leave_out(&mut table, std::mem::take(&mut found.labelled), self)?;
        settle::currency_column(&mut table)?;
        layout::finish(&mut table, self);
        matrix::finish(&mut table, self);
        tidy::finish(&mut table, grid, &header, &found, self)?;
        Ok(table)
    }
}
