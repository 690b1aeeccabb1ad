//! An allocation as pictures: the split, and each source's cost curve.

use leastcost::Number;
use leastcost::allocate::Plan;
use leastcost::internal::cost_curve;
use leastcost_table::diagnostics::words::{amount, count, money};

use super::Item;
use crate::planner::chart::{Axis, Chart, Form, Ink, Lane, Layer, Panel, Symbol, Upright, largest};

/// The most sources that are drawn.
const MOST_SOURCES: usize = 24;
/// Capacities and curves are drawn up to this many times the largest amount, so that the amounts stay readable.
const REACH: i64 = 3;

pub(super) fn charts(item: &Item, plan: &Plan) -> Vec<Chart<'static>> {
    let sources = largest(item.sources.len(), MOST_SOURCES, |source| plan.amount(source).to_f64());
    let Some(most) = sources.first().map(|&source| plan.amount(source)).filter(|most| !most.is_zero()) else {
        return Vec::new();
    };
    let reach = most * Number::from(REACH);
    // A little beyond the total, to show a price break that is nearly reached.
    let beyond = plan.supplied() * Number::scientific(125, -2);
    vec![split(item, plan, &sources, &reach), curves(item, plan, &sources, (&reach).min(&beyond))]
}

fn split(item: &Item, plan: &Plan, sources: &[usize], reach: &Number) -> Chart<'static> {
    let (mut lanes, mut bars, mut limits) = (Vec::new(), Vec::new(), Vec::new());
    for (lane, &source) in sources.iter().enumerate() {
        let (name, taken) = (item.short_name(source), plan.amount(source));
        let tip = format!("{name}: {} for {}", amount(&taken), money(&plan.cost(source)));
        bars.extend((!taken.is_zero()).then(|| Form::in_lane(lane, [0.0, taken.to_f64()]).tip(tip)));
        limits.extend(item.problem.capacity(source).filter(|&limit| limit <= reach).map(|limit| {
            Form::on_lane(lane, Symbol::Stroke, limit.to_f64()).tip(format!("{name}: at most {}", amount(limit)))
        }));
        lanes.push(Lane { name, value: amount(&taken) });
    }
    let others = item.sources.len() - sources.len();
    let rest = plan.supplied() - &sources.iter().map(|&source| plan.amount(source)).sum::<Number>();
    let cut = (others > 0).then(|| {
        let all = count(item.sources.len(), "source");
        format!("These are the {MOST_SOURCES} largest amounts of {all}. The rest sum to {}.", amount(&rest))
    });
    let layers = vec![Layer::new("Amount taken", Ink::Plan, bars), Layer::new("Capacity", Ink::Limit, limits)];
    Chart {
        title: "The split".into(),
        notes: cut.into_iter().collect(),
        axis: Axis::numbers("Amount"),
        panels: vec![Panel { title: "Source".into(), upright: Upright::Lanes(lanes, "Amount"), layers }],
    }
}

fn curves(item: &Item, plan: &Plan, sources: &[usize], until: &Number) -> Chart<'static> {
    let point = |(amount, cost): &(Number, Number)| [amount.to_f64(), cost.to_f64()];
    let (mut lines, mut dots) = (Vec::new(), Vec::new());
    for (rank, &source) in sources.iter().enumerate() {
        let (name, chosen) = (item.short_name(source), (plan.amount(source), plan.cost(source)));
        let (label, ink) = if rank < Ink::SERIES { (&*name, Ink::Series(rank)) } else { ("Others", Ink::Given) };
        let curve: Vec<_> = cost_curve(&item.problem, source, &chosen.0, until).iter().map(point).collect();
        lines.push(Layer::new(label, ink, (!curve.is_empty()).then(|| Form::Line(curve).tip(&name))));
        let tip = format!("{name}: {} for {}", amount(&chosen.0), money(&chosen.1));
        dots.push(Layer::new(
            "",
            ink,
            (!chosen.0.is_zero()).then(|| Form::Point(Symbol::Dot, point(&chosen)).tip(tip)),
        ));
    }
    let cut = (item.sources.len() > sources.len()).then(|| format!("These are the same {MOST_SOURCES} sources."));
    let key = "A dot marks the amount taken. A curve spans the amounts allowed, and includes any fixed cost.";
    // Brings both axes down to 0.
    let origin = Layer::new("", Ink::Given, [Form::Line(vec![[0.0, 0.0]]).tip("")]);
    let layers = [origin].into_iter().chain(lines).chain(dots.into_iter().rev()).collect();
    Chart {
        title: "What each source would cost".into(),
        notes: cut.into_iter().chain([key.into()]).collect(),
        axis: Axis::numbers("Amount"),
        panels: vec![Panel { title: "Cost".into(), upright: Upright::Amount, layers }],
    }
}
