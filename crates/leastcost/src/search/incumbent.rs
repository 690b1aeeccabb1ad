//! What a node sees of the search: the best plan so far, and the limits.

use std::sync::Arc;

use dashu_int::IBig;

use super::directed::above;
use super::pseudocosts::Pseudocosts;
use crate::Number;
use crate::limits::Budget;

/// A search with plans of type `P`. Each task of a round works on a copy.
pub(crate) struct Search<'a, P> {
    pub(super) budget: &'a Budget<'a>,
    /// The money that a grain is.
    grain: f64,
    best: Option<(IBig, Arc<P>)>,
    cutoff: f64,
    pub(crate) pseudocosts: Pseudocosts,
    /// A plan for this much ends the search.
    enough: IBig,
    /// In the planner's own steps, each of about a nanosecond.
    pub(super) work: usize,
    /// A tree is left after the round that passes this.
    pub(super) most_work: usize,
    /// Whether no other node is open, and this is the caller's thread.
    pub(super) is_alone: bool,
}

impl<'a, P> Search<'a, P> {
    pub(crate) fn new(budget: &'a Budget<'a>, grain: &Number) -> Self {
        let grain = grain.to_f64();
        let pseudocosts = Pseudocosts::default();
        Self {
            budget,
            grain,
            pseudocosts,
            best: None,
            cutoff: f64::INFINITY,
            enough: IBig::NEG_ONE,
            work: 0,
            most_work: usize::MAX,
            is_alone: true,
        }
    }

    pub(crate) fn content_with(self, enough: IBig) -> Self {
        Self { enough, ..self }
    }

    pub(crate) fn best(&self) -> Option<(&IBig, &P)> {
        self.best.as_ref().map(|(cost, plan)| (cost, &**plan))
    }

    /// A node whose bound is above this holds no cheaper plan.
    pub(crate) fn cutoff(&self) -> f64 {
        self.cutoff
    }

    /// Keeps a plan if it is the cheapest yet, and tells whether it is.
    pub(crate) fn offer(&mut self, cost: IBig, plan: impl Into<Arc<P>>) -> bool {
        let is_cheaper = self.best.as_ref().is_none_or(|(best, _)| cost < *best);
        if is_cheaper {
            self.cutoff = above(&(&cost - IBig::ONE));
            self.best = Some((cost, plan.into()));
        }
        is_cheaper
    }

    pub(crate) fn spend(&mut self, work: usize) {
        self.work = self.work.saturating_add(work);
    }

    /// It reads the clock.
    pub(crate) fn may_go_on(&self) -> bool {
        self.best.as_ref().is_none_or(|(cost, _)| *cost > self.enough) && self.budget.allows(0)
    }

    /// Whether there is time, and memory for so much more.
    pub(crate) fn allows(&self, bytes: usize) -> bool {
        self.budget.allows(bytes)
    }

    /// Does work whose plans count, but whose bounds say nothing of the whole problem.
    pub(crate) fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut fork = self.fork(false);
        let result = work(&mut fork);
        self.join(fork);
        result
    }

    /// Has the trees of `stage` stop once they have done so much more work, if there is a most. Each does its root.
    pub(crate) fn for_at_most<T>(&mut self, work: Option<usize>, stage: impl FnOnce(&mut Self) -> T) -> T {
        let most = work.map_or(usize::MAX, |work| self.work.saturating_add(work));
        let before = std::mem::replace(&mut self.most_work, most);
        let result = stage(self);
        self.most_work = before;
        result
    }

    /// Takes a bound of the node in hand, and tells whether that ends the whole search within the gap allowed.
    pub(crate) fn settles_for(&self, bound: f64) -> bool {
        if !self.is_alone {
            return false;
        }
        let cost = self.best().map(|(cost, _)| above(cost));
        self.budget.report(cost.map(|cost| cost * self.grain), bound.max(0.0) * self.grain);
        cost.is_some_and(|cost| self.budget.is_close_enough(cost, bound))
    }

    pub(super) fn fork(&self, is_alone: bool) -> Self {
        let pseudocosts = self.pseudocosts.fork();
        Self { pseudocosts, best: self.best.clone(), enough: self.enough.clone(), work: 0, is_alone, ..*self }
    }

    pub(super) fn join(&mut self, fork: Self) {
        self.spend(fork.work);
        self.pseudocosts.join(fork.pseudocosts);
        if let Some((cost, plan)) = fork.best {
            self.offer(cost, plan);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::Limits;
    use crate::kernel::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn the_first_of_the_cheapest_plans_is_kept(offers in vec((0..9i32, any::<bool>()), 1..12), enough in -1..4i32) {
            let limits = Limits::default();
            let budget = limits.start();
            let mut search = Search::<usize>::new(&budget, &1.into()).content_with(enough.into());
            for (plan, &(cost, is_aside)) in offers.iter().enumerate() {
                let offer = |search: &mut Search<'_, usize>| {
                    search.spend(1);
                    search.offer(cost.into(), plan)
                };
                let is_kept = if is_aside { search.aside(offer) } else { offer(&mut search) };
                prop_assert_eq!(is_kept, offers[..plan].iter().all(|earlier| cost < earlier.0));
            }
            let (least, first) = offers.iter().map(|offer| offer.0).zip(0..).min().unwrap();
            prop_assert_eq!(search.best(), Some((&least.into(), &first)));
            prop_assert_eq!(search.cutoff(), f64::from(least - 1));
            prop_assert_eq!(search.may_go_on(), least > enough);
            prop_assert_eq!(search.work, offers.len());
        }
    }

    #[test]
    fn only_a_bound_of_the_whole_problem_settles_a_gap() {
        let limits = Limits::default().gap(0.1);
        let budget = limits.start();
        let mut search = Search::<()>::new(&budget, &1.into());
        assert!(!search.settles_for(95.0));
        search.offer(100.into(), ());
        assert_eq!([85.0, 95.0].map(|bound| search.settles_for(bound)), [false, true]);
        assert!(!search.aside(|search| search.settles_for(95.0)));
    }

    #[test]
    fn the_cutoff_of_a_cost_beyond_floats_prunes_no_cheaper_plan() {
        let limits = Limits::default();
        let budget = limits.start();
        let mut search = Search::<()>::new(&budget, &1.into());
        let cost = (1i128 << 60) + 100;
        search.offer(cost.into(), ());
        assert!(search.cutoff() as i128 >= cost - 1);
    }
}
