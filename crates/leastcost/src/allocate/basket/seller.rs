//! A seller's terms.

use crate::Number;

/// Who ships some sources, and on what terms. Its *spend* is the sum of those sources' costs. By default it has none.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Seller {
    pub(super) delivery_fee: Number,
    pub(super) free_from: Option<Number>,
    pub(super) min_spend: Number,
}

impl Seller {
    /// Paid once if anything is bought from the seller.
    pub fn delivery_fee(self, delivery_fee: impl Into<Number>) -> Self {
        Self { delivery_fee: delivery_fee.into(), ..self }
    }

    /// There is no fee if the spend is at least this.
    pub fn free_from(self, free_from: impl Into<Number>) -> Self {
        Self { free_from: Some(free_from.into()), ..self }
    }

    /// If anything is bought from the seller, the spend is at least this.
    pub fn min_spend(self, min_spend: impl Into<Number>) -> Self {
        Self { min_spend: min_spend.into(), ..self }
    }

    pub(super) fn has_terms(&self) -> bool {
        !self.delivery_fee.is_zero() || !self.min_spend.is_zero()
    }

    /// The spend from which more brings nothing.
    pub(super) fn highest_threshold(&self) -> &Number {
        let free_from = self.free_from.as_ref().filter(|_| !self.delivery_fee.is_zero());
        free_from.map_or(&self.min_spend, |free_from| free_from.max(&self.min_spend))
    }

    /// What is paid for the delivery of something, or `None` if the spend is too small.
    pub(super) fn charge(&self, spend: &Number) -> Option<Number> {
        let is_free = self.free_from.as_ref().is_some_and(|free_from| spend >= free_from);
        (*spend >= self.min_spend).then(|| if is_free { Number::ZERO } else { self.delivery_fee.clone() })
    }
}
