//! Why the sellers' terms allow no plan.

use std::fmt;

use super::branching::search;
use super::market::{Market, Purchase};
use crate::Number;
use crate::limits::Budget;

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
    },
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooFewSellers { sellers, .. } if sellers.is_empty() => f.write_str("no plan has so few sellers"),
            Self::TooFewSellers { sellers, .. } => write!(f, "no plan has so few sellers, but {sellers:?} would do"),
            Self::MinSpend { sellers } => write!(f, "no plan keeps the minimum spends of sellers {sellers:?}"),
        }
    }
}

/// The reason for a market that has no plan.
pub(super) fn of(mut market: Market<'_>, budget: &Budget<'_>) -> Reason {
    let (limit, all) = (std::mem::replace(&mut market.max_sellers, usize::MAX), 0..market.sellers.len());
    if limit < all.len() {
        let (mut sellers, mut found) = (Vec::new(), search(&market, budget, true));
        while let Some((_, purchase)) = found.best.take() {
            sellers = used(&market, &purchase);
            if sellers.len() == limit + 1 {
                return Reason::TooFewSellers { sellers, proven: true };
            }
            market.max_sellers = sellers.len() - 1;
            found = search(&market, budget, true);
        }
        if !sellers.is_empty() || found.lower_bound.is_some() {
            return Reason::TooFewSellers { sellers, proven: found.lower_bound.is_none() };
        }
    }
    // Chinneck and Dravnieks's deletion filter (1991): a minimum is dropped for good if there is still no plan.
    let mut sellers = Vec::new();
    for seller in all {
        if market.sellers[seller].terms.min_spend.is_zero() {
            continue;
        }
        let minimum = set_minimum(&mut market, seller, Number::ZERO);
        let found = budget.allows(0).then(|| search(&market, budget, true));
        if found.is_none_or(|found| found.best.is_some() || found.lower_bound.is_some()) {
            set_minimum(&mut market, seller, minimum);
            sellers.push(market.sellers[seller].index);
        }
    }
    Reason::MinSpend { sellers }
}

/// Returns the one that it had.
fn set_minimum(market: &mut Market<'_>, seller: usize, minimum: Number) -> Number {
    let old = std::mem::replace(&mut market.sellers[seller].terms.min_spend, minimum);
    market.read_terms(seller);
    old
}

fn used(market: &Market<'_>, purchase: &Purchase) -> Vec<usize> {
    market
        .spends(purchase)
        .iter()
        .zip(&market.sellers)
        .filter_map(|(spend, shop)| spend.as_ref().map(|_| shop.index))
        .collect()
}
