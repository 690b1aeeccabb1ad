//! A study's scenarios side by side: one table, one chart, and what changes in words.

use askama::Template;
use leastcost_table::diagnostics::words::{capitalised, count, money, shortened};

use super::figure::Figure;
use crate::planner::Status;
use crate::planner::chart::{Axis, Chart, Form, Ink, Lane, Layer, Panel, Upright};
use crate::results::{Results, Scenario, Sentence};

/// The most scenarios that are shown here. The list has all.
const MOST_SHOWN: usize = 40;

#[derive(Template)]
#[template(path = "comparison.html")]
pub(super) struct Comparison {
    /// Each one's name, status, cost and difference.
    rows: Vec<(String, &'static str, String, String)>,
    figure: Option<Figure>,
    sentences: Vec<Sentence>,
}

impl Comparison {
    pub(super) fn of(results: &Results) -> Option<Self> {
        let scenarios = &results.comparison.scenarios;
        let row = |(index, scenario): (usize, &Scenario)| {
            let cost = scenario.total_cost.as_ref().map(|cost| results.money(cost)).unwrap_or_default();
            let difference = if index == 0 { String::new() } else { signed(scenario) };
            (shortened(&scenario.name, 80).into_owned(), scenario.status.name(), cost, difference)
        };
        (!scenarios.is_empty()).then(|| Self {
            rows: scenarios.iter().take(MOST_SHOWN).enumerate().map(row).collect(),
            figure: Figure::of(chart(scenarios)),
            sentences: results.scenario_sentences(MOST_SHOWN - 1),
        })
    }
}

fn signed(scenario: &Scenario) -> String {
    let Some(difference) = &scenario.difference else { return String::new() };
    let is_more = !difference.is_negative() && !difference.is_zero();
    format!("{}{}", if is_more { "+" } else { "" }, money(difference))
}

fn chart(scenarios: &[Scenario]) -> Chart<'static> {
    let shown = &scenarios[..scenarios.len().min(MOST_SHOWN)];
    let lane = |scenario: &Scenario| Lane {
        name: shortened(&scenario.name, 80).into_owned(),
        value: scenario.total_cost.as_ref().map_or("no plan".into(), money),
    };
    let bars = |status: Status| {
        let own = shown.iter().enumerate().filter(move |(_, scenario)| scenario.status == status);
        own.filter_map(|(lane, scenario)| {
            let cost = scenario.total_cost.as_ref()?;
            Some(Form::in_lane(lane, [0.0, cost.to_f64()]).tip(format!("{}: {}", scenario.name, money(cost))))
        })
    };
    let inks = [(Status::Optimal, Ink::Plan), (Status::Stopped, Ink::Given), (Status::Short, Ink::Paid)];
    let mut layers = Vec::from(inks.map(|(status, ink)| Layer::new(capitalised(status.name()), ink, bars(status))));
    let base = shown[0].total_cost.as_ref().map(|cost| cost.to_f64());
    let line = base.map(|cost| Form::Line(vec![[cost, 0.0], [cost, shown.len() as f64]]).tip(""));
    layers.push(Layer::new("The base", Ink::Limit, line));
    let cut = format!("These are the first {MOST_SHOWN} of {}.", count(scenarios.len(), "scenario"));
    let upright = Upright::Lanes(shown.iter().map(lane).collect(), "Cost");
    Chart {
        title: "Cost by scenario".into(),
        notes: (scenarios.len() > MOST_SHOWN).then_some(cut).into_iter().collect(),
        axis: Axis::numbers("Cost"),
        panels: vec![Panel { title: "Scenario".into(), upright, layers }],
    }
}
