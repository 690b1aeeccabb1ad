//! The tree against trying every set, on a small covering problem whose bound is weak enough to need many rounds.

use std::time::Duration;

use dashu_int::IBig;
use proptest::collection::vec;
use proptest::prelude::*;

use super::{Open, Relaxation, Search, branch_and_bound};
use crate::Limits;
use crate::kernel::testing::seeded;

/// Choose things, each with a cost and a size, whose sizes reach `need`.
#[derive(Debug)]
struct Covering {
    things: Vec<(u32, u32)>,
    need: u32,
    /// What a node claims to take, which decides how deep a task dives.
    work: usize,
}

impl Covering {
    /// The cost and the size of a set.
    fn totals(&self, set: u32) -> (u32, u32) {
        let members = self.things.iter().enumerate().filter(|(place, _)| set >> place & 1 == 1);
        members.fold((0, 0), |(cost, size), (_, own)| (cost + own.0, size + own.1))
    }

    fn least_cost(&self) -> Option<IBig> {
        let covers = (0..1 << self.things.len()).map(|set| self.totals(set)).filter(|&(_, size)| size >= self.need);
        covers.map(|(cost, _)| cost.into()).min()
    }

    /// The best plan with its cost, and the bound if the search was stopped.
    fn solve(&self, limits: &Limits) -> (Option<(IBig, u32)>, Option<IBig>) {
        let budget = limits.start();
        let mut search = Search::new(&budget, &1.into());
        let stopped = branch_and_bound(self, Open { bound: 0.0, node: (0, 0) }, 0, &mut search);
        (search.best().map(|(cost, &set)| (cost.clone(), set)), stopped)
    }
}

impl Relaxation for Covering {
    /// How many things are decided, and the set of those that are taken.
    type Node = (usize, u32);
    type Plan = u32;

    fn branch(&self, open: Open<Self::Node>, search: &mut Search<'_, u32>) -> Vec<Open<Self::Node>> {
        let (decided, set) = open.node;
        let (cost, size) = self.totals(set);
        search.spend(self.work);
        if size >= self.need {
            search.offer(cost.into(), set);
        }
        if size >= self.need || decided == self.things.len() {
            return Vec::new();
        }
        [set, set | 1 << decided].map(|set| Open { bound: self.totals(set).0.into(), node: (decided + 1, set) }).into()
    }

    fn bytes(&self, _: &Self::Node) -> usize {
        100
    }
}

fn any_covering() -> impl Strategy<Value = Covering> {
    let work = prop_oneof![Just(0), Just(500_000), Just(5_000_000)];
    (vec((0..20u32, 1..10u32), 0..10), 0..35u32, work).prop_map(|(things, need, work)| Covering { things, need, work })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_cheapest_set_is_found_and_proven(covering in any_covering()) {
        let (best, stopped) = covering.solve(&Limits::default());
        prop_assert_eq!(stopped, None);
        prop_assert_eq!(best.map(|(cost, _)| cost), covering.least_cost());
    }

    #[test]
    fn threads_do_not_change_which_of_equal_plans_is_found(covering in any_covering()) {
        prop_assert_eq!(covering.solve(&Limits::default().threads(3)), covering.solve(&Limits::default()));
    }

    #[test]
    fn a_search_that_is_cut_short_brackets_the_least_cost(
        covering in any_covering(),
        looks in 0..60usize,
        bytes in 0..4000usize,
    ) {
        let Some(least) = covering.least_cost() else { return Ok(()) };
        for limits in [Limits::default().looks(looks), Limits::default().memory(bytes)] {
            let (best, stopped) = covering.solve(&limits);
            let cost = best.map(|(cost, _)| cost);
            match stopped {
                Some(bound) => prop_assert!(bound <= least && cost.is_none_or(|cost| bound < cost)),
                None => prop_assert_eq!(cost.as_ref(), Some(&least)),
            }
        }
    }

    #[test]
    fn a_gap_ends_the_search_only_within_it(covering in any_covering()) {
        if let (best, Some(bound)) = covering.solve(&Limits::default().gap(0.25)) {
            let (cost, _) = best.unwrap();
            prop_assert!(Some(&bound) <= covering.least_cost().as_ref());
            prop_assert!(3 * cost <= 4 * bound);
        }
    }
}

#[test]
fn without_time_the_root_is_the_bound() {
    let covering = Covering { things: vec![(5, 1)], need: 1, work: 0 };
    assert_eq!(covering.solve(&Limits::default().time(Duration::ZERO)), (None, Some(IBig::ZERO)));
}
