//! The closure of greatest weight: a set of nodes that holds all that any of them implies.
//!
//! This is the pseudoflow method, which grew from Lerchs and Grossmann's for open pits. The nodes form a forest, and
//! each root holds the weight of its tree. A tree with weight to spare is hung on a node that it implies, and its weight
//! is pushed towards that node's root. Implications have no capacity, so only those in the forest carry any flow, and
//! only a flow that is pushed back can split a tree. Labels, as in push-relabel, say which node to hang on.

use crate::limits::Stopped;
use crate::number::Int;

const NONE: u32 = u32::MAX;
const STEPS_PER_CHECK: usize = 1 << 16;

/// For each node, those that it implies.
#[derive(Default)]
pub(crate) struct Implications {
    /// Where each node's end in `implied`.
    pub(crate) ends: Vec<u32>,
    pub(crate) implied: Vec<u32>,
}

impl Implications {
    fn start(&self, node: u32) -> u32 {
        node.checked_sub(1).map_or(0, |before| self.ends[before as usize])
    }

    fn of(&self, node: u32) -> &[u32] {
        &self.implied[self.start(node) as usize..self.ends[node as usize] as usize]
    }
}

struct Node<F> {
    /// The weight that a root holds, or the flow on the implication between a node and its parent.
    amount: F,
    parent: u32,
    /// Whether it implies its parent, and not the other way round.
    implies_parent: bool,
    first_child: u32,
    siblings: [u32; 2],
    /// Its implications before this one lead to no lower label.
    next_implication: u32,
}

struct Forest<'a, F> {
    implications: &'a Implications,
    nodes: Vec<Node<F>>,
    labels: Vec<u32>,
    /// How many nodes have each label.
    counts: Vec<u32>,
    /// The roots with weight to spare, by their labels.
    spare: Vec<Vec<u32>>,
    highest: usize,
    steps: usize,
}

/// The bytes that each node takes, beside its implications.
pub(crate) fn node_bytes<F>() -> usize {
    size_of::<Node<F>>() + size_of::<F>() + 16
}

/// Which nodes the smallest of the heaviest closures has.
pub(crate) fn heaviest<F: Int>(
    weights: Vec<F>,
    implications: &Implications,
    may_go_on: impl Fn() -> bool,
) -> Result<Vec<bool>, Stopped> {
    let mut forest = Forest::new(weights, implications);
    while let Some(root) = forest.next_root() {
        forest.hang_or_relabel(root);
        if forest.steps > STEPS_PER_CHECK {
            forest.steps = 0;
            may_go_on().then_some(()).ok_or(Stopped)?;
        }
    }
    Ok(forest.reached_by_spare_weight())
}

impl<'a, F: Int> Forest<'a, F> {
    fn new(weights: Vec<F>, implications: &'a Implications) -> Self {
        let labels: Vec<_> = weights.iter().map(|weight| u32::from(*weight > F::ZERO)).collect();
        let roots: Vec<_> = (0..).zip(&labels).filter(|(_, label)| **label == 1).map(|(node, _)| node).collect();
        let node = |(amount, node)| Node {
            amount,
            parent: NONE,
            implies_parent: false,
            first_child: NONE,
            siblings: [NONE; 2],
            next_implication: implications.start(node),
        };
        let counts = vec![(labels.len() - roots.len()) as u32, roots.len() as u32];
        let nodes = weights.into_iter().zip(0..).map(node).collect();
        Self { implications, nodes, labels, counts, spare: vec![Vec::new(), roots], highest: 1, steps: 0 }
    }

    fn node(&mut self, node: u32) -> &mut Node<F> {
        &mut self.nodes[node as usize]
    }

    /// One with the highest label. A tree above a gap in the labels can get rid of nothing, and is set aside.
    fn next_root(&mut self) -> Option<u32> {
        loop {
            match self.spare[self.highest].pop() {
                None => self.highest = self.highest.checked_sub(1)?,
                Some(root) if self.highest == 0 => self.relabel(root),
                Some(root) if self.counts[self.highest - 1] > 0 => return Some(root),
                Some(root) => self.set_aside(root),
            }
        }
    }

    fn set_aside(&mut self, root: u32) {
        let mut open = vec![root];
        while let Some(node) = open.pop() {
            self.counts[self.labels[node as usize] as usize] -= 1;
            self.labels[node as usize] = NONE;
            open.extend(self.children(node));
        }
    }

    fn children(&self, node: u32) -> impl Iterator<Item = u32> {
        let listed = |child: u32| (child != NONE).then_some(child);
        let first = listed(self.nodes[node as usize].first_child);
        std::iter::successors(first, move |&child| listed(self.nodes[child as usize].siblings[1]))
    }

    fn relabel(&mut self, node: u32) {
        let label = self.labels[node as usize] as usize + 1;
        if label == self.counts.len() {
            self.counts.push(0);
            self.spare.push(Vec::new());
        }
        self.counts[label - 1] -= 1;
        self.counts[label] += 1;
        self.labels[node as usize] = label as u32;
        self.node(node).next_implication = self.implications.start(node);
        if self.node(node).parent == NONE {
            self.note_spare(node);
        }
    }

    fn note_spare(&mut self, root: u32) {
        let label = self.labels[root as usize] as usize;
        self.spare[label].push(root);
        self.highest = self.highest.max(label);
    }

    /// Walks the part of a tree that has its root's label. Labels never fall from a parent to its child, so a node is
    /// relabelled after its children.
    fn hang_or_relabel(&mut self, root: u32) {
        let label = self.labels[root as usize];
        let mut node = root;
        loop {
            if let Some(lower) = self.lower_implied(node, label) {
                self.hang(node, lower, root);
                return;
            }
            let mut next = self.node(node).first_child;
            loop {
                self.steps += 1;
                while next != NONE && self.labels[next as usize] != label {
                    next = self.node(next).siblings[1];
                }
                if next != NONE {
                    node = next;
                    break;
                }
                self.relabel(node);
                if node == root {
                    return;
                }
                next = self.node(node).siblings[1];
                node = self.node(node).parent;
            }
        }
    }

    fn lower_implied(&mut self, node: u32, label: u32) -> Option<u32> {
        let (from, end) = (self.node(node).next_implication, self.implications.ends[node as usize]);
        let rest = &self.implications.implied[from as usize..end as usize];
        let place = rest.iter().position(|&other| self.labels[other as usize] == label - 1);
        self.node(node).next_implication = place.map_or(end, |place| from + place as u32);
        place.map(|place| rest[place])
    }

    /// Makes `node` the top of its tree, puts that under `lower`, and pushes the weight of the former `root` up.
    fn hang(&mut self, node: u32, lower: u32, root: u32) {
        let (mut child, mut parent, mut flow, mut implies_parent) = (node, lower, F::ZERO, true);
        let weight = loop {
            let former = self.node(child).parent;
            self.detach(child);
            self.attach(child, parent);
            let own = self.node(child);
            flow = std::mem::replace(&mut own.amount, flow);
            implies_parent = !std::mem::replace(&mut own.implies_parent, implies_parent);
            if child == root {
                break flow;
            }
            (parent, child) = (child, former);
        };
        self.push(root, weight);
    }

    fn push(&mut self, mut node: u32, mut weight: F) {
        while weight > F::ZERO {
            self.steps += 1;
            let own = self.node(node);
            let parent = own.parent;
            if parent == NONE {
                let had_spare = own.amount > F::ZERO;
                own.amount += &weight;
                if !had_spare && own.amount > F::ZERO {
                    self.note_spare(node);
                }
                return;
            }
            if own.implies_parent {
                own.amount += &weight;
            } else if own.amount >= weight {
                own.amount -= &weight;
            } else {
                let left = weight.minus(&own.amount);
                weight = std::mem::replace(&mut own.amount, left);
                self.detach(node);
                self.note_spare(node);
            }
            node = parent;
        }
    }

    fn detach(&mut self, node: u32) {
        let parent = std::mem::replace(&mut self.node(node).parent, NONE);
        let [before, after] = self.node(node).siblings;
        if parent == NONE {
            return;
        }
        if before == NONE {
            self.node(parent).first_child = after;
        } else {
            self.node(before).siblings[1] = after;
        }
        if after != NONE {
            self.node(after).siblings[0] = before;
        }
    }

    fn attach(&mut self, node: u32, parent: u32) {
        let after = std::mem::replace(&mut self.node(parent).first_child, node);
        if after != NONE {
            self.node(after).siblings[0] = node;
        }
        self.node(node).parent = parent;
        self.node(node).siblings = [NONE, after];
    }

    /// The nodes that spare weight could still be pushed to.
    fn reached_by_spare_weight(&self) -> Vec<bool> {
        let has_spare = |node: &Node<F>| node.parent == NONE && node.amount > F::ZERO;
        let mut is_reached: Vec<_> = self.nodes.iter().map(has_spare).collect();
        let mut open: Vec<u32> = (0..).zip(&is_reached).filter(|(_, is)| **is).map(|(node, _)| node).collect();
        while let Some(node) = open.pop() {
            let has_flow = |&child: &u32| self.nodes[child as usize].amount > F::ZERO;
            let parent = Some(self.nodes[node as usize].parent).filter(|&parent| parent != NONE && has_flow(&node));
            let tied = self.children(node).filter(has_flow).chain(parent);
            for other in self.implications.of(node).iter().copied().chain(tied) {
                if !std::mem::replace(&mut is_reached[other as usize], true) {
                    open.push(other);
                }
            }
        }
        is_reached
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(2000))]

        #[test]
        fn agrees_with_trying_every_set(nodes in vec((-4..5i64, vec(0..9u32, 0..3)), 9)) {
            let mut implications = Implications::default();
            for (_, implied) in &nodes {
                implications.implied.extend(implied);
                implications.ends.push(implications.implied.len() as u32);
            }
            let members = |set: u32| nodes.iter().enumerate().filter(move |(node, _)| set >> node & 1 == 1);
            let is_closed = |&set: &u32| members(set).all(|(_, own)| own.1.iter().all(|other| set >> other & 1 == 1));
            let rank = |&set: &u32| (-members(set).map(|(_, own)| own.0).sum::<i64>(), set.count_ones());
            let best = (0..1 << 9).filter(is_closed).min_by_key(rank).unwrap();
            let found = heaviest(nodes.iter().map(|own| own.0).collect(), &implications, || true).ok().unwrap();
            prop_assert_eq!(found, Vec::from_iter((0..9).map(|node| best >> node & 1 == 1)));
        }
    }
}
