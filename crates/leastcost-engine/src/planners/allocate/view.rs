//! An allocation as rows and sentences.

use std::sync::Arc;

use leastcost::Number;
use leastcost::allocate::{Plan, Reason};
use leastcost::internal::{NumberExt, cheaper_with_surplus, could_allow_surplus};
use leastcost_table::diagnostics::Message;
use leastcost_table::diagnostics::words::{agree, amount, list, price};
use leastcost_table::says;

use super::Item;
use super::columns::AT_LEAST;
use crate::planner::chart::Chart;
use crate::planner::{Advice, PlanView, Pricing};
use crate::value::{Heading, Shape, Value};

pub(super) const HEADINGS: [Heading; 4] = [
    Shape::Text.named("source"),
    Shape::Number.named("amount"),
    Shape::Money.named("cost"),
    Shape::Price.named("average_cost"),
];

pub(super) struct View {
    pub(super) item: Arc<Item>,
    pub(super) plan: Arc<Plan>,
    pub(super) is_tied: bool,
}

impl PlanView for View {
    fn total_cost(&self) -> &Number {
        self.plan.total_cost()
    }

    fn costs(&self) -> Vec<(&'static str, Number)> {
        let fixed = self.plan.fixed_cost();
        vec![("variable", self.plan.total_cost() - &fixed), ("fixed", fixed)]
    }

    fn facts(&self) -> Vec<(&'static str, Value<'_>)> {
        let plan = &self.plan;
        let shortage = (!plan.shortage().is_zero()).then(|| ("shortage", plan.shortage().into()));
        [("supplied", plan.supplied().into()), ("marginal_cost", plan.marginal_cost().into())]
            .into_iter()
            .chain(shortage)
            .collect()
    }

    fn sentences(&self) -> Vec<String> {
        let Self { item, plan, .. } = self;
        let used = (0..item.sources.len()).filter(|&source| !plan.amount(source).is_zero());
        let shares = list(used.map(|source| {
            std::fmt::from_fn(move |f| write!(f, "{} from {}", amount(&plan.amount(source)), item.short_name(source)))
        }));
        let mut sentences = vec![if shares.is_empty() { "Take nothing.".into() } else { format!("Take {shares}.") }];
        if !plan.shortage().is_zero() {
            sentences.push(format!(
                "The sources can give only {}, which is {} short.",
                amount(plan.supplied()),
                amount(plan.shortage())
            ));
        }
        sentences.extend(
            plan.marginal_cost()
                .map(|cost| format!("The marginal cost is {} a unit.", item.group.inputs().labelled(price(cost)))),
        );
        sentences
    }

    fn advice(&self) -> Option<Advice> {
        let larger = (!self.is_tied).then(|| cheaper_with_surplus(&self.plan))??;
        let saving = self.plan.total_cost() - larger.total_cost();
        Some(Advice { flag: AT_LEAST.flag(), change: format!("taking {}", amount(larger.supplied())), saving })
    }

    fn decision(&self, source: usize) -> Number {
        self.plan.amount(source)
    }

    fn charts(&self) -> Vec<Chart<'_>> {
        super::chart::charts(&self.item, &self.plan)
    }

    fn row_count(&self) -> usize {
        self.item.sources.len()
    }

    fn input_row(&self, source: usize) -> Option<usize> {
        Some(self.item.row_of(source))
    }

    fn row<'a>(&'a self, source: usize, values: &mut Vec<Value<'a>>) {
        let (amount, cost) = (self.plan.amount(source), self.plan.cost(source));
        let average = if amount.is_zero() { None } else { cost.shown_quotient(&amount) };
        values.extend([self.item.name(source), amount.into(), cost.into(), average.into()]);
    }
}

pub(super) fn explain(reason: &Reason, item: &Item) -> Message {
    match reason {
        Reason::CannotRun { sources, .. } => {
            let (names, its) =
                (list(sources.iter().map(|&source| item.short_name(source))), agree(sources.len(), "its", "their"));
            says!("{names} must run, but no multiple lies between {its} minimum and capacity")
        }
        Reason::NoMix { quantity, below, above, proven, .. } => {
            let nearest = nearest_totals([below, above].map(|total| total.as_ref().map(amount)), *proven);
            let advice =
                could_allow_surplus(&item.problem).then(|| says!["; ", AT_LEAST.flag(), " allows a larger total"]);
            says!["no mix sums to exactly ", amount(quantity), nearest, advice]
        }
        other => other.to_string().into(),
    }
}

fn nearest_totals(totals: [Option<String>; 2], proven: bool) -> String {
    let found = if proven { "" } else { " found before a limit ended the search" };
    match totals {
        [Some(below), Some(above)] => format!("; the nearest totals{found} are {below} and {above}"),
        [None, Some(above)] if proven => format!(", as the sources that must run give at least {above}"),
        [Some(only), None] | [None, Some(only)] => format!("; the nearest total{found} is {only}"),
        [None, None] => String::new(),
    }
}
