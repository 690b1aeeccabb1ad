//! Column generation (Dantzig and Wolfe, 1960): the bound of a node, and the mix of allocations that goes with it.

use std::sync::Arc;

use super::repair::repair;
use super::{Node, Setting};
use crate::allocate::basket::market::Purchase;
use crate::allocate::basket::master::{Column, Master, SMALL};
use crate::allocate::basket::subproblem::Variable;
use crate::search::Search;

/// The penalty for a grain that a threshold lacks stops rising here, and branching settles the rest.
const MOST_PENALTY: f64 = 1e6;
/// A column must gain so many grains, plus this share of the bound, or rounding could bring it back for ever. Stopping
/// early only weakens the bound.
const LEAST_GAIN: f64 = 1e-4;
const LEAST_GAIN_SHARE: f64 = 1e-14;

impl Node<'_, '_> {
    /// Finds an item's cheapest allocation at these prices.
    pub(super) fn price(&mut self, item: usize, prices: &[f64]) {
        let market = self.market;
        let setting = &self.leaf.setting;
        let variables = setting.offers[item].iter().filter(|&&offer| self.ranges[offer][1] > 0.0).map(|&offer| {
            let weight = setting.rows[market.offers[offer].seller].map_or(1.0, |row| 1.0 - prices[row]);
            Variable { offer, weight, charge: 0.0, range: self.ranges[offer] }
        });
        self.subproblem.solve(item, variables, self.budget);
    }

    /// The allocation that was found last.
    fn column(&self, item: usize) -> Column {
        let mut column =
            Column { group: item, cost: 0.0, taken: self.subproblem.taken().collect(), shares: Vec::new() };
        for &(offer, amount) in &column.taken {
            let seller = self.market.offers[offer].seller;
            let cost = self.market.offers[offer].curve.cost(amount);
            column.cost += cost;
            column
                .shares
                .extend(self.leaf.setting.rows[seller].map(|row| (row, cost / self.leaf.setting.thresholds[seller])));
        }
        column
    }

    /// Generates columns. `None` if the node holds no better plan, or time ran out before an item had an allocation.
    pub(super) fn relax(&mut self, search: &mut Search<'_, Purchase>) -> Option<Master> {
        let market = self.market;
        let setting = Arc::clone(&self.leaf.setting);
        let thresholds: Vec<_> = setting.bound_sellers.iter().map(|&seller| setting.thresholds[seller]).collect();
        let reaches = |&seller: &usize| {
            let dearest = market.sellers[seller]
                .offers
                .iter()
                .map(|&offer| market.offers[offer].curve.dearest(self.ranges[offer]));
            dearest.sum::<f64>() * (1.0 + market.rounding) >= setting.thresholds[seller]
        };
        if !setting.bound_sellers.iter().all(reaches) {
            self.bound = f64::INFINITY;
            return None;
        }
        let mut master = None::<Master>;
        let mut prices = self.leaf.prices.clone();
        // For each grain that a threshold lacks.
        let mut penalty = prices.iter().copied().fold(1.0, f64::max);
        for _ in 0..100 {
            let due: f64 = prices.iter().zip(&thresholds).map(|(price, threshold)| price * threshold).sum();
            let tolerance = LEAST_GAIN + LEAST_GAIN_SHARE * (due + self.bound.max(0.0));
            let mut fresh = Vec::new();
            let mut bounds = Vec::with_capacity(market.items.len());
            for item in 0..market.items.len() {
                self.price(item, &prices);
                if self.subproblem.bound == f64::INFINITY {
                    self.bound = f64::INFINITY;
                    return None;
                }
                bounds.push(self.subproblem.bound);
                let known = master.as_ref().map_or(f64::INFINITY, |master| master.priced(master.key(item)) - tolerance);
                fresh.extend((self.subproblem.value < known).then(|| self.column(item)));
            }
            let size = setting.fees + 2.0 * due + bounds.iter().map(|bound| bound.abs()).sum::<f64>();
            let bound = setting.fees + due + bounds.iter().sum::<f64>() - market.rounding * size;
            if bound > self.bound {
                (self.bound, self.item_bounds) = (bound, bounds);
                self.leaf.prices.clone_from(&prices);
            }
            if self.bound > market.cutoff(search) || master.is_none() && fresh.len() < market.items.len() {
                return None;
            }
            match &mut master {
                None => {
                    let fits = |column: &&Column| {
                        let amount = |offer: usize| {
                            column.taken.iter().find(|taken| taken.0 == offer).map_or(0.0, |taken| taken.1)
                        };
                        setting.offers[column.group]
                            .iter()
                            .all(|&offer| (self.ranges[offer][0]..=self.ranges[offer][1]).contains(&amount(offer)))
                    };
                    let master = master.insert(Master::new(fresh, vec![[0.0; 2]; thresholds.len()], |_| 0.0));
                    master.columns.extend(self.leaf.mixed.iter().filter(fits).cloned());
                }
                Some(master) if !fresh.is_empty() => master.columns.append(&mut fresh),
                Some(master) if !market.may_top_up && master.lacks() && penalty < MOST_PENALTY => penalty *= 30.0,
                Some(_) => break,
            }
            let master = master.as_mut().expect("it was just made");
            master.ranges = thresholds.iter().map(|threshold| [0.0, penalty * threshold]).collect();
            let is_solved = master.optimise(tolerance, || search.may_go_on());
            let next =
                master.duals.iter().zip(&thresholds).map(|(dual, threshold)| (dual / threshold).clamp(0.0, penalty));
            let next = Vec::from_iter(next);
            let is_final = next == prices && (market.may_top_up || !master.lacks());
            if !is_solved || is_final || !search.may_go_on() {
                break;
            }
            prices = next;
        }
        master.inspect(|master| search.spend(master.work))
    }

    /// The allocations that an item mixes, with their weights.
    pub(super) fn mix(master: &Master, item: usize) -> Vec<(&Column, f64)> {
        let mut mix: Vec<_> = master.others().filter(|(column, _)| column.group == item).collect();
        let rest = 1.0 - mix.iter().map(|(_, weight)| weight).sum::<f64>();
        mix.extend((rest > SMALL).then(|| (master.key(item), rest)));
        mix
    }

    /// The heaviest allocation of each item, as an amount for each offer.
    pub(super) fn amounts(&self, master: &Master) -> Vec<f64> {
        let mut chosen: Vec<_> = (0..self.market.items.len()).map(|item| master.key(item)).collect();
        for (column, _) in master.others() {
            let heaviest = Self::mix(master, column.group).into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
            chosen[column.group] = heaviest.expect("it has this allocation").0;
        }
        let mut amounts = vec![0.0; self.ranges.len()];
        chosen.iter().flat_map(|column| &column.taken).for_each(|&(offer, amount)| amounts[offer] = amount);
        amounts
    }

    pub(super) fn round(&self, master: &Master, search: &mut Search<'_, Purchase>) {
        let Setting { modes, thresholds, fees, .. } = &*self.leaf.setting;
        repair(self.market, (modes, thresholds), self.amounts(master), *fees, search);
    }
}
