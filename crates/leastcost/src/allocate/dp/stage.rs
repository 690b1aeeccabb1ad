//! One stage of the dynamic programme: how far its curves can move, and at what least reduced cost.

use crate::allocate::model::Curve;
use crate::allocate::relax::{MARGIN, Multiplier};
use crate::number::Int;

/// Curves that move as one: all the convex ones with one step, or a single other curve.
pub(super) struct Stage<T> {
    pub(super) places: Vec<usize>,
    /// For convex curves, the step between their amounts.
    pub(super) convex_step: Option<T>,
    /// Every move is a multiple of this.
    pub(super) spacing: T,
    /// How far it need move, down and up.
    pub(super) reach: [T; 2],
    /// No move down, or up, has less reduced cost per unit.
    pub(super) slope: [f64; 2],
    /// No move has less reduced cost.
    pub(super) cheapest: f64,
}

impl<T: Int> Stage<T> {
    pub(super) fn new(curves: &[Curve<T>], places: &[usize], multiplier: &Multiplier<T>) -> Self {
        let first = &curves[places[0]];
        let spacing = first.spacing();
        let mut reach = [T::ZERO; 2];
        let mut slope = [f64::INFINITY; 2];
        let mut cheapest = f64::INFINITY;
        for curve in places.iter().map(|&place| &curves[place]) {
            let base = &curve.base;
            let reduced = curve.reduced_costs(multiplier);
            reach[0] += &base.minus(curve.low());
            reach[1] += &curve.high().minus(base);
            for piece in &curve.pieces {
                cheapest = cheapest.min(reduced.cheapest_on(piece) / MARGIN);
                let on_piece = reduced.on(piece);
                // Per unit, the reduced cost is least at an end of a linear or concave piece, and next to the base in a
                // convex one. In a convex piece without the base, its least over the longest move is a bound.
                let floor =
                    (piece.is_strictly_convex() && !piece.contains(base)).then(|| on_piece.lowest(&curve.step).0);
                let amounts = [piece.low.clone(), piece.high.clone(), base.minus(&curve.step), base.plus(&curve.step)];
                for amount in amounts.iter().filter(|&amount| amount != base && piece.contains(amount)) {
                    let least = reduced.roughly(&floor.clone().unwrap_or_else(|| on_piece.at(amount)));
                    let side = &mut slope[usize::from(amount > base)];
                    *side = side.min(least / amount.minus(base).to_f64().abs() / MARGIN);
                }
            }
        }
        Self {
            places: places.to_vec(),
            convex_step: first.is_convex().then(|| spacing.clone()),
            spacing,
            reach,
            slope,
            cheapest,
        }
    }

    /// How many steps a convex stage has; 0 for any other.
    pub(super) fn steps(&self) -> f64 {
        self.convex_step.as_ref().map_or(0.0, |step| self.reach[0].plus(&self.reach[1]).to_f64() / step.to_f64())
    }

    /// At most how many of them differ in reduced cost.
    pub(super) fn distinct_steps(&self, curves: &[Curve<T>]) -> f64 {
        let convex =
            self.places.iter().map(|&place| &curves[place]).filter(|curve| curve.pieces[0].is_strictly_convex());
        let convex_steps = convex.map(|curve| curve.pieces[0].steps(&curve.step));
        convex_steps.sum::<f64>().min(self.steps())
    }
}
