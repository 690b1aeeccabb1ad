//! The transportation problem, by successive shortest paths between depots (Ahuja, Magnanti and Orlin, chapter 9).
//!
//! All goods start at their nearest depot. What is too much there is moved along a shortest path, on which each depot
//! hands some of a client's goods to the next, until it ends at one with room. A full depot has a price, which keeps
//! every client's goods where they are cheapest, and the lengths that Dijkstra's method sees from being negative.
//! Each pair of depots has a heap of its moves, so that a path does not look at every client.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::number::Int;

/// Some of a client's goods, and the index of the arc that they take among the client's.
pub(super) struct Flow<T> {
    pub(super) client: usize,
    pub(super) arc: usize,
    pub(super) amount: T,
}

/// A move of a client's goods to another depot: what each unit then costs more, the client, and its arc.
type Move<T> = Reverse<(T, u32, u32)>;

struct Network<'a, T> {
    arcs: &'a [Vec<(usize, T)>],
    /// By client: the arcs that carry something, and how much.
    flows: Vec<Vec<(usize, T)>>,
    /// By depot: the clients that have come since its moves were last listed, each with its arc.
    arrivals: Vec<Vec<[usize; 2]>>,
    /// By depot and by the depot that they go to. Those of a client that has left stay until they come first.
    moves: Vec<Vec<BinaryHeap<Move<T>>>>,
}

impl<T: Int> Network<'_, T> {
    /// The place among a client's flows of the one to a depot.
    fn flow_to(&self, client: usize, depot: usize) -> Option<usize> {
        self.flows[client].iter().position(|&(arc, _)| self.arcs[client][arc].0 == depot)
    }

    fn add(&mut self, client: usize, arc: usize, amount: T) {
        let depot = self.arcs[client][arc].0;
        match self.flow_to(client, depot) {
            Some(place) => self.flows[client][place].1 += &amount,
            None => {
                self.flows[client].push((arc, amount));
                self.arrivals[depot].push([client, arc]);
            }
        }
    }

    fn list_moves(&mut self, depot: usize) {
        let moves = &mut self.moves[depot];
        moves.resize_with(self.arrivals.len(), BinaryHeap::new);
        for [client, own] in self.arrivals[depot].drain(..) {
            let arcs = &self.arcs[client];
            for (arc, (next, cost)) in arcs.iter().enumerate().filter(|&(arc, _)| arc != own) {
                moves[*next].push(Reverse((cost.minus(&arcs[own].1), client as u32, arc as u32)));
            }
        }
    }

    fn cheapest_move(&mut self, from: usize, to: usize) -> Option<&Move<T>> {
        while self.flow_to(self.moves[from][to].peek()?.0.1 as usize, from).is_none() {
            self.moves[from][to].pop();
        }
        self.moves[from][to].peek()
    }
}

/// The flows by client; `None` if it may not go on.
///
/// `arcs` has each client's depots with the cost of a unit. One of them must have `room` for all goods.
pub(super) fn cheapest<T: Int>(
    goods: Vec<T>,
    mut room: Vec<T>,
    arcs: &[Vec<(usize, T)>],
    may_go_on: &dyn Fn(usize) -> bool,
) -> Option<Vec<Flow<T>>> {
    let count = room.len();
    let mut network = Network {
        arcs,
        flows: vec![Vec::new(); arcs.len()],
        arrivals: vec![Vec::new(); count],
        moves: vec![Vec::new(); count],
    };
    for (client, (amount, own)) in goods.into_iter().zip(arcs).enumerate() {
        let arc = (0..own.len()).min_by_key(|&arc| &own[arc].1).expect("each client has a depot");
        room[own[arc].0] -= &amount;
        network.add(client, arc, amount);
    }
    let mut prices = vec![T::ZERO; count];
    let mut lengths = vec![None::<T>; count];
    // By depot: the one before it on its path, the client whose goods are moved, and to which arc.
    let mut before = vec![(0, 0, 0); count];
    let mut heap = BinaryHeap::new();
    let mut settled = Vec::new();
    let mut paths = 0;
    for start in 0..count {
        while room[start] < T::ZERO {
            paths += 1;
            if paths % 64 == 0 && !may_go_on(0) {
                return None;
            }
            lengths.fill(None);
            lengths[start] = Some(T::ZERO);
            heap.clear();
            heap.push(Reverse((T::ZERO, start)));
            let (whole, end) = loop {
                let Reverse((length, depot)) = heap.pop().expect("a depot has room for all");
                if lengths[depot].as_ref() != Some(&length) {
                    continue;
                }
                if room[depot] > T::ZERO {
                    break (length, depot);
                }
                network.list_moves(depot);
                let base = length.minus(&prices[depot]);
                // No move shortens the way to a depot that is as near as this one.
                for next in 0..count {
                    if lengths[next].as_ref().is_none_or(|known| *known > length)
                        && let Some(Reverse((more, client, arc))) = network.cheapest_move(depot, next)
                    {
                        let longer = base.plus(more) + &prices[next];
                        if lengths[next].as_ref().is_none_or(|known| longer < *known) {
                            (lengths[next], before[next]) =
                                (Some(longer.clone()), (depot, *client as usize, *arc as usize));
                            heap.push(Reverse((longer, next)));
                        }
                    }
                }
                settled.push((depot, length));
            };
            settled.drain(..).for_each(|(depot, length)| prices[depot] += &whole.minus(&length));
            let path = || std::iter::successors(Some(end), |&at| Some(before[at].0)).take_while(|&at| at != start);
            let moved = |at: usize| Some(&network.flows[before[at].1][network.flow_to(before[at].1, before[at].0)?].1);
            let narrowest = path().filter_map(moved).fold(&room[end], Ord::min);
            let amount = (-room[start].clone()).min(narrowest.clone());
            for depot in path() {
                let (from, client, arc) = before[depot];
                let place = network.flow_to(client, from).expect("a move starts from a flow");
                network.flows[client][place].1 -= &amount;
                if network.flows[client][place].1 == T::ZERO {
                    network.flows[client].swap_remove(place);
                }
                network.add(client, arc, amount.clone());
            }
            room[start] += &amount;
            room[end] -= &amount;
        }
    }
    let of_client = |(client, mut flows): (usize, Vec<(usize, T)>)| {
        flows.sort_unstable_by_key(|&(arc, _)| arc);
        flows.into_iter().map(move |(arc, amount)| Flow { client, arc, amount })
    };
    Some(network.flows.into_iter().enumerate().flat_map(of_client).collect())
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::kernel::testing::seeded;

    /// Tries each depot for each unit in turn.
    fn least_cost(units: &[usize], room: &mut [i64], arcs: &[Vec<(usize, i64)>]) -> i64 {
        let Some((&client, rest)) = units.split_first() else { return 0 };
        let mut least = i64::MAX;
        for &(depot, cost) in &arcs[client] {
            if room[depot] > 0 {
                room[depot] -= 1;
                least = least.min(cost + least_cost(rest, room, arcs));
                room[depot] += 1;
            }
        }
        least
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn agrees_with_placing_unit_by_unit(
            clients in vec((1..4i64, vec(proptest::option::weighted(0.8, 0..12i64), 3), 8..30i64), 1..5),
            mut room in vec(0..4i64, 3),
        ) {
            let goods = Vec::from_iter(clients.iter().map(|client| client.0));
            room.push(goods.iter().sum());
            let arcs = Vec::from_iter(clients.iter().map(|(_, costs, fallback)| {
                let own = costs.iter().enumerate().filter_map(|(depot, cost)| Some((depot, (*cost)?)));
                Vec::from_iter(own.chain([(3, *fallback)]))
            }));

            let flows = cheapest(goods.clone(), room.clone(), &arcs, &|_| true).unwrap();

            let mut sent = vec![0; goods.len()];
            let mut total = 0;
            let mut left = room.clone();
            for Flow { client, arc, amount } in flows {
                let (depot, cost) = arcs[client][arc];
                left[depot] -= amount;
                prop_assert!(amount > 0 && left[depot] >= 0);
                sent[client] += amount;
                total += amount * cost;
            }
            prop_assert_eq!(&sent, &goods);
            let units = Vec::from_iter((0..goods.len()).flat_map(|client| vec![client; goods[client] as usize]));
            prop_assert_eq!(total, least_cost(&units, &mut room, &arcs));
        }
    }
}
