//! Which cells of the header mean which columns.

use super::Reader;
use super::head::{Choice, Head, Row, cells_at, mostly_fit};
use super::layout;
use super::names::Match;
use super::schema::Schema;
use crate::cell::is_dated;
use crate::diagnostics::words::{count, list, quoted};
use crate::diagnostics::{Error, Message, Term};
use crate::format::grid::{Grid, letters};
use crate::says;
use crate::schema::title::{key, likeness};
use crate::schema::{Column, Kind};
use crate::store::Layout;

/// A column, and the cells that hold it.
pub(super) struct Binding {
    pub(super) column: &'static Column,
    /// One, or those that are joined into a name.
    pub(super) places: Vec<usize>,
    pub(super) header: String,
    pub(super) how: Match,
}

impl Binding {
    pub(super) fn new(column: &'static Column, place: usize, header: String) -> Self {
        Self { column, places: vec![place], header, how: Match::Name }
    }
}

/// The columns of headers that are copied to the results, and of one that names each row's currency.
pub(super) static KEPT: Column = Column::new("kept", Kind::Text, "");
pub(super) static CURRENCY: Column = Column::new("currency", Kind::Text, "").aliases(&["currencycode", "ccy", "curr"]);

pub(super) struct Header {
    pub(super) record: usize,
    /// Its cells.
    pub(super) titles: Vec<String>,
    pub(super) bindings: Vec<Binding>,
    /// The places that have a header and are not used.
    pub(super) unused: Vec<usize>,
    /// The place of an unnamed first column.
    pub(super) index: Option<usize>,
    pub(super) layout: Layout,
    /// The places that go unread without a further word: totals, a second table, and what the user ignores.
    pub(super) passed: Vec<usize>,
    /// The first rows under it.
    pub(super) below: Vec<Row>,
}

impl Header {
    /// Its titles, before any is given a meaning.
    pub(super) fn find(grid: &dyn Grid, reader: &mut Reader<'_>) -> Result<Self, Error> {
        let mut head = Head::of(grid);
        let best = if grid.habits().is_keyed { head.keys() } else { head.header(reader.schema) };
        if let Some((record, message)) = head.broken.take().filter(|_| best.as_ref().is_none_or(|best| best.known == 0))
        {
            return Err(reader.origin.fault(Some(record), None, message).into());
        }
        let empty = || says!["the table is empty; ", Term::Example(reader.schema.planner), " gives one to start from"];
        let Choice { rows, mut titles, .. } = best.ok_or_else(|| reader.fault(empty()))?;
        let first = head.rows[rows.start..]
            .iter()
            .filter_map(|(_, cells)| cells.iter().position(|cell| !cell.is_empty()))
            .min();
        let (below, records) = (head.rows.split_off(rows.end), head.rows[rows.start].0..=head.rows[rows.end - 1].0);
        let is_lost = |(record, place, _): &&(usize, usize, String)| {
            records.contains(record) && cells_at(&below, *place).next().is_some()
        };
        Error::refuse(head.unusable.iter().filter(is_lost).map(|(record, place, why)| {
            reader.origin.fault(
                Some(*record),
                None,
                format!("in the header of column {}, {why}", letters(grid.column_in_file(*place))),
            )
        }))?;
        titles.iter_mut().filter(|title| is_placeholder(title)).for_each(String::clear);
        let index = first.filter(|&first| titles.get(first).is_some_and(String::is_empty));

        let [from, to] = [records.start(), records.end()].map(|&record| reader.origin.number_of(record));
        let place = if from == to { format!("row {from}") } else { format!("rows {from} and {to}") };
        let above = (rows.start > 0).then(|| format!("; passed over {} above it", count(rows.start, "row")));
        if rows.end > 1 {
            reader.remarks.note(says!["The header is {place}", above, "."]);
        }
        let (bindings, unused, layout, passed) = Default::default();
        let mut header = Self { record: *records.end(), titles, bindings, unused, index, layout, passed, below };
        header.passed = reader.options.hints.ignore.iter().flat_map(|typed| header.places_of(typed)).collect();
        header.pass_second_table(reader);
        Ok(header)
    }

    /// Of tables side by side that repeat a known header, only the first is read.
    fn pass_second_table(&mut self, reader: &mut Reader<'_>) {
        let mut seen = foldhash::HashMap::default();
        let titled = (0..self.titles.len()).filter(|&place| !self.titles[place].is_empty() && self.is_free(place));
        let repeats: Vec<_> = titled
            .filter_map(|place| {
                Some((*seen.entry(key(&self.titles[place])).or_insert(place), place))
                    .filter(|(first, _)| *first < place)
            })
            .collect();
        let Some(&(first, again)) =
            repeats.iter().find(|(first, _)| reader.schema.column_for(&self.titles[*first]).is_some())
        else {
            return;
        };
        let gap = (first..again).find(|&place| self.titles[place].is_empty() && self.cells_at(place).next().is_none());
        let Some(start) = gap.or((repeats.len() > 1).then(|| repeats[0].1)) else { return };
        let title = self.titles[start..].iter().find(|title| !title.is_empty()).map(|title| quoted(title));
        reader.warn(says![
            "headers repeat, so the columns from ",
            title,
            " on are taken for a second table, and not read"
        ]);
        self.passed.extend(start..self.titles.len());
    }

    /// The places whose titles are closest to one that the user typed.
    pub(super) fn places_of(&self, typed: &str) -> Vec<usize> {
        let free = || (0..self.titles.len()).filter(|place| !self.passed.contains(place));
        let closest = free().filter_map(|place| likeness(typed, &self.titles[place])).min();
        free().filter(|&place| closest.is_some() && likeness(typed, &self.titles[place]) == closest).collect()
    }

    pub(super) fn cells_at(&self, place: usize) -> impl Iterator<Item = &str> {
        cells_at(&self.below, place)
    }

    /// Whether a column has different dates and nothing else.
    fn has_dates_at(&self, place: usize) -> bool {
        let (first, is_date) =
            (self.cells_at(place).next(), |cell: &str| is_dated(cell) && cell.parse::<f64>().is_err());
        self.cells_at(place).all(is_date) && self.cells_at(place).any(|cell| Some(cell) != first)
    }

    fn claims(&self, schema: &Schema) -> Vec<Claim> {
        let mut claims = Vec::new();
        for (order, (column, typed)) in schema.mapped.iter().enumerate() {
            claims.extend(self.places_of(typed).into_iter().map(|place| Claim {
                column,
                how: Match::Mapped,
                place,
                order,
            }));
        }
        let is_free =
            |claims: &[Claim], place: usize| self.is_free(place) && claims.iter().all(|claim| claim.place != place);
        for place in 0..self.titles.len() {
            let is_backed = |&(column, how): &(&Column, Match)| {
                let has_cells = || self.cells_at(place).next().is_some() && mostly_fit(column, &self.below, place);
                is_free(&claims, place)
                    && (!column.is_tentative || mostly_fit(column, &self.below, place))
                    && (!how.is_inferred() || !schema.given.contains(&column) && has_cells())
            };
            claims.extend(schema.meaning(&self.titles[place]).filter(is_backed).map(|(column, how)| Claim {
                column,
                how,
                place,
                order: 0,
            }));
        }
        let found: Vec<_> = claims.iter().map(|claim| claim.column).chain(schema.given.iter().copied()).collect();
        claims.retain(|claim| {
            claim.how == Match::Mapped || !claim.column.yields_to.iter().any(|other| found.contains(other))
        });
        if found.iter().all(|&column| column == schema.group) {
            let together = schema.together.iter().map(|&(column, header)| {
                Some(Claim { column, how: Match::Alias, place: *self.places_of(header).first()?, order: 0 })
            });
            claims.extend(together.collect::<Option<Vec<_>>>().unwrap_or_default());
        }
        // Where rows would count as periods, the only column of dates names them.
        let has = |column: &Column| claims.iter().any(|claim| claim.column == column);
        if schema.spread.is_some_and(has)
            && !has(schema.first)
            && self.index.is_none()
            && !layout::has_dates(&self.titles)
        {
            let dated: Vec<_> =
                (0..self.titles.len()).filter(|&place| is_free(&claims, place) && self.has_dates_at(place)).collect();
            if let [place] = dated[..] {
                claims.push(Claim { column: schema.first, how: Match::Cells, place, order: 0 });
            }
        }
        claims
    }

    /// Gives the titles their columns.
    pub(super) fn bind(&mut self, grid: &dyn Grid, reader: &mut Reader<'_>) -> Result<(), Error> {
        let (schema, mut error) = (reader.schema, Error::default());
        let mut claims = self.claims(schema);
        self.part_id_from_name(&mut claims, schema);
        let found = |column: &Column| {
            claims.iter().filter(|claim| claim.column == column).map(|claim| (claim.how, claim.place)).min()
        };
        self.layout = Layout::of(grid, self, schema, found);
        let axes = self.layout.axes(schema);
        if let Some((_, across)) = axes {
            claims.retain(|claim| claim.column != across && !claim.column.may_spread);
        }

        for &column in &schema.columns {
            let own = || claims.iter().filter(|claim| claim.column == column);
            let Some(best) = own().map(|claim| claim.how).min() else { continue };
            let how = best;
            let best: Vec<_> =
                own().filter(|claim| claim.how == how).take(if how.is_inferred() { 1 } else { usize::MAX }).collect();
            if let Some([one, other]) = best.array_windows().find(|[one, other]| one.order == other.order) {
                let message = self.rivals(column, one.place, other.place);
                error.add(reader.origin.fault(Some(self.record), Some(&self.titles[other.place]), message));
            }
            let places: Vec<_> = best.iter().map(|claim| claim.place).collect();
            let header = places.iter().map(|&place| self.titles[place].as_str()).collect::<Vec<_>>().join(" / ");
            self.bindings.push(Binding { column, places, header, how });
        }
        let first = axes.map_or(schema.first, |(rows, _)| rows);
        if let Some(index) = self.index.filter(|_| self.binding(first).is_none_or(|binding| binding.how.is_inferred()))
        {
            self.bindings.retain(|binding| binding.column != first);
            self.bindings.push(Binding::new(first, index, String::new()));
        }
        self.bind_beside(reader);
        layout::bind(grid, self, reader)?;
        let mut is_unused: Vec<_> = self.titles.iter().map(|title| !title.is_empty()).collect();
        let used = self.bindings.iter().flat_map(|binding| &binding.places).chain(&self.passed);
        used.for_each(|&place| is_unused[place] = false);
        self.unused = (0..self.titles.len()).filter(|&place| is_unused[place]).collect();
        // Row numbers may go unused without a word, but labels may not.
        let has_labels =
            |index| cells_at(&self.below[..self.below.len().min(1)], index).any(|cell| cell.parse::<i64>().is_err());
        self.index = self.index.filter(|&index| !self.is_free(index) || !has_labels(index));
        error.keep(self.check_complete(reader, &claims));
        error.into_result()
    }

    /// Binds what is no column of the planner's: the headers to keep, and the currency.
    fn bind_beside(&mut self, reader: &Reader<'_>) {
        let kept = reader
            .options
            .hints
            .keep
            .iter()
            .filter(|_| reader.schema.keeps)
            .filter_map(|typed| self.places_of(typed).first().copied());
        let is_currency = |&place: &usize| {
            let title = key(&self.titles[place]);
            self.is_free(place)
                && !reader.schema.is_plan()
                && (title == CURRENCY.name || CURRENCY.aliases.contains(&&*title))
        };
        let found = kept
            .map(|place| (&KEPT, place))
            .chain((0..self.titles.len()).find(is_currency).map(|place| (&CURRENCY, place)));
        let bindings: Vec<_> =
            found.map(|(column, place)| Binding::new(column, place, self.titles[place].clone())).collect();
        self.bindings.extend(bindings);
    }

    fn rivals(&self, column: &Column, one: usize, other: usize) -> Message {
        let (one, other, name) = (&self.titles[one], &self.titles[other], column.name);
        if key(one) == key(other) {
            return format!("two columns are headed {}; remove or rename one", quoted(one)).into();
        }
        let (one, other) = (quoted(one), quoted(other));
        let mapping = |header: &String| Term::Mapping(name.into(), header.clone());
        let or_join = (!column.is_flag()).then(|| says![", or join them by adding ", mapping(&other)]);
        says!["{one} and {other} both mean {name}; pick one with ", mapping(&one), or_join]
    }

    fn check_complete(&self, reader: &Reader<'_>, claims: &[Claim]) -> Result<(), Error> {
        let (schema, mut error) = (reader.schema, Error::default());
        let unused: Vec<_> = self.unused.iter().map(|&place| self.titles[place].as_str()).collect();
        let mut lacks = |message| error.add(reader.origin.fault(Some(self.record), None, message));
        for (order, mapping) in schema.mapped.iter().enumerate().filter(|_| !schema.is_partial()) {
            if !claims.iter().any(|claim| claim.how == Match::Mapped && claim.order == order) {
                let mut alone = schema.clone();
                alone.mapped = vec![mapping.clone()];
                lacks(alone.lacking(mapping.0, &unused));
            }
        }
        // Groups that are columns need no column of their own, but then the spread one is needed.
        let spread = schema.spread.filter(|_| self.layout != Layout::Long);
        let is_needed =
            |&column: &&Column| Some(column) != spread && (column != schema.group || self.layout != Layout::Columns);
        let needed = spread.into_iter().chain(schema.required.iter().copied().filter(is_needed));
        let missing: Vec<_> = needed
            .filter(|&column| [column].into_iter().chain(column.stand_in).all(|each| self.binding(each).is_none()))
            .collect();
        if !missing.is_empty() && self.bindings.iter().all(|binding| binding.header.is_empty()) {
            let (found, wanted) =
                (list(unused.iter().map(|title| quoted(title))), list(missing.iter().map(|column| column.name)));
            let yours = Term::any_header(missing[0].name);
            lacks(says![
                "none of {found} is a header that ",
                schema.planner,
                " knows; it needs a header row with {wanted}, or give ",
                yours
            ]);
        }
        missing.into_iter().for_each(|column| lacks(schema.lacking(column, &unused)));
        error.into_result()
    }

    pub(super) fn binding(&self, column: &Column) -> Option<&Binding> {
        self.bindings.iter().find(|binding| binding.column == column)
    }

    pub(super) fn is_free(&self, place: usize) -> bool {
        !self.passed.contains(&place) && self.bindings.iter().all(|binding| !binding.places.contains(&place))
    }
}

/// A header that may mean a column.
pub(super) struct Claim {
    pub(super) column: &'static Column,
    pub(super) how: Match,
    pub(super) place: usize,
    /// Which `--column` made the claim. Two claims of one order are rivals; otherwise they are joined.
    order: usize,
}

/// Whether this is what pandas or R make up for a column without a header.
fn is_placeholder(title: &str) -> bool {
    let digits = ["Unnamed: ", "...", "__index_level_"].iter().find_map(|start| title.strip_prefix(start));
    digits.is_some_and(|digits| digits.trim_end_matches('_').parse::<u32>().is_ok())
}
