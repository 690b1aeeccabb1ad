//! `allocate`: from a table of sources to the library's problem.

mod basket;
mod changes;
mod chart;
mod columns;
mod pricing;
mod reading;
mod sources;
mod view;

use std::sync::Arc;

use foldhash::HashMap;
use leastcost::allocate::{self, Problem};
use leastcost::internal::unusable_sources;
use leastcost::model::{Model, Names};
use leastcost::{Number, Outcome};
use leastcost_table::diagnostics::Error;
use leastcost_table::diagnostics::words::{agree, count, shortened};
use leastcost_table::store::Partition;
use leastcost_table::words::Sense;

use crate::inputs::Group;
use crate::planner::{Answer, Breach, Caution, GROUPS, GroupAnswer, Planner, Questions, SingleGroup, Solver};
use columns::*;

pub(super) static PLANNER: Planner = Planner {
    name: "allocate",
    about: "How do I split this quantity among plants or suppliers?",
    columns: ALL,
    common: &[&QUANTITY, &AT_LEAST, &MAX_SELLERS],
    tables: &[&GROUPS, &SELLERS],
    example: include_str!("example.csv"),
    row_name: &SOURCE,
    group: &ITEM,
    repeats_with: Some(&FROM_QUANTITY),
    ties: TERMS,
    shares: basket::shares,
    headings: |_| view::HEADINGS.to_vec(),
    regroup: Some(reading::regroup),
    recast: &[],
    constant_facts: &["supplied", "marginal_cost"],
    decisions: &[&pricing::AMOUNT],
    consequences: &[],
    namings: &[&[&ITEM], &[&SOURCE, &SELLER, &LISTED_SELLER]],
    idle: &[Sense::Node],
    rivals: &[&[&[&UNIT_COST, &QUADRATIC_COST, &FROM_QUANTITY], &[&FIRST_UNIT_COST, &LAST_UNIT_COST]]],
    leave_out: None,
    decided: "amount",
    describe: changes::describe,
    pose: |context, remarks| {
        let inputs = context.inputs;
        reading::settle(inputs, remarks)?;
        let has = |column| inputs.table().stored(column).is_some();
        let (at_least, has_breaks) = (inputs.setting(&AT_LEAST).is_yes(), has(&FROM_QUANTITY));
        if TERMS.iter().any(|column| inputs.has(column)) {
            let item = |group| Item::new(inputs.group(group), at_least, has_breaks);
            return basket::pose(context, Error::gather(context.threads.map(inputs.group_count(), item))?, remarks);
        }
        Questions::each(context, view::HEADINGS.to_vec(), |group| Item::new(group, at_least, has_breaks))
            .map(|posed| posed.searching(true))
    },
};

static NO_OFFER: Caution = Caution {
    words: |rows| {
        format!(
            "{} no price, and {} no offer",
            count(rows, "row") + agree(rows, " has", " have"),
            agree(rows, "is", "are")
        )
    },
    is_warning: true,
};
static TOO_SLOW: Caution = Caution {
    words: |offers| format!("Left out {} that would take too long.", count(offers, "offer")),
    is_warning: false,
};
static UNUSABLE: Caution = Caution {
    is_warning: true,
    words: |sources| {
        let (counted, allow) = (count(sources, "source"), agree(sources, "allows", "allow"));
        format!("{counted} {allow} no amount above 0, as no multiple lies between the minimum and the capacity")
    },
};

struct Item {
    group: Group,
    /// The rows of each source.
    sources: Partition,
    /// The name of each source, if they go by their sellers'.
    labels: Vec<String>,
    passed: sources::Passed,
    problem: Problem,
}

impl Item {
    fn new(group: Group, at_least: bool, has_breaks: bool) -> Result<Self, Error> {
        let (fields, is_named) = (sources::Fields::of(&group)?, group.table().stored(&SOURCE).is_some());
        let sellers = group.table().texts(&SELLER).filter(|_| !is_named);
        let seller = |row: usize| sellers.map_or("", |names| names.get(group.first_row() + row));
        let sources = if has_breaks && sellers.is_some() {
            let blanks = (0..group.len()).filter(|&row| seller(row).is_empty());
            let message = "the cell is empty; name the seller on every row, also where cells were merged";
            Error::refuse(blanks.map(|row| group.table().fault(group.first_row() + row, &SELLER, message)))?;
            Partition::of(group.len(), seller)
        } else if has_breaks && (is_named || fields.are_one_source(group.len())) {
            Partition::of(group.len(), |row| group.typed_name(row))
        } else {
            Partition::singles(group.len())
        };
        let mut passed = sources::Passed::default();
        let read = Error::gather((0..sources.len()).map(|source| fields.source(sources.rows(source), &mut passed)))?;
        let wanted = group.field(&QUANTITY);
        let quantity = wanted.of_group()?.number().ok_or_else(|| wanted.missing(0))?;
        let built = Problem::builder(read, &quantity).at_least(at_least).build();
        let problem = built.map_err(|error| group.place(&error, ALL, |source| sources.rows(source)))?;
        let mut times = HashMap::default();
        let label = |source: usize| {
            let row = sources.rows(source).next().expect("a source has a row");
            match (seller(row), times.entry(seller(row)).and_modify(|times| *times += 1).or_insert(1)) {
                ("", _) => group.name(row).into_owned(),
                (name, 1) => name.into(),
                (name, times) => format!("{name} (offer {times})"),
            }
        };
        let labels = (0..sellers.map_or(0, |_| sources.len())).map(label).collect();
        Ok(Self { group, sources, labels, passed, problem })
    }

    /// A source's name, for a sentence.
    fn short_name(&self, source: usize) -> String {
        let label = self.labels.get(source).map(|label| shortened(label, 40).into_owned());
        label.unwrap_or_else(|| self.group.short_name(self.row_of(source)))
    }

    /// `is_tied` tells whether the plan is part of a basket's.
    fn answer(self: &Arc<Self>, outcome: Outcome<Arc<allocate::Plan>, allocate::Reason>, is_tied: bool) -> GroupAnswer {
        let view = |plan| view::View { item: Arc::clone(self), plan, is_tied };
        GroupAnswer::new(outcome, view, |reason| view::explain(&reason, self))
            .with_caution(&NO_OFFER, self.passed.unpriced_rows)
            .with_caution(&TOO_SLOW, self.passed.slow_sources)
            .with_caution(&UNUSABLE, unusable_sources(&self.problem) - self.passed.sources)
    }

    /// The row that names a source.
    fn row_of(&self, source: usize) -> usize {
        self.sources.rows(source).next().expect("a source has a row")
    }
}

impl SingleGroup for Item {
    fn group(&self) -> &Group {
        &self.group
    }

    fn cost_of(&self, amounts: &[Number]) -> Result<Number, Vec<Breach>> {
        self.problem.cost_of(amounts).map_err(|error| Breach::all(Some(0), &error))
    }

    fn formulate(&self, model: &mut Model, names: Names) -> Result<(), leastcost::Error> {
        self.problem.formulate(model, names).map(drop)
    }

    fn solve(self: Arc<Self>, solver: &mut Solver<'_>) -> Answer {
        self.answer(solver.solve(&self.problem, allocate::solve), false).into()
    }
}
