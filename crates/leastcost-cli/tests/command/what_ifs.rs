//! `--set`, `--scale` and `--without`, where more than one table's cells are involved.

use crate::common::{Folder, assert_has, column, refusal, solve};
use serde_json::{Value, json};

const DEMAND: &str = "item,demand,order_cost\na,10,30\na,20,\nb,5,\nb,50,30\n";
const OFFERS: &str = "item,seller,unit_cost,quantity,delivery_fee\nInk,Desk,5,2,8\nInk,Barn,7,,1\nTape,Desk,1,3,\n";

fn cost(folder: &Folder, args: &str) -> Value {
    folder.run(&format!("{args} --format json")).json()["total_cost"].clone()
}

#[test]
fn a_column_is_changed_wherever_its_values_come_from() {
    let folder = Folder::new().with("t.csv", DEMAND).with("g.csv", "item,order_cost\na,12\nb,\n");
    let lots = |more: &str| cost(&folder, &format!("lots t.csv --groups g.csv --order-cost 4 --holding-cost 9 {more}"));
    assert_eq!(["", "--scale order_cost=+50%", "--set order_cost=1"].map(lots), [76, 114, 4].map(Value::from));
}

#[test]
fn a_default_is_scaled_too() {
    let sites = "site,x,y,quantity,build_cost\nA,0,0,2,\nB,3,4,0,1\n";
    assert_eq!(solve("depots --scale haul_cost=3", sites)["total_cost"], 31);
}

#[test]
fn what_is_set_beats_another_way_to_say_it() {
    let table = "duration,deadline,speedup\n5,3,4\n";
    assert_eq!(solve("deadlines --set cost_per_unit=7", table)["total_cost"], 14);
}

#[test]
fn a_sweep_holds_in_every_row() {
    let curve = &solve("lots --holding-cost 9 --order-cost 4 --sweep order_cost=1:2", DEMAND)["sweep"];
    assert_eq!([&curve[0]["total_cost"], &curve[1]["total_cost"]], [4, 8]);
}

#[test]
fn a_row_that_goes_leaves_what_it_says_of_others() {
    let result = solve("allocate --without item=Ink", OFFERS);
    assert_eq!((&result["total_cost"], column(&result, "item")), (&json!(11), json!(["Tape"])));
    let result = solve("allocate --without seller=desk", OFFERS);
    assert_eq!(json!([result["groups"][0]["supplied"], result["groups"][1]["shortage"]]), json!([2, 3]));
}

#[test]
fn a_job_goes_with_its_links() {
    let jobs = "job,duration,after\nDig,2,\nPour,3,Dig\nRoof,4,Pour\n";
    let result = solve("deadlines --crews unlimited --without job=Pour", jobs);
    assert_eq!(result["groups"][0]["finish"], 4);
}

#[test]
fn a_name_goes_from_every_table_or_from_one() {
    let folder = Folder::new()
        .with("t.csv", "site,x,y,quantity\nAsh,0,0,2\nElm,3,4,1\n")
        .with("c.csv", "site,x,y,build_cost\nAsh,0,0,1\nElm,3,4,50\n");
    let depots = |more: &str| cost(&folder, &format!("depots t.csv --candidates c.csv {more}"));
    assert_eq!(["", "--without site=Ash", "--without candidates:site=Ash"].map(depots), [6, 50, 60].map(Value::from));
}

#[test]
fn mistakes_are_named_with_a_fix() {
    for (flags, part) in [
        ("--set order_cost", "write it like"),
        ("--set order_kost=3", "did you mean order_cost?"),
        ("--scale demand=lots", "is no factor"),
        ("--scale demand=110", "--scale demand='110%'"),
        ("--scale capacity=2", "nothing gives a capacity"),
        ("--without item=c", "give \"a\" or \"b\""),
        ("--without item=a --without item=b", "leaves nothing to plan"),
        ("--set unit_cost=1 --sweep holding_rate=10:50", "--sweep holding_rate='10%:50%:1%'"),
    ] {
        assert_has(&refusal(&format!("lots --order-cost 4 --holding-cost 9 {flags}"), DEMAND), &[part]);
    }
}

#[test]
fn radians_are_asked_about_and_scaled() {
    let sites = "lat,lon,quantity\n0.93899,-0.02705,5\n0.94178,-0.01885,6\n0.93794,-0.00576,7\n";
    let flags = "depots --build-cost 0 --max-depots 1";
    assert_has(&refusal(flags, sites), &["may be radians", "--scale latitude='5729.5779513%'"]);
    let cost = |more: &str| solve(&format!("{flags} {more}"), sites)["total_cost"].as_f64().unwrap().round();
    assert_eq!(cost("--scale latitude=5729.5779513% --scale longitude=5729.5779513%"), 562.0);
    assert_eq!(cost("--column latitude=lat"), 15.0);
}

#[test]
fn other_numbers_keep_their_meaning() {
    let jobs = "job,duration,deadline,cost_per_unit\nA,2 wks,8,10\nB,4 days,12,20\n";
    assert_eq!(solve("deadlines --set duration=2~wks", jobs)["total_cost"], 80);
    assert_eq!(solve("deadlines --without job=B", jobs)["total_cost"], 20);
    let offers = "supplier,price,currency,quantity\nUS,10,USD,10\nDE,9,EUR,\n";
    assert_eq!(solve("allocate --exchange USD=0.9 --set price=7", offers)["total_cost"], 63);
}

#[test]
fn money_with_a_sign_is_not_in_the_headers_thousands_or_cents() {
    let offers = "supplier,Price (cents),Fee (€),quantity\nA,120,5,100\n";
    assert_eq!(solve("allocate --set unit_cost=1~€", offers)["total_cost"], 105);
    assert_has(&refusal("allocate", offers.replace("120", "€1.20")), &["row 2", "is not in cents"]);
}

#[test]
fn the_question_about_thousands_is_still_asked_and_its_answer_leads_on() {
    let sites = "site,km,tonnes,Build cost (k€)\nA,0,10,2\nB,10,20,3\n";
    assert_has(&refusal("depots --direction both --haul-cost 5 --set build_cost=1", sites), &["may or may not"]);
    assert_has(
        &refusal("depots --direction both --sweep haul_cost=4:6", sites),
        &["--sweep haul_cost=0.0040:0.0060:0.0010"],
    );
    let study =
        "format = 1\nplanner = 'depots'\ntable = 't.csv'\ndirection = 'both'\nhaul_cost = '5 €'\n[scenarios.dear]\n";
    for (lines, part) in
        [("haul_cost = 6", "write it with its unit"), ("haul_cost = ''", "units of 1,000, but the base's")]
    {
        let run = Folder::new().with("t.csv", sites).with("s.toml", format!("{study}{lines}")).run("run s.toml");
        assert_has(&run.err, &[part]);
    }
}

#[test]
fn a_column_is_scaled_by_the_name_that_the_summary_gives_it() {
    let offers = "supplier,price,shipping,quantity\nA,3,20,60\n";
    assert_eq!(solve("allocate --scale delivery_fee=2", offers)["total_cost"], 220);
}

#[test]
fn a_site_goes_from_a_matrix_too() {
    let folder = Folder::new()
        .with("t.csv", "site,quantity,build_cost\nA,1,2\nB,1,3\nC,1,1\nD,1,\n")
        .with("d.csv", "km,A,B,C\nA,0,1,2\nB,1,0,1\nC,2,1,0\nD,9,8,1\n");
    assert_eq!(cost(&folder, "depots t.csv --distances d.csv --without site=C"), 12);
}
