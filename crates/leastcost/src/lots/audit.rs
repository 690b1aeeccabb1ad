//! The price of any plan, straight from the definitions. It reads the problem by its public methods alone.

use super::problem::Problem;
use crate::{Error, Number, Violation};

impl Problem {
    /// What it costs if these amounts arrive, one for each period, worked out without the solver.
    ///
    /// # Errors
    /// Each arrival that breaks a limit, and each period that ends with too little or too much in stock.
    pub fn cost_of(&self, arrivals: &[Number]) -> Result<Number, Error> {
        Violation::unless_miscounted(arrivals.len(), self.demand().len())?;
        self.cost_of_each(|period| arrivals[period].clone())
    }

    /// The same, without a list of the arrivals.
    pub(super) fn cost_of_each(&self, arrival: impl Fn(usize) -> Number) -> Result<Number, Error> {
        let demand = self.demand();
        let expedites = self.lead_time() > 0 && (0..demand.len()).all(|period| self.backlog_cost(period).is_none());
        let mut stock = self.opening_stock().clone();
        let mut violations = Vec::new();
        let mut cost = Number::ZERO;
        // The stock of a run of periods with one holding cost is added up first, and priced once.
        let (mut held, mut holding_cost) = (Number::ZERO, &Number::ZERO);
        for (period, demand) in demand.iter().enumerate() {
            let arrival = arrival(period);
            let mut note = |fault: String| violations.push(Violation::new(Some(period), fault));
            if !arrival.is_zero() {
                check_arrival(self, period, &arrival, &mut note);
                cost += self.order_cost(period);
                cost += &(self.unit_cost(period) * &arrival);
                cost += &at_breaks(self, &arrival);
                stock += &arrival;
            }
            stock += self.receipts(period);
            stock -= demand;
            if expedites && period < self.lead_time() && stock.is_negative() {
                stock = Number::ZERO;
            }
            check_stock(self, period, &stock, &mut note);
            if stock.is_negative() {
                self.backlog_cost(period).into_iter().for_each(|backlog_cost| cost -= &(backlog_cost * &stock));
                continue;
            }
            if !std::ptr::eq(self.holding_cost(period), holding_cost) {
                cost += &(holding_cost * std::mem::take(&mut held));
                holding_cost = self.holding_cost(period);
            }
            held += &stock;
        }
        Error::unless_broken(violations, || cost + holding_cost * held)
    }
}

/// What an arrival costs at the price breaks, if there are any.
fn at_breaks(problem: &Problem, arrival: &Number) -> Number {
    let breaks = problem.price_breaks();
    if !problem.is_incremental() {
        let reached = breaks.iter().rfind(|each| each.from_quantity <= *arrival);
        return reached.map_or(Number::ZERO, |each| &each.unit_cost * arrival);
    }
    let (mut cost, mut left) = (Number::ZERO, arrival.clone());
    for (index, each) in breaks.iter().enumerate().rev() {
        let below = if index == 0 { Number::ZERO } else { left.clone().min(each.from_quantity.clone()) };
        cost += &((left - &below) * &each.unit_cost);
        left = below;
    }
    cost
}

#[inline]
fn check_arrival(problem: &Problem, period: usize, arrival: &Number, note: &mut impl FnMut(String)) {
    let mut fault = |why: String| note(format!("has an arrival of {arrival}, {why}"));
    if arrival.is_negative() {
        return fault("which is negative".into());
    }
    if period < problem.lead_time() {
        fault(format!("inside the lead time of {}", problem.lead_time()));
    }
    if let Some(capacity) = problem.capacity(period).filter(|&capacity| arrival > capacity) {
        fault(format!("above the capacity of {capacity}"));
    }
    if arrival < problem.min_order() {
        fault(format!("below the minimum order of {}", problem.min_order()));
    }
    let is_broken = |multiple: &&Number| arrival.checked_div(multiple).is_some_and(|packs| packs.floor() != packs);
    if let Some(multiple) = problem.multiple().filter(is_broken) {
        fault(format!("not a multiple of {multiple}"));
    }
}

#[inline]
fn check_stock(problem: &Problem, period: usize, stock: &Number, note: &mut impl FnMut(String)) {
    let is_last = period + 1 == problem.demand().len();
    if stock.is_negative() {
        if is_last || problem.backlog_cost(period).is_none() {
            note(format!("ends with {} of demand not met", -stock));
        }
    } else if period >= problem.lead_time() {
        let mut missed = |kind, least| note(format!("ends with {stock} in stock, below the {kind} stock of {least}"));
        if stock < problem.safety_stock() {
            missed("safety", problem.safety_stock());
        } else if is_last && stock < problem.closing_stock() {
            missed("closing", problem.closing_stock());
        }
    }
    if let Some(most) = problem.max_stock(period).filter(|&most| stock > most) {
        note(format!("ends with {stock} in stock, above the largest stock of {most}"));
    }
}
