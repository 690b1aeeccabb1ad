//! Which jobs to pay to shorten so that every deadline holds.
//!
//! Job `j` takes `duration[j] − x[j]`, where the time bought, `x[j]`, lies between 0 and
//! `duration[j] − min_duration[j]` and costs `price[j]` a unit. A job cannot start before its release, nor before the
//! jobs that it comes after have ended. For one worker, who may interrupt a job for a more urgent one, the task is to
//!
//! ```text
//! minimise    Σ price[j] · x[j]
//! subject to  Σ (duration[j] − x[j]) over the jobs that must run between r and d  ≤  d − r,
//!             for every release r and later deadline d.
//! ```
//!
//! This is scheduling with controllable processing times. It takes O(n log n) time.
//!
//! ```
//! use leastcost::deadlines::{self, Job, Problem};
//! use leastcost::{Limits, Number};
//!
//! let jobs = vec![
//!     Job::new(6).deadline(6).cost_per_unit(100).min_duration(4),
//!     Job::new(5).deadline(8).cost_per_unit(250),
//! ];
//! let problem = Problem::builder(jobs).build()?;
//! let outcome = deadlines::solve(&problem, &Limits::default());
//! let plan = outcome.plan().unwrap();
//!
//! assert_eq!(plan.total_cost(), &Number::from(450));
//! assert_eq!([plan.shortened_by(0), plan.shortened_by(1)], [2.into(), 1.into()]);
//! # Ok::<(), leastcost::Error>(())
//! ```
//!
//! With [`Crews::Unlimited`], jobs run side by side, and it is each chain of jobs that must fit between the release of
//! its first and the deadline of its last. This is project crashing, the time-cost trade-off of the critical path
//! method. It is solved as the dual of a minimum-cost flow.
//!
//! ```
//! use leastcost::deadlines::{self, Crews, Job, Problem};
//! use leastcost::{Limits, Number};
//!
//! let walls = Job::new(5).min_duration(3).cost_per_unit(300);
//! let roof = Job::new(4).after([0]).deadline(8).cost_per_unit(200);
//! let wiring = Job::new(4).after([0]).deadline(8).cost_per_unit(150);
//! let problem = Problem::builder(vec![walls, roof, wiring]).crews(Crews::Unlimited).build()?;
//! let outcome = deadlines::solve(&problem, &Limits::default());
//!
//! assert_eq!(outcome.plan().unwrap().total_cost(), &Number::from(300));
//! # Ok::<(), leastcost::Error>(())
//! ```
//!
//! A [`Link`] may then also tie starts to starts or finishes to finishes, with a lag. With any crews, the finish may
//! have a price: an overhead, and a penalty and a bonus around a target.
//!
//! ```
//! use leastcost::deadlines::{self, Crews, Event, Job, Link, Problem};
//! use leastcost::{Limits, Number};
//!
//! let dig = Job::new(8).min_duration(5).cost_per_unit(90);
//! let pipe = Job::new(7).min_duration(4).cost_per_unit(160).links([Link::new(0, Event::Start, Event::Start, 2)]);
//! let problem = Problem::builder(vec![dig, pipe]).crews(Crews::Unlimited).overhead_cost(200).build()?;
//! let plan = deadlines::solve(&problem, &Limits::default()).into_plan().unwrap();
//!
//! assert_eq!([problem.normal_finish(), plan.finish(), problem.shortest_finish()], [9, 8, 6].map(Number::from));
//! assert_eq!(plan.total_cost(), &Number::from(160 + 8 * 200));
//! # Ok::<(), leastcost::Error>(())
//! ```
//!
//! A job may have options in place of a price, and may be late at a cost. Options take the
//! [general solver](crate::general_solver), while lateness alone is still a flow.
//!
//! ```
//! use leastcost::deadlines::{self, Crews, Job, Problem};
//! use leastcost::{Limits, Number};
//!
//! let frame = Job::new(10).options([(7, 900), (12, -200)]);
//! let roof = Job::new(5).after([0]).deadline(11).lateness_cost(400);
//! let problem = Problem::builder(vec![frame, roof]).crews(Crews::Unlimited).build()?;
//! let plan = deadlines::solve(&problem, &Limits::default()).into_plan().unwrap();
//!
//! assert_eq!((plan.option(0), plan.late_by(1)), (Some(0), 1.into()));
//! assert_eq!(plan.total_cost(), &Number::from(900 + 400));
//! # Ok::<(), leastcost::Error>(())
//! ```
//!
//! Jobs and lags may each have a [`Calendar`]. Here concrete cures through the weekend if it is poured by Thursday.
//!
//! ```
//! use leastcost::deadlines::{self, Calendar, Crews, Job, Problem};
//! use leastcost::{Limits, Number};
//!
//! let calendars = vec![Calendar::new([[0, 5]], 7, 7)?, Calendar::new([[0, 7]], 7, 7)?];
//! let pour = Job::new(6).min_duration(3).cost_per_unit(100);
//! let jobs = vec![pour, Job::new(3).calendar(1).after([0]), Job::new(2).after([1]).deadline(7)];
//! let problem = Problem::builder(jobs).crews(Crews::Unlimited).calendars(calendars).build()?;
//! let plan = deadlines::solve(&problem, &Limits::default()).into_plan().unwrap();
//!
//! assert_eq!([problem.normal_finish(), plan.finish(), plan.shortened_by(0)], [11, 7, 2].map(Number::from));
//! # Ok::<(), leastcost::Error>(())
//! ```

mod audit;
mod calendar;
mod cuts;
mod decided;
mod earliest;
mod exact;
pub(crate) mod finish;
mod first_of;
mod formulation;
mod job;
mod lateness;
mod link;
pub(crate) mod mixed;
pub(crate) mod one_crew;
mod options;
mod overhead;
mod passes;
mod plan;
mod problem;
mod project;
mod reduction;
mod scaled;
mod simplify;
mod ticks;
pub(crate) mod topological_order;
mod windows;

pub use calendar::Calendar;
pub use job::{Job, JobOption};
pub use link::{Event, Link};
pub use plan::{Bottleneck, Plan, Reason};
pub use problem::{Builder, Crews, Problem};

use crate::{Limits, Outcome};

/// The cheapest way to meet every deadline. The limits can stop it only with unlimited crews.
pub fn solve(problem: &Problem, limits: &Limits) -> Outcome<Plan, Reason> {
    let budget = limits.start();
    let solve = if problem.has_options() { options::solve } else { exact::solve };
    solve(problem, &budget).audited(|plan| problem.audit(plan, budget.threads()))
}
