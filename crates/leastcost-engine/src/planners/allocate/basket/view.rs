//! A basket's plan as carts: the lists of sellers and of orders, and sentences.

use std::borrow::Cow;
use std::sync::Arc;

use leastcost::Number;
use leastcost::allocate::basket::{Plan, Reason};
use leastcost::internal::{NumberExt, TopUp, saving_with_surplus, top_ups};
use leastcost_table::diagnostics::words::{agree, amount, count, list, saved, shortened};
use leastcost_table::diagnostics::{Message, Term};
use leastcost_table::says;

use super::super::columns::{AT_LEAST, MAX_SELLERS};
use super::Basket;
use crate::planner::{List, Pricing, SharedView, views};
use crate::value::{Shape, Value};

/// The index of the list of sellers. The other is that of orders.
const SELLERS: usize = 0;
/// The most carts whose surplus is spelt out.
const MOST_TOP_UPS: usize = 8;

pub(super) fn lists(has_items: bool, has_sources: bool) -> Vec<List> {
    let seller = Shape::Text.named("seller");
    let sellers = [Shape::Number.named("lines"), Shape::Money.named("spend"), Shape::Money.named("delivery_fee")];
    let names = [("item", has_items), ("source", has_sources)].into_iter().filter(|(_, is_there)| *is_there);
    let orders = names.map(|(name, _)| Shape::Text.named(name)).chain(super::super::view::HEADINGS.into_iter().skip(1));
    let list = |name, headings| List { leads: true, ..List::new(name, headings) };
    vec![
        list("sellers", [seller.clone()].into_iter().chain(sellers).collect()),
        List { has_kept: true, ..list("orders", [seller].into_iter().chain(orders).collect()) },
    ]
}

impl Basket {
    /// A seller's name, for a sentence.
    pub(super) fn name(&self, seller: usize) -> Cow<'_, str> {
        shortened(&self.sellers[seller].1, 40)
    }

    fn item_name(&self, member: usize) -> Cow<'_, str> {
        shortened(self.items[member].group.group_name().unwrap_or("the item"), 40)
    }

    fn money(&self, value: &Number) -> String {
        self.items[0].group.money(value)
    }
}

pub(super) struct Carts {
    basket: Arc<Basket>,
    plan: Arc<Plan>,
    lower_bound: Option<Number>,
    /// The seller, the member and the source of each row that buys something, in that order.
    lines: Vec<[usize; 3]>,
    /// Each seller that is used, with its number of lines.
    used: Vec<(usize, usize)>,
}

impl Carts {
    pub(super) fn new(basket: Arc<Basket>, plan: Arc<Plan>, lower_bound: Option<Number>) -> Self {
        let mut lines = Vec::new();
        for (member, item) in basket.items.iter().enumerate() {
            let taken = |&source: &usize| plan.item(member).is_ok_and(|own| !own.amount(source).is_zero());
            lines.extend(
                (0..item.count()).filter(taken).map(|source| [basket.problem.seller(member, source), member, source]),
            );
        }
        lines.sort_unstable();
        let used = lines.chunk_by(|one, other| one[0] == other[0]).map(|cart| (cart[0][0], cart.len())).collect();
        Self { basket, plan, lower_bound, lines, used }
    }

    fn top_up(&self, TopUp { seller, extras, cost, is_for_minimum }: TopUp) -> String {
        let (basket, problem) = (&self.basket, &self.basket.problem);
        let extras = list(
            extras.iter().map(|(member, extra)| format!("{} more of {}", amount(extra), basket.item_name(*member))),
        );
        let (name, price) = (basket.name(seller), basket.money(&cost));
        match problem.free_from(seller).filter(|_| !is_for_minimum) {
            Some(free_from) => {
                let (free_from, saving) = (basket.money(free_from), problem.delivery_fee(seller) - &cost);
                let saving = basket.money(&saving);
                format!(
                    "To reach free delivery from {name} at {free_from}, buy {extras} for {price}, which saves {saving}."
                )
            }
            None => {
                let least = basket.money(problem.min_spend(seller));
                format!("To reach the minimum spend of {name}, {least}, buy {extras} for {price}.")
            }
        }
    }

    fn shortages(&self) -> impl Iterator<Item = String> {
        (0..self.basket.items.len()).filter_map(|member| {
            let shortage = Some(self.plan.item(member).ok()?.shortage()).filter(|shortage| !shortage.is_zero())?;
            Some(format!("{} of {}", amount(shortage), self.basket.item_name(member)))
        })
    }
}

impl SharedView for Carts {
    fn costs(&self) -> Vec<(&'static str, Number)> {
        vec![("delivery", self.used.iter().map(|&(seller, _)| self.plan.delivery_fee(seller)).sum())]
    }

    fn row_count(&self, list: usize) -> usize {
        if list == SELLERS { self.used.len() } else { self.lines.len() }
    }

    fn row<'a>(&'a self, list: usize, row: usize, values: &mut Vec<Value<'a>>) {
        let name = |seller: usize| Value::from(self.basket.sellers[seller].1.as_str());
        if list == SELLERS {
            let (seller, lines) = self.used[row];
            let figures = [lines.into(), self.plan.spend(seller), self.plan.delivery_fee(seller)];
            return values.extend([name(seller)].into_iter().chain(figures.map(Value::from)));
        }
        let [seller, member, source] = self.lines[row];
        let (item, plan) = (&self.basket.items[member], self.plan.item(member).expect("something of it is bought"));
        let (amount, cost) = (plan.amount(source), plan.cost(source));
        let average = cost.shown_quotient(&amount);
        values.push(name(seller));
        values.extend(item.group.group_name().map(Value::from));
        values.extend(item.group.table().stored(&super::SELLER).map(|_| item.name(source)));
        values.extend([amount.into(), cost.into(), average.into()]);
    }

    fn input_row(&self, _: usize, row: usize) -> (usize, Option<usize>) {
        let [_, member, source] = self.lines[row];
        (self.basket.groups[member], Some(self.basket.items[member].row_of(source)))
    }

    fn advice(&self) -> Option<(Term, Number)> {
        Some((AT_LEAST.flag(), saving_with_surplus(&self.plan)?))
    }

    fn sentences(&self, all: &[Box<dyn SharedView>]) -> Vec<String> {
        let (all, basket) = (views::<Self>(all), &self.basket);
        let lines: usize = all.clone().map(|carts| carts.lines.len()).sum();
        let names = all.clone().flat_map(|carts| carts.used.iter().map(|&(seller, _)| carts.basket.name(seller)));
        let mut sentences =
            Vec::from_iter((lines > 0).then(|| format!("Order {} from {}.", count(lines, "line"), list(names))));

        let mut extras =
            all.clone().flat_map(|carts| top_ups(&carts.plan).into_iter().map(move |top_up| (carts, top_up)));
        sentences.extend(extras.by_ref().take(MOST_TOP_UPS).map(|(carts, top_up)| carts.top_up(top_up)));
        let more = extras.count();
        sentences.extend(
            (more > 0).then(|| format!("{} topped up too.", count(more, "more cart") + agree(more, " is", " are"))),
        );

        // The summary describes a lone item itself.
        let has_several = basket.items[0].group.inputs().group_count() > 1;
        let shortages = list(all.clone().flat_map(Self::shortages));
        sentences
            .extend((has_several && !shortages.is_empty()).then(|| format!("The sellers are short by {shortages}.")));
        let total: Number = all.clone().map(|carts| carts.plan.total_cost()).sum();
        if has_several && all.clone().any(|carts| carts.lower_bound.is_some()) {
            let bound = all.clone().map(|carts| carts.lower_bound.as_ref().unwrap_or(carts.plan.total_cost())).sum();
            sentences.push(format!("A limit ended the search. No plan costs less than {}.", basket.money(&bound)));
        }
        let usual: Option<Number> = all.map(|carts| carts.plan.cost_item_by_item()).sum();
        sentences.extend((lines > 0).then(|| match usual {
            None => "Taking each item where it is cheapest would break a minimum spend or the limit on sellers.".into(),
            Some(usual) => {
                let saving = saved(&usual, &total, |saving| basket.money(saving));
                format!("This saves {saving} over taking each item where it is cheapest.")
            }
        }));
        sentences
    }
}

pub(super) fn explain(reason: &Reason, basket: &Basket) -> Message {
    match reason {
        Reason::TooFewSellers { sellers, proven, .. } => {
            let most = basket.problem.max_sellers().expect("there is a limit");
            let found = if *proven { "" } else { " found before a limit ended the search" };
            let names = list(sellers.iter().map(|&seller| basket.name(seller)));
            let fewest = (!sellers.is_empty()).then(|| {
                format!(
                    "; the fewest{found} that would do {} {}: {names}",
                    agree(sellers.len(), "is", "are"),
                    sellers.len()
                )
            });
            says![Term::Value(MAX_SELLERS.name, most.to_string()), " allows too few sellers", fewest]
        }
        Reason::MinSpend { sellers, nearest, .. } => {
            let named = |&seller: &usize| {
                format!("{} ({})", basket.name(seller), basket.money(basket.problem.min_spend(seller)))
            };
            let advice =
                (!basket.problem.item(0).at_least()).then(|| says!["; ", AT_LEAST.flag(), " allows buying more"]);
            let (names, spends) = (list(sellers.iter().map(named)), agree(sellers.len(), "spend", "spends"));
            let nearest = nearest.as_ref().map(|(seller, spend)| {
                format!("; the highest that would do for {} is {}", basket.name(*seller), basket.money(spend))
            });
            says!["the items cannot be bought without falling below the minimum {spends} of {names}", nearest, advice]
        }
        other => other.to_string().into(),
    }
}
