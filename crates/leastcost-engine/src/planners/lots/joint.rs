//! The question of a supplier with a fee, which ties its items together.

use std::sync::Arc;

use leastcost::internal::fees_of;
use leastcost::lots::{self, joint};
use leastcost::model::{Model, Names};
use leastcost::{Number, Outcome};
use leastcost_table::diagnostics::Error;
use leastcost_table::says;

use super::book::Part;
use super::columns::DELIVERY_FEE;
use super::item::Item;
use crate::planner::{Answer, Breach, Costs, Pricing, Question, Solver, Status, failure, open_bound};

pub(super) struct Joint {
    groups: Vec<usize>,
    items: Vec<Arc<Item>>,
    fee: Number,
}

impl Joint {
    pub(super) fn new(items: Vec<Arc<Item>>, fee: Number) -> Result<Self, Error> {
        let longest = &items
            .iter()
            .map(|item| &item.periods)
            .rev()
            .max_by_key(|periods| periods.len())
            .expect("a supplier has items");
        Error::refuse(items.iter().filter_map(|item| {
            let periods = &item.periods;
            let period = (0..periods.len()).find(|&period| periods.key(period) != longest.key(period))?;
            let message = says![
                "this item has ",
                periods.phrase(period),
                " where another of its supplier has ",
                longest.phrase(period),
                "; items that share a ",
                DELIVERY_FEE.name,
                " need the same periods, so list them all, or use dates"
            ];
            Some(periods.group.fault(item.input_row(period).unwrap_or(0), message))
        }))?;
        Ok(Self { groups: items.iter().map(|item| item.periods.group.index()).collect(), items, fee })
    }

    fn solve_some(&self, members: &[usize], solver: &mut Solver<'_>) -> Outcome<Arc<joint::Plan>, joint::Reason> {
        solver.solve(&self.problem_of(members.iter().copied()), joint::solve)
    }

    fn problem_of(&self, members: impl Iterator<Item = usize>) -> joint::Problem {
        let items = members.map(|member| self.items[member].problem.clone()).collect();
        joint::Problem::new(items, self.fee.clone()).expect("a fee is not negative")
    }
}

impl Question for Joint {
    fn groups(&self) -> &[usize] {
        &self.groups
    }

    fn member(&self, member: usize) -> &dyn Pricing {
        &*self.items[member]
    }

    fn solve(self: Arc<Self>, solver: &mut Solver<'_>) -> Answer {
        let (mut members, mut reasons) = (Vec::from_iter(0..self.items.len()), vec![None; self.items.len()]);
        let mut outcome = self.solve_some(&members, solver);
        while let Outcome::Infeasible(reason) = outcome {
            reason.items.into_iter().for_each(|(item, reason)| reasons[members[item]] = Some(reason));
            members.retain(|&member| reasons[member].is_none());
            outcome = self.solve_some(&members, solver);
        }
        let lower_bound = open_bound(&outcome);
        let failure = failure(&outcome);
        let fees = outcome.plan().map(|plan| plan.delivery_cost().clone()).unwrap_or_default();
        let plans = outcome.into_plan().into_iter().flat_map(|plan| Arc::unwrap_or_clone(plan).into_items());
        let (mut plans, mut views) = (plans.map(Arc::new), Vec::new());
        let answer = |(item, reason): (&Arc<Item>, Option<lots::Reason>)| {
            if let Some(reason) = reason {
                return item.answer(Outcome::Infeasible(reason), &mut views);
            }
            let mut answer = match plans.next() {
                Some(plan) if plan.total_shortage().is_zero() => item.answer(Outcome::Optimal(plan), &mut views),
                Some(plan) => item.answer(Outcome::Short(plan), &mut views),
                None => item.unanswered(failure.clone()),
            };
            answer.status = if lower_bound.is_some() { Status::Stopped } else { answer.status };
            answer.lower_bound = lower_bound.clone().filter(|_| self.items.len() == 1);
            answer
        };
        let groups = self.items.iter().zip(reasons).map(answer).collect();
        Answer::new(groups, Part::shared(views, fees), lower_bound)
    }

    /// An item that has no plan by itself may be left out, and then costs nothing.
    fn cost_of(&self, arrivals: &[Vec<Number>]) -> Result<Costs, Vec<Breach>> {
        let (mut members, mut breaches) = (Vec::new(), Vec::new());
        for (member, (item, arrivals)) in self.items.iter().zip(arrivals).enumerate() {
            match item.problem.cost_of(arrivals) {
                Ok(cost) => members.push(cost),
                Err(_) if arrivals.iter().all(Number::is_zero) && item.is_left_out() => members.push(Number::ZERO),
                Err(error) => breaches.extend(Breach::all(Some(member), &error)),
            }
        }
        if breaches.is_empty() { Ok(Costs { members, shared: fees_of(&self.fee, arrivals) }) } else { Err(breaches) }
    }

    fn formulate(&self, model: &mut Model, names: Vec<Names>) -> Result<(), leastcost::Error> {
        let longest = self.items.iter().max_by_key(|item| item.periods.len()).expect("a supplier has items");
        let supplier = Some(&longest.given.suppliers.all[longest.supplier()].name).filter(|name| !name.is_empty());
        let periods = (0..longest.periods.len()).map(|period| longest.periods.name(period).text().into_owned());
        let supplier = supplier.map_or_else(Names::default, Names::of_group).rows(periods);
        self.problem_of(0..self.items.len()).formulate(model, names, supplier).map(drop)
    }
}
