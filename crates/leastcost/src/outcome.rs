//! How solving ends.

use std::sync::Arc;

use crate::{Error, Number};

/// Any planner's plan.
pub trait Priced {
    /// What the plan costs in all.
    fn total_cost(&self) -> &Number;

    /// How it was searched for.
    fn proof(&self) -> Proof {
        Proof::Exact
    }
}

impl<P: Priced> Priced for Arc<P> {
    fn total_cost(&self) -> &Number {
        P::total_cost(self)
    }

    fn proof(&self) -> Proof {
        P::proof(self)
    }
}

/// How it is known that no plan is cheaper. A plan itself, and its cost, are exact with either.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Proof {
    /// One of this library's methods closed the search, in exact arithmetic.
    #[default]
    Exact,
    /// The general solver did, in floating point, to a relative gap of 10⁻⁷.
    Numerical,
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
    /// The general solver broke down, or a plan failed its audit and is withheld. The text says which.
    Failed(String),
}

impl<P, R> Outcome<P, R> {
    /// The plan, whether or not it is proven optimal or meets the whole need.
    pub fn plan(&self) -> Option<&P> {
        match self {
            Self::Optimal(plan) | Self::Short(plan) => Some(plan),
            Self::Stopped { plan, .. } => plan.as_ref(),
            Self::Infeasible(_) | Self::Failed(_) => None,
        }
    }

    /// The same plan, owned.
    pub fn into_plan(self) -> Option<P> {
        match self {
            Self::Optimal(plan) | Self::Short(plan) => Some(plan),
            Self::Stopped { plan, .. } => plan,
            Self::Infeasible(_) | Self::Failed(_) => None,
        }
    }

    /// Whether there is a plan that meets the whole need and is proven to be the cheapest.
    pub fn is_optimal(&self) -> bool {
        matches!(self, Self::Optimal(_))
    }

    /// No plan costs less than this. It is the plan's own cost unless the search was stopped, and `None` if no plan
    /// exists or solving failed.
    pub fn lower_bound(&self) -> Option<&Number>
    where
        P: Priced,
    {
        match self {
            Self::Optimal(plan) | Self::Short(plan) => Some(plan.total_cost()),
            Self::Stopped { lower_bound, .. } => Some(lower_bound),
            Self::Infeasible(_) | Self::Failed(_) => None,
        }
    }

    /// How the plan is known to be the cheapest, if it is.
    pub fn proof(&self) -> Option<Proof>
    where
        P: Priced,
    {
        match self {
            Self::Optimal(plan) | Self::Short(plan) => Some(plan.proof()),
            _ => None,
        }
    }

    /// The same with its plan in another form.
    pub(crate) fn map_plan<Q>(self, change: impl FnOnce(P) -> Q) -> Outcome<Q, R> {
        self.map(change, |reason| reason)
    }

    pub(crate) fn map_reason<S>(self, change: impl FnOnce(R) -> S) -> Outcome<P, S> {
        self.map(|plan| plan, change)
    }

    fn map<Q, S>(self, of_plan: impl FnOnce(P) -> Q, of_reason: impl FnOnce(R) -> S) -> Outcome<Q, S> {
        match self {
            Self::Optimal(plan) => Outcome::Optimal(of_plan(plan)),
            Self::Short(plan) => Outcome::Short(of_plan(plan)),
            Self::Stopped { plan, lower_bound } => Outcome::Stopped { plan: plan.map(of_plan), lower_bound },
            Self::Infeasible(reason) => Outcome::Infeasible(of_reason(reason)),
            Self::Failed(why) => Outcome::Failed(why),
        }
    }

    /// The same, unless `audit` finds that its plan breaks a rule or costs something else.
    pub(crate) fn audited(self, audit: impl FnOnce(&P) -> Result<Number, Error>) -> Self
    where
        P: Priced,
    {
        let Some(plan) = self.plan() else { return self };
        let finding = match audit(plan) {
            Ok(cost) if cost == *plan.total_cost() => return self,
            Ok(cost) => format!("it costs {cost}, and not {}", plan.total_cost()),
            Err(error) => error.to_string(),
        };
        Self::Failed(format!("the plan is withheld, since it failed its audit ({finding}); please report this input"))
    }

    /// Why no plan exists, if that is proven.
    pub fn reason(&self) -> Option<&R> {
        match self {
            Self::Infeasible(reason) => Some(reason),
            _ => None,
        }
    }
}
