//! The plain one-way case of [`Chain`](super::chain::Chain), for a stream of rows of which only the cost is wanted.
//!
//! With `stock[i]` and `moment[i]` the sums of weight and of weight × position up to site `i`,
//!
//! ```text
//! best[i] = build[i] + position[i] · stock[i] − moment[i] + min over j < i of (y[j] − position[i] · stock[j])
//! ```
//!
//! where `y[j] = best[j] + moment[j]`, and a point at the origin stands for having no earlier depot.

use std::hint::select_unpredictable;

use crate::hull::{LowerHull, Point};
use crate::number::{Int, Width};

/// The state after some sites.
pub(super) struct Sweep<T> {
    hull: LowerHull<T, ()>,
    stock: T,
    moment: T,
    /// The cheapest way to serve all goods so far. Sites after the last goods need none.
    cheapest: Option<T>,
}

/// The width for positions from 0 to `position`, weights that sum to `stock`, and build costs up to `build`.
///
/// `y` lies between 0 and `build + position · stock`.
pub(super) fn width(position: f64, stock: f64, build: f64) -> Width {
    Width::holding(build + position.max(1.0) * stock.max(1.0))
}

/// Rows that are sifted together. More would share an older hull, and so sift less well.
const BLOCK: usize = 32;

impl<T: Int> Sweep<T> {
    /// Collects and offers at each of `rows`, which `scaled` turns into a position, a weight and a build cost.
    ///
    /// The hull's loops are hard to predict, so most depots are first ruled out without a branch. Suppose that a later
    /// depot costs no more than an earlier one, if both follow the hull's leftmost point. Then that holds for any
    /// point to its right too, since fewer goods go the extra way. It also serves more, so the earlier is not needed.
    #[inline(never)]
    pub(super) fn pass<R>(&mut self, rows: &[R], scaled: impl Fn(&R) -> [T; 3]) {
        // For each row: the stock, the moment, and the cost after the leftmost point, less a constant.
        let mut sums = [const { [T::ZERO; 3] }; BLOCK];
        for block in rows.chunks(BLOCK) {
            let (mut stock, mut moment) = (self.stock.clone(), self.moment.clone());
            let served = self.hull.leftmost().clone();
            for ([position, weight, build_cost], sums) in block.iter().map(&scaled).zip(&mut sums) {
                stock += &weight;
                moment += &(weight * &position);
                *sums = [stock.clone(), moment.clone(), stock.minus(&served) * position - &moment + build_cost];
            }

            let mut least = sums[block.len() - 1][2].plus(&T::ONE);
            let mut needed = 0u64;
            for [.., cost] in sums[..block.len()].iter().rev() {
                needed = 2 * needed + u64::from(*cost < least);
                least = select_unpredictable(*cost < least, cost.clone(), least);
            }

            while needed != 0 {
                let row = needed.trailing_zeros() as usize;
                needed &= needed - 1;
                let ([position, _, build_cost], [stock, moment, _]) = (scaled(&block[row]), sums[row].clone());
                if stock != self.stock {
                    (self.stock, self.moment, self.cheapest) = (stock, moment, None);
                }
                self.offer(&position, build_cost);
            }
        }
    }

    pub(super) fn new() -> Self {
        let hull = LowerHull::new(Point { x: T::ZERO, y: T::ZERO, tag: () });
        Self { hull, stock: T::ZERO, moment: T::ZERO, cheapest: Some(T::ZERO) }
    }

    /// Considers a depot that takes the goods collected so far.
    #[inline(always)]
    fn offer(&mut self, position: &T, build_cost: T) {
        let y = self.hull.lowest(position).0 + position.times(&self.stock) + build_cost;
        let best = y.minus(&self.moment);
        if self.cheapest.as_ref().is_none_or(|cheapest| best < *cheapest) {
            self.cheapest = Some(best);
        }
        self.hull.push(Point { x: self.stock.clone(), y, tag: () });
    }

    /// The least cost; `None` if no depot was offered after the last goods.
    pub(super) fn cheapest(&self) -> Option<&T> {
        self.cheapest.as_ref()
    }

    pub(super) fn widened<U: Int>(&self) -> Sweep<U> {
        let cheapest = self.cheapest.as_ref().map(T::widened);
        Sweep { hull: self.hull.widened(), stock: self.stock.widened(), moment: self.moment.widened(), cheapest }
    }
}
