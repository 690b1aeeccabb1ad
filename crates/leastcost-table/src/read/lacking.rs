//! The question about a column that is needed and was not found, and the fault of a header that was named in vain.

use leastcost::internal::SharedSort;

use super::claims::are_distinct;
use super::meanings::{likelihood, some_cells};
use super::parts::Parts;
use super::schema::{Mapping, Schema};
use crate::cell;
use crate::diagnostics::words::{nearest, quoted};
use crate::diagnostics::{Answer, Fault, MAIN, Setting, Term};
use crate::says;
use crate::schema::title::likeness;
use crate::schema::{Column, Kind};
use crate::store::{Layout, Table, Unread};
use crate::words::{Sense, Senses};

/// The most headers that are offered for a column.
const MOST_OFFERED: usize = 4;
const VALUE: Senses = Senses::of(&[Sense::Money, Sense::Value]);

impl Schema {
    /// For a column that none of `tables` has. It is asked of the first, which should have had it.
    pub fn lacking(&self, column: &'static Column, tables: &[&Table]) -> Fault {
        let name = column.name;
        let able = tables.iter().filter(|table| table.choices.contains(&column));
        let unread = able.flat_map(|table| table.unread.iter().map(move |unread| (*table, unread)));
        let ends = [Sense::Least, Sense::Most].map(|end| {
            unread
                .clone()
                .map(|(_, unread)| unread)
                .find(|unread| Parts::of(&unread.header).senses == Senses::of(&[end]))
        });
        let is_between = |unread: &Unread| {
            let [least, most, own] = [ends[0], ends[1], Some(unread)].map(|each| each?.figures());
            let Some(((least, most), own)) = least.zip(most).zip(own) else { return false };
            own.iter().zip(least.iter().zip(&most)).all(|(own, (least, most))| (least..=most).contains(&own))
        };
        let rank = |unread: &Unread| {
            let cells: Vec<_> = unread.sample.iter().map(String::as_str).collect();
            let likelihood = likelihood(&unread.header, &cells, column, self);
            // What is harmless is as a rule something else, unless a name is looked for.
            let is_open =
                unread.is_in_doubt || self.is_plan() || Parts::of(&unread.header).unknown > 0 && unread.is_headed;
            // Whole numbers that count up, or that are padded, are as a rule codes.
            let wholes: Option<Vec<u64>> = cells.iter().map(|cell| cell.parse().ok()).collect();
            let is_padded = |cell: &&str| cell.len() > 1 && cell.starts_with('0');
            let counts_up = |wholes: Vec<u64>| {
                wholes.len() > 2 && wholes.array_windows().all(|[one, next]| next.wrapping_sub(*one) == 1)
                    || cells.iter().any(is_padded)
            };
            if column.holds_numbers() && likelihood > 0 && likelihood < 4 && wholes.is_some_and(counts_up) {
                return 1;
            }
            match likelihood {
                // "Value" is as a rule money, but is also what any series is called.
                0 if Some(column) == self.wide && Parts::of(&unread.header).over(&cells).senses == VALUE => {
                    usize::from(cells.iter().all(|cell| cell::figure(cell).is_some_and(|figure| !figure.is_money)))
                }
                // Numbers are a last resort for a name.
                1 if column.holds_text() => 1,
                // The ends of a range are less likely than what stands between them.
                2 if ends.iter().flatten().any(|end| end.header == unread.header) => 2,
                2 if is_between(unread) => 5,
                _ if is_open || likelihood == 0 => 2 * likelihood,
                _ => 2 * usize::from(column.holds_text()),
            }
        };
        let mut offered: Vec<_> =
            unread.map(|(table, unread)| (rank(unread), table, unread)).filter(|(rank, ..)| *rank > 0).collect();
        offered.order_by_key(|&(rank, ..)| std::cmp::Reverse(rank));
        let take = |&(_, table, unread): &(usize, &Table, &Unread)| {
            let meaning =
                format!("it is {} ({})", quoted(&unread.header), some_cells(unread.sample.iter().map(String::as_str)));
            Answer::taking(meaning, name, &unread.header).in_table(table.origin.table)
        };
        let mut answers: Vec<_> = offered.iter().take(MOST_OFFERED).map(take).collect();
        let has_several = offered.iter().filter(|(.., unread)| unread.is_in_doubt).count() > 1;
        let is_text = |unread: &Unread| {
            unread.sample.first().is_some_and(|cell| cell::figure(cell).is_none())
                && are_distinct(&Vec::from_iter(unread.sample.iter().map(String::as_str)))
        };
        let has_items = match tables[0].texts(self.group) {
            Some(items) => are_distinct(&Vec::from_iter((0..tables[0].len.min(100)).map(|row| items.get(row)))),
            None => tables[0].unread.first().is_some_and(is_text),
        };
        let may_be_across = Some(column) == self.wide && self.further_name().is_none() && self.layout.is_none();
        if may_be_across && has_items && has_several {
            let names = column.across.map_or("", |names| names.name);
            answers.push(Answer::word(format!("each column of numbers is a {names}"), "layout", Layout::Wide.name()));
        }
        let has_own_names = tables[0]
            .texts(self.first)
            .is_some_and(|names| are_distinct(&Vec::from_iter((0..tables[0].len.min(100)).map(|row| names.get(row)))));
        let are_names = offered.iter().filter(|(.., unread)| Parts::of(&unread.header).senses.is_empty()).count();
        if may_be_across && !has_items && has_own_names && !column.may_spread && are_names > 1 {
            let answer = Answer::word(
                format!("each column of numbers is an {}", self.group.name),
                "layout",
                Layout::Columns.name(),
            );
            // Two unknown headers are as a rule a price and a limit.
            let is_likeliest = are_names > 2 && tables[0].columns.iter().all(|stored| stored.column.holds_text());
            answers.insert(if is_likeliest { 0 } else { answers.len() }, answer);
        }
        let is_constant =
            |unread: &Unread| unread.sample.len() > 2 && unread.sample.iter().all(|cell| *cell == unread.sample[0]);
        let is_flag = self.further_name().is_none() && column.is_flag();
        match column.kind {
            Kind::Choice(choices) if is_flag => {
                answers.extend(
                    choices.iter().map(|spellings| Answer::word(format!("it is {}", spellings[0]), name, spellings[0])),
                );
            }
            Kind::Number if is_flag && !self.is_plan() => {
                // What is as a rule a flag is not looked for under a header that says nothing of it.
                // A further table is there to give such values, so a header that measures the same is enough.
                let most = |table: &Table| if table.origin.table == MAIN { 2 * 3 } else { 2 * 2 };
                let is_likeliest = self.common.contains(&column)
                    && offered.first().is_none_or(|&(rank, table, unread)| rank <= most(table) && !is_constant(unread));
                answers.insert(
                    if is_likeliest { 0 } else { answers.len() },
                    Answer::number("one value for all rows", name),
                );
            }
            _ => {}
        }
        let is_unoffered = offered.is_empty() && tables.iter().any(|table| !table.unread.is_empty());
        let fix = match () {
            _ if tables[0].places.is_empty()
                && matches!(&tables[0].unread[..], [only] if only.header.contains(' ')) =>
            {
                "; the table has one column, so if spaces part its cells, put commas between them".into()
            }
            _ if is_unoffered => says!["; add one, or name yours with ", Term::any_header(name)],
            _ if answers.is_empty() => "; add one".into(),
            _ => "".into(),
        };
        let has_header_first =
            answers.first().is_some_and(|answer| matches!(answer.settings[0], Setting::Column { .. }));
        let mut fault = offered
            .first()
            .filter(|_| has_header_first)
            .map_or(tables[0], |&(_, table, _)| table)
            .origin
            .fault(None, None, says!["there is no ", super::meaning_of(column), ", and it is needed", fix])
            .asking(answers);
        fault.doubt.iter_mut().for_each(|doubt| doubt.lacks = Some(name));
        fault
    }

    /// For each header that the user took for a column, and that none of the tables has.
    pub fn misnamed(&self, titles: &[(&str, String)]) -> Vec<Fault> {
        let titles = || titles.iter().map(|(_, title)| title);
        let lost =
            self.mapped.iter().filter(|mapping| titles().all(|title| likeness(&mapping.header, title).is_none()));
        let fault = |Mapping { column, header, .. }: &Mapping| {
            let meant = nearest(header, titles().map(|title| (&**title, title)));
            let fix =
                meant.map_or("spell it as the file does".into(), |meant| format!("did you mean {}?", quoted(meant)));
            let message = format!("no column is headed {}; {fix}", quoted(header));
            Fault::in_setting(Term::Mapping(column.name.into(), String::new()), message)
        };
        lost.map(fault).collect()
    }

    /// For each that only a table has which cannot give the column.
    pub fn unmapped(&self, tables: &[&Table]) -> Vec<Fault> {
        let gives = |table: &Table, mapping: &Mapping| {
            table.places.iter().any(|(name, _)| *name == mapping.column.name) && table.mapped.contains(&mapping.header)
        };
        let fault = |Mapping { column, header, .. }: &Mapping| {
            let message = format!(
                "{} is in a table that cannot give the {}; see that the main table and its sheet are the right ones",
                quoted(header),
                column.name
            );
            Fault::in_setting(Term::Mapping(column.name.into(), String::new()), message)
        };
        self.mapped.iter().filter(|mapping| !tables.iter().any(|table| gives(table, mapping))).map(fault).collect()
    }
}
