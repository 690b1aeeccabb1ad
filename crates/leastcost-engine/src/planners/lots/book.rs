//! The order book of a run: what a buyer orders and expedites, across all items.

use std::sync::OnceLock;

use leastcost::Number;
use leastcost::internal::SharedSort;
use leastcost_table::diagnostics::words::{amount, count, list, shortened};

use super::suppliers::Supplier;
use super::view::View;
use crate::planner::{List, SharedView, views};
use crate::value::{Shape, Value};

const ORDERS: usize = 0;
const SHORTAGES: usize = 1;
/// The most suppliers whose orders for now are spelt out.
const MOST_SUPPLIERS: usize = 5;

/// `period` is the shape of a period's name.
pub(super) fn lists(period: Shape, leads: bool) -> Vec<List> {
    let [supplier, item] = ["supplier", "item"].map(|name| Shape::Text.named(name));
    let (quantity, value) = (Shape::Number.named("quantity"), Shape::Money.named("value"));
    let when = ["order_period", "arrival_period"].map(|name| period.named(name).of("period"));
    let what = [supplier.clone(), item.clone(), quantity.clone(), Shape::Price.named("unit_cost"), value.clone()];
    let shortages = vec![period.named("period"), supplier.clone(), item, quantity];
    let deliveries =
        vec![supplier, period.named("period"), Shape::Number.named("lines"), value, Shape::Money.named("delivery_fee")];
    vec![
        List { leads, has_kept: true, ..List::new("orders", [&when[..], &what].concat()) },
        List { leads, has_kept: true, ..List::new("shortages", shortages) },
        List::new("deliveries", deliveries),
    ]
}

/// One question's plans and fees, until the book gathers them.
pub(super) struct Part(Vec<View>, Number);

impl Part {
    pub(super) fn shared(views: Vec<View>, fees: Number) -> Option<Box<dyn SharedView>> {
        (!views.is_empty()).then(|| Box::new(Self(views, fees)) as Box<dyn SharedView>)
    }
}

impl SharedView for Part {
    fn costs(&self) -> Vec<(&'static str, Number)> {
        Vec::from_iter((!self.1.is_zero()).then(|| ("delivery", self.1.clone())))
    }

    fn gathered(&self, all: &[Box<dyn SharedView>]) -> Option<Box<dyn SharedView>> {
        let mut items: Vec<_> = views::<Self>(all).flat_map(|part| part.0.iter().cloned()).collect();
        items.order_by_key(|view| view.item.supplier());
        let whole = Self(items, views::<Self>(all).map(|part| &part.1).filter(|fees| !fees.is_zero()).sum());
        Some(Box::new(Book::new(whole)))
    }

    fn row_count(&self, _: usize) -> usize {
        0
    }

    fn row<'a>(&'a self, _: usize, _: usize, _: &mut Vec<Value<'a>>) {}
}

/// An item's place in the book, and a period of it.
type Line = (u32, u32);

/// Its items are by supplier. The longer lists are sorted only if they are asked for.
struct Book {
    whole: Part,
    /// With their periods of arrival.
    orders: OnceLock<Vec<Line>>,
    shortages: Vec<Line>,
    /// A line of each, how many it has, and their value.
    deliveries: OnceLock<Vec<(Line, usize, Number)>>,
}

impl Book {
    fn new(whole: Part) -> Self {
        let mut book = Self { whole, orders: OnceLock::new(), shortages: Vec::new(), deliveries: OnceLock::new() };
        let short = |(View { item, plan }, place): (&View, u32)| {
            let unreached = 0..item.problem.lead_time().min(item.periods.len());
            Vec::from_iter(unreached.filter(|&period| !plan.shortage(period).is_zero()).map(|at| (place, at as u32)))
        };
        let mut shortages: Vec<_> = book.whole.0.iter().zip(0..).flat_map(short).collect();
        shortages.order_by_key(|&line| book.key(line, false));
        book.shortages = shortages;
        book
    }

    fn at(&self, (item, period): Line) -> (&View, usize) {
        (&self.whole.0[item as usize], period as usize)
    }

    /// What sorts lines by their period, or by that in which they are ordered.
    #[inline]
    fn key(&self, line: Line, is_placed: bool) -> usize {
        let (View { item, .. }, period) = self.at(line);
        item.periods.key(period - if is_placed { item.problem.lead_time() } else { 0 })
    }

    fn supplier(&self, line: Line) -> &Supplier {
        let item = &self.at(line).0.item;
        &item.given.suppliers.all[item.supplier()]
    }

    fn arrivals(&self) -> impl Iterator<Item = Line> {
        let items = self.whole.0.iter().zip(0..);
        items.flat_map(|(view, place)| view.plan.arrival_periods().iter().map(move |&period| (place, period as u32)))
    }

    fn sorted(&self, is_placed: bool) -> Vec<Line> {
        let mut lines: Vec<_> = self.arrivals().collect();
        lines.sort_by_cached_key(|&line| self.key(line, is_placed));
        lines
    }

    fn value(&self, lines: &[Line]) -> Number {
        lines.iter().map(|&line| self.at(line)).map(|(view, period)| view.plan.value(period)).sum()
    }

    fn is_one_supplier(&self, one: Line, other: Line) -> bool {
        std::ptr::eq(self.supplier(one), self.supplier(other))
    }

    fn delivery_count(&self) -> usize {
        // For each period, the last supplier seen in it.
        let (mut last, mut deliveries) = (Vec::new(), 0);
        for View { item, plan } in &self.whole.0 {
            let supplier = item.supplier();
            for key in plan.arrival_periods().iter().map(|&period| item.periods.key(period)) {
                last.resize(last.len().max(key + 1), usize::MAX);
                deliveries += usize::from(std::mem::replace(&mut last[key], supplier) != supplier);
            }
        }
        deliveries
    }

    fn deliveries(&self) -> Vec<(Line, usize, Number)> {
        let is_one = |&one: &Line, &next: &Line| {
            self.key(one, false) == self.key(next, false) && self.is_one_supplier(one, next)
        };
        self.sorted(false).chunk_by(is_one).map(|lines| (lines[0], lines.len(), self.value(lines))).collect()
    }

    fn line(&self, list: usize, row: usize) -> Line {
        if list == ORDERS { self.orders.get_or_init(|| self.sorted(true))[row] } else { self.shortages[row] }
    }

    /// "3 lines for 840.00", or without prices "3 lines".
    fn worth(&self, lines: usize, value: &Number) -> String {
        let money = (!value.is_zero()).then(|| format!(" for {}", self.whole.0[0].item.periods.group.money(value)));
        count(lines, "line") + &money.unwrap_or_default()
    }

    /// The dearest suppliers first.
    fn to_order(&self) -> Vec<String> {
        let first_of = |(view, place): (&View, u32)| Some((place, *view.plan.arrival_periods().first()? as u32));
        let mut lines: Vec<_> = self.whole.0.iter().zip(0..).filter_map(first_of).collect();
        let Some(&first) = lines.iter().min_by_key(|&&line| self.key(line, true)) else {
            return vec!["Order nothing now.".into()];
        };
        let (View { item, .. }, arrival) = self.at(first);
        let when = item.periods.phrase(arrival - item.problem.lead_time());
        lines.retain(|&line| line.1 as usize == self.at(line).0.item.problem.lead_time());
        if lines.is_empty() {
            return vec![format!("Order nothing now. The first order is to be placed in {when}.")];
        }
        let by_supplier = lines.chunk_by(|&one, &next| self.is_one_supplier(one, next));
        let mut orders: Vec<_> = by_supplier.map(|lines| (self.value(lines), lines)).collect();
        orders.order_by(|one, other| other.0.cmp(&one.0));
        let (named, rest) = orders.split_at(orders.len().min(MOST_SUPPLIERS));
        let sentence = |(value, lines): &(Number, &[Line])| {
            let name = &self.supplier(lines[0]).name;
            let from = if name.is_empty() { String::new() } else { format!(" from {}", shortened(name, 40)) };
            let amounts =
                lines.iter().map(|&line| self.at(line)).map(|(view, period)| of_item(view, view.plan.arrival(period)));
            format!("Order now{from}, {}: {}.", self.worth(lines.len(), value), list(amounts))
        };
        let others = (!rest.is_empty()).then(|| {
            let (lines, value) =
                (rest.iter().map(|order| order.1.len()).sum(), rest.iter().map(|order| &order.0).sum());
            format!("Order now from {}, {}.", count(rest.len(), "more supplier"), self.worth(lines, &value))
        });
        named.iter().map(sentence).chain(others).collect()
    }

    /// The largest shortages first.
    fn to_expedite(&self) -> Option<String> {
        let totals = self.whole.0.iter().map(|view| (view.plan.total_shortage(), view));
        let mut short: Vec<_> = totals.filter(|(total, _)| !total.is_zero()).collect();
        short.order_by(|one, other| other.0.cmp(&one.0));
        let (total, amounts): (Number, _) = (
            short.iter().map(|each| &each.0).sum(),
            list(short.iter().map(|(total, view)| of_item(view, total.clone()))),
        );
        match short.len() {
            0 => None,
            1 => Some(format!("Expedite {amounts}, which no order can reach.")),
            items => Some(format!(
                "Expedite {} in all of {}, which no order can reach: {amounts}.",
                amount(&total),
                count(items, "item")
            )),
        }
    }
}

/// "20 of Beans".
fn of_item(view: &View, quantity: Number) -> impl std::fmt::Display {
    std::fmt::from_fn(move |f| match view.item.periods.group.group_name() {
        Some(name) => write!(f, "{} of {}", amount(&quantity), shortened(name, 40)),
        None => f.write_str(&amount(&quantity)),
    })
}

impl SharedView for Book {
    fn costs(&self) -> Vec<(&'static str, Number)> {
        self.whole.costs()
    }

    fn row_count(&self, list: usize) -> usize {
        match list {
            ORDERS => self.whole.0.iter().map(|view| view.plan.arrival_periods().len()).sum(),
            SHORTAGES => self.shortages.len(),
            _ => self.delivery_count(),
        }
    }

    fn row<'a>(&'a self, list: usize, row: usize, values: &mut Vec<Value<'a>>) {
        let name = |line| Value::from(Some(self.supplier(line).name.as_str()).filter(|name| !name.is_empty()));
        if ![ORDERS, SHORTAGES].contains(&list) {
            let (line, lines, value) = &self.deliveries.get_or_init(|| self.deliveries())[row];
            let ((view, period), fee) = (self.at(*line), &self.supplier(*line).fee);
            let (period, lines) = (view.item.periods.name(period), Number::from(*lines));
            return values.extend([name(*line), period, lines.into(), value.into(), fee.into()]);
        }
        let line = self.line(list, row);
        let (View { item, plan }, period) = self.at(line);
        values.extend((list == ORDERS).then(|| item.periods.name(period - item.problem.lead_time())));
        values.extend([item.periods.name(period), name(line), item.periods.group.group_name().into()]);
        if list == SHORTAGES {
            return values.push(plan.shortage(period).into());
        }
        let (quantity, value) = (plan.arrival(period), plan.value(period));
        let unit_cost = match item.problem.price_breaks() {
            [] => Some(item.problem.unit_cost(period).clone()),
            _ => value.checked_div(&quantity),
        };
        values.extend([quantity.into(), unit_cost.into(), value.into()]);
    }

    fn input_row(&self, list: usize, row: usize) -> (usize, Option<usize>) {
        let (View { item, .. }, period) = self.at(self.line(list, row));
        (item.periods.group.index(), item.input_row(period))
    }

    /// A lone item's own sentences say what to expedite, and as a rule enough of its orders.
    fn sentences(&self, _: &[Box<dyn SharedView>]) -> Vec<String> {
        let item = &self.whole.0[0].item;
        match item.periods.group.inputs().group_count() {
            1 if item.given.is_for_buyer => self.to_order(),
            1 => Vec::new(),
            _ => self.to_order().into_iter().chain(self.to_expedite()).collect(),
        }
    }
}
