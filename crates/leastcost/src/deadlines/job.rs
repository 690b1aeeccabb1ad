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
    /// Apart, since few jobs have any.
    pub(super) extras: Option<Box<Extras>>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Extras {
    pub(super) due_date: Option<Number>,
    pub(super) lateness_cost: Option<Number>,
    pub(super) options: Vec<JobOption>,
}

/// Another way to do a job, which is taken whole or not at all. The literature calls it a mode.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct JobOption {
    /// How long the job then takes, which may be longer.
    pub duration: Number,
    /// What it costs beyond the job's own way, which may be less than 0.
    pub extra_cost: Number,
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
            extras: None,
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

    /// It may end late, at this cost for each unit of time: after its [due date](Self::due_date), or without one after
    /// its deadline, which then need not hold. It needs unlimited crews.
    pub fn lateness_cost(mut self, lateness_cost: impl Into<Number>) -> Self {
        self.extras.get_or_insert_default().lateness_cost = Some(lateness_cost.into());
        self
    }

    /// Its [lateness](Self::lateness_cost) counts from this time, and any deadline holds beside that.
    pub fn due_date(mut self, due_date: impl Into<Number>) -> Self {
        self.extras.get_or_insert_default().due_date = Some(due_date.into());
        self
    }

    /// It keeps its duration at no cost, or takes exactly one of these, each a duration with its extra cost. It then has
    /// no price per unit. It needs unlimited crews.
    pub fn options(mut self, options: impl IntoIterator<Item = (impl Into<Number>, impl Into<Number>)>) -> Self {
        let options =
            options.into_iter().map(|(time, cost)| JobOption { duration: time.into(), extra_cost: cost.into() });
        self.extras.get_or_insert_default().options = options.collect();
        self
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

    pub(super) fn take_options(&mut self) -> Vec<JobOption> {
        self.extras.as_mut().map(|extras| std::mem::take(&mut extras.options)).unwrap_or_default()
    }

    /// Its deadline and its due date.
    pub(super) fn dates_mut(&mut self) -> impl Iterator<Item = &mut Number> {
        self.deadline.iter_mut().chain(self.extras.iter_mut().flat_map(|extras| &mut extras.due_date))
    }

    /// Checks its lateness and its options. From then on, it has a due date exactly if it has a lateness cost.
    pub(super) fn settle_extras(&mut self, index: usize, are_allowed: bool) -> Result<(), Error> {
        let Some(extras) = &mut self.extras else { return Ok(()) };
        let fault = |field, message: &str| Err(Error::at(Some(index), field, message));
        match &extras.lateness_cost {
            Some(_) if !are_allowed => return fault("lateness_cost", "lateness needs unlimited crews"),
            Some(cost) => Error::unless_negative(Some(index), "lateness_cost", cost)?,
            None if extras.due_date.is_some() => return fault("due_date", "it needs a lateness_cost; give one"),
            None => {}
        }
        if extras.lateness_cost.is_some() {
            extras.due_date = extras.due_date.take().or_else(|| self.deadline.take());
            extras.lateness_cost.take_if(|_| extras.due_date.is_none());
        }
        match extras.options[..] {
            [] => Ok(()),
            _ if !are_allowed => fault("options", "options need unlimited crews"),
            _ if self.price.is_some() => fault("cost_per_unit", "a job with options has no other price; drop one"),
            _ => extras
                .options
                .iter()
                .try_for_each(|each| Error::unless_negative(Some(index), "options", &each.duration)),
        }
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
