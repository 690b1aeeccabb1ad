//! A lower bound: each link across calendars asks only for the least lag that it has within its window.
//!
//! What is left is project crashing on one calendar, the dual of a minimum-cost flow. In a wide window, the least lag to
//! a calendar with less work in its week is far too little. But if each calendar's ticks are weighed so that all weeks
//! are alike, it is off by no more than a weekend.

use super::costs::{Costs, MOST_WEIGHT};
use super::network::{Delay, Network, Times};
use super::windows::Windows;
use crate::Number;
use crate::kernel::network_simplex::{NetworkSimplex, Step};
use crate::limits::{Budget, Stopped};
use crate::number::Int;

/// The weight of the project's tick. It divides by the days of any week.
const PROJECT_WEIGHT: i64 = 840;
const LEAST_WEIGHT: i64 = 64;
/// Beyond this count of work, weighed lengths could overflow.
const MOST_WEIGHED: i64 = 1 << 25;

/// How each calendar's ticks are weighed.
#[derive(Clone, Copy)]
pub(super) enum Weights {
    Alike,
    ByWeek,
}

impl Weights {
    fn of_calendars(self, network: &Network<'_>, windows: &Windows) -> Vec<i64> {
        let calendars = &network.problem.calendars;
        if matches!(self, Self::Alike) || windows.high.iter().any(|&time| time > MOST_WEIGHED) {
            return vec![1; calendars.len()];
        }
        let weight = |share: f64| (PROJECT_WEIGHT as f64 * calendars[0].share_worked() / share).round() as i64;
        calendars.iter().map(|own| weight(own.share_worked()).clamp(LEAST_WEIGHT, MOST_WEIGHT)).collect()
    }
}

/// The bound, and times that reach it. They may break links, and are rounded if they were weighed.
pub(super) fn solve<F: Int>(
    network: &Network<'_>,
    costs: &Costs<F>,
    windows: &Windows,
    weights: Weights,
    budget: &Budget<'_>,
) -> Result<(Number, Times), Stopped> {
    let weights = weights.of_calendars(network, windows);
    let (unit, weight) = (weights[0], |event: usize| weights[network.tasks[event / 2].calendar]);
    let weighed = |times: &Times| times.iter().enumerate().map(|(event, time)| time * weight(event)).collect();
    let weighed = Windows { low: weighed(&windows.low), high: weighed(&windows.high) };
    let price = |(place, price): (usize, &F)| (F::from(unit) * price).div_floor(&weight(2 * place).into());
    let prices: Vec<_> = costs.prices.iter().enumerate().map(price).collect();

    let mut arcs = Arcs::new(&weighed, prices.iter().chain(&costs.slopes));
    for (event, &low) in weighed.low.iter().enumerate() {
        arcs.add([None, Some(event)], low, &[]);
        arcs.add([Some(event), None], -weighed.high[event], &[]);
    }
    for edge in windows.edges(network) {
        let lag = least_lag(edge.delay, windows.of(edge.from), [edge.from, edge.to].map(weight));
        arcs.add([Some(edge.from), Some(edge.to)], lag, &[]);
    }
    for (place, task) in network.tasks.iter().enumerate().filter(|&(place, _)| prices[place] > F::ZERO) {
        let [least, full] = [task.least, task.full].map(|length| length * weight(2 * place));
        arcs.add([Some(2 * place), Some(2 * place + 1)], full, &[(&prices[place], least)]);
    }
    // A finish that is not yet known to be on one side of the target costs at least its lesser slope, unless that comes first.
    let [soonest, latest] = weighed.of(network.finish());
    let ([before, after], bend) = (&costs.slopes, (costs.target * unit).clamp(soonest, latest));
    let is_concave = before > after && soonest < bend && bend < latest;
    let slopes = match () {
        _ if bend == latest => vec![(before, -latest)],
        _ if bend == soonest || is_concave => vec![(after, -latest)],
        _ => vec![(before, -bend), (after, -latest)],
    };
    arcs.add([Some(network.finish()), None], -soonest, &slopes);

    let mut times = arcs.solve(budget)?;
    let (terms, finish) = (&network.problem.terms, times[network.finish()]);
    let unweighed = |number: Number| number.checked_div(&unit.into()).expect("a weight is above 0");
    let early = if is_concave { finish.min(bend) - soonest } else { 0 };
    let excess = (&terms.early_bonus - &terms.late_penalty) * unweighed(network.time(early));
    let mut shortening = F::ZERO;
    for (place, (task, span)) in network.tasks.iter().zip(times.as_chunks_mut::<2>().0).enumerate() {
        let weight = weight(2 * place);
        let cut = task.full * weight - (span[1] - span[0]);
        shortening += &(F::from(cut) * &prices[place]);
        span[0] /= weight;
        span[1] = span[0] + (task.full - (cut + weight - 1).div_euclid(weight)).clamp(task.least, task.full);
    }
    let bound = unweighed(costs.in_money(&shortening)) + terms.cost(&unweighed(network.time(finish))) - excess;
    Ok((bound, times))
}

fn least_lag(delay: Delay<'_>, window: [i64; 2], [earlier, later]: [i64; 2]) -> i64 {
    match delay {
        Delay::Plain(lag) => lag * later,
        Delay::Across(crossing) => {
            let ends = crossing.pieces(window).flat_map(|piece| [piece.from + 1, piece.until - 1, piece.until]);
            let lags = ends.chain([window[0]]).map(|time| crossing.earliest(time) * later - time * earlier);
            lags.min().expect("a window has a start")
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
    fn new<'p>(windows: &'a Windows, prices: impl Iterator<Item = &'p F>) -> Self {
        let mut vertex_count = 1;
        let vertex = |width: i64| {
            vertex_count += usize::from(width > 0);
            if width > 0 { vertex_count - 1 } else { 0 }
        };
        let vertices = windows.widths().map(vertex).collect();
        let endless = prices.fold(F::ONE, |sum, price| sum + price);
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
