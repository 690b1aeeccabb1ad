//! Sites that lie anywhere, or have capacities: from their tables to the library's problem.

mod places;
mod view;
mod ways;

use std::sync::Arc;

use leastcost::Number;
use leastcost::depots::map::{self, Builder, Distances, Problem, Site};
use leastcost::model::{Model, Names};
use leastcost_table::diagnostics::{Error, Fault, Remarks};
use leastcost_table::says;
use leastcost_table::schema::Column;

use super::columns::*;
use super::reading::Form;
use crate::inputs::Group;
use crate::planner::{
    Answer, Breach, Context, Decisions, Disagreement, GroupAnswer, List, Pricing, Questions, SingleGroup, Solver, given,
};
use crate::value::{Shape, Value};
use places::Places;
use view::View;
use ways::Ways;

pub(super) fn pose(context: &Context<'_>, form: Form, remarks: &mut Remarks) -> Result<Questions, Error> {
    let inputs = context.inputs;
    let ways = Ways::read(inputs, form)?;
    places::check_candidates(inputs, remarks)?;
    ways.iter().try_for_each(|ways| ways.check(context, remarks))?;
    let group = inputs.has_groups().then(|| Shape::Text.named(ROUTE.name));
    let hauls = List::new("hauls", group.into_iter().chain(view::HAUL_HEADINGS).collect());
    let posed = Questions::each(context, super::view::headings(inputs), |group| Area::new(group, form, ways.as_ref()))?;
    Ok(Questions { lists: vec![hauls], ..posed.searching(true) })
}

struct Area {
    places: Places,
    problem: Problem,
}

impl Area {
    fn new(group: Group, form: Form, ways: Option<&Ways<'_>>) -> Result<Self, Error> {
        let places = Places::new(group);
        Self::problem(&places, form, ways).map(|problem| Self { places, problem })
    }

    fn problem(places: &Places, form: Form, ways: Option<&Ways<'_>>) -> Result<Problem, Error> {
        let (group, inputs) = (&places.group, places.group.inputs());
        let [quantity, unserved_cost] = [&QUANTITY, &UNSERVED_COST].map(|column| group.field(column));
        let [build_cost, capacity, required] = [&BUILD_COST, &CAPACITY, &REQUIRED].map(|column| places.values(column));
        let sites = Error::gather((0..places.len()).map(|place| {
            let site = match place < group.len() {
                true => given(Site::new(quantity.required(place)?), unserved_cost.number(place), Site::unserved_cost),
                false => Site::new(0),
            };
            if !places.is_candidate(place) {
                return Ok::<_, Error>(site);
            }
            let site = given(site, build_cost(place).number(), Site::build_cost).required(required(place).is_yes());
            Ok(given(site, capacity(place).number(), Site::capacity))
        }))?;

        let points = |columns: [&'static Column; 2]| {
            let [first, second] = columns.map(|column| places.numbers(column));
            Ok::<_, Error>(first?.into_iter().zip(second?).map(<[Number; 2]>::from).collect())
        };
        let direction = group.field(&DIRECTION);
        if !matches!(form, Form::Line(_)) && direction.of_group()?.choice().is_some_and(|way| way != 2) {
            let message = says!["only sites on a line have a direction; leave it out, or make it both"];
            return Err(direction
                .fault((0..group.len()).find(|&row| direction.is_filled(row)).unwrap_or(0), message)
                .into());
        }
        let distances = match (ways, form) {
            (Some(ways), _) => ways.distances(places)?,
            (_, Form::Line(position)) => Distances::line(places.numbers(position)?, super::direction(group)?),
            (_, Form::Sphere) => {
                let unit =
                    inputs.setting(&DISTANCE_UNIT).choice().map_or(1_000_000, |unit| [1_000_000, 1_609_344][unit]);
                let radius = Number::ratio(6_371_008_800_i64, unit).expect("a unit is above 0");
                Distances::sphere(points([&LATITUDE, &LONGITUDE])?, radius)
            }
            _ => Distances::plane(points([&X, &Y])?),
        };
        let builder =
            Problem::builder(sites, given(distances, inputs.setting(&DISTANCE_STEP).number(), Distances::step));
        let builder = given(builder, group.field(&HAUL_COST).of_group()?.number(), Builder::haul_cost);
        let builder = given(builder, group.field(&MAX_DEPOTS).count_of_group("depots")?, Builder::max_depots);
        let builder = given(builder, group.field(&MAX_DISTANCE).of_group()?.number(), Builder::max_distance);
        let problem = builder.build().map_err(|error| {
            let column = ALL.iter().find(|column| Some(column.name) == error.field());
            match (column, error.row(), ways) {
                (Some(column), Some(place), _) => places.fault(place, column, error.message()),
                (Some(&column), ..) if column == &DISTANCE_STEP => Fault::in_setting(column.flag(), error.message()),
                (.., Some(ways)) => ways.table.origin.fault(None, None, error.message()),
                _ => group.place(&error, ALL, |row| [row]),
            }
        })?;
        Ok(problem)
    }
}

impl SingleGroup for Area {
    fn group(&self) -> &Group {
        &self.places.group
    }

    fn searches_for_a_plan(&self) -> bool {
        true
    }

    fn cost_of(&self, open: &[Number]) -> Result<Number, Vec<Breach>> {
        self.problem
            .cost_of(&open.iter().map(|open| !open.is_zero()).collect::<Vec<_>>())
            .map_err(|error| Breach::all(Some(0), &error))
    }

    fn formulate(&self, model: &mut Model, names: Names) -> Result<(), leastcost::Error> {
        self.problem.formulate(model, names).map(drop)
    }

    fn solve(self: Arc<Self>, solver: &mut Solver<'_>) -> Answer {
        let mut hauls = None;
        let view = |plan| hauls.insert(View { area: Arc::clone(&self), plan }).clone();
        let explain = |reason| {
            let required: Vec<_> = (0..self.places.len()).filter(|&place| self.problem.required(place)).collect();
            super::view::explain(&reason, self.group(), &required, |places| self.places.list_names(places))
        };
        let answer = GroupAnswer::new(solver.solve(&self.problem, map::solve), view, explain).into();
        Answer { shared: hauls.map(|view| Box::new(view) as _), ..answer }
    }
}

impl Pricing for Area {
    fn count(&self) -> usize {
        self.places.len()
    }

    fn name(&self, place: usize) -> Value<'_> {
        self.places.name_value(place)
    }

    fn disagreement(&self, decisions: &Decisions) -> Option<Disagreement> {
        let distances = |site: usize, depots: &[usize]| {
            let mut found = Vec::new();
            self.problem.distances(&[site], depots, |_, distances| found = distances.to_vec());
            found
        };
        super::pricing::moved_site(decisions, self.places.group.len(), distances)
    }
}
