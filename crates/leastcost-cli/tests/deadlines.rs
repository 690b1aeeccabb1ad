//! `leastcost deadlines`, from the table to the result.

mod common;

use common::{assert_has, column, refusal, run, solve};
use serde_json::json;

#[test]
fn each_row_may_have_its_own_form_of_price() {
    let table = "job,duration,min_duration,deadline,cost_per_unit,speedup,normal_cost,crash_cost\n\
                 c,6,2,9,,,100,110\na,4,3,3,7,,,\nb,4,1,6,,0.5,,\nfixed,1,,,,,,\n";
    let result = solve("deadlines", table);
    assert_eq!(result["total_cost"], json!(15.5));
    assert_eq!(column(&result, "job"), json!(["a", "b", "c", "fixed"]));
    assert_eq!(column(&result, "shortened_by"), json!([1, 3, 1, 0]));
    assert_eq!(column(&result, "pieces"), json!([[[0, 3]], [[3, 4]], [[4, 9]], [[9, 10]]]));
}

#[test]
fn a_price_flag_serves_only_rows_without_a_price() {
    let table = "duration,deadline,speedup\n4,2,2\n4,4,\n4,8,none\n";
    assert_eq!(solve("deadlines --cost-per-unit 10 --min-duration 2", table)["total_cost"], json!(21));
    assert_has(
        &refusal("deadlines --cost-per-unit 10", "duration,speedup\n4,2\n"),
        &["--cost-per-unit", "change nothing"],
    );
    assert_has(&refusal("deadlines", "duration,speedup,cost_per_unit\n4,2,3\n"), &["row 2", "two forms of price"]);
}

#[test]
fn an_overbooked_worker_does_not_stop_the_others() {
    let run = run("deadlines --format json", "worker,job,duration,deadline\nAda,a,4,5\nBo,a,1,5\nAda,b,3,5\n");
    let result = run.json();
    assert_eq!((run.code, &result["status"], &result["total_cost"]), (1, &json!("infeasible"), &json!(null)));
    assert_has(result["groups"][0]["reason"].as_str().unwrap(), &["a and b", "2 more time"]);
    assert_eq!(column(&result, "worker"), json!(["Bo"]));
}

#[test]
fn jobs_cut_to_nothing_are_counted() {
    assert_has(&run("deadlines", "duration,deadline,speedup\n4,0,1\n4,0,1\n").err, &["2 jobs are cut to nothing"]);
    assert_eq!(run("deadlines --min-duration 0", "duration,deadline,speedup\n4,0,1\n").err, "");
}

#[test]
fn a_least_duration_above_the_duration_is_placed() {
    assert_has(
        &refusal("deadlines", "Time,Crash time\n4,1\n4,5\n"),
        &["t.csv, row 3, column \"Crash time\"", "5 is above"],
    );
}
