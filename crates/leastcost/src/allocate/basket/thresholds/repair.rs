//! Takes a purchase to its thresholds, greedily: it moves to a seller what adds least for each grain of its deficit.

use super::top_up::TopUp;
use crate::allocate::basket::market::{CLOSED, Market, Modes, Purchase};
use crate::allocate::basket::subproblem::{Subproblem, Variable};
use crate::search::Search;

const NODES: usize = 8;
const TOP_UP_STEPS: usize = 1500;

/// `amounts` has one for each offer, and meets every need. `thresholds` has one for each seller.
pub(super) fn repair(
    market: &Market<'_>,
    (modes, thresholds): (&[Modes], &[f64]),
    mut amounts: Vec<f64>,
    fees: f64,
    search: &mut Search<'_, Purchase>,
) {
    let cost = |offer: usize, amount: f64| market.offers[offer].curve.cost(amount);
    let spend = |amounts: &[f64], seller: usize| -> f64 {
        market.sellers[seller].offers.iter().map(|&offer| cost(offer, amounts[offer])).sum()
    };
    let open: Vec<_> = (0..modes.len()).filter(|&seller| modes[seller] != CLOSED).collect();
    let mut spends = vec![0.0; modes.len()];
    open.iter().for_each(|&seller| spends[seller] = spend(&amounts, seller));
    let mut subproblem = Subproblem::new(market);
    for &seller in &open {
        while spends[seller] < thresholds[seller] && (subproblem.work < 100_000 || search.may_go_on()) {
            let deficit = thresholds[seller] - spends[seller];
            let mut best = (if market.may_top_up { 0.99 } else { f64::INFINITY }, None);
            for &offer in &market.sellers[seller].offers {
                let curve = market.offers[offer].curve;
                let index = market.offers[offer].item;
                let item = &market.items[index];
                let wanted = cost(offer, amounts[offer]) + deficit;
                let mut later = curve.pieces.iter().filter(|piece| piece.most > amounts[offer]);
                let piece = later.find(|piece| piece.cost(piece.most) >= wanted);
                let enough =
                    piece.map(|piece| piece.least + ((wanted - piece.start).max(0.0) / piece.slope.max(1e-300)).ceil());
                let target = curve.up(enough.unwrap_or(f64::INFINITY).min(item.need).min(curve.most()));
                if target <= amounts[offer] {
                    continue;
                }
                let variable = |other: usize| {
                    let mut variable = Variable::plain(market, other);
                    let own = market.offers[other].seller;
                    let spare = spends[own] - thresholds[own];
                    let lost = cost(other, amounts[other]) * ((target - amounts[offer]) / amounts[other]).min(1.0);
                    if amounts[other] > 0.0 && (own == seller || lost > spare) {
                        variable.range[0] = amounts[other];
                    }
                    variable.range[0] = if other == offer { target } else { variable.range[0] };
                    variable
                };
                let offers = item.offers.clone().filter(|&other| modes[market.offers[other].seller] != CLOSED);
                subproblem.try_for(index, offers.map(variable), NODES);
                let changes = || {
                    subproblem
                        .variables
                        .iter()
                        .zip(subproblem.amounts())
                        .map(|(variable, &amount)| (variable.offer, amount))
                };
                let change = |own: usize| -> f64 {
                    let of_seller = changes().filter(|&(other, _)| market.offers[other].seller == own);
                    of_seller.map(|(other, amount)| cost(other, amount) - cost(other, amounts[other])).sum()
                };
                let before: f64 =
                    subproblem.variables.iter().map(|variable| cost(variable.offer, amounts[variable.offer])).sum();
                let gain = change(seller);
                let added = subproblem.value - before;
                let keeps = |(other, _): (usize, f64)| {
                    let own = market.offers[other].seller;
                    amounts[other] == 0.0 || change(own) >= (thresholds[own] - spends[own]).min(0.0)
                };
                if gain > 0.0 && added / gain.min(deficit) < best.0 && changes().all(keeps) {
                    best = (added / gain.min(deficit), Some(changes().collect::<Vec<_>>()));
                }
            }
            let Some(changes) = best.1 else { break };
            for (offer, amount) in changes {
                spends[market.offers[offer].seller] += cost(offer, amount) - cost(offer, amounts[offer]);
                amounts[offer] = amount;
            }
        }
    }
    search.spend(2 * subproblem.work);
    let least = fees + open.iter().map(|&seller| spends[seller].max(thresholds[seller])).sum::<f64>();
    let mut purchase = Purchase::new();
    let room = market.cutoff(search) + 1.0 - least * (1.0 - market.rounding);
    for &seller in open.iter().filter(|_| room > 0.0) {
        let own = market.sellers[seller].offers.iter().map(|&offer| (offer, amounts[offer]));
        if spends[seller] >= thresholds[seller] {
            purchase.extend(own.filter(|&(_, amount)| amount > 0.0));
            continue;
        }
        let range = |(offer, amount): (usize, f64)| {
            let may_grow = market.items[market.offers[offer].item].at_least;
            (offer, [amount, if may_grow { market.offers[offer].curve.most() } else { amount }])
        };
        search.spend(20 * TOP_UP_STEPS);
        if TopUp::new(market, own.map(range)).reach(thresholds[seller], room, TOP_UP_STEPS, &mut purchase).0.is_none() {
            return;
        }
    }
    if room > 0.0 {
        market.propose(&purchase, search);
    }
}
