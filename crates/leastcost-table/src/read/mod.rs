//! From the bytes of a file to a [`Table`], or to the questions that must be answered first.
//!
//! Each format becomes a grid of loose cells. The rest is the same for all: find the table, put it in long form, match
//! its headers, collect the columns in use, and account for every other column and for the rows that may be totals.

mod audit;
mod claims;
mod collect;
mod currencies;
mod head;
mod header;
mod identity;
mod label;
mod lacking;
mod ledger;
mod list;
mod matching;
mod meanings;
mod open;
mod options;
mod parts;
mod preview;
mod sample;
mod schedule;
mod schema;
mod separator;
mod series;
mod settle;
mod sheet;
mod sums;
mod survey;
mod tidy;
mod totals;
mod unfold;
mod wide;

pub use header::{CURRENCY, KEPT};
pub use label::{is_plain_total, is_total};
pub use matching::is_identifier;
pub use meanings::{may_mean, meaning_of};
pub use options::{Excerpt, Hints, Options};
pub use preview::{Headed, Preview, Previews, Usage};
pub use schema::Schema;

use std::borrow::Cow;

use crate::cell::{Unit, unit_in_header};
use crate::diagnostics::{Error, Fault, Message, Remarks};
use crate::format::Input;
use crate::format::grid::{Grid, TEXT, type_at};
use crate::schema::title::likeness;
use crate::store::{Layout, Origin, OtherSheet, Stored, Table, Unread};
use crate::work::Stage;
use header::{Binding, Header};
use matching::Match;
use unfold::Folded;
use wide::Shape;

/// Questions go to the `remarks`, and reading goes on as if each had its likeliest answer, so that all are found at once.
pub fn table(input: &Input, schema: &Schema, options: Options<'_>, remarks: &mut Remarks) -> Result<Table, Error> {
    options.progress.begin(Stage::Reading, 0);
    let numbers = options.excerpt.map(|excerpt| excerpt.rows.clone());
    let origin = Origin { table: schema.table, file: input.name.clone(), first_row: 1, numbers, ..Origin::default() };
    let mut schema = Cow::Borrowed(schema);
    if input.sheet.is_some() {
        schema.to_mut().sheet.clone_from(&input.sheet);
    }
    options.previews.inspect(|previews| previews.begin(&schema, &input.name));
    let mut reader = Reader { schema: &schema, options, remarks, origin, other_sheets: Vec::new() };
    let table = open::read(input, &mut reader).inspect(|table| reader.preview(|preview| preview.finish(table)));
    options.progress.begin(Stage::Reading, 0);
    table.map(|table| Table { other_sheets: reader.other_sheets, ..table })
}

/// What every step of reading one file needs.
struct Reader<'a> {
    schema: &'a Schema,
    options: Options<'a>,
    remarks: &'a mut Remarks,
    origin: Origin,
    other_sheets: Vec<OtherSheet>,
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

    fn ask(&mut self, doubt: Fault) {
        self.remarks.doubts.push(doubt.in_table(self.origin.table));
    }

    fn table(&mut self, grid: &dyn Grid) -> Result<Table, Error> {
        let list = if self.schema.role == schema::Part::Dates { list::BareList::of(grid, self)? } else { None };
        let grid = list.as_ref().map_or(grid, |list| list);
        self.origin.first_row = usize::from(!grid.dialect().is_keyed);
        let mut header = Header::find(grid, self)?;
        self.preview_cells(grid, &header);
        let mut claims = header.claims(self.schema);
        let shape = Shape::of(&mut header, &mut claims, self)?;
        if shape.is_none() {
            header.claim_by_cells(&mut claims, self.schema);
        }
        header.bind(claims, self)?;
        header.widen_last_list(grid);
        self.preview(|preview| preview.bind(&header, self.schema));
        self.remarks
            .notes
            .extend(shape.iter().filter(|_| self.schema.pairs.is_none()).map(|shape| shape.sentence().into()));
        match shape.filter(Shape::unfolds) {
            Some(shape) => self.unfolded(grid, &header, &shape),
            None => self.rows(grid, &header),
        }
    }

    fn unfolded(&mut self, grid: &dyn Grid, wide: &Header, shape: &Shape) -> Result<Table, Error> {
        self.preview(|preview| preview.unfold(shape));
        let folded = Folded::read(grid, wide, shape, self)?;
        let is_blank = |place| wide.is_whole && wide.cells_at(place).is_empty();
        let unread = ledger::account(grid, wide, &folded.left_out, is_blank, self);
        let (long, mut header) = folded.unfold(grid.dialect(), self)?;
        let claims = header.claims(self.schema);
        header.bind(claims, self)?;
        let mut table = self.rows(&long, &header)?;
        for stored in table.columns.iter_mut().chain(&mut table.kept) {
            let place = wide.titles.iter().position(|title| *title == stored.header);
            stored.came_as = place.and_then(|place| type_at(grid, wide.record, place));
        }
        table.unread.extend(unread);
        table.mapped.extend(self.mapped_in(wide));
        Ok(table)
    }

    fn rows(&mut self, grid: &dyn Grid, header: &Header) -> Result<Table, Error> {
        self.origin.header = header.record;
        let is_blank_at_first = |place| header.cells_at(place).is_empty();
        if header.bindings.is_empty() && !header.below.is_empty() && !self.schema.is_plan() {
            let unread = ledger::account(grid, header, &[], is_blank_at_first, self);
            // With some rows, the planner gets as far as asking for what it lacks.
            let len = if unread.iter().any(|each| each.is_in_doubt) { header.below.len() } else { 0 };
            let mut table = Table { len, ..self.bare(header, unread) };
            header.below.iter().take(len).enumerate().for_each(|(row, own)| table.origin.records.note(row, own.0));
            return Ok(table);
        }
        let mut gone = Vec::new();
        let mut filled = Default::default();
        let table = self.collect(grid, header, &mut gone, &mut filled);
        // The columns are accounted for even if cells are faulty, as a wrong reading of them may be the cause.
        let is_blank = |place| is_blank_at_first(place) && !filled.contains_key(&place);
        let unread = ledger::account(grid, header, &gone, is_blank, self);
        collect::ask_about_strays(grid, header, &filled, self);
        table.map(|table| Table { unread, ..table })
    }

    /// Adds the records of totals to `gone`, and to `filled` what it finds where the first rows had nothing.
    fn collect(
        &mut self,
        grid: &dyn Grid,
        header: &Header,
        gone: &mut Vec<usize>,
        filled: &mut collect::Strays,
    ) -> Result<Table, Error> {
        let mut is_used: Vec<_> =
            (0..header.titles.len()).map(|place| header.is_open(place) && header.cells_at(place).is_empty()).collect();
        header.bindings.iter().flat_map(|binding| &binding.places).for_each(|&place| is_used[place] = true);
        let narrowed = grid.narrowed(&is_used).map_err(|message| self.fault(message))?;
        let mut found = collect::rows(narrowed.as_deref().unwrap_or(grid), header, self)?;
        drop(narrowed);
        *filled = std::mem::take(&mut found.strays);
        self.origin.records = std::mem::take(&mut found.records);
        let settled = settle::conventions(grid, header, &mut found, self);
        found.error.keep(settled);
        std::mem::take(&mut found.error).into_result()?;

        let stored = header.bindings.iter().zip(std::mem::take(&mut found.columns));
        let columns = stored.map(|(binding, data)| Stored {
            unit: self.unit_of(binding, header),
            is_own_name: binding.how == Match::Name,
            is_mapped: binding.how == Match::Mapped,
            came_as: match binding.places[..] {
                [place] if binding.column.holds_text() => type_at(grid, header.record, place),
                _ => Some(TEXT.into()),
            },
            ..Stored::new(binding.column, binding.header.clone(), data)
        });
        let (kept, columns) = columns.partition(|stored| stored.column == &header::KEPT);
        let mut table = Table { len: found.len, columns, kept, ..self.bare(header, Vec::new()) };
        series::finish(&mut table, grid, header, &mut found, self);
        *gone = totals::leave_out(&mut table, std::mem::take(&mut found.suspects), self)?;
        currencies::gather(&mut table, header, &found.evidence, self)?;
        tidy::finish(&mut table, header, &found, self)?;
        Ok(table)
    }

    /// The table without its rows.
    fn bare(&self, header: &Header, unread: Vec<Unread>) -> Table {
        let places =
            header.bindings.iter().flat_map(|binding| binding.places.iter().map(|&place| (binding.column.name, place)));
        Table {
            origin: self.origin.clone(),
            layout: header.layout,
            places: places.collect(),
            choices: self.schema.columns.clone(),
            mapped: self.mapped_in(header),
            unread,
            ..Table::default()
        }
    }

    /// The headers that the user took for columns, as typed, as far as the table has them.
    fn mapped_in(&self, header: &Header) -> Vec<String> {
        let typed = self.schema.mapped.iter().map(|mapping| &mapping.header);
        typed.filter(|typed| !header.places_of(typed).is_empty()).cloned().collect()
    }

    /// The unit that the user gives with a header, or else the one that it names.
    fn unit_of(&self, binding: &Binding, header: &Header) -> Unit {
        // The header of a spread column is a period or an item.
        if header.layout != Layout::Long && Some(binding.column) == self.schema.wide {
            return Unit::default();
        }
        let is_said = |mapping: &&schema::Mapping| {
            mapping.column == binding.column
                && !mapping.unit.is_empty()
                && likeness(&mapping.header, &binding.header).is_some()
        };
        match self.schema.mapped.iter().find(is_said) {
            Some(mapping) => unit_in_header(&format!("({})", mapping.unit), binding.column),
            None => unit_in_header(&binding.header, binding.column),
        }
    }
}
