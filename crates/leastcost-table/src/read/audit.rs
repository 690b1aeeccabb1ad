//! Whether a column that is not read is harmless, by its header and its cells, or else why it may matter.

use super::claims::is_date;
use super::header::{Binding, Entry, Header, KEPT, Source};
use super::matching::{Match, Naming, mostly_fit};
use super::meanings::{Concern, MOST_COMPARED};
use super::parts::{MEASURES, Parts};
use super::sample::Sample;
use super::schema::Schema;
use crate::cell::{self, Title, UnitName};
use crate::schema::{Column, Dimension, Kind, Measure};
use crate::store::schedule::LINK_TYPES;
use crate::words::Sense::{self, *};
use crate::words::{Senses, understand};

/// What no plan depends on.
const IDLE: Senses = Senses::of(&[Idle, Description, Region, Maker, Line, Sense::Kind]);
/// What such a thing, or a code, may be of.
const OWNERS: Senses = Senses::of(&[
    From, Name, Code, Item, Supplier, Seller, Shop, Plant, Customer, Place, Depot, Route, Job, Worker, Order, Offer,
    Lot, Delivery, Shipping, Purchase, Sales, Group, Node, Other, Unit, PerUnit,
]);
/// What else the header of a revenue or a weight may say.
const FIGURES: Senses = Senses::of(&[Money, Price, Value, Goods, Share, Total, Mean, Net, PerTime]);
/// A text column with one of these may hold a rule, whatever its cells are.
const RULES: Senses =
    Senses::of(&[Rule, Before, Later, Available, Least, Most, Required, Discount, Free, Money, Time, Active, Done]);
/// Fewer rows than this may count up by chance, unless they do in the first column.
const FEW_ROWS: usize = 5;
/// The mean number of words in a cell of prose, and in one that could otherwise be a long name.
const PROSE_WORDS: [usize; 2] = [4, 7];

/// Names that lists refer to are looked for among this many columns.
const MOST_KEYS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Finding {
    /// By its header.
    Harmless,
    /// By the cells that were looked at.
    HarmlessSoFar,
    Doubtful(Concern),
}

pub(super) struct Auditor<'a> {
    header: &'a Header,
    schema: &'a Schema,
    sample: &'a Sample,
}

impl<'a> Auditor<'a> {
    pub(super) fn new(header: &'a Header, schema: &'a Schema, sample: &'a Sample) -> Self {
        Self { header, schema, sample }
    }

    pub(super) fn finding(&self, place: usize) -> Finding {
        let (header, sample) = (self.header, self.sample);
        let rival = if let Entry::Rival(column) = header.ledger[place] { Some(column) } else { None };
        let parts =
            if header.sources[place] == Source::Letters { Parts::default() } else { Parts::of(&header.titles[place]) };
        let unless =
            |is_doubtful: bool, concern| if is_doubtful { Finding::Doubtful(concern) } else { Finding::HarmlessSoFar };
        if self.schema.is_plan() {
            return self.in_plan(place, rival);
        }
        if sample.filled(place).next().is_none() || self.is_copy(place) {
            return Finding::HarmlessSoFar;
        }
        if Some(place) == header.index && sample.filled(place).all(|cell| cell.parse::<i64>().is_ok()) {
            return Finding::Harmless;
        }
        if self.numbers_rows(place) {
            return Finding::HarmlessSoFar;
        }
        let is_second_name = rival.is_some_and(|column| !column.is_flag());
        if !is_second_name && !self.is_moot(&parts) && self.lists_rows(place, &parts) {
            return Finding::Doubtful(Concern::Links);
        }
        if self.is_moot(&parts) || self.is_other_figure(&parts) || self.header.worked_times.contains(&place) {
            return Finding::Harmless;
        }
        let is_second_code = is_second_name && parts.naming() == Naming::ByCode;
        if self.is_idle(place, &parts) && !is_second_code {
            let may_part = self.lacks(self.schema.group)
                && !parts.senses.has_any(&[Order, Line])
                && (!parts.has(Idle) || parts.has(Sense::Kind))
                && self.tells_apart(place)
                && !self.is_prose(place);
            return if may_part { Finding::Doubtful(Concern::TellsApart) } else { Finding::Harmless };
        }
        if parts.has(Uom) || self.holds_units(place) {
            return unless(sample.tells_apart(place, &self.places_of(&[self.schema.group])), Concern::Units);
        }
        let has_dates = 2 * sample.filled(place).filter(|cell| is_date(cell)).count() > sample.filled(place).count();
        if let Some(column) = rival.filter(|_| is_second_name) {
            let has_code = parts.naming() == Naming::ByCode
                || header.binding(column).is_some_and(|own| Parts::of(&own.header).naming() == Naming::ByCode);
            // A bare "Name" beside a supplier may be that of the goods.
            let may_be_group = column != self.schema.group
                && !has_code
                && parts.senses == Senses::of(&[Name])
                && self.could_be_group(place);
            let are_other_dates =
                has_dates && (self.schema.spread().is_some() || sample.tells_apart(place, &self.places_of(&[column])));
            return unless(self.tells_apart(place) || may_be_group || are_other_dates, Concern::Rival(column));
        }
        let is_code = parts.naming() == Naming::ByCode && rival.is_none();
        // Such things may go by numbers.
        let is_place = parts.is_understood() && parts.senses.is_within(Senses::of(&[Shop, Place, Depot, Plant]));
        let is_time = parts.senses.has_any(&[Period, Date]) && self.lacks(self.schema.group);
        if (is_place || is_time) && rival.is_none() && self.tells_apart(place) {
            return Finding::Doubtful(Concern::TellsApart);
        }
        if !is_code && (has_dates || self.has_values(place)) {
            return unless(!self.is_worked_out(place, &parts), rival.map_or(Concern::Unknown, Concern::Rival));
        }
        if self.is_prose(place) && !parts.senses.meets(RULES) {
            return Finding::HarmlessSoFar;
        }
        if self.tells_apart(place) && !self.keys().is_empty() {
            return Finding::Doubtful(Concern::TellsApart);
        }
        let is_lacking =
            self.schema.columns.iter().any(|column| self.lacks(column) && self.could_be(place, column, &parts));
        // A status that all rows share sets none apart.
        let is_shared = parts.senses == Senses::of(&[Rule])
            && sample.len() > 1
            && sample.cells(place).all(|cell| Some(cell) == sample.cells(place).next());
        unless(
            is_lacking || rival.is_some() || parts.senses.meets(RULES) && !is_shared,
            rival.map_or(Concern::Unknown, Concern::Rival),
        )
    }

    /// Of a plan only the decisions count, so it is in doubt only if two headers give one alike.
    fn in_plan(&self, place: usize, rival: Option<&'static Column>) -> Finding {
        let is_outranked = |column: &&Column| {
            let own = self.schema.matcher.meaning(&self.header.titles[place], &[]).map(|(_, how)| how);
            self.header.binding(column).is_some_and(|best| {
                best.how <= Match::Name || own.is_some_and(|own| matches!(own, Match::Fallback(..)))
            })
        };
        match rival.filter(|column| column.is_flag() && !is_outranked(column) && !self.is_copy(place)) {
            Some(column) => Finding::Doubtful(Concern::Rival(column)),
            None => Finding::Harmless,
        }
    }

    fn lacks(&self, column: &Column) -> bool {
        let is_across = self.header.layout != crate::store::Layout::Long && !column.is_flag();
        self.schema.columns.contains(&column) && self.header.binding(column).is_none() && !is_across
    }

    fn places_of(&self, columns: &[&Column]) -> Vec<usize> {
        columns
            .iter()
            .filter_map(|column| self.header.binding(column))
            .flat_map(|binding| binding.places.clone())
            .collect()
    }

    /// The places that tell one row from another.
    fn keys(&self) -> Vec<usize> {
        let breaks = self.schema.repeats_with.filter(|_| self.header.binding(self.schema.first).is_some());
        self.places_of(&[self.schema.group, self.schema.first].into_iter().chain(breaks).collect::<Vec<_>>())
    }

    fn tells_apart(&self, place: usize) -> bool {
        let is_named =
            self.header.binding(self.schema.first).is_some() || self.header.layout != crate::store::Layout::Long;
        let is_keyed = self.schema.further_name().is_none() || self.schema.first == self.schema.group;
        is_named && is_keyed && !self.keys().is_empty() && self.sample.tells_apart(place, &self.keys())
    }

    fn read(&self) -> impl Iterator<Item = (&'static Column, usize)> + Clone {
        let read = self.header.bindings.iter().filter(|binding| binding.column != &KEPT).take(MOST_COMPARED);
        read.map(|binding| (binding.column, binding.places[0]))
    }

    /// A copy of an amount may be a limit that the amount just meets, such as a job that cannot be shortened.
    fn is_copy(&self, place: usize) -> bool {
        let may_be_limit = |original: &Column| {
            let is_limit = |column: &&Column| {
                column.signature.is_bound() && column.measure == original.measure && self.lacks(column)
            };
            original.holds_numbers()
                && self.header.ledger[place] == Entry::Open
                && !matches!(self.header.sources[place], Source::Repeat(_))
                && self.schema.columns.iter().any(is_limit)
        };
        let varies = |column: &'static Column| {
            self.header.ledger[place] == Entry::Rival(column)
                || self.sample.distinct(place) > 1 && column.holds_numbers()
                || column.holds_text() && !self.lacks(self.schema.group)
        };
        self.read()
            .any(|(column, other)| self.sample.are_equal(place, other) && varies(column) && !may_be_limit(column))
    }

    fn numbers_rows(&self, place: usize) -> bool {
        let is_first = (0..place).all(|before| self.header.cells_at(before).is_empty());
        let is_full = self.sample.filled(place).count() == self.sample.len();
        is_full
            && self.sample.len() > 1
            && (is_first || self.sample.len() >= FEW_ROWS)
            && self.header.ledger[place] == Entry::Open
            && Parts::of(&self.header.titles[place]).senses.without(IDLE | OWNERS).is_empty()
            && self.sample.counts_from(place, 1)
    }

    /// Whether it is near a column that changes no plan of this run.
    fn is_moot(&self, parts: &Parts) -> bool {
        let is_read = |column: &Column| self.header.binding(column).is_some();
        let moot =
            self.schema.columns.iter().filter(|column| column.holds_numbers() && !self.schema.matters(column, is_read));
        moot.into_iter().any(|column| parts.nearness(column) >= super::matching::NEAREST)
    }

    /// Whether it records when a job was done or was meant to be, or is the range or the revenue of what is read.
    fn is_other_figure(&self, parts: &Parts) -> bool {
        let is_estimate = |binding: &Binding| Parts::of(&binding.header).has(Forecast);
        let is_record = parts.has(Past)
            && parts.senses.has_any(&[Start, End])
            && !parts.senses.meets(MEASURES.without(Senses::of(&[Time])));
        let has_demand = self.schema.spread().is_some_and(|demand| self.header.binding(demand).is_some());
        let is_end =
            |senses: Senses, end: Sense| senses.without(Senses::of(&[Date, Job, Forecast])) == Senses::of(&[end]);
        let has_end =
            |end| self.header.titles.iter().take(MOST_COMPARED).any(|title| is_end(Parts::of(title).senses, end));
        // Beside links and durations, a start and a finish are what a scheduler has made of those.
        let is_scheduled = [Start, End].into_iter().any(|end| is_end(parts.senses, end))
            && self.header.bindings.iter().any(|binding| binding.column.is_list)
            && has_end(Start)
            && has_end(End);
        let is_middle = |title: &String| Senses::of(&[Variant, Normal]).is_within(Parts::of(title).senses);
        let is_extreme =
            parts.has(Variant) && !parts.has(Normal) && self.header.titles.iter().take(MOST_COMPARED).any(is_middle);
        parts.is_understood()
            && (is_scheduled
                || is_extreme
                || has_demand && parts.has(Sales) && parts.has(Money)
                || is_record && !parts.has(Stock)
                || parts.has(Variant) && self.header.bindings.iter().any(is_estimate))
    }

    /// Whether its header names something that no plan depends on, and says no more than whose that is.
    fn is_idle(&self, place: usize, parts: &Parts) -> bool {
        let idle = IDLE | self.schema.idle;
        let is_code = parts.has(Code) && parts.unknown == 0 && !(parts.has(Item) && self.lacks(self.schema.group));
        let figures = if parts.senses.has_any(&[Selling, Weight]) { FIGURES } else { Senses::NONE };
        // Of numbers, the last word says what they are: "Rating plate" is no rating, nor "Region sales" a region.
        let title = Title::of(&self.header.titles[place]);
        let last = title.words.iter().rfind(|word| !word.is_number() && !word.is_of_unit());
        let ends_so = last.is_none_or(|word| word.senses.meets(idle | figures | Senses::of(&[Code, Name, Filler])));
        (parts.senses.meets(idle) || is_code)
            && parts.senses.is_within(idle | OWNERS | figures)
            && (ends_so || is_code || !self.has_values(place))
    }

    fn holds_units(&self, place: usize) -> bool {
        let is_unit = |cell: &str| UnitName::spelt(cell.trim_end_matches('.')).is_some();
        Parts::of(&self.header.titles[place]).senses == Senses::of(&[Unit]) && !self.has_values(place)
            || self.sample.filled(place).all(is_unit) && self.sample.filled(place).any(|cell| cell.len() > 1)
    }

    /// Whether its cells are mostly numbers, with or without words after them, or are yes and no.
    fn has_values(&self, place: usize) -> bool {
        static YES_OR_NO: Column = Column::new("", Kind::YesNo, "");
        let is_value = |cell: &&str| {
            cell.starts_with(|c: char| c.is_ascii_digit())
                || cell::figure(cell).is_some()
                || cell::fits(&YES_OR_NO, cell)
        };
        let cells = self.sample.filled(place);
        2 * cells.clone().filter(is_value).count() >= cells.count()
    }

    /// Whether it is goods times a price, or says that it is a total and is the sum or the difference of two columns.
    fn is_worked_out(&self, place: usize, parts: &Parts) -> bool {
        let numeric = || self.read().filter(|(column, _)| column.holds_numbers());
        let pairs =
            numeric().flat_map(|one| numeric().map(move |other| (one, other))).filter(|(one, other)| one.1 != other.1);
        let is_telling = self.sample.distinct(place) > 1 || parts.senses.has_any(&[Total, Value]);
        is_telling
            && pairs.into_iter().any(|((one, first), (other, second))| {
                let is_priced = other.measure.of == Some(Dimension::Money)
                    && other.measure.per.contains(&one.measure.of.unwrap_or(Dimension::Share));
                let is_alike = one.measure == other.measure && one.measure != Measure::NONE && !parts.senses.is_empty();
                let works = |work| self.sample.is_worked_out(place, [first, second], work);
                is_priced && works(|one, other| one * other)
                    || is_alike
                        && (works(|one, other| one + other) && parts.has(Total) || works(|one, other| one - other))
            })
    }

    fn is_prose(&self, place: usize) -> bool {
        let (filled, words) =
            (self.sample.filled(place).count(), self.sample.filled(place).flat_map(str::split_whitespace).count());
        let is_full = filled == self.sample.len();
        let may_name = is_full && (self.lacks(self.schema.group) || self.lacks(self.schema.first));
        // Names may stand on the first of their rows alone, but then the first row has one.
        let is_occasional = self.sample.cells(place).next() == Some("");
        is_occasional
            || words >= filled * PROSE_WORDS[usize::from(may_name)]
                && (!may_name || self.sample.distinct(place) == filled)
    }

    fn lists_rows(&self, place: usize, parts: &Parts) -> bool {
        if !self.schema.columns.iter().any(|column| column.is_list) {
            return false;
        }
        let is_type = |cell: &str| LINK_TYPES.iter().any(|(name, _)| *name == cell);
        let is_headed_so = parts.senses.has_any(&[Before, Later]) || self.sample.filled(place).any(is_type);
        // Some job comes first, and so has no links, but any job may have a number.
        let may_list = !self.has_values(place) || self.sample.cells(place).any(|cell| cell::figure(cell).is_none());
        let lists_names = |&key: &usize| may_list && self.sample.lists_names(place, key);
        let is_key = |key: &usize| self.sample.distinct(*key) == self.sample.len() && !self.has_values(*key);
        let keys = self
            .sample
            .places()
            .filter(|&key| key < MOST_KEYS)
            .filter(is_key)
            .chain(self.places_of(&[self.schema.first]));
        is_headed_so || keys.into_iter().any(|key| lists_names(&key))
    }

    fn could_be_group(&self, place: usize) -> bool {
        self.lacks(self.schema.group) && (self.sample.distinct(place) > 1 || self.schema.is_partial())
    }

    /// Whether its text could be a column that the table lacks, and could then change the plan.
    fn could_be(&self, place: usize, column: &Column, parts: &Parts) -> bool {
        let cells: Vec<_> = self.sample.filled(place).take(MOST_COMPARED).collect();
        match column.kind {
            Kind::Group => self.could_be_group(place),
            Kind::Name => column == self.schema.first && self.sample.len() > 1,
            Kind::Text => {
                !column.is_list
                    && self.sample.distinct(place) > 1
                    && self.schema.matters(column, |other| self.header.binding(other).is_some())
            }
            // "No" or "#" may also count things.
            _ if parts.has(Code)
                && understand(&self.header.titles[place]).iter().any(|word| ["code", "id"].contains(&&*word.text)) =>
            {
                false
            }
            _ => mostly_fit(column, &cells) || parts.nearness(column) > 2,
        }
    }
}
