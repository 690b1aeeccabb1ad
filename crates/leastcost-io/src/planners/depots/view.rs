//! A plan of depots as rows and sentences.

use leastcost::Number;
use leastcost::depots::{Plan, Reason};

use crate::planners::PlanView;
use crate::table::Group;
use crate::value::{Heading, Shape, Value};
use crate::words::count;

pub(super) const HEADINGS: [Heading; 6] = [
    Shape::Text.named("site"),
    Shape::Bool.named("open"),
    Shape::Text.named("depot"),
    Shape::Number.named("distance"),
    Shape::Number.named("load"),
    Shape::Money.named("cost"),
];

pub(super) struct View {
    pub(super) group: Group,
    pub(super) plan: Plan,
}

impl PlanView for View {
    fn total_cost(&self) -> &Number {
        self.plan.total_cost()
    }

    fn costs(&self) -> Vec<(&'static str, Number)> {
        vec![("building", self.plan.building_cost().clone()), ("haul", self.plan.haul_cost().clone())]
    }

    fn sentences(&self) -> Vec<String> {
        vec![match self.plan.depots() {
            [] => "No depot is needed.".into(),
            open => format!("Open {}: {}.", count(open.len(), "depot"), self.group.list_names(open.iter().copied())),
        }]
    }

    fn row_count(&self) -> usize {
        self.group.len()
    }

    fn row<'a>(&'a self, site: usize, values: &mut Vec<Value<'a>>) {
        let (Self { group, plan }, depot) = (self, self.plan.depot(site));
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

pub(super) fn explain(reason: &Reason, group: &Group) -> String {
    match reason {
        Reason::Unreachable { sites, .. } => {
            format!(
                "the goods at {} cannot reach any site that can be built on",
                group.list_names(sites.iter().copied())
            )
        }
        other => other.to_string(),
    }
}
