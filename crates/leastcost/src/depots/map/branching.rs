//! A node of the search: raise the bound, look for plans, fix depots by their reduced costs, and branch on one.

use std::sync::Arc;

use super::bounding::{Purpose, Search, TRIAL, is_spread};
use super::core::{Core, State};
use super::proximal;
use super::scaled::Scaled;
use crate::kernel::shared_sort::SharedSort;
use crate::search::{Open, Point, Relaxation};

/// The most depots without pseudocosts that one node tries out.
const MOST_TRIALS: usize = 20;
/// A slack is widened by this share. It is a difference of two floats and is compared with another, so it needs only
/// a few roundings of its own size.
const SLACK_MARGIN: f64 = 1e-12;

/// Its parent's core and point, and what is decided since.
pub(super) struct Node {
    pub(super) parent: Arc<(Core, Point)>,
    pub(super) decided: Option<Decision>,
}

#[derive(Clone, Copy)]
pub(super) struct Decision {
    depot: usize,
    is_opened: bool,
    /// The value of the parent's point.
    value: f64,
}

impl Decision {
    fn apply(self, core: &Core, point: &Point) -> Option<(Core, Point)> {
        let mut states = vec![State::Free; core.depots.len()];
        states[self.depot] = if self.is_opened { State::Open } else { State::Closed };
        core.narrowed(&states, point, &[])
    }

    /// Notes the value that it led to.
    fn record(self, core: &Core, point: &Point, value: f64, search: &mut Search<'_>) {
        let moved = (f64::from(self.is_opened) - point.shares[self.depot]).abs().max(0.05);
        let gain = (value.min(search.cutoff() + 1.0) - self.value).max(0.0);
        search.pseudocosts.learn(core.depots[self.depot].candidate, self.is_opened, gain / moved);
    }
}

impl Relaxation for Scaled<'_> {
    type Node = Node;
    type Plan = Vec<usize>;

    fn bytes(&self, node: &Node) -> usize {
        let (core, point) = &*node.parent;
        core.bytes() + size_of::<f64>() * (point.multipliers.len() + point.shares.len())
    }

    fn branch(&self, Open { bound, node }: Open<Node>, search: &mut Search<'_>) -> Vec<Open<Node>> {
        let (core, point) = &*node.parent;
        let start = match node.decided {
            Some(decision) => decision.apply(core, point),
            None => core.narrowed(&vec![State::Free; core.depots.len()], point, &[]),
        };
        start.and_then(|(core, point)| self.explore(core, point, bound, &node, search)).unwrap_or_default()
    }
}

impl Scaled<'_> {
    /// The children; `None` if there are none.
    fn explore(
        &self,
        mut core: Core,
        mut point: Point,
        mut bound: f64,
        node: &Node,
        search: &mut Search<'_>,
    ) -> Option<Vec<Open<Node>>> {
        let is_root = node.decided.is_none();
        let value = loop {
            let free = core.free().count();
            if free == 0 || core.slots == 0 {
                return (!self.try_plan(&core.plan_with([]), search)).then(|| unfinished(core, point, bound));
            }
            let cutoff = search.cutoff();
            let (proof, value) =
                self.raise(&core, &mut point, if is_root { Purpose::Root } else { Purpose::Node }, search);
            node.decided.iter().for_each(|own| own.record(&node.parent.0, &node.parent.1, value, search));
            let has_leapt = proof.bound - bound > 0.2 * (cutoff + 1.0 - bound);
            bound = Some(bound.max(proof.bound)).filter(|&bound| bound <= search.cutoff())?;
            if !search.may_go_on() || search.settles_for(bound) {
                return Some(unfinished(core, point, bound));
            }
            let is_ruled_out = |depot: usize, side: usize| proof.if_decided[depot][side] > search.cutoff();
            let mut states = vec![State::Free; core.depots.len()];
            for depot in core.free() {
                states[depot] = match [0, 1].map(|side| is_ruled_out(depot, side)) {
                    [true, true] => return None,
                    [true, false] => State::Open,
                    [false, true] => State::Closed,
                    [false, false] => State::Free,
                };
            }
            // Without capacities a client goes to one depot, and pays in full what that costs beyond its multiplier.
            let slack = |bounds: &[f64; 2]| {
                let gap = (search.cutoff() - bounds[1]).max(0.0);
                gap + gap.max(search.cutoff()) * SLACK_MARGIN + 1.0
            };
            let slack: Vec<_> = proof.if_decided.iter().filter(|_| !core.has_capacities).map(slack).collect();
            search.spend(4 * core.near.len());
            (core, point) = core.narrowed(&states, &point, &slack)?;
            let left = core.free().count();
            if left > 0
                && core.slots > 0
                && !(is_root && (10 * left < 9 * free || search.cutoff() < cutoff || has_leapt && bound < cutoff))
            {
                break value;
            }
        };
        let depot = choose_depot(&core, &point, value, search)?;
        let parent = Arc::new((core, point));
        let node =
            |is_opened| Node { parent: Arc::clone(&parent), decided: Some(Decision { depot, is_opened, value }) };
        Some([false, true].map(|is_opened| Open { bound, node: node(is_opened) }).into())
    }
}

/// The depot to branch on: the one that is most in doubt, or among many, by pseudocosts that start from trials.
fn choose_depot(core: &Core, point: &Point, value: f64, search: &mut Search<'_>) -> Option<usize> {
    let doubt = |depot: usize| point.shares[depot].min(1.0) * (1.0 - point.shares[depot].min(1.0));
    let mut order: Vec<_> = core.free().collect();
    order.order_by(|&one, &other| doubt(other).total_cmp(&doubt(one)));
    let mut best = (0.0, *order.first()?);
    let mut trials = 0;
    for depot in order.into_iter().take_while(|&depot| doubt(depot) > 0.08 && is_spread(core, point)) {
        let candidate = core.depots[depot].candidate;
        if search.pseudocosts.of(candidate).is_none() && trials < MOST_TRIALS && search.may_go_on() {
            trials += 1;
            for decision in [false, true].map(|is_opened| Decision { depot, is_opened, value }) {
                let ascend = |(core, mut point)| proximal::ascend(&core, &mut point, search.cutoff(), TRIAL, |_| true);
                let (reached, work) = decision.apply(core, point).map_or((f64::INFINITY, 0), ascend);
                search.spend(work);
                decision.record(core, point, reached, search);
            }
        }
        let gains = search.pseudocosts.of(candidate).unwrap_or_default();
        let score = doubt(depot) * gains.map(|gain| gain + 0.01).iter().product::<f64>();
        best = if score > best.0 { (score, depot) } else { best };
    }
    Some(best.1)
}

fn unfinished(core: Core, point: Point, bound: f64) -> Vec<Open<Node>> {
    vec![Open { bound, node: Node { parent: Arc::new((core, point)), decided: None } }]
}
