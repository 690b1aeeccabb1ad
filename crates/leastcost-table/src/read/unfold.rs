//! Puts a table with names across into the long form which it stands for. Faults keep their places in the file.
//!
//! The record of a textbook or of MRP has a row for each column, such as demand and receipts, under the periods. A bid
//! sheet has a row for each item with its unit prices under the sources, and may end in rows of the sources' terms.

use std::sync::Arc;

use foldhash::HashMap;

use super::Reader;
use super::head::Head;
use super::header::{Binding, CURRENCY, Entry, Header, KEPT, Source};
use super::label::{Label, is_decoration};
use super::matching::Match;
use super::parts::Parts;
use super::sums::{Figure, Lines};
use super::totals::{self, Suspect};
use super::wide::Shape;
use crate::cell::{Cell, Unit, currency_in_header, figure};
use crate::diagnostics::Error;
use crate::diagnostics::words::quoted;
use crate::format::grid::{Broken, Dialect, Grid, Visitor};
use crate::schema::title::{key, split_unit};
use crate::schema::{Dimension, Measure};
use crate::store::{Block, Layout, Unfolding};
use crate::words::Sense;

type Cells = Vec<Cell<'static>>;

pub(super) struct Unfolded {
    dialect: Dialect,
    /// The names' title, those of the columns beside them, and those of the fields.
    titles: Vec<String>,
    names: Vec<String>,
    groups: Vec<Group>,
    /// The fields that all groups have.
    shared: Vec<Field>,
}

/// Its place among the titles, and its cell under each name.
type Field = (usize, Cells);

/// What the rows of one block hold.
struct Group {
    beside: Cells,
    fields: Vec<Field>,
}

struct Row {
    record: usize,
    cells: Cells,
}

impl Row {
    fn at(&self, place: usize) -> &Cell<'static> {
        self.cells.get(place).unwrap_or(&Cell::Empty)
    }
}

/// The rows of a wide table, with its header's verdict on each column.
pub(super) struct Folded<'a> {
    header: &'a Header,
    shape: &'a Shape,
    /// The places that are read beside those across.
    beside: Vec<usize>,
    rows: Vec<Row>,
    /// The records of totals.
    pub(super) left_out: Vec<usize>,
}

impl<'a> Folded<'a> {
    pub(super) fn read(
        grid: &dyn Grid,
        header: &'a Header,
        shape: &'a Shape,
        reader: &mut Reader<'_>,
    ) -> Result<Self, Error> {
        let others = header.bindings.iter().filter(|binding| binding.column != shape.values);
        let mut beside: Vec<_> = others.flat_map(|binding| binding.places.clone()).collect();
        beside.sort_unstable();
        beside.dedup();
        let mut folded = Self { header, shape, beside, rows: rows_below(grid, header, reader)?, left_out: Vec::new() };
        let read = || folded.beside.iter().chain(&shape.across);
        let mut rows = std::mem::take(&mut folded.rows);
        rows.retain(|row| read().any(|&place| !row.at(place).is_empty()));
        folded.rows = rows;
        folded.leave_out_totals(reader)?;
        Ok(folded)
    }

    fn leave_out_totals(&mut self, reader: &mut Reader<'_>) -> Result<(), Error> {
        let numeric = self.header.bindings.iter().filter(|binding| binding.column.holds_numbers());
        let places: Vec<_> = numeric.map(|binding| binding.places[0]).collect();
        let wanted =
            self.header.bindings.iter().find(|binding| binding.column.is_wanted).map(|binding| binding.places[0]);
        let suspect = |(line, row): (usize, &Row)| {
            let names = row.cells.iter().enumerate().filter(|(place, _)| !self.shape.across.contains(place));
            let (label, cell) = names.into_iter().find_map(|(_, cell)| Some((Label::of(cell)?, cell)))?;
            let has_gap = self.shape.labels.is_some() || wanted.is_some_and(|place| row.at(place).is_empty());
            Some(Suspect { reads_as_data: label != Label::Sum || !has_gap, ..Suspect::new(line, label, &cell.shown()) })
        };
        let suspects: Vec<_> = self.rows.iter().enumerate().filter_map(suspect).collect();
        let labelled: Vec<_> = suspects.iter().map(|each| (each.row, each.label)).collect();
        let plain = |line: usize, place: usize| Figure::of(figure(&self.rows[line].at(place).shown())?.slot);
        // Under prices, a total is as a rule that of each times its quantity.
        let judge = |weights: Option<usize>| {
            let figure = |line: usize, position: usize| {
                let own = plain(line, places[position])?;
                let is_weighted = Some(places[position]) != weights && labelled.iter().all(|&(other, _)| other != line);
                let weight = weights.filter(|_| is_weighted).and_then(|place| plain(line, place));
                Some(Figure { value: own.value * weight.map_or(1.0, |weight| weight.value), ..own })
            };
            Lines { len: self.rows.len(), positions: places.len(), figure }.judge(&labelled)
        };
        if labelled.is_empty() {
            return Ok(());
        }
        let verdicts =
            judge(None).into_iter().zip(judge(wanted)).map(|(plain, weighted)| plain.max(weighted)).collect();
        let gone = totals::decide(suspects, verdicts, |line| self.rows[line].record, reader)?;
        self.left_out = gone.iter().map(|&line| self.rows[line].record).collect();
        self.rows.retain(|row| !self.left_out.contains(&row.record));
        Ok(())
    }

    /// The label of a row that gives a term of each source, such as its delivery fee, and no item.
    fn term(&self, row: &Row, reader: &Reader<'_>) -> Option<String> {
        let mut filled = self.beside.iter().map(|&place| row.at(place)).filter(|cell| !cell.is_empty());
        let label =
            filled.next().filter(|_| filled.next().is_none() && reader.schema.further_name().is_none())?.shown();
        let parts = Parts::of(&label);
        let is_near = reader.schema.columns.iter().any(|column| {
            column.holds_numbers() && parts.nearness(column) > if column.measure == Measure::MONEY { 1 } else { 2 }
        });
        (parts.is_understood() && is_near && !parts.has(Sense::Pack)).then(|| label.into_owned())
    }

    /// The long table, and its header with the columns that are already known.
    pub(super) fn unfold(self, dialect: Dialect, reader: &mut Reader<'_>) -> Result<(Unfolded, Header), Error> {
        let Self { header, shape, beside, .. } = &self;
        let across = header.bindings.iter().filter(|binding| binding.column == shape.values);
        let names: Vec<_> = across.map(|binding| binding.header.clone()).collect();
        let titles =
            [shape.names.name.to_owned()].into_iter().chain(beside.iter().map(|&place| header.titles[place].clone()));
        let dialect = Dialect { is_keyed: true, ..dialect };
        let mut long = Unfolded { dialect, titles: titles.collect(), names, groups: Vec::new(), shared: Vec::new() };
        let values = shape.labels.is_none().then(|| self.value_title(&mut long, reader)).transpose()?;

        let group = header.binding(reader.schema.group).map(|binding| binding.places[0]);
        let (mut blocks, mut terms) = (Vec::<Block>::new(), Vec::new());
        let (mut known, mut current) = (HashMap::default(), String::new());
        for row in &self.rows {
            let cells: Cells = shape.across.iter().map(|&place| row.at(place).clone()).collect();
            if let Some(label) = self.term(row, reader).filter(|_| shape.labels.is_none()) {
                let place = long.place_of(&label);
                long.shared.push((place, cells));
                terms.push((label, row.record));
                continue;
            }
            // An item's name may stand on its first row alone.
            let name = group.map(|place| row.at(place).shown().into_owned()).unwrap_or_default();
            current = if name.is_empty() { current } else { name };
            let next = long.groups.len();
            let index = if shape.labels.is_some() { *known.entry(current.clone()).or_insert(next) } else { next };
            if index == next {
                blocks.push(Block { first: row.record, fields: Vec::new() });
                long.groups.push(Group { beside: vec![Cell::Empty; beside.len()], fields: Vec::new() });
            }
            self.hold_beside(row, &mut long.groups[index].beside, reader)?;
            if shape.labels.is_some() && cells.iter().all(Cell::is_empty) {
                continue;
            }
            let label = shape.labels.map(|place| row.at(place).shown().into_owned());
            let label = label.map(|label| {
                if label.is_empty() { format!("row {}", reader.origin.number_of(row.record)) } else { label }
            });
            let title = values.clone().or(label).unwrap_or_default();
            let place = long.place_of(&title);
            if long.groups[index].fields.iter().any(|&(known, _)| known == place) {
                let message = format!(
                    "{} is on an earlier row too; keep one for each {}",
                    quoted(&title),
                    reader.schema.group.name
                );
                return Err(reader
                    .origin
                    .fault(Some(row.record), shape.labels.map(|place| &*header.titles[place]), message)
                    .into());
            }
            blocks[index].fields.push((long.titles[place].clone(), row.record));
            long.groups[index].fields.push((place, cells));
        }
        blocks.iter_mut().for_each(|block| block.fields.extend(terms.iter().cloned()));
        let title = shape
            .labels
            .filter(|&place| header.sources[place] == Source::Cell)
            .map(|place| header.titles[place].clone());
        let unfolding =
            Unfolding { header: header.record, title: title.unwrap_or_default(), names: long.names.clone(), blocks };
        reader.origin.unfolding = Some(Arc::new(unfolding));
        let long_header = self.header_of(&long, values, reader);
        Ok((long, long_header))
    }

    /// Puts a row's cells beside the names with those of its group's other rows.
    fn hold_beside(&self, row: &Row, held: &mut Cells, reader: &Reader<'_>) -> Result<(), Error> {
        for (held, &place) in held.iter_mut().zip(&self.beside).filter(|(_, place)| !row.at(**place).is_empty()) {
            let is_kept =
                self.header.bindings.iter().all(|binding| binding.column == &KEPT || !binding.places.contains(&place));
            if !held.is_empty() && held.shown() != row.at(place).shown() && !is_kept {
                let [own, above] = [row.at(place), &*held].map(|cell| quoted(&cell.shown()));
                let message = format!("{own} differs from {above} above; give each {} one", reader.schema.group.name);
                return Err(reader.origin.fault(Some(row.record), Some(&self.header.titles[place]), message).into());
            }
            *held = row.at(place).clone();
        }
        Ok(())
    }

    /// The title of the values, with the unit that the names' headers agree on. Their currencies become a field.
    fn value_title(&self, long: &mut Unfolded, reader: &Reader<'_>) -> Result<String, Error> {
        let (values, titles) = (self.shape.values, &self.header.titles);
        let bracketed =
            |&place: &usize| Some(split_unit(&titles[place]).1).filter(|unit| Unit::exactly(unit).is_some());
        let unit = |place: &usize| bracketed(place).and_then(|unit| Unit::exactly(&unit)).unwrap_or_default();
        let first = &self.shape.across[0];
        if let Some(&place) = self.shape.across.iter().find(|place| unit(place) != unit(first)) {
            let message = format!("its unit is not that of {}; give all in one", quoted(&titles[*first]));
            return Err(reader.origin.fault(Some(self.header.record), Some(&titles[place]), message).into());
        }
        let currency = |place: &usize| bracketed(place).and_then(|_| currency_in_header(&titles[*place]));
        if values.measure.of == Some(Dimension::Money)
            && self.shape.across.iter().any(|place| currency(place).is_some())
        {
            let cell = |place| currency(place).map_or(Cell::Empty, |currency| Cell::owned_text(&currency.to_string()));
            let place = long.place_of(CURRENCY.name);
            long.shared.push((place, self.shape.across.iter().map(cell).collect()));
        }
        Ok(if unit(first).is_none() { values.name.into() } else { format!("{} ({})", values.name, unit(first)) })
    }

    fn header_of(&self, long: &Unfolded, values: Option<String>, reader: &mut Reader<'_>) -> Header {
        let mut head = Head::of(long);
        let mut header = Header {
            record: 0,
            start: 1,
            titles: long.titles.clone(),
            sources: vec![Source::Cell; long.titles.len()],
            ledger: vec![Entry::Open; long.titles.len()],
            bindings: Vec::new(),
            index: None,
            layout: Layout::Long,
            below: head.rows.split_off(1),
            is_whole: head.is_whole,
            is_bare: false,
            margin: long.titles.len(),
            worked_times: Vec::new(),
        };
        header.worked_times = header.find_worked_times();
        header.set_aside(reader);
        header.take(self.shape.names, vec![0], Match::Name);
        let moved = |place: &usize| 1 + self.beside.partition_point(|other| other < place);
        for Binding { column, places, how, .. } in
            self.header.bindings.iter().filter(|binding| binding.column != self.shape.values)
        {
            header.take(column, places.iter().map(moved).collect(), *how);
        }
        if let Some(place) = values.and_then(|values| long.titles.iter().position(|title| *title == values)) {
            header.take(self.shape.values, vec![place], Match::Name);
        }
        // Under the items, anything but money may be for each item or for all, so it is asked about.
        for &(place, _) in &long.shared {
            let meant = reader.schema.matcher.meaning(&long.titles[place], &header.cells_at(place));
            if meant.is_some_and(|(column, _)| column.measure != Measure::MONEY) {
                header.sources[place] = Source::Letters;
            }
        }
        header
    }
}

fn rows_below(grid: &dyn Grid, header: &Header, reader: &mut Reader<'_>) -> Result<Vec<Row>, Error> {
    let (mut rows, mut before) = (Vec::new(), 0);
    for part in 0..grid.part_count() {
        let scanned = grid.scan(part, &mut |record, cells| {
            if before + record >= header.start && cells.iter().any(|cell| !cell.is_empty()) && !is_decoration(cells) {
                rows.push(Row { record: before + record, cells: cells.iter().map(Cell::owned).collect() });
            }
            true
        });
        before += scanned.map_err(|(record, message)| reader.origin.fault(Some(before + record), None, message))?;
        reader.options.progress.step()?;
    }
    // In a text file, such a cell shows that the row was split wrongly.
    let beyond = rows.iter().filter(|_| grid.dialect().separator.is_some());
    let mut strays = beyond.filter_map(|row| {
        Some((row.record, row.cells.iter().skip(header.titles.len()).find(|cell| !cell.is_empty())?))
    });
    if let Some((record, cell)) = strays.next() {
        let message = format!("{} stands under no header; give it one, or remove it", quoted(&cell.shown()));
        return Err(reader.origin.fault(Some(record), None, message).into());
    }
    Ok(rows)
}

impl Unfolded {
    /// The place of a field's title, which is added if it is new.
    fn place_of(&mut self, title: &str) -> usize {
        let beside = 1 + self.groups.first().map_or(0, |group| group.beside.len());
        let known = self.titles.iter().skip(beside).position(|known| key(known) == key(title));
        known.map(|field| beside + field).unwrap_or_else(|| {
            self.titles.push(title.into());
            self.titles.len() - 1
        })
    }
}

impl Grid for Unfolded {
    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn part_count(&self) -> usize {
        1
    }

    fn scan(&self, _: usize, visit: &mut Visitor<'_>) -> Result<usize, Broken> {
        let mut cells: Vec<_> = self.titles.iter().map(|title| Cell::text(title)).collect();
        let mut records =
            self.groups.iter().flat_map(|group| self.names.iter().enumerate().map(move |name| (group, name)));
        let mut record = 0;
        while visit(record, &cells)
            && let Some((group, (index, name))) = records.next()
        {
            cells.clear();
            cells.extend([Cell::text(name)].into_iter().chain(group.beside.iter().map(Cell::borrowed)));
            cells.resize(self.titles.len(), Cell::Empty);
            for (place, values) in group.fields.iter().chain(&self.shared) {
                cells[*place] = values[index].borrowed();
            }
            record += 1;
        }
        Ok(record + 1)
    }
}
