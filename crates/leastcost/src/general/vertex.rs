//! From a back end's floats to exact values.
//!
//! Integers are rounded. The rest is a vertex of a linear programme, which the bounds and rules that it lies on
//! determine, so those are solved as equations. The model has the last word on the result.

use std::time::Duration;

use super::elimination::Equations;
use super::program;
use crate::Number;
use crate::backend::Settings;
use crate::kernel::shared_sort::SharedSort;
use crate::limits::Budget;
use crate::model::{Model, Sense, Solution};

/// A value lies on a bound or a rule if it is this near, as a share of the sizes involved: above a simplex method's
/// rounding, and below what data of six digits can set apart.
const NEAR: f64 = 1e-8;
/// What the costs of the linear programme are scaled to come to.
const SCALED_TOTAL: f64 = 1e5;
/// For the linear programme, even if the search has used all its time.
const LEAST_TIME: Duration = Duration::from_secs(3);

pub(super) fn complete(model: &Model, values: &[f64], budget: &Budget<'_>) -> Option<Solution> {
    let has_rest = model.columns.iter().any(|column| !column.is_integer);
    let has_integers = model.columns.iter().any(|column| column.is_integer);
    // A search's values lean on its tolerances, and need be no vertex.
    let again = (has_rest && has_integers).then(|| with_integers_fixed(model, values, budget)).flatten();
    again.and_then(|values| exactly(model, &values)).or_else(|| exactly(model, values))
}

fn with_integers_fixed(model: &Model, values: &[f64], budget: &Budget<'_>) -> Option<Vec<f64>> {
    let total: f64 = model.columns.iter().zip(values).map(|(column, value)| (column.cost.to_f64() * value).abs()).sum();
    // A total of 0 comes as rounding noise.
    let size = total.max(program::smallest_cost(model).unwrap_or(1.0));
    let mut program = program::of(model, program::cost_scale(model, Some([SCALED_TOTAL, size])))?;
    for (index, value) in values.iter().enumerate().filter(|(index, _)| model.columns[*index].is_integer) {
        program.lower[index] = value.round();
        program.upper[index] = value.round();
        program.is_integer[index] = false;
    }
    let settings = Settings { time: budget.time_left().max(LEAST_TIME), gap: 0.0, tolerance: 1e-9, presolves: true };
    budget.backend().solve(&program, &settings, &mut |_| true).ok()?.values
}

fn exactly(model: &Model, floats: &[f64]) -> Option<Solution> {
    let is_near = |value: f64, end: &Number| (value - end.to_f64()).abs() <= NEAR * value.abs().max(0.1);
    let mut known = Vec::with_capacity(floats.len());
    for (column, &value) in model.columns.iter().zip(floats) {
        known.push(match column.is_integer {
            true => Some(Number::try_from(value.round()).ok()?),
            false => [&Number::ZERO].into_iter().chain(&column.most).find(|end| is_near(value, end)).cloned(),
        });
    }

    let mut binding = Vec::new();
    for row in &model.rows {
        let terms = model.terms_of(row).map(|(coefficient, variable)| coefficient.to_f64() * floats[variable.index()]);
        let size = terms.clone().map(f64::abs).fold(row.side.to_f64().abs().max(f64::MIN_POSITIVE), f64::max);
        let slack =
            if row.sense == Sense::Exactly { -1.0 } else { (terms.sum::<f64>() - row.side.to_f64()).abs() / size };
        binding.extend((slack <= NEAR).then_some((slack, row)));
    }
    // A rule that is only nearly met then comes after those that decide its variables, and is passed over.
    binding.order_by(|one, other| one.0.total_cmp(&other.0));
    let mut equations = Equations::new(floats.len());
    for (_, row) in binding {
        let mut side = row.side.clone();
        let mut unknown = Vec::new();
        for (coefficient, variable) in model.terms_of(row) {
            match &known[variable.index()] {
                Some(value) => side -= &(coefficient * value),
                None => unknown.push((variable.index(), coefficient.clone())),
            }
        }
        equations.add(unknown, side);
    }
    let free = |index: usize| known[index].clone().or_else(|| Some(Number::try_from(floats[index]).ok()?.round(9)));
    let values = equations.solve((0..floats.len()).map(free).collect::<Option<_>>()?);
    Some(Solution { total_cost: model.cost_of(&values)?, values })
}
