//! The summary and the plan, laid out for a terminal.

use std::io;

use leastcost::Number;
use leastcost_table::diagnostics::words::{append_number, count, printable, shortened};
use leastcost_table::diagnostics::{Term, words};
use unicode_width::UnicodeWidthStr;

use super::Out;
use crate::results::{Listing, Results, Sentence};
use crate::value::{Heading, Shape, Value};

/// The most characters of a cell in the last column, and in any other.
const WIDEST_LAST: usize = 72;
const WIDEST: usize = 40;
/// The characters of the costliest scenario's bar.
const LONGEST_BAR: f64 = 24.0;

pub(super) fn write(results: &Results, most_rows: usize, out: &mut Out<'_>) -> io::Result<()> {
    let mut page = Vec::new();
    let mut say = |line: &str| page.extend(printable(line).bytes().chain([b'\n']));
    say(&results.headline());
    results.assumed().for_each(|line| say(&line));
    let (decisions, check) = (results.sentences(most_rows.div_ceil(4)), results.check_sentences(most_rows));
    let sentences = decisions.into_iter().chain(check).chain(results.check_changes());
    sentences.map(Sentence::line).chain(results.notes()).for_each(|line| say(&line));
    if let Some(study) =
        results.study().filter(|study| study.name.is_some() || study.base.iter().any(|(name, _)| name != "table"))
    {
        let whose = study.name.as_ref().map_or(String::new(), |name| format!(" of the study {name}"));
        say(&format!("Settings{whose}: {}.", study.in_words(&study.base)));
    }
    if let Some(scenarios) = results.scenarios().filter(|_| results.chosen_list.is_none()) {
        append_comparison(scenarios, most_rows, &mut page);
        if results.sweep.is_none() {
            return out.write_all(&page);
        }
    }

    let is_free = results.chosen_list.is_none() && results.sweep.is_none();
    let mut listings: Vec<_> = results.leading().filter(|_| is_free).collect();
    if listings.is_empty() {
        listings.push(results.main_listing());
    }
    let mut most_rows = most_rows;
    let would_repeat = results.answers.iter().all(|answer| answer.shares_reason);
    if results.has_group_table() && !would_repeat && listings[0].name() == "plan" {
        most_rows = most_rows.div_ceil(2);
        let mut table = Table::new(results.group_headings());
        results.group_rows().take(most_rows).for_each(|row| table.push(&row));
        table.append_to(
            &mut page,
            results.answers.len(),
            results.planner.group.name,
            &results.worded(Term::Save("plan.xlsx")),
        );
    }
    for listing in listings.into_iter().filter(|listing| listing.row_count() > 0) {
        let mut headings = listing.headings();
        results
            .sweep
            .iter()
            .filter(|_| listing.name() == "sweep")
            .for_each(|sweep| headings[0].name = sweep.column.name.into());
        let mut table = Table::new(headings);
        listing.for_each_row(0..listing.row_count().min(most_rows), |row| table.push(row));
        table.append_to(&mut page, listing.row_count(), "row", &results.worded(Term::AllRows(listing.name())));
    }
    out.write_all(&page)
}

/// The scenarios with a bar for each one's cost, and what changes in each.
fn append_comparison(scenarios: Listing<'_>, most_rows: usize, page: &mut Vec<u8>) {
    let results = scenarios.results;
    let costs = || results.comparison.scenarios.iter().map(|own| own.total_cost.as_ref().map_or(0.0, Number::to_f64));
    let longest = costs().fold(f64::MIN_POSITIVE, f64::max);
    let mut bars = costs().map(|cost| "█".repeat((cost / longest * LONGEST_BAR).round() as usize));
    let mut table = Table::new([scenarios.headings(), vec![Shape::Text.named("")]].concat());
    scenarios.for_each_row(0..scenarios.row_count().min(most_rows), |row| {
        table.push(&[row, &[Value::Text(bars.next().unwrap_or_default().into())]].concat());
    });
    table.append_to(page, scenarios.row_count(), "scenario", &results.worded(Term::Save("study.xlsx")));
    page.push(b'\n');
    for sentence in results.scenario_sentences(most_rows.saturating_sub(1)) {
        page.extend(printable(&sentence.line()).bytes().chain([b'\n']));
    }
}

struct Table {
    headings: Vec<Heading>,
    /// The text of all cells, row by row, the headings first.
    text: Vec<u8>,
    /// Where each cell ends in that, and how wide it is on a terminal.
    cells: Vec<(usize, usize)>,
}

impl Table {
    fn new(headings: Vec<Heading>) -> Self {
        let names: Vec<_> = headings.iter().map(|heading| Value::Text(heading.name.clone())).collect();
        let mut table = Self { headings, text: Vec::new(), cells: Vec::new() };
        table.push(&names);
        table
    }

    fn push(&mut self, row: &[Value<'_>]) {
        for (place, (value, heading)) in row.iter().zip(&self.headings).enumerate() {
            let (start, widest) = (self.text.len(), if place + 1 == row.len() { WIDEST_LAST } else { WIDEST });
            let width = match value {
                Value::Number(number) => {
                    append_number(number, decimals(heading.shape), &mut self.text);
                    self.text.len() - start
                }
                Value::Text(text) if text.len() <= widest && text.bytes().all(|byte| matches!(byte, b' '..=b'~')) => {
                    self.text.extend_from_slice(text.as_bytes());
                    text.len()
                }
                other => {
                    let shown = shown(other, heading.shape);
                    let shown = shortened(&shown, widest);
                    let shown = printable(&shown);
                    self.text.extend_from_slice(shown.as_bytes());
                    shown.width()
                }
            };
            self.cells.push((self.text.len(), width));
        }
    }

    /// Appends the rows, and a line on how to see the rest if there are `total` in all.
    fn append_to(&self, page: &mut Vec<u8>, total: usize, noun: &str, how: &str) {
        let rows = || self.cells.chunks(self.headings.len());
        let widths: Vec<_> =
            (0..self.headings.len()).map(|place| rows().map(|row| row[place].1).max().unwrap_or(0)).collect();
        let mut start = 0;
        page.push(b'\n');
        for row in rows() {
            // Spaces are written only before text, so that no line ends in any.
            let mut spaces = 0;
            for ((&(end, width), column), heading) in row.iter().zip(&widths).zip(&self.headings) {
                let before = if heading.shape.is_numeric() { column - width } else { 0 };
                spaces += before;
                if start < end {
                    page.resize(page.len() + std::mem::take(&mut spaces), b' ');
                    page.extend_from_slice(&self.text[std::mem::replace(&mut start, end)..end]);
                }
                spaces += column - width - before + 2;
            }
            page.push(b'\n');
        }
        let left_out = total + 1 - rows().len();
        if left_out > 0 {
            page.extend(format!("… and {}; {how} gives all.\n", count(left_out, &format!("more {noun}"))).bytes());
        }
    }
}

fn decimals(shape: Shape) -> [u32; 2] {
    match shape {
        Shape::Money => words::MONEY,
        Shape::Price => words::PRICE,
        _ => words::AMOUNT,
    }
}

/// A value as people are shown it.
pub fn shown(value: &Value<'_>, shape: Shape) -> String {
    let joined = |items: &[Value<'_>], between: &str| {
        items.iter().map(|item| shown(item, shape)).collect::<Vec<_>>().join(between)
    };
    match (value, shape) {
        (Value::Null | Value::Object(_), _) => String::new(),
        (Value::Text(text), _) => text.to_string(),
        (Value::Ordinal(number), _) => number.to_string(),
        (Value::Number(number), _) => words::number(number, decimals(shape)),
        (Value::Bool(is_true), _) => if *is_true { "yes" } else { "no" }.into(),
        (Value::Date(date), _) => date.to_string(),
        (Value::List(pair), _) if matches!(pair[..], [Value::Number(_), Value::Number(_)]) => joined(pair, "–"),
        (Value::List(items), _) => joined(items, "; "),
    }
}
