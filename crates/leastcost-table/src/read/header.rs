//! A table's header, with the ledger in which each of its columns is read, set aside, harmless or still open.

use foldhash::HashMap;

use super::Reader;
use super::head::{Choice, Head, Row, cells_at};
use super::matching::Match;
use super::schema::Schema;
use crate::cell::figure;
use crate::diagnostics::words::{count, list, quoted};
use crate::diagnostics::{Answer, Error, Term, qualified};
use crate::format::grid::{Grid, letters};
use crate::says;
use crate::schema::title::{key, likeness};
use crate::schema::{Column, Kind};
use crate::store::Layout;

/// A column, and the cells that hold it.
pub(super) struct Binding {
    pub(super) column: &'static Column,
    /// One, or those that are joined into a name or a list.
    pub(super) places: Vec<usize>,
    pub(super) header: String,
    pub(super) how: Match,
}

/// The columns of headers that are copied to the results, and of one that names each row's currency.
pub static KEPT: Column = Column::new("kept", Kind::Text, "");
pub static CURRENCY: Column = Column::new("currency", Kind::Text, "");

/// What has become of a column of the file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Entry {
    Open,
    /// Open, and it means a column that a better header has.
    Rival(&'static Column),
    Read,
    SetAside,
    Harmless,
}

/// Where a title comes from. Each column has one of its own, so that the user can name it.
#[derive(Clone, PartialEq)]
pub(super) enum Source {
    Cell,
    /// The cell is empty, so it goes by its letters.
    Letters,
    /// It repeats the title at this place, and is numbered.
    Repeat(usize),
    /// It is repeated, and starts with this text from above it.
    Above(String),
}

pub(super) struct Header {
    /// Its record, and the first that is data.
    pub(super) record: usize,
    pub(super) start: usize,
    pub(super) titles: Vec<String>,
    pub(super) sources: Vec<Source>,
    pub(super) ledger: Vec<Entry>,
    pub(super) bindings: Vec<Binding>,
    /// The place of an unnamed first column.
    pub(super) index: Option<usize>,
    pub(super) layout: Layout,
    /// The first rows under it, and whether those are all.
    pub(super) below: Vec<Row>,
    pub(super) is_whole: bool,
    /// The first place that an empty column parts from the table, or else the end.
    pub(super) margin: usize,
    /// Whether the file has no header, so that the titles are made up.
    pub(super) is_bare: bool,
    /// The places that hold the results of an earlier schedule.
    pub(super) worked_times: Vec<usize>,
}

/// What a column without a header is called.
pub(super) fn lettered(grid: &dyn Grid, place: usize) -> String {
    format!("column {}", letters(grid.column_in_file(place)))
}

impl Header {
    /// Its titles, before any is given a meaning.
    pub(super) fn find(grid: &dyn Grid, reader: &mut Reader<'_>) -> Result<Self, Error> {
        let mut head = Head::of(grid);
        let best = if grid.dialect().is_keyed { head.keys() } else { head.header(reader.schema) };
        if let Some((record, message)) = head.broken.take().filter(|_| best.as_ref().is_none_or(|best| best.known == 0))
        {
            return Err(reader.origin.fault(Some(record), None, message).into());
        }
        let empty = || says!["the table is empty; ", Term::Example(reader.schema.planner), " gives one to start from"];
        let best = best.ok_or_else(|| reader.fault(empty()))?;
        let is_bare = !grid.dialect().is_keyed && is_data(&best, &head, reader);
        let Choice { rows, mut titles, .. } = best;
        let records = head.rows[rows.start].0..=head.rows[rows.end - 1].0;
        // Rows of data may be of any length, as where each lists its links.
        let is_data = |(_, cells): &&Row| cells.iter().any(|cell| figure(cell).is_some());
        let first = rows.start - head.rows[..rows.start].iter().rev().take_while(is_data).count();
        let (first_record, below) = (head.rows[first].0, head.rows.split_off(if is_bare { first } else { rows.end }));
        let is_lost = |(record, place, _): &&(usize, usize, String)| {
            records.contains(record) && cells_at(&below, *place).next().is_some() && !is_bare
        };
        Error::refuse(head.unusable.iter().filter(is_lost).map(|(record, place, why)| {
            reader.origin.fault(Some(*record), None, format!("in the header of {}, {why}", lettered(grid, *place)))
        }))?;

        // A title must be easy to type.
        titles
            .iter_mut()
            .filter(|title| title.contains('\n'))
            .for_each(|title| *title = Vec::from_iter(title.split_whitespace()).join(" "));
        titles.iter_mut().filter(|title| is_bare || is_placeholder(title)).for_each(String::clear);
        // In a text file, a cell beyond the header shows that its row was split wrongly.
        if grid.dialect().separator.is_none() || is_bare {
            titles.resize(below.iter().map(|(_, cells)| cells.len()).fold(titles.len(), usize::max), String::new());
        }
        let first =
            (0..titles.len()).find(|&place| !titles[place].is_empty() || cells_at(&below, place).next().is_some());
        let index = first.filter(|&first| titles[first].is_empty() && !is_bare);
        if is_bare && reader.schema.spread().is_some() {
            number_series(&mut titles, &below);
        }
        let sources = make_unique(&mut titles, &head.rows[..rows.start.min(head.rows.len())], grid);

        let [from, to] = [records.start(), records.end()].map(|&record| reader.origin.number_of(record));
        let place = if from == to { format!("row {from}") } else { format!("rows {from} and {to}") };
        let above = (rows.start > 0).then(|| format!("; passed over {} above it", count(rows.start, "row")));
        if rows.end > 1 && !is_bare {
            reader.remarks.note(says!["The header is {place}", above, "."]);
        }
        let mut header = Self {
            record: *records.end(),
            start: if is_bare { first_record } else { records.end() + 1 },
            ledger: vec![Entry::Open; titles.len()],
            margin: titles.len(),
            titles,
            sources,
            bindings: Vec::new(),
            index,
            layout: Layout::Long,
            below,
            is_whole: head.is_whole,
            is_bare,
            worked_times: Vec::new(),
        };
        header.worked_times = header.find_worked_times();
        header.set_aside(reader);
        header.pass_over_margin(grid);
        Ok(header)
    }

    /// Enters as harmless what stands without a header beyond an empty column: it is no part of the table.
    fn pass_over_margin(&mut self, grid: &dyn Grid) {
        let Some(first) = self.sources.iter().position(|source| *source != Source::Letters) else { return };
        let is_gap = |&place: &usize| {
            self.sources[place] == Source::Letters && self.cells_at(place).is_empty()
                || grid.column_in_file(place) > grid.column_in_file(place - 1) + 1
        };
        self.margin = (first + 1..self.titles.len()).find(is_gap).unwrap_or(self.titles.len());
        for place in (self.margin..self.titles.len()).filter(|&place| self.sources[place] == Source::Letters) {
            if self.is_open(place) && !self.cells_at(place).is_empty() {
                self.ledger[place] = Entry::Harmless;
            }
        }
    }

    /// Enters the headers that the user ignores, with their repeats.
    pub(super) fn set_aside(&mut self, reader: &mut Reader<'_>) {
        reader.remarks.titles.extend(self.titles.iter().map(|title| (reader.schema.table, title.clone())));
        let typed = reader.options.hints.ignore.iter().map(|typed| reader.schema.own_part(typed));
        let typed = typed.chain(reader.schema.decided.iter().map(String::as_str));
        let ignored: Vec<_> = typed.flat_map(|typed| self.places_of(typed)).collect();
        for place in 0..self.titles.len() {
            let is_repeat = matches!(self.sources[place], Source::Repeat(first) if ignored.contains(&first));
            if ignored.contains(&place) || is_repeat {
                self.ledger[place] = Entry::SetAside;
            }
        }
    }

    /// The places whose titles are closest to one that the user typed.
    pub(super) fn places_of(&self, typed: &str) -> Vec<usize> {
        let places = || (0..self.titles.len()).filter(|&place| self.ledger[place] != Entry::SetAside);
        let closest = places().filter_map(|place| likeness(typed, &self.titles[place])).min();
        places().filter(|&place| closest.is_some() && likeness(typed, &self.titles[place]) == closest).collect()
    }

    /// The first cells that are filled.
    pub(super) fn cells_at(&self, place: usize) -> Vec<&str> {
        cells_at(&self.below, place).collect()
    }

    pub(super) fn binding(&self, column: &Column) -> Option<&Binding> {
        self.bindings.iter().find(|binding| binding.column == column)
    }

    pub(super) fn is_open(&self, place: usize) -> bool {
        matches!(self.ledger[place], Entry::Open | Entry::Rival(_))
    }

    pub(super) fn open_places(&self) -> impl Iterator<Item = usize> {
        (0..self.titles.len()).filter(|&place| self.is_open(place))
    }

    /// Enters some places as read.
    pub(super) fn take(&mut self, column: &'static Column, places: Vec<usize>, how: Match) {
        let header =
            places.iter().map(|&place| self.name_at(place, column)).collect::<Vec<_>>().join(crate::store::JOINER);
        places.iter().for_each(|&place| self.ledger[place] = Entry::Read);
        self.bindings.push(Binding { column, places, header, how });
    }

    /// Of a column that stands across, the text above a repeated title is the name.
    fn name_at(&self, place: usize, column: &Column) -> &str {
        match &self.sources[place] {
            Source::Above(name) if self.layout != Layout::Long && column.across.is_some() => name,
            _ => &self.titles[place],
        }
    }

    /// Whether only its place tells which period a row is.
    pub(super) fn counts_rows(&self, schema: &Schema) -> bool {
        let is_named = [schema.first, schema.group].iter().any(|column| self.binding(column).is_some());
        schema.spread().is_some() && self.layout != Layout::Wide && !is_named
    }
}

/// Whether the table has no header. Unless the user says so, that is asked, of a row that is like those below it.
fn is_data(best: &Choice, head: &Head, reader: &mut Reader<'_>) -> bool {
    if let Some(has_header) = reader.options.hints.has_header(reader.schema.table) {
        return !has_header;
    }
    let below = &head.rows[best.rows.end..];
    let is_number = |place: &usize| {
        figure(&best.titles[*place]).is_some() && cells_at(below, *place).all(|cell| figure(cell).is_some())
    };
    // The header of a matrix may number its places.
    let may_be_matrix = reader.schema.pairs.is_some() && (best.titles.len() != 3 || below.len() < 3);
    if best.known > 0 || best.has_series || may_be_matrix || !(0..best.titles.len()).any(|place| is_number(&place)) {
        return false;
    }
    let cells = list(best.titles.iter().filter(|title| !title.is_empty()).map(|title| quoted(title)));
    let answer = |meaning, word| Answer::word(meaning, "header", &qualified(reader.schema.further_name(), word));
    let fault = reader.origin.fault(
        Some(head.rows[best.rows.start].0),
        None,
        says!["there seems to be no header: this row has {cells}"],
    );
    reader.ask(fault.asking([answer("the row is data", "none"), answer("the row is the header", "first")]));
    true
}

/// Numbers the columns of numbers, if they are enough to be periods or items side by side.
fn number_series(titles: &mut [String], below: &[Row]) {
    let has_numbers = |place: &usize| cells_at(below, *place).next().and_then(figure).is_some();
    let places: Vec<_> = (0..titles.len()).filter(has_numbers).collect();
    if places.len() > 3 {
        places.into_iter().zip(1..).for_each(|(place, number)| titles[place] = format!("{number}"));
    }
}

/// Gives each place a title of its own.
fn make_unique(titles: &mut [String], above: &[Row], grid: &dyn Grid) -> Vec<Source> {
    let mut sources = vec![Source::Cell; titles.len()];
    let mut places_of = HashMap::<String, Vec<usize>>::default();
    for (place, title) in titles.iter_mut().enumerate() {
        if title.is_empty() {
            *title = lettered(grid, place);
            sources[place] = Source::Letters;
        } else if title.contains(char::is_alphabetic) {
            places_of.entry(key(title) + if title.contains('%') { "%" } else { "" }).or_default().push(place);
        } else {
            places_of.entry(title.clone()).or_default().push(place);
        }
    }
    for places in places_of.values().filter(|places| places.len() > 1) {
        let names = above.iter().rev().find_map(|(_, cells)| names_above(cells, places));
        for (count, &place) in places.iter().enumerate() {
            match &names {
                Some(names) => {
                    titles[place] = format!("{} {}", names[count], titles[place]);
                    sources[place] = Source::Above(names[count].into());
                }
                // Those that differ in case or punctuation can be told apart as they are.
                None if places[..count].iter().any(|&other| titles[other] == titles[place]) => {
                    titles[place] = format!("{} ({})", titles[place], count + 1);
                    sources[place] = Source::Repeat(places[0]);
                }
                None => {}
            }
        }
    }
    sources
}

/// The text that stands over each of some places, as a bidder's name does over its prices, if each has its own.
fn names_above<'a>(cells: &'a [String], places: &[usize]) -> Option<Vec<&'a str>> {
    let name = |&place: &usize| cells.iter().take(place + 1).rfind(|cell| !cell.is_empty()).map(String::as_str);
    let names: Vec<_> = places.iter().map(name).collect::<Option<_>>()?;
    (names.iter().collect::<foldhash::HashSet<_>>().len() == names.len()).then_some(names)
}

/// Whether this is what pandas or R make up for a column without a header.
fn is_placeholder(title: &str) -> bool {
    let digits = ["Unnamed: ", "...", "__index_level_"].iter().find_map(|start| title.strip_prefix(start));
    digits.is_some_and(|digits| digits.trim_end_matches('_').parse::<u32>().is_ok())
}
