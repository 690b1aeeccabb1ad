//! The linear programme of column generation: it mixes each group's known columns so that every row sums to 1.
//!
//! It is the primal simplex method with generalised upper bounds (Dantzig and Van Slyke, 1967): each group has a *key*
//! column, and only the rows have places in the basis. A row may be missed either way at a price, which holds its dual
//! to a range. It steers the search, and no proof rests on it.

use super::market::Purchase;
use crate::kernel::best_k::keep_least;

/// A smaller weight or rate is taken for 0. Entries are shares of their rows, and so of the order of 1.
pub(super) const SMALL: f64 = 1e-11;
/// A basis with no larger pivot is taken for singular, since rounding alone can leave this much.
const LEAST_PIVOT: f64 = 1e-14;
/// Added to each value in the ratio test, so that of several at 0 the one with the largest rate leaves.
const PERTURBATION: f64 = 1e-14;

/// An item's allocation, whose rows are thresholds; or a seller's cart, whose rows are items.
#[derive(Clone)]
pub(super) struct Column {
    pub(super) group: usize,
    pub(super) cost: f64,
    pub(super) taken: Purchase,
    /// What it adds to rows.
    pub(super) shares: Vec<(usize, f64)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Variable {
    Column(usize),
    /// What a row has too much, and what it lacks.
    Surplus(usize),
    Artificial(usize),
}

#[derive(Clone)]
pub(super) struct Master {
    pub(super) columns: Vec<Column>,
    /// For each row, the least and the most that its dual may be.
    pub(super) ranges: Vec<[f64; 2]>,
    /// For each group.
    keys: Vec<usize>,
    basis: Vec<Variable>,
    /// Place by place. It is empty if it must be worked out again.
    inverse: Vec<f64>,
    updates: usize,
    values: Vec<f64>,
    pub(super) duals: Vec<f64>,
    /// What the keys leave of each row.
    rest: Vec<f64>,
    pub(super) work: usize,
}

impl Master {
    /// Starts from one column for each group, in order. Each row sums to 1 plus its `offset`.
    pub(super) fn new(columns: Vec<Column>, ranges: Vec<[f64; 2]>, offset: impl Fn(usize) -> f64) -> Self {
        let mut rest = Vec::from_iter((0..ranges.len()).map(|row| 1.0 + offset(row)));
        columns.iter().flat_map(|column| &column.shares).for_each(|&(row, share)| rest[row] -= share);
        let start =
            |(row, &rest): (usize, &f64)| if rest > 0.0 { Variable::Artificial(row) } else { Variable::Surplus(row) };
        Self {
            basis: rest.iter().enumerate().map(start).collect(),
            keys: (0..columns.len()).collect(),
            duals: vec![0.0; ranges.len()],
            inverse: Vec::new(),
            updates: 0,
            values: Vec::new(),
            columns,
            ranges,
            rest,
            work: 0,
        }
    }

    /// The cost of a column, less the price of what it adds to rows.
    pub(super) fn priced(&self, column: &Column) -> f64 {
        column.cost - column.shares.iter().map(|&(row, share)| self.duals[row] * share).sum::<f64>()
    }

    fn reduced_cost(&self, column: &Column) -> f64 {
        self.priced(column) - self.priced(self.key(column.group))
    }

    pub(super) fn key(&self, group: usize) -> &Column {
        &self.columns[self.keys[group]]
    }

    /// The columns beside the keys that are in the mix, with their weights.
    pub(super) fn others(&self) -> impl Iterator<Item = (&Column, f64)> {
        self.basis.iter().zip(&self.values).filter_map(|(&variable, &value)| match variable {
            Variable::Column(index) if value > SMALL => Some((&self.columns[index], value)),
            _ => None,
        })
    }

    /// The most that a row has too much, and that one lacks.
    pub(super) fn misses(&self) -> [f64; 2] {
        self.basis.iter().zip(&self.values).fold([0.0; 2], |[over, under], (variable, &value)| match variable {
            Variable::Column(_) => [over, under],
            Variable::Surplus(_) => [over.max(value), under],
            Variable::Artificial(_) => [over, under.max(value)],
        })
    }

    /// That of the mix, by the duals.
    pub(super) fn cost(&self) -> f64 {
        self.duals.iter().sum::<f64>() + self.keys.iter().map(|&key| self.priced(&self.columns[key])).sum::<f64>()
    }

    pub(super) fn lacks(&self) -> bool {
        self.misses()[1] > SMALL
    }

    /// Drops the columns outside the basis that are not wanted, given their reduced costs.
    pub(super) fn retain(&mut self, is_wanted: impl Fn(&Column, f64) -> bool) {
        let mut is_kept =
            Vec::from_iter(self.columns.iter().map(|column| is_wanted(column, self.reduced_cost(column))));
        let basic =
            self.basis.iter_mut().filter_map(|own| if let Variable::Column(index) = own { Some(index) } else { None });
        let mut held = Vec::from_iter(basic.chain(&mut self.keys));
        held.iter().for_each(|index| is_kept[**index] = true);
        let kept = Vec::from_iter((0..is_kept.len()).filter(|&index| is_kept[index]));
        held.iter_mut().for_each(|index| **index = kept.partition_point(|other| other < index));
        let mut is_kept = is_kept.into_iter();
        self.columns.retain(|_| is_kept.next() == Some(true));
    }

    /// Drops the columns with the highest reduced costs, beyond so many.
    pub(super) fn trim(&mut self, most: usize) {
        let mut all = Vec::from_iter(self.columns.iter().map(|column| self.reduced_cost(column)));
        if let Some(first_out) = keep_least(&mut all, self.keys.len() + most, f64::total_cmp) {
            self.retain(|_, reduced| reduced < first_out);
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let of_column = |column: &Column| size_of::<Column>() + 16 * (column.taken.len() + column.shares.len());
        self.columns.iter().map(of_column).sum::<usize>() + 8 * self.inverse.len() + 64 * self.basis.len()
    }

    fn group_of(&self, variable: Variable) -> Option<usize> {
        if let Variable::Column(index) = variable { Some(self.columns[index].group) } else { None }
    }

    /// Visits a variable's entries in the rows, and returns its cost. Those of a column are relative to its key.
    fn entries(&self, variable: Variable, mut visit: impl FnMut(usize, f64)) -> f64 {
        match variable {
            Variable::Column(index) => {
                let (own, key) = (&self.columns[index], self.key(self.columns[index].group));
                own.shares.iter().for_each(|&(row, share)| visit(row, share));
                key.shares.iter().for_each(|&(row, share)| visit(row, -share));
                own.cost - key.cost
            }
            Variable::Surplus(row) => {
                visit(row, -1.0);
                -self.ranges[row][0]
            }
            Variable::Artificial(row) => {
                visit(row, 1.0);
                self.ranges[row][1]
            }
        }
    }

    /// Inverts the basis by Gauss and Jordan's elimination, and sets the duals and values.
    fn invert(&mut self) -> bool {
        let size = self.basis.len();
        self.inverse.clear();
        let mut table = vec![0.0; 2 * size * size];
        for (place, &variable) in self.basis.iter().enumerate() {
            self.entries(variable, |row, entry| table[2 * size * row + place] += entry);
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
                add_times(row, -row[place], &lead);
            }
            table[to..to + 2 * size].copy_from_slice(&lead);
        }
        (0..size).for_each(|row| self.inverse.extend(&table[2 * size * row + size..][..size]));
        self.updates = 0;
        self.work += 200 + size * size * (10 + size / 4);
        self.set_duals_and_values();
        true
    }

    fn set_duals_and_values(&mut self) {
        let mut duals = vec![0.0; self.basis.len()];
        for (&variable, row) in self.basis.iter().zip(self.rows()) {
            add_times(&mut duals, self.entries(variable, |_, _| {}), row);
        }
        self.duals = duals;
        self.values = self.rows().map(|row| row.iter().zip(&self.rest).map(|(one, other)| one * other).sum()).collect();
    }

    fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.inverse.chunks(self.basis.len().max(1))
    }

    fn set_key(&mut self, index: usize) -> usize {
        let old = std::mem::replace(&mut self.keys[self.columns[index].group], index);
        self.columns[old].shares.iter().for_each(|&(row, share)| self.rest[row] += share);
        self.columns[index].shares.iter().for_each(|&(row, share)| self.rest[row] -= share);
        old
    }

    /// Pivots until no variable gains more than `tolerance`, and tells whether it got there. Costs and ranges may have
    /// changed since the last time.
    pub(super) fn optimise(&mut self, tolerance: f64, may_go_on: impl Fn() -> bool) -> bool {
        let size = self.basis.len();
        if self.inverse.len() == size * size {
            self.set_duals_and_values();
        } else if !self.invert() {
            return false;
        }
        let mut candidates = Vec::new();
        for pivots in 1..50 + 10 * (size + self.columns.len()) {
            let Some((reduced, entering)) = self.entering(tolerance, &mut candidates) else { return true };
            self.work += 3 * self.columns.len() + size * size / 2;
            if !self.pivot(entering, reduced) || pivots % 32 == 0 && !may_go_on() {
                break;
            }
        }
        false
    }

    /// The variable that gains most, with its reduced cost. The rows come first, so that the duals are soon sensible.
    /// Then come the `candidates`, which gained when all columns were last priced.
    fn entering(&self, tolerance: f64, candidates: &mut Vec<usize>) -> Option<(f64, Variable)> {
        let mut best = None;
        let consider = |best: &mut Option<(f64, Variable)>, reduced: f64, variable| {
            if reduced < best.map_or(-tolerance, |best| best.0) && !self.basis.contains(&variable) {
                *best = Some((reduced, variable));
            }
        };
        for (row, (dual, [least, most])) in self.duals.iter().zip(&self.ranges).enumerate() {
            consider(&mut best, dual - least, Variable::Surplus(row));
            consider(&mut best, most - dual, Variable::Artificial(row));
        }
        let reduced = |index: usize| self.reduced_cost(&self.columns[index]);
        if best.is_none() {
            candidates.iter().for_each(|&index| consider(&mut best, reduced(index), Variable::Column(index)));
        }
        if best.is_none() {
            *candidates = Vec::from_iter((0..self.columns.len()).filter(|&index| reduced(index) < -tolerance));
            candidates.iter().for_each(|&index| consider(&mut best, reduced(index), Variable::Column(index)));
        }
        best
    }

    /// How fast the value at each place falls as a variable rises.
    fn rates(&self, variable: Variable) -> Vec<f64> {
        let mut rates = vec![0.0; self.basis.len()];
        self.entries(variable, |row, entry| {
            rates.iter_mut().zip(self.rows()).for_each(|(rate, inverse)| *rate += entry * inverse[row]);
        });
        rates
    }

    fn pivot(&mut self, entering: Variable, reduced: f64) -> bool {
        let mut rates = self.rates(entering);
        // The weight of each group's key and how fast it falls, where that may matter.
        let mut keys = Vec::from_iter(self.group_of(entering).map(|group| (group, 1.0, 1.0)));
        for (place, &variable) in self.basis.iter().enumerate() {
            let Some(group) = self.group_of(variable) else { continue };
            match keys.iter_mut().find(|key| key.0 == group) {
                Some((_, weight, rate)) => (*weight, *rate) = (*weight - self.values[place], *rate - rates[place]),
                None => keys.push((group, 1.0 - self.values[place], -rates[place])),
            }
        }
        // What may leave: a place of the basis, or the key of a group.
        let of_places = (0..rates.len()).map(|place| (self.values[place], rates[place], Ok(place)));
        let of_keys = keys.into_iter().map(|(group, weight, rate)| (weight, rate, Err(group)));
        let steps = of_places.chain(of_keys).filter(|&(_, rate, _)| rate > SMALL);
        let steps = steps.map(|(value, rate, leaving)| ((value.max(0.0) + PERTURBATION) / rate, leaving));
        let place = match steps.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, leaving)| leaving) {
            None => return false,
            Some(Ok(place)) => place,
            Some(Err(group)) => match (self.swap_key(group), entering) {
                (Some(place), _) => {
                    rates = self.rates(entering);
                    place
                }
                (None, Variable::Column(index)) => {
                    self.set_key(index);
                    add_times(&mut self.values, -1.0, &rates);
                    return true;
                }
                _ => unreachable!("only a column has a group"),
            },
        };
        self.basis[place] = entering;
        self.updates += 1;
        // An inversion takes as long as `size` updates, and a small basis is best kept free of their errors.
        let size = self.basis.len();
        if self.updates >= (size * size / 64).min(2 * size) {
            return self.invert();
        }
        let lead = Vec::from_iter(self.inverse[place * size..][..size].iter().map(|entry| entry / rates[place]));
        for (row, rate) in self.inverse.chunks_mut(size).zip(&rates).filter(|(_, rate)| **rate != 0.0) {
            add_times(row, -rate, &lead);
        }
        self.inverse[place * size..][..size].copy_from_slice(&lead);
        let step = self.values[place] / rates[place];
        add_times(&mut self.values, -step, &rates);
        self.values[place] = step;
        add_times(&mut self.duals, reduced, &lead);
        true
    }

    /// Has a group's key change places with another of its columns in the basis, if it has one there.
    fn swap_key(&mut self, group: usize) -> Option<usize> {
        let size = self.basis.len();
        let places = Vec::from_iter((0..size).filter(|&place| self.group_of(self.basis[place]) == Some(group)));
        let Variable::Column(index) = self.basis[*places.first()?] else { return None };
        let mut row = vec![0.0; size];
        places.iter().for_each(|place| add_times(&mut row, -1.0, &self.inverse[place * size..][..size]));
        self.inverse[places[0] * size..][..size].copy_from_slice(&row);
        self.values[places[0]] = 1.0 - places.iter().map(|&place| self.values[place]).sum::<f64>();
        self.basis[places[0]] = Variable::Column(self.set_key(index));
        Some(places[0])
    }
}

#[inline]
fn add_times(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += factor * other);
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::kernel::testing::seeded;

    const CLOSE: f64 = 1e-6;

    /// A column that spends so much with the seller of each row, and `elsewhere` with the others.
    fn column(item: usize, (spends, elsewhere): &(Vec<u32>, u32), thresholds: &[f64]) -> Column {
        let shares = thresholds.iter().zip(spends).map(|(threshold, &spend)| f64::from(spend) / threshold);
        let cost = (spends.iter().sum::<u32>() + elsewhere).into();
        Column { group: item, cost, taken: Purchase::new(), shares: shares.enumerate().collect() }
    }

    proptest! {
        #![proptest_config(seeded(500))]

        /// A mix that costs as much as a Lagrangian bound is optimal, and so are that bound's prices.
        #[test]
        fn the_mix_costs_what_its_prices_prove(
            items in vec(vec((vec(0..8u32, 24), 0..10u32), 1..6), 1..12),
            thresholds in vec((1..30u32).prop_map(f64::from), 0..24),
            penalty in prop_oneof![Just(1.0), Just(30.0)],
        ) {
            let firsts = items.iter().enumerate().map(|(item, own)| column(item, &own[0], &thresholds));
            let mut master = Master::new(firsts.collect(), thresholds.iter().map(|own| [0.0, penalty * own]).collect(), |_| 0.0);
            // Columns come in rounds, as they do when they are generated.
            for round in 1..6 {
                for (item, own) in items.iter().enumerate() {
                    master.columns.extend(own.get(round).map(|spends| column(item, spends, &thresholds)));
                }
                prop_assert!(master.optimise(1e-9, || true));
            }

            let mut mix = Vec::from_iter(master.others());
            for item in 0..items.len() {
                let others: f64 = master.others().filter(|(own, _)| own.group == item).map(|(_, weight)| weight).sum();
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

            let dues = Vec::from_iter(master.duals.iter().zip(&master.ranges).map(|(dual, range)| dual.clamp(range[0], range[1])));
            let mut cheapest = vec![f64::MAX; items.len()];
            for own in &master.columns {
                let refund: f64 = own.shares.iter().map(|&(row, share)| dues[row] * share).sum();
                cheapest[own.group] = cheapest[own.group].min(own.cost - refund);
            }
            let bound = dues.iter().sum::<f64>() + cheapest.iter().sum::<f64>();
            prop_assert!((cost - bound).abs() < CLOSE, "{} against {}", cost, bound);
        }
    }
}
