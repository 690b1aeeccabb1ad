//! `leastcost depots` off the line: coordinates, roads, distances, candidates and capacities.

use crate::common::{Folder, assert_has, column, refusal, run, solve};
use serde_json::{Value, json};

const SHEDS: &str = "site,x,y,quantity,build_cost,capacity\nNorth,0,4,30,100,35\nEast,3,0,25,80,30\nCentre,0,0,20,,\n";
const TOWNS: &str = "site,quantity,build_cost\nA,10,100\nB,1,\nC,2,\n";
const EQUATOR: &str = "site,lat,lon,quantity,build_cost\nWest,0,179.5,1,0\nEast,0,-179.5,1,\n";

fn with(flag: &str, table: &str, sites: &str) -> crate::common::Run {
    Folder::new().with("t.csv", sites).with("u.csv", table).run(&format!("depots t.csv --format json {flag} u.csv"))
}

#[test]
fn goods_are_split_and_left() {
    let result = solve("depots --unserved-cost 20", SHEDS);
    assert_eq!(result["groups"][0]["costs"], json!({"building": 180, "haul": 35, "unserved": 200}));
    assert_eq!(json!([result["groups"][0]["unserved"], column(&result, "unserved")]), json!([10, [0, 0, 10]]));
    assert_eq!(
        result["hauls"][3],
        json!({"site": "Centre", "depot": "North", "quantity": 5, "distance": 4, "cost": 20})
    );
    assert_eq!(column(&result, "depot"), json!(["North", "East", "East"]));
}

#[test]
fn a_reason_says_what_is_missing() {
    assert_has(&run("depots", SHEDS).out, &["Infeasible", "North, East and Centre are 10 more than"]);
    assert_has(&run("depots --ignore capacity --max-distance 2", SHEDS).out, &["at Centre", "a max_distance of 3"]);
    assert_has(&run("depots --ignore capacity --capacity 40 --max-depots 1", SHEDS).out, &["at least 2 depots"]);
}

#[test]
fn a_matrix_is_a_table_of_pairs() {
    let long = with("--distances", "from,to,distance\nB,A,7\nA,B,1\nA,C,3\n", TOWNS).json();
    assert_eq!(column(&long, "distance"), json!([0, 7, 3]));
    for corner in ["", "from", "Distance (km)"] {
        let matrix = with("--distances", &format!("{corner},A,B,C\nA,-,1,3\nB,7,0,\nC,,n/a,0\n"), TOWNS).json();
        assert_eq!(matrix["plan"], long["plan"]);
    }
    let mapped =
        with("--column distance=Way --max-distance 7000m --distances", "from,to,Way (km)\nB,A,7\nA,C,3\n", TOWNS);
    assert_eq!(mapped.json()["plan"], long["plan"]);
}

#[test]
fn roads_pass_junctions_and_may_be_one_way() {
    let run =
        with("--roads", "from,to,distance,one_way\nA,B,1,yes\nB,Fork,2,\nA,Fork,4,no\n", &TOWNS.replace("C,2", "C,0"));
    assert_eq!(run.json()["total_cost"], json!(106));
    assert_has(&run.err, &["1 site is never named here: \"C\""]);
}

#[test]
fn bad_places_and_lengths_have_their_row() {
    assert_has(&refusal("depots", EQUATOR.replace("East,0,-179.5", "East,95,10")), &["row 3", "95 is no latitude"]);
    assert_has(&with("--roads", "from,to,distance\nA,B,1\nB,C,-2\n", TOWNS).err, &["u.csv", "row 3", "negative"]);
    assert_has(&with("--distances", "from,to,distance\nB,A,1\nB,A,2\n", TOWNS).err, &["row 3", "1 apart on row 2"]);
    assert_has(&with("--distances", "a,b,c\n1,2,3\n", TOWNS).err, &["--column to=b"]);
    assert_has(&with("--candidates", "site,lat,lon,build_cost\nP,0,400,1\n", EQUATOR).err, &["u.csv", "row 2", "400"]);
    assert_has(&refusal("depots --direction forward", SHEDS), &["only sites on a line"]);
    assert_has(&refusal("depots --distance-unit mi", SHEDS), &["--distance-unit"]);
    assert_has(&refusal("depots", TOWNS), &["there is no position", "--roads"]);
}

#[test]
fn lengths_on_the_globe_are_converted() {
    assert_eq!(solve("depots --distance-unit mi", EQUATOR)["total_cost"], json!(69.093));
    assert_eq!(["69mi", "70mi"].map(|most| run(&format!("depots --max-distance {most}"), EQUATOR).code), [1, 0]);
}

#[test]
fn a_line_keeps_its_plan_beside_other_headers() {
    let table = "km,y,capacity,quantity,build_cost\n0,a,large,1,5\n2,b,small,1,9\n";
    assert_has(
        &refusal("depots --direction both", table),
        &["the header means capacity, but \"large\" is not a number"],
    );
    assert_eq!(solve("depots --direction both --ignore-rest", table)["total_cost"], json!(7));
    assert_eq!(
        solve("depots --direction forward", "x,y,quantity,build_cost\n0,1,1,5\n2,1,1,9\n")["total_cost"],
        json!(11)
    );
}

#[test]
fn a_candidate_may_have_a_sites_name() {
    let folder = Folder::new()
        .with("t.csv", "site,x,y,quantity\nAsh,0,0,2\nElm,3,4,1\n")
        .with("c.csv", "site,x,y,build_cost\nAsh,3,0,10\nOak,0,0,\n")
        .with("own.csv", "site,open\nAsh,yes\n");
    let depots = |more: &str| folder.run(&format!("depots t.csv --candidates c.csv --format json {more}")).json();
    let result = depots("-o plan.csv");
    assert_eq!(json!([result["total_cost"], column(&result, "open")]), json!([20, [false, false, true, false]]));
    assert_eq!(depots("--check plan.csv")["checked_cost"], json!(20));
    assert_eq!(depots("--check own.csv --build-cost 1")["saving"], json!(14));
    let sweep = depots("--sweep build_cost=14:16");
    assert_eq!(
        Value::from_iter(sweep["sweep"].as_array().unwrap().iter().map(|at| at["total_cost"].clone())),
        json!([19, 20, 21])
    );
}

#[test]
fn the_plan_is_drawn_and_written_for_a_gis() {
    let folder = Folder::new().with("t.csv", EQUATOR.replace("West", "<b>West")).with("l.csv", "km,quantity\n0,1\n");
    assert_eq!(folder.run("depots t.csv -o p.geojson -o r.html").code, 0);
    let features = &serde_json::from_str::<Value>(&folder.read("p.geojson")).unwrap()["features"];
    assert_eq!(features[1]["geometry"], json!({"type": "Point", "coordinates": [-179.5, 0.0]}));
    assert_eq!(
        features[2]["geometry"]["coordinates"],
        json!([[[-179.5, 0.0], [-180.0, 0.0]], [[180.0, 0.0], [179.5, 0.0]]])
    );
    assert_eq!(features[2]["properties"]["depot"], json!("<b>West"));
    let report = folder.read("r.html");
    assert_has(&report, &["Who serves whom", "West receives 2", "M734.0 26.0L26.0 26.0"]);
    assert!(!report.contains("<b>West"));
    assert_has(&folder.run("depots l.csv --build-cost 1 --direction both -o l.geojson").err, &["latitude"]);
    let folder = folder.with("xy.csv", SHEDS.replace(",35", ",95"));
    assert_has(&folder.run("depots xy.csv -o xy.geojson").err, &["a latitude and a longitude"]);
    assert!(!folder.path("xy.geojson").exists());
}
