//! The columns of `allocate`.

use leastcost_table::schema::{Column, Dimension, Kind, Measure, Notation, Role, Scope, TableSpec};
use leastcost_table::words::Sense::{self, *};

use super::super::pricing::FROM_NAMES;
pub(super) use super::super::pricing::{DISCOUNT, PERCENT_OFF, PRICE_PER};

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
    &PRICE_PER,
    &PERCENT_OFF,
    &FIXED_COST,
    &MINIMUM,
    &MULTIPLE,
    &MUST_RUN,
    &LEAD_TIME,
    &MAX_LEAD_TIME,
    &SELLER,
    &DELIVERY_FEE,
    &FREE_FROM,
    &MIN_SPEND,
    &MAX_SELLERS,
    &AT_LEAST,
    &LAYOUT,
];

pub(super) static SOURCE: Column = Column::new("source", Kind::Name, "The plant's or supplier's name")
    .examples(&["name", "id", "supplier", "vendor", "distributor", "plant", "factory", "workshop", "generator"])
    .means(&[&[Supplier], &[Plant], &[Shop]])
    .or_else(&[&[Name], &[Code], &[Unit], &[Place], &[Depot], &[Maker], &[Region], &[Sense::Kind], &[Seller]])
    .about(&[Supplier, Plant, Unit, Output])
    .or_by(&SELLER);
pub(super) static ITEM: Column =
    Column::new("item", Kind::Group, "What is bought or made; each is planned alone, unless sellers have terms")
        .examples(&["sku", "part", "part number", "mpn", "product", "material", "group"])
        .means(&[&[Item]])
        .or_else(&[&[Group]])
        .about(&[Maker]);
pub(super) static QUANTITY: Column = Column::new("quantity", Kind::Number, "How much is wanted")
    .examples(&["qty", "demand", "need", "required quantity", "load"])
    .scope(Scope::Group)
    .required()
    .wanted()
    .adding_up()
    .measure(Measure::GOODS)
    .means(&[&[Goods], &[Demand], &[Required]])
    .about(&[Demand, Required, Order, Purchase, Total, Forecast, Item]);
pub(super) static CAPACITY: Column = Column::new("capacity", Kind::Number, "The largest amount")
    .examples(&["max", "maximum", "max quantity", "max qty", "stock", "in stock", "available", "pmax"])
    .limit()
    .measure(Measure::GOODS)
    .means(&[&[Most], &[Capacity], &[Available], &[Stock]])
    .about(&[Most, Capacity, Available, Stock, Output, Order, Lot, Plant, Opening, Offer, Supplier, Item, Total, Net])
    .usual();
pub(super) static UNIT_COST: Column =
    Column::new("unit_cost", Kind::Signed, "Cost of each unit; a source without a price makes no offer")
        .examples(&["unit price", "price", "cost per unit", "price per unit", "variable cost", "linear cost", "cost"])
        .measure(Measure::PRICE)
        .notation(Notation::Offer)
        .means(&[&[Price], &[Cost], &[Money, PerUnit], &[Money, PerPack], &[Variable, Money]])
        .about(&[Price, Variable, Purchase, Output, Item, Supplier, Offer, Net, Level, Plant, Sense::Kind])
        .across(&SOURCE)
        .required_without(&FIRST_UNIT_COST)
        .may_be_blank();
pub(super) static QUADRATIC_COST: Column =
    Column::new("quadratic_cost", Kind::Signed, "With unit_cost: adds this times the amount squared")
        .examples(&["quadratic"])
        .default("0")
        .measure(Measure::MONEY.per(&[Dimension::Goods, Dimension::Goods]))
        .means(&[&[Quadratic]])
        .about(&[Price, Output]);
pub(super) static FIRST_UNIT_COST: Column =
    Column::new("first_unit_cost", Kind::Signed, "Or: cost of the first unit, sliding evenly to that of the last")
        .examples(&["first cost"])
        .measure(Measure::PRICE)
        .means(&[&[First, Cost]]);
pub(super) static LAST_UNIT_COST: Column =
    Column::new("last_unit_cost", Kind::Signed, "Cost of the last unit within the capacity")
        .examples(&["last cost"])
        .measure(Measure::PRICE)
        .means(&[&[Last, Cost]]);
pub(super) static FROM_QUANTITY: Column = Column::new(
    "from_quantity",
    Kind::Number,
    "With unit_cost: a price break, one to a row; the lowest is also a minimum",
)
.examples(FROM_NAMES)
.measure(Measure::GOODS)
.notation(Notation::Range)
.means(&[&[From], &[Break]])
.about(&[From, Break, Least, Discount, Order]);
pub(super) static FIXED_COST: Column = Column::new("fixed_cost", Kind::Signed, "Paid if the source is used")
    .examples(&["fee", "fixed fee", "setup cost", "order cost", "no load cost"])
    .default("0")
    .measure(Measure::MONEY)
    .means(&[&[Fee], &[Fixed], &[Setup], &[Order, Cost], &[Money, PerOrder]])
    .about(&[Fixed, Setup, Order, PerOrder, PerTime, Supplier, Plant, Output])
    .usual();
pub(super) static MINIMUM: Column = Column::new("minimum", Kind::Number, "The amount is 0 or at least this")
    .examples(&[
        "min",
        "moq",
        "min order",
        "minimum order",
        "min quantity",
        "min qty",
        "minimum order quantity",
        "pmin",
    ])
    .default("0")
    .measure(Measure::GOODS)
    .means(&[&[Least]])
    .about(&[Order, Output, Lot, Purchase, Available, Capacity, Offer, Supplier, Plant, Level])
    .usual();
pub(super) static MULTIPLE: Column =
    Column::new("multiple", Kind::Number, "The amount is a multiple of this; 0 is none")
        .examples(&["pack", "pack size", "order multiple", "lot size", "step", "increment"])
        .default("1, or the finest decimal place in the item's amounts")
        .measure(Measure::GOODS)
        .means(&[&[Multiple], &[Pack], &[Lot, Size], &[Lot, Goods], &[Goods, PerPack]])
        .about(&[Multiple, Pack, Lot, Order, Item])
        .usual();
pub(super) static MUST_RUN: Column =
    Column::new("must_run", Kind::YesNo, "The amount is at least the minimum, and the fixed cost is always paid")
        .examples(&["committed", "always on"])
        .default("no")
        .means(&[&[Committed]]);
pub(super) static LEAD_TIME: Column = Column::new("lead_time", Kind::Number, "How long the offer takes to arrive")
    .examples(&["delivery time"])
    .measure(Measure::TIME)
    .means(&[&[Lead], &[Delivery, Time], &[Shipping, Time]])
    .about(&[Delivery, Supplier, Maker, Plant, Mean, Forecast])
    .matters_with(&[&MAX_LEAD_TIME]);
pub(super) static MAX_LEAD_TIME: Column =
    Column::new("max_lead_time", Kind::Number, "An offer that takes longer is left out")
        .scope(Scope::Group)
        .limit()
        .measure(Measure::TIME)
        .means(&[&[Most, Lead], &[Most, Delivery, Time]]);
pub(super) static SELLER: Column = Column::new("seller", Kind::Text, "Who ships the offer")
    .examples(&["seller name"])
    .default("the source")
    .means(&[&[Seller]])
    .matters_with(TERMS);
pub(super) static DELIVERY_FEE: Column =
    Column::new("delivery_fee", Kind::Number, "Paid once if anything is bought from the seller")
        .examples(&["shipping", "shipping cost", "delivery charge"])
        .default("0")
        .measure(Measure::MONEY)
        .owned_by(&SELLER)
        .means(&[&[Shipping], &[Delivery, Money], &[Transport, Fee]])
        .or_else(&[&[Fee], &[Fixed, Money], &[Order, Cost]])
        .about(&[Shipping, Delivery, Fixed, Order, PerOrder, Price]);
pub(super) static FREE_FROM: Column =
    Column::new("free_from", Kind::Number, "No delivery fee if the spend with the seller is at least this")
        .examples(&["free delivery from", "free shipping from", "free shipping threshold"])
        .default("never")
        .measure(Measure::MONEY)
        .owned_by(&SELLER)
        .means(&[&[Free]])
        .about(&[From, Delivery, Shipping, Transport, Least, Order, Value, Break]);
pub(super) static MIN_SPEND: Column =
    Column::new("min_spend", Kind::Number, "The spend with the seller is 0 or at least this")
        .examples(&["minimum spend", "min order value", "minimum order value"])
        .default("0")
        .measure(Measure::MONEY)
        .owned_by(&SELLER)
        .means(&[&[Least, Money]])
        .about(&[Order, Value, Purchase]);
pub(super) static MAX_SELLERS: Column =
    Column::new("max_sellers", Kind::Number, "The most sellers used").scope(Scope::Run).limit();
/// Any of these makes the items one basket.
pub(super) static TERMS: &[&Column] = &[&DELIVERY_FEE, &FREE_FROM, &MIN_SPEND, &MAX_SELLERS, &LISTED_SELLER];

/// In the table of sellers, the headers of a source mean its seller.
pub(super) static LISTED_SELLER: Column = Column::new("seller", Kind::Name, "The seller's name")
    .examples(&["source", "name", "supplier", "vendor", "distributor", "shop", "store", "plant", "generator"])
    .required()
    .means(&[&[Seller], &[Supplier], &[Shop], &[Plant]])
    .or_else(&[&[Name], &[Code]]);
pub(super) static SELLERS: TableSpec = TableSpec {
    name: "sellers",
    help: "A table with a row for each seller, and its delivery_fee, free_from or min_spend",
    role: Role::Columns(&[&LISTED_SELLER, &DELIVERY_FEE, &FREE_FROM, &MIN_SPEND]),
};

pub(super) static AT_LEAST: Column =
    Column::new("at_least", Kind::Switch, "Allow the amounts to sum to more than the quantity").scope(Scope::Run);

pub(super) static LAYOUT: Column = Column::new(
    "layout",
    Kind::Choice(&[&["long"], &["wide"], &["columns"]]),
    "A row for each offer, or unit prices with a column for each source, or with one for each item",
)
.scope(Scope::Run)
.default("long");
