//! What is decided for one job: the time that is bought, or which option it takes.

use crate::deadlines::problem::Problem;
use crate::model::{Model, Name, Sense, Sum, Variable, plus};
use crate::{Error, Number};

const OF_OPTIONS: &str = "option(J,K) is 1 if job J takes its K-th option.";

pub(crate) struct Decision {
    /// The time by which the job is shortened.
    pub(super) cut: Sum,
    /// The choice of each option.
    options: Vec<Variable>,
}

impl Decision {
    pub(super) fn new(problem: &Problem, job: usize, model: &mut Model) -> Result<Self, Error> {
        let mut decision = Self { cut: Vec::new(), options: Vec::new() };
        if let Some(price) = problem.cost_per_unit(job) {
            let most = problem.duration(job) - problem.min_duration(job);
            decision.cut.push(plus(model.variable(Name::of("cut", job), price, Some(&most))));
        }
        for (index, option) in problem.options(job).iter().enumerate() {
            model.comment(OF_OPTIONS);
            let is_taken = model.choice(Name::of("option", job).numbered(index), &option.extra_cost);
            decision.cut.push((problem.duration(job) - &option.duration, is_taken));
            decision.options.push(is_taken);
        }
        if decision.options.len() > 1 {
            let all = decision.options.iter().copied().map(plus);
            model.rule(Name::of("one_option", job), all, Sense::AtMost, &1.into())?;
        }
        Ok(decision)
    }

    /// As `cost_of` takes it.
    pub(super) fn as_priced(&self) -> Sum {
        match self.options.is_empty() {
            true => self.cut.clone(),
            false => (1usize..).map(Number::from).zip(self.options.iter().copied()).collect(),
        }
    }

    /// The option that these values of the variables take.
    pub(crate) fn pick(&self, values: &[f64]) -> Option<usize> {
        self.options.iter().position(|option| values[option.index()] > 0.5)
    }

    /// The time that they buy at the job's price.
    pub(crate) fn cut(&self, values: &[f64]) -> f64 {
        self.cut.first().filter(|_| self.options.is_empty()).map_or(0.0, |(_, cut)| values[cut.index()])
    }
}
