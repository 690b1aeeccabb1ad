//! Project crashing on several calendars.
//!
//! Each job counts work on its own calendar, so a link between two is a rising function with jumps, and the problem is
//! not convex. But the later of two plans, event by event, is a plan, and so is the earlier, and together they cost as
//! much as the two. On such a lattice, the cheapest choice among given times is a minimum cut.
//!
//! It follows too that the earliest of the cheapest plans near the low end of all windows is no later than a cheapest
//! plan of all, and likewise at the high end. So cuts through thin bands close the windows from both sides, and the bands
//! widen only when they stall. A flow gives a bound meanwhile, and ends the search at once if no crossing matters.
//! Where times are odd minutes, the bands are thick, and branch and bound on that flow comes first.

mod branching;
mod choice;
mod costs;
mod crossing;
mod layout;
mod network;
pub(crate) mod ramps;
mod relaxation;
mod windows;

use super::plan::{Plan, Reason};
use super::problem::Problem;
use crate::limits::{Budget, Stopped};
use crate::number::{Int, with_width};
use crate::{Number, Outcome};
use costs::{Costs, price_scale};
use network::{Delay, Network, Times, length};
use relaxation::Weights;
use windows::{Grid, Windows};

/// How many steps each way an event may move in one cut, while a good plan is looked for.
const MOVES: i64 = 8;
/// How many steps of the grid the first bands have.
const FIRST_DEPTH: i64 = 8;
/// The cuts' work grows faster than the windows' steps, so the finer the grid, the longer branch and bound is tried.
const SQUARED_LEVELS_PER_NODE: i64 = 100_000;
/// With more links across calendars than this, branching on one at a time gets nowhere.
const MOST_BRANCHED: usize = 400;

pub(super) fn solve(problem: &Problem, budget: &Budget<'_>) -> Result<Outcome<Plan, Reason>, Reason> {
    let network = Network::new(problem);
    let soonest = network.earliest(|place| network.any_length(place));
    network.check_chains(&soonest)?;
    let windows = Windows::new(&network, &soonest);
    let (scale, width) = price_scale(&network, windows.high.iter().copied().max().unwrap_or(0));
    Ok(with_width!(width, F => Search::new(&network, Costs::<F>::new(&network, scale), windows, budget).outcome()))
}

pub(super) fn earliest_finish(problem: &Problem, may_shorten: bool) -> Number {
    let network = Network::new(problem);
    let times =
        network.earliest(|place| if may_shorten { network.any_length(place) } else { network.full_length(place) });
    network.time(times[network.finish()])
}

/// The time bought from each job for the earliest finish, whatever it costs.
pub(super) fn soonest_cuts(problem: &Problem) -> Vec<Number> {
    let network = Network::new(problem);
    let times = network.earliest(|place| network.any_length(place));
    let mut cuts = vec![Number::ZERO; problem.job_count()];
    for (place, &job) in problem.order.iter().enumerate() {
        cuts[job] = network.calendar(place).time(network.tasks[place].full - length(&times, place));
    }
    cuts
}

/// The plan that buys this time from each job. Its slack is of use only if it keeps the deadlines.
pub(super) fn with_cuts(problem: &Problem, cuts: &[Number]) -> Plan {
    let network = Network::new(problem);
    let cut = |place: usize| {
        problem.order.get(place).map_or(0, |&job| network.ticks(network.tasks[place].calendar, &cuts[job]))
    };
    network.lay_out(&network.earliest(|place| [network.tasks[place].full - cut(place); 2]))
}

struct Search<'a, F> {
    network: &'a Network<'a>,
    costs: Costs<F>,
    windows: Windows,
    budget: &'a Budget<'a>,
    best: Times,
    best_cost: Number,
    lower_bound: Number,
}

impl<'a, F: Int> Search<'a, F> {
    fn new(network: &'a Network<'a>, costs: Costs<F>, windows: Windows, budget: &'a Budget<'a>) -> Self {
        let best = network.with_spare_time(&windows.low);
        let lower_bound = network.problem.terms.cost(&network.time(windows.low[network.finish()]));
        Self { network, best_cost: costs.of(network, &best), costs, windows, budget, best, lower_bound }
    }

    fn outcome(mut self) -> Outcome<Plan, Reason> {
        let _ = self.run();
        let plan = self.network.lay_out(&self.best);
        match self.lower_bound < self.best_cost {
            true => Outcome::Stopped { plan: Some(plan), lower_bound: self.lower_bound },
            false => Outcome::Optimal(plan),
        }
    }

    /// Goes on until the plan is proven or close enough, or a limit is met. Each of those is `Stopped`.
    fn run(&mut self) -> Result<(), Stopped> {
        self.relax()?;
        let grid = Grid::new(self.network, &self.windows, self.costs.target);
        let open = self.windows.widths().filter(|&width| width > 0).count().max(1) as i64;
        let levels = self.windows.widths().sum::<i64>() / grid.step / open;
        self.descend(grid)?;
        let crossings = self.windows.edges(self.network).filter(|edge| matches!(edge.delay, Delay::Across(_))).count();
        let nodes = levels.saturating_mul(levels) / SQUARED_LEVELS_PER_NODE;
        self.branch(if crossings <= MOST_BRANCHED { nodes as usize } else { 0 })?;
        self.close_windows(grid)
    }

    fn review(&self) -> Result<(), Stopped> {
        let [cost, bound] = [&self.best_cost, &self.lower_bound].map(Number::to_f64);
        self.budget.report(Some(cost), bound);
        let is_settled = self.lower_bound >= self.best_cost || self.budget.is_close_enough(cost, bound);
        (!is_settled && self.budget.allows(0)).then_some(()).ok_or(Stopped)
    }

    /// Takes the lengths in `times` for the best plan, if they keep the deadlines and cost less.
    fn offer(&mut self, times: &[i64]) {
        let replayed = self.network.replay(times);
        if self.network.keeps_deadlines(&replayed) {
            let plan = self.network.with_spare_time(&replayed);
            let cost = self.costs.of(self.network, &plan);
            if cost < self.best_cost {
                (self.best, self.best_cost) = (plan, cost);
            }
        }
    }

    fn relax(&mut self) -> Result<(), Stopped> {
        for weights in [Weights::Alike, Weights::ByWeek] {
            let (bound, times) = relaxation::solve(self.network, &self.costs, &self.windows, weights, self.budget)?;
            self.lower_bound = bound.max(self.lower_bound.clone());
            self.offer(&times);
            self.review()?;
        }
        Ok(())
    }

    /// Where the grid is fine, moves the best plan's events by coarser steps first, for as long as that pays.
    fn descend(&mut self, grid: Grid) -> Result<(), Stopped> {
        let tasks = self.network.tasks.iter().filter(|task| task.least < task.full);
        let usual = tasks.clone().fold(0, |step, task| step.common_divisor(&task.full));
        let mean = tasks.clone().map(|task| task.full - task.least).sum::<i64>() / tasks.count().max(1) as i64;
        let mut step = usual << (mean / 2 / usual.max(1)).max(1).ilog2();
        let within = |(event, &time): (usize, &i64)| time.clamp(self.windows.low[event], self.windows.high[event]);
        let mut times: Times = self.best.iter().enumerate().map(within).collect();
        while step > grid.step {
            let moves = |event: usize| {
                let ([low, high], time) = (self.windows.of(event), times[event]);
                // Round times are where calendars change, and the others keep lengths and lags as they are.
                let near = move |moves: i64| [time - time % step, time].map(|time| time + moves * step);
                let inside =
                    (-MOVES..=MOVES).flat_map(move |moves| near(moves).into_iter().skip(usize::from(time % step == 0)));
                inside.filter(move |time| (low..=high).contains(time))
            };
            let moved = choice::cheapest(self.network, &self.costs, moves, self.budget)?;
            if self.costs.of(self.network, &moved) == self.costs.of(self.network, &times) {
                step /= 2;
            }
            times = moved;
            self.offer(&times);
            self.review()?;
        }
        Ok(())
    }

    fn close_windows(&mut self, grid: Grid) -> Result<(), Stopped> {
        let mut depth = FIRST_DEPTH * grid.step;
        loop {
            let before: Vec<_> = self.windows.widths().collect();
            let is_whole = before.iter().all(|&width| width <= depth);
            let Windows { low, high } = &self.windows;
            let lowest = |event: usize| grid.between([low[event], high[event].min(low[event] + depth)]);
            self.windows.low = choice::cheapest(self.network, &self.costs, lowest, self.budget)?;
            self.offer(&self.windows.low.clone());
            if is_whole {
                self.lower_bound = self.best_cost.clone();
                return Ok(());
            }
            let Windows { low, high } = &self.windows;
            let highest = |event: usize| grid.between([low[event].max(high[event] - depth), high[event]]);
            self.windows.high = choice::cheapest(self.network, &self.costs, highest, self.budget)?;
            self.windows.tighten(self.network);
            self.offer(&self.windows.high.clone());

            let searched: i64 = before.iter().map(|&width| width.min(2 * depth)).sum();
            let gained = before.iter().sum::<i64>() - self.windows.widths().sum::<i64>();
            if 4 * gained < searched {
                depth *= 2;
                self.relax()?;
            }
            self.review()?;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::Index;

    use super::*;
    use crate::Limits;
    use crate::deadlines::{Calendar, Crews, Event, Job, Link};

    fn any_problem() -> impl Strategy<Value = Problem> {
        let link = (any::<Index>(), [0..3usize, 0..3usize], -2..9i64, 0..3usize);
        let job = (0..3usize, [0..9i64, 0..9i64], 0..9i64, vec(link, 0..3));
        (vec(job, 1..12), 1..4i64, [0..12i64, 0..40i64, 0..9i64, 0..9i64]).prop_map(|(jobs, size, terms)| {
            let job = |(own, (calendar, [least, more], price, links)): (usize, (_, [i64; 2], i64, Vec<_>))| {
                let link = |(earlier, [from, to], lag, calendar): (Index, [usize; 2], i64, _)| {
                    let (from, to) =
                        ([Event::Start, Event::Finish][from.min(1)], [Event::Finish, Event::Start][to.min(1)]);
                    Link::new(earlier.index(own), from, to, size * lag).on_calendar(calendar)
                };
                let job = Job::new(size * (least + more)).min_duration(size * least).cost_per_unit(price);
                let job = if price == 8 { Job::morning([]) } else { job };
                job.calendar(calendar).links(links.into_iter().filter(|_| own > 0).map(link))
            };
            let calendar = |days| Calendar::new([[0, days * size]], 7 * size, 7 * size).unwrap();
            let builder = Problem::builder(jobs.into_iter().enumerate().map(job).collect()).crews(Crews::Unlimited);
            let builder = builder.overhead_cost(terms[0]).target_finish(size * terms[1]);
            let builder = builder.late_penalty(terms[2]).early_bonus(terms[3]);
            builder.calendars([5, 3, 7].map(calendar).into()).build().unwrap()
        })
    }

    proptest! {
        #[test]
        fn branching_and_cuts_prove_the_same_cost(problem in any_problem()) {
            let (network, limits) = (Network::new(&problem), Limits::default());
            let windows = Windows::new(&network, &network.earliest(|place| network.any_length(place)));
            let budget = limits.start();
            let costs = || Costs::<i64>::new(&network, price_scale(&network, 1000).0);
            let (bound, _) = relaxation::solve(&network, &costs(), &windows, Weights::ByWeek, &budget).ok().unwrap();
            let [mut branching, mut cuts] = [(); 2].map(|()| Search::new(&network, costs(), windows.clone(), &budget));
            let _ = branching.branch(usize::MAX);
            let _ = cuts.close_windows(Grid::new(&network, &windows, cuts.costs.target));
            prop_assert!(branching.lower_bound >= branching.best_cost && cuts.lower_bound >= cuts.best_cost);
            prop_assert!(bound <= cuts.best_cost);
            prop_assert_eq!(branching.best_cost, cuts.best_cost);
        }
    }
}
