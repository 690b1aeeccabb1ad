//! `depots`: from a table of sites to the library's problem.

mod chart;
mod columns;
mod export;
mod pricing;
mod values;
mod view;

use std::sync::Arc;

use leastcost::Limits;
use leastcost::depots::{self, Problem, Site};

use super::{Answer, Planner, Posed, Question, given};
use crate::Error;
use crate::table::Group;
use columns::*;
use values::{Rules, SiteFields};

pub(super) static PLANNER: Planner = Planner {
    name: "depots",
    about: "Where along this road do I build, and what goes where?",
    columns: ALL,
    example: include_str!("example.csv"),
    row_name: &SITE,
    group: &ROUTE,
    repeats_with: None,
    constant_facts: &[],
    decisions: &[&pricing::OPEN],
    pose: |inputs, request, _| Posed::each(inputs, request, view::HEADINGS.to_vec(), Route::new),
};

struct Route {
    group: Group,
    problem: Problem,
}

impl Route {
    fn new(group: Group) -> Result<Self, Error> {
        let fields = SiteFields::of(&group);
        let sites = Error::gather((0..group.len()).map(|row| {
            let values = fields.read(row)?;
            let site = Site::new(values.position, values.quantity).required(values.required);
            Ok::<_, Error>(given(site, values.build_cost, Site::build_cost))
        }))?;
        let rules = Rules::of(&group)?;
        let builder = Problem::builder(sites, rules.direction).haul_cost(rules.haul_cost);
        let builder = given(builder, rules.max_depots, depots::Builder::max_depots);
        let builder = given(builder, rules.max_distance, depots::Builder::max_distance);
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
