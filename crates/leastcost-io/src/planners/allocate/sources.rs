//! Reads a source from its row, or from the rows of its price breaks.

use leastcost::Number;
use leastcost::allocate::Source;

use super::columns::*;
use crate::Error;
use crate::planners::given;
use crate::table::{Field, Forms, Group};

pub(super) struct Fields<'a> {
    capacity: Field<'a>,
    unit: Field<'a>,
    quadratic: Field<'a>,
    first: Field<'a>,
    last: Field<'a>,
    from: Field<'a>,
    discount: Field<'a>,
    fee: Field<'a>,
    minimum: Field<'a>,
    multiple: Field<'a>,
    must_run: Field<'a>,
}

impl<'a> Fields<'a> {
    pub(super) fn of(group: &'a Group) -> Self {
        Self {
            capacity: group.field(&CAPACITY),
            unit: group.field(&UNIT_COST),
            quadratic: group.field(&QUADRATIC_COST),
            first: group.field(&FIRST_UNIT_COST),
            last: group.field(&LAST_UNIT_COST),
            from: group.field(&FROM_QUANTITY),
            discount: group.field(&DISCOUNT),
            fee: group.field(&FIXED_COST),
            minimum: group.field(&MINIMUM),
            multiple: group.field(&MULTIPLE),
            must_run: group.field(&MUST_RUN),
        }
    }

    #[inline]
    pub(super) fn source(&self, rows: impl ExactSizeIterator<Item = usize> + Clone) -> Result<Source, Error> {
        let row = rows.clone().next().expect("a source has a row");
        let number = |field: &Field<'_>| field.shared(rows.clone(), "source").map(|slot| slot.number());
        let required = |field: &Field<'_>| number(field)?.ok_or_else(|| field.missing(row));
        let forms = Forms(&[&[&self.unit, &self.quadratic, &self.from], &[&self.first, &self.last]]);
        let source = match forms.pick(rows.clone())? {
            None => return Err(self.unit.missing(row)),
            Some(0) if rows.clone().any(|row| self.from.number(row).is_some()) => self.with_breaks(rows.clone())?,
            Some(0) => Source::quadratic(required(&self.unit)?, number(&self.quadratic)?.unwrap_or_default()),
            Some(_) => Source::sliding(required(&self.capacity)?, required(&self.first)?, required(&self.last)?),
        };
        let source = given(source, number(&self.capacity)?, Source::capacity);
        let source = given(source, number(&self.fee)?, Source::fixed_cost);
        let source = given(source, number(&self.minimum)?, Source::minimum);
        let source = given(source, number(&self.multiple)?, Source::multiple);
        Ok(source.must_run(self.must_run.shared(rows, "source")?.is_yes()))
    }

    /// A row without a break has the price from 0.
    fn with_breaks(&self, rows: impl Iterator<Item = usize> + Clone) -> Result<Source, Error> {
        let is_quadratic = |&row: &usize| {
            self.quadratic.is_filled(row) && self.quadratic.number(row).is_some_and(|cost| !cost.is_zero())
        };
        if let Some(row) = rows.clone().find(is_quadratic) {
            return Err(self
                .quadratic
                .fault(row, "a source with price breaks cannot have a quadratic cost; remove one")
                .into());
        }
        let price = |row| Ok::<_, Error>((self.from.number(row).unwrap_or(Number::ZERO), self.unit.required(row)?));
        let breaks = Error::gather(rows.clone().map(price))?;
        Ok(match self.discount.shared(rows, "source")?.choice() {
            Some(1) => Source::incremental(breaks),
            _ => Source::all_units(breaks),
        })
    }
}
