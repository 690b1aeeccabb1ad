//! What is known of each group, as facts and as the rows of a table.

use super::{Results, as_object, proof_value};
use crate::value::{Heading, Shape, Value};

impl Results {
    /// All that is known of a group, by its key in JSON.
    pub fn facts(&self, group: usize) -> Vec<(&'static str, Value<'_>)> {
        let answer = &self.answers[group];
        let costs = answer.plan.as_ref().map(|plan| as_object(plan.costs()));
        let mut facts = vec![
            ("name", self.inputs.group_name(group).into()),
            ("status", answer.status.name().into()),
            ("proof", proof_value(answer.proof())),
            ("total_cost", answer.total_cost().into()),
            ("costs", costs.into()),
        ];
        facts.extend(answer.lower_bound.as_ref().map(|bound| ("lower_bound", bound.into())));
        facts.extend(self.reason(answer).map(|reason| ("reason", Value::Text(reason.into()))));
        match &answer.plan {
            Some(plan) => facts.extend(plan.facts()),
            None => facts.extend(self.planner.constant_facts.iter().map(|&key| (key, Value::Null))),
        }
        facts.extend(answer.facts.iter().cloned());
        facts.extend(self.check_facts(Some(group)));
        facts
    }

    /// The groups that bear their question's shared cost, with their costs then. So the groups' totals add up to the
    /// run's, and so do their bounds where they have them.
    pub fn shares(&self) -> impl Iterator<Item = (usize, Vec<(&'static str, Value<'static>)>)> {
        self.shares.iter().filter_map(|(group, shared, short)| {
            let total = self.answers[*group].total_cost()? + shared;
            let bound = short.as_ref().map(|short| &total + short);
            Some((
                *group,
                vec![
                    ("total_cost", total.into()),
                    ("lower_bound", bound.into()),
                    ("shared_cost", shared.clone().into()),
                ],
            ))
        })
    }

    /// The facts that have one value, with each kind of cost as one.
    fn flat_facts(&self, group: usize) -> impl Iterator<Item = (&'static str, Value<'_>)> {
        self.facts(group).into_iter().flat_map(|(key, value)| match (key, value) {
            ("name", name) => vec![(self.planner.group.name, name)],
            ("costs", Value::Object(kinds)) => kinds,
            ("costs", _) | (_, Value::Object(_) | Value::List(_)) => Vec::new(),
            fact => vec![fact],
        })
    }

    /// A column for each such fact that any group has.
    pub(super) fn fact_headings(&self) -> &[Heading] {
        self.fact_headings.get_or_init(|| {
            let (name, status) = (Shape::Text.named(self.planner.group.name), Shape::Text.named("status"));
            let mut headings = vec![name, status, Shape::Number.named("total_cost")];
            for (key, value) in (0..self.group_count()).flat_map(|group| self.flat_facts(group)) {
                let shape = match value {
                    Value::Null => continue,
                    Value::Number(_) => Shape::Number,
                    Value::Bool(_) => Shape::Bool,
                    Value::Date(_) => Shape::Date,
                    _ => Shape::Text,
                };
                if headings.iter().all(|heading| heading.name != key) {
                    headings.push(shape.named(key));
                }
            }
            headings
        })
    }

    pub(super) fn fact_row(&self, group: usize) -> Vec<Value<'_>> {
        let facts: Vec<_> = self.flat_facts(group).collect();
        let of = |heading: &Heading| facts.iter().find(|(key, _)| heading.name == *key).map(|(_, value)| value.clone());
        self.fact_headings().iter().map(|heading| of(heading).into()).collect()
    }
}
