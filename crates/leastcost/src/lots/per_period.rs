//! A cost or limit that may change over time.

use crate::Number;

/// A value for each period. A plain number converts to one that holds for all.
///
/// A period without a value has no such cost or limit. Without a backlog cost, no demand may be owed.
///
/// ```
/// use leastcost::lots::{PerPeriod, Problem};
///
/// let problem = Problem::builder([5, 0, 8], 100, PerPeriod::each([1, 1, 3]))
///     .capacity(PerPeriod::some([None, Some(0), None]))
///     .build()?;
/// # Ok::<(), leastcost::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PerPeriod(Values);

#[derive(Clone, Debug)]
enum Values {
    Same(Option<Number>),
    Each(Vec<Option<Number>>),
}

impl PerPeriod {
    /// No value in any period.
    pub const NONE: Self = Self(Values::Same(None));

    /// One value for each period, in order.
    pub fn each(values: impl IntoIterator<Item = impl Into<Number>>) -> Self {
        Self::some(values.into_iter().map(Some))
    }

    /// A value or none for each period, in order.
    pub fn some(values: impl IntoIterator<Item = Option<impl Into<Number>>>) -> Self {
        Self(Values::Each(values.into_iter().map(|value| value.map(Into::into)).collect()))
    }

    /// The value of a period. Panics if values were listed, and fewer than that.
    #[inline]
    pub fn get(&self, period: usize) -> Option<&Number> {
        match &self.0 {
            Values::Same(value) => value.as_ref(),
            Values::Each(values) => values[period].as_ref(),
        }
    }

    /// The value of a period, or 0.
    #[inline]
    pub(super) fn or_zero(&self, period: usize) -> &Number {
        static ZERO: Number = Number::ZERO;
        self.get(period).unwrap_or(&ZERO)
    }

    /// What was listed; `None` if all periods are the same.
    #[inline]
    pub(super) fn listed(&self) -> Option<&[Option<Number>]> {
        if let Values::Each(values) = &self.0 { Some(values) } else { None }
    }

    /// The values given. One that holds for all periods comes once.
    #[inline]
    pub(super) fn given(&self) -> impl Iterator<Item = &Number> {
        match &self.0 {
            Values::Same(value) => std::slice::from_ref(value).iter().flatten(),
            Values::Each(values) => values.iter().flatten(),
        }
    }
}

impl<N: Into<Number>> From<N> for PerPeriod {
    #[inline]
    fn from(value: N) -> Self {
        Self(Values::Same(Some(value.into())))
    }
}
