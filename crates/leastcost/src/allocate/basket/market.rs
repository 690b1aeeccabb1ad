//! The items of one search with their offers and sellers, and the exact price of a purchase.

use std::ops::Range;

use dashu_int::IBig;

use super::catalogue::{Curve, Listing};
use super::plan::ItemOutcome;
use super::problem::Problem;
use super::rounding;
use super::seller::Seller;
use crate::number::Int;
use crate::search::Search;
use crate::search::directed::EXACT;
use crate::{Number, Outcome, allocate};

/// The offers that are taken, each with its amount.
pub(super) type Purchase = Vec<(usize, f64)>;

/// The modes that a seller may still be in, as bits. That of a [`Tariff`] is one shifted by its index.
pub(super) type Modes = u8;
pub(super) const PAID: Modes = 1;
pub(super) const FREE: Modes = 2;
pub(super) const OPEN: Modes = PAID | FREE;
pub(super) const CLOSED: Modes = 4;

/// The tariffs that some modes allow.
pub(super) fn tariffs(modes: Modes) -> impl Iterator<Item = usize> {
    (0..2).filter(move |tariff| modes >> tariff & 1 == 1)
}

/// The terms of an open mode: a fee, and a spend of at least `threshold` on the items of the search.
#[derive(Clone, Copy)]
pub(super) struct Tariff {
    pub(super) fee: f64,
    pub(super) threshold: f64,
}

/// A seller as the search sees it, in grains.
#[derive(Clone)]
pub(super) struct Supplier {
    /// Its index in the problem.
    pub(super) index: usize,
    pub(super) terms: Seller,
    /// What short items spend, if they take anything.
    pub(super) committed: Option<Number>,
    pub(super) offers: Vec<usize>,
    /// Paying the fee, and past `free_from`.
    pub(super) tariffs: [Tariff; 2],
    pub(super) modes: Modes,
}

pub(super) struct Offer<'a> {
    pub(super) item: usize,
    pub(super) seller: usize,
    pub(super) source: usize,
    /// Its index in the market that a core was taken from first.
    pub(super) origin: usize,
    pub(super) curve: &'a Curve,
    /// The least cost for each unit that counts toward the need, and the largest amount that has it.
    pub(super) rate: f64,
    pub(super) best: f64,
}

pub(super) struct Item<'a> {
    /// Its index in the problem.
    pub(super) index: usize,
    pub(super) problem: &'a allocate::Problem,
    pub(super) unit: &'a Number,
    pub(super) need: f64,
    pub(super) at_least: bool,
    /// How far its price may have to move, beside those of the others.
    pub(super) scale: f64,
    pub(super) offers: Range<usize>,
    pub(super) alone: &'a ItemOutcome,
}

pub(super) struct Market<'a> {
    /// Those that are not short.
    pub(super) items: Vec<Item<'a>>,
    pub(super) offers: Vec<Offer<'a>>,
    pub(super) sellers: Vec<Supplier>,
    pub(super) max_sellers: usize,
    /// In a core, what is bought of the other items, by the offers' origins.
    pub(super) fixed: Purchase,
    pub(super) grains_per_money: &'a Number,
    /// What the short items cost.
    pub(super) constant: f64,
    /// No plan costs more.
    pub(super) ceiling: f64,
    /// Whether floats hold the cost of every plan.
    pub(super) is_exact: bool,
    /// Whether every item allows a surplus.
    pub(super) may_top_up: bool,
    /// The share of the sizes of a bound's terms that covers all rounding in it, as [`rounding`] derives it.
    pub(super) rounding: f64,
}

impl<'a> Market<'a> {
    /// With a `most`, it leaves out the fees and offers that no plan for that much has.
    pub(super) fn new(problem: &'a Problem, part: &[usize], alone: &'a [ItemOutcome], most: Option<&Number>) -> Self {
        let given = &problem.given;
        let catalogue = &problem.catalogue;
        let mut known: Vec<_> = part.iter().flat_map(|&item| given.items[item].1.iter().copied()).collect();
        known.sort_unstable();
        known.dedup();
        let is_too_dear = |seller: usize| most.is_some_and(|most| given.sellers[seller].delivery_fee > *most);
        let is_barred = |seller: usize| is_too_dear(seller) && given.sellers[seller].free_from.is_none();
        let dearest = most.map_or(f64::INFINITY, |most| 2.0 * (most * &catalogue.grains_per_money).to_f64());
        let supplier = |&index: &usize| {
            let mut terms = given.sellers[index].clone();
            if is_too_dear(index) {
                terms = Seller::default().min_spend(terms.highest_threshold());
            }
            let tariffs = [Tariff { fee: 0.0, threshold: 0.0 }; 2];
            Supplier { index, terms, committed: None, offers: Vec::new(), tariffs, modes: CLOSED }
        };
        let mut sellers = Vec::from_iter(known.iter().map(supplier));
        let mut items = Vec::new();
        let mut offers = Vec::new();
        for &index in part {
            let (problem, of_source) = &given.items[index];
            let Listing { unit, need, curves } = &catalogue.items[index];
            let seller_of = |source: usize| known.partition_point(|&seller| seller < of_source[source]);
            if let Outcome::Short(plan) = &alone[index] {
                for source in (0..curves.len()).filter(|&source| !plan.amount(source).is_zero()) {
                    *sellers[seller_of(source)].committed.get_or_insert_default() += &plan.cost(source);
                }
                continue;
            }
            let first = offers.len();
            let need = *need;
            let at_least = problem.at_least();
            let is_of_use = |&(source, curve): &(usize, &Curve)| {
                !is_barred(of_source[source])
                    && curve.pieces.iter().any(|piece| piece.start.min(piece.cost(piece.most)) <= dearest)
            };
            for (source, curve) in curves.iter().enumerate().filter(is_of_use) {
                let rated = corners(curve, need).map(|amount| (curve.cost(amount) / amount.min(need.max(1.0)), amount));
                let lower = |best: (f64, f64), next: (f64, f64)| if next.0 <= best.0 { next } else { best };
                let (rate, best) = rated.reduce(lower).expect("an offer allows an amount");
                sellers[seller_of(source)].offers.push(offers.len());
                offers.push(Offer {
                    item: items.len(),
                    seller: seller_of(source),
                    source,
                    origin: offers.len(),
                    curve,
                    rate,
                    best,
                });
            }
            items.push(Item {
                index,
                problem,
                unit,
                need,
                at_least,
                scale: 1.0,
                offers: first..offers.len(),
                alone: &alone[index],
            });
        }
        let grains = |money: Number| (money * &catalogue.grains_per_money).to_f64();
        let constant = grains(sellers.iter().flat_map(|seller| &seller.committed).sum());
        let goods: f64 = offers.iter().map(|offer| offer.curve.dearest([0.0, f64::INFINITY])).sum();
        // The pieces under a curve fall short of it by far less than half.
        let ceiling = 2.0 * (constant + goods + grains(sellers.iter().map(|seller| &seller.terms.delivery_fee).sum()));
        let mut market = Self {
            max_sellers: given.max_sellers.unwrap_or(usize::MAX),
            grains_per_money: &catalogue.grains_per_money,
            fixed: Purchase::new(),
            constant,
            ceiling: ceiling + 1.0,
            is_exact: ceiling < EXACT && !catalogue.has_curves,
            may_top_up: items.iter().all(|item| item.at_least),
            rounding: rounding::margin(
                offers.len() + items.len() + sellers.len(),
                most_corners(&items, &offers, &sellers),
            ),
            items,
            offers,
            sellers,
        };
        (0..market.sellers.len()).for_each(|seller| market.read_terms(seller));
        let cost = |item: &Item<'_>| item.alone.lower_bound().map_or(0.0, Number::to_f64);
        let mean = market.items.iter().map(cost).sum::<f64>() / market.items.len() as f64;
        market.items.iter_mut().filter(|_| mean > 0.0).for_each(|item| {
            let size = cost(item) / mean + 0.1;
            item.scale = (size * size.sqrt()).sqrt();
        });
        market
    }

    /// Sets a seller's tariffs and modes by its terms.
    pub(super) fn read_terms(&mut self, seller: usize) {
        let Supplier { terms, committed, offers, .. } = &self.sellers[seller];
        let curves = || offers.iter().map(|&offer| self.offers[offer].curve);
        let reach: f64 = curves().map(|curve| curve.dearest([0.0, f64::INFINITY])).sum();
        let divisor = std::cell::LazyCell::new(|| {
            let costs = curves()
                .flat_map(|curve| curve.pieces.iter().flat_map(|piece| [piece.start, piece.slope * curve.step]));
            let include = |divisor: i64, cost: f64| divisor.common_divisor(&(cost as i64).max(0));
            if self.is_exact { costs.fold(0, include).max(1) as f64 } else { 1.0 }
        });
        let threshold = |spend: &Number| {
            let left = (spend - &committed.clone().unwrap_or_default()).max(Number::ZERO);
            let grains = (left * self.grains_per_money).ceil().to_f64();
            // Every spend is a multiple of the divisor.
            if grains == 0.0 { 0.0 } else { (grains / *divisor).ceil() * *divisor }
        };
        let paid = Tariff { fee: self.grains(&terms.delivery_fee), threshold: threshold(&terms.min_spend) };
        let free = Tariff { fee: 0.0, threshold: threshold(terms.highest_threshold()) };
        let is_within_reach = |tariff: Tariff| tariff.threshold <= reach * (1.0 + self.rounding);
        let has_free = paid.fee > 0.0 && terms.free_from.is_some() && is_within_reach(free);
        let has_paid = is_within_reach(paid) && !(has_free && free.threshold == 0.0);
        let costs_nothing = !terms.has_terms() && self.max_sellers >= self.sellers.len();
        let modes = match (Modes::from(has_paid) * PAID) | (Modes::from(has_free) * FREE) {
            open if committed.is_some() => open,
            _ if offers.is_empty() => CLOSED,
            open if costs_nothing => open,
            open => open | CLOSED,
        };
        (self.sellers[seller].tariffs, self.sellers[seller].modes) = ([paid, free], modes);
    }

    pub(super) fn grains(&self, money: &Number) -> f64 {
        (money * self.grains_per_money).to_f64()
    }

    pub(super) fn money(&self, grains: &IBig) -> Number {
        Number::from_big(grains.clone().into()).checked_div(self.grains_per_money).expect("a grain is above 0")
    }

    /// A node whose bound is above this holds no better plan.
    pub(super) fn cutoff(&self, search: &Search<'_, Purchase>) -> f64 {
        search.cutoff().min(self.ceiling)
    }

    pub(super) fn amount(&self, offer: usize, units: f64) -> Number {
        Number::from(units as i64) * self.items[self.offers[offer].item].unit
    }

    /// The reverse.
    pub(super) fn units(&self, offer: usize, amount: &Number) -> f64 {
        let unit = self.items[self.offers[offer].item].unit;
        amount.checked_div(unit).expect("a unit is above 0").to_f64()
    }

    /// What each seller is paid for goods, if it is used.
    pub(super) fn spends(&self, purchase: &[(usize, f64)]) -> Vec<Option<Number>> {
        let mut spends: Vec<_> = self.sellers.iter().map(|seller| seller.committed.clone()).collect();
        for &(index, units) in purchase {
            let offer = &self.offers[index];
            let cost = self.items[offer.item].problem.sources[offer.source].cost_at(&self.amount(index, units));
            *spends[offer.seller].get_or_insert_default() += &cost;
        }
        spends
    }

    /// Offers a purchase that meets every need to the search, if it keeps the terms.
    pub(super) fn propose(&self, purchase: &[(usize, f64)], search: &mut Search<'_, Purchase>) {
        let goods: f64 = purchase.iter().map(|&(offer, units)| self.offers[offer].curve.cost(units)).sum();
        if (self.constant + goods) * (1.0 - self.rounding) > search.cutoff() {
            return;
        }
        let spends = self.spends(purchase);
        let used = || spends.iter().zip(&self.sellers).filter_map(|(spend, seller)| Some((spend.as_ref()?, seller)));
        let total: Option<Number> = used().map(|(spend, seller)| Some(seller.terms.charge(spend)? + spend)).sum();
        if let Some(total) = total.filter(|_| used().count() <= self.max_sellers) {
            search.offer((total * self.grains_per_money).ceil().to_big().into_parts().0, self.whole(purchase));
        }
    }

    /// A purchase in a core as one in the whole market.
    pub(super) fn whole(&self, purchase: &[(usize, f64)]) -> Purchase {
        let own = purchase.iter().map(|&(offer, units)| (self.offers[offer].origin, units));
        self.fixed.iter().copied().chain(own).collect()
    }

    /// The plan of each item, by its index in the problem.
    pub(super) fn plans(&self, purchase: &Purchase) -> impl Iterator<Item = (usize, allocate::Plan)> {
        let mut amounts: Vec<_> =
            self.items.iter().map(|item| vec![Number::ZERO; item.problem.source_count()]).collect();
        for &(index, units) in purchase {
            amounts[self.offers[index].item][self.offers[index].source] = self.amount(index, units);
        }
        self.items.iter().zip(amounts).map(|(item, amounts)| {
            let cost = item.problem.total_cost(&amounts);
            (item.index, allocate::Plan::new(item.problem, amounts, cost, None))
        })
    }
}

/// At least the most [`corners`] that one item's offers have, plus the most that one seller's have.
fn most_corners(items: &[Item<'_>], offers: &[Offer<'_>], sellers: &[Supplier]) -> usize {
    let of_offer = |offer: usize| 2 * offers[offer].curve.pieces.len() + 2;
    let of_item = |item: &Item<'_>| item.offers.clone().map(of_offer).sum();
    let of_seller = |seller: &Supplier| seller.offers.iter().copied().map(of_offer).sum();
    items.iter().map(of_item).fold(0, usize::max) + sellers.iter().map(of_seller).fold(0, usize::max)
}

/// In rising order, the amounts between which both the cost and what counts toward the need are linear.
pub(super) fn corners(curve: &Curve, need: f64) -> impl Iterator<Item = f64> {
    curve.pieces.iter().flat_map(move |piece| {
        let around = (piece.least < need && need < piece.most).then(|| [curve.down(need), curve.up(need)]);
        [piece.least].into_iter().chain(around.into_iter().flatten()).chain([piece.most])
    })
}
