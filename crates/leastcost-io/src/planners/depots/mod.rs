//! `depots`: from a table of sites to the library's problem.

mod columns;
mod view;

use std::sync::Arc;

use leastcost::Limits;
use leastcost::depots::{self, Direction, Problem, Site};

use super::{Answer, Planner, Posed, Question, given};
use crate::Error;
use crate::table::Group;
use columns::*;

pub(super) static PLANNER: Planner = Planner {
    name: "depots",
    about: "Where along this road do I build, and what goes where?",
    columns: ALL,
    example: include_str!("example.csv"),
    row_name: &SITE,
    group: &ROUTE,
    repeats_with: None,
    constant_facts: &[],
    pose: |inputs, request, _| Posed::each(inputs, request, view::HEADINGS.to_vec(), Route::new),
};

struct Route {
    group: Group,
    problem: Problem,
}

impl Route {
    fn new(group: Group) -> Result<Self, Error> {
        let [position, quantity, build_cost, direction] =
            [&POSITION, &QUANTITY, &BUILD_COST, &DIRECTION].map(|column| group.field(column));
        let sites = Error::gather((0..group.len()).map(|row| {
            let site = Site::new(position.required(row)?, quantity.required(row)?);
            Ok::<_, Error>(given(site, build_cost.number(row), Site::build_cost))
        }))?;
        let way = direction.of_group()?.choice().ok_or_else(|| direction.missing(0))?;
        let builder = Problem::builder(sites, [Direction::Forward, Direction::Backward][way]);
        let builder = given(builder, group.field(&HAUL_COST).of_group()?.number(), depots::Builder::haul_cost);
        let problem = builder.build().map_err(|error| group.place(&error, ALL, |row| [row]))?;
        Ok(Self { group, problem })
    }
}

impl Question for Route {
    fn solve(self: Arc<Self>, limits: &Limits) -> Answer {
        let view = |plan| view::View { group: self.group.clone(), plan };
        Answer::new(depots::solve(&self.problem, limits), view, |reason| view::explain(&reason, &self.group))
    }
}
