//! The cheapest plan in which each event takes one of a few given times, as a closure of greatest weight.
//!
//! A node says that an event is at one of its times or later. Each edge only ever asks more of its later event as its
//! earlier one moves on, so it is a set of implications between nodes, and the cost is a sum over the nodes.

use std::ops::Range;

use super::costs::Costs;
use super::network::{Edge, Network, Times};
use crate::kernel::closure::{Implications, heaviest, node_bytes};
use crate::limits::{Budget, Stopped};
use crate::number::Int;

/// Each time is a node, but for an event's first, which it is at or after in any case.
struct Choices {
    firsts: Times,
    others: Vec<i64>,
    /// Where each event's others start, and where the last end.
    starts: Vec<usize>,
}

impl Choices {
    fn nodes(&self, event: usize) -> Range<usize> {
        self.starts[event]..self.starts[event + 1]
    }

    fn last(&self, event: usize) -> i64 {
        self.nodes(event).last().map_or(self.firsts[event], |node| self.others[node])
    }

    /// The first node of an event that is at this time or later, or the end of its nodes. `None` if its first time is.
    fn reaching(&self, event: usize, time: i64) -> Option<usize> {
        let nodes = self.nodes(event);
        (time > self.firsts[event]).then(|| nodes.start + self.others[nodes].partition_point(|&own| own < time))
    }
}

/// The earliest of them. Each event's times must rise, and some choice among them must be a plan.
pub(super) fn cheapest<F: Int, I: Iterator<Item = i64>>(
    network: &Network<'_>,
    costs: &Costs<F>,
    times_of: impl Fn(usize) -> I,
    budget: &Budget<'_>,
) -> Result<Times, Stopped> {
    let events = 0..2 * network.tasks.len();
    let bytes = |nodes: usize| nodes * (node_bytes::<F>() + 32);
    let mut choices = Choices { firsts: Vec::new(), others: Vec::new(), starts: vec![0] };
    for mut times in events.clone().map(times_of) {
        choices.firsts.extend(times.next());
        for time in times {
            choices.others.push(time);
            let count = choices.others.len();
            if count.is_multiple_of(1 << 16) && !(count < 1 << 28 && budget.allows(bytes(count))) {
                return Err(Stopped);
            }
        }
        choices.starts.push(choices.others.len());
    }
    let mut weights = Vec::with_capacity(choices.others.len());
    for event in events.clone() {
        let mut before = choices.firsts[event];
        for &time in &choices.others[choices.nodes(event)] {
            weights.push(-costs.of_step(event, [std::mem::replace(&mut before, time), time]));
        }
    }
    let may_bind = |edge: &Edge<'_>| edge.delay.earliest(choices.last(edge.from)) > choices.firsts[edge.to];
    let mut edges: Vec<_> = network.edges().filter(may_bind).collect();
    edges.sort_by_key(|edge| edge.from);
    let implications = implications(&choices, &edges, &mut weights, || budget.allows(bytes(choices.others.len())))?;
    let held = bytes(weights.len()) + 4 * implications.implied.len();
    let is_reached = heaviest(weights, &implications, || budget.allows(held))?;
    let time = |event: usize| {
        let last = choices.nodes(event).rfind(|&node| is_reached[node]);
        last.map_or(choices.firsts[event], |node| choices.others[node])
    };
    Ok(events.map(time).collect())
}

/// A node that a first time asks for gets more weight than all others have, and one that asks too much as much less.
fn implications<F: Int>(
    choices: &Choices,
    edges: &[Edge<'_>],
    weights: &mut [F],
    may_go_on: impl Fn() -> bool,
) -> Result<Implications, Stopped> {
    let endless = weights.iter().fold(F::ONE, |sum, weight| sum + weight.clone().max(-weight.clone()));
    // For each event, the last node that must hold and the first that cannot.
    let (mut musts, mut cannots) = (vec![None; choices.firsts.len()], Vec::new());
    let (mut implications, mut rest, mut asked) = (Implications::default(), edges, Vec::new());
    for (event, &first) in choices.firsts.iter().enumerate() {
        let own;
        (own, rest) = rest.split_at(rest.partition_point(|edge| edge.from == event));
        let reached = |edge: &Edge<'_>, time| choices.reaching(edge.to, edge.delay.earliest(time));
        asked.clear();
        asked.extend(own.iter().map(|edge| reached(edge, first)));
        own.iter().zip(&asked).for_each(|(edge, &node)| musts[edge.to] = musts[edge.to].max(node));
        let (nodes, mut cannot) = (choices.nodes(event), None);
        for node in nodes.clone() {
            for (edge, before) in own.iter().zip(&mut asked) {
                match reached(edge, choices.others[node]) {
                    Some(other) if other == choices.nodes(edge.to).end => cannot = cannot.or(Some(node)),
                    Some(other) if before.replace(other) != Some(other) => implications.implied.push(other as u32),
                    _ => {}
                }
            }
            implications.implied.extend((node > nodes.start).then(|| node as u32 - 1));
            implications.ends.push(u32::try_from(implications.implied.len()).map_err(|_| Stopped)?);
        }
        cannots.extend(cannot);
        if event.is_multiple_of(256) && !may_go_on() {
            return Err(Stopped);
        }
    }
    musts.into_iter().flatten().for_each(|node| weights[node] += &endless);
    cannots.into_iter().for_each(|node| weights[node] -= &endless);
    Ok(implications)
}
