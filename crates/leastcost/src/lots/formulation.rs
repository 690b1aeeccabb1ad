//! An item as a mixed-integer model: a balance of stock and a choice to order in each period.

use super::problem::Problem;
use crate::model::{Model, Name, Names, Sense, Sum, Variable, minus, plus};
use crate::{Error, Number};

/// How many periods from an arrival get a `cover` rule. More would tighten the model further, and lengthen it.
const COVERED_PERIODS: usize = 8;

const LEGEND: &str = "\
    order(T) is 1 if anything ordered arrives in period T; arrival(T) is how much, and packs(T) how many multiples.\n\
    stock(T) is on hand at its end, and owed(T) is demand still owed. A shortage is left out of the demand.\n\
    The cover rules follow from the others, and only shorten the search.";
const OF_BREAKS: &str = "tier(T,K) is 1 if the arrival has price break K, and part(T,K) is the arrival then.";

/// What arrives in a period, and whether anything does.
#[derive(Clone, Copy)]
pub(super) struct Order {
    pub(super) arrival: Variable,
    pub(super) is_placed: Variable,
}

impl Problem {
    /// States it in a model, and gives what arrives in each period.
    ///
    /// # Errors
    /// As for [`Model::rule`].
    pub fn formulate(&self, model: &mut Model, names: Names) -> Result<Vec<Sum>, Error> {
        Ok(arrivals(&model.within(names, |model| state(self, model))?))
    }
}

pub(super) fn arrivals(orders: &[Option<Order>]) -> Vec<Sum> {
    orders.iter().map(|order| order.iter().map(|order| plus(order.arrival)).collect()).collect()
}

/// Gives the order of each period that one can reach.
pub(super) fn state(problem: &Problem, model: &mut Model) -> Result<Vec<Option<Order>>, Error> {
    model.comment(LEGEND);
    let zero = &Number::ZERO;
    let demand = problem.demand();
    let expedites = (0..demand.len()).all(|period| problem.backlog_cost(period).is_none());
    let hold =
        |period| model.variable(Name::of("stock", period), problem.holding_cost(period), problem.max_stock(period));
    let stocks: Vec<_> = (0..demand.len()).map(hold).collect();
    let total: Number = demand.iter().sum();
    let mut to_come = total.clone();
    let mut on_hand = problem.opening_stock().clone();
    let mut owed = None;
    let mut orders = Vec::new();

    for (period, &stock) in stocks.iter().enumerate() {
        let is_last = period + 1 == demand.len();
        let backlog_cost = problem.backlog_cost(period).filter(|_| !is_last);
        let owed_now = backlog_cost.map(|cost| model.variable(Name::of("owed", period), cost, None));
        let owed_before = std::mem::replace(&mut owed, owed_now);
        let mut balance = vec![minus(stock)];
        balance.extend(owed_now.map(plus));
        balance.extend(stocks[..period].last().copied().map(plus));
        balance.extend(owed_before.map(minus));

        let mut need = &demand[period] - problem.receipts(period);
        let servable = if owed_before.is_some() { &total } else { &to_come };
        orders.push((period >= problem.lead_time()).then(|| order(problem, period, servable, model)).transpose()?);
        if let Some(Order { arrival, is_placed }) = orders[period] {
            balance.push(plus(arrival));
            // What arrives is owed already, or is used by a later period, or is in stock at the end of that one.
            let mut used = Number::ZERO;
            for (last, demand) in demand.iter().enumerate().skip(period).take(COVERED_PERIODS) {
                used += demand;
                let cover = [plus(arrival), (-&used, is_placed), minus(stocks[last])];
                let cover = cover.into_iter().chain(owed_before.map(minus));
                model.rule(Name::pair("cover", period, last), cover, Sense::AtMost, zero)?;
            }
            if !problem.safety_stock().is_zero() {
                model.rule(Name::of("safety", period), [plus(stock)], Sense::AtLeast, problem.safety_stock())?;
            }
            if is_last && !problem.closing_stock().is_zero() {
                model.rule(Name::alone("closing"), [plus(stock)], Sense::AtLeast, problem.closing_stock())?;
            }
        } else if expedites {
            need = need.min(on_hand.clone());
            on_hand -= &need;
        }
        if period == 0 {
            need -= problem.opening_stock();
        }
        model.rule(Name::of("balance", period), balance, Sense::Exactly, &need)?;
        to_come -= &demand[period];
    }
    Ok(orders)
}

/// Adds a period's arrival and its choice to order. `demand` is all that the arrival could serve.
fn order(problem: &Problem, period: usize, demand: &Number, model: &mut Model) -> Result<Order, Error> {
    let zero = &Number::ZERO;
    let arrival = model.variable(Name::of("arrival", period), problem.unit_cost(period), None);
    let order = model.choice(Name::of("order", period), problem.order_cost(period));
    // No cost is negative, so nothing is gained beyond the smallest order that would do for good and has the last price.
    let highest_break = problem.price_breaks().last().map_or(zero, |each| &each.from_quantity);
    let needed = demand + problem.safety_stock().max(problem.closing_stock());
    let (enough, capacity) = (needed.max(problem.min_order().max(highest_break).clone()), problem.capacity(period));
    let most = match problem.multiple() {
        None => capacity.map_or(&enough, |capacity| capacity.min(&enough)).clone(),
        Some(multiple) => {
            let packs = |amount: &Number| amount.checked_div(multiple).expect("a multiple is above 0");
            let enough = packs(&enough).ceil();
            let most = capacity.map(|capacity| packs(capacity).floor()).into_iter().fold(enough, Ord::min);
            let count = model.integer(Name::of("packs", period), zero, &most);
            model.rule(Name::of("multiple", period), [plus(arrival), (-multiple, count)], Sense::Exactly, zero)?;
            most * multiple
        }
    };
    price_breaks(problem, period, Order { arrival, is_placed: order }, &most, model)?;
    model.rule(Name::of("most", period), [plus(arrival), (-most, order)], Sense::AtMost, zero)?;
    if !problem.min_order().is_zero() {
        model.rule(Name::of("least", period), [plus(arrival), (-problem.min_order(), order)], Sense::AtLeast, zero)?;
    }
    Ok(Order { arrival, is_placed: order })
}

/// Splits an arrival of at most `most` into a part for each price break, of which one is used.
fn price_breaks(problem: &Problem, period: usize, order: Order, most: &Number, model: &mut Model) -> Result<(), Error> {
    let (breaks, zero) = (problem.price_breaks(), &Number::ZERO);
    let Some(step) = problem.multiple().filter(|_| !breaks.is_empty()) else { return Ok(()) };
    let below =
        |limit: &Number| (limit.checked_div(step).expect("a multiple is above 0").ceil() - Number::from(1)) * step;
    model.comment(OF_BREAKS);
    let mut parts = vec![minus(order.arrival)];
    let mut tiers = vec![minus(order.is_placed)];
    let mut base = Number::ZERO;
    for (index, each) in breaks.iter().enumerate() {
        if index > 0 && problem.is_incremental() {
            base += &((&breaks[index - 1].unit_cost - &each.unit_cost) * &each.from_quantity);
        }
        let part = model.variable(Name::of("part", period).numbered(index), &each.unit_cost, None);
        let tier = model.choice(Name::of("tier", period).numbered(index), &base);
        let top = breaks.get(index + 1).map_or(most.clone(), |next| below(&next.from_quantity).min(most.clone()));
        model.rule(
            Name::of("reaches", period).numbered(index),
            [plus(part), (-&each.from_quantity, tier)],
            Sense::AtLeast,
            zero,
        )?;
        model.rule(Name::of("within", period).numbered(index), [plus(part), (-top, tier)], Sense::AtMost, zero)?;
        parts.push(plus(part));
        tiers.push(plus(tier));
    }
    model.rule(Name::of("parts", period), parts, Sense::Exactly, zero)?;
    model.rule(Name::of("tiers", period), tiers, Sense::Exactly, zero)
}
