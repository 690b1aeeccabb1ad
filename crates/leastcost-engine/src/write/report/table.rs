//! The report's tables, cut off where they would make it too large.

use std::ops::ControlFlow;

use askama::Template;
use leastcost_table::diagnostics::Term;
use leastcost_table::diagnostics::words::{amount, capitalised, count, label, printable, shortened};
use unicode_width::UnicodeWidthStr;

use super::super::text::shown;
use crate::results::{Listing, Results, Sweep};
use crate::value::{Heading, Value};

/// A table ends at this many rows, or at about this many bytes.
pub(super) const MOST_ROWS: usize = 2000;
const MOST_BYTES: usize = 1 << 20;
/// The most characters in a cell of text.
const LONGEST: usize = 200;
/// A column of text that is no wider than this never wraps.
const BRIEF: usize = 24;

#[derive(Template)]
#[template(path = "table.html")]
pub(super) struct Table {
    title: String,
    note: Option<String>,
    /// Each column's name and class.
    headings: Vec<(String, &'static str)>,
    rows: Vec<Vec<String>>,
    bytes: usize,
}

impl Table {
    fn new(title: impl Into<String>, headings: &[Heading]) -> Self {
        let heading =
            |heading: &Heading| (label(&heading.name), if heading.shape.is_numeric() { "number" } else { "brief" });
        let headings = headings.iter().map(heading).collect();
        Self { title: title.into(), note: None, headings, rows: Vec::new(), bytes: 0 }
    }

    /// Adds a row, unless the table is full.
    fn push(&mut self, row: &[Value<'_>], headings: &[Heading]) -> ControlFlow<()> {
        if self.rows.len() >= MOST_ROWS || self.bytes >= MOST_BYTES {
            return ControlFlow::Break(());
        }
        let cells = row.iter().zip(headings).zip(&mut self.headings).map(|((value, heading), (_, class))| {
            let mut cell = shown(value, heading.shape);
            if !heading.shape.is_numeric() {
                cell = shortened(&printable(&cell), LONGEST).into_owned();
                *class = if cell.width() > BRIEF { "long" } else { class };
            }
            // Its tags, and four more bytes for each character that is escaped.
            self.bytes += 24 + cell.len() + 4 * cell.matches(['<', '>', '&', '"', '\'']).count();
            cell
        });
        self.rows.push(cells.collect());
        ControlFlow::Continue(())
    }

    /// Says so if it has fewer than `total` rows, and how to get all.
    fn out_of(mut self, total: usize, noun: &str, order: &str, how: &str) -> Self {
        let (shown, all) = (amount(&self.rows.len().into()), count(total, noun));
        let cut = format!("These are the first {shown} of {all}{order}; {how} gives all.");
        self.note = (self.rows.len() < total).then_some(cut);
        self
    }

    /// A row for each of these groups.
    pub(super) fn of_groups(results: &Results, groups: &[usize]) -> Self {
        let (headings, noun) = (results.group_headings(), results.planner.group.name);
        let mut table = Self::new(format!("{}s", capitalised(noun)), &headings);
        let _ = groups.iter().try_for_each(|&group| table.push(&results.group_row(group), &headings));
        table.out_of(
            results.answers.len(),
            noun,
            ", by status and then by cost",
            &results.worded(Term::Save("plan.xlsx")),
        )
    }

    /// A row for each value of a sweep.
    pub(super) fn of_sweep(results: &Results, sweep: &Sweep) -> Self {
        let mut headings = sweep.headings();
        headings[0].name = sweep.column.name.into();
        let mut table = Self::new("The sweep", &headings);
        let _ = (0..sweep.points.len()).try_for_each(|point| table.push(&sweep.row(point), &headings));
        table.out_of(sweep.points.len(), "value", "", &results.worded(Term::Save("sweep.csv")))
    }

    /// The rows of one of the planner's lists.
    pub(super) fn of_list(list: Listing<'_>) -> Self {
        // Several lists may stand beside the plan, and the page must stay light enough to send.
        let most = if list.leads() { MOST_ROWS } else { MOST_ROWS / 4 };
        let headings = list.headings();
        let mut table = Self::new(capitalised(list.name()), &headings);
        list.for_each_row(0..list.row_count().min(most), |values| _ = table.push(values, &headings));
        table.out_of(list.row_count(), "row", "", &list.results.worded(Term::Save("plan.xlsx")))
    }

    /// The rows of these groups' plans.
    pub(super) fn of_plans(results: &Results, groups: &[usize]) -> Self {
        let mut table = Self::new("The plan", &results.headings);
        let _ = groups.iter().flat_map(|&group| results.rows_of(group)).try_for_each(|row| {
            let mut flow = ControlFlow::Continue(());
            results.for_each_row(row..row + 1, |values| flow = table.push(values, &results.headings));
            flow
        });
        let order = format!(", from the costliest {} down", results.planner.group.name);
        let how = results.worded(Term::Save(if results.sweep.is_some() { "plan.json" } else { "plan.csv" }));
        table.out_of(results.row_count(), "row", if groups.len() > 1 { &order } else { "" }, &how)
    }
}
