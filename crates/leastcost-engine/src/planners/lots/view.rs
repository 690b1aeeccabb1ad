//! An order plan as rows and sentences.

use std::sync::Arc;

use leastcost::Number;
use leastcost::lots::{Plan, Reason};
use leastcost_table::diagnostics::words::{amount, count, list};

use super::item::Item;
use crate::planner::PlanView;
use crate::planner::chart::Chart;
use crate::value::{Heading, Shape, Value};

pub(super) const HEADINGS: [Heading; 7] = [
    Shape::Text.named("period"),
    Shape::Number.named("demand"),
    Shape::Number.named("order"),
    Shape::Number.named("arrival"),
    Shape::Number.named("stock"),
    Shape::Number.named("shortage"),
    Shape::Money.named("cost"),
];

#[derive(Clone)]
pub(super) struct View {
    pub(super) item: Arc<Item>,
    pub(super) plan: Arc<Plan>,
}

impl View {
    #[inline]
    fn period(&self, row: usize) -> usize {
        if self.item.given.orders_only { self.plan.arrival_periods()[row] - self.item.problem.lead_time() } else { row }
    }

    /// "5 in period 1 and 8 in period 3".
    fn amounts(&self, periods: impl Iterator<Item = usize>, of: fn(&Plan, usize) -> Number) -> String {
        list(periods.map(|period| {
            std::fmt::from_fn(move |f| {
                write!(f, "{} in {}", amount(&of(&self.plan, period)), self.item.periods.phrase(period))
            })
        }))
    }
}

impl PlanView for View {
    fn total_cost(&self) -> &Number {
        self.plan.total_cost()
    }

    fn costs(&self) -> Vec<(&'static str, Number)> {
        let plan = &self.plan;
        let costs = [plan.ordering_cost(), plan.purchase_cost(), plan.holding_cost(), plan.backlog_cost()];
        ["ordering", "purchase", "holding", "backlog"].into_iter().zip(costs.map(Number::clone)).collect()
    }

    fn facts(&self) -> Vec<(&'static str, Value<'_>)> {
        let (plan, orders) = (&self.plan, Number::from(self.plan.arrival_periods().len()));
        let mut facts = vec![("orders", orders.into()), ("lot_for_lot_cost", plan.lot_for_lot_cost().into())];
        facts.extend(Some(plan.total_shortage()).filter(|sum| !sum.is_zero()).map(|sum| ("shortage", sum.into())));
        facts
    }

    fn sentences(&self) -> Vec<String> {
        let (plan, problem) = (&self.plan, &self.item.problem);
        let unreached = 0..problem.lead_time().min(problem.demand().len());
        let shortages = self.amounts(unreached.filter(|&period| !plan.shortage(period).is_zero()), Plan::shortage);
        let expedite = (!shortages.is_empty()).then(|| format!("Expedite {shortages}, which no order can reach."));
        let placed = plan.arrival_periods().iter().map(|period| period - problem.lead_time());
        let order = match placed.len() {
            0 => "Order nothing.".into(),
            orders => format!("Place {}: {}.", count(orders, "order"), self.amounts(placed, Plan::order)),
        };
        expedite.into_iter().chain([order]).collect()
    }

    fn shortage(&self) -> Number {
        self.plan.total_shortage()
    }

    /// Its cost leaves delivery fees out, so beside those it says nothing.
    fn rule_of_thumb(&self) -> Option<(&'static str, &Number)> {
        self.plan
            .lot_for_lot_cost()
            .filter(|_| !self.item.given.suppliers.has_fees)
            .map(|cost| ("ordering each period's need", cost))
    }

    fn decision(&self, period: usize) -> Number {
        self.plan.arrival(period)
    }

    fn charts(&self) -> Vec<Chart<'_>> {
        super::chart::charts(&self.item, &self.plan)
    }

    fn row_count(&self) -> usize {
        if self.item.given.orders_only { self.plan.arrival_periods().len() } else { self.item.problem.demand().len() }
    }

    fn input_row(&self, row: usize) -> Option<usize> {
        self.item.input_row(self.period(row))
    }

    fn row<'a>(&'a self, row: usize, values: &mut Vec<Value<'a>>) {
        let (plan, Item { periods, problem, .. }) = (&self.plan, &*self.item);
        let period = self.period(row);
        values.extend([
            periods.name(period),
            (&problem.demand()[period]).into(),
            plan.order(period).into(),
            plan.arrival(period).into(),
            plan.stock(period).into(),
            plan.shortage(period).into(),
            plan.cost(period).into(),
        ]);
    }
}

pub(super) fn explain(reason: &Reason, Item { periods, problem, .. }: &Item) -> String {
    match *reason {
        Reason::Unmet { period, ref missing, .. } => {
            let why =
                if period < problem.lead_time() { "no order can arrive by then" } else { "no more fits the limits" };
            format!("the need of {} cannot be met: it is {} short, and {why}", periods.phrase(period), amount(missing))
        }
        Reason::Overfull { period, ref excess, .. } => {
            format!("the stock at the end of {} is at least {} above max_stock", periods.phrase(period), amount(excess))
        }
        _ => reason.to_string(),
    }
}
