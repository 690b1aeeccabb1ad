//! Recognises a table whose values stand side by side, each column headed by a period, an item, a source or a place.

use super::survey::{Survey, odd_items, summaries};
use foldhash::HashSet;

use super::Reader;
use super::claims::{Claim, is_date};
use super::header::{Entry, Header, Source};
use super::matching::Match;
use super::schema::Schema;
use crate::diagnostics::words::{count, list, quoted};
use crate::diagnostics::{Answer, Error, Term};
use crate::says;
use crate::schema::{Column, Kind};
use crate::store::Layout;

pub(super) struct Shape {
    pub(super) layout: Layout,
    /// What the cells side by side hold, and what their headers name.
    pub(super) values: &'static Column,
    pub(super) names: &'static Column,
    /// What names the rows.
    down: &'static Column,
    pub(super) across: Vec<usize>,
    /// The place of the rows' labels, if those name columns.
    pub(super) labels: Option<usize>,
}

impl Layout {
    /// The layout with this name.
    pub fn named(name: &str) -> Option<Self> {
        [Self::Long, Self::Wide, Self::Columns, Self::Rows].into_iter().find(|layout| layout.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Long => "long",
            Self::Wide => "wide",
            Self::Columns => "columns",
            Self::Rows => "rows",
        }
    }
}

impl Shape {
    /// `None` for a long table. The columns that sum up the others are entered as harmless.
    pub(super) fn of(
        header: &mut Header,
        claims: &mut Vec<Claim>,
        reader: &mut Reader<'_>,
    ) -> Result<Option<Self>, Error> {
        let schema = reader.schema;
        if let Some(shape) = Self::transposed(header, claims, schema) {
            claims.clear();
            return Ok(Some(shape.entered(header)));
        }
        let is_long = |values| {
            claims.iter().any(|claim| claim.column == values && claim.how == Match::Name) && schema.pairs.is_none()
        };
        if schema.layout.map_or(schema.wide.is_some_and(is_long), |layout| layout == Layout::Long) {
            return Ok(None);
        }
        let Some(survey) = Survey::of(header, claims, reader) else { return Ok(None) };
        let (layout, is_doubtful) = schema.layout.map_or_else(|| survey.layout(), |layout| (layout, false));
        let values = survey.values;
        let mut names = values.across.expect("it may stand across");
        let mut down = if schema.further_name().is_some() { schema.first } else { schema.group };
        match layout {
            Layout::Long => return Ok(None),
            Layout::Columns => std::mem::swap(&mut names, &mut down),
            Layout::Wide | Layout::Rows => {}
        }
        let labels = survey.labels().filter(|_| layout == Layout::Rows);
        if layout == Layout::Rows && labels.is_none() {
            return Err(reader.fault(says![
                "no row is labelled ",
                values.name,
                "; name yours with ",
                Term::any_header(values.name)
            ]));
        }

        // "Month" over the items of a table may head the dates beside it.
        let has_periods = names.is_period();
        let heads_names = survey
            .claim(names)
            .map(|claim| claim.place)
            .filter(|&place| !header.cells_at(place).iter().all(|cell| is_date(cell)));
        let in_series =
            |place: &usize| has_periods && survey.series.as_ref().is_some_and(|(_, places)| places.contains(place));
        let first = match schema.pairs {
            Some(_) => header.open_places().find(|&place| !header.cells_at(place).is_empty()),
            None if survey.claim(down).is_some() || labels.is_some() => None,
            None => heads_names.or(survey.first_place()).filter(|place| !in_series(place)),
        };
        let mut across = match &survey.series {
            _ if schema.pairs.is_some() => {
                header.open_places().filter(|&place| header.sources[place] != Source::Letters).collect()
            }
            Some((_, places)) if has_periods && (places.len() > 1 || survey.runs_in_time()) => {
                let is_period = |place: &usize| {
                    places.contains(place) || survey.is_mapped(*place) && survey.numeric.contains(place)
                };
                header.open_places().filter(is_period).collect()
            }
            _ => survey.named(),
        };
        across.retain(|&place| Some(place) != first && Some(place) != labels);
        let summaries = summaries(&survey, &across, first, has_periods);
        across.retain(|place| !summaries.contains(place));
        if layout == Layout::Columns && !reader.is_batch() {
            let odd = odd_items(&survey, &across);
            across.retain(|place| !odd.contains(place));
        }
        if across.is_empty() {
            return match schema.layout {
                Some(_) => {
                    Err(reader.fault(format!("no column of numbers is headed by its {}; add one for each", names.name)))
                }
                None => Ok(None),
            };
        }

        let shape = Self { layout, values, names, down, across, labels };
        shape.refuse_repeats(header, reader)?;
        if is_doubtful {
            shape.ask(header, reader);
        }
        summaries.into_iter().for_each(|place| header.ledger[place] = Entry::Harmless);
        claims.retain(|claim| {
            schema.pairs.is_none() && claim.column != names && claim.column != values && Some(claim.place) != first
        });
        claims.extend(first.map(|place| Claim { column: down, how: Match::Cells, place }));
        Ok(Some(shape.entered(header)))
    }

    /// That of a table whose headers run down its first column, as a textbook's may.
    fn transposed(header: &Header, claims: &[Claim], schema: &Schema) -> Option<Self> {
        static FIELDS: Column = Column::new("value", Kind::Signed, "");
        let is_upright =
            |claim: &Claim| claim.column.is_flag() || claim.column == schema.group && schema.first != schema.group;
        let has_own_layouts = schema.spread().is_some() || schema.pairs.is_some() || schema.layout.is_some();
        if has_own_layouts || !header.is_whole || header.is_bare || claims.iter().any(is_upright) {
            return None;
        }
        let mut filled = header.open_places().filter(|&place| !header.cells_at(place).is_empty());
        let place = filled.next()?;
        let labels = header.cells_at(place);
        let fields = labels.iter().filter(|label| label.len() > 2).filter_map(|label| schema.column_for(label));
        let fields: HashSet<_> = fields.filter(|column| column.is_flag()).map(|column| column.name).collect();
        let across: Vec<_> = filled.filter(|&place| header.sources[place] != Source::Letters).collect();
        let (names, down) = (schema.first, schema.group);
        let shape = Self { layout: Layout::Rows, values: &FIELDS, names, down, across, labels: Some(place) };
        (fields.len() > 1 && 3 * fields.len() >= labels.len() && !shape.across.is_empty()).then_some(shape)
    }

    /// Enters its places as read.
    fn entered(self, header: &mut Header) -> Self {
        header.layout = self.layout;
        self.across.iter().for_each(|&place| header.take(self.values, vec![place], Match::Cells));
        self.labels.into_iter().for_each(|place| header.ledger[place] = Entry::Read);
        self
    }

    fn refuse_repeats(&self, header: &Header, reader: &Reader<'_>) -> Result<(), Error> {
        Error::refuse(self.across.iter().filter_map(|&place| {
            let Source::Repeat(first) = header.sources[place] else { return None };
            let message =
                format!("two columns are headed {}; give each {} one", quoted(&header.titles[first]), self.names.name);
            Some(reader.origin.fault(Some(header.record), Some(&header.titles[place]), message))
        }))
    }

    fn ask(&self, header: &Header, reader: &mut Reader<'_>) {
        let titles = || self.across.iter().map(|&place| &header.titles[place]);
        let (values, names) = (self.values.name, self.names.name);
        let message =
            format!("no column gives the {values}, but {} hold numbers", list(titles().map(|title| quoted(title))));
        let mut answers = vec![Answer::word(format!("each is a {names}, with its {values}"), "layout", "wide")];
        answers.extend(
            self.values.may_spread.then(|| {
                Answer::word(format!("each is an {}, with its {values}", self.down.name), "layout", "columns")
            }),
        );
        answers.extend(
            titles().take(3).map(|title| Answer::taking(format!("{} is the {values}", quoted(title)), values, title)),
        );
        reader.ask(reader.origin.fault(None, None, message).asking(answers));
    }

    /// Whether it gets a row for each value. Otherwise its columns stay side by side.
    pub(super) fn unfolds(&self) -> bool {
        self.labels.is_some() || !self.values.may_spread
    }

    /// How it was read, for the summary.
    pub(super) fn sentence(&self) -> String {
        let down = if self.labels.is_some() { "column" } else { self.down.name };
        let along = count(self.across.len(), self.names.name);
        format!("The layout is {}: a row for each {down}, and {along} side by side.", self.layout.name())
    }
}
