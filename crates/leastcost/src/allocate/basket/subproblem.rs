//! The subproblem of one item: its cheapest *allocation* among the offers, each with its cost weighted and its amount
//! held to a range.
//!
//! Most take one offer or two, so this is the plainest method: fill the need along the offers' convex envelopes,
//! and split the range of the one that is left between two corners (Falk and Soland, 1969). What that does not settle
//! in a few nodes goes to the solver of `allocate`.

use std::sync::Arc;

use super::market::{Market, Offer};
use crate::allocate::{self, Pricing, Source};
use crate::limits::Budget;
use crate::{Number, Outcome};

/// The nodes after which the solver of `allocate` is the quicker.
const MOST_NODES: usize = 100;
/// Values closer than this share count as equal, so that rounding alone opens no node. The
/// [margin](super::rounding) covers it.
const TIE: f64 = 1e-14;

/// An offer whose amount, if above 0, costs `weight` times its cost plus `charge`. The ends of `range` are allowed.
#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub(super) offer: usize,
    pub(super) weight: f64,
    pub(super) charge: f64,
    pub(super) range: [f64; 2],
}

/// An amount with its value, and the slope that leads to it.
#[derive(Clone, Copy)]
struct Corner {
    amount: f64,
    value: f64,
    slope: f64,
}

/// The variables of one item, and the best allocation that was found.
pub(super) struct Subproblem<'a> {
    market: &'a Market<'a>,
    pub(super) variables: Vec<Variable>,
    /// For each variable.
    amounts: Vec<f64>,
    /// Infinite if no allocation was found.
    pub(super) value: f64,
    /// No allocation has a lower value.
    pub(super) bound: f64,
    /// In steps of about a nanosecond.
    pub(super) work: usize,
    need: f64,
    at_least: bool,
    nodes_left: usize,
    is_proven: bool,
    /// For each variable, where it stands on its envelope and the next corner.
    walk: Vec<[Corner; 2]>,
}

impl Variable {
    pub(super) fn plain(market: &Market<'_>, offer: usize) -> Self {
        Self { offer, weight: 1.0, charge: 0.0, range: [0.0, market.offers[offer].curve.most()] }
    }

    fn value(&self, offer: &Offer<'_>, amount: f64) -> f64 {
        if amount == 0.0 { 0.0 } else { self.weight * offer.curve.cost(amount) + self.charge }
    }
}

impl<'a> Subproblem<'a> {
    pub(super) fn new(market: &'a Market<'a>) -> Self {
        Self {
            market,
            variables: Vec::new(),
            amounts: Vec::new(),
            value: 0.0,
            bound: 0.0,
            work: 0,
            need: 0.0,
            at_least: false,
            nodes_left: 0,
            is_proven: false,
            walk: Vec::new(),
        }
    }

    /// The offers that the best allocation takes, with their amounts.
    pub(super) fn taken(&self) -> impl Iterator<Item = (usize, f64)> {
        self.variables
            .iter()
            .zip(&self.amounts)
            .filter(|(_, amount)| **amount > 0.0)
            .map(|(variable, &amount)| (variable.offer, amount))
    }

    /// The same by variable.
    pub(super) fn amounts(&self) -> &[f64] {
        &self.amounts
    }

    /// Searches at most this many nodes, and tells whether that was enough for a proof.
    pub(super) fn try_for(&mut self, item: usize, variables: impl IntoIterator<Item = Variable>, nodes: usize) -> bool {
        self.variables.clear();
        self.variables.extend(variables);
        (self.need, self.at_least) = (self.market.items[item].need, self.market.items[item].at_least);
        (self.value, self.bound, self.nodes_left, self.is_proven) = (f64::INFINITY, f64::INFINITY, nodes, true);
        self.amounts.clear();
        self.descend(f64::NEG_INFINITY);
        self.bound = self.bound.min(self.value);
        self.is_proven
    }

    /// Searches to the proof, unless the budget ends.
    pub(super) fn solve(&mut self, item: usize, variables: impl IntoIterator<Item = Variable>, budget: &Budget<'_>) {
        if !self.try_for(item, variables, MOST_NODES) {
            self.solve_exactly(item, budget);
        }
        // Callers take the bound for its own size. Its terms are larger by twice the negative ones.
        for Variable { offer, weight, range, .. } in self.variables.iter().filter(|variable| variable.weight < 0.0) {
            self.bound += 2.0 * self.market.rounding * weight * self.market.offers[*offer].curve.dearest(*range);
        }
    }

    fn descend(&mut self, inherited: f64) {
        if self.nodes_left == 0 {
            (self.bound, self.is_proven) = (self.bound.min(inherited), false);
            return;
        }
        self.nodes_left -= 1;
        let Some((bound, place, amount)) = self.relax() else { return };
        let curve = self.market.offers[self.variables[place].offer].curve;
        let [from, to] = self.walk[place];
        let piece = curve.piece(amount).expect("the next corner is allowed");
        let split = match () {
            _ if from.amount < piece.least => piece.least - 1.0,
            _ if to.amount > piece.most => piece.most,
            _ => amount,
        };
        let [least, most] = self.variables[place].range;
        let mut sides = [[curve.up(split + 1.0), most], [least, curve.down(split)]];
        if amount < piece.least && 2.0 * amount < from.amount + piece.least {
            sides.reverse();
        }
        for range in sides {
            if bound < self.value - TIE * bound.abs() {
                self.variables[place].range = range;
                self.descend(bound);
            }
        }
        self.variables[place].range = [least, most];
    }

    /// Unless that settles the node: its bound, the variable that is left between two corners, and its amount.
    fn relax(&mut self) -> Option<(f64, usize, f64)> {
        let offers = &self.market.offers;
        let rest = self.need - self.variables.iter().map(|variable| variable.range[0]).sum::<f64>();
        if rest < 0.0 && !self.at_least {
            return None;
        }
        let mut left = rest;
        let mut total = 0.0;
        self.walk.clear();
        self.work += 30 + 15 * self.variables.len();
        for variable in &self.variables {
            let offer = &offers[variable.offer];
            let [least, most] = variable.range;
            let at = Corner { amount: least, value: variable.value(offer, least), slope: 0.0 };
            // If nothing is forced or charged, the first corner is the one that the market found for the offer.
            let next = if rest == self.need && most >= offer.best && variable.charge == 0.0 && variable.weight > 0.0 {
                let slope = variable.weight * offer.rate;
                Corner { amount: offer.best, value: slope * offer.best.min(rest.max(1.0)), slope }
            } else {
                next_corner(variable, offer, at, rest, self.at_least)
            };
            total += at.value;
            self.walk.push([at, next]);
        }
        loop {
            let mut place = 0;
            let mut slope = f64::INFINITY;
            for (index, [_, next]) in self.walk.iter().enumerate() {
                if next.slope < slope {
                    (place, slope) = (index, next.slope);
                }
            }
            let pays = self.at_least && slope < 0.0;
            if left <= 0.0 && !pays {
                self.keep(total, None);
                return None;
            }
            if slope == f64::INFINITY {
                return None;
            }
            let variable = self.variables[place];
            let [at, next] = self.walk[place];
            let offer = &offers[variable.offer];
            let run = next.amount.min(variable.range[0] + rest.max(1.0)) - at.amount;
            if run > left && !pays {
                let bound = total + slope * left;
                let amount = at.amount + left;
                let allowed = offer.curve.up(amount);
                if self.at_least || allowed == amount {
                    self.keep(total - at.value + variable.value(offer, allowed), Some((place, allowed)));
                }
                return (bound < self.value - TIE * bound.abs()).then_some((bound, place, amount));
            }
            (left, total) = (left - run, total - at.value + next.value);
            let is_over = left <= 0.0 && (!self.at_least || slope >= 0.0);
            self.walk[place] =
                [next, if is_over { next } else { next_corner(&variable, offer, next, rest, self.at_least) }];
        }
    }

    /// Keeps where the variables stand, but for one, if that is the best allocation yet.
    fn keep(&mut self, value: f64, other: Option<(usize, f64)>) {
        if value < self.value {
            self.value = value;
            self.amounts.clear();
            self.amounts.extend(self.walk.iter().map(|[at, _]| at.amount));
            other.into_iter().for_each(|(place, amount)| self.amounts[place] = amount);
        }
    }

    /// Hands the variables to the solver of `allocate`, with weights and charges rounded down, and tells whether it
    /// ended.
    pub(super) fn solve_exactly(&mut self, item: usize, budget: &Budget<'_>) -> bool {
        let market = self.market;
        let item = &self.market.items[item];
        let source = |variable: &Variable| {
            let own = &item.problem.sources[market.offers[variable.offer].source];
            let charge =
                rounded_down(variable.charge).checked_div(market.grains_per_money).expect("a grain is above 0");
            let [least, most] = variable.range.map(|units| market.amount(variable.offer, units));
            let weighted = weighted(own, &rounded_down(variable.weight), charge, most);
            Source { must_run: !least.is_zero(), minimum: least.max(own.minimum.clone()), ..weighted }
        };
        let sources = Arc::new(self.variables.iter().map(source).collect());
        let given = item.problem;
        let problem = allocate::Problem::new(sources, given.quantity.clone(), given.goal, given.usual_multiple.clone());
        self.work += 20_000 + 2000 * self.variables.len();
        let outcome = problem.amounts_if_short().is_none().then(|| allocate::cheapest(&problem, &budget.unobserved()));
        let Some(outcome) = outcome.flatten() else {
            (self.value, self.bound) = (f64::INFINITY, f64::INFINITY);
            return true;
        };
        if let Some(plan) = outcome.plan() {
            let units = |(place, variable): (usize, &Variable)| market.units(variable.offer, &plan.amount(place));
            self.amounts = self.variables.iter().enumerate().map(units).collect();
            let values = self.variables.iter().zip(&self.amounts);
            self.value = values.map(|(variable, &amount)| variable.value(&market.offers[variable.offer], amount)).sum();
        }
        self.bound = outcome.lower_bound().map_or(self.bound, |bound| market.grains(bound).max(self.bound));
        matches!(outcome, Outcome::Optimal(_))
    }
}

/// The corner of a variable's envelope after `at`. Beyond its least amount, only `rest` counts toward the need.
fn next_corner(variable: &Variable, offer: &Offer<'_>, at: Corner, rest: f64, at_least: bool) -> Corner {
    let curve = offer.curve;
    let enough = variable.range[0] + if at_least { rest.max(1.0) } else { rest };
    let mut best = Corner { slope: f64::INFINITY, ..at };
    if at.amount >= enough {
        return best;
    }
    let below = curve.in_steps(enough);
    let most = if at_least { variable.range[1] } else { variable.range[1].min(below) };
    for piece in curve.pieces.iter().filter(|piece| piece.most > at.amount).take_while(|piece| piece.least <= most) {
        let mut consider = |amount: f64| {
            let value = variable.weight * piece.cost(amount) + variable.charge;
            let slope = (value - at.value) / (amount.min(enough) - at.amount);
            if amount > at.amount && (slope < best.slope || slope == best.slope && best.amount < enough) {
                best = Corner { amount, value, slope };
            }
        };
        let end = piece.most.min(most);
        consider(piece.least);
        if piece.least < enough && enough < end {
            consider(below);
            consider(if below < enough { below + curve.step } else { below });
        }
        consider(end);
    }
    best
}

/// At most `value`, and equal to it in 14 digits.
fn rounded_down(value: f64) -> Number {
    if value == value.trunc() && value.abs() < 1e15 {
        return Number::from(value as i64);
    }
    let exponent = value.abs().max(1e-3).log10().floor() as i32 - 14;
    // The power and the quotient are each rounded, which moves 15 digits by less than 2.
    Number::scientific((value / 10f64.powi(exponent)).floor() as i64 - 2, exponent)
}

/// The source up to `most`, with every cost times `weight` and `charge` on top.
fn weighted(source: &Source, weight: &Number, charge: Number, most: Number) -> Source {
    let mut pricing = source.pricing.clone();
    match &mut pricing {
        Pricing::Quadratic { unit_cost: one, quadratic_cost: other } => {
            (*one, *other) = (&*one * weight, &*other * weight)
        }
        Pricing::Breaks { breaks, .. } => breaks.iter_mut().for_each(|each| each.unit_cost = &each.unit_cost * weight),
        // Its slope depends on the capacity, which changes.
        Pricing::Sliding { first_unit_cost: first, last_unit_cost: last } => {
            let span = source.capacity.as_ref().expect("a sliding cost has a capacity") - Number::from(1);
            let square = (&*last - &*first).checked_div(&(&span + &span)).unwrap_or_default() * weight;
            pricing = Pricing::Quadratic { unit_cost: &*first * weight - &square, quadratic_cost: square };
        }
    }
    Source { pricing, capacity: Some(most), fixed_cost: &source.fixed_cost * weight + charge, ..source.clone() }
}
