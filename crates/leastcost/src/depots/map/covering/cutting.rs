//! The general solver on a reduced part, started from our cover. Its cutting planes close gaps that the tree does not.

use super::matrix::Matrix;
use crate::limits::Budget;
use crate::model::{Model, Name, Sense, plus};
use crate::{Number, Outcome, Priced, general};

struct Cover {
    columns: Vec<u32>,
    total_cost: Number,
}

impl Priced for Cover {
    fn total_cost(&self) -> &Number {
        &self.total_cost
    }
}

/// The best cover and a bound on its cost, unless the solver failed. `rest` is what the other parts cost.
pub(super) fn solve(
    matrix: &Matrix,
    known: &[u32],
    [rest, grain]: [&Number; 2],
    budget: &Budget<'_>,
) -> Option<(Vec<u32>, i64)> {
    let money = |grains: i64| Number::from(grains) * grain;
    let mut model = Model::default();
    let choice = |(column, &cost): (usize, &i64)| model.choice(Name::of("open", column), &money(cost));
    let choices = Vec::from_iter(matrix.costs.iter().enumerate().map(choice));
    for (row, columns) in matrix.rows.iter().enumerate() {
        let terms = columns.iter().map(|&column| plus(choices[column as usize]));
        model.rule(Name::of("covered", row), terms, Sense::AtLeast, &1.into()).ok()?;
    }
    model.constant(rest);
    model.is_reduced = true;
    model.start = choices.iter().map(|&choice| (choice, 0.0)).collect();
    known.iter().for_each(|&column| model.start[column as usize].1 = 1.0);

    let priced = |columns: Vec<u32>| Cover { total_cost: money(matrix.cost_of(&columns)) + rest, columns };
    let complete = |values: &[f64]| {
        let is_taken = |&column: &u32| values[column as usize] > 0.5;
        let covers = matrix.rows.iter().all(|row| row.iter().any(is_taken));
        covers.then(|| priced((0..values.len() as u32).filter(is_taken).collect()))
    };
    let outcome: Outcome<Cover, ()> = general::search(&model, Some(priced(known.into())), budget, complete);
    let bound = (outcome.lower_bound()? - rest).checked_div(grain)?.ceil().to_i64()?;
    Some((outcome.into_plan()?.columns, bound))
}
