//! The whole method: balance, then search with ever more room above the bound.
//!
//! A round looks at every plan within its room. Little room leaves few sources a choice, so it is quick. A round
//! that finds a plan has found the cheapest, and one that finds none has raised the lower bound.

use dashu_ratio::RBig;

use super::balance::{Balance, balance};
use super::curve::{CostSum, Curve, MARGIN, base_cost};
use super::node::{Node, leeway};
use super::plan::{Plan, Reason};
use super::problem::Problem;
use super::repair::repair;
use super::search::{Search, Stopped};
use crate::limits::Budget;
use crate::number::Int;
use crate::{Number, Outcome};

/// The first round with any room gives about this many sources a choice.
const FIRST_CORE: usize = 12;
const GROWTH: f64 = 3.0;

/// `None` if it is proven that no amounts meet the goal.
pub(super) fn solve<T: Int>(problem: &Problem, budget: &Budget) -> Option<Outcome<Plan, Reason>> {
    let scaling = &problem.scaling;
    let mut curves = scaling.curves::<T>(problem)?;
    let target: T = scaling.amounts.to_int(&problem.quantity);
    leeway(&curves, &target)?;
    let balance = balance(&mut curves, &target);

    let scale: T = scaling.costs.to_int(&1.into());
    let unscale = Number::ratio(&T::ONE, &scale);
    let base_cost = base_cost(&curves);
    let marginal_cost = balance.as_ref().map(|Balance { price, .. }| {
        Number::ratio(&price.rise, &price.run) * Number::ratio(&scaling.amounts.to_int(&1.into()), &scale)
    });
    let total = |extra: &Number| base_cost.over(&scale) + extra * &unscale;
    let plan = |curves: &[Curve<T>], moved: &[(usize, T)], extra: &Number| {
        let mut amounts: Vec<_> = curves.iter().map(|curve| scaling.amounts.to_number(&curve.base)).collect();
        moved.iter().for_each(|(source, amount)| amounts[*source] = scaling.amounts.to_number(amount));
        amounts.truncate(problem.sources.len());
        Plan::new(problem, amounts, total(extra), marginal_cost.clone())
    };
    let Some(balance) = balance.filter(|balance| balance.residual != T::ZERO) else {
        return Some(Outcome::Optimal(plan(&curves, &[], &Number::ZERO)));
    };

    // From here on, costs count from those of the bases, so that sums skip every source that stays put.
    for curve in &mut curves {
        let level = curve.at(&curve.base);
        curve.pieces.iter_mut().for_each(|piece| piece.constant -= &level);
    }
    let rough_base = base_cost.roughly();
    let real = |extra: f64| (rough_base + extra) / scale.to_f64();
    let report = |best: Option<f64>, lower_bound: f64| budget.report(best.map(real), real(lower_bound));
    let mut search = Search::new(&curves, balance.residual_cost(), budget, &report);
    let ended = run(&mut search, &curves, &balance);
    let plan = search.best.as_ref().map(|best| plan(&curves, &best.moved, &best.cost));
    match ended {
        Ok(()) => plan.map(Outcome::Optimal),
        Err(Stopped) => Some(Outcome::Stopped { plan, lower_bound: total(&search.lower_bound) }),
    }
}

fn run<T: Int>(search: &mut Search<T>, curves: &[Curve<T>], balance: &Balance<T>) -> Result<(), Stopped> {
    let bound = balance.residual_cost();
    if let Some(moves) = repair(curves, balance) {
        let mut cost = CostSum::default();
        moves.iter().for_each(|(place, amount)| cost.add(&curves[*place], amount));
        search.offer(cost.over(&T::ONE), || moves);
    }
    let cheapest_moves: Vec<f64> = curves.iter().map(|curve| curve.excess(&balance.price).cheapest_move()).collect();
    let gap = |search: &Search<T>| search.best.as_ref().map(|best| (&best.cost - &bound).to_f64() * MARGIN);
    let (mut room, mut growth, mut last_work) = (0.0, GROWTH, 0);
    let mut most_excess = None;
    loop {
        let ceiling = &bound + Number::from_big(RBig::try_from(room).expect("the room is finite"));
        let work = search.work;
        search.explore(core(curves, balance, &cheapest_moves, room), ceiling.clone())?;
        let widest = gap(search).unwrap_or_else(|| *most_excess.get_or_insert_with(|| most(curves, balance)));
        if room >= widest || search.is_settled_by(&ceiling) {
            return Ok(());
        }
        search.raise_lower_bound(ceiling);

        // While more room brings little more work, hurry.
        let work = search.work - work;
        growth = if room > 0.0 && work <= last_work + last_work / 4 { growth * 2.0 } else { GROWTH };
        last_work = work;
        room = if room > 0.0 { room * growth } else { first_room(&cheapest_moves, gap(search)) };
        room = if room * 1.5 < widest { room } else { widest };
    }
}

/// The curves that have a choice within `room`, and only those choices.
fn core<T: Int>(curves: &[Curve<T>], balance: &Balance<T>, cheapest_moves: &[f64], room: f64) -> Node<T> {
    let movable = curves.iter().zip(cheapest_moves).filter(|&(_, &cheapest)| cheapest <= room * MARGIN);
    let curves: Vec<_> = movable.map(|(curve, _)| curve.excess(&balance.price).narrowed(room)).collect();
    let target = curves.iter().fold(balance.residual.clone(), |target, curve| target + &curve.base);
    Node { curves, target, settled: Vec::new(), spent: Number::ZERO }
}

fn first_room(cheapest_moves: &[f64], gap: Option<f64>) -> f64 {
    let mut costly: Vec<f64> = cheapest_moves.iter().copied().filter(|&excess| excess.is_normal()).collect();
    if costly.is_empty() {
        return gap.map_or(1.0, |gap| gap / 64.0);
    }
    // Among few sources, the dearer moves say nothing about the gap.
    let rank = FIRST_CORE.min(costly.len() / 8);
    let room = *costly.select_nth_unstable_by(rank, f64::total_cmp).1;
    gap.map_or(room, |gap| room.max(gap / 65536.0))
}

/// No plan has more excess than this. A piece's excess is at most the sum of its terms' sizes.
fn most<T: Int>(curves: &[Curve<T>], balance: &Balance<T>) -> f64 {
    let of_curve = |curve: &Curve<T>| {
        let excess = curve.excess(&balance.price);
        let far = curve.high().to_f64().max(-curve.low().to_f64());
        let of_piece = curve.pieces.iter().map(|piece| excess.on(piece)).map(|piece| {
            let [constant, linear, square] =
                [piece.constant, piece.linear, piece.square].map(|term| excess.roughly(&term).abs());
            constant + (linear + square * far) * far
        });
        of_piece.fold(0.0, f64::max)
    };
    2.0 * curves.iter().map(of_curve).sum::<f64>()
}
