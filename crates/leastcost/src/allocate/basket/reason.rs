//! Why the sellers' terms allow no plan.

use std::fmt;

use super::branching::{Aim, search};
use super::market::{Market, Purchase};
use super::problem::Problem;
use crate::Number;
use crate::general::clash;
use crate::limits::Budget;
use crate::model::{Model, Names};

/// Why the sellers' terms allow no plan for the items that have one by themselves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Reason {
    /// There is a plan, but only with more than `max_sellers`.
    #[non_exhaustive]
    TooFewSellers {
        /// The sellers of a plan with the fewest.
        sellers: Vec<usize>,
        /// False if a limit ended the search for those. Fewer may then do, and the list is empty if none was found.
        proven: bool,
    },
    /// No plan keeps the `min_spend` of these sellers, however many are used.
    #[non_exhaustive]
    MinSpend {
        /// Unless a limit ended the search, none of them can be left out of the list.
        sellers: Vec<usize>,
        /// One of them, with the highest minimum that would do for it, if the general solver finds that.
        nearest: Option<(usize, Number)>,
    },
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooFewSellers { sellers, .. } if sellers.is_empty() => f.write_str("no plan has so few sellers"),
            Self::TooFewSellers { sellers, .. } => write!(f, "no plan has so few sellers, but {sellers:?} would do"),
            Self::MinSpend { sellers, .. } => write!(f, "no plan keeps the minimum spends of sellers {sellers:?}"),
        }
    }
}

/// The reason for a market that has no plan.
pub(super) fn of(problem: &Problem, mut market: Market<'_>, budget: &Budget<'_>) -> Reason {
    let (limit, all) = (std::mem::replace(&mut market.max_sellers, usize::MAX), 0..market.sellers.len());
    if limit < all.len() {
        let (mut sellers, mut found) = (Vec::new(), search(&market, budget, Aim::AnyPlan));
        while let Some((_, purchase)) = found.best.take() {
            sellers = used(&market, &purchase);
            if sellers.len() == limit + 1 {
                return Reason::TooFewSellers { sellers, proven: true };
            }
            market.max_sellers = sellers.len() - 1;
            found = search(&market, budget, Aim::AnyPlan);
        }
        if !sellers.is_empty() || found.lower_bound.is_some() {
            return Reason::TooFewSellers { sellers, proven: found.lower_bound.is_none() };
        }
    }
    let terms = all.map(|seller| (seller, market.sellers[seller].terms.min_spend.clone()));
    let minimums: Vec<_> = terms.filter(|(_, minimum)| !minimum.is_zero()).collect();
    let clash = |kept: &[usize]| {
        for (place, (seller, minimum)) in minimums.iter().enumerate() {
            set_minimum(&mut market, *seller, if kept.contains(&place) { minimum.clone() } else { Number::ZERO });
        }
        let found = budget.allows(0).then(|| search(&market, budget, Aim::AnyPlan));
        found.is_some_and(|found| found.best.is_none() && found.lower_bound.is_none())
    };
    let needed = clash::irreducible((0..minimums.len()).collect(), clash);
    let sellers: Vec<_> = needed.into_iter().map(|place| market.sellers[minimums[place].0].index).collect();
    Reason::MinSpend { nearest: nearest(problem, &sellers, budget), sellers }
}

/// One of some sellers whose minimums clash, with the highest that would do for it.
fn nearest(problem: &Problem, sellers: &[usize], budget: &Budget<'_>) -> Option<(usize, Number)> {
    let mut model = Model::default();
    problem.formulate(&mut model, [], Names::default()).ok()?;
    let is_named = |&limit: &usize| model.limits[limit].1.row.is_some_and(|seller| sellers.contains(&seller));
    let clash = clash::among(&model, (0..model.limits.len()).filter(is_named).collect(), budget);
    clash.limits.first()?.row.zip(clash.nearest)
}

fn set_minimum(market: &mut Market<'_>, seller: usize, minimum: Number) {
    market.sellers[seller].terms.min_spend = minimum;
    market.read_terms(seller);
}

fn used(market: &Market<'_>, purchase: &Purchase) -> Vec<usize> {
    market
        .spends(purchase)
        .iter()
        .zip(&market.sellers)
        .filter_map(|(spend, seller)| spend.as_ref().map(|_| seller.index))
        .collect()
}
