//! A plan of depots as rows and sentences.

use std::sync::Arc;

use leastcost::Number;
use leastcost::depots::{Plan, Reason};
use leastcost_table::diagnostics::words::{agree, amount, count};
use leastcost_table::schema::Column;

use super::columns::{MAX_DISTANCE, UNSERVED_COST};
use crate::inputs::{Group, Inputs};
use crate::planner::PlanView;
use crate::planner::chart::Chart;
use crate::value::{Heading, Shape, Value};

pub(super) const HEADINGS: [Heading; 6] = [
    Shape::Text.named("site"),
    Shape::Bool.named("open"),
    Shape::Text.named("depot").of("site"),
    Shape::Number.named("distance"),
    Shape::Number.named("load"),
    Shape::Money.named("cost"),
];

pub(super) fn headings(inputs: &Inputs) -> Vec<Heading> {
    HEADINGS.iter().cloned().chain(inputs.has(&UNSERVED_COST).then(|| Shape::Number.named("unserved"))).collect()
}

pub(super) struct View {
    pub(super) group: Group,
    pub(super) position: &'static Column,
    pub(super) plan: Arc<Plan>,
}

impl PlanView for View {
    fn total_cost(&self) -> &Number {
        self.plan.total_cost()
    }

    fn costs(&self) -> Vec<(&'static str, Number)> {
        vec![("building", self.plan.building_cost().clone()), ("haul", self.plan.haul_cost().clone())]
    }

    fn sentences(&self) -> Vec<String> {
        let open = self.plan.depots();
        vec![opening(open.len(), || self.group.list_names(open.iter().copied()))]
    }

    fn facts(&self) -> Vec<(&'static str, Value<'_>)> {
        vec![("unserved", Number::ZERO.into())]
    }

    fn decision(&self, site: usize) -> Number {
        i32::from(self.plan.is_open(site)).into()
    }

    fn charts(&self) -> Vec<Chart<'_>> {
        super::chart::charts(&self.group, self.position, &self.plan)
    }

    fn row_count(&self) -> usize {
        self.group.len()
    }

    fn row<'a>(&'a self, site: usize, values: &mut Vec<Value<'a>>) {
        let (Self { group, plan, .. }, depot) = (self, self.plan.depot(site));
        values.extend([
            group.name_value(site),
            Value::Bool(plan.is_open(site)),
            depot.map(|depot| group.name_value(depot)).into(),
            plan.distance(site).into(),
            plan.load(site).into(),
            plan.cost(site).into(),
        ]);
    }
}

pub(super) fn opening(depots: usize, names: impl FnOnce() -> String) -> String {
    if depots == 0 { "No depot is needed.".into() } else { format!("Open {}: {}.", count(depots, "depot"), names()) }
}

pub(super) fn explain(
    reason: &Reason,
    group: &Group,
    required: &[usize],
    names: impl Fn(&[usize]) -> String,
) -> String {
    match reason {
        Reason::Unreachable { sites, distance, .. } => {
            let goods = format!("the goods at {}", names(sites));
            let limit = group.field(&MAX_DISTANCE).of_group().ok().and_then(|limit| limit.number());
            match limit.zip(distance.as_ref()) {
                Some((limit, distance)) => format!(
                    "{goods} cannot reach any site that can be built on within {}; a max_distance of {} would reach one",
                    amount(&limit),
                    amount(distance)
                ),
                None => format!(
                    "{goods} cannot reach any site that can be built on; give a build_cost to a site within reach"
                ),
            }
        }
        &Reason::TooFewDepots { allowed, fewest, .. } => {
            let among = match required.len() {
                0 => String::new(),
                some => {
                    format!(", counting the required {} at {}", agree(some, "one", "ones"), names(required))
                }
            };
            format!(
                "max_depots is {}, but it takes at least {}{among}",
                amount(&allowed.into()),
                count(fewest, "depot")
            )
        }
        Reason::TooLittleCapacity { sites, missing, .. } => format!(
            "the goods at {} are {} more than all depots within their reach can take; add capacity, or give an unserved_cost",
            names(sites),
            amount(missing)
        ),
        other => other.to_string(),
    }
}
