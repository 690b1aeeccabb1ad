//! `depots`: from a table of sites to the library's problem.

mod changes;
mod chart;
mod columns;
mod map;
mod pricing;
mod reading;
mod view;

use std::sync::Arc;

use leastcost::Number;
use leastcost::depots::{self, Direction, Problem, Site};
use leastcost::model::{Model, Names};
use leastcost_table::diagnostics::Error;
use leastcost_table::schema::Column;
use leastcost_table::work::Threads;

use crate::inputs::Group;
use crate::planner::{Answer, Breach, GROUPS, GroupAnswer, Planner, Questions, SingleGroup, Solver, given};
use columns::*;
use reading::Form;

pub(super) static PLANNER: Planner = Planner {
    name: "depots",
    about: "Where do I build, and what goes where?",
    columns: ALL,
    common: &[&BUILD_COST, &HAUL_COST, &MAX_DEPOTS, &MAX_DISTANCE],
    tables: &[&GROUPS, &CANDIDATES, &DISTANCES, &ROADS],
    example: include_str!("example.csv"),
    row_name: &SITE,
    group: &ROUTE,
    repeats_with: None,
    ties: &[],
    shares: |_| Some(Vec::new()),
    headings: view::headings,
    regroup: None,
    recast: &[],
    constant_facts: &["unserved"],
    decisions: &[&pricing::OPEN],
    consequences: &[&pricing::DEPOT, &pricing::HAULED],
    namings: &[&[&ROUTE], &[&SITE, &FROM, &TO]],
    idle: &[],
    rivals: &[],
    leave_out: None,
    decided: "depot",
    describe: changes::describe,
    pose: |context, remarks| {
        let inputs = context.inputs;
        let is_plain = !inputs.has(&CAPACITY) && !inputs.has(&UNSERVED_COST) && inputs.further(&CANDIDATES).is_none();
        match reading::settle(inputs, context.hints.ignore_rest, remarks)? {
            Form::Line(position) if is_plain => Questions::each(context, view::HEADINGS.to_vec(), |group| {
                Route::new(group, position, context.threads_of_group())
            }),
            form => map::pose(context, form, remarks),
        }
    },
};

fn direction(group: &Group) -> Result<Direction, Error> {
    let direction = group.field(&DIRECTION);
    let way = direction.of_group()?.choice().ok_or_else(|| direction.missing(0))?;
    Ok([Direction::Forward, Direction::Backward, Direction::Both][way])
}

/// Sites on a line, with nothing that its own method cannot take.
struct Route {
    group: Group,
    position: &'static Column,
    problem: Problem,
}

impl Route {
    fn new(group: Group, positions: &'static Column, threads: Threads) -> Result<Self, Error> {
        let [position, quantity, build_cost, required] =
            [positions, &QUANTITY, &BUILD_COST, &REQUIRED].map(|column| group.field(column));
        let site = |row: usize| {
            let site = Site::new(position.number(row)?, quantity.number(row)?);
            Some(given(site, build_cost.number(row), Site::build_cost).required(required.slot(row).is_yes()))
        };
        let faults =
            || Error::gather((0..group.len()).map(|row| position.required(row).and(quantity.required(row)))).err();
        let sites = threads.map_rows(group.len(), site, || Site::new(0, 0)).ok_or_else(|| faults().unwrap_or_default());
        let mut error = Error::default();
        let (sites, direction) = (error.keep(sites), error.keep(direction(&group)));
        let Some((sites, direction)) = sites.zip(direction) else { return Err(error) };
        let builder = Problem::builder(sites, direction);
        let builder = given(builder, group.field(&HAUL_COST).of_group()?.number(), depots::Builder::haul_cost);
        let builder = given(builder, group.field(&MAX_DEPOTS).count_of_group("depots")?, depots::Builder::max_depots);
        let builder = given(builder, group.field(&MAX_DISTANCE).of_group()?.number(), depots::Builder::max_distance);
        let problem = builder.build().map_err(|error| group.place(&error, ALL, |row| [row]))?;
        Ok(Self { group, position: positions, problem })
    }
}

impl SingleGroup for Route {
    fn group(&self) -> &Group {
        &self.group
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
        let (Self { group, position, problem }, sites) = (&*self, 0..self.group.len());
        let explain = |reason| {
            let required: Vec<_> = sites.filter(|&site| problem.required(site)).collect();
            view::explain(&reason, group, &required, |sites| group.list_names(sites.iter().copied()))
        };
        let view = |plan| view::View { group: group.clone(), position, plan };
        GroupAnswer::new(solver.solve(problem, depots::solve), view, explain).into()
    }
}
