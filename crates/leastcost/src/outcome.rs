//! How solving ends.

use crate::Number;

/// Any planner's plan.
pub trait Priced {
    /// What the plan costs in all.
    fn total_cost(&self) -> &Number;
}

/// How solving ended, with a planner's plan `P` or its reason `R` why there is none.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[must_use]
pub enum Outcome<P, R> {
    /// No cheaper plan exists.
    Optimal(P),
    /// Part of the need cannot be met. The plan meets the rest at least cost.
    Short(P),
    /// One of the [`Limits`](crate::Limits) ended the search.
    #[non_exhaustive]
    Stopped {
        /// The best plan found, if any.
        plan: Option<P>,
        /// No plan costs less than this.
        lower_bound: Number,
    },
    /// No plan exists.
    Infeasible(R),
}

impl<P, R> Outcome<P, R> {
    /// The plan, whether or not it is proven optimal or meets the whole need.
    pub fn plan(&self) -> Option<&P> {
        match self {
            Self::Optimal(plan) | Self::Short(plan) => Some(plan),
            Self::Stopped { plan, .. } => plan.as_ref(),
            Self::Infeasible(_) => None,
        }
    }

    /// The same plan, owned.
    pub fn into_plan(self) -> Option<P> {
        match self {
            Self::Optimal(plan) | Self::Short(plan) => Some(plan),
            Self::Stopped { plan, .. } => plan,
            Self::Infeasible(_) => None,
        }
    }

    /// Whether there is a plan that meets the whole need and is proven to be the cheapest.
    pub fn is_optimal(&self) -> bool {
        matches!(self, Self::Optimal(_))
    }

    /// No plan costs less than this. It is the plan's own cost unless the search was stopped, and `None` if no plan
    /// exists.
    pub fn lower_bound(&self) -> Option<&Number>
    where
        P: Priced,
    {
        match self {
            Self::Optimal(plan) | Self::Short(plan) => Some(plan.total_cost()),
            Self::Stopped { lower_bound, .. } => Some(lower_bound),
            Self::Infeasible(_) => None,
        }
    }

    /// Why no plan exists, if that is proven.
    pub fn reason(&self) -> Option<&R> {
        match self {
            Self::Infeasible(reason) => Some(reason),
            _ => None,
        }
    }
}
