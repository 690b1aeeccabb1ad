//! `--export`: where the model goes. What it says is checked by general solvers, in tests/referee.

use crate::common::{Folder, assert_has};

const WORKS: &str = "source,capacity,unit_cost,multiple\nNorth,60,2,10\nSouth,80,3,20\n";

#[test]
fn the_run_goes_on_as_usual_whatever_its_status() {
    let folder = Folder::new().with("t.csv", WORKS);
    for (quantity, code, rule) in [(100, 0, "= 100\n"), (105, 1, "= 105\n"), (900, 1, "= 140\n")] {
        let plain = format!("allocate t.csv --quantity {quantity}");
        let run = folder.run(&format!("{plain} --export m.lp -o n.lp"));
        assert_eq!((run.code, run.out), (code, folder.run(&plain).out));
        assert_has(&folder.read("m.lp"), &[&format!("quantity: + amount(North) + amount(South) {rule}")]);
        assert_eq!(folder.read("m.lp"), folder.read("n.lp"));
    }
}

#[test]
fn a_model_needs_its_ending_and_never_replaces_an_input() {
    let folder = Folder::new().with("t.lp", WORKS);
    for (name, why) in [("m.csv", "end it with .lp"), ("t.lp", "this is an input")] {
        let run = folder.run(&format!("allocate t.lp --quantity 100 --export {name}"));
        assert_eq!(run.code, 2);
        assert_has(&run.err, &[why]);
    }
    assert_eq!(folder.read("t.lp"), WORKS);
    assert!(!folder.path("m.csv").exists());
}

#[test]
fn names_are_the_users_and_stay_text() {
    let table = "item,source,unit_cost\nTea: green,Zoë <= 5,2\nTea: green,\"End\nMax\",3\n茶,Zoe,1\n";
    let folder = Folder::new().with("t.csv", table);
    folder.run("allocate t.csv --quantity 4 --export m.lp");
    let rule = " quantity(Tea_green): + amount(Tea_green,Zoe_5) + amount(Tea_green,End_Max) = 4\n";
    assert_has(&folder.read("m.lp"), &[rule, "amount(.2,Zoe)", "\\ .2 is \"茶\"\n"]);
}

#[test]
fn covering_has_a_rule_for_each_site_and_no_hauls() {
    let folder = Folder::new().with("t.csv", "site,x,y\nA,0,0\nB,3,0\nC,9,0\n");
    folder.run("depots t.csv --quantity 1 --build-cost 1 --haul-cost 0 --max-distance 4 --export m.lp");
    let model = folder.read("m.lp");
    assert_has(&model, &[" covered(A): + open(A) + open(B) >= 1\n", " covered(C): + open(C) >= 1\n"]);
    assert!(!model.contains("haul(A"));
}
