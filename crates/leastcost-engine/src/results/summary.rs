//! What a manager reads first: the status, the cost and the decision, in sentences.

use foldhash::HashMap;
use leastcost::internal::SharedSort;
use leastcost::{Number, Proof};
use leastcost_table::diagnostics::MOST_FAULTS;
use leastcost_table::diagnostics::words::{agree, amount, capitalised, count, list, money, saved, shortened};

use crate::planner::{Advice, GroupAnswer, Status};
use crate::results::Results;
use crate::value::{Heading, Shape, Value};

/// Up to this many groups are each described in full. More get a table.
const FEW_GROUPS: usize = 4;

/// A line of the summary.
pub(crate) struct Sentence {
    pub(crate) text: String,
    /// Whether it stands under the last one that is not.
    pub(crate) is_detail: bool,
}

impl Sentence {
    pub(crate) fn detail(text: String) -> Self {
        Self { text, is_detail: true }
    }

    /// As plain text, in which a detail is indented.
    pub(crate) fn line(self) -> String {
        if self.is_detail { format!("  {}", self.text) } else { self.text }
    }
}

impl From<String> for Sentence {
    fn from(text: String) -> Self {
        Self { text, is_detail: false }
    }
}

impl Results {
    /// The status and the cost of the whole run.
    pub fn headline(&self) -> String {
        format!("{}: {}", capitalised(self.status().name()), self.explanation())
    }

    /// What the status means here, as sentences without the first capital.
    pub(crate) fn explanation(&self) -> String {
        let noun = self.planner.group.name;
        let planned: Vec<_> = self.answers.iter().filter(|answer| answer.plan.is_some()).collect();
        let total = planned.iter().filter_map(|answer| answer.total_cost()).chain([self.shared_cost()]).sum();
        let (all, cost) = (count(self.answers.len(), noun), self.split(&total, self.costs()));
        if let [only] = &self.answers[..] {
            return self.outcome(only, only.plan.as_ref().map(|_| cost), self.lower_bound());
        }
        if self.status() == Status::Optimal {
            return format!("the least cost for {all} is {cost}.");
        }
        let tally =
            [Status::Infeasible, Status::Short, Status::Stopped, Status::Optimal].into_iter().filter_map(|status| {
                let groups = self.answers.iter().filter(|answer| answer.status == status).count();
                (groups > 0)
                    .then(|| format!("{} {} {}", amount(&groups.into()), agree(groups, "is", "are"), status.name()))
            });
        let costs = match planned.len() {
            0 => String::new(),
            all if all == self.answers.len() => format!(" The plans cost {cost}."),
            some => format!(" The {} with a plan {} {cost}.", count(some, noun), agree(some, "costs", "cost")),
        };
        format!("of {all}, {}.{costs}", list(tally))
    }

    /// What a reader of the bare rows would miss: what went wrong, if anything, and the verdict on a plan checked.
    pub fn shortfalls(&self) -> Vec<String> {
        let check = self.check_sentences(MOST_FAULTS).into_iter().map(Sentence::line);
        self.troubles(MOST_FAULTS).into_iter().chain(check).collect()
    }

    /// The headline unless all is optimal, and the reasons of the first `most` groups that have no plan.
    pub(super) fn troubles(&self, most: usize) -> Vec<String> {
        let headline = (self.status() != Status::Optimal).then(|| self.headline());
        let reasons = (self.answers.len() > 1).then(|| self.reasons(most));
        headline.into_iter().chain(reasons.into_iter().flatten()).collect()
    }

    /// What follows the headline: what the groups share, and each group's decision if there are few, or else the
    /// reasons of the first `most` that have no plan. Then any saving and advice.
    pub(crate) fn sentences(&self, most: usize) -> Vec<Sentence> {
        let shared = self.shared.first().map(|first| first.sentences(&self.shared)).unwrap_or_default();
        shared
            .into_iter()
            .map(Sentence::from)
            .chain(self.decisions(most))
            .chain(self.saving().into_iter().chain(self.advice()).map(Sentence::from))
            .chain(self.proof_sentence().map(Sentence::from))
            .collect()
    }

    fn proof_sentence(&self) -> Option<String> {
        let is_numerical = self.answers.iter().any(|answer| answer.proof() == Some(Proof::Numerical));
        is_numerical
            .then(|| "The proof is numerical: a general solver closed the search, to a relative gap of 1e-7.".into())
    }

    /// One sentence for all the groups that a flag would make cheaper.
    fn advice(&self) -> Option<String> {
        // After a limit or Ctrl-C, nobody wants to wait for more searches.
        if self.answers.iter().any(|answer| answer.status == Status::Stopped) {
            return None;
        }
        let shared: Vec<_> =
            self.threads.map(self.shared.len(), |at| self.shared[at].advice()).into_iter().flatten().collect();
        if let Some((flag, _)) = shared.first() {
            let saving = self.money(&shared.iter().map(|(_, saving)| saving).sum());
            return Some(format!("With {}, buying more than is needed would save {saving}.", (self.wording)(flag)));
        }
        let of_group = |group: usize| Some((group, self.answers[group].plan.as_ref()?.advice()?));
        let advised: Vec<_> = self.threads.map(self.answers.len(), of_group).into_iter().flatten().collect();
        let Advice { flag, change, .. } = &advised.first()?.1;
        let flag = (self.wording)(flag);
        let saving: Number = advised.iter().map(|(_, advice)| &advice.saving).sum();
        let saving = self.money(&saving);
        if self.answers.len() == 1 {
            return Some(format!("With {flag}, {change} would save {saving}."));
        }
        let names = advised.iter().map(|&(group, _)| shortened(self.inputs.group_name(group).unwrap_or_default(), 40));
        let groups = count(advised.len(), self.planner.group.name);
        Some(format!("{flag} would save {saving} on {groups}: {}.", list(names)))
    }

    /// What the plans save over the planner's rule of thumb, for the groups that it works for.
    fn saving(&self) -> Option<String> {
        let plans = self.answers.iter().flat_map(|answer| &answer.plan);
        let compared: Vec<_> = plans.filter_map(|plan| Some((plan.rule_of_thumb()?, plan.total_cost()))).collect();
        let ((rule, _), _) = compared.first()?;
        let usual: Number = compared.iter().map(|((_, cost), _)| *cost).sum();
        let cost: Number = compared.iter().map(|(_, cost)| *cost).sum();
        let some = match compared.len() {
            all if all == self.answers.len() => String::new(),
            some => format!(", for the {} where that is feasible", count(some, self.planner.group.name)),
        };
        Some(format!("This saves {} over {rule}{some}.", saved(&usual, &cost, |saving| self.money(saving))))
    }

    fn decisions(&self, most: usize) -> Vec<Sentence> {
        let sentences = |answer: &GroupAnswer| answer.plan.as_ref().map(|plan| plan.sentences()).unwrap_or_default();
        if let [only] = &self.answers[..] {
            return sentences(only).into_iter().map(Sentence::from).collect();
        }
        if self.has_group_table() || self.leading().next().is_some() {
            return self.reasons(most).into_iter().map(Sentence::from).collect();
        }
        let indented = |group: usize| sentences(&self.answers[group]).into_iter().map(Sentence::detail);
        self.named_verdicts(0..self.answers.len())
            .flat_map(|(group, verdict)| [verdict.into()].into_iter().chain(indented(group)))
            .collect()
    }

    fn reasons(&self, most: usize) -> Vec<String> {
        let unplanned = (0..self.answers.len()).filter(|&group| self.answers[group].plan.is_none());
        self.named_verdicts(unplanned).take(most).map(|(_, verdict)| verdict).collect()
    }

    /// Each of these groups with its line. Those that share a reason have one line, which comes with the first.
    fn named_verdicts(&self, groups: impl Iterator<Item = usize>) -> impl Iterator<Item = (usize, String)> {
        let mut sharing: HashMap<String, Vec<usize>> = HashMap::default();
        for (group, answer) in self.answers.iter().enumerate().filter(|(_, answer)| answer.shares_reason) {
            sharing.entry(self.verdict(answer)).or_default().push(group);
        }
        groups.filter_map(move |group| {
            let (noun, verdict) = (capitalised(self.planner.group.name), self.verdict(&self.answers[group]));
            let named = if self.answers[group].shares_reason { sharing.remove(&verdict)? } else { vec![group] };
            let names = named.iter().map(|&group| shortened(self.inputs.group_name(group).unwrap_or_default(), 40));
            Some((group, format!("{noun}{} {}: {verdict}", agree(named.len(), "", "s"), list(names))))
        })
    }

    pub(crate) fn has_group_table(&self) -> bool {
        self.answers.len() > FEW_GROUPS
    }

    pub(crate) fn group_headings(&self) -> Vec<Heading> {
        let (name, status) = (Shape::Text.named(self.planner.group.name), Shape::Text.named("status"));
        vec![name, status, Shape::Money.named("total_cost"), Shape::Text.named("decision")]
    }

    /// A row for each group, those with the worst status first.
    pub(crate) fn group_rows(&self) -> impl Iterator<Item = Vec<Value<'_>>> {
        let mut order: Vec<_> = (0..self.answers.len()).collect();
        order.order_by_key(|&group| std::cmp::Reverse(self.answers[group].status));
        order.into_iter().map(|group| self.group_row(group))
    }

    pub(crate) fn group_row(&self, group: usize) -> Vec<Value<'_>> {
        let answer = &self.answers[group];
        let decision = answer.plan.as_ref().and_then(|plan| plan.sentences().into_iter().next());
        let decision =
            decision.or_else(|| self.reason(answer).as_deref().map(capitalised)).map(|text| Value::Text(text.into()));
        vec![
            self.inputs.group_name(group).into(),
            answer.status.name().into(),
            answer.total_cost().into(),
            decision.into(),
        ]
    }

    /// How one group ended, as a sentence without its capital.
    pub(crate) fn verdict(&self, answer: &GroupAnswer) -> String {
        let cost = answer.plan.as_ref().map(|plan| self.split(plan.total_cost(), plan.costs()));
        self.outcome(answer, cost, answer.lower_bound.as_ref())
    }

    fn outcome(&self, answer: &GroupAnswer, cost: Option<String>, bound: Option<&Number>) -> String {
        // A bound of 0 says only that the search had hardly begun.
        let is_bounded = bound.is_some();
        let bound = bound.filter(|bound| !bound.is_zero()).map(|bound| self.money(bound));
        match (answer.status, cost, bound) {
            (Status::Stopped, Some(cost), None) if is_bounded => {
                format!("a limit ended the search. The best plan found costs {cost}.")
            }
            (Status::Stopped, Some(cost), None) => {
                format!("a limit ended the search. Its part of the best plan found costs {cost}.")
            }
            (Status::Stopped, None, _) if let Some(reason) = self.reason(answer) => format!("{reason}."),
            (Status::Stopped, None, None) => "a limit ended the search before it found a plan.".into(),
            (Status::Stopped, Some(cost), Some(bound)) => {
                format!("a limit ended the search. The best plan found costs {cost}, and none costs less than {bound}.")
            }
            (Status::Stopped, None, Some(bound)) => {
                format!("a limit ended the search before it found a plan. None costs less than {bound}.")
            }
            (Status::Short, Some(cost), _) => format!("part of the need cannot be met. The rest costs {cost}."),
            (_, Some(cost), _) => format!("the least cost is {cost}."),
            (_, None, _) => format!("{}.", self.reason(answer).unwrap_or_default()),
        }
    }

    /// A total, and how it splits if it has several kinds.
    fn split(&self, total: &Number, kinds: Vec<(&str, Number)>) -> String {
        let parts: Vec<_> = kinds
            .into_iter()
            .filter(|(_, cost)| !cost.is_zero())
            .map(|(kind, cost)| format!("{kind} {}", self.money(&cost)))
            .collect();
        let total = self.money(total);
        if parts.len() > 1 { format!("{total} ({})", parts.join(", ")) } else { total }
    }

    /// The cost of all plans, split by kind.
    pub fn costs(&self) -> Vec<(&'static str, Number)> {
        let of_groups = self.answers.iter().flat_map(|answer| &answer.plan).flat_map(|plan| plan.costs());
        by_kind(of_groups.chain(self.shared.iter().flat_map(|shared| shared.costs())))
    }

    /// With the input's currency, if it has one.
    pub(crate) fn money(&self, value: &Number) -> String {
        self.inputs.labelled(money(value))
    }
}

fn by_kind(costs: impl Iterator<Item = (&'static str, Number)>) -> Vec<(&'static str, Number)> {
    let mut kinds: Vec<(&str, Vec<Number>)> = Vec::new();
    for (kind, cost) in costs {
        match kinds.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, costs)) => costs.push(cost),
            None => kinds.push((kind, vec![cost])),
        }
    }
    kinds.into_iter().map(|(kind, costs)| (kind, costs.into_iter().sum())).collect()
}
