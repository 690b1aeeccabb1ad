//! The relaxation of each item's need, as Geoffrion and McBride (1978) have it for facility location.
//!
//! At a price for each item, a seller sells whatever gains. If that spends less than a threshold, the rest is a
//! continuous knapsack, whose multiplier lowers the *weight* of the seller's costs from 1 toward 0. The best sellers
//! are then opened. An offer enters as the segments of its convex envelope.

use super::market::{CLOSED, Market, Modes, Tariff, corners, tariffs};
use crate::kernel::best_k::keep_least;
use crate::kernel::continuous_knapsack::{Item, fill};
use crate::search::Dual;

/// A gain within this share of the cost is taken for that of a critical segment, which is 0 but for a few roundings.
/// It only steers the subgradient.
const TIED_GAIN: f64 = 1e-12;

/// A share of an item's need, and its cost.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub(super) item: u32,
    pub(super) offer: u32,
    pub(super) share: f64,
    pub(super) cost: f64,
}

impl Segment {
    #[inline]
    pub(super) fn gain(&self, prices: &[f64], weight: f64) -> f64 {
        prices[self.item as usize] * self.share - weight * self.cost
    }
}

/// The segments of each seller's offers.
pub(super) fn segments(market: &Market<'_>) -> Vec<Vec<Segment>> {
    let mut all = vec![Vec::new(); market.sellers.len()];
    let mut hull = Vec::<[f64; 2]>::new();
    for (index, offer) in market.offers.iter().enumerate().filter(|(_, offer)| market.items[offer.item].need > 0.0) {
        let need = market.items[offer.item].need;
        hull.splice(.., [[0.0; 2]]);
        for [x, y] in corners(offer.curve, need).map(|amount| [amount.min(need), offer.curve.cost(amount)]) {
            if hull.last().is_some_and(|last| last[0] == x && last[1] <= y) {
                continue;
            }
            while let [.., [x0, y0], [x1, y1]] = hull[..]
                && (y1 - y0) * (x - x0) >= (y - y0) * (x1 - x0)
            {
                hull.pop();
            }
            hull.push([x, y]);
        }
        all[offer.seller].extend(hull.array_windows().map(|[from, to]| Segment {
            item: offer.item as u32,
            offer: index as u32,
            share: (to[0] - from[0]) / need,
            cost: to[1] - from[1],
        }));
    }
    all
}

/// What a seller on one tariff adds to the bound: its value at this weight.
#[derive(Clone, Copy)]
pub(super) struct ReducedCost {
    pub(super) value: f64,
    pub(super) weight: f64,
    /// How much is taken of the segments that gain nothing at that weight.
    tied: f64,
}

const BARRED: ReducedCost = ReducedCost { value: f64::INFINITY, weight: 1.0, tied: 0.0 };

pub(super) struct Lagrangian<'a> {
    market: &'a Market<'a>,
    segments: &'a [Vec<Segment>],
    modes: &'a [Modes],
    /// The sellers that are not closed, each with its tariffs' reduced costs.
    pub(super) reduced_costs: Vec<(usize, [ReducedCost; 2])>,
    /// How many more sellers may be opened.
    room: usize,
    /// The value of the last seller that the room takes, and of the first that it leaves out; 0 if there is none.
    pub(super) margins: [f64; 2],
    /// Those to open, by their place among the reduced costs.
    chosen: Vec<(f64, usize)>,
    /// Room for one seller's knapsack.
    knapsack: Vec<Item<()>>,
    pub(super) work: usize,
}

impl<'a> Lagrangian<'a> {
    pub(super) fn new(market: &'a Market<'a>, segments: &'a [Vec<Segment>], modes: &'a [Modes]) -> Self {
        let reduced_costs =
            (0..modes.len()).filter(|&seller| modes[seller] != CLOSED).map(|seller| (seller, [BARRED; 2]));
        let room = market.max_sellers - modes.iter().filter(|&modes| modes & CLOSED == 0).count();
        Self {
            market,
            segments,
            modes,
            reduced_costs: reduced_costs.collect(),
            room,
            margins: [0.0; 2],
            chosen: Vec::new(),
            knapsack: Vec::new(),
            work: 0,
        }
    }

    /// A tariff whose value is above `enough` may be left at that.
    fn rate(&mut self, prices: &[f64], enough: f64) {
        for (seller, reduced_costs) in &mut self.reduced_costs {
            let segments = &self.segments[*seller];
            let modes = self.modes[*seller];
            let mut gains = 0.0;
            let mut spend = 0.0;
            for segment in segments {
                let gain = segment.gain(prices, 1.0);
                // A mask in place of a branch, which could not be predicted.
                let taken = u64::from(gain > 0.0).wrapping_neg();
                gains += f64::from_bits(gain.to_bits() & taken);
                spend += f64::from_bits(segment.cost.to_bits() & taken);
            }
            self.work += 10 + 2 * segments.len();
            // A seller that must be open counts whatever its value.
            let mut enough = if modes & CLOSED == 0 { f64::INFINITY } else { enough };
            for tariff in (0..2).rev().filter(|tariff| modes >> tariff & 1 == 1) {
                let Tariff { fee, threshold } = self.market.sellers[*seller].tariffs[tariff];
                reduced_costs[tariff] = ReducedCost { value: fee - gains, weight: 1.0, tied: 0.0 };
                if spend < threshold && fee - gains < enough {
                    self.work += 20 + 8 * segments.len();
                    reach(&mut reduced_costs[tariff], segments, prices, threshold - spend, &mut self.knapsack);
                }
                enough = if enough == 0.0 { reduced_costs[tariff].value.min(0.0) } else { enough };
            }
        }
    }

    /// The least sum of the sellers' values that the modes and the room allow.
    pub(super) fn choose(&mut self) -> f64 {
        let value = |place: usize| self.reduced_costs[place].1[0].value.min(self.reduced_costs[place].1[1].value);
        let is_open = |place: usize| self.modes[self.reduced_costs[place].0] & CLOSED == 0;
        let all = || (0..self.reduced_costs.len()).map(|place| (value(place), place));
        self.chosen.clear();
        self.chosen.extend(all().filter(|&(value, place)| value < 0.0 && !is_open(place)));
        let left_out = keep_least(&mut self.chosen, self.room, |a, b| a.0.total_cmp(&b.0));
        self.margins = [0.0, left_out.map_or(0.0, |(value, _)| value)];
        if self.chosen.len() == self.room {
            self.margins[0] = self.chosen.iter().map(|&(value, _)| value).fold(f64::NEG_INFINITY, f64::max);
        }
        self.chosen.extend(all().filter(|&(_, place)| is_open(place)));
        self.chosen.iter().map(|&(value, _)| value).sum()
    }

    /// The bound at these prices, less what rounding could have added. It sets every tariff's reduced cost.
    pub(super) fn certify(&mut self, prices: &[f64]) -> f64 {
        self.rate(prices, f64::INFINITY);
        let value = self.market.constant + prices.iter().sum::<f64>() + self.choose();
        self.lowered(value, prices.iter().map(|price| price.abs()).sum())
    }

    /// A bound less its [margin](super::rounding), if its terms beside the sellers' add up to this size.
    pub(super) fn lowered(&self, bound: f64, size: f64) -> f64 {
        let of_tariff = |Tariff { fee, threshold }: Tariff| fee + threshold;
        let of_seller = |&(seller, _): &(usize, _)| {
            tariffs(self.modes[seller])
                .map(|tariff| of_tariff(self.market.sellers[seller].tariffs[tariff]))
                .sum::<f64>()
        };
        let tariffs: f64 = self.reduced_costs.iter().map(of_seller).sum();
        bound - self.market.rounding * (self.market.constant + size + tariffs + (-bound).max(0.0))
    }

    /// Takes from `modes` those that would raise the bound by more than `gap`, by the reduced costs.
    pub(super) fn fix(&self, gap: f64, modes: &mut [Modes]) {
        let mut is_chosen = vec![false; self.reduced_costs.len()];
        self.chosen.iter().for_each(|&(_, place)| is_chosen[place] = true);
        for (&(seller, reduced_costs), is_chosen) in self.reduced_costs.iter().zip(is_chosen) {
            let value = if is_chosen { reduced_costs[0].value.min(reduced_costs[1].value) } else { self.margins[0] };
            for tariff in (0..2).filter(|&tariff| reduced_costs[tariff].value - value > gap) {
                modes[seller] &= !(1 << tariff);
            }
            if is_chosen && self.margins[1] - value > gap {
                modes[seller] &= !CLOSED;
            }
        }
    }
}

/// Adds the least loss at which more is spent by `deficit`: on segments that gain nothing, or on a surplus.
fn reach(reduced: &mut ReducedCost, segments: &[Segment], prices: &[f64], deficit: f64, knapsack: &mut Vec<Item<()>>) {
    knapsack.clear();
    for segment in segments {
        let income = prices[segment.item as usize] * segment.share;
        if income > 0.0 && income <= segment.cost {
            knapsack.push(Item { ratio: income / segment.cost, size: segment.cost, tag: () });
        }
    }
    let filling = fill(knapsack, deficit);
    let loss: f64 = knapsack[..filling.whole].iter().map(|item| item.size * (1.0 - item.ratio)).sum();
    // What no segment fills is a surplus, which has no income and so a ratio of 0.
    reduced.value += loss + filling.left * (1.0 - filling.ratio);
    reduced.weight = filling.ratio;
    reduced.tied = filling.share;
}

impl Dual for Lagrangian<'_> {
    fn range(&self, item: usize) -> [f64; 2] {
        match &self.market.items[item] {
            item if item.need == 0.0 => [0.0; 2],
            _ => [0.0, f64::INFINITY],
        }
    }

    fn weight(&self, item: usize) -> f64 {
        self.market.items[item].scale
    }

    /// The shares are those of each seller's two tariffs.
    fn evaluate(&mut self, prices: &[f64], subgradient: &mut [f64], shares: &mut [f64]) -> f64 {
        self.rate(prices, 0.0);
        let value = self.market.constant + prices.iter().sum::<f64>() + self.choose();
        subgradient.fill(1.0);
        shares.fill(0.0);
        for &(_, place) in &self.chosen {
            let (seller, reduced_costs) = self.reduced_costs[place];
            let tariff = usize::from(reduced_costs[1].value <= reduced_costs[0].value);
            let ReducedCost { weight, tied, .. } = reduced_costs[tariff];
            shares[2 * seller + tariff] = 1.0;
            for segment in &self.segments[seller] {
                let gain = segment.gain(prices, weight);
                let tie = TIED_GAIN * weight * segment.cost;
                let taken = f64::from(u8::from(gain > tie)) + tied * f64::from(u8::from(gain.abs() <= tie));
                subgradient[segment.item as usize] -= taken * segment.share;
            }
        }
        self.work += 10 * prices.len() + shares.len();
        value
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limits;
    use crate::allocate::basket::{Problem, Seller};
    use crate::allocate::{self, Source};

    /// One segment gains so much that adding any of the others to it changes nothing, so all errors fall one way.
    #[test]
    fn the_margin_covers_many_breaks_of_one_offer() {
        const NEED: i64 = 1 << 40;
        const UNIT_PRICE: i64 = 1 << 30;
        const BREAKS: i64 = 2000;
        let dear = (0..BREAKS).map(|index| (NEED - BREAKS + index, UNIT_PRICE - 65_000 + index));
        let source = Source::incremental([(0, 0)].into_iter().chain(dear));
        let item = allocate::Problem::builder(vec![source], NEED).build().unwrap();
        let alone = [allocate::solve(&item, &Limits::default())];
        let problem = Problem::builder(vec![Seller::default().delivery_fee(1)]).item(item, vec![0]).build().unwrap();
        let market = Market::new(&problem, &[0], &alone, None);
        let least_cost = market.grains(alone[0].plan().unwrap().total_cost()) + 1.0;

        let segments = segments(&market);
        let bound =
            Lagrangian::new(&market, &segments, &[market.sellers[0].modes]).certify(&[NEED as f64 * UNIT_PRICE as f64]);
        assert!(0.99 * least_cost < bound && bound <= least_cost, "{bound} for {least_cost}");
    }
}
