//! A study's scenarios beside its base: what each costs, and the decisions in which its plan differs.

use std::ops::Range;

use foldhash::HashMap;
use leastcost::Number;
use leastcost_table::diagnostics::words::{agree, amount, capitalised, count, shortened};
use leastcost_table::schema::Kind;
use serde::{Deserialize, Serialize};

use super::{Results, Sentence};
use crate::planner::{Change, Pricing, Status};
use crate::study::BASE;
use crate::value::{Heading, Shape, Value};

/// The most groups whose changes are put into words, for each scenario.
const MOST_DESCRIBED: usize = 4;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Comparison {
    /// The base first, unless there is no other.
    pub(crate) scenarios: Vec<Scenario>,
    /// Those of a plan that was checked come first.
    changes: Vec<Change>,
    runs: Vec<Run>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Scenario {
    pub(crate) name: String,
    pub(crate) status: Status,
    pub(crate) total_cost: Option<Number>,
    /// How much more than the base it costs.
    pub(crate) difference: Option<Number>,
    /// What is wrong with it, if it is not optimal.
    shortfalls: Vec<String>,
}

/// The changes of one group in one scenario. Those of the base are from the plan that was checked.
#[derive(Serialize, Deserialize)]
struct Run {
    scenario: usize,
    group: Option<String>,
    changes: Range<usize>,
}

/// One group's plan: the decisions that are not 0, by their indices.
pub(super) struct Decided<'a> {
    member: &'a dyn Pricing,
    decisions: Vec<(usize, Number)>,
}

impl<'a> Decided<'a> {
    pub(super) fn new(member: &'a dyn Pricing, decision: impl Fn(usize) -> Number) -> Self {
        let all = (0..member.count()).map(|index| (index, member.shown(index, decision(index))));
        Self { member, decisions: all.filter(|(_, decision)| !decision.is_zero()).collect() }
    }
}

/// Matches decisions by name, since a scenario may have other rows. `noun` is what a row is.
pub(super) fn differences(plans: [Option<&Decided<'_>>; 2], noun: &str) -> Vec<Change> {
    let mut found: HashMap<String, (&dyn Pricing, usize, [Number; 2])> = HashMap::default();
    for (side, plan) in plans.into_iter().enumerate().filter_map(|(side, plan)| Some((side, plan?))) {
        for (index, decision) in &plan.decisions {
            let name = plan.member.name(*index).text().into_owned();
            found.entry(name).or_insert_with(|| (plan.member, *index, Default::default())).2[side] += decision;
        }
    }
    let mut found: Vec<_> = found.into_iter().filter(|(_, (.., [before, after]))| before != after).collect();
    found.sort_unstable_by(|(one, (_, first, _)), (other, (_, second, _))| (first, one).cmp(&(second, other)));
    let change = |(name, (member, index, [before, after])): (String, (&dyn Pricing, usize, [Number; 2]))| {
        let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
        let plain = || if is_number { format!("{noun} {name}") } else { shortened(&name, 40).into_owned() };
        Change { shown: member.label(index).unwrap_or_else(plain), name, before, after }
    };
    found.into_iter().map(change).collect()
}

impl Comparison {
    pub(super) fn add_changes(&mut self, scenario: usize, group: Option<&str>, changes: Vec<Change>) {
        if !changes.is_empty() {
            let start = self.changes.len();
            self.changes.extend(changes);
            self.runs.push(Run { scenario, group: group.map(str::to_owned), changes: start..self.changes.len() });
        }
    }

    pub(super) fn change_count(&self) -> usize {
        self.changes.len()
    }

    pub(super) fn scenario_headings() -> Vec<Heading> {
        let (name, status) = (Shape::Text.named("scenario"), Shape::Text.named("status"));
        vec![name, status, Shape::Money.named("total_cost"), Shape::Money.named("difference")]
    }

    pub(super) fn scenario_row(&self, index: usize) -> [Value<'_>; 4] {
        let Scenario { name, status, total_cost, difference, .. } = &self.scenarios[index];
        [name.as_str().into(), status.name().into(), total_cost.as_ref().into(), difference.as_ref().into()]
    }
}

impl Results {
    /// The rows of each group.
    pub(super) fn members(&self) -> Vec<&dyn Pricing> {
        crate::planner::members(&self.questions)
    }

    /// `None` for a group without a plan.
    pub(super) fn decided<'a>(&self, member: &'a dyn Pricing, group: usize) -> Option<Decided<'a>> {
        self.answers[group].plan.as_ref().map(|plan| Decided::new(member, |index| plan.decision(index)))
    }

    fn as_scenario(&self, name: String, base: &Self) -> Scenario {
        let difference = self.total_cost().zip(base.total_cost()).map(|(own, base)| own - base);
        let shortfalls = self.troubles(MOST_DESCRIBED);
        Scenario { name, status: self.status(), total_cost: self.total_cost().cloned(), difference, shortfalls }
    }

    /// Compares another run with this one, which is the base.
    pub(crate) fn add_scenario(&mut self, name: String, other: &Self) {
        let mut comparison = std::mem::take(&mut self.comparison);
        if comparison.scenarios.is_empty() {
            comparison.scenarios.push(self.as_scenario(BASE.into(), self));
        }
        comparison.scenarios.push(other.as_scenario(name, self));

        let sides = [&*self, other];
        let (mut pairs, mut places) = (Vec::new(), HashMap::default());
        for (side, results) in sides.iter().enumerate() {
            for group in 0..results.group_count() {
                let name = results.inputs.group_name(group);
                let place = *places.entry(name).or_insert(pairs.len());
                pairs.resize(pairs.len().max(place + 1), (name, [None; 2]));
                pairs[place].1[side] = Some(group);
            }
        }
        let members = sides.map(Self::members);
        let changes = self.threads.map(pairs.len(), |place| {
            let plans = [0, 1].map(|side| pairs[place].1[side].map(|own| sides[side].decided(members[side][own], own)));
            // A group that one side lacks is not planned for. One that it has no plan for cannot be compared.
            if plans.iter().any(|plan| matches!(plan, Some(None))) {
                return Vec::new();
            }
            differences(plans.each_ref().map(|plan| plan.as_ref()?.as_ref()), self.planner.row_name.name)
        });
        let scenario = comparison.scenarios.len() - 1;
        pairs.iter().zip(changes).for_each(|((group, _), changes)| comparison.add_changes(scenario, *group, changes));
        self.comparison = comparison;
    }

    pub(super) fn change_headings(&self) -> Vec<Heading> {
        let names = self.headings.iter().find(|heading| heading.name == self.planner.row_name.name);
        let name = names.map_or(Shape::Text, |heading| heading.shape).named("name").of(self.planner.row_name.name);
        let decision = if self.decides_yes_or_no() { Shape::Bool } else { Shape::Number };
        let (scenario, group) = (Shape::Text.named("scenario"), Shape::Text.named("group").of(self.planner.group.name));
        vec![scenario, group, name, decision.named("before"), decision.named("after")]
    }

    fn decides_yes_or_no(&self) -> bool {
        self.planner.decisions[0].kind == Kind::YesNo
    }

    pub(super) fn change_row(&self, index: usize) -> [Value<'_>; 5] {
        let Comparison { scenarios, changes, runs } = &self.comparison;
        let (run, change) = (&runs[runs.partition_point(|run| run.changes.end <= index)], &changes[index]);
        let scenario = scenarios.get(run.scenario).map_or(BASE, |scenario| &scenario.name);
        let [before, after] = [&change.before, &change.after].map(|decision| match self.decides_yes_or_no() {
            true => Value::Bool(!decision.is_zero()),
            false => decision.into(),
        });
        [scenario.into(), run.group.as_deref().into(), change.name.as_str().into(), before, after]
    }

    /// What a scenario's plan does differently, in sentences. For the base, that is beside the plan that was checked.
    pub(super) fn change_sentences(&self, scenario: usize) -> Vec<String> {
        let Comparison { changes, runs, .. } = &self.comparison;
        let runs = &runs[runs.partition_point(|run| run.scenario < scenario)..];
        let runs = &runs[..runs.partition_point(|run| run.scenario == scenario)];
        let noun = self.planner.group.name;
        let sentence = |run: &Run| {
            let clauses = (self.planner.describe)(&changes[run.changes.clone()]).join("; ");
            match &run.group {
                Some(name) => format!("For {noun} {}, it {clauses}.", shortened(name, 40)),
                None => format!("It {clauses}."),
            }
        };
        let mut sentences: Vec<_> = runs.iter().take(MOST_DESCRIBED).map(sentence).collect();
        if let Some(rest) = runs.len().checked_sub(MOST_DESCRIBED).filter(|&rest| rest > 0) {
            let (groups, change) = (count(rest, &format!("more {noun}")), agree(rest, "changes", "change"));
            let all = amount(&runs.iter().map(|run| run.changes.len()).sum::<usize>().into());
            sentences.push(format!("The plan for {groups} {change} too. The list of changes has all {all}."));
        }
        sentences
    }

    /// For each of the first `most` scenarios, what it is and costs, with what changes under that.
    pub(crate) fn scenario_sentences(&self, most: usize) -> Vec<Sentence> {
        let (scenarios, mut sentences) = (&self.comparison.scenarios, Vec::new());
        for (index, scenario) in scenarios.iter().enumerate().skip(1).take(most) {
            let settings = self.study.as_ref().map(|study| study.in_words(&study.scenarios[index - 1].1));
            let settings = settings.filter(|words| !words.is_empty()).map(|words| format!(" ({words})"));
            let (name, cost) = (shortened(&scenario.name, 60), self.cost_beside_base(scenario));
            sentences.push(format!("{name}{} {cost}.", settings.unwrap_or_default()).into());
            let mut details = [scenario.shortfalls.clone(), self.change_sentences(index)].concat();
            if details.is_empty() && scenario.difference.is_some() {
                details.push(format!("Every {} stays as it is.", self.planner.decided));
            }
            sentences.extend(details.iter().map(|detail| Sentence::detail(capitalised(detail))));
        }
        let rest = scenarios.len().saturating_sub(1 + most);
        sentences.extend((rest > 0).then(|| format!("… and {}.", count(rest, "more scenario")).into()));
        sentences
    }

    fn cost_beside_base(&self, scenario: &Scenario) -> String {
        let base = &self.comparison.scenarios[0];
        let (Some(difference), Some(usual)) = (&scenario.difference, &base.total_cost) else {
            let cost = scenario.total_cost.as_ref().map(|cost| format!("costs {}", self.money(cost)));
            return cost.unwrap_or_else(|| "has no whole plan".into());
        };
        let caveat = match scenario.status.max(base.status) {
            Status::Optimal => "",
            Status::Stopped => ", by the best plans found",
            _ => ", but a need that is not met is in neither cost",
        };
        if difference.is_zero() {
            return format!("costs the same as the base{caveat}");
        }
        let share = (difference.abs() * Number::from(100)).checked_div(usual).filter(|share| !share.is_negative());
        let share = share.map(|share| format!(" ({share:.1}%)")).unwrap_or_default();
        let way = if difference.is_negative() { "less" } else { "more" };
        format!("costs {}{share} {way} than the base{caveat}", self.money(&difference.abs()))
    }
}
