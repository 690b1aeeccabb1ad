//! `deadlines` with `--options` and `lateness_cost`.

use serde_json::json;

use crate::common::{Folder, assert_has, column, refusal, solve};

const JOBS: &str = "job,duration,after\nWalls,10,\nRoof,6,Walls\n";
const OPTIONS: &str = "job,option,duration,extra_cost\nWalls,Panels,6,700\nWalls,Kit,6,900\nRoof,Slow,8,-150\n";
const RUN: &str = "deadlines t.csv --options o.csv --crews unlimited";

fn with(jobs: &str, options: &str) -> Folder {
    Folder::new().with("t.csv", jobs).with("o.csv", options)
}

#[test]
fn options_are_taken_whole_and_the_proof_is_numerical() {
    let folder = with(JOBS, OPTIONS);
    let result = folder.run(&format!("{RUN} --deadline 15 --format json")).json();
    assert_eq!((&result["total_cost"], &result["proof"]), (&json!(550), &json!("numerical")));
    assert_eq!(column(&result, "option"), json!(["Panels", "Slow"]));
    assert_eq!(column(&result, "shortened_by"), json!([4, -2]));
    assert_eq!(result["groups"][0]["shortest_finish"], 12);
    let summary = folder.run(&format!("{RUN} --deadline 15")).out;
    assert_has(&summary, &["Take Panels for Walls and Slow for Roof.", "The proof is numerical"]);
}

#[test]
fn an_option_without_a_name_is_told_by_its_number() {
    let folder = with(JOBS, "job,duration,extra_cost\nWalls,9,100\nWalls,6,700\n");
    assert_has(&folder.run(&format!("{RUN} --deadline 12")).out, &["Take option 2 for Walls."]);
}

#[test]
fn progress_shrinks_an_option_and_units_are_converted() {
    let jobs = "job,Duration (days),percent_complete\nWalls,20,50\n";
    let folder = with(jobs, "job,Mode,Duration (weeks),extra_cost\nWalls,Panels,2,700\n");
    let result = folder.run(&format!("{RUN} --deadline 9 --format json")).json();
    assert_eq!((&result["total_cost"], column(&result, "end")), (&json!(350), json!([5])));
}

#[test]
fn bad_options_are_refused_with_their_place() {
    let refused = |jobs: &str, options: &str| with(jobs, options).run(RUN).err;
    let priced = "job,duration,cost_per_unit\nWalls,10,5\nRoof,6,\n";
    assert_has(&refused(priced, OPTIONS), &["t.csv, row 2", "no cost_per_unit"]);
    assert_has(&refused(JOBS, &OPTIONS.replace("Kit", "panels")), &["o.csv, row 3", "two options"]);
    assert_has(&refused(JOBS, &OPTIONS.replace("Roof", "Attic")), &["names no job", "Attic"]);
    assert_has(&refused(JOBS, &OPTIONS.replace(",900", ",")), &["o.csv, row 3", "extra_cost"]);
    assert_has(&refused(JOBS, &OPTIONS.replace("extra_cost", "Cost")), &["--column extra_cost=Cost"]);
    let outlined = "job,duration,outline_level\nWalls,,1\nRoof,6,2\n";
    assert_has(&refused(outlined, OPTIONS), &["o.csv, row 2", "summary"]);
}

#[test]
fn a_plan_is_checked_by_what_was_edited() {
    let check = |plan: &str, flags: &str| {
        with(JOBS, OPTIONS).with("p.csv", plan).run(&format!("{RUN} --deadline 16 --check p.csv --format json {flags}"))
    };
    assert_eq!(check("job,option\nWalls,Kit\nRoof,\n", "").json()["checked_cost"], 900);
    assert_eq!(check("job,shortened_by\nWalls,4\nRoof,-2\n", "").json()["checked_cost"], 550);
    assert_has(&check("job,shortened_by\nWalls,3\n", "").out, &["none of its options gives"]);
    assert_has(&check("job,option\nWalls,Straw\n", "").out, &["an option that it does not have"]);
    let cleared = "job,option,shortened_by\nWalls,,4\nRoof,,0\n";
    assert_has(&check(cleared, "").err, &["which was edited?"]);
    assert_eq!(check(cleared, "--ignore shortened_by").json()["checked_cost"], 0);
}

#[test]
fn deadlines_that_no_whole_options_keep_are_named() {
    let jobs = "job,duration,deadline,after\nPour,6,,\nCable,2,6,Pour FF\nTest,3,4,Cable SS\n";
    let run = with(jobs, "job,duration,extra_cost\nCable,8,5\n").run(RUN);
    assert_eq!(run.code, 1);
    assert_has(&run.out, &["deadlines of Cable and Test; the earliest that would do for Cable is 8", "plan is 2"]);
}

#[test]
fn lateness_is_paid_where_that_is_cheapest_and_stays_exact() {
    let jobs =
        "job,duration,min_duration,cost_per_unit,deadline,Lateness cost per day,after\nA,9,5,30,6,20,\nB,2,,,10,,A\n";
    let result = solve("deadlines --crews unlimited", jobs);
    assert_eq!((&result["costs"], &result["proof"]), (&json!({"shortening": 30, "lateness": 40}), &json!("exact")));
    assert_eq!(column(&result, "late_by"), json!([2, 0]));
    assert_eq!(result["groups"][0]["bottlenecks"][0]["saving"], 30);
    assert_has(&refusal("deadlines", "duration,deadline,lateness_cost\n5,3,1\n"), &["--crews unlimited"]);
}

#[test]
fn a_summary_is_late_once_and_its_deadline_otherwise_holds() {
    let table = |of_summary: &str| {
        format!("job,outline_level,duration,deadline,lateness_cost\nAll,1,,4,{of_summary}\nA,2,6,5,1\nB,2,7,,\n")
    };
    assert_eq!(solve("deadlines --crews unlimited", table("10"))["total_cost"], 31);
    assert_eq!(solve("deadlines --crews unlimited", table(""))["status"], "infeasible");
}
