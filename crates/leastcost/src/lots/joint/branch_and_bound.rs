//! Branches on whether a period has a delivery. Once all are decided, the items are independent.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use dashu_int::IBig;

use super::heuristic::Heuristic;
use super::item::{Failure, Solution};
use super::lagrangian::{Halt, Lagrangian};
use super::supplier::{Levels, Supplier, bytes};
use super::{Plan, Reason, diagram};
use crate::limits::Budget;
use crate::number::Int;
use crate::search::directed::{below, least_cost};
use crate::search::{Effort, Open, Point, Relaxation, Search, ascend, branch_and_bound};
use crate::{Number, Outcome};

const AT_ROOT: Effort = Effort { step: 0.1, window: 25, horizon: 30.0, most_steps: usize::MAX };
const BELOW_ROOT: Effort = Effort { step: 0.3, window: 12, horizon: 4.0, most_steps: usize::MAX };
/// The tree solves each item about this often before the diagram gets its turn. Most searches end sooner.
const FIRST_EVALUATIONS: usize = 1500;

pub(super) fn solve<T: Int>(supplier: &Supplier<'_, T>, budget: &Budget<'_>) -> Outcome<Plan, Reason> {
    let (bound, levels) = match each_alone(supplier, budget) {
        Ok(found) => found,
        Err(outcome) => return *outcome,
    };
    let Supplier { items, periods, .. } = supplier;
    let rises = |period: usize, levels: &[T]| {
        levels.get(period).is_some_and(|level| level > levels[..period].last().unwrap_or(&T::ZERO))
    };
    let deliveries = (0..*periods).filter(|&period| levels.iter().any(|levels| rises(period, levels))).count();
    let mut search = Search::new(budget, &supplier.money(&IBig::ONE));
    search.offer(supplier.grains(&(supplier.fees(deliveries) + &bound)), levels);

    // If anything must arrive, one fee is paid.
    let mut bound =
        supplier.grains(&(supplier.fees(items.iter().any(|item| item.first_order.is_some()).into()) + bound));
    let mut fixed = Vec::from_iter(
        (0..*periods).map(|period| (!items.iter().any(|item| item.can_arrive(period))).then_some(false)),
    );
    let is_open = |search: &Search<'_, _>, bound: &IBig| search.best().is_some_and(|(cost, _)| cost > bound);
    let may_improve = |search: &Search<'_, _>, bound: &IBig| {
        is_open(search, bound) && search.may_go_on() && !search.settles_for(below(bound))
    };
    if is_open(&search, &bound) {
        let most_work = diagram::applies(supplier).then(|| FIRST_EVALUATIONS.saturating_mul(supplier.work()));
        bound = search.for_at_most(most_work, |search| explore(supplier, budget, search, &fixed, &bound));
        if most_work.is_some() && may_improve(&search, &bound) {
            diagram::tighten(supplier, budget, &mut search, &mut bound, &mut fixed);
            if may_improve(&search, &bound) {
                bound = explore(supplier, budget, &mut search, &fixed, &bound);
            }
        }
    }
    let plan = supplier.plan(search.best().expect("a plan was offered").1);
    match is_open(&search, &bound) {
        true => Outcome::Stopped { plan: Some(plan), lower_bound: supplier.money(&bound) },
        false => plan.proven(),
    }
}

/// Searches the tree below what is `fixed`, and returns a bound that is at least the one `known`.
fn explore<T: Int>(
    supplier: &Supplier<'_, T>,
    budget: &Budget<'_>,
    search: &mut Search<'_, Levels<T>>,
    fixed: &[Option<bool>],
    known: &IBig,
) -> IBig {
    let Supplier { periods, fee, grain, weights, .. } = supplier;
    let tree = Tree { supplier, budget, abandoned: AtomicU64::new(f64::INFINITY.to_bits()) };
    let whole = (fee.to_f64() / grain.to_f64()).min(1e100);
    let multipliers = weights.iter().flat_map(|weight| vec![weight * whole; *periods]).collect();
    let point = Arc::new(Point { multipliers, shares: vec![0.5; *periods] });
    let root = Open { bound: below(known), node: Node { fixed: fixed.to_vec(), point, is_root: true } };
    let left = branch_and_bound(&tree, root, bytes::<T>(supplier.problem), search);
    let abandoned = Some(f64::from_bits(tree.abandoned.into_inner())).filter(|bound| bound.is_finite());
    let best = search.best().expect("a plan was offered").0.clone();
    left.into_iter().chain(abandoned.map(least_cost)).fold(best, IBig::min).max(known.clone())
}

type Ended = Box<Outcome<Plan, Reason>>;

/// The items' least costs without any fee, and their plans. Or else the outcome, if an item has no proven plan.
fn each_alone<T: Int>(supplier: &Supplier<'_, T>, budget: &Budget<'_>) -> Result<(T, Levels<T>), Ended> {
    let free = vec![Some(T::ZERO); supplier.periods];
    let mut solution = Solution::default();
    let mut total = T::ZERO;
    let mut levels = Vec::new();
    let mut reasons = Vec::new();
    let mut bounds = Vec::<Number>::new();
    for (index, item) in supplier.items.iter().enumerate() {
        match item.solve(&free, &mut solution, budget) {
            Ok(cost) => {
                total += &cost;
                levels.push(solution.levels());
            }
            Err(Failure::Infeasible(reason)) => reasons.push((index, reason)),
            Err(Failure::Stopped(best, bound)) => {
                levels.extend(best);
                bounds.push(bound);
            }
        }
    }
    if !reasons.is_empty() {
        return Err(Outcome::Infeasible(Reason { items: reasons }).into());
    }
    if bounds.is_empty() {
        return Ok((total, levels));
    }
    let plan = (levels.len() == supplier.items.len()).then(|| supplier.plan(&levels));
    bounds.push(supplier.money(&supplier.grains(&total)));
    Err(Outcome::Stopped { plan, lower_bound: bounds.into_iter().sum() }.into())
}

struct Tree<'a, T> {
    supplier: &'a Supplier<'a, T>,
    budget: &'a Budget<'a>,
    /// The bits of the lowest bound of a node in which a limit ended an item's search.
    abandoned: AtomicU64,
}

struct Node {
    fixed: Vec<Option<bool>>,
    point: Arc<Point>,
    is_root: bool,
}

impl<T: Int> Tree<'_, T> {
    fn halt(&self, why: Halt, bound: f64) -> Vec<Open<Node>> {
        if why == Halt::Stopped {
            self.abandoned.fetch_min(bound.abs().to_bits(), Ordering::Relaxed);
        }
        Vec::new()
    }
}

impl<T: Int> Relaxation for Tree<'_, T> {
    type Node = Node;
    type Plan = Levels<T>;

    fn branch(&self, Open { mut bound, node }: Open<Node>, search: &mut Search<'_, Levels<T>>) -> Vec<Open<Node>> {
        let supplier = self.supplier;
        let Node { fixed, point, is_root } = node;
        let mut heuristic = Heuristic::new(supplier, self.budget);
        if !fixed.contains(&None) {
            let open: Vec<_> = fixed.iter().map(|&fixed| fixed == Some(true)).collect();
            return heuristic.offer(&open, search).err().map_or(Vec::new(), |why| self.halt(why, bound));
        }
        let mut point = Arc::unwrap_or_clone(point);
        let failure = Cell::new(None);
        let mut dual = Lagrangian::new(supplier, &fixed, self.budget, &failure);
        let effort = if is_root { AT_ROOT } else { BELOW_ROOT };
        if is_root {
            heuristic.estimate(search);
        }
        // Each cheaper plan is a better target for the steps.
        loop {
            let cutoff = search.cutoff();
            let may_go_on = |value: f64| value <= cutoff && search.may_go_on() && !search.settles_for(value.max(bound));
            ascend(&mut dual, &mut point, cutoff, effort, may_go_on);
            search.spend(std::mem::take(&mut dual.work));
            let proven = supplier.grains(&dual.bound);
            bound = bound.max(below(&proven));
            if let Some(why) = failure.get() {
                return self.halt(why, bound);
            }
            for (share, fixed) in point.shares.iter_mut().zip(&fixed) {
                *share = fixed.map_or(*share, f64::from);
            }
            let is_beaten =
                |search: &Search<'_, _>, grains: &IBig| search.best().is_some_and(|(best, _)| best <= grains);
            if let Some((_, used)) = dual.cheapest.take().filter(|(cost, _)| !is_beaten(search, &supplier.grains(cost)))
            {
                heuristic.attempt(used, search);
            }
            if !is_beaten(search, &proven) && !search.settles_for(bound) {
                heuristic.round(&point.shares, search);
                if is_root || search.cutoff() < cutoff {
                    heuristic.improve(&point.shares, search);
                }
            }
            if is_beaten(search, &proven) {
                return Vec::new();
            }
            if search.cutoff() == cutoff || !search.may_go_on() || search.settles_for(bound) {
                break;
            }
        }

        // Closing a period gains little unless it is well used. One in the middle bears on the most others.
        let promise = |&period: &usize| {
            let share = point.shares[period];
            let place = (period + 1) as f64 / fixed.len() as f64;
            share * share * (1.0 - share) * (0.001 + place * (1.0 - place))
        };
        let free = (0..fixed.len()).filter(|&period| fixed[period].is_none());
        let period = free.max_by(|one, other| promise(one).total_cmp(&promise(other))).expect("a period is free");
        let is_likely = point.shares[period] > 0.5;
        let point = Arc::new(point);
        let child = |is_open| {
            let mut fixed = fixed.clone();
            fixed[period] = Some(is_open);
            Open { bound, node: Node { fixed, point: Arc::clone(&point), is_root: false } }
        };
        vec![child(!is_likely), child(is_likely)]
    }

    fn bytes(&self, node: &Node) -> usize {
        size_of_val(&node.point.multipliers[..]) + 16 * node.fixed.len()
    }
}
