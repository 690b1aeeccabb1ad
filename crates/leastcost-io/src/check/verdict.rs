//! What a checked plan costs and breaks, as facts and as sentences.

use leastcost::Number;

use super::Broken;
use crate::Results;
use crate::value::Value;
use crate::words::{amount, count, money, shortened};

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
