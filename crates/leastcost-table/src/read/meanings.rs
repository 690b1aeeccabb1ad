//! The question about a column that is not read, with its likeliest meanings.

use leastcost::internal::SharedSort;

use super::Reader;
use super::claims::{are_distinct, is_date};
use super::header::{Header, Source};
use super::matching::{NEAREST, Naming, mostly_fit};
use super::parts::{MEASURES, Parts};
use super::schema::Schema;
use crate::cell;
use crate::diagnostics::words::{list, quoted, shortened};
use crate::diagnostics::{Answer, Fault, Message, Setting};
use crate::says;
use crate::schema::{Column, Kind};
use crate::store::Layout;
use crate::words::Sense;

/// The most columns that another is compared with.
pub(super) const MOST_COMPARED: usize = 64;
/// The cells that a question shows.
const SHOWN_CELLS: usize = 3;
/// The most meanings that are offered. Some of them may yet prove to lead nowhere.
const MOST_MEANINGS: usize = 6;

/// Why a column may matter.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Concern {
    Unknown,
    /// It means a column that another header has.
    Rival(&'static Column),
    /// Rows that would be taken together differ in it.
    TellsApart,
    /// It lists other rows.
    Links,
    /// It names each row's unit, and those differ.
    Units,
}

/// A few different cells, for a message.
pub(super) fn some_cells<'a>(cells: impl IntoIterator<Item = &'a str>) -> String {
    let mut shown = Vec::new();
    for cell in cells {
        if !shown.contains(&cell) && shown.len() <= SHOWN_CELLS {
            shown.push(cell);
        }
    }
    let more = if shown.len() > SHOWN_CELLS { ", …" } else { "" };
    shown.iter().take(SHOWN_CELLS).map(|cell| shortened(cell, 24)).collect::<Vec<_>>().join(", ") + more
}

/// What taking a header for a column says.
pub fn meaning_of(column: &Column) -> String {
    let help =
        column.help.split_once(": ").filter(|(start, _)| start.starts_with("Or")).map_or(column.help, |(_, rest)| rest);
    let help = help.split(". ").next().unwrap_or_default().split([';', ',', ':']).next().unwrap_or_default();
    let mut letters = help.chars();
    let help: String = letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect();
    format!("{} ({help})", column.name)
}

/// Whether a header points to a column, or at least says nothing of another thing.
pub fn may_mean(header: &str, column: &Column) -> bool {
    let parts = Parts::of(header);
    parts.nearness(column) > 1 || parts.senses.is_within(MEASURES)
}

/// How likely a header over some cells means a column, from 1; 0 if it cannot.
pub(super) fn likelihood(header: &str, cells: &[&str], column: &'static Column, schema: &Schema) -> usize {
    let parts = Parts::of(header).over(cells);
    let has_numbers = 2 * cells.iter().filter(|cell| cell::figure(cell).is_some()).count() > cells.len();
    let nearness = if schema.matcher.misspelt(header) == Some(column) && !parts.is_understood() {
        NEAREST + 1
    } else {
        parts.nearness(column)
    };
    let is_code = parts.is_understood() && parts.naming() == Naming::ByCode && column.holds_numbers();
    let is_possible = !cells.is_empty() && mostly_fit(column, cells) && !parts.contradicts(column) && !is_code;
    match column.kind {
        _ if !is_possible => 0,
        // Numbers could be names, but seldom are.
        Kind::Name | Kind::Group | Kind::Text if has_numbers && !column.is_period() => 1 + usize::from(nearness > 1),
        _ if nearness > 1 => 2 + nearness,
        Kind::Name | Kind::Group | Kind::Text if has_numbers => 1,
        // Few columns hold yes and no, so such cells say much.
        Kind::YesNo if !has_numbers && schema.column_for(header).is_none() => 4,
        Kind::Name | Kind::Group | Kind::Text if !column.is_period() && cells.iter().all(|cell| is_date(cell)) => 0,
        _ => 2 + nearness,
    }
}

pub(super) fn doubt(header: &Header, place: usize, concern: Concern, reader: &Reader<'_>) -> Fault {
    let (schema, title, cells) = (reader.schema, &header.titles[place], header.cells_at(place));
    let take = |column: &Column| Answer::taking(meaning_of(column), column.name, title);
    let (likely, others) = match concern {
        Concern::Unknown => meanings(header, place, schema),
        Concern::Rival(column) => {
            let (mut likely, mut others) = meanings(header, place, schema);
            others.splice(0..0, std::mem::take(&mut likely));
            others.splice(0..0, in_place_of(header, title, column));
            (likely, others)
        }
        Concern::TellsApart => {
            let groups = header
                .binding(schema.group)
                .map_or_else(|| take(schema.group), |own| joining(schema.group, &own.header, title));
            let names = header.binding(schema.first).map(|own| joining(schema.first, &own.header, title));
            let nearness = |place: usize| Parts::of(&header.titles[place]).nearness(schema.group);
            let is_outdone = header.binding(schema.group).is_none()
                && header.open_places().take(MOST_COMPARED).any(|other| nearness(other) > nearness(place));
            match is_outdone {
                true => (Vec::new(), [groups].into_iter().chain(names).collect()),
                false => (vec![groups], Vec::from_iter(names)),
            }
        }
        Concern::Links => {
            let (parts, lists) = (Parts::of(title), schema.columns.iter().filter(|column| column.is_list));
            let nearest = lists.clone().map(|column| parts.nearness(column)).max();
            let lists = lists.filter(|column| Some(parts.nearness(column)) == nearest);
            let answer = |column: &&Column| {
                header.binding(column).map_or_else(|| take(column), |own| joining(column, &own.header, title))
            };
            let answers = lists.map(answer).collect();
            if header.bindings.iter().any(|binding| binding.column.is_list) && !header.is_bare {
                (Vec::new(), answers)
            } else {
                (answers, Vec::new())
            }
        }
        Concern::Units => (Vec::new(), Vec::new()),
    };
    let message = says!["it holds ", some_cells(cells.iter().copied()), "; ", why(header, place, concern, schema)];
    let answers = likely.into_iter().chain([Answer::ignoring(title)]).chain(others).take(MOST_MEANINGS + 1);
    reader.origin.fault(None, Some(title), message).asking(answers).unread()
}

fn why(header: &Header, place: usize, concern: Concern, schema: &Schema) -> Message {
    let (title, cells) = (&header.titles[place], header.cells_at(place));
    let parts = Parts::of(title);
    let keys = || {
        let keys = [schema.group].into_iter().chain(Some(schema.first).filter(|&first| first != schema.group));
        list(keys.filter(|key| header.binding(key).is_some()).map(|key| key.name))
    };
    match concern {
        Concern::Rival(column) => {
            let other = header.binding(column).map_or(String::new(), |own| quoted(&own.header));
            says!["both it and {other} could be the ", column.name]
        }
        Concern::TellsApart => says!["it tells apart rows that have the same ", keys()],
        Concern::Links => "it may link the rows, and is not read".into(),
        Concern::Units => "amounts in different units would be taken as alike, so convert them to one".into(),
        Concern::Unknown if header.sources[place] == Source::Letters => {
            "a plan could depend on it, but it has no header of its own".into()
        }
        Concern::Unknown => match schema.matcher.meaning(title, &[]).map(|(column, _)| column) {
            Some(column) if let Some(flaw) = cells.iter().find_map(|cell| cell::flaw(column, cell)) => {
                says!["the header means ", column.name, ", but ", flaw]
            }
            Some(column) if parts.over(&cells).contradicts(column) => {
                says![
                    "the header means ",
                    column.name,
                    ", but that cannot be ",
                    if parts.over(&cells).has(Sense::Money) { "money" } else { "a percentage" }
                ]
            }
            _ if parts.is_understood() => {
                says!["a plan could depend on it, but no column of ", schema.planner, " plainly fits"]
            }
            _ => "a plan could depend on it, but its header is not understood".into(),
        },
    }
}

/// The meanings that are likelier than none, and the others.
fn meanings(header: &Header, place: usize, schema: &Schema) -> (Vec<Answer>, Vec<Answer>) {
    let (title, cells) = (&header.titles[place], header.cells_at(place));
    let is_across =
        |column: &Column| header.layout != Layout::Long && Some(column) == schema.wide.and_then(|values| values.across);
    let parts = Parts::of(title);
    let is_elsewhere = |column: &Column| schema.further_name().is_some() && schema.elsewhere.contains(&column);
    let lacking = schema.columns.iter().copied().filter(|column| {
        header.binding(column).is_none() && !is_across(column) && !is_elsewhere(column) && !parts.measures_else(column)
    });
    let mut ranked: Vec<_> = lacking.map(|column| (likelihood(title, &cells, column, schema), column)).collect();
    // A column that goes with another, or is seldom met, is offered only where the header points to it.
    let is_usual = |column: &Column| column.required || column.is_usual || schema.keys().contains(&column);
    ranked.retain(|&(likelihood, column)| likelihood > 3 || likelihood > 1 && is_usual(column));
    let may_repeat = schema.first.is_period() || header.binding(schema.group).is_some();
    ranked
        .retain(|&(likelihood, column)| column != schema.first || may_repeat || likelihood > 3 || are_distinct(&cells));
    ranked.order_by_key(|&(likelihood, _)| std::cmp::Reverse(likelihood));
    let answer = |&(_, column): &(usize, &Column)| Answer::taking(meaning_of(column), column.name, title);
    let is_name = |column: &Column| column == schema.first && !cells.iter().any(|cell| cell::figure(cell).is_some());
    let is_likely = |&(likelihood, column): &(usize, &Column)| {
        likelihood + usize::from(column.is_usual) >= 2 + NEAREST || is_name(column)
    };
    ranked.order_by_key(|each| !is_likely(each));
    let likely = ranked.iter().take_while(|each| is_likely(each)).count();
    let mut others: Vec<_> = ranked[likely..].iter().map(answer).collect();
    if let Some(values) =
        schema.wide.filter(|values| header.layout != Layout::Long && likelihood(title, &cells, values, schema) > 0)
    {
        let one_more = Answer::taking(format!("one more column of {}", values.name), values.name, title);
        others.insert(0, one_more.and(Setting::Value("layout", header.layout.name().into())));
    }
    (ranked[..likely].iter().map(answer).collect(), others)
}

/// Taking a header for a column in place of the one that has it, or for a name together with that.
fn in_place_of(header: &Header, title: &str, column: &'static Column) -> Vec<Answer> {
    let Some(own) = header.binding(column) else { return Vec::new() };
    let instead = Answer::taking(format!("{}, in place of {}", column.name, quoted(&own.header)), column.name, title);
    let instead = instead.and(Setting::Ignore { table: None, header: own.header.clone() });
    (!column.is_flag()).then(|| joining(column, &own.header, title)).into_iter().chain([instead]).collect()
}

fn joining(column: &Column, first: &str, second: &str) -> Answer {
    let meaning = format!("{}, together with {}", column.name, quoted(first));
    Answer::taking(meaning, column.name, first).and(Setting::Column {
        table: None,
        column: column.name.into(),
        header: second.into(),
    })
}
