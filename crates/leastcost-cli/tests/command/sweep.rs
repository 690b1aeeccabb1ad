//! `--sweep`: the cost for each value of a flag.

use crate::common::{assert_has, refusal, run, solve};
use serde_json::json;

const JOBS: &str = "duration,min_duration,cost_per_unit\n4,2,10\n4,3,25\n";

#[test]
fn infeasible_points_stay_in_the_curve() {
    let run = run("deadlines --sweep deadline=4:8 --format csv", JOBS);
    assert_eq!(
        (run.code, run.out.as_str()),
        (0, "value,status,total_cost\n4,infeasible,\n5,optimal,45\n6,optimal,20\n7,optimal,10\n8,optimal,0\n")
    );
}

#[test]
fn the_plan_beside_it_is_for_the_flags_as_given() {
    let result = solve("deadlines --deadline 6 --sweep deadline=7.5:6.9:0.25", JOBS);
    let curve: Vec<_> = result["sweep"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| (row["value"].as_f64().unwrap(), row["total_cost"].as_f64().unwrap()))
        .collect();
    assert_eq!((curve, &result["total_cost"]), (vec![(7.5, 5.0), (7.25, 7.5), (7.0, 10.0)], &json!(20)));
}

#[test]
fn a_required_flag_may_come_from_the_sweep_alone() {
    let run = run("allocate --sweep quantity=1:9:4", "unit_cost,minimum,capacity\n2,3,6\n");
    assert_eq!(run.code, 0);
    assert_has(&run.out, &["least cost is 10.00", "The plan is for --quantity 5.", "9  short"]);
}

#[test]
fn a_rate_is_swept_in_percent() {
    let curve = |range: &str| {
        let flags = format!("lots --order-cost 9 --unit-cost 52 --period-length week --sweep holding_rate={range}");
        solve(&flags, "demand\n10\n20\n30\n")["sweep"].clone()
    };
    assert_eq!(curve("10%:30%:10%")[2]["value"], 0.3);
    assert_eq!((curve("10%:30%:10%"), curve("10%:12%")), (curve("0.1:0.3:0.1"), curve("0.1:0.12:0.01")));
}

#[test]
fn dates_step_by_days() {
    let result = solve("deadlines --start 2027-03-01 --sweep deadline=2027-03-05:2027-03-08:3", JOBS);
    assert_eq!(result["sweep"][1], json!({"value": "2027-03-08", "status": "optimal", "total_cost": 20}));
}

#[test]
fn senseless_sweeps_are_refused() {
    for (sweep, part) in [
        ("deadline=0:1e12", "at most 10,000"),
        ("deadline=1:5:0", "more than 0"),
        ("deadline=1", "NAME=FROM:TO"),
        ("deadline=1:2:3:4", "NAME=FROM:TO"),
        ("dedline=1:5", "did you mean deadline?"),
        ("deadline=-1:5", "negative"),
    ] {
        assert_has(&refusal(&format!("deadlines --sweep {sweep}"), JOBS), &["--sweep", part]);
    }
}
