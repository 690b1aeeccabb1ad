//! What a run found: an answer for each group, and the rows of their plans.

mod check;
mod comparison;
mod groups;
mod listing;
mod summary;
mod sweep;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use leastcost::internal::SharedSort;
use leastcost::{Number, Proof};
use leastcost_table::diagnostics::{Message, Remarks, Wording};
use leastcost_table::read::KEPT;
use leastcost_table::work::{Progress, Threads};

use crate::inputs::Inputs;
use crate::planner::{Answer, Finding, GroupAnswer, Planner, Question, Questions, SharedView, Status};
use crate::study::Study;
use crate::value::{Heading, Shape, Value};

pub(crate) use check::{Broken, Check};
pub(crate) use comparison::{Comparison, Scenario};
use listing::Named;
pub use listing::{Listing, Source};
pub(crate) use summary::Sentence;
pub(crate) use sweep::{Point, Sweep};

/// The answers of a run.
pub struct Results {
    pub(crate) planner: &'static Planner,
    pub(crate) inputs: Arc<Inputs>,
    /// One for each group, in the order that they first appear.
    pub(crate) answers: Vec<GroupAnswer>,
    /// What the questions have beside the plans of their groups.
    pub(crate) shared: Vec<Box<dyn SharedView>>,
    /// The columns of the plan, the group's first if the input has groups.
    pub(crate) headings: Vec<Heading>,
    /// The lists beside the plan.
    lists: Vec<Named>,
    /// The one for the formats that have room for one.
    pub(crate) chosen_list: Option<String>,
    /// Whether the last headings are kept from the input.
    has_kept: bool,
    pub(crate) remarks: Remarks,
    pub(crate) wording: Wording,
    pub(crate) threads: Threads,
    pub(crate) progress: Arc<Progress>,
    pub(crate) check: Option<Check>,
    pub(crate) sweep: Option<Sweep>,
    pub(crate) comparison: Comparison,
    /// The settings of the run.
    pub(crate) study: Option<Arc<Study>>,
    /// As in [`Questions`].
    typed_periods: HashMap<String, String>,
    /// What was asked, for the export.
    pub(crate) questions: Vec<Arc<dyn Question>>,
    /// For each question, what its solver noted and the bound of a search that was stopped. Empty if nothing was noted.
    pub(crate) findings: Vec<(Vec<Finding>, Option<Number>)>,
    /// Those of the facts about the groups, once they are needed.
    fact_headings: OnceLock<Vec<Heading>>,
    total_cost: Option<Number>,
    shared_cost: Number,
    /// For each question that has a shared cost: its first group, that cost, and its bound less its plan's cost.
    shares: Vec<(usize, Number, Option<Number>)>,
    lower_bound: Option<Number>,
    /// For each group, how many rows the plans have up to its end.
    row_ends: Vec<usize>,
}

/// What results take over from their request.
pub(crate) struct Setting {
    pub(crate) planner: &'static Planner,
    pub(crate) threads: Threads,
    pub(crate) progress: Arc<Progress>,
    pub(crate) wording: Wording,
}

/// Where each run of these lengths ends.
fn ends(lengths: impl Iterator<Item = usize>) -> Vec<usize> {
    let add = |end: &mut usize, length| {
        *end += length;
        Some(*end)
    };
    lengths.scan(0, add).collect()
}

fn proof_value(proof: Option<Proof>) -> Value<'static> {
    proof.map(|proof| if proof == Proof::Exact { "exact" } else { "numerical" }).into()
}

fn as_object(costs: Vec<(&'static str, Number)>) -> Value<'static> {
    Value::Object(costs.into_iter().map(|(kind, cost)| (kind, cost.into())).collect())
}

/// Appends a heading for each column that is kept from the input.
fn add_kept(inputs: &Inputs, headings: &mut Vec<Heading>) {
    for stored in inputs.all_tables().flat_map(|table| &table.kept) {
        let mut name = stored.header.clone();
        while headings.iter().any(|heading| heading.name == name) {
            name += " (kept)";
        }
        headings.push(Heading { name: name.into(), ..Shape::Text.named("").of(KEPT.name) });
    }
}

impl Results {
    /// `solved` has an answer for each question that was `posed`.
    pub(crate) fn new(setting: Setting, inputs: Arc<Inputs>, posed: Questions, solved: Vec<Answer>) -> Self {
        let Setting { planner, threads, progress, wording } = setting;
        let Questions { questions, mut headings, lists, typed_periods, .. } = posed;
        if inputs.has_groups() {
            headings.insert(0, Shape::Text.named(planner.group.name));
        }
        let own = headings.len();
        add_kept(&inputs, &mut headings);
        let has_kept = headings.len() > own;
        let shared_cost: Number = solved.iter().filter_map(Answer::shared_cost).sum();
        let bounds = || solved.iter().map(|answer| answer.lower_bound.clone().or_else(|| answer.total_cost())).sum();
        let lower_bound = solved.iter().any(Answer::is_stopped).then(bounds);

        let share = |(question, answer): (&Arc<dyn Question>, &Answer)| {
            let (&first, _) = question.groups().iter().zip(&answer.groups).find(|(_, own)| own.plan.is_some())?;
            let short = answer.lower_bound.as_ref().zip(answer.total_cost()).map(|(bound, cost)| bound - cost);
            Some((first, answer.shared_cost()?, short))
        };
        let shares =
            questions.iter().zip(&solved).filter(|(_, answer)| answer.shared.is_some()).filter_map(share).collect();

        let (mut placed, mut shared, mut findings) = (Vec::with_capacity(inputs.group_count()), Vec::new(), Vec::new());
        for (question, answer) in questions.iter().zip(solved) {
            placed.extend(question.groups().iter().copied().zip(answer.groups));
            shared.extend(answer.shared);
            findings.extend((!answer.findings.is_empty()).then_some((answer.findings, answer.lower_bound)));
        }
        if let Some(gathered) = shared.first().and_then(|first| first.gathered(&shared)) {
            shared = vec![gathered];
        }
        placed.order_by_key(|&(group, _)| group);
        let answers: Vec<_> = placed.into_iter().map(|(_, answer)| answer).collect();
        let of_groups: Option<Number> = answers.iter().map(GroupAnswer::total_cost).sum();
        let total_cost = of_groups.map(|cost| if shared_cost.is_zero() { cost } else { cost + &shared_cost });
        let lists = lists.into_iter().enumerate().map(|(index, list)| Named::new(index, list, &shared, &inputs));
        let lists = lists.collect();
        Self {
            typed_periods,
            planner,
            inputs,
            row_ends: ends(answers.iter().map(|answer| answer.plan.as_ref().map_or(0, |plan| plan.row_count()))),
            lists,
            answers,
            shared,
            headings,
            chosen_list: None,
            has_kept,
            remarks: Remarks::default(),
            wording,
            threads,
            progress,
            check: None,
            sweep: None,
            comparison: Comparison::default(),
            study: None,
            questions,
            findings,
            fact_headings: OnceLock::new(),
            lower_bound: lower_bound.unwrap_or_else(|| total_cost.clone()),
            total_cost,
            shared_cost,
            shares,
        }
    }

    /// As the face that asked would say it.
    pub(crate) fn worded(&self, message: impl Into<Message>) -> String {
        message.into().worded(self.wording)
    }

    /// Where writing reports, and looks for an interrupt.
    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// The settings of the run, without the folders of its tables.
    pub fn study(&self) -> Option<&Study> {
        self.study.as_deref()
    }

    /// What was converted, added up or not used.
    pub fn assumed(&self) -> impl Iterator<Item = String> {
        self.remarks.assumed.iter().map(|line| line.worded(self.wording))
    }

    /// What may be a mistake.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.remarks.warnings.iter().map(|warning| warning.worded(self.wording))
    }

    /// How else the input was understood, in whole sentences.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        self.remarks.notes.iter().map(|note| note.worded(self.wording))
    }

    /// The worst status of any group.
    pub fn status(&self) -> Status {
        self.answers.iter().map(|answer| answer.status).max().unwrap_or(Status::Optimal)
    }

    /// The weakest proof of any group; `None` if a search was stopped.
    pub fn proof(&self) -> Option<Proof> {
        self.answers.iter().try_fold(Proof::Exact, |weakest, answer| Some(weakest.max(answer.proof()?)))
    }

    /// The command's exit code: that of the status, 1 if the plan checked breaks a rule, or 3 if a point of a sweep
    /// or a scenario was stopped.
    pub fn exit_code(&self) -> u8 {
        let is_broken = self.check.as_ref().is_some_and(|check| !check.broken.is_empty());
        let points = self.sweep.iter().flat_map(|sweep| &sweep.points).map(|point| point.status);
        let is_stopped =
            points.chain(self.comparison.scenarios.iter().map(|own| own.status)).any(|own| own == Status::Stopped);
        match self.status() {
            _ if is_broken => 1,
            Status::Optimal if is_stopped => Status::Stopped.exit_code(),
            status => status.exit_code(),
        }
    }

    /// The sum over the groups, and what they share; `None` if any has no plan.
    pub fn total_cost(&self) -> Option<&Number> {
        self.total_cost.as_ref()
    }

    /// The costs that belong to no one group.
    pub fn shared_cost(&self) -> &Number {
        &self.shared_cost
    }

    /// No plan for the whole run costs less. It is the total cost unless a search was stopped.
    pub fn lower_bound(&self) -> Option<&Number> {
        self.lower_bound.as_ref()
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
            let kept = self.has_kept.then(|| self.inputs.group(group));
            for row in next..end {
                values.clear();
                values.extend(name.map(Value::from));
                plan.row(row - start, &mut values);
                match &kept {
                    None => visit(&values),
                    Some(rows) => {
                        let mut all = values.clone();
                        rows.kept(plan.input_row(row - start), &mut all);
                        visit(&all);
                    }
                }
            }
            next = end;
        }
    }

    /// What is said of the whole run, by its key in JSON.
    pub fn overview(&self) -> Vec<(&'static str, Value<'_>)> {
        let (planner, status) = (self.planner.name.into(), self.status().name().into());
        let costs = self.total_cost().map(|_| as_object(self.costs()));
        [
            vec![("planner", planner), ("status", status), ("proof", proof_value(self.proof()))],
            vec![("total_cost", self.total_cost().into())],
            vec![("lower_bound", self.lower_bound().into()), ("shared_cost", self.shared_cost().into())],
            vec![("costs", costs.into())],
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

    fn reason(&self, answer: &GroupAnswer) -> Option<String> {
        answer.reason.as_ref().map(|reason| reason.worded(self.wording))
    }
}
