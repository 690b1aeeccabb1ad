//! The nodes of the search. They decide each seller's mode, and then leave the amounts to `thresholds`.

use std::sync::Arc;

use dashu_int::IBig;

use super::carts::Carts;
use super::decomposition::{Decomposition, decompose};
use super::lagrangian::{self, Lagrangian, Segment};
use super::local_search::LocalSearch;
use super::market::{CLOSED, FREE, Market, Modes, OPEN, PAID, Purchase};
use super::thresholds::{self, Leaf};
use crate::Number;
use crate::limits::Budget;
use crate::search::directed::below;
use crate::search::{Effort, Open, Point, Relaxation, Search, ascend, branch_and_bound};

const AT_ROOT: Effort = Effort { step: 0.3, window: 40, horizon: 100.0, most_steps: usize::MAX };
const BELOW: Effort = Effort { step: 0.5, window: 10, horizon: 5.0, most_steps: usize::MAX };

/// This tree is the quicker on a market that it settles within so much work.
const WORK_BEFORE_CARTS: usize = 20_000_000;

pub(super) struct Found {
    pub(super) best: Option<(Number, Purchase)>,
    /// If the search was stopped.
    pub(super) lower_bound: Option<Number>,
}

/// How far a search goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    AnyPlan,
    /// The plans that the root of the tree gives.
    Root,
    Proof,
}

pub(super) fn search(market: &Market<'_>, budget: &Budget<'_>, aim: Aim) -> Found {
    let mut search = Search::new(budget, &market.money(&IBig::ONE));
    if aim == Aim::AnyPlan {
        search = search.content_with(IBig::from(10).pow(100));
    }
    let mut prices = Vec::new();
    let mut cheapest = Some(Purchase::new());
    let mut floor = market.constant;
    for item in &market.items {
        let bound = item.alone.lower_bound().map_or(0.0, |bound| market.grains(bound));
        prices.push(bound);
        floor += bound;
        cheapest = cheapest.zip(item.alone.plan()).and_then(|(mut purchase, plan)| {
            let units = |offer: usize| (offer, market.units(offer, &plan.amount(market.offers[offer].source)));
            purchase.extend(item.offers.clone().map(units).filter(|&(_, units)| units > 0.0));
            // The market may lack an offer that the item takes by itself.
            (item.offers.clone().map(|offer| units(offer).1).sum::<f64>() >= item.need).then_some(purchase)
        });
    }
    cheapest.iter().for_each(|purchase| market.propose(purchase, &mut search));

    let modes: Vec<_> = market.sellers.iter().map(|seller| seller.modes).collect();
    let point = Arc::new(Point { multipliers: prices, shares: vec![0.0; 2 * modes.len()] });
    let root = Node::Sellers(Sellers { modes, point, depth: 0, gained: f64::INFINITY });
    let tree = Tree { market, segments: lagrangian::segments(market), budget };
    let root = Open { bound: floor * (1.0 - market.rounding), node: root };
    let carts = Carts::of(market).filter(|carts| aim != Aim::Root && carts.are_small());
    let most_work = if aim == Aim::Root { Some(0) } else { carts.as_ref().map(|_| WORK_BEFORE_CARTS) };
    let mut stopped =
        search.for_at_most(most_work, |search| branch_and_bound(&tree, root, 400 * market.offers.len(), search));
    if let Some((carts, bound)) = carts.zip(stopped.as_ref()) {
        stopped = carts.search(below(bound), &mut search);
    }
    Found {
        best: search.best().map(|(cost, purchase)| (market.money(cost), purchase.clone())),
        lower_bound: stopped.map(|bound| market.money(&bound)),
    }
}

struct Tree<'a> {
    market: &'a Market<'a>,
    segments: Vec<Vec<Segment>>,
    budget: &'a Budget<'a>,
}

enum Node<'a> {
    Sellers(Sellers),
    Amounts(Leaf<'a>),
}

struct Sellers {
    modes: Vec<Modes>,
    point: Arc<Point>,
    depth: usize,
    /// What the last decomposition added to the bound.
    gained: f64,
}

impl<'a> Relaxation for Tree<'a> {
    type Node = Node<'a>;
    type Plan = Purchase;

    fn branch(&self, Open { bound, node }: Open<Node<'a>>, search: &mut Search<'_, Purchase>) -> Vec<Open<Node<'a>>> {
        match node {
            Node::Sellers(sellers) => self.decide(sellers, bound, search),
            Node::Amounts(leaf) => self.settle(leaf, bound, search),
        }
    }

    fn bytes(&self, node: &Node<'a>) -> usize {
        match node {
            Node::Sellers(Sellers { modes, point, .. }) => 200 + 17 * modes.len() + 8 * point.multipliers.len(),
            Node::Amounts(leaf) => leaf.bytes(),
        }
    }
}

impl<'a> Tree<'a> {
    fn settle(&self, leaf: Leaf<'a>, bound: f64, search: &mut Search<'_, Purchase>) -> Vec<Open<Node<'a>>> {
        let children = thresholds::branch(self.market, leaf, self.budget, search).into_iter();
        children.map(|child| Open { bound: child.bound.max(bound), node: Node::Amounts(child.node) }).collect()
    }

    fn decide(&self, node: Sellers, mut bound: f64, search: &mut Search<'_, Purchase>) -> Vec<Open<Node<'a>>> {
        let market = self.market;
        let Sellers { mut modes, point, depth, mut gained } = node;
        let mut point = Arc::unwrap_or_clone(point);
        let mut before = Vec::new();
        let mut unpaid = Vec::new();
        if depth == 0 && self.propagate(&mut modes) {
            self.improve(&modes, &[], f64::INFINITY, search);
        }
        for round in 0.. {
            if !self.propagate(&mut modes) {
                return Vec::new();
            }
            if modes.iter().all(|modes| modes.is_power_of_two()) {
                return self.settle(Leaf::new(market, modes), bound, search);
            }
            if round > 0 && (depth > 0 || round > 3 || !search.may_go_on()) {
                break;
            }
            before.clone_from(&modes);
            let mut dual = Lagrangian::new(market, &self.segments, &before);
            let effort = if depth == 0 { AT_ROOT } else { BELOW };
            ascend(&mut dual, &mut point, market.cutoff(search), effort, |_| search.may_go_on());
            let relaxed = dual.certify(&point.multipliers);
            search.spend(dual.work);
            bound = bound.max(relaxed);
            if bound <= market.cutoff(search) && depth % 4 == 0 {
                let ranks: Vec<_> = point.shares.chunks(2).map(|shares| shares[0] + shares[1]).collect();
                let promising = if depth == 0 { f64::INFINITY } else { 1.3 * market.cutoff(search) - 0.3 * bound };
                self.improve(&modes, &ranks, promising, search);
                if (depth == 0 || modes.len() <= 32) && point.shares.iter().skip(1).step_by(2).any(|&free| free > 0.5) {
                    self.follow(&modes, &point.shares, search);
                }
            }
            let gap = market.cutoff(search) - relaxed;
            if bound > market.cutoff(search) {
                return Vec::new();
            }
            dual.fix(gap, &mut modes);
            let offers =
                dual.reduced_costs.iter().map(|&(seller, _)| market.sellers[seller].offers.len()).sum::<usize>();
            unpaid.clear();
            // Solving every item is dear, so it is done only with few offers, and where it may close the gap.
            if offers <= 30 * market.items.len() && (4.0 * gained >= gap || depth % 4 == 0) {
                let Decomposition { bound: higher, unpaid: owed, used, work } =
                    decompose(market, &self.segments, &before, (&mut dual, &point.multipliers), self.budget);
                search.spend(work);
                (bound, gained) = (bound.max(higher), higher - relaxed);
                if bound <= market.cutoff(search) && gained > 0.2 * gap {
                    unpaid = owed;
                    let ranks: Vec<_> = used.into_iter().map(f64::from).collect();
                    (depth % 2 == 0).then(|| self.improve(&modes, &ranks, market.cutoff(search), search));
                }
                if bound > market.cutoff(search) {
                    return Vec::new();
                }
                dual.fix(market.cutoff(search) - higher, &mut modes);
            }
        }
        let (seller, sides) = self.pick(&modes, &point, &unpaid);
        let point = Arc::new(point);
        let child = |side: Modes| {
            let mut modes = modes.clone();
            modes[seller] &= side;
            Open { bound, node: Node::Sellers(Sellers { modes, point: Arc::clone(&point), depth: depth + 1, gained }) }
        };
        sides.map(child).into()
    }

    /// Closes the rest once the most sellers are open, and opens those that an item cannot do without. Tells whether
    /// a plan may be left.
    fn propagate(&self, modes: &mut [Modes]) -> bool {
        let Market { items, offers, max_sellers, .. } = self.market;
        if modes.contains(&0) {
            return false;
        }
        let mut supplies = vec![0.0; modes.len()];
        for item in items {
            let own = || offers[item.offers.clone()].iter();
            let supply = |offer: &super::market::Offer<'_>| offer.curve.most().min(item.need);
            let mut spare = -item.need;
            for offer in own().filter(|offer| modes[offer.seller] != CLOSED) {
                spare += supply(offer);
                if spare >= 8.0 * item.need {
                    break;
                }
            }
            if spare < 0.0 {
                return false;
            }
            if spare < item.need {
                own()
                    .filter(|offer| modes[offer.seller] != CLOSED)
                    .for_each(|offer| supplies[offer.seller] += supply(offer));
                for offer in own() {
                    if std::mem::take(&mut supplies[offer.seller]) > spare {
                        modes[offer.seller] &= OPEN;
                    }
                }
            }
        }
        let open = modes.iter().filter(|&modes| modes & CLOSED == 0).count();
        if open == *max_sellers {
            modes.iter_mut().filter(|modes| **modes & CLOSED != 0).for_each(|modes| *modes = CLOSED);
        }
        open <= *max_sellers
    }

    /// The seller to branch on, and the modes of each child, the likelier last.
    fn pick(&self, modes: &[Modes], point: &Point, unpaid: &[f64]) -> (usize, [Modes; 2]) {
        let score = |seller: usize| {
            let supplier = &self.market.sellers[seller];
            let paid = point.shares[2 * seller];
            let free = point.shares[2 * seller + 1];
            let (share, sides) = match modes[seller] & CLOSED {
                0 => (free / (paid + free).max(1e-9), [PAID, FREE]),
                _ => (paid + free, [CLOSED, OPEN]),
            };
            let stake = supplier.tariffs[0].fee + supplier.tariffs[0].threshold / 2.0 + 1.0;
            let doubt = share * (1.02 - share) * if sides[0] == PAID { 0.5 } else { 1.0 };
            let owed = unpaid.get(seller).copied().unwrap_or(0.0);
            (
                stake * (doubt + 1e-4) + owed,
                seller,
                if share >= 0.4 || owed > 0.0 { sides } else { [sides[1], sides[0]] },
            )
        };
        let undecided = (0..modes.len()).filter(|&seller| !modes[seller].is_power_of_two());
        let (_, seller, sides) = undecided.map(score).max_by(|a, b| a.0.total_cmp(&b.0)).expect("one is undecided");
        (seller, sides)
    }

    /// Looks for a plan with each seller in the mode that has the largest share.
    fn follow(&self, modes: &[Modes], shares: &[f64], search: &mut Search<'_, Purchase>) {
        let likeliest = |(&modes, shares): (&Modes, &[f64])| {
            let options = [(1.0 - shares[0] - shares[1], CLOSED), (shares[0], PAID), (shares[1], FREE)];
            let allowed = options.into_iter().filter(|(_, mode)| modes & mode != 0);
            allowed.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(CLOSED, |(_, mode)| mode)
        };
        let leaf = Leaf::new(self.market, modes.iter().zip(shares.chunks(2)).map(likeliest).collect());
        thresholds::round(self.market, leaf, self.budget, search);
    }

    /// Looks for a better plan from the sellers that rank above a half, and looks harder if that costs less than
    /// `promising`. Without ranks it starts from none.
    fn improve(&self, modes: &[Modes], ranks: &[f64], promising: f64, search: &mut Search<'_, Purchase>) {
        let mut local = LocalSearch::new(self.market, modes, ranks);
        if !ranks.is_empty() && local.cost() < promising {
            local.descend(modes, ranks, || search.may_go_on());
        }
        if let Some((modes, purchase)) = local.result(self.market.cutoff(search)) {
            self.market.propose(&purchase, search);
            thresholds::round(self.market, Leaf::new(self.market, modes), self.budget, search);
        }
        search.spend(local.work());
    }
}
