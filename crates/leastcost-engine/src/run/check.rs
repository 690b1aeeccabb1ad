//! `--check`: prices the user's own plan without the solver, and lists the rules that it breaks.

use std::sync::Arc;

use leastcost::Number;
use leastcost_table::work::Threads;

use super::own_plan::{Entries, OwnPlan};
use crate::planner::{Answer, Breach, Costs, Question, is_rounding_of};
use crate::results::{Broken, Check};

/// `answers` has one for each question.
pub(super) fn price(plan: &OwnPlan, questions: &[Arc<dyn Question>], answers: &[Answer], threads: Threads) -> Check {
    let priced = threads.map(questions.len(), |index| {
        let mut decisions = Vec::new();
        (price_one(plan, &*questions[index], &answers[index], &mut decisions), decisions)
    });
    let (costs, decisions) = (vec![None; plan.groups.len()], vec![None; plan.groups.len()]);
    let mut check = Check { costs, decisions, shared: Number::ZERO, broken: Vec::new() };
    for (question, (priced, decisions)) in questions.iter().zip(priced) {
        let (groups, mut breaches) = (question.groups(), Vec::new());
        groups.iter().zip(decisions).for_each(|(&group, own)| check.decisions[group] = Some(own));
        match priced {
            Ok(Costs { members, shared }) => {
                groups.iter().zip(members).for_each(|(&group, cost)| check.costs[group] = Some(cost));
                check.shared += &shared;
            }
            Err(found) => breaches = found,
        }
        check.broken.extend(breaches.into_iter().map(|Breach { member, index, message }| Broken {
            group: member.map(|member| groups[member]),
            name: member.zip(index).map(|(member, index)| question.member(member).name(index).text().into_owned()),
            row: member.zip(index).and_then(|(member, index)| plan.groups[groups[member]].rows[index]),
            message,
        }));
    }
    check
}

/// A question that has no plan may be left out, and then has no cost and breaks no rule.
///
/// `restored` gets each member's decisions, if they make sense.
fn price_one(
    plan: &OwnPlan,
    question: &dyn Question,
    answer: &Answer,
    restored: &mut Vec<Vec<Number>>,
) -> Result<Costs, Vec<Breach>> {
    let entries = || question.groups().iter().map(|&group| &plan.groups[group]);
    let is_unplanned = answer.groups.iter().all(|group| group.plan.is_none());
    if is_unplanned && entries().flat_map(|entries| &entries.rows).all(Option::is_none) {
        return Err(Vec::new());
    }
    let decide = |(member, entries): (usize, &Entries)| {
        let breach =
            |(index, why): (_, &str)| vec![Breach { member: Some(member), index: Some(index), message: why.into() }];
        question.member(member).decide(&entries.decisions).map_err(breach)
    };
    let given = entries().enumerate().map(decide).collect::<Result<Vec<_>, _>>()?;

    // A decision that matches the solver's but for rounding is taken to be the solver's: if all do, or if the plan
    // would otherwise break a rule.
    restored.clone_from(&given);
    let mut is_own = true;
    for (decisions, plan) in
        restored.iter_mut().zip(&answer.groups).filter_map(|(own, group)| Some((own, group.plan.as_ref()?)))
    {
        for (row, decision) in decisions.iter_mut().enumerate() {
            let exact = plan.decision(row);
            if is_rounding_of(decision, &exact) { *decision = exact } else { is_own = false }
        }
    }
    let priced = if is_own {
        question.cost_of(restored)
    } else {
        question.cost_of(&given).or_else(|_| question.cost_of(restored))
    };
    // So may a member that has no plan.
    let is_left_out = |member: usize| {
        answer.groups[member].plan.is_none()
            && !is_unplanned
            && plan.groups[question.groups()[member]].rows.iter().all(Option::is_none)
    };
    priced.map_err(|breaches| breaches.into_iter().filter(|breach| !breach.member.is_some_and(is_left_out)).collect())
}
