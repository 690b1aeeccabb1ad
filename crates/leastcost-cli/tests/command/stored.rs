//! Tables, plans and studies that users may have kept from a release still open. Files in `fixtures/stored` are only ever added.

use std::fs;

use crate::common::{Folder, Run, root};

#[test]
fn stored_plans_check_against_their_tables() {
    let (folder, mut checked) = (root().join("crates/leastcost-cli/tests/fixtures/stored"), 0);
    for name in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()) {
        let Some((table, ending)) = name.split_once(".plan.") else { continue };
        if ending != "parquet" || cfg!(feature = "parquet") {
            let planner = table.split('-').next().unwrap();
            let mut command = Folder::new().command(&format!("{planner} {table}.csv --check {name} --format json"));
            let run = Run::of(command.current_dir(&folder));
            assert_eq!((run.code, &run.json()["saving"], run.err.as_str()), (0, &0.into(), ""), "{name}");
            checked += 1;
        }
    }
    assert!(checked >= 4);
}

#[test]
fn a_stored_study_runs_with_its_scenarios() {
    let study = root().join("crates/leastcost-cli/tests/fixtures/stored/lots-1.study.toml");
    let run = Run::of(Folder::new().command("run").arg(study).args(["--list", "scenarios", "--format", "csv"]));
    let rows = "base,optimal,1092,0\nDearer orders,optimal,1236,144\nflat,optimal,84,-1008\n";
    assert_eq!(run.out, format!("scenario,status,total_cost,difference\n{rows}"), "{}", run.err);
}
