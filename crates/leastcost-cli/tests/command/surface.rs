//! Compares the public surface with its listing in `tests/surface/`, so that a break cannot pass unseen.
//!
//! With `UPDATE_DOCS=1`, what is new is added to the listings. Nothing is ever taken out of them that way.

use std::collections::BTreeSet;
use std::fs;

use crate::common::{root, run};
use leastcost_engine::planners::PLANNERS;
use leastcost_table::schema::{Kind, Scope};
use serde_json::Value;

fn expect(listing: &str, found: &BTreeSet<String>) {
    let path = root().join("tests/surface").join(listing);
    let listed: BTreeSet<_> = fs::read_to_string(&path).unwrap_or_default().lines().map(str::to_owned).collect();
    assert!(listed.is_subset(found), "this would break programs: {:#?}", Vec::from_iter(listed.difference(found)));
    if listed != *found && std::env::var_os("UPDATE_DOCS").is_some() {
        return fs::write(path, found.iter().flat_map(|line| [line, "\n"]).collect::<String>()).unwrap();
    }
    assert!(
        listed == *found,
        "this is new, and stays for good: {:#?}; run with UPDATE_DOCS=1",
        found.difference(&listed)
    );
}

#[test]
fn commands_flags_and_columns() {
    let mut found = BTreeSet::new();
    for command in leastcost_cli::command().get_subcommands() {
        for arg in command.get_arguments() {
            let long = arg
                .get_long()
                .map_or_else(|| arg.get_value_names().unwrap()[0].to_string(), |long| format!("--{long}"));
            let values = arg.get_possible_values().into_iter().map(|value| format!("{long} {}", value.get_name()));
            let spellings = values.chain([long.clone()]).chain(arg.get_short().map(|short| format!("-{short}")));
            found.extend(spellings.map(|spelling| format!("{} {spelling}", command.get_name())));
        }
        found.insert(command.get_name().into());
    }
    for (planner, column) in
        PLANNERS.iter().flat_map(|planner| planner.columns.iter().map(|column| (planner.name, column)))
    {
        let name = format!("{planner} column {}", column.name);
        if column.scope != Scope::Run {
            found.insert(name.clone());
            found.extend((!column.required).then(|| format!("{name} is optional")));
            found.extend(column.examples.iter().map(|alias| format!("{name} as {alias}")));
        }
        if let Kind::Choice(choices) = column.kind {
            found.extend(choices.concat().iter().map(|choice| format!("{name} = {choice}")));
        }
    }
    expect("command.txt", &found);
}

fn add_keys(path: &str, value: &Value, found: &mut BTreeSet<String>) {
    match value {
        // Its keys are the flags.
        Value::Object(_) if path.ends_with(".settings") => _ = found.insert(format!("{path}: object")),
        Value::Object(members) => {
            members.iter().for_each(|(key, value)| add_keys(&format!("{path}.{key}"), value, found))
        }
        Value::Array(items) => items.iter().for_each(|item| add_keys(&format!("{path}[]"), item, found)),
        Value::Null => {}
        Value::Bool(_) => _ = found.insert(format!("{path}: boolean")),
        Value::Number(_) => _ = found.insert(format!("{path}: number")),
        Value::String(_) => _ = found.insert(format!("{path}: string")),
    }
}

#[test]
fn keys_columns_and_exit_codes_of_results() {
    let sizes = (1..60).map(|size| format!("{0},{0},0,{1}\n", 1000 + size * size, 1000 + size * size + size % 7));
    let blocks = format!("capacity,minimum,unit_cost,fixed_cost\n{}", sizes.collect::<String>());
    let cases = [
        ("deadlines", "worker,duration,deadline,speedup\nA,4,3,1\nB,4,3,\n"),
        (
            "deadlines --crews unlimited",
            "worker,job,duration,deadline,speedup,after\nA,a,4,3,1,\nB,a,4,9,,\nB,b,4,5,,a\n",
        ),
        ("deadlines --start 2027-03-01", "worker,duration,deadline,speedup\nA,4,2027-03-03,1\nB,4,2027-03-03,\n"),
        ("depots --direction both", "route,position,quantity,build_cost\nA,1,1,1\nB,1,1,\n"),
        ("lots --order-cost 1 --holding-cost 1", "item,demand,lead_time,capacity\nA,1,0,\nB,1,1,\nC,2,0,1\n"),
        ("allocate --quantity 5", "item,unit_cost,capacity,multiple\nA,1,9,\nA,2,9,\nB,1,2,\nC,1,9,2\n"),
        ("allocate --quantity 5", "unit_cost,capacity,fixed_cost\n1,2,-\n"),
        ("allocate --quantity 50001 --at-least --time-limit 0", &blocks),
        ("allocate --quantity 5 --check t.csv --sweep fixed_cost=0:1", "source,unit_cost,amount\na,1,5\n"),
        ("allocate --quantity 5 --check t.csv", "item,source,unit_cost,capacity,amount\nA,a,1,6,7\n"),
    ];
    let mut found = BTreeSet::new();
    for (args, table) in cases.into_iter().chain(PLANNERS.iter().map(|planner| (planner.name, planner.example))) {
        let (planner, json) = (args.split(' ').next().unwrap(), run(&format!("{args} --format json"), table));
        add_keys(&format!("{planner} json "), &json.json(), &mut found);
        let broken = if json.json()["violations"][0].is_null() { "" } else { " with violations" };
        found.insert(format!("exit {} for {}{broken}", json.code, json.json()["status"]));
        found.insert(format!(
            "{planner} csv {}",
            run(&format!("{args} --format csv"), table).out.lines().next().unwrap()
        ));
    }
    expect("results.txt", &found);
}
