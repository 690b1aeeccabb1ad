//! `deadlines`: from a table of jobs to the library's problem.

mod answer;
mod arrows;
mod calendar;
mod cautions;
mod changes;
mod chart;
mod clocks;
mod columns;
mod curve;
mod directory;
mod jobs;
mod joining;
mod link_rows;
mod links;
mod names;
mod network;
mod options;
mod outline;
mod plain_links;
mod planned;
mod prices;
mod pricing;
mod reading;
mod reason;
mod replay;
mod roster;
mod scheduled;
mod settings;
mod view;
mod workdays;
mod worker;
mod workers;

use std::sync::{Arc, OnceLock};

use leastcost_table::words::Sense;

use crate::planner::{GROUPS, Planner, Questions};
use columns::*;
use jobs::Rows;
use settings::Settings;
use worker::Worker;

pub(super) static PLANNER: Planner = Planner {
    name: "deadlines",
    about: "Which jobs do I pay to shorten so that every deadline holds?",
    columns: ALL,
    common: &[&CREWS, &DEADLINE, &OVERHEAD_COST, &START],
    tables: &[&PRICES, &OPTIONS, &HOLIDAYS, &GROUPS],
    example: include_str!("example.csv"),
    row_name: &JOB,
    group: &WORKER,
    repeats_with: None,
    ties: &[&OUTLINE_LEVEL, &WBS, &FROM_NODE, &AFTER, &BEFORE],
    shares: workers::shares,
    headings: |inputs| {
        let has_slack = inputs.table().stored(&CREWS).is_some() || inputs.setting(&CREWS).choice() == Some(1);
        view::headings(inputs, inputs.has(&START), has_slack)
    },
    regroup: Some(|table, flags, _| {
        link_rows::merge(table);
        workers::regroup(table, flags);
    }),
    recast: &[&SHOWN_WORKER],
    constant_facts: &["finish", "bottlenecks"],
    decisions: &[&pricing::SHORTENED_BY, &pricing::OPTION_TAKEN],
    consequences: &[],
    namings: &[&[&WORKER], &[&JOB]],
    idle: &[Sense::Customer],
    rivals: &[&[&[&COST_PER_UNIT], &[&SPEEDUP], &[&NORMAL_COST, &CRASH_COST]], &[&[&MIN_DURATION], &[&MAX_CUT]]],
    leave_out: Some(outline::deactivate),
    decided: "cut",
    describe: changes::describe,
    pose: |context, remarks| {
        let settings = Arc::new(Settings::read(context, remarks)?);
        let headings = view::headings(context.inputs, settings.calendar.is_some(), settings.has_slack);
        let posed = Questions::each(context, headings, |group| {
            let (problem, roster, replay) = Rows::new(&group, &settings).problem(context.threads_of_group())?;
            Ok(Worker { group, settings: Arc::clone(&settings), problem, roster, replay, finishes: OnceLock::new() })
        });
        Ok(posed?.searching(settings.clocks.is_some() || settings.outline.is_some() || settings.has_options))
    },
};
