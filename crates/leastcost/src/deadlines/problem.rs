//! The jobs, their validation, and the price of any plan.

use crate::{Error, Number, Violation};

/// A piece of work. Without a price it cannot be shortened.
#[derive(Clone, Debug)]
#[must_use]
pub struct Job {
    pub(super) duration: Number,
    pub(super) min_duration: Number,
    pub(super) deadline: Option<Number>,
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
        Self { duration: duration.into(), min_duration: Number::ZERO, deadline: None, price: None }
    }

    /// It must end by this time. By default it may end at any time.
    pub fn deadline(self, deadline: impl Into<Number>) -> Self {
        Self { deadline: Some(deadline.into()), ..self }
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
    fn checked_price(&self, index: usize) -> Result<Option<Number>, Error> {
        let row = Some(index);
        let amount = |field, value| Error::unless_negative(row, field, value).map(|()| value);
        let reducible = amount("duration", &self.duration)? - amount("min_duration", &self.min_duration)?;
        if reducible.is_negative() {
            let message = format!("{} is above the duration, {}; lower it", self.min_duration, self.duration);
            return Err(Error::at(row, "min_duration", message));
        }
        self.deadline.as_ref().map(|deadline| amount("deadline", deadline)).transpose()?;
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

/// A [`Problem`] that has not been checked yet.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    jobs: Vec<Job>,
}

impl Builder {
    /// Checks the problem.
    ///
    /// # Errors
    /// A negative number, a least duration above the duration, or a crash cost below the normal cost.
    pub fn build(self) -> Result<Problem, Error> {
        let prices =
            self.jobs.iter().enumerate().map(|(index, job)| job.checked_price(index)).collect::<Result<_, _>>()?;
        Ok(Problem { jobs: self.jobs, prices })
    }
}

/// One worker's jobs. They are known by their index in the order given.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(super) jobs: Vec<Job>,
    /// Per unit of time, for each job that can be shortened.
    pub(super) prices: Vec<Option<Number>>,
}

impl Problem {
    /// Starts a problem.
    pub fn builder(jobs: Vec<Job>) -> Builder {
        Builder { jobs }
    }

    /// The most time that can be bought from a job.
    pub(super) fn reducible(&self, index: usize) -> Number {
        let job = &self.jobs[index];
        if self.prices[index].is_some() { &job.duration - &job.min_duration } else { Number::ZERO }
    }

    /// What it costs to shorten each job by the time given, worked out without the solver.
    ///
    /// # Errors
    /// Each job that is shortened beyond its limit, or that ends late when the jobs run in order of deadline.
    pub fn cost_of(&self, shortened_by: &[Number]) -> Result<Number, Vec<Violation>> {
        Violation::unless_miscounted(shortened_by.len(), self.jobs.len())?;
        let mut violations = Vec::new();
        for (index, bought) in shortened_by.iter().enumerate() {
            let most = self.reducible(index);
            if bought.is_negative() || *bought > most {
                violations
                    .push(Violation::new(Some(index), format!("is shortened by {bought}, but 0 to {most} is allowed")));
            }
        }

        let mut due: Vec<_> =
            self.jobs.iter().zip(0..).filter_map(|(job, index)| Some((job.deadline.as_ref()?, index))).collect();
        due.sort();
        let mut end = Number::ZERO;
        for (deadline, index) in due {
            end += &(&self.jobs[index].duration - &shortened_by[index]);
            if end > *deadline {
                violations
                    .push(Violation::new(Some(index), format!("ends at {end}, after its deadline of {deadline}")));
            }
        }

        let costs = self.prices.iter().zip(shortened_by).filter_map(|(price, bought)| Some(price.as_ref()? * bought));
        if violations.is_empty() { Ok(costs.sum()) } else { Err(violations) }
    }
}
