//! Random problems in small whole numbers, and naive ways to solve and check them.

use crate::common::any_unit;
use leastcost::depots::{Builder, Direction, Problem, Reason, Site, solve};
use leastcost::{Limits, Number};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;

/// Goods go to their own or a later row.
pub fn quadratic(rows: &[[u64; 3]]) -> Number {
    let mut best = vec![Number::ZERO];
    for (depot, &[position, _, build_cost]) in rows.iter().enumerate() {
        let mut haul = Number::ZERO;
        let options = (0..=depot).rev().map(|first| {
            haul += &(Number::from(position - rows[first][0]) * Number::from(rows[first][1]));
            &best[first] + &haul
        });
        best.push(options.min().unwrap() + Number::from(build_cost));
    }
    let served = rows.iter().rposition(|row| row[1] > 0).map_or(0, |last| last + 1);
    best[served..].iter().min().unwrap().clone()
}

/// Rows whose numbers have up to 62 bits, with runs of empty sites and of equal positions.
pub fn any_rows() -> impl Strategy<Value = Vec<[u64; 3]>> {
    let value = |bits: u32| prop_oneof![1 => Just(0), 2 => 0..1u64 << bits];
    [1..55u32, 1..63, 1..63].prop_flat_map(move |bits| vec(bits.map(value), 0..120)).prop_map(|mut rows| {
        (1..rows.len()).for_each(|row| rows[row][0] += rows[row - 1][0]);
        rows
    })
}

/// A problem in small whole numbers, which the tests price by themselves.
#[derive(Clone, Debug)]
pub struct Case {
    pub rows: Vec<Row>,
    pub direction: Direction,
    pub haul_cost: i64,
    pub max_distance: Option<i64>,
    /// Of length and of quantity.
    pub units: [Number; 2],
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub position: i64,
    pub quantity: i64,
    pub build_cost: Option<i64>,
    pub required: bool,
}

/// Up to `most` sites, from all ties to hardly any.
pub fn any_case(most: usize) -> impl Strategy<Value = Case> {
    let size = most as i64;
    let kinds = (select(vec![size / 2, size, 20 * size]), select(vec![1, 4, 300i64]), select(vec![0, 3, 40, 9000i64]));
    (kinds, select(vec![0.6, 0.9, 0.999]), select(vec![0.0, 1.5 / most as f64])).prop_flat_map(
        move |((end, quantity, cost), buildable, required)| {
            let quantity = prop_oneof![1 => Just(0), 3 => 1..=quantity];
            let row =
                (-end..end, quantity, weighted(buildable, 0..=cost), proptest::bool::weighted(required)).prop_map(
                    |(position, quantity, build_cost, required)| Row { position, quantity, build_cost, required },
                );
            let direction = select(vec![Direction::Forward, Direction::Backward, Direction::Both, Direction::Both]);
            let reach = weighted(0.5, prop_oneof![0..end, 0..=end / 5]);
            (vec(row, 0..=most), direction, 0..4i64, reach, [any_unit(), any_unit()]).prop_map(
                |(rows, direction, haul_cost, max_distance, units)| Case {
                    rows,
                    direction,
                    haul_cost,
                    max_distance,
                    units,
                },
            )
        },
    )
}

impl Case {
    pub fn money(&self, cost: i64) -> Number {
        &self.units[0] * &self.units[1] * Number::from(cost)
    }

    pub fn problem(&self, max_depots: Option<usize>) -> Problem {
        let length = |length: i64| &self.units[0] * Number::from(length);
        let site = |row: &Row| {
            let site = Site::new(length(row.position), &self.units[1] * Number::from(row.quantity));
            row.build_cost.into_iter().fold(site.required(row.required), |site, cost| site.build_cost(self.money(cost)))
        };
        let builder = Problem::builder(self.rows.iter().map(site).collect(), self.direction).haul_cost(self.haul_cost);
        let builder = self.max_distance.map(length).into_iter().fold(builder, Builder::max_distance);
        max_depots.into_iter().fold(builder, Builder::max_depots).build().unwrap()
    }

    /// How far a row's goods go to the nearest of `depots` that the direction allows.
    pub fn distance<'a>(&self, row: &Row, depots: impl IntoIterator<Item = &'a Row>) -> Option<i64> {
        let allowed = |offset: &i64| match self.direction {
            Direction::Forward => *offset >= 0,
            Direction::Backward => *offset <= 0,
            _ => true,
        };
        depots.into_iter().map(|depot| depot.position - row.position).filter(allowed).map(i64::abs).min()
    }

    pub fn haul<'a>(&self, row: &Row, depots: impl IntoIterator<Item = &'a Row>) -> Option<i64> {
        let distance = if row.quantity == 0 { 0 } else { self.distance(row, depots)? };
        self.max_distance.is_none_or(|limit| distance <= limit).then_some(distance * row.quantity * self.haul_cost)
    }

    pub fn price(&self, open: &[bool]) -> Option<i64> {
        let depots = || self.rows.iter().zip(open).filter(|&(_, &open)| open).map(|(row, _)| row);
        let price = |(row, &open): (&Row, &bool)| match open {
            true => row.opening_cost(),
            false => self.haul(row, depots()).filter(|_| !row.required),
        };
        self.rows.iter().zip(open).map(price).sum()
    }

    /// The least cost for each number of depots, from the cost of every hop between neighbouring depots.
    pub fn costs_by_recurrence(&self) -> Vec<Option<i64>> {
        let mut rows = self.rows.clone();
        rows.sort_by_key(|row| row.position);
        // Node 0 is the start, node `i + 1` is row `i`, and the last is the end.
        let row = |node: usize| rows.get(node.wrapping_sub(1));
        let hop = |from: usize, to: usize| -> Option<i64> {
            let haul =
                |between: &Row| self.haul(between, row(from).into_iter().chain(row(to))).filter(|_| !between.required);
            Some(
                row(to).map_or(Some(0), Row::opening_cost)?
                    + rows[from..to - 1].iter().map(haul).sum::<Option<i64>>()?,
            )
        };
        let hops: Vec<Vec<_>> = (0..rows.len() + 2).map(|to| (0..to).map(|from| hop(from, to)).collect()).collect();
        let mut best: Vec<_> = (0..hops.len()).map(|node| (node == 0).then_some(0)).collect();
        let mut one_hop_more = |_| {
            let reach =
                |hops: &Vec<Option<i64>>| hops.iter().zip(&best).filter_map(|(&hop, &cost)| Some(hop? + cost?)).min();
            best = hops.iter().map(reach).collect();
            best[rows.len() + 1]
        };
        (0..=rows.len()).map(&mut one_hop_more).collect()
    }

    /// Compares all that the solver says with `costs`, the least cost for each number of depots.
    pub fn check(&self, max_depots: Option<usize>, costs: &[Option<i64>]) {
        let plans = || costs.iter().enumerate().filter_map(|(count, &cost)| Some((cost?, count)));
        let best = plans().filter(|&(_, count)| max_depots.is_none_or(|allowed| count <= allowed)).min();
        let (problem, sites) = (self.problem(max_depots), 0..self.rows.len());
        let outcome = solve(&problem, &Limits::default());
        let Some((cost, count)) = best else {
            return self.check_reason(outcome.reason().unwrap(), plans().map(|(_, count)| count).min());
        };
        let plan = outcome.plan().unwrap();
        assert_eq!((plan.total_cost(), plan.depots().len()), (&self.money(cost), count));
        let open: Vec<_> = sites.clone().map(|site| plan.is_open(site)).collect();
        assert_eq!((self.price(&open), problem.cost_of(&open)), (Some(cost), Ok(self.money(cost))));
        assert_eq!(sites.clone().map(|site| plan.cost(site)).sum::<Number>(), self.money(cost));
        assert_eq!(&plan.depots().iter().map(|&depot| plan.cost(depot)).sum::<Number>(), plan.building_cost());
        assert!(plan.depots().is_sorted_by_key(|&depot| self.rows[depot].position));
        for (site, row) in self.rows.iter().enumerate() {
            let served = sites.clone().filter(|&other| plan.depot(other) == Some(site));
            let load = served.map(|other| self.rows[other].quantity).sum::<i64>();
            assert_eq!(plan.load(site), &self.units[1] * Number::from(load));
            let nearest = self.distance(row, plan.depots().iter().map(|&depot| &self.rows[depot]));
            let travelled = plan.depot(site).map(|depot| self.distance(row, [&self.rows[depot]]).unwrap());
            assert_eq!(travelled, nearest.filter(|_| open[site] || row.quantity > 0));
        }
    }

    pub fn check_reason(&self, reason: &Reason, fewest_depots: Option<usize>) {
        let possible = || self.rows.iter().filter(|row| row.opening_cost().is_some());
        match reason {
            Reason::TooFewDepots { fewest, .. } => assert_eq!(Some(*fewest), fewest_depots),
            Reason::Unreachable { sites, distance, .. } => {
                let stranded = (0..self.rows.len()).filter(|&site| self.haul(&self.rows[site], possible()).is_none());
                assert_eq!((sites, None), (&stranded.collect(), fewest_depots));
                let hauls: Option<Vec<_>> =
                    sites.iter().map(|&site| self.distance(&self.rows[site], possible())).collect();
                assert_eq!(*distance, hauls.map(|hauls| &self.units[0] * Number::from(*hauls.iter().max().unwrap())));
            }
            other => panic!("{other}"),
        }
    }
}

impl Row {
    pub fn opening_cost(&self) -> Option<i64> {
        self.build_cost.or(self.required.then_some(0))
    }
}
