//! From the events' times to a plan, or to the reason that there is none.

use super::network::{NEVER, Network, Times, length};
use crate::Number;
use crate::deadlines::plan::{Plan, Reason, Slot};
use crate::kernel::shared_sort::SharedSort;

impl Network<'_> {
    /// Each job as early as it can be, with the length that it has in `times`.
    pub(super) fn replay(&self, times: &[i64]) -> Times {
        self.earliest(|place| [length(times, place); 2])
    }

    pub(super) fn keeps_deadlines(&self, times: &[i64]) -> bool {
        self.tasks.iter().zip(times.iter().skip(1).step_by(2)).all(|(task, &finish)| finish <= task.deadline)
    }

    /// Lengthens each job as far as the deadlines and a finish that has a price allow.
    pub(super) fn with_spare_time(&self, times: &[i64]) -> Times {
        let finish = if self.problem.terms.have_a_price() { times[self.finish()] } else { NEVER };
        let latest = self.latest(self.deadlines(finish), |place| [length(times, place), self.tasks[place].full]);
        self.forward(|place, [start, finish]| {
            let full = self.tasks[place].full;
            let unshortened = finish.max(start + full);
            [unshortened - full, unshortened.min(latest[2 * place + 1])]
        })
    }

    /// Every job must be as early as it can be.
    pub(super) fn lay_out(&self, times: &[i64]) -> Plan {
        let (problem, own) = (self.problem, |place| [length(times, place); 2]);
        let due = self.latest(self.deadlines(NEVER), own);
        let mut latest = self.deadlines(NEVER);
        let by_finish =
            self.latest(vec![NEVER; self.finish()].into_iter().chain([times[self.finish()]]).collect(), own);
        for event in (1..latest.len()).step_by(2).filter(|&event| due[event] == NEVER || problem.terms.have_a_price()) {
            latest[event] = latest[event].min(by_finish[event]);
        }
        let latest = self.latest(latest, own);

        let slot = |place: usize| {
            let shortened_by = self.calendar(place).time(self.tasks[place].full - length(times, place));
            let price = problem.prices[problem.order[place]].as_ref();
            let end = self.project_time(2 * place + 1, times[2 * place + 1]);
            let start = self.project_time(2 * place, times[2 * place]).min(end.clone());
            Slot { start, end, extra_cost: price.map_or(Number::ZERO, |price| price * &shortened_by), shortened_by }
        };
        let mut slots: Vec<_> = (0..problem.order.len()).map(|place| (place, slot(place))).collect();
        slots.order_by(|one, other| one.1.start.cmp(&other.1.start));
        let (places, slots): (Vec<_>, _) = slots.into_iter().unzip();
        let mut plan = Plan::new(places.iter().map(|&place| problem.order[place]).collect(), slots, Vec::new());
        plan.slack = places
            .iter()
            .map(|&place| self.calendar(place).time(latest[2 * place + 1] - times[2 * place + 1]))
            .collect();
        plan.charge(problem.terms.at(&plan.finish()));
        plan
    }

    /// Refuses the chain that ends latest after its deadline, given the earliest events at any lengths.
    pub(super) fn check_chains(&self, soonest: &[i64]) -> Result<(), Reason> {
        let lateness =
            |place: usize| self.calendar(place).time((soonest[2 * place + 1] - self.tasks[place].deadline).max(0));
        let latest = (0..self.tasks.len()).rev().max_by_key(|&place| lateness(place));
        let Some(last) = latest.filter(|&place| !lateness(place).is_zero()) else { return Ok(()) };
        let held_back_by = |&event: &usize| {
            let (place, task) = (event / 2, &self.tasks[event / 2]);
            let bounds = self.bounds(place, soonest);
            let by_start = soonest[event] == bounds[0] + if event % 2 == 1 { task.least } else { 0 };
            let side = usize::from(!by_start);
            let mut links = self.links_of(place).iter().filter(|link| link.to % 2 == side);
            let link = links.find(|link| link.delay.earliest(soonest[link.from]) == bounds[side]);
            link.filter(|_| !by_start || bounds[0] > task.release).map(|link| link.from)
        };
        let mut places: Vec<_> =
            std::iter::successors(Some(2 * last + 1), held_back_by).map(|event| event / 2).collect();
        places.reverse();
        Err(Reason::Chain {
            from: self.project_time(2 * places[0], self.tasks[places[0]].release),
            until: self.project_time(2 * last + 1, self.tasks[last].deadline),
            jobs: places.into_iter().map(|place| self.problem.order[place]).collect(),
            missing: lateness(last),
        })
    }
}
