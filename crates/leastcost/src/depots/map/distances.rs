//! How far goods travel, as given and in whole steps.

use super::coordinates::{Plane, Sphere};
use super::roads::Network;
use super::{NO_WAY, Visitor};
use crate::depots::Direction;
use crate::number::{Int, Scale};
use crate::{Error, Number};

const MOST_STEPS: f64 = 1e36;

/// A way from one place to another, and not back.
#[derive(Clone, Debug)]
pub struct Leg {
    from: usize,
    to: usize,
    distance: Number,
}

impl Leg {
    /// Goods at `from` can go to `to`.
    pub fn new(from: usize, to: usize, distance: impl Into<Number>) -> Self {
        Self { from, to, distance: distance.into() }
    }
}

/// How far goods travel between the sites.
#[derive(Clone, Debug)]
#[must_use]
pub struct Distances {
    given: Given,
    step: Option<Number>,
}

#[derive(Clone, Debug)]
enum Given {
    Table(Vec<Leg>),
    Roads(Vec<usize>, Vec<Leg>),
    Line(Vec<Number>, Direction),
    Plane(Vec<[Number; 2]>),
    Sphere(Vec<[Number; 2]>, Number),
}

impl Distances {
    /// The hauls that can be made between sites, of which the shortest counts for a pair. A site is 0 from itself,
    /// unless a leg says otherwise.
    pub fn table(legs: Vec<Leg>) -> Self {
        Self { given: Given::Table(legs), step: None }
    }

    /// The shortest paths along `legs` between junctions, which have any numbers. Each site lies at one.
    pub fn roads(junctions: Vec<usize>, legs: Vec<Leg>) -> Self {
        Self { given: Given::Roads(junctions, legs), step: None }
    }

    /// Each site's position along a line.
    pub fn line(positions: Vec<Number>, direction: Direction) -> Self {
        Self { given: Given::Line(positions, direction), step: None }
    }

    /// Straight lines between each site's x and y.
    pub fn plane(points: Vec<[Number; 2]>) -> Self {
        Self { given: Given::Plane(points), step: None }
    }

    /// Great circles between each site's latitude and longitude in degrees. The Earth's `radius` is 6371.0088 km.
    pub fn sphere(points: Vec<[Number; 2]>, radius: impl Into<Number>) -> Self {
        Self { given: Given::Sphere(points, radius.into()), step: None }
    }

    /// Distances on a plane or a sphere are rounded down to a multiple of this; the others are exact as they are.
    ///
    /// The default is 0.001 on a sphere. On a plane it is the largest power of ten that is at most a millionth of the
    /// longer side of the box around the sites.
    pub fn step(self, step: impl Into<Number>) -> Self {
        Self { step: Some(step.into()), ..self }
    }
}

/// Distances as whole numbers of a step.
#[derive(Debug)]
pub(super) struct Metric {
    pub(super) step: Number,
    pub(super) space: Space,
    site_count: usize,
}

#[derive(Debug)]
pub(super) enum Space {
    /// By site, the legs that leave it.
    Table(Vec<Vec<(usize, i128)>>),
    Roads(Network),
    Line(Vec<i128>, Direction),
    Plane(Plane),
    Sphere(Sphere),
}

impl Metric {
    pub(super) fn new(Distances { given, step }: Distances, site_count: usize) -> Result<Self, Error> {
        let placed = match &given {
            Given::Table(_) => site_count,
            Given::Roads(junctions, _) => junctions.len(),
            Given::Line(positions, _) => positions.len(),
            Given::Plane(points) | Given::Sphere(points, _) => points.len(),
        };
        if placed != site_count {
            return Err(Error::new(format!("there are {placed} places for {site_count} sites; give each site one")));
        }
        if let Some(step) = step.as_ref().filter(|step| **step <= Number::ZERO) {
            return Err(Error::at(None, "distance_step", format!("{step} is no step; use more than 0")));
        }
        let (step, space) = match given {
            Given::Table(legs) => {
                let (step, lengths) = leg_steps(&legs)?;
                let mut rows = vec![Vec::new(); site_count];
                for (index, (leg, length)) in legs.iter().zip(lengths).enumerate() {
                    if leg.from.max(leg.to) >= site_count {
                        return Err(Error::new(format!("leg {index} names a site beyond the {site_count} there are")));
                    }
                    rows[leg.from].push((leg.to, length));
                }
                for (site, row) in rows.iter_mut().enumerate() {
                    row.extend(row.iter().all(|&(to, _)| to != site).then_some((site, 0)));
                }
                (step, Space::Table(rows))
            }
            Given::Roads(junctions, legs) => {
                let (step, lengths) = leg_steps(&legs)?;
                let legs = legs.iter().zip(lengths).map(|(leg, length)| (leg.from, leg.to, length));
                (step, Space::Roads(Network::new(&junctions, legs.collect())))
            }
            Given::Line(positions, direction) => {
                let (step, positions) = whole_steps(positions.iter(), "position")?;
                (step, Space::Line(positions, direction))
            }
            Given::Plane(points) => Plane::new(points, step).map(|plane| (plane.step.clone(), Space::Plane(plane)))?,
            Given::Sphere(points, radius) => {
                let step = step.unwrap_or(Number::scientific(1, -3));
                Sphere::new(&points, &radius, &step).map(|sphere| (step, Space::Sphere(sphere)))?
            }
        };
        Ok(Self { step, space, site_count })
    }

    pub(super) fn length(&self, steps: i128) -> Number {
        steps.to_i64().map_or_else(|| Number::quotient(&steps, &1), Number::from) * &self.step
    }

    /// The most steps that are within a distance.
    pub(super) fn steps_within(&self, distance: &Number) -> i128 {
        let steps = distance.checked_div(&self.step).expect("a step is above 0").floor();
        steps.to_big().trunc().try_into().unwrap_or(NO_WAY).min(NO_WAY - 1)
    }

    /// How far each haul from a site to a depot is, if there is a way. Those to one depot stand together.
    pub(super) fn of_hauls(&self, hauls: &[[usize; 2]]) -> Vec<Option<Number>> {
        let mut steps = vec![NO_WAY; hauls.len()];
        if let Space::Roads(network) = &self.space {
            steps = network.lengths(hauls);
        } else {
            let mut first = 0;
            for hauls in hauls.chunk_by(|one, other| one[1] == other[1]) {
                let sites = Vec::from_iter(hauls.iter().map(|&[site, _]| site));
                self.rows(&sites, &hauls[0][1..], &|_| true, &mut |place, row| steps[first + place] = row[0]);
                first += hauls.len();
            }
        }
        steps.into_iter().map(|steps| (steps != NO_WAY).then(|| self.length(steps))).collect()
    }

    /// As [`rows`](Self::rows), but a row may have only some places of `to`, which come with it. Among them are the
    /// nearest, as many as `count` says, as far as they are within `reach`.
    pub(super) fn near_rows(
        &self,
        from: &[usize],
        to: &[usize],
        (count, reach): (&dyn Fn(usize) -> usize, i128),
        may_go_on: &dyn Fn(usize) -> bool,
        visit: &mut Visitor<'_>,
    ) -> bool {
        if let Space::Roads(network) = &self.space
            && network.is_quicker_nearby(from.len(), to.len(), (0..from.len()).map(count).sum(), reach < NO_WAY - 1)
        {
            return network.near_rows(from, to, (count, reach), may_go_on, visit);
        }
        let all = Vec::from_iter(0..to.len());
        self.rows(from, to, may_go_on, &mut |place, row| visit(place, &all, row))
    }

    /// Visits each place in `from` with its steps to all of `to`, which are distinct. Tells whether it got through:
    /// `may_go_on` is asked now and then, with the bytes in use.
    pub(super) fn rows(
        &self,
        from: &[usize],
        to: &[usize],
        may_go_on: &dyn Fn(usize) -> bool,
        visit: &mut dyn FnMut(usize, &mut [i128]),
    ) -> bool {
        let mut row = vec![NO_WAY; to.len()];
        let mut places = Vec::new();
        match &self.space {
            Space::Roads(network) => return network.rows(from, to, may_go_on, visit),
            Space::Table(_) => {
                places.resize(self.site_count, usize::MAX);
                to.iter().enumerate().for_each(|(place, &site)| places[site] = place);
            }
            _ => {}
        }
        for (place, &site) in from.iter().enumerate() {
            if place % 64 == 63 && !may_go_on(0) {
                return false;
            }
            let cells = row.iter_mut().zip(to);
            match &self.space {
                Space::Table(rows) => {
                    row.fill(NO_WAY);
                    for &(end, length) in &rows[site] {
                        row.get_mut(places[end]).into_iter().for_each(|cell| *cell = length.min(*cell));
                    }
                }
                Space::Line(positions, direction) => cells.for_each(|(cell, &end)| {
                    *cell = match (positions[end] - positions[site], direction) {
                        (..=-1, Direction::Forward) | (1.., Direction::Backward) => NO_WAY,
                        (ahead, _) => ahead.abs(),
                    }
                }),
                Space::Plane(plane) => cells.for_each(|(cell, &end)| *cell = plane.steps(site, end).into()),
                Space::Sphere(sphere) => cells.for_each(|(cell, &end)| *cell = sphere.steps(site, end).into()),
                Space::Roads(_) => unreachable!("it has rows of its own"),
            }
            visit(place, &mut row);
        }
        true
    }
}

fn leg_steps(legs: &[Leg]) -> Result<(Number, Vec<i128>), Error> {
    if let Some(index) = legs.iter().position(|leg| leg.distance.is_negative()) {
        return Err(Error::new(format!("the distance of leg {index} is negative; use 0 or more")));
    }
    whole_steps(legs.iter().map(|leg| &leg.distance), "distance")
}

/// The longest step that all these are multiples of, and those multiples, whose sum fits.
fn whole_steps<'a>(
    lengths: impl Iterator<Item = &'a Number> + Clone,
    field: &'static str,
) -> Result<(Number, Vec<i128>), Error> {
    let scale = Scale::of(lengths.clone());
    if (lengths.clone().map(|length| length.to_f64().abs()).sum::<f64>() + 1.0) * scale.to_f64() > MOST_STEPS {
        return Err(Error::at(None, field, "the distances take over 36 digits to write in one unit; round them"));
    }
    let mut steps: Vec<i128> = lengths.map(|length| scale.to_int(length)).collect();
    let common = steps.iter().fold(0, |common, step| if common == 1 { 1 } else { common.common_divisor(step) }).max(1);
    steps.iter_mut().filter(|_| common > 1).for_each(|step| *step /= common);
    Ok((scale.to_number(&common), steps))
}
