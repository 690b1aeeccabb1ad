//! `lots`: from a table of demand to the library's problems.

mod answer;
mod book;
mod changes;
mod chart;
mod columns;
mod item;
mod joint;
mod labels;
mod open_orders;
mod periods;
mod prices;
mod pricing;
mod reading;
mod step;
mod suppliers;
mod tables;
mod timeline;
mod view;

use std::sync::Arc;

use leastcost_table::diagnostics::{Error, Remarks};

use leastcost_table::words::Sense;

use crate::planner::{Context, GROUPS, Planner, Question, Questions};
use columns::*;
use item::Given;
use joint::Joint;
use timeline::Timeline;

pub(super) static PLANNER: Planner = Planner {
    name: "lots",
    about: "When do I order, and how much?",
    columns: ALL,
    common: &[&ORDER_COST, &HOLDING_COST, &HOLDING_RATE, &LEAD_TIME, &ORDERS_ONLY],
    tables: &[&GROUPS, &tables::OPEN_ORDERS, &tables::PRICES, &tables::SUPPLIERS],
    example: include_str!("example.csv"),
    row_name: &PERIOD,
    group: &ITEM,
    repeats_with: Some(&PERIOD),
    ties: &[&DELIVERY_FEE],
    shares: |group| Some(vec![group.field(&SUPPLIER).text_of_group().0.into()]),
    headings: |_| view::HEADINGS.to_vec(),
    regroup: None,
    recast: &[],
    constant_facts: &["orders", "lot_for_lot_cost"],
    decisions: &[&pricing::ARRIVAL, &pricing::ORDER],
    consequences: &[],
    namings: &[&[&ITEM], &[&SUPPLIER, &tables::SUPPLIER_NAME], &[&PERIOD, &tables::DUE]],
    idle: &[Sense::Customer, Sense::Selling, Sense::Weight],
    rivals: &[],
    leave_out: None,
    decided: "order",
    describe: changes::describe,
    pose,
};

/// A question for each supplier with a fee, and for each other item.
fn pose(context: &Context<'_>, remarks: &mut Remarks) -> Result<Questions, Error> {
    let (inputs, timeline) = (context.inputs, Arc::new(Timeline::of(context, remarks)?));
    let (shape, typed_periods) = (timeline.shape(), timeline.typed_periods());
    let given = Arc::new(Given::new(context, timeline, remarks)?);
    let item = |group| given.item(inputs.group(group)).map(Arc::new);
    let (suppliers, mut questions) = (&given.suppliers.all, Vec::<Arc<dyn Question>>::new());
    let mut tied = vec![Vec::new(); suppliers.len()];
    for item in Error::gather(context.threads.map(inputs.group_count(), item))? {
        if suppliers[item.supplier()].fee.is_zero() { questions.push(item) } else { tied[item.supplier()].push(item) }
    }
    for (items, supplier) in tied.into_iter().zip(suppliers).filter(|(items, _)| !items.is_empty()) {
        questions.push(Arc::new(Joint::new(items, supplier.fee.clone())?));
    }

    let mut headings = view::HEADINGS.to_vec();
    headings[0].shape = shape;
    let limits = [&CAPACITY, &MAX_STOCK, &MIN_ORDER, &MULTIPLE, &DELIVERY_FEE];
    let may_search = given.prices.is_some() || limits.iter().any(|column| inputs.has(column));
    let lists = book::lists(shape, given.is_for_buyer && !given.orders_only);
    Ok(Questions { questions, headings, lists, may_search, typed_periods })
}
