//! `leastcost allocate`, from the table to the result.

use crate::common::{Run, assert_has, column, refusal, run, solve};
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

const SHOP: &str = "source,from_quantity,unit_cost\nshop,10,0.025\nshop,1,0.1\n";

#[test]
fn breaks_price_every_unit_or_only_those_above() {
    let cost = |flags: &str| solve(&format!("allocate --quantity 20 {flags}"), SHOP)["total_cost"].clone();
    assert_eq!([cost(""), cost("--discount incremental")], [json!(0.5), json!(1.25)]);
}

#[test]
fn fees_minimums_and_packs_are_mixed() {
    let table = "vendor,price,stock,moq,pack size,shipping\nreel,1,100,,25,5\nbulk,0.5,,90,,\nloose,2,,,,\n";
    let result = solve("allocate --quantity 80", table);
    assert_eq!(column(&result, "amount"), json!([75, 0, 5]));
    assert_eq!(column(&result, "cost"), json!([80, 0, 10]));
    assert_eq!(result["plan"][1]["average_cost"], json!(null));
    assert_eq!(result["groups"][0]["costs"], json!({"variable": 85, "fixed": 5}));
    assert_eq!(solve("allocate --quantity 80 --at-least", table)["groups"][0]["supplied"], json!(90));
}

#[test]
fn generators_that_must_run_pay_their_fee() {
    let table = "source,unit_cost,quadratic_cost,fixed_cost\na,10,0.1,0\nb,20,0.1,0\nidle,99,0,7\n";
    let result = solve("allocate --quantity 100.5 --multiple 0.001 --must-run yes", table);
    assert_eq!(column(&result, "amount"), json!([75.25, 25.25, 0]));
    assert_eq!((&result["plan"][2]["cost"], &result["groups"][0]["marginal_cost"]), (&json!(7), &json!(25.0499)));
}

#[test]
fn the_summary_points_to_a_larger_purchase_only_if_it_is_cheaper() {
    let summary = |flags: &str| run(&format!("allocate --quantity {flags}"), SHOP).out;
    assert_has(&summary("6"), &["With --at-least, taking 10 would save 0.35."]);
    for flags in ["2", "10", "6 --at-least", "6 --discount incremental", "6 --capacity 9"] {
        assert!(summary(flags).starts_with("Optimal") && !summary(flags).contains("--at-least"), "{flags}");
    }

    let rows = (1..=6).map(|item| format!("p{item},shop,1,0.1,{item}\np{item},shop,10,0.045,\n"));
    let table = format!("item,source,from_quantity,unit_cost,quantity\n{}", rows.collect::<String>());
    assert_has(&run("allocate", table).out, &["--at-least would save 0.20 on 2 items: p5 and p6."]);
}

#[test]
fn without_a_mix_the_reason_has_the_nearest_totals() {
    let reason = |table: &str| {
        let run = run("allocate --quantity 12500 --format json", table);
        assert_eq!((run.code, &run.json()["status"]), (1, &json!("infeasible")));
        run.json()["groups"][0]["reason"].as_str().unwrap().to_owned()
    };
    let (no_mix, advice) = ("no mix sums to exactly 12,500", "; --at-least allows a larger total");
    let nearest = format!("{no_mix}; the nearest totals are 12,000 and 15,000");
    assert_eq!(reason("unit_cost,multiple\n1,3000\n"), format!("{nearest}{advice}"));
    assert_eq!(reason("unit_cost,multiple\n-1,3000\n"), nearest);
    assert_eq!(
        reason("unit_cost,minimum,must_run\n1,20000,yes\n"),
        format!("{no_mix}, as the sources that must run give at least 20,000{advice}")
    );
    let stuck = reason("source,unit_cost,minimum,capacity,must_run\ncoal,1,9,5,yes\ngas,1,,,\n");
    assert_has(&stuck, &["coal", "must run, but no multiple lies between its minimum and capacity"]);
}

#[test]
fn one_warning_counts_the_sources_that_can_give_nothing() {
    let run = run("allocate --quantity 1", "item,unit_cost,capacity,multiple\na,1,0,\na,1,5,\nb,1,4,5\nb,1,5,\n");
    assert_eq!((run.code, run.err.lines().count()), (0, 1));
    assert_has(&run.err, &["2 sources allow no amount above 0"]);
}

#[test]
fn bad_prices_and_limits_name_their_row() {
    let faults = [
        ("--at-least", "unit_cost\n1\n-1\n", "falls without end"),
        ("", "unit_cost,must_run\n1,no\n,yes\n", "no unit_cost is given"),
        ("", "unit_cost,first_unit_cost\n1,\n1,2\n", "two forms of price"),
        ("", "source,from_quantity,unit_cost,capacity\na,1,2,50\na,5,1,60\n", "give each source one capacity"),
        ("", "source,from_quantity,unit_cost,quadratic_cost\na,1,2,\na,5,1,3\n", "cannot have a quadratic cost"),
    ];
    for (flags, table, message) in faults {
        assert_has(&refusal(&format!("allocate --quantity 1 {flags}"), table), &["row 3", message]);
    }
}

/// An item that no search settles, as its sums hardly ever tie, and an easy one. The hard one's cost is its total.
fn hard_and_easy() -> String {
    let next = |state: &u64| Some(state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407));
    let sizes = std::iter::successors(next(&7), next).take(56).map(|state| (1 << 54) + (state >> 10));
    let rows: String = sizes.map(|size| format!("hard,{size},{size},1,{HARD_QUANTITY}\n")).collect();
    format!("item,capacity,minimum,unit_cost,quantity\n{rows}easy,5,5,1,3\neasy,4,4,1,\n")
}

const HARD_QUANTITY: u64 = 750_000_000_000_000_001;

#[track_caller]
fn assert_stopped_with_a_plan(run: &Run) {
    assert_eq!(run.json()["groups"][1]["total_cost"], 4);
    assert_the_hard_one_has_a_plan(run);
}

#[track_caller]
fn assert_the_hard_one_has_a_plan(run: &Run) {
    let result = run.json();
    let hard = &result["groups"][0];
    assert_eq!((run.code, &result["status"]), (3, &json!("stopped")));
    let [bound, cost] = ["lower_bound", "total_cost"].map(|key| hard[key].as_u64().unwrap());
    assert!(HARD_QUANTITY <= bound && bound < cost && hard["supplied"] == cost, "{hard}");
}

#[test]
fn a_limit_ends_the_search_and_spares_the_other_items() {
    for limit in ["--time-limit 300ms", "--memory-limit 30MB", "--time-limit 300ms --threads 1"] {
        assert_stopped_with_a_plan(&run(&format!("allocate --at-least --format json {limit}"), hard_and_easy()));
    }
}

#[test]
fn a_gap_ends_the_search_once_the_plan_is_close() {
    let run = run("allocate --at-least --format json --gap 0.5%", hard_and_easy());
    assert_stopped_with_a_plan(&run);
    let [bound, cost] = ["lower_bound", "total_cost"].map(|key| run.json()["groups"][0][key].as_u64().unwrap());
    assert!(cost - bound <= cost / 200, "{bound} {cost}");
}

#[test]
fn a_search_that_runs_out_of_memory_leaves_a_close_plan() {
    let result = solve("allocate --at-least --memory-limit 200MB", hard_and_easy());
    assert!(result["groups"][0]["total_cost"].as_u64().unwrap() < HARD_QUANTITY + HARD_QUANTITY / 10_000, "{result}");
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_ends_the_search_with_its_best_plan() {
    use std::process::{Command, Stdio};

    let folder = crate::common::Folder::new().with("t.csv", hard_and_easy());
    let mut command = folder.command("allocate t.csv --at-least --format json --threads 2");
    let child = command.stdout(Stdio::piped()).spawn().unwrap();
    // Only the search takes this much memory.
    let pages = || std::fs::read_to_string(format!("/proc/{}/statm", child.id())).unwrap();
    while (1..36_000).contains(&pages().split(' ').nth(1).unwrap().parse::<usize>().unwrap()) {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    assert!(Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    let out = String::from_utf8(output.stdout).unwrap();
    // The interrupt may come before the easy item's thread has had its turn.
    assert_the_hard_one_has_a_plan(&Run { code: output.status.code().unwrap(), out, err: String::new() });
}

#[test]
fn a_wanted_item_without_offers_is_short() {
    let folder = crate::common::Folder::new().with("t.csv", "item,price\nX,1\n").with("g.csv", "item,qty\nX,15\nZ,9\n");
    let run = folder.run("allocate t.csv --groups g.csv");
    assert_has(&run.err, &["1 item has no row in t.csv: \"Z\""]);
    assert_has(&run.out, &["Short: of 2 items, 1 is short", "which is 9 short"]);
}

#[test]
fn a_repeated_source_may_be_price_breaks() {
    let table = "supplier,min qty,price\nA,1,1.0\nA,100,0.8\n";
    assert_has(&refusal("allocate --quantity 150", table), &["--column from_quantity='min qty'"]);
}
