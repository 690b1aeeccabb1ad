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
    assert_eq!(cost("--column latitude=lat"), 16.0);
}
