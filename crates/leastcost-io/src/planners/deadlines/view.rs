//! A schedule as rows and sentences.

use leastcost::Number;
use leastcost::deadlines::{Plan, Reason};

use crate::planners::PlanView;
use crate::table::Group;
use crate::value::{Heading, Shape, Value};
use crate::words::{agree, amount, list};

pub(super) const HEADINGS: [Heading; 6] = [
    Shape::Text.named("job"),
    Shape::Number.named("start"),
    Shape::Number.named("end"),
    Shape::Number.named("shortened_by"),
    Shape::Money.named("extra_cost"),
    Shape::Pairs.named("pieces"),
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
        vec![("shortening", self.plan.total_cost().clone())]
    }

    fn sentences(&self) -> Vec<String> {
        let Self { group, plan } = self;
        let shortened = plan.order().iter().filter(|&&job| !plan.shortened_by(job).is_zero());
        let cuts = list(shortened.map(|&job| {
            std::fmt::from_fn(move |f| write!(f, "{} by {}", group.short_name(job), amount(&plan.shortened_by(job))))
        }));
        vec![if cuts.is_empty() {
            "Every deadline holds without shortening any job.".into()
        } else {
            format!("Shorten {cuts}.")
        }]
    }

    fn row_count(&self) -> usize {
        self.group.len()
    }

    fn row<'a>(&'a self, row: usize, values: &mut Vec<Value<'a>>) {
        let (Self { group, plan }, job) = (self, self.plan.order()[row]);
        values.extend([
            group.name_value(job),
            plan.start(job).into(),
            plan.end(job).into(),
            plan.shortened_by(job).into(),
            plan.extra_cost(job).into(),
            Value::List(plan.pieces(job).map(|(start, end)| Value::List(vec![start.into(), end.into()])).collect()),
        ]);
    }
}

pub(super) fn explain(reason: &Reason, group: &Group) -> String {
    match reason {
        Reason::Overbooked { from, until, jobs, missing, .. } => format!(
            "even at {} shortest, {} {} {} more time than there is from {} to {}",
            agree(jobs.len(), "its", "their"),
            group.list_names(jobs.iter().copied()),
            agree(jobs.len(), "needs", "need"),
            amount(missing),
            amount(from),
            amount(until),
        ),
        other => other.to_string(),
    }
}
