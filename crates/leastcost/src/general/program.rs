//! A model in floats, scaled by powers of two so that a back end's absolute tolerances mean little.

use crate::Number;
use crate::backend::Program;
use crate::model::{Model, Sense};

/// What the smallest cost is scaled to, unless the largest would then be above [`USUAL_LARGEST_COST`].
const USUAL_SMALLEST_COST: f64 = 64.0;
const USUAL_LARGEST_COST: f64 = 1e7;
/// A scaled cost above this would drown the others in rounding. It is lowered, which leaves every bound valid.
const LARGEST_COST: f64 = 1e11;
/// A row whose coefficients are of this size in the geometric mean is left as it is, and so keeps its whole numbers.
const USUAL_COEFFICIENTS: std::ops::Range<f64> = 0.1..1e4;

fn power_of_two(near: f64) -> f64 {
    libm::exp2(libm::log2(near).round().clamp(-900.0, 900.0))
}

/// The least and the greatest size among those that are not 0.
fn extremes(numbers: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    let sizes = numbers.map(f64::abs).filter(|&size| size > 0.0).map(|size| [size; 2]);
    sizes.reduce(|[least, most], [size, _]| [least.min(size), most.max(size)])
}

/// The size of the smallest cost.
pub(super) fn smallest_cost(model: &Model) -> Option<f64> {
    extremes(model.columns.iter().map(|column| column.cost.to_f64())).map(|[least, _]| least)
}

/// What costs are multiplied by: to bring a total of this size to `wanted`, or else by the costs alone.
pub(super) fn cost_scale(model: &Model, wanted_for: Option<[f64; 2]>) -> f64 {
    let costs = || model.columns.iter().map(|column| column.cost.to_f64());
    let Some([least, most]) = extremes(costs()) else { return 1.0 };
    let usual = (USUAL_SMALLEST_COST / least).min(USUAL_LARGEST_COST / most);
    // Lowering the size of a negative cost would raise the bound.
    let greatest_gain = costs().filter(|&cost| cost < 0.0).map(f64::abs).fold(0.0, f64::max);
    power_of_two(wanted_for.map_or(usual, |[wanted, size]| wanted / size).min(LARGEST_COST / greatest_gain))
}

/// `None` if a rule without variables is broken, or a variable has no value between its bounds.
pub(super) fn of(model: &Model, cost_scale: f64) -> Option<Program> {
    let mut program =
        Program { offset: model.constant.to_f64() * cost_scale, row_starts: vec![0], ..Program::default() };
    program.is_reduced = model.is_reduced;
    for column in &model.columns {
        if column.most.as_ref().is_some_and(Number::is_negative) {
            return None;
        }
        program.costs.push((column.cost.to_f64() * cost_scale).min(LARGEST_COST));
        program.lower.push(0.0);
        let most = column.most.as_ref().map(|most| if column.is_integer { most.floor() } else { most.clone() });
        program.upper.push(most.map_or(f64::INFINITY, |most| most.to_f64()));
        program.is_integer.push(column.is_integer);
    }
    for row in &model.rows {
        let (has_lower, has_upper) = (row.sense != Sense::AtMost, row.sense != Sense::AtLeast);
        let Some([least, most]) = extremes(model.terms_of(row).map(|term| term.0.to_f64())) else {
            if !row.side.is_zero() && if row.side.is_negative() { has_upper } else { has_lower } {
                return None;
            }
            continue;
        };
        let mean = least.sqrt() * most.sqrt();
        let scale = if USUAL_COEFFICIENTS.contains(&mean) { 1.0 } else { power_of_two(1.0 / mean) };
        for (coefficient, variable) in model.terms_of(row) {
            program.variables.push(variable.index() as i32);
            program.coefficients.push(coefficient.to_f64() * scale);
        }
        program.row_starts.push(program.variables.len() as i32);
        let side = row.side.to_f64() * scale;
        program.row_lower.push(if has_lower { side } else { f64::NEG_INFINITY });
        program.row_upper.push(if has_upper { side } else { f64::INFINITY });
    }
    Some(program)
}
