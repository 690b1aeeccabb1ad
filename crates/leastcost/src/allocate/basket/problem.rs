//! The sellers and the items wanted, checked once.

use std::sync::Arc;

use super::catalogue::Catalogue;
use super::seller::Seller;
use crate::allocate::{self, Pricing};
use crate::{Error, Number};

/// Sellers, and the items wanted from them. Both are known by their index in the order given, and the methods panic on
/// any other.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(super) given: Arc<Builder>,
    pub(super) catalogue: Arc<Catalogue>,
}

/// A [`Problem`] that is not yet checked.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    pub(super) sellers: Vec<Seller>,
    pub(super) items: Vec<(allocate::Problem, Vec<usize>)>,
    pub(super) max_sellers: Option<usize>,
}

impl Builder {
    /// Adds an item, with the index of the seller of each of its sources.
    pub fn item(mut self, item: allocate::Problem, sellers: Vec<usize>) -> Self {
        self.items.push((item, sellers));
        self
    }

    /// The most sellers that anything is bought from.
    pub fn max_sellers(self, max_sellers: usize) -> Self {
        Self { max_sellers: Some(max_sellers), ..self }
    }

    /// Refuses negative terms; any term beside a negative cost or a source that must run; and `free_from` or
    /// `min_spend` beside a quadratic or sliding cost.
    ///
    /// The row of an error in a term is the seller's. That of any other counts the sources of all items in order.
    pub fn build(self) -> Result<Problem, Error> {
        for (row, seller) in self.sellers.iter().enumerate() {
            Error::unless_negative(Some(row), "delivery_fee", &seller.delivery_fee)?;
            Error::unless_negative(Some(row), "min_spend", &seller.min_spend)?;
            seller.free_from.iter().try_for_each(|from| Error::unless_negative(Some(row), "free_from", from))?;
        }
        let has_terms = self.max_sellers.is_some() || self.sellers.iter().any(Seller::has_terms);
        let has_thresholds = self.sellers.iter().any(|seller| !seller.highest_threshold().is_zero());
        let mut first = 0;
        for (item, sellers) in &self.items {
            if sellers.len() != item.source_count() {
                let message = format!("an item has {} sources but {} sellers", item.source_count(), sellers.len());
                return Err(Error::at(Some(first), "seller", message));
            }
            for (source, &seller) in sellers.iter().enumerate() {
                let row = Some(first + source);
                if seller >= self.sellers.len() {
                    return Err(Error::at(row, "seller", format!("there is no seller {seller}")));
                }
                if let Some((field, message)) = has_terms.then(|| clash(item, source, has_thresholds)).flatten() {
                    return Err(Error::at(row, field, message));
                }
            }
            first += sellers.len();
        }
        let catalogue = if has_terms { Catalogue::of(&self.sellers, &self.items)? } else { Catalogue::default() };
        Ok(Problem { given: Arc::new(self), catalogue: Arc::new(catalogue) })
    }
}

/// The field of a source that cannot go with the sellers' terms, and why.
fn clash(item: &allocate::Problem, source: usize, has_thresholds: bool) -> Option<(&'static str, &'static str)> {
    const NEGATIVE: &str = "a negative cost cannot go with sellers' terms; use 0 or more, or plan without those";
    const CURVED: &str = "this form of cost cannot go with free_from or min_spend; give price breaks instead";
    if item.must_run(source) {
        return Some(("must_run", "a source that must run cannot go with sellers' terms; plan without one of them"));
    }
    let (negative, curved) = match item.pricing(source) {
        Pricing::Quadratic { unit_cost, quadratic_cost } => (
            (unit_cost.is_negative().then_some("unit_cost"))
                .or(quadratic_cost.is_negative().then_some("quadratic_cost")),
            (!quadratic_cost.is_zero()).then_some("quadratic_cost"),
        ),
        Pricing::Sliding { first_unit_cost: first, last_unit_cost: last } => {
            // Part of a first unit can cost less than nothing, and the mean cost of a unit is linear in the amount.
            let own = &item.sources[source];
            let ends = [Some(item.multiple(source)), item.capacity(source)].into_iter().flatten();
            let mut allowed = ends.filter(|&amount| item.capacity(source).is_some_and(|most| amount <= most));
            let dips =
                first.is_negative() || allowed.any(|amount| !amount.is_zero() && own.cost_at(amount) < own.fixed_cost);
            (
                last.is_negative().then_some("last_unit_cost").or(dips.then_some("first_unit_cost")),
                Some("first_unit_cost"),
            )
        }
        Pricing::Breaks { breaks, .. } => {
            (breaks.iter().any(|each| each.unit_cost.is_negative()).then_some("unit_cost"), None)
        }
    };
    let negative = negative.or(item.fixed_cost(source).is_negative().then_some("fixed_cost"));
    negative.map(|field| (field, NEGATIVE)).or(curved.filter(|_| has_thresholds).map(|field| (field, CURVED)))
}

impl Problem {
    /// Starts a problem that has no items yet.
    pub fn builder(sellers: Vec<Seller>) -> Builder {
        Builder { sellers, items: Vec::new(), max_sellers: None }
    }

    /// How many items there are.
    pub fn item_count(&self) -> usize {
        self.given.items.len()
    }

    /// The item's sources and its quantity.
    pub fn item(&self, item: usize) -> &allocate::Problem {
        &self.given.items[item].0
    }

    /// How many sellers there are.
    pub fn seller_count(&self) -> usize {
        self.given.sellers.len()
    }

    /// Who ships a source of an item.
    pub fn seller(&self, item: usize, source: usize) -> usize {
        self.given.items[item].1[source]
    }

    /// Paid once if anything is bought from the seller.
    pub fn delivery_fee(&self, seller: usize) -> &Number {
        &self.given.sellers[seller].delivery_fee
    }

    /// There is no fee if the spend is at least this.
    pub fn free_from(&self, seller: usize) -> Option<&Number> {
        self.given.sellers[seller].free_from.as_ref()
    }

    /// If anything is bought from the seller, the spend is at least this.
    pub fn min_spend(&self, seller: usize) -> &Number {
        &self.given.sellers[seller].min_spend
    }

    /// The most sellers that anything is bought from.
    pub fn max_sellers(&self) -> Option<usize> {
        self.given.max_sellers
    }

    pub(super) fn items(&self) -> impl Iterator<Item = &allocate::Problem> {
        self.given.items.iter().map(|(item, _)| item)
    }
}
