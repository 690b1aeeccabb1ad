//! An item as a mixed-integer model, in which each source has a choice among the ranges between its price breaks.

use super::problem::Problem;
use super::source::{Break, Pricing};
use crate::model::{Model, Name, Names, Sense, Sum, Variable, minus, plus};
use crate::{Error, Number};

const LEGEND: &str = "\
    amount(S) is taken from source S. use(S,R) is 1 if that lies in its price range R, and steps(S,R) is then\n\
    the amount in multiples. If the sources fall short, the quantity is the most that they can give.";

impl Problem {
    /// States it in a model, and gives the amount of each source.
    ///
    /// # Errors
    /// As for [`Model::rule`].
    pub fn formulate(&self, model: &mut Model, names: Names) -> Result<Vec<Sum>, Error> {
        let stated = model.within(names, |model| state(self, model, |_| None))?;
        Ok(stated.into_iter().map(|source| vec![plus(source.amount)]).collect())
    }
}

/// A source's variables.
pub(super) struct Stated {
    pub(super) amount: Variable,
    /// The choices of its ranges. It has some if it has a seller.
    pub(super) choices: Sum,
    /// With a seller, its cost.
    pub(super) costs: Sum,
}

/// For a source with a seller, `threshold` gives the spend up to which a surplus may be of use.
pub(super) fn state<'a>(
    problem: &Problem,
    model: &mut Model,
    threshold: impl Fn(usize) -> Option<&'a Number>,
) -> Result<Vec<Stated>, Error> {
    model.comment(LEGEND);
    let offers: Vec<_> = (0..problem.source_count()).map(|source| Offer::of(problem, source)).collect();
    let most: Option<Number> = offers.iter().map(Offer::most).sum();
    let quantity = most.into_iter().fold(problem.quantity().clone(), Ord::min);
    let mut stated = Vec::new();
    for offer in &offers {
        let threshold = threshold(offer.source);
        let most = offer.most_steps(&quantity, problem.at_least(), threshold);
        stated.push(offer.state(most, threshold.is_some(), model)?);
    }
    let sense = if problem.at_least() { Sense::AtLeast } else { Sense::Exactly };
    model.rule(Name::alone("quantity"), stated.iter().map(|source| plus(source.amount)), sense, &quantity)?;
    Ok(stated)
}

/// From this amount up to the next range, an amount q costs `base + unit_cost · q`.
struct Range {
    from: Number,
    base: Number,
    unit_cost: Number,
}

/// A source, with every form of price in one shape.
struct Offer<'a> {
    problem: &'a Problem,
    source: usize,
    multiple: &'a Number,
    /// In rising order, and at least one.
    ranges: Vec<Range>,
    quadratic_cost: Number,
}

impl<'a> Offer<'a> {
    fn of(problem: &'a Problem, source: usize) -> Self {
        let whole = |unit_cost| vec![Range { from: Number::ZERO, base: Number::ZERO, unit_cost }];
        let (ranges, quadratic_cost) = match problem.pricing(source) {
            Pricing::Quadratic { unit_cost, quadratic_cost, .. } => (whole(unit_cost.clone()), quadratic_cost.clone()),
            Pricing::Sliding { first_unit_cost: first, last_unit_cost: last, .. } => {
                let capacity = problem.capacity(source).expect("a sliding cost has a capacity");
                let divisor = (capacity - Number::from(1)) * Number::from(2);
                let quadratic = (last - first).checked_div(&divisor).unwrap_or_default();
                (whole(first - &quadratic), quadratic)
            }
            Pricing::Breaks { breaks, incremental, .. } => {
                let mut ranges = Vec::<Range>::new();
                for Break { from_quantity: from, unit_cost, .. } in breaks {
                    let before = ranges.last().filter(|_| *incremental);
                    let base = before.map(|before| &before.base + (&before.unit_cost - unit_cost) * from);
                    ranges.push(Range {
                        from: from.clone(),
                        base: base.unwrap_or_default(),
                        unit_cost: unit_cost.clone(),
                    });
                }
                (ranges, Number::ZERO)
            }
        };
        Self { problem, source, multiple: problem.multiple(source), ranges, quadratic_cost }
    }

    fn steps(&self, amount: &Number) -> Number {
        amount.checked_div(self.multiple).expect("a multiple is above 0")
    }

    /// The minimum or the lowest break.
    fn least(&self) -> &Number {
        self.problem.minimum(self.source).max(&self.ranges[0].from)
    }

    /// The largest amount allowed, if there is one.
    fn most(&self) -> Option<Number> {
        let most = self.steps(self.problem.capacity(self.source)?).floor() * self.multiple;
        Some(if most < *self.least() { Number::ZERO } else { most })
    }

    /// The most multiples that a cheapest plan could need.
    fn most_steps(&self, quantity: &Number, at_least: bool, threshold: Option<&Number>) -> Number {
        let (last, quadratic) = (&self.ranges[self.ranges.len() - 1], &self.quadratic_cost);
        let keeps_falling = if quadratic.is_zero() { &last.unit_cost } else { quadratic }.is_negative();
        let enough = if at_least {
            // Beyond all of these, the source meets the quantity alone and its cost only rises.
            let cheapest = (-&last.unit_cost).checked_div(&(quadratic + quadratic)).unwrap_or_default();
            let reaching = threshold.and_then(|spend| (spend - &last.base).checked_div(&last.unit_cost));
            let reaching = reaching.unwrap_or_default();
            let enough =
                [self.least(), &last.from, &cheapest, &reaching, self.multiple].into_iter().fold(quantity, Ord::max);
            (!keeps_falling).then(|| self.steps(enough).ceil())
        } else {
            Some(self.steps(quantity).floor())
        };
        let allowed = self.problem.capacity(self.source).map(|capacity| self.steps(capacity).floor());
        allowed.into_iter().chain(enough).min().expect("a cost that falls without end is refused")
    }

    fn state(&self, most: Number, has_seller: bool, model: &mut Model) -> Result<Stated, Error> {
        let (zero, one) = (&Number::ZERO, &Number::from(1));
        let (source, must_run) = (self.source, self.problem.must_run(self.source));
        let mut fee = self.problem.fixed_cost(source).clone();
        if must_run {
            model.constant(&std::mem::take(&mut fee));
        }
        let must_use = must_run && !self.least().is_zero();
        let amount = model.variable(Name::of("amount", source), zero, Some(&(&most * self.multiple)));
        model.square(amount, &self.quadratic_cost);

        let (mut sum, mut choices, mut costs) = (vec![minus(amount)], Vec::new(), Vec::new());
        for (index, range) in self.ranges.iter().enumerate() {
            let name = |word| Name::of(word, source).numbered(index);
            let low = self.steps(self.least().max(&range.from)).ceil().max(one.clone());
            let below_next = self.ranges.get(index + 1).map(|next| self.steps(&next.from).ceil() - one);
            let high = below_next.into_iter().fold(most.clone(), Ord::min);
            if high < low {
                continue;
            }
            let steps = model.integer(name("steps"), &(&range.unit_cost * self.multiple), &high);
            sum.push((self.multiple.clone(), steps));
            if self.ranges.len() > 1 || low > *one || !fee.is_zero() || must_use || has_seller {
                let used = model.choice(name("use"), &(&range.base + &fee));
                costs.extend([(&range.unit_cost * self.multiple, steps), (&range.base + &fee, used)]);
                model.rule(name("least"), [plus(steps), (-low, used)], Sense::AtLeast, zero)?;
                model.rule(name("most"), [plus(steps), (-high, used)], Sense::AtMost, zero)?;
                choices.push(plus(used));
            }
        }
        if must_use || choices.len() > 1 {
            let sense = if must_use { Sense::Exactly } else { Sense::AtMost };
            model.rule(Name::of("range", source), choices.clone(), sense, one)?;
        }
        model.rule(Name::of("multiple", source), sum, Sense::Exactly, zero).map(|()| Stated { amount, choices, costs })
    }
}
