use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;

use super::*;
use crate::allocate::basket::{Problem, Seller};
use crate::allocate::{self, Source};
use crate::kernel::testing::seeded;
use crate::{Limits, Number};

/// A seller, a price, a capacity and a multiple.
type Quote = (usize, i64, i64, i64);

fn item(need: i64, quotes: &[Quote]) -> allocate::Problem {
    let source = |&(_, price, capacity, step): &Quote| Source::linear(price).capacity(capacity).multiple(step);
    allocate::Problem::builder(quotes.iter().map(source).collect(), need).build().unwrap()
}

/// Every way to make up a need.
fn allocations(need: i64, quotes: &[Quote]) -> Vec<Vec<Number>> {
    let Some((&(_, _, capacity, step), rest)) = quotes.split_first() else {
        return if need == 0 { vec![Vec::new()] } else { Vec::new() };
    };
    let amounts = (0..=need.min(capacity)).filter(|amount| amount % step == 0);
    let with =
        |amount: i64| allocations(need - amount, rest).into_iter().map(move |own| [vec![amount.into()], own].concat());
    amounts.flat_map(with).collect()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn agrees_with_pricing_every_purchase(
        terms in vec((0..12i64, weighted(0.8, 1..40i64), weighted(0.3, 1..25i64)), 4),
        items in vec((0..4i64, vec((0..4usize, 0..14i64, 1..4i64, prop_oneof![4 => Just(1i64), 1 => Just(2)]), 2..5)), 1..5),
    ) {
        let ways = Vec::from_iter(items.iter().map(|(need, quotes)| allocations(*need, quotes)));
        let seller = |&(fee, free_from, least): &(i64, Option<i64>, Option<i64>)| {
            free_from.into_iter().fold(Seller::default().delivery_fee(fee).min_spend(least.unwrap_or(0)), Seller::free_from)
        };
        let mut builder = Problem::builder(terms.iter().map(seller).collect());
        for (need, quotes) in &items {
            builder = builder.item(item(*need, quotes), quotes.iter().map(|quote| quote.0).collect());
        }
        let problem = builder.build().unwrap();
        let limits = Limits::default();
        let alone = Vec::from_iter(problem.items().map(|item| allocate::solve(item, &limits)));
        if ways.iter().any(Vec::is_empty) {
            return Ok(());
        }
        let market = Market::new(&problem, &Vec::from_iter(0..items.len()), &alone, None);
        let Some(carts) = Carts::of(&market) else { return Ok(()) };

        let longer = |purchases: Vec<Vec<Vec<Number>>>, ways: &Vec<Vec<Number>>| {
            let with = |purchase: &Vec<_>| Vec::from_iter(ways.iter().map(|way| [purchase.clone(), vec![way.clone()]].concat()));
            purchases.iter().flat_map(with).collect()
        };
        let purchases = ways.iter().fold(vec![Vec::new()], longer);
        let least = purchases.iter().filter_map(|purchase| problem.cost_of(purchase).ok()).min();

        let budget = limits.start();
        let mut search = Search::new(&budget, &market.money(&IBig::ONE));
        prop_assert_eq!(carts.search(0.0, &mut search), None);
        prop_assert_eq!(search.best().map(|(cost, _)| market.money(cost)), least);
    }
}
