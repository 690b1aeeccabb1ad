//! The cheapest hauls to some open depots, exactly.

use dashu_int::IBig;

use super::scaled::Scaled;
use super::transportation;
use crate::number::{Int, Width, with_width};
use crate::search::directed::above;

/// Some of a client's goods, and the candidate that they go to with the steps that it takes, unless they are left.
pub(super) struct Shipment {
    pub(super) client: usize,
    pub(super) to: Option<(usize, i128)>,
    pub(super) amount: IBig,
}

pub(super) struct Assignment {
    /// By client. As little as can be is left of the goods that must be served.
    pub(super) shipments: Vec<Shipment>,
    /// The candidates that are required or receive something, in order.
    pub(super) open: Vec<usize>,
    /// `None` if goods are left that must be served.
    pub(super) cost: Option<IBig>,
}

impl Scaled<'_> {
    /// `open` is in order, and has the required candidates. `None` if it may not go on.
    pub(super) fn assign(&self, open: &[usize], may_go_on: &dyn Fn(usize) -> bool) -> Option<Assignment> {
        let is_limited = open.iter().any(|&depot| self.capacities[depot].is_some());
        let sites: Vec<_> = open.iter().map(|&depot| self.candidates[depot]).collect();
        // By client, the places in `open` that are worth going to. Of equals, its own comes first.
        let mut hauls: Vec<Vec<(usize, i128)>> = Vec::with_capacity(self.clients.len());
        let bytes = if is_limited { self.clients.len().saturating_mul(64 * open.len()) } else { 0 };
        let mut list = |client: usize, places: &[usize], row: &[i128]| {
            let unserved = self.unserved[client].as_ref().filter(|_| !self.rate.is_zero());
            let reach =
                unserved.and_then(|cost| (cost / &self.rate).try_into().ok()).unwrap_or(self.reach).min(self.reach);
            let within = places.iter().copied().zip(row.iter().copied()).filter(|&(_, steps)| steps <= reach);
            let order = |&(place, steps): &(usize, i128)| (steps, sites[place] != self.clients[client], place);
            let mut own = if is_limited { within.collect() } else { Vec::from_iter(within.min_by_key(order)) };
            own.sort_unstable_by_key(order);
            hauls.push(own);
        };
        let count = |_| if is_limited { open.len() } else { 1 };
        self.near_rows(&sites, &count, &|more| may_go_on(bytes + more), &mut list).then_some(())?;
        let shipments = if is_limited {
            let longest = hauls.iter().flat_map(|own| own.last()).map(|haul| haul.1).max().unwrap_or(0);
            let dearest = self.unserved.iter().flatten().cloned().fold(&self.rate * longest, Ord::max);
            // Dearer than any path, so that it is paid only where there is none.
            let penalty = dearest * (open.len() + 2) + IBig::ONE;
            let total: IBig = self.goods.iter().sum();
            let width = Width::holding((4.0 * above(&penalty)).max(above(&total)).max(above(&self.rate)));
            let width = width.max(Width::holding(longest as f64));
            with_width!(width, T => self.split::<T>(open, &hauls, [penalty, total], may_go_on)?)
        } else {
            let whole = |(client, own): (usize, &Vec<(usize, i128)>)| Shipment {
                client,
                to: own.first().map(|&(place, steps)| (open[place], steps)),
                amount: self.goods[client].clone(),
            };
            hauls.iter().enumerate().map(whole).collect()
        };
        let mut is_used = vec![false; self.candidates.len()];
        shipments.iter().flat_map(|shipment| shipment.to).for_each(|(depot, _)| is_used[depot] = true);
        let open: Vec<_> = open.iter().copied().filter(|&depot| is_used[depot] || self.is_required(depot)).collect();
        let cost = |Shipment { client, to, amount }: &Shipment| {
            Some(amount * to.map_or_else(|| self.unserved[*client].clone(), |(_, steps)| Some(&self.rate * steps))?)
        };
        let cost = shipments.iter().map(cost).chain(open.iter().map(|&depot| Some(self.builds[depot].clone()))).sum();
        Some(Assignment { shipments, open, cost })
    }

    fn split<T: Int>(
        &self,
        open: &[usize],
        hauls: &[Vec<(usize, i128)>],
        [penalty, total]: [IBig; 2],
        may_go_on: &dyn Fn(usize) -> bool,
    ) -> Option<Vec<Shipment>> {
        let rate = T::from_big(&self.rate);
        let arcs = |(own, unserved): (&Vec<(usize, i128)>, &Option<IBig>)| {
            let left = (open.len(), T::from_big(unserved.as_ref().unwrap_or(&penalty)));
            own.iter().map(|&(place, steps)| (place, steps.widened::<T>() * &rate)).chain([left]).collect()
        };
        let arcs: Vec<_> = hauls.iter().zip(&self.unserved).map(arcs).collect();
        let room = open.iter().map(|&depot| self.capacities[depot].as_ref().unwrap_or(&total)).chain([&total]);
        let goods = self.goods.iter().map(T::from_big).collect();
        let flows = transportation::cheapest(goods, room.map(T::from_big).collect(), &arcs, may_go_on)?;
        let shipment = |flow: transportation::Flow<T>| Shipment {
            client: flow.client,
            to: hauls[flow.client].get(flow.arc).map(|&(place, steps)| (open[place], steps)),
            amount: flow.amount.to_big(),
        };
        Some(flows.into_iter().map(shipment).collect())
    }
}
