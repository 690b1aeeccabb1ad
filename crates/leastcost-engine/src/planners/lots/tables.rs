//! The further tables of `lots`, and the columns that only they have.

use leastcost_table::schema::{Column, Kind, Measure, Notation, Role, TableSpec};
use leastcost_table::words::Sense::*;

pub(super) use super::super::pricing::DISCOUNT;
use super::super::pricing::FROM_NAMES;
use super::columns::{DELIVERY_FEE, ITEM};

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
        .examples(FROM_NAMES)
        .default("0")
        .measure(Measure::GOODS)
        .notation(Notation::Range)
        .means(&[&[From], &[Break], &[Least]])
        .or_else(&[&[Goods]])
        .about(&[From, Break, Least, Order, Discount]);
pub(super) static PRICE: Column = Column::new("unit_cost", Kind::Number, "Cost of each unit from there on")
    .examples(&["unit price", "price", "price per unit", "cost"])
    .required()
    .measure(Measure::PRICE)
    .means(&[&[Price], &[Cost], &[Money, PerUnit]])
    .about(&[Price, Purchase, Variable, Output, Item, Supplier, Offer, Net]);

pub(super) static DUE: Column = Column::new("period", Kind::Name, "When the order arrives")
    .examples(&["arrival period", "arrival date", "receipt date", "expected date", "eta", "due date", "delivery date"])
    .required()
    .means(&[
        &[Receipt, Date],
        &[Receipt, Period],
        &[Due],
        &[Delivery, Date],
        &[Forecast, Date],
        &[Receipt],
        &[Date],
        &[Period],
    ])
    .or_else(&[&[Forecast]])
    .about(&[Date, Period, Receipt, Forecast, Delivery, Due]);
pub(super) static ON_ORDER: Column = Column::new("receipts", Kind::Number, "How much is still to arrive")
    .examples(&["receipt", "scheduled receipts", "incoming", "on order", "open quantity", "open qty", "outstanding"])
    .required()
    .measure(Measure::GOODS)
    .adding_up()
    .means(&[&[Receipt], &[Open, Goods]])
    .about(&[Open, Order])
    .or_else(&[&[Goods]])
    .across(&DUE);

pub(super) static SUPPLIER_NAME: Column = Column::new("supplier", Kind::Name, "The supplier's name")
    .required()
    .means(&[&[Supplier], &[Seller]])
    .or_else(&[&[Name], &[Code]]);
