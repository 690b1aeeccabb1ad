//! Gives each column the header with the best claim to it. The others stay open.

use foldhash::HashSet;

use leastcost::internal::SharedSort;

use super::Reader;
use super::header::{CURRENCY, Entry, Header, KEPT, Source, lettered};
use super::label::Span;
use super::matching::{Match, is_identifier};
use super::parts::Parts;
use super::schema::Schema;
use crate::cell::is_dated;
use crate::diagnostics::words::quoted;
use crate::diagnostics::{Error, Fault, Term};
use crate::format::grid::Grid;
use crate::schema::Column;
use crate::schema::title::likeness;
use crate::words::Sense::{
    Code, Currency, Description, Earliest, End, Idle, Kind, Late, Maker, Money, Name, Receipt, Region, Rule, Start,
    Unit,
};
use crate::words::Senses;

/// The results of an earlier schedule are looked for among this many columns.
const MOST_WORKED: usize = 64;

/// A header that may mean a column.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub(super) column: &'static Column,
    pub(super) how: Match,
    pub(super) place: usize,
}

pub(super) fn is_date(cell: &str) -> bool {
    is_dated(cell) && cell.parse::<f64>().is_err()
}

pub(super) fn are_distinct(cells: &[&str]) -> bool {
    cells.iter().collect::<HashSet<_>>().len() == cells.len()
}

impl Header {
    /// Those of the user first, in their order.
    pub(super) fn claims(&self, schema: &Schema) -> Vec<Claim> {
        let mut claims = Vec::new();
        for mapping in &schema.mapped {
            let places = self.places_of(&mapping.header).into_iter().filter(|&place| self.is_open(place));
            claims.extend(places.take(1).map(|place| Claim { column: mapping.column, how: Match::Mapped, place }));
        }
        let mut mapped: Vec<_> = claims.iter().map(|claim| claim.place).collect();
        mapped.extend(&self.worked_times);
        for place in self.open_places().filter(|place| !mapped.contains(place)) {
            claims.extend(self.meaning(place, schema).map(|(column, how)| Claim { column, how, place }));
        }
        if schema.is_plan() {
            self.choose_decision(&mut claims, schema);
        }
        let is_claimed = |column: &Column| claims.iter().any(|claim| claim.column == column);
        let matters = |claim: &&Claim| {
            claim.how == Match::Mapped || claim.column.holds_text() || schema.matters(claim.column, is_claimed)
        };
        claims.iter().filter(matters).copied().collect()
    }

    /// The earliest and latest starts and ends of a critical path that was worked out before. An earliest start alone
    /// is a limit, but nobody sets a latest start or an earliest end.
    pub(super) fn find_worked_times(&self) -> Vec<usize> {
        let is_near = |place: &usize| {
            self.sources[*place] == Source::Cell && self.titles[*place].contains(|c: char| !c.is_ascii_lowercase())
        };
        let places = (0..self.titles.len().min(MOST_WORKED))
            .filter(is_near)
            .map(|place| (place, Parts::of(&self.titles[place])));
        let times: Vec<_> = places
            .filter(|(_, parts)| {
                parts.senses.has_any(&[Earliest, Late]) && parts.senses.has_any(&[Start, End]) && !parts.has(Money)
            })
            .collect();
        let is_worked = times.iter().any(|(_, parts)| parts.has(Late) == parts.has(Start));
        times.into_iter().map(|(place, _)| place).filter(|_| is_worked).collect()
    }

    /// Lets a list in the last column of a text file go on in cells without a header.
    pub(super) fn widen_last_list(&mut self, grid: &dyn Grid) {
        let (len, widest) = (self.titles.len(), self.below.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0));
        let Some(list) = self.bindings.iter_mut().find(|own| own.column.is_list && own.places.contains(&(len - 1)))
        else {
            return;
        };
        for place in (len..widest).filter(|_| grid.dialect().separator.is_some()) {
            list.places.push(place);
            self.titles.push(lettered(grid, place));
            self.sources.push(Source::Letters);
            self.ledger.push(Entry::Read);
        }
    }

    /// Of a plan's two decisions, a vague header gives that which the rows' own header speaks of, as "Order week" does.
    fn choose_decision(&self, claims: &mut Vec<Claim>, schema: &Schema) {
        let mut pairs = schema.columns.iter().filter(|column| column.holds_numbers());
        let Some((one, other)) = pairs.find_map(|&column| Some((column, column.stand_in?))) else { return };
        let rows = claims.iter().filter(|claim| claim.column == schema.first).min_by_key(|claim| claim.how);
        let sense = Senses::of(one.signature.phrases[0]);
        let is_said = rows.is_some_and(|rows| Parts::of(&self.titles[rows.place]).senses.meets(sense));
        claims.retain(|claim| match claim.how {
            Match::Mapped => true,
            _ if is_said => claim.column != other,
            how => claim.column != one || !matches!(how, Match::Fallback(..)),
        });
    }

    fn meaning(&self, place: usize, schema: &Schema) -> Option<(&'static Column, Match)> {
        let (title, cells) = (&self.titles[place], self.cells_at(place));
        let (column, how) = match self.sources[place] {
            Source::Cell | Source::Above(_) => schema.matcher.meaning(title, &cells)?,
            Source::Repeat(first) => {
                schema.matcher.meaning(&self.titles[first], &cells).filter(|(column, _)| column.is_list)?
            }
            Source::Letters => return None,
        };
        // What as a rule only describes a row names it if it is the row's own.
        let only_describes = matches!(how, Match::Fallback(..))
            && Parts::of(title).senses.has_any(&[Description, Region, Maker, Kind, Idle]);
        // Numbers under a header such as "Unit" are names only if they count the rows.
        let is_vague = matches!(how, Match::Fallback(..))
            && column.holds_text()
            && !Parts::of(title).senses.has_any(&[Code, Name]);
        let numbers: Option<Vec<f64>> = cells.iter().map(|cell| cell.parse().ok()).collect();
        let counts = |numbers: &Vec<f64>| numbers.array_windows().all(|[one, next]| [0.0, 1.0].contains(&(next - one)));
        if is_vague
            && column == schema.first
            && numbers.is_some_and(|numbers| !counts(&numbers) && Parts::of(title).has(Unit))
        {
            return None;
        }
        (!only_describes || cells.len() == self.below.len() && are_distinct(&cells)).then_some((column, how))
    }

    /// Adds what only cells tell, where no header does: the names that lists refer to, the only dates, or an index.
    pub(super) fn claim_by_cells(&self, claims: &mut Vec<Claim>, schema: &Schema) {
        self.claim_despite_cells(claims, schema);
        let is_free = |place: &usize| claims.iter().all(|claim| claim.place != *place);
        let has = |column: &Column| claims.iter().any(|claim| claim.column == column) || self.binding(column).is_some();
        let mut free = self.open_places().filter(is_free);
        let place = if claims.iter().any(|claim| claim.column.is_list) {
            let is_named = claims.iter().filter(|claim| claim.column == schema.first).any(|claim| {
                self.is_listed(claim.place, claims) && (claim.how <= Match::Name || self.is_key(claim.place, claims))
            });
            // A job may have a row for each of its links.
            let names_rows = |place: usize| {
                let mut names = self.cells_at(place);
                names.dedup();
                are_distinct(&names) && 2 * names.len() > self.below.len()
            };
            free.find(|&place| !is_named && names_rows(place) && self.is_key(place, claims))
        } else if schema.spread().is_some_and(has) && !has(schema.first) && self.index.is_none() {
            let mut dated = free.filter(|&place| self.has_dates_at(place));
            dated.next().filter(|_| dated.next().is_none())
        } else {
            None
        };
        let index = self.index.filter(|index| self.is_open(*index) && is_free(index) && !has(schema.first));
        if place.is_some() && claims.iter().any(|claim| claim.column.is_list) {
            // Beside the names that links use, a number of the row names nothing.
            let is_number = |claim: &Claim| claim.how != Match::Mapped && is_identifier(&self.titles[claim.place]);
            claims.retain(|claim| claim.column != schema.first || !is_number(claim));
        }
        claims.extend(place.or(index).map(|place| Claim { column: schema.first, how: Match::Cells, place }));
    }

    /// Adds the header that means a needed column although its cells do not fit: the faults are then in those.
    fn claim_despite_cells(&self, claims: &mut Vec<Claim>, schema: &Schema) {
        let is_given = |column: &Column| schema.given.contains(&column) || schema.elsewhere.contains(&column);
        for &column in schema.required.iter().filter(|column| column.holds_numbers() && !is_given(column)) {
            let means = |&place: &usize| {
                let (title, cells) = (&self.titles[place], self.cells_at(place));
                schema.matcher.meaning(title, &[]).is_some_and(|(meant, _)| meant == column)
                    && !Parts::of(title).over(&cells).contradicts(column)
                    && cells.iter().any(|cell| cell.contains(|c: char| c.is_ascii_digit()))
            };
            let is_claimed = claims.iter().any(|claim| claim.column == column || Some(claim.column) == column.stand_in);
            let mut free = self.open_places().filter(|&place| claims.iter().all(|claim| claim.place != place));
            let place = free.find(|place| !is_claimed && means(place));
            claims.extend(place.map(|place| Claim { column, how: Match::Cells, place }));
        }
    }

    /// Whether a column has different dates and nothing else, and its header does not say that they are other dates.
    fn has_dates_at(&self, place: usize) -> bool {
        let cells = self.cells_at(place);
        cells.iter().all(|cell| is_date(cell))
            && cells.iter().any(|cell| *cell != cells[0])
            && !Parts::of(&self.titles[place]).senses.has_any(&[Rule, Receipt])
    }

    fn lists<'a>(&'a self, claims: &'a [Claim]) -> impl Iterator<Item = &'a str> {
        claims.iter().filter(|claim| claim.column.is_list).flat_map(|claim| self.cells_at(claim.place))
    }

    /// Whether a list starts with one of the cells at a place.
    pub(super) fn is_listed(&self, place: usize, claims: &[Claim]) -> bool {
        let names = self.cells_at(place);
        self.lists(claims).any(|list| names.iter().any(|name| list.starts_with(name)))
    }

    /// Whether the lists name those cells and nothing else. Numbers must be the first column, as any could be them.
    fn is_key(&self, place: usize, claims: &[Claim]) -> bool {
        let names = self.cells_at(place);
        let mut listed = self.lists(claims).flat_map(|list| list.split([',', ';'])).map(str::trim);
        let is_telling = place == 0 || names.iter().any(|name| name.parse::<f64>().is_err());
        is_telling
            && names.len() == self.below.len()
            && self.is_listed(place, claims)
            && listed.all(|name| names.contains(&name) || !name.contains(char::is_alphanumeric) || !self.is_whole)
    }

    /// Enters each column's best claim as read.
    pub(super) fn bind(&mut self, mut claims: Vec<Claim>, reader: &Reader<'_>) -> Result<(), Error> {
        let schema = reader.schema;
        let kept: Vec<_> = reader.options.hints.keep.iter().flat_map(|typed| self.places_of(typed)).collect();
        let is_only_kept = |claim: &Claim| matches!(claim.how, Match::Fallback(..)) && kept.contains(&claim.place);
        claims.retain(|claim| self.is_open(claim.place) && !is_only_kept(claim));
        self.part_id_from_name(&mut claims, schema);
        let mut error = Error::default();
        for &column in &schema.columns {
            let mut own: Vec<_> = claims.iter().filter(|claim| claim.column == column).collect();
            // Names that repeat lose to those that can tell the rows apart.
            let repeats = |claim: &Claim| {
                column == schema.first && schema.repeats_with.is_none() && !are_distinct(&self.cells_at(claim.place))
            };
            let has_groups = schema.first != schema.group && claims.iter().any(|claim| claim.column == schema.group);
            own.sort_by_cached_key(|claim| {
                (
                    claim.how.min(Match::Cells) > Match::Name,
                    !has_groups && claim.how > Match::Name && claim.how != Match::Cells && repeats(claim),
                    claim.how,
                )
            });
            if column.is_period() {
                // Beside its dates, a row may have their year or month.
                own.order_by_key(|claim| {
                    claim.how > Match::Name
                        && Span::of(&self.titles[claim.place]).is_some()
                        && !self.has_dates_at(claim.place)
                });
            }
            let in_year = column.is_period() && self.lead_with_year(&mut own);
            let taken = match own.first() {
                _ if self.binding(column).is_some() => 0,
                _ if in_year => 2,
                Some(best) if best.how == Match::Mapped => own.iter().filter(|claim| claim.how == best.how).count(),
                _ if column.is_list => own.len(),
                best => best.iter().len(),
            };
            if taken > 1 && column.is_flag() && !column.is_list {
                let message =
                    format!("{} is mapped twice; only names, groups and lists can join two headers", column.name);
                let setting = Term::Mapping(column.name.into(), quoted(&self.titles[own[1].place]));
                error.add(Fault::in_setting(setting, message));
            }
            for rival in &own[taken..] {
                if self.is_open(rival.place) {
                    self.ledger[rival.place] = Entry::Rival(column);
                }
            }
            if taken > 0 {
                self.take(column, own[..taken].iter().map(|claim| claim.place).collect(), own[0].how);
            }
        }
        self.bind_beside(reader);
        error.into_result()
    }

    /// Puts a year first, and then the month, week or quarter in it, unless a column of dates makes both needless.
    fn lead_with_year(&self, claims: &mut [&Claim]) -> bool {
        let span = |claim: &Claim| Span::of(&self.titles[claim.place]);
        let is_dated =
            |claim: &&Claim| self.cells_at(claim.place).iter().any(|cell| cell.matches(char::is_numeric).count() > 2);
        let year = claims.iter().position(|claim| span(claim) == Some(Span::Year));
        let part = claims.iter().position(|claim| span(claim).is_some_and(|span| span != Span::Year));
        let Some((year, part)) = year.zip(part) else { return false };
        let is_said = claims.iter().any(|claim| claim.how == Match::Mapped);
        if is_said || claims.iter().filter(|claim| span(claim) != Some(Span::Year)).any(is_dated) {
            return false;
        }
        let pair = [claims[year].place, claims[part].place];
        claims.order_by_key(|claim| pair.iter().position(|&place| place == claim.place).unwrap_or(2));
        true
    }

    /// Binds what is no column of the planner's: the headers to keep, and the currency.
    fn bind_beside(&mut self, reader: &Reader<'_>) {
        let is_currency = |&place: &usize| {
            let parts = Parts::of(&self.titles[place]);
            parts.is_understood() && parts.senses.without(Senses::of(&[Code, Name])) == Senses::of(&[Currency])
        };
        let currency = self.open_places().find(is_currency);
        if let Some(place) = currency.filter(|_| !reader.schema.is_plan() && self.binding(&CURRENCY).is_none()) {
            self.take(&CURRENCY, vec![place], Match::Name);
        }
        for typed in reader.options.hints.keep.iter().filter(|_| reader.schema.keeps) {
            let is_new =
                |place: &usize| !self.bindings.iter().any(|kept| kept.column == &KEPT && kept.places == [*place]);
            // A column that is ignored plays no part in planning, and may still be shown.
            let ignored = || self.titles.iter().position(|title| likeness(typed, title).is_some());
            if let Some(place) = self.places_of(typed).into_iter().next().or_else(ignored).filter(is_new) {
                self.take(&KEPT, vec![place], Match::Mapped);
            }
        }
    }
}
