//! The summary and the plan, laid out for a terminal.

use std::io;

use unicode_width::UnicodeWidthStr;

use super::Out;
use crate::Results;
use crate::value::{Heading, Shape, Value};
use crate::words::{amount, count, money, price, printable, shortened};

/// The most characters of a cell in the last column, and in any other.
const WIDEST_LAST: usize = 72;
const WIDEST: usize = 40;

pub(super) fn write(results: &Results, most_rows: usize, out: &mut Out<'_>) -> io::Result<()> {
    let mut page = String::new();
    let mut say = |line: &str| page.extend([&*printable(line), "\n"]);
    say(&results.headline());
    let (decisions, check) = (results.sentences(most_rows.div_ceil(4)), results.check_sentences(most_rows));
    decisions.iter().chain(&check).chain(&results.notes).for_each(|line| say(line));

    let mut most_rows = most_rows;
    if results.has_group_table() && results.sweep.is_none() {
        most_rows = most_rows.div_ceil(2);
        let mut table = Table::new(results.group_headings());
        results.group_rows().take(most_rows).for_each(|row| table.push(&row));
        table.append_to(&mut page, results.answers.len(), results.planner.group.name, "-o plan.xlsx");
    }
    let listing = results.main_listing();
    if listing.row_count() > 0 {
        let mut table = Table::new(listing.headings());
        results.sweep.iter().for_each(|sweep| table.cells[0] = sweep.column.name.into());
        listing.for_each_row(0..listing.row_count().min(most_rows), |row| table.push(row));
        table.append_to(&mut page, listing.row_count(), "row", &format!("-o {}.csv or --format csv", listing.name()));
    }
    out.write_all(page.as_bytes())
}

struct Table {
    headings: Vec<Heading>,
    /// Row by row, the headings first.
    cells: Vec<String>,
}

impl Table {
    fn new(headings: Vec<Heading>) -> Self {
        Self { cells: headings.iter().map(|heading| heading.name.to_owned()).collect(), headings }
    }

    fn push(&mut self, row: &[Value<'_>]) {
        for (place, (value, heading)) in row.iter().zip(&self.headings).enumerate() {
            let shown = shown(value, heading.shape);
            let widest = if place + 1 == row.len() { WIDEST_LAST } else { WIDEST };
            self.cells.push(if heading.shape.is_numeric() {
                shown
            } else {
                printable(&shortened(&shown, widest)).into_owned()
            });
        }
    }

    /// Appends the rows, and a line on how to see the rest if there are `total` in all.
    fn append_to(&self, page: &mut String, total: usize, noun: &str, how: &str) {
        let rows = || self.cells.chunks(self.headings.len());
        let widths: Vec<_> =
            (0..self.headings.len()).map(|place| rows().map(|row| row[place].width()).max().unwrap_or(0)).collect();
        page.push('\n');
        for row in rows() {
            for ((cell, width), heading) in row.iter().zip(&widths).zip(&self.headings) {
                let padding = " ".repeat(width - cell.width());
                page.extend(if heading.shape.is_numeric() { [&padding, cell, "  "] } else { [cell, &*padding, "  "] });
            }
            page.truncate(page.trim_end_matches(' ').len());
            page.push('\n');
        }
        let left_out = total + 1 - rows().len();
        if left_out > 0 {
            page.push_str(&format!("… and {}; {how} gives all.\n", count(left_out, &format!("more {noun}"))));
        }
    }
}

/// A value as people are shown it.
pub(super) fn shown(value: &Value<'_>, shape: Shape) -> String {
    let joined = |items: &[Value<'_>], between: &str| {
        items.iter().map(|item| shown(item, shape)).collect::<Vec<_>>().join(between)
    };
    match (value, shape) {
        (Value::Null | Value::Object(_), _) => String::new(),
        (Value::Text(text), _) => text.to_string(),
        (Value::Ordinal(number), _) => number.to_string(),
        (Value::Number(number), Shape::Money) => money(number),
        (Value::Number(number), Shape::Price) => price(number),
        (Value::Number(number), _) => amount(number),
        (Value::Bool(is_true), _) => if *is_true { "yes" } else { "no" }.into(),
        (Value::Date(date), _) => date.to_string(),
        (Value::List(pair), _) if matches!(pair[..], [Value::Number(_), Value::Number(_)]) => joined(pair, "–"),
        (Value::List(items), _) => joined(items, "; "),
    }
}
