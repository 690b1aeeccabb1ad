//! One item's shortest paths through the diagram, at its own prices for the arcs.

use super::graph::Graph;
use super::stock::{Cost, Stock};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sweep {
    Forward,
    Backward,
}

pub(super) struct Messages<C> {
    /// Before each period and at the end, for each node and level: the cost of getting there if a forward sweep has
    /// passed it last, and otherwise that of going on.
    nodes: Vec<Vec<C>>,
    /// The same for each arc of the period in hand, and each level at its far end, without the arc's price.
    arcs: Vec<C>,
}

impl<C: Cost> Messages<C> {
    /// A backward sweep must come first.
    pub(super) fn new(stock: &Stock<C>, periods: usize) -> Self {
        let mut nodes = vec![Vec::new(); periods + 1];
        nodes[0] = stock.at_start();
        nodes[periods] = vec![C::default(); stock.width];
        Self { nodes, arcs: Vec::new() }
    }

    /// Takes a period in hand.
    pub(super) fn enter(&mut self, stock: &Stock<C>, graph: &Graph, period: usize, sweep: Sweep) {
        let heads = &graph.heads[period];
        self.arcs.resize(heads.len() * stock.width, C::NEVER);
        match sweep {
            Sweep::Forward => stock.push(period, &self.nodes[period], &mut self.arcs),
            Sweep::Backward => stock.pull(period, heads, &self.nodes[period + 1], &mut self.arcs),
        }
    }

    /// The cost of the cheapest path through each arc of the period in hand.
    pub(super) fn marginals(
        &self,
        graph: &Graph,
        period: usize,
        sweep: Sweep,
        prices: &[C],
    ) -> impl Iterator<Item = C> {
        let (width, (far, far_node)) = (self.nodes[0].len(), far_end(graph, period, sweep));
        self.arcs.chunks_exact(width).zip(prices).enumerate().map(move |(arc, (near, &price))| {
            least_sum(near, &self.nodes[far][far_node(arc) * width..][..width]) + price
        })
    }

    /// Carries the costs on to the far end of the period in hand.
    pub(super) fn leave(&mut self, graph: &Graph, period: usize, sweep: Sweep, prices: &[C]) {
        let (width, (far, far_node)) = (self.nodes[0].len(), far_end(graph, period, sweep));
        if far == 0 || far == graph.heads.len() {
            return;
        }
        let nodes = &mut self.nodes[far];
        nodes.clear();
        nodes.reserve_exact(graph.nodes(far) * width);
        nodes.resize(graph.nodes(far) * width, C::NEVER);
        for (arc, (near, &price)) in self.arcs.chunks_exact(width).zip(prices).enumerate() {
            for (least, &cost) in nodes[far_node(arc) * width..][..width].iter_mut().zip(near) {
                *least = least.or_lower(cost + price);
            }
        }
    }
}

/// The layer that a sweep comes to after a period, and each arc's node in it.
fn far_end(graph: &Graph, period: usize, sweep: Sweep) -> (usize, impl Fn(usize) -> usize) {
    let (heads, is_forward) = (&graph.heads[period], sweep == Sweep::Forward);
    (period + usize::from(is_forward), move |arc| if is_forward { heads[arc] } else { arc / 2 })
}

/// Four at a time, since the compiler may not reorder floats by itself.
#[inline(always)]
fn least_sum<C: Cost>(one: &[C], other: &[C]) -> C {
    let mut least = [C::NEVER; 4];
    for (one, other) in one.as_chunks::<4>().0.iter().zip(other.as_chunks::<4>().0) {
        least = std::array::from_fn(|lane| least[lane].or_lower(one[lane] + other[lane]));
    }
    least[0].or_lower(least[1]).or_lower(least[2].or_lower(least[3]))
}
