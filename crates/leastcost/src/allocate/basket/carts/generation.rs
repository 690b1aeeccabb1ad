//! Column generation at a node. The duals are held to boxes that move with them (Marsten, Hogan and Blankenship, 1975).

use super::Carts;
use super::pricing::{Cart, Domain, Pricing, empty};
use crate::allocate::basket::market::{CLOSED, FREE, Modes, PAID, Purchase, Tariff};
use crate::allocate::basket::master::{Column, Master};
use crate::search::Search;

/// A cart must gain so many grains. Stopping early only weakens the bound.
const LEAST_GAIN: f64 = 1e-3;
/// Each row is raised by up to this, so that no pivot is degenerate. A row that is missed by ten times as much is not met.
const OFFSET: f64 = 1e-7;
/// The first boxes reach this share of the mean fee or threshold either way.
const FIRST_REACH: f64 = 0.02;
/// The rounds end once they could add no more than this share of what the bound lacks.
const TAIL: f64 = 0.1;
const MOST_ROUNDS: usize = 1000;
/// The carts that join in one round, and those that stay for each row.
const CARTS_PER_ROUND: usize = 40;
const CARTS_PER_ROW: usize = 4;

/// What the master's mix of carts comes to.
pub(super) struct Mix {
    /// By seller: how far it is used, how far it is paid its fee, and the lines that it ships.
    pub(super) used: Vec<f64>,
    pub(super) paid: Vec<f64>,
    pub(super) lines: Vec<f64>,
    /// By offer.
    pub(super) steps: Vec<f64>,
}

impl Carts<'_> {
    /// No carts, and for each item a box around what it costs by itself.
    pub(super) fn first_master(&self) -> Master {
        let market = self.market;
        let alone = market.items.iter().map(|item| item.alone.lower_bound().map_or(0.0, |cost| market.grains(cost)));
        let prices = Vec::from_iter(alone);
        let offset = |row: usize| match market.items[row].need {
            0.0 => -1.0,
            _ => OFFSET * ((row + 1) as f64 * std::f64::consts::GOLDEN_RATIO).fract(),
        };
        let mut master =
            Master::new((0..market.sellers.len()).map(empty).collect(), vec![[0.0; 2]; prices.len()], offset);
        master.duals = prices;
        master
    }

    fn first_reach(&self) -> f64 {
        let sellers = &self.market.sellers;
        let stakes = sellers.iter().map(|seller| seller.tariffs[0].fee.max(seller.tariffs[0].threshold));
        1.0 + FIRST_REACH * stakes.sum::<f64>() / sellers.len() as f64
    }

    /// The node's bound, or `None` if it holds no better plan. Sellers that cannot be in one are closed.
    pub(super) fn generate(
        &self,
        master: &mut Master,
        domain: &mut Domain,
        search: &mut Search<'_, Purchase>,
    ) -> Option<f64> {
        let market = self.market;
        self.restrict(master, domain);
        let mut pricing = Pricing::new(market, &self.lines);
        let first_reach = self.first_reach();
        let mut reach = first_reach;
        let mut centre = master.duals.clone();
        let mut best = f64::NEG_INFINITY;
        let mut may_restart = true;
        for _ in 0..MOST_ROUNDS {
            master.ranges = centre.iter().map(|price| [price - reach, price + reach]).collect();
            let is_solved = master.optimise(LEAST_GAIN / 2.0, || search.may_go_on());
            let is_sound = is_solved && master.duals.iter().all(|price| price.abs() < 1e30);
            if !is_sound && search.may_go_on() && std::mem::take(&mut may_restart) {
                // Rounding has spoilt the basis, which the node's children would inherit.
                *master = self.first_master();
                self.restrict(master, domain);
                continue;
            }
            if !master.duals.iter().all(|price| price.abs() < 1e30) {
                break;
            }
            let modes = domain.modes.clone();
            let (bound, carts) = self.price(master, domain, &mut pricing, market.cutoff(search));
            search.spend(std::mem::take(&mut master.work) + std::mem::take(&mut pricing.work));
            if bound > market.cutoff(search) {
                return None;
            }
            if bound > best {
                best = bound;
                centre.clone_from(&master.duals);
            }
            let is_met = master.misses().iter().all(|&miss| miss < 10.0 * OFFSET);
            let is_final = carts.is_empty() && modes == domain.modes;
            let cost = master.cost() + market.constant;
            let has_tailed_off = is_met && cost - best < TAIL * (market.cutoff(search) - cost).min(3.0 * first_reach);
            if !is_solved || has_tailed_off || is_final && (is_met || reach > market.ceiling) || !search.may_go_on() {
                break;
            }
            reach *= if is_final { 3.0 } else { 1.0 };
            master.trim(CARTS_PER_ROW * centre.len());
            master.columns.extend(carts);
            if modes != domain.modes {
                self.restrict(master, domain);
            }
        }
        Some(best)
    }

    /// The bound at the master's duals, and the carts that would lower its cost most.
    fn price(
        &self,
        master: &Master,
        domain: &mut Domain,
        pricing: &mut Pricing<'_>,
        cutoff: f64,
    ) -> (f64, Vec<Column>) {
        let market = self.market;
        let prices = &master.duals;
        let wanted = market.items.iter().zip(prices).filter(|(item, _)| item.need > 0.0);
        let mut bound = market.constant + wanted.map(|(_, price)| price).sum::<f64>();
        let mut carts = Vec::new();
        let mut values = Vec::new();
        for seller in (0..domain.modes.len()).filter(|&seller| domain.modes[seller] != CLOSED) {
            let known = master.priced(master.key(seller));
            let may_close = domain.may_close(seller);
            let enough = (known - LEAST_GAIN).min(if may_close { 0.0 } else { f64::INFINITY });
            let (value, cart) = pricing.best(seller, domain, prices, enough);
            let gives_up = may_close && known > LEAST_GAIN && cart.is_none();
            carts.extend(gives_up.then_some((-known, seller, None)));
            bound += if may_close { value.min(0.0) } else { value };
            values.extend(may_close.then_some((seller, value)));
            carts.extend(cart.map(|cart| (cart.value - known, seller, Some(cart))));
        }
        carts.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
        carts.truncate(CARTS_PER_ROUND);
        let column = |(_, seller, cart): &(f64, usize, Option<Cart>)| {
            cart.as_ref().map_or(empty(*seller), |cart| pricing.column(*seller, cart, domain, prices))
        };
        let carts = carts.iter().map(column).collect();
        let size = market.ceiling + prices.iter().map(|price| price.abs()).sum::<f64>();
        bound -= market.rounding * size;
        values
            .iter()
            .filter(|(_, value)| bound + value > cutoff)
            .for_each(|&(seller, _)| domain.modes[seller] = CLOSED);
        (bound, carts)
    }

    /// Drops the carts that a domain rules out. Those in the basis become so dear that they leave it.
    fn restrict(&self, master: &mut Master, domain: &Domain) {
        let is_allowed = |column: &Column| {
            let steps =
                |offer: usize| column.taken.iter().find(|taken| taken.0 == offer).map_or(0, |taken| taken.1 as u32);
            let mut offers = self.market.sellers[column.group].offers.iter();
            domain.modes[column.group] & self.mode(column) != 0
                && offers.all(|&offer| (domain.steps[offer][0]..=domain.steps[offer][1]).contains(&steps(offer)))
        };
        master.retain(|column, _| is_allowed(column));
        // A closed seller is priced no more, so it needs its empty cart now.
        let closed = (0..domain.modes.len()).filter(|&seller| domain.modes[seller] == CLOSED);
        let lacking = Vec::from_iter(closed.filter(|&seller| !is_allowed(master.key(seller))).map(empty));
        master.columns.extend(lacking);
        master
            .columns
            .iter_mut()
            .filter(|column| !is_allowed(column))
            .for_each(|column| column.cost = self.market.ceiling);
    }

    /// The modes in which a cart has its cost.
    fn mode(&self, column: &Column) -> Modes {
        let goods: f64 = column.taken.iter().map(|&(offer, steps)| steps * self.lines[offer].cost).sum();
        let [paid, free] = self.market.sellers[column.group].tariffs;
        let has = |tariff: Tariff| column.cost == goods + tariff.fee && goods >= tariff.threshold;
        let is_empty = column.taken.is_empty() && column.cost == 0.0;
        (u8::from(has(paid)) * PAID) | (u8::from(has(free)) * FREE) | (u8::from(is_empty) * CLOSED)
    }

    pub(super) fn mix(&self, master: &Master) -> Mix {
        let sellers = self.market.sellers.len();
        let mut mix = Mix {
            lines: vec![0.0; sellers],
            used: vec![0.0; sellers],
            paid: vec![0.0; sellers],
            steps: vec![0.0; self.lines.len()],
        };
        let mut rests = vec![1.0; sellers];
        master.others().for_each(|(column, weight)| rests[column.group] -= weight);
        for (column, weight) in master.others().chain((0..sellers).map(|seller| (master.key(seller), rests[seller]))) {
            if !column.taken.is_empty() {
                mix.used[column.group] += weight;
                mix.lines[column.group] += weight * column.taken.len() as f64;
                mix.paid[column.group] += if self.mode(column) & PAID != 0 { weight } else { 0.0 };
                column.taken.iter().for_each(|&(offer, steps)| mix.steps[offer] += weight * steps);
            }
        }
        mix
    }
}
