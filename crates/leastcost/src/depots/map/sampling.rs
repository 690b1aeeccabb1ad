//! A plan and a bound for more points than lists could hold, by column generation.
//!
//! The multipliers are found for a sample of the candidates. All candidates are then priced straight from their
//! coordinates, which gives a bound for the whole problem, and those that save most join the sample.
//!
//! That bound is in floats, and is lowered by margins. With `u = 2⁻⁵³` and `n` sites:
//!
//! - A haul's steps are never overstated, by [`CHORD_MARGIN`].
//! - A saving is a sum over at most `n` clients, and the bound is a sum over at most `n` candidates. That loses at most
//!   `2nu` of each building cost and saving, which [`VALUE_MARGIN`] covers.
//! - A client's gain at one depot is off by at most `2u` of its multiplier, and it gains at no more than `n`. The sum
//!   of the multipliers adds `nu`, and [`MULTIPLIER_MARGIN`] covers those `3nu`.

use super::alternation;
use super::bounding::{Purpose, Search};
use super::distances::Space;
use super::root::Root;
use super::scaled::Scaled;
use super::tiles::{STRETCH, TILE, apart, arrange, circle};
use crate::kernel::best_k::keep_least;
use crate::kernel::shared_sort::SharedSort;
use crate::limits::Budget;
use crate::search::directed::below;

/// Fewer pairs of a client and a candidate need no sample.
const MANY_PAIRS: usize = 100_000_000;
const SAMPLED_PER_DEPOT: usize = 20;
/// The depots that are expected if nothing limits them.
const USUAL_DEPOTS: usize = 150;
const MOST_ROUNDS: usize = 20;
/// The search for a plan takes longer than the rest of a round.
const ROUNDS_PER_PLAN: usize = 8;

/// The margins hold up to this `n`, at which `nu` is 4.5e-9.
const MOST_SITES: usize = 40_000_000;
const VALUE_MARGIN: f64 = 1e-8;
const MULTIPLIER_MARGIN: f64 = 1e-7;
/// A straight line is shortened by this share of the largest coordinate. It is 9,000 roundings, and a line takes
/// under 50.
const CHORD_MARGIN: f64 = 1e-12;

impl Scaled<'_> {
    /// Offers plans, and returns a lower bound, if the problem is of this kind.
    pub(super) fn sample(&self, budget: &Budget<'_>, search: &mut Search<'_>) -> Option<f64> {
        let count = self.candidates.len();
        let depots = if self.max_depots < count { self.max_depots.max(5) } else { USUAL_DEPOTS };
        let stride = count / (SAMPLED_PER_DEPOT * depots);
        if self.spots.is_empty()
            || self.has_capacities()
            || self.clients.len().saturating_mul(count) < MANY_PAIRS
            || stride < 3
            || self.spots.len() > MOST_SITES
        {
            return None;
        }
        // Cells of candidates that lie together, each of which gives the sample its best at a time.
        let mut order = self.candidates.clone();
        arrange(&mut order, &self.spots, stride);
        let order: Vec<_> = order.iter().map(|site| self.candidates.partition_point(|other| other < site)).collect();
        let mut is_sampled: Vec<_> = (0..count).map(|candidate| self.is_required(candidate)).collect();
        for cell in order.chunks(stride) {
            let sites: Vec<_> = cell.iter().map(|&candidate| self.candidates[candidate]).collect();
            let middle = circle(&sites, &self.spots).0;
            let rank =
                |&&own: &&usize| (&self.builds[own], apart(&middle, &self.spots[self.candidates[own]]).to_bits());
            cell.iter().min_by_key(rank).into_iter().for_each(|&candidate| is_sampled[candidate] = true);
        }
        let mut root = Root::new(self, budget, 3 * SAMPLED_PER_DEPOT);
        let mut bound = 0.0_f64;
        for round in 0..MOST_ROUNDS {
            let sample: Vec<_> = (0..count).filter(|&candidate| is_sampled[candidate]).collect();
            // The sample's own bound is none for the problem.
            let is_raised = search.aside(|search| {
                let Ok(Some((core, mut point))) = root.narrow(&sample, search) else { return false };
                let has_plan = search.best().is_some();
                if has_plan {
                    root.raise(&core, &mut point, Purpose::Sample, search);
                }
                if has_plan && round % ROUNDS_PER_PLAN == 0 {
                    let (open, _) = self.rounding(&core, &point.shares, search);
                    self.try_plan(&open, search);
                    alternation::improve(self, &open, search);
                }
                has_plan
            });
            let Some(values) = is_raised.then(|| self.price(&root.multipliers, search)).flatten() else { break };
            let (proven, _) = self.bound(&root.multipliers, &values, |_| true);
            let (_, margin) = self.bound(&root.multipliers, &values, |candidate| is_sampled[candidate]);
            bound = bound.max(proven);
            let Some((_, open)) = search.best().filter(|_| !search.settles_for(bound)) else { break };
            if open.len() > 2 * depots {
                break;
            }
            let best = |cell: &[usize]| {
                let unsampled =
                    cell.iter().copied().filter(|&candidate| !is_sampled[candidate] && values[candidate] < margin);
                unsampled.min_by(|&one, &other| values[one].total_cmp(&values[other]))
            };
            let mut joining: Vec<_> = order.chunks(stride).filter_map(best).collect();
            joining.order_by(|&one, &other| values[one].total_cmp(&values[other]));
            joining.iter().take(5 * depots).chain(open).for_each(|&candidate| is_sampled[candidate] = true);
            root.lengthen(5);
        }
        Some(bound)
    }

    /// Each candidate's building cost less its saving, at most.
    fn price(&self, multipliers: &[f64], search: &Search<'_>) -> Option<Vec<f64>> {
        // Adding this and taking it away rounds to the nearest whole number, and with half a step off, down.
        const WHOLE: f64 = (3u64 << 51) as f64;
        // An arc is at least its chord c, and c³ over six times the diameter's square.
        let (bend, reach) = match &self.problem.metric.space {
            Space::Sphere(sphere) => (1.0 / (6.0 * sphere.diameter * sphere.diameter).max(1.0), self.reach as f64),
            _ => (0.0, self.reach as f64),
        };
        let slack = 0.5 + CHORD_MARGIN * self.spots.iter().flatten().fold(1.0, |most: f64, part| most.max(part.abs()));
        let mut savings = vec![0.0; self.candidates.len()];
        for (tile, first) in self.clients.chunks(TILE).zip((0..).step_by(TILE)) {
            let rates: Vec<_> =
                self.goods[first..][..tile.len()].iter().map(|goods| below(&(goods * &self.rate))).collect();
            let (middle, radius) = circle(tile, &self.spots);
            let widest = rates
                .iter()
                .zip(&multipliers[first..])
                .map(|(rate, multiplier)| multiplier / rate)
                .fold(0.0, f64::max)
                .min(reach);
            let spot = |&candidate: &usize| &self.spots[self.candidates[candidate]];
            let near: Vec<_> =
                (0..savings.len()).filter(|own| apart(&middle, spot(own)) <= widest * STRETCH + radius).collect();
            let [xs, ys, zs] = [0, 1, 2].map(|axis| Vec::from_iter(near.iter().map(|own| spot(own)[axis])));
            let mut gains = vec![0.0; near.len()];
            for ((&site, rate), multiplier) in tile.iter().zip(rates).zip(&multipliers[first..]) {
                let own = self.spots[site];
                for (((gain, &x), &y), &z) in gains.iter_mut().zip(&xs).zip(&ys).zip(&zs) {
                    let chord = apart(&own, &[x, y, z]);
                    let steps = chord + bend * chord * chord * chord - slack + WHOLE - WHOLE;
                    let more = multiplier - rate * if steps > 0.0 { steps } else { 0.0 };
                    *gain += if more > 0.0 && steps <= reach { more } else { 0.0 };
                }
            }
            near.iter().zip(gains).for_each(|(&candidate, gain)| savings[candidate] += gain);
            search.may_go_on().then_some(())?;
        }
        Some(
            savings
                .iter()
                .zip(&self.builds)
                .map(|(saving, build)| below(build) * (1.0 - VALUE_MARGIN) - saving * (1.0 + VALUE_MARGIN))
                .collect(),
        )
    }

    /// The Lagrangian bound with some of the candidates, and the value that another must beat to lower it.
    fn bound(&self, multipliers: &[f64], values: &[f64], is_among: impl Fn(usize) -> bool) -> (f64, f64) {
        let (required, free): (Vec<_>, Vec<_>) =
            (0..values.len()).filter(|&own| is_among(own)).partition(|&own| self.is_required(own));
        let mut best: Vec<_> = free.iter().map(|&own| values[own]).filter(|&value| value < 0.0).collect();
        let runner_up = keep_least(&mut best, self.max_depots - required.len(), f64::total_cmp);
        let chosen: f64 = required.iter().map(|&own| &values[own]).chain(&best).sum();
        (multipliers.iter().sum::<f64>() * (1.0 - MULTIPLIER_MARGIN) + chosen, runner_up.unwrap_or(0.0))
    }
}
