//! What the headers and the first rows show of a table's layout.

use foldhash::HashMap;

use super::Reader;
use super::claims::{Claim, are_distinct};
use super::header::{Header, Source};
use super::label::{Label, PeriodKind};
use super::matching::{Match, mostly_fit};
use super::parts::Parts;
use super::schema::Schema;
use super::sums::{Figure, Lines, Verdict};
use crate::cell::{figure, is_dated};
use crate::schema::{Column, Dimension};
use crate::store::Layout;
use crate::words::Sense::*;
use crate::words::{Senses, senses_of};

/// The labels of rows are looked for among this many columns.
const LABEL_PLACES: usize = 8;
/// A header with one of these says what its column measures, and so is no name.
const MEASURING: Senses = Senses::of(&[
    Money, Goods, Time, Date, Distance, Share, Weight, Other, Least, Most, Capacity, Stock, Lead, Discount, Idle, Rule,
]);

/// A header with the claims to its columns, as it is searched for a shape.
pub(super) struct Survey<'a> {
    header: &'a Header,
    claims: &'a [Claim],
    schema: &'a Schema,
    pub(super) values: &'static Column,
    /// The open places that nothing claims but `values` by the user's word, and whose cells could be values.
    pub(super) numeric: Vec<usize>,
    /// The kind of period that most of their titles are, with those places.
    pub(super) series: Option<(PeriodKind, Vec<usize>)>,
}

impl<'a> Survey<'a> {
    pub(super) fn of(header: &'a Header, claims: &'a [Claim], reader: &Reader<'a>) -> Option<Self> {
        let (schema, values) = (reader.schema, reader.schema.wide?);
        let mut is_taken = vec![false; header.titles.len()];
        let is_value = |claim: &Claim| claim.column == values && claim.how == Match::Mapped || schema.pairs.is_some();
        claims.iter().filter(|claim| !is_value(claim)).for_each(|claim| is_taken[claim.place] = true);
        let kept = reader.options.hints.keep.iter().flat_map(|typed| header.places_of(typed));
        kept.chain(header.index).for_each(|place| is_taken[place] = true);
        let free: Vec<_> = header
            .open_places()
            .filter(|&place| !is_taken[place] && header.sources[place] != Source::Letters)
            .collect();

        let mut kinds = HashMap::<_, Vec<_>>::default();
        for &place in &free {
            let first = if let Source::Repeat(first) = header.sources[place] { first } else { place };
            PeriodKind::of(&header.titles[first])
                .into_iter()
                .for_each(|kind| kinds.entry(kind).or_default().push(place));
        }
        let is_surveyed = reader.options.excerpt.is_some_and(|excerpt| excerpt.is_surveyed);
        let has_values = |place: &usize| {
            is_surveyed
                || mostly_fit(values, &header.cells_at(*place))
                || header.cells_at(*place).iter().any(|cell| figure(cell).is_some())
        };
        let series = kinds.into_iter().filter(|(_, places)| places.iter().any(has_values));
        let series = series.max_by_key(|(_, places)| (places.len(), places[0]));
        Some(Self { header, claims, schema, values, numeric: free.into_iter().filter(has_values).collect(), series })
    }

    pub(super) fn claim(&self, column: &Column) -> Option<&Claim> {
        self.claims.iter().filter(|claim| claim.column == column).min_by_key(|claim| claim.how)
    }

    /// Whether the series is plainly one of periods, and not of things with numbers such as "Store 1".
    pub(super) fn runs_in_time(&self) -> bool {
        match &self.series {
            Some((PeriodKind::Numbered(stem), _)) => {
                ["w", "m", "q", "p", "d", "kw", "fy"].contains(&&**stem) || senses_of(stem).has(Period)
            }
            Some((_, places)) => places.len() > 1 || self.numeric.len() == 1,
            None => false,
        }
    }

    /// The places that could each be headed by the name of a thing.
    pub(super) fn named(&self) -> Vec<usize> {
        if let Some(places) = self.under_names() {
            return places;
        }
        let own = match self.values.measure.of {
            Some(Dimension::Money) => Senses::of(&[Money]),
            _ => Senses::of(&[Goods]),
        };
        let is_name = |&place: &usize| {
            let parts = Parts::of(&self.header.titles[place]);
            let is_called_total = Label::of_text(&self.header.titles[place]).is_some() && !parts.has(Money);
            let is_measure = parts.senses.meets(MEASURING.without(own)) || parts.has(Total) && parts.has(Money);
            is_called_total || !(parts.is_understood() || is_measure)
        };
        // A few cells beyond an empty column are as a rule some other table.
        let is_aside = |&place: &usize| {
            place >= self.header.margin && 2 * self.header.cells_at(place).len() < self.header.below.len()
        };
        self.numeric
            .iter()
            .copied()
            .filter(|place| self.is_mapped(*place) || is_name(place) && !is_aside(place))
            .collect()
    }

    /// The places where the header of the values is repeated, each time under a name, as where bidders stand side by side.
    fn under_names(&self) -> Option<Vec<usize>> {
        let is_one = |place: &usize| {
            let Source::Above(name) = &self.header.sources[*place] else { return false };
            self.schema.column_for(self.header.titles[*place][name.len()..].trim()) == Some(self.values)
        };
        let places: Vec<_> = self.numeric.iter().copied().filter(is_one).collect();
        (self.claim(self.values).is_none() && places.len() > 1).then_some(places)
    }

    fn has_distinct_groups(&self) -> bool {
        self.claim(self.schema.group).is_none_or(|claim| are_distinct(&self.header.cells_at(claim.place)))
    }

    pub(super) fn is_mapped(&self, place: usize) -> bool {
        self.claims.iter().any(|claim| claim.place == place && claim.how == Match::Mapped)
    }

    /// The first column that nothing else claims, if it could name the rows.
    pub(super) fn first_place(&self) -> Option<usize> {
        let is_free = |place: &usize| self.claims.iter().all(|claim| claim.place != *place);
        let is_filled = |place: &usize| !self.header.cells_at(*place).is_empty();
        let first = (0..self.header.titles.len()).find(is_filled);
        let mut free = self.header.open_places().filter(is_free).filter(is_filled);
        free.find(|place| Some(*place) == first || !self.numeric.contains(place))
    }

    /// The place of the rows' labels, if they name columns and the values are among those.
    pub(super) fn labels(&self) -> Option<usize> {
        let (schema, is_said) = (self.schema, self.schema.layout == Some(Layout::Rows));
        let holds_labels = |&place: &usize| {
            let labels = self
                .header
                .cells_at(place)
                .into_iter()
                .filter(|label| !label.starts_with(|c: char| c.is_ascii_digit()));
            let fields: Vec<_> =
                labels.filter_map(|label| schema.column_for(label)).filter(|column| column.holds_numbers()).collect();
            let is_headed_by_periods = self.claim(schema.first).is_some_and(|claim| claim.place == place);
            // One row headed Sales may be an item's, unless the periods' own header stands over it.
            fields.contains(&self.values)
                && (is_said || is_headed_by_periods || fields.iter().any(|&column| column != self.values))
        };
        let is_long = self.claim(self.values).is_some_and(|claim| claim.how <= Match::Name);
        self.header.open_places().take(LABEL_PLACES).filter(|_| is_said || !is_long).find(holds_labels)
    }

    /// The layout of demand, and whether another would fit too.
    fn of_demand(&self) -> (Layout, bool) {
        let (periods, groups) = (self.claim(self.schema.first), self.claim(self.schema.group));
        let is_sum = |place: usize| summaries(self, &self.named(), None, false).contains(&place);
        let is_given = self
            .claim(self.values)
            .is_some_and(|claim| claim.how <= Match::Name || !self.runs_in_time() && !is_sum(claim.place));
        let starts_with_periods = || {
            let cells = self.first_place().map_or(Vec::new(), |place| self.header.cells_at(place));
            2 * cells.iter().filter(|cell| is_dated(cell) || PeriodKind::of(cell) == Some(PeriodKind::Month)).count()
                > cells.len()
        };
        let names = self
            .named()
            .into_iter()
            .filter(|&place| periods.is_some() || groups.is_some() || Some(place) != self.first_place())
            .count();
        match () {
            _ if self.labels().is_some() => (Layout::Rows, false),
            _ if is_given => (Layout::Long, false),
            _ if self.runs_in_time() => (Layout::Wide, self.header.is_bare),
            _ if groups.is_none() && (periods.is_some() || starts_with_periods()) && names > 0 => {
                (Layout::Columns, false)
            }
            _ if periods.is_some() => (Layout::Long, false),
            _ if self.series.as_ref().is_some_and(|(_, places)| places.len() > 1) => {
                (Layout::Wide, self.header.is_bare)
            }
            _ if names > 1 && self.has_distinct_groups() => (Layout::Wide, true),
            _ => (Layout::Long, false),
        }
    }

    /// The same for any table.
    pub(super) fn layout(&self) -> (Layout, bool) {
        let is_given = self.claim(self.values).is_some();
        let is_wide = match self.schema.pairs {
            _ if self.schema.spread().is_some() => return self.of_demand(),
            Some(pairs) => {
                let rest: Vec<_> = self
                    .header
                    .open_places()
                    .filter(|&place| !self.header.cells_at(place).is_empty())
                    .skip(1)
                    .collect();
                // A place may be called Foot or Depot.
                let starts = self.header.open_places().next().map_or(Vec::new(), |first| self.header.cells_at(first));
                let is_column = |claim: &Claim| {
                    pairs.contains(&claim.column)
                        && rest.contains(&claim.place)
                        && !starts.contains(&&*self.header.titles[claim.place])
                        && (claim.column == self.values || self.claim(self.values).is_some() || rest.len() < 3)
                };
                let is_listed = self.claims.iter().any(is_column);
                !is_listed && rest.first().is_some_and(|&place| mostly_fit(self.values, &self.header.cells_at(place)))
            }
            None if self.schema.further_name().is_some() => {
                !is_given
                    && self.series.is_some()
                    && self.values.across.is_some_and(|names| self.claim(names).is_none())
            }
            None if self.under_names().is_some() => true,
            None => {
                let may_be = !is_given
                    && self.claim(self.schema.first).is_none()
                    && self.claim(self.schema.group).is_some()
                    && !self.schema.given.contains(&self.values);
                return if may_be && self.named().len() > 1 && self.has_distinct_groups() {
                    (Layout::Wide, true)
                } else {
                    (Layout::Long, false)
                };
            }
        };
        (if is_wide { Layout::Wide } else { Layout::Long }, false)
    }
}

/// The places that sum up others of `across`, by the first rows.
pub(super) fn summaries(survey: &Survey<'_>, across: &[usize], first: Option<usize>, has_periods: bool) -> Vec<usize> {
    let header = survey.header;
    let label = |place: usize| {
        let title = &header.titles[place];
        let is_member = across.binary_search(&place).is_ok();
        let is_quarter = has_periods && is_dated(title) && title.contains(['Q', 'q']);
        let by_sense = || Parts::of(title).has(Total).then_some(Label::MaybeSum);
        let by_place = (!is_member || is_quarter).then_some(Label::Apart);
        Label::of_text(title)
            .or_else(|| by_sense().filter(|_| !is_member))
            .or(by_place)
            .filter(|_| !survey.is_mapped(place))
    };
    let mut places: Vec<_> = survey
        .numeric
        .iter()
        .chain(across)
        .chain(survey.claim(survey.values).map(|claim| &claim.place))
        .copied()
        .filter(|&place| Some(place) != first)
        .collect();
    places.sort_unstable();
    places.dedup();
    let labelled: Vec<_> = places.iter().enumerate().filter_map(|(line, &place)| Some((line, label(place)?))).collect();
    if labelled.is_empty() {
        return Vec::new();
    }
    let figure = |line: usize, row: usize| Figure::of(figure(header.below[row].1.get(places[line])?)?.slot);
    let verdicts = Lines { len: places.len(), positions: header.below.len(), figure }.judge(&labelled);
    labelled
        .iter()
        .zip(verdicts)
        .filter(|&(_, verdict)| verdict == Verdict::Total)
        .map(|(&(line, _), _)| places[line])
        .collect()
}

/// Of columns that would be items, those that look like a cost or a limit: misspelt, or alone in never changing.
pub(super) fn odd_items(survey: &Survey<'_>, across: &[usize]) -> Vec<usize> {
    let is_constant = |place: &usize| {
        let cells = survey.header.cells_at(*place);
        survey.header.below.len() > 2 && cells.iter().all(|cell| *cell == cells[0] && *cell != "0") && !cells.is_empty()
    };
    let are_all_constant = across.iter().all(is_constant);
    let is_misspelt = |place: &usize| {
        let title = &survey.header.titles[*place];
        PeriodKind::of(title).is_none()
            && survey.schema.matcher.misspelt(title).is_some_and(|meant| meant.is_flag() && meant != survey.values)
    };
    let is_odd = |place: &&usize| {
        survey.schema.layout.is_none() && (is_misspelt(place) || !are_all_constant && is_constant(place))
    };
    across.iter().filter(is_odd).copied().collect()
}
