//! Distances between points, rounded down to whole steps, and the same on every platform.

use dashu_int::UBig;
use dashu_int::ops::SquareRoot;

use crate::{Error, Number};

/// Floats tell this many steps apart.
const MOST_STEPS: f64 = 1e15;
/// A rough distance is within this share of the box's side. It is 90 roundings; the coordinates, their differences and
/// the root take under 10.
const DISTANCE_MARGIN: f64 = 1e-14;
/// In a smaller box, a sum of two whole squares is below 2⁵², and its root is never rounded up to a whole number.
const MOST_EXACT_SIDE: f64 = 3e7;

fn unless_too_fine(steps: f64) -> Result<(), Error> {
    let message = "the longest distance would have over 15 digits; use a longer step";
    if steps <= MOST_STEPS { Ok(()) } else { Err(Error::at(None, "distance_step", message)) }
}

#[derive(Debug)]
pub(super) struct Plane {
    pub(super) step: Number,
    /// In steps from the corner of the box around all: exactly, and roughly.
    exact: Vec<[Number; 2]>,
    pub(super) rough: Vec<[f64; 2]>,
    /// More than the error of a rough distance; 0 if the rough points are whole, and small enough to be exact.
    margin: f64,
}

impl Plane {
    pub(super) fn new(points: Vec<[Number; 2]>, step: Option<Number>) -> Result<Self, Error> {
        let along = |axis: usize| points.iter().map(move |point| &point[axis]);
        let corner = [0, 1].map(|axis| along(axis).min().cloned().unwrap_or_default());
        let [width, height] = [0, 1].map(|axis| along(axis).max().map_or(Number::ZERO, |most| most - &corner[axis]));
        let side = width.max(height);
        let step = step.unwrap_or_else(|| {
            let guess = if side.is_zero() { 0 } else { side.to_f64().log10().clamp(-400.0, 400.0) as i32 };
            let power = (guess - 2..=guess + 1).rfind(|&power| Number::scientific(1, power) <= side);
            Number::scientific(1, power.unwrap_or(guess) - 6)
        });
        let in_steps = |length: Number| length.checked_div(&step).expect("a step is above 0");
        let side = in_steps(side).to_f64();
        unless_too_fine(side)?;
        let exact: Vec<_> = points.iter().map(|point| [0, 1].map(|at| in_steps(&point[at] - &corner[at]))).collect();
        let rough = exact.iter().map(|point| [0, 1].map(|axis| point[axis].to_f64())).collect();
        let is_exact = side < MOST_EXACT_SIDE && exact.iter().flatten().all(|value| *value == value.floor());
        Ok(Self { step, exact, rough, margin: if is_exact { 0.0 } else { side * DISTANCE_MARGIN } })
    }

    #[inline]
    pub(super) fn steps(&self, from: usize, to: usize) -> i64 {
        let [x, y] = self.rough[from];
        let [u, v] = self.rough[to];
        let rough = ((x - u) * (x - u) + (y - v) * (y - v)).sqrt();
        let steps = (rough + self.margin) as i64;
        if steps == (rough - self.margin) as i64 { steps } else { self.exact_steps(from, to) }
    }

    #[cold]
    fn exact_steps(&self, from: usize, to: usize) -> i64 {
        let [across, up] = [0, 1].map(|axis| &self.exact[from][axis] - &self.exact[to][axis]);
        let square = UBig::try_from((&across * &across + &up * &up).to_big().trunc()).expect("it is a square");
        square.sqrt().try_into().expect("the steps were counted")
    }
}

#[derive(Debug)]
pub(super) struct Sphere {
    /// Latitude and longitude in radians, and the cosine of the latitude.
    pub(super) points: Vec<[f64; 3]>,
    /// In steps.
    pub(super) diameter: f64,
}

impl Sphere {
    pub(super) fn new(points: &[[Number; 2]], radius: &Number, step: &Number) -> Result<Self, Error> {
        Error::unless_negative(None, "radius", radius)?;
        let diameter = 2.0 * radius.checked_div(step).expect("a step is above 0").to_f64();
        unless_too_fine(2.0 * diameter)?;
        let point = |(site, [latitude, longitude]): (usize, &[Number; 2])| {
            if latitude.abs() > 90.into() {
                let fix = if longitude.abs() <= 90.into() { ", and see that it is not the longitude" } else { "" };
                return Err(Error::at(
                    Some(site),
                    "latitude",
                    format!("{latitude} is no latitude; use -90 to 90{fix}"),
                ));
            }
            if *longitude < (-180).into() || *longitude > 360.into() {
                return Err(Error::at(
                    Some(site),
                    "longitude",
                    format!("{longitude} is no longitude; use -180 to 180"),
                ));
            }
            let [latitude, longitude] = [latitude, longitude].map(|degrees| degrees.to_f64().to_radians());
            Ok([latitude, longitude, libm::cos(latitude)])
        };
        Ok(Self { points: points.iter().enumerate().map(point).collect::<Result<_, _>>()?, diameter })
    }

    /// By the haversine formula.
    #[inline]
    pub(super) fn steps(&self, from: usize, to: usize) -> i64 {
        let (one, other) = (self.points[from], self.points[to]);
        let [north, east] = [0, 1].map(|axis| libm::sin((one[axis] - other[axis]) / 2.0));
        (self.diameter * libm::asin((north * north + one[2] * other[2] * (east * east)).min(1.0).sqrt())) as i64
    }
}
