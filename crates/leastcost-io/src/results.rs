//! What a run found: an answer for each group, and the rows of their plans.

use std::ops::Range;
use std::sync::Arc;

use leastcost::Number;

use crate::check::Check;
use crate::parallel::Threads;
use crate::planners::{Answer, Question};
use crate::sweep::Sweep;
use crate::table::Inputs;
use crate::value::{Heading, Shape, Value};
use crate::{Planner, Progress};

/// How solving ended, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// No cheaper plan exists.
    Optimal,
    /// A limit ended a search.
    Stopped,
    /// Part of the need cannot be met.
    Short,
    /// No plan exists.
    Infeasible,
}

impl Status {
    /// As it stands in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Stopped => "stopped",
            Self::Short => "short",
            Self::Infeasible => "infeasible",
        }
    }

    fn exit_code(self) -> u8 {
        match self {
            Self::Optimal => 0,
            Self::Short | Self::Infeasible => 1,
            Self::Stopped => 3,
        }
    }
}

/// What a run tells the user beside the plan.
#[derive(Debug, Default)]
pub(crate) struct Remarks {
    /// What may be a mistake. These go to standard error.
    pub(crate) warnings: Vec<String>,
    /// How the input was understood, in whole sentences. These end the summary.
    pub(crate) notes: Vec<String>,
}

/// The answers of a run.
pub struct Results {
    pub(crate) planner: &'static Planner,
    pub(crate) inputs: Arc<Inputs>,
    /// One for each group, in the order that they first appear.
    pub(crate) answers: Vec<Answer>,
    /// The columns of the plan, the group's first if the input has groups.
    pub(crate) headings: Vec<Heading>,
    pub(crate) notes: Vec<String>,
    /// What went to standard error, which the report repeats.
    pub(crate) warnings: Vec<String>,
    pub(crate) threads: Threads,
    pub(crate) progress: Arc<Progress>,
    pub(crate) check: Option<Check>,
    pub(crate) sweep: Option<Sweep>,
    /// What each group was asked, for the export.
    pub(crate) questions: Vec<Arc<dyn Question>>,
    total_cost: Option<Number>,
    /// For each group, how many rows the plans have up to its end.
    row_ends: Vec<usize>,
}

impl Results {
    pub(crate) fn new(
        request: &crate::Request,
        inputs: Arc<Inputs>,
        mut headings: Vec<Heading>,
        answers: Vec<Answer>,
        notes: Vec<String>,
    ) -> Self {
        if inputs.has_groups() {
            headings.insert(0, Shape::Text.named(request.planner.group.name));
        }
        let total_cost = answers.iter().map(Answer::total_cost).sum();
        let row_ends = answers.iter().scan(0, |end, answer| {
            *end += answer.plan.as_ref().map_or(0, |plan| plan.row_count());
            Some(*end)
        });
        let (planner, threads, progress) = (request.planner, request.threads(), Arc::clone(&request.progress));
        Self {
            planner,
            inputs,
            row_ends: row_ends.collect(),
            answers,
            headings,
            notes,
            warnings: Vec::new(),
            threads,
            progress,
            check: None,
            sweep: None,
            questions: Vec::new(),
            total_cost,
        }
    }

    /// The worst status of any group.
    pub fn status(&self) -> Status {
        self.answers.iter().map(|answer| answer.status).max().unwrap_or(Status::Optimal)
    }

    /// The command's exit code: that of the status, or 1 if the plan checked breaks a rule.
    pub fn exit_code(&self) -> u8 {
        if self.check.as_ref().is_some_and(|check| !check.broken.is_empty()) { 1 } else { self.status().exit_code() }
    }

    /// The sum over the groups; `None` if any has no plan.
    pub fn total_cost(&self) -> Option<&Number> {
        self.total_cost.as_ref()
    }

    /// How many rows the plans of all groups have.
    pub fn row_count(&self) -> usize {
        self.row_ends.last().copied().unwrap_or(0)
    }

    /// Which of those rows are a group's.
    pub(crate) fn rows_of(&self, group: usize) -> Range<usize> {
        group.checked_sub(1).map_or(0, |before| self.row_ends[before])..self.row_ends[group]
    }

    /// Visits some of those rows, each with a value for every heading.
    #[inline]
    pub(crate) fn for_each_row(&self, rows: Range<usize>, mut visit: impl FnMut(&[Value<'_>])) {
        let (mut values, mut next) = (Vec::with_capacity(self.headings.len()), rows.start);
        while next < rows.end {
            let group = self.row_ends.partition_point(|&end| end <= next);
            let plan = self.answers[group].plan.as_ref().expect("a group with rows has a plan");
            let (start, end) = (self.row_ends[group] - plan.row_count(), self.row_ends[group].min(rows.end));
            let name = self.inputs.group_name(group);
            for row in next..end {
                values.clear();
                values.extend(name.map(Value::from));
                plan.row(row - start, &mut values);
                visit(&values);
            }
            next = end;
        }
    }

    /// What is said of the whole run, by its key in JSON.
    pub fn overview(&self) -> Vec<(&'static str, Value<'_>)> {
        let (planner, status) = (self.planner.name.into(), self.status().name().into());
        [
            vec![("planner", planner), ("status", status), ("total_cost", self.total_cost().into())],
            self.check_facts(None),
        ]
        .concat()
    }

    /// How many groups there are. A table without a group column is one.
    pub fn group_count(&self) -> usize {
        self.answers.len()
    }

    /// Each rule that the plan checked breaks, as in JSON.
    pub fn violations(&self) -> impl Iterator<Item = Value<'_>> {
        self.check.iter().flat_map(|check| &check.broken).map(|broken| self.broken_facts(broken))
    }

    /// All that is known of a group, by its key in JSON.
    pub fn facts(&self, group: usize) -> Vec<(&'static str, Value<'_>)> {
        let answer = &self.answers[group];
        let costs = answer
            .plan
            .as_ref()
            .map(|plan| Value::Object(plan.costs().into_iter().map(|(kind, cost)| (kind, cost.into())).collect()));
        let mut facts = vec![
            ("name", self.inputs.group_name(group).into()),
            ("status", answer.status.name().into()),
            ("total_cost", answer.total_cost().into()),
            ("costs", costs.into()),
        ];
        facts.extend(answer.lower_bound.as_ref().map(|bound| ("lower_bound", bound.into())));
        facts.extend(answer.reason.as_deref().map(|reason| ("reason", reason.into())));
        match &answer.plan {
            Some(plan) => facts.extend(plan.facts()),
            None => facts.extend(self.planner.constant_facts.iter().map(|&key| (key, Value::Null))),
        }
        facts.extend(answer.facts.iter().cloned());
        facts.extend(self.check_facts(Some(group)));
        facts
    }
}
