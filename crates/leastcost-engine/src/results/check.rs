//! What a checked plan costs and breaks, as facts and as sentences.

use leastcost::Number;
use leastcost_table::diagnostics::Term;
use leastcost_table::diagnostics::words::{amount, count, shortened};
use leastcost_table::says;
use serde::{Deserialize, Serialize};

use super::Sentence;
use super::comparison::{Decided, differences};
use crate::results::Results;
use crate::value::Value;

#[derive(Serialize, Deserialize)]
pub(crate) struct Check {
    /// For each group, what the plan costs; `None` if it breaks a rule, or the group has no plan and was left out.
    pub(crate) costs: Vec<Option<Number>>,
    /// For each group, what the plan decides, until that is compared with the solver's.
    pub(crate) decisions: Vec<Option<Vec<Number>>>,
    /// What it costs beyond that.
    pub(crate) shared: Number,
    pub(crate) broken: Vec<Broken>,
}

/// A rule that the plan breaks.
#[derive(Serialize, Deserialize)]
pub(crate) struct Broken {
    /// Unless the rule is on several.
    pub(crate) group: Option<usize>,
    /// The job, site, period or source, unless the rule is on the whole group.
    pub(crate) name: Option<String>,
    /// Its row in the plan's file, if it has one.
    pub(crate) row: Option<usize>,
    pub(crate) message: String,
}

impl Results {
    pub(crate) fn add_check(&mut self, mut check: Check) {
        let (members, decisions) = (self.members(), std::mem::take(&mut check.decisions));
        let changes = self.threads.map(members.len(), |group| {
            let own = decisions[group].as_ref().map(|own| Decided::new(members[group], |index| own[index].clone()));
            let (own, solved) = own.zip(self.decided(members[group], group))?;
            Some(differences([Some(&own), Some(&solved)], self.planner.row_name.name))
        });
        for (group, changes) in changes.into_iter().enumerate() {
            self.comparison.add_changes(0, self.inputs.group_name(group), changes.unwrap_or_default());
        }
        self.check = Some(check);
    }

    /// What the solver's plan does that the checked one does not.
    pub(crate) fn check_changes(&self) -> Vec<Sentence> {
        let changes = self.change_sentences(0);
        let lead = (!changes.is_empty()).then(|| String::from("The plan found differs from yours:").into());
        lead.into_iter().chain(changes.into_iter().map(Sentence::detail)).collect()
    }

    /// What the checked plan costs and what the solver's would save, for one group or for all, by their keys in JSON.
    pub(crate) fn check_facts(&self, group: Option<usize>) -> Vec<(&'static str, Value<'_>)> {
        let Some((cost, saving)) = self.checked(group) else { return Vec::new() };
        vec![("checked_cost", cost.into()), ("saving", saving.into())]
    }

    fn checked(&self, group: Option<usize>) -> Option<(Option<Number>, Option<Number>)> {
        let Check { costs, shared, .. } = self.check.as_ref()?;
        let (cost, least) = match group {
            Some(group) => (costs[group].clone(), self.answers[group].total_cost()),
            None => (costs.iter().map(Option::as_ref).chain([Some(shared)]).sum(), self.total_cost()),
        };
        let saving = cost.as_ref().zip(least).map(|(cost, least)| cost - least);
        Some((cost, saving))
    }

    pub(crate) fn broken_facts<'a>(&'a self, broken: &'a Broken) -> Value<'a> {
        Value::Object(vec![
            ("group", broken.group.and_then(|group| self.inputs.group_name(group)).into()),
            ("name", broken.name.as_deref().into()),
            ("row", broken.row.map(Number::from).into()),
            ("message", broken.message.as_str().into()),
        ])
    }

    /// The verdict on the checked plan, and the first `most` rules that it breaks.
    pub(crate) fn check_sentences(&self, most: usize) -> Vec<Sentence> {
        let (Some(check), Some((cost, saving))) = (&self.check, self.checked(None)) else { return Vec::new() };
        let verdict = match (cost.map(|cost| (self.money(&cost), cost)), saving) {
            _ if !check.broken.is_empty() => format!("Your plan breaks {}:", count(check.broken.len(), "rule")),
            (None, _) => {
                format!("Your plan breaks no rule, but leaves out each {} that has none.", self.planner.group.name)
            }
            (Some((cost, _)), None) => format!("Your plan breaks no rule and costs {cost}."),
            (Some((cost, _)), Some(saving)) if saving.is_zero() => {
                format!("Your plan breaks no rule and costs {cost}: there is no saving.")
            }
            (Some((cost, _)), Some(saving)) if saving.is_negative() => {
                format!(
                    "Your plan breaks no rule and costs {cost}, which is {} less than the best found.",
                    self.money(&-saving)
                )
            }
            (Some((cost, exact)), Some(saving)) => {
                let share = (&saving * Number::from(100)).checked_div(&exact).filter(|share| !share.is_negative());
                let share = share.map(|share| format!(" ({share:.1}%)")).unwrap_or_default();
                format!(
                    "Your plan breaks no rule and costs {cost}. The saving would be {}{share}.",
                    self.money(&saving)
                )
            }
        };
        let left_out = check.broken.len().saturating_sub(most);
        let more = (left_out > 0).then(|| {
            self.worded(says!["… and ", amount(&left_out.into()), " more; ", Term::AllViolations, " gives all."])
        });
        let rules = check.broken.iter().take(most).map(|broken| self.broken_line(broken)).chain(more);
        [verdict.into()].into_iter().chain(rules.map(Sentence::detail)).collect()
    }

    fn broken_line(&self, broken: &Broken) -> String {
        let named = |noun: &str, name: &str| format!("{noun} {}", shortened(name, 40));
        let place = [
            broken.row.map(|row| format!("row {row}")),
            broken
                .group
                .and_then(|group| self.inputs.group_name(group))
                .map(|name| named(self.planner.group.name, name)),
            broken.name.as_ref().map(|name| named(self.planner.row_name.name, name)),
        ];
        let place = place.into_iter().flatten().collect::<Vec<_>>().join(", ");
        format!("{place}{}{}", if place.is_empty() { "" } else { ": " }, broken.message)
    }
}
