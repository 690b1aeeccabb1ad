//! A job and its validation.

use super::link::Link;
use crate::{Error, Number};

/// A piece of work. Without a price it cannot be shortened.
#[derive(Clone, Debug)]
#[must_use]
pub struct Job {
    pub(super) duration: Number,
    pub(super) min_duration: Number,
    pub(super) release: Number,
    pub(super) deadline: Option<Number>,
    pub(super) after: Box<[usize]>,
    pub(super) links: Box<[Link]>,
    pub(super) calendar: u32,
    pub(super) is_first_of: bool,
    pub(super) is_morning: bool,
    price: Option<Price>,
}

#[derive(Clone, Debug)]
enum Price {
    PerUnit(Number),
    Speedup(Number),
    /// The normal cost and the crash cost.
    Ends(Box<[Number; 2]>),
}

impl Job {
    /// A job that takes `duration` unless time is bought.
    pub fn new(duration: impl Into<Number>) -> Self {
        let (min_duration, release, deadline, after, links, price) = Default::default();
        Self {
            duration: duration.into(),
            min_duration,
            release,
            deadline,
            after,
            links,
            calendar: 0,
            is_first_of: false,
            is_morning: false,
            price,
        }
    }

    /// A job of no length that waits only for the first of these links, which must all lead to its start. A summary's
    /// start is one, with a link from the start of each job under it. It needs unlimited crews, and no other links.
    pub fn first_of(links: impl IntoIterator<Item = Link>) -> Self {
        Self { is_first_of: true, ..Self::new(0).links(links) }
    }

    /// A job of no length that starts with the stretch of its calendar's work in which these links end, or with the next
    /// if they end in a break. A scheduler shows a finish then, if it waits for a day off. Here a lead from a finish ends
    /// as a finish does. Without calendars, it is a plain job.
    pub fn morning(links: impl IntoIterator<Item = Link>) -> Self {
        Self { is_morning: true, ..Self::new(0).links(links) }
    }

    /// Its duration, release and deadline count the work of the [calendar](super::Builder::calendars) with this index.
    /// The default is 0, the project's.
    pub fn calendar(self, calendar: usize) -> Self {
        Self { calendar: calendar.try_into().unwrap_or(u32::MAX), ..self }
    }

    /// It must end by this time. By default it may end at any time. A deadline before 0 cannot be met.
    pub fn deadline(self, deadline: impl Into<Number>) -> Self {
        Self { deadline: Some(deadline.into()), ..self }
    }

    /// It cannot start before this time. The default is 0.
    pub fn release(self, release: impl Into<Number>) -> Self {
        Self { release: release.into(), ..self }
    }

    /// It cannot start until the jobs with these indices have ended.
    pub fn after(self, jobs: impl IntoIterator<Item = usize>) -> Self {
        Self { after: jobs.into_iter().collect(), ..self }
    }

    /// It has these links of any type and lag, beside those of [`after`](Self::after). They need unlimited crews.
    pub fn links(self, links: impl IntoIterator<Item = Link>) -> Self {
        Self { links: links.into_iter().collect(), ..self }
    }

    /// It cannot be made shorter than this. The default is 0.
    pub fn min_duration(self, min_duration: impl Into<Number>) -> Self {
        Self { min_duration: min_duration.into(), ..self }
    }

    /// Sets the price as money per unit of time saved.
    pub fn cost_per_unit(self, cost_per_unit: impl Into<Number>) -> Self {
        Self { price: Some(Price::PerUnit(cost_per_unit.into())), ..self }
    }

    /// Sets the price as time saved per unit of money. With 0, money saves no time.
    pub fn speedup(self, speedup: impl Into<Number>) -> Self {
        Self { price: Some(Price::Speedup(speedup.into())), ..self }
    }

    /// Sets the price by the job's cost at its full and at its least duration. Only the extra is counted.
    pub fn normal_and_crash_cost(self, normal_cost: impl Into<Number>, crash_cost: impl Into<Number>) -> Self {
        Self { price: Some(Price::Ends(Box::new([normal_cost.into(), crash_cost.into()]))), ..self }
    }

    /// Checks the job, and returns its price per unit of time if it can be shortened.
    pub(super) fn checked_price(&self, index: usize) -> Result<Option<Number>, Error> {
        let row = Some(index);
        let amount = |field, value| Error::unless_negative(row, field, value).map(|()| value);
        let reducible = amount("duration", &self.duration)? - amount("min_duration", &self.min_duration)?;
        if reducible.is_negative() {
            let message = format!("{} is above the duration, {}; lower it", self.min_duration, self.duration);
            return Err(Error::at(row, "min_duration", message));
        }
        amount("release", &self.release)?;
        let price = match &self.price {
            None => None,
            Some(Price::PerUnit(price)) => Some(amount("cost_per_unit", price)?.clone()),
            Some(Price::Speedup(speedup)) => Number::from(1).checked_div(amount("speedup", speedup)?),
            Some(Price::Ends(ends)) => {
                let [normal, crash] = &**ends;
                if crash < amount("normal_cost", normal)? {
                    let message =
                        format!("{crash} is below the normal cost, {normal}; give the job's whole cost when crashed");
                    return Err(Error::at(row, "crash_cost", message));
                }
                (crash - normal).checked_div(&reducible)
            }
        };
        Ok(price.filter(|_| !reducible.is_zero()))
    }
}
