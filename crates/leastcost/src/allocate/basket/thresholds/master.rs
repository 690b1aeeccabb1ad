//! The linear programme that mixes known allocations of each item so that every threshold is reached.
//!
//! It is the primal simplex method with generalised upper bounds (Dantzig and Van Slyke, 1967): each item has a *key*
//! column, and only the thresholds are rows of the basis. It steers the search, and no proof rests on it.

use crate::allocate::basket::market::Purchase;

/// A smaller weight or rate is taken for 0. Rows are shares of their thresholds, so all entries are of the order of 1.
pub(super) const SMALL: f64 = 1e-11;
/// A basis with no larger pivot is taken for singular, since rounding alone can leave this much.
const LEAST_PIVOT: f64 = 1e-14;
/// Added to each value in the ratio test, so that of several at 0 the one with the largest rate leaves.
const PERTURBATION: f64 = 1e-14;

/// An allocation of one item.
#[derive(Clone)]
pub(super) struct Column {
    pub(super) item: usize,
    pub(super) cost: f64,
    pub(super) taken: Purchase,
    /// The share of a row's threshold that it spends, for each offer that counts toward one.
    pub(super) shares: Vec<(usize, f64)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Variable {
    Column(usize),
    /// What a row has over its threshold, and what it lacks, at a penalty.
    Surplus(usize),
    Artificial(usize),
}

pub(super) struct Master {
    pub(super) columns: Vec<Column>,
    /// For each item.
    keys: Vec<usize>,
    thresholds: Vec<f64>,
    /// For each grain that a row lacks.
    pub(super) penalty: f64,
    basis: Vec<Variable>,
    inverse: Vec<f64>,
    values: Vec<f64>,
    /// For a whole threshold.
    duals: Vec<f64>,
    /// What the keys leave of each row.
    rest: Vec<f64>,
    pub(super) work: usize,
}

impl Master {
    /// Starts from one column for each item, in order.
    pub(super) fn new(columns: Vec<Column>, thresholds: Vec<f64>) -> Self {
        let mut rest = vec![1.0; thresholds.len()];
        columns.iter().flat_map(|column| &column.shares).for_each(|&(row, share)| rest[row] -= share);
        let start =
            |(row, &rest): (usize, &f64)| if rest > 0.0 { Variable::Artificial(row) } else { Variable::Surplus(row) };
        let basis = rest.iter().enumerate().map(start).collect();
        let keys = (0..columns.len()).collect();
        let mut master = Self {
            columns,
            keys,
            thresholds,
            penalty: 1.0,
            basis,
            inverse: Vec::new(),
            values: Vec::new(),
            duals: Vec::new(),
            rest,
            work: 0,
        };
        master.invert();
        master
    }

    /// The price of a grain of each threshold.
    pub(super) fn prices(&self) -> impl Iterator<Item = f64> {
        self.duals.iter().zip(&self.thresholds).map(|(dual, threshold)| (dual / threshold).clamp(0.0, self.penalty))
    }

    /// The cost of a column, less the price of what it spends.
    pub(super) fn priced(&self, column: &Column) -> f64 {
        column.cost - column.shares.iter().map(|&(row, share)| self.duals[row] * share).sum::<f64>()
    }

    pub(super) fn key(&self, item: usize) -> &Column {
        &self.columns[self.keys[item]]
    }

    /// The columns beside the keys that are in the mix, with their weights.
    pub(super) fn others(&self) -> impl Iterator<Item = (&Column, f64)> {
        self.basis.iter().zip(&self.values).filter_map(|(&variable, &value)| match variable {
            Variable::Column(index) if value > SMALL => Some((&self.columns[index], value)),
            _ => None,
        })
    }

    pub(super) fn lacks(&self) -> bool {
        self.basis
            .iter()
            .zip(&self.values)
            .any(|(variable, &value)| matches!(variable, Variable::Artificial(_)) && value > SMALL)
    }

    /// Visits a variable's entries in the rows, and returns its cost. Those of a column are relative to its key.
    fn entries(&self, variable: Variable, mut visit: impl FnMut(usize, f64)) -> f64 {
        match variable {
            Variable::Column(index) => {
                let (own, key) = (&self.columns[index], self.key(self.columns[index].item));
                own.shares.iter().for_each(|&(row, share)| visit(row, share));
                key.shares.iter().for_each(|&(row, share)| visit(row, -share));
                own.cost - key.cost
            }
            Variable::Surplus(row) => {
                visit(row, -1.0);
                0.0
            }
            Variable::Artificial(row) => {
                visit(row, 1.0);
                self.penalty * self.thresholds[row]
            }
        }
    }

    /// Inverts the basis by Gauss and Jordan's elimination, and sets the duals and values.
    fn invert(&mut self) -> bool {
        let size = self.basis.len();
        let mut table = vec![0.0; 2 * size * size];
        let mut costs = Vec::with_capacity(size);
        for (place, &variable) in self.basis.iter().enumerate() {
            costs.push(self.entries(variable, |row, entry| table[2 * size * row + place] += entry));
            table[2 * size * place + size + place] = 1.0;
        }
        let mut lead = vec![0.0; 2 * size];
        for place in 0..size {
            let entry = |row: usize| table[2 * size * row + place].abs();
            let pivot = (place..size).max_by(|&a, &b| entry(a).total_cmp(&entry(b))).expect("a row is left");
            if entry(pivot) < LEAST_PIVOT {
                return false;
            }
            let (from, to) = (2 * size * pivot, 2 * size * place);
            lead.iter_mut().zip(&table[from..]).for_each(|(lead, entry)| *lead = entry / table[from + place]);
            table.copy_within(to..to + 2 * size, from);
            for row in table.chunks_mut(2 * size).filter(|row| row[place] != 0.0) {
                let factor = row[place];
                row.iter_mut().zip(&lead).for_each(|(entry, lead)| *entry -= factor * lead);
            }
            table[to..to + 2 * size].copy_from_slice(&lead);
        }
        self.inverse.clear();
        (0..size).for_each(|row| self.inverse.extend(&table[2 * size * row + size..][..size]));
        self.duals =
            (0..size).map(|row| (0..size).map(|place| costs[place] * self.inverse[size * place + row]).sum()).collect();
        self.values = self.solved(&self.rest);
        self.work += 200 + 10 * size * size;
        true
    }

    fn solved(&self, column: &[f64]) -> Vec<f64> {
        let rows = self.inverse.chunks(column.len().max(1));
        rows.map(|row| row.iter().zip(column).map(|(left, right)| left * right).sum()).collect()
    }

    fn set_key(&mut self, index: usize) {
        let old = std::mem::replace(&mut self.keys[self.columns[index].item], index);
        self.columns[old].shares.iter().for_each(|&(row, share)| self.rest[row] += share);
        self.columns[index].shares.iter().for_each(|&(row, share)| self.rest[row] -= share);
    }

    /// Pivots until no variable gains more than `tolerance`, and tells whether it got there.
    pub(super) fn optimise(&mut self, tolerance: f64, may_go_on: impl Fn() -> bool) -> bool {
        let size = self.basis.len();
        let mut is_sound = self.invert();
        for pivots in 1..50 + 10 * (size + self.columns.len()) {
            if !is_sound || pivots % 32 == 0 && !may_go_on() {
                break;
            }
            // The rows come first, so that the duals are soon sensible.
            let of_row = |row: usize| {
                let dual = self.duals[row];
                [
                    (dual, Variable::Surplus(row)),
                    (self.penalty * self.thresholds[row] - dual, Variable::Artificial(row)),
                ]
            };
            let of_column = |(index, column): (usize, &Column)| {
                let reduced = if self.keys[column.item] == index {
                    0.0
                } else {
                    self.priced(column) - self.priced(self.key(column.item))
                };
                (reduced, Variable::Column(index))
            };
            let gains =
                |&(reduced, variable): &(f64, Variable)| reduced < -tolerance && !self.basis.contains(&variable);
            let lowest = |a: &(f64, Variable), b: &(f64, Variable)| a.0.total_cmp(&b.0);
            let of_columns = || self.columns.iter().enumerate().map(of_column).filter(gains).min_by(lowest);
            let Some((_, entering)) = (0..size).flat_map(of_row).filter(gains).min_by(lowest).or_else(of_columns)
            else {
                return true;
            };
            self.work += 5 * self.columns.len();
            is_sound = self.pivot(entering);
        }
        false
    }

    fn pivot(&mut self, entering: Variable) -> bool {
        let mut column = vec![0.0; self.basis.len()];
        self.entries(entering, |row, entry| column[row] += entry);
        let rates = self.solved(&column);
        let item_of = |variable: Variable| {
            if let Variable::Column(index) = variable { Some(self.columns[index].item) } else { None }
        };
        let owners: Vec<_> = self.basis.iter().map(|&variable| item_of(variable)).collect();
        let places = |item: usize| {
            owners.iter().enumerate().filter(move |(_, owner)| **owner == Some(item)).map(|(place, _)| place)
        };
        // What may leave: a place of the basis, or the key of an item.
        let of_places = (0..rates.len()).map(|place| (self.values[place], rates[place], Ok(place)));
        let of_keys = self.basis.iter().chain([&entering]).filter_map(|&variable| item_of(variable)).map(|item| {
            let own = f64::from(item_of(entering) == Some(item));
            let (weight, rate) = places(item)
                .fold((1.0, own), |(weight, rate), place| (weight - self.values[place], rate - rates[place]));
            (weight, rate, Err(item))
        });
        let steps = of_places.chain(of_keys).filter(|&(_, rate, _)| rate > SMALL);
        let steps = steps.map(|(value, rate, leaving)| ((value.max(0.0) + PERTURBATION) / rate, leaving));
        match steps.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, leaving)| leaving) {
            None => return false,
            Some(Ok(place)) => self.basis[place] = entering,
            Some(Err(item)) => {
                let place = places(item).next();
                let Variable::Column(index) =
                    place.map_or(entering, |place| std::mem::replace(&mut self.basis[place], entering))
                else {
                    unreachable!("only a column has an item")
                };
                self.set_key(index);
                if place.is_none() {
                    self.values = self.solved(&self.rest);
                    return true;
                }
            }
        }
        self.invert()
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::kernel::testing::seeded;

    const CLOSE: f64 = 1e-6;

    /// A column that spends so much with the seller of each row, and `elsewhere` with the others.
    fn column(item: usize, (spends, elsewhere): &([u32; 3], u32), thresholds: &[f64]) -> Column {
        let shares = thresholds.iter().zip(spends).map(|(threshold, &spend)| f64::from(spend) / threshold);
        let cost = (spends.iter().sum::<u32>() + elsewhere).into();
        Column { item, cost, taken: Purchase::new(), shares: shares.enumerate().collect() }
    }

    proptest! {
        #![proptest_config(seeded(500))]

        /// A mix that costs as much as a Lagrangian bound is optimal, and so are that bound's prices.
        #[test]
        fn the_mix_costs_what_its_prices_prove(
            items in vec(vec(([0..8u32, 0..8, 0..8], 0..10u32), 1..6), 1..6),
            thresholds in vec((1..30u32).prop_map(f64::from), 0..4),
            penalty in prop_oneof![Just(1.0), Just(30.0)],
        ) {
            let firsts = items.iter().enumerate().map(|(item, own)| column(item, &own[0], &thresholds));
            let mut master = Master::new(firsts.collect(), thresholds.clone());
            master.penalty = penalty;
            // Columns come in rounds, as they do when they are generated.
            for round in 1..6 {
                for (item, own) in items.iter().enumerate() {
                    master.columns.extend(own.get(round).map(|spends| column(item, spends, &thresholds)));
                }
                prop_assert!(master.optimise(1e-9, || true));
            }

            let mut mix = Vec::from_iter(master.others());
            for item in 0..items.len() {
                let others: f64 = master.others().filter(|(own, _)| own.item == item).map(|(_, weight)| weight).sum();
                prop_assert!(others <= 1.0 + CLOSE);
                mix.push((master.key(item), 1.0 - others));
            }
            let lacking = |row: usize| {
                let reached: f64 = mix.iter().map(|(own, weight)| own.shares[row].1 * weight).sum();
                (1.0 - reached).max(0.0) * thresholds[row]
            };
            let lacking: f64 = (0..thresholds.len()).map(lacking).sum();
            prop_assert_eq!(master.lacks(), lacking > CLOSE);
            let cost = mix.iter().map(|(own, weight)| own.cost * weight).sum::<f64>() + penalty * lacking;

            let dues = Vec::from_iter(master.prices().zip(&thresholds).map(|(price, threshold)| price * threshold));
            let mut cheapest = vec![f64::MAX; items.len()];
            for own in &master.columns {
                let refund: f64 = own.shares.iter().map(|&(row, share)| dues[row] * share).sum();
                cheapest[own.item] = cheapest[own.item].min(own.cost - refund);
            }
            let bound = dues.iter().sum::<f64>() + cheapest.iter().sum::<f64>();
            prop_assert!((cost - bound).abs() < CLOSE, "{} against {}", cost, bound);
        }
    }
}
