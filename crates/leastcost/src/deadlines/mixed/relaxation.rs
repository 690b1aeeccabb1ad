//! A lower bound: each link across calendars asks only for the least lag that it has within its window.
//!
//! What is left is project crashing on one calendar, the dual of a minimum-cost flow.

use super::costs::Costs;
use super::network::{Delay, Network, Times};
use super::windows::Windows;
use crate::Number;
use crate::kernel::network_simplex::{NetworkSimplex, Step};
use crate::limits::{Budget, Stopped};
use crate::number::Int;

/// The bound, and times that reach it. They may break links.
pub(super) fn solve<F: Int>(
    network: &Network<'_>,
    costs: &Costs<F>,
    windows: &Windows,
    budget: &Budget<'_>,
) -> Result<(Number, Times), Stopped> {
    let mut arcs = Arcs::new(windows, costs);
    for (event, &low) in windows.low.iter().enumerate() {
        arcs.add([None, Some(event)], low, &[]);
        arcs.add([Some(event), None], -windows.high[event], &[]);
    }
    for edge in windows.edges(network) {
        arcs.add([Some(edge.from), Some(edge.to)], least_lag(edge.delay, windows.of(edge.from)), &[]);
    }
    for (place, task) in network.tasks.iter().enumerate().filter(|&(place, _)| costs.prices[place] > F::ZERO) {
        arcs.add([Some(2 * place), Some(2 * place + 1)], task.full, &[(&costs.prices[place], task.least)]);
    }
    // A finish that is not yet known to be on one side of the target costs at least its lesser slope, unless that comes first.
    let [soonest, latest] = windows.of(network.finish());
    let ([before, after], bend) = (&costs.slopes, costs.target.clamp(soonest, latest));
    let is_concave = before > after && soonest < bend && bend < latest;
    let slopes = match () {
        _ if bend == latest => vec![(before, -latest)],
        _ if bend == soonest || is_concave => vec![(after, -latest)],
        _ => vec![(before, -bend), (after, -latest)],
    };
    arcs.add([Some(network.finish()), None], -soonest, &slopes);

    let times = arcs.solve(budget)?;
    let excess = match is_concave {
        true => {
            let terms = &network.problem.terms;
            (&terms.early_bonus - &terms.late_penalty) * network.time(times[network.finish()].min(bend) - soonest)
        }
        false => Number::ZERO,
    };
    Ok((costs.of(network, &times) - excess, times))
}

fn least_lag(delay: Delay<'_>, window: [i64; 2]) -> i64 {
    match delay {
        Delay::Plain(lag) => lag,
        Delay::Across(crossing) => {
            let ends = crossing.pieces(window).flat_map(|piece| [piece.until - 1, piece.until]);
            ends.chain([window[0]]).map(|time| crossing.earliest(time) - time).min().expect("a window has a start")
        }
    }
}

/// Vertex 0 is time 0, and stands for each event whose window is closed too.
struct Arcs<'a, F> {
    windows: &'a Windows,
    vertices: Vec<usize>,
    vertex_count: usize,
    arcs: Vec<[usize; 3]>,
    steps: Vec<Step<i64, F>>,
    endless: F,
}

impl<'a, F: Int> Arcs<'a, F> {
    fn new(windows: &'a Windows, costs: &Costs<F>) -> Self {
        let mut vertex_count = 1;
        let vertex = |width: i64| {
            vertex_count += usize::from(width > 0);
            if width > 0 { vertex_count - 1 } else { 0 }
        };
        let vertices = windows.widths().map(vertex).collect();
        let endless = costs.prices.iter().chain(&costs.slopes).fold(F::ONE, |sum, price| sum + price);
        Self { windows, vertices, vertex_count, arcs: Vec::new(), steps: Vec::new(), endless }
    }

    /// An arc has this length, and each shorter one at its price. The prices must rise.
    fn add(&mut self, events: [Option<usize>; 2], length: i64, shorter: &[(&F, i64)]) {
        let [from, to] = events.map(|event| event.map_or(0, |event| self.vertices[event]));
        let is_closed = |&event: &usize| self.vertices[event] == 0;
        let [start, end] = events.map(|event| event.filter(is_closed).map_or(0, |event| self.windows.low[event]));
        if from == to {
            return;
        }
        self.arcs.push([from, to, self.steps.len()]);
        let mut step = Step { flow: F::ZERO, length: length + start - end };
        for &(price, length) in shorter {
            if *price > step.flow {
                self.steps.push(step);
            }
            step = Step { flow: price.clone(), length: length + start - end };
        }
        self.steps.extend([step, Step { flow: self.endless.clone(), length: 0 }]);
    }

    fn solve(mut self, budget: &Budget<'_>) -> Result<Times, Stopped> {
        self.arcs.sort_by_key(|arc| arc[0]);
        let unbounded = 4 * (self.windows.high.iter().max().unwrap_or(&0) + 1);
        let unbounded = unbounded + 2 * self.steps.iter().map(|step| step.length.abs().min(unbounded)).sum::<i64>();
        let mut simplex = NetworkSimplex::new(self.vertex_count, &self.arcs, self.steps, unbounded);
        simplex.solve(|| budget.allows(0)).then_some(()).ok_or(Stopped)?;
        let time = |(&vertex, &low): (&usize, &i64)| match vertex {
            0 => low,
            _ => simplex.potentials[vertex] - simplex.potentials[0],
        };
        Ok(self.vertices.iter().zip(&self.windows.low).map(time).collect())
    }
}
