//! A source's cost at enough amounts to draw it.

use super::problem::Problem;
use crate::Number;
use crate::kernel::shared_sort::SharedSort;

/// A curve is sampled in this many equal steps, and on both sides of about as many breaks.
const STEPS: usize = 48;

/// Rising amounts above 0 that the source allows, up to `until`, each with its cost. They include `chosen`, if it
/// is among those.
pub fn cost_curve(problem: &Problem, source: usize, chosen: &Number, until: &Number) -> Vec<(Number, Number)> {
    let source = &problem.sources[source];
    let multiple = problem.step_of(source);
    let packs = |amount: &Number| amount.checked_div(multiple).expect("a multiple is above 0");
    let least = packs(source.threshold()).ceil().max(1.into());
    let most = packs(source.capacity.as_ref().map_or(until, |capacity| capacity.min(until))).floor();
    let stride = (&most - &least).checked_div(&STEPS.into()).expect("there are steps");
    let even = (0..=STEPS).map(|step| (&least + &stride * Number::from(step)).floor());
    let breaks = source.breaks().iter().step_by(source.breaks().len() / STEPS + 1);
    let sides =
        breaks.map(|each| packs(&each.from_quantity).ceil()).flat_map(|above| [&above - Number::from(1), above]);
    let mut counts: Vec<_> = even.chain(sides).chain([packs(chosen)]).collect();
    counts.retain(|count| (&least..=&most).contains(&count));
    counts.order();
    counts.dedup();
    counts.iter().map(|count| count * multiple).map(|amount| (amount.clone(), source.cost_at(&amount))).collect()
}

#[cfg(test)]
mod tests {
    use super::super::Source;
    use super::*;

    #[test]
    fn a_curve_has_only_allowed_amounts_and_both_sides_of_a_break() {
        let source = Source::all_units([(15, 3), (45, 2)]).multiple(10).capacity(65).fixed_cost(1);
        let curve = cost_curve(&Problem::builder(vec![source], 50).build().unwrap(), 0, &50.into(), &100.into());
        assert_eq!(
            curve,
            [(20, 61), (30, 91), (40, 121), (50, 101), (60, 121)].map(|(q, cost)| (q.into(), cost.into()))
        );
    }
}
