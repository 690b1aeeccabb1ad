//! What is bought of each item, and what each seller is paid.

use super::problem::Problem;
use crate::allocate;
use crate::{Number, Outcome, Priced};

/// How an item ends if no seller has terms.
pub(super) type ItemOutcome = Outcome<allocate::Plan, allocate::Reason>;

/// A plan for each item, and a cart for each seller. Its methods panic on an index that is not an item's or a seller's.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) problem: Problem,
    items: Vec<Result<allocate::Plan, allocate::Reason>>,
    /// Each seller's spend, if anything is bought from it.
    spends: Vec<Option<Number>>,
    total_cost: Number,
    cost_item_by_item: Option<Number>,
}

#[cfg(feature = "serde")]
impl crate::storing::Storable for Plan {
    type Problem = Problem;

    fn store(&self, to: &mut impl crate::storing::Writer) {
        for item in &self.items {
            to.put(&item.as_ref().err());
            item.iter().for_each(|plan| plan.store(to));
        }
        to.put(&(&self.spends, &self.total_cost, &self.cost_item_by_item));
    }

    fn load(problem: &Problem, from: &mut impl crate::storing::Reader) -> Option<Self> {
        let item = |item| match from.take()? {
            Some(reason) => Some(Err(reason)),
            None => allocate::Plan::load(item, from).map(Ok),
        };
        let items = problem.items().map(item).collect::<Option<_>>()?;
        let (spends, total_cost, cost_item_by_item) = from.take()?;
        Some(Self { problem: problem.clone(), items, spends, total_cost, cost_item_by_item })
    }
}

impl Plan {
    /// `plans` has one for each item that is not left out.
    pub(super) fn new(problem: &Problem, plans: Vec<Option<allocate::Plan>>, alone: &[ItemOutcome]) -> Self {
        let spends = spends_of(problem, plans.iter().map(Option::as_ref));
        let total_cost = total_of(problem, &spends).expect("a plan keeps the terms");
        let are_planned = alone.iter().all(|outcome| outcome.plan().is_some() || outcome.reason().is_some());
        let usual = are_planned.then(|| total_of(problem, &spends_of(problem, alone.iter().map(Outcome::plan))));
        let or_reason = |(plan, alone): (Option<_>, &ItemOutcome)| {
            plan.ok_or_else(|| alone.reason().expect("an item is left out for a reason").clone())
        };
        let items = plans.into_iter().zip(alone).map(or_reason).collect();
        Self { problem: problem.clone(), items, spends, total_cost, cost_item_by_item: usual.flatten() }
    }

    /// The cost of all items and deliveries.
    pub fn total_cost(&self) -> &Number {
        &self.total_cost
    }

    /// What is bought of the item, or why it has no plan even by itself, and is left out.
    pub fn item(&self, item: usize) -> Result<&allocate::Plan, &allocate::Reason> {
        self.items[item].as_ref()
    }

    /// The sum of the costs of the seller's sources.
    pub fn spend(&self, seller: usize) -> Number {
        self.spends[seller].clone().unwrap_or_default()
    }

    /// What is paid to the seller for delivery.
    pub fn delivery_fee(&self, seller: usize) -> Number {
        let terms = &self.problem.given.sellers[seller];
        self.spends[seller].as_ref().and_then(|spend| terms.charge(spend)).unwrap_or_default()
    }

    /// What taking each item where it is cheapest would cost, with the fees; `None` if that breaks a term.
    pub fn cost_item_by_item(&self) -> Option<&Number> {
        self.cost_item_by_item.as_ref()
    }

    /// The amount from each source of each item, as [`Problem::cost_of`] takes it.
    pub fn decisions(&self) -> Vec<Vec<Number>> {
        let of_item = |(item, plan): (&allocate::Problem, &Result<allocate::Plan, _>)| {
            plan.as_ref().map_or_else(|_| vec![Number::ZERO; item.source_count()], allocate::Plan::decisions)
        };
        self.problem.items().zip(&self.items).map(of_item).collect()
    }
}

impl Priced for Plan {
    fn total_cost(&self) -> &Number {
        &self.total_cost
    }
}

fn spends_of<'a>(problem: &Problem, plans: impl Iterator<Item = Option<&'a allocate::Plan>>) -> Vec<Option<Number>> {
    let mut spends = vec![None::<Number>; problem.seller_count()];
    for (plan, (item, sellers)) in plans.zip(&problem.given.items) {
        let Some(plan) = plan else { continue };
        for source in (0..sellers.len()).filter(|&source| item.must_run(source) || !plan.amount(source).is_zero()) {
            *spends[sellers[source]].get_or_insert_default() += &plan.cost(source);
        }
    }
    spends
}

/// `None` if a term is broken.
fn total_of(problem: &Problem, spends: &[Option<Number>]) -> Option<Number> {
    let used = || spends.iter().zip(&problem.given.sellers).filter_map(|(spend, terms)| Some((spend.as_ref()?, terms)));
    // Without terms, a spend may be negative.
    let with_fee = |(spend, terms): (&Number, &super::Seller)| {
        if terms.has_terms() { Some(terms.charge(spend)? + spend) } else { Some(spend.clone()) }
    };
    problem.max_sellers().is_none_or(|most| used().count() <= most).then(|| used().map(with_fee).sum()).flatten()
}
