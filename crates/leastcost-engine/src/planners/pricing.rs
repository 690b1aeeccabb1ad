//! What makes a price, in `allocate` and in `lots`: its breaks, the units that it is for, and what comes off it.

use leastcost::Number;
use leastcost_table::diagnostics::Fault;
use leastcost_table::schema::{Column, Kind, Measure};
use leastcost_table::words::Sense::{self, *};

use crate::inputs::{Field, Group};

/// Some headers of `from_quantity`.
pub(super) const FROM_NAMES: &[&str] = &["from", "from qty", "break", "price break", "break quantity", "break qty"];

pub(super) static DISCOUNT: Column = Column::new(
    "discount",
    Kind::Choice(&[&["all-units", "all-unit", "all"], &["incremental", "marginal", "graduated"]]),
    "Whether a break prices every unit, or only the amount above it",
)
.examples(&["discount type"])
.means(&[&[Discount, Sense::Kind]])
.default("all-units");

pub(super) static PRICE_PER: Column = Column::new("price_per", Kind::Number, "The unit_cost is for this many units")
    .examples(&["per"])
    .means(&[&[Per], &[Price, Goods]])
    .about(&[Money, Price, Cost])
    .default("1");

// As an amount of goods, it refuses every unit but its own.
pub(super) static PERCENT_OFF: Column =
    Column::new("percent_off", Kind::Number, "This percentage comes off the unit_cost")
        .examples(&["discount %"])
        .means(&[&[Discount, Share]])
        .about(&[Rate, Supplier])
        .measure(Measure::GOODS)
        .percentage()
        .default("0");

/// What turns a group's prices as they are quoted into those of one unit.
pub(super) struct Quoting<'a> {
    per: Field<'a>,
    off: Field<'a>,
}

impl<'a> Quoting<'a> {
    /// `None` if prices stand as they are.
    pub(super) fn of(group: &'a Group) -> Option<Self> {
        let quoting = Self { per: group.field(&PRICE_PER), off: group.field(&PERCENT_OFF) };
        Some(quoting).filter(|own| !own.per.is_absent() || !own.off.is_absent())
    }

    /// What the price of a row is multiplied by.
    pub(super) fn factor(&self, row: usize) -> Result<Number, Fault> {
        let kept = Number::from(1) - self.off.share(row)?.unwrap_or_default();
        let zero = || self.per.fault(row, "a price cannot be for 0 units; give 1 or more, or leave the cell empty");
        kept.checked_div(&self.per.number(row).unwrap_or(1.into())).ok_or_else(zero)
    }
}
