//! `--check`: prices the user's own plan without the solver, and lists the rules that it breaks.

mod matching;
mod verdict;

use std::sync::Arc;

use leastcost::Number;
use leastcost::internal::NumberExt;

pub(crate) use matching::OwnPlan;

use crate::planners::{Answer, Question};

use crate::Request;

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
                name: index.map(|index| question.name(index).text().into_owned()),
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
    given == exact || (given - exact).abs() <= Number::scientific(5, -10) + exact.abs() * Number::scientific(1, -14)
}
