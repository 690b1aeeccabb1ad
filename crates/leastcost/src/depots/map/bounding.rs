//! The bound of a core, and the plans that come with it.

use super::core::Core;
use super::lagrangian::{Lagrangian, Proof};
use super::proximal::Pace;
use super::scaled::Scaled;
use super::{interchange, proximal};
use crate::kernel::shared_sort::SharedSort;
use crate::search::{self, Effort, Point};

/// A plan is its open candidates, in order.
pub(super) type Search<'a> = search::Search<'a, Vec<usize>>;

/// From so many depots on, the doubts lie far apart. Coordinate ascent then wins, and it pays to try out branches.
const MANY_DEPOTS: f64 = 20.0;

const ROOT_EFFORT: Effort = Effort { step: 0.1, window: 40, horizon: 20.0, most_steps: 2000 };
const NODE_EFFORT: Effort = Effort { step: 0.1, window: 20, horizon: 4.0, most_steps: 1000 };
const ROOT_PACE: Pace = Pace { stiffness: [0.01, 0.002], precision: 0.003, most_sweeps: 400 };
const NODE_PACE: Pace = Pace { stiffness: [0.004; 2], precision: 0.02, most_sweeps: 100 };
pub(super) const TRIAL: Pace = Pace { most_sweeps: 24, ..NODE_PACE };
const SAMPLE_PACE: Pace = Pace { stiffness: [0.01; 2], precision: 0.03, most_sweeps: 60 };

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Sample,
    Root,
    Node,
}

pub(super) fn is_spread(core: &Core, point: &Point) -> bool {
    !core.has_capacities && core.opened.len() as f64 + point.shares.iter().sum::<f64>() >= MANY_DEPOTS
}

impl Scaled<'_> {
    /// Moves the point toward the best bound, and tries the plans that it suggests. With the proof comes an estimate
    /// of that bound.
    pub(super) fn raise(
        &self,
        core: &Core,
        point: &mut Point,
        purpose: Purpose,
        search: &mut Search<'_>,
    ) -> (Proof, f64) {
        let mut dual = Lagrangian::new(core, search.cutoff());
        let is_warm = is_spread(core, point);
        let mut value = f64::NEG_INFINITY;
        if !is_warm {
            let effort = match purpose {
                Purpose::Sample => Effort { most_steps: 100, ..ROOT_EFFORT },
                Purpose::Root => ROOT_EFFORT,
                Purpose::Node => NODE_EFFORT,
            };
            let may_go_on = |bound| search.may_go_on() && !search.settles_for(bound);
            value = search::ascend(&mut dual, point, search.cutoff(), effort, may_go_on);
            search.spend(dual.work);
            if value <= search.cutoff() && purpose != Purpose::Sample {
                self.round(core, &point.shares, search);
            }
        }
        if is_spread(core, point) {
            let pace = match purpose {
                Purpose::Sample => SAMPLE_PACE,
                Purpose::Root if is_warm => ROOT_PACE,
                Purpose::Root => Pace { stiffness: [0.05, 0.002], ..ROOT_PACE },
                Purpose::Node => NODE_PACE,
            };
            let may_go_on = |bound| search.may_go_on() && !search.settles_for(bound);
            let work;
            (value, work) = proximal::ascend(core, point, search.cutoff(), pace, may_go_on);
            search.spend(work);
            if value <= search.cutoff() && purpose != Purpose::Sample {
                self.round(core, &point.shares, search);
            }
        }
        (dual.prove(&point.multipliers), value)
    }

    /// Tries the depots with the largest shares.
    pub(super) fn round(&self, core: &Core, shares: &[f64], search: &mut Search<'_>) {
        let (open, cost) = self.rounding(core, shares, search);
        if cost <= search.cutoff() && cost.is_finite() {
            self.try_plan(&open, search);
        }
    }

    /// Those depots as a plan, after any swaps that help, and about the least that it can cost.
    pub(super) fn rounding(&self, core: &Core, shares: &[f64], search: &mut Search<'_>) -> (Vec<usize>, f64) {
        let mut order: Vec<_> = core.free().filter(|&depot| shares[depot] > 0.01 || core.need > 0).collect();
        order.order_by(|&one, &other| shares[other].total_cmp(&shares[one]));
        let wanted = order.iter().map(|&depot| shares[depot]).sum::<f64>().round() as usize;
        let mut count = 0;
        let mut short = core.need;
        while count < order.len().min(core.slots) && (count < wanted || short > 0) {
            (count, short) = (count + 1, short - core.depots[order[count]].cover);
        }
        order.truncate(count);
        if core.has_capacities {
            return (core.plan_with(order), if short > 0 { f64::INFINITY } else { 0.0 });
        }
        let mut is_open = vec![false; shares.len()];
        order.into_iter().for_each(|depot| is_open[depot] = true);
        let (cost, work) = interchange::improve(core, &mut is_open, || search.may_go_on());
        search.spend(work);
        (core.plan_with(core.free().filter(|&depot| is_open[depot])), cost)
    }

    /// Prices a plan exactly and offers it. Tells whether there was time to.
    pub(super) fn try_plan(&self, open: &[usize], search: &mut Search<'_>) -> bool {
        search.spend(self.clients.len() * (100 + 20 * open.len()));
        let Some(assignment) = self.assign(open, &|bytes| self.is_small() || search.allows(bytes)) else {
            return false;
        };
        assignment.cost.into_iter().zip([assignment.open]).for_each(|(cost, open)| _ = search.offer(cost, open));
        true
    }
}
