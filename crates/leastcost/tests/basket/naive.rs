//! Small random baskets, and their least cost by listing every one.

use std::collections::BTreeSet;

use leastcost::allocate::basket::{self, Reason, Seller};
use leastcost::allocate::{Problem, Source};
use leastcost::{Limits, Number, Outcome};

/// Steele, Lea and Flood's SplitMix64.
struct Dice(u64);

impl Dice {
    fn below(&mut self, count: i64) -> i64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % count as u64) as i64
    }

    fn one_in(&mut self, count: i64) -> bool {
        self.below(count) == 0
    }

    /// Whole, in cents, or with more digits than a float has.
    fn money(&mut self, most: i64, style: i64) -> Number {
        match style {
            0 | 1 => self.below(most + 1).into(),
            2 | 3 => Number::scientific(self.below(100 * most), -2),
            _ => Number::from(self.below(most + 1)) + Number::scientific(self.below(3), -17),
        }
    }
}

/// No source gives more steps than this.
const MOST_STEPS: i64 = 6;

fn source(dice: &mut Dice, unit: &Number, style: i64, may_curve: bool) -> Source {
    let amount = |count: i64| Number::from(count) * unit;
    let capacity = amount(if dice.one_in(2) { MOST_STEPS } else { 1 + dice.below(MOST_STEPS) });
    let breaks = [dice.below(2), 2 + dice.below(2), 4 + dice.below(3)].map(|from| (amount(from), dice.money(6, style)));
    let source = match dice.below(if may_curve { 6 } else { 4 }) {
        0 => Source::all_units(breaks),
        1 => Source::incremental(breaks),
        4 => Source::quadratic(dice.money(6, style), dice.money(2, style)),
        5 if unit.to_i64() == Some(1) => Source::sliding(&capacity, dice.money(6, style), dice.money(6, style)),
        _ => Source::linear(dice.money(6, style)),
    };
    let source = source.capacity(capacity).multiple(amount(if dice.one_in(4) { 2 + dice.below(2) } else { 1 }));
    let source = if dice.one_in(5) { source.minimum(amount(dice.below(4))) } else { source };
    if dice.one_in(5) { source.fixed_cost(dice.money(5, style)) } else { source }
}

/// The number of sellers, the style of money, and whether sellers have thresholds.
fn kind(dice: &mut Dice) -> (i64, i64, bool) {
    (1 + dice.below(4), dice.below(5), !dice.one_in(4))
}

/// Whether a spend may miss its threshold by less than a float can tell.
pub fn has_thresholds_finer_than_floats(seed: u64) -> bool {
    matches!(kind(&mut Dice(seed)), (_, 4, true))
}

pub fn problem(seed: u64) -> basket::Problem {
    let dice = &mut Dice(seed);
    let ((count, style, has_thresholds), goal) = (kind(dice), dice.below(5));
    let seller = |_| {
        let seller = Seller::default().delivery_fee(if dice.one_in(4) { Number::ZERO } else { dice.money(12, style) });
        let seller = if has_thresholds && !dice.one_in(3) { seller.free_from(dice.money(35, style)) } else { seller };
        if has_thresholds && dice.one_in(2) { seller.min_spend(dice.money(20, style)) } else { seller }
    };
    let mut builder = basket::Problem::builder((0..count).map(seller).collect());
    for _ in 0..1 + dice.below(3) {
        let unit = Number::scientific(if dice.one_in(5) { 5 } else { 10 }, -1);
        let sellers: Vec<_> = (0..1 + dice.below(3)).map(|_| dice.below(count) as usize).collect();
        let sources = sellers.iter().map(|_| source(dice, &unit, style, !has_thresholds)).collect();
        let item = Problem::builder(sources, Number::from(dice.below(8)) * unit);
        builder = builder.item(item.at_least(goal < 2 || goal == 2 && dice.one_in(2)).build().unwrap(), sellers);
    }
    if dice.one_in(3) { builder.max_sellers(dice.below(4) as usize) } else { builder }.build().unwrap()
}

/// What each seller is paid for goods, if it is used.
type Spends = Vec<Option<Number>>;

/// Every way to buy an item, as the spends that it makes.
fn ways(problem: &basket::Problem, index: usize) -> BTreeSet<Spends> {
    let (item, sources) = (problem.item(index), 0..problem.item(index).source_count());
    let mut all = vec![Vec::new()];
    for source in sources.clone() {
        let amounts = (0..=MOST_STEPS).map(|steps| Number::from(steps) * item.multiple(source));
        let amounts = amounts.filter(|amount| Some(amount) <= item.capacity(source));
        all = amounts
            .flat_map(|amount| all.iter().map(move |before| [&before[..], std::slice::from_ref(&amount)].concat()))
            .collect();
    }
    all.retain(|amounts| item.cost_of(amounts).is_ok());
    let spends = |amounts: &Vec<Number>| {
        let mut spends = vec![None::<Number>; problem.seller_count()];
        for source in sources.clone().filter(|&source| !amounts[source].is_zero()) {
            *spends[problem.seller(index, source)].get_or_insert_default() += &cost(item, source, &amounts[source]);
        }
        spends
    };
    all.iter().map(spends).collect()
}

/// By the audit of a problem that has only this source.
fn cost(item: &Problem, source: usize, amount: &Number) -> Number {
    use leastcost::allocate::Pricing::*;
    let alone = match item.pricing(source) {
        Quadratic { unit_cost, quadratic_cost, .. } => Source::quadratic(unit_cost, quadratic_cost),
        Sliding { first_unit_cost, last_unit_cost, .. } => {
            Source::sliding(item.capacity(source).unwrap(), first_unit_cost, last_unit_cost)
        }
        Breaks { breaks, incremental, .. } => {
            let breaks = breaks.iter().map(|each| (&each.from_quantity, &each.unit_cost));
            if *incremental { Source::incremental(breaks) } else { Source::all_units(breaks) }
        }
        _ => unreachable!(),
    };
    let alone = Problem::builder(vec![alone.multiple(amount)], amount).build().unwrap();
    alone.cost_of(std::slice::from_ref(amount)).unwrap() + item.fixed_cost(source)
}

/// Every basket of the items that have a way.
fn baskets(problem: &basket::Problem) -> BTreeSet<Spends> {
    let mut all = BTreeSet::from([vec![None; problem.seller_count()]]);
    for ways in (0..problem.item_count()).map(|item| ways(problem, item)).filter(|ways| !ways.is_empty()) {
        let add =
            |(one, other): (&Option<Number>, &Option<Number>)| one.iter().chain(other).cloned().reduce(|a, b| a + b);
        let sums = all
            .iter()
            .flat_map(|before: &Spends| ways.iter().map(move |way| before.iter().zip(way).map(add).collect()));
        all = sums.collect();
    }
    all
}

/// Solves a random problem, and checks the outcome against the list.
pub fn compare(seed: u64) {
    let problem = problem(seed);
    if (0..problem.item_count()).map(|item| ways(&problem, item).len().max(1)).product::<usize>() > 20_000 {
        return;
    }
    let all = baskets(&problem);
    let keeps =
        |spends: &Spends, seller: usize| spends[seller].as_ref().is_none_or(|spend| spend >= problem.min_spend(seller));
    let valid = || all.iter().filter(|spends| (0..spends.len()).all(|seller| keeps(spends, seller)));
    let used = |spends: &Spends| spends.iter().flatten().count();
    let with_fee = |(seller, spend): (usize, &Option<Number>)| {
        let is_free = problem.free_from(seller).is_some_and(|from| Some(from) <= spend.as_ref());
        spend.as_ref().map(|spend| if is_free { spend.clone() } else { spend + problem.delivery_fee(seller) })
    };
    let allowed = valid().filter(|spends| problem.max_sellers().is_none_or(|most| used(spends) <= most));
    let least = allowed.map(|spends| spends.iter().enumerate().filter_map(with_fee).sum::<Number>()).min();

    let outcome = basket::solve(&problem, &Limits::default());
    assert_eq!(outcome.plan().map(|plan| plan.total_cost()), least.as_ref(), "{problem:?}");
    match &outcome {
        Outcome::Optimal(plan) | Outcome::Short(plan) => match problem.cost_of(&plan.decisions()) {
            Ok(cost) => assert_eq!(&cost, plan.total_cost()),
            Err(error) => assert!(error.violations().iter().all(|rule| ways(&problem, rule.row().unwrap()).is_empty())),
        },
        Outcome::Infeasible(Reason::TooFewSellers { sellers, proven: true, .. }) => {
            assert_eq!(Some(sellers.len()), valid().map(used).min());
        }
        Outcome::Infeasible(Reason::MinSpend { sellers, .. }) => {
            let is_possible = |but| {
                all.iter().any(|spends| sellers.iter().all(|&seller| Some(seller) == but || keeps(spends, seller)))
            };
            assert!(!is_possible(None) && sellers.iter().all(|&seller| is_possible(Some(seller))));
        }
        other => panic!("{other:?}"),
    }
}
