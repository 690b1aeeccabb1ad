//! Price breaks, and what an amount costs under them.

use crate::allocate::Break;
use crate::kernel::shared_sort::SharedSort;
use crate::{Error, Number};

#[derive(Clone, Debug)]
pub(super) struct Breaks {
    /// By rising quantity.
    pub(super) list: Box<[Break]>,
    pub(super) is_incremental: bool,
}

impl Breaks {
    pub(super) fn new(
        given: impl IntoIterator<Item = (impl Into<Number>, impl Into<Number>)>,
        is_incremental: bool,
    ) -> Self {
        let mut pairs: Vec<(Number, Number)> =
            given.into_iter().map(|(from, cost)| (from.into(), cost.into())).collect();
        pairs.order();
        pairs.dedup();
        let list = pairs.into_iter().map(|(from_quantity, unit_cost)| Break { from_quantity, unit_cost }).collect();
        Self { list, is_incremental }
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        Break::check_lowest(None, &self.list)?;
        self.list.iter().try_for_each(|each| Error::unless_negative(None, "unit_cost", &each.unit_cost))?;
        Break::check_distinct(None, &self.list)
    }

    /// Each break, with what an amount that reaches it costs beyond that amount at its price.
    pub(super) fn with_bases(&self) -> impl Iterator<Item = (&Break, Number)> {
        let (mut base, mut before) = (Number::ZERO, &self.list[0]);
        self.list.iter().map(move |each| {
            if self.is_incremental {
                base += &((&before.unit_cost - &each.unit_cost) * &each.from_quantity);
            }
            before = each;
            (each, base.clone())
        })
    }

    pub(super) fn value(&self, amount: &Number) -> Number {
        let reached = self.with_bases().take_while(|(each, _)| each.from_quantity <= *amount).last();
        reached.map_or(Number::ZERO, |(each, base)| base + &each.unit_cost * amount)
    }

    /// The largest amount that it may pay to order for its price alone.
    pub(super) fn worth_reaching(&self) -> Option<&Number> {
        let drop = self.list.array_windows().rfind(|[one, next]| next.unit_cost < one.unit_cost);
        drop.filter(|_| !self.is_incremental).map(|[_, next]| &next.from_quantity)
    }
}
