//! Which orders one plan moves, adds, drops or resizes, beside another. An order goes by the period in which it is due.

use leastcost_table::diagnostics::words::{agree, amount, list};

use crate::planner::Change;

pub(super) fn describe(changes: &[Change]) -> Vec<String> {
    let (mut moved, mut added, mut dropped, mut resized) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut changes = changes.iter().peekable();
    while let Some(change) = changes.next() {
        let (is_new, is_gone) = (change.before.is_zero(), change.after.is_zero());
        // An order that goes and the next that comes, with no change between them, are one that moves.
        match changes.next_if(|next| is_gone && next.before.is_zero() || is_new && next.after.is_zero()) {
            Some(next) if is_gone => moved.push(format!("in {} to {}", change.shown, next.shown)),
            Some(next) => moved.push(format!("in {} to {}", next.shown, change.shown)),
            None if is_new => added.push(format!("{} due in {}", amount(&change.after), change.shown)),
            None if is_gone => dropped.push(change.shown.clone()),
            None => resized.push(format!(
                "{} in place of {} in {}",
                amount(&change.after),
                amount(&change.before),
                change.shown
            )),
        }
    }
    let clause = |(one, many, items): (&str, &str, Vec<String>)| {
        (!items.is_empty()).then(|| format!("{} {}", agree(items.len(), one, many), list(&items)))
    };
    let clauses = [
        ("moves the order due", "moves the orders due", moved),
        ("adds an order of", "adds orders of", added),
        ("drops the order due in", "drops the orders due in", dropped),
        ("gets", "gets", resized),
    ];
    clauses.into_iter().filter_map(clause).collect()
}
