//! `--save-study`, `leastcost run`, and scenarios.

use calamine::{Data, Reader};
use serde_json::json;

use crate::common::{Folder, assert_has};

const SITES: &str = "site,x,y,quantity,build_cost\nAsh,0,0,2,10\nElm,3,4,1,12\n";
const HEAD: &str = "format = 1\nplanner = \"depots\"\ntable = \"t.csv\"\n";
const FUEL: &str = "[scenarios.\"<b>=fuel\"]\nscale = { haul_cost = 3 }\n[scenarios.none]\nmax_depots = 0\n";

fn with_study(lines: &str) -> Folder {
    Folder::new().with("t.csv", SITES).with("s.toml", format!("{HEAD}{lines}"))
}

#[test]
fn a_saved_study_runs_from_anywhere_as_its_command_did() {
    let folder = Folder::new().with("t.csv", SITES.replace("quantity", "Figure \"B\""));
    std::fs::create_dir(folder.path("studies")).unwrap();
    let flags = "--column quantity=Figure~\"B\" --haul-cost 1.1250 --scale build_cost=+10% --strict --format json";
    let first = folder.run(&format!("depots t.csv {flags} --save-study studies/s.toml")).json();
    assert_has(
        &folder.read("studies/s.toml"),
        &["format = 1\nplanner = \"depots\"\ntable = \"../t.csv\"\n", "strict = true"],
    );
    assert!(!folder.read("studies/s.toml").contains("ignore_rest"));
    assert_eq!(folder.run("run studies/s.toml --format json").json(), first);
    assert_eq!(first["total_cost"], 16.625);
}

#[test]
fn flags_override_the_base_and_reach_the_scenarios() {
    let folder = with_study(&format!("haul_cost = 2\n{FUEL}")).with("new.csv", SITES.replace(",10", ",11"));
    let costs = |flags: &str| folder.run(&format!("run s.toml --list scenarios --format csv {flags}")).out;
    assert_eq!(
        costs(""),
        "scenario,status,total_cost,difference\nbase,optimal,20,0\n<b>=fuel,optimal,22,2\nnone,infeasible,,\n"
    );
    assert_has(&costs("--haul-cost 0.5 --table new.csv"), &["base,optimal,13.5,0\n<b>=fuel,optimal,18.5,5\n"]);
    assert_eq!(folder.run("run s.toml --scenario <b>=fuel --format json").json()["total_cost"], 22);
}

#[test]
fn every_output_has_the_comparison_and_the_settings() {
    let folder = with_study(&format!("haul_cost = 2\n{FUEL}"));
    let run = folder.run("run s.toml -o p.json -o p.html -o p.xlsx --export p.lp");
    assert_eq!(run.code, 0);
    let words = ["(haul cost × 3) costs 2.00 (10.0%) more than the base.", "It opens Elm.", "haul cost 2"];
    assert_has(&run.out, &words);
    assert_has(&folder.read("p.html"), &words);
    assert!(!folder.read("p.html").contains("<b>=fuel"));
    assert_has(&folder.read("p.lp"), &["Setting haul_cost is \"2\""]);

    let result: serde_json::Value = serde_json::from_str(&folder.read("p.json")).unwrap();
    let change = json!({"scenario": "<b>=fuel", "group": null, "name": "Elm", "before": false, "after": true});
    assert_eq!(result["changes"], json!([change]));
    assert_eq!(result["settings"]["scenarios"]["none"], json!({"max_depots": 0}));

    let mut workbook: calamine::Xlsx<_> = calamine::open_workbook(folder.path("p.xlsx")).unwrap();
    let mut cells = |sheet: &str| {
        Vec::from_iter(workbook.worksheet_range(sheet).unwrap().used_cells().map(|(.., cell)| cell.clone()))
    };
    assert!(cells("scenarios").contains(&22.0.into()) && cells("changes").contains(&Data::String("Elm".into())));
    assert!(cells("summary").contains(&Data::String("haul_cost".into())));
    assert_eq!(folder.run("run s.toml --check p.xlsx --format json").json()["saving"], 0);
}

#[test]
fn last_weeks_plan_shows_what_is_new() {
    let folder = Folder::new().with("t.csv", "source,unit_cost,capacity\nA,1,6\nB,2,\n");
    folder.run("allocate t.csv --quantity 9 --set capacity=5 -o old.csv");
    assert_has(&folder.run("allocate t.csv --quantity 9 --check old.csv").out, &["It moves 1 from B to A."]);
    assert_eq!(
        folder.run("allocate t.csv --quantity 9 --check old.csv --list changes --format csv").out,
        "scenario,group,name,before,after\nbase,,A,5,6\nbase,,B,4,3\n"
    );
}

#[test]
fn orders_that_move_are_said_to() {
    let study = "format = 1\nplanner = 'lots'\ntable = 'a.csv'\norder_cost = 9\nholding_cost = 9\n[scenarios.later]\ntable = 'b.csv'";
    let folder = Folder::new().with("a.csv", "demand\n5\n0\n").with("b.csv", "demand\n0\n5\n").with("s.toml", study);
    assert_has(
        &folder.run("run s.toml").out,
        &["the same as the base.\n  It moves the order due in period 1 to period 2."],
    );
}

#[test]
fn a_scenario_that_is_stopped_gives_exit_code_3() {
    let sizes = (1..60).map(|size| format!("{0},{0},0,{1}\n", 1000 + size * size, 1000 + size * size + size % 7));
    let study = "format = 1\nplanner = 'allocate'\ntable = 't.csv'\nquantity = 0\nat_least = true\ntime_limit = 0\n";
    let folder = Folder::new()
        .with("t.csv", format!("capacity,minimum,unit_cost,fixed_cost\n{}", sizes.collect::<String>()))
        .with("s.toml", format!("{study}[scenarios.hard]\nquantity = 50001"));
    let run = folder.run("run s.toml --format json");
    assert_eq!(
        json!([run.code, run.json()["status"], run.json()["scenarios"][1]["status"]]),
        json!([3, "optimal", "stopped"])
    );
}

#[test]
fn a_fault_in_a_study_has_its_place_and_a_fix() {
    for (study, part) in [
        (
            format!("{HEAD}haul-cost = 1"),
            "s.toml: line 4: a study of depots has no key \"haul-cost\"; did you mean haul_cost?",
        ),
        (format!("{HEAD}output = 'p.csv'"), "give output when you run it"),
        (format!("{HEAD}scale = 2"), "line 4: scale takes a table"),
        (format!("{HEAD}[scenarios.a]\ngap = 0.1"), "line 5: gap holds for the whole study"),
        (
            format!("{HEAD}[scenarios.a]\nroads = 'r.csv'"),
            "r.csv: there is no such file; check the name and the folder (in the scenario \"a\")",
        ),
        (format!("{HEAD}[scenarios.base]"), "choose a new one"),
        (HEAD.replace("t.csv", "gone.csv"), "gone.csv: there is no such file"),
        (HEAD.replace('1', "2") + "new = 1", "format 2 is that of a later leastcost"),
        (HEAD.replace("depots", "routes"), "line 2: there is no such planner"),
        (SITES.into(), "line 1: this is not TOML"),
    ] {
        let run = with_study("").with("s.toml", &study).run("run s.toml");
        assert_eq!((run.code, run.out.as_str()), (2, ""), "{study}");
        assert_has(&run.err, &[part]);
    }
    assert_has(&with_study("").run("depots s.toml").err, &["this is a study", "leastcost run"]);
}

#[test]
fn saving_loses_no_scenario_and_names_no_pipe() {
    let folder = with_study(FUEL);
    assert_has(&folder.run("depots t.csv --save-study s.toml").err, &["would be lost"]);
    assert_eq!(folder.run("run s.toml --haul-cost 2 --save-study s.toml").code, 0);
    assert_has(&folder.read("s.toml"), &["haul_cost = 2\n", "[scenarios.none]\nmax_depots = 0\n"]);
    assert_has(&folder.run("depots - --save-study new.toml").err, &["is no file"]);
}

#[test]
fn a_question_is_answered_by_flags_after_the_study() {
    let folder = with_study(FUEL).with("t.csv", SITES.replace("quantity", "Figure B"));
    assert_has(&folder.run("run s.toml").err, &["leastcost run s.toml --column quantity='Figure B'"]);
    assert_eq!(folder.run("run s.toml --column quantity=Figure~B").code, 0);
}
