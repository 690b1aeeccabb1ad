//! Imports point one way: within the reader and the engine, each folder uses only those after it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::common::root;

const LAYERS: [(&str, &[&str]); 2] = [
    ("leastcost-table", &["read", "format", "store", "cell", "schema", "words", "work", "diagnostics"]),
    ("leastcost-engine", &["run", "write", "results", "study", "planners", "planner", "inputs", "value"]),
];

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
fn no_folder_uses_one_above_it() {
    for (name, layers) in LAYERS {
        let source = root().join("crates").join(name).join("src");
        assert_eq!(fs::read_dir(&source).unwrap().count(), layers.len() + 1, "{name} has a folder without a layer");
        for (depth, layer) in layers.iter().enumerate() {
            for path in files(&source.join(layer)) {
                let text = fs::read_to_string(&path).unwrap();
                let joint = text.split("crate::{").skip(1).flat_map(|rest| rest.split(';').next()).collect::<String>();
                let uses = |above: &&&str| text.contains(&format!("crate::{above}::")) || joint.contains(**above);
                assert_eq!(layers[..depth].iter().find(uses), None, "{} uses a folder above its own", path.display());
            }
        }
    }
}
