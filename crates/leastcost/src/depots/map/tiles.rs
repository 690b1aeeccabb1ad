//! Places with coordinates in the order of a k-d tree, so that a run of them is a small *tile* with few places near it.

use std::f64::consts::FRAC_PI_2;

use super::distances::{Metric, Space};

pub(super) const TILE: usize = 64;

/// A straight line times this is longer than any that rounding could have made look as short. The error is a few
/// roundings, and a wider factor only lets a few more places be looked at.
pub(super) const STRETCH: f64 = 1.001;
/// A radius grows by this share of the distance from the origin. A spot's error is a few roundings of that distance,
/// and near the far side of a sphere, a haul's is the root of that.
const SPOT_ERROR: f64 = 1e-7;
/// And by so many steps, since each of two hauls that are compared is rounded down to whole ones.
const SPARE_STEPS: f64 = 2.0;

/// In steps. The straight line between two is no longer than the haul, and rises with it.
pub(super) type Spot = [f64; 3];

#[inline]
pub(super) fn apart(one: &Spot, other: &Spot) -> f64 {
    squared(one, other).sqrt()
}

#[inline]
pub(super) fn squared(one: &Spot, other: &Spot) -> f64 {
    let [x, y, z] = [0, 1, 2].map(|axis| one[axis] - other[axis]);
    x * x + y * y + z * z
}

impl Metric {
    /// A straight line between `spots` that is shorter than the first is within so many steps, and one that is longer
    /// than the second is not.
    pub(super) fn chords_within(&self, steps: i128, spots: &[Spot]) -> [f64; 2] {
        let chord = match &self.space {
            Space::Sphere(sphere) => sphere.diameter * libm::sin((steps as f64 / sphere.diameter).min(FRAC_PI_2)),
            _ => steps as f64,
        };
        let error = SPOT_ERROR * spots.iter().map(|spot| apart(spot, &[0.0; 3])).fold(0.0, f64::max) + SPARE_STEPS;
        [(chord - error).max(0.0), chord + error]
    }

    /// One for each site, or none.
    pub(super) fn spots(&self) -> Vec<Spot> {
        match &self.space {
            Space::Plane(plane) => plane.rough.iter().map(|&[x, y]| [x, y, 0.0]).collect(),
            Space::Sphere(sphere) => {
                let unit = |&[north, east, cosine]: &[f64; 3]| {
                    [cosine * libm::cos(east), cosine * libm::sin(east), libm::sin(north)]
                };
                sphere.points.iter().map(|point| unit(point).map(|part| part * sphere.diameter / 2.0)).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// Puts sites in an order in which each run of `size` lies close together.
pub(super) fn arrange(sites: &mut [usize], spots: &[Spot], size: usize) {
    if sites.len() <= size || spots.is_empty() {
        return;
    }
    let [low, high] = corners(sites, spots);
    let axis = (0..3).max_by(|&one, &other| (high[one] - low[one]).total_cmp(&(high[other] - low[other]))).unwrap_or(0);
    let half = sites.len().div_ceil(size) / 2 * size;
    sites.select_nth_unstable_by(half, |&one, &other| {
        spots[one][axis].total_cmp(&spots[other][axis]).then(one.cmp(&other))
    });
    let (first, second) = sites.split_at_mut(half);
    arrange(first, spots, size);
    arrange(second, spots, size);
}

fn corners(sites: &[usize], spots: &[Spot]) -> [Spot; 2] {
    let along = |axis: usize| sites.iter().map(move |&site| spots[site][axis]);
    [
        [0, 1, 2].map(|axis| along(axis).fold(f64::MAX, f64::min)),
        [0, 1, 2].map(|axis| along(axis).fold(f64::MIN, f64::max)),
    ]
}

/// The middle of some sites, and a distance that they are all within, by more than any rounding.
pub(super) fn circle(sites: &[usize], spots: &[Spot]) -> (Spot, f64) {
    let [low, high] = corners(sites, spots);
    let middle = [0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0);
    (middle, (apart(&low, &high) / 2.0 + SPOT_ERROR * apart(&middle, &[0.0; 3])) * STRETCH + SPARE_STEPS)
}
