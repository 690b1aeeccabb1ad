//! The whole method: balance, then search with ever more room above the bound.
//!
//! A round looks at every plan within its room. Little room leaves few sources a choice, so it is quick. A round
//! that finds a plan has found the cheapest, and one that finds none has raised the lower bound.

use super::balance::{Balance, balance};
use super::cost::{CostSum, base_cost};
use super::count::bound_by_count;
use super::curve::{Curve, bytes_of};
use super::excess::{MARGIN, exactly};
use super::node::leeway;
use super::plan::{Plan, Reason};
use super::problem::Problem;
use super::repair::repair;
use super::search::{Search, Stopped};
use super::shortlist::Shortlist;
use crate::limits::Budget;
use crate::number::Int;
use crate::{Number, Outcome};

/// How much more room a round has than the one before, as a rule.
const GROWTH: f64 = 3.0;
const FASTEST_GROWTH: f64 = 12.0;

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
    let ended = run(&mut search, &curves, &target, &balance);
    let plan = search.best.as_ref().map(|best| plan(&curves, &best.moved, &best.cost));
    match ended {
        Err(Stopped) if !search.is_finished() => {
            Some(Outcome::Stopped { plan, lower_bound: total(&search.lower_bound) })
        }
        _ => plan.map(Outcome::Optimal),
    }
}

fn run<T: Int>(search: &mut Search<T>, curves: &[Curve<T>], target: &T, balance: &Balance<T>) -> Result<(), Stopped> {
    let bound = balance.residual_cost();
    let shortlist = Shortlist::new(curves, balance);
    let among_all = || repair(curves, &Vec::from_iter(0..curves.len()), balance);
    if let Some(moves) = shortlist.likeliest().and_then(|places| repair(curves, &places, balance)).or_else(among_all) {
        let mut cost = CostSum::default();
        moves.iter().for_each(|(place, amount)| cost.add(&curves[*place], amount));
        search.offer(cost.over(&T::ONE), || moves);
    }
    search.spend(0, 0)?;
    if let Some(by_count) = bound_by_count(curves, target, || search.spend(0, bytes_of(curves)).is_ok()) {
        search.raise_lower_bound(by_count);
    }

    let above_bound = |cost: &Number| (cost - &bound).to_f64() * MARGIN;
    let (mut room, mut growth, mut last_work) = (above_bound(&search.lower_bound), GROWTH, 0);
    let mut most_excess = None;
    while !search.is_finished() {
        search.spend(0, 0)?;
        let ceiling = &bound + exactly(room);
        let (core, work_before) = (shortlist.core(room), search.work);
        let size = core.curves.len();
        if let Err(stopped) = search.explore(core, ceiling.clone()) {
            search.try_once_more(|best| shortlist.core(above_bound(best)));
            return Err(stopped);
        }
        let gap = search.best.as_ref().map(|best| above_bound(&best.cost));
        let widest = gap.unwrap_or_else(|| *most_excess.get_or_insert_with(|| shortlist.most_excess()));
        if room >= widest {
            break;
        }
        search.rule_out(ceiling);

        // While more room brings little more work, hurry. With ties all round, little room saves nothing.
        let work = search.work - work_before;
        growth =
            if room > 0.0 && work <= last_work + last_work / 4 { (growth * 2.0).min(FASTEST_GROWTH) } else { GROWTH };
        last_work = work;
        let all_tie = room == 0.0 && 2 * size > curves.len() && work < 32 * size && search.branchings == 0;
        room = match gap {
            Some(gap) if all_tie => gap,
            _ if room > 0.0 => room * growth,
            _ => shortlist.first_room().unwrap_or(widest / 64.0).max(gap.unwrap_or(0.0) / 65536.0),
        };
        room = if room > 0.0 && room * 1.5 < widest { room } else { widest };
    }
    Ok(())
}
