//! `--check`: prices the user's own plan without the solver, and lists the rules that it breaks.

mod matching;

use std::sync::Arc;

use leastcost::Number;

pub(crate) use matching::OwnPlan;

use crate::planners::{Answer, Question};
use crate::value::Value;
use crate::words::{amount, count, money, shortened};
use crate::write::as_text;
use crate::{Request, Results};

pub(crate) struct Check {
    /// For each group, what the plan costs; `None` if it breaks a rule, or the group has no plan and was left out.
    costs: Vec<Option<Number>>,
    pub(crate) broken: Vec<Broken>,
}

/// A rule that the plan breaks.
pub(crate) struct Broken {
    group: usize,
    /// The job, site, period or source, unless the rule is on the whole group.
    name: Option<String>,
    /// Its row in the plan's file, if it has one.
    row: Option<usize>,
    message: String,
}

impl Check {
    pub(crate) fn new(plan: &OwnPlan, questions: &[Arc<dyn Question>], answers: &[Answer], request: &Request) -> Self {
        let priced = request.threads().map(questions.len(), |group| {
            let (question, entries, answer) = (&*questions[group], &plan.groups[group], &answers[group]);
            if answer.plan.is_none() && entries.rows.iter().all(Option::is_none) {
                return Err(Vec::new());
            }
            let broken = |index: Option<usize>, message: String| Broken {
                group,
                name: index.map(|index| as_text(&question.name(index)).into_owned()),
                row: index.and_then(|index| entries.rows[index]),
                message,
            };
            let given =
                question.decide(&entries.decisions).map_err(|(index, why)| vec![broken(Some(index), why.into())])?;
            price(question, given, answer)
                .map_err(|rules| rules.iter().map(|rule| broken(rule.row(), rule.to_string())).collect())
        });
        let costs = priced.iter().map(|cost| cost.as_ref().ok().cloned()).collect();
        Self { costs, broken: priced.into_iter().filter_map(Result::err).flatten().collect() }
    }
}

/// Output rounds, and reading keeps 15 digits. So a decision that matches the solver's but for that is taken to be the
/// solver's: if all do, or if the plan would otherwise break a rule.
fn price(question: &dyn Question, given: Vec<Number>, answer: &Answer) -> Result<Number, Vec<leastcost::Violation>> {
    let Some(plan) = &answer.plan else { return question.cost_of(&given) };
    let restore =
        |(row, given): (usize, &Number)| Some(plan.decision(row)).filter(|exact| is_rounding_of(given, exact));
    let restored: Vec<_> = given.iter().enumerate().map(restore).collect();
    let is_own = restored.iter().all(Option::is_some);
    let restored: Vec<_> =
        restored.into_iter().zip(&given).map(|(exact, given)| exact.unwrap_or_else(|| given.clone())).collect();
    if is_own { question.cost_of(&restored) } else { question.cost_of(&given).or_else(|_| question.cost_of(&restored)) }
}

fn is_rounding_of(given: &Number, exact: &Number) -> bool {
    let size = |number: Number| if number.is_negative() { -number } else { number };
    given == exact
        || size(given - exact) <= Number::scientific(5, -10) + size(exact.clone()) * Number::scientific(1, -14)
}

impl Results {
    /// What the checked plan costs and what the solver's would save, for one group or for all, by their keys in JSON.
    pub(crate) fn check_facts(&self, group: Option<usize>) -> Vec<(&'static str, Value<'_>)> {
        let Some((cost, saving)) = self.checked(group) else { return Vec::new() };
        vec![("checked_cost", cost.into()), ("saving", saving.into())]
    }

    fn checked(&self, group: Option<usize>) -> Option<(Option<Number>, Option<Number>)> {
        let costs = &self.check.as_ref()?.costs;
        let (cost, least) = match group {
            Some(group) => (costs[group].clone(), self.answers[group].total_cost()),
            None => (costs.iter().map(Option::as_ref).sum(), self.total_cost()),
        };
        let saving = cost.as_ref().zip(least).map(|(cost, least)| cost - least);
        Some((cost, saving))
    }

    pub(crate) fn broken_facts<'a>(&'a self, broken: &'a Broken) -> Value<'a> {
        Value::Object(vec![
            ("group", self.inputs.group_name(broken.group).into()),
            ("name", broken.name.as_deref().into()),
            ("row", broken.row.map(Number::from).into()),
            ("message", broken.message.as_str().into()),
        ])
    }

    /// The verdict on the checked plan, and the first `most` rules that it breaks.
    pub(crate) fn check_sentences(&self, most: usize) -> Vec<String> {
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
                    money(&-saving)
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
        let more =
            (left_out > 0).then(|| format!("  … and {} more; --format json gives all.", amount(&left_out.into())));
        [verdict]
            .into_iter()
            .chain(check.broken.iter().take(most).map(|broken| self.broken_line(broken)))
            .chain(more)
            .collect()
    }

    fn broken_line(&self, broken: &Broken) -> String {
        let named = |noun: &str, name: &str| format!("{noun} {}", shortened(name, 40));
        let place = [
            broken.row.map(|row| format!("row {row}")),
            self.inputs.group_name(broken.group).map(|name| named(self.planner.group.name, name)),
            broken.name.as_ref().map(|name| named(self.planner.row_name.name, name)),
        ];
        let place = place.into_iter().flatten().collect::<Vec<_>>().join(", ");
        format!("  {place}{}{}", if place.is_empty() { "" } else { ": " }, broken.message)
    }
}
