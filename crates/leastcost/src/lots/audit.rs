//! The price of any plan, straight from the definitions.

use super::problem::{Problem, Terms};
use crate::{Number, Violation};

impl Problem {
    /// What it costs if these amounts arrive, one for each period, worked out without the solver.
    ///
    /// # Errors
    /// Each arrival that breaks a limit, and each period that ends with too little or too much in stock.
    pub fn cost_of(&self, arrivals: &[Number]) -> Result<Number, Vec<Violation>> {
        let terms = &*self.0;
        Violation::unless_miscounted(arrivals.len(), terms.demand.len())?;
        let expedites = !terms.allows_backlog();
        let (mut stock, mut costs, mut violations) = (terms.opening_stock.clone(), Vec::new(), Vec::new());
        for (period, arrival) in arrivals.iter().enumerate() {
            stock = stock + arrival + terms.receipts.or_zero(period) - &terms.demand[period];
            if expedites && period < terms.lead_time {
                stock = stock.max(Number::ZERO);
            }
            let faults = arrival_faults(terms, period, arrival).into_iter().chain(stock_faults(terms, period, &stock));
            violations.extend(faults.flatten().map(|fault| Violation::new(Some(period), fault)));
            if !arrival.is_zero() {
                costs.push(terms.order_cost.or_zero(period) + terms.unit_cost.or_zero(period) * arrival);
            }
            costs.push(match stock.is_negative() {
                true => terms.backlog_cost.or_zero(period) * -&stock,
                false => terms.holding_cost.or_zero(period) * &stock,
            });
        }
        if violations.is_empty() { Ok(costs.into_iter().sum()) } else { Err(violations) }
    }
}

fn arrival_faults(terms: &Terms, period: usize, arrival: &Number) -> Vec<Option<String>> {
    let fault = |why: String| format!("has an arrival of {arrival}, {why}");
    if *arrival <= Number::ZERO {
        return arrival.is_negative().then(|| Some(fault("which is negative".into()))).into_iter().collect();
    }
    let is_broken = |multiple: &&Number| arrival.checked_div(multiple).is_some_and(|packs| packs.floor() != packs);
    let exceeded = terms.capacity.get(period).filter(|&capacity| arrival > capacity);
    vec![
        (period < terms.lead_time).then(|| fault(format!("inside the lead time of {}", terms.lead_time))),
        exceeded.map(|capacity| fault(format!("above the capacity of {capacity}"))),
        (*arrival < terms.min_order).then(|| fault(format!("below the minimum order of {}", terms.min_order))),
        terms.multiple.as_ref().filter(is_broken).map(|multiple| fault(format!("not a multiple of {multiple}"))),
    ]
}

fn stock_faults(terms: &Terms, period: usize, stock: &Number) -> [Option<String>; 2] {
    let may_owe = terms.backlog_cost.get(period).is_some() && period + 1 < terms.demand.len();
    let too_little = if stock.is_negative() {
        (!may_owe).then(|| format!("ends with {} of demand not met", -stock))
    } else {
        (period >= terms.lead_time && *stock < terms.safety_stock)
            .then(|| format!("ends with {stock} in stock, below the safety stock of {}", terms.safety_stock))
    };
    let exceeded = terms.max_stock.get(period).filter(|&most| stock > most);
    [too_little, exceeded.map(|most| format!("ends with {stock} in stock, above the largest stock of {most}"))]
}
