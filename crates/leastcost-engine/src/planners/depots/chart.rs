//! A plan of depots as a picture of the line.

use std::collections::BTreeMap;

use leastcost::Number;
use leastcost::depots::Plan;
use leastcost_table::diagnostics::words::{amount, count};
use leastcost_table::schema::Column;

use super::columns::QUANTITY;
use crate::inputs::Group;
use crate::planner::chart::{Axis, Chart, Form, Ink, Lane, Layer, Mark, Panel, Symbol, Upright};

/// Up to this many sites are drawn where they lie. More are summed over this many equal stretches.
const MOST_SITES: usize = 100;
/// The most depots that get a lane each.
const MOST_DEPOTS: usize = 30;

/// The sites' positions, and the least and the greatest.
struct Line {
    positions: Vec<f64>,
    ends: [f64; 2],
}

pub(super) fn charts(group: &Group, position: &'static Column, plan: &Plan) -> Vec<Chart<'static>> {
    let position = group.field(position);
    let positions: Vec<_> = (0..group.len()).map(|site| position.number(site).unwrap_or_default().to_f64()).collect();
    let ends = positions.iter().fold([f64::MAX, f64::MIN], |[low, high], &at| [low.min(at), high.max(at)]);
    let (line, mut notes) = (Line { positions, ends }, Vec::new());
    let goods = if group.len() <= MOST_SITES {
        line.stems(group)
    } else {
        let (all, quantity) = (count(group.len(), "site"), group.field(&QUANTITY));
        notes.push(format!("The goods of the {all} are summed over {MOST_SITES} equal stretches."));
        line.bars(0..group.len(), |site| quantity.number(site).unwrap_or_default())
    };
    let layers = vec![Layer::new("Goods", Ink::Given, goods)];
    let mut panels = vec![Panel { title: "Quantity".into(), upright: Upright::Amount, layers }];
    if plan.depots().len() > MOST_DEPOTS {
        let all = count(plan.depots().len(), "depot");
        notes.push(format!("The {all} are counted over {MOST_SITES} equal stretches."));
        let layers = vec![Layer::new("Depots", Ink::Plan, line.bars(plan.depots().iter().copied(), |_| 1.into()))];
        panels.push(Panel { title: "Number of depots".into(), upright: Upright::Amount, layers });
    } else if !plan.depots().is_empty() {
        let (panel, stretches) = line.lanes(group, plan);
        panels[0].layers.insert(0, Layer::new("", Ink::Plan, stretches));
        panels.push(panel);
    }
    vec![Chart { title: "Goods and depots along the line".into(), notes, axis: Axis::numbers("Position"), panels }]
}

impl Line {
    /// A bar for each site. Those at one position stand on each other.
    fn stems(&self, group: &Group) -> Vec<Mark> {
        let (quantity, mut heights) = (group.field(&QUANTITY), BTreeMap::new());
        let half_width = (self.ends[1] - self.ends[0]) * (0.2 / self.positions.len() as f64).min(0.006);
        let stem = |(site, &at): (usize, &f64)| {
            let (goods, height) =
                (quantity.number(site).unwrap_or_default(), heights.entry(at.to_bits()).or_insert(0.0));
            let base = std::mem::replace(height, *height + goods.to_f64());
            let tip = format!("{}: {}", group.short_name(site), amount(&goods));
            Form::Bar([at - half_width, at + half_width], [base, *height]).tip(tip)
        };
        self.positions.iter().enumerate().map(stem).collect()
    }

    /// A bar for each of the equal stretches, as high as the weight of these sites in it.
    fn bars(&self, sites: impl Iterator<Item = usize>, weight: impl Fn(usize) -> Number) -> Vec<Mark> {
        let ([low, high], mut sums) = (self.ends, vec![Number::ZERO; MOST_SITES]);
        let width = (high - low) / MOST_SITES as f64;
        for site in sites {
            sums[(((self.positions[site] - low) / width) as usize).min(MOST_SITES - 1)] += &weight(site);
        }
        let bar = |(index, sum): (usize, &Number)| {
            Form::Bar([0.2, 0.8].map(|part| low + (index as f64 + part) * width), [0.0, sum.to_f64()]).tip(amount(sum))
        };
        sums.iter().enumerate().filter(|(_, sum)| !sum.is_zero()).map(bar).collect()
    }

    /// A lane for each depot, and the stretches that they serve as bands.
    fn lanes(&self, group: &Group, plan: &Plan) -> (Panel, Vec<Mark>) {
        let mut served: BTreeMap<_, _> =
            plan.depots().iter().map(|&depot| (depot, [self.positions[depot]; 2])).collect();
        for (site, &at) in self.positions.iter().enumerate() {
            if let Some([from, to]) = plan.depot(site).and_then(|depot| served.get_mut(&depot)) {
                (*from, *to) = (from.min(at), to.max(at));
            }
        }
        let (mut lanes, mut bands, mut bars, mut depots) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (lane, &depot) in plan.depots().iter().enumerate() {
            let (name, load, middle) = (group.short_name(depot), amount(&plan.load(depot)), lane as f64 + 0.5);
            bands.push(Form::Band(served[&depot]).tip(format!("Served by {name}")));
            bars.push(Form::Bar(served[&depot], [middle - 0.1, middle + 0.1]).tip(format!("Served by {name}")));
            depots.push(Form::on_lane(lane, Symbol::Triangle, self.positions[depot]).tip(format!("{name}: {load}")));
            lanes.push(Lane { name, value: load });
        }
        let layers = vec![Layer::new("Stretch served", Ink::Plan, bars), Layer::new("Depot", Ink::Limit, depots)];
        (Panel { title: "Depot".into(), upright: Upright::Lanes(lanes, "Load"), layers }, bands)
    }
}
