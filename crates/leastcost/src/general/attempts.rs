//! Runs the back end until an exact plan is as cheap as its bound. If not, it is tried again with more care.

use super::program;
use crate::backend::{Ending, Found, Settings, Standing};
use crate::limits::Budget;
use crate::model::Model;
use crate::{Number, Outcome, Priced};

/// The share of its cost by which a plan with a numerical proof may be too dear.
const GAP: f64 = 1e-7;
/// How far a back end's bound may be too high, in its own scaled costs: ten times the tolerance of its reduced costs.
const BOUND_ERROR: f64 = 1e-6;
/// The scaled total that is aimed at, for that error to be a hundredth of the gap.
const WANTED_TOTAL: f64 = 100.0 * BOUND_ERROR / GAP;
/// The tolerance of each attempt, and whether it presolves. The first is that of both back ends by default.
const ATTEMPTS: [(f64, bool); 3] = [(1e-6, true), (1e-8, true), (1e-9, false)];
/// What a back end takes for each variable, rule or coefficient, and for each node of its tree. Neither tells its memory.
const ENTRY_BYTES: usize = 400;
const NODE_BYTES: usize = 1000;

/// `complete` makes an exact and audited plan from the back end's values, if it can. `best` is one that is known already.
pub(crate) fn search<P: Priced>(
    model: &Model,
    mut best: Option<P>,
    budget: &Budget<'_>,
    mut complete: impl FnMut(&[f64]) -> Option<P>,
) -> Outcome<P, ()> {
    if !model.squares.is_empty() {
        return Outcome::Failed("the general solver takes no quadratic costs".into());
    }
    let known = plain_bound(model);
    let mut start = Vec::from_iter(model.start.iter().map(|&(variable, value)| (variable.index() as i32, value)));
    let mut failure = String::new();
    let mut scale = program::cost_scale(model, None);
    for (tolerance, presolves) in ATTEMPTS {
        let gap = budget.gap().max(GAP / 2.0);
        let settings = Settings { time: budget.time_left(), gap, tolerance, presolves };
        let known_cost = best.as_ref().map(|plan| plan.total_cost().to_f64());
        let found = match run(model, scale, (&start, known_cost), &settings, budget) {
            Ok(found) if found.ending == Ending::Infeasible && best.is_none() => return Outcome::Infeasible(()),
            Ok(found) if found.ending != Ending::Infeasible => found,
            other => {
                failure = other.err().unwrap_or("it saw no plan where there is one".into());
                continue;
            }
        };
        let plan = found.values.as_deref().and_then(&mut complete);
        if let Some(values) = found.values.as_ref().filter(|_| plan.is_some()) {
            let integers = (0..).zip(values).filter(|&(index, _)| model.columns[index as usize].is_integer);
            start = integers.map(|(index, value)| (index, value.round())).collect();
        }
        best = best.into_iter().chain(plan).min_by(|one, other| one.total_cost().cmp(other.total_cost()));
        let bound = Number::try_from((found.bound - BOUND_ERROR) / scale).ok();
        let Some(cost) = best.as_ref().map(Priced::total_cost) else {
            failure = "its plans do not keep the rules exactly".into();
            if found.ending == Ending::Stopped {
                return stopped(best, bound.max(known));
            }
            continue;
        };
        // Nothing is a share of 0, so there the smallest cost stands in.
        let size = if cost.is_zero() { program::smallest_cost(model).unwrap_or(1.0) } else { cost.to_f64().abs() };
        let gap_to = |bound: &Number| (cost - bound).to_f64() / size;
        // A bound above a plan's cost is wrong, and proves nothing.
        let lower_bound = bound.filter(|bound| gap_to(bound) >= -GAP).max(known.clone());
        match lower_bound.as_ref().map(gap_to) {
            Some(left) if left <= GAP => return Outcome::Optimal(best.expect("it has a cost")),
            Some(left) if left <= budget.gap() + GAP => return stopped(best, lower_bound),
            _ if found.ending == Ending::Stopped => return stopped(best, lower_bound),
            _ => failure = "its bound and its plan do not agree".into(),
        }
        scale = program::cost_scale(model, Some([10.0 * WANTED_TOTAL, size]));
    }
    Outcome::Failed(format!("the general solver, {}, failed: {failure}", budget.backend().name()))
}

fn stopped<P: Priced>(plan: Option<P>, lower_bound: Option<Number>) -> Outcome<P, ()> {
    match lower_bound {
        Some(bound) => {
            let lower_bound = plan.iter().map(Priced::total_cost).fold(bound, |bound, cost| bound.min(cost.clone()));
            Outcome::Stopped { plan, lower_bound }
        }
        None => Outcome::Failed("the general solver was stopped before it had a bound".into()),
    }
}

/// The cost with each variable at its cheaper end.
fn plain_bound(model: &Model) -> Option<Number> {
    let gains = model.columns.iter().filter(|column| column.cost.is_negative());
    let ends = gains.map(|column| Some(&column.cost * column.most.as_ref()?));
    Some(ends.sum::<Option<Number>>()? + &model.constant)
}

fn run(
    model: &Model,
    scale: f64,
    (start, known_cost): (&[(i32, f64)], Option<f64>),
    settings: &Settings,
    budget: &Budget<'_>,
) -> Result<Found, String> {
    let bytes = ENTRY_BYTES * (model.columns.len() + model.rows.len() + model.term_count());
    let without_plan = |ending| Ok(Found { ending, values: None, bound: f64::NEG_INFINITY });
    let Some(mut program) = program::of(model, scale) else { return without_plan(Ending::Infeasible) };
    if !budget.allows(bytes) {
        return without_plan(Ending::Stopped);
    }
    if program.costs.is_empty() {
        return Ok(Found { ending: Ending::Done, values: Some(Vec::new()), bound: program.offset });
    }
    program.start = start.into();
    let mut watch = |Standing { best, bound, nodes }| {
        if bound.is_finite() {
            budget.report(best.map(|best| best / scale).into_iter().chain(known_cost).reduce(f64::min), bound / scale);
        }
        budget.allows(bytes.saturating_add(NODE_BYTES.saturating_mul(nodes as usize)))
    };
    budget.backend().solve(&program, settings, &mut watch)
}
