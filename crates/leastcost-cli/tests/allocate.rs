//! `leastcost allocate`, from the table to the result.

mod common;

use common::{assert_has, column, refusal, run, solve};
use serde_json::json;

const WORKSHOPS: &str = "source,capacity,first_unit_cost,last_unit_cost\nfalling,5,10,2\nrising,5,4,12\none,1,5,900\n";

#[test]
fn rising_and_falling_costs_are_mixed() {
    let result = solve("allocate --quantity 7", WORKSHOPS);
    assert_eq!((&result["total_cost"], &result["groups"][0]["supplied"]), (&json!(39), &json!(7)));
    assert_eq!(column(&result, "amount"), json!([5, 1, 1]));
    assert_eq!(column(&result, "average_cost"), json!([6, 4, 5]));
}

#[test]
fn too_little_capacity_is_short() {
    let run = run("allocate --quantity 15 --format json", WORKSHOPS);
    let group = &run.json()["groups"][0];
    assert_eq!(
        (run.code, &group["status"], &group["shortage"], &group["total_cost"]),
        (1, &json!("short"), &json!(4), &json!(75))
    );
}

#[test]
fn a_sliding_cost_needs_both_ends_and_a_capacity() {
    let said = refusal("allocate --quantity 1", "capacity,first_unit_cost,last_unit_cost\n,1,2\n3,1,\n");
    assert_has(&said, &["row 2, column \"capacity\"", "row 3, column \"last_unit_cost\""]);
}
