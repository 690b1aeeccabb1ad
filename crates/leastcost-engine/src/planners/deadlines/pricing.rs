//! Prices the user's own choice of jobs to shorten, and of options.

use leastcost::Number;
use leastcost_table::schema::{Column, Kind};
use leastcost_table::words::Sense::*;

use super::Worker;
use crate::inputs::folded;
use crate::planner::{Decisions, Disagreement, Pricing, is_rounding_of};
use crate::value::Value;

pub(super) static SHORTENED_BY: Column = Column::new("shortened_by", Kind::Signed, "The time bought")
    .examples(&["shortened", "shorten by", "crashed by", "time saved"])
    .means(&[&[Cut], &[Crash]])
    .about(&[Time]);
pub(super) static OPTION_TAKEN: Column = Column::new("option", Kind::Text, "The option that the job takes");

static WAYS_OUT: [(&Column, &str); 2] =
    [(&SHORTENED_BY, "go by the options"), (&OPTION_TAKEN, "go by the time bought")];

impl Worker {
    /// The number of the cheapest way to shorten a job by this time, where 0 is its own.
    fn option_with(&self, job: usize, cut: &Number) -> Option<usize> {
        let options = self.problem.options(job).iter().map(|option| &option.extra_cost);
        let ways = [&Number::ZERO].into_iter().chain(options).zip(0usize..);
        let fitting = ways.filter(|&(_, number)| is_rounding_of(cut, &self.shown(job, number.into())));
        fitting.min_by_key(|&(cost, number)| (number > 0, cost)).map(|(_, number)| number)
    }
}

impl Pricing for Worker {
    fn count(&self) -> usize {
        self.roster.count
    }

    fn name(&self, job: usize) -> Value<'_> {
        self.group.name_value(self.roster.row(job))
    }

    fn label(&self, job: usize) -> Option<String> {
        Some(self.short_name(job))
    }

    fn choice(&self, job: usize, name: &str) -> Option<i64> {
        let named = self.options(job).iter().position(|option| folded(&option.name) == folded(name));
        Some(named.map_or(if name.is_empty() { 0 } else { -1 }, |index| index as i64 + 1))
    }

    fn decide(&self, Decisions(cells): &Decisions) -> Result<Vec<Number>, (usize, &'static str)> {
        let decide = |(job, (cut, option)): (usize, (&Option<Number>, &Option<Number>))| match option {
            Some(option) if option.is_negative() => Err((job, "takes an option that it does not have")),
            _ if self.problem.options(job).is_empty() => Ok(cut.clone().unwrap_or_default()),
            Some(option) => Ok(option.clone()),
            None => self
                .option_with(job, &cut.clone().unwrap_or_default())
                .map(Number::from)
                .ok_or((job, "is shortened by a time that none of its options gives")),
        };
        cells[0].iter().zip(&cells[1]).enumerate().map(decide).collect()
    }

    fn disagreement(&self, Decisions(cells): &Decisions) -> Option<Disagreement> {
        let differs = |job: usize| {
            let both = cells[0][job].as_ref().zip(cells[1][job].clone().filter(|option| !option.is_negative()));
            !self.problem.options(job).is_empty()
                && both.is_some_and(|(cut, option)| !is_rounding_of(cut, &self.shown(job, option)))
        };
        let message = "its option gives another time than shortened_by; which was edited?";
        (0..self.count()).find(|&job| differs(job)).map(|index| Disagreement { index, message, ways_out: &WAYS_OUT })
    }

    fn shown(&self, job: usize, decision: Number) -> Number {
        let number = decision.to_i64().and_then(|number| usize::try_from(number - 1).ok());
        match number.and_then(|index| self.problem.options(job).get(index)) {
            Some(option) => self.problem.duration(job) - &option.duration,
            None => decision,
        }
    }
}
