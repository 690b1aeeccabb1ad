//! The kernel on a stream of whole numbers, for callers that want only the least cost and never hold all rows.

use dashu_int::IBig;

use super::chain::Chain;
use super::sift;
use crate::Number;
use crate::number::{Int, Scale, Width};

/// Rows of position, quantity and build cost, none negative and with positions that never fall. Goods go only to
/// their own or a later row, at a haul cost of 1. The integers widen as the sums grow.
pub struct RowSweep {
    chain: AnyWidth,
    /// Upper bounds for the rows so far.
    stock: f64,
    build: f64,
}

enum AnyWidth {
    I64(Chain<i64>),
    I128(Chain<i128>),
    Big(Chain<IBig>),
}

macro_rules! on_any_width {
    ($any:expr, $chain:ident => $work:expr) => {
        match $any {
            AnyWidth::I64($chain) => $work,
            AnyWidth::I128($chain) => $work,
            AnyWidth::Big($chain) => $work,
        }
    };
}

#[inline]
fn widened<T: Int>(row: &[u64; 3]) -> [T; 3] {
    row.map(|value| (value as i64).into())
}

impl Default for RowSweep {
    fn default() -> Self {
        Self { chain: AnyWidth::I64(Chain::new(false, None, 0, Vec::new())), stock: 0.0, build: 0.0 }
    }
}

impl RowSweep {
    /// Takes more rows, with every value below 2^63.
    pub fn extend(&mut self, rows: &[[u64; 3]]) {
        let Some(&[position, ..]) = rows.last() else { return };
        let (stock, build) =
            rows.iter().fold((0, 0), |(stock, build), row| (stock + u128::from(row[1]), build | row[2]));
        self.admit([position as f64, stock as f64, build as f64]);
        on_any_width!(&mut self.chain, chain => sift::pass(chain, rows, widened));
    }

    /// Takes one more row, of whole numbers of any size.
    pub fn push(&mut self, row: &[Number; 3]) {
        self.admit(row.each_ref().map(Number::to_f64));
        let scale = Scale::of(row);
        on_any_width!(&mut self.chain, chain => sift::pass(chain, &[row], |row| row.each_ref().map(|value| scale.to_int(value))));
    }

    /// The least cost of the rows so far.
    pub fn least_cost(&self) -> Number {
        let cost = on_any_width!(&self.chain, chain => chain.goods.served.as_ref().map(|(cost, _)| cost.to_big()));
        Number::from_big(cost.expect("every row can be built on").into())
    }

    fn admit(&mut self, [position, more_stock, build]: [f64; 3]) {
        self.stock += more_stock;
        self.build = self.build.max(build);
        // No cost in the hull exceeds one depot and the haul of all goods from the start.
        let width = Width::holding(self.build + position.max(1.0) * self.stock.max(1.0));
        self.chain = match (width, &self.chain) {
            (Width::I128, AnyWidth::I64(chain)) => AnyWidth::I128(chain.widened()),
            (Width::Big, AnyWidth::I64(chain)) => AnyWidth::Big(chain.widened()),
            (Width::Big, AnyWidth::I128(chain)) => AnyWidth::Big(chain.widened()),
            _ => return,
        };
    }
}
