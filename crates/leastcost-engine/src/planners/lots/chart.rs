//! An order plan as a picture of demand, orders and stock over time.

use leastcost::Number;
use leastcost::lots::Plan;
use leastcost_table::diagnostics::words::{amount, count};

use super::item::Item;
use crate::planner::chart::{Axis, Chart, Form, Ink, Layer, Panel, Symbol, Upright, runs};
use crate::value::Value;

/// Up to this many periods are drawn one by one. More are merged into at most this many runs.
const MOST_PERIODS: usize = 120;
/// With more periods than this, bars side by side would blur, so demand is drawn as a line.
const MOST_PAIRS: usize = 30;

pub(super) fn charts<'a>(item: &'a Item, plan: &Plan) -> Vec<Chart<'a>> {
    let (periods, demand) = (&item.periods, item.problem.demand());
    let [mut demands, mut arrivals, mut placed, mut shortages, mut stocks, mut owed] = [const { Vec::new() }; 6];
    let size = runs(demand.len(), MOST_PERIODS).next().map_or(1, |run| run.len());
    let (is_dense, mut steps) = (demand.len() > MOST_PAIRS, Vec::new());
    for run in runs(demand.len(), MOST_PERIODS) {
        let when = match run.len() {
            1 => periods.phrase(run.start),
            _ => format!("{} to {}", periods.phrase(run.start), periods.phrase(run.end - 1)),
        };
        // Period `n`, counted from 1, is centred on `n`.
        let at = |share: f64| run.start as f64 + 0.5 + share * run.len() as f64;
        let sum = |of: &dyn Fn(usize) -> Number| Some(run.clone().map(of).sum::<Number>()).filter(|sum| !sum.is_zero());
        let tip = |what: &str, value: &Number| format!("{what} in {when}: {}", amount(value));
        let bar = |what: &str, shares: [f64; 2], value: Number| {
            Form::Bar(shares.map(at), [0.0, value.to_f64()]).tip(tip(what, &value))
        };
        let wanted = sum(&|period| demand[period].clone());
        steps.extend([0.0, 1.0].map(|share| [at(share), wanted.as_ref().map_or(0.0, Number::to_f64)]));
        demands.extend(wanted.map(|sum| bar("Demand", [0.14, 0.46], sum)));
        let left = if is_dense { 0.14 } else { 0.54 };
        arrivals.extend(sum(&|period| plan.arrival(period)).map(|sum| bar("Arriving", [left, 0.86], sum)));
        let orders = sum(&|period| plan.order(period)).filter(|_| item.problem.lead_time() > 0 && size == 1);
        placed.extend(orders.map(|sum| Form::Point(Symbol::Triangle, [at(0.7), 0.0]).tip(tip("Ordered", &sum))));
        let short = sum(&|period| plan.shortage(period));
        shortages.extend(short.map(|sum| Form::Point(Symbol::Cross, [at(0.3), sum.to_f64()]).tip(tip("Short", &sum))));
        let mean = sum(&|period| plan.stock(period)).and_then(|sum| sum.checked_div(&run.len().into()));
        let mean = mean.unwrap_or_default();
        let bars = if mean.is_negative() { &mut owed } else { &mut stocks };
        bars.push(bar("Stock", [0.14, 0.86], if size == 1 { mean } else { mean.round(2) }));
    }
    let flows = vec![
        Layer::new("Order arriving", Ink::Plan, arrivals),
        match is_dense {
            true => Layer::new("Demand", Ink::Limit, [Form::Line(steps).tip("")]),
            false => Layer::new("Demand", Ink::Given, demands),
        },
        Layer::new("Order placed", Ink::Limit, placed),
        Layer::new("Shortage", Ink::Alert, shortages),
    ];
    let levels = vec![Layer::new("Stock", Ink::Series(2), stocks), Layer::new("Owed", Ink::Alert, owed)];
    let name = move |number: f64| {
        let period = (number as usize).checked_sub(1).filter(|&period| period < demand.len())?;
        Some(match periods.name(period) {
            Value::Ordinal(number) => number.to_string(),
            _ => periods.phrase(period),
        })
    };
    let merged = (size > 1).then(|| {
        format!(
            "The {} are merged {size} at a time: quantities are summed, and stock is averaged.",
            count(demand.len(), "period")
        )
    });
    vec![Chart {
        title: "Demand, orders and stock".into(),
        notes: merged.into_iter().collect(),
        axis: Axis::named("Period", name),
        panels: vec![
            Panel { title: "Quantity".into(), upright: Upright::Amount, layers: flows },
            Panel { title: "Stock at the end of the period".into(), upright: Upright::Amount, layers: levels },
        ],
    }]
}
