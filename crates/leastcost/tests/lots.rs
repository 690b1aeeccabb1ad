//! `lots` against a table over stock levels, with every option mixed at random, and for every set of delivery periods.

mod common;

use std::collections::BTreeMap;

use common::{any_unit, seeded};
use leastcost::lots::{self, PerPeriod, Problem, Reason, joint};
use leastcost::{Limits, Number, Outcome};
use proptest::collection::{btree_map, vec};
use proptest::option::weighted;
use proptest::prelude::*;

type Column = Vec<Option<i64>>;

#[derive(Clone, Debug)]
struct Case {
    demand: Vec<i64>,
    /// Order, holding, unit and backlog.
    costs: [Column; 4],
    /// Receipts, capacity and largest stock.
    amounts: [Column; 3],
    opening: i64,
    lead_time: usize,
    safety: i64,
    min_order: i64,
    multiple: Option<i64>,
    closing: i64,
    /// By rising quantity. They replace the unit cost.
    breaks: Vec<(i64, i64)>,
    is_incremental: bool,
}

/// Absent from a share of the cases; otherwise constant, varying, or with holes.
fn column(len: usize, share: f64, values: std::ops::Range<i64>) -> impl Strategy<Value = Column> {
    let given = prop_oneof![
        2 => values.clone().prop_map(move |value| vec![Some(value); len]),
        2 => vec(values.clone().prop_map(Some), len),
        1 => vec(weighted(0.6, values), len),
    ];
    weighted(share, given).prop_map(move |column| column.unwrap_or(vec![None; len]))
}

/// Demand is below `size`, and each limit applies to about the share `limited` of the cases.
fn cases(periods: std::ops::Range<usize>, size: i64, limited: f64) -> impl Strategy<Value = Case> {
    (periods, prop_oneof![Just(3), Just(12 * size)]).prop_flat_map(move |(len, order_cost)| {
        let demand = vec(prop_oneof![1 => Just(0), 3 => 0..size], len);
        let costs = [(0.99, 0..order_cost), (0.95, 0..4), (0.5, 0..7), (0.4, 0..5)];
        let amounts = [(0.2, 0..size / 2 + 2), (limited, size / 3..2 * size), (limited / 2.0, size / 3..5 * size)];
        let columns =
            (costs.map(|(share, of)| column(len, share, of)), amounts.map(|(share, of)| column(len, share, of)));
        let rare = |share, most| weighted(share, 0..most).prop_map(Option::unwrap_or_default);
        let terms = (rare(0.5, 2 * size), rare(0.3, 4), rare(0.3, size), rare(limited, 3 * size / 2), rare(0.2, size));
        (demand, columns, terms, weighted(limited / 2.0, 1..6i64)).prop_map(
            |(demand, (costs, amounts), (opening, lead_time, safety, min_order, closing), multiple)| {
                let safety = if costs[3].iter().any(Option::is_some) { 0 } else { safety };
                Case {
                    demand,
                    costs,
                    amounts,
                    opening,
                    lead_time: lead_time as usize,
                    safety,
                    min_order,
                    multiple,
                    closing,
                    breaks: Vec::new(),
                    is_incremental: false,
                }
            },
        )
    })
}

/// The same with price breaks, which as a rule fall.
fn with_breaks(cases: impl Strategy<Value = Case>, size: i64) -> impl Strategy<Value = Case> {
    let breaks = btree_map(1..4 * size, 0..12i64, 1..5);
    (cases, breaks, any::<[bool; 4]>()).prop_map(|(mut case, breaks, [is_incremental, rises, anyhow, is_minimum])| {
        let (mut starts, mut prices): (Vec<_>, Vec<_>) = breaks.into_iter().unzip();
        if !(rises && anyhow) {
            prices.sort_by_key(|price| -price);
        }
        starts[0] *= i64::from(is_minimum);
        (case.min_order, case.multiple) = (case.min_order.max(starts[0]), case.multiple.or(Some(1)));
        Case { breaks: starts.into_iter().zip(prices).collect(), is_incremental, ..case }
    })
}

enum Naive {
    /// The cost, the arrivals, and all that is expedited.
    Plan(i64, Vec<i64>, i64),
    Unmet(usize, i64),
    Overfull(usize, i64),
}

impl Case {
    fn problem(&self, unit: &Number, money: &Number) -> Problem {
        let times = |column: &Column, by: &Number| match column.first() {
            Some(&Some(first)) if column.iter().all(|&value| value == Some(first)) => (Number::from(first) * by).into(),
            _ => PerPeriod::some(column.iter().map(|value| value.map(|value| Number::from(value) * by))),
        };
        let amount = |value: i64| Number::from(value) * unit;
        let ([order, holding, price, backlog], [receipts, capacity, max_stock]) = (&self.costs, &self.amounts);
        let demand = self.demand.iter().copied().map(amount);
        let builder = Problem::builder(demand, times(order, &(unit * money)), times(holding, money))
            .unit_cost(times(price, money))
            .backlog_cost(times(backlog, money))
            .receipts(times(receipts, unit))
            .capacity(times(capacity, unit))
            .max_stock(times(max_stock, unit))
            .opening_stock(amount(self.opening))
            .lead_time(self.lead_time)
            .safety_stock(amount(self.safety))
            .closing_stock(amount(self.closing))
            .min_order(amount(self.min_order));
        let breaks = self.breaks.iter().map(|&(from, price)| (amount(from), Number::from(price) * money));
        let builder = match self.is_incremental {
            _ if self.breaks.is_empty() => builder,
            true => builder.incremental(breaks),
            false => builder.all_units(breaks),
        };
        self.multiple.into_iter().fold(builder, |builder, multiple| builder.multiple(amount(multiple))).build().unwrap()
    }

    /// Unit by unit.
    fn value(&self, arrival: i64) -> Option<i64> {
        let price =
            |from: i64| self.breaks.iter().rfind(|each| each.0 <= from).or(self.breaks.first()).map(|each| each.1);
        price(0)?;
        (0..arrival).map(|unit| price(if self.is_incremental { unit } else { arrival })).sum()
    }

    /// Tries every arrival from every stock. Ties go to the lowest stock, from the last period back.
    fn naive(&self) -> Naive {
        let ([order, holding, price, backlog], [receipts, capacity, max_stock]) = (&self.costs, &self.amounts);
        let (len, pack) = (self.demand.len(), self.multiple.unwrap_or(1));
        let ample = |period: usize| {
            self.demand[period..].iter().sum::<i64>() + self.safety + self.closing + self.min_order + 2 * pack
        };
        let highest_break = self.breaks.last().map_or(0, |each| each.0);
        // For each stock: its cost, the stock before, the arrival and the shortage.
        let mut tables = vec![BTreeMap::from([(self.opening, (0, 0, 0, 0))])];
        for t in 0..len {
            let mut table = BTreeMap::new();
            for (&before, &(cost, ..)) in &tables[t] {
                let most = (ample(t) - before)
                    .max(self.min_order.max(highest_break) + pack)
                    .min(capacity[t].unwrap_or(i64::MAX));
                let sizes = (self.min_order.max(1)..=most).filter(|size| size % pack == 0 && t >= self.lead_time);
                for arrival in sizes.chain([0]) {
                    let stock = before + arrival + receipts[t].unwrap_or(0) - self.demand[t];
                    let expedites = t < self.lead_time && backlog.iter().all(Option::is_none);
                    let shortage = if expedites { (-stock).max(0) } else { 0 };
                    let stock = stock + shortage;
                    let rate = if stock < 0 { -backlog[t].unwrap_or(0) } else { holding[t].unwrap_or(0) };
                    let bought = order[t].unwrap_or(0) * arrival.signum()
                        + self.value(arrival).unwrap_or(price[t].unwrap_or(0) * arrival);
                    let way = (cost + bought + rate * stock, before, arrival, shortage);
                    table.entry(stock).and_modify(|known| *known = way.min(*known)).or_insert(way);
                }
            }
            let (lowest, most) = (*table.keys().next().unwrap(), max_stock[t].unwrap_or(i64::MAX));
            table.retain(|&stock, _| stock <= most);
            let Some(&highest) = table.keys().last() else { return Naive::Overfull(t, lowest - most) };
            let least = if t < self.lead_time { 0 } else { self.safety.max(self.closing * i64::from(t + 1 == len)) };
            table.retain(|&stock, _| stock >= least || (backlog[t].is_some() && t + 1 < len));
            if table.is_empty() {
                return Naive::Unmet(t, least - highest);
            }
            tables.push(table);
        }
        let (cost, mut stock) = tables[len].iter().map(|(&stock, way)| (way.0, stock)).min().unwrap();
        let (mut arrivals, mut expedited) = (vec![0; len], 0);
        for t in (0..len).rev() {
            let (_, before, arrival, shortage) = tables[t + 1][&stock];
            (stock, arrivals[t], expedited) = (before, arrival, expedited + shortage);
        }
        Naive::Plan(cost, arrivals, expedited)
    }

    fn check(&self, unit: &Number, money: &Number) -> Result<(), TestCaseError> {
        let (problem, amount) = (self.problem(unit, money), |value: i64| Number::from(value) * unit);
        match (lots::solve(&problem, &Limits::default()), self.naive()) {
            (outcome @ (Outcome::Optimal(_) | Outcome::Short(_)), Naive::Plan(cost, arrivals, expedited)) => {
                let (plan, periods) = (outcome.plan().unwrap(), 0..self.demand.len());
                let found: Vec<_> = periods.clone().map(|period| plan.arrival(period)).collect();
                prop_assert_eq!(plan.total_cost(), &(amount(cost) * money));
                prop_assert_eq!(&problem.cost_of(&found).unwrap(), plan.total_cost());
                prop_assert_eq!(&periods.map(|period| plan.cost(period)).sum::<Number>(), plan.total_cost());
                prop_assert!(!self.breaks.is_empty() || found == arrivals.into_iter().map(amount).collect::<Vec<_>>());
                prop_assert_eq!(plan.total_shortage(), amount(expedited));
                prop_assert_eq!(matches!(outcome, Outcome::Short(_)), expedited > 0);
                prop_assert!(plan.lot_for_lot_cost().is_none_or(|cost| cost >= plan.total_cost()));
            }
            (Outcome::Infeasible(Reason::Unmet { period, missing: by, .. }), Naive::Unmet(first, least))
            | (Outcome::Infeasible(Reason::Overfull { period, excess: by, .. }), Naive::Overfull(first, least)) => {
                prop_assert_eq!((period, by), (first, amount(least)));
            }
            (outcome, _) => prop_assert!(false, "the table does not agree with {outcome:?}"),
        }
        Ok(())
    }
}

/// Tries every set of delivery periods. The items without a plan must be named, and the others are then planned.
fn check_joint(mut items: Vec<Case>, fee: i64, unit: &Number, money: &Number) -> Result<(), TestCaseError> {
    let solve = |items: &[Case]| {
        let problems = items.iter().map(|item| item.problem(unit, money)).collect();
        let problem = joint::Problem::new(problems, Number::from(fee) * unit * money).unwrap();
        (joint::solve(&problem, &Limits::default()), problem)
    };
    let within = |item: &Case, set: u32| {
        let mut item = item.clone();
        item.amounts[1].iter_mut().enumerate().filter(|(t, _)| set >> t & 1 == 0).for_each(|(_, most)| *most = Some(0));
        if let Naive::Plan(cost, _, expedited) = item.naive() { Some((cost, expedited)) } else { None }
    };
    let unplanned: Vec<_> = (0..items.len()).filter(|&item| within(&items[item], u32::MAX).is_none()).collect();
    let named = solve(&items).0.reason().map_or(Vec::new(), |reason| reason.items.iter().map(|item| item.0).collect());
    prop_assert_eq!(named, unplanned);

    items.retain(|item| within(item, u32::MAX).is_some());
    let (outcome, problem) = solve(&items);
    let cost = |set: u32| {
        let costs: Option<i64> = items.iter().map(|item| Some(within(item, set)?.0)).sum();
        Some(costs? + fee * i64::from(set.count_ones()))
    };
    let (least, plan) = ((0..1 << problem.period_count()).filter_map(cost).min().unwrap(), outcome.plan().unwrap());
    prop_assert_eq!(plan.total_cost(), &(Number::from(least) * unit * money));
    prop_assert_eq!(&problem.cost_of(&plan.decisions()).unwrap(), plan.total_cost());
    // With too little memory for a search, the items are planned in turn.
    let cramped = joint::solve(&problem, &Limits::default().memory(200 * problem.period_count() * items.len()));
    prop_assert!(cramped.lower_bound().is_some_and(|bound| bound <= plan.total_cost()), "{cramped:?}");
    prop_assert!(cramped.plan().is_none_or(|own| problem.cost_of(&own.decisions()).as_ref() == Ok(own.total_cost())));
    let is_short = items.iter().any(|item| within(item, u32::MAX).unwrap().1 > 0);
    prop_assert_eq!((matches!(outcome, Outcome::Short(_)), outcome.is_optimal()), (is_short, !is_short));
    Ok(())
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn joint_deliveries_match_every_set_of_periods(
        items in vec(prop_oneof![cases(0..7, 5, 0.4).boxed(), cases(5..7, 5, 0.1).boxed(), with_breaks(cases(5..7, 4, 0.2), 3).boxed()], 0..6),
        fee in 0..40i64, unit in any_unit(), money in any_unit(),
    ) {
        check_joint(items, fee, &unit, &money)?;
    }

    #[test]
    fn long_horizons_with_price_breaks_match_the_table(case in with_breaks(cases(14..22, 9, 0.3), 9)) {
        case.check(&1.into(), &1.into())?;
    }
}

#[test]
fn price_breaks_bring_a_step_of_the_finest_decimal_place() {
    let problem =
        Problem::builder([common::number("12.50"), 7.into()], 1, 1).all_units([(5, 3), (10, 4)]).build().unwrap();
    assert_eq!((problem.multiple(), problem.min_order()), (Some(&common::number("0.1")), &5.into()));
    let error = Problem::builder([1], 1, 1).incremental([(5, 3), (5, 4)]).build().unwrap_err();
    assert_eq!(error.to_string(), "from_quantity: the break at 5 has two prices, 3 and 4; keep one");
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn price_breaks_match_the_table(case in with_breaks(cases(0..7, 6, 0.3), 5), unit in any_unit(), money in any_unit()) {
        case.check(&unit, &money)?;
    }

    #[test]
    fn short_horizons_match_the_table(case in cases(0..9, 7, 0.5), unit in any_unit(), money in any_unit()) {
        case.check(&unit, &money)?;
    }

    #[test]
    fn plans_without_limits_match_the_table(case in cases(1..16, 4, 1e-9), unit in any_unit(), money in any_unit()) {
        case.check(&unit, &money)?;
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    /// These have enough pieces for a pass to make some coarse.
    #[test]
    fn long_horizons_match_the_table(case in cases(25..45, 24, 0.7), unit in any_unit()) {
        case.check(&unit, &1.into())?;
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    /// These get the linear relaxation and the beam search.
    #[test]
    fn dear_orders_match_the_table(days in vec((1..5i64, 4..10i64), 256..270), owes in any::<bool>(), unit in any_unit()) {
        let every = |value: Option<i64>| vec![value; days.len()];
        let costs = [Some(9000), Some(1), None, owes.then_some(2)].map(every);
        let amounts = [every(None), days.iter().map(|day| Some(day.1)).collect(), every(Some(150))];
        let demand = days.iter().map(|day| day.0).collect();
        let (multiple, closing, breaks, is_incremental) = Default::default();
        let (opening, lead_time, safety, min_order) = (9, 0, 0, 3);
        let case = Case { demand, costs, amounts, opening, lead_time, safety, min_order, multiple, closing, breaks, is_incremental };
        case.check(&unit, &1.into())?;
    }
}

proptest! {
    #![proptest_config(common::seeded(150))]

    #[test]
    fn the_general_solvers_agree(
        case in prop_oneof![cases(0..9, 7, 0.5).boxed(), cases(1..16, 4, 1e-9).boxed(), with_breaks(cases(0..7, 6, 0.3), 5).boxed()],
        money in common::any_money(),
    ) {
        let problem = case.problem(&1.into(), &money);
        common::assert_model_agrees(
            lots::solve(&problem, &Limits::default()).lower_bound(),
            |model| problem.formulate(model, Default::default()),
            |arrivals, solution| problem.cost_of(&common::values(arrivals, solution)),
        );
    }

    #[test]
    fn and_on_joint_deliveries(items in vec(cases(0..6, 5, 0.2), 0..4), fee in 0..40i64, money in common::any_money()) {
        let items = items.iter().map(|item| item.problem(&1.into(), &money)).collect();
        let problem = joint::Problem::new(items, Number::from(fee) * money).unwrap();
        common::assert_model_agrees(
            joint::solve(&problem, &Limits::default()).lower_bound(),
            |model| problem.formulate(model, [], Default::default()),
            |items, solution| problem.cost_of(&Vec::from_iter(items.iter().map(|item| common::values(item, solution)))),
        );
    }
}
