//! Each source's costs as linear pieces in floats.
//!
//! An item's amounts count its *unit*, and are whole and exact. Costs count *grains*, of which every plan costs a whole
//! number. A curved cost is replaced by pieces that lie under it, which is enough for bounds: plans are priced exactly.

use super::seller::Seller;
use crate::allocate::{self, Pricing};
use crate::number::Scale;
use crate::search::directed::EXACT;
use crate::{Error, Number};

/// The most pieces under a curve.
const CHORDS: f64 = 24.0;
/// A chord is lowered by this share of the parabola's terms. It is 90 roundings, and a cost on a chord takes under 20.
const CHORD_MARGIN: f64 = 1e-14;
/// No cost in grains may reach this, so that sums of costs stay below the most that a bound can be.
const MOST_GRAINS: f64 = 1e80;

/// The amounts from `least` to `most`, in the steps of its curve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub(super) least: f64,
    pub(super) most: f64,
    /// The cost of the least.
    pub(super) start: f64,
    pub(super) slope: f64,
}

impl Piece {
    #[inline]
    pub(super) fn cost(&self, amount: f64) -> f64 {
        self.start + self.slope * (amount - self.least)
    }
}

/// The amounts above 0 that a source allows, as far as a cheapest plan could need them.
#[derive(Debug)]
pub(super) struct Curve {
    pub(super) step: f64,
    /// In rising order.
    pub(super) pieces: Box<[Piece]>,
}

impl Curve {
    #[inline]
    pub(super) fn most(&self) -> f64 {
        self.pieces.last().map_or(0.0, |piece| piece.most)
    }

    /// The first piece that does not end below `amount`.
    #[inline]
    pub(super) fn piece(&self, amount: f64) -> Option<&Piece> {
        self.pieces.iter().find(|piece| amount <= piece.most)
    }

    /// The cost of an amount that is allowed.
    #[inline]
    pub(super) fn cost(&self, amount: f64) -> f64 {
        if amount == 0.0 { 0.0 } else { self.piece(amount).map_or(f64::INFINITY, |piece| piece.cost(amount)) }
    }

    /// The multiple at or below a whole amount that is not negative.
    #[inline]
    pub(super) fn in_steps(&self, amount: f64) -> f64 {
        if self.step == 1.0 { amount } else { (amount / self.step) as i64 as f64 * self.step }
    }

    /// The least amount allowed from a whole one on, which is infinite if there is none.
    #[inline]
    pub(super) fn up(&self, amount: f64) -> f64 {
        match self.piece(amount) {
            _ if amount <= 0.0 => 0.0,
            Some(piece) => self.in_steps(amount + self.step - 1.0).max(piece.least),
            None => f64::INFINITY,
        }
    }

    /// The most allowed up to a whole amount.
    #[inline]
    pub(super) fn down(&self, amount: f64) -> f64 {
        let piece = self.pieces.iter().rfind(|piece| piece.least <= amount);
        piece.map_or(0.0, |piece| self.in_steps(amount.min(piece.most)))
    }

    /// The highest cost within a range of allowed amounts.
    pub(super) fn dearest(&self, [least, most]: [f64; 2]) -> f64 {
        let within = self.pieces.iter().filter(|piece| piece.most >= least && piece.least <= most);
        within.map(|piece| piece.cost(piece.most.min(most))).fold(0.0, f64::max)
    }
}

#[derive(Debug)]
pub(super) struct Listing {
    pub(super) unit: Number,
    pub(super) need: f64,
    /// One for each source.
    pub(super) curves: Vec<Curve>,
}

#[derive(Debug, Default)]
pub(super) struct Catalogue {
    pub(super) grains_per_money: Number,
    pub(super) items: Vec<Listing>,
    pub(super) has_curves: bool,
}

/// From `least` to `most` an amount `q` costs `base + rate · q + square · q²`.
struct Tier {
    least: Number,
    most: Number,
    base: Number,
    rate: Number,
    square: Number,
}

impl Catalogue {
    pub(super) fn of(terms: &[Seller], wanted: &[(allocate::Problem, Vec<usize>)]) -> Result<Self, Error> {
        let mut grains = Scale::of([]);
        terms.iter().for_each(|seller| grains.include_trimmed(&seller.delivery_fee));
        let mut tiered = Vec::with_capacity(wanted.len());
        for (item, sellers) in wanted {
            let mut units = Scale::of([]);
            units.include_trimmed(item.quantity());
            (0..sellers.len()).for_each(|source| units.include_trimmed(item.multiple(source)));
            let unit = units.to_number(&1i64);
            let of_source = |source: usize| tiers(item, source, terms[sellers[source]].highest_threshold());
            let sources: Vec<_> = (0..sellers.len()).map(of_source).collect();
            for tier in sources.iter().flatten() {
                let costs = [&tier.base, &(&tier.rate * &unit), &(&tier.square * &unit * &unit)];
                costs.into_iter().for_each(|cost| grains.include_trimmed(cost));
            }
            tiered.push((unit, sources));
        }
        let per_money = inverse(&grains.to_number(&1i64));
        let has_curves = tiered.iter().flat_map(|(_, sources)| sources).flatten().any(|tier| !tier.square.is_zero());
        let list = |((item, _), (unit, sources)): (&(allocate::Problem, _), (Number, Vec<Vec<Tier>>))| {
            let per_unit = inverse(&unit);
            let rate_scale = &unit * &per_money;
            let count = |amount: &Number| (amount * &per_unit).to_f64();
            let curve = |(source, tiers): (usize, &Vec<Tier>)| {
                let step = count(item.multiple(source));
                let mut pieces = Vec::with_capacity(tiers.len());
                for Tier { least, most, base, rate, square } in tiers {
                    let whole = Piece {
                        least: count(least),
                        most: count(most),
                        start: (((square * least + rate) * least + base) * &per_money).to_f64(),
                        slope: (((square + square) * least + rate) * &rate_scale).to_f64(),
                    };
                    chords(whole, (square * &unit * &rate_scale).to_f64(), step, &mut pieces);
                }
                Curve { step, pieces: pieces.into() }
            };
            Listing { need: count(item.quantity()), curves: sources.iter().enumerate().map(curve).collect(), unit }
        };
        let items: Vec<_> = wanted.iter().zip(tiered).map(list).collect();
        let fits = |item: &Listing| {
            let largest = item.curves.iter().map(|curve| curve.most() + curve.step).fold(item.need, f64::max);
            largest < EXACT / 4.0 && item.curves.iter().all(|curve| curve.dearest([0.0, largest]) < MOST_GRAINS)
        };
        let fees_fit = terms.iter().all(|seller| (&seller.delivery_fee * &per_money).to_f64() < MOST_GRAINS);
        if !fees_fit || per_money.to_f64() >= MOST_GRAINS || !items.iter().all(fits) {
            return Err(Error::new("the numbers have too many digits between them for sellers' terms; round them"));
        }
        Ok(Self { grains_per_money: per_money, items, has_curves })
    }
}

fn inverse(number: &Number) -> Number {
    Number::from(1).checked_div(number).expect("a unit is above 0")
}

/// A source's ranges of amounts above 0. A surplus is of use up to the last break, or a cost of `threshold`.
fn tiers(item: &allocate::Problem, source: usize, threshold: &Number) -> Vec<Tier> {
    let step = item.multiple(source);
    let capacity = item.capacity(source);
    let one = Number::from(1);
    let is_one = step.to_i64() == Some(1);
    let steps = |amount: &Number| if is_one { amount.clone() } else { amount.checked_div(step).expect("above 0") };
    let (up, down) = (|amount: &Number| steps(amount).ceil() * step, |amount: &Number| steps(amount).floor() * step);
    let fee = item.fixed_cost(source);
    let tier = |least: &Number, base: Number, rate: Number, square: Number| Tier {
        least: up(least.max(item.minimum(source)).max(step)),
        most: Number::ZERO,
        base,
        rate,
        square,
    };
    let mut may_fall = false;
    let mut tiers = match item.pricing(source) {
        Pricing::Quadratic { unit_cost, quadratic_cost } => {
            vec![tier(step, fee.clone(), unit_cost.clone(), quadratic_cost.clone())]
        }
        Pricing::Sliding { first_unit_cost: first, last_unit_cost: last } => {
            let span = capacity.expect("a sliding cost has a capacity") - one;
            let square = (last - first).checked_div(&(&span + &span)).unwrap_or_default();
            may_fall = step.floor() != *step;
            vec![tier(step, fee.clone(), first - &square, square)]
        }
        Pricing::Breaks { breaks, incremental } => {
            let mut base = fee.clone();
            let mut before = &breaks[0].unit_cost;
            let tiers = breaks.iter().map(|each| {
                if *incremental {
                    base += &((before - &each.unit_cost) * &each.from_quantity);
                }
                before = &each.unit_cost;
                tier(&each.from_quantity, base.clone(), each.unit_cost.clone(), Number::ZERO)
            });
            tiers.collect()
        }
    };
    let last = &tiers[tiers.len() - 1];
    let useful = if item.at_least() {
        let reaching = (!threshold.is_zero()).then(|| (threshold - &last.base).checked_div(&last.rate)).flatten();
        up(item.quantity().max(&last.least).max(&reaching.unwrap_or_default()))
    } else {
        down(item.quantity())
    };
    let mut most = match capacity.map(down) {
        Some(capacity) if capacity < useful || may_fall && item.at_least() => capacity,
        _ => useful,
    };
    for tier in tiers.iter_mut().rev() {
        tier.most = most.clone();
        most = most.min(&tier.least - step);
    }
    tiers.retain(|tier| tier.least <= tier.most);
    tiers
}

/// Appends pieces that lie under a parabola, which has the start and the slope of `whole` at its least amount.
fn chords(whole: Piece, square: f64, step: f64, pieces: &mut Vec<Piece>) {
    if square == 0.0 {
        return pieces.push(whole);
    }
    let width = (((whole.most - whole.least) / step + 1.0) / CHORDS).ceil() * step;
    let mut least = whole.least;
    while least <= whole.most {
        let most = (least + width - step).min(whole.most);
        let (offset, run) = (least - whole.least, most - least);
        let sag = if run > step { square.max(0.0) * run * run / 4.0 } else { 0.0 };
        let start = whole.start + (whole.slope + square * offset) * offset;
        let slope = whole.slope + square * (2.0 * offset + run);
        let start = start - sag - CHORD_MARGIN * (whole.start + (whole.slope.abs() + square.abs() * most) * most);
        // No cost is negative.
        let is_above_zero = start >= 0.0 && start + slope * run >= 0.0;
        let [start, slope] = if is_above_zero { [start, slope] } else { [0.0; 2] };
        pieces.push(Piece { least, most, start, slope });
        least = most + step;
    }
}
