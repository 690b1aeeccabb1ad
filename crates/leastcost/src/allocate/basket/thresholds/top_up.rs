//! The least surplus that takes one seller to its threshold: a subset sum, searched depth first from the coarsest offer.

use crate::allocate::basket::market::{Market, Purchase};

/// More offers than this are not tried, so that the recursion stays shallow.
const MOST_OFFERS: usize = 200;

/// The amounts `first`, `first + step` and so on, `count` steps in all, which add `extra` and then `stride` each.
struct Run {
    first: f64,
    count: f64,
    extra: f64,
    stride: f64,
}

struct Choice {
    offer: usize,
    step: f64,
    /// The cheapest amount.
    base: f64,
    runs: Vec<Run>,
    /// The least that it can add, and the most that it and those after it can.
    finest: f64,
    reach: f64,
}

pub(super) struct TopUp {
    choices: Vec<Choice>,
    amounts: Vec<f64>,
    best: Option<Vec<f64>>,
    /// Only what goes over the threshold by less than this is wanted.
    over: f64,
    /// The spend on the cheapest amounts.
    pub(super) spend: f64,
    pub(super) steps_left: usize,
    is_complete: bool,
}

impl TopUp {
    /// `ranges` has each of a seller's offers, with the amounts that it may take.
    pub(super) fn new(market: &Market<'_>, ranges: impl Iterator<Item = (usize, [f64; 2])>) -> Self {
        let mut choices = Vec::new();
        let mut spend = 0.0;
        for (offer, [least, most]) in ranges {
            let curve = market.offers[offer].curve;
            let mut runs =
                Vec::from_iter((least == 0.0).then_some(Run { first: 0.0, count: 0.0, extra: 0.0, stride: 0.0 }));
            for piece in curve.pieces.iter().filter(|piece| piece.most >= least && piece.least <= most) {
                let first = piece.least.max(least);
                let stride = piece.slope * curve.step;
                let count = if stride > 0.0 { (piece.most.min(most) - first) / curve.step } else { 0.0 };
                runs.push(Run { first, count, extra: piece.cost(first), stride });
            }
            runs.sort_by(|a, b| a.extra.total_cmp(&b.extra));
            let (base, cost) = (runs[0].first, runs[0].extra);
            runs.iter_mut().for_each(|run| run.extra -= cost);
            let rises = runs.iter().flat_map(|run| [run.extra, run.extra + run.stride * run.count.min(1.0)]);
            let finest = rises.filter(|&rise| rise > 0.0).fold(f64::INFINITY, f64::min);
            let reach = runs.iter().map(|run| run.extra + run.stride * run.count).fold(0.0, f64::max);
            choices.push(Choice { offer, step: curve.step, base, runs, finest, reach });
            spend += cost;
        }
        choices.sort_by(|a, b| b.finest.total_cmp(&a.finest));
        (1..choices.len()).rev().for_each(|place| choices[place - 1].reach += choices[place].reach);
        let amounts = choices.iter().map(|choice| choice.base).collect();
        Self { choices, amounts, best: None, over: 0.0, spend, steps_left: 0, is_complete: true }
    }

    /// Looks for the least spend from `threshold` on that goes over it by less than `over`, and appends its amounts.
    /// Returns by how much it goes over, if there is one, and whether that is proven to be the least.
    pub(super) fn reach(
        &mut self,
        threshold: f64,
        over: f64,
        steps: usize,
        purchase: &mut Purchase,
    ) -> (Option<f64>, bool) {
        (self.over, self.steps_left) = (over, steps);
        let deficit = (threshold - self.spend).max(0.0);
        let useful = self.choices.partition_point(|choice| choice.finest >= deficit + over);
        let first = useful.max(self.choices.len().saturating_sub(MOST_OFFERS));
        self.is_complete = first == useful;
        self.descend(first, deficit);
        let taken = self.choices.iter().zip(self.best.iter().flatten()).filter(|(_, amount)| **amount > 0.0);
        purchase.extend(taken.map(|(choice, &amount)| (choice.offer, amount)));
        (self.best.is_some().then_some(self.over), self.is_complete || self.over == 0.0)
    }

    fn descend(&mut self, mut place: usize, deficit: f64) {
        if deficit <= 0.0 {
            if -deficit < self.over {
                (self.over, self.best) = (-deficit, Some(self.amounts.clone()));
            }
            return;
        }
        place += self.choices[place..].partition_point(|choice| choice.finest >= deficit + self.over);
        let Some(choice) = self.choices.get(place) else { return };
        let step = choice.step;
        let base = choice.base;
        let later = self.choices.get(place + 1).map_or(0.0, |next| next.reach);
        for run in 0..choice.runs.len() {
            let Run { first, count, extra, stride } = self.choices[place].runs[run];
            if extra - deficit >= self.over {
                break;
            }
            let mut steps =
                if count > 0.0 { (((deficit - extra) / stride) as i64 as f64 + 1.0).clamp(0.0, count) } else { 0.0 };
            while steps >= 0.0 && self.over > 0.0 && extra + steps * stride + later >= deficit {
                if self.steps_left == 0 {
                    self.is_complete = false;
                    break;
                }
                self.steps_left -= 1;
                self.amounts[place] = first + steps * step;
                self.descend(place + 1, deficit - extra - steps * stride);
                steps -= 1.0;
            }
        }
        self.amounts[place] = base;
    }
}
