//! How a sweep goes through a node: which curves move together, in what order, and which close the total.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd};

use super::balance::Balance;
use super::curve::{Curve, MARGIN, Piece, Price};
use crate::number::Int;

/// Beyond this, exact sums on a common denominator are slower than branching.
const MAX_DENOMINATOR_BITS: usize = 768;

/// Curves that the sweep moves as one: all the ladders with one step, or a single other curve.
pub(super) struct Mover<T> {
    pub(super) places: Vec<usize>,
    /// For ladders, the step between their amounts.
    pub(super) rung: Option<T>,
    /// Every move is a multiple of this.
    pub(super) spacing: T,
    /// How far it need move, down and up.
    pub(super) reach: [T; 2],
    /// No move down, or up, has less excess per unit.
    pub(super) slope: [f64; 2],
    /// No move has less excess.
    pub(super) cheapest: f64,
}

pub(super) struct Layout<'a, T> {
    pub(super) curves: &'a [Curve<T>],
    pub(super) price: &'a Price<T>,
    pub(super) residual: &'a T,
    pub(super) movers: Vec<Mover<T>>,
    /// Takes what a state leaves over, so its amounts are looked up and never listed.
    pub(super) closer: Option<Mover<T>>,
    /// A multiple of every curve's denominator.
    pub(super) denominator: IBig,
}

impl<'a, T: Int> Layout<'a, T> {
    /// Fails, with the places of the curves to blame, if some mover has more than about `allowance` amounts.
    pub(super) fn new(curves: &'a [Curve<T>], balance: &'a Balance<T>, allowance: f64) -> Result<Self, Vec<usize>> {
        let Balance { price, residual, .. } = balance;
        let (mut ladders, mut others): (Vec<_>, Vec<_>) =
            (0..curves.len()).partition(|&place| curves[place].is_ladder());
        let mut wide: Vec<_> = others.extract_if(.., |place| listing_cost(&curves[*place]) > allowance).collect();
        let dome = wide.pop_if(|place| curves[*place].pieces.len() == 1);
        if !wide.is_empty() {
            return Err(wide.into_iter().chain(dome).collect());
        }
        let blame = || Vec::from_iter(dome);

        ladders.sort_by_cached_key(|&place| curves[place].spacing());
        let by_rung = ladders.chunk_by(|&left, &right| curves[left].spacing() == curves[right].spacing());
        let groups = by_rung.chain(others.chunks(1)).chain(dome.as_slice().chunks(1));
        let mut movers: Vec<_> = groups.map(|places| Mover::new(curves, places, price)).collect();
        shorten_ladders(&mut movers, curves, residual);

        let widest = || {
            let has_surplus = |mover: &Mover<T>| mover.places.iter().any(|&place| curves[place].is_surplus);
            let size = |mover: &Mover<T>| mover.rungs() + if has_surplus(mover) { allowance } else { 0.0 };
            (0..movers.len()).filter(|&at| movers[at].rung.is_some()).max_by_key(|&at| size(&movers[at]) as u64)
        };
        let closer = if dome.is_some() { movers.pop() } else { widest().map(|at| movers.remove(at)) };
        let too_long = |mover: &Mover<T>, rungs: f64| rungs > 32.0 * allowance + 128.0 * mover.places.len() as f64;
        if movers.iter().any(|mover| too_long(mover, mover.rungs()))
            || closer.as_ref().is_some_and(|closer| too_long(closer, closer.distinct_rungs(curves)))
        {
            return Err(blame());
        }
        let denominator = common_denominator(curves).ok_or_else(blame)?;
        Ok(Self { curves, price, residual, movers: ordered(movers, residual), closer, denominator })
    }
}

impl<T: Int> Mover<T> {
    fn new(curves: &[Curve<T>], places: &[usize], price: &Price<T>) -> Self {
        let first = &curves[places[0]];
        let spacing = first.spacing();
        let (mut reach, mut slope, mut cheapest) = ([T::ZERO; 2], [f64::INFINITY; 2], f64::INFINITY);
        for curve in places.iter().map(|&place| &curves[place]) {
            let (base, excess) = (&curve.base, curve.excess(price));
            reach[0] += &base.minus(curve.low());
            reach[1] += &curve.high().minus(base);
            cheapest = cheapest.min(excess.cheapest_move() / MARGIN);
            for piece in &curve.pieces {
                let on_piece = excess.on(piece);
                // Excess per unit is least at an end of a straight piece or dome, and next to the base in its bowl.
                // In any other bowl it is at least the least excess over the longest move.
                let floor = (piece.is_bowl() && !piece.contains(base)).then(|| on_piece.lowest(&curve.step).0);
                let amounts = [piece.low.clone(), piece.high.clone(), base.minus(&curve.step), base.plus(&curve.step)];
                for amount in amounts.iter().filter(|&amount| amount != base && piece.contains(amount)) {
                    let least = excess.roughly(&floor.clone().unwrap_or_else(|| on_piece.at(amount)));
                    let side = &mut slope[usize::from(amount > base)];
                    *side = side.min(least / amount.minus(base).to_f64().abs() / MARGIN);
                }
            }
        }
        Self {
            places: places.to_vec(),
            rung: first.is_ladder().then(|| spacing.clone()),
            spacing,
            reach,
            slope,
            cheapest,
        }
    }

    /// How many steps a ladder has; 0 for any other mover.
    fn rungs(&self) -> f64 {
        self.rung.as_ref().map_or(0.0, |rung| self.reach[0].plus(&self.reach[1]).to_f64() / rung.to_f64())
    }

    /// At most how many of them differ in excess.
    fn distinct_rungs(&self, curves: &[Curve<T>]) -> f64 {
        let bowls = self.places.iter().map(|&place| &curves[place]).filter(|curve| curve.pieces[0].is_bowl());
        let in_bowls = bowls.map(|curve| curve.high().minus(curve.low()).to_f64() / curve.spacing().to_f64());
        in_bowls.sum::<f64>().min(self.rungs())
    }
}

/// The curve's amounts. Those in a bowl count for more, as each can combine with every state.
fn listing_cost<T: Int>(curve: &Curve<T>) -> f64 {
    let of_piece = |piece: &Piece<T>| {
        piece.high.minus(&piece.low).to_f64() / curve.step.to_f64() * if piece.is_bowl() { 8.0 } else { 1.0 }
    };
    curve.pieces.iter().map(of_piece).sum()
}

/// Limits each ladder to what some cheapest plan needs, however large the amounts are.
///
/// Say that a ladder with step `m` goes up, and that `longest` is the longest step of any. Among any `m` steps down
/// on other ladders, some sum to a multiple of `m`, at most `m · longest`. Undoing those and as much of the way up
/// adds no excess. So a ladder need not go further than that, plus the residual and all that the other curves reach.
/// Nor can it go further than the rest can make up for. The surplus stays whole, as the sweep relies on that.
fn shorten_ladders<T: Int>(movers: &mut [Mover<T>], curves: &[Curve<T>], residual: &T) {
    let Some(longest) = movers.iter().filter_map(|mover| mover.rung.clone()).max() else { return };
    let unit = movers.iter().flat_map(|mover| &mover.rung).fold(T::ZERO, |unit, rung| unit.common_divisor(rung));
    let longest = longest.div_floor(&unit);
    for side in 0..2 {
        let start = if side == 1 { residual.clone() } else { -residual.clone() };
        let add = |total: T, mover: &Mover<T>| total + &mover.reach[1 - side];
        let by_all = movers.iter().fold(start.clone(), add);
        let by_curves = movers.iter().filter(|mover| mover.rung.is_none()).fold(start, add).max(T::ZERO);
        for mover in movers.iter_mut() {
            let Some(rung) = &mover.rung else { continue };
            let mut reach = by_all.minus(&mover.reach[1 - side]).clamp(T::ZERO, mover.reach[side].clone());
            let keeps_surplus = side == 0 && mover.places.iter().any(|&place| curves[place].is_surplus);
            if !keeps_surplus && T::cmp_products(rung, &longest, &reach.minus(&by_curves), &T::ONE).is_lt() {
                reach = rung.times(&longest) + &by_curves;
            }
            mover.reach[side] = reach.minus(&reach.modulo(rung));
        }
    }
}

fn common_denominator<T: Int>(curves: &[Curve<T>]) -> Option<IBig> {
    let mut denominators: Vec<_> = curves.iter().map(|curve| &curve.denominator).collect();
    denominators.sort_unstable();
    denominators.dedup();
    denominators.into_iter().map(T::to_big).try_fold(IBig::ONE, |common, denominator| {
        let missing = &denominator / (&common).gcd(&denominator);
        Some(common * missing).filter(|common| common.bit_len() <= MAX_DENOMINATOR_BITS)
    })
}

/// Takes the flattest mover down and the flattest up by turns, so that what is left soon costs much in either direction.
fn ordered<T: Int>(movers: Vec<Mover<T>>, residual: &T) -> Vec<Mover<T>> {
    let mut turn = vec![usize::MAX; movers.len()];
    for side in 0..2 {
        let mut order: Vec<_> = (0..movers.len()).filter(|&at| movers[at].slope[side].is_finite()).collect();
        order.sort_by(|&left, &right| movers[left].slope[side].total_cmp(&movers[right].slope[side]));
        order.into_iter().enumerate().for_each(|(rank, at)| turn[at] = turn[at].min(2 * rank + side));
    }
    let shared = cheap_spacing(&movers, residual);
    let mut keyed: Vec<_> = turn.into_iter().zip(movers).collect();
    keyed.sort_by_cached_key(|(turn, mover)| (mover.spacing.modulo(&shared) == T::ZERO, *turn));
    keyed.into_iter().map(|(_, mover)| mover).collect()
}

/// A spacing that the cheap movers share and the residual lacks, or else 1.
///
/// Then one of the dear movers must move. With those first, the sweep knows their excess before it tries the rest.
fn cheap_spacing<T: Int>(movers: &[Mover<T>], residual: &T) -> T {
    let mut order: Vec<_> = movers.iter().collect();
    order.sort_by(|left, right| left.cheapest.total_cmp(&right.cheapest));
    let mut shared = T::ZERO;
    for (count, mover) in order.iter().enumerate() {
        let next = shared.common_divisor(&mover.spacing);
        if residual.modulo(&next) == T::ZERO {
            let is_no_accident = count >= 12 || (count >= 2 && mover.cheapest > 16.0 * order[count / 2].cheapest);
            return if is_no_accident { shared } else { T::ONE };
        }
        shared = next;
    }
    T::ONE
}
