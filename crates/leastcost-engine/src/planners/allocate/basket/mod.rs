//! The items that sellers' terms tie together, as one question.

mod sellers;
mod view;

use std::sync::Arc;

use leastcost::allocate::{self, basket};
use leastcost::internal::{components, delivery_of};
use leastcost::model::{Model, Names};
use leastcost::{Number, Outcome};
use leastcost_table::diagnostics::{Error, Remarks};

use super::Item;
use super::columns::*;
use crate::inputs::Group;
use crate::planner::{
    Answer, Breach, Context, Costs, GroupAnswer, Pricing, Question, Questions, Solver, Status, failure, given,
    open_bound,
};
use sellers::Sellers;

/// Items of which none shares a seller with any other item, or all items if the number of sellers is limited.
struct Basket {
    groups: Vec<usize>,
    items: Vec<Arc<Item>>,
    /// Each with its place among the sellers of the run.
    sellers: Vec<(usize, String)>,
    problem: basket::Problem,
}

pub(super) fn pose(context: &Context<'_>, items: Vec<Item>, remarks: &mut Remarks) -> Result<Questions, Error> {
    let (inputs, items) = (context.inputs, Vec::from_iter(items.into_iter().map(Arc::new)));
    let sellers = Sellers::read(inputs, &items, remarks)?;
    let most = inputs.group(0).field(&MAX_SELLERS).count_of_group("sellers")?;
    let parts = match most {
        Some(_) => vec![(0..items.len()).collect()],
        None => components(items.len(), sellers.names.len(), |item| sellers.of_sources[item].iter().copied()),
    };
    let pose = |part: usize| Basket::new(&parts[part], &items, &sellers, most).map(|basket| Arc::new(basket) as _);
    let questions = Error::gather(context.threads.map(parts.len(), pose))?;
    let lists = view::lists(inputs.has_groups(), inputs.table().stored(&SELLER).is_some());
    Ok(Questions {
        questions,
        headings: super::view::HEADINGS.to_vec(),
        lists,
        may_search: true,
        typed_periods: Default::default(),
    })
}

/// The sellers that an item's rows name, or else their sources.
pub(super) fn shares(group: &Group) -> Option<Vec<String>> {
    let field = group.field(&SELLER);
    let sellers = field.texts();
    let seller = |row: usize| if sellers(row).is_empty() { group.name(row).into() } else { sellers(row).into() };
    (!group.inputs().has(&MAX_SELLERS)).then(|| (0..group.len()).map(seller).collect())
}

impl Basket {
    fn new(groups: &[usize], all: &[Arc<Item>], sellers: &Sellers, most: Option<usize>) -> Result<Self, Error> {
        let mut known: Vec<_> = groups.iter().flat_map(|&group| sellers.of_sources[group].iter().copied()).collect();
        known.sort_unstable();
        known.dedup();
        let mut builder = basket::Problem::builder(known.iter().map(|&seller| sellers.terms[seller].clone()).collect());
        for &group in groups {
            let own = sellers.of_sources[group].iter().map(|seller| known.partition_point(|other| other < seller));
            builder = builder.item(all[group].problem.clone(), own.collect());
        }
        let items: Vec<_> = groups.iter().map(|&group| Arc::clone(&all[group])).collect();
        let problem = given(builder, most, basket::Builder::max_sellers).build().map_err(|error| {
            let mut sources = items.iter().flat_map(|item| (0..item.count()).map(move |source| (item, source)));
            match error.row().and_then(|row| sources.nth(row)) {
                Some((item, source)) => item.group.place(&error, ALL, |_| item.sources.rows(source)),
                None => all[0].group.table().origin.fault(None, None, error.message()),
            }
        })?;
        let sellers = known.into_iter().map(|seller| (seller, sellers.names[seller].clone())).collect();
        Ok(Self { groups: groups.to_vec(), items, sellers, problem })
    }

    /// The answer for an item of a plan, or else of a basket that has none. Its own faults come first.
    fn answer(
        &self,
        member: usize,
        outcome: &Outcome<Arc<basket::Plan>, basket::Reason>,
        solver: &mut Solver<'_>,
    ) -> GroupAnswer {
        let item = &self.items[member];
        let own = match outcome.plan().map(|plan| plan.item(member)) {
            Some(Ok(plan)) if plan.shortage().is_zero() => Outcome::Optimal(plan.clone().into()),
            Some(Ok(plan)) => Outcome::Short(plan.clone().into()),
            Some(Err(reason)) => Outcome::Infeasible(reason.clone()),
            // Without a plan, an item is only asked whether it has one by itself, which is seldom a search.
            None => solver.solve(&item.problem, |problem, limits| {
                allocate::solve(problem, &limits.clone().time(std::time::Duration::from_millis(20)))
            }),
        };
        let mut answer = item.answer(own, true);
        if answer.status != Status::Infeasible && outcome.plan().is_none() {
            let reason = outcome.reason().map(|reason| view::explain(reason, self));
            let status = if reason.is_some() { Status::Infeasible } else { Status::Stopped };
            let reason = reason.or_else(|| failure(outcome));
            answer = GroupAnswer { status, plan: None, lower_bound: None, shares_reason: true, reason, ..answer };
        } else if matches!(outcome, Outcome::Stopped { .. }) {
            answer.status = answer.status.max(Status::Stopped);
        }
        answer
    }
}

impl Question for Basket {
    fn groups(&self) -> &[usize] {
        &self.groups
    }

    fn member(&self, member: usize) -> &dyn Pricing {
        &*self.items[member]
    }

    fn solve(self: Arc<Self>, solver: &mut Solver<'_>) -> Answer {
        let outcome = solver.solve(&self.problem, basket::solve);
        let groups = (0..self.items.len()).map(|member| self.answer(member, &outcome, solver)).collect();
        let lower_bound = open_bound(&outcome);
        let shared = outcome.into_plan().map(|plan| Box::new(view::Carts::new(self, plan, lower_bound.clone())) as _);
        Answer::new(groups, shared, lower_bound)
    }

    fn searches_for_a_plan(&self) -> bool {
        self.problem.max_sellers().is_some()
            || (0..self.sellers.len()).any(|seller| !self.problem.min_spend(seller).is_zero())
    }

    fn cost_of(&self, amounts: &[Vec<Number>]) -> Result<Costs, Vec<Breach>> {
        let (mut members, mut broken) = (Vec::new(), Vec::new());
        for (member, (item, amounts)) in self.items.iter().zip(amounts).enumerate() {
            match item.problem.cost_of(amounts) {
                Ok(cost) => members.push(cost),
                Err(error) => broken.extend(Breach::all(Some(member), &error)),
            }
        }
        match delivery_of(&self.problem, amounts, &|seller| self.name(seller).into_owned()) {
            Ok(shared) if broken.is_empty() => Ok(Costs { members, shared }),
            delivery => {
                broken.extend(delivery.err().iter().flat_map(|error| Breach::all(None, error)));
                Err(broken)
            }
        }
    }

    fn formulate(&self, model: &mut Model, names: Vec<Names>) -> Result<(), leastcost::Error> {
        let sellers = Names::default().rows(self.sellers.iter().map(|(_, name)| name));
        self.problem.formulate(model, names, sellers).map(drop)
    }
}
