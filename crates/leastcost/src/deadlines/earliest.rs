//! How early jobs without options can end.

use super::cuts::soonest_cuts;
use super::decided::decided;
use super::plan::Reason;
use super::problem::{Crews, Problem};
use super::scaled::{Scaled, time_scale};
use super::{exact, mixed};
use crate::number::with_width;
use crate::{Limits, Number};

/// Of the last job, leaving the deadlines aside.
pub(super) fn finish(problem: &Problem, may_shorten: bool) -> Number {
    if !problem.calendars.is_empty() {
        return mixed::earliest_finish(problem, may_shorten);
    }
    let (scale, width) = time_scale(problem);
    with_width!(width, T => {
        let scaled = Scaled::<T>::ranked(problem, scale, std::iter::repeat(0));
        scaled.number(&scaled.finish(|job| if may_shorten { scaled.any_length(job) } else { scaled.full_length(job) }))
    })
}

/// The least time by which every deadline must move for there to be a plan.
pub(super) fn least_grace(problem: &Problem) -> Number {
    if problem.has_choices() {
        return least_grace(&decided(problem, &soonest_cuts(problem)));
    }
    // Without prices there is nothing to search for. One crew may lack time in a window, once each chain fits.
    let (mut free, mut grace) = (problem.without_terms(), Number::ZERO);
    free.prices.iter_mut().flatten().for_each(|price| *price = Number::ZERO);
    while let Some(reason) = exact::solve(&free, &Limits::default().start()).reason() {
        let (Reason::Chain { missing, .. } | Reason::Overbooked { missing, .. }) = reason else { break };
        grace += missing;
        if problem.crews == Crews::Unlimited || matches!(reason, Reason::Overbooked { .. }) {
            break;
        }
        free.jobs.iter_mut().flat_map(|job| &mut job.deadline).for_each(|deadline| *deadline += missing);
    }
    grace
}
