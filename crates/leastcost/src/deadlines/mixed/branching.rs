//! Branch and bound on the flow. It takes no longer on a fine grid, and is quick where few links cross calendars.

use std::collections::BTreeMap;

use super::network::{Delay, Network};
use super::relaxation::Weights;
use super::windows::Windows;
use super::{Search, relaxation};
use crate::Number;
use crate::limits::Stopped;
use crate::number::Int;

impl<F: Int> Search<'_, F> {
    /// Solves at most this many nodes, those with the least bound first.
    pub(super) fn branch(&mut self, most_nodes: usize) -> Result<(), Stopped> {
        let mut open = BTreeMap::from([((self.lower_bound.clone(), 0), self.windows.clone())]);
        let (mut made, node_bytes) = (0i64, 16 * self.windows.low.len());
        for _ in 0..most_nodes {
            let Some((_, windows)) = open.pop_first() else { break };
            let (bound, times) = relaxation::solve(self.network, &self.costs, &windows, Weights::Alike, self.budget)?;
            self.offer(&times);
            if bound < self.best_cost {
                let (event, time) = choose(self.network, &windows, &times, self.costs.target);
                for part in windows.split(self.network, event, time) {
                    made += 1;
                    open.insert((bound.clone(), -made), part);
                }
            }
            let least: &Number = open.keys().next().map_or(&self.best_cost, |(bound, _)| bound);
            self.lower_bound = self.lower_bound.clone().max(least.clone());
            self.review()?;
            if open.len() * node_bytes > self.budget.memory() / 2 {
                break;
            }
        }
        Ok(())
    }
}

/// The earlier event of the link that the flow's times break most, and the middle one of its pieces' starts. If they
/// break none, the flow has only missed the bend at the target.
fn choose(network: &Network<'_>, windows: &Windows, times: &[i64], target: i64) -> (usize, i64) {
    let broken = windows.edges(network).filter_map(|edge| {
        let Delay::Across(crossing) = edge.delay else { return None };
        let lack = crossing.earliest(times[edge.from]) - times[edge.to];
        (lack > 0).then_some((lack, edge.from, crossing))
    });
    let Some((_, event, crossing)) = broken.max_by_key(|(lack, ..)| *lack) else { return (network.finish(), target) };
    let [low, high] = windows.of(event);
    let pieces: Vec<_> = crossing.pieces([low, high]).collect();
    let middle = pieces[pieces.len() / 2];
    // At either end of a piece, the link may still have the value of the next.
    let time = match () {
        _ if crossing.earliest(middle.from) != middle.at(middle.from) => middle.from + 1,
        _ if middle.from > low => middle.from,
        _ => high,
    };
    (event, time)
}
