//! The columns of price breaks, in `allocate` and in `lots`.

use leastcost_table::schema::{Column, Kind};

/// The aliases of `from_quantity`.
pub(super) const FROM_NAMES: &[&str] = &["from", "from qty", "break", "price break", "break quantity", "break qty"];

pub(super) static DISCOUNT: Column = Column::new(
    "discount",
    Kind::Choice(&[&["all-units", "all-unit", "all"], &["incremental", "marginal", "graduated"]]),
    "Whether a break prices every unit, or only the amount above it",
)
.aliases(&["discount type"])
.default("all-units");
