//! `leastcost depots`, from the table to the result.

mod common;

use common::{assert_has, column, refusal, run, solve};
use serde_json::json;

const SITES: &str = "site,position,quantity,build_cost\nc,30,25,200\na,0,40,300\nb,2,10,150\nend,40,0,1\n";

#[test]
fn the_plan_says_where_goods_go() {
    let result = solve("depots --direction forward", SITES);
    assert_eq!(result["groups"][0]["costs"], json!({"building": 350, "haul": 80}));
    assert_eq!(column(&result, "open"), json!([true, false, true, false]));
    assert_eq!(column(&result, "depot"), json!(["c", "b", "b", null]));
    assert_eq!(column(&result, "load"), json!([25, 0, 50, 0]));
    assert_eq!(solve("depots --direction backward --haul-cost 0.1", SITES)["total_cost"], json!(377));
}

#[test]
fn csv_has_the_whole_plan() {
    let expected = "site,open,depot,distance,load,cost\n1,false,2,0.5,0,1.5\n2,true,2,0,4,9\n";
    assert_eq!(
        run("depots --direction forward --build-cost 9 --format csv", "position,quantity\n-0.5,3\n0,1\n").out,
        expected
    );
}

#[test]
fn goods_that_reach_no_depot_are_named() {
    let run = run("depots --direction forward", "site,position,quantity,build_cost\na,0,1,5\nb,1,1,\n");
    assert_eq!(run.code, 1);
    assert_has(&run.out, &["Infeasible", "the goods at b"]);
}

#[test]
fn a_route_has_one_direction() {
    assert_has(&refusal("depots", SITES), &["no direction column", "--direction"]);
    let table = "position,quantity,direction\n0,1,forward\n1,1,\n2,1,backward\n";
    assert_has(&refusal("depots --build-cost 1", table), &["row 4", "\"backward\" differs from \"forward\" on row 2"]);
}
