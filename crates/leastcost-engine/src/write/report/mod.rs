//! The results as one HTML page that needs no other file, no script and no network.

mod assumptions;
mod comparison;
mod figure;
mod map;
mod marks;
mod overview;
mod scale;
mod summary;
mod table;

use std::{fmt, io};

use askama::Template;
use askama::filters::{Escaper, Html};
use leastcost_table::diagnostics::words::{capitalised, printable, shortened};

use super::Out;
use crate::planner::Planner;
use crate::planner::chart::largest;
use crate::results::Results;
use assumptions::Assumptions;
use figure::Figure;
use summary::Summary;
use table::{MOST_ROWS, Table};

const STYLE: &str = include_str!("style.css");
const PAGE_STYLE: &str = include_str!("page.css");

/// The most groups that are described and charted.
const MOST_CHARTED: usize = 6;

/// How the templates escape every value: markup stays text, and control characters are spelt out.
#[derive(Clone, Copy)]
pub(super) struct AsText;

impl Escaper for AsText {
    fn write_escaped_str<W: fmt::Write>(&self, out: W, text: &str) -> fmt::Result {
        Html.write_escaped_str(out, &printable(text))
    }
}

#[derive(Template)]
#[template(path = "page.html")]
struct Page {
    planner: &'static Planner,
    source: String,
    summary: Summary,
    leading: Vec<Table>,
    sections: Vec<Section>,
    tables: Vec<Table>,
    assumptions: Assumptions,
}

#[derive(Template)]
#[template(path = "fragment.html")]
struct Fragment {
    summary: Summary,
}

/// The report without its tables, as HTML that `style.css` styles, for a face that shows the lists itself.
pub struct ReportParts {
    pub summary: String,
    /// The costliest of several groups, each with its charts.
    pub sections: String,
    pub assumptions: String,
}

/// One group among several.
#[derive(Template)]
#[template(path = "section.html")]
struct Section {
    title: String,
    sentences: Vec<String>,
    figures: Vec<String>,
}

pub(super) fn write(results: &Results, out: &mut Out<'_>) -> io::Result<()> {
    let (costliest, is_one) = (results.costliest(), results.answers.len() == 1);
    let mut tables: Vec<_> = results.sweep.iter().map(|sweep| Table::of_sweep(results, sweep)).collect();
    tables.extend(results.changes().filter(|list| list.row_count() > 0).map(Table::of_list));
    tables.extend(results.lists().filter(|list| list.row_count() > 0 && !list.leads()).map(Table::of_list));
    if !is_one {
        let key = |group: usize| (results.answers[group].status, results.rough_cost(group));
        tables.push(Table::of_groups(results, &largest(results.answers.len(), MOST_ROWS, key)));
    }
    tables.extend((results.row_count() > 0).then(|| Table::of_plans(results, &costliest)));
    let page = Page {
        planner: results.planner,
        source: assumptions::file_name(results.inputs.table()),
        summary: Summary::of(results, &costliest),
        leading: results.leading().map(Table::of_list).collect(),
        sections: results.sections(&costliest),
        tables,
        assumptions: Assumptions::of(results),
    };
    results.step()?;
    writeln!(out, "{}", page.render().map_err(io::Error::other)?)
}

impl Results {
    /// The summary and its charts, as one HTML element for a notebook's cell. Its styles apply to nothing outside it.
    pub fn html_fragment(&self) -> String {
        Fragment { summary: Summary::of(self, &self.costliest()) }.to_string()
    }

    pub fn report_parts(&self) -> ReportParts {
        let costliest = self.costliest();
        ReportParts {
            summary: Summary::of(self, &costliest).to_string(),
            sections: self.sections(&costliest).iter().map(Section::to_string).collect(),
            assumptions: Assumptions::of(self).to_string(),
        }
    }

    fn sections(&self, costliest: &[usize]) -> Vec<Section> {
        let charted = costliest.iter().take(if self.answers.len() == 1 { 0 } else { MOST_CHARTED });
        charted.map(|&group| Section::of(self, group)).collect()
    }

    /// The groups that have a plan, from the costliest down, as far as a table could show them.
    fn costliest(&self) -> Vec<usize> {
        let mut groups = largest(self.answers.len(), MOST_ROWS, |group| self.rough_cost(group));
        groups.retain(|&group| self.answers[group].plan.is_some());
        groups
    }

    fn rough_cost(&self, group: usize) -> Option<f64> {
        self.answers[group].total_cost().map(|cost| cost.to_f64())
    }

    fn figures(&self, group: usize) -> Vec<String> {
        let Some(plan) = &self.answers[group].plan else { return Vec::new() };
        let map = plan.map().as_ref().and_then(map::Drawing::of).map(|drawing| drawing.to_string());
        map.into_iter()
            .chain(plan.charts().into_iter().filter_map(Figure::of).map(|figure| figure.to_string()))
            .collect()
    }
}

impl Section {
    fn of(results: &Results, group: usize) -> Self {
        let (answer, name) = (&results.answers[group], results.inputs.group_name(group).unwrap_or_default());
        // The summary describes a few groups in full already.
        let decision = answer
            .plan
            .iter()
            .filter(|_| results.has_group_table() || results.leading().next().is_some())
            .flat_map(|plan| plan.sentences());
        Self {
            title: format!("{} {}", capitalised(results.planner.group.name), shortened(name, 200)),
            sentences: [capitalised(&results.verdict(answer))].into_iter().chain(decision).collect(),
            figures: results.figures(group),
        }
    }
}
