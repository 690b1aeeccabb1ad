//! `allocate` against a table over every total, with all forms of cost mixed at random.

mod common;

use std::collections::BTreeSet;

use common::{any_unit, fraction, seeded};
use leastcost::allocate::{self, Problem, Reason, Source};
use leastcost::{Limits, Number, Outcome};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

#[derive(Clone, Debug)]
enum Cost {
    Quadratic(i64, i64),
    Sliding(i64, i64),
    Breaks { breaks: Vec<(i64, i64)>, incremental: bool },
}

/// A source in small whole numbers.
#[derive(Clone, Debug)]
struct Row {
    cost: Cost,
    capacity: i64,
    fee: i64,
    minimum: i64,
    multiple: i64,
    must_run: bool,
}

impl Row {
    /// What a sliding cost is divided by.
    fn steps(&self) -> i64 {
        if matches!(self.cost, Cost::Sliding(..)) { (self.capacity - 1).max(1) } else { 1 }
    }

    /// The cost unit by unit, times `steps`, if the amount is allowed.
    fn cost(&self, amount: i64) -> Option<i64> {
        let lowest_break = if let Cost::Breaks { breaks, .. } = &self.cost { breaks[0].0 } else { 0 };
        if amount == 0 && !self.must_run {
            return Some(0);
        }
        if amount < self.minimum.max(lowest_break) || amount > self.capacity || amount % self.multiple != 0 {
            return None;
        }
        let steps = self.steps();
        let of_unit = |before: i64| match &self.cost {
            Cost::Quadratic(unit, square) => (unit + square * (2 * before + 1)) * steps,
            Cost::Sliding(first, last) => first * steps + (last - first) * before,
            Cost::Breaks { breaks, incremental } => {
                let reached = if *incremental { before } else { amount };
                breaks.iter().rfind(|(from, _)| *from <= reached).unwrap_or(&breaks[0]).1 * steps
            }
        };
        Some((0..amount).map(of_unit).sum::<i64>() + self.fee * steps)
    }

    /// The same source with amounts and money counted in other units.
    fn source(&self, unit: &Number, money: &Number) -> Source {
        let amount = |amount: i64| Number::from(amount) * unit;
        let rate = |rate: i64| (Number::from(rate) * money).checked_div(unit).unwrap();
        let source = match &self.cost {
            Cost::Quadratic(linear, square) => {
                Source::quadratic(rate(*linear), rate(*square).checked_div(unit).unwrap())
            }
            Cost::Sliding(first, last) => Source::sliding(self.capacity, rate(*first), rate(*last)),
            Cost::Breaks { breaks, incremental } => {
                let breaks = breaks.iter().rev().map(|&(from, price)| (amount(from), rate(price)));
                if *incremental { Source::incremental(breaks) } else { Source::all_units(breaks) }
            }
        };
        let limited = source.capacity(amount(self.capacity)).minimum(amount(self.minimum));
        limited.multiple(amount(self.multiple)).fixed_cost(Number::from(self.fee) * money).must_run(self.must_run)
    }
}

/// The least cost of each total.
fn table(rows: &[Row]) -> Vec<Option<Number>> {
    let steps: BTreeSet<_> = rows.iter().map(|row| i128::from(row.steps())).collect();
    let common: i128 = steps.into_iter().product();
    let least = rows.iter().fold(vec![Some(0)], |before, row| {
        let mut after: Vec<Option<i128>> = vec![None; before.len() + row.capacity as usize];
        for (amount, cost) in (0..=row.capacity).filter_map(|amount| Some((amount as usize, row.cost(amount)?))) {
            let cost = i128::from(cost) * (common / i128::from(row.steps()));
            for (best, earlier) in after[amount..].iter_mut().zip(&before) {
                if let Some(total) = earlier.map(|earlier| earlier + cost) {
                    *best = Some(best.map_or(total, |best| best.min(total)));
                }
            }
        }
        after
    });
    least.into_iter().map(|cost| Number::from(cost?).checked_div(&common.into())).collect()
}

/// Solves for several quantities, given in thousandths of the total capacity, both exactly and at least.
fn check(rows: &[Row], shares: &[usize], unit: &Number, money: &Number) {
    // A sliding cost is tied to units of 1.
    let unit = if rows.iter().any(|row| matches!(row.cost, Cost::Sliding(..))) { &1.into() } else { unit };
    let (table, scaled) = (table(rows), |total: usize| Number::from(total) * unit);
    let totals: Vec<_> = (0..table.len()).filter(|&total| table[total].is_some()).collect();
    for (quantity, at_least) in
        shares.iter().flat_map(|share| [false, true].map(|flag| (share * table.len() / 1000, flag)))
    {
        let sources = rows.iter().map(|row| row.source(unit, money)).collect();
        let problem = Problem::builder(sources, scaled(quantity)).at_least(at_least).build().unwrap();
        let outcome = allocate::solve(&problem, &Limits::default());
        let context = format!("quantity {quantity}, at least {at_least}");
        let Some(&most) = totals.last() else {
            return assert!(matches!(outcome.reason(), Some(Reason::CannotRun { .. })));
        };
        let allowed = &table[quantity.min(most)..=if at_least { most } else { quantity.min(most) }];
        match (&outcome, allowed.iter().flatten().min()) {
            (Outcome::Optimal(plan) | Outcome::Short(plan), Some(least)) => {
                assert_eq!(plan.total_cost(), &(least * money), "{context}");
                assert_eq!(matches!(outcome, Outcome::Short(_)), quantity > most);
                assert_eq!(plan.shortage(), &scaled(quantity.saturating_sub(most)));
                let amounts = plan.decisions();
                assert_eq!(amounts, Vec::from_iter((0..rows.len()).map(|row| plan.amount(row))));
                assert_eq!(problem.cost_of(&amounts).as_ref(), Ok(plan.total_cost()), "{context}");
                if let Some(row) = amounts.iter().position(|amount| !amount.is_zero()).filter(|_| quantity >= most) {
                    let mut fewer = amounts.clone();
                    fewer[row] = Number::ZERO;
                    assert!(problem.cost_of(&fewer).is_err(), "{context}");
                }
                for (at, (row, amount)) in rows.iter().zip(&amounts).enumerate() {
                    let units = amount.checked_div(unit).unwrap().to_i64().unwrap();
                    assert_eq!(row.cost(units).map(|cost| fraction(cost, row.steps()) * money), Some(plan.cost(at)));
                }
            }
            (Outcome::Infeasible(Reason::NoMix { below, above, proven: true, .. }), None) => {
                assert_eq!(*below, totals.iter().rfind(|&&total| total < quantity).copied().map(scaled), "{context}");
                assert_eq!(*above, totals.iter().find(|&&total| total > quantity).copied().map(scaled), "{context}");
            }
            (outcome, least) => panic!("{context}: {outcome:?}, but the table has {least:?}"),
        }
    }
}

/// Prices from a small range make for many ties.
fn any_cost(size: i64, price: i64) -> impl Strategy<Value = Cost> {
    let breaks = proptest::collection::btree_map(0..size, -1..price, 1..4);
    prop_oneof![
        (-1..price).prop_map(|unit| Cost::Quadratic(unit, 0)),
        (-1..price, -1..3i64).prop_map(|(unit, square)| Cost::Quadratic(unit, square)),
        (0..price, 0..price).prop_map(|(first, last)| Cost::Sliding(first, last)),
        (breaks, any::<bool>())
            .prop_map(|(breaks, incremental)| Cost::Breaks { breaks: breaks.into_iter().collect(), incremental }),
    ]
}

fn any_row(cost: impl Strategy<Value = Cost>, size: i64, fee: i64, multiples: Vec<i64>) -> impl Strategy<Value = Row> {
    let (fee, minimum) = (prop_oneof![Just(0), -2..fee], prop_oneof![Just(0), 0..size, Just(-1)]);
    (cost, 0..size, fee, minimum, select(multiples), 0..16).prop_map(
        |(cost, capacity, fee, minimum, multiple, luck)| {
            let minimum = if minimum < 0 { capacity } else { minimum };
            Row { cost, capacity, fee, minimum, multiple, must_run: luck == 0 }
        },
    )
}

fn with_copies(row: impl Strategy<Value = Row>, kinds: usize, copies: usize) -> impl Strategy<Value = Vec<Row>> {
    vec((row, prop_oneof![Just(1), 1..=copies]), 0..=kinds)
        .prop_map(|kinds| kinds.into_iter().flat_map(|(row, copies)| vec![row; copies]).collect())
}

fn sliding(capacity: i64, first: i64, last: i64) -> Row {
    Row { cost: Cost::Sliding(first, last), capacity, fee: 0, minimum: 0, multiple: 1, must_run: false }
}

fn shares() -> impl Strategy<Value = Vec<usize>> {
    vec(0..1050usize, 4)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn sliding_costs(rows in vec((0..14i64, 0..20i64, 0..20i64), 0..10), shares in shares(), money in any_unit()) {
        let rows: Vec<_> = rows.into_iter().map(|(capacity, first, last)| sliding(capacity, first, last)).collect();
        check(&rows, &shares, &1.into(), &money);
    }

    #[test]
    fn falling_costs_that_tie_on_average(rows in vec((8..12i64, 10..=20i64), 1..12), shares in shares()) {
        let rows: Vec<_> = rows.into_iter().map(|(capacity, first)| sliding(capacity, first, 20 - first)).collect();
        check(&rows, &shares, &1.into(), &1.into());
    }

    #[test]
    fn every_form_in_every_width(
        rows in with_copies(any_row(any_cost(16, 9), 16, 30, vec![1, 1, 1, 2, 3, 5]), 7, 5),
        shares in shares(), unit in any_unit(), money in any_unit(),
    ) {
        check(&rows, &shares, &unit, &money);
    }

    #[test]
    fn packs_with_few_prices(
        rows in with_copies(any_row((3..5i64).prop_map(|unit| Cost::Quadratic(unit, 0)), 60, 3, vec![1, 4, 6, 6, 10, 15]), 6, 4),
        shares in shares(),
    ) {
        check(&rows, &shares, &1.into(), &1.into());
    }
}

// Ranges this long are branched on, not listed.
proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn many_sources_with_much_the_same_fee(rows in vec((1..30i64, 20..23i64, 0..6i64), 32..80), shares in shares(), money in any_unit()) {
        let row = |(capacity, fee, kind): (i64, i64, i64)| {
            let minimum = if kind < 3 { capacity } else { 0 };
            Row { cost: Cost::Quadratic(1 + kind / 5, 0), fee, minimum, ..sliding(capacity, 0, 0) }
        };
        check(&rows.into_iter().map(row).collect::<Vec<_>>(), &shares, &1.into(), &money);
    }

    #[test]
    fn long_ranges_of_every_form(
        rows in with_copies(any_row(any_cost(600, 4), 600, 900, vec![1, 1, 1, 1, 2, 75]), 5, 3),
        shares in shares(), money in any_unit(),
    ) {
        check(&rows, &shares, &1.into(), &money);
    }

    #[test]
    fn long_ranges_in_mixed_packs(
        rows in with_copies(
            (vec(0..2i64, 3), any::<bool>(), 200..700i64, 0..3i64, select(vec![1, 2, 3, 4, 6, 7, 10, 12, 25, 30])).prop_map(
                |(drops, incremental, capacity, fee, multiple)| {
                    let breaks = vec![(1, 21 - drops[0]), (40, 20 - drops[1]), (300, 19 - drops[2])];
                    Row { cost: Cost::Breaks { breaks, incremental }, fee: 9 * fee, multiple, ..sliding(capacity, 0, 0) }
                },
            ),
            7, 2,
        ),
        shares in shares(),
    ) {
        check(&rows, &shares, &1.into(), &1.into());
    }

    #[test]
    fn generators_that_are_nearly_alike(
        rows in vec((1..3i64, 0..3i64, 0..3i64, 0..9i64, 0..90i64), 14..24), shares in shares(), money in any_unit(),
    ) {
        let row = |(size, more, minimum, price, fee): (i64, i64, i64, i64, i64)| {
            let (cost, minimum) = (Cost::Quadratic(600 + price, 3 - size), 16 * size + minimum);
            Row { cost, fee: 1500 * size + fee, minimum, ..sliding(40 * size + more, 0, 0) }
        };
        check(&rows.into_iter().map(row).collect::<Vec<_>>(), &shares, &1.into(), &money);
    }

    #[test]
    fn long_ranges_that_nearly_tie(
        rows in with_copies(
            (400..500i64, 0..4i64, 0..3i64, 0..3i64).prop_map(|(capacity, form, slide, fee)| match form {
                0 => sliding(capacity, 3 + slide, 3 - slide),
                1 => Row { cost: Cost::Quadratic(2, 0), fee: capacity + fee, ..sliding(capacity, 0, 0) },
                2 => Row { minimum: capacity - 200 * slide, fee, ..sliding(capacity, 3, 3) },
                _ => Row { minimum: 150, fee: 200 * slide, ..sliding(capacity, 2, 3) },
            }),
            5, 3,
        ),
        shares in shares(),
    ) {
        check(&rows, &shares, &1.into(), &1.into());
    }
}

proptest! {
    #![proptest_config(common::seeded(200))]

    #[test]
    fn the_general_solvers_agree(
        mut rows in with_copies(any_row(any_cost(16, 9), 16, 30, vec![1, 1, 1, 2, 3, 5]), 7, 3),
        quantity in 0..60i64, at_least: bool, money in common::any_money(),
    ) {
        rows.retain(|row| matches!(row.cost, Cost::Quadratic(_, 0) | Cost::Breaks { .. }));
        let sources = rows.iter().map(|row| row.source(&1.into(), &money)).collect();
        let problem = Problem::builder(sources, quantity).at_least(at_least).build().unwrap();
        common::assert_model_agrees(
            allocate::solve(&problem, &Limits::default()).lower_bound(),
            |model| problem.formulate(model, Default::default()),
            |amounts, solution| problem.cost_of(&common::values(amounts, solution)),
        );
    }
}
