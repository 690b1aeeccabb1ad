//! `leastcost judge` as a process: its arguments, streams and exit codes.

use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

const CONTRACTS: &str = "2\n20 50 100\n10 100 50\n";

fn judge(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_leastcost"));
    command.arg("judge").args(args).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The exit code, standard output and standard error.
fn ending(output: Output) -> (i32, String, String) {
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), stdout, stderr)
}

fn run(command: &mut Command) -> (i32, String, String) {
    ending(command.output().unwrap())
}

fn piped(args: &[&str], input: &str) -> (i32, String, String) {
    let mut child = judge(args).stdin(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    ending(child.wait_with_output().unwrap())
}

fn answered(answer: &str) -> (i32, String, String) {
    (0, answer.into(), String::new())
}

fn saved(name: &str, text: &str) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, text).unwrap();
    path.into_os_string().into_string().unwrap()
}

#[test]
fn each_format_prints_only_its_answer() {
    assert_eq!(piped(&["poj2970"], CONTRACTS), answered("5.00\n"));
    assert_eq!(piped(&["lazyprog"], &format!("2\n{CONTRACTS}1\n8 2 1\n")), answered("5.00\n0.13\n"));
    assert_eq!(piped(&["zjoi2007"], "3\n0 5 10\n5 3 100\n9 6 10\n"), answered("32\n"));
    assert_eq!(piped(&["timus1342"], "2 10\n6 20 15\n100 100 100\n"), answered("Minimum possible cost: 505.00\n"));
}

#[test]
fn arguments_may_come_in_any_order() {
    let path = saved("judge-order.txt", CONTRACTS);
    for args in [
        &["poj2970", &path][..],
        &["poj2970", &path, "--threads", "2"],
        &["poj2970", "--threads", "2", &path],
        &["--threads=1", "poj2970", "--", &path],
    ] {
        assert_eq!(run(&mut judge(args)), answered("5.00\n"), "{args:?}");
    }
    assert_eq!(piped(&["poj2970", "-"], CONTRACTS), answered("5.00\n"));
}

#[test]
fn a_file_and_a_pipe_agree_on_any_threads() {
    // Hauling a site's goods to the next costs more than a depot.
    let rows: String = (0..100_000).map(|row| format!("{} 5 {}\n", 10 * row, 1 + row % 2)).collect();
    let input = format!("100000\n{rows}");
    let path = saved("judge-long.txt", &input);
    for threads in ["1", "2"] {
        let args = ["zjoi2007", "--threads", threads];
        assert_eq!(piped(&args, &input), answered("150000\n"));
        assert_eq!(run(judge(&args).arg(&path)), answered("150000\n"));
        assert_eq!(run(judge(&args).stdin(File::open(&path).unwrap())), answered("150000\n"));
    }
}

#[test]
fn bad_input_exits_2_with_its_place_and_no_answer() {
    let input = "2\n1\n8 2 1\n1\n8 two 1\n";
    let fault = "line 5: the duration must be a number in plain digits, but is \"two\"\n";
    assert_eq!(piped(&["lazyprog"], input), (2, String::new(), format!("error: standard input: {fault}")));
    let path = saved("judge-bad.txt", input);
    assert_eq!(run(&mut judge(&["lazyprog", &path])), (2, String::new(), format!("error: {path}: {fault}")));
}

#[test]
fn bad_arguments_exit_2() {
    for (args, expected) in [
        (&["poj2971"][..], "poj2970"),
        (&["poj2970", "--threads", "0"], "1 or more"),
        (&["poj2970", "no-such-file"], "no-such-file: cannot be opened"),
        (&["poj2970", "."], ".: cannot be"),
    ] {
        let (code, stdout, stderr) = run(&mut judge(args));
        assert_eq!((code, stdout.as_str()), (2, ""));
        assert!(stderr.starts_with("error: ") && stderr.contains(expected), "{stderr}");
    }
}

#[test]
fn a_closed_output_ends_quietly() {
    let mut child = judge(&["poj2970"]).stdin(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(CONTRACTS.as_bytes()).unwrap();
    assert_eq!(ending(child.wait_with_output().unwrap()), answered(""));
}
