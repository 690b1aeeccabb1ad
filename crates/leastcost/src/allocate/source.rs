//! One plant or supplier: the amounts that it allows, and what they cost.

use crate::kernel::shared_sort::SharedSort;
use crate::{Error, Number};

/// A plant or supplier. Start from its form of cost, then add limits.
///
/// An amount of 0 costs nothing, unless the source must run. Costs may be negative; amounts may not.
#[derive(Clone, Debug)]
#[must_use]
pub struct Source {
    pub(super) pricing: Pricing,
    pub(super) capacity: Option<Number>,
    pub(super) fixed_cost: Number,
    pub(super) minimum: Number,
    pub(super) multiple: Option<Number>,
    pub(super) must_run: bool,
}

/// What an amount `q` from a source costs, apart from its fixed cost.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pricing {
    /// `unit_cost · q + quadratic_cost · q²`, from [`Source::linear`] or [`Source::quadratic`].
    #[non_exhaustive]
    Quadratic {
        /// Per unit.
        unit_cost: Number,
        /// Per unit squared; 0 for a linear cost.
        quadratic_cost: Number,
    },
    /// The cost of a unit runs in equal steps up to the capacity, from [`Source::sliding`].
    #[non_exhaustive]
    Sliding {
        /// What the first unit costs.
        first_unit_cost: Number,
        /// What the last unit within the capacity costs.
        last_unit_cost: Number,
    },
    /// Price breaks, from [`Source::all_units`] or [`Source::incremental`]. The lowest is also a minimum.
    #[non_exhaustive]
    Breaks {
        /// By rising quantity. There is at least one.
        breaks: Box<[Break]>,
        /// Whether each prices only the amount above it, and not every unit.
        incremental: bool,
    },
}

/// A price break.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Break {
    /// The least amount that reaches it.
    pub from_quantity: Number,
    /// The cost of a unit from there on.
    pub unit_cost: Number,
}

impl Break {
    /// Refuses a sorted list that is empty, or starts below 0.
    pub(crate) fn check_lowest(row: Option<usize>, breaks: &[Self]) -> Result<(), Error> {
        let lowest = breaks.first().ok_or_else(|| Error::at(row, "from_quantity", "give at least one price break"))?;
        Error::unless_negative(row, "from_quantity", &lowest.from_quantity)
    }

    /// Refuses a sorted list with two prices for one amount.
    pub(crate) fn check_distinct(row: Option<usize>, breaks: &[Self]) -> Result<(), Error> {
        match breaks.array_windows().find(|[left, right]| left.from_quantity == right.from_quantity) {
            Some([Break { from_quantity: from, unit_cost: one }, Break { unit_cost: other, .. }]) => {
                let message = format!("the break at {from} has two prices, {one} and {other}; keep one");
                Err(Error::at(row, "from_quantity", message))
            }
            None => Ok(()),
        }
    }
}

impl Source {
    /// An amount `q` costs `unit_cost · q`.
    pub fn linear(unit_cost: impl Into<Number>) -> Self {
        Self::quadratic(unit_cost, Number::ZERO)
    }

    /// An amount `q` costs `unit_cost · q + quadratic_cost · q²`.
    pub fn quadratic(unit_cost: impl Into<Number>, quadratic_cost: impl Into<Number>) -> Self {
        Self::of(Pricing::Quadratic { unit_cost: unit_cost.into(), quadratic_cost: quadratic_cost.into() })
    }

    /// The cost of a unit runs in equal steps, from that of the first to that of the last one within `capacity`.
    ///
    /// With a capacity of 1, the first unit's cost holds.
    pub fn sliding(
        capacity: impl Into<Number>,
        first_unit_cost: impl Into<Number>,
        last_unit_cost: impl Into<Number>,
    ) -> Self {
        Self::of(Pricing::Sliding { first_unit_cost: first_unit_cost.into(), last_unit_cost: last_unit_cost.into() })
            .capacity(capacity)
    }

    /// Price breaks, as `(from_quantity, unit_cost)` in any order: the highest one reached prices every unit.
    ///
    /// The lowest break is also a minimum.
    pub fn all_units(breaks: impl IntoIterator<Item = (impl Into<Number>, impl Into<Number>)>) -> Self {
        Self::with_breaks(breaks, false)
    }

    /// Price breaks, as `(from_quantity, unit_cost)` in any order: each prices only the amount above it.
    ///
    /// The lowest break prices from 0, and is also a minimum.
    pub fn incremental(breaks: impl IntoIterator<Item = (impl Into<Number>, impl Into<Number>)>) -> Self {
        Self::with_breaks(breaks, true)
    }

    fn with_breaks(given: impl IntoIterator<Item = (impl Into<Number>, impl Into<Number>)>, incremental: bool) -> Self {
        let mut breaks: Vec<_> = given
            .into_iter()
            .map(|(from, cost)| Break { from_quantity: from.into(), unit_cost: cost.into() })
            .collect();
        breaks.order_by(|left, right| left.from_quantity.cmp(&right.from_quantity));
        breaks.dedup_by(|left, right| left.from_quantity == right.from_quantity && left.unit_cost == right.unit_cost);
        Self::of(Pricing::Breaks { breaks: breaks.into(), incremental })
    }

    #[inline]
    fn of(pricing: Pricing) -> Self {
        Self {
            pricing,
            capacity: None,
            fixed_cost: Number::ZERO,
            minimum: Number::ZERO,
            multiple: None,
            must_run: false,
        }
    }

    /// The largest amount. By default there is none.
    #[inline]
    pub fn capacity(mut self, capacity: impl Into<Number>) -> Self {
        self.capacity = Some(capacity.into());
        self
    }

    /// Paid once if the source is used.
    #[inline]
    pub fn fixed_cost(mut self, fixed_cost: impl Into<Number>) -> Self {
        self.fixed_cost = fixed_cost.into();
        self
    }

    /// The amount is 0, or at least this.
    #[inline]
    pub fn minimum(mut self, minimum: impl Into<Number>) -> Self {
        self.minimum = minimum.into();
        self
    }

    /// The amount is a multiple of this: a pack of 50, or 0.001 MW. See [`Problem`](super::Problem) for the default.
    #[inline]
    pub fn multiple(mut self, multiple: impl Into<Number>) -> Self {
        self.multiple = Some(multiple.into());
        self
    }

    /// If true, the amount is at least the minimum, and the fixed cost is paid even at 0.
    #[inline]
    pub fn must_run(mut self, must_run: bool) -> Self {
        self.must_run = must_run;
        self
    }

    #[inline]
    pub(super) fn breaks(&self) -> &[Break] {
        match &self.pricing {
            Pricing::Breaks { breaks, .. } => breaks,
            _ => &[],
        }
    }

    /// The minimum or the lowest break, whichever is higher.
    #[inline]
    pub(super) fn threshold(&self) -> &Number {
        self.breaks().first().map_or(&self.minimum, |lowest| (&lowest.from_quantity).max(&self.minimum))
    }

    /// The capacity, the minimum and the breaks.
    #[inline]
    pub(super) fn for_each_limit(&self, mut visit: impl FnMut(&Number)) {
        self.capacity.iter().for_each(&mut visit);
        visit(&self.minimum);
        self.breaks().iter().for_each(|each| visit(&each.from_quantity));
    }

    /// Whether reaching some break makes every unit cheaper.
    pub(super) fn drops_at_a_break(&self) -> bool {
        let Pricing::Breaks { breaks, incremental: false } = &self.pricing else { return false };
        breaks.array_windows().any(|[before, next]| next.unit_cost < before.unit_cost)
    }

    /// Whether any amount, however large, can be undercut by a larger one.
    pub(super) fn is_bottomless(&self) -> bool {
        self.capacity.is_none() && self.keeps_falling()
    }

    /// Whether the cost goes on falling, however large the amount.
    pub(super) fn keeps_falling(&self) -> bool {
        match &self.pricing {
            Pricing::Quadratic { unit_cost, quadratic_cost } if quadratic_cost.is_zero() => unit_cost.is_negative(),
            Pricing::Quadratic { quadratic_cost, .. } => quadratic_cost.is_negative(),
            Pricing::Sliding { first_unit_cost: first, last_unit_cost: last } => first.is_negative() || last < first,
            Pricing::Breaks { breaks, .. } => breaks.last().is_some_and(|highest| highest.unit_cost.is_negative()),
        }
    }

    pub(super) fn validate(&self, row: usize) -> Result<(), Error> {
        let row = Some(row);
        self.capacity.iter().try_for_each(|capacity| Error::unless_negative(row, "capacity", capacity))?;
        Error::unless_negative(row, "minimum", &self.minimum)?;
        if let Some(multiple) = self.multiple.as_ref().filter(|&multiple| *multiple <= Number::ZERO) {
            return Err(Error::at(row, "multiple", format!("{multiple} is not a step; use more than 0")));
        }
        let Pricing::Breaks { breaks, .. } = &self.pricing else { return Ok(()) };
        Break::check_lowest(row, breaks)?;
        Break::check_distinct(row, breaks)
    }

    /// The cost of an amount that the source allows.
    pub(super) fn cost_at(&self, amount: &Number) -> Number {
        if amount.is_zero() {
            return if self.must_run { self.fixed_cost.clone() } else { Number::ZERO };
        }
        let variable = match &self.pricing {
            Pricing::Quadratic { unit_cost, quadratic_cost } if quadratic_cost.is_zero() => unit_cost * amount,
            Pricing::Quadratic { unit_cost, quadratic_cost } => (quadratic_cost * amount + unit_cost) * amount,
            Pricing::Sliding { first_unit_cost: first, last_unit_cost: last } => self.sliding_cost(first, last, amount),
            Pricing::Breaks { breaks, incremental } => {
                let reached = &breaks[..breaks.partition_point(|each| each.from_quantity <= *amount).max(1)];
                let mut cost = &reached[reached.len() - 1].unit_cost * amount;
                for [before, next] in reached.array_windows().filter(|_| *incremental) {
                    cost += &((&before.unit_cost - &next.unit_cost) * &next.from_quantity);
                }
                cost
            }
        };
        if self.fixed_cost.is_zero() { variable } else { variable + &self.fixed_cost }
    }

    fn sliding_cost(&self, first: &Number, last: &Number, amount: &Number) -> Number {
        let (one, capacity) = (Number::from(1), self.capacity.as_ref().unwrap_or(amount));
        if *capacity == one {
            return first * amount;
        }
        if capacity == amount {
            return (first + last) * amount * Number::scientific(5, -1);
        }
        let divisor = (capacity - &one) * Number::from(2);
        let scaled = (first * &divisor + (last - first) * (amount - one)) * amount;
        scaled.checked_div(&divisor).expect("the capacity is not 1")
    }
}
