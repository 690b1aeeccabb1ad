use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::kernel::testing::seeded;
use crate::lots::joint::item::Solution;
use crate::lots::scales::Scales;
use crate::lots::{self, joint};
use crate::{Limits, Number};

const PERIODS: usize = 7;

/// With `is_limited`, it may have a capacity, which the diagram leaves out.
fn any_item(is_limited: bool) -> impl Strategy<Value = lots::Problem> {
    let sizes = (prop_oneof![Just(1), Just(1000)], 1..5i64, 0..25i64, 0..12i64);
    let costs = (0..6i64, 0..3i64, vec(0..2i64, PERIODS));
    (vec(0..12i64, PERIODS), sizes, costs, 0..3usize, any::<[bool; 2]>()).prop_map(
        move |(demand, sizes, costs, lead_time, limits)| {
            let ((scale, pack, least, stock), (order_cost, holding_cost, falls)) = (sizes, costs);
            let prices = (0..PERIODS).map(|period| falls[period..].iter().sum::<i64>());
            let demand = demand.iter().map(|units| units * scale + scale / 7);
            let mut item = lots::Problem::builder(demand, order_cost * scale, holding_cost)
                .unit_cost(lots::PerPeriod::each(prices));
            item = item
                .multiple(pack)
                .min_order(least * scale.min(if limits[0] { 1 } else { scale }))
                .opening_stock(stock)
                .lead_time(lead_time);
            item = if limits[0] { item.max_stock(30 * scale) } else { item };
            if limits[1] && is_limited { item.capacity(30 * scale) } else { item }.build().unwrap()
        },
    )
}

fn supplier_of(problem: &joint::Problem) -> Supplier<'_, i128> {
    Supplier::new(problem, Scales::shared(problem.items(), problem.delivery_fee()), 1)
}

/// The cost of each choice of periods that has a plan, with the items' levels.
fn every_choice(supplier: &Supplier<'_, i128>, budget: &Budget<'_>) -> Vec<(i128, usize, Levels<i128>)> {
    let priced = |choice: usize| {
        let open: Vec<_> = (0..PERIODS).map(|period| (choice >> period & 1 == 1).then_some(0)).collect();
        let (mut cost, mut levels, mut solution) =
            (supplier.fees(choice.count_ones() as usize), Vec::new(), Solution::default());
        for item in &supplier.items {
            cost += item.solve(&open, &mut solution, budget).ok()?;
            levels.push(solution.levels());
        }
        Some((cost, choice, levels))
    };
    (0..1 << PERIODS).filter_map(priced).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn no_bound_is_above_the_cheapest_plan_that_it_holds_for(items in vec(any_item(true), 1..4), fee in 1..40i64, start in any::<prop::sample::Index>()) {
        let (problem, limits) = (joint::Problem::new(items, fee).unwrap(), Limits::default());
        let supplier = supplier_of(&problem);
        let choices = every_choice(&supplier, &limits.start());
        prop_assume!(!choices.is_empty());
        prop_assert!(applies(&supplier));
        let ladders: Vec<_> = supplier.items.iter().zip(&start.get(&choices).2).map(|(item, own)| Ladder::new(&item.horizon, own)).collect();
        let mut diagram = Diagram::new(&supplier, &ladders, 1);
        for _ in 0..6 {
            prop_assert!(diagram.prices.ascend(2, &|| true));
            let bounds = diagram.bounds(&|| true).unwrap();
            for (cost, choice, _) in &choices {
                for (period, bounds) in bounds.iter().enumerate() {
                    prop_assert!(bounds[choice >> period & 1] <= IBig::from(*cost));
                }
            }
            diagram.prices.refine(1.7);
        }
    }

    #[test]
    fn what_is_fixed_leaves_a_cheapest_plan(items in vec(any_item(false), 1..4), fee in 1..40i64) {
        let (problem, limits) = (joint::Problem::new(items, fee).unwrap(), Limits::default());
        let (supplier, budget) = (supplier_of(&problem), limits.start());
        let choices = every_choice(&supplier, &budget);
        prop_assume!(!choices.is_empty());
        let (dearest, _, levels) = choices.iter().max().unwrap().clone();
        let mut search = Search::new(&budget, &1.into());
        search.offer(dearest.into(), levels);
        let (mut bound, mut fixed) = (IBig::ZERO, [None; PERIODS]);
        tighten(&supplier, &budget, &mut search, &mut bound, &mut fixed);
        let agrees = |choice: usize| (0..PERIODS).all(|period| fixed[period] != Some(choice >> period & 1 == 0));
        let left = choices.iter().filter(|(_, choice, _)| agrees(*choice)).map(|(cost, ..)| IBig::from(*cost));
        let least = IBig::from(choices.iter().min().unwrap().0);
        prop_assert_eq!(left.chain([search.best().unwrap().0.clone()]).min(), Some(least.clone()));
        prop_assert!(bound <= least);
    }
}

/// The tree alone takes some sixty times as long on this.
#[test]
fn a_year_of_frequent_deliveries_is_proven_alike_on_any_number_of_threads() {
    let item = |index: i64| {
        let (mean, pack) = (3 + index * 7 % 13, [4, 6, 12][index as usize % 3]);
        let demand = (0..52).map(|week| mean + (week * week * (index + 3) + week) % 5 - 2);
        let item = lots::Problem::builder(demand, 2, Number::scientific(3 + index % 5, -2));
        item.multiple(pack).min_order(mean * (2 + index % 3)).build().unwrap()
    };
    let problem = joint::Problem::new((0..20).map(item).collect(), 7).unwrap();
    let [one, other] = [1, 3].map(|threads| joint::solve(&problem, &Limits::default().threads(threads)));
    assert!(matches!(one, crate::Outcome::Optimal(_)));
    assert_eq!(one.plan().unwrap().delivery_periods(), other.plan().unwrap().delivery_periods());
}
