//! The columns of `lots`.

use leastcost_table::schema::{Column, Dimension, Kind, Measure, Scope};
use leastcost_table::words::Sense::*;

pub(super) use super::super::pricing::{PERCENT_OFF, PRICE_PER};

pub(super) static ALL: &[&Column] = &[
    &ITEM,
    &PERIOD,
    &DEMAND,
    &ORDER_COST,
    &HOLDING_COST,
    &HOLDING_RATE,
    &UNIT_COST,
    &PRICE_PER,
    &PERCENT_OFF,
    &BACKLOG_COST,
    &RECEIPTS,
    &CAPACITY,
    &MAX_STOCK,
    &OPENING_STOCK,
    &LEAD_TIME,
    &SAFETY_STOCK,
    &CLOSING_STOCK,
    &MIN_ORDER,
    &MULTIPLE,
    &SUPPLIER,
    &DELIVERY_FEE,
    &START,
    &LAYOUT,
    &BUCKET,
    &PERIOD_LENGTH,
    &ORDERS_ONLY,
];

pub(super) static ITEM: Column =
    Column::new("item", Kind::Group, "What is ordered; each is planned alone, but for a delivery fee")
        .examples(&[
            "sku",
            "part",
            "part number",
            "product",
            "product code",
            "product id",
            "item code",
            "item id",
            "item number",
            "stock code",
            "material",
            "article",
            "group",
        ])
        .means(&[&[Item]])
        .or_else(&[&[Group]])
        .about(&[Maker]);
pub(super) static PERIOD: Column = Column::new("period", Kind::Name, "A label, a whole number or a date")
    .examples(&["date", "day", "week", "month", "quarter", "year", "time", "t", "due date", "order date", "ds"])
    .means(&[&[Date], &[Period], &[Due], &[Time]])
    .about(&[Date, Period, Time, Due, Order, Delivery, Required, Demand, Sales, Start, End, Forecast]);
pub(super) static DEMAND: Column = Column::new("demand", Kind::Signed, "What leaves the stock during the period")
    .examples(&[
        "quantity",
        "qty",
        "sales",
        "units",
        "forecast",
        "usage",
        "requirement",
        "requirements",
        "gross requirements",
    ])
    .required()
    .spread()
    .adding_up()
    .measure(Measure::GOODS)
    .means(&[&[Demand], &[Goods], &[Sales], &[Forecast], &[Required]])
    .about(&[Demand, Sales, Forecast, Required, Order, Total, Item, Customer, Past])
    .across(&PERIOD);
pub(super) static ORDER_COST: Column = Column::new("order_cost", Kind::Number, "Cost of an order of any size")
    .examples(&["ordering cost", "setup cost", "setup", "fixed cost", "cost per order"])
    .required_without(&DELIVERY_FEE)
    .measure(Measure::MONEY)
    .means(&[&[Order, Cost], &[Order, Fee], &[Setup], &[Fixed, Money], &[Money, PerOrder]])
    .about(&[Order, Setup, Fixed, PerOrder, Output, Item]);
pub(super) static HOLDING_COST: Column =
    Column::new("holding_cost", Kind::Number, "Cost of each unit in stock at the end of the period")
        .examples(&["holding", "inventory cost", "carrying cost", "storage cost"])
        .required_without(&HOLDING_RATE)
        .measure(Measure::MONEY.per(&[Dimension::Goods, Dimension::Time]))
        .means(&[&[Holding], &[Stock, Cost], &[Storage, Money]])
        .about(&[Holding, Stock, Storage, Item]);
pub(super) static HOLDING_RATE: Column = Column::new(
    "holding_rate",
    Kind::Number,
    "Added to holding_cost: a share of the unit cost per year, as 25% or 0.25",
)
.scope(Scope::Group)
.default("0")
.measure(Measure::SHARE.per(&[Dimension::Time]))
.means(&[&[Holding, Share], &[Holding, Rate], &[Stock, Money, Share], &[Storage, Money, Share]])
.about(&[Holding, Stock, Money, Cost]);
pub(super) static UNIT_COST: Column = Column::new("unit_cost", Kind::Number, "Cost of each unit that arrives")
    .examples(&["purchase cost", "purchase price", "production cost", "variable cost", "cost per unit"])
    .default("0")
    .measure(Measure::PRICE)
    .means(&[
        &[Cost, PerUnit],
        &[Cost, PerPack],
        &[Purchase, Money],
        &[Output, Cost],
        &[Variable, Cost],
        &[Item, Cost],
        &[Cost, Price],
    ])
    .about(&[Purchase, Price, Output, Variable, Item, Net])
    .usual();
pub(super) static BACKLOG_COST: Column =
    Column::new("backlog_cost", Kind::Number, "Allows demand to be owed at the end of the period, at this cost a unit")
        .examples(&["backorder cost", "backlogging cost", "late cost"])
        .limit()
        .default("not allowed")
        .measure(Measure::MONEY.per(&[Dimension::Goods, Dimension::Time]))
        .means(&[&[Backlog, Money], &[Late, Money]])
        .about(&[Backlog, Penalty, Lateness]);
pub(super) static RECEIPTS: Column =
    Column::new("receipts", Kind::Number, "Already ordered, and arriving in the period at no cost")
        .examples(&["receipt", "scheduled receipts", "incoming"])
        .default("0")
        .measure(Measure::GOODS)
        .adding_up()
        .means(&[&[Receipt]]);
pub(super) static CAPACITY: Column = Column::new("capacity", Kind::Number, "The largest arrival")
    .examples(&["max order", "maximum order", "max order quantity", "production capacity"])
    .limit()
    .measure(Measure::GOODS)
    .means(&[&[Capacity], &[Most, Order], &[Most, Lot], &[Most, Output], &[Most, Item]])
    .about(&[Most, Order, Lot, Output, Plant, Available])
    .usual();
pub(super) static MAX_STOCK: Column =
    Column::new("max_stock", Kind::Number, "The largest stock at the end of the period")
        .examples(&["maximum stock", "max inventory", "storage capacity", "warehouse capacity"])
        .limit()
        .measure(Measure::GOODS)
        .means(&[&[Most, Stock], &[Most, Storage], &[Capacity, Stock], &[Capacity, Storage], &[Capacity, Depot]])
        .about(&[Most, Capacity, Stock, Storage, Depot, Level]);
pub(super) static OPENING_STOCK: Column = Column::new(
    "opening_stock",
    Kind::Signed,
    "The stock before the first period; if negative, it is owed in that period",
)
.examples(&[
    "initial stock",
    "initial inventory",
    "opening inventory",
    "starting inventory",
    "on hand",
    "stock on hand",
])
.scope(Scope::Group)
.default("0")
.measure(Measure::GOODS)
.adding_up()
.means(&[&[Stock]])
.about(&[Opening, Available, Start, Level, Total])
.usual();
pub(super) static LEAD_TIME: Column =
    Column::new("lead_time", Kind::Number, "Whole periods from an order to its arrival; with a unit, it is rounded up")
        .examples(&["lt", "delivery time"])
        .scope(Scope::Group)
        .default("0")
        .measure(Measure::TIME)
        .means(&[&[Lead], &[Delivery, Time]])
        .about(&[Delivery, Supplier, Purchase, Order, Output, Mean])
        .usual();
pub(super) static SAFETY_STOCK: Column =
    Column::new("safety_stock", Kind::Number, "The least stock at the end of each period that an order can reach")
        .examples(&["min stock", "minimum stock", "buffer stock"])
        .scope(Scope::Group)
        .default("0")
        .measure(Measure::GOODS)
        .means(&[&[Safety], &[Least, Stock]])
        .about(&[Stock, Level]);
pub(super) static CLOSING_STOCK: Column =
    Column::new("closing_stock", Kind::Signed, "The least stock after the last period, if an order can reach that")
        .scope(Scope::Group)
        .default("0")
        .measure(Measure::GOODS)
        .means(&[&[End, Stock]])
        .about(&[Target, Required]);
pub(super) static MIN_ORDER: Column = Column::new("min_order", Kind::Number, "An order is 0 or at least this")
    .examples(&[
        "moq",
        "minimum order",
        "min order quantity",
        "min order qty",
        "minimum order quantity",
        "min lot size",
    ])
    .scope(Scope::Group)
    .default("none")
    .measure(Measure::GOODS)
    .means(&[&[Least, Order], &[Least, Lot], &[Least, Purchase], &[Least, Output]])
    .about(&[Order, Lot, Output])
    .usual();
pub(super) static MULTIPLE: Column = Column::new("multiple", Kind::Number, "An order is a multiple of this; 0 is none")
    .examples(&["pack", "pack size", "case pack", "order multiple", "lot multiple", "batch size"])
    .scope(Scope::Group)
    .limit()
    .measure(Measure::GOODS)
    .means(&[&[Multiple], &[Pack], &[Lot, Size], &[Lot, Goods], &[Goods, PerPack]])
    .about(&[Multiple, Pack, Lot, Order, Item]);
pub(super) static SUPPLIER: Column = Column::new("supplier", Kind::Text, "Who delivers the item")
    .scope(Scope::Group)
    .default("one for all items without")
    .means(&[&[Supplier], &[Seller]])
    .matters_with(&[&DELIVERY_FEE]);
pub(super) static DELIVERY_FEE: Column = Column::new(
    "delivery_fee",
    Kind::Number,
    "Paid once for each period in which any new order of the supplier arrives",
)
.scope(Scope::Group)
.default("0")
.measure(Measure::MONEY)
.owned_by(&SUPPLIER)
.means(&[&[Delivery, Money], &[Shipping, Fee], &[Shared, Order, Money], &[Shared, Setup, Money]])
.about(&[Delivery, PerOrder, Fixed]);
pub(super) static START: Column =
    Column::new("start", Kind::Moment, "A day of the first period; earlier demand and receipts count in that")
        .scope(Scope::Run)
        .default("the first row's");
pub(super) static LAYOUT: Column = Column::new(
    "layout",
    Kind::Choice(&[&["long"], &["wide"], &["columns"], &["rows"]]),
    "A demand column, a row for each item, a column for each item, or a row for each column under the periods",
)
.scope(Scope::Run)
.default("told from the headers");
pub(super) static PERIOD_LENGTH: Column = Column::new(
    "period_length",
    Kind::Choice(&[
        &["day", "days"],
        &["week", "weeks"],
        &["month", "months"],
        &["quarter", "quarters"],
        &["year", "years"],
    ]),
    "How long a period is, for values that name a unit of time",
)
.scope(Scope::Run)
.default("told from the periods or their header");
pub(super) static BUCKET: Column = Column::new(
    "bucket",
    Kind::Choice(&[&["day", "days", "daily"], &["week", "weeks", "weekly"], &["month", "months", "monthly"]]),
    "Sum dated rows into periods of this length; weeks start on Monday",
)
.scope(Scope::Run)
.default("told from the dates");
pub(super) static ORDERS_ONLY: Column =
    Column::new("orders_only", Kind::Switch, "Show only the periods in which an order is placed").scope(Scope::Run);
