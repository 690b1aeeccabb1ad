//! Local search that opens, closes or swaps a depot, without regard to capacities (Resende and Werneck, 2007).
//!
//! One pass over the lists prices the best move for every depot. Moves that touch no client in common add up, so a pass
//! makes many. Clients are put in 128 districts by their depot, and a move is known by the districts that it touches.

use super::core::Core;

const NONE: usize = usize::MAX;

/// A client's two cheapest open depots, or else its fallback, with their costs.
type Nearest = [(usize, f64); 2];

struct Move {
    saving: f64,
    opened: usize,
    closed: usize,
    districts: u128,
}

/// Improves a choice of free depots until no move does. Returns what it then costs, roughly, and the work done.
pub(super) fn improve(core: &Core, is_open: &mut [bool], may_go_on: impl Fn() -> bool) -> (f64, usize) {
    let mut last = f64::INFINITY;
    let mut work = 0;
    loop {
        let of_client = |client| {
            let mut open = core.list(client).filter(|&(depot, _)| is_open[depot]);
            [(); 2].map(|()| open.next().unwrap_or((NONE, client.fallback)))
        };
        let nearest: Vec<Nearest> = core.clients.iter().map(of_client).collect();
        let open = (0..is_open.len()).filter(|&depot| is_open[depot]);
        let mut count = open.clone().count();
        let building: f64 = open.map(|depot| core.depots[depot].build).sum();
        let cost = core.paid + building + nearest.iter().map(|nearest| nearest[0].1).sum::<f64>();
        if cost >= last || !may_go_on() {
            return (cost, work);
        }
        let mut moves = moves(core, is_open, &nearest, count < core.slots, &mut work);
        moves.sort_unstable_by(|one, other| other.saving.total_cmp(&one.saving));
        let (mut touched, Some(best)) = (0, moves.first().map(|best| best.saving)) else { return (cost, work) };
        for Move { opened, closed, districts, .. } in moves.into_iter().take_while(|own| own.saving >= best / 8.0) {
            let is_allowed = is_open.get(closed).map_or(count < core.slots, |&is_open| is_open);
            if districts & touched == 0 && is_allowed && is_open.get(opened) != Some(&true) {
                touched |= districts;
                count = count + usize::from(opened != NONE) - usize::from(closed != NONE);
                is_open.get_mut(opened).into_iter().for_each(|is_open| *is_open = true);
                is_open.get_mut(closed).into_iter().for_each(|is_open| *is_open = false);
            }
        }
        last = cost;
    }
}

/// The moves that save something.
fn moves(core: &Core, is_open: &[bool], nearest: &[Nearest], may_add: bool, work: &mut usize) -> Vec<Move> {
    let count = is_open.len();
    // For an open depot what closing it saves, and for another what opening it does.
    let build = |depot: usize| if is_open[depot] { core.depots[depot].build } else { -core.depots[depot].build };
    let mut savings: Vec<_> = (0..count).map(build).collect();
    // For a closed depot: the best one to close for it, and what that adds.
    let mut districts = vec![0u128; count];
    let mut partners = vec![(NONE, f64::NEG_INFINITY); count];
    let mut order: Vec<_> = (0..nearest.len()).collect();
    order.sort_unstable_by_key(|&client| (nearest[client][0].0, client));
    // What a closed depot makes good of the loss of the open one in hand.
    let mut regained = vec![0.0; count];
    let mut helpers = Vec::new();
    let mut is_helper = vec![false; count];
    for (district, served) in order.chunk_by(|&one, &other| nearest[one][0].0 == nearest[other][0].0).enumerate() {
        let own = nearest[served[0]][0].0;
        let district = 1 << (district % 128);
        for &client in served {
            let [(_, first), (runner_up, second)] = nearest[client];
            for (depot, cost) in core.within(&core.clients[client], second).filter(|&(depot, _)| depot != own) {
                *work += 4;
                savings[depot] += (first - cost).max(0.0);
                if !std::mem::replace(&mut is_helper[depot], true) {
                    helpers.push(depot);
                }
                regained[depot] += second - cost.max(first);
            }
            savings.get_mut(own).into_iter().for_each(|saving| *saving -= second - first);
            districts.get_mut(runner_up).into_iter().for_each(|districts| *districts |= district);
        }
        districts.get_mut(own).into_iter().for_each(|districts| *districts |= district);
        for depot in helpers.drain(..) {
            districts[depot] |= district;
            let more = savings.get(own).map_or(f64::NEG_INFINITY, |saving| saving + regained[depot]);
            partners[depot] = if more > partners[depot].1 { (own, more) } else { partners[depot] };
            regained[depot] = 0.0;
            is_helper[depot] = false;
        }
    }
    let spare = (0..count).filter(|&depot| is_open[depot]).map(|depot| (depot, savings[depot]));
    let spare = spare.chain(may_add.then_some((NONE, 0.0))).max_by(|one, other| one.1.total_cmp(&other.1));
    let best = |depot: usize| {
        if is_open[depot] {
            return Move { saving: savings[depot], opened: NONE, closed: depot, districts: districts[depot] };
        }
        let (closed, more) = spare.filter(|spare| spare.1 > partners[depot].1).unwrap_or(partners[depot]);
        let districts = districts[depot] | districts.get(closed).unwrap_or(&0);
        Move { saving: savings[depot] + more, opened: depot, closed, districts }
    };
    (0..count).map(best).filter(|own| own.saving > 0.5).collect()
}
