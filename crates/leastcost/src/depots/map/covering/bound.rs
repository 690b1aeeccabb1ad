//! The Lagrangian bound of a cover: a price for each row, less what each column gains at those prices.

use super::matrix::Matrix;
use crate::search::{Dual, Effort, Point, ascend};

const EFFORT: Effort = Effort { step: 0.1, window: 60, horizon: 200.0, most_steps: 3000 };
/// The bound is worked out in integers, with prices in such parts of a grain.
const PARTS: i128 = 1 << 20;

/// No cover costs less. It aims at the `cost` of one.
pub(super) fn of(mut matrix: &Matrix, cost: i64, may_go_on: impl Fn(f64) -> bool) -> i64 {
    let share = |&column: &u32| matrix.costs[column as usize] as f64 / matrix.columns[column as usize].len() as f64;
    let multipliers = matrix.rows.iter().map(|row| row.iter().map(share).fold(f64::MAX, f64::min)).collect();
    let mut point = Point { multipliers, shares: Vec::new() };
    ascend(&mut matrix, &mut point, (cost - 1) as f64 + 1e-3, EFFORT, may_go_on);

    let prices = Vec::from_iter(point.multipliers.iter().map(|price| (price * PARTS as f64) as i128));
    let reduced = |(rows, &cost): (&Vec<u32>, &i64)| {
        (i128::from(cost) * PARTS - rows.iter().map(|&row| prices[row as usize]).sum::<i128>()).min(0)
    };
    let bound = prices.iter().sum::<i128>() + matrix.columns.iter().zip(&matrix.costs).map(reduced).sum::<i128>();
    ((bound.max(0) + PARTS - 1) / PARTS) as i64
}

impl Dual for &Matrix {
    fn range(&self, row: usize) -> [f64; 2] {
        [0.0, self.rows[row].iter().map(|&column| self.costs[column as usize]).min().unwrap_or(0) as f64]
    }

    fn weight(&self, _: usize) -> f64 {
        1.0
    }

    fn evaluate(&mut self, prices: &[f64], subgradient: &mut [f64], _: &mut [f64]) -> f64 {
        let mut bound = prices.iter().sum();
        subgradient.fill(1.0);
        // Few rows have a price, so it is they that are gone through.
        let mut reduced = Vec::from_iter(self.costs.iter().map(|&cost| cost as f64));
        for (columns, price) in self.rows.iter().zip(prices).filter(|(_, price)| **price > 0.0) {
            columns.iter().for_each(|&column| reduced[column as usize] -= price);
        }
        for (rows, reduced) in self.columns.iter().zip(reduced).filter(|(_, reduced)| *reduced < 0.0) {
            bound += reduced;
            rows.iter().for_each(|&row| subgradient[row as usize] -= 1.0);
        }
        bound
    }
}
