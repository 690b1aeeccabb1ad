//! The price of any plan, straight from the definitions. It shares only the distances with the solver.

use std::collections::VecDeque;

use super::plan::Plan;
use super::problem::Problem;
use crate::kernel::shared_sort::SharedSort;
use crate::{Error, Number, Violation};

/// A site's goods: for each place that they may go to, its index, the cost of a unit, and how much is there.
type Destinations = Vec<(usize, Number, Number)>;

impl Problem {
    /// What it costs to open the sites marked and haul to them as cheaply as can be, worked out without the solver.
    ///
    /// # Errors
    /// Each open site that cannot be built on, each required one that is closed, each site whose goods reach no depot
    /// or travel too far, each depot that cannot be kept to its capacity, and too many depots.
    pub fn cost_of(&self, open: &[bool]) -> Result<Number, Error> {
        Violation::unless_miscounted(open.len(), self.site_count())?;
        let mut violations = self.faults_in_choice(open);
        let sites = 0..open.len();
        let depots: Vec<_> = sites.clone().filter(|&site| open[site]).collect();
        // The last place is for the goods that are left.
        let mut room: Vec<_> = depots.iter().map(|&depot| self.capacity(depot).cloned()).chain([None]).collect();
        let (is_limited, mut goods) = (room.iter().any(Option::is_some), Vec::new());
        let with_goods: Vec<_> = sites.filter(|&site| !self.quantity(site).is_zero()).collect();
        self.distances(&with_goods, &depots, |site, row| {
            let is_near = |distance: &&Number| self.max_distance().is_none_or(|limit| *distance <= limit);
            let cost = |distance: &Option<Number>| Some(distance.as_ref().filter(is_near)? * self.haul_cost());
            let costs = row.iter().map(cost).chain([self.unserved_cost(site).cloned()]).enumerate();
            let mut places: Destinations =
                costs.filter_map(|(place, cost)| Some((place, cost?, Number::ZERO))).collect();
            let Some(cheapest) = places.iter_mut().min_by(|one, other| one.1.cmp(&other.1)) else {
                let rule = match row.iter().flatten().min().zip(self.max_distance()) {
                    Some((far, limit)) => {
                        format!("has goods that travel {far}, but the longest haul allowed is {limit}")
                    }
                    None => "has goods that reach no depot".into(),
                };
                return violations.push(Violation::new(Some(site), rule));
            };
            cheapest.2 = self.quantity(site).clone();
            room[cheapest.0] = room[cheapest.0].take().map(|room| room - &cheapest.2);
            goods.push(if is_limited { places } else { vec![cheapest.clone()] });
        });
        for (place, &depot) in depots.iter().enumerate() {
            while let Some(excess) = room[place].as_ref().filter(|room| room.is_negative()).map(Number::abs) {
                if !relieve(place, &excess, &mut room, &mut goods) {
                    let rule = format!("receives {excess} more than its capacity, and no depot in reach has room");
                    violations.push(Violation::new(Some(depot), rule));
                    break;
                }
            }
        }
        let building: Number = depots.iter().flat_map(|&depot| self.build_cost(depot)).sum();
        let hauls = goods.iter().flatten().map(|(_, cost, amount)| cost * amount);
        Error::unless_broken(violations, || hauls.sum::<Number>() + building)
    }

    /// What a plan costs, with the goods going where it says.
    pub(super) fn audit(&self, plan: &Plan) -> Result<Number, Error> {
        let open = plan.decisions();
        let mut violations = self.faults_in_choice(&open);
        let mut breaks = |site: usize, rule: &str| violations.push(Violation::new(Some(site), rule));
        let mut left: Vec<_> = (0..open.len()).map(|site| self.quantity(site).clone()).collect();
        let mut costs = Vec::new();
        let mut hauls: Vec<_> = plan.hauls().iter().collect();
        hauls.order_by_key(|haul| haul.depot);
        for hauls in hauls.chunk_by(|one, other| one.depot == other.depot) {
            let depot = hauls[0].depot;
            let load: Number = hauls.iter().map(|haul| &haul.quantity).sum();
            if !open[depot] || self.capacity(depot).is_some_and(|capacity| load > *capacity) {
                breaks(depot, "receives more than it can take");
            }
        }
        let distances = self.metric.of_hauls(&Vec::from_iter(hauls.iter().map(|haul| [haul.site, haul.depot])));
        for (haul, distance) in hauls.into_iter().zip(distances) {
            left[haul.site] -= &haul.quantity;
            match distance.filter(|far| self.max_distance().is_none_or(|limit| far <= limit)) {
                Some(far) if !haul.quantity.is_negative() => costs.push(far * &haul.quantity * self.haul_cost()),
                _ => breaks(haul.site, "has a haul that cannot be made"),
            }
        }
        for (site, left) in left.iter().enumerate().filter(|(_, left)| !left.is_zero()) {
            match self.unserved_cost(site).filter(|_| !left.is_negative()) {
                Some(cost) => costs.push(cost * left),
                None => breaks(site, "has other goods than are hauled"),
            }
        }
        costs.extend((0..open.len()).filter(|&site| open[site]).filter_map(|depot| self.build_cost(depot).cloned()));
        Error::unless_broken(violations, || costs.into_iter().sum())
    }

    fn faults_in_choice(&self, open: &[bool]) -> Vec<Violation> {
        let of_site = |site: usize| match (open[site], self.build_cost(site), self.required(site)) {
            (true, None, false) => Some(Violation::new(Some(site), "is open, but has no build cost")),
            (false, _, true) => Some(Violation::new(Some(site), "is required, but is not open")),
            _ => None,
        };
        let count = open.iter().filter(|&&is_open| is_open).count();
        let too_many = self.max_depots().filter(|&allowed| count > allowed).map(|allowed| {
            Violation::new(None, format!("the number of depots is {count}, but the most allowed is {allowed}"))
        });
        (0..open.len()).filter_map(of_site).chain(too_many).collect()
    }
}

/// Moves up to `excess` away from a place, by the cheapest chain of moves that ends where there is room, as Bellman and
/// Ford find it. Tells whether there is one.
fn relieve(start: usize, excess: &Number, room: &mut [Option<Number>], goods: &mut [Destinations]) -> bool {
    let mut held = vec![Vec::new(); room.len()];
    for (site, places) in goods.iter().enumerate() {
        (0..places.len()).filter(|&at| !places[at].2.is_zero()).for_each(|at| held[places[at].0].push((site, at)));
    }
    let has_room = |place: usize| room[place].as_ref().is_none_or(|room| *room > Number::ZERO);
    let (mut costs, mut moves) = (vec![None; room.len()], vec![None; room.len()]);
    costs[start] = Some(Number::ZERO);
    let mut queue = VecDeque::from([start]);
    while let Some(place) = queue.pop_front() {
        for &(site, from) in &held[place] {
            let base = costs[place].clone().unwrap_or_default() - &goods[site][from].1;
            for (to, (next, cost, _)) in goods[site].iter().enumerate() {
                let cost = &base + cost;
                if costs[*next].as_ref().is_none_or(|known| cost < *known) {
                    (costs[*next], moves[*next]) = (Some(cost), Some((site, from, to)));
                    queue.extend((!has_room(*next) && !queue.contains(next)).then_some(*next));
                }
            }
        }
    }
    let ends = (0..room.len()).filter(|&place| has_room(place) && costs[place].is_some());
    let Some(end) = ends.min_by_key(|&place| &costs[place]) else { return false };
    let chain: Vec<_> = std::iter::successors(moves[end], |&(site, from, _)| moves[goods[site][from].0]).collect();
    let amount =
        chain.iter().map(|&(site, from, _)| &goods[site][from].2).chain(&room[end]).fold(excess, Ord::min).clone();
    for (site, from, to) in chain {
        goods[site][from].2 = &goods[site][from].2 - &amount;
        goods[site][to].2 += &amount;
    }
    room[start] = room[start].take().map(|room| room + &amount);
    room[end] = room[end].take().map(|room| room - &amount);
    true
}
