//! The volume algorithm of Barahona and Anbil (2000), for the Lagrangian dual.
//!
//! It steps from the best multipliers so far along an average of subgradients. The same average of the subproblem's
//! solutions comes close to a solution of the primal relaxation, which says what to branch on.

/// A rough value must pass the cutoff by this share, or the proven bound, which is a little lower, would often not.
const CLEARANCE: f64 = 1e-13;
/// A direction whose square is below this is taken for 0, since a step divides by it.
const LEAST_NORM: f64 = 1e-18;

/// A concave function of the multipliers, each value of which is a lower bound.
pub(crate) trait Dual {
    /// The least and the most that a multiplier need be.
    fn range(&self, index: usize) -> [f64; 2];

    /// The size of a multiplier's steps beside those of the others.
    fn weight(&self, index: usize) -> f64;

    /// The value, roughly. It writes a subgradient, and how far the subproblem opens each shared thing.
    fn evaluate(&mut self, multipliers: &[f64], subgradient: &mut [f64], shares: &mut [f64]) -> f64;
}

/// Multipliers, and the averaged solution that goes with them. A node starts from its parent's.
#[derive(Clone)]
pub(crate) struct Point {
    pub(crate) multipliers: Vec<f64>,
    pub(crate) shares: Vec<f64>,
}

#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// The first step, as a share of the one that would reach the target if the function were linear.
    pub(crate) step: f64,
    /// The ascent is judged after this many steps, and ends if at that pace it would need more than `horizon` times as
    /// many to reach the cutoff.
    pub(crate) window: usize,
    pub(crate) horizon: f64,
    pub(crate) most_steps: usize,
}

/// Whether an ascent that has reached this rough value may end.
pub(crate) fn is_clearly_above(value: f64, cutoff: f64) -> bool {
    value > cutoff + cutoff.abs() * CLEARANCE
}

/// Moves the point until its value is above `cutoff`, or stalls. Returns that value.
pub(crate) fn ascend(
    dual: &mut impl Dual,
    point: &mut Point,
    cutoff: f64,
    effort: Effort,
    may_go_on: impl Fn(f64) -> bool,
) -> f64 {
    let count = point.multipliers.len();
    let (ranges, weights): (Vec<_>, Vec<_>) = (0..count).map(|index| (dual.range(index), dual.weight(index))).unzip();
    point.multipliers.iter_mut().zip(&ranges).for_each(|(own, &[least, most])| *own = own.max(least).min(most));
    let mut trial = point.clone();
    let mut subgradient = vec![0.0; count];
    let mut best = dual.evaluate(&point.multipliers, &mut subgradient, &mut trial.shares);
    let mut direction = subgradient.clone();
    let mut step = effort.step;
    let mut failures = 0;
    let mut steps = 0;
    let mut earlier = best;
    while steps < effort.most_steps && !is_clearly_above(best, cutoff) {
        steps += 1;
        if steps % effort.window == 0 {
            if (best - earlier) * effort.horizon <= (cutoff - best).abs() {
                break;
            }
            earlier = best;
        }
        if steps % 8 == 1 && !may_go_on(best) {
            break;
        }
        let is_blocked = |index: usize| {
            let at = point.multipliers[index];
            let [least, most] = ranges[index];
            if direction[index] > 0.0 { at >= most } else { at <= least }
        };
        let square = |index: usize| if is_blocked(index) { 0.0 } else { weights[index] * direction[index].powi(2) };
        let norm: f64 = (0..count).map(square).sum();
        if norm < LEAST_NORM {
            break;
        }
        // The step aims at the cutoff, but at no more than a tenth above the best, since the cutoff may be far too
        // high.
        let length = step * (cutoff + 1.0 - best).min(0.1 * best.abs().max(1e-3 * cutoff) + 1.0) / norm;
        for (index, moved) in trial.multipliers.iter_mut().enumerate() {
            let [least, most] = ranges[index];
            *moved = (point.multipliers[index] + length * weights[index] * direction[index]).max(least).min(most);
        }
        let value = dual.evaluate(&trial.multipliers, &mut subgradient, &mut trial.shares);

        // The blend that makes the direction shortest, within limits.
        let (mut along, mut own) = (0.0, 0.0);
        for index in (0..count).filter(|&index| !is_blocked(index)) {
            along += weights[index] * subgradient[index] * direction[index];
            own += weights[index] * subgradient[index].powi(2);
        }
        let blend = ((norm - along) / (norm + own - 2.0 * along).max(1e-300)).clamp(0.02, 0.2);
        for (averages, news) in [(&mut direction, &subgradient), (&mut point.shares, &trial.shares)] {
            averages.iter_mut().zip(news).for_each(|(average, new)| *average += blend * (new - *average));
        }
        if value > best {
            std::mem::swap(&mut point.multipliers, &mut trial.multipliers);
            (best, failures) = (value, 0);
            step = if along >= 0.0 { (step * 1.3).min(2.0) } else { step };
        } else {
            failures += 1;
            step *= if failures % 4 == 0 { 0.66 } else { 1.0 };
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::kernel::testing::seeded;

    const EFFORT: Effort = Effort { step: 0.3, window: 100, horizon: 1e6, most_steps: 3000 };
    const MOST: f64 = 60.0;

    /// The dual of taking one thing from each group for least. Its best value is the sum of each group's cheapest.
    struct Groups {
        costs: Vec<Vec<u32>>,
        /// Each value that was asked for.
        values: Vec<f64>,
    }

    impl Groups {
        fn least_cost(&self) -> f64 {
            self.costs.iter().flat_map(|costs| costs.iter().min()).sum::<u32>().into()
        }

        fn start(&self, multiplier: f64) -> Point {
            Point {
                multipliers: vec![multiplier; self.costs.len()],
                shares: vec![0.0; self.costs.iter().flatten().count()],
            }
        }
    }

    impl Dual for Groups {
        fn range(&self, _: usize) -> [f64; 2] {
            [0.0, MOST]
        }

        fn weight(&self, _: usize) -> f64 {
            1.0
        }

        fn evaluate(&mut self, multipliers: &[f64], subgradient: &mut [f64], shares: &mut [f64]) -> f64 {
            assert!(multipliers.iter().all(|multiplier| (0.0..=MOST).contains(multiplier)));
            let mut value = multipliers.iter().sum();
            subgradient.fill(1.0);
            let things =
                self.costs.iter().enumerate().flat_map(|(group, costs)| costs.iter().map(move |&cost| (group, cost)));
            for ((group, cost), share) in things.zip(shares) {
                let reduced = f64::from(cost) - multipliers[group];
                *share = f64::from(reduced < 0.0);
                subgradient[group] -= *share;
                value += *share * reduced;
            }
            self.values.push(value);
            value
        }
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn the_ascent_comes_close_to_the_least_cost(costs in vec(vec(10..50u32, 1..5), 1..7), from in -20.0..80.0) {
            let mut groups = Groups { costs, values: Vec::new() };
            let least = groups.least_cost();
            let mut point = groups.start(from);
            // One ascent may stall, as its averaged direction fades. In a tree the next node goes on from there.
            let [.., value] = [(); 3].map(|()| ascend(&mut groups, &mut point, 1.1 * least, EFFORT, |_| true));
            prop_assert!(0.95 * least <= value && value <= least + 1e-9, "{} for {}", value, least);
            let mut subgradient = point.multipliers.clone();
            prop_assert_eq!(groups.evaluate(&point.multipliers, &mut subgradient, &mut point.shares), value);
        }

        #[test]
        fn the_ascent_ends_at_the_first_value_above_the_cutoff(costs in vec(vec(10..50u32, 1..5), 1..7)) {
            let mut groups = Groups { costs, values: Vec::new() };
            let cutoff = groups.least_cost() / 2.0;
            let mut point = groups.start(0.0);
            let value = ascend(&mut groups, &mut point, cutoff, EFFORT, |_| true);
            prop_assert_eq!(groups.values.pop(), Some(value));
            prop_assert!(value > cutoff && groups.values.iter().all(|&earlier| !is_clearly_above(earlier, cutoff)));
        }
    }

    #[test]
    fn an_ascent_that_may_not_go_on_stays_at_its_start() {
        let mut groups = Groups { costs: vec![vec![10, 20]], values: Vec::new() };
        let mut point = groups.start(3.0);
        assert_eq!(ascend(&mut groups, &mut point, 11.0, EFFORT, |_| false), 3.0);
        assert_eq!(point.multipliers, [3.0]);
    }
}
