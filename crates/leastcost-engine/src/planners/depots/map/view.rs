//! A plan of depots on a map as rows, sentences and pictures.

use std::sync::Arc;

use leastcost::Number;
use leastcost::depots::map::{Haul, Plan};
use leastcost_table::diagnostics::words::{agree, amount, count};

use super::super::columns::{LATITUDE, LONGITUDE, ROUTE, UNSERVED_COST, X, Y};
use super::super::view::opening;
use super::Area;
use crate::planner::chart::{Axis, Chart, Form, Ink, Lane, Layer, Panel, Symbol, Upright, largest};
use crate::planner::map::{Link, Map, Place};
use crate::planner::{PlanView, SharedView};
use crate::value::{Heading, Shape, Value};

const HAUL_KEYS: [&str; 5] = ["site", "depot", "quantity", "distance", "cost"];
pub(super) const HAUL_HEADINGS: [Heading; 5] = [
    Shape::Text.named(HAUL_KEYS[0]),
    Shape::Text.named(HAUL_KEYS[1]).of(HAUL_KEYS[0]),
    Shape::Number.named(HAUL_KEYS[2]),
    Shape::Number.named(HAUL_KEYS[3]),
    Shape::Money.named(HAUL_KEYS[4]),
];
/// The most depots that get a lane each.
const MOST_DEPOTS: usize = 30;

#[derive(Clone)]
pub(super) struct View {
    pub(super) area: Arc<Area>,
    pub(super) plan: Arc<Plan>,
}

impl View {
    fn may_leave(&self) -> bool {
        self.area.places.group.inputs().has(&UNSERVED_COST)
    }

    fn unserved(&self) -> Number {
        (0..self.area.places.len()).map(|site| self.plan.unserved(site)).sum()
    }

    fn facts_of(&self, haul: &Haul) -> impl Iterator<Item = (&'static str, Value<'_>)> + use<'_> {
        let places = &self.area.places;
        let names = [haul.site, haul.depot].map(|place| places.name_value(place));
        let values = names.into_iter().chain([&haul.quantity, &haul.distance, &haul.cost].map(Value::from));
        places
            .group
            .group_name()
            .map(|name| (ROUTE.name, name.into()))
            .into_iter()
            .chain(HAUL_KEYS.into_iter().zip(values))
    }
}

impl PlanView for View {
    fn total_cost(&self) -> &Number {
        self.plan.total_cost()
    }

    fn costs(&self) -> Vec<(&'static str, Number)> {
        let mut costs = vec![("building", self.plan.building_cost().clone()), ("haul", self.plan.haul_cost().clone())];
        costs.extend(self.may_leave().then(|| ("unserved", self.plan.unserved_cost().clone())));
        costs
    }

    fn facts(&self) -> Vec<(&'static str, Value<'_>)> {
        vec![("unserved", self.unserved().into())]
    }

    fn sentences(&self) -> Vec<String> {
        let (Area { places, problem }, plan) = (&*self.area, &self.plan);
        let left: Vec<_> = (0..places.len()).filter(|&site| !plan.unserved(site).is_zero()).collect();
        let mut sentences = vec![match plan.depots() {
            [] if !left.is_empty() => "Open no depot.".into(),
            open => opening(open.len(), || places.list_names(open)),
        }];
        if !left.is_empty() {
            let all: Number = (0..places.len()).map(|site| problem.quantity(site)).sum();
            let (unserved, all, at) = (amount(&self.unserved()), amount(&all), places.list_names(&left));
            sentences.push(format!("Leave {unserved} of the {all} unserved, at {at}."));
        }
        let is_full = |&depot: &usize| problem.capacity(depot) == Some(&plan.load(depot));
        let full: Vec<_> = plan.depots().iter().copied().filter(is_full).collect();
        sentences.extend(
            (!full.is_empty())
                .then(|| format!("{} {} full.", places.list_names(&full), agree(full.len(), "is", "are"))),
        );
        let shared = plan.hauls().chunk_by(|one, other| one.site == other.site).filter(|hauls| hauls.len() > 1);
        let split: Vec<_> = shared.map(|hauls| hauls[0].site).collect();
        let at = || places.list_names(&split);
        sentences.extend(
            (!split.is_empty())
                .then(|| format!("The goods at {} are split among depots, as the list of hauls shows.", at())),
        );
        sentences
    }

    fn decision(&self, site: usize) -> Number {
        i32::from(self.plan.is_open(site)).into()
    }

    fn charts(&self) -> Vec<Chart<'_>> {
        let (Area { places, problem }, plan, open) = (&*self.area, &self.plan, self.plan.depots());
        let (mut lanes, mut loads, mut capacities) = (Vec::new(), Vec::new(), Vec::new());
        for (lane, index) in largest(open.len(), MOST_DEPOTS, |index| plan.load(open[index])).into_iter().enumerate() {
            let (name, load) = (places.short_name(open[index]), plan.load(open[index]));
            loads.push(Form::in_lane(lane, [0.0, load.to_f64()]).tip(format!("{name}: {}", amount(&load))));
            let capacity = problem.capacity(open[index]);
            capacities
                .extend(capacity.map(|most| Form::on_lane(lane, Symbol::Stroke, most.to_f64()).tip(amount(most))));
            lanes.push(Lane { name, value: amount(&load) });
        }
        let note = || format!("The {MOST_DEPOTS} largest of the {} are drawn.", count(open.len(), "depot"));
        let layers = vec![Layer::new("Load", Ink::Plan, loads), Layer::new("Capacity", Ink::Limit, capacities)];
        vec![Chart {
            title: "What each depot receives".into(),
            notes: Vec::from_iter((open.len() > MOST_DEPOTS).then(note)),
            axis: Axis::numbers("Quantity"),
            panels: vec![Panel { title: "Depot".into(), upright: Upright::Lanes(lanes, "Load"), layers }],
        }]
    }

    fn map(&self) -> Option<Map<'_>> {
        let (Area { places, problem }, plan) = (&*self.area, &self.plan);
        let has = |column| places.group.inputs().has(column);
        let columns = [[&LONGITUDE, &LATITUDE], [&X, &Y]].into_iter().find(|pair| has(pair[0]) && has(pair[1]))?;
        let (is_globe, [across, up]) = (columns[0] == &LONGITUDE, columns.map(|column| places.values(column)));
        let point = |place| {
            let (across, up) = (across(place).number()?, up(place).number()?);
            let across = if is_globe && across > 180.into() { across - Number::from(360) } else { across };
            Some([across.to_f64(), up.to_f64()]).filter(|point| point.iter().all(|value| value.is_finite()))
        };
        let place = |place| Place {
            name: places.short_name(place),
            point: point(place),
            goods: problem.quantity(place).to_f64(),
            load: plan.is_open(place).then(|| plan.load(place).to_f64()),
            is_unserved: !plan.unserved(place).is_zero(),
        };
        let link = |haul: &Haul| Link { ends: [haul.site, haul.depot], facts: self.facts_of(haul).collect() };
        let links = plan.hauls().iter().filter(|haul| haul.site != haul.depot).map(link).collect();
        Some(Map { is_globe, places: (0..places.len()).map(place).collect(), links })
    }

    fn row_count(&self) -> usize {
        self.area.places.len()
    }

    fn input_row(&self, row: usize) -> Option<usize> {
        (row < self.area.places.group.len()).then_some(row)
    }

    fn row<'a>(&'a self, site: usize, values: &mut Vec<Value<'a>>) {
        let (places, plan) = (&self.area.places, &self.plan);
        let depot = plan.depot(site).map(|depot| places.name_value(depot));
        values.extend([places.name_value(site), Value::Bool(plan.is_open(site)), depot.into()]);
        values.extend([plan.distance(site), plan.load(site), plan.cost(site)].map(Value::from));
        values.extend(self.may_leave().then(|| plan.unserved(site).into()));
    }
}

impl SharedView for View {
    fn row_count(&self, _: usize) -> usize {
        self.plan.hauls().len()
    }

    fn row<'a>(&'a self, _: usize, row: usize, values: &mut Vec<Value<'a>>) {
        values.extend(self.facts_of(&self.plan.hauls()[row]).map(|(_, value)| value));
    }
}
