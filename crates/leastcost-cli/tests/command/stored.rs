//! Tables and plans that users may have kept from a release still open. Files in `fixtures/stored` are only ever added.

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
