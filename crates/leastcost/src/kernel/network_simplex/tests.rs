//! The simplex against cancelling cycles, one unit of flow at a time.

use dashu_int::IBig;
use proptest::collection::vec;
use proptest::prelude::*;

use super::{NetworkSimplex, Step};
use crate::kernel::testing::seeded;

/// No flow reaches this, and no tension.
const ENDLESS: i64 = 10_000;

/// An arc whose length falls by so much after each of some widths of flow.
#[derive(Clone, Debug)]
struct Given {
    from: usize,
    to: usize,
    length: i64,
    falls: Vec<(i64, i64)>,
}

impl Given {
    fn steps(&self) -> Vec<Step<i64, i64>> {
        let mut steps = vec![Step { flow: 0, length: self.length }];
        for (place, (width, fall)) in self.falls.iter().enumerate() {
            steps.push(Step { flow: steps[place].flow + width, length: steps[place].length - fall });
        }
        steps
    }

    /// The length for the next unit after this flow.
    fn length_at(&self, flow: i64) -> i64 {
        self.steps().iter().rfind(|step| step.flow <= flow).unwrap().length
    }

    /// The most that any flow gains at this tension.
    fn gain(&self, tension: i64) -> i64 {
        assert!(self.length_at(ENDLESS) <= tension, "the arc cannot be made so short");
        (0..).map(|flow| self.length_at(flow) - tension).take_while(|&gain| gain > 0).sum()
    }
}

/// Arcs forward fall to a length of 0, and those back to vertex 0 are at most 0, so no cycle gains for ever.
fn any_network() -> impl Strategy<Value = (usize, Vec<Given>)> {
    (2..10usize).prop_flat_map(|count| {
        let forward = vec((0..count, 1..count, vec((1..4i64, 1..6i64), 0..3)), count - 1..3 * count);
        (forward, vec((1..count, 0..15i64), 0..4)).prop_map(move |(forward, back)| {
            let mut arcs = Vec::new();
            for (place, (from, to, falls)) in forward.into_iter().enumerate() {
                let to = if place + 1 < count { place + 1 } else { to };
                arcs.push(Given { from: from % to, to, length: falls.iter().map(|own| own.1).sum(), falls });
            }
            arcs.extend(back.into_iter().map(|(from, due)| Given { from, to: 0, length: -due, falls: Vec::new() }));
            arcs.sort_by_key(|arc| arc.from);
            (count, arcs)
        })
    })
}

fn simplex(count: usize, given: &[Given]) -> NetworkSimplex<i64, i64> {
    let mut arcs = Vec::new();
    let mut steps = Vec::new();
    for arc in given {
        arcs.push([arc.from, arc.to, steps.len()]);
        steps.extend(arc.steps());
        steps.push(Step { flow: ENDLESS, length: 0 });
    }
    NetworkSimplex::new(count, &arcs, steps, ENDLESS)
}

/// Sends a unit round any cycle that gains, as found by Bellman and Ford's method, until none does.
fn greatest_length(count: usize, arcs: &[Given]) -> i64 {
    let mut flows = vec![0; arcs.len()];
    loop {
        let mut residual = Vec::new();
        for (index, (arc, &flow)) in arcs.iter().zip(&flows).enumerate() {
            residual.push((arc.from, arc.to, arc.length_at(flow), index, 1));
            residual.extend((flow > 0).then(|| (arc.to, arc.from, -arc.length_at(flow - 1), index, -1)));
        }
        let mut longest = vec![0; count];
        let mut before = vec![(0, 0, 0); count];
        let mut changed = None;
        for _ in 0..count {
            changed = None;
            for &(from, to, length, index, change) in &residual {
                if longest[from] + length > longest[to] {
                    longest[to] = longest[from] + length;
                    before[to] = (from, index, change);
                    changed = Some(to);
                }
            }
        }
        let Some(changed) = changed else {
            return arcs.iter().zip(flows).flat_map(|(arc, flow)| (0..flow).map(|unit| arc.length_at(unit))).sum();
        };
        let start = (0..count).fold(changed, |vertex, _| before[vertex].0);
        let mut vertex = start;
        loop {
            let (from, index, change) = before[vertex];
            flows[index] += change;
            vertex = from;
            if vertex == start {
                break;
            }
        }
    }
}

fn assert_optimal(simplex: &mut NetworkSimplex<i64, i64>, arcs: &[Given]) {
    assert!(simplex.solve(|| true));
    let potentials = &simplex.potentials;
    let greatest = greatest_length(potentials.len(), arcs);
    assert_eq!(simplex.total_length(), IBig::from(greatest));
    assert_eq!(arcs.iter().map(|arc| arc.gain(potentials[arc.to] - potentials[arc.from])).sum::<i64>(), greatest);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_flow_and_the_potentials_are_optimal((count, arcs) in any_network()) {
        assert_optimal(&mut simplex(count, &arcs), &arcs);
    }

    #[test]
    fn solving_goes_on_after_the_arcs_into_the_root_are_shortened((count, mut arcs) in any_network(), by in 1..6i64) {
        let mut simplex = simplex(count, &arcs);
        prop_assert!(simplex.solve(|| true));
        simplex.shorten_arcs_into_root(&by, |arc| arcs[arc].to == 0);
        arcs.iter_mut().filter(|arc| arc.to == 0).for_each(|arc| arc.length -= by);
        assert_optimal(&mut simplex, &arcs);
    }
}
