//! Runs the command as a user would, in a folder of its own.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_leastcost");

/// The top of the repository.
pub fn root() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are split at spaces; `~` stands for a space within one.
    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command
            .args(args.split_whitespace().map(|arg| arg.replace('~', " ")))
            .current_dir(self.0.path())
            .stdin(Stdio::null());
        command
    }

    pub fn run(&self, args: &str) -> Run {
        Run::of(&mut self.command(args))
    }
}

/// Runs a planner, whose name starts `args`, on a table called `t.csv`.
pub fn run(args: &str, table: impl AsRef<[u8]>) -> Run {
    let (planner, flags) = args.split_once(' ').unwrap_or((args, ""));
    Folder::new().with("t.csv", table).run(&format!("{planner} t.csv {flags}"))
}

/// The same, with the result as JSON, less what it says about reading.
pub fn solve(args: &str, table: impl AsRef<[u8]>) -> Value {
    let mut result = run(&format!("{args} --format json"), table).json();
    result.as_object_mut().unwrap().retain(|key, _| !["settings", "assumptions", "warnings"].contains(&key.as_str()));
    result
}

/// The same, for bad input. Returns what was said about it.
pub fn refusal(args: &str, table: impl AsRef<[u8]>) -> String {
    let run = run(args, table);
    assert_eq!((run.code, run.out.as_str()), (2, ""), "{}", run.err);
    run.err
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code().unwrap(), out, err }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:?}"))
    }
}

/// One column of a result's plan.
pub fn column(result: &Value, name: &str) -> Value {
    result["plan"].as_array().unwrap().iter().map(|row| row[name].clone()).collect()
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}
