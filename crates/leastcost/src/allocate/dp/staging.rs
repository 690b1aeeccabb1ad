//! The stages of a node: which curves move together, in what order, and which complete the total.

use dashu_int::IBig;
use dashu_int::ops::Gcd;

use super::interior::Deferred;
use super::proximity::limit_by_proximity;
use super::stage::Stage;
use crate::allocate::model::Curve;
use crate::allocate::relax::{Multiplier, Relaxation};
use crate::kernel::shared_sort::SharedSort;
use crate::number::Int;

/// Beyond this, exact sums on a common denominator are slower than branching.
const MAX_DENOMINATOR: f64 = 1e200;

pub(crate) struct Staging<'a, T> {
    pub(super) curves: &'a [Curve<T>],
    pub(super) multiplier: &'a Multiplier<T>,
    pub(super) residual: &'a T,
    pub(super) stages: Vec<Stage<T>>,
    /// The convex curves that take what a state leaves over, so their amounts are looked up and never listed.
    pub(super) last_stage: Option<Stage<T>>,
    /// Or else interior amounts that do so.
    pub(super) deferred: Option<&'a Deferred<T>>,
    /// A multiple of every curve's denominator.
    pub(super) denominator: IBig,
}

impl<'a, T: Int> Staging<'a, T> {
    /// Fails, with the places of the curves to blame, if some stage has more than about `allowance` amounts.
    pub(crate) fn new(
        curves: &'a [Curve<T>],
        deferred: Option<&'a Deferred<T>>,
        relaxation: &'a Relaxation<T>,
        gap: f64,
        allowance: f64,
    ) -> Result<Self, Vec<usize>> {
        let Relaxation { multiplier, residual, .. } = relaxation;
        let movable = (0..curves.len()).filter(|&place| curves[place].low() < curves[place].high());
        let (mut convex, others): (Vec<_>, Vec<_>) = movable.partition(|&place| curves[place].is_convex());
        check_listing(curves, &others, allowance)?;

        convex.sort_by_cached_key(|&place| curves[place].spacing());
        let by_step = convex.chunk_by(|&left, &right| curves[left].spacing() == curves[right].spacing());
        let mut stages: Vec<_> =
            by_step.chain(others.chunks(1)).map(|places| Stage::new(curves, places, multiplier)).collect();
        let beside = deferred.map_or([T::ZERO; 2], |deferred| deferred.reach.clone());
        limit_by_proximity(&mut stages, curves, [beside[1].minus(residual), beside[0].plus(residual)]);

        let widest = || {
            let has_surplus = |stage: &Stage<T>| stage.places.iter().any(|&place| curves[place].is_surplus);
            let size = |stage: &Stage<T>| stage.steps() + if has_surplus(stage) { allowance } else { 0.0 };
            (0..stages.len()).filter(|&at| stages[at].convex_step.is_some()).max_by_key(|&at| size(&stages[at]) as u64)
        };
        let last_stage = if deferred.is_some() { None } else { widest().map(|at| stages.remove(at)) };
        let too_long = |stage: &Stage<T>, steps: f64| steps > 32.0 * allowance + 128.0 * stage.places.len() as f64;
        if stages.iter().any(|stage| too_long(stage, stage.steps()))
            || last_stage.as_ref().is_some_and(|last| too_long(last, last.distinct_steps(curves)))
        {
            return Err(Vec::new());
        }
        // Long convex stages multiply the states. That is worth it to round packs, which branching does badly.
        let long_stages =
            stages.iter().map(|stage| stage.steps() / stage.places.len() as f64).filter(|&steps| steps > 8.0);
        if long_stages.product::<f64>() > 32.0 * allowance && !relaxation.splits_a_pack(curves) {
            return Err(Vec::new());
        }
        // The gap, in the programme's units, must also have a float.
        let largest = MAX_DENOMINATOR.min(1e300 / (1.0 + gap) / multiplier.run.to_f64());
        let denominator = common_denominator(curves, largest).ok_or_else(Vec::new)?;
        Ok(Self { curves, multiplier, residual, stages: ordered(stages, residual), last_stage, deferred, denominator })
    }

    /// How far the last stage or an interior amount can go, down or up.
    pub(super) fn completion_reach(&self, side: usize) -> T {
        let reach = self.last_stage.as_ref().map(|last| &last.reach).or(self.deferred.map(|deferred| &deferred.reach));
        reach.map_or(T::ZERO, |reach| reach[side].clone())
    }

    /// What divides every need that they can take.
    pub(super) fn completion_spacing(&self) -> T {
        let spacing = self.last_stage.as_ref().map(|last| &last.spacing);
        spacing.or(self.deferred.map(|deferred| &deferred.step)).cloned().unwrap_or_default()
    }
}

/// Fails with the places whose amounts are too many to list. Those in convex pieces count for more, and add up:
/// branching settles them quickly, while the programme must try each of their amounts on every state.
fn check_listing<T: Int>(curves: &[Curve<T>], places: &[usize], allowance: f64) -> Result<(), Vec<usize>> {
    let steps = |place: usize, is_convex: bool| -> f64 {
        let pieces = curves[place].pieces.iter().filter(|piece| piece.is_strictly_convex() == is_convex);
        pieces.map(|piece| piece.steps(&curves[place].step)).sum()
    };
    let convex_pieces_fit = places.iter().map(|&place| steps(place, true)).sum::<f64>() <= 2.0 * allowance;
    let is_wide = |&place: &usize| {
        let convex_steps = steps(place, true);
        steps(place, false) + 8.0 * convex_steps > allowance || (convex_steps > 0.0 && !convex_pieces_fit)
    };
    let wide: Vec<_> = places.iter().copied().filter(is_wide).collect();
    if wide.is_empty() { Ok(()) } else { Err(wide) }
}

fn common_denominator<T: Int>(curves: &[Curve<T>], largest: f64) -> Option<IBig> {
    let mut denominators: Vec<_> = curves.iter().map(|curve| &curve.denominator).collect();
    denominators.sort_unstable();
    denominators.dedup();
    denominators.into_iter().map(T::to_big).try_fold(IBig::ONE, |common, denominator| {
        let missing = &denominator / (&common).gcd(&denominator);
        Some(common * missing).filter(|common| Int::to_f64(common) <= largest)
    })
}

/// Takes the flattest stage down and the flattest up by turns, so that what is left soon costs much in either
/// direction.
fn ordered<T: Int>(stages: Vec<Stage<T>>, residual: &T) -> Vec<Stage<T>> {
    let mut turn = vec![usize::MAX; stages.len()];
    for side in 0..2 {
        let mut order: Vec<_> = (0..stages.len()).filter(|&at| stages[at].slope[side].is_finite()).collect();
        // Ties are shuffled. By rising step, their sums would bunch up and miss most totals.
        order.order_by_key(|&at| {
            (stages[at].slope[side].to_bits(), (at as u64).pow(2).wrapping_mul(0x9E37_79B9_7F4A_7C15))
        });
        order.into_iter().enumerate().for_each(|(rank, at)| turn[at] = turn[at].min(2 * rank + side));
    }
    let shared = cheap_spacing(&stages, residual);
    let mut keyed: Vec<_> = turn.into_iter().zip(stages).collect();
    keyed.sort_by_cached_key(|(turn, stage)| (stage.spacing.modulo(&shared) == T::ZERO, *turn));
    keyed.into_iter().map(|(_, stage)| stage).collect()
}

/// A spacing that the cheap stages share and the residual lacks, or else 1.
///
/// Then one of the dear stages must move. With those first, the programme knows their reduced cost before it tries the
/// rest.
fn cheap_spacing<T: Int>(stages: &[Stage<T>], residual: &T) -> T {
    let mut order: Vec<_> = stages.iter().collect();
    order.order_by(|left, right| left.cheapest.total_cmp(&right.cheapest));
    let mut shared = T::ZERO;
    for (count, stage) in order.iter().enumerate() {
        let next = shared.common_divisor(&stage.spacing);
        if residual.modulo(&next) == T::ZERO {
            let is_no_accident = count >= 12 || (count >= 2 && stage.cheapest > 16.0 * order[count / 2].cheapest);
            return if is_no_accident { shared } else { T::ONE };
        }
        shared = next;
    }
    T::ONE
}
