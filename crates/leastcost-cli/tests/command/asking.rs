//! What is understood at a glance is read, and what is not is asked about, with answers that give the right plan.

use serde_json::json;

use crate::common::{Folder, assert_has, column, refusal, run, solve};

const LOTS: &str = "lots --order-cost 40 --holding-cost 1";

#[track_caller]
fn assert_cost(args: &str, table: &str, cost: f64) {
    assert_eq!(solve(args, table)["total_cost"].as_f64(), Some(cost), "{table}");
}

#[test]
fn headers_are_read_by_their_parts() {
    for header in [
        "Max computers,Production cost per window",
        "Qty available,Quoted price (€)",
        "capacidad_mw,costo_var_usd_mwh",
        "Höchstmenge,Stückpreis",
        "Quantité disponible,Prix unitaire HT",
    ] {
        assert_cost("allocate --quantity 10", &format!("{header}\n7,1\n90,2\n"), 13.0);
    }
    assert_cost("deadlines --deadline 3", "Days,Min days,Cost per day\n9,2,10\n", 60.0);
}

#[test]
fn a_known_word_does_not_clear_numbers_under_an_unknown_one() {
    let table = |header: &str| format!("source,price,{header}\na,1,7\nb,2,90\n");
    for header in ["Rating plate", "Unit", "Mass"] {
        assert_has(&refusal("allocate --quantity 10", table(header)), &["--column capacity="]);
    }
    for header in ["Customer rating", "Zip code", "Temperature"] {
        assert_cost("allocate --quantity 10", &table(header), 10.0);
    }
}

#[test]
fn money_is_never_taken_for_goods() {
    assert_cost("allocate --quantity 10", "source,price,Minimum order\na,1,$50\nb,2,$0\n", 20.0);
    assert_has(&refusal(LOTS, "week,Sales\n1,$5\n2,$7\n"), &["cannot be money"]);
}

#[test]
fn prices_are_per_some_units_less_a_share_and_in_any_currency() {
    assert_cost("allocate --quantity 200", "price,price_per,percent_off\n30,100,10%\n0.28,,\n", 54.0);
    assert_cost(
        "lots --order-cost 0 --holding-cost 9",
        "demand,unit_cost,price_per,percent_off\n200,30,100,10\n",
        54.0,
    );
    let quotes = "source,price,currency\na,10,USD\nb,9.5,EUR\n";
    assert_has(&refusal("allocate --quantity 10", quotes), &["--exchange EUR=RATE", "--exchange USD=RATE"]);
    assert_cost("allocate --quantity 10 --exchange USD=0.92", quotes, 92.0);
    assert_cost("allocate --quantity 10 --exchange USD=0,92 --decimal comma", "price\n$10\n€11\n", 92.0);
}

#[test]
fn a_lead_time_counts_only_beside_its_limit() {
    let offers = "source,price,Lead time (weeks)\na,1,3\nb,2,2\n";
    assert_cost("allocate --quantity 10", offers, 10.0);
    assert_cost("allocate --quantity 10 --max-lead-time 14~days", offers, 20.0);
}

#[test]
fn a_transposed_table_gives_the_plan_of_an_upright_one() {
    assert_eq!(
        solve("allocate --quantity 10", ",North,South\nCapacity,7,90\nCost,1,2\n"),
        solve("allocate --quantity 10", "source,capacity,unit_cost\nNorth,7,1\nSouth,90,2\n")
    );
    assert_eq!(
        solve("deadlines --crews unlimited", "Activity,A,B,C\nDuration,3,4,5\nPredecessors,-,A,A\n"),
        solve("deadlines --crews unlimited", "job,duration,after\nA,3,\nB,4,A\nC,5,A\n")
    );
    assert_has(
        &refusal("allocate --quantity 1", ",North,South\nCapacity,7,9O\nCost,1,2\n"),
        &["row 2, column \"South\""],
    );
}

#[test]
fn a_table_without_a_header_is_asked_about_as_a_whole() {
    let said = refusal("deadlines --crews unlimited", "A,4\nB,5,A\nC,1,A\nD,2,B,C\n");
    assert_has(&said, &["--header none", "--column after='column C' --column after='column D'"]);
    let matrix = "7,2,3,9\n4,5,6,9\n";
    assert_has(&refusal(LOTS, matrix), &["--header none", "--layout wide", "--layout columns"]);
    assert_eq!(
        column(&solve(&format!("{LOTS} --header none --layout wide"), matrix), "demand"),
        json!([7, 2, 3, 9, 4, 5, 6, 9])
    );
}

#[test]
fn columns_that_go_together_are_offered_together() {
    let curve = "--column unit_cost=b --column quadratic_cost=c --column fixed_cost=a";
    assert_has(&refusal("allocate --quantity 9", "Pmax,a,b,c\n9,500,5.3,0.004\n9,400,5.5,0.006\n"), &[curve]);
    let said = refusal("depots --quantity 1 --build-cost 5", "V1,V2\n41.01,-5.97\n41.2,-5.49\n");
    assert!(said.trim_end().ends_with("--column latitude=V1 --column longitude=V2"), "{said}");
}

#[test]
fn bidders_over_pairs_of_prices_are_sources() {
    let sheet = ",,Acme,,Bolt,\nItem,Qty,Unit price,Total,Unit price,Total\nPipe,10,4,40,3,30\nSand,5,2,10,6,30\n";
    assert_cost("allocate", sheet, 40.0);
}

#[test]
fn a_second_table_must_name_what_the_first_does() {
    let with = |master: &str| {
        let folder = Folder::new().with("t.csv", "item,demand\nNut M8,5\nPin,5\n").with("g.csv", master);
        folder.run("lots t.csv --groups g.csv --order-cost 40 --holding-cost 1")
    };
    assert_has(&with("item,on hand\nNut M8,5\n PIN,5\n").out, &["is 0.00", "Took as one name"]);
    assert_has(&with("item,on hand\nX1,5\nX2,5\n").err, &["no item of the main table", "leave this table out"]);
    assert_has(&with("item,on hand\nNut-M8,5\nPin,5\n").err, &["--names fold"]);
}

#[test]
fn a_flag_and_a_vague_header_for_one_column_are_asked_about() {
    let said = refusal("allocate --quantity 5", "source,price,Qty\na,1,3\nb,2,3\n");
    assert_has(&said, &["--column capacity=Qty", "--ignore Qty"]);
}

#[test]
fn check_asks_which_list_of_a_workbook_was_edited() {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, north) in [("plan", 5), ("orders", 2)] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_row(0, 0, ["source", "amount"]).unwrap().write_column(1, 0, ["a", "b"]).unwrap();
        sheet.write_column(1, 1, [north, 5 - north]).unwrap();
    }
    let folder = Folder::new().with("t.csv", "source,price\na,1\nb,2\n").with("p.xlsx", book.save_to_buffer().unwrap());
    let asked = folder.run("allocate t.csv --quantity 5 --check p.xlsx");
    assert_has(&asked.err, &["which was edited?", "p.xlsx#orders"]);
    assert_has(&folder.run("allocate t.csv --quantity 5 --check p.xlsx#orders").out, &["The saving would be 3.00"]);
}

#[test]
fn the_hours_of_a_day_are_not_summed_unasked() {
    let hourly = "time,demand\n2027-03-01 08:00,5\n2027-03-01 09:00,7\n";
    assert_has(&run(LOTS, hourly).err, &["time of day", "--bucket day"]);
    assert_eq!(column(&solve(&format!("{LOTS} --bucket day"), hourly), "demand"), json!([12]));
}

#[test]
fn the_results_of_an_earlier_schedule_are_no_limits() {
    let table =
        "job,duration,min_duration,cost_per_unit,after,Earliest start,Latest start\nA,4,1,5,start,0,0\nB,2,2,,A,4,4\n";
    assert_cost("deadlines --crews unlimited --deadline 4", table, 10.0);
}

#[test]
fn a_last_list_may_go_on_beyond_the_header() {
    assert_eq!(
        solve("deadlines --crews unlimited", "job,duration,after\nA,1,\nB,5,0\nC,1,A,B\n"),
        solve("deadlines --crews unlimited", "job,duration,after\nA,1,\nB,5,\nC,1,A;B\n")
    );
}

#[test]
fn a_single_value_beside_lists_holds_for_all_rows() {
    assert_cost("lots", r#"{"demand": [5, 5], "holding_cost": [1, 1], "order_cost": 40}"#, 45.0);
}

#[test]
fn what_a_customer_or_a_region_has_is_not_harmless() {
    for header in ["Customer orders", "Region sales"] {
        assert_has(&refusal(LOTS, format!("week,demand,{header}\n1,5,9\n2,5,4\n")), &[header]);
    }
    assert_has(&refusal("deadlines", "job,duration,Customer deadline\nA,5,9\nB,5,4\n"), &["Customer deadline"]);
    assert_cost(LOTS, "week,demand,Customer,Selling price,Weight (kg)\n1,5,Jo,9,2\n2,5,Al,4,2\n", 45.0);
}

#[test]
fn links_are_found_by_the_names_that_they_list() {
    let table = "No.,Zq,duration,Zx\n1,A,2,-\n2,B,3,A\n3,C,1,B\n";
    assert_has(&refusal("deadlines --crews unlimited", table), &["--column after=Zx"]);
    assert_eq!(column(&solve("deadlines --crews unlimited --column after=Zx", table), "job"), json!(["A", "B", "C"]));
    let export = "Activity,Title,duration,after,Start,Finish\nA,Dig,1,,2027-03-01,2027-03-01\nB,Pour,1,A,2027-03-02,2027-03-02\n";
    assert_eq!(column(&solve("deadlines --crews unlimited", export), "name"), json!(["Dig", "Pour"]));
}

#[test]
fn everyday_words_need_no_question() {
    let quotes = "Vendor,Price,Shipping,Payment terms,Status\nA,2,$90,Net 30,open\nB,3,Free,Net 60,open\n";
    assert_cost("allocate --quantity 10 --ignore Status", quotes, 30.0);
    assert_cost("deadlines", "job,duration,Status\nA,1,Not started\nB,2,Not started\n", 0.0);
    assert_has(&refusal("deadlines", "job,duration,Status\nA,1,Cancelled\nB,2,Not started\n"), &["Status"]);
}

#[test]
fn the_likeliest_meaning_comes_first() {
    let said = refusal("deadlines", "job,Optimistic,Most likely,Pessimistic\nA,1,2,6\nB,2,4,7\n");
    assert_has(said.lines().last().unwrap(), &["--column duration='Most likely'"]);
    let said = refusal(LOTS, "week,store,item,sales\n1,1,a,5\n1,2,a,7\n");
    assert_has(said.lines().last().unwrap(), &["--column item=item --column item=store"]);
}

#[test]
fn an_answer_keeps_every_digit_of_a_flag() {
    let said = refusal("depots --direction both --haul-cost 0.5", "km,qty,Build cost (millions)\n0,1,2\n");
    assert_has(&said, &["--haul-cost 0.0000005"]);
}

/// The result of the command that the questions end with.
fn by_first_answers(folder: &Folder, args: &str) -> serde_json::Value {
    let asked = folder.run(&format!("{args} --format json")).err;
    folder.run(asked.trim_end().rsplit_once("  leastcost ").unwrap().1).json()
}

#[test]
fn a_column_that_is_ignored_can_still_be_kept() {
    let folder = Folder::new().with("t.csv", "demand,note\n1,2027-01-01\n2,\n3,2027-01-03\n");
    let result = by_first_answers(&folder, "lots t.csv --order-cost 5 --holding-cost 1 --keep note");
    assert_eq!(result["plan"][2]["note"], "2027-01-03");
}

#[test]
fn the_first_answers_are_those_that_the_tables_bear_out() {
    let series = Folder::new().with("t.csv", "date,value\n2027-01-01,30\n2027-02-01,20\n");
    assert_eq!(by_first_answers(&series, &format!("{LOTS} t.csv"))["total_cost"], 60);

    let quotes = "quote_id,rfq_id,supplier,price\nQ1,R1,Ash,50\nQ2,R1,Elm,60\nQ3,R2,Ash,2\nQ4,R2,Elm,1\n";
    let tender = Folder::new().with("t.csv", quotes).with("g.csv", "rfq_id,requested_qty\nR1,2\nR2,3\n");
    assert_eq!(by_first_answers(&tender, "allocate t.csv --groups g.csv")["total_cost"], 103);
    assert!(!tender.run("allocate t.csv --groups g.csv").err.contains("--names"));

    let sites = Folder::new().with("t.csv", "site,x,y,quantity\nA,0,0,1\nB,9,0,1\n");
    let sites = sites.with("c.csv", "site,x,y,Cost\nC,0,0,70\nD,9,0,20\n");
    assert_eq!(by_first_answers(&sites, "depots t.csv --candidates c.csv")["total_cost"], 29);

    let estimates = refusal("deadlines", "job,Optimistic,Most likely,Pessimistic\nA,1,2,9\nB,2,5,6\n");
    assert_has(&estimates, &["1 question", "--column duration='Most likely'"]);
}

#[test]
fn a_master_holds_for_each_name_that_it_is_a_part_of() {
    let demand = "week,SKU,Branch,demand\n1,1,2,10\n1,1,1,20\n1,2,1,5\n";
    let folder = |master: &str| Folder::new().with("t.csv", demand).with("g.csv", master);
    let args = "lots t.csv --groups g.csv --order-cost 0 --holding-cost 1";
    assert_eq!(by_first_answers(&folder("SKU,unit cost\n1,3\n2,100\n"), args)["total_cost"], 590);
    let stocked = folder("SKU,on hand\n1,3\n2,100\n").run(&format!("{args} --column item=SKU --column item=Branch"));
    assert_has(&stocked.err, &["row 2", "on hand", "cannot both have it"]);
}

#[test]
fn a_table_without_any_of_the_names_is_never_passed_over_on_advice() {
    let folder = |master: &str| Folder::new().with("t.csv", "item,demand\nA7,10\n").with("g.csv", master);
    let args = format!("{LOTS} t.csv --groups g.csv");
    let refused = folder("item,unit cost\nTea,3\n").run(&args).err;
    assert!(refused.contains("name them alike") && !refused.contains("--names"), "{refused}");
    assert_eq!(by_first_answers(&folder("item,Code,unit cost\nTea,A7,3\n"), &args)["total_cost"], 70);
}

#[test]
fn a_record_of_stocks_is_not_suggested_as_a_limit() {
    let folder = Folder::new().with("t.csv", "week,demand,Inventory\n1,30,5\n2,20,8\n");
    assert_eq!(by_first_answers(&folder, &format!("{LOTS} t.csv"))["total_cost"], 60);
}

#[test]
fn a_lead_time_of_many_periods_may_be_in_days() {
    let table = |lead: u32| format!("month,demand,Lead_Time\n2027-01,0,{lead}\n2027-02,0,\n2027-03,30,\n");
    assert_cost(LOTS, &table(2), 40.0);
    assert_has(&refusal(LOTS, table(14)), &["14 months would be a long lead time", "'lead_time (days)'=Lead_Time"]);
    assert_cost(&format!("{LOTS} --column lead_time(days)=Lead_Time"), &table(14), 40.0);
    assert_eq!(solve(&format!("{LOTS} --column lead_time=Lead_Time"), table(14))["status"], "short");
}

#[test]
fn a_job_may_have_a_row_for_each_link() {
    let table = "Node,Time,Predecessor,Activity\nA,2,,A\nB,5,,Order\nC,1,A,Pour\nC,1,B,Pour\nD,1,C,Pour\n";
    assert_eq!(column(&solve("deadlines --crews unlimited", table), "end"), json!([2, 5, 6, 7]));
    let differing = "job,duration,after\nA,2,\nB,5,\nC,1,A\nC,3,B\n";
    assert_has(&refusal("deadlines --crews unlimited", differing), &["is on row 4 too"]);
}

#[test]
fn the_likeliest_reading_comes_first() {
    let cost = |args: &str, table: &str| {
        by_first_answers(&Folder::new().with("t.csv", table), &format!("{args} t.csv"))["total_cost"].clone()
    };
    assert_eq!(
        cost("deadlines --deadline 8", "job,duration,min_duration,normal_cost,crash_cost\nA,10,7,600,60\n"),
        120
    );
    assert_eq!(cost("deadlines --deadline 8 --cost-per-unit 1", "job,min,mode,max\nA,1,4,9\nB,2,7,30\n"), 3);
    assert_eq!(cost("allocate --quantity 10", "Supplier,Apples,Pears,Figs\nAsh,1,4,5\nElm,2,3,6\n"), 90);
    assert_eq!(cost(LOTS, "Order,Product_Family,Qty,Week\nA,X,5,1\nB,Y,5,1\nC,X,5,2\n"), 85);
}

#[test]
fn a_question_that_another_answer_removes_is_not_asked() {
    let rows = ["A", "B"].map(|code| String::from_iter((1..=12).map(|month| format!("{month},5,{code}\n")))).concat();
    assert_has(&refusal(LOTS, format!("period,forecast,code\n{rows}")), &["1 question", "--column item=code"]);
}

#[test]
fn a_symbol_over_a_time_is_no_unit() {
    assert!(!run("deadlines", "job,Duration (t)\nA,5\n").out.contains("tonne"));
}
