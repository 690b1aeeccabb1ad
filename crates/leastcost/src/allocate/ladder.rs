//! Convex curves with one step, merged into one: the cheapest way to move them all takes their cheapest steps first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::curve::Curve;
use crate::number::Int;

/// Steps in one direction, by rising excess.
pub(super) struct Ladder<U> {
    flights: Vec<Flight<U>>,
}

/// Consecutive steps of one curve that have the same excess.
struct Flight<U> {
    place: usize,
    each: U,
    /// The number of steps and their excess, from the foot of the ladder to the end of this flight.
    steps: U,
    excess: U,
}

impl<U: Int> Ladder<U> {
    /// Climbs from the bases by `rung`, which may be negative, for at most `most_steps` and an excess of `limit`.
    pub(super) fn new<T: Int>(
        curves: &[Curve<T>],
        places: &[usize],
        rung: &T,
        most_steps: &U,
        limit: &U,
        excess_at: impl Fn(usize, &T) -> U,
    ) -> Self {
        let end = |place: usize| if *rung > T::ZERO { curves[place].high() } else { curves[place].low() };
        let next = |place: usize, from: &T| {
            let each = || excess_at(place, &from.plus(rung)) - excess_at(place, from);
            (from != end(place)).then(|| Reverse((each(), place, from.clone())))
        };
        let mut waiting: BinaryHeap<_> = places.iter().filter_map(|&place| next(place, &curves[place].base)).collect();
        let (mut flights, mut steps, mut excess) = (Vec::new(), U::ZERO, U::ZERO);
        while let Some(Reverse((each, place, from))) = waiting.pop() {
            let mut count = U::ONE;
            if curves[place].pieces[0].square == T::ZERO {
                let (way, rung) = (end(place).minus(&from), rung.clone());
                count = if rung > T::ZERO { way.div_floor(&rung) } else { (-way).div_floor(&-rung) }.widened();
            } else {
                waiting.extend(next(place, &from.plus(rung)));
            }
            count = count.min(most_steps.minus(&steps));
            if U::cmp_products(&count, &each, &limit.minus(&excess), &U::ONE).is_gt() {
                count = limit.minus(&excess).div_floor(&each);
            }
            if count == U::ZERO {
                break;
            }
            steps += &count;
            excess += &(count * &each);
            flights.push(Flight { place, each, steps: steps.clone(), excess: excess.clone() });
        }
        Self { flights }
    }

    /// The excess of that many steps, if the ladder has them.
    #[inline]
    pub(super) fn excess(&self, steps: &U) -> Option<U> {
        let flight = self.flights.get(self.flights.partition_point(|flight| flight.steps < *steps))?;
        Some(flight.excess.clone() - flight.steps.minus(steps) * &flight.each)
    }

    /// The steps whose excess is at most `most_each`, and their excess together.
    pub(super) fn cheap_part(&self, most_each: f64) -> (U, f64) {
        let cheap = &self.flights[..self.flights.partition_point(|flight| flight.each.to_f64() <= most_each)];
        cheap.last().map_or((U::ZERO, 0.0), |last| (last.steps.clone(), last.excess.to_f64()))
    }

    /// Which curves take the first `steps`, and how many each time. A curve may come up more than once.
    pub(super) fn shares(&self, steps: U) -> impl Iterator<Item = (usize, U)> {
        self.flights.iter().scan(U::ZERO, move |taken, flight| {
            let share = (&flight.steps).min(&steps).minus(taken);
            *taken += &share;
            (share > U::ZERO).then_some((flight.place, share))
        })
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.flights[..])
    }
}
