//! The decision diagram itself: a layered graph with exactly one path for each choice of delivery periods.

use crate::kernel::shared_sort::SharedSort;

/// Node `u` before a period has two arcs: `2u` without a delivery, and `2u + 1` with one.
pub(super) struct Graph {
    /// For each period and arc, the node that it leads to. There is one node at each end.
    pub(super) heads: Vec<Vec<usize>>,
}

impl Graph {
    /// One node before each period, which remembers nothing of the earlier ones.
    pub(super) fn new(periods: usize) -> Self {
        Self { heads: vec![vec![0; 2]; periods] }
    }

    /// How many nodes there are before this period, or at the end.
    pub(super) fn nodes(&self, period: usize) -> usize {
        self.heads.get(period).map_or(1, |heads| heads.len() / 2)
    }

    /// Gives the arcs of least `regret` heads of their own, until the next layer is `growth` times as large. Returns the
    /// node that each new one is a copy of.
    pub(super) fn split(&mut self, period: usize, regrets: &[f32], growth: f64) -> Vec<usize> {
        let nodes = self.nodes(period + 1);
        let [heads, next] = self.heads.get_disjoint_mut([period, period + 1]).expect("the last layer is not split");
        let mut entering = vec![0; nodes];
        heads.iter().for_each(|&head| entering[head] += 1);
        let mut arcs = Vec::from_iter(0..regrets.len());
        arcs.order_by(|&one, &other| regrets[one].total_cmp(&regrets[other]));
        let mut copied = Vec::new();
        for arc in arcs {
            let head = heads[arc];
            if entering[head] > 1 && ((nodes + copied.len()) as f64) < growth * nodes as f64 {
                entering[head] -= 1;
                heads[arc] = nodes + copied.len();
                next.extend_from_within(2 * head..2 * head + 2);
                copied.push(head);
            }
        }
        copied
    }

    /// The deliveries on the path whose arcs have the least regret in all.
    pub(super) fn shortest_path(&self, regrets: &[Vec<f32>]) -> Vec<bool> {
        let mut to_go = vec![vec![0.0]; self.heads.len() + 1];
        let through = |to_go: &[Vec<f32>], period: usize, node: usize| {
            [2 * node, 2 * node + 1].map(|arc| regrets[period][arc] + to_go[period + 1][self.heads[period][arc]])
        };
        for period in (0..self.heads.len()).rev() {
            let least = |node| through(&to_go, period, node).into_iter().fold(f32::INFINITY, f32::min);
            to_go[period] = (0..self.nodes(period)).map(least).collect();
        }
        let mut node = 0;
        let step = |period: usize| {
            let [without, with] = through(&to_go, period, node);
            node = self.heads[period][2 * node + usize::from(with < without)];
            with < without
        };
        (0..self.heads.len()).map(step).collect()
    }
}
