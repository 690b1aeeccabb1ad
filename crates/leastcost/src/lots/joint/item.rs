//! One item's cheapest plan at any order costs, by the quickest method that fits it.

use crate::limits::Budget;
use crate::lots::horizon::Horizon;
use crate::lots::labelling::{Labelling, Labels};
use crate::lots::scales::Scales;
use crate::lots::{Problem, Reason, capacitated, uncapacitated};
use crate::number::Int;
use crate::{Number, Outcome};

pub(super) struct Item<'a, T> {
    pub(super) problem: &'a Problem,
    pub(super) horizon: Horizon<T>,
    labelling: Option<Labelling<T>>,
    /// Whether a capacity or a largest stock may stand in the way of the labels' plan.
    is_limited: bool,
    /// The periods from the first in which an order can arrive to the first by which one must have.
    pub(super) first_order: Option<[usize; 2]>,
}

/// The last plan found, and memory for the next.
#[derive(Default)]
pub(super) struct Solution<T> {
    order_costs: Vec<Option<T>>,
    labels: Labels<T>,
    /// `None` if the labels have the plan.
    levels: Option<Vec<T>>,
}

pub(super) enum Failure<T> {
    Infeasible(Reason),
    /// With the best levels found, and a lower bound.
    Stopped(Option<Vec<T>>, Number),
}

impl<'a, T: Int> Item<'a, T> {
    pub(super) fn new(problem: &'a Problem, scales: Scales) -> Self {
        let horizon = Horizon::<T>::new(problem, scales);
        let Horizon { stages, top, .. } = &horizon;
        let is_limited =
            stages.iter().any(|stage| stage.high < *top || (T::ZERO < stage.capacity && stage.capacity < *top));
        let first_order = stages.iter().position(|stage| stage.low > T::ZERO).and_then(|need| {
            let mut open = (0..=need).filter(|&period| stages[period].capacity > T::ZERO);
            Some([open.clone().next()?, open.next_back()?])
        });
        Self { problem, labelling: Labelling::of(&horizon), is_limited, first_order, horizon }
    }

    pub(super) fn can_arrive(&self, period: usize) -> bool {
        self.horizon.stages.get(period).is_some_and(|stage| stage.capacity > T::ZERO)
    }

    /// Roughly what it costs to hold a period's need for a period, which is how much the item cares when it arrives.
    pub(super) fn urgency(&self) -> f64 {
        let Horizon { stages, pack, .. } = &self.horizon;
        let holding: f64 = stages.iter().map(|stage| stage.holding_cost.to_f64()).sum();
        stages.last().map_or(0.0, |last| holding * last.covered.times(pack).to_f64() / (stages.len() as f64).powi(2))
    }

    /// The least cost if an order also pays its period's surcharge. None arrives in a period without one.
    pub(super) fn solve(
        &self,
        surcharges: &[Option<T>],
        solution: &mut Solution<T>,
        budget: &Budget<'_>,
    ) -> Result<T, Failure<T>> {
        let Solution { order_costs, labels, levels } = solution;
        order_costs.clear();
        order_costs.extend(self.horizon.order_costs().zip(surcharges).map(|(own, more)| Some(own? + more.as_ref()?)));
        let relaxed = self.labelling.as_ref().and_then(|labelling| labelling.solve(order_costs, labels));
        *levels = None;
        if let Some(cost) = &relaxed
            && (!self.is_limited || self.horizon.allows(&labels.levels(order_costs.len())))
        {
            return Ok(cost.clone());
        }

        // Without limits, a closed period is only a very dear one.
        let (mut horizon, dear) = (self.horizon.clone(), self.dear(order_costs));
        for (stage, cost) in horizon.stages.iter_mut().zip(&*order_costs) {
            stage.order_cost = cost.clone().unwrap_or_else(|| dear.clone());
            stage.capacity = if cost.is_some() { stage.capacity.clone() } else { T::ZERO };
        }
        let unlimited = relaxed.is_none().then(|| uncapacitated::solve(&horizon)).flatten();
        let found = match unlimited.filter(|levels| horizon.allows(levels)) {
            Some(levels) => levels,
            None => {
                match capacitated::search(self.problem, &horizon, relaxed.unwrap_or(T::ZERO), budget.unobserved()) {
                    Outcome::Optimal(levels) | Outcome::Short(levels) => levels,
                    Outcome::Stopped { plan, lower_bound } => return Err(Failure::Stopped(plan, lower_bound)),
                    Outcome::Infeasible(reason) => return Err(Failure::Infeasible(reason)),
                    Outcome::Failed(_) => unreachable!("only the general solver and the audit fail"),
                }
            }
        };
        Ok(horizon.cost(levels.insert(found)))
    }

    /// An order cost that is as a rule more than an order can save.
    fn dear(&self, order_costs: &[Option<T>]) -> T {
        let Horizon { stages, pack, top, .. } = &self.horizon;
        let carrying = stages.iter().fold(T::ZERO, |sum, stage| sum + &stage.holding_cost + &stage.backlog_cost);
        carrying * pack * top + order_costs.iter().flatten().max().unwrap_or(&T::ZERO) + T::ONE
    }
}

impl<T: Int> Solution<T> {
    /// Visits the periods in which an order arrives.
    #[inline]
    pub(super) fn for_each_order(&self, mut visit: impl FnMut(usize)) {
        match &self.levels {
            None => self.labels.orders().for_each(|(period, _)| visit(period)),
            Some(levels) => {
                let befores = [T::ZERO].into_iter().chain(levels.iter().cloned());
                befores
                    .zip(levels)
                    .enumerate()
                    .filter(|(_, (before, level))| before < level)
                    .for_each(|(at, _)| visit(at));
            }
        }
    }

    pub(super) fn levels(&self) -> Vec<T> {
        self.levels.clone().unwrap_or_else(|| self.labels.levels(self.order_costs.len()))
    }
}
