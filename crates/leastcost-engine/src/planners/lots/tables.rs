//! The further tables of `lots`, and the columns that only they have.

use leastcost_table::schema::{Column, Kind, Measure, Notation, Role, TableSpec};

use super::super::names;
pub(super) use super::super::price_breaks::DISCOUNT;
use super::super::price_breaks::FROM_NAMES;
use super::columns::{DELIVERY_FEE, ITEM, SUPPLIER_NAMES};

pub(super) static PRICES: TableSpec = TableSpec {
    name: "prices",
    help: "A table of price breaks, with item, from_quantity, unit_cost and discount",
    role: Role::Columns(&[&ITEM, &FROM_QUANTITY, &PRICE, &DISCOUNT]),
};
pub(super) static OPEN_ORDERS: TableSpec = TableSpec {
    name: "open_orders",
    help: "A table of what is on order already, with item, period and receipts",
    role: Role::Columns(&[&ITEM, &DUE, &ON_ORDER]),
};
pub(super) static SUPPLIERS: TableSpec = TableSpec {
    name: "suppliers",
    help: "A table with each supplier and its delivery_fee",
    role: Role::Columns(&[&SUPPLIER_NAME, &DELIVERY_FEE]),
};

pub(super) static FROM_QUANTITY: Column =
    Column::new("from_quantity", Kind::Number, "The least order that has this price; the lowest is also a minimum")
        .aliases(FROM_NAMES)
        .shared(&["quantity", "min quantity", "min order quantity", "moq"])
        .default("0")
        .measure(Measure::GOODS)
        .notation(Notation::Range);
pub(super) static PRICE: Column = Column::new("unit_cost", Kind::Number, "Cost of each unit from there on")
    .aliases(&["unit price", "price", "price per unit", "cost"])
    .shared(names::UNIT_COST)
    .required()
    .measure(Measure::PRICE);

pub(super) static DUE: Column = Column::new("period", Kind::Name, "When the order arrives")
    .aliases(&["arrival period", "arrival date", "receipt date", "expected date", "eta", "due date", "delivery date"])
    .shared(&["date", "day", "week", "month", "quarter", "due", "arrival", "expected", "promised date"])
    .required();
pub(super) static ON_ORDER: Column = Column::new("receipts", Kind::Number, "How much is still to arrive")
    .aliases(&["receipt", "scheduled receipts", "incoming", "on order", "open quantity", "open qty", "outstanding"])
    .shared(&["quantity", "order quantity", "quantity ordered", "units"])
    .required()
    .measure(Measure::GOODS);

pub(super) static SUPPLIER_NAME: Column =
    Column::new("supplier", Kind::Name, "The supplier's name").shared(SUPPLIER_NAMES).required();
