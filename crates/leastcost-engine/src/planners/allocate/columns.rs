//! The columns of `allocate`.

use leastcost_table::schema::{Column, Dimension, Kind, Measure, Notation, Role, Scope, TableSpec};

use super::super::names;
pub(super) use super::super::price_breaks::DISCOUNT;
use super::super::price_breaks::FROM_NAMES;

pub(super) static ALL: &[&Column] = &[
    &SOURCE,
    &ITEM,
    &QUANTITY,
    &CAPACITY,
    &UNIT_COST,
    &QUADRATIC_COST,
    &FIRST_UNIT_COST,
    &LAST_UNIT_COST,
    &FROM_QUANTITY,
    &DISCOUNT,
    &FIXED_COST,
    &MINIMUM,
    &MULTIPLE,
    &MUST_RUN,
    &SELLER,
    &DELIVERY_FEE,
    &FREE_FROM,
    &MIN_SPEND,
    &MAX_SELLERS,
    &AT_LEAST,
    &LAYOUT,
];

pub(super) static SOURCE: Column = Column::new("source", Kind::Name, "The plant's or supplier's name")
    .aliases(&["name", "id", "supplier", "vendor", "distributor", "plant", "factory", "workshop", "generator"])
    .shared(&["seller"]);
pub(super) static ITEM: Column =
    Column::new("item", Kind::Group, "What is bought or made; each is planned alone, unless sellers have terms")
        .aliases(&["sku", "part", "part number", "mpn", "product", "material", "group"])
        .shared(names::ITEM);
pub(super) static QUANTITY: Column = Column::new("quantity", Kind::Number, "How much is wanted")
    .aliases(&["qty", "demand", "need", "required quantity", "load"])
    .scope(Scope::Group)
    .required()
    .wanted()
    .measure(Measure::GOODS);
pub(super) static CAPACITY: Column = Column::new("capacity", Kind::Number, "The largest amount")
    .aliases(&["max", "maximum", "max quantity", "max qty", "stock", "in stock", "available", "pmax"])
    .limit()
    .measure(Measure::GOODS)
    .shared(names::MAX_ORDER)
    .clues(names::MOST, names::OUTPUT);
pub(super) static UNIT_COST: Column =
    Column::new("unit_cost", Kind::Signed, "Cost of each unit; a source without a price makes no offer")
        .aliases(&["unit price", "price", "cost per unit", "price per unit", "variable cost", "linear cost", "cost"])
        .measure(Measure::PRICE)
        .notation(Notation::Offer)
        .shared(names::UNIT_COST)
        .unfolds();
pub(super) static QUADRATIC_COST: Column =
    Column::new("quadratic_cost", Kind::Signed, "With unit_cost: adds this times the amount squared")
        .aliases(&["quadratic"])
        .default("0")
        .measure(Measure::MONEY.per(&[Dimension::Goods, Dimension::Goods]));
pub(super) static FIRST_UNIT_COST: Column =
    Column::new("first_unit_cost", Kind::Signed, "Or: cost of the first unit, sliding evenly to that of the last")
        .aliases(&["first cost"])
        .measure(Measure::PRICE);
pub(super) static LAST_UNIT_COST: Column =
    Column::new("last_unit_cost", Kind::Signed, "Cost of the last unit within the capacity")
        .aliases(&["last cost"])
        .measure(Measure::PRICE);
pub(super) static FROM_QUANTITY: Column = Column::new(
    "from_quantity",
    Kind::Number,
    "With unit_cost: a price break, one to a row; the lowest is also a minimum",
)
.aliases(FROM_NAMES)
.measure(Measure::GOODS)
.notation(Notation::Range);
pub(super) static FIXED_COST: Column = Column::new("fixed_cost", Kind::Signed, "Paid if the source is used")
    .aliases(&["fee", "fixed fee", "setup cost", "order cost", "shipping", "shipping cost", "no load cost"])
    .default("0")
    .measure(Measure::MONEY);
pub(super) static MINIMUM: Column = Column::new("minimum", Kind::Number, "The amount is 0 or at least this")
    .aliases(&["min", "moq", "min order", "minimum order", "min quantity", "min qty", "minimum order quantity", "pmin"])
    .default("0")
    .measure(Measure::GOODS)
    .shared(names::MIN_ORDER)
    .clues(names::LEAST, names::OUTPUT);
pub(super) static MULTIPLE: Column =
    Column::new("multiple", Kind::Number, "The amount is a multiple of this; 0 is none")
        .aliases(&["pack", "pack size", "order multiple", "lot size", "step", "increment"])
        .default("1, or the finest decimal place in the item's amounts")
        .measure(Measure::GOODS)
        .shared(names::MULTIPLE);
pub(super) static MUST_RUN: Column =
    Column::new("must_run", Kind::YesNo, "The amount is at least the minimum, and the fixed cost is always paid")
        .aliases(&["committed", "always on"])
        .default("no");
pub(super) static SELLER: Column =
    Column::new("seller", Kind::Text, "Who ships the offer").aliases(&["seller name"]).default("the source");
pub(super) static DELIVERY_FEE: Column =
    Column::new("delivery_fee", Kind::Number, "Paid once if anything is bought from the seller")
        .shared(&["fee", "shipping", "shipping cost"])
        .default("0")
        .measure(Measure::MONEY);
pub(super) static FREE_FROM: Column =
    Column::new("free_from", Kind::Number, "No delivery fee if the spend with the seller is at least this")
        .aliases(&["free delivery from", "free shipping from", "free shipping threshold"])
        .default("never")
        .measure(Measure::MONEY);
pub(super) static MIN_SPEND: Column =
    Column::new("min_spend", Kind::Number, "The spend with the seller is 0 or at least this")
        .aliases(&["minimum spend", "min order value", "minimum order value"])
        .default("0")
        .measure(Measure::MONEY);
pub(super) static MAX_SELLERS: Column =
    Column::new("max_sellers", Kind::Number, "The most sellers used").scope(Scope::Run).limit();
/// Any of these makes the items one basket.
pub(super) static TERMS: &[&Column] = &[&DELIVERY_FEE, &FREE_FROM, &MIN_SPEND, &MAX_SELLERS, &LISTED_SELLER];

/// In the table of sellers, the headers of a source mean its seller.
pub(super) static LISTED_SELLER: Column = Column::new("seller", Kind::Name, "The seller's name")
    .aliases(&["source", "name", "supplier", "vendor", "distributor", "shop", "store", "plant", "generator"])
    .required();
pub(super) static SELLERS: TableSpec = TableSpec {
    name: "sellers",
    help: "A table with a row for each seller, and its delivery_fee, free_from or min_spend",
    role: Role::Columns(&[&LISTED_SELLER, &DELIVERY_FEE, &FREE_FROM, &MIN_SPEND]),
};

pub(super) static AT_LEAST: Column =
    Column::new("at_least", Kind::Switch, "Allow the amounts to sum to more than the quantity").scope(Scope::Run);

pub(super) static LAYOUT: Column = Column::new(
    "layout",
    Kind::Choice(&[&["long"], &["wide"]]),
    "A row for each offer, or a row for each item and a column of unit prices for each source",
)
.scope(Scope::Run)
.default("long");
