//! `leastcost lots`, from the table to the result.

use crate::common::{Folder, assert_has, column, refusal, run, solve};
use serde_json::{Value, json};

const LOTS: &str = "lots --order-cost 10 --holding-cost 1";

fn with(flags: &str) -> String {
    format!("{LOTS} {flags}")
}

/// The plan's periods, for a table with these labels.
fn periods(labels: &str, flags: &str) -> String {
    let table: String = labels.split(';').map(|label| format!("{label},1\n")).collect();
    let Value::Array(periods) = column(&solve(&with(flags), format!("period,demand\n{table}")), "period") else {
        panic!()
    };
    periods.iter().map(|period| period.as_str().unwrap()).collect::<Vec<_>>().join(";")
}

#[test]
fn the_plan_has_orders_arrivals_and_shortages() {
    let (args, table) = (with("--lead-time 1 --opening-stock 1 --unit-cost 2"), "demand,receipts\n4,\n5,2\n3,\n20,\n");
    let expected = "period,demand,order,arrival,stock,shortage,cost\n\
                    1,4,6,0,0,3,0\n2,5,0,6,3,0,25\n3,3,20,0,0,0,0\n4,20,0,20,0,0,50\n";
    assert_eq!(run(&format!("{args} --format csv"), table).out, expected);
    let result = solve(&format!("{args} --orders-only"), table);
    assert_eq!(column(&result, "period"), json!(["1", "3"]));
    let costs = json!({"ordering": 20, "purchase": 52, "holding": 3, "backlog": 0});
    let group = json!({"name": null, "status": "short", "proof": "exact", "total_cost": 75, "costs": costs, "orders": 2,
                       "lot_for_lot_cost": 82, "shortage": 3});
    assert_eq!(result["groups"][0], group);
    let run = run(&args, table);
    assert_eq!(run.code, 1);
    assert_has(&run.out, &["Expedite 3 in period 1", "6 in period 1 and 20 in period 3", "saves 7.00 (8.5%)"]);
}

#[test]
fn demand_is_owed_only_where_backlog_has_a_cost() {
    let result = solve(LOTS, "demand,backlog_cost\n2,0.5\n9,\n1,\n");
    assert_eq!((column(&result, "stock"), &result["total_cost"]), (json!([-2, 1, 0]), &json!(12)));
    assert_has(&run(&with("--lead-time 2"), "demand,backlog_cost\n2,0.5\n9,\n1,\n").out, &["period 2", "11 short"]);
}

#[test]
fn an_infeasible_item_names_its_period_and_spares_the_others() {
    let result = solve(&with("--capacity 6"), "item,W1,W2,W3\na,5,9,1\nb,1,1,1\n");
    assert_has(result["groups"][0]["reason"].as_str().unwrap(), &["W2", "2 short"]);
    assert_eq!((&result["total_cost"], &result["groups"][1]["total_cost"]), (&json!(null), &json!(13)));
    assert_has(&run(&with("--opening-stock 9 --max-stock 5"), "demand\n1\n").out, &["period 1", "3 above max_stock"]);
}

#[test]
fn the_three_layouts_give_one_plan() {
    let long = "sku,month,qty\na,2027-02,3\nb,2027-01,7\na,2027-01,1.5\nb,2027-02,0\n";
    let wide = "Code;Name;Jan-27;Feb-27;Total\na;Nuts;1,5;3;4,5\nb;Bolts;7;;7\nAverage;;4,25;1,5;5,75\n";
    let columns = "when,a,b,Total sold\n2027-02,3,0,3\n2027-01,1.5,7,8.5\nSum,4.5,7,11.5\n";
    let keyed = r#"[{"item": "a", "2027-01": 1.5, "2027-02": 3}, {"item": "b", "2027-01": 7}]"#;
    for table in [wide, columns, keyed] {
        assert_eq!(solve(LOTS, table), solve(LOTS, long), "{table}");
    }
    let (wide, columns) = (run(LOTS, wide), run(LOTS, columns));
    assert_has(&wide.err, &["left out row 4 (\"Average\")", "1 empty demand cell"]);
    assert_has(
        &(wide.out + &columns.out),
        &["Not used: \"Name\" and \"Total\"", "layout is wide", "layout is columns", "step by months"],
    );
}

#[test]
fn an_empty_demand_keeps_its_place_among_periods_without_names() {
    let tables = [
        r#"[{"demand": 10}, {"demand": null}, {"demand": 20}]"#,
        "{\"demand\": 10}\n{}\n\n{\"demand\": 20}\n",
        "note,demand\na,10\nb,\nc,20\n\nSource: the ledger,\n",
        "note,demand\na,10\nb,\nc,20\n\nTotal,30\n",
    ];
    for table in tables {
        assert_eq!(column(&solve(LOTS, table), "demand"), json!([10, 0, 20]), "{table}");
        let warnings = run(LOTS, table).err;
        assert!(warnings.contains("1 empty demand cell") && !warnings.contains("empty row"), "{warnings}");
    }
    let spaced = "demand\n10\n\n20\n\n";
    assert_has(&refusal(LOTS, spaced), &["row 3", "the row is empty", "enter 0", "--column demand=demand"]);
    assert_eq!(column(&solve(&with("--column demand=demand"), spaced), "demand"), json!([10, 20]));
    assert_has(&refusal(LOTS, "Flour\n\ndemand\n\n10\n20\n"), &["row 4", "the row is empty"]);
    assert_eq!(run(LOTS, "period,demand\n1,10\n\n2,20\n").err, "");
}

#[test]
fn a_ruled_line_is_no_period() {
    let plain = solve(LOTS, "period,demand\n1,5\n2,7\n");
    for table in ["| period | demand |\n|:-:|---:|\n| 1 | 5 |\n| 2 | 7 |\n", "period | demand\n---+---\n1 | 5\n2 | 7\n"]
    {
        assert_eq!((solve(LOTS, table), run(LOTS, table).err), (plain.clone(), String::new()));
    }
}

#[test]
fn a_layout_can_be_named_and_known_columns_stand_beside() {
    let table = "n,a,b,capacity\n1,2,0,9\n2,2,3,0\n";
    assert_eq!(column(&solve(&with("--layout columns"), table), "arrival"), json!([4, 0, 3, 0]));
    assert_eq!(column(&solve(&with(""), "item,moq,1,2\na,9,1,1\nb,,1,1\n"), "arrival"), json!([9, 0, 2, 0]));
    assert_eq!(column(&solve(LOTS, "W1,W2\n1,2\n3,4\n"), "item"), json!(["1", "1", "2", "2"]));
    assert_has(&refusal(&with("--layout long"), table), &["there is no demand", "--column demand=a"]);
    assert_has(&refusal(LOTS, "item,period,demnad\na,1,1\n"), &["--column demand=demnad"]);
}

#[test]
fn an_item_master_joins_every_layout() {
    for table in ["item,1,2\na,1,1\nb,1,1\n", "period,a,b\n1,1,1\n2,1,1\n", "item,demand\na,1\nb,1\na,1\nb,1\n"] {
        let folder = Folder::new().with("t.csv", table).with("m.csv", "sku,order cost,pack size\nb,5,3\na,0,\n");
        let result = folder.run("lots t.csv --groups m.csv --holding-cost 1 --format json").json();
        assert_eq!(column(&result, "arrival"), json!([1, 1, 3, 0]), "{table}");
    }
}

#[test]
fn faults_in_spread_cells_have_their_place() {
    assert_has(&refusal(LOTS, "item,W1,W2\na,1,2\n\nb,3,x\n"), &["row 4, column \"W2\"", "\"x\""]);
    assert_has(&refusal(LOTS, "week,a,b\n1,1,2\n2,3,4x\n"), &["row 3, column \"b\"", "4x"]);
    assert_has(&refusal(LOTS, "item,W1,W1\na,1,2\n"), &["two columns are headed \"W1\""]);
    assert_has(&refusal(LOTS, "item,W1,W2\na,1,2\nb,1,2\na,1,2\n"), &["row 4", "\"a\" is on row 2 too"]);
    assert_has(&refusal(LOTS, "date,a\n2027-01-04,1\n2027-01-04,2\n"), &["row 3", "stands twice", "--bucket"]);
    assert_has(&refusal(LOTS, "item,2027-02-28,2027-02-30\na,1,2\n"), &["row 1, column \"2027-02-30\""]);
}

#[test]
fn periods_are_sorted_and_gaps_filled() {
    for (labels, expected) in [
        ("3;-1;1.0", "-1;0;1;2;3"),
        ("2027-03-30;2027-01-30", "2027-01-30;2027-02-28;2027-03-30"),
        ("2027-02-28;2027-04-30", "2027-02-28;2027-03-31;2027-04-30"),
        ("2027-01-01;2027-07-01", "2027-01-01;2027-04-01;2027-07-01"),
        ("2027-Q4;2028-Q2", "2027-Q4;2028-Q1;2028-Q2"),
        ("Mar 2029;Mar 2027", "2027-03;2028-03;2029-03"),
        ("202712;202802", "202712;202801;202802"),
        ("2026-W52;2027-W01", "2026-W52;2026-W53;2027-W01"),
        ("1/18/2027;1/4/2027", "2027-01-04;2027-01-11;2027-01-18"),
        ("2027-01-04;2027-01-06", "2027-01-04;2027-01-05;2027-01-06"),
        ("W2;W10;W1;W2", "W2;W10;W1"),
    ] {
        assert_eq!(periods(labels, ""), expected);
    }
    assert_eq!(periods("2027-01-10 17:30;2027-01-04;2027-01-19", "--bucket week"), "2027-01-04;2027-01-11;2027-01-18");
    assert_eq!(periods("1/2/2027;9/3/2027", "--bucket month --date-format dmy"), "2027-02;2027-03");
}

#[test]
fn a_gap_has_the_costs_of_the_row_before_and_no_receipts() {
    let table = "item,period,demand,holding_cost,receipts\na,4,0,7,\na,2,0,3,1\nb,1,0,1,\nb,5,0,1,\n";
    let result = solve("lots --order-cost 1 --opening-stock 1", table);
    assert_eq!(column(&result, "cost"), json!([3, 6, 6, 14, 14, 1, 1, 1, 1, 1]));
}

#[test]
fn rows_of_one_period_add_up() {
    assert_eq!(column(&solve(LOTS, "period,demand\n1,-2\n2,1\n1,5\n"), "demand"), json!([3, 1]));
    assert_eq!(column(&solve(LOTS, "period,demand\n1,1\n1,-2\n"), "stock"), json!([1]));
    assert_has(&refusal(LOTS, "period,demand,capacity\n1,1,5\n1,2,6\n"), &["row 3", "6 differs from 5 on row 2"]);
}

#[test]
fn doubtful_periods_are_not_guessed() {
    assert_has(&refusal(LOTS, "period,demand\n1/2/2027,1\n1/3/2027,1\n"), &["row 2", "--date-format"]);
    assert_has(&refusal(LOTS, "period,demand\n1,1\n999999999999,1\n"), &["row 3", "too many to fill in"]);
    let far = "period,demand\n1,1\n4000000,1\n";
    assert_has(&refusal(&with("--memory-limit 200MB"), far), &["row 3", "too many to fill in within --memory-limit"]);
    assert_has(&refusal(&with("--bucket week"), "period,demand\n1,1\n"), &["\"1\" is not a date"]);
    assert_has(&refusal(LOTS, "period,demand\n1,1\n2,1\nl3,1\n"), &["row 4", "unlike the other periods"]);
}

#[test]
fn bad_terms_are_refused() {
    for (flags, said) in
        [("--lead-time 1.5", "not a whole number"), ("--safety-stock 1 --backlog-cost 1", "give only one")]
    {
        assert_has(&refusal(&with(flags), "demand\n1\n"), &[said]);
    }
    assert_has(&refusal("lots --holding-cost 1", "demand,order_cost\n1,5\n1,\n"), &["row 3", "no order_cost"]);
}

#[test]
fn what_stands_beside_periods_is_asked_about_and_serial_dates_are_dates() {
    assert_has(&refusal(LOTS, "sku,Jan,Feb,Mar,Zq\nA,1,2,3,9.5\n"), &["--ignore Zq"]);
    assert_eq!(column(&solve(LOTS, "date,demand\n46455,1\n46462,3\n"), "period"), json!(["2027-03-09", "2027-03-16"]));
}
