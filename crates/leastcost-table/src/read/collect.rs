//! Reads the rows below the header into typed columns, each part of the grid on some thread.

use std::collections::BTreeMap;

use super::Reader;
use super::header::{Binding, Header, KEPT, Source, lettered};
use super::label::{Label, Span, is_decoration};
use super::totals::Suspect;
use crate::cell;
use crate::cell::digits::few_digits;
use crate::cell::{Cell, Conventions, Evidence, Slot, Spot};
use crate::diagnostics::words::quoted;
use crate::diagnostics::{Answer, Error, Fault, MOST_FAULTS, Message};
use crate::format::grid::{Broken, Dialect, Grid};
use crate::format::limits;
use crate::says;
use crate::store::{Data, Layout, Origin, Records};
use crate::work::Stage;

/// The first value at each place that is not read, and that the first rows left empty or did not reach.
pub(super) type Strays = BTreeMap<usize, String>;

/// What the rows of a part hold, or those of all parts so far.
#[derive(Default)]
pub(super) struct Found {
    /// One for each binding.
    pub(super) columns: Vec<Data>,
    pub(super) len: usize,
    pub(super) records: Records,
    pub(super) evidence: Evidence,
    /// The rows that may be totals.
    pub(super) suspects: Vec<Suspect>,
    /// Those of a part, each with its faults.
    unplaced: Vec<(Suspect, Vec<CellFault>)>,
    pub(super) strays: Strays,
    /// How many records end before a column in use, and the first of them.
    pub(super) short: Option<(usize, usize)>,
    pub(super) error: Error,
    /// How many records the rows span.
    span: usize,
    faults: Vec<CellFault>,
}

/// A fault in a record, and in the column of a binding unless it is in the whole row.
struct CellFault {
    record: usize,
    binding: Option<usize>,
    message: Message,
}

impl CellFault {
    fn placed(self, first_record: usize, header: &Header, origin: &Origin) -> Fault {
        let title = self.binding.map(|binding| header.bindings[binding].header.as_str());
        origin.fault(Some(first_record + self.record), title, self.message)
    }
}

pub(super) fn rows(grid: &dyn Grid, header: &Header, reader: &Reader<'_>) -> Result<Found, Error> {
    let (options, parts) = (reader.options, grid.part_count());
    let mut collector = Collector::new(header, grid.dialect(), reader.options.hints.conventions()?);
    collector.counts_rows = header.counts_rows(reader.schema);
    options.progress.begin(Stage::Reading, parts);
    let mut all = collector.start(Found::default());
    let collect = |part: usize, found: &mut Found| {
        *found = collector.start(std::mem::take(found));
        let first = if part == 0 { header.start } else { 0 };
        let scanned = grid.scan(part, &mut |record, cells| record < first || collector.take(record, cells, found));
        found.span = scanned.unwrap_or_else(|(record, message): Broken| {
            found.faults.push(CellFault { record, binding: None, message: message.into() });
            0
        });
    };
    options.threads.in_order(parts, collect, |part, found| {
        let is_broken = found.span == 0 && !found.faults.is_empty();
        all.append(found, header, &reader.origin);
        if all.len > limits::ROWS {
            return Err(reader.fault(limits::too_many(limits::ROWS, "rows")));
        }
        if is_broken || all.error.has_more() {
            return Err(std::mem::take(&mut all.error));
        }
        if part == 0 {
            all.columns.iter_mut().for_each(|column| column.reserve_times(parts));
        }
        Ok(options.progress.step()?)
    })?;
    Ok(all)
}

/// Asks about a number that stands far down, and just beyond the header.
pub(super) fn ask_about_strays(grid: &dyn Grid, header: &Header, strays: &Strays, reader: &mut Reader<'_>) {
    let (hints, place) = (reader.options.hints, header.titles.len());
    let is_attached =
        |_: &&String| grid.column_in_file(place) == grid.column_in_file(place - 1) + 1 && header.margin == place;
    let Some(text) = strays.get(&place).filter(|text| cell::figure(text).is_some()).filter(is_attached) else { return };
    let title = lettered(grid, place);
    if !hints.ignore_rest && !hints.ignore.iter().any(|typed| reader.schema.own_part(typed) == title) {
        let message = says!["it holds {text}; a plan could depend on it, but it has no header"];
        reader.ask(reader.origin.fault(None, Some(&title), message).asking([Answer::ignoring(&title)]).unread());
    }
    reader.remarks.titles.push((reader.schema.table, title));
}

impl Found {
    fn append(&mut self, part: &mut Self, header: &Header, origin: &Origin) {
        let (rows, records) = (self.len, self.span);
        self.columns.iter_mut().zip(&mut part.columns).for_each(|(own, more)| own.append(more));
        self.records.append(&part.records, rows, records);
        self.evidence.append(&mut part.evidence, records);
        self.suspects.extend(part.unplaced.drain(..).map(|(suspect, faults)| Suspect {
            row: rows + suspect.row,
            faults: faults.into_iter().map(|fault| fault.placed(records, header, origin)).collect(),
            ..suspect
        }));
        std::mem::take(&mut part.strays)
            .into_iter()
            .for_each(|(place, text)| _ = self.strays.entry(place).or_insert(text));
        if let Some((count, first)) = part.short {
            self.short.get_or_insert((0, records + first)).0 += count;
        }
        part.faults.drain(..).for_each(|fault| self.error.add(fault.placed(records, header, origin)));
        (self.len, self.span) = (rows + part.len, records + part.span);
    }
}

struct Collector<'a> {
    header: &'a Header,
    dialect: Dialect,
    conventions: Conventions,
    /// The places that are not read, and are empty in the first rows.
    watched: Vec<usize>,
    /// The places of names and groups.
    named: Vec<usize>,
    /// The places of all columns that are read, and not just kept.
    in_use: Vec<usize>,
    /// How many cells reach every column in use.
    needed: usize,
    /// Whether a row counts even without a value in use; see [`series`].
    counts_rows: bool,
    /// What goes before the number of a week or a quarter that is joined to a year.
    span_letter: &'static str,
}

impl<'a> Collector<'a> {
    fn new(header: &'a Header, dialect: Dialect, conventions: Conventions) -> Self {
        let watched = header.open_places().filter(|&place| header.cells_at(place).is_empty()).collect();
        let names = header.bindings.iter().filter(|binding| !binding.column.is_flag());
        let named = names.flat_map(|binding| &binding.places).copied().collect();
        let read = header.bindings.iter().filter(|binding| binding.column != &KEPT);
        let in_year =
            header.bindings.iter().find(|binding| binding.column.is_period()).and_then(|binding| binding.places.get(1));
        let places = header.bindings.iter().flat_map(|binding| &binding.places);
        let last = places.filter(|&&place| header.sources[place] != Source::Letters).max();
        Self {
            header,
            dialect,
            conventions,
            watched,
            named,
            in_use: read.flat_map(|binding| &binding.places).copied().collect(),
            needed: last.map_or(0, |last| last + 1),
            counts_rows: false,
            span_letter: in_year.and_then(|&place| Span::of(&header.titles[place])).map_or("", Span::letter),
        }
    }

    /// Nothing found, in the emptied columns of an earlier part if there are any.
    fn start(&self, used: Found) -> Found {
        let fresh = || self.header.bindings.iter().map(|binding| Data::new(binding.column.holds_text())).collect();
        Found { columns: if used.columns.is_empty() { fresh() } else { used.columns }, ..Found::default() }
    }

    /// Adds a record, and tells whether to go on.
    #[inline]
    fn take(&self, record: usize, cells: &[Cell<'_>], found: &mut Found) -> bool {
        let is_filled = |place: &usize| has_cell(cells, *place);
        let counts_blank = || (self.counts_rows && self.dialect.is_keyed).then_some(0);
        let Some(first) = (0..cells.len()).find(is_filled).or_else(counts_blank) else { return true };
        if matches!(cells.get(first), Some(Cell::Text(text)) if text.starts_with(['`', '-', ':', '=', '+']))
            && is_decoration(&cells[first..])
        {
            return true;
        }
        let faults_before = found.faults.len();
        if cells.len() != self.header.titles.len() || self.watched.iter().any(is_filled) {
            self.check_shape(record, cells, found);
        }
        if !self.counts_rows && !self.in_use.iter().any(is_filled) {
            return found.faults.len() <= MOST_FAULTS;
        }
        let misshapen = found.faults.len();
        for (index, (binding, data)) in self.header.bindings.iter().zip(&mut found.columns).enumerate() {
            let spot = Spot { record, place: binding.places[0] };
            if !store_plain(binding, cells.get(spot.place), data)
                && let Err(message) = self.store(binding, spot, cells, data, &mut found.evidence)
                && misshapen == faults_before
            {
                found.faults.push(CellFault { record, binding: Some(index), message });
            }
        }
        if let Some((label, place)) = self.label(cells, first) {
            let faults = found.faults.split_off(faults_before);
            found.unplaced.push((Suspect::new(found.len, label, &cells[place].shown()), faults));
        }
        found.records.note(found.len, record);
        found.len += 1;
        found.faults.len() <= MOST_FAULTS
    }

    /// The label in the `first` cell that is filled, or else in a name, with its place.
    #[inline(always)]
    fn label(&self, cells: &[Cell<'_>], first: usize) -> Option<(Label, usize)> {
        if let Some(label) = cells.get(first).and_then(Label::of) {
            return Some((label, first));
        }
        let mut others = self.named.iter().filter(|&&place| place != first);
        others.find_map(|&place| Some((Label::of(cells.get(place)?)?, place)))
    }

    /// Appends the binding's cell, or an empty one if it is faulty.
    #[inline(never)]
    fn store(
        &self,
        binding: &Binding,
        spot: Spot,
        cells: &[Cell<'_>],
        data: &mut Data,
        evidence: &mut Evidence,
    ) -> Result<(), Message> {
        let cell = |place: usize| cells.get(place).unwrap_or(&Cell::Empty);
        let text = |place: usize| cell::text(cell(place), self.dialect.separator.is_some());
        match data {
            Data::Slots(slots) => {
                let read = cell::slot(binding.column, cell(spot.place), spot, self.conventions, evidence);
                slots.push(*read.as_ref().unwrap_or(&Slot::EMPTY));
                match evidence.unit.take() {
                    Some(_) if binding.column.may_spread && self.header.layout != Layout::Long => {
                        return Err(says![quoted(&cell(spot.place).shown()), " names a unit; write the number alone"]);
                    }
                    unit => unit.into_iter().for_each(|unit| slots.set_unit(unit)),
                }
                read.map(drop)
            }
            Data::Texts(texts) => {
                let read = match binding.places[..] {
                    [place] => text(place),
                    _ => binding.places.iter().map(|&place| text(place)).collect::<Result<Vec<_>, _>>().map(|parts| {
                        match binding.column.is_list {
                            _ if parts.iter().all(|part| part.is_empty()) => "".into(),
                            true => parts.join(", ").into(),
                            false
                                if parts.len() == 2 && binding.column.is_period() && parts[1].parse::<u8>().is_ok() =>
                            {
                                format!("{} / {}{}", parts[0], self.span_letter, parts[1]).into()
                            }
                            false => parts.join(crate::store::JOINER).into(),
                        }
                    }),
                };
                texts.push(read.as_deref().unwrap_or_default());
                Ok(read.map(drop)?)
            }
        }
    }

    #[cold]
    fn check_shape(&self, record: usize, cells: &[Cell<'_>], found: &mut Found) {
        let is_filled = |place: &usize| has_cell(cells, *place);
        let mut beyond = (self.header.titles.len()..cells.len()).filter(is_filled);
        let mut note =
            |place: usize| _ = found.strays.entry(place).or_insert_with(|| cells[place].shown().into_owned());
        self.watched.iter().copied().filter(is_filled).for_each(&mut note);
        let Some(separator) = self.dialect.separator else { return beyond.for_each(note) };
        if let Some(extra) = beyond.next() {
            let (value, wanted) = (quoted(&cells[extra].shown()), self.header.titles.len());
            let message = format!(
                "{value} stands beyond the header's {wanted} columns; put quotes around any cell that has a {separator:?} in it"
            );
            found.faults.push(CellFault { record, binding: None, message: message.into() });
        } else if cells.len() < self.needed {
            found.short.get_or_insert((0, record)).0 += 1;
        }
    }
}

#[inline(always)]
fn has_cell(cells: &[Cell<'_>], place: usize) -> bool {
    cells.get(place).is_some_and(|cell| !cell.is_empty())
}

/// Appends a cell that needs no thought, as most do, and tells whether it was one: a plain number, or a name in ASCII.
#[inline(always)]
fn store_plain(binding: &Binding, cell: Option<&Cell<'_>>, data: &mut Data) -> bool {
    match (cell, data) {
        (Some(Cell::Text(text) | Cell::Literal(text)), Data::Slots(slots)) if binding.column.holds_numbers() => {
            few_digits(text.as_bytes()).map(|whole| slots.push(Slot::decimal(whole as i64, 0))).is_some()
        }
        (Some(Cell::Whole(whole @ 0..)), Data::Slots(slots)) if binding.column.holds_numbers() => {
            cell::whole(*whole).map(|slot| slots.push(slot)).is_some()
        }
        (Some(Cell::Float(float @ 0.0..)), Data::Slots(slots)) if binding.column.holds_numbers() => {
            cell::float(*float).map(|slot| slots.push(slot)).is_some()
        }
        (Some(Cell::Text(text)), Data::Texts(texts)) if binding.places.len() == 1 => {
            let is_plain = text.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric) && text.is_ascii();
            is_plain.then(|| texts.push(text)).is_some()
        }
        _ => false,
    }
}
