//! The head of the report, which a notebook shows too: the status, the cost, the decision and its charts.

use askama::Template;
use leastcost_table::diagnostics::Term;
use leastcost_table::diagnostics::words::{capitalised, count};
use leastcost_table::says;

use super::assumptions::for_sending;
use super::comparison::Comparison;
use super::figure::Figure;
use super::overview;
use crate::planner::Status;
use crate::results::{Results, Sentence};
use crate::value::Value;

/// The most reasons of groups without a plan, and the most broken rules, that are spelt out.
const MOST_REASONS: usize = 5;
const MOST_BROKEN: usize = 20;

#[derive(Template)]
#[template(path = "summary.html")]
pub(super) struct Summary {
    /// Scenarios and a sweep's curve come first. The title then says which plan the rest is about.
    comparison: Option<Comparison>,
    curve: Option<Figure>,
    title: Option<String>,
    status: &'static str,
    /// What the status means here.
    verdict: String,
    /// What was converted, added up or not used.
    assumed: Vec<String>,
    /// The sums of money that stand out, each with its name.
    amounts: Vec<(String, String)>,
    sentences: Vec<Sentence>,
    /// The verdict on a plan that was checked, and then the rules that it breaks.
    check: Vec<Sentence>,
    check_ink: &'static str,
    figures: Vec<String>,
}

impl Summary {
    /// `costliest` has groups with a plan, from the costliest down.
    pub(super) fn of(results: &Results, costliest: &[usize]) -> Self {
        let figures = match results.answers.len() {
            1 => results.figures(0),
            _ => Figure::of(overview::groups(results, costliest)).iter().map(Figure::to_string).collect(),
        };
        let title = results.sweep.as_ref().map(|sweep| match results.inputs.setting_text(sweep.column) {
            Some(value) => results.worded(says!["The result with ", Term::Value(sweep.column.name, value.into())]),
            None => results.worded(says!["The result without ", sweep.column.flag()]),
        });
        let is_broken = results.check.as_ref().is_some_and(|check| !check.broken.is_empty());
        let title = title.or_else(|| results.scenarios().map(|_| "The base".into()));
        Self {
            comparison: Comparison::of(results),
            curve: results.sweep.as_ref().map(overview::sweep).and_then(Figure::of),
            title,
            status: results.status().name(),
            verdict: verdict(results),
            assumed: results
                .remarks
                .assumed
                .iter()
                .map(|line| line.worded(|term| for_sending(results, term)))
                .collect(),
            amounts: amounts(results),
            sentences: results.sentences(MOST_REASONS),
            check: results.check_sentences(MOST_BROKEN).into_iter().chain(results.check_changes()).collect(),
            check_ink: if is_broken { "alert" } else { "plan" },
            figures,
        }
    }
}

/// The headline without its status. That of an optimal plan would only repeat the amounts.
fn verdict(results: &Results) -> String {
    match (results.status(), results.answers.len()) {
        (Status::Optimal, 1) => "No cheaper plan exists.".into(),
        (Status::Optimal, all) => {
            format!("No cheaper plan exists for any of the {}.", count(all, results.planner.group.name))
        }
        _ => capitalised(&results.explanation()),
    }
}

/// The total, its parts if it has several, and what a plan that was checked costs.
fn amounts(results: &Results) -> Vec<(String, String)> {
    let Some(total) = results.total_cost() else { return Vec::new() };
    let mut amounts = results.costs();
    amounts.retain(|(_, cost)| !cost.is_zero());
    if amounts.len() == 1 {
        amounts.clear();
    }
    amounts.insert(0, ("total cost", total.clone()));
    for (key, value) in results.check_facts(None) {
        if let Value::Number(value) = value {
            amounts.push((if key == "checked_cost" { "your plan" } else { key }, value));
        }
    }
    amounts.into_iter().map(|(name, value)| (capitalised(name), results.money(&value))).collect()
}
