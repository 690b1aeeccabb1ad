//! Gaussian elimination on sparse equations, in exact numbers.

use std::collections::BTreeMap;

use crate::Number;

/// An unknown is `side` less some multiples of others, none of which had been solved for before it.
struct Pivot {
    unknown: usize,
    others: Vec<(usize, Number)>,
    side: Number,
}

pub(super) struct Equations {
    pivots: Vec<Pivot>,
    /// The place among those of each unknown, or else the greatest `usize`.
    places: Vec<usize>,
}

impl Equations {
    pub(super) fn new(unknowns: usize) -> Self {
        Self { pivots: Vec::new(), places: vec![usize::MAX; unknowns] }
    }

    /// Adds that these multiples of distinct unknowns sum to `side`, unless the equations so far decide that sum.
    pub(super) fn add(&mut self, terms: Vec<(usize, Number)>, mut side: Number) {
        let key = |unknown: usize| (self.places[unknown], unknown);
        let mut terms: BTreeMap<_, _> = terms.into_iter().map(|(unknown, share)| (key(unknown), share)).collect();
        while let Some(earliest) = terms.first_entry().filter(|entry| entry.key().0 != usize::MAX) {
            let ((place, _), share) = earliest.remove_entry();
            let pivot = &self.pivots[place];
            side -= &(&share * &pivot.side);
            for (other, own) in pivot.others.iter().filter(|_| !share.is_zero()) {
                *terms.entry(key(*other)).or_default() -= &(&share * own);
            }
        }
        terms.retain(|_, share| !share.is_zero());
        // Models are stated in order of time, so the oldest unknown is the least likely to come again.
        let Some(((_, unknown), divisor)) = terms.pop_first() else { return };
        let divided = |number: Number| number.checked_div(&divisor).expect("it is not 0");
        let others = terms.into_iter().map(|((_, other), share)| (other, divided(share))).collect();
        self.places[unknown] = self.pivots.len();
        self.pivots.push(Pivot { unknown, others, side: divided(side) });
    }

    /// A solution, in which the unknowns that are left free keep these values.
    pub(super) fn solve(&self, mut values: Vec<Number>) -> Vec<Number> {
        for Pivot { unknown, others, side } in self.pivots.iter().rev() {
            values[*unknown] = side - others.iter().map(|(other, share)| share * &values[*other]).sum::<Number>();
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn equations_that_have_a_solution_all_hold(rows in vec(vec(-2..3i64, 6), 0..9), planted in vec(-9..9i64, 6)) {
            let sum = |row: &[i64], values: &[Number]| row.iter().zip(values).map(|(&share, value)| Number::from(share) * value).sum::<Number>();
            let planted: Vec<_> = planted.into_iter().map(|value| Number::ratio(value, 7).unwrap()).collect();
            let mut equations = Equations::new(6);
            for row in &rows {
                equations.add(row.iter().map(|&share| share.into()).enumerate().collect(), sum(row, &planted));
            }
            let found = equations.solve(vec![1.into(); 6]);
            prop_assert!(rows.iter().all(|row| sum(row, &found) == sum(row, &planted)));
        }
    }
}
