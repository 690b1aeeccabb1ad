//! The transportation problem, by successive shortest paths between depots (Ahuja, Magnanti and Orlin, chapter 9).
//!
//! All goods start at their nearest depot. What is too much there is moved along a shortest path, on which each depot
//! hands some of a client's goods to the next, until it ends at one with room. A full depot has a price, which keeps
//! every client's goods where they are cheapest, and the lengths that Dijkstra's method sees from being negative.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::number::Int;

/// Some of a client's goods, and the index of the arc that they take among the client's.
pub(super) struct Flow<T> {
    pub(super) client: usize,
    pub(super) arc: usize,
    pub(super) amount: T,
}

/// By depot, what it receives; `None` if it may not go on.
///
/// `arcs` has each client's depots with the cost of a unit. One of them must have `room` for all goods.
pub(super) fn cheapest<T: Int>(
    goods: Vec<T>,
    mut room: Vec<T>,
    arcs: &[Vec<(usize, T)>],
    may_go_on: &dyn Fn(usize) -> bool,
) -> Option<Vec<Vec<Flow<T>>>> {
    let count = room.len();
    let mut flows: Vec<Vec<Flow<T>>> = (0..count).map(|_| Vec::new()).collect();
    for (client, (amount, own)) in goods.into_iter().zip(arcs).enumerate() {
        let arc = (0..own.len()).min_by_key(|&arc| &own[arc].1).expect("each client has a depot");
        room[own[arc].0] -= &amount;
        flows[own[arc].0].push(Flow { client, arc, amount });
    }
    let mut prices = vec![T::ZERO; count];
    let mut lengths = vec![None::<T>; count];
    // By depot: the one before it on its path, which of the flows there is moved, and to which arc.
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
                for (index, flow) in flows[depot].iter().enumerate() {
                    let base = length.minus(&prices[depot]) - &arcs[flow.client][flow.arc].1;
                    for (arc, (next, cost)) in arcs[flow.client].iter().enumerate() {
                        let longer = base.plus(cost) + &prices[*next];
                        if lengths[*next].as_ref().is_none_or(|known| longer < *known) {
                            (lengths[*next], before[*next]) = (Some(longer.clone()), (depot, index, arc));
                            heap.push(Reverse((longer, *next)));
                        }
                    }
                }
                settled.push((depot, length));
            };
            settled.drain(..).for_each(|(depot, length)| prices[depot] += &whole.minus(&length));
            let path = || std::iter::successors(Some(end), |&at| Some(before[at].0)).take_while(|&at| at != start);
            let narrowest = path().map(|at| &flows[before[at].0][before[at].1].amount).chain([&room[end]]).min();
            let amount = (-room[start].clone()).min(narrowest.expect("the path has an end").clone());
            // From the end back, so that no flow changes its index before it is moved.
            for depot in path() {
                let (from, index, arc) = before[depot];
                let client = flows[from][index].client;
                match flows[depot].iter_mut().find(|flow| flow.client == client) {
                    Some(flow) => flow.amount += &amount,
                    None => flows[depot].push(Flow { client, arc, amount: amount.clone() }),
                }
                flows[from][index].amount -= &amount;
                if flows[from][index].amount == T::ZERO {
                    flows[from].swap_remove(index);
                }
            }
            room[start] += &amount;
            room[end] -= &amount;
        }
    }
    Some(flows)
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
            for (depot, received) in flows.iter().enumerate() {
                prop_assert!(received.iter().map(|flow| flow.amount).sum::<i64>() <= room[depot]);
                for &Flow { client, arc, amount } in received {
                    prop_assert!(amount > 0 && arcs[client][arc].0 == depot);
                    sent[client] += amount;
                    total += amount * arcs[client][arc].1;
                }
            }
            prop_assert_eq!(&sent, &goods);
            let units = Vec::from_iter((0..goods.len()).flat_map(|client| vec![client; goods[client] as usize]));
            prop_assert_eq!(total, least_cost(&units, &mut room, &arcs));
        }
    }
}
